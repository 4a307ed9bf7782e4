//! `pasta transpile` of many inputs, and with `--split`.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use pasta_rune::{Ghost, Language, LocalTime, TalkState, Token};

use crate::support::{Folder, pasta, repository};

const TALK: &str = "*OnTalk\n  A: Hi.\n";

/// Standard output and standard error.
fn transpile(folder: &Folder, arguments: &[&str], status: i32) -> (String, String) {
    let output =
        pasta().current_dir(&folder.path).arg("transpile").args(arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert_eq!(output.status.code(), Some(status), "{arguments:?}: {err}");
    (out, err)
}

fn tree(folder: &Path) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).into_iter().flatten().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        match fs::read_to_string(entry.path()) {
            Ok(text) => drop(files.insert(name, text)),
            Err(_) => files.extend(
                tree(&entry.path())
                    .into_iter()
                    .map(|(below, text)| (format!("{name}/{below}"), text)),
            ),
        }
    }
    files
}

fn names(folder: &Folder, name: &str) -> Vec<String> {
    tree(&folder.path.join(name)).into_keys().collect()
}

fn collection() -> Folder {
    Folder::new(&[
        ("all/ann/dic/talk.pasta", TALK),
        ("all/deep/bob/ghost/master/dic/talk.pasta", TALK),
        ("all/loose.pasta", TALK),
        ("all/novel/main.knf", "#A\nHi.\n#\n"),
        ("all/novel/unused.knf", "#A\nHi.\n#\n"),
        ("all/tales/a-scene.knf", "#A\nHi.\n#\n"),
        ("all/tales/first.knf", "load_scene(\"a-scene\")\n"),
        ("all/tales/second.adv", r#" "Hi/" "#),
        ("all/.git/hidden.pasta", TALK),
        ("all/readme.txt", ""),
    ])
}

#[test]
fn a_folder_is_searched_and_each_output_is_that_of_the_single_form() {
    let folder = collection();
    let (out, err) = transpile(&folder, &["all", "all/ann/dic", "-o", "out"], 0);
    assert_eq!(
        out,
        "Transpiled 6 of 6 input(s) to 6 file(s) in out: 0 with errors, 0 not written.\n"
    );
    assert_eq!(err, "");
    let expected =
        ["ann", "bob", "first", "loose", "novel", "second"].map(|name| format!("{name}.rune"));
    assert_eq!(names(&folder, "out"), expected);
    assert_eq!(tree(&folder.path)["out/ann.rune"], transpile(&folder, &["all/ann"], 0).0);
    assert!(transpile(&folder, &["all", "-o", "out", "--lang", "ja"], 0).0.contains("6 件を"));
}

#[test]
fn patterns_are_expanded() {
    let folder = collection();
    let whole = folder.path.join("all/[al]*");
    transpile(&folder, &[whole.to_str().unwrap(), "all/**/*.adv", "-o", "out"], 0);
    assert_eq!(names(&folder, "out"), ["ann.rune", "loose.rune", "second.rune"]);
    assert!(transpile(&folder, &["all/*.txt", "-o", "out"], 1).1.contains("no-input"));
}

#[test]
fn one_path_writes_a_file_unless_the_output_is_a_folder() {
    let folder = collection();
    transpile(&folder, &["all/ann", "-o", "out/"], 0);
    transpile(&folder, &["all/loose.pasta", "-o", "out"], 0);
    transpile(&folder, &["all/ann", "-o", "out/file"], 0);
    assert_eq!(names(&folder, "out"), ["ann.rune", "file", "loose.rune"]);
    for arguments in [&["all"][..], &["all/ann", "--split"], &["all", "-o", "out/file"]] {
        assert!(transpile(&folder, arguments, 2).1.contains("-o DIR"));
    }
}

#[test]
fn bad_inputs_and_clashes_do_not_stop_the_rest() {
    let folder = Folder::new(&[
        ("a/Twin.pasta", TALK),
        ("b/twin/dic/a.pasta", TALK),
        ("faulty/dic/a.pasta", "*OnTalk\n  >nowhere\n*unused\n  A: x\n"),
        ("good.pasta", TALK),
    ]);
    let (out, err) =
        transpile(&folder, &["gone", "a", "b", "faulty", "good.pasta", "-o", "out"], 1);
    assert!(out.contains("2 of 5") && out.contains("1 with errors, 3 not written"), "{out}");
    assert_eq!((err.matches("[name-clash]").count(), err.matches("[cannot-load]").count()), (2, 1));
    assert!(err.replace('\\', "/").contains("--> faulty/dic/a.pasta:2:"), "{err}");
    assert_eq!(names(&folder, "out"), ["faulty.rune", "good.rune"]);

    let (program, err) = transpile(&folder, &["faulty"], 1);
    assert!(
        err.contains("error[unknown-label]") && !err.contains("warning") && !program.is_empty()
    );
}

#[test]
fn no_source_is_overwritten() {
    let folder = Folder::new(&[
        ("g/dic/a.pasta", TALK),
        ("g/main.rune", "// mine"),
        ("main.pasta", TALK),
        ("other.knf", ""),
    ]);
    transpile(&folder, &["g", "-o", "program.rune"], 0);
    let before = tree(&folder.path);
    for (arguments, status) in [
        (&["main.pasta", "-o", "g"][..], 1),
        (&["g", "--split", "-o", "."], 1),
        (&["program.rune", "-o", "."], 1),
        (&["program.rune", "-o", "program.rune"], 2),
        (&["g", "-o", "other.knf"], 2),
    ] {
        transpile(&folder, arguments, status);
        assert_eq!(tree(&folder.path), before, "{arguments:?}");
    }
}

const FIRST: &str = "@food: rice, @drink\n%A\n  @hi: Hi, Yo\n```rune\nfn own() { 1 }\n```\n\
*OnTalk\n  A: @hi @food @twice(2) @own()\n  >x\n  -x\n  A: one\n  -x\n  B: two\n";
const SECOND: &str = "@food: bread\n@drink: tea, milk\n*OnTalk\n  A: @food\n\
*OnTalk\n  A: @pet @broken() $unset\n  @pet: cat, dog\n```rune\nfn broken() {\n  [][1]\n}\n```\n\
*OnTalk &when: $talk_count > 2\n  A: late\n*OnTalk\n  A: @food\n";

fn ghost_of_two_scripts() -> Folder {
    Folder::new(&[
        ("g/dic/first.pasta", FIRST),
        ("g/dic/sub/second.pasta", SECOND),
        ("g/main.rune", "mod tables;\nfn twice(n) { tables::double(n) }\n"),
        ("g/tables/mod.rune", "fn double(n) { n * 2 }\n"),
    ])
}

/// The tokens of some talks or of a story, and where each failure was.
fn played(path: &Path) -> (Vec<Token>, Vec<(String, u32)>) {
    let now: LocalTime = "2026-06-17T10:30:00".parse().unwrap();
    let builder = Ghost::builder().seed(3).clock(move || now).language(Language::English);
    let mut ghost = builder.load(path).unwrap();
    assert_eq!(ghost.diagnostics(), [], "{path:?}");
    let mut tokens = Vec::new();
    for _ in 0..12 {
        let mut talk = ghost.start_story().ok().or_else(|| ghost.event("OnTalk", &[])).unwrap();
        for _ in 0..30 {
            tokens.extend(&mut talk);
            match talk.state() {
                TalkState::AwaitingClick => talk.resume(),
                TalkState::AwaitingChoice => talk.choose(0).unwrap(),
                _ => break,
            }
        }
    }
    (tokens, ghost.take_reports().into_iter().map(|report| (report.file, report.line)).collect())
}

#[test]
fn a_split_ghost_or_story_plays_as_its_sources_do() {
    let folder = ghost_of_two_scripts();
    folder.write("s/main.knf", "#A\nOne.\n#\n#include \"pasta-tables\"\n#A\nThree.\n#\n");
    folder.write("s/pasta-tables.knf", "#B\nTwo.\n#\n");
    let stories = repository().join("tests/stories");
    let inputs = [
        folder.path.join("g"),
        folder.path.join("s"),
        stories.join("ferry.knf"),
        stories.join("well.adv"),
        repository().to_owned(),
    ];
    for (index, input) in inputs.iter().enumerate() {
        let out = folder.path.join(index.to_string());
        pasta().arg("transpile").arg(input).args(["--split", "-o"]).arg(&out).output().unwrap();
        let split = fs::read_dir(out).unwrap().next().unwrap().unwrap().path();
        assert_eq!(played(&split), played(input), "{input:?}");
    }
    assert!(played(&inputs[0]).1.contains(&("dic/sub/second.pasta".into(), 10)));
    let expected = [
        "dic/first.rune",
        "dic/sub/second.rune",
        "main.rune",
        "pasta-tables.rune",
        "tables/mod.rune",
    ];
    assert_eq!(names(&folder, "0/g"), expected);

    transpile(&folder, &["0/g", "-o", "joined.rune"], 0);
    assert_eq!(played(&folder.path.join("joined.rune")).0, played(&inputs[0]).0);
    fs::remove_file(folder.path.join("0/g/dic/first.rune")).unwrap();
    assert_eq!(
        Ghost::load(folder.path.join("0/g")).unwrap().diagnostics()[0].file,
        "dic/first.rune"
    );
}

#[test]
fn an_edit_changes_one_file_and_leaves_the_other_talks_in_it_alone() {
    let talks: String =
        (0..30).map(|n| format!("*OnTalk\n  A: talk {n}\n  >x\n  -x\n  A: @food\n")).collect();
    let folder = ghost_of_two_scripts();
    let split = |text: &str| {
        folder.write("g/dic/a.pasta", text);
        pasta()
            .current_dir(&folder.path)
            .args(["transpile", "g", "--split", "-o", "out"])
            .output()
            .unwrap();
        tree(&folder.path.join("out/g"))
    };
    let before = split(&talks);
    for edit in
        ["A: changed\n", "A: talk 3\n  A: more\n", "A: talk 3\n  >OnTalk\n*OnTalk\n  A: new\n"]
    {
        let after = split(&talks.replace("A: talk 3\n", edit));
        let changed: Vec<_> = after.keys().filter(|name| after[*name] != before[*name]).collect();
        assert_eq!(changed, ["dic/a.rune"]);
        let diff = similar::TextDiff::from_lines(&before["dic/a.rune"], &after["dic/a.rune"]);
        let lost =
            diff.iter_all_changes().filter(|it| it.tag() == similar::ChangeTag::Delete).count();
        assert!(lost <= 8, "{}", diff.unified_diff());
    }
    fs::remove_file(folder.path.join("g/dic/a.pasta")).unwrap();
    folder.write("out/g/notes.rune", "// mine");
    pasta()
        .current_dir(&folder.path)
        .args(["transpile", "g", "--split", "-o", "out"])
        .output()
        .unwrap();
    let left = names(&folder, "out/g");
    assert!(
        !left.contains(&"dic/a.rune".into()) && left.contains(&"notes.rune".into()),
        "{left:?}"
    );
}

#[test]
fn a_named_output_replaces_only_earlier_output_and_scratch_files() {
    let folder = Folder::new(&[
        ("g/dic/talk.pasta", TALK),
        ("g/unused.rune", "fn mine() {}"),
        ("g/descript.txt", "name,G"),
        ("slot", "{\n  \"version\": 1,\n  \"variables\": {}\n}"),
        ("empty.rune", ""),
        ("out.txt", "scratch"),
    ]);
    let before = tree(&folder.path);
    for name in
        "g/main.rune g/unused.rune g/pasta.toml g/dic/new.pasta g/descript.txt slot".split(' ')
    {
        transpile(&folder, &["g/dic/talk.pasta", "-o", name], 2);
        assert_eq!(tree(&folder.path), before, "{name}");
    }
    for name in ["empty.rune", "empty.rune", "out.txt", "main.rune", "main.rune"] {
        transpile(&folder, &["g", "-o", name], 0);
        assert_eq!(tree(&folder.path)[name], transpile(&folder, &["g"], 0).0);
    }
}

#[test]
fn a_split_replaces_and_removes_only_its_own_copies_of_rune() {
    let folder = Folder::new(&[("g/dic/talk.pasta", TALK)]);
    let split = |status| transpile(&folder, &["g", "--split", "-o", "out"], status);
    for code in ["fn one() {}", "fn two() {}"] {
        folder.write("g/main.rune", code);
        split(0);
        assert!(tree(&folder.path)["out/g/main.rune"].starts_with(code));
    }
    fs::remove_file(folder.path.join("g/main.rune")).unwrap();
    split(0);
    assert_eq!(names(&folder, "out/g"), ["dic/talk.rune", "pasta-tables.rune"]);
    folder.write("out/g/main.rune", "// mine");
    split(0);
    folder.write("g/main.rune", "fn one() {}");
    split(1);
    assert_eq!(tree(&folder.path)["out/g/main.rune"], "// mine");
}
