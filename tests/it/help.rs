//! Help, completions and colour.

use crate::support::{Folder, pasta};

fn printed(arguments: &[&str]) -> String {
    String::from_utf8(pasta().args(arguments).assert().success().get_output().stdout.clone())
        .unwrap()
}

#[test]
fn help_has_examples_in_either_language() {
    for arguments in [&["--help"][..], &["run", "-h"], &["test", "--help"], &["help", "debug"]] {
        assert!(printed(arguments).contains("Examples:\n  # "), "{arguments:?}");
        let japanese = printed(&[&["--lang=ja"], arguments].concat());
        assert!(japanese.contains("使い方:") && japanese.contains("例:\n  # "), "{japanese}");
    }
    assert!(printed(&["run", "--help", "--lang", "ja"]).contains("トークを再生する"));
    assert!(printed(&["--lang", "ja", "--version"]).contains(env!("CARGO_PKG_VERSION")));
}

#[test]
fn usage_errors_come_in_either_language() {
    for (line, english, japanese) in [
        ("chek", "Did you mean 'check'?", "「chek」というコマンドはありません"),
        ("help nope", "unrecognized subcommand 'nope'", "「nope」というコマンドはありません"),
        ("", "a subcommand is required", "コマンドを指定してください"),
        ("run --sed 1", "unexpected argument '--sed'", "「--seed」ではありませんか"),
        ("run a b", "unexpected argument 'b'", "使い方: pasta run"),
        ("run --seed", "a value is required", "「--seed <N>」には値が必要です"),
        ("run --seed x", "a whole number", "０以上の整数"),
        ("run --seed 1 --seed 2", "multiple times", "一度しか"),
        ("run --now x", "is not a time", "2026-01-02T15:04:05"),
        ("run --set x", "expected NAME=VALUE", "NAME=VALUE の形"),
        ("run --restart=1", "invalid value '1'", "「--restart」に「1」は指定できません"),
        ("run --label a --event b", "cannot be used with '--event <ID>'", "同時に使えません"),
        ("preview --port 70000", "0–65535", "0–65535 の範囲"),
        ("new", "not provided: <DIR>", "<DIR> を指定してください"),
        ("completions bush", "possible values: bash,", "指定できるのは bash,"),
    ] {
        for (language, expected) in [("en", english), ("ja", japanese)] {
            let run = pasta().args(["--lang", language]).args(line.split_whitespace()).assert();
            let text = String::from_utf8(run.code(2).get_output().stderr.clone()).unwrap();
            assert!(text.contains(expected), "{text}");
            assert!(
                language == "en" || text.lines().all(|it| it.is_empty() || !it.is_ascii()),
                "{text}"
            );
        }
    }
}

#[test]
fn every_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = printed(&["completions", shell]);
        assert!(script.contains("transpile") && script.contains("update"), "{shell}");
    }
}

#[test]
fn colour_is_off_in_pipes_and_with_no_color() {
    let folder = Folder::new(&[("dic/a.pasta", "*a\n  A: \u{1b}[2Jhi\n  >nowhere\n")]);
    for arguments in [&["--help"][..], &["check"], &["run"], &["test", "--all"], &["debug"]] {
        let output = |variables: &[&str]| {
            let mut command = pasta();
            command
                .env_remove("NO_COLOR")
                .env_remove("CLICOLOR_FORCE")
                .envs(variables.iter().map(|name| (name, "1")));
            let output = command
                .current_dir(&folder.path)
                .args(arguments)
                .write_stdin("s\nl\nc\n")
                .output()
                .unwrap();
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
        };
        let forced = output(&["CLICOLOR_FORCE"]);
        assert!(forced.contains("\u{1b}[") && !forced.contains("\u{1b}[2J"), "{arguments:?}");
        assert!(!output(&[]).contains('\u{1b}'), "{arguments:?}");
        assert!(!output(&["CLICOLOR_FORCE", "NO_COLOR"]).contains('\u{1b}'), "{arguments:?}");
    }
}
