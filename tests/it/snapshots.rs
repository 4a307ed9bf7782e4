//! For each file in tests/scripts/: its tokens and its generated Rune. A new test is a new file.

use std::fs;
use std::path::Path;

use pasta_rune::{Ghost, TalkState, Token};

use crate::support::{Folder, TestClock, repository};

fn load(path: &Path) -> Ghost {
    let ghost = TestClock::at("2026-01-05T15:04:05").builder().load(path).unwrap();
    assert_eq!(ghost.diagnostics(), []);
    ghost
}

/// Random talks, going on at every wait and taking the last choice of every question.
fn play(ghost: &mut Ghost, talks: usize) -> Vec<Token> {
    let mut tokens = Vec::new();
    for _ in 0..talks {
        let mut talk = ghost.event("OnTalk", &[]).unwrap();
        while talk.state() != TalkState::Ended {
            tokens.extend(talk.by_ref());
            talk.resume();
            let last_choice = |token: &Token| {
                if let Token::Choice { index, .. } = token { Some(*index) } else { None }
            };
            if talk.state() == TalkState::AwaitingChoice {
                talk.choose(tokens.iter().rev().find_map(last_choice).unwrap()).unwrap();
            }
        }
    }
    tokens
}

fn assert_runs_alone(path: &Path, talks: usize) {
    let mut ghost = load(path);
    let folder = Folder::new(&[("program.rune", &ghost.transpile())]);
    assert_eq!(play(&mut load(&folder.path.join("program.rune")), talks), play(&mut ghost, talks));
}

#[test]
fn tokens() {
    insta::glob!("../scripts", "*.pasta", |path| {
        let mut text = String::new();
        for token in play(&mut load(path), 1) {
            // A cluster and its wait share a line.
            text +=
                if matches!(token, Token::Wait { .. }) && text.ends_with('}') { " " } else { "\n" };
            text += &serde_json::to_string(&token).unwrap();
        }
        insta::assert_snapshot!(text.trim_start());
    });
}

#[test]
fn rune() {
    insta::glob!("../scripts", "*.pasta", |path| {
        // The settings grow with the engine, and are the same for every script here.
        let program = load(path).transpile();
        insta::assert_snapshot!(program.split("\n    pub fn settings()").next().unwrap());
    });
}

#[test]
fn every_transpiled_script_gives_the_same_tokens() {
    for entry in fs::read_dir(repository().join("tests/scripts")).unwrap() {
        assert_runs_alone(&entry.unwrap().path(), 10);
    }
}

#[test]
fn the_transpiled_sample_ghost_gives_the_same_tokens() {
    assert_runs_alone(repository(), 100);
}
