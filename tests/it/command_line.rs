//! `pasta run`, `check` and `transpile` as a person or a script uses them.

use pasta_rune::Token;

use crate::support::{Folder, json_tokens, pasta, repository};

fn stderr_of(folder: &Folder, arguments: &[&str], status: i32) -> String {
    let output = pasta().current_dir(&folder.path).args(arguments).assert().code(status);
    String::from_utf8(output.get_output().stderr.clone()).unwrap()
}

#[test]
fn the_sample_ghost_has_at_least_twenty_different_talks_and_no_failure() {
    let arguments = ["run", "--times", "20", "--format", "json", "--now", "2026-04-01T12:30:00"];
    let output = pasta().current_dir(repository()).args(arguments).assert().success().stderr("");
    let tokens = json_tokens(&output.get_output().stdout);
    let talks: Vec<_> = tokens.split_inclusive(|token| *token == Token::End).collect();
    assert_eq!(talks.len(), 20);
    assert!(
        talks
            .iter()
            .enumerate()
            .all(|(index, talk)| talk.len() > 20 && !talks[..index].contains(talk))
    );
}

#[test]
fn a_pipe_gets_a_plain_transcript() {
    let folder = Folder::new(&[(
        "a.pasta",
        "*a\n  Ann: \\s[1]Hi\\nthere $0\n  猫: %username\n  !se(bell)\n  @?b \"Yes\"\n  -b\n  Ann&猫: Good\n",
    )]);
    let expected = "Ann: Hi\n     there \u{fffd}[31m\n猫: %username\n  !se(bell)\n  [0] Yes\n";
    let arguments = ["run", "a.pasta", "--arg", "\u{1b}[31m", "--times", "2", "--choose", "0"];
    pasta()
        .current_dir(&folder.path)
        .args(arguments)
        .assert()
        .success()
        .stdout(format!("{expected}Ann & 猫: Good\n\n{expected}"));
}

#[test]
fn endless_clicks_and_pauses_end_when_nobody_is_there_to_pass_them() {
    for line in ["A: a\\x", ">yield"] {
        let script = format!("*a\n  {line}\n  ?a\n");
        let folder =
            Folder::new(&[("dic/a.pasta", &script), ("pasta.toml", "[limits]\noutput = 100\n")]);
        assert!(stderr_of(&folder, &["run"], 1).contains("output-limit"));
    }
}

#[test]
fn a_syntax_error_shows_its_place_and_its_line() {
    let folder = Folder::new(&[("dic/a.pasta", "＊a\n　＄x＝１　２\n")]);
    let stderr = stderr_of(&folder, &["check"], 1);
    assert!(
        stderr.contains("dic/a.pasta:2:7\n")
            && stderr.contains("2 | 　＄x＝１　２\n  |            ^^\n"),
        "{stderr}"
    );
}

#[test]
fn wrong_usage_and_nothing_to_load_exit_with_2() {
    let folder = Folder::new(&[
        ("g/dic/a.pasta", "*a\n  @?a\n"),
        ("g/main.rune", "// mine"),
        ("words.pasta", "@w: a\n"),
    ]);
    for (arguments, said) in [
        (&["run"][..], "nothing to load"),
        (&["check", "gone"], "cannot open gone"),
        (&["run", "words.pasta", "--lang", "ja"], "ラベルがありません"),
        (&["run", "g", "--now", "noon"], "2026-01-02T15:04:05"),
        (&["run", "g", "--set", "x"], "NAME=VALUE"),
        (&["run", "g", "--choose", "1"], "no choice 1"),
        (&["transpile", "g", "-o", "g/main.rune"], "own files"),
    ] {
        let stderr = stderr_of(&folder, arguments, 2);
        assert!(stderr.contains(said), "{arguments:?}: {stderr}");
    }
}

#[test]
fn an_unknown_label_gets_the_nearest_name() {
    let folder = Folder::new(&[("dic/a.pasta", "*greeting\n  A: hi\n")]);
    assert!(
        stderr_of(&folder, &["run", "--label", "greetnig"], 1).contains("Did you mean `greeting`?")
    );
}

#[test]
fn a_rune_file_that_is_no_transpiled_program_is_explained() {
    let folder = Folder::new(&[
        ("dic/a.pasta", "*a\n  >b\n  -b\n  A: x\n"),
        ("plain.rune", "pub fn main() {}"),
    ]);
    assert!(stderr_of(&folder, &["run", "plain.rune"], 1).contains("bad-program"));

    let program = pasta().arg("transpile").arg(&folder.path).output().unwrap().stdout;
    folder.write(
        "edited.rune",
        String::from_utf8(program).unwrap().replace("\"parent\": 0", "\"parent\": 9"),
    );
    assert!(stderr_of(&folder, &["run", "edited.rune"], 1).contains("do not fit together"));
}
