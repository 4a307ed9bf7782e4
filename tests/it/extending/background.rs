//! Calls that let the talk stop. The plug-in's `gate` answers once the test has made a file.

use pasta_rune::{Ghost, Talk, TalkState, Token};

use super::peers::{LIBRARY, PATIENT, await_note, build, eventually, is_running, load};
use crate::support::{Folder, pasta, repository, transcript};

const SCRIPT: &str = r#"
*ask
  A: Wait. It is @s(gate $0), @s(count)!
  B: Good.
*nested
  A: @wrapped($0)
  $*after = 1
*together
  A & B: Ready @shout!
@shout: @s(gate go)
*pid
  $*pid = @s(pid)
*other
  B: Hello @twice(x)
*drawn
  >guarded
*guarded
  &条件: @s(echo yes) == "yes"
  A: in
"#;
const RUNE: &str = r#"
fn wrapped(gate) {
    let marks = ["<", ">"].iter().map(|mark| mark + pasta::saori("s", "gate", gate).result);
    pasta::set("inside", marks.collect::<String>());
    pasta::get("inside")
}
fn twice(text) { `${text}${text}` }
"#;

fn folder(settings: &str, script: &str) -> Folder {
    let settings = format!("[saori.s]\nlibrary = 'plugin.so'\nbackground = true\n{settings}");
    let folder =
        Folder::new(&[("pasta.toml", &settings), ("dic/t.pasta", script), ("main.rune", RUNE)]);
    build(&folder, "plugin.c", "plugin.so", LIBRARY);
    folder
}

fn ghost() -> (Folder, Ghost) {
    let folder = folder(PATIENT, SCRIPT);
    let ghost = load(&folder);
    (folder, ghost)
}

/// The talk, once it has stopped, and what it has said until then.
fn stopped(ghost: &mut Ghost, label: &str, gate: &str) -> (Talk, String) {
    let mut talk = ghost.label(label, &[gate.into()]).unwrap();
    let text = transcript(&mut talk);
    assert_eq!(talk.state(), TalkState::AwaitingPeer, "{text}");
    (talk, text)
}

fn rest(mut talk: Talk) -> String {
    let mut text = transcript(&mut talk);
    while talk.state() == TalkState::AwaitingPeer {
        talk.resume();
        text += &transcript(&mut talk);
    }
    assert_eq!(talk.state(), TalkState::Ended);
    text
}

#[test]
fn a_tick_goes_on_with_the_talk_once_it_is_answered_and_the_ghost_may_speak() {
    let (folder, mut ghost) = ghost();
    let (talk, text) = stopped(&mut ghost, "ask", "go");
    assert_eq!((&*text, talk.is_answered()), ("<A>Wait. It is ", false));
    assert!(ghost.tick(true).is_none());
    folder.write("go", "");
    eventually(|| talk.is_answered().then_some(()));
    drop(talk);
    assert!(ghost.tick(false).is_none());
    assert_eq!(rest(ghost.tick(true).unwrap()), "open, 2!<B>Good.");
    assert!(ghost.tick(true).is_none());
    assert_eq!(ghost.take_reports(), []);
}

#[test]
fn talks_stop_inside_rune_and_go_on_in_any_order_around_others() {
    let (folder, mut ghost) = ghost();
    let (first, _) = stopped(&mut ghost, "nested", "one");
    let (second, _) = stopped(&mut ghost, "nested", "two");
    assert_eq!(rest(ghost.label("other", &[]).unwrap()), "<B>Hello xx");
    folder.write("one", "");
    folder.write("two", "");
    assert_eq!([rest(second), rest(first)], ["<A><open>open"; 2]);
    assert_eq!(ghost.take_reports(), []);
}

#[test]
fn a_speech_for_two_is_closed_at_the_call_and_opened_again() {
    let (folder, mut ghost) = ghost();
    let (talk, text) = stopped(&mut ghost, "together", "");
    assert!(text.starts_with("<A>{sync}Ready ") && text.ends_with("{/sync}"), "{text}");
    folder.write("go", "");
    let text = rest(talk);
    assert!(text.starts_with("{sync}open") && text.ends_with("!{/sync}"), "{text}");
}

#[test]
fn a_cancelled_talk_runs_no_further_and_its_answer_is_not_taken_for_the_next() {
    let (folder, mut ghost) = ghost();
    let (mut talk, _) = stopped(&mut ghost, "nested", "go");
    await_note(&folder, "plugin.log", "gate");
    talk.cancel();
    assert_eq!(talk.collect::<Vec<_>>(), [Token::End]);
    folder.write("go", "");
    assert_eq!(
        rest(ghost.label("ask", &["go".into()]).unwrap()),
        "<A>Wait. It is open, 3!<B>Good."
    );
    assert_eq!([ghost.get("inside"), ghost.get("after")], [None, None]);
    assert_eq!(ghost.take_reports(), []);
}

#[test]
fn a_reload_and_a_drop_end_the_call_and_its_talk() {
    let (folder, mut ghost) = ghost();
    let start_a_call = |ghost: &mut Ghost| {
        folder.write("plugin.log", "");
        rest(ghost.label("pid", &[]).unwrap());
        let (talk, _) = stopped(ghost, "nested", "never");
        await_note(&folder, "plugin.log", "gate");
        (talk, ghost.get("pid").unwrap().to_string())
    };
    let (talk, pid) = start_a_call(&mut ghost);
    ghost.reload().unwrap();
    assert_eq!((talk.collect::<Vec<_>>(), is_running(&pid)), (vec![Token::End], false));
    assert_eq!((ghost.take_reports(), ghost.get("after")), (vec![], None));
    let (talk, pid) = start_a_call(&mut ghost);
    drop(ghost);
    assert_eq!((talk.collect::<Vec<_>>(), is_running(&pid)), (vec![Token::End], false));
}

#[test]
fn a_library_inside_the_host_is_loaded_again_only_after_its_cancelled_call() {
    let folder = folder(&format!("{PATIENT}\nisolate = false\ncharset = 'UTF-8'"), SCRIPT);
    let mut ghost = load(&folder);
    let _cancelled = stopped(&mut ghost, "nested", folder.path.join("go").to_str().unwrap());
    await_note(&folder, "plugin.log", "gate");
    ghost.reload().unwrap();
    let (next, _) = stopped(&mut ghost, "pid", "");
    folder.write("go", "");
    rest(next);
    let log = std::fs::read_to_string(folder.path.join("plugin.log")).unwrap();
    assert_eq!((&*log, ghost.take_reports()), ("load\ngate\nunload\nload\n", vec![]));
}

#[test]
fn a_timeout_is_the_peers_own_and_the_talk_goes_on_after_it() {
    let folder = folder("timeout = 300\n[limits]\npeer_time = 0", "*t\n  A: a@s(hang)b");
    let mut ghost = load(&folder);
    assert_eq!(rest(ghost.label("t", &[]).unwrap()), "<A>a{error}b");
    assert_eq!(ghost.take_reports()[0].code, "peer-timeout");
}

#[test]
fn a_condition_waits_for_its_answer_but_only_for_the_talks_time() {
    for (time, said, code) in [(60_000, "<A>in", None), (0, "{error}", Some("peer-time-limit"))] {
        let folder = folder(&format!("{PATIENT}\n[limits]\npeer_time = {time}"), SCRIPT);
        let mut ghost = load(&folder);
        let text = transcript(ghost.label("drawn", &[]).unwrap());
        assert!(text.starts_with(said), "{text}");
        assert_eq!(ghost.take_reports().first().map(|report| &*report.code), code);
    }
}

#[test]
fn a_silent_label_of_the_tick_goes_on_too() {
    let script = "*OnSecondChange\n  !if @exists($*asked) == false\n  $*asked = 1\n  $*got = @s(gate go)\n  !end";
    let folder = folder(PATIENT, script);
    let mut ghost = load(&folder);
    ghost.tick(true);
    folder.write("go", "");
    let got = eventually(|| {
        ghost.tick(true).into_iter().flatten().for_each(drop);
        ghost.get("got")
    });
    assert_eq!(got, "open".into());
}

#[test]
fn a_label_that_only_assigns_stops_like_any_other() {
    let folder = folder(PATIENT, "*OnAsk\n  $*got = @s(gate go)");
    let mut ghost = load(&folder);
    let mut talk = ghost.event("OnAsk", &[]).unwrap();
    assert_eq!((talk.next(), talk.state()), (None, TalkState::AwaitingPeer));
    folder.write("go", "");
    assert_eq!((rest(talk), ghost.get("got")), (String::new(), Some("open".into())));
}

#[test]
fn run_and_serve_wait_when_they_are_to() {
    let folder = folder(PATIENT, "*t\n  A: a@s(nap 200)b");
    let run = pasta().args(["run", "--format", "sakura"]).arg(&folder.path).assert();
    run.success().stdout("\\0a200b\\e\n");

    folder.write("dic/t.pasta", "*t\n  A: a@s(gate go)b");
    let mut serve = std::process::Command::new(env!("CARGO_BIN_EXE_pasta"));
    let piped = std::process::Stdio::piped;
    let mut child =
        serve.arg("serve").arg(&folder.path).stdin(piped()).stdout(piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut lines = std::io::BufRead::lines(std::io::BufReader::new(output)).map(Result::unwrap);
    let mut ask = move |request: &str| {
        std::io::Write::write_all(&mut input, format!("{request}\n").as_bytes()).unwrap();
        let mut tokens = Vec::<Token>::new();
        let mut keep = |line: &String| serde_json::from_str(line).map(|it| tokens.push(it)).is_ok();
        let done = lines.find(|line| !keep(line)).unwrap();
        transcript(tokens) + &done
    };
    assert_eq!(ask(r#"{"type":"label","name":"t"}"#), r#"<A>a{"type":"done","state":"peer"}"#);
    assert_eq!(ask(r#"{"type":"tick","may_speak":true}"#), r#"{"type":"done"}"#);
    folder.write("go", "");
    assert_eq!(ask(r#"{"type":"wait"}"#), r#"openb{"type":"done","state":"ended"}"#);
    assert_eq!(ask(r#"{"type":"wait"}"#), r#"{"type":"done"}"#);
    drop(ask);
    assert!(child.wait().unwrap().success());
}

fn test(folder: &Folder, scenario: &str, flags: &[&str]) -> (bool, String) {
    folder.write("scenarios/a.txt", format!("*title\n{scenario}"));
    let output = pasta().arg("test").args(flags).arg(&folder.path).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn in_a_scenario_a_background_call_takes_one_second() {
    let folder = folder(PATIENT, "*t\n  A: before @s(echo real) after");
    let steps = "label: t\nsays: before\ndoes not say: after\nwait: 1 s\nsays: real after";
    let (has_passed, said) = test(&folder, steps, &[]);
    assert!(has_passed, "{said}");
}

#[test]
fn the_example_ghost_passes_its_tests() {
    let example = repository().join("examples/oracle");
    pasta().arg("check").arg(&example).assert().success().stderr("");
    pasta().args(["test", "--all"]).arg(&example).assert().success().stderr("");
}

#[test]
fn canned_answers_keep_tests_from_starting_peers() {
    let settings = "[mcp.m]\nprogram = './absent'\n[test.canned]\ns = ['sunny', 'a', 21]\n\
                    m = 'any'\n'm info' = { size = 3 }";
    let script = "*init\n  !s(x)\n*OnTalk\n  A: @s(x) %(Value1)\n\
                  *OnAsk\n  !m(info)\n  A: @value($ValueData[size]) @m(chat)";
    let folder = folder(settings, script);
    let steps = "event: OnTalk\nwait: 1 s\nsays: sunny 21\nevent: OnAsk\nsays: 3 any\n\
                 仮応答：ｍ　chat＝「やあ」\nrestart\nevent: OnAsk\nsays: 3 やあ";
    let (has_passed, said) = test(&folder, steps, &["--all"]);
    assert!(has_passed && !said.contains("Never reached"), "{said}");
    assert!(!folder.path.join("plugin.log").exists());
    let (has_passed, said) = test(&folder, "canned: ss = x\nevent: OnAsk\nsays: 3", &[]);
    assert!(!has_passed && said.contains("canned-answer-unused"), "{said}");
    // Only tests get them.
    pasta().args(["run", "--event", "OnAsk"]).arg(&folder.path).assert().code(1);
}
