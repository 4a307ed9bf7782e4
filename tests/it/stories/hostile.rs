//! Stories that are huge, deep or nonsense.

use pasta_rune::{TalkState, Token};
use proptest::prelude::*;

use super::play_last_choices;
use super::saving::seeded;
use crate::support::{Folder, ghost_of, spoken};

fn codes(name: &str, text: &str) -> Vec<String> {
    let mut story = ghost_of(&[(name, text)]);
    play_last_choices(&mut story);
    story.diagnostics().iter().map(|problem| problem.code.clone()).collect()
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    let deep = |open: &str, inside: &str, close: &str| {
        open.repeat(50_000) + inside + &close.repeat(50_000)
    };
    let scripts = [
        ("a.knf", format!("x = {}", deep("(", "1", ")"))),
        ("a.knf", format!("x = {}", deep("max(", "1", ")"))),
        ("a.knf", format!("x = {}", deep("!", "1", " + 1"))),
        ("a.knf", deep("if (1) {\n", "", "}\n")),
        ("a.adv", format!("$1 = {}", deep("(", "1", ")"))),
        ("a.adv", deep("if(1) {", "", "}")),
        ("a.adv", deep("select() {\"a\"", "", "}")),
    ];
    for (name, text) in scripts {
        assert_eq!(codes(name, &text), ["nested-too-deep"], "{}", &text[..20]);
    }
}

#[test]
fn nesting_within_the_limit_plays() {
    let sum = "(1 + ".repeat(150) + "0" + &")".repeat(150);
    let text =
        "while(0) {} else { if(1) {".repeat(90) + &format!("$1 = {sum} \"$1\"") + &"}}".repeat(90);
    assert_eq!(spoken(play_last_choices(&mut ghost_of(&[("a.adv", &text)]))), "150");
}

#[test]
fn a_long_script_without_labels_plays_to_its_end() {
    let text = "$1 += 1 \"_\"\n".repeat(2000) + "\"$1\"";
    assert_eq!(spoken(play_last_choices(&mut ghost_of(&[("a.adv", &text)]))), "2000");
}

#[test]
fn includes_that_double_at_each_level_are_cut_short() {
    let file = |level: usize| {
        let name = if level == 0 { "main.adv".to_owned() } else { format!("{level}.adv") };
        (name, format!("#include \"{}\"\n", level + 1).repeat(if level < 40 { 2 } else { 0 }))
    };
    let story = pasta_rune::Ghost::builder().load_strings((0..=40).map(file)).unwrap();
    assert!(story.diagnostics().iter().any(|problem| problem.code == "too-many-includes"));
}

const KNF_LINES: &[&str] = &[
    "if (x < 3) {",
    "} else if (f(x)) {",
    "} else {",
    "}",
    "}",
    "}",
    "choice {",
    "\"a\" {",
    "\"b\" if (x) {",
    "def f(x) {",
    "sub s() {",
    "return",
    "return x",
    "ret()",
    "*a",
    "*b",
    "jump(\"a\")",
    "call(\"b\")",
    "x += 1",
    "x = f(1) * 2",
    "s()",
    "#m\n{x}{f(2)}{\n#",
    "#",
    "@if x",
    "@endif",
    "@choice\n- a -> a",
    "save()",
    "load_scene(\"a\")",
    "x = (",
    "\"",
    "{",
];
const ADV_ITEMS: &[&str] = &[
    "if($1 < 3) {",
    "} elif($2) {",
    "} else {",
    "}",
    "}",
    "}",
    "while($1 < 3) { $1 += 1",
    "break",
    "continue",
    "select(\"q\") {\"a\"",
    "} {($1);\"b\"",
    "def f {",
    "call f",
    "return",
    "a:",
    "b:",
    "goto a",
    "goto b",
    "$1 += rand(0, 1)",
    "\"あ$1/\"",
    "save",
    "load(\"a\")",
    "#include \"a\"",
    "/*",
    "*/",
    "\"",
    "(",
    "あ",
];

/// Whatever was read must compile, and nothing may panic.
fn assert_sound(name: &str, pieces: &[&str]) {
    let limits = "[limits]\nsteps = 5000";
    let mut story = ghost_of(&[(name, &pieces.join("\n")), ("pasta.toml", limits)]);
    let mut talk = story.start_story().unwrap();
    for _ in 0..10 {
        talk.by_ref().for_each(|_: Token| {});
        talk.resume();
        if talk.state() == TalkState::AwaitingChoice {
            talk.choose(0).unwrap();
        }
    }
    let folder = Folder::new(&[("program.rune", &story.transpile())]);
    assert_eq!(
        pasta_rune::Ghost::load(folder.path.join("program.rune")).unwrap().diagnostics(),
        []
    );
    for report in story.take_reports() {
        assert!(
            !["rune-compile", "rune-failed", "not-a-value"].contains(&&*report.code),
            "{report}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_knf_lines_are_sound(lines in prop::collection::vec(prop::sample::select(KNF_LINES), 0..8)) {
        assert_sound("a.knf", &lines);
    }

    #[test]
    fn any_adv_items_are_sound(items in prop::collection::vec(prop::sample::select(ADV_ITEMS), 0..8)) {
        assert_sound("a.adv", &items);
    }
}
