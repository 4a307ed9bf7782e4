//! Problems with Satori dictionaries, at load, in `pasta check` and while they run.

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
        en: "`{name}` works only in a baseware on Windows, and gives nothing here.",
            "Users on Windows are not affected. docs/satori.md lists what it gives elsewhere.";
        ja: "「{name}」は Windows のベースウェア上でしか使えないため、ここでは何も得られません。",
            "Windows のユーザには影響しません。それ以外の環境での結果は docs/ja/satori.md にあります。";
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
    Warning unknown_satori_name(name) {
        en: "No word, talk or variable is named `{name}`.",
            "Define it or assign it. Until then the bracket is shown as it is, and is 0 in an expression. For text, write `φ（` and `φ）`.";
        ja: "「{name}」という単語群・文・変数はありません。",
            "定義するか、値を代入してください。それまでは括弧ごと表示され、式の中では０になります。文字として出すなら「φ（」「φ）」と書きます。";
    }
    Warning unknown_satori_function(name) {
        en: "No function or plug-in is named `{name}`, so this call is shown as text.",
            "A plug-in needs a line under `＠SAORI` in satori_conf.txt.";
        ja: "「{name}」という関数や SAORI はないため、この呼び出しは文字として表示されます。",
            "SAORI なら、satori_conf.txt の ＠SAORI に登録してください。";
    }
    Warning unknown_satori_talk(name) {
        en: "No talk is named `{name}`, so this line never jumps.",
            "Write `＊{name}`, or remove the line.";
        ja: "「{name}」という文がないため、この行ではジャンプしません。",
            "「＊{name}」を書くか、この行を消してください。";
    }
    Warning unknown_satori_choice(name) {
        en: "No talk is named `{name}`, so nothing happens when this is chosen.",
            "Write `＊{name}`. It may be empty, if the choice is only to close the balloon.";
        ja: "「{name}」という文がないため、この選択肢を選んでも何も起きません。",
            "「＊{name}」を書いてください。バルーンを閉じるだけなら、中身は空でかまいません。";
    }
    Warning space_for_tab() {
        en: "There is no tab here, so what follows is read as part of the name.",
            "Put a tab before a condition, and before the talk of a choice. A space will not do.";
        ja: "ここにタブがないため、続きまで名前の一部として読まれます。",
            "条件式や選択肢の飛び先の前は、タブで区切ってください。空白では区切れません。";
    }
    Warning padded_satori_name(name) {
        en: "The space in `{name}` is part of the name.",
            "Remove it: the name without the space does not reach this.";
        ja: "「{name}」は、端の空白まで名前の一部です。",
            "空白を消してください。このままでは、空白のない名前で呼んでも使われません。";
    }
    Warning tab_after_calculation() {
        en: "This tab ends the name, so the `＝` before it calculates nothing.",
            "Remove the tab. A comment may follow the expression directly.";
        ja: "このタブの前までが変数名になるため、「＝」の式は計算されません。",
            "タブを消してください。コメントは式のすぐあとに書けます。";
    }
    Warning not_a_satori_operator(sign, meant) {
        en: "`{sign}` is no operator in a condition, and is read as text.", "Write `{meant}`.";
        ja: "条件式の「{sign}」は演算子ではなく、文字として読まれます。", "「{meant}」と書いてください。";
    }
    Warning wrong_satori_arguments(name) {
        en: "`{name}` cannot take this number of arguments, and speaks an error instead.",
            "A separator inside the text makes one more. Use another separator for the call, such as `,`.";
        ja: "「{name}」の引数の個数が合わないため、エラーの文が表示されます。",
            "文中の区切り文字も引数を増やします。その場合は「,」など、別の区切り文字で呼び出してください。";
    }
    Warning computed_saori() {
        en: "This `load_saori` has a bracket in its arguments, and loads nothing here.",
            "Write the name and the file out, or declare the plug-in under `＠SAORI`.";
        ja: "引数に括弧のある load_saori は、ここでは何も読み込みません。",
            "呼び出し名とファイル名をそのまま書くか、＠SAORI に登録してください。";
    }
    Warning unknown_trusted_saori(name) {
        en: "`trusted` names `{name}`, but no plug-in has that name.",
            "Use the name that it has under `＠SAORI` or [saori].";
        ja: "trusted にある「{name}」という SAORI はありません。",
            "＠SAORI か [saori] で付けた呼び出し名を書いてください。";
    }
    Warning dropped_satori_block(name) {
        en: "`{name}` is gone once satori_conf.txt has been read.",
            "Move it to a dic*.txt. Only `＊初期化` and `＠SAORI` belong here.";
        ja: "「{name}」は、satori_conf.txt を読み終えると消えます。",
            "dic*.txt に移してください。ここに書くのは「＊初期化」と「＠SAORI」だけです。";
    }
    Warning early_satori_setting(name) {
        en: "`＄{name}` has no effect in satori_conf.txt, where the dictionaries are not yet loaded.",
            "Move it to `＊OnSatoriLoad`.";
        ja: "satori_conf.txt では辞書がまだ読まれていないため、「＄{name}」は効きません。",
            "「＊OnSatoriLoad」に移してください。";
    }
    Warning late_satori_setting(name) {
        en: "`＄{name}` has no effect here, since it is read before anything runs.",
            "Set it in satori_conf.txt, to a value without brackets.";
        ja: "「＄{name}」は辞書を動かす前に読まれるため、この書き方では効きません。",
            "satori_conf.txt に、括弧を使わずに書いてください。";
    }
    Warning ignored_satori_setting(name) {
        en: "`＄{name}` switches nothing on here.",
            "This engine keeps its own log and its own save. The line can be removed.";
        ja: "「＄{name}」を有効にしても、ここでは何も変わりません。",
            "ログとセーブデータは、このエンジンの方式で保存します。この行は消してかまいません。";
    }
}
