//! What the command says about mistakes, in both languages.
//!
//! A test is a file in tests/diagnostics. Its first lines are commands that start with `$`, run in
//! the ghost's folder; with none, it is `$ check`. A line `--- name` starts each file of the ghost,
//! in which `<FF>` stands for that byte. Files in `quiet/` must draw no diagnostic at all.
//! A line that starts with `<MANY>` comes 120 times, and only the last diagnostics are then kept.
//! `$ shiori` is sent the file `requests.txt`, and its replies' errors are kept.
//! A file that is only `<HUGE>` has 200 MiB.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::fs;
use std::path::Path;
use std::time::Duration;

use pasta_rune::{Ghost, Language};

use crate::support::{Folder, pasta, repository};

fn write_ghost(case: &str) -> (Folder, Vec<&str>) {
    let folder = Folder::new(&[]);
    let (head, files) = case.split_once("--- ").unwrap();
    for file in files.split("\n--- ") {
        let (name, text) = file.split_once('\n').unwrap_or((file, ""));
        let repeated =
            |line: &str| line.strip_prefix("<MANY>").map_or(line.into(), |it| it.repeat(120));
        let text: String = text.split_inclusive('\n').map(repeated).collect();
        let pieces: Vec<_> = text.split("<FF>").map(str::as_bytes).collect();
        folder.write(name, pieces.join(&0xFF));
        if text == "<HUGE>" {
            fs::File::create(folder.path.join(name)).unwrap().set_len(200 << 20).unwrap();
        }
    }
    let commands: Vec<_> = head.lines().filter_map(|line| line.strip_prefix("$ ")).collect();
    (folder, if commands.is_empty() { vec!["check"] } else { commands })
}

/// `$ embed` fires `OnTalk` in a program whose function `fails` does.
fn embed(folder: &Path, language: &str) -> String {
    let language = if language == "ja" { Language::Japanese } else { Language::English };
    let builder = Ghost::builder().language(language).function("fails", |_| Err("no luck".into()));
    let mut ghost = builder.load(folder).unwrap();
    ghost.event("OnTalk", &[]).unwrap().for_each(drop);
    ghost.take_reports().iter().map(|report| format!("{report}\n")).collect()
}

/// `$ slots` asks a story for what its slots cannot do.
fn slots(folder: &Path, language: &str) -> String {
    let language = if language == "ja" { Language::Japanese } else { Language::English };
    let builder = || Ghost::builder().language(language);
    let mut story = builder().save_file(folder.join("save.json")).load(folder).unwrap();
    let too_early = story.save_slot("1", None);
    story.start_story().unwrap().for_each(drop);
    let refusals = [
        too_early,
        story.save_slot("My slot", None),
        story.save_slot("1", Some(&"a".repeat(2 << 20))),
        story.load_slot("1").map(drop),
        builder().load(folder).unwrap().delete_slot("1"),
    ];
    refusals.map(|refusal| format!("{}\n", refusal.unwrap_err())).concat()
}

fn said(case: &str, language: &str) -> String {
    let (folder, commands) = write_ghost(case);
    let mut said = String::new();
    for command in commands {
        writeln!(said, "$ {command} --lang {language}").unwrap();
        if let "embed" | "slots" = command {
            said += &if command == "embed" { embed } else { slots }(&folder.path, language);
            continue;
        }
        let arguments = command.split(' ').chain(["--lang", language]);
        let output = pasta()
            .current_dir(&folder.path)
            .args(arguments)
            .write_stdin(fs::read(folder.path.join("requests.txt")).unwrap_or_default())
            .timeout(Duration::from_secs(60))
            .output()
            .unwrap();
        let replies = String::from_utf8_lossy(&output.stdout);
        for errors in replies.lines().filter_map(|line| line.strip_prefix("ErrorDescription: ")) {
            writeln!(said, "{errors}").unwrap();
        }
        let stderr = String::from_utf8(output.stderr).unwrap();
        let mut paragraphs: Vec<_> = stderr.split_inclusive("\n\n").collect();
        paragraphs.dedup();
        if case.contains("<MANY>") {
            paragraphs.drain(..paragraphs.len() - 3);
        }
        said += &paragraphs.concat();
        writeln!(said, "exit {}\n", output.status.code().unwrap()).unwrap();
    }
    said.replace(folder.path.canonicalize().unwrap().to_str().unwrap(), "GHOST")
}

#[test]
fn snapshots() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../diagnostics");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let runs_here = |(_, case): &(String, String)| cfg!(unix) || !case.starts_with("Unix only");
    for (name, case) in files("tests/diagnostics", "txt").into_iter().filter(runs_here) {
        settings.bind(|| insta::assert_snapshot!(name, said(&case, "en") + &said(&case, "ja")));
    }
}

/// The stem and the text of each.
fn files(folder: &str, extension: &str) -> Vec<(String, String)> {
    let paths = fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: std::path::PathBuf| {
        let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
        (stem, fs::read_to_string(path).unwrap())
    };
    let found: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .map(read)
        .collect();
    assert!(!found.is_empty());
    found
}

fn findings(folder: &Path) -> Vec<serde_json::Value> {
    let output = pasta().arg("check").arg(folder).args(["--format", "json"]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let lines = String::from_utf8(output.stdout).unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn sound_ghosts_draw_no_warning() {
    let nothing: &[serde_json::Value] = &[];
    for (name, case) in files("tests/diagnostics/quiet", "txt") {
        assert_eq!(findings(&write_ghost(&case).0.path), nothing, "{name}");
    }
    assert_eq!(findings(repository()), nothing);
    for language in ["en", "ja"] {
        let folder = Folder::new(&[]);
        pasta().args(["new", "--lang", language]).arg(&folder.path).assert().success();
        assert_eq!(findings(&folder.path), nothing, "{language}");
    }
}

#[test]
fn every_code_has_a_snapshot_and_a_row_in_the_docs() {
    let listed = pasta().args(["check", "--list-codes"]).output().unwrap().stdout;
    let listed = String::from_utf8(listed).unwrap();
    let codes: Vec<_> = listed.lines().map(|line| line.split_once(' ').unwrap()).collect();
    let codes: Vec<_> = codes.into_iter().map(|(severity, code)| (severity, code.trim())).collect();
    let snapshots: String =
        files("tests/diagnostics", "snap").into_iter().map(|file| file.1).collect();
    let is_japanese = |line: &&str| line.contains(|c| matches!(c, 'ぁ'..='ん'));
    let has_both = |code: &str| {
        let marked = format!("[{code}]");
        let lines: Vec<_> = snapshots.lines().filter(|line| line.contains(&marked)).collect();
        lines.len() >= 2 && lines.iter().any(is_japanese)
    };
    // No ghost can cause this one, only the way in which the engine is built.
    let is_untested = |code: &str| !has_both(code) && code != "limits-not-enforced";
    let untested: Vec<_> = codes.iter().filter(|(_, code)| is_untested(code)).collect();
    assert!(untested.is_empty(), "no case in tests/diagnostics gives {untested:?}");

    let docs = fs::read_to_string(repository().join("docs/diagnostics.md")).unwrap();
    let rows = docs.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` | "));
    let documented: BTreeSet<_> =
        rows.map(|(code, rest)| (rest.split(' ').next().unwrap(), code)).collect();
    let all: BTreeSet<_> = codes.iter().copied().collect();
    assert_eq!(all.len(), codes.len(), "two problems have one code");
    let differing: Vec<_> = all.symmetric_difference(&documented).collect();
    assert!(differing.is_empty(), "docs/diagnostics.md and the catalogues differ in {differing:?}");
}

#[test]
fn json_counts_columns_in_characters() {
    let folder = Folder::new(&[("dic/a.pasta", "＊OnTalk\n　さ：👨‍👩‍👧＠謎\n")]);
    let found = &findings(&folder.path)[0];
    assert_eq!((&found["line"], &found["column"]), (&2.into(), &10.into()));
    assert_eq!((&found["severity"], &found["code"]), (&"warning".into(), &"unknown-name".into()));
}
