//! `pasta serve`

use serde_json::{Value as Json, json};

use crate::support::{Folder, pasta, repository, transcript};

const SCRIPT: &str = r#"
*OnAsk
  A: %(r0)?\x
  @?yes "Yes"
  -yes
  A: $*name
*OnTalk
  A: one
  >yield
  A: two
*sum
  $n = $0 + $1
  A: $n
"#;

/// Each reply as its transcript and its closing line.
fn replies(output: &[u8]) -> Vec<(String, Json)> {
    let (mut replies, mut tokens) = (Vec::new(), Vec::new());
    for line in str::from_utf8(output).unwrap().lines() {
        let mut object: Json = line.parse().unwrap();
        if object["type"] == "done" {
            object.as_object_mut().unwrap().remove("type");
            replies.push((transcript(tokens.drain(..)), object));
        } else {
            tokens.push(serde_json::from_value(object).unwrap());
        }
    }
    assert_eq!(tokens, []);
    replies
}

fn serve(folder: &Folder, input: impl Into<Vec<u8>>) -> Vec<(String, Json)> {
    let mut command = pasta();
    command.arg("serve").arg(&folder.path).arg("--save").arg(folder.path.join("save.json"));
    replies(&command.write_stdin(input).output().unwrap().stdout)
}

#[test]
fn a_conversation_waits_while_other_requests_are_served() {
    let (no_choice, no_click) = ("the talk offers no choice 1", "no talk waits for a click");
    let exchanges = [
        (
            json!({"type": "event", "name": "OnAsk", "args": [5]}),
            "<A>5?{x}",
            json!({"state": "click"}),
        ),
        (json!({"type": "answer"}), "{q:Yes}", json!({"state": "choice"})),
        (
            json!({"type": "label", "name": "sum", "args": [1, 2.5]}),
            "<A>3.5",
            json!({"state": "ended"}),
        ),
        (json!({"type": "event", "name": "OnNothing"}), "", json!({})),
        (json!({"type": "tick", "may_speak": false}), "", json!({})),
        (json!({"type": "get", "name": "name"}), "", json!({"value": null})),
        (json!({"type": "set", "name": "name", "value": "\\e名"}), "", json!({})),
        (json!({"type": "answer", "index": 1}), "", json!({"error": no_choice})),
        (json!({"type": "answer"}), "", json!({"error": no_click})),
        (json!({"type": "answer", "index": 0}), "<A>\\e名", json!({"state": "ended"})),
        (json!({"type": "event", "name": "OnTalk"}), "<A>one{pause}", json!({"state": "paused"})),
        (json!({"type": "event", "name": "OnTalk"}), "<A>two", json!({"state": "ended"})),
        (json!({"type": "save"}), "", json!({})),
        (json!({"type": "set", "name": "late", "value": true}), "", json!({})),
    ];
    let folder = Folder::new(&[("dic/t.pasta", SCRIPT)]);
    let input: String = exchanges.iter().map(|(request, ..)| format!("{request}\r\n")).collect();
    assert_eq!(serve(&folder, input), exchanges.map(|(_, said, done)| (said.to_owned(), done)));
    let next_time = serve(&folder, r#"{"type": "get", "name": "late"}"#);
    assert_eq!(next_time[0].1, json!({"value": true}));
}

#[test]
fn a_bad_request_gets_an_error_and_the_next_is_served() {
    let too_long = format!(r#"{{"type":"get","name":"{}"}}"#, "x".repeat(17 << 20));
    let bad: [&[u8]; 8] = [
        b"hello",
        b"\xff",
        b"{}",
        br#"{"type":"dance"}"#,
        br#"{"type":"reload","now":true}"#,
        br#"{"type":"set","name":"a","value":[}"#,
        br#"{"type":"label","name":"nowhere"}"#,
        too_long.as_bytes(),
    ];
    let good = "\n\n\u{feff}{\"type\":\"get\",\"name\":\"a\"}".as_bytes();
    let mut replies =
        serve(&Folder::new(&[("dic/t.pasta", SCRIPT)]), [&bad.join(&b'\n'), good].concat());
    assert_eq!(replies.pop().unwrap().1, json!({"value": null}));
    assert_eq!(replies.len(), bad.len());
    assert!(replies.iter().all(|(_, done)| done["error"].is_string()));
}

#[test]
fn lists_and_maps_are_set_and_got() {
    let value = json!({"bag": [1, "two", null], "empty": {}});
    let input =
        [json!({"type": "set", "name": "a", "value": value}), json!({"type": "get", "name": "a"})];
    let input = input.map(|request| request.to_string()).join("\n");
    let replies = serve(&Folder::new(&[("dic/t.pasta", SCRIPT)]), input);
    assert_eq!(replies[1].1, json!({ "value": value }));
}

#[test]
fn a_reload_reads_the_files_again_and_reports_their_problems() {
    use std::io::{BufRead as _, BufReader, Write as _};
    use std::process::{Command, Stdio};

    let folder = Folder::new(&[("dic/t.pasta", "*t\n  A: old"), ("pasta.toml", "what = 1")]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_pasta"));
    command.arg("serve").arg(&folder.path).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut ask = |request: Json| {
        writeln!(child.stdin.as_ref().unwrap(), "{request}").unwrap();
        let mut reply = String::new();
        while !reply.contains(r#""type":"done""#) {
            reply += &(lines.next().unwrap() + "\n");
        }
        let (said, done) = replies(reply.as_bytes()).remove(0);
        (said, done["diagnostics"][0]["code"].as_str().unwrap_or_default().to_owned())
    };
    let label = json!({"type": "label", "name": "t"});
    assert_eq!(ask(label.clone()), ("<A>old".into(), "unknown-setting".into()));
    assert_eq!(ask(label.clone()), ("<A>old".into(), String::new()));
    folder.write("dic/t.pasta", "*t\n  A: new$unset");
    assert_eq!(ask(json!({"type": "reload"})), (String::new(), "unknown-setting".into()));
    assert_eq!(ask(label), ("<A>new{error}".into(), "unset-variable".into()));
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn the_published_schema_is_the_generated_one() {
    let published = std::fs::read_to_string(repository().join("docs/token.schema.json")).unwrap();
    pasta().args(["serve", "--schema"]).assert().success().stdout(published.replace('\r', ""));
}
