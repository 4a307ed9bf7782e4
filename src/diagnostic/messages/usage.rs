//! Mistakes on the command line.

catalogue! {
    unknown_command(name): "unrecognized subcommand '{name}'", "「{name}」というコマンドはありません";
    missing_command(): "a subcommand is required", "コマンドを指定してください";
    unknown_argument(name): "unexpected argument '{name}' found", "「{name}」という引数は使えません";
    missing_arguments(names):
        "the following required arguments were not provided: {names}",
        "{names} を指定してください";
    missing_value(name):
        "a value is required for '{name}' but none was supplied",
        "「{name}」には値が必要です";
    bad_value(value, name): "invalid value '{value}' for '{name}'", "「{name}」に「{value}」は指定できません";
    conflict(name, others):
        "the argument '{name}' cannot be used with '{others}'",
        "「{name}」と「{others}」は同時に使えません";
    repeated(name):
        "the argument '{name}' cannot be used multiple times",
        "「{name}」は一度しか指定できません";
    not_unicode(): "an argument is not valid Unicode", "引数に、読み取れない文字があります";
    bad_arguments(): "the arguments cannot be read", "引数を読み取れません";

    similar(name): "Did you mean '{name}'?", "「{name}」ではありませんか？";
    possible_values(values): "possible values: {values}", "指定できるのは {values} です。";
    expected_form(form): "expected {form}", "{form} の形で書いてください。";
    expected_number(): "expected a whole number, 0 or more", "０以上の整数を、半角で書いてください。";
    expected_range(range): "expected a number in {range}", "{range} の範囲の数を書いてください。";
    usage(line): "Usage: {line}", "使い方: {line}";
    see_help(): "For more information, try '--help'.", "くわしくは --help をご覧ください。";
}
