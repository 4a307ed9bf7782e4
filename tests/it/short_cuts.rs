//! A transpiled program takes none of the engine's short cuts, so a ghost must play as its program does.

use pasta_rune::{Ghost, Token};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support::Folder;

const VARIABLES: &str =
    "*init\n  $*n = 3\n  $*f = 0.5\n  $*t = \"3\"\n  $*e = \"\"\n  $*l = @list(1, \"x\")\n";
const OPERANDS: &str = "0 3 -1 0.5 true \"3\" \"x\" 9223372036854775807 $*n $*f $*t $*e $*l $*l[0] \
    $*l[5] $*unset $unset $0 $7 $r7 $hour $status -$*n";
const OPERATORS: &str = "+ - * / % < >= == != && ||";
const LINES: &[&str] = &[
    "A: plain, with 3.14 and a dash",
    "みな：今日は＠w　です。だが、本当？",
    "A:\\s[3]$*n@w.\\n\\w9more",
    "B:",
    "goes on",
    "",
    "# a comment",
    "A&B: together",
    "$*n += 1",
    "$x = $unset",
    ">b",
    "!if $*n > 4\n  B: inside\n\n  B: twice\n  !return\n  !end",
    "!repeat 2\n  A: again $*n\n  !end",
    "@w: own",
];

fn condition() -> impl Strategy<Value = String> {
    let words = |list: &'static str| select(list.split(' ').collect::<Vec<_>>());
    let whole = words(OPERANDS).prop_map(String::from).prop_recursive(2, 4, 2, move |inner| {
        (inner.clone(), words(OPERATORS), inner, select(&["", "", "!"][..]))
            .prop_map(|(left, sign, right, not)| format!("{not}({left} {sign} {right})"))
    });
    let variable = words(OPERANDS).prop_filter("a variable", |it| it.starts_with('$'));
    let short = (variable, words(OPERATORS), words(OPERANDS));
    prop_oneof![
        2 => whole.prop_map(|it| format!("when: {it}")),
        1 => short.prop_map(|(left, sign, right)| format!("{left} {sign} {right}")),
    ]
}

/// The tokens of the labels `a0_`, `a1_` and so on, from the script and from its program.
fn played_both_ways(labels: &[String]) -> [Vec<Vec<Token>>; 2] {
    let labels = labels.iter().enumerate().map(|(number, label)| format!("*a{number}_\n{label}\n"));
    let script =
        format!("{VARIABLES}@w: x, y\n*b\n  B: called\n{}", labels.clone().collect::<String>());
    let builder = || Ghost::builder().seed(1).clock(|| "2026-01-02T03:04:05".parse().unwrap());
    let ghost = builder().load_strings([("a.pasta", script)]).unwrap();
    let folder = Folder::new(&[("a.rune", &ghost.transpile())]);
    let program = builder().load(folder.path.join("a.rune")).unwrap();
    [ghost, program].map(|mut ghost| {
        let play = |number| ghost.label(&format!("a{number}_"), &[3.into()]).unwrap().collect();
        (0..labels.len()).map(play).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 10,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_condition_holds_or_fails_as_its_rune_does(conditions in prop::collection::vec(condition(), 100)) {
        let labels: Vec<_> = conditions.iter().map(|it| format!("  &{it}\n  A: yes")).collect();
        let [direct, compiled] = played_both_ways(&labels);
        let held = direct.iter().filter(|tokens| matches!(tokens[0], Token::Speaker { .. })).count();
        prop_assert!((10..90).contains(&held), "{held} held");
        for ((condition, direct), compiled) in conditions.iter().zip(direct).zip(compiled) {
            prop_assert_eq!(direct, compiled, "{}", condition);
        }
    }

    #[test]
    fn a_label_plays_statement_by_statement_as_it_does_whole(
        bodies in prop::collection::vec(prop::collection::vec(select(LINES), 1..8), 20),
    ) {
        let labels: Vec<_> = bodies.iter().map(|lines| format!("  {}", lines.join("\n  "))).collect();
        let [direct, compiled] = played_both_ways(&labels);
        for ((label, direct), compiled) in labels.iter().zip(direct).zip(compiled) {
            prop_assert_eq!(direct, compiled, "{}", label);
        }
    }
}
