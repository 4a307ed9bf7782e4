//! Problems with the forms that authors bring from ekicyou/pasta.

catalogue! {
    Warning unknown_property(name) {
        en: "`{name}` is not a property that UKADOC lists, so it is said as written.",
            "Correct the name. For a property of one baseware alone, write `\\![get,property,…]` or `\\![set,property,…]`.";
        ja: "「{name}」は UKADOC にあるプロパティではないため、そのまま表示されます。",
            "名前を直してください。ベースウェア独自のプロパティには \\![get,property,…] や \\![set,property,…] を使います。";
    }
    Error property_out_of_reach(name) {
        en: "The baseware cannot be asked for `{name}` here.",
            "A label's condition, and a word that is used as a value, cannot wait for an answer. On an earlier line, write `$value = $%{name}` and use the variable.";
        ja: "ここでは、ベースウェアに「{name}」を問い合わせられません。",
            "ラベルの条件や、値として使う単語の中では、返事を待てません。前の行で「＄値＝＄％{name}」と受け取り、その変数を使ってください。";
    }
    Warning bad_time_limit() {
        en: "`!select` takes one number of seconds, so this line sets no time limit.",
            "Write `!select(30)`, or `!select` to wait for ever. If it is your own command, declare it under [command] in pasta.toml.";
        ja: "「！select」の引数が秒数ではないため、制限時間は設定されません。",
            "「！select（３０）」のように書いてください。引数がなければ無制限です。独自のコマンドなら、pasta.toml の [command] で宣言します。";
    }
    Warning unknown_alias(label, event) {
        en: "No global label is named `{label}`, so this alias of `{event}` does nothing.",
            "Write the label's whole name, without the `*`.";
        ja: "「{label}」というグローバルラベルがないため、「{event}」の別名として働きません。",
            "ラベルの名前を、「＊」を付けずに最後まで書いてください。";
    }
    Warning unmatched_anchors(pattern) {
        en: "No script matches `{pattern}`, so it makes no anchors.",
            "Write the path from the folder of pasta.toml, such as \"dic/terms*.pasta\".";
        ja: "「{pattern}」に当てはまるスクリプトがないため、アンカーは作られません。",
            "\"dic/terms*.pasta\" のように、pasta.toml のあるフォルダからのパスを書いてください。";
    }
    Warning foreign_order() {
        en: "`&順番` does not deal labels in order here.",
            "Count with `$*step += 1`, and give each label a condition such as `&when: $*step == 1`.";
        ja: "「＆順番」を付けても、ラベルは順番には選ばれません。",
            "「＄＊段階＋＝１」で数え、それぞれのラベルに「＆条件：＄＊段階＝＝１」のような条件を付けてください。";
    }
    Warning foreign_weight(value, weight) {
        en: "`@{weight}` after a value is no weight here, and is said as written.",
            "Write `{value}` {weight} times to deal it more often. A label takes `&weight: {weight}`. If it is text, write `@@`.";
        ja: "値のあとの「＠{weight}」は重みにならず、そのまま表示されます。",
            "出やすくするには「{value}」を {weight} 回並べてください。ラベルなら「＆重み：{weight}」と書けます。文字として出すなら「＠＠」と書きます。";
    }
    Warning foreign_command(command, actor) {
        en: "`!{command}@{actor}` is no command here, and is read as speech.",
            "Give the actor as an argument: `!{command}({actor})`. If it is text, start the line with `:`.";
        ja: "「！{command}＠{actor}」はコマンドにならず、せりふとして読まれます。",
            "アクターは「！{command}（{actor}）」のように引数で渡してください。せりふの続きなら、行の頭に「：」を付けます。";
    }
    Warning foreign_name(name, meant) {
        en: "`{name}` is no name here, since a name cannot have `・` in it.",
            "Write `{meant}`, here and wherever it is used.";
        ja: "名前に「・」は使えないため、「{name}」は名前として読まれません。",
            "使っている所も合わせて「{meant}」と書いてください。";
    }
    Warning foreign_call(variable) {
        en: "`{variable}` cannot name the function to call.",
            "Choose between functions with `!if`, or make each a label: `>$name(…)` calls the label that a variable names.";
        ja: "「＠{variable}（…）」と書いても、変数が指す関数は呼び出せません。",
            "「！もし」で関数を呼び分けるか、それぞれをラベルにして「＞{variable}（…）」で呼び出してください。";
    }
    Warning foreign_calendar() {
        en: "`$行事` has no value here, since the engine has no calendar of holidays.",
            "Test the date, as in `&when: $month == 12 && $day == 25`. The name of the running event is `$event`.";
        ja: "エンジンは年中行事の暦を持たないため、「＄行事」には値がありません。",
            "「＆条件：＄month＝＝12　＆＆　＄day＝＝25」のように日付で判定してください。実行中のイベント名は「＄イベント」です。";
    }
}
