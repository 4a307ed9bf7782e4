//! What `pasta transpile` says of its inputs and outputs. docs/cli.md lists the codes.

catalogue! {
    Error no_input() {
        en: "No ghost, script or story was found here.",
            "Name a folder with dic/*.pasta or Satori's dic*.txt, a .pasta, .knf or .adv file, or a folder that holds some.";
        ja: "ゴーストもスクリプトもストーリーも見つかりません。",
            "dic フォルダか里々の辞書があるゴースト、.pasta・.knf・.adv のファイル、またはそれらを含むフォルダを指定してください。";
    }
    Error cannot_load(reason) {
        en: "This was not transpiled: {reason}",
            "Check the path. The other inputs are not affected.";
        ja: "変換できませんでした: {reason}",
            "パスを確かめてください。ほかの入力には影響しません。";
    }
    Error name_clash(name, other) {
        en: "This and {other} would both be written as `{name}`, so neither is.",
            "Rename one, or transpile them to different folders.";
        ja: "{other} と出力先の名前（{name}）が重なるため、どちらも書き出しません。",
            "どちらかの名前を変えるか、別々のフォルダに書き出してください。";
    }
    Error output_is_a_source(path) {
        en: "{path} is one of a ghost's own files.",
            "Choose another name.";
        ja: "{path} はゴースト自身のファイルです。",
            "別の名前を指定してください。";
    }
    Error not_earlier_output(path) {
        en: "{path} was not written by `pasta transpile`, so it is left as it is.",
            "Move it away, or choose another folder with -o.";
        ja: "{path} は pasta transpile が書き出したものではないため、上書きしません。",
            "別の場所に移すか、-o で別のフォルダを指定してください。";
    }
    Error cannot_write(path, reason) {
        en: "Cannot write {path}: {reason}.",
            "Check that its folder exists and can be written to.";
        ja: "{path} に書き込めません: {reason}。",
            "フォルダがあるか、書き込めるかを確かめてください。";
    }
    Error satori_not_split() {
        en: "A ghost with Satori dictionaries cannot be split.",
            "Leave `--split` out, and it becomes one program.";
        ja: "里々の辞書を使うゴーストは分割できません。",
            "--split を付けなければ、一つのプログラムに変換できます。";
    }
    Error already_transpiled() {
        en: "A transpiled program cannot be split.",
            "Name the ghost that it was made from.";
        ja: "変換済みのプログラムは分割できません。",
            "元のゴーストを指定してください。";
    }
    Error needs_output_folder() {
        en: "Several inputs, or --split, need a folder to write to.",
            "Name one with `-o DIR`.";
        ja: "入力が複数あるときや --split では、書き出すフォルダが必要です。",
            "「-o フォルダ名」で指定してください。";
    }
}
