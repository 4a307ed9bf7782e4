//! Save slots, and what has been read.

use std::fs;

use pasta_rune::{Error, Ghost, Talk};
use serde_json::{Value as Json, json};

use super::saving::reopen;
use super::{NOON, play, stretch};
use crate::support::{Folder, ghost_of, pasta, transcript};

const SCRIPT: &str = r#"draw_bg(3) first: $1 += 1 "one/" second: $1 += 1 "two $1/" "three/""#;

fn code<T: std::fmt::Debug>(outcome: Result<T, Error>) -> String {
    let Err(Error::Save(problem)) = outcome else { panic!("{outcome:?}") };
    problem.code
}

fn click(talk: &mut Talk) -> String {
    talk.resume();
    transcript(talk)
}

/// With the first message in the slot `1` and the second in `quick`.
fn with_slots(folder: &Folder) -> (Ghost, Talk) {
    let mut ghost = reopen(folder);
    let mut talk = ghost.start_story().unwrap();
    stretch(&mut talk);
    ghost.save_slot("1", Some("data:,picture")).unwrap();
    click(&mut talk);
    ghost.save_slot("quick", None).unwrap();
    (ghost, talk)
}

#[test]
fn slots_are_listed_loaded_and_deleted() {
    let folder = Folder::new(&[("a.adv", SCRIPT)]);
    drop(with_slots(&folder));
    let mut ghost = reopen(&folder);
    let slots = ghost.slots();
    let shown: Vec<_> =
        slots.iter().map(|it| [&*it.name, &it.time, &it.chapter, &it.text]).collect();
    assert_eq!(shown, [["1", NOON, "first", "one"], ["quick", NOON, "second", "two 2"]]);
    assert_eq!(slots[0].picture.as_deref(), Some("data:,picture"));
    assert_eq!(transcript(slots[1].stage.clone()), "{!draw_bg:3,EF_NORMAL}");

    let mut talk = ghost.load_slot("1").unwrap();
    assert_eq!(transcript(&mut talk), "{!draw_bg:3,EF_NORMAL}one{x}");
    assert_eq!((click(&mut talk), ghost.backlog().len()), ("{c}two 2{x}".to_owned(), 2));
    ghost.delete_slot("1").unwrap();
    assert_eq!((ghost.slots().len(), code(ghost.load_slot("1"))), (1, "empty-slot".to_owned()));
}

#[test]
fn a_damaged_slot_is_restored_and_a_newer_one_is_left_alone() {
    let folder = Folder::new(&[("a.adv", SCRIPT)]);
    let (mut ghost, _talk) = with_slots(&folder);
    let newer = r#"{"version": 99}"#;
    folder.write("save.json.slots/slot-1.json", r#"{"version": 2, "varia"#);
    folder.write("save.json.slots/slot-quick.json", newer);
    assert_eq!(ghost.slots().iter().map(|slot| &*slot.text).collect::<Vec<_>>(), ["one"]);
    let codes: Vec<_> = ghost.take_reports().into_iter().map(|report| report.code).collect();
    assert_eq!(codes, ["save-damaged", "save-restored", "save-too-new"]);
    assert_eq!(code(ghost.save_slot("quick", None)), "save-too-new");
    assert_eq!(code(ghost.delete_slot("quick")), "save-too-new");
    assert_eq!(
        fs::read_to_string(folder.path.join("save.json.slots/slot-quick.json")).unwrap(),
        newer
    );
}

#[test]
fn what_cannot_be_a_slot_is_refused() {
    let folder = Folder::new(&[("a.adv", SCRIPT)]);
    assert_eq!(code(reopen(&folder).save_slot("1", None)), "nothing-to-save");
    let (mut ghost, _talk) = with_slots(&folder);
    for name in ["", "../a", "A", "a.b", "一", &"a".repeat(65)] {
        assert_eq!(code(ghost.save_slot(name, None)), "bad-slot-name");
    }
    assert_eq!(code(ghost.save_slot("1", Some(&"a".repeat(2 << 20)))), "picture-too-large");
    assert_eq!(ghost.slots()[0].text, "one");
    assert_eq!(code(ghost_of(&[("a.adv", SCRIPT)]).load_slot("1")), "no-save-for-slots");
}

#[test]
fn a_refused_slot_does_not_disturb_the_story_that_is_being_read() {
    let folder = Folder::new(&[("a.adv", SCRIPT)]);
    drop(with_slots(&folder));
    folder.write("a.adv", r#"first: $1 += 10 "one/" "more $1/""#);
    let mut ghost = reopen(&folder);
    let mut talk = ghost.start_story().unwrap();
    stretch(&mut talk);
    assert_eq!(code(ghost.load_slot("quick")), "save-does-not-fit");
    assert_eq!(click(&mut talk), "{c}more 10{x}");
    let offered = play(ghost.continue_from_nearest_label().unwrap(), |_| 0);
    assert_eq!(transcript(offered), "{!draw_bg:3,EF_NORMAL}one{x}{c}more 12{x}{c}");
}

#[test]
fn what_was_read_is_known_in_later_runs_until_its_text_changes() {
    let folder = Folder::new(&[("a.adv", SCRIPT)]);
    let read = |clicks| {
        let mut ghost = reopen(&folder);
        let mut talk = ghost.start_story().unwrap();
        (0..clicks).map(|_| (click(&mut talk), ghost.was_read()).1).collect::<Vec<_>>()
    };
    assert_eq!(read(2), [false, false]);
    assert_eq!(read(3), [true, true, false]);
    folder.write("a.adv", SCRIPT.replace("two", "2nd"));
    assert_eq!(read(3), [true, false, true]);
}

#[test]
fn serve_has_slots_and_the_backlog() {
    let folder = Folder::new(&[("a.adv", SCRIPT)]);
    let requests = [
        json!({ "type": "story" }),
        json!({ "type": "save", "slot": "1", "picture": "p" }),
        json!({ "type": "answer" }),
        json!({ "type": "was_read" }),
        json!({ "type": "story", "slot": "1" }),
        json!({ "type": "backlog" }),
        json!({ "type": "slots" }),
        json!({ "type": "delete_slot", "slot": "1" }),
        json!({ "type": "slots" }),
        json!({ "type": "story", "slot": "1", "restart": true }),
    ];
    let input: String = requests.iter().map(|request| format!("{request}\n")).collect();
    let mut command = pasta();
    command.current_dir(&folder.path).args(["serve", "--save", "save.json"]);
    let output = String::from_utf8(command.write_stdin(input).output().unwrap().stdout).unwrap();
    let lines = output.lines().map(|line| line.parse::<Json>().unwrap());
    let done: Vec<_> = lines.filter(|line| line["type"] == "done").collect();
    assert_eq!((&done[3]["value"], &done[4]["state"]), (&json!(false), &json!("click")));
    assert_eq!(done[5]["backlog"], json!([{ "speaker": "", "text": "one" }]));
    assert_eq!((&done[6]["slots"][0]["picture"], &done[8]["slots"]), (&json!("p"), &json!([])));
    assert_eq!(done.iter().position(|done| done["error"].is_string()), Some(9));
}
