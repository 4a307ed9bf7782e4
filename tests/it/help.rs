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
    pasta().args(["--lang", "ja", "run", "--nothing"]).assert().code(2);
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
