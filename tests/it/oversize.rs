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
