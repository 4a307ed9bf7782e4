//! Failures while a talk runs.

catalogue! {
    Error unknown_label(name) {
        en: "No label starts with `{name}`.",
            "Define the label, or correct the name.";
        ja: "「{name}」で始まるラベルがありません。",
            "ラベルを定義するか、名前を直してください。";
    }
    Error unknown_exact_label(name) {
        en: "No label is named exactly `{name}`.",
            "Define the label, or write its whole name. `@visits` counts global labels only.";
        ja: "「{name}」という名前のラベルがありません。",
            "ラベルを定義するか、名前を最後まで書いてください。「＠回数」が数えるのはグローバルラベルだけです。";
    }
    Error undefined_name(name) {
        en: "`{name}` is not a word, a variable or a function.",
            "Define it, or end the name with a space. `@@` shows the sign itself.";
        ja: "「{name}」という単語・変数・関数はありません。",
            "定義するか、名前の終わりに空白を入れてください。＠そのものを出すなら「＠＠」です。";
    }
    Error undefined_word(name) {
        en: "No word starts with `{name}`.",
            "Define it as `@{name}: one, two`.";
        ja: "「{name}」で始まる単語がありません。",
            "「＠{name}：一つ目、二つ目」のように定義してください。";
    }
    Error undefined_function(name) {
        en: "There is no function `{name}`.",
            "Define it in main.rune or in a code block of this label.";
        ja: "「{name}」という関数はありません。",
            "main.rune か、このラベルのコードブロックで定義してください。";
    }
    Error not_compiled(name, cause) {
        en: "`{name}` cannot be used, because the Rune code at {cause} did not compile.",
            "Mend that error first.";
        ja: "「{name}」は、{cause} の Rune のコードをコンパイルできなかったため使えません。",
            "先にそのエラーを直してください。";
    }
    Error undefined_host_function(name) {
        en: "The host has no function `{name}`.",
            "Only a program that embeds the engine can add one. Call a Rune function by its name.";
        ja: "ホストに「{name}」という関数はありません。",
            "ホストの関数は、エンジンを組み込むプログラムが登録します。Rune の関数なら、名前で直接呼び出してください。";
    }
    Error unset_variable(name) {
        en: "The variable `{name}` has no value.",
            "Assign it first. A global variable is written `$*name` and can get its first value in `*init`.";
        ja: "変数「{name}」に値が入っていません。",
            "先に代入してください。グローバル変数は「＄＊名前」と書き、初期値は「＊初期化」で決められます。";
    }
    Error missing_argument(index) {
        en: "This label was given no argument `${index}`.",
            "Pass it in brackets, as in `>label(first second)`. Arguments count from `$0`.";
        ja: "このラベルに引数「＄{index}」が渡されていません。",
            "「＞ラベル（一つ目　二つ目）」のように渡してください。引数は「＄０」から数えます。";
    }
    Error wrong_argument_count(function, parameters, given) {
        en: "`{function}` takes ({parameters}) but was given {given} argument(s).",
            "Separate arguments with spaces or commas, and put text that has them in \"quotes\".";
        ja: "「{function}」の引数は（{parameters}）ですが、{given} 個渡されています。",
            "引数は空白か読点で区切ります。それらを含む文字列は「」で囲んでください。";
    }
    Error wrong_argument_name(function, name, parameters) {
        en: "`{function}` has no free parameter named `{name}`.",
            "Its parameters are ({parameters}); name each at most once.";
        ja: "「{function}」に「{name}」という名前で渡せる引数はありません。",
            "引数は（{parameters}）です。同じ名前は一度だけ使えます。";
    }
    Error wrong_type(operator, left, right) {
        en: "`{operator}` does not work on {left} and {right}.",
            "Use numbers, or text that spells a number.";
        ja: "{left} と {right} に「{operator}」は使えません。",
            "数値か、数字だけの文字列を使ってください。";
    }
    Error not_a_number(value) {
        en: "{value} is not a number that can be used here.",
            "Give a whole number; waits cannot be negative.";
        ja: "{value} は、ここで使える数値ではありません。",
            "整数を指定してください。待ち時間に負の数は使えません。";
    }
    Error not_a_value(kind) {
        en: "Pasta cannot use a Rune value of type `{kind}`.",
            "Return text, a number, nothing, a token, or a list of these.";
        ja: "Rune の「{kind}」型の値は、Pasta では使えません。",
            "文字列・数値・トークンか、それらのリストを返してください。";
    }
    Error division_by_zero() {
        en: "A number is divided by zero.",
            "Check the divisor with `!if` first.";
        ja: "０で割っています。",
            "先に「！もし」で、割る数が０でないことを確かめてください。";
    }
    Error overflow() {
        en: "The result is too large to be a number.",
            "Whole numbers have at most 18 digits.";
        ja: "計算結果が大きすぎます。",
            "整数は18桁までです。";
    }
    Error bad_tag(name) {
        en: "`{name}` with these arguments is not a SakuraScript tag.",
            "Give the tag's letter first, as in `@tag(\"s\" 5)`.";
        ja: "「{name}」とこの引数では、さくらスクリプトのタグになりません。",
            "＠tag（「s」　５） のように、最初にタグの文字を指定してください。";
    }
    Error circular_condition() {
        en: "A label's condition leads to a call of the labels that it is deciding on.",
            "Keep calls out of the words and functions that a condition uses.";
        ja: "ラベルの条件の中から、選んでいる最中のラベルが呼び出されています。",
            "条件で使う単語や関数の中では、ラベルを呼び出さないでください。";
    }
    Error rune_failed(reason) {
        en: "Rune code failed: {reason}",
            "Look at the values that this line gets. If their types differ, Rune converts none: join text and numbers with a `template ${{x}}`.";
        ja: "Rune のコードが失敗しました: {reason}",
            "この行に渡る値を確かめてください。型の違いが原因なら、Rune は自動で変換しないので、文字列と数値をつなぐには `テンプレート ${{x}}` を使います。";
    }
    Error host_failed(function, reason) {
        en: "`{function}` failed: {reason}",
            "The program that runs this ghost supplies the function; check its arguments.";
        ja: "「{function}」が失敗しました: {reason}",
            "これはゴーストを動かしているプログラムの関数です。引数を確かめてください。";
    }
    Error bad_delay(value) {
        en: "{value} is not a number of seconds.",
            "Give 0 or more, as in `!after 180 >label`.";
        ja: "{value} は秒数として使えません。",
            "「！後で　１８０　＞ラベル」のように、０以上の数を指定してください。";
    }
    Error schedule_limit(count, bytes) {
        en: "This talk was not scheduled: there is room for {count} timers and {count} queued talks, with {bytes} bytes of arguments in all.",
            "Remove those that you no longer need with `!cancel`.";
        ja: "このトークは予約できませんでした。タイマーと順番待ちのトークはそれぞれ {count} 件、引数は合計 {bytes} バイトまでです。",
            "要らなくなった予約を「！取消」で消してください。";
    }
    Warning scheduled_target_gone(name) {
        en: "The scheduled talk `{name}` was dropped, because its label is no longer there.",
            "When you rename such a label, keep one of the old name that jumps to the new one.";
        ja: "予約されていたトーク「{name}」は、ラベルがなくなっているため取り消しました。",
            "予約に使うラベルの名前を変えるときは、新しいラベルへジャンプするだけの古い名前のラベルを残してください。";
    }
    Error call_depth_limit(limit) {
        en: "Calls and words are nested more than {limit} deep, so the talk was stopped.",
            "Look for a label, word or function that names itself, or raise `call_depth` under [limits].";
        ja: "呼び出しや単語の入れ子が {limit} 段を超えたため、トークを中止しました。",
            "自分自身を呼ぶラベル・単語・関数がないか確かめるか、[limits] の call_depth を増やしてください。";
    }
    Error stack_limit() {
        en: "Rune code or data is nested too deeply, so it was stopped.",
            "Look for a function that calls itself without end, or a list that holds itself.";
        ja: "Rune のコードやデータの入れ子が深すぎるため、中止しました。",
            "際限なく自分を呼ぶ関数や、自分自身を含むリストがないか確かめてください。";
    }
    Error step_limit(limit) {
        en: "The talk took more than {limit} steps and was stopped.",
            "Look for a loop or a jump that never ends, or raise `steps` under [limits].";
        ja: "処理が {limit} ステップを超えたため、トークを中止しました。",
            "終わらない繰り返しやジャンプがないか確かめるか、[limits] の steps を増やしてください。";
    }
    Error time_limit(limit) {
        en: "The script ran for more than {limit} ms and was stopped.",
            "Look for a loop that never ends, or raise `time` under [limits].";
        ja: "処理が {limit} ミリ秒を超えたため、中止しました。",
            "終わらない繰り返しがないか確かめるか、[limits] の time を増やしてください。";
    }
    Error memory_limit(limit) {
        en: "The script needed more than {limit} bytes of memory and was stopped.",
            "Look for text or a list that keeps growing, or raise `memory` under [limits].";
        ja: "メモリの使用量が {limit} バイトを超えたため、中止しました。",
            "伸び続ける文字列やリストがないか確かめるか、[limits] の memory を増やしてください。";
    }
    Error output_limit(limit) {
        en: "The talk is longer than {limit} characters and was stopped.",
            "Look for speech in a loop that never ends, or raise `output` under [limits].";
        ja: "トークが {limit} 文字を超えたため、中止しました。",
            "終わらない繰り返しの中にせりふがないか確かめるか、[limits] の output を増やしてください。";
    }
    Error error_limit(limit) {
        en: "The talk had more than {limit} errors and was stopped.",
            "Mend the first of them.";
        ja: "エラーが {limit} 回を超えたため、トークを中止しました。",
            "最初のエラーから直してください。";
    }
    Warning script_log(text) {
        en: "The script printed: {text}",
            "Remove the `println!` or `dbg!` when you no longer need it.";
        ja: "スクリプトからの出力: {text}",
            "不要になったら println! や dbg! を消してください。";
    }
}
