//! `pasta test` with scenario files.

use std::fs;
use std::path::Path;

use crate::support::{Folder, pasta, repository};

const GHOST: &str = r#"
*init
  name: "stranger"
*OnBoot
  Ann: \s[5]Hello, $*name. Boot $boot_count at $hour.
  Bob: Two\nlines.
*OnUserInput
  $*name = $1
*OnHour
  Ann: It is $hour.
*OnTalk
  Ann: Chatter.
*menu
  Ann: Tea or coffee?
  @?tea "Green tea"
  @?tea "Black tea"
  @?coffee "Coffee"
  -tea
  $*cups += 1
  Ann: Pouring.\xDone.
  -coffee
  !bg(kitchen)
*both
  Ann&Bob: Together.
  Ann: Alone.
*dice
  Ann: @rand(1 1000000)
*broken
  $x = 1 / 0
*endless
  !while true
    Ann: On and on and on and on and on and on and on and on and on.\x
  !end
"#;

fn ghost(scenarios: &str) -> Folder {
    Folder::new(&[("dic/main.pasta", GHOST), ("scenarios/a.txt", scenarios)])
}

/// The exit status, and all that was printed.
pub fn test(path: &Path, arguments: &[&str]) -> (i32, String) {
    let output = pasta().arg("test").arg(path).args(arguments).output().unwrap();
    let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[track_caller]
fn passes(path: &Path, arguments: &[&str]) -> String {
    let (status, text) = test(path, arguments);
    assert_eq!(status, 0, "{text}");
    text
}

#[test]
fn every_kind_of_step_works() {
    let folder = ghost(
        r#"
# A comment.
*text
  event: OnBoot
  says: Hello, stranger. Boot 1 at 10.
  says: Ann: Hello
  says: "Two lines."
  says: \s[5]Hello
  does not say: Bob: Hello
  does not say: \s[6]
  does not say: s[5]
*together
  label: both
  says: Bob: Together
  says: Ann & Bob: Together
  does not say: Ann & Bob: Alone
*memory
  set: name = 007
  time: 2026/1/2 7:00
  event: OnBoot
  says: Hello, 007. Boot 1 at 7.
  event: OnUserInput box "Ann Lee"
  silent
  restart
  event: OnBoot
  says: Hello, Ann Lee. Boot 2
  saved: $*name = Ann Lee
*choices
  label: menu
  says: Green tea
  choose: Black
  says: Pouring. Done.
  does not say: coffee?
  label: menu
  choose: 0
  saved: cups = 2
  label: menu
  choose: Coffee
  says: !bg(kitchen)
*time
  time: 2026-01-02 11:59
  wait: 59 s
  silent
  wait: 1 second
  says: It is 12.
  wait: 5 min
  says: Chatter.
  start
  says: Chatter.
  event: OnNothing
  silent
＊全角
　時刻：２０２６年１月２日　９時０分
　代入：＄＊ｎａｍｅ＝「太郎」
　イベント：OnBoot
　言う：太郎．　Ｂｏｏｔ　１　ａｔ　９
"#,
    );
    assert!(passes(&folder.path, &[]).contains("6 passed, 0 failed"));
    assert!(passes(&folder.path, &["--only", "MEM"]).contains("1 passed, 0 failed"));
    assert_eq!(test(&folder.path, &["--only", "nothing"]).0, 2);
}

#[test]
fn each_mistake_fails_with_its_code_and_line() {
    let cases = [
        ("*a\nevnet: OnBoot\nsays: Hello", "scenario-unknown-key", 2),
        ("*a\nevent: OnBoot\nsays:", "scenario-bad-value", 3),
        ("*a\nwait: 10\nsilent", "scenario-bad-value", 2),
        ("*a\nwait: 8 days\nsilent", "scenario-bad-value", 2),
        ("*a\ntime: 2026-02-30 10:00\nsaved: a=1", "scenario-bad-value", 2),
        ("*a\nsaved: cups >= 1", "scenario-bad-value", 2),
        ("*a\nevent: OnBoot \"open\nsilent", "scenario-bad-value", 2),
        ("*a\nevent: OnBoot\nsnapshot: ../out", "scenario-bad-value", 3),
        ("event: OnBoot\nsays: Hello", "scenario-without-title", 1),
        ("*a\nevent: OnBoot", "scenario-expects-nothing", 1),
        ("*a\ndoes not say: Hello", "scenario-too-early", 2),
        ("*a\nevent: OnBoot\nrestart\nsays: Hello", "scenario-too-early", 4),
        ("*a\nevent: OnBoot\nseed: 1\nsays: Hello", "scenario-late-seed", 3),
        ("*a\nevent: OnBoot\nsnapshot: x\nsnapshot: X", "scenario-repeated-snapshot", 4),
        ("*a\nevent: OnBoot\nsays: Goodbye", "test-not-said", 3),
        ("*a\nevent: OnBoot\nsays: Bob: Hello", "test-not-said", 3),
        ("*a\nevent: OnBoot\ndoes not say: 「Hello」", "test-said", 3),
        ("*a\nevent: OnBoot\nsilent", "test-not-silent", 3),
        ("*a\nsaved: cups = 0", "test-not-saved", 2),
        ("*a\nsaved: name = Ann", "test-saved-otherwise", 2),
        ("*a\nevent: OnBooot\ndoes not say: Hello", "test-unheard-event", 2),
        ("*a\nlabel: nemu\nsilent", "unknown-label", 2),
        ("*a\nlabel: menu\nchoose: tea\nsilent", "test-no-such-choice", 3),
        ("*a\nlabel: menu\nchoose: 3\nsilent", "test-no-such-choice", 3),
        ("*a\nlabel: menu\nevent: OnBoot\nchoose: 0\nsilent", "test-no-such-choice", 4),
        ("*a\nlabel: broken\nsilent", "test-script-failed", 2),
        ("*a\nlabel: endless\nsays: On", "test-endless", 2),
        ("*a\nevent: OnBoot\nsnapshot: new", "test-snapshot-missing", 3),
        ("*a\nevent: OnBoot\nsnapshot: folder", "test-cannot-go-on", 3),
    ];
    for (scenario, code, line) in cases {
        let folder = ghost(scenario);
        folder.write("scenarios/a.folder.snap/file", "");
        let (status, text) = test(&folder.path, &[]);
        let is_explained = text.contains(&format!("error[{code}]"))
            && text.contains(&format!("scenarios/a.txt:{line}:"));
        assert!(status == 1 && is_explained, "{scenario}\n{text}");
    }
}

#[test]
fn a_failure_shows_what_was_said_and_the_other_scenarios_still_run() {
    let folder = ghost(
        "*greets\n  event: OnBoot\n  says: Goodbye\n*fails\n  label: broken\n  silent\n*chats\n  start\n  says: Chatter\n",
    );
    insta::assert_snapshot!("scenario_failure_en", test(&folder.path, &[]).1);
    insta::assert_snapshot!("scenario_failure_ja", test(&folder.path, &["--lang", "ja"]).1);
}

#[test]
fn snapshots_are_written_only_on_request_and_differences_are_shown() {
    let folder = ghost("*boot\nevent: OnBoot\nsnapshot: boot");
    let file = folder.path.join("scenarios/a.boot.snap");
    assert_eq!(test(&folder.path, &[]).0, 1);
    assert!(!file.exists());
    passes(&folder.path, &["--update"]);
    let written = fs::read_to_string(&file).unwrap();
    assert_eq!(
        written,
        "speaker name=\"Ann\" spot=0\nsurface id=\"5\"\ntext \"Hello, stranger. Boot 1 at 10.\"\n  waits 50x30\n\
         speaker name=\"Bob\" spot=1\ntext \"Two\"\n  waits 50x3\nnewline\ntext \"lines.\"\n  waits 50x6\nend\n"
    );
    fs::write(&file, format!("\u{feff}{}", written.replace('\n', "\r\n"))).unwrap();
    passes(&folder.path, &[]);

    folder.write("dic/main.pasta", GHOST.replace(r"\s[5]", r"\s[2]"));
    let (status, text) = test(&folder.path, &[]);
    assert!(status == 1 && text.contains("test-snapshot-differs"), "{text}");
    assert!(text.contains("- surface id=\"5\"\n    + surface id=\"2\""), "{text}");
    passes(&folder.path, &["--update"]);
    passes(&folder.path, &[]);
}

#[test]
fn a_scenarios_seed_wins_over_the_command_lines() {
    let folder = ghost(
        "*own\nseed: 5\nlabel: dice\nsnapshot: own\n*default\nlabel: dice\nsnapshot: default",
    );
    passes(&folder.path, &["--update"]);
    passes(&folder.path, &[]);
    let (_, text) = test(&folder.path, &["--seed", "9"]);
    assert!(text.contains("ok     own") && text.contains("FAILED default"), "{text}");
}

#[test]
fn the_real_save_is_neither_read_nor_written() {
    let save =
        r#"{"version":1,"variables":{"name":"Real"},"boot_count":9,"talk_count":0,"decks":[]}"#;
    let folder = ghost(
        "*a\nevent: OnBoot\nsays: stranger\nset: name = Test\nwait: 5 min\nrestart\nsaved: name = Test",
    );
    folder.write("profile/save.json", save);
    test(&folder.path, &["--all"]);
    passes(&folder.path, &[]);
    assert_eq!(fs::read_to_string(folder.path.join("profile/save.json")).unwrap(), save);
    assert_eq!(fs::read_dir(folder.path.join("profile")).unwrap().count(), 1);
}

#[test]
fn files_are_found_as_notepad_and_its_users_leave_them() {
    let folder = ghost("*a\nevent: OnBoot\nsays: Hello");
    let text = "＊あいさつ\r\n　イベント：OnBoot\r\n　言う：Hello\r\n";
    let utf16: Vec<_> =
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    folder.write("scenarios/more/B.TXT", utf16);
    folder.write("scenarios/._a.txt", [0, 5, 22, 7]);
    folder.write("scenarios/notes.md", "not a scenario");
    for (path, count) in
        [("", 2), ("scenarios", 2), ("scenarios/more", 1), ("scenarios/more/B.TXT", 1)]
    {
        assert!(
            passes(&folder.path.join(path), &[]).contains(&format!("{count} passed")),
            "{path}"
        );
    }
}

#[test]
fn no_scenarios_is_not_a_success_and_neither_is_a_ghost_with_errors() {
    let folder = ghost("# Nothing yet.");
    assert_eq!(test(&folder.path, &[]).0, 2);
    folder.write("scenarios/a.txt", "*a\nevent: OnBoot\nsays: Hello");
    folder.write("dic/bad.pasta", "*bad\n  !if true\n");
    let (status, text) = test(&folder.path, &[]);
    assert!(status == 1 && text.contains("1 passed"), "{text}");
}

#[test]
fn the_sample_ghost_passes_with_every_line_reached() {
    let text = passes(repository(), &["--all"]);
    assert!(
        text.contains("0 failed")
            && text.contains("0 warning(s)")
            && !text.contains("Never reached"),
        "{text}"
    );
}

#[test]
fn a_new_ghost_passes_its_own_scenarios_and_those_of_the_manual() {
    let manual = fs::read_to_string(repository().join("docs/testing.md")).unwrap();
    let examples: Vec<_> =
        manual.split("```scenario").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    for (language, example) in [("en", examples[0]), ("ja", examples[1])] {
        let folder = Folder::new(&[]);
        pasta().arg("new").arg(&folder.path).args(["--lang", language]).assert().success();
        folder.write("ghost/master/scenarios/manual.txt", example);
        let text = passes(&folder.path, &["--all", "--lang", "en"]);
        assert!(text.contains("7 passed") && !text.contains("Never reached"), "{text}");
    }
}

#[test]
fn choose_clicks_what_the_baseware_would_let_a_user_click() {
    const LINKS: &str = r#"
*menu
  Ann: \q[Tea,OnOrder,tea,"hot, please"]\q[Cake,cake]\q[pie][Old pie]\q[Lost,OnLost]\q[Mute,mute]
  Ann: \__q[OnOrder,milk,cold]Mi\s[1]lk\__q, \_a[spoon,silver]a spoon\_a or sugar.
  Ann: \q[More,"script:Well?\q[Again,cake]"]
  @?water "Water"
  -water
  Ann: Plain.
*OnOrder
  Ann: $0, $1.
*cake
  Ann: A slice.
*pie
  Ann: Stale.
*OnAnchorSelectEx
  !if $1 == "spoon"
    Ann: $0, $1, $2.
  !end
"#;
    let play = |steps: &str| {
        let folder = Folder::new(&[
            ("dic/a.pasta", LINKS),
            ("dic/terms.pasta", "*sugar\n  Ann: Sweet.\n"),
            ("pasta.toml", "[ghost]\nanchors = ['dic/terms.pasta']\n"),
            ("scenarios/a.txt", &format!("*a\nlabel: menu\nchoose: {steps}")),
        ]);
        test(&folder.path, &[])
    };
    for steps in [
        "Water\nsays: Plain",
        "0\nsays: Plain",
        "1\nsays: tea, hot, please.",
        "Cak\nsays: A slice",
        "Old pie\nsays: Stale",
        "Milk\nsays: milk, cold.",
        "a spoon\nsays: a spoon, spoon, silver.",
        "sugar\nsays: Sweet",
        "More\nsays: Well?\nchoose: Again\nsays: A slice",
        "Mute\nsilent",
    ] {
        let (status, text) = play(steps);
        assert_eq!(status, 0, "{steps}: {text}");
    }
    for (steps, expected) in [
        ("Lost\nsays: a", "test-unheard-event"),
        ("Mute\nsays: a", "test-unheard-event"),
        ("Soup\nsays: a", "[7] a spoon"),
        ("Cake\nchoose: Tea\nsays: a", "test-no-such-choice"),
    ] {
        let (status, text) = play(steps);
        assert!(status == 1 && text.contains(expected), "{steps}: {text}");
    }
}
