//! Input of absurd size is refused for its size, and what comes after it still works.

use crate::support::{Folder, pasta};

const LIMIT: usize = 16 << 20;

fn replies(command: &str, input: String) -> String {
    let folder = Folder::new(&[("dic/a.pasta", "*OnBoot\n  A: Hi.\n")]);
    let output = pasta().arg(command).arg(&folder.path).write_stdin(input).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_shiori_request_is_refused_for_its_size() {
    let request = |header: &str| format!("GET SHIORI/3.0\r\nID: OnBoot\r\n{header}\r\n\r\n");
    let long = format!("Reference0: {}", "あ".repeat(LIMIT / 3 + 1));
    let sparse = format!("X: {}\r\nReference200000: a", "x".repeat(300_000));
    let said = replies("shiori", [&long, &sparse, "Sender: test"].map(request).concat());
    let said: Vec<_> = said.split_inclusive("\r\n\r\n").collect();
    assert!(said[0].contains(" 400 ") && said[0].contains("the limit is 16 MiB"), "{said:?}");
    assert!(said[1].contains(" 400 ") && said[1].contains("too large"), "{said:?}");
    assert!(said[2].contains(" 200 "), "{said:?}");
}

#[test]
fn a_serve_line_is_refused_for_its_size() {
    let get = r#"{"type":"get","name":"n"}"#;
    let padded = |length: usize| " ".repeat(length - get.len()) + get + "\n";
    let crowded = format!(r#"{{"type":"event","name":"a","args":[{}0]}}"#, "0,".repeat(200_000));
    let said = replies("serve", padded(LIMIT + 100) + &crowded + "\n" + &padded(LIMIT - 1));
    let refused: Vec<_> = said.lines().map(|line| line.contains("too large")).collect();
    assert_eq!(refused, [true, true, false], "{said}");
}

fn findings(folder: &Folder, more: &[&str]) -> Vec<(String, String, String)> {
    let output =
        pasta().args(["check", "--format", "json"]).args(more).arg(&folder.path).output().unwrap();
    let finding = |line| {
        let found: serde_json::Value = serde_json::from_str(line).unwrap();
        ["file", "code", "message"].map(|key| found[key].as_str().unwrap().to_owned()).into()
    };
    String::from_utf8(output.stdout).unwrap().lines().map(finding).collect()
}

#[test]
fn a_file_gives_a_hundred_errors_and_the_number_of_the_rest() {
    for (name, head, line) in [
        ("dic/a.pasta", "", "!!\n"),
        ("dic/a.pasta", "*OnBoot\n", "  !!\n"),
        ("main.knf", "", "= =\n"),
        ("main.knf", "", "jump(\"nowhere\")\n"),
        ("main.adv", "", "goto *nowhere\n"),
    ] {
        let folder = Folder::new(&[(name, &(head.to_owned() + &line.repeat(350)))]);
        let found = findings(&folder, &[]);
        assert_eq!(found.len(), 101, "{line} {:?}", found.first());
        assert_eq!((&*found[100].0, &*found[100].1), (name, "too-many-errors"));
        assert!(found[100].2.starts_with("250 more"), "{line} {:?}", found[100]);
    }
}

#[test]
fn a_ghost_gives_a_thousand_errors_and_still_talks() {
    let folder = Folder::new(&[("dic/z.pasta", "*OnBoot\n  A: Hi.\n")]);
    (0..300).for_each(|number| folder.write(&format!("dic/{number:03}.pasta"), "!!\n".repeat(20)));
    let mut ghost = pasta_rune::Ghost::builder()
        .language(pasta_rune::Language::English)
        .load(&folder.path)
        .unwrap();
    assert_eq!(ghost.diagnostics().len(), 1001);
    assert!(ghost.diagnostics()[1000].message.starts_with("5000 more"));
    assert!(ghost.event("OnBoot", &[]).is_some());
    let summary = pasta().arg("check").arg(&folder.path).output().unwrap().stdout;
    assert!(String::from_utf8(summary).unwrap().contains("6000 error(s)"));
}

#[test]
fn warnings_crowd_out_no_error_and_those_turned_off_take_no_room() {
    let script =
        "*OnBoot\n".to_owned() + &"  A: @unknown\n".repeat(150) + "  >nowhere\n*unused\n  A: x\n";
    let folder = Folder::new(&[("dic/a.pasta", &script)]);
    let codes = |more| findings(&folder, more).into_iter().map(|found| found.1).collect::<Vec<_>>();
    let all = codes(&[]);
    assert!(all.contains(&"unknown-label".into()) && all.contains(&"too-many-warnings".into()));
    assert_eq!(codes(&["--allow", "unknown-name"]), ["unknown-label", "unused-label"]);
}
