//! KNF and ADV through the library. tests/cases/ has the languages themselves.

mod editing;
mod hostile;
mod saving;
mod slots;
mod tools;

use std::fs;
use std::path::Path;

use pasta_rune::{Error, Ghost, Talk, TalkState, Token};

use crate::support::{Folder, TestClock, ghost, ghost_of, repository, transcript};

const NOON: &str = "2026-01-05T12:00:00";

fn load(path: &Path) -> Ghost {
    let ghost = TestClock::at(NOON).builder().load(path).unwrap();
    assert_eq!(ghost.diagnostics(), []);
    ghost
}

/// The tokens up to the next click or question, and how many choices are among them.
fn stretch(talk: &mut Talk) -> (Vec<Token>, usize) {
    let tokens: Vec<_> = talk.collect();
    let choices = tokens.iter().filter(|token| matches!(token, Token::Choice { .. })).count();
    (tokens, choices)
}

/// To the end, with each answer taken modulo the number of choices.
fn play(mut talk: Talk, mut answer: impl FnMut(usize) -> usize) -> Vec<Token> {
    let mut tokens = Vec::new();
    while talk.state() != TalkState::Ended {
        let (more, choices) = stretch(&mut talk);
        tokens.extend(more);
        match choices {
            0 => talk.resume(),
            _ => talk.choose(answer(choices) % choices).unwrap(),
        }
    }
    tokens
}

fn play_last_choices(ghost: &mut Ghost) -> Vec<Token> {
    play(ghost.start_story().unwrap(), |choices| choices - 1)
}

#[test]
fn tokens() {
    insta::glob!("../../stories", "*.{knf,adv}", |path| {
        let mut text = String::new();
        for token in play_last_choices(&mut load(path)) {
            // A cluster and its wait share a line.
            text += if matches!(token, Token::Wait { .. }) { " " } else { "\n" };
            text += &serde_json::to_string(&token).unwrap();
        }
        insta::assert_snapshot!(text.trim_start());
    });
}

#[test]
fn rune() {
    insta::glob!("../../stories", "*.{knf,adv}", |path| {
        let program = load(path).transpile();
        insta::assert_snapshot!(program.split("\n    // The tables refer").next().unwrap());
    });
}

#[test]
fn a_transpiled_story_gives_the_same_tokens() {
    for entry in fs::read_dir(repository().join("tests/stories")).unwrap() {
        let mut story = load(&entry.unwrap().path());
        let folder = Folder::new(&[("program.rune", &story.transpile())]);
        let mut program = load(&folder.path.join("program.rune"));
        for answer in 0..3 {
            let tokens = |ghost: &mut Ghost| play(ghost.start_story().unwrap(), |_| answer);
            assert_eq!(tokens(&mut program), tokens(&mut story));
        }
    }
}

#[test]
fn an_error_names_its_line_and_the_likely_variable() {
    let mut story = ghost_of(&[("a.knf", "affection = 1\n#mio\nfirst\n{afection}\n#\n")]);
    let message = "The variable `afection` is not defined. Did you mean `affection`?".to_owned();
    let error = Token::Error { message, file: "a.knf".to_owned(), line: 4 };
    assert_eq!(play_last_choices(&mut story), [error, Token::End]);
}

#[test]
fn an_error_in_an_included_file_names_that_file() {
    let files = [("main.adv", "#include \"b\"\n\ncall f"), ("b.adv", "def f {\n$1 /= 0\n}")];
    let mut story = ghost_of(&files);
    play_last_choices(&mut story);
    let report = &story.take_reports()[0];
    assert_eq!((&*report.code, &*report.file, report.line), ("zero-divisor", "b.adv", 2));
    assert_eq!(report.trace, ["＊f (b.adv:2)", "＊main.adv (main.adv:3)"]);
}

#[test]
fn log_is_a_report_and_no_token() {
    let mut story = ghost_of(&[("a.knf", "log(1 + 1)")]);
    assert_eq!(play_last_choices(&mut story), [Token::End]);
    assert_eq!(story.take_reports()[0].message, "The story logged: 2");
}

#[test]
fn a_story_takes_no_events_and_a_ghost_is_no_story() {
    let mut story = ghost_of(&[("a.knf", "*OnBoot\nse(\"a\")")]);
    assert!(story.event("OnBoot", &[]).is_none());
    assert!(matches!(story.label("OnB", &[]), Err(Error::UnknownLabel { .. })));
    assert_eq!(transcript(story.label("OnBoot", &[]).unwrap()), "{!se:a}");
    assert!(matches!(ghost("*a\n  A: b").start_story(), Err(Error::NotAStory)));
}

#[test]
fn the_backlog_has_each_message_with_its_speaker() {
    let mut story = ghost_of(&[("a.knf", "#a\n1\n2\n#\n#b\n3\n#\n")]);
    play_last_choices(&mut story);
    assert_eq!(story.backlog(), [("a".into(), "1\n2".into()), ("b".into(), "3".into())]);

    let mut story = ghost_of(&[("a.adv", "while($1 < 500) { $1 += 1 \"$1/\" }")]);
    play_last_choices(&mut story);
    assert_eq!(story.backlog().len(), 200);
    assert_eq!(story.backlog().last().unwrap().1, "500");
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_out_of_the_folder() {
    let folder = Folder::new(&[("story/a.adv", "#include \"b\""), ("outside.adv", "\"no\"")]);
    std::os::unix::fs::symlink("../outside.adv", folder.path.join("story/b.adv")).unwrap();
    let story = Ghost::load(folder.path.join("story")).map(|_| ());
    assert!(matches!(story, Err(Error::NothingToLoad { .. })), "two scripts and no main");
    let story = Ghost::load(folder.path.join("story/a.adv")).unwrap();
    assert_eq!(story.diagnostics()[0].code, "outside-story-folder");
}
