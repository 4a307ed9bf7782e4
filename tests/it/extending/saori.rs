use std::fs;

use pasta_rune::Ghost;

use super::peers::{LIBRARY, PATIENT, build, complaint, is_running, load};
use super::said;
use crate::support::{Folder, pasta};

const SCRIPT: &str = "
*one
  A: @s($0)
*two
  A: @s($0 $1)
*values
  $result = failed
  $result = @s($0 $1 $2)
  A: %(result)/%(ValueCount)
  !if $ValueCount > 1
  A: /%(Value0)/%(Value1)
  !end
*stale
  !s(echo a b)
  !s(none)
  A: $Value0
*named
  !s(to: x)
*rune
  A: @joined()
*waits
  A: \\x@s(count)
*OnLevel
  A: @s(level)
";
const RUNE: &str = r#"fn joined() {
    let reply = pasta::saori("s", "echo", ["a", 2]);
    `${reply.result} ${reply.values[0]} ${reply.values.len()}`
}"#;

fn folder(settings: &str) -> Folder {
    let settings = format!("[saori.s]\n{settings}");
    Folder::new(&[("pasta.toml", &settings), ("dic/t.pasta", SCRIPT), ("main.rune", RUNE)])
}

fn library(settings: &str, flags: &[&str]) -> (Folder, Ghost) {
    let folder = folder(&format!("library = 'SAORI\\Plugin.dll'\n{settings}"));
    build(&folder, "plugin.c", "saori/libplugin.so", &[LIBRARY, flags].concat());
    let ghost = load(&folder);
    (folder, ghost)
}

fn program(settings: &str) -> (Folder, Ghost) {
    let folder = folder(&format!("program = 'saori/tool'\n{settings}"));
    build(&folder, "plugin.c", "saori/tool", &["-DPROGRAM"]);
    let ghost = load(&folder);
    (folder, ghost)
}

fn log(folder: &Folder) -> String {
    fs::read_to_string(folder.path.join("saori/plugin.log")).unwrap_or_default().replace('\n', " ")
}

#[test]
fn a_library_gives_its_result_and_values_as_text() {
    for (settings, flags) in
        [("", &[][..]), ("", &["-DBY_ID"]), ("", &["-DUNDERSCORE"]), ("isolate = false", &[])]
    {
        let (folder, mut ghost) = library(&format!("{PATIENT}\n{settings}"), flags);
        assert_eq!(said(&mut ghost, "values", &["echo", r"\-表", "ソ"]), r"\-表/2/ソ/Shift_JIS");
        assert_eq!(said(&mut ghost, "values", &["none", "", ""]), "/0");
        assert_eq!(said(&mut ghost, "rune", &[]), "a 2 2");
        assert_eq!(said(&mut ghost, "one", &["count"]), "4");
        assert_eq!(said(&mut ghost, "stale", &[]), "{unset-variable}");
        drop(ghost);
        assert_eq!(log(&folder), "load unload ");
    }
}

#[test]
fn the_charset_is_declared_or_else_the_librarys_own() {
    let shift_jis = ("", &[][..], "2", "{peer-argument}");
    let declared = ("charset = 'UTF-8'", &[][..], "3", "🍝");
    let detected = ("", &["-DUTF8"][..], "3", "🍝");
    for (settings, flags, bytes, emoji) in [shift_jis, declared, detected] {
        let (_folder, mut ghost) = library(&format!("{PATIENT}\n{settings}"), flags);
        assert_eq!(said(&mut ghost, "two", &["bytes", "あ"]), bytes);
        assert_eq!(said(&mut ghost, "two", &["echo", "🍝"]), emoji);
    }
}

#[test]
fn an_argument_cannot_add_a_header() {
    let (_folder, mut ghost) = library(PATIENT, &[]);
    assert_eq!(said(&mut ghost, "two", &["echo", "a\r\nArgument2: b"]), "{peer-argument}");
    assert_eq!(said(&mut ghost, "named", &[]), "{wrong-argument-name}");
}

#[test]
fn a_failing_library_is_an_error_and_the_next_call_works() {
    let (_folder, mut ghost) = library(PATIENT, &[]);
    for (mode, code) in [
        ("bad", "refused"),
        ("garbage", "garbled"),
        ("null", "garbled"),
        ("exit", "crashed"),
        ("crash", "crashed"),
    ] {
        assert_eq!(said(&mut ghost, "values", &[mode, "", ""]), format!("{{peer-{code}}}failed/0"));
        assert_eq!(said(&mut ghost, "two", &["chatter", "fine"]), "fine");
    }
    assert!(complaint(&mut ghost, "one", "crash").contains("SIGSEGV"));
    assert!(complaint(&mut ghost, "one", "bad").contains("400 Bad Request (no such city)"));
}

#[test]
fn a_hanging_library_is_killed() {
    let (_folder, mut ghost) = library("timeout = 1500", &[]);
    let pid = said(&mut ghost, "one", &["pid"]);
    assert_eq!(said(&mut ghost, "one", &["hang"]), "{peer-timeout}");
    assert!(!is_running(&pid));
    assert_eq!(said(&mut ghost, "one", &["count"]), "1");
}

#[test]
fn a_late_answer_from_inside_the_host_is_not_taken_for_the_next() {
    let (_folder, mut ghost) = library("timeout = 1500\nisolate = false", &[]);
    assert_eq!(said(&mut ghost, "one", &["pid"]), std::process::id().to_string());
    assert_eq!(said(&mut ghost, "two", &["nap", "1700"]), "{peer-timeout}");
    assert_eq!(said(&mut ghost, "two", &["echo", "next"]), "next");
}

#[test]
fn a_library_that_hangs_inside_the_host_does_not_keep_it_from_ending() {
    let (folder, _) = library("timeout = 100\nisolate = false", &[]);
    pasta().args(["run", "--label", "one", "--arg", "hang"]).arg(&folder.path).assert().code(1);
}

#[test]
fn a_library_lives_from_its_first_call_to_the_reload() {
    let (folder, mut ghost) = library(PATIENT, &[]);
    let mut old_talk = ghost.label("waits", &[]).unwrap();
    old_talk.by_ref().for_each(drop);
    assert_eq!(log(&folder), "");
    let first = said(&mut ghost, "one", &["pid"]);
    assert!(is_running(&first));
    ghost.reload().unwrap();
    assert!(!is_running(&first));
    old_talk.resume();
    old_talk.by_ref().for_each(drop);
    assert_eq!(ghost.take_reports()[0].code, "peer-resting");

    let second = said(&mut ghost, "one", &["pid"]);
    let _keeps_the_dictionary_alive = ghost.label("waits", &[]).unwrap();
    drop(ghost);
    assert!(!is_running(&second));
    assert_eq!(log(&folder), "load unload load unload ");
}

#[test]
fn a_library_learns_that_an_event_is_external() {
    let (folder, _) = library(&format!("{PATIENT}\n[shiori]\nallow_external = true"), &[]);
    let request =
        |level| format!("GET SHIORI/3.0\r\nID: OnLevel\r\nSecurityLevel: {level}\r\n\r\n");
    let input = request("external") + &request("local");
    let output = pasta().arg("shiori").arg(&folder.path).write_stdin(input).output().unwrap();
    let replies = String::from_utf8(output.stdout).unwrap();
    let values: Vec<_> = replies.lines().filter_map(|line| line.strip_prefix("Value: ")).collect();
    assert_eq!(values, [r"\0External\e", r"\0Local\e"]);
}

#[test]
fn a_program_runs_for_an_external_event_only_if_its_table_allows() {
    for (setting, is_run) in [("", false), ("allow_external = true", true)] {
        let (folder, _) =
            program(&format!("{PATIENT}\n{setting}\n[shiori]\nallow_external = true"));
        folder.write("dic/t.pasta", "*OnRun\n  A: @s(echo ran)");
        let request = |level| format!("GET SHIORI/3.0\nID: OnRun\nSecurityLevel: {level}\n\n");
        let input = request("external") + &request("local");
        let output = pasta().arg("shiori").arg(&folder.path).write_stdin(input).output().unwrap();
        let replies = String::from_utf8(output.stdout).unwrap();
        assert_eq!(replies.matches(r"\0ran\e").count(), 1 + usize::from(is_run), "{replies}");
    }
}

#[test]
fn one_library_under_two_names_is_one_instance_with_the_arguments_of_each() {
    let other = "[saori.e]\nlibrary = 'saori/../saori/libplugin.so'\nargs = ['echo', 'first']";
    let (folder, mut ghost) = library(&format!("{PATIENT}\n{other}\n{PATIENT}"), &[]);
    folder.write("dic/t.pasta", "*t\n  A: @e(second)/%(Value0)/@s(count)");
    ghost.reload().unwrap();
    assert_eq!(said(&mut ghost, "t", &[]), "first/second/2");
    drop(ghost);
    assert_eq!(log(&folder), "load unload ");
}

#[test]
fn an_exit_status_can_be_ignored_but_a_crash_cannot() {
    let (_folder, mut ghost) = program(PATIENT);
    assert_eq!(said(&mut ghost, "one", &["differ"]), "{peer-crashed}");
    let (_folder, mut ghost) = program(&format!("{PATIENT}\nignore_exit_status = true"));
    assert_eq!(said(&mut ghost, "one", &["differ"]), "they differ");
    assert_eq!(said(&mut ghost, "one", &["crash"]), "{peer-crashed}");
}

#[test]
fn what_cannot_be_started_says_why() {
    let (folder, mut ghost) = library(PATIENT, &["-DREFUSE"]);
    assert!(complaint(&mut ghost, "one", "echo").contains("`load` function failed"));
    folder.write("text.so", "not a library");
    folder.write("run.bat", "");
    for (declaration, reason) in [
        ("library = 'text.so'", "started: /"),
        ("library = 'gone.dll'", "does not exist: gone.dll"),
        ("program = 'text.so'", "ermission denied"),
        ("program = 'saori/gone'", "does not exist: saori/gone"),
        ("program = 'pasta-has-no-such-program'", "No such file"),
        ("program = 'Run.BAT. '", "needs a shell"),
    ] {
        folder.write("pasta.toml", format!("[saori.s]\n{declaration}\n{PATIENT}"));
        ghost.reload().unwrap();
        let message = complaint(&mut ghost, "one", "echo");
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn a_program_gets_each_argument_whole_and_gives_its_lines() {
    let (_folder, mut ghost) = program(PATIENT);
    let hostile = r#"a "b" $(c); * `d` 表"#;
    assert_eq!(said(&mut ghost, "two", &["echo", hostile]), hostile);
    assert!(said(&mut ghost, "values", &["sjis", "", ""]).ends_with("/2/表/示"));
    assert_eq!(said(&mut ghost, "values", &["silent", "", ""]), "/0");
    assert_eq!(said(&mut ghost, "one", &["cut"]), "表");
    assert!(said(&mut ghost, "one", &["folder"]).ends_with("ゴースト [1]/saori"));

    let (_folder, mut ghost) =
        program(&format!("{PATIENT}\nargs = ['echo']\ncharset = 'Shift_JIS'"));
    assert_eq!(said(&mut ghost, "one", &["é"]), "ﾃｩ");
}

#[test]
fn a_failing_program_is_an_error() {
    let (_folder, mut ghost) = program(PATIENT);
    for (mode, code) in [("garbage", "garbled"), ("crash", "crashed"), ("flood", "output-limit")] {
        assert_eq!(said(&mut ghost, "one", &[mode]), format!("{{peer-{code}}}"));
    }
    assert!(complaint(&mut ghost, "one", "exit").contains("3: it went wrong"));
    assert_eq!(said(&mut ghost, "one", &["a\0b"]), "{peer-argument}");
}

#[test]
fn what_a_program_leaves_running_is_ended() {
    let (_folder, mut ghost) = program(PATIENT);
    assert!(!is_running(&said(&mut ghost, "one", &["spawn"])));
}

#[test]
fn what_the_host_has_buffered_reaches_no_file_of_a_library() {
    let (folder, mut ghost) = library(PATIENT, &[]);
    let (hosts, plugins) = (folder.path.join("host.log"), folder.path.join("saori/plugin.dat"));
    let path = std::ffi::CString::new(hosts.to_str().unwrap()).unwrap();
    // SAFETY: the strings are terminated, and the stream is open until its last use.
    unsafe {
        let stream = libc::fopen(path.as_ptr(), c"w".as_ptr());
        assert!(!stream.is_null());
        libc::fputs(c"once".as_ptr(), stream);
        assert_eq!(said(&mut ghost, "one", &["keep"]), "");
        drop(ghost);
        libc::fclose(stream);
    }
    assert_eq!([hosts, plugins].map(|file| fs::read_to_string(file).unwrap()), ["once", ""]);
}
