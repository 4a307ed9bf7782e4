use pasta_rune::Ghost;

use super::peers::{PATIENT, await_note, build, complaint, eventually, is_running, load};
use super::said;
use crate::support::{Folder, spoken};

const SCRIPT: &str = r#"
*one
  A: @m($0)
*typed
  A: @m(show n: "１２" s: 3 list: "[1]" other: "4")
*pieces
  !m(mixed)
  A: %(ValueCount)/%(Value0)/%(Value1)
*data
  !m(show bag: @list(1 2))
  A: @value($ValueData[bag][1])
*rune
  A: @nested()
*toolless
  !m(n: 1)
"#;
const RUNE: &str =
    r#"fn nested() { pasta::mcp("m", "show", #{ deep: #{ list: [1, true] } }).result }"#;

fn server(settings: &str) -> (Folder, Ghost) {
    let settings = format!("[mcp.m]\nprogram = 'server'\n{settings}");
    let folder =
        Folder::new(&[("pasta.toml", &settings), ("dic/t.pasta", SCRIPT), ("main.rune", RUNE)]);
    build(&folder, "server.c", "server", &[]);
    let ghost = load(&folder);
    (folder, ghost)
}

fn pid(folder: &Folder) -> String {
    std::fs::read_to_string(folder.path.join("server.pid")).unwrap()
}

#[test]
fn tools_take_named_arguments_and_give_text() {
    let (_folder, mut ghost) = server(&format!("{PATIENT}\nenv.GREETING = 'やあ'"));
    assert_eq!(said(&mut ghost, "typed", &[]), r#"{"list":[1],"n":12,"other":"4","s":"3"}"#);
    assert_eq!(said(&mut ghost, "rune", &[]), r#"{"deep":{"list":[1,true]}}"#);
    assert_eq!(said(&mut ghost, "data", &[]), "2");
    assert_eq!(said(&mut ghost, "pieces", &[]), r"2/\s[1]a/b");
    assert_eq!(said(&mut ghost, "one", &["env"]), "やあ");
    assert_eq!(said(&mut ghost, "toolless", &[]), "{wrong-argument-count}");
}

#[test]
fn a_server_lives_from_its_first_call_to_the_unload_even_if_it_will_not_go() {
    let (folder, mut ghost) = server(&format!("{PATIENT}\nargs = ['stubborn']"));
    assert!(!folder.path.join("server.pid").exists());
    let first = said(&mut ghost, "one", &["pid"]);
    assert_eq!(said(&mut ghost, "one", &["pid"]), first);
    ghost.reload().unwrap();
    assert!(!is_running(&first));
    let second = said(&mut ghost, "one", &["pid"]);
    drop(ghost);
    assert!(!is_running(&second));
}

#[test]
fn a_server_without_the_handshake_is_discovered() {
    let (folder, mut ghost) = server(&format!("{PATIENT}\nargs = ['modern']"));
    assert_eq!(said(&mut ghost, "one", &["pid"]), pid(&folder));
}

#[test]
fn an_undeclared_tool_starts_nothing() {
    let (folder, mut ghost) = server(&format!("{PATIENT}\ntools = ['pid']"));
    assert_eq!(said(&mut ghost, "one", &["env"]), "{undeclared-tool}");
    assert!(!folder.path.join("server.pid").exists());
    assert_eq!(said(&mut ghost, "one", &["pid"]), pid(&folder));
}

#[test]
fn a_refusal_keeps_the_server() {
    let (_folder, mut ghost) = server(PATIENT);
    let before = said(&mut ghost, "one", &["pid"]);
    assert!(complaint(&mut ghost, "one", "fail").contains("no luck"));
    assert!(complaint(&mut ghost, "one", "shwo").contains("no such tool Did you mean `show`?"));
    assert_eq!(said(&mut ghost, "one", &["pid"]), before);
}

#[test]
fn a_failing_server_is_an_error_and_the_next_call_works() {
    let (folder, mut ghost) = server(PATIENT);
    for (tool, code) in [
        ("crash", "crashed"),
        ("broken", "garbled"),
        ("wrong", "garbled"),
        ("flood", "output-limit"),
    ] {
        assert_eq!(said(&mut ghost, "one", &[tool]), format!("{{peer-{code}}}"), "{tool}");
        assert_eq!(said(&mut ghost, "one", &["pid"]), pid(&folder));
    }
    assert!(complaint(&mut ghost, "one", "crash").contains("3: TypeError: it went wrong"));
}

#[test]
fn a_call_that_times_out_is_cancelled_and_the_server_stays() {
    let (folder, mut ghost) = server("timeout = 1500");
    let first = said(&mut ghost, "one", &["pid"]);
    assert_eq!(said(&mut ghost, "one", &["ignored"]), "{peer-timeout}");
    assert_eq!(said(&mut ghost, "one", &["pid"]), first);
    await_note(&folder, "server.log", "notifications/cancelled");
}

#[test]
fn a_server_that_keeps_hanging_is_ended() {
    let (folder, mut ghost) = server("timeout = 100");
    let outcomes: String = (0..4).map(|_| said(&mut ghost, "one", &["hang"])).collect();
    assert_eq!(outcomes, "{peer-timeout}".repeat(3) + "{peer-resting}");
    // On a busy machine it may have been ended before it wrote anything.
    let pid = std::fs::read_to_string(folder.path.join("server.pid")).unwrap_or_default();
    eventually(|| (pid.is_empty() || !is_running(&pid)).then_some(()));
}

#[test]
fn between_calls_the_output_is_read_and_pings_are_answered() {
    let (folder, mut ghost) = server(PATIENT);
    let first = said(&mut ghost, "one", &["chatty"]);
    folder.write("go", "");
    await_note(&folder, "server.log", r#""id":"are-you-there","result":{}"#);
    assert_eq!(said(&mut ghost, "one", &["pid"]), first);
}

#[test]
fn a_batch_and_half_a_character_are_read() {
    let (_folder, mut ghost) = server(PATIENT);
    let first = said(&mut ghost, "one", &["batch"]);
    assert_eq!(said(&mut ghost, "one", &["half"]), "a\u{fffd}");
    assert_eq!(said(&mut ghost, "one", &["pid"]), first);
}

#[test]
fn the_tools_are_listed_again_when_they_have_changed() {
    let (folder, mut ghost) = server(PATIENT);
    assert!(said(&mut ghost, "typed", &[]).contains(r#""n":12"#));
    said(&mut ghost, "one", &["change"]);
    assert!(said(&mut ghost, "typed", &[]).contains(r#""n":"１２""#));
    let log = std::fs::read_to_string(folder.path.join("server.log")).unwrap();
    assert_eq!(log.matches("tools/list").count(), 2);
}

#[test]
fn the_servers_own_reason_is_shown() {
    let (_folder, mut ghost) = server(PATIENT);
    let message = complaint(&mut ghost, "one", "explains");
    assert!(message.contains(r#"Upstream failed ({"status":429})"#), "{message}");
    let (_folder, mut ghost) = server(&format!("{PATIENT}\nargs = ['keyless']"));
    for _each_start_anew in 0..2 {
        let message = complaint(&mut ghost, "one", "pid");
        assert!(message.contains("started: Not set up (API_KEY is missing)"), "{message}");
    }
}

#[test]
fn a_server_that_outlasts_its_input_is_asked_to_end() {
    let (folder, mut ghost) = server(&format!("{PATIENT}\nargs = ['lingers']"));
    said(&mut ghost, "one", &["pid"]);
    drop(ghost);
    await_note(&folder, "server.log", "SIGTERM");
}

#[test]
fn a_background_call_holds_up_no_other_and_is_cancelled_with_its_talk() {
    let (folder, mut ghost) = server(&format!("{PATIENT}\nbackground = true"));
    let mut slow = ghost.label("one", &["ignored".into()]).unwrap();
    slow.by_ref().for_each(drop);
    await_note(&folder, "server.log", "ignored");
    let mut quick = ghost.label("one", &["pid".into()]).unwrap();
    let mut text = spoken(&mut quick);
    quick.resume();
    text += &spoken(quick);
    assert_eq!((text, slow.is_answered()), (pid(&folder), false));
    slow.cancel();
    await_note(&folder, "server.log", "notifications/cancelled");
}

#[test]
fn a_server_that_does_not_start_properly_is_an_error() {
    for (how, timeout, code) in
        [("quits", 60_000, "crashed"), ("babbles", 60_000, "garbled"), ("mute", 1000, "timeout")]
    {
        let (folder, mut ghost) = server(&format!("timeout = {timeout}\nargs = ['{how}']"));
        assert_eq!(said(&mut ghost, "one", &["pid"]), format!("{{peer-{code}}}"));
        drop(ghost);
        assert!(!is_running(&pid(&folder)));
    }
}

#[test]
fn a_slow_start_goes_on_after_the_call_has_given_up() {
    let (folder, mut ghost) = server("timeout = 1500\nargs = ['late']");
    assert_eq!(said(&mut ghost, "one", &["pid"]), "{peer-timeout}");
    let starting = pid(&folder);
    folder.write("go", "");
    assert_eq!(said(&mut ghost, "one", &["pid"]), starting);
}
