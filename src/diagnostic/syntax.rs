//! Lines of Pasta that cannot be read.

catalogue! {
    Error line_too_long(limit) {
        en: "This line is longer than {limit} characters.",
            "Split it, or raise `line_length` under [limits] in pasta.toml.";
        ja: "この行は {limit} 文字を超えています。",
            "行を分けるか、pasta.toml の [limits] で line_length を増やしてください。";
    }
    Error nested_too_deep(limit) {
        en: "This is nested more than {limit} levels deep.",
            "Break it into smaller steps, or raise `nesting` under [limits] in pasta.toml.";
        ja: "入れ子が {limit} 段を超えています。",
            "いくつかに分けて書くか、pasta.toml の [limits] で nesting を増やしてください。";
    }
    Error rune_too_deep(limit) {
        en: "This Rune code has more than {limit} brackets and operators in one expression.",
            "Break the expression into several statements.";
        ja: "この Rune のコードは、一つの式の中の括弧や演算子が {limit} 個を超えています。",
            "式をいくつかの文に分けてください。";
    }
    Error missing_indent() {
        en: "Only a label, a word, an actor or an attribute can start at the margin.",
            "Put a space before speech and other lines of a label.";
        ja: "行頭から書けるのは、ラベル・単語・アクター・属性だけです。",
            "せりふなどラベルの中身は、行頭に空白を入れてください。";
    }
    Error outside_label() {
        en: "This line belongs to no label.",
            "Write a label such as `*OnTalk` above it, with no space before the `*`.";
        ja: "この行はどのラベルにも属していません。",
            "この上に「＊OnTalk」のようなラベルを、行頭に空白を入れずに書いてください。";
    }
    Error bad_label() {
        en: "This label cannot be read.",
            "Write `*name`. A name has letters, digits and `_`, and does not start with a digit.";
        ja: "このラベルを読めません。",
            "「＊名前」と書いてください。名前に空白や記号は使えず、数字や「ー」からは始められません。";
    }
    Error reserved_name(name) {
        en: "`{name}` is reserved for the engine.",
            "Choose a name that does not both start and end with `__`.";
        ja: "「{name}」はエンジンが予約している名前です。",
            "「__」で始まり「__」で終わる名前は避けてください。";
    }
    Error bad_word() {
        en: "This word definition cannot be read.",
            "Write `@name: one, two, three`.";
        ja: "この単語の定義を読めません。",
            "「＠名前：一つ目、二つ目、三つ目」と書いてください。";
    }
    Error bad_actor() {
        en: "This actor line cannot be read.",
            "Write `%name` at the margin, or `%A, B` or `%A = 1, B = 0` inside a label.";
        ja: "このアクターの行を読めません。",
            "行頭なら「％名前」、ラベルの中なら「％Ａ、Ｂ」や「％Ａ＝１、Ｂ＝０」と書いてください。";
    }
    Error bad_attribute() {
        en: "This attribute cannot be read.",
            "Write `&key: value`, or `&when: $count > 3` for a condition.";
        ja: "この属性を読めません。",
            "「＆名前：値」、条件なら「＆条件：＄回数＞３」のように書いてください。";
    }
    Error bad_weight(value) {
        en: "`{value}` is not a weight.",
            "Write one whole number that is 0 or more, such as `&weight: 3`.";
        ja: "「{value}」は重みにできません。",
            "「＆重み：３」のように、０以上の整数を一つ書いてください。";
    }
    Error bad_priority(value) {
        en: "`{value}` is not a priority.",
            "Write one whole number, such as `&priority: 1`.";
        ja: "「{value}」は優先度にできません。",
            "「＆優先：１」のように、整数を一つ書いてください。";
    }
    Error bad_property(written) {
        en: "`{written}` is not a property that UKADOC lists.",
            "Correct the name, as in `$%baseware.version`.";
        ja: "「{written}」は UKADOC にあるプロパティではありません。",
            "「＄％baseware.version」のように、正しい名前を書いてください。";
    }
    Error bad_assignment() {
        en: "This assignment cannot be read.",
            "Write `$name = value`. Put text that has spaces or symbols in \"quotes\". A variable cannot be a speaker.";
        ja: "この代入を読めません。",
            "「＄名前＝値」と書いてください。空白や記号を含む文字列は「」で囲みます。話者に変数は使えません。";
    }
    Error assigned_argument(index) {
        en: "The argument `${index}` cannot be assigned.",
            "Copy it into a named variable, as in `$name = ${index}`, and change that.";
        ja: "引数「＄{index}」には代入できません。",
            "「＄名前＝＄{index}」のように変数へ写してから、そちらを書き換えてください。";
    }
    Error reversed_comparison(meant) {
        en: "These two signs are the wrong way round.",
            "Write `{meant}`.";
        ja: "記号の順番が逆です。",
            "「{meant}」と書いてください。";
    }
    Error single_equals() {
        en: "One `=` does not compare.",
            "Write `==` to ask whether two values are equal.";
        ja: "「＝」一つでは比較になりません。",
            "等しいかどうかを調べるには「＝＝」と書いてください。";
    }
    Error long_vowel_as_minus() {
        en: "`ー` is a long-vowel mark, not a minus.",
            "Write `-` or `－` to subtract, or put the whole in \"quotes\" to keep it as text.";
        ja: "「ー」は長音記号で、マイナスではありません。",
            "引き算や負の数には「－」か「-」を使います。文字列にするなら「」で囲んでください。";
    }
    Error bad_target() {
        en: "This call or jump cannot be read.",
            "Write `>name`, then any filters such as `&key = value`, then any `(arguments)`.";
        ja: "この呼び出し（またはジャンプ）を読めません。",
            "「＞名前」のあとに、「＆属性＝値」の絞り込み、「（引数）」の順で書いてください。";
    }
    Error bad_choice() {
        en: "This choice cannot be read.",
            "Write `@?label \"text to show\"`.";
        ja: "この選択肢を読めません。",
            "＠？ラベル「表示する文」 と書いてください。";
    }
    Error bad_directive() {
        en: "This directive cannot be read.",
            "Write `!if condition`, `!while condition`, `!repeat count`, `!for $i first last`, `!each $x list`, `!unset $x`, `!after seconds >target` or `!command(arguments)`.";
        ja: "この命令を読めません。",
            "「！もし　条件」「！間　条件」「！回　回数」「！範囲　＄i　最初　最後」「！各　＄x　リスト」「！消す　＄x」「！後で　秒　＞ラベル」「！命令（引数）」のどれかの形で書いてください。";
    }
    Error bad_arguments() {
        en: "The arguments of this function cannot be read.",
            "Write `@name(one two)`. If the bracket is meant as text, put a space before it.";
        ja: "この関数の引数を読めません。",
            "「＠名前（一つ目　二つ目）」と書いてください。括弧を文字として出すなら、その前に空白を入れます。";
    }
    Error unclosed_bracket(open, close) {
        en: "This `{open}` is never closed.",
            "Add the `{close}` that ends it, on the same line.";
        ja: "この {open} が閉じられていません。",
            "同じ行に、対応する {close} を書いてください。";
    }
    Error unclosed_tag() {
        en: "This tag has no closing `]`.",
            "End it with a half-width `]`, or write `\\\\` for a backslash that is text.";
        ja: "このタグに閉じ括弧の ] がありません。",
            "半角の ] で閉じてください。\\ を文字として出すなら \\\\ と書きます。";
    }
    Error number_too_large(number) {
        en: "The number {number} is too large.",
            "Use one of at most 18 digits, or put it in \"quotes\" to keep it as text.";
        ja: "数値 {number} は大きすぎます。",
            "18桁までにするか、「」で囲んで文字列にしてください。";
    }
    Error missing_speaker() {
        en: "No speech comes before this line, so nobody says it.",
            "Start it with a speaker, as in `Ann: Hello`. A speaker's name has no spaces.";
        ja: "この行の前にせりふがないので、話す人がいません。",
            "「さくら：こんにちは」のように話者から書いてください。話者の名前に空白は使えません。";
    }
    Error unclosed_block(directive) {
        en: "This `{directive}` is never closed, so its label is left out.",
            "Add `!end` after the lines it governs.";
        ja: "この「{directive}」が閉じられていないため、このラベルは読み込みません。",
            "範囲の終わりに「！終」を書いてください。";
    }
    Error unmatched_directive(directive) {
        en: "This `{directive}` has no block to belong to, so its label is left out.",
            "Check that each `!if` and each loop has one `!end`, and that `!else` comes last.";
        ja: "この「{directive}」に対応する始まりがないため、このラベルは読み込みません。",
            "「！もし」や繰り返しと「！終」の数が合っているか、「！でなければ」が最後にあるかを確かめてください。";
    }
    Error outside_loop(directive) {
        en: "`{directive}` is not inside a loop.",
            "Use it inside `!while`, `!repeat` or `!for`. `!return` leaves the label.";
        ja: "「{directive}」が繰り返しの外にあります。",
            "「！間」「！回」「！範囲」の中で使ってください。ラベルを終えるなら「！戻る」です。";
    }
    Error unclosed_code() {
        en: "This code block is never closed.",
            "End it with a line of three backquotes.";
        ja: "このコードブロックが閉じられていません。",
            "終わりに、バッククォート３つ（```）だけの行を書いてください。";
    }
    Error not_rune(language) {
        en: "This block is marked `{language}`, but embedded code is Rune.",
            "Rewrite it as Rune functions, such as `fn greet() {{ \"Hello\" }}`, and mark it `rune`.";
        ja: "このブロックは「{language}」と指定されていますが、埋め込めるのは Rune だけです。",
            "fn 挨拶() {{ \"やあ\" }} のような Rune の関数に書き直し、```rune で始めてください。";
    }
}
