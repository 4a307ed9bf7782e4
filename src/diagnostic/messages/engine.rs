//! The library's errors, and what a ghost that has errors says to its user.

catalogue! {
    cannot_open(path, source): "cannot open {path}: {source}", "{path} を開けません: {source}";
    nothing_to_load(path):
        "nothing to load in {path}: expected dic/**/*.pasta, main.knf, main.adv or a script file",
        "{path} に読み込めるものがありません。dic フォルダの中の .pasta ファイル、main.knf、main.adv のどれかを置くか、スクリプトファイルを指定してください。";
    unknown_label(name): "no label starts with `{name}`", "「{name}」で始まるラベルがありません。";
    not_a_story():
        "no KNF or ADV story is loaded",
        "KNF や ADV のストーリーが読み込まれていません。";
    no_such_choice(index): "the talk offers no choice {index}", "{index} 番の選択肢はありません。";
    invalid_value(name):
        "`{name}` cannot hold this value",
        "変数「{name}」にこの値は入れられません。";
    invalid_time(text):
        "`{text}` is not a time like 2026-01-02T15:04:05",
        "「{text}」は 2026-01-02T15:04:05 の形の日時ではありません。";
    cannot_start(reason): "the engine cannot start: {reason}", "エンジンを起動できません: {reason}";
    ghost_has_errors(): "This ghost has errors.", "ゴーストにエラーがあります。";
    errors_are_in_log():
        "All of them are in profile/pasta.log.",
        "すべてのエラーは profile/pasta.log にあります。";
    reload(): "Reload", "読み込み直す";
    local(name): "${name}", "＄{name}";
    global(name): "$*{name}", "＄＊{name}";
}
