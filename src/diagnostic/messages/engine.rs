//! The library's errors and hints, and what a ghost that has errors says to its user.

impl From<super::Message> for [String; 2] {
    fn from(message: super::Message) -> Self {
        message.0
    }
}

catalogue! {
    write_in_half_width(meant):
        "Outside dialogue and strings, signs and digits are half-width. Write `{meant}`.",
        "せりふと文字列の外では、記号と数字は半角です。{meant} と書いてください。";
    write_in_knf(meant): "In KNF, write `{meant}`.", "KNF では {meant} と書きます。";
    put_text_in_dialogue():
        "If it is dialogue, write a line such as `#mio` above it and a line of just `#` below it.",
        "せりふなら、上に「#名前」の行を、下に「#」だけの行を書いてください。";
    add_operand(sign):
        "Write a value after `{sign}`, on the same line.",
        "「{sign}」の後に、同じ行で値を書いてください。";
    knf_has_no_lists():
        "KNF has no lists or dictionaries. Give each value a variable of its own.",
        "KNF に配列や辞書はありません。値ごとに別の変数を使ってください。";
    knf_has_no_conditional():
        "KNF has no `? :`. Assign the value in an `if` and its `else`.",
        "KNF に「? :」はありません。if と else で代入し分けてください。";
    knf_has_no_for():
        "KNF has no `for`. Repeat with a label, an `if` and `jump`.",
        "KNF に for はありません。繰り返しは、ラベルと if と jump で書いてください。";
    knf_has_no_block_comments():
        "KNF has no `/* … */`. Start each line of the comment with `//`.",
        "KNF に /* … */ はありません。コメントにする行は、それぞれ // で始めてください。";
    make_sub_a_def():
        "It is a `sub`. Make it a `def` that has a `return`, or call it on a line of its own.",
        "sub は値を返せません。def に変えて return で値を返すか、単独の行で呼び出してください。";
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
