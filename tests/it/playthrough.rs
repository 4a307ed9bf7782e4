//! `pasta test --all`. In each script, a line that says BAD must be reported as an error, one that
//! says ODD as a warning and one that says DEAD as never reached, and no other line at all.

use std::collections::BTreeSet;

use crate::scenarios::test;
use crate::support::Folder;

#[track_caller]
fn expect_marks(script: &str) {
    expect_marks_in("dic/main.pasta", script);
}

#[track_caller]
fn expect_marks_in(file: &str, script: &str) {
    let folder = Folder::new(&[(file, script)]);
    let path = if file.starts_with("dic/") { folder.path.clone() } else { folder.path.join(file) };
    let (status, text) = test(&path, &["--all"]);
    let mut found = BTreeSet::new();
    let mut severity = "";
    for line in text.lines() {
        if line.starts_with("error[") || line.starts_with("warning[") {
            severity = if line.starts_with("error") { "BAD" } else { "ODD" };
        } else if let Some(place) = line.trim().strip_prefix(&format!("--> {file}:")) {
            found.insert((place.split(':').next().unwrap().parse().unwrap(), severity));
        } else if let Some(place) = line.strip_prefix(&format!("  {file}:")) {
            let ends: Vec<usize> = place
                .split(' ')
                .next()
                .unwrap()
                .split('-')
                .map(|end| end.parse().unwrap())
                .collect();
            found.extend((ends[0]..=ends[ends.len() - 1]).map(|number| (number, "DEAD")));
        }
    }
    let marks = |(number, line): (usize, &str)| {
        ["BAD", "ODD", "DEAD"].map(|mark| line.contains(mark).then_some((number, mark)))
    };
    let expected: BTreeSet<_> = (1..).zip(script.lines()).flat_map(marks).flatten().collect();
    assert_eq!(found, expected, "{text}");
    assert_eq!(status, i32::from(script.contains("BAD")), "{text}");
    assert!(text.contains("Played "), "{text}");
}

#[test]
fn every_namesake_and_every_choice_is_played() {
    expect_marks(
        r#"
*OnTalk
  A: fine
*
  A: BAD @missing
*
  @?one "1"
  @?two "2"
  -one
  A: fine
  -two
  @?one "1"
  @?deep "2"
  -deep
  A: fine
  -deep
  $BAD = 1 / 0
  -unused
  A: DEAD
*
  A: before
  >yield
  A: after\xBAD $nothing
  ?OnBoot
  A: DEAD
*OnBoot
  A: fine
"#,
    );
}

#[test]
fn a_label_is_judged_by_what_its_callers_give_it() {
    expect_marks(
        r#"
*greet
  A: Hello, $0, from $host.
*greet
  A: Hi, $0, BAD ＄１.
*count
  A: BAD ＄０
*for_the_host
  $half = 10 / $0
  A: $half $host
  >nowhere  # BAD
*OnTalk
  $host = "Ann"
  >greet(Bob)
  >count(1)
  >count
"#,
    );
}

#[test]
fn events_get_references_and_the_variables_of_the_boot() {
    expect_marks(
        r#"
*OnBoot
  $*mood = 1
*OnMouseClick
  $sum = $x + $y + $*mood
  >$region
*OnStroke
  &when: $spot == 1 and $region == Tail
  A: BAD $*asked
*OnKeyPress
  $*asked = $0
*OnUserInput
  !if $0 == age
    $next = $1 * 2 + $*asked
  !end
  A: BAD $mood
*OnChoiceSelect
  ?$0
*OnSomethingRare
  A: $r3 $event
  $ODD = 1 / ($0 - 5)
*OnSomethingElse
  $BAD = 1 / 0
"#,
    );
}

#[test]
fn conditions_are_met_where_they_can_be() {
    expect_marks(
        r#"
*init
  debug: false
  love: 0
  mode: calm
*OnTalk
  &when: $month == 12 and $day >= 24 and $曜日 == 金曜日
  $BAD = 1 / 0
*
  &when: $hour == 24
  A: DEAD $0
  A: DEAD BAD $never_set
*
  $*love += 1
  $*mode = angry
  !if $*debug
    A: DEAD
  !elif $*love > 100
    $ODD = 1 / 0
  !end
*
  !if $*mode == angyr
    A: DEAD
  !elif $*mode == angry
    A: fine
  !end
  !if $*love < 50
    !return
  !end
  !if @rand(1 10) == 1
    A: lucky
  !end
"#,
    );
}

#[test]
fn menus_and_talks_that_loop_come_to_an_end() {
    expect_marks(
        r#"
*menu
  $*visits += 1
  A: Visit $*visits.
  @?*menu "again"
  @?*menu "and again"
  @?third "on"
  -third
  !if $*visits == 3
    $BAD = 1 / 0
  !end
  ?*menu
*nag
  !while true
    A: Click.\x
  !end
*spin
  >spin  # BAD
"#,
    );
}

#[test]
fn a_scenario_takes_the_lines_that_it_reaches_off_the_list() {
    let script = "*OnTalk\n  !if $*a * 2 == 14\n    A: seven\n  !end\n*init\n  a: 0\n";
    let folder = Folder::new(&[("dic/main.pasta", script)]);
    assert!(test(&folder.path, &["--all"]).1.contains("dic/main.pasta:3 (＊OnTalk) A: seven"));
    folder.write("scenarios/a.txt", "*seven\nset: a = 7\nstart\nsays: seven");
    assert!(test(&folder.path, &["--all"]).1.contains("3 of 3 line(s) reached"));
}

#[test]
fn a_story_is_read_through_every_sum_of_choices_and_on_other_seeds() {
    let question = |bit: u32| {
        format!("choice {{\n\"a\" {{\nsum += {}\n}}\n\"b\" {{\nsum += 0\n}}\n}}\n", 1 << bit)
    };
    let questions: String = (0..7).map(question).collect();
    let ending = r#"
if (sum == 42) {
  x = 1 / (sum - 42) // BAD
}
if (sum == 128) {
  jump("secret") // DEAD
}
jump("end")
*secret
ret() // DEAD
*end
"#;
    expect_marks_in("a.knf", &format!("sum = 0\n{questions}{ending}"));
    let later = "if (_play_count == 3) {\n  x = 1\n}\n";
    expect_marks_in("a.knf", &format!("sum = 0\n{}{later}", question(0)));
    let chance = "select(\"?\")\n{\"a\"}\n{\"b\"}\nif (rand(1, 5) == 1) {\n  $1 = 1\n} elif (rand(1, 5) == 1) {\n  $1 = 2\n}\n";
    expect_marks_in("a.adv", chance);
}

#[test]
fn labels_behind_computed_targets_and_filters_are_played() {
    expect_marks(
        r#"
*OnStroke
  $name = "Ann"
  >$region
  >greet &when_is = $hour
  -Head
  A: $name
  -Tail
  A: $name
  $ODD = 1 / 0
*greet &when_is: 3
  A: $name BAD @nothing
*other &mood: glad
  A: DEAD
*OnTalk
  >other &mood = sad
"#,
    );
}

#[test]
fn a_variable_of_the_host_can_be_given() {
    let folder = Folder::new(&[
        ("dic/main.pasta", "*OnTalk\n  A: $*guest\n"),
        ("scenarios/a.txt", "*a\nstart\nsays: Ann"),
    ]);
    assert_eq!(test(&folder.path, &["--all"]).0, 1);
    assert_eq!(test(&folder.path, &["--all", "--set", "guest=Ann"]).0, 0);
}
