//! Problems with Satori dictionaries, at load and while they run.

catalogue! {
    Error unclosed_satori_bracket() {
        en: "This `（` is never closed.",
            "Add the `）`, or write `φ（` for the character itself. Satori would lose the rest of the file; here it is shown as text.";
        ja: "この「（」が閉じられていません。",
            "「）」を足すか、文字として出すなら「φ（」と書いてください。里々ではファイルの残りが読まれなくなります。ここでは文字として表示します。";
    }
    Warning satori_left_out(files) {
        en: "These Satori files are not read, because the ghost has Pasta scripts: {files}",
            "To use both, write `satori = true` under [ghost] in pasta.toml. `satori = false` silences this.";
        ja: "Pasta のスクリプトがあるため、次の里々のファイルは読み込んでいません: {files}",
            "両方を使うには、pasta.toml の [ghost] に satori = true と書いてください。satori = false と書けば、この警告は出ません。";
    }
    Warning bad_saori_line() {
        en: "This line of `＠SAORI` declares nothing.",
            "Write `name,saori/file.dll`, with half-width commas and a name that no other line has.";
        ja: "＠SAORI のこの行は、登録できませんでした。",
            "「呼び出し名,saori/ファイル.dll」の形で、半角のカンマで区切り、ほかの行と違う名前を付けてください。";
    }
    Warning missing_saori(name, file) {
        en: "The plug-in `{name}` is not there: {file}",
            "Put the file into the ghost. Until then a bracket that calls it stays as text, as in Satori.";
        ja: "SAORI「{name}」のファイルがありません: {file}",
            "ファイルをゴーストに入れてください。それまでは、里々と同じく、呼び出した括弧がそのまま表示されます。";
    }
    Warning unsupported_satori(name) {
        en: "`{name}` works only in Satori itself, and gives nothing here.",
            "docs/satori.md lists what to write instead.";
        ja: "「{name}」は本家の里々でしか使えないため、ここでは何も得られません。",
            "代わりの書き方は docs/satori.ja.md にあります。";
    }
    Warning folder_out_of_reach() {
        en: "`lsimg` found no such folder inside the ghost.",
            "It lists only the ghost's own folders. Use a SAORI for others.";
        ja: "lsimg に指定されたフォルダが、ゴーストの中にありません。",
            "調べられるのはゴースト自身のフォルダだけです。ほかの場所には SAORI を使ってください。";
    }
    Warning bad_satori_expression(expression) {
        en: "`{expression}` cannot be calculated.",
            "Look for a missing operand, a division by zero or an unmatched `(`. To store text as it is, put a tab in place of `＝`.";
        ja: "式「{expression}」が計算できません。",
            "値の抜け、0 での割り算、対応しない「(」がないか確かめてください。文字をそのまま入れるなら、「＝」ではなくタブで区切ります。";
    }
    Warning bad_satori_call(name, reason) {
        en: "The call of `{name}` failed, and this is spoken in its place: {reason}",
            "Check its arguments. A separator inside a value makes one more.";
        ja: "「{name}」の呼び出しに失敗したため、代わりに次の文が表示されます: {reason}",
            "引数を確かめてください。値の中に区切り文字があると、引数が増えます。";
    }
    Warning assignment_without_tab() {
        en: "This `＄` line has neither a tab nor `＝`, so the talk ends here with an error.",
            "Put a tab between the name and the value; a space will not do. Write `φ＄` to say the sign itself.";
        ja: "この「＄」の行にはタブも「＝」もないため、エラーを表示してトークが終わります。",
            "名前と値の間はタブで区切ってください。空白では区切れません。文字として出すなら「φ＄」と書きます。";
    }
    Warning satori_limit(variable, limit) {
        en: "The talk was cut short by `＄{variable}`, which is {limit}.",
            "Look for a call or a jump that never ends, or raise that variable.";
        ja: "「＄{variable}」（{limit}）を超えたため、途中で打ち切りました。",
            "終わらない呼び出しやジャンプがないか確かめるか、この変数の値を増やしてください。";
    }
    Warning bad_satori_header(name) {
        en: "A reply cannot have the header `{name}`.",
            "Use letters, digits, `-`, `_` and `.`, and none of the headers that the engine writes itself.";
        ja: "返信に「{name}」というヘッダは付けられません。",
            "英数字と「-」「_」「.」だけを使い、エンジンが自分で付けるヘッダの名前は避けてください。";
    }
    Warning unreadable_satori_save() {
        en: "This save of Satori cannot be read, and was left as it is.",
            "To take it over later, mend it, quit the ghost and delete profile/save.json and its backup.";
        ja: "この里々のセーブデータは読み込めませんでした。ファイルはそのまま残しています。",
            "あとで引き継ぐには、ファイルを直し、ゴーストを終了してから profile/save.json とそのバックアップを削除してください。";
    }
}
