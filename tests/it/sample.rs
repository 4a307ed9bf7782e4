//! The sample ghost at the root of the repository.

use std::collections::HashSet;

use pasta_rune::{Ghost, LocalTime, Talk, TalkState, Value};

use crate::support::{pasta, repository, transcript};

fn ghost_at(time: &str) -> Ghost {
    let now: LocalTime = time.parse().unwrap();
    Ghost::builder().seed(1).clock(move || now).load(repository()).unwrap()
}

fn ghost() -> Ghost {
    ghost_at("2026-04-01T10:00:00")
}

/// Plays through pauses, and through as many questions as there are answers.
fn play(mut talk: Talk, answers: &[usize]) -> String {
    let (mut said, mut answers) = (String::new(), answers.iter());
    loop {
        said += &transcript(&mut talk);
        match talk.state() {
            TalkState::Paused => talk.resume(),
            TalkState::AwaitingChoice if answers.len() > 0 => {
                talk.choose(*answers.next().unwrap()).unwrap()
            }
            _ => break,
        }
    }
    assert!(!said.contains("{error}"), "{said}");
    said
}

fn says(ghost: &mut Ghost, event: &str, references: &[&str]) -> String {
    play(ghost.event(event, references).unwrap(), &[])
}

#[test]
fn check_has_nothing_to_say() {
    pasta().args(["check", "--format", "json"]).arg(repository()).assert().success().stdout("");
}

#[test]
fn it_has_thirty_talks_in_every_season_and_at_every_hour() {
    for hour in 0..24 {
        let mut ghost = ghost_at(&format!("2026-{:02}-28T{hour:02}:00:00", hour % 12 + 1));
        let talks: HashSet<_> =
            (0..30).map(|_| play(ghost.event("OnTalk", &[]).unwrap(), &[hour % 2])).collect();
        assert_eq!(talks.len(), 30);
        for event in ["OnFirstBoot", "OnBoot"] {
            assert!(says(&mut ghost, event, &[]).starts_with("<ルーン>{s:10}<ペンネ>{s:0}"));
        }
        assert!(says(&mut ghost, "OnClose", &[]).ends_with(r"{raw:\-}"));
    }
}

#[test]
fn it_tells_the_hour() {
    assert!(says(&mut ghost(), "OnHour", &[]).contains("午前10時"));
}

#[test]
fn it_asks_a_name_and_keeps_it_without_the_honorific() {
    let mut ghost = ghost();
    assert!(says(&mut ghost, "OnFirstBoot", &[]).contains("inputbox,username"));
    says(&mut ghost, "OnUserInput", &["username", "　葵 さん"]);
    says(&mut ghost, "OnUserInput", &["username", " "]);
    assert!(says(&mut ghost, "OnMouseDoubleClick", &[]).contains("はい、葵さん。"));
    assert_eq!(ghost.word("username").as_deref(), Some("葵さん"));
}

#[test]
fn its_menu_sets_the_interval() {
    let mut ghost = ghost();
    for (answer, seconds) in [80, 240, 720, 0].into_iter().enumerate() {
        play(ghost.event("OnMouseDoubleClick", &[]).unwrap(), &[2, answer]);
        assert_eq!(ghost.get("会話間隔最大"), Some(Value::Int(seconds)));
    }
}

#[test]
fn it_knows_how_long_february_is() {
    for (year, days) in [(2027, "あと3日"), (2028, "あと4日"), (2100, "あと3日")] {
        let mut ghost = ghost_at(&format!("{year}-02-25T10:00:00"));
        assert!((0..60).any(|_| says(&mut ghost, "OnTalk", &[]).contains(days)), "{year}");
    }
}

#[test]
fn every_region_of_the_shell_answers_a_stroke() {
    let surfaces = std::fs::read_to_string(repository().join("shell/master/surfaces.txt")).unwrap();
    let (penne, rune) = surfaces.split_once("surface10,").unwrap();
    let mut ghost = ghost();
    for (spot, block, speaker) in [("0", penne, "<ペンネ>"), ("1", rune, "<ルーン>")] {
        let regions: Vec<_> = block.lines().filter(|line| line.starts_with("collision")).collect();
        assert!(regions.len() >= 3);
        for region in regions.iter().filter_map(|line| line.rsplit(',').next()) {
            assert!(
                says(&mut ghost, "OnStroke", &["0", "0", "0", spot, region]).starts_with(speaker)
            );
        }
    }
}
