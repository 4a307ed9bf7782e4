//! Why Rune code failed or does not compile. Each is a reason under `rune-failed` or `rune-compile`.

use super::Language;

/// The types that authors meet, in English and in Japanese.
const TYPES: [(&str, &str, &str); 13] = [
    ("String", "text", "文字列"),
    ("char", "a character", "文字"),
    ("i64", "a whole number", "整数"),
    ("u64", "an unsigned number", "符号なし整数"),
    ("f64", "a fraction", "小数"),
    ("bool", "true or false", "真偽値"),
    ("Vec", "a list", "リスト"),
    ("Object", "an object", "オブジェクト"),
    ("Tuple", "an empty value or a tuple", "空の値かタプル"),
    ("Option", "a Some or a None", "Some か None"),
    ("Result", "an Ok or an Err", "Ok か Err"),
    ("Function", "a function", "関数"),
    ("Generator", "a generator", "ジェネレータ"),
];

/// How Rune's parser names what it wanted or found. Signs and keywords are quoted instead.
const TOKENS: [(&str, &str, &str); 9] = [
    ("eof", "the end of the code", "コードの終わり"),
    ("expression", "a value", "値や式"),
    ("identifier", "a name", "名前"),
    ("ident", "a name", "名前"),
    ("number", "a number", "数値"),
    ("string", "text", "文字列"),
    ("literal", "a value", "値"),
    ("pattern", "a name or a pattern", "名前かパターン"),
    ("character", "a character", "文字"),
];

/// `::std::string::String` is `text (String)`.
pub(crate) fn type_name(path: &str, language: Language) -> String {
    let name = path.rsplit("::").next().unwrap_or(path);
    match (TYPES.iter().find(|known| known.0 == name && path.starts_with("::std")), language) {
        (Some((_, english, _)), Language::English) => format!("{english} ({name})"),
        (Some((.., japanese)), _) => format!("{japanese}（{name}）"),
        (None, _) => quoted(name, language),
    }
}

pub(crate) fn token_name(described: &str, language: Language) -> String {
    let sign = described.split('`').nth(1);
    let known = TOKENS.iter().find(|known| described.split(' ').any(|word| word == known.0));
    match (sign, known) {
        (None, Some((_, english, japanese))) => language.select([english, japanese]).to_string(),
        _ => quoted(sign.unwrap_or(described), language),
    }
}

fn quoted(text: &str, language: Language) -> String {
    language.select([format!("`{text}`"), format!("「{text}」")])
}

catalogue! {
    Error no_method(kind, name) {
        en: "There is no method `{name}` on {kind}.",
            "Check its spelling, and what kind of value stands before the dot.";
        ja: "{kind}に「{name}」というメソッドはありません。",
            "つづりと、「.」の前の値の種類を確かめてください。";
    }
    Error no_field(name) {
        en: "This value has no field `{name}`.",
            "Check its spelling. For a key that an object may lack, use `.get(\"{name}\")`.";
        ja: "この値に「{name}」というフィールドはありません。",
            "つづりを確かめてください。オブジェクトにないかもしれないキーは .get(\"{name}\") で読みます。";
    }
    Error no_key(kind) {
        en: "There is no such key in {kind}.",
            "Use `.get(key)`, which gives `None` for a key that is not there.";
        ja: "{kind}に、このキーはありません。",
            ".get(キー) なら、キーがないときは None になります。";
    }
    Error no_element(index) {
        en: "There is no element at position {index}.",
            "Positions count from 0, and the last is `.len() - 1`.";
        ja: "{index} 番の要素はありません。",
            "番号は 0 から数え、最後の要素は .len() - 1 番です。";
    }
    Error bad_index(kind, index) {
        en: "`[…]` does not work on {kind} with {index}.",
            "A list takes a whole number and an object takes text. For a character of a text, use `.chars().nth(n)`.";
        ja: "{kind}の […] に、{index}は使えません。",
            "リストには整数、オブジェクトには文字列を指定します。文字列の中の１文字は .chars().nth(n) で取り出します。";
    }
    Error bad_slice() {
        en: "This range is outside the text or cuts a character in two.",
            "A range in a text counts bytes. To count characters, use `.chars().skip(a).take(n).collect::<String>()`.";
        ja: "範囲が文字列の外にあるか、文字の途中で切れています。",
            "文字列の範囲はバイト数で数えます。文字数で切り出すには .chars().skip(a).take(n).collect::<String>() と書きます。";
    }
    Error not_iterable(kind) {
        en: "A loop cannot go through {kind}.",
            "Give a list, a range of whole numbers such as `0..5`, or `text.chars()`.";
        ja: "{kind}は、繰り返しの対象にできません。",
            "リストか、0..5 のような整数の範囲か、文字列.chars() を指定してください。";
    }
    Error not_text(kind) {
        en: "A template cannot show {kind}.",
            "Put in text or a number: take one element of a list, `.unwrap()` a `Some`, and give an unset variable a value first.";
        ja: "{kind}は、そのままでは文字列に埋め込めません。",
            "埋め込めるのは文字列や数値です。リストは要素を取り出し、Some は .unwrap() し、未設定の変数には先に値を入れてください。";
    }
    Error bad_operands(sign, left, right) {
        en: "`{sign}` does not work on {left} and {right}.",
            "Rune converts nothing by itself: join text and numbers with a `template ${{x}}`. An unset variable gives an empty value.";
        ja: "{left}と{right}に「{sign}」は使えません。",
            "Rune は型を自動で変換しません。文字列と数値は `テンプレート ${{x}}` でつなぎます。未設定の変数は空の値になります。";
    }
    Error incomparable(left, right) {
        en: "There is no comparing {left} with {right}.",
            "Rune compares only values of one type. An unset variable gives an empty value.";
        ja: "{left}と{right}は比べられません。",
            "Rune で比べられるのは、同じ型の値どうしだけです。未設定の変数は空の値になります。";
    }
    Error bad_operand(operation, kind) {
        en: "`{operation}` does not work on {kind}.",
            "Look at the value that this line gets.";
        ja: "{kind}に「{operation}」は使えません。",
            "この行に渡る値を確かめてください。";
    }
    Error bad_key(kind) {
        en: "A key cannot be {kind}.",
            "Use text or a number as the key.";
        ja: "{kind}はキーにできません。",
            "キーには文字列か数値を使ってください。";
    }
    Error bad_cast(kind) {
        en: "`as` cannot make this conversion from {kind}.",
            "`as` converts between numbers. Read a number from text with `.parse::<i64>()?`, and make text with a `template ${{x}}`.";
        ja: "{kind}を、as でこの型に変換することはできません。",
            "as で変換できるのは数値どうしです。文字列から数値へは .parse::<i64>()?、数値から文字列へは `テンプレート ${{x}}` を使います。";
    }
    Error unexpected_type(expected, found) {
        en: "This needs {expected} but got {found}.",
            "Rune converts nothing by itself: join text and numbers with a `template ${{x}}`, and convert numbers with `as f64` or `as i64`.";
        ja: "{expected}が必要なところに、{found}が渡されました。",
            "Rune は型を自動で変換しません。文字列と数値は `テンプレート ${{x}}` でつなぎ、整数と小数は as f64 や as i64 でそろえます。";
    }
    Error wrong_number(found) {
        en: "This needs a number of the matching kind but got {found}.",
            "Whole numbers and fractions do not mix: write `2.0` for `2`, or convert with `as f64` or `as i64`.";
        ja: "種類の合う数値が必要なところに、{found}が渡されました。",
            "整数と小数は混ぜて計算できません。2 を 2.0 と書くか、as f64 や as i64 でそろえてください。";
    }
    Error bad_integer(value) {
        en: "The number {value} cannot be used here.",
            "A position or a count cannot be negative. The last element is at `.len() - 1`.";
        ja: "ここでは {value} という数は使えません。",
            "番号や個数に負の数は使えません。最後の要素は .len() - 1 番です。";
    }
    Error zero_divisor() {
        en: "A number is divided by zero.",
            "Check the divisor with `if` first.";
        ja: "０で割っています。",
            "先に if で、割る数が０でないことを確かめてください。";
    }
    Error out_of_range() {
        en: "The number is too large.",
            "Whole numbers have at most 18 digits.";
        ja: "数値が大きすぎます。",
            "整数は18桁までです。";
    }
    Error argument_count(given, expected) {
        en: "A function that takes {expected} argument(s) was given {given}.",
            "Compare the call with the definition. The value before a method's dot counts as one.";
        ja: "引数が {expected} 個の関数に、{given} 個渡されています。",
            "呼び出しと定義を見比べてください。メソッドでは「.」の前の値も１個と数えます。";
    }
    Error not_callable(kind) {
        en: "Only a function can be called, and this is {kind}.",
            "Remove the brackets, or look for a variable that has the function's name.";
        ja: "{kind}は関数ではないので、呼び出せません。",
            "かっこを外すか、関数と同じ名前の変数がないか確かめてください。";
    }
    Error unwrapped_none() {
        en: "`unwrap()` found `None`.",
            "Give a value for that case with `.unwrap_or(value)`, or test it with `if let Some(x) = …`.";
        ja: "unwrap() した値が None でした。",
            ".unwrap_or(値) で代わりの値を決めるか、if let Some(x) = … で確かめてください。";
    }
    Error unwrapped_error(error) {
        en: "`unwrap()` found an error: {error}",
            "Give a value for that case with `.unwrap_or(value)`, or test it with `if let Ok(x) = …`.";
        ja: "unwrap() した値がエラーでした: {error}",
            ".unwrap_or(値) で代わりの値を決めるか、if let Ok(x) = … で確かめてください。";
    }
    Error pattern_mismatch() {
        en: "The value does not have the shape of the pattern.",
            "Give as many names as the value has elements.";
        ja: "値の形がパターンと合いません。",
            "名前の数を、値の要素の数に合わせてください。";
    }
    Error panicked(message) {
        en: "It was stopped with: {message}",
            "`panic!`, `assert!` and `expect` stop a function. Look at the values that this line gets.";
        ja: "処理が中断されました: {message}",
            "panic!・assert!・expect は関数を中断します。この行に渡る値を確かめてください。";
    }
    Error value_in_use() {
        en: "This value is still in use, as a list is while a loop goes through it.",
            "Work on a copy made with `.clone()`, or change the value after the loop.";
        ja: "繰り返しの途中のリストなど、使用中の値を操作しようとしました。",
            ".clone() で作った複製を使うか、繰り返しが終わってから変更してください。";
    }
    Error value_moved() {
        en: "An earlier call has used this value up.",
            "Give that call a copy made with `.clone()`.";
        ja: "この値は、前の呼び出しに渡したときに使い切られています。",
            "その呼び出しには、.clone() で作った複製を渡してください。";
    }

    Error no_variable(name) {
        en: "There is no variable `{name}`.",
            "Declare it first with `let {name} = …;`. Pasta's variables are read with `pasta::get(\"name\")` and `pasta::local(\"name\")`.";
        ja: "「{name}」という変数はありません。",
            "先に let {name} = …; で宣言してください。Pasta の変数は pasta::get(\"名前\") や pasta::local(\"名前\") で読みます。";
    }
    Error no_item(name) {
        en: "Nothing is named `{name}`.",
            "Define it, or bring it in with `mod` and `use`.";
        ja: "「{name}」という名前は定義されていません。",
            "定義するか、mod と use で取り込んでください。";
    }
    Error defined_twice(name) {
        en: "`{name}` is defined more than once.",
            "Remove or rename one of them.";
        ja: "「{name}」が重複して定義されています。",
            "どちらかを消すか、名前を変えてください。";
    }
    Error private_item(name) {
        en: "`{name}` cannot be used from outside its module.",
            "Put `pub` before its definition.";
        ja: "「{name}」は、モジュールの外からは使えません。",
            "定義の前に pub を付けてください。";
    }
    Error unexpected_token(expected, found) {
        en: "Expected {expected} but found {found}.",
            "Look just before this for a missing `;`, `,` or value, or a bracket that is not closed.";
        ja: "{expected}が必要なところに、{found}があります。",
            "この直前に「;」「,」や値の書き忘れ、閉じていないかっこがないか確かめてください。";
    }
    Error outside_function(found) {
        en: "Found {found} outside any function.",
            "Look for one `}}` too many. Statements go inside an `fn`, and a shared value is written `const NAME = …;`.";
        ja: "関数の外に{found}があります。",
            "「}}」が多すぎないか確かめてください。文は fn の中に書き、共通の値は const 名前 = …; と書きます。";
    }
    Error missing_semicolon() {
        en: "This statement does not end in `;`.",
            "Put a `;` after it.";
        ja: "この文の終わりに「;」がありません。",
            "文の終わりに「;」を付けてください。";
    }
    Error unexpected_end() {
        en: "The code ends before something in it is closed.",
            "Look for a bracket, a quote or a `/*` that has no partner.";
        ja: "閉じていないものがあるまま、コードが終わっています。",
            "かっこ・引用符・「/*」の閉じ忘れがないか確かめてください。";
    }
    Error unexpected_character(character) {
        en: "`{character}` cannot stand here.",
            "Outside text, Rune takes half-width signs and digits only. Text goes in \"double quotes\", and comments start with `//`.";
        ja: "ここに「{character}」は書けません。",
            "Rune の記号と数字は半角で書きます。文字列は \"…\" で囲み、コメントは // で始めます。";
    }
    Error bad_quotes() {
        en: "Single quotes hold exactly one character.",
            "Put text in \"double quotes\".";
        ja: "'…' で囲めるのは１文字だけです。",
            "文字列は \"…\" で囲んでください。";
    }
    Error bad_escape() {
        en: "This `\\` starts no escape that Rune knows.",
            "Write a backslash twice, as in `pasta::sakura(\"\\\\s[0]\")`.";
        ja: "この「\\」に続く文字を、Rune は解釈できません。",
            "「\\」そのものは、pasta::sakura(\"\\\\s[0]\") のように二つ重ねて書きます。";
    }
    Error bad_number() {
        en: "This cannot be read as a number.",
            "Write it as `12` or `1.5`. A name cannot start with a digit.";
        ja: "数値として読めません。",
            "12 や 1.5 のように書いてください。名前を数字で始めることはできません。";
    }
    Error needless_syntax() {
        en: "Rune has no `mut`, no `&` and no written types.",
            "Write `let x = 1;` and `fn f(a) {{ … }}`, with plain names.";
        ja: "Rune では、mut・&・型の指定は書きません。",
            "let x = 1; や fn f(a) {{ … }} のように、名前だけを書いてください。";
    }
    Error outside_loop(keyword) {
        en: "`{keyword}` stands outside any loop.",
            "To leave a function, use `return`.";
        ja: "「{keyword}」が繰り返しの外にあります。",
            "関数から抜けるには return を使います。";
    }
    Error not_assignable() {
        en: "Nothing can be assigned to this.",
            "To compare two values, write `==`.";
        ja: "ここには代入できません。",
            "値を比べるなら「==」と書きます。";
    }
    Error chained_comparison() {
        en: "These operators cannot be chained.",
            "Write `a < b && b < c`, or add brackets.";
        ja: "これらの演算子は続けて書けません。",
            "a < b && b < c のように分けるか、かっこで囲んでください。";
    }
    Error field_left_out(name, owner) {
        en: "`{owner}` needs a value for its field `{name}`.",
            "Give every field of the struct.";
        ja: "「{owner}」のフィールド「{name}」に値がありません。",
            "構造体のフィールドは、すべて指定してください。";
    }
    Error not_constant() {
        en: "A constant cannot be computed from this.",
            "Use only values and other constants, or make it a function.";
        ja: "この式は、定数の値には使えません。",
            "値とほかの定数だけで書くか、関数にしてください。";
    }
    Error format_arguments() {
        en: "The `{{}}` in the text and the values after it do not match.",
            "Give one value for each `{{}}`, or use a `template ${{x}}`.";
        ja: "文字列の中の {{}} と、後ろに並べた値が対応していません。",
            "{{}} と同じ数の値を渡すか、`テンプレート ${{x}}` を使ってください。";
    }
}
