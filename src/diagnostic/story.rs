//! Mistakes in KNF and ADV stories, and failures while one is played.

catalogue! {
    Error bad_knf_line() {
        en: "This line cannot be read.",
            "Write an assignment, a call such as `bg(\"school\")`, or an `@` command, in half-width characters. Dialogue goes between `#name` and `#`.";
        ja: "構文エラー: この行を読めません。",
            "代入、bg(\"school\") のような呼び出し、@ 命令のどれかを半角の記号で書いてください。せりふは「#名前」と「#」の間に書きます。";
    }
    Error bad_adv_statement() {
        en: "This statement cannot be read.",
            "Write a \"message\", an assignment such as `$1 = 2`, or a command such as `draw_bg(1)`, in half-width characters.";
        ja: "構文エラー: この文を読めません。",
            "\"メッセージ\"、$1 = 2 のような代入、draw_bg(1) のような命令のどれかを、半角の記号で書いてください。";
    }
    Error misplaced_brace() {
        en: "A `{{` must end the line that opens its block, and a `}}` must have a line to itself.",
            "Write `if (condition) {{`, `}} else if (condition) {{`, `}} else {{` and `}}`, each as one line.";
        ja: "構文エラー: {{ はブロックを始める行の末尾に、}} は単独の行に書きます。",
            "「if (条件) {{」「}} else if (条件) {{」「}} else {{」「}}」を、それぞれ１行で書いてください。";
    }
    Error never_closed(opening, closing) {
        en: "This `{opening}` is never closed.",
            "Add `{closing}` where it ends.";
        ja: "構文エラー: この {opening} が閉じられていません。",
            "終わりに {closing} を書いてください。";
    }
    Error never_opened(text) {
        en: "This `{text}` has nothing to belong to.",
            "Check that every block is closed once, and that `else` comes last, right after its `if`.";
        ja: "構文エラー: この {text} に対応する始まりがありません。",
            "ブロックの始まりと終わりの数が合っているか、else が if の直後の最後にあるかを確かめてください。";
    }
    Error missing_block(keyword) {
        en: "This `{keyword}` has no block.",
            "Put the statements that belong to it between `{{` and `}}`.";
        ja: "構文エラー: この {keyword} にブロックがありません。",
            "続けて、実行する文を {{ と }} の間に書いてください。";
    }
    Error bad_interpolation() {
        en: "The expression between these braces cannot be read.",
            "Write `{{name}}` or `{{score * 10}}`. To show a brace itself, write `{{\"{{\"}}`.";
        ja: "構文エラー: この {{ }} の中の式を読めません。",
            "{{name}} や {{score * 10}} のように書いてください。括弧そのものを出すなら {{\"{{\"}} と書きます。";
    }
    Error bad_option(example) {
        en: "A choice needs options, and nothing else can stand among them.",
            "Write each option as `{example}`.";
        ja: "構文エラー: ここには選択肢だけを、一つ以上書きます。",
            "選択肢は {example} の形で書いてください。";
    }
    Error while_unsupported() {
        en: "`while` is reserved, but KNF 2.1 does not support it.",
            "Repeat with a label, an `if` and `jump`.";
        ja: "KNF 2.1 の while は予約されているだけで、使うことはできません。",
            "繰り返しは、ラベルと if と jump で書いてください。";
    }
    Error reserved_word(name) {
        en: "`{name}` is reserved and cannot be defined, assigned or used like this.",
            "Built-in functions, keywords and the engine's variables keep their names: choose another.";
        ja: "「{name}」は予約語なので、定義や代入には使えません。",
            "組み込み関数・キーワード・予約変数とは別の名前にしてください。";
    }
    Error misplaced_return() {
        en: "`return` with a value belongs in a `def`, and without one in a `def` or a `sub`.",
            "Make the `sub` a `def`, or drop the value. `ret()` comes back from `call(label)`.";
        ja: "構文エラー: 値を返す return は def の中、値のない return は def か sub の中でだけ使えます。",
            "sub を def に変えるか、値を消してください。call(ラベル) から戻るには ret() を使います。";
    }
    Error ret_in_def() {
        en: "`ret()` cannot be used in a `def`.",
            "Leave a function with `return`.";
        ja: "構文エラー: def の中では ret() を使えません。",
            "関数から戻るには return を使ってください。";
    }
    Error nested_function(name) {
        en: "`{name}` is defined inside another function.",
            "Move it out, or close the function above it.";
        ja: "構文エラー: 「{name}」が別の関数の中で定義されています。",
            "外へ出すか、上の関数を閉じてください。";
    }
    Error defined_twice(name) {
        en: "`{name}` is already defined.",
            "Give each label, function and parameter a name of its own.";
        ja: "「{name}」はすでに定義されています。",
            "ラベル・関数・引数には、それぞれ別の名前を付けてください。";
    }
    Error no_loop(keyword) {
        en: "`{keyword}` is not inside a `while`.",
            "Use `goto` or `return` to leave any other block.";
        ja: "{keyword} が while の外にあります。",
            "ほかのブロックから抜けるには goto か return を使ってください。";
    }
    Error gives_no_value(name) {
        en: "`{name}` gives no value, so it cannot be part of an expression.",
            "Call it on a line of its own.";
        ja: "「{name}」は値を返さないので、式の中では使えません。",
            "単独の行で呼び出してください。";
    }
    Error wrong_story_arguments(name, parameters, given) {
        en: "`{name}` was given {given} argument(s).",
            "It is called as `{name}({parameters})`.";
        ja: "「{name}」に引数が {given} 個渡されています。",
            "{name}({parameters}) の形で呼び出してください。";
    }
    Error bad_stage_value(value, allowed) {
        en: "`{value}` cannot be used here.",
            "Use one of: {allowed}";
        ja: "ここに「{value}」は使えません。",
            "使えるのは次のどれかです: {allowed}";
    }
    Error out_of_range(text, least, most) {
        en: "`{text}` is out of range.",
            "Stay between {least} and {most}.";
        ja: "「{text}」は範囲の外です。",
            "{least} から {most} までにしてください。";
    }
    Error unknown_story_label(name) {
        en: "There is no label `{name}` in this script.",
            "Define the label, or correct the name.";
        ja: "未定義のラベル「{name}」です。",
            "このスクリプトにラベルを定義するか、名前を直してください。";
    }
    Error label_in_function(name, function) {
        en: "The label `{name}` is inside `{function}`, so only a jump in that function can reach it.",
            "Call the function, or move the label out of it.";
        ja: "ラベル「{name}」は「{function}」の中にあるので、その中からのジャンプでしか行けません。",
            "関数を呼び出すか、ラベルを関数の外へ出してください。";
    }
    Error unknown_story_function(name) {
        en: "There is no function or command `{name}` in this script.",
            "Define it with `def`, or correct the name.";
        ja: "未定義の関数（または命令）「{name}」です。",
            "def で定義するか、名前を直してください。";
    }
    Error missing_story_file(name) {
        en: "There is no script `{name}` in the story's folder.",
            "Give its path from the folder of the first script. The extension may be left out.";
        ja: "ストーリーのフォルダに「{name}」というスクリプトがありません。",
            "最初のスクリプトのフォルダからのパスを書いてください。拡張子は省略できます。";
    }
    Error outside_story_folder(name) {
        en: "`{name}` is outside the story's folder.",
            "Move the file into the folder of the first script, or below it.";
        ja: "「{name}」はストーリーのフォルダの外にあります。",
            "最初のスクリプトと同じフォルダか、その下に置いてください。";
    }
    Error include_cycle(chain) {
        en: "These files include each other in a cycle: {chain}",
            "Move what they share into a file that includes neither.";
        ja: "#include が循環しています: {chain}",
            "共通の部分を、どちらも #include しない別のファイルに移してください。";
    }
    Error too_many_includes(limit) {
        en: "This script includes files more than {limit} times.",
            "Put what is repeated in a `def`, and `call` it.";
        ja: "#include が {limit} 回を超えています。",
            "繰り返す部分は def にして、call で呼び出してください。";
    }
    Error load_cycle(script, next) {
        en: "`{script}` and `{next}` are loaded in an endless cycle, so the story was stopped.",
            "A loaded script never returns. Give the cycle a click, a choice or a condition.";
        ja: "「{script}」と「{next}」の読み込みが際限なく循環しているため、中止しました。",
            "読み込んだスクリプトからは戻りません。途中にクリック待ち・選択肢・条件のどれかを入れてください。";
    }
    Error endless_story() {
        en: "The story keeps coming back to this line in a cycle with no choice, so it was stopped.",
            "Give the jumps or loads that lead here a way out.";
        ja: "選択肢のないまま、この行へ戻る循環が続いているため、中止しました。",
            "ここへ戻ってくるジャンプや読み込みに、抜け道を作ってください。";
    }
    Warning speaker_in_dialogue(line) {
        en: "`{line}` is shown as text, because the dialogue above it is still open.",
            "End that dialogue with a line of just `#`.";
        ja: "上のせりふが閉じられていないため、「{line}」は文字として表示されます。",
            "上のせりふの終わりに、# だけの行を書いてください。";
    }
    Warning never_assigned(name) {
        en: "No script assigns the variable `{name}`.",
            "Unless the host sets it, the story stops here.";
        ja: "変数「{name}」には、どのスクリプトも代入していません。",
            "ホストが設定しないかぎり、ストーリーはここで止まります。";
    }
    Error broken_script(script) {
        en: "`{script}` has mistakes and cannot be played. The first is on this line.",
            "`pasta check` lists them all.";
        ja: "「{script}」には誤りがあるため、再生できません。最初の誤りはこの行にあります。",
            "pasta check で、すべての誤りを確かめられます。";
    }
    Error unset_story_variable(name) {
        en: "The variable `{name}` is not defined.",
            "Assign it first. A variable that a function creates ends with the function.";
        ja: "未定義の変数「{name}」です。",
            "先に代入してください。関数の中で作った変数は、関数が終わると消えます。";
    }
    Error misspelt_story_variable(name, nearest) {
        en: "The variable `{name}` is not defined. Did you mean `{nearest}`?",
            "Correct the name, or assign the variable first.";
        ja: "未定義の変数「{name}」です。「{nearest}」ではありませんか？",
            "名前を直すか、先に代入してください。";
    }
    Error mismatched_types(operator, left, right) {
        en: "`{operator}` does not work on {left} and {right}.",
            "Use numbers on both sides. Text is not a number, even if it spells one.";
        ja: "型エラー: {left} と {right} に「{operator}」は使えません。",
            "両側を数値にしてください。数字だけの文字列も、数値にはなりません。";
    }
    Error zero_divisor() {
        en: "A number is divided by zero.",
            "Check the divisor with `if` first.";
        ja: "０で割っています。",
            "先に if で、割る数が０でないことを確かめてください。";
    }
    Error ret_without_call() {
        en: "`ret()` was reached with no `call` to come back from.",
            "The story runs on into the next label, so put a `jump` above a label that is only meant to be called.";
        ja: "call されていないのに ret() に来ました。",
            "ラベルの前では止まらないので、call 専用のラベルの上には jump を置いてください。";
    }
    Error function_depth_limit(limit) {
        en: "Functions are nested more than {limit} deep, so the story was stopped.",
            "Look for a function that calls itself without end, or raise `function_depth` under [limits].";
        ja: "関数呼び出しの深さが {limit} 段を超えたため、中止しました。",
            "際限なく自分を呼ぶ関数がないか確かめるか、[limits] の function_depth を増やしてください。";
    }
    Warning story_log(text) {
        en: "The story logged: {text}",
            "Remove the `log` when you no longer need it.";
        ja: "ログの出力: {text}",
            "不要になったら log を消してください。";
    }
    Error save_does_not_fit(place, label) {
        en: "The saved place ({place}) is no longer in this story, but you can go on from `{label}`. The save is left as it is.",
            "Go on from there with the saved variables, or start over: `pasta run` has `--nearest-label` and `--restart`.";
        ja: "セーブした場所（{place}）はストーリーからなくなっていますが、「{label}」から再開できます。セーブデータはそのまま残します。",
            "変数を引き継いでそこから再開するか、最初からやり直してください（pasta run では --nearest-label と --restart）。";
    }
    Error save_waits_for_mending() {
        en: "The story cannot go on from the save while a script has mistakes. The save is left as it is.",
            "Correct what `pasta check` lists, and try again.";
        ja: "スクリプトに誤りがあるため、続きから再開できません。セーブデータはそのまま残します。",
            "pasta check に出る誤りを直してから、もう一度試してください。";
    }
    Error save_of_a_ghost() {
        en: "This save belongs to a ghost, not to a story. It is left as it is.",
            "Choose another file for the story.";
        ja: "これはストーリーではなく、ゴーストのセーブデータです。そのまま残します。",
            "ストーリーには別のファイルを指定してください。";
    }
    Error save_of_a_story() {
        en: "This save belongs to a story, not to a ghost. It is left as it is.",
            "Choose another file for the ghost.";
        ja: "これはゴーストではなく、ストーリーのセーブデータです。そのまま残します。",
            "ゴーストには別のファイルを指定してください。";
    }
}
