//! Random talk, the hour and stroking, on an injected clock.

use std::collections::BTreeSet;

use pasta_rune::{Ghost, TalkState, Value};

use crate::support::{TestClock, transcript};

const EVERY_TEN: &str = "[ghost]\ntalk_interval_min = 10\ntalk_interval_max = 10\n";

fn living(script: &str, settings: &str) -> (Ghost, TestClock) {
    let clock = TestClock::at("2026-05-01T10:30:00");
    (clock.builder().load_strings([("a.pasta", script), ("pasta.toml", settings)]).unwrap(), clock)
}

/// What is said in so many seconds, and in which of them.
fn live(ghost: &mut Ghost, clock: &TestClock, seconds: i64, may_speak: bool) -> Vec<(i64, String)> {
    let tick = |second| {
        clock.advance(1);
        Some((second, transcript(ghost.tick(may_speak)?)))
    };
    (1..=seconds).filter_map(tick).collect()
}

fn seconds(talks: &[(i64, String)]) -> Vec<i64> {
    talks.iter().map(|(second, _)| *second).collect()
}

#[test]
fn random_talk_comes_at_random_intervals_within_the_bounds() {
    let (mut ghost, clock) =
        living("*OnTalk\n  A: hi\n", "[ghost]\ntalk_interval_min = 5\ntalk_interval_max = 8\n");
    let times = seconds(&live(&mut ghost, &clock, 1000, true));
    let gaps: BTreeSet<_> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert_eq!(gaps, BTreeSet::from([5, 6, 7, 8]));
}

#[test]
fn a_talk_that_is_due_waits_until_the_ghost_may_speak() {
    let (mut ghost, clock) = living("*OnTalk\n  A: hi\n", EVERY_TEN);
    assert_eq!(live(&mut ghost, &clock, 50, false), []);
    assert_eq!(seconds(&live(&mut ghost, &clock, 15, true)), [1, 11]);
}

#[test]
fn the_timer_starts_again_after_an_empty_a_failed_or_a_missing_talk() {
    for body in [
        "  $*n += 1\n",
        "  $*n += 1\n  $x = 1 / 0\n",
        "  $*n += 1\n  >OnTalk2\n*OnTalk2\n  >OnTalk2\n",
        "  &when: @count()\n",
    ] {
        let script = format!(
            "*OnTalk\n```\nfn count() {{ pasta::set(\"n\", pasta::get(\"n\") + 1); false }}\n```\n{body}*init\n  n: 0\n"
        );
        let (mut ghost, clock) = living(&script, EVERY_TEN);
        live(&mut ghost, &clock, 35, true);
        assert_eq!(ghost.get("n"), Some(Value::Int(3)), "{body}");
    }
}

#[test]
fn any_talk_puts_off_the_next_random_one() {
    let (mut ghost, clock) = living("*OnTalk\n  A: hi\n*OnBoot\n  A: up\n", EVERY_TEN);
    live(&mut ghost, &clock, 8, true);
    assert_eq!(transcript(ghost.event("OnBoot", &[]).unwrap()), "<A>up");
    assert_eq!(seconds(&live(&mut ghost, &clock, 12, true)), [10]);
}

#[test]
fn a_script_changes_the_interval_under_either_name_and_zero_means_never() {
    let script = "*OnTalk\n  A: $*talk_interval_max\n*fast\n  ＄＊会話間隔最大＝３\n*never\n  $*talk_interval_max = 0\n";
    let (mut ghost, clock) = living(script, EVERY_TEN);
    assert_eq!(live(&mut ghost, &clock, 10, true), [(10, "<A>10".into())]);
    ghost.label("fast", &[]).unwrap().for_each(drop);
    assert_eq!(live(&mut ghost, &clock, 6, true), [(3, "<A>3".into()), (6, "<A>3".into())]);
    ghost.label("never", &[]).unwrap().for_each(drop);
    assert_eq!(live(&mut ghost, &clock, 1000, true), []);
}

#[test]
fn a_clock_that_is_put_back_does_not_silence_the_ghost() {
    let (mut ghost, clock) = living("*OnTalk\n  A: hi\n", EVERY_TEN);
    clock.advance(-86_400);
    assert_eq!(seconds(&live(&mut ghost, &clock, 12, true)), [11]);
}

#[test]
fn the_hour_is_told_once_on_the_hour_and_not_long_after_it() {
    let (mut ghost, clock) = living("*OnHour\n  A: $hour:$min\n", "");
    assert_eq!(live(&mut ghost, &clock, 3600, true), [(1800, "<A>11:0".into())]);
    assert_eq!(live(&mut ghost, &clock, 1860, false), []);
    assert_eq!(live(&mut ghost, &clock, 60, true), [(1, "<A>12:1".into())]);
    clock.advance(3600 + 600);
    assert_eq!(live(&mut ghost, &clock, 60, true), []);
}

#[test]
fn a_paused_talk_goes_on_at_the_next_random_talk_with_its_variables() {
    let script = "*OnTalk\n  $x = one\n  A: $x\n  >yield\n  A: $x more\n*OnBoot\n  A: up\n";
    let (mut ghost, clock) = living(script, EVERY_TEN);
    let mut first = ghost.event("OnTalk", &[]).unwrap();
    assert_eq!(transcript(first.by_ref()), "<A>one{pause}");
    assert_eq!(first.state(), TalkState::Paused);
    drop(first);
    assert_eq!(transcript(ghost.event("OnBoot", &[]).unwrap()), "<A>up");
    assert_eq!(
        live(&mut ghost, &clock, 20, true),
        [(10, "<A>one more".into()), (20, "<A>one{pause}".into())]
    );
}

#[test]
fn a_silent_second_handler_runs_every_second_and_leaves_room_for_random_talk() {
    let (mut ghost, clock) =
        living("*OnSecondChange\n  $*n += 1\n*OnTalk\n  A: $*n $talk_count\n", EVERY_TEN);
    assert_eq!(
        live(&mut ghost, &clock, 20, true),
        [(10, "<A>10 1".into()), (20, "<A>20 2".into())]
    );
}

#[test]
fn many_moves_over_one_region_are_a_stroke() {
    let (mut ghost, clock) = living("＊OnStroke\n　さ：＄対象＄部位\n", "");
    let mut strokes = |moves: usize, regions: &[&str]| -> Vec<String> {
        let regions = regions.iter().cycle().take(moves);
        regions
            .filter_map(|region| ghost.event("OnMouseMove", &["5", "5", "0", "1", region]))
            .map(transcript)
            .collect()
    };
    assert_eq!(strokes(200, &[""]), [""; 0]);
    assert_eq!(strokes(200, &["Head", "Face"]), [""; 0]);
    assert_eq!(strokes(30, &["Head"]), [""; 0]);
    clock.advance(10);
    assert_eq!(strokes(30, &["Head"]), [""; 0]);
    assert_eq!(strokes(200, &["Head"]), ["<さ>1Head"]);
    clock.advance(5);
    assert_eq!(strokes(40, &["Head"]), ["<さ>1Head"]);
}
