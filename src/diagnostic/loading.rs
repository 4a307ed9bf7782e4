//! Problems with a ghost's files, its settings and its Rune code.

catalogue! {
    Error unreadable_file(reason) {
        en: "This file cannot be read: {reason}",
            "Check that it exists and that no other program has locked it.";
        ja: "このファイルを読み込めません: {reason}",
            "ファイルがあるか、ほかのソフトが使用中でないかを確かめてください。";
    }
    Error bad_encoding() {
        en: "This line has bytes that are not UTF-8, UTF-16 or Shift_JIS.",
            "Retype the garbled characters and save the file as UTF-8.";
        ja: "この行に、UTF-8・UTF-16・Shift_JIS のどれとしても読めない部分があります。",
            "文字化けした箇所を打ち直して、UTF-8 で保存してください。";
    }
    Error file_too_large(limit) {
        en: "This file is larger than {limit} bytes and was not read.",
            "Split it, or raise `file_size` under [limits] in pasta.toml.";
        ja: "このファイルは {limit} バイトを超えているため、読み込みませんでした。",
            "ファイルを分けるか、pasta.toml の [limits] で file_size を増やしてください。";
    }
    Error settings_too_large(limit) {
        en: "pasta.toml is larger than {limit} bytes and was not read.",
            "This limit cannot be raised. Keep only settings here, and move long texts to a script.";
        ja: "pasta.toml が {limit} バイトを超えているため、読み込みませんでした。",
            "この上限は増やせません。ここには設定だけを書き、長い文章はスクリプトに移してください。";
    }
    Error too_many_errors(count) {
        en: "{count} more error(s) from here on are left out.",
            "Mend those that are shown, and the rest will appear. If this file is no script, move it away.";
        ja: "ここから先のエラー {count} 件は、表示を省きました。",
            "表示されたものを直すと、続きが出ます。スクリプトではないファイルなら、別の場所に移してください。";
    }
    Warning too_many_warnings(count) {
        en: "{count} more warning(s) from here on are left out.",
            "Mend those that are shown or turn them off, and the rest will appear.";
        ja: "ここから先の警告 {count} 件は、表示を省きました。",
            "表示されたものを直すか allow で止めると、続きが出ます。";
    }
    Error bad_config(reason) {
        en: "This setting cannot be read and is ignored: {reason}",
            "Write settings as `key = 300` or `key = \"text\"`, in half-width characters.";
        ja: "この設定を読めないため、無視します: {reason}",
            "設定は key = 300 や key = \"文字列\" のように、半角の記号と数字で書いてください。";
    }
    Warning unknown_setting(key) {
        en: "`{key}` is not a setting and has no effect.",
            "Check its spelling and the [section] it stands under.";
        ja: "「{key}」という設定はないので、効果がありません。",
            "つづりと、どの [見出し] の下に書いたかを確かめてください。";
    }
    Error renamed_in_a_circle(name) {
        en: "The renames of `{name}` go round in a circle, so its saved value is not moved.",
            "Remove the line that has the variable's present name on its left.";
        ja: "「{name}」の名前の変更が循環しているため、保存された値を引き継げません。",
            "今の変数名が左辺にある行を消してください。";
    }
    Error missing_module(name) {
        en: "There is no file for `mod {name};`.",
            "Put {name}.rune beside main.rune, or in a folder named after the parent module.";
        ja: "「mod {name};」に対応するファイルがありません。",
            "{name}.rune を main.rune の隣か、親モジュールと同じ名前のフォルダに置いてください。";
    }
    Error rune_compile(reason) {
        en: "This Rune code does not compile: {reason}",
            "Its functions cannot be used until it is mended.";
        ja: "この Rune のコードをコンパイルできません: {reason}",
            "直すまで、ここに書いた関数は使えません。";
    }
    Warning limits_not_enforced() {
        en: "Rune code cannot be held to the limits on time and on the stack, so a mistake in it can hang or crash this program.",
            "The program was built with the `std` feature of Rune. Its developer can depend on `rune` with `default-features = false`.";
        ja: "Rune のコードに時間とスタックの制限をかけられません。コードの誤りで、このプログラムが固まったり落ちたりするおそれがあります。",
            "このプログラムは、Rune の std 機能を有効にしてビルドされています。開発者の方は、rune への依存に default-features = false を指定してください。";
    }
    Error bad_program(reason) {
        en: "This is not a program that `pasta transpile` wrote: {reason}",
            "Run the ghost's folder instead, or transpile it again.";
        ja: "これは pasta transpile が書き出したプログラムではありません: {reason}",
            "ゴーストのフォルダを指定するか、もう一度 transpile してください。";
    }
}
