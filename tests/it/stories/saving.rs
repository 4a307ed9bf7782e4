//! Saving in the middle of a story, and going on in another ghost or process.

use std::cell::RefCell;
use std::fs;
use std::rc::Rc;

use pasta_rune::{Error, Ghost, TalkState, Token, Value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{NOON, play, stretch};
use crate::support::{Folder, TestClock, json_tokens, pasta, repository, transcript};

pub(super) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(20_260_101);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn open(folder: &Folder, clock: &TestClock, seed: u64) -> Ghost {
    let builder = clock.builder().seed(seed).save_file(folder.path.join("save.json"));
    builder.load(&folder.path).unwrap()
}

pub(super) fn reopen(folder: &Folder) -> Ghost {
    open(folder, &TestClock::at(NOON), 7)
}

pub(super) fn saved(folder: &Folder) -> String {
    fs::read_to_string(folder.path.join("save.json")).unwrap()
}

/// The transcript and the exit status of one run of the command.
pub(super) fn run(folder: &Folder, more: &[&str]) -> (String, i32) {
    let mut command = pasta();
    command.current_dir(&folder.path).args(["run", "--format", "json", "--save", "save.json"]);
    let output = command.args(more).output().unwrap();
    (transcript(json_tokens(&output.stdout)), output.status.code().unwrap())
}

/// What a reader gets from a story, wait by wait, and the variables and backlog at each wait.
type Stretch = (Vec<Token>, Vec<Option<pasta_rune::Value>>, Vec<(String, String)>);

/// Before the waits whose bit is set in `breaks`, the ghost is dropped and a new one goes on, with
/// another seed and a day later. The host changes a variable at every wait, and time passes.
fn read_with_breaks(name: &str, seed: u64, answers: &[usize], breaks: u32) -> Vec<Stretch> {
    let text = fs::read_to_string(repository().join("tests/stories").join(name)).unwrap();
    let (folder, clock) = (Folder::new(&[(name, &text)]), TestClock::at(NOON));
    let state = |ghost: &Ghost| {
        (["coins", "stars", "1", "2", "9"].map(|name| ghost.get(name)).to_vec(), ghost.backlog())
    };
    let mut ghost = open(&folder, &clock, seed);
    let mut talk = ghost.continue_story().unwrap();
    let mut stretches = Vec::new();
    for (wait, answer) in answers.iter().cycle().enumerate() {
        let (tokens, choices) = stretch(&mut talk);
        ghost.set("9", wait as i64).unwrap();
        if talk.state() != TalkState::Ended && breaks >> wait & 1 == 1 {
            let (before, waiting) = (state(&ghost), talk.state());
            drop((talk, ghost));
            clock.advance(86_400);
            ghost = open(&folder, &clock, seed ^ 0xff);
            talk = ghost.continue_story().unwrap();
            let (restored, _) = stretch(&mut talk);
            let prompt = choices.max(1);
            assert_eq!(restored[restored.len() - prompt..], tokens[tokens.len() - prompt..]);
            assert_eq!((state(&ghost), talk.state()), (before, waiting));
        }
        let (variables, backlog) = state(&ghost);
        stretches.push((tokens, variables, backlog));
        clock.advance(3);
        match talk.state() {
            TalkState::Ended => break,
            TalkState::AwaitingChoice => talk.choose(answer % choices).unwrap(),
            _ => talk.resume(),
        }
    }
    stretches
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn resuming_at_any_points_gives_the_tokens_of_an_unbroken_run(
        name in prop::sample::select(&["ferry.knf", "well.adv"][..]),
        seed in any::<u64>(),
        answers in prop::collection::vec(0..6usize, 1..6),
        breaks in any::<u32>(),
    ) {
        let unbroken = read_with_breaks(name, seed, &answers, 0);
        prop_assert!(unbroken.len() > 2);
        prop_assert_eq!(read_with_breaks(name, seed, &answers, breaks), unbroken);
    }
}

#[test]
fn a_knf_story_comes_back_with_its_stage_and_message() {
    let script = r#"
        bgm("a")
        ch("mio", "calm", "left")
        ch("ren", "calm", "right")
        bg("one")
        #ren
        first
        #
        bg("two", "fade")
        ch("mio", "smile")
        ch_move("mio", "center", 100)
        ch_hide("ren")
        se("once")
        #mio
        second
        line
        #
        choice {
          "a" {
            se("a")
          }
        }"#;
    let folder = Folder::new(&[("a.knf", script)]);
    run(&folder, &[]);
    let restored = "{!bg:two}{!bgm:a}{!ch:mio,smile,center}<mio>second{n}line{q:a}";
    assert_eq!(run(&folder, &[]), (restored.to_owned(), 0));
    assert_eq!(run(&folder, &["--choose", "0"]).0, format!("{restored}{{!se:a}}"));
}

#[test]
fn an_adv_story_comes_back_inside_its_calls_with_only_what_lasts() {
    let first = r#"draw_bg(1, EF_SCROLL_L) draw_ch(2, c, EF_GRAY) draw_ch(3, l) erase_ch(l) play_bgm(4, 0, 900)
        play_se(5, 0) play_se(6) play_se(7, 0) stop_se(7) "gone/" $1 = 8 load("b")"#;
    let second = r#"call f "after $1" def f { "kept@" select("q") {"a" $1 += 1} }"#;
    let folder = Folder::new(&[("main.adv", first), ("b.adv", second)]);
    run(&folder, &[]);
    assert_eq!(
        run(&folder, &["--choose", "0"]).0,
        "{!draw_bg:1,EF_NORMAL}{!draw_ch:2,c,EF_GRAY}{!play_bgm:4,0,0}{!play_se:5,0}kept{n}q{n}{q:a}after 9{n}"
    );
}

#[test]
fn save_writes_at_once_and_outlasts_the_end() {
    let folder = Folder::new(&[("a.adv", r#""one/" $1 = 5 save "two $1/""#)]);
    let mut ghost = reopen(&folder);
    let mut talk = ghost.continue_story().unwrap();
    stretch(&mut talk);
    talk.resume();
    stretch(&mut talk);
    // As if the process had been killed.
    std::mem::forget(ghost);
    for _ in 0..2 {
        assert_eq!(run(&folder, &[]), ("two 5{x}{c}".to_owned(), 0));
    }
    assert_eq!(run(&folder, &["--restart"]).0, "one{x}{c}two 5{x}{c}");
}

#[test]
fn a_finished_story_starts_over_and_counts_its_playthroughs() {
    let folder = Folder::new(&[("a.knf", "n += 1\n#a\n{_play_count} {n}\n#\n")]);
    assert_eq!(run(&folder, &[]).0, "<a>1 1{x}");
    assert_eq!(run(&folder, &[]).0, "<a>2 1{x}");
}

#[test]
fn after_an_error_is_mended_the_story_goes_on_from_before_it() {
    let script = |name: &str| format!("n = 1\n#a\none\n#\n#a\ntwo\n#\nse({name})\n");
    let folder = Folder::new(&[("a.knf", &script("m"))]);
    assert_eq!(run(&folder, &[]), ("<a>one{x}<a>two{x}{error}".to_owned(), 1));
    folder.write("a.knf", format!("// mended\n\n{}", script("n")));
    assert_eq!(run(&folder, &[]), ("<a>two{x}{!se:1}".to_owned(), 0));
}

#[test]
fn resuming_stays_within_the_limits_of_one_click_and_logs_nothing() {
    let script =
        "*a\nn += 1\nlog(n)\n#a\n{n}\n#\nif (n < 400) jump(\"a\")\nchoice {\n\"q\" {\n}\n}\n";
    let limits = "[limits]\nsteps = 500\noutput = 20\n";
    let folder = Folder::new(&[("a.knf", script), ("pasta.toml", limits)]);
    assert_eq!(run(&folder, &[]).1, 0);
    let mut ghost = reopen(&folder);
    assert_eq!(transcript(ghost.continue_story().unwrap()), "<a>400{q:q}");
    assert_eq!(ghost.take_reports(), []);
}

#[test]
fn a_variable_set_while_text_is_typed_is_set_at_the_same_moment_again() {
    let folder = Folder::new(&[("a.adv", r#""ab$1" "c$1/" "d$1/""#)]);
    let mut ghost = reopen(&folder);
    let mut talk = ghost.start_story().unwrap();
    talk.next();
    ghost.set("1", 7).unwrap();
    stretch(&mut talk);
    talk.resume();
    // Saved in the middle of the next message, it goes on from the click before.
    talk.nth(2);
    drop(ghost);
    let tokens = play(reopen(&folder).continue_story().unwrap(), |_| 0);
    assert_eq!(transcript(tokens), "ab0{n}c7{x}{c}d7{x}{c}");
}

#[test]
fn a_story_and_a_ghost_do_not_harm_each_others_save() {
    let story = r#"select("q") {"a"}"#;
    let folder = Folder::new(&[("a.adv", story), ("b.pasta", "*a\n  $*n = 1\n")]);
    for (owner, other) in [("a.adv", "b.pasta"), ("b.pasta", "a.adv")] {
        run(&folder, &[owner]);
        let before = saved(&folder);
        assert_eq!((run(&folder, &[other]).1, saved(&folder)), (1, before), "{other}");
        assert_eq!(run(&folder, &[owner]).1, 0, "{owner}");
        for file in ["save.json", "save.json.bak"] {
            fs::remove_file(folder.path.join(file)).unwrap();
        }
    }
}

#[test]
fn a_save_fits_neither_other_local_variables_nor_the_other_language() {
    let script = "sub s(n) {\nsave()\nbg(n)\n}\ns(1)\n";
    let folder = Folder::new(&[("a.knf", script), ("b.knf", &script.replace("s(1)", "s(9)"))]);
    run(&folder, &["a.knf"]);
    assert_eq!(run(&folder, &["b.knf"]), (String::new(), 1));
    assert_eq!(run(&folder, &["a.knf"]), ("{!bg:1}".to_owned(), 0));

    let folder = Folder::new(&[("a.knf", "save()\n"), ("b.adv", "save")]);
    run(&folder, &["a.knf"]);
    assert_eq!(run(&folder, &["b.adv"]).1, 1);
}

#[test]
fn a_variable_set_after_a_failure_is_there_when_the_story_goes_on() {
    let folder = Folder::new(&[("a.knf", "save()\nbg(y)\n")]);
    let mut ghost = reopen(&folder);
    assert_eq!(transcript(ghost.continue_story().unwrap()), "{error}");
    ghost.set("y", 1).unwrap();
    assert_eq!(transcript(ghost.continue_story().unwrap()), "{!bg:1}");
}

#[test]
fn to_a_host_too_adv_variables_are_numbered_integers_that_start_at_zero() {
    let mut ghost = reopen(&Folder::new(&[("a.adv", "save")]));
    assert_eq!((ghost.get("999"), ghost.get("1000")), (Some(0.into()), None));
    for (name, value) in [("1", "abc".into()), ("1", Value::Int(1 << 31)), ("x", 1.into())] {
        assert!(matches!(ghost.set(name, value), Err(Error::InvalidValue { .. })), "{name}");
    }
    ghost.set("007", -5).unwrap();
    assert_eq!(ghost.get("7"), Some((-5).into()));
}

#[test]
fn a_save_with_a_list_for_a_variable_is_damaged() {
    let folder = Folder::new(&[("a.knf", "n = 123\nchoice {\n\"a\" {\n}\n}\n")]);
    run(&folder, &[]);
    folder.write("save.json", saved(&folder).replace("\"n\": 123", "\"n\": [123]"));
    assert_eq!(reopen(&folder).diagnostics()[0].code, "save-damaged");
}

#[test]
fn the_fixtures_of_format_1_still_resume() {
    let expected = [
        ("story-1-locals.knf", "{q:take}{!bg:key}"),
        ("story-1.knf", "{!bg:pier}<mio>Ann, 0 s{q:stay}<mio>left 1{x}"),
        ("story-1.adv", "{!play_se:9,0}rolled 116{n}{q:again}37{n}"),
    ];
    for (script, rest) in expected {
        let fixture =
            |name: String| fs::read_to_string(repository().join("tests/saves").join(name)).unwrap();
        let folder = Folder::new(&[
            (script, &fixture(script.to_owned())),
            ("save.json", &fixture(format!("{script}.json"))),
        ]);
        assert_eq!(run(&folder, &["--choose", "0"]), (rest.to_owned(), 0));
    }
}

#[test]
fn handlers_and_templates_restore_the_stage_and_hear_nothing_of_the_replay() {
    let script =
        "bg(\"a\")\nse(\"s\")\nbg(\"b\")\nbgm(\"m\")\nwaitclick()\nbg(\"bad\")\nse(\"no\")";
    let template = "[command.bgm]\nsakura = '\\![sound,loop,{0}]'\n";
    let folder = Folder::new(&[("a.knf", script), ("pasta.toml", template)]);
    let heard = Rc::new(RefCell::new(Vec::new()));
    let open = || {
        let heard = heard.clone();
        let builder = Ghost::builder().command("bg", move |given| {
            let name = given.positional[0].to_string();
            heard.borrow_mut().push(name.clone());
            if name == "bad" { Err(name) } else { Ok(vec![Token::Surface { id: name }]) }
        });
        builder.save_file(folder.path.join("save.json")).load(&folder.path).unwrap()
    };
    let music = r"{raw:\![sound,loop,m]}{x}";
    let mut ghost = open();
    assert_eq!(transcript(ghost.start_story().unwrap()), format!("{{s:a}}{{!se:s}}{{s:b}}{music}"));
    drop(ghost);
    heard.take();
    let mut ghost = open();
    let tokens = play(ghost.continue_story().unwrap(), |_| 0);
    assert_eq!(transcript(tokens), format!("{{s:b}}{music}{{error}}"));
    assert_eq!(heard.take(), ["b", "bad"]);
    assert_eq!(ghost.take_reports()[0].line, 6);
}
