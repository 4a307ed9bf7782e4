//! What is saved, and that nothing saved is ever lost.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use pasta_rune::{Error, Ghost, Value};

use crate::support::{Folder, TestClock, pasta, repository, spoken};

const COUNTER: &str = "*init\n  n: 0\n*OnTalk\n  $*n += 1\n  A: $*n\n";

fn folder(script: &str) -> Folder {
    Folder::new(&[("dic/a.pasta", script)])
}

fn save_path(folder: &Folder) -> PathBuf {
    folder.path.join("profile/save.json")
}

/// With a new random seed each time, as after a real restart.
fn boot(folder: &Folder) -> Ghost {
    Ghost::builder().save_in_profile().load(&folder.path).unwrap()
}

fn talk(ghost: &mut Ghost) -> String {
    spoken(ghost.event("OnTalk", &[]).unwrap())
}

/// One talk for each restart.
fn talks(folder: &Folder, count: usize) -> Vec<String> {
    (0..count).map(|_| talk(&mut boot(folder))).collect()
}

fn codes(ghost: &Ghost) -> Vec<&str> {
    ghost.diagnostics().iter().map(|diagnostic| diagnostic.code.as_str()).collect()
}

fn script_of(texts: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    texts.into_iter().map(|text| format!("*OnTalk\n  A: {text}\n")).collect()
}

fn sorted(mut texts: Vec<String>) -> Vec<String> {
    texts.sort();
    texts
}

#[test]
fn variables_of_every_type_and_the_counters_come_back() {
    let folder = folder("*init\n  text: first\n*OnTalk\n  A: $boot_count $talk_count\n");
    let values = [
        Value::Null,
        true.into(),
        i64::MIN.into(),
        (0.1 + 0.2).into(),
        3.0.into(),
        "\"改\n行\\\u{feff}\r".into(),
    ];
    let mut ghost = boot(&folder);
    values
        .iter()
        .enumerate()
        .for_each(|(index, value)| ghost.set(&format!("v{index}"), value.clone()).unwrap());
    ghost.set("text", "saved").unwrap();
    assert_eq!(talk(&mut ghost), "1 1");
    drop(ghost);

    let mut ghost = boot(&folder);
    for (index, value) in values.iter().enumerate() {
        assert_eq!(ghost.get(&format!("v{index}")).as_ref(), Some(value));
    }
    assert_eq!(ghost.get("text"), Some("saved".into()));
    assert_eq!(talk(&mut ghost), "2 2");
}

#[test]
fn no_talk_word_or_local_label_repeats_across_restarts() {
    for script in [
        script_of('a'..='f'),
        "@w: a, b, c, d, e, f\n*OnTalk\n  A: @w\n".to_owned(),
        "%A\n  @w: a, b, c\n  @w: d, e, %(x)\n@x: f\n*OnTalk\n  A: @w\n".to_owned(),
        format!(
            "*OnTalk\n  >x &k = 1\n  &k: 1\n{}",
            script_of('a'..='f').replace("*OnTalk", "  -x")
        ),
    ] {
        let heard = talks(&folder(&script), 18);
        for round in heard.chunks(6) {
            assert_eq!(sorted(round.to_vec()), ["a", "b", "c", "d", "e", "f"], "{script}");
        }
        assert!(heard.windows(2).all(|pair| pair[0] != pair[1]), "{heard:?}");
    }
}

#[test]
fn a_round_goes_on_after_talks_are_added_removed_reordered_and_moved() {
    let folder = folder(&script_of('a'..='j'));
    let heard: BTreeSet<_> = talks(&folder, 4).into_iter().collect();
    let mut unheard: Vec<_> =
        ('a'..='j').map(String::from).filter(|text| !heard.contains(text)).collect();
    unheard.pop();
    unheard.extend(["x".into(), "y".into()]);

    folder.write("dic/a.pasta", script_of(unheard.iter().rev()) + "*OnTalkLater\n  A: no\n");
    let moved = script_of(heard.iter().skip(1)).replace("\n  ", "\r\n\r\n# a comment\r\n\t");
    folder.write("dic/0.pasta", moved);
    assert_eq!(sorted(talks(&folder, unheard.len())), unheard);
}

#[test]
fn local_decks_go_on_after_their_label_is_edited() {
    let locals = script_of('a'..='h').replace("*OnTalk", "  -x");
    let folder = folder(&format!("*OnTalk\n  >x\n{locals}"));
    let mut heard = talks(&folder, 4);
    folder.write("dic/a.pasta", format!("*OnTalk\n  $edited = 1\n  >x\n  -x\n  A: i\n{locals}"));
    heard.extend(talks(&folder, 5));
    assert_eq!(sorted(heard), ('a'..='i').map(String::from).collect::<Vec<_>>());
}

#[test]
fn a_word_keeps_its_place_when_it_becomes_one_local_labels_own() {
    let own = "*OnTalk\n  >x\n  -x\n  @w: a, b, c, d, e, f, g, h, i\n  A: @w\n";
    let sibling = "  -y\n  @w: z\n  A: @w\n";
    let folder = folder(own);
    let mut heard = talks(&folder, 3);
    folder.write("dic/a.pasta", format!("{own}{sibling}"));
    heard.extend(talks(&folder, 3));
    folder.write("dic/a.pasta", format!("{own}  $edited = 1\n{sibling}"));
    heard.extend(talks(&folder, 3));
    assert_eq!(sorted(heard), ('a'..='i').map(String::from).collect::<Vec<_>>());
}

#[test]
fn a_deck_that_is_not_used_in_one_run_is_kept_for_the_next() {
    let folder = folder(&script_of('a'..='h'));
    let mut heard = talks(&folder, 4);
    folder.write("dic/a.pasta", "*other\n  A: x\n");
    drop(boot(&folder));
    folder.write("dic/a.pasta", script_of('a'..='h'));
    heard.extend(talks(&folder, 4));
    assert_eq!(heard.iter().collect::<BTreeSet<_>>().len(), 8);
}

#[test]
fn a_reload_keeps_variables_and_decks_and_a_failed_one_keeps_everything() {
    let folder = folder(&script_of('a'..='h'));
    let mut ghost = Ghost::load(&folder.path).unwrap();
    ghost.set("n", 5).unwrap();
    let mut heard: Vec<_> = (0..4).map(|_| talk(&mut ghost)).collect();
    folder.write("dic/b.pasta", "*init\n  n: 0\n  m: 1\n*OnTalk\n  A: i\n");
    ghost.reload().unwrap();
    fs::remove_dir_all(folder.path.join("dic")).unwrap();
    assert!(matches!(ghost.reload(), Err(Error::NothingToLoad { .. })));
    heard.extend((0..5).map(|_| talk(&mut ghost)));
    assert_eq!(sorted(heard), ('a'..='i').map(String::from).collect::<Vec<_>>());
    assert_eq!((ghost.get("n"), ghost.get("m")), (Some(5.into()), Some(1.into())));
}

#[test]
fn changes_are_saved_periodically_and_only_changes() {
    let (folder, clock) = (folder(COUNTER), TestClock::at("2026-05-01T10:30:00"));
    let mut ghost = clock.builder().save_in_profile().load(&folder.path).unwrap();
    talk(&mut ghost);
    let mut saved_after = |seconds| {
        clock.advance(seconds);
        assert!(ghost.tick(false).is_none());
        fs::remove_file(save_path(&folder)).is_ok()
    };
    assert_eq!([saved_after(59), saved_after(1), saved_after(60)], [false, true, false]);
}

#[test]
fn a_damaged_save_is_set_aside_and_the_backup_used() {
    for damage in [&b""[..], b"{\"version\": 1, \"variab", b"\0\0\0\0", b"[]", b"{\"version\": 1}"]
    {
        let folder = folder(COUNTER);
        assert_eq!(talks(&folder, 3), ["1", "2", "3"]);
        fs::write(save_path(&folder), damage).unwrap();
        let mut ghost = boot(&folder);
        assert_eq!(codes(&ghost), ["save-damaged", "save-restored"]);
        assert_eq!(talk(&mut ghost), "3");
        drop(ghost);
        assert_eq!(fs::read(folder.path.join("profile/save.json.damaged1")).unwrap(), damage);
        assert_eq!(talks(&folder, 1), ["4"]);
    }
}

#[test]
fn when_both_files_are_damaged_both_are_kept() {
    let folder = folder(COUNTER);
    for name in ["save.json", "save.json.bak", "save.json.damaged1"] {
        folder.write(&format!("profile/{name}"), name);
    }
    assert_eq!(talks(&folder, 1), ["1"]);
    let read = |name| fs::read_to_string(folder.path.join("profile").join(name)).unwrap();
    assert_eq!(
        ["save.json.damaged1", "save.json.damaged2", "save.json.bak.damaged1"].map(read),
        ["save.json.damaged1", "save.json", "save.json.bak"]
    );
}

const NEWER: &str = r#"{"version": 3, "everything": "else"}"#;

#[test]
fn a_newer_backup_is_never_overwritten() {
    let folder = folder(COUNTER);
    assert_eq!(talk(&mut boot(&folder)), "1");
    folder.write("profile/save.json.bak", NEWER);
    assert_eq!(talk(&mut boot(&folder)), "2");
    assert_eq!(talk(&mut boot(&folder)), "3");
    assert_eq!(fs::read_to_string(folder.path.join("profile/save.json.bak")).unwrap(), NEWER);
}

#[test]
fn a_newer_save_is_never_overwritten_even_if_it_appears_later() {
    let folder = folder(COUNTER);
    let mut running = boot(&folder);
    folder.write("profile/save.json", NEWER);
    let mut starting = boot(&folder);
    assert_eq!(codes(&starting), ["save-too-new"]);
    for ghost in [&mut running, &mut starting] {
        assert_eq!(talk(ghost), "1");
        assert!(
            matches!(ghost.save(), Err(Error::Save(diagnostic)) if diagnostic.code == "save-too-new")
        );
    }
    drop((running, starting));
    assert_eq!(fs::read_to_string(save_path(&folder)).unwrap(), NEWER);
    assert_eq!(fs::read_dir(folder.path.join("profile")).unwrap().count(), 1);
}

#[test]
fn a_save_that_was_edited_in_notepad_opens() {
    let folder = folder(COUNTER);
    talks(&folder, 1);
    let edited = fs::read_to_string(save_path(&folder))
        .unwrap()
        .replace("\"n\": 1", "\"n\": 41")
        .replace('\n', "\r\n");
    let utf16: Vec<u8> =
        format!("\u{feff}{edited}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.write("profile/save.json", utf16);
    assert_eq!(talks(&folder, 1), ["42"]);
}

#[test]
fn a_folder_that_cannot_be_written_is_reported_once_and_saving_recovers() {
    let (folder, clock) = (folder(COUNTER), TestClock::at("2026-05-01T10:30:00"));
    // Permissions do not stop the root user, but a file where the folder belongs does.
    folder.write("profile", "");
    let mut ghost = clock.builder().save_in_profile().load(&folder.path).unwrap();
    for _ in 0..3 {
        clock.advance(60);
        talk(&mut ghost);
    }
    assert_eq!(
        ghost.take_reports().iter().map(|report| &report.code).collect::<Vec<_>>(),
        ["save-failed"]
    );
    fs::remove_file(folder.path.join("profile")).unwrap();
    drop(ghost);
    assert_eq!(talks(&folder, 1), ["4"]);
}

#[cfg(unix)]
#[test]
fn a_full_disk_gives_a_message_and_keeps_the_old_save() {
    let folder = folder(COUNTER);
    talks(&folder, 2);
    let before = fs::read(save_path(&folder)).unwrap();
    let output = Command::new("sh")
        .args([
            "-c",
            "trap '' XFSZ; ulimit -f 1; exec \"$@\"",
            "sh",
            env!("CARGO_BIN_EXE_pasta"),
            "run",
            "--lang",
            "en",
        ])
        .arg(&folder.path)
        .args(["--set", &format!("big={}", "x".repeat(4000)), "--save"])
        .arg(save_path(&folder))
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("save-failed"));
    assert_eq!(fs::read(save_path(&folder)).unwrap(), before);
    assert_eq!(fs::read_dir(folder.path.join("profile")).unwrap().count(), 2);
}

#[test]
fn run_touches_a_save_only_when_asked_to() {
    let folder = folder(COUNTER);
    let run =
        |more: &[&str]| pasta().current_dir(&folder.path).arg("run").args(more).assert().success();
    run(&["--save", "s.json"]).stdout("A: 1\n");
    run(&[]).stdout("A: 1\n");
    run(&["--save", "s.json"]).stdout("A: 2\n");
    assert!(!folder.path.join("profile").exists());
}

/// The process does nothing but talk and save, so the kills fall all over the saving code.
#[test]
fn a_process_killed_while_saving_leaves_the_old_or_the_new_state() {
    let script = "*init\n  n: 0\n*OnTalk\n  $*n += 1\n  $*copy = $*filler + $*n\n";
    let folder =
        Folder::new(&[("dic/a.pasta", script), ("pasta.toml", "[ghost]\nsave_interval = 0\n")]);
    let filler = "x".repeat(20_000);
    let mut ghost = boot(&folder);
    ghost.set("filler", filler.as_str()).unwrap();
    talk(&mut ghost);
    ghost.save().unwrap();

    let state_of = |path: PathBuf| {
        let save: serde_json::Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
        let n = save["variables"]["n"].as_u64().unwrap();
        assert_eq!(save["variables"]["copy"], format!("{filler}{n}"));
        n
    };
    let (mut last, mut random) = (1, 0x2545_f491_u32);
    for _ in 0..200 {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pasta"));
        command
            .arg("run")
            .arg(&folder.path)
            .args(["--times", "1000000", "--save"])
            .arg(save_path(&folder));
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        while state_of(save_path(&folder)) == last {
            assert!(child.try_wait().unwrap().is_none(), "the saving process ended by itself");
            std::thread::sleep(Duration::from_millis(2));
        }
        random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        std::thread::sleep(Duration::from_micros(u64::from(random >> 19)));
        child.kill().unwrap();
        child.wait().unwrap();

        let now = state_of(save_path(&folder));
        assert!(now > last && state_of(folder.path.join("profile/save.json.bak")) <= now);
        last = now;
    }
    let reopened = boot(&folder);
    assert_eq!((codes(&reopened), reopened.get("n")), (vec![], Some(Value::Int(last as i64))));
}

/// tests/saves/ holds a save of each released format, beside the script that wrote it.
#[test]
fn a_save_of_format_1_opens_whole() {
    let fixture = |name| fs::read_to_string(repository().join("tests/saves").join(name)).unwrap();
    let folder = Folder::new(&[
        ("dic/a.pasta", &fixture("format-1.pasta")),
        ("profile/save.json", &fixture("format-1.json")),
    ]);
    let mut ghost = boot(&folder);
    assert_eq!(codes(&ghost), [""; 0]);
    let values =
        ["名前", "回数", "割合", "既読", "空", "会話間隔最大"].map(|name| ghost.get(name).unwrap());
    assert_eq!(values, ["花子".into(), 3.into(), 0.5.into(), true.into(), Value::Null, 60.into()]);
    // Each deck has one of its four cards left.
    assert_eq!(talk(&mut ghost), "2／4／黄／えへ／冬西");
    ghost.save().unwrap();
    let read = |name| fs::read_to_string(folder.path.join("profile").join(name)).unwrap();
    assert!(read("save.json").starts_with("{\n  \"version\": 2,"));
    assert_eq!(read("save.json.bak"), fixture("format-1.json"));
}

#[test]
fn a_save_of_format_2_opens_whole() {
    let fixture = |name| fs::read_to_string(repository().join("tests/saves").join(name)).unwrap();
    let folder = Folder::new(&[
        ("dic/a.pasta", &fixture("format-2.pasta")),
        ("profile/save.json", &fixture("format-2.json")),
    ]);
    let clock = TestClock::at("2026-05-01T11:30:00");
    let mut ghost = clock.builder().save_in_profile().load(&folder.path).unwrap();
    assert_eq!(codes(&ghost), [""; 0]);
    assert_eq!(spoken(ghost.event("OnAsk", &[]).unwrap()), "梨、柿／ん、あ／2／1／3600／0");
    assert_eq!(talk(&mut ghost), "約束の梨、柿");
    clock.advance(179);
    assert!(ghost.tick(true).is_none());
    clock.advance(1);
    assert_eq!(spoken(ghost.tick(true).unwrap()), "緑茶が2杯");
}

#[test]
fn an_idle_ghost_saves_once_an_hour_and_keeps_its_backup() {
    let folder = folder(&format!("{COUNTER}  !after 99999 >OnTalk\n*OnSecondChange\n  $x = 1\n"));
    folder.write("pasta.toml", "[ghost]\ntalk_interval_max = 0\n");
    let clock = TestClock::at("2026-05-01T10:30:00");
    let mut ghost = clock.builder().save_in_profile().load(&folder.path).unwrap();
    assert!(ghost.tick(true).is_none());
    ghost.save().unwrap();
    talk(&mut ghost);
    ghost.save().unwrap();
    let read = |name| fs::read_to_string(folder.path.join("profile").join(name)).unwrap();
    let (backup, mut editions) = (read("save.json.bak"), BTreeSet::new());
    for _ in 0..150 {
        clock.advance(60);
        assert!(ghost.tick(true).is_none());
        editions.insert(read("save.json"));
    }
    drop(ghost);
    assert_eq!(editions.len(), 3);
    assert!(read("save.json").contains("\"total_uptime\": 9000,"));
    assert_eq!(read("save.json.bak"), backup);
}
