//! What `pasta check` finds by reading a ghost. It shares the certain failures with `running`.

catalogue! {
    Warning unknown_name(name) {
        en: "No word, variable or function is named `{name}` here.",
            "Define it as `@{name}: one, two`, unless the host supplies it. `@@` and `\\%` show the signs themselves.";
        ja: "ここで使える「{name}」という単語・変数・関数はありません。",
            "「＠{name}：一つ目、二つ目」のように定義してください。＠そのものを出すなら「＠＠」、％なら「\\%」です。";
    }
    Warning word_of_another_speaker(name, owner, speaker) {
        en: "`{name}` is a word of {owner}, and {speaker} has none of that name.",
            "Add `@{name}: …` under `%{speaker}`, or define it at the margin for everyone.";
        ja: "「{name}」は{owner}の単語で、{speaker}には定義されていません。",
            "「％{speaker}」の下に「＠{name}：…」を足すか、行頭で定義して全員の単語にしてください。";
    }
    Warning swallowed_text(name, text) {
        en: "`{text}` is read as part of the name `{name}`.",
            "End the name with a space, which is not shown: `{name}　{text}`.";
        ja: "「{name}」に続く「{text}」まで、名前の一部として読まれています。",
            "「{name}　{text}」のように、名前のあとに空白を入れてください。この空白は表示されません。";
    }
    Warning unknown_function(name) {
        en: "This ghost defines no function `{name}` that can be used here.",
            "Write `fn {name}(…) {{ … }}` in main.rune or in a code block of this label, unless the host supplies it.";
        ja: "ここで使える「{name}」という関数はありません。",
            "main.rune か、このラベルのコードブロックに fn {name}(…) {{ … }} を書いてください。";
    }
    Warning bracket_after_word(name) {
        en: "`{name}` is not a function, but the bracket after it makes this a call.",
            "If the bracket is text, put a space before it: `@{name}　(…)`.";
        ja: "「{name}」は関数ではありませんが、すぐあとに括弧があるため関数として呼ばれます。",
            "括弧を文字として出すなら、「＠{name}　（…）」のように空白を入れてください。";
    }
    Warning unknown_command(name) {
        en: "`{name}` is neither a directive nor a known command.",
            "Declare it in pasta.toml if the host carries it out. To say the line, start it with `:`.";
        ja: "「{name}」という命令はありません。",
            "独自の命令なら pasta.toml で宣言してください。せりふの続きなら、行の頭に「：」を付けます。";
    }
    Warning unknown_variable(name) {
        en: "Nothing sets the variable `{name}` before it is read here.",
            "Assign it first, as in `${name} = 0`. `$$` shows the sign itself.";
        ja: "変数「{name}」には、どこでも値が入れられていません。",
            "先に「＄{name}＝０」のように代入してください。＄そのものを出すなら「＄＄」です。";
    }
    Warning unknown_global(name) {
        en: "Nothing in this ghost sets the global variable `{name}`.",
            "Give it a first value with `{name}: 0` under `*init`. A saved value, or one from the host, wins over that.";
        ja: "グローバル変数「{name}」には、どこでも値が入れられていません。",
            "「＊初期化」に「{name}：０」のように初期値を書いてください。保存された値があれば、そちらが使われます。";
    }
    Warning missing_star(name) {
        en: "`${name}` is a local variable, but only the global `$*{name}` has a value here.",
            "Write `$*{name}`.";
        ja: "「＄{name}」はローカル変数ですが、ここで値が入っているのはグローバル変数の「＄＊{name}」だけです。",
            "「＄＊{name}」と書いてください。";
    }
    Warning extra_star(name) {
        en: "`$*{name}` is a global variable, but only `${name}` ever has a value.",
            "Write `${name}`, or assign to `$*{name}` if the value should be saved.";
        ja: "「＄＊{name}」はグローバル変数ですが、値が入るのは「＄{name}」だけです。",
            "「＄{name}」と書いてください。値を保存したいなら、代入のほうを「＄＊{name}」にします。";
    }
    Warning variable_of_another_talk(name) {
        en: "`${name}` is only set in another talk, and a local variable ends with its talk.",
            "Write `$*{name}` in both places to keep the value.";
        ja: "「＄{name}」は別のトークでしか代入されていません。ローカル変数はトークが終わると消えます。",
            "値を残すには、どちらも「＄＊{name}」と書いてください。";
    }
    Warning overwritten_at_load(name) {
        en: "This overwrites the saved value of `$*{name}` every time the ghost loads.",
            "Write `{name}: value` to give it a first value only. To reset it on purpose, assign it in `*OnBoot`.";
        ja: "この代入は、ゴーストを読み込むたびに「＄＊{name}」の保存された値を上書きします。",
            "初期値にするなら「{name}：値」と書いてください。毎回戻したいなら「＊OnBoot」で代入します。";
    }
    Warning long_vowel_in_name(name, stem) {
        en: "This sets a variable `{name}`, whose last sign is the long vowel mark and not a minus.",
            "To subtract from `{stem}`, write `－＝` or `-=`.";
        ja: "「ー」は長音記号なので、「{name}」という別の変数への代入になります。",
            "「{stem}」から引くなら、マイナスを使って「－＝」か「-=」と書いてください。";
    }
    Warning unquoted_text(text, sign) {
        en: "`{text}` is read as a calculation with `{sign}`, which fails on text.",
            "If it is a name, put the whole of it in quotes.";
        ja: "「{text}」は「{sign}」の計算として読まれ、文字列なのでエラーになります。",
            "名前のつもりなら、全体を「」で囲んでください。";
    }
    Warning long_vowel_in_sum(stem, number) {
        en: "`ー` is the long vowel mark and not a minus, so `{stem}ー{number}` is read as one name.",
            "Write `{stem}－{number}`.";
        ja: "「ー」は長音記号なので、「{stem}ー{number}」全体が一つの名前として読まれています。",
            "引き算なら、マイナスを使って「{stem}－{number}」と書いてください。";
    }
    Warning assigned_without_star(name) {
        en: "This sets a local variable `${name}`, and the saved `$*{name}` stays as it is.",
            "Write `$*{name}`.";
        ja: "ローカル変数の「＄{name}」への代入なので、保存される「＄＊{name}」は変わりません。",
            "「＄＊{name}」と書いてください。";
    }
    Warning bare_variable(word, meant) {
        en: "Without its sign, `{word}` is text and not the variable.",
            "Write `{meant}`. If the text is meant, put it in quotes.";
        ja: "記号のない「{word}」は、変数ではなくただの文字列です。",
            "「{meant}」と書いてください。文字列のつもりなら「」で囲みます。";
    }
    Warning time_in_words(name, number) {
        en: "`${name}` is text with its unit, and does not count as a number.",
            "Use `${number}`.";
        ja: "「＄{name}」は単位の付いた文字列なので、数として扱えません。",
            "数がほしいときは「＄{number}」を使ってください。";
    }
    Warning incomplete_comparison() {
        en: "Each comparison needs two sides of its own.",
            "Write `3 <= $n && $n <= 5`, or `$n == 3 || $n == 4`.";
        ja: "比較は、一つずつ両辺を書く必要があります。",
            "「３＜＝＄n　＆＆　＄n＜＝５」や「＄n＝＝３　｜｜　＄n＝＝４」のように書いてください。";
    }
    Warning not_a_condition() {
        en: "This looks like a condition, but is not read as one.",
            "Write `&when: …`.";
        ja: "条件のように見えますが、条件としては読まれていません。",
            "「＆条件：…」と書いてください。";
    }
    Warning price_as_argument(index) {
        en: "`${index}` is read as an argument, which this label is unlikely to get.",
            "To show a price, write `$${index}`.";
        ja: "「＄{index}」は引数として読まれますが、このラベルには渡されそうにありません。",
            "金額として出すなら「＄＄{index}」と書いてください。";
    }
    Warning text_as_speaker(name) {
        en: "`{name}` is read as the name of a speaker, and is not shown.",
            "To go on with the speech above, start the line with `:`. Two who speak together are `A&B:`. A speaker with a `%name` line at the margin is never doubted.";
        ja: "「{name}」は話者の名前として読まれるため、表示されません。",
            "せりふの続きなら、行の頭に「：」を付けてください。二人で話すなら「Ａ＆Ｂ：」です。話者のつもりなら、行頭に「％名前」の行を書いておきます。";
    }
    Warning indented_label(line) {
        en: "`{line}` is indented, so it is spoken as text and starts no label.",
            "Move a label to the margin. To say the line, start it with `:`.";
        ja: "「{line}」は字下げされているため、ラベルではなくせりふとして表示されます。",
            "ラベルなら行頭の空白を消してください。せりふの続きなら、行の頭に「：」を付けます。";
    }
    Warning too_few_arguments(label, index, given) {
        en: "`{label}` reads `${index}` but is given {given} unnamed argument(s).",
            "Pass them in brackets, as in `>{label}(first second)`. Arguments count from `$0`.";
        ja: "「{label}」は「＄{index}」を使いますが、名前なしの引数は {given} 個しか渡されていません。",
            "「＞{label}（一つ目　二つ目）」のように渡してください。引数は「＄０」から数えます。";
    }
    Warning unmatched_filter(target, filter) {
        en: "No label `{target}` has `{filter}`, so this line never does anything.",
            "Correct the filter, or give one of the labels the attribute with `&key: value`.";
        ja: "「{target}」のラベルに「{filter}」に合うものがないため、この行は何もしません。",
            "絞り込みを直すか、ラベルに「＆属性：値」を付けてください。";
    }
    Warning caught_by_prefix(target, longer, place) {
        en: "`{target}` also draws `{longer}` ({place}), which is used on its own elsewhere.",
            "A target means every label that starts with it. Rename one so that `{longer}` does not start with `{target}`.";
        ja: "「{target}」では、ほかで単独に使われている「{longer}」（{place}）も選ばれてしまいます。",
            "ラベルは前方一致で選ばれます。「{longer}」が「{target}」で始まらないよう、どちらかの名前を変えてください。";
    }
    Warning hidden_constant(name, word) {
        en: "`@{name}` says the word `{word}`, which starts with it, and not the Rune constant.",
            "Rename the constant, or write the word's whole name.";
        ja: "「＠{name}」では、Rune の定数ではなく、前方一致する単語「{word}」が選ばれます。",
            "定数の名前を変えるか、単語の名前を最後まで書いてください。";
    }
    Error endless_jump(cycle) {
        en: "These jumps go round for ever: {cycle}",
            "Put one of them inside `!if`, or offer it as a choice with `@?`.";
        ja: "ジャンプが終わりなく繰り返されます: {cycle}",
            "どれかのジャンプを「！もし」の中に入れるか、「＠？」の選択肢にしてください。";
    }
    Warning unreachable_line(line) {
        en: "This line never runs, because line {line} always leaves first.",
            "Move it above that line. To come back from a label, call it with `>` instead of jumping with `?`.";
        ja: "{line} 行目で必ずほかへ移るため、この行は実行されません。",
            "その行より前へ移してください。ラベルから戻ってきたいなら、「？」ではなく「＞」で呼び出します。";
    }
    Warning unused_label(name) {
        en: "Nothing leads to the label `{name}`.",
            "Call it with `>{name}`. Events start `*OnTalk` (a random talk), `*OnBoot` and `*OnClose`. If the line is speech, start it with `:`. If the host starts it, allow `unused-label` in pasta.toml.";
        ja: "ラベル「{name}」は、どこからも呼ばれていません。",
            "「＞{name}」で呼び出してください。ランダムトークは「＊OnTalk」、起動は「＊OnBoot」、終了は「＊OnClose」と書きます。せりふの続きなら、行の頭に「：」を付けます。";
    }
    Warning left_over_script() {
        en: "This file is not loaded, because it is left over from an earlier version of the ghost.",
            "Delete it. To load every file instead, delete the folder pasta-pack beside dic.";
        ja: "このファイルはゴーストの古い版の残りなので、読み込まれていません。",
            "消してかまいません。すべてのファイルを読み込ませたいときは、dic の隣の pasta-pack フォルダを消してください。";
    }
    Warning unread_script() {
        en: "This file looks like a script, but it is not loaded.",
            "A script belongs in the folder dic, and its name ends in `.pasta` with no `.txt` after it.";
        ja: "このファイルは辞書のようですが、読み込まれていません。",
            "辞書は dic フォルダの中に置き、名前の最後を「.pasta」にしてください。メモ帳が「.txt」を足していることがあります。";
    }
    Warning absent_actor(name, spot, displaced) {
        en: "`{name}` is in no script but holds spot {spot}, so `{displaced}` stands further off.",
            "If you have renamed the character, rename it here too.";
        ja: "辞書に出てこない「{name}」が立ち位置 {spot} を使っているため、「{displaced}」が３人目以降として扱われます。",
            "キャラクターの名前を変えたのなら、ここの名前も変えてください。";
    }
    Warning misspelt_event(name) {
        en: "No event is named `{name}`, and nothing calls this label.",
            "An event runs only labels of exactly its name, and several labels may share that name.";
        ja: "「{name}」というイベントはなく、このラベルはどこからも呼ばれていません。",
            "イベントで動くのは、名前が完全に一致するラベルだけです。同じ名前のラベルはいくつでも書けます。";
    }
    Warning unhandled_event(name) {
        en: "This tag raises `{name}`, but no label has exactly that name.",
            "Write a label `*{name}`, or correct the name.";
        ja: "このタグはイベント「{name}」を起こしますが、その名前のラベルがありません。",
            "「＊{name}」というラベルを書くか、名前を直してください。";
    }
    Warning misspelt_speaker(name) {
        en: "`{name}` speaks only here, and gets a balloon of their own.",
            "If this is another character, say so with a line `%{name}` at the margin.";
        ja: "「{name}」が話すのはここだけで、別の登場人物として扱われます。",
            "本当に別の人物なら、行頭に「％{name}」と書いておいてください。";
    }
    Warning not_a_backslash(sign, tag) {
        en: "`{sign}` is not a backslash, so this is shown as text.",
            "Write `{tag}`, with a half-width backslash.";
        ja: "「{sign}」はバックスラッシュではないため、タグにならず文字のまま表示されます。",
            "半角のバックスラッシュで {tag} と書いてください。Mac では option キーを押しながら ¥ キーです。";
    }
    Warning full_width_tag(tag) {
        en: "This tag has full-width characters, so it does not work.",
            "Write `{tag}` in half-width characters.";
        ja: "タグに全角の文字が混ざっているため、働きません。",
            "半角で {tag} と書いてください。";
    }
    Warning unknown_tag(tag) {
        en: "`{tag}` is not a SakuraScript tag.",
            "Correct it, or write `\\\\` for a backslash that is text.";
        ja: "{tag} というさくらスクリプトのタグはありません。",
            "つづりを確かめてください。\\ を文字として出すなら \\\\ と書きます。";
    }
    Warning incomplete_tag(tag, example) {
        en: "`{tag}` needs an argument.",
            "Write it like `{example}`, or write `\\\\` for a backslash that is text.";
        ja: "{tag} には引数が必要です。",
            "{example} のように書いてください。\\ を文字として出すなら \\\\ と書きます。";
    }
    Warning name_in_tag(name) {
        en: "`{name}` is not expanded between the brackets of a tag.",
            "Build the tag with `@tag`, as in `@tag(\"s\" {name})`.";
        ja: "タグの [ ] の中では「{name}」は展開されません。",
            "＠tag（「s」　{name}） のように、＠tag でタグを組み立ててください。";
    }
    Warning tag_from_variable() {
        en: "This variable decides which tag is made, so whoever fills it can make any.",
            "Write the name out, as in `@tag(\"s\" $face)`, and choose between tags with `!if`.";
        ja: "どのタグになるかをこの変数が決めるため、入力しだいでどんなタグでも作れてしまいます。",
            "＠tag（「s」　＄顔） のように名前は直接書き、タグの使い分けには ！もし を使ってください。";
    }
    Warning question_in_goodbye() {
        en: "This asks a question during `OnClose`, after which the ghost always quits.",
            "Nobody can answer it. Ask from a menu instead, and end one answer with `>quit`.";
        ja: "OnClose のあとゴーストは必ず終了するため、この質問には答えられません。",
            "確認したいならメニューから質問し、答えのひとつで「＞ゴースト終了」を呼んでください。";
    }
    Warning unknown_surface(id) {
        en: "The shell has no surface `{id}`.",
            "Use one that it has, or add its picture or a definition in surfaces.txt to the shell.";
        ja: "シェルにサーフェス「{id}」がありません。",
            "シェルにある番号に直すか、シェルに画像か surfaces.txt の定義を足してください。";
    }
    Warning unknown_region(label) {
        en: "The mouse never runs `{label}`, because the shell has no such region.",
            "End the name with a region of surfaces.txt. An actor's name may come before it.";
        ja: "シェルに該当する当たり判定がないため、「{label}」はマウスでは呼ばれません。",
            "ラベル名の最後を surfaces.txt の当たり判定の名前にしてください。その前にはアクター名も書けます。";
    }
    Warning unknown_code(code) {
        en: "No warning has the code `{code}`.",
            "Copy the code from the brackets of the warning. `pasta check --list-codes` shows them all.";
        ja: "「{code}」というコードの警告はありません。",
            "警告の [ ] の中のコードを書いてください。一覧は pasta check --list-codes で見られます。";
    }
    Warning allowed_error(code) {
        en: "`{code}` is an error, and only warnings can be turned off.",
            "Remove it from `allow`.";
        ja: "「{code}」はエラーです。消せるのは警告だけです。",
            "allow から外してください。";
    }
}
