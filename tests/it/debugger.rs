//! `pasta debug`, driven through a pipe.

use std::fs;

use crate::support::{Folder, pasta, repository};

const GHOST: &str = r#"*init
  count: 0
*OnTalk
  @pet: cat
  $x = 1
  >inner(7)
  !if $x == 1
    Ann: One.
  !elif $x == 2
    Ann: Two.
  !end
  @?yes "Yes please"
  @?no "No"
  -yes
  Ann: Good, $x.
  -no
  $x = 1 / 0
  Ann: Pity.
*inner
  Ann: Inner $0.
  $y = @bump()
  !while $y < 3
    $y += 1
  !end
*OnUserInput
  Ann: Hello, $1.
*nag
  !while true
    Ann: \x
  !end
"#;
const RUNE: &str = r#"
fn bump() { pasta::set("count", pasta::get("count") + 1); 1 }
fn spin() { loop {} }
fn speak() { pasta::call("inner", 9) }
"#;

fn ghost() -> Folder {
    Folder::new(&[("dic/main.pasta", GHOST), ("main.rune", RUNE)])
}

/// Standard output and standard error.
fn debug(folder: &Folder, arguments: &[&str], commands: &str) -> (String, String) {
    let output = pasta()
        .arg("debug")
        .arg(&folder.path)
        .args(arguments)
        .write_stdin(commands.replace("; ", "\n"))
        .output()
        .unwrap();
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(i32::from(errors.contains("error["))), "{out}{errors}");
    (out, errors)
}

fn session(commands: &str) -> String {
    debug(&ghost(), &[], commands).0
}

/// The lines that it stopped at.
fn stops(output: &str) -> Vec<u32> {
    output
        .lines()
        .filter_map(|line| line.strip_prefix(" >")?.split('|').next()?.trim().parse().ok())
        .collect()
}

#[test]
fn steps_go_into_over_and_out() {
    assert_eq!(
        stops(&session(&"step; ".repeat(14))),
        [5, 6, 20, 21, 22, 23, 22, 23, 22, 7, 8, 12, 13]
    );
    assert_eq!(stops(&session("s; n; n; n; n; n; n; 0; n")), [5, 6, 7, 8, 12, 13, 15]);
    assert_eq!(stops(&session("s; s; s; out; out; 0")), [5, 6, 20, 7]);
}

#[test]
fn breakpoints_are_found_by_line_and_by_label() {
    for (place, lines) in [
        ("main.pasta:8", &[8][..]),
        ("DIC\\main：３", &[5]),
        ("23", &[23, 23]),
        ("inner", &[20]),
        ("＊inn", &[20]),
        ("・yes", &[15]),
        ("OnTalk-yes", &[15]),
        ("no", &[]),
    ] {
        let output = session(&format!(
            "break {place}; run{}; 0",
            "; c".repeat(lines.iter().filter(|line| **line != 15).count())
        ));
        assert!(output.contains("#1 break"), "{output}");
        assert_eq!(stops(&output), lines, "{output}");
    }
    assert_eq!(stops(&session("b 20; b 8; delete 1; run")), [8]);
    assert_eq!(stops(&session("b 6; b 21; run; next")), [6, 21]);
    assert_eq!(stops(&debug(&ghost(), &["--break", "init"], "c; reload; c").0), [2, 2]);
}

#[test]
fn a_variable_that_is_set_changes_the_talk() {
    let output = session("b 7; run; set $x += 1; c; set x = x * 10; Yes");
    assert!(output.contains("Ann: Two.") && output.contains("Ann: Good, 20."), "{output}");
}

#[test]
fn watches_see_what_rune_code_sets_but_not_what_the_user_does() {
    let output = session("watch count; watch $y; set count = 5; run; delete all; c");
    assert!(output.contains("#1 $*count: 5 → 6\n#2 $y: (unset) → 1\n"), "{output}");
    assert_eq!(stops(&output), [22]);
}

#[test]
fn expressions_run_in_the_talks_place_and_cannot_harm_it() {
    let (output, errors) = debug(
        &ghost(),
        &[],
        "b 20; run; p ＄０×２＋＄x; p @spin(); p 1 / 0; p (; p @speak(); p \"x\"; out; p @pet; p $0; c; 0",
    );
    for expected in [
        "\n15\n",
        "was stopped",
        "divided by zero",
        "not an expression",
        "\"Inner 9.\"",
        "\"x\"\n(",
        "\"cat\"",
        "\n\"\"\n",
        "Ann: Inner 7.",
        "Ann: Good, 1.",
    ] {
        assert!(output.contains(expected), "{expected}\n{output}");
    }
    assert_eq!(errors, "");
}

#[test]
fn an_error_stops_the_talk_at_the_next_line() {
    let (output, errors) = debug(&ghost(), &[], "run; choose No; p $x");
    assert_eq!(stops(&output), [18]);
    assert_eq!(errors.matches("error[division-by-zero]").count(), 1, "{errors}");
}

#[test]
fn another_talk_can_start_at_any_stop_and_endless_clicks_are_stopped() {
    let output = session("b 21; run; event OnUserInput box 「Ann Lee」; run nag");
    assert!(output.contains("Ann: Hello, Ann Lee.") && !output.contains("One."), "{output}");
    assert_eq!(stops(&output), [21, 28]);
}

#[test]
fn mistakes_at_the_prompt_are_explained() {
    let commands = "stpe; b nowhere; b other.pasta:1; b 99; watch $0; delete 4; list; stack; 0; set 1; event; event OnNothing; run nowhere; b 8; run; list; vars; break; c; c; 5; help";
    insta::assert_snapshot!("debugger_en", debug(&ghost(), &[], commands).0);
    insta::assert_snapshot!("debugger_ja", debug(&ghost(), &["--lang", "ja"], commands).0);
}

#[test]
fn the_sample_ghost_says_the_same_as_without_the_debugger() {
    let fixed = ["--seed", "3", "--now", "2026-01-02T15:04:05"];
    let run =
        pasta().arg("run").arg(repository()).args(fixed).args(["--times", "30"]).output().unwrap();
    let debugged = pasta()
        .arg("debug")
        .arg(repository())
        .args(fixed)
        .write_stdin("run\n".repeat(30))
        .output()
        .unwrap();
    let speech = |bytes: &[u8]| {
        String::from_utf8_lossy(bytes)
            .lines()
            .filter(|line| line.contains(": "))
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    assert!(speech(&run.stdout).len() > 30);
    assert_eq!(speech(&debugged.stdout), speech(&run.stdout));
}

#[test]
fn only_an_observed_ghost_has_steps_in_its_rune() {
    let program = pasta().arg("transpile").arg(&ghost().path).output().unwrap().stdout;
    let program = String::from_utf8(program).unwrap();
    assert!(program.contains("talk.at(") && !program.contains("talk.step("));
}

#[test]
fn the_session_in_the_manual_is_real() {
    let manual = fs::read_to_string(repository().join("docs/debugging.md")).unwrap();
    let fence = |tag: &str| {
        manual.split_once(&format!("```{tag}\n")).unwrap().1.split("```").next().unwrap()
    };
    let commands: Vec<_> =
        fence("session").lines().filter_map(|line| line.strip_prefix("(pasta) ")).collect();
    let folder = Folder::new(&[("dic/shop.pasta", fence("pasta"))]);
    assert_eq!(debug(&folder, &[], &commands.join("\n")).0, fence("session"));
}

#[test]
fn a_save_is_read_but_never_written() {
    let (folder, save) = (
        ghost(),
        r#"{"version":1,"variables":{"count":41},"boot_count":9,"talk_count":0,"decks":[]}"#,
    );
    folder.write("profile/save.json", save);
    let path = folder.path.join("profile/save.json");
    let (output, _) = debug(&folder, &["--save", path.to_str().unwrap()], "run; p count");
    assert!(output.ends_with("\n42\n"), "{output}");
    assert_eq!(fs::read_to_string(path).unwrap(), save);
    assert_eq!(fs::read_dir(folder.path.join("profile")).unwrap().count(), 1);
}

#[test]
fn a_knf_story_can_be_debugged() {
    let script = "coins = 2\ndef fare(riders) {\n  extra = 1\n  return riders + extra\n}\n*pier\n*ticket\ncoins -= fare(3)\n#Mio\n{coins} left\n#\n";
    let commands = "b pier; b 4; run; s; out; vars; bt; set extra = riders * 2; set coins += 10; p _chapter; watch coins; c; c";
    let (output, _) = debug(&Folder::new(&[("a.knf", script)]), &[], commands);
    assert_eq!(stops(&output), [8, 3, 4, 9], "{output}");
    for expected in [
        "extra = 1\nriders = 3\ncoins = 2\n",
        "＊fare a.knf:4\n← ＊ticket a.knf:8",
        "extra = 6",
        "\"ticket\"",
        "coins: 12 → -7",
        "Mio: -7 left",
    ] {
        assert!(output.contains(expected), "{expected}\n{output}");
    }
}

#[test]
fn what_is_typed_at_a_story_is_read_in_its_language() {
    let (knf, adv) = (("a.knf", "coins = 1\nbg(1)\n"), ("a.adv", "$1 = 1\nsave\n"));
    for (file, typed, expected) in [
        (knf, "p 'a' + coins", "\"a1\""),
        (knf, "p 1 === 1", "\ntrue"),
        (knf, "p coinz + 1", "Did you mean `coins`?"),
        (knf, "set coins = nothing", "`nothing` is not defined"),
        (knf, "set _chapter = 1", "not an assignment"),
        (knf, "p max(1, 2)", "not an expression"),
        (adv, "p !$1 + 7", "\n7"),
        (adv, "set $1 = 1.5", "not an assignment"),
        (adv, "p $1000", "not an expression"),
    ] {
        let (output, _) = debug(&Folder::new(&[file]), &[], &format!("b 2; run; {typed}"));
        assert!(output.contains(expected), "{typed}\n{output}");
    }
}

#[test]
fn an_adv_story_can_be_debugged() {
    let script = "$1 = 7\nselect(\"Go?\")\n{\"Yes\"\n  $2 = $1\n}\n{\"No\"}\n\"Got $2/\"\n";
    let (output, _) = debug(
        &Folder::new(&[("a.adv", script)]),
        &[],
        "watch $2; run; set $1 += 2; p $1 / 2; vars; Yes; c",
    );
    for expected in ["\n$1 = 9\n", "\n4\n(choose) vars\n$1 = 9\n(choose) Yes", "$2: 0 → 9", "Got 9"]
    {
        assert!(output.contains(expected), "{expected}\n{output}");
    }
}

#[test]
fn an_item_is_printed_and_set() {
    let folder = Folder::new(&[("dic/a.pasta", "*a\n  $m = @map(b: @list(1))\n  A: x\n")]);
    let (output, _) = debug(&folder, &[], "b 3; run; set $m[b][0] += 2; p $m[b][-1] * 10");
    assert!(output.contains(r#"$m = {"b":[3]}"#) && output.contains("\n30"), "{output}");
}
