//! A wrong save path, a missing script or a huge file costs nothing that was saved or written.

use std::collections::BTreeSet;
use std::fs;

use pasta_rune::{Error, Ghost};
use serde_json::{Value as Json, json};

use crate::support::{Folder, pasta, spoken};

const COUNTER: &str = "*init\n  n: 0\n*OnTalk\n  $*n += 1\n  A: $*n\n";

fn load(folder: &Folder, path: &str, save: &str) -> Ghost {
    Ghost::builder().save_file(folder.path.join(save)).load(folder.path.join(path)).unwrap()
}

fn codes(ghost: &Ghost) -> Vec<&str> {
    ghost.diagnostics().iter().map(|diagnostic| diagnostic.code.as_str()).collect()
}

fn talks(folder: &Folder, count: usize) -> Vec<String> {
    let mut ghost = load(folder, "", "s.json");
    (0..count).map(|_| spoken(ghost.event("OnTalk", &[]).unwrap())).collect()
}

fn script_of(texts: impl Iterator<Item = impl std::fmt::Display>) -> String {
    texts.map(|text| format!("*OnTalk\n  A: {text}\n")).collect()
}

fn save_of(variables: Json) -> String {
    json!({"version": 1, "variables": variables, "boot_count": 1, "talk_count": 1, "decks": []})
        .to_string()
}

#[test]
fn cards_keep_their_place_while_their_file_is_missing() {
    let words =
        |range: std::ops::Range<u32>| range.map(|n| format!("@w: {n}\n")).collect::<String>();
    for (kept, missing) in [
        (script_of(0..40), script_of(40..60)),
        (script_of(0..40), script_of(40..60) + "*OnTalkLater\n  A: no\n"),
        (words(0..40) + "*OnTalk\n  A: @w\n", words(40..60)),
    ] {
        let folder = Folder::new(&[("dic/a.pasta", &kept), ("dic/b.pasta", &missing)]);
        let mut heard = talks(&folder, 20);
        for _ in 0..2 {
            fs::remove_file(folder.path.join("dic/b.pasta")).unwrap();
            heard.extend(talks(&folder, 3));
            folder.write("dic/b.pasta", &missing);
            heard.extend(talks(&folder, 5));
        }
        heard.extend(talks(&folder, 24));
        assert_eq!(heard.iter().collect::<BTreeSet<_>>().len(), 60, "{missing}");
    }
}

#[test]
fn a_missing_label_s_local_deck_is_not_given_to_its_namesake() {
    let label = |texts| format!("*OnTalk\n  >x\n{}", script_of(texts).replace("*OnTalk", "  -x"));
    let folder = Folder::new(&[("dic/a.pasta", &label(0..20))]);
    let mut heard = talks(&folder, 10);
    folder.write("dic/a.pasta", label(20..40));
    talks(&folder, 1);
    folder.write("dic/a.pasta", label(0..20));
    heard.extend(talks(&folder, 10));
    assert_eq!(heard.iter().collect::<BTreeSet<_>>().len(), 20);
}

#[test]
fn very_many_absent_cards_are_forgotten_when_a_round_ends() {
    let words =
        |count| (0..count).map(|n| format!("@w: {n}\n")).collect::<String>() + "*OnTalk\n  A: @w\n";
    let folder = Folder::new(&[("dic/a.pasta", &words(1100))]);
    talks(&folder, 1099);
    folder.write("dic/a.pasta", words(2));
    talks(&folder, 3);
    assert!(fs::metadata(folder.path.join("s.json")).unwrap().len() < 1000);
}

#[test]
fn names_typed_into_a_save_may_be_full_width() {
    let save = save_of(json!({"n": 1, "ｎ": 41, "ﾅﾏｴ": "花子", "会話間隔最大": 7}));
    let folder = Folder::new(&[("dic/a.pasta", COUNTER), ("s.json", &save)]);
    assert_eq!([talks(&folder, 1), talks(&folder, 1)], [["42"], ["43"]]);
    let ghost = load(&folder, "", "s.json");
    let values = ["ナマエ", "talk_interval_max"].map(|name| ghost.get(name));
    assert_eq!(values, [Some("花子".into()), Some(7.into())]);
}

#[test]
fn a_file_that_is_no_save_is_neither_moved_nor_replaced() {
    let files = [
        ("dic/a.pasta", COUNTER),
        ("dic/empty.PASTA", ""),
        ("main.rune", "// mine"),
        ("pasta.toml", ""),
        ("descript.txt", "name,A"),
        ("package.json", r#"{"version": "1.0.0"}"#),
        ("notes.bak", "an editor's copy"),
    ];
    let folder = Folder::new(&files);
    let existing = files.iter().map(|(name, _)| name.trim_end_matches(".bak"));
    for name in existing.chain(["dic/new.pasta"]) {
        let mut ghost = load(&folder, "", name);
        assert_eq!(codes(&ghost), ["not-a-save"], "{name}");
        assert!(matches!(ghost.save(), Err(Error::Save(_))));
    }
    for command in ["run", "serve", "shiori"] {
        let arguments = [command, "--save", "dic/a.pasta"];
        pasta().current_dir(&folder.path).args(arguments).write_stdin("").assert().code(1);
    }
    for (name, text) in files {
        assert_eq!(fs::read_to_string(folder.path.join(name)).unwrap(), text);
    }
    let count = |name| fs::read_dir(folder.path.join(name)).unwrap().count();
    assert_eq!((count(""), count("dic")), (7, 2), "the files, dic/ and the log's profile/");
}

#[test]
fn a_damaged_save_of_any_name_is_still_set_aside() {
    for damage in ["", "\0\0\0", "{\n  \"version\": 1,\n  \"vari"] {
        let folder = Folder::new(&[("dic/a.pasta", COUNTER), ("slot1", damage)]);
        assert_eq!(codes(&load(&folder, "", "slot1")), ["save-damaged"]);
    }
}

#[test]
fn an_oversize_save_or_backup_is_left_as_it_is() {
    const SIZE: u64 = 3 << 30;
    let folder = Folder::new(&[("dic/a.pasta", COUNTER)]);
    assert_eq!(talks(&folder, 1), ["1"]);
    let inflate = |name| fs::File::create(folder.path.join(name)).unwrap().set_len(SIZE).unwrap();
    inflate("s.json.bak");
    assert_eq!([talks(&folder, 1), talks(&folder, 1)], [["2"], ["3"]]);
    inflate("s.json");
    assert_eq!(codes(&load(&folder, "", "s.json")), ["save-too-large"]);
    for name in ["s.json", "s.json.bak"] {
        assert_eq!(fs::metadata(folder.path.join(name)).unwrap().len(), SIZE);
    }

    let crowded = format!("{{\"version\": 1, \"decks\": [{}]}}", "0,".repeat(1 << 20));
    folder.write("crowded.json", &crowded);
    assert_eq!(codes(&load(&folder, "", "crowded.json")), ["save-too-large"]);
    assert!(fs::read_to_string(folder.path.join("crowded.json")).unwrap() == crowded);
}

fn two_stories(first: &str, second: &str) -> Folder {
    Folder::new(&[(first, r#" "Once/" "one/" "#), (second, r#" "Once/" "two/" "#)])
}

fn read_to_the_first_click(mut story: Ghost) -> Vec<String> {
    let resumed = story.continue_story();
    assert_eq!(resumed.is_ok(), story.diagnostics().is_empty());
    resumed.or_else(|_| story.start_story()).unwrap().for_each(drop);
    codes(&story).into_iter().map(String::from).collect()
}

#[test]
fn stories_that_open_alike_do_not_share_a_save() {
    for (first, second) in [("a.adv", "b.adv"), ("a/main.adv", "b/main.adv")] {
        let folder = two_stories(first, second);
        let play = |path| read_to_the_first_click(load(&folder, path, "saves/s.json"));
        assert_eq!(play(first), [""; 0]);
        let saved = fs::read(folder.path.join("saves/s.json")).unwrap();
        assert_eq!(play(second), ["save-of-another-story"]);
        assert_eq!(fs::read(folder.path.join("saves/s.json")).unwrap(), saved);

        // A copy is the same story, and so is one that has been moved and edited.
        fs::copy(folder.path.join(first), folder.path.join("copy.adv")).unwrap();
        assert_eq!(play("copy.adv"), [""; 0]);
        for name in [first, "copy.adv"] {
            fs::remove_file(folder.path.join(name)).unwrap();
        }
        assert_eq!(play(second), [""; 0]);
    }
}

#[test]
fn a_transpiled_story_shares_a_save_with_its_own_source_alone() {
    let folder = two_stories("a/main.adv", "b/main.adv");
    let transpile = |more: &[&str]| {
        let mut command = crate::support::pasta();
        command
            .current_dir(&folder.path)
            .args(["transpile", "a", "b", "-o", "out"])
            .args(more)
            .assert()
            .success();
    };
    transpile(&[]);
    transpile(&["--split"]);
    let play = |path, save: &str| read_to_the_first_click(load(&folder, path, save));
    let own = ["a", "out/a.rune", "out/a"];
    for (index, first) in own.into_iter().enumerate() {
        let save = format!("{index}.json");
        assert_eq!(play(first, &save), [""; 0]);
        for other in ["b", "out/b.rune", "out/b"] {
            assert_eq!(play(other, &save), ["save-of-another-story"], "{first} {other}");
        }
        own.into_iter().for_each(|path| assert_eq!(play(path, &save), [""; 0], "{first} {path}"));
    }
    folder.write("a/main.adv", r#" "Once/" "edited/" "#);
    transpile(&[]);
    assert_eq!(play("out/a.rune", "0.json"), [""; 0]);
}

#[test]
fn stories_in_one_folder_each_have_a_save_in_its_profile() {
    let folder = two_stories("a.adv", "b.adv");
    for name in ["a.adv", "b.adv", "a.adv", "b.adv"] {
        let story = Ghost::builder().save_in_profile().load(folder.path.join(name)).unwrap();
        assert_eq!(read_to_the_first_click(story), [""; 0]);
    }
    for (save, script) in [("save.json", "../a.adv"), ("b.adv.json", "../b.adv")] {
        let text = fs::read(folder.path.join("profile").join(save)).unwrap();
        assert_eq!(serde_json::from_slice::<Json>(&text).unwrap()["story"]["first_script"], script);
    }
}

#[test]
fn saving_brings_back_a_file_that_was_deleted() {
    let folder = Folder::new(&[("dic/a.pasta", COUNTER), ("a.adv", r#" "Once/" "#)]);
    for (path, save) in [("", "ghost.json"), ("a.adv", "story.json")] {
        let mut ghost = load(&folder, path, save);
        ghost.continue_story().into_iter().flatten().for_each(drop);
        ghost.save().unwrap();
        fs::remove_file(folder.path.join(save)).unwrap();
        ghost.save().unwrap();
        assert!(folder.path.join(save).exists());
    }
}

#[test]
fn serve_says_when_it_has_nowhere_to_save() {
    let folder = Folder::new(&[("dic/a.pasta", COUNTER)]);
    let reply = |more: &[&str]| {
        let mut command = pasta();
        command.current_dir(&folder.path).arg("serve").args(more);
        let output = command.write_stdin("{\"type\":\"save\"}\n").output().unwrap();
        serde_json::from_slice::<Json>(&output.stdout).unwrap()
    };
    assert!(reply(&[])["error"].as_str().unwrap().contains("no save file"));
    assert_eq!(reply(&["--save", "s.json"]), json!({"type": "done"}));
}
