//! What `pasta check` says of ordinary writing that is read as something else.

catalogue! {
    Warning undeclared_speaker(name) {
        en: "`{name}` is not declared as an actor, so this line is joined to the speech above.",
            "Declare a name that has spaces with `%{name}` at the margin. If it is text, start the line with `:`.";
        ja: "「{name}」はアクターとして宣言されていないため、この行は上のせりふの続きになります。",
            "空白を含む名前は、行頭に「％{name}」と書いて宣言してください。せりふの続きなら、行の頭に「：」を付けます。";
    }
    Warning missing_equals(line, meant) {
        en: "`{line}` is spoken, and changes no variable.",
            "To assign, write `{meant}`. If it is text, start the line with `:`.";
        ja: "「{line}」はせりふとして表示され、変数は変わりません。",
            "代入するなら「{meant}」と書いてください。せりふの続きなら、行の頭に「：」を付けます。";
    }
    Warning text_as_comment(text) {
        en: "`{text}` is read as a comment, and is not shown.",
            "Start a continuation with `:`, and put a value in \"quotes\". If it is a comment, put a space after the `#`.";
        ja: "「{text}」はコメントとして読まれるため、表示されません。",
            "せりふの続きなら行の頭に「：」を付け、値なら全体を「」で囲んでください。コメントなら「＃」のあとに空白を入れます。";
    }
    Warning text_as_number(written, number) {
        en: "`{written}` is read as a number, and is shown as `{number}`.",
            "To keep its zeros, write `\"{written}\"`. If it is a number, write `{number}`.";
        ja: "「{written}」は数として読まれるため、「{number}」と表示されます。",
            "０を残すなら、値を「」で囲んでください。数のつもりなら {number} と書きます。";
    }
    Warning split_value(text) {
        en: "`{text}` is split at its comma into separate values.",
            "Put the whole value in \"straight quotes\" to keep it together. If they are separate numbers, put a space after the comma.";
        ja: "「{text}」はコンマや読点の位置で、別々の値に分かれます。",
            "一つの値なら、全体を「」で囲んでください。別々の数なら「、」で区切ります。";
    }
    Warning variable_as_speaker(variable) {
        en: "This line is read as an assignment to `{variable}`, and says nothing.",
            "A speaker cannot be a variable: write the name, and choose between speakers with `!if`. If it is an assignment, write `=` for the colon.";
        ja: "この行は「{variable}」への代入として読まれるため、何も話しません。",
            "話者に変数は使えません。名前を直接書き、「！もし」で分けてください。代入なら「：」の代わりに「＝」と書きます。";
    }
    Warning name_in_address(marker, name) {
        en: "`{marker}{name}` in this address is replaced, since a word, variable or function has that name.",
            "Write `{marker}{marker}{name}` to show the address as it is, or `%({name})` if it is to be replaced.";
        ja: "アドレスの中の「{marker}{name}」は、同じ名前の単語・変数・関数に置き換えられます。",
            "そのまま表示するなら「{marker}{marker}{name}」、置き換えるなら「％（{name}）」と書いてください。";
    }
    Warning price_as_reference(index) {
        en: "`${index}` is replaced by the event's reference {index}, if the event has one.",
            "To show a price, write `$${index}`. To show the reference, write `$r{index}`.";
        ja: "イベントに Reference{index} があると、「${index}」はその内容に置き換えられます。",
            "金額として出すなら「$${index}」、Reference を出すなら「$r{index}」と書いてください。";
    }
    Warning dropped_from_choice(variable) {
        en: "`{variable}` is left out of the choice, whose text is plain.",
            "Use a variable of the script, such as `$*name`, or write the choice as a `\\q[…]` tag.";
        ja: "選択肢の文は文字だけなので、「{variable}」は取り除かれます。",
            "「＄＊名前」のような変数を使うか、選択肢を \\q[…] タグで書いてください。";
    }
}
