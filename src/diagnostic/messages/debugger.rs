//! What the debugger says at its prompt, and to an editor.

catalogue! {
    needs_scripts():
        "the debugger needs the scripts, not a transpiled program",
        "デバッグには、変換後のプログラムではなく元のスクリプトが必要です。";
    reloaded(): "Reloaded.", "読み込み直しました。";
    event_not_taken(): "No label takes this event.", "このイベントに応じるラベルはありません。";
    talk_ended(): "The talk has ended.", "トークが終わりました。";
    talk_paused():
        "(the next random talk goes on from here)",
        "（ここから先は、次のランダムトークで話されます）";
    greeting():
        "`step` starts a talk and stops at its first line; `help` lists the commands.",
        "「step」でトークを始め、最初の行で止まります。コマンドの一覧は「help」です。";
    choice_prompt(): "(choose)", "(選択)";
    no_such_choice(): "No open choice fits that.", "それに当たる選択肢は出ていません。";
    no_breakpoints():
        "There are no breakpoints or watches.",
        "ブレークポイントも監視もありません。";
    no_such_number():
        "Nothing has that number; `break` lists them.",
        "その番号はありません。「break」で一覧を出せます。";
    nothing_to_list():
        "No line is running; try `list LABEL`.",
        "実行中の行がありません。「list ラベル名」と指定してください。";
    choose_first():
        "The talk goes on once you type the number of a choice.",
        "選択肢の番号を入力すると、続きへ進みます。";
    no_label_running(): "No label is running.", "実行中のラベルはありません。";
    no_variables(): "No variable has a value.", "値の入った変数はありません。";
    watch_needs_variable():
        "Name one variable, as in `watch $*count` or `watch $x`.",
        "「watch ＄＊回数」「watch ＄x」のように、変数をひとつ指定してください。";
    unset(): "(unset)", "（値なし）";
    bad_expression():
        "That is not an expression. Write it as in a script: $x, $*count + 1, @word, @function(1 2).",
        "式として読めません。辞書と同じように、＄x、＄＊回数＋１、＠単語、＠関数（１　２） などと書いてください。";
    bad_story_expression():
        "That is not an expression. Write it as in the story, without calling a function.",
        "式として読めません。ストーリーと同じ書き方で、関数を呼ばずに書いてください。";
    bad_assignment():
        "That is not an assignment. Write it as in a script: set $*count = 9, set $name = \"Ann\".",
        "代入として読めません。辞書と同じように、set ＄＊回数＝９、set ＄名前＝「太郎」 などと書いてください。";
    bad_story_assignment():
        "That is not an assignment that the story could make, or it calls a function.",
        "ストーリーに書ける代入ではないか、関数を呼んでいます。";
    no_line_from(name, wanted):
        "{name} has no line to stop at from line {wanted} on.",
        "{name} の {wanted} 行目から先に、止まれる行はありません。";
    label_has_no_line():
        "That label has no line to stop at.",
        "そのラベルには、止まれる行がありません。";
    no_such_script(wanted, known):
        "No script with labels is named `{wanted}`. There are: {known}",
        "「{wanted}」という辞書はありません。あるのは {known} などです。";
    which_file(known):
        "Say which file, as FILE:LINE: {known}",
        "「ファイル:行」の形で、ファイルを指定してください: {known}";
    several_labels(place, count): "{place} ({count} labels)", "{place} (ラベル {count} 個)";
    mistyped_command(word, hint):
        "There is no command `{word}`. Did you mean `{hint}`?",
        "「{word}」というコマンドはありません。「{hint}」ではありませんか？";
    unknown_command(word):
        "There is no command `{word}`; `help` lists them.",
        "「{word}」というコマンドはありません。一覧は「help」で見られます。";
    enter_repeats():
        "Enter alone repeats `step` or `next`.",
        "Enter だけを押すと、直前の step か next を繰り返します。";
    usage(command, operands): "Usage: {command} {operands}", "使い方: {command} {operands}";

    // For an editor.
    talk_thread(): "Talk", "トーク";
    errors_filter(): "Run-time errors", "実行時エラー";
    awaiting_choice(): "Waiting for a choice", "選択待ち";
    choices_scope(): "Choices", "選択肢";
    arguments_scope(): "Arguments", "引数";
    locals_scope(): "Local variables", "ローカル変数";
    globals_scope(): "Global variables", "グローバル変数";
    no_such_variable(): "There is no such variable.", "その変数はありません。";
    not_assignable():
        "Only a variable or one of its items can be changed.",
        "変えられるのは、変数とその要素だけです。";
    not_in_ghost():
        "This file is not part of the ghost that is running.",
        "このファイルは、実行中のゴーストに含まれていません。";
    no_label_above(file, line):
        "{file}:{line} stands under no label.",
        "{file}:{line} は、どのラベルの中でもありません。";
    needs_program():
        "Give the ghost's folder, or one of its files, as `program`.",
        "program に、ゴーストのフォルダか、その中のファイルを指定してください。";
    one_start_only():
        "Give only one of `label`, `event` and `line`.",
        "label、event、line は、どれかひとつだけ指定してください。";
    needs_paths():
        "The editor has to name files by their paths, not by URIs.",
        "ファイルは URI ではなく、パスで指定する必要があります。";
    not_launched(command):
        "`{command}` needs a ghost; send `launch` first.",
        "「{command}」の前に、launch でゴーストを起動してください。";
    unknown_request(command):
        "The debugger does not take `{command}`.",
        "このデバッガは「{command}」に対応していません。";
    bad_request(command, reason):
        "The settings of `{command}` cannot be read: {reason}",
        "「{command}」の設定を読み取れません: {reason}";

    // What follows a command.
    label_operands(): "[LABEL [ARG]...]", "[ラベル [引数]...]";
    event_operands(): "ID [REFERENCE]...", "名前 [引数]...";
    no_operands(): "", "";
    choice_operand(): "NUMBER|TEXT", "番号|文字";
    place_operand(): "[FILE:LINE|LINE|LABEL]", "[ファイル:行|行|ラベル]";
    variable_operand(): "VARIABLE", "変数";
    number_operand(): "NUMBER|all", "番号|all";
    expression_operand(): "EXPRESSION", "式";
    assignment_operand(): "VARIABLE = EXPRESSION", "変数＝式";

    // What each command does.
    run_help():
        "start a label, or the last talk again",
        "ラベルを実行する（省くと前回と同じトーク）";
    event_help(): "fire an event", "イベントを起こす";
    step_help(): "run one line, going into a call", "１行進む（呼び出しの中へも入る）";
    next_help(): "run one line, and all that it calls", "１行進む（呼び出しは一気に済ませる）";
    out_help(): "run until this label is back in its caller", "呼び出し元に戻るまで進む";
    continue_help():
        "run to a breakpoint, a watched change or an error",
        "ブレークポイント・変数の変化・エラーまで進む";
    choose_help():
        "answer the question; the number alone will do",
        "選択肢を選ぶ（番号だけでも選べる）";
    break_help(): "stop there; alone, list breakpoints and watches", "そこで止める（省くと一覧）";
    watch_help(): "stop when it changes", "変数を監視し、値が変わったら止める";
    delete_help(): "remove a breakpoint or a watch", "ブレークポイントや監視を消す";
    stack_help(): "show the running labels", "実行中のラベルの並びを見る";
    list_help(): "show the script around here, or there", "まわりの行を見る";
    vars_help(): "show the arguments and variables", "引数と変数の一覧を見る";
    print_help():
        "evaluate it here, as in `print $*count + 1`",
        "式の値を見る（例: print ＄＊回数＋１）";
    set_help(): "assign, as in `set $*count = 9`", "変数に代入する（例: set ＄＊回数＝９）";
    reload_help():
        "read the files again; variables stay",
        "ファイルを読み込み直す（変数はそのまま）";
    help_help(): "show this list", "この一覧を見る";
    quit_help(): "leave the debugger", "デバッガを終える";
}
