//! Building the peers of tests/peers, and what holds for every kind of them.

use std::process::Command;
use std::time::{Duration, Instant};

use pasta_rune::{Ghost, Language};

use super::said;
use crate::support::{Folder, pasta, repository};

/// Far more than a healthy peer needs on a busy machine.
pub const PATIENT: &str = "timeout = 60000";
pub const LIBRARY: &[&str] = &["-shared", "-fPIC"];

pub fn build(folder: &Folder, source: &str, output: &str, flags: &[&str]) {
    let (source, output) =
        (repository().join("tests/peers").join(source), folder.path.join(output));
    std::fs::create_dir_all(output.parent().unwrap()).unwrap();
    let status = Command::new("cc").args(flags).arg(source).arg("-o").arg(output).status().unwrap();
    assert!(status.success());
}

pub fn load(folder: &Folder) -> Ghost {
    let ghost = Ghost::builder().language(Language::English).load(&folder.path).unwrap();
    assert_eq!(ghost.diagnostics(), []);
    ghost
}

/// The message of the one error that the label gives.
pub fn complaint(ghost: &mut Ghost, label: &str, argument: &str) -> String {
    ghost.label(label, &[argument.into()]).unwrap().for_each(drop);
    let [report] = &ghost.take_reports()[..] else { panic!("not exactly one error") };
    format!("{} {}", report.message, report.help)
}

pub fn is_running(pid: &str) -> bool {
    assert!(pid.parse::<u32>().is_ok(), "{pid}");
    let state = Command::new("ps").args(["-o", "stat=", "-p", pid]).output().unwrap().stdout;
    !matches!(state.trim_ascii().first(), None | Some(b'Z'))
}

/// Waits for something that another process or thread does.
pub fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < Duration::from_secs(60), "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// Waits until the file has the text.
pub fn await_note(folder: &Folder, file: &str, text: &str) {
    eventually(|| std::fs::read_to_string(folder.path.join(file)).ok()?.find(text));
}

fn program_ghost(settings: &str, script: &str) -> (Folder, Ghost) {
    let settings = format!("[saori.p]\nprogram = 'p'\n{settings}");
    let folder = Folder::new(&[("pasta.toml", &settings), ("dic/t.pasta", script)]);
    build(&folder, "plugin.c", "p", &["-DPROGRAM"]);
    let ghost = load(&folder);
    (folder, ghost)
}

#[test]
fn a_loop_of_slow_calls_ends() {
    let script = "*t\n  !while true\n  !p(hang)\n  !end";
    let (_folder, mut ghost) = program_ghost("timeout = 200\n[limits]\npeer_time = 300", script);
    let text = said(&mut ghost, "t", &[]);
    assert!(text.starts_with("{peer-timeout}{peer-time-limit}"), "{text}");
    assert!(text.ends_with("{peer-time-limit}{error-limit}"), "{text}");
}

#[test]
fn a_click_gives_back_the_time_that_the_user_took() {
    let script = "*t\n  A: @p(hang)\\x\n  A: @p(hang)\n  A: @p(hang)";
    let (_folder, mut ghost) = program_ghost("timeout = 100\n[limits]\npeer_time = 0", script);
    let start = Instant::now();
    let mut talk = ghost.label("t", &[]).unwrap();
    talk.by_ref().for_each(drop);
    // However slow the machine, the user takes at least as long as the peer did.
    std::thread::sleep(start.elapsed());
    talk.resume();
    talk.for_each(drop);
    let codes: Vec<_> = ghost.take_reports().into_iter().map(|report| report.code).collect();
    assert_eq!(codes, ["peer-timeout", "peer-timeout", "peer-time-limit"]);
}

#[test]
fn the_output_of_one_talk_is_bounded() {
    let script = "*t\n  !repeat 3\n  A: @p(echo 0123456789x)\n  !end\n  A: on";
    let (_folder, mut ghost) =
        program_ghost(&format!("{PATIENT}\n[limits]\npeer_output = 30"), script);
    for _each_talk_anew in 0..2 {
        assert_eq!(said(&mut ghost, "t", &[]), "0123456789x0123456789x{peer-output-limit}on");
    }
}

#[test]
fn a_peer_that_keeps_hanging_is_left_alone() {
    let (_folder, mut ghost) = program_ghost("timeout = 50", "*t\n  !p(hang)");
    let outcomes: String = (0..4).map(|_| said(&mut ghost, "t", &[])).collect();
    assert_eq!(outcomes, "{peer-timeout}".repeat(3) + "{peer-resting}");
}

#[test]
fn a_script_reaches_only_what_is_declared() {
    let rune = r#"fn s() { pasta::saori("./p", "echo") } fn m() { pasta::mcp("p", "x", #{}) }"#;
    let (folder, mut ghost) = program_ghost("", "*t\n  A: @s() @m() on");
    folder.write("main.rune", rune);
    ghost.reload().unwrap();
    assert_eq!(said(&mut ghost, "t", &[]).replace(' ', ""), "{undeclared-peer}{undeclared-peer}on");
}

#[test]
fn check_lists_peers_and_only_running_starts_them() {
    let settings = "[saori.lib]\nlibrary = 'plugin.so'\nargs = ['x']\n[saori.p]\nprogram = 'a/p'\nargs = ['a b']\n\
                    [mcp.m]\ncommand = './server'\nargs = [\"\\u001b\"]\ntools = ['pid']\nenv.K = 'v'";
    let script = "*init\n  !lib(echo)\n  !m(pid)\n*OnTalk\n  A: @lib(count)";
    let folder = Folder::new(&[("pasta.toml", settings), ("dic/t.pasta", script)]);
    build(&folder, "plugin.c", "plugin.so", LIBRARY);
    build(&folder, "server.c", "server", &[]);
    let checked = pasta().arg("check").arg(&folder.path).assert().success();
    let expected = "This ghost may run:\n  SAORI lib (library): \"plugin.so\" \"x\"\n  \
                    SAORI p (program): \"a/p\" (missing) \"a b\" …\n  \
                    MCP m (tools: \"pid\"): K=\"v\" \"./server\" \"\\u{1b}\"\n";
    let printed = String::from_utf8_lossy(&checked.get_output().stdout);
    assert!(printed.starts_with(expected), "{printed}");
    pasta().arg("transpile").arg(&folder.path).assert().success();
    let traces = || ["plugin.log", "server.pid"].map(|name| folder.path.join(name).exists());
    assert_eq!(traces(), [false, false]);
    pasta().arg("run").arg(&folder.path).output().unwrap();
    assert_eq!(traces(), [true, cfg!(feature = "mcp")]);
}
