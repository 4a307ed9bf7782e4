//! The interface that an embedding program uses.

use pasta_rune::{Error, Ghost, Language, List, Map, Severity, TalkState, Token, Value};

use crate::support::{ghost, ghost_of, spoken, transcript};

#[test]
fn a_talk_waits_at_a_click_and_at_a_question_while_others_play() {
    let mut ghost = ghost("*a\n  A: 1\\x2\n  @?b \"x\"\n*b\n  A: $*v\n");
    let mut talk = ghost.label("a", &[]).unwrap();
    assert_eq!(
        (transcript(talk.by_ref()), talk.state()),
        ("<A>1{x}".into(), TalkState::AwaitingClick)
    );
    assert!(matches!(talk.choose(0), Err(Error::NoSuchChoice { index: 0 })));
    talk.resume();
    assert_eq!(
        (transcript(talk.by_ref()), talk.state()),
        ("2{q:x}".into(), TalkState::AwaitingChoice)
    );

    ghost.set("v", "later").unwrap();
    assert_eq!(spoken(ghost.label("b", &[]).unwrap()), "later");
    talk.resume();
    assert_eq!(talk.next(), None);
    assert!(talk.choose(1).is_err());
    talk.choose(0).unwrap();
    assert_eq!((transcript(talk.by_ref()), talk.state()), ("<A>later".into(), TalkState::Ended));
}

#[test]
fn a_cancelled_talk_ends_and_runs_no_further() {
    let mut ghost = ghost("*a\n  !first\n  $*ran = true\n");
    let mut talk = ghost.label("a", &[]).unwrap();
    assert!(matches!(talk.next(), Some(Token::Command { .. })));
    talk.cancel();
    assert_eq!(talk.collect::<Vec<_>>(), [Token::End]);
    assert_eq!(ghost.get("ran"), None);
}

#[test]
fn host_functions_serve_pasta_and_rune_and_their_results_stay_text() {
    let script = "*a\n```\nfn f() { pasta::host(\"join\", 1, #{ with: \"+\" }, 2) }\n```\n  A: @join(a b with: \"\\e\")/@f()/@join/@fail()/@rand(1 2)\n";
    let mut ghost = Ghost::builder()
        .function("join", |arguments| {
            let texts: Vec<_> = arguments.positional.iter().map(Value::to_string).collect();
            Ok(texts
                .join(&arguments.named.get("with").cloned().unwrap_or_default().to_string())
                .into())
        })
        .function("fail", |_| Err("out of tea".into()))
        .function("rand", |_| Ok("mine".into()))
        .load_strings([("a.pasta", script)])
        .unwrap();
    assert_eq!(transcript(ghost.label("a", &[]).unwrap()), "<A>a\\eb/1+2//{error}/mine");
    assert!(ghost.take_reports()[0].message.contains("out of tea"));
}

#[test]
fn a_run_time_error_names_the_authors_line_and_the_chain_of_labels() {
    let files = [
        ("dic/a.pasta", "*a\n  A: x\n  >b\n  -b\n  A: @f()\n  $x = 1 / 0\n"),
        ("main.rune", "mod m;\nuse m::f;\n"),
        ("m.rune", "\nfn f() { 1 + \"a\" }\n"),
    ];
    let mut ghost = ghost_of(&files);
    let place =
        |token| if let Token::Error { file, line, .. } = token { Some((file, line)) } else { None };
    let places: Vec<_> = ghost.label("a", &[]).unwrap().filter_map(place).collect();
    assert_eq!(places, [("m.rune".into(), 2), ("dic/a.pasta".into(), 6)]);
    let is_traced =
        |token| matches!(token, Token::Error { message, .. } if message.contains("dic/a.pasta:5"));
    assert!(ghost.label("a", &[]).unwrap().any(is_traced));
    let report = &ghost.take_reports()[0];
    assert_eq!((report.column, report.severity), (10, Severity::Error));
    assert_eq!(report.trace, ["・b (dic/a.pasta:5)", "＊a (dic/a.pasta:3)"]);
}

#[test]
fn a_ghost_too_large_to_keep_compiled_plays_its_talks_again() {
    let script: String =
        (0..2100).map(|number| format!("*t{}\n  A: {number}\n", number / 300)).collect();
    let mut ghost = ghost(&script);
    for _ in 0..2 {
        let mut round: Vec<usize> =
            (0..300).map(|_| spoken(ghost.label("t0", &[]).unwrap()).parse().unwrap()).collect();
        round.sort_unstable();
        assert_eq!(round, Vec::from_iter(0..300));
    }
}

#[test]
fn a_condition_follows_every_change_of_what_it_reads() {
    let script = "*t &when: $*n == 1\n  A: one\n  $*n = 2\n*t &when: $*n == 2\n  A: two\n*t &when: $*n == $0\n  A: same\n";
    let mut ghost = ghost(script);
    let mut heard = Vec::new();
    for (n, argument) in [(Some(0), 9), (Some(1), 9), (None, 9), (None, 9), (Some(0), 9), (None, 0)]
    {
        n.into_iter().for_each(|n| ghost.set("n", n).unwrap());
        heard.push(spoken(ghost.label("t", &[argument.into()]).unwrap()));
    }
    assert_eq!(heard, ["", "one", "two", "two", "", "same"]);
}

#[test]
fn the_hosts_language_wins_over_the_ghosts() {
    let files = [("a.pasta", "x"), ("pasta.toml", "[ghost]\nlang = \"ja\"\n")];
    let is_english = |ghost: Ghost| ghost.diagnostics()[0].message.is_ascii();
    assert!(!is_english(Ghost::builder().load_strings(files).unwrap()));
    assert!(is_english(Ghost::builder().language(Language::English).load_strings(files).unwrap()));
}

#[test]
fn requests_that_cannot_be_met_are_errors() {
    let mut ghost = ghost("*a\n  A: x\n");
    assert!(matches!(ghost.label("b", &[]), Err(Error::UnknownLabel { name }) if name == "b"));
    assert!(matches!(ghost.set("x", f64::NAN), Err(Error::InvalidValue { .. })));
    assert!(matches!(Ghost::load("no such folder"), Err(Error::Open { .. })));
    assert!(matches!(
        Ghost::builder().load_strings([("main.rune", "")]),
        Err(Error::NothingToLoad { .. })
    ));
    assert!(matches!("noon".parse::<pasta_rune::LocalTime>(), Err(Error::InvalidTime { .. })));
}

#[test]
fn each_bad_setting_is_reported_on_its_line_and_the_others_hold() {
    let settings = "[wait]\nnormal = \"fast\"\ndakuten = 7\ncoma = 1\nleader = \n[actor.A]\nspot = 3\nspto = 1\n[nonsense]\n";
    let mut ghost = ghost_of(&[("a.pasta", "*a\n  A: が\n"), ("pasta.toml", settings)]);
    let found: Vec<_> =
        ghost.diagnostics().iter().map(|found| (found.line, found.code.as_str())).collect();
    assert_eq!(
        found,
        [
            (2, "bad-config"),
            (4, "unknown-setting"),
            (5, "bad-config"),
            (8, "unknown-setting"),
            (9, "unknown-setting")
        ]
    );
    let tokens: Vec<_> = ghost.label("a", &[]).unwrap().collect();
    assert!(matches!(
        tokens[..],
        [Token::Speaker { spot: 3, .. }, _, Token::Wait { ms: 7, .. }, Token::End]
    ));
}

#[test]
fn sakura_script_has_only_the_excess_over_each_speakers_pace() {
    let settings = "[wait]\nnormal = 40\n[actor.\"Ｂ\".wait]\nnormal = 90\n";
    let mut ghost =
        ghost_of(&[("a.pasta", "*a\n  A: あが\n  B: あが\n"), ("pasta.toml", settings)]);
    let talk = ghost.label("a", &[]).unwrap();
    assert_eq!(ghost.sakura_renderer().render(talk), r"\0あが\_w[60]\1あが\_w[10]\e");
}

#[test]
fn lists_and_maps_cross_to_the_host_and_a_long_list_grows() {
    let mut ghost = ghost("*a\n  !repeat 500\n    $*long += $*m[z]\n  !end\n  $*m[a] = 2\n");
    let long: List = (0..100_000).map(Value::Int).collect();
    ghost.set("long", long).unwrap();
    ghost.set("m", Map::from_iter([("z".to_owned(), Value::from("last"))])).unwrap();
    assert_eq!(transcript(ghost.label("a", &[]).unwrap()), "");
    let Some(Value::List(long)) = ghost.get("long") else { panic!("no list") };
    assert_eq!((long.len(), long.get(100_499)), (100_500, Some(&"last".into())));
    assert_eq!(serde_json::to_string(&ghost.get("m")).unwrap(), r#"{"z":"last","a":2}"#);

    let nest = |inner, _| Value::List(List::from_iter([inner]));
    assert!(ghost.set("deep", (0..32).fold(Value::Null, nest)).is_ok());
    assert!(ghost.set("deep", (0..33).fold(Value::Null, nest)).is_err());
    assert!(ghost.set("nan", nest(Value::Float(f64::NAN), 0)).is_err());
}
