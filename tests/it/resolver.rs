//! Over generated dictionaries: what the editor resolves is what a ghost draws, and a rename never
//! changes the tokens.
//!
//! Every definition says its own line as `<12>`, and every use says its line before it: `[7<12>`.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead as _, BufReader, Read as _, Write as _};
use std::process::{Child, ChildStdout, Command, Stdio};

use pasta_rune::Ghost;
use rand::{RngExt as _, SeedableRng as _};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};

use crate::support::{Folder, pasta, transcript};

const DICTIONARIES: u64 = 60;
const TALKS: usize = 24;
/// Many are the start of another, and some are the engine's.
const NAMES: &[&str] = &[
    "smi",
    "smile",
    "smile_big",
    "smile_small",
    "rand",
    "random_fact",
    "hour",
    "hourglass",
    "region",
    "regional",
    "zebra",
];
const LABELS: &[&str] = &["gre", "greet", "greet_am", "greet_pm", "part"];
const SPEAKERS: &[&str] = &["Ann", "Bo"];

struct Generator {
    random: Pcg64Mcg,
    lines: Vec<String>,
    has_code: bool,
}

impl Generator {
    fn dictionary(seed: u64) -> Vec<String> {
        let random = Pcg64Mcg::seed_from_u64(seed);
        let mut it = Self { random, lines: Vec::new(), has_code: seed.is_multiple_of(4) };
        it.definitions("");
        it.some(1, "@via: [N@NAME;");
        it.some(1, "@turn: \\1");
        for speaker in SPEAKERS {
            it.line(&format!("%{speaker}"));
            it.definitions("  ");
        }
        it.line("*init");
        it.some(1, "  NAME: \"<N>\"");
        for _ in 0..2 {
            it.line("*OnTalk");
            it.definitions("  ");
            it.some(1, "  $NAME = \"<N>\"");
            it.some(4, "  WHO: [N@NAME;");
            it.some(1, "  WHO: @turn;[N@NAME;");
            it.some(1, "  WHO: @via;");
            for _ in 0..2 {
                it.line("  WHO: [M");
                it.line("  >LABEL");
            }
            if it.random.random() {
                it.line("  -LABEL");
                it.line("  WHO: <P>");
            }
        }
        for _ in 0..4 {
            it.line("*LABEL");
            it.line("  WHO: <P>");
            it.some(1, "  WHO: [N@NAME;");
        }
        it.lines
    }

    fn definitions(&mut self, indent: &str) {
        self.some(3, &format!("{indent}@NAME: <N>a, <N>b"));
        if self.has_code && !indent.is_empty() {
            let parameter = self.pick(&["", "x"]);
            self.line("```");
            self.line(&format!("fn NAME({parameter}) {{ \"<N>\" }}"));
            self.line("```");
        }
    }

    fn some(&mut self, most: u32, pattern: &str) {
        (0..self.random.random_range(0..=most)).for_each(|_| self.line(pattern));
    }

    /// `N` is this line's number, `P` the one before and `M` the next.
    fn line(&mut self, pattern: &str) {
        let (line, number) = (pattern.replace("NAME", self.pick(NAMES)), self.lines.len());
        let line = line.replace("LABEL", self.pick(LABELS)).replace("WHO", self.pick(SPEAKERS));
        let numbers = [('N', number), ('P', number.saturating_sub(1)), ('M', number + 1)];
        let numbered =
            |line: String, (letter, n): (char, usize)| line.replace(letter, &n.to_string());
        self.lines.push(numbers.into_iter().fold(line, numbered));
    }

    fn pick(&mut self, from: &[&'static str]) -> &'static str {
        from[self.random.random_range(0..from.len())]
    }
}

fn talks(lines: &[String]) -> Vec<String> {
    let builder = Ghost::builder().seed(1).clock(|| "2026-01-02T15:00:00".parse().unwrap());
    let mut ghost = builder.load_strings([("a.pasta", lines.join("\n"))]).unwrap();
    assert_eq!(ghost.diagnostics(), []);
    (0..TALKS).map(|_| transcript(ghost.event("OnTalk", &[]).unwrap())).collect()
}

/// The lines of the definitions that each use drew.
fn drawn(talks: &[String]) -> BTreeMap<usize, BTreeSet<usize>> {
    let mut drawn = BTreeMap::<_, BTreeSet<_>>::new();
    for said in talks.iter().flat_map(|talk| talk.split('[').skip(1)) {
        let (line, rest) = said.split_at(said.find(|c: char| !c.is_ascii_digit()).unwrap());
        let value = rest.split(';').next().unwrap();
        let definition: Option<usize> =
            value.split(['<', '>']).skip(1).find_map(|mark| mark.parse().ok());
        // A system variable is said as digits, straight after the line's.
        if let Some(line) = line.parse().ok().filter(|_| !value.is_empty()) {
            drawn.entry(line).or_default().extend(definition);
        }
    }
    drawn
}

struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
}

impl Editor {
    fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pasta"));
        let mut server =
            command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { server, output, uri: String::new() };
        let workspace = json!({ "workspaceEdit": { "resourceOperations": ["create"] } });
        editor.ask("initialize", json!({ "capabilities": { "workspace": workspace } }));
        editor.send(json!({ "method": "initialized", "params": {} }));
        editor
    }

    fn open(&mut self, name: u64, lines: &[String]) {
        let closed = json!({ "textDocument": { "uri": self.uri } });
        self.send(json!({ "method": "textDocument/didClose", "params": closed }));
        self.uri = format!("untitled:{name}.pasta");
        let document = json!({ "uri": self.uri, "languageId": "pasta", "version": 1, "text": lines.join("\n") });
        self.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (text, input) = (message.to_string(), self.server.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    /// Null if the server refuses.
    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "id": 1, "method": method, "params": params }));
        loop {
            let head: Vec<_> = self.output.by_ref().lines().take(2).flatten().collect();
            let mut body = vec![0; head[0].split(' ').nth(1).unwrap().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let message: Value = serde_json::from_slice(&body).unwrap();
            if message.get("method").is_none() {
                return message["result"].clone();
            }
        }
    }

    fn ask_at(&mut self, method: &str, (line, character): (usize, usize), new_name: &str) -> Value {
        let (document, position) =
            (json!({ "uri": self.uri }), json!({ "line": line, "character": character }));
        let params = json!({ "textDocument": document, "position": position, "newName": new_name });
        self.ask(&format!("textDocument/{method}"), params)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn place(position: &Value) -> (usize, usize) {
    let number = |key: &str| position[key].as_u64().unwrap() as usize;
    (number("line"), number("character"))
}

#[test]
fn the_editor_resolves_what_the_ghost_draws() {
    let (mut editor, mut exact) = (Editor::start(), 0);
    for seed in 0..DICTIONARIES {
        let lines = Generator::dictionary(seed);
        editor.open(seed, &lines);
        // Uses share decks, so it is only together that they draw every card.
        let mut by_deck = BTreeMap::<_, BTreeSet<_>>::new();
        for (line, drawn) in drawn(&talks(&lines)) {
            let text = &lines[line];
            let found =
                editor.ask_at("definition", (line, text.rfind(['@', '>']).unwrap() + 1), "");
            let found = found.as_array().into_iter().flatten();
            let resolved: BTreeSet<_> = found.map(|it| place(&it["range"]["start"]).0).collect();
            let context = format!("seed {seed}, line {line} of\n{}", lines.join("\n"));
            assert!(drawn.is_subset(&resolved), "drew {drawn:?}, not {resolved:?}: {context}");
            // Only running tells whether a variable is set yet, and who says a word's value.
            let is_variable = |line: &usize| lines[*line].ends_with('"');
            let is_certain = !text.contains("via") && !text.contains("turn");
            // With nothing else to mean, a name is shown as the function that lacks its argument.
            let is_certain = is_certain && !resolved.iter().any(|it| lines[*it].contains("(x)"));
            let heading = lines[..line].iter().rfind(|it| it.starts_with('*'));
            let is_often_played = heading.is_some_and(|heading| heading == "*OnTalk");
            if is_certain && is_often_played && !resolved.iter().any(is_variable) {
                by_deck.entry(resolved).or_default().extend(drawn);
            }
        }
        for (resolved, drawn) in by_deck {
            assert_eq!(drawn, resolved, "seed {seed}:\n{}", lines.join("\n"));
            exact += usize::from(!drawn.is_empty());
        }
    }
    assert!(exact > 150, "only {exact} decks were compared exactly");
}

#[test]
fn a_rename_never_changes_the_tokens() {
    let (mut editor, mut renames) = (Editor::start(), 0);
    for seed in 0..DICTIONARIES {
        let (lines, mut random) = (Generator::dictionary(seed), Pcg64Mcg::seed_from_u64(!seed));
        editor.open(seed, &lines);
        let before = talks(&lines);
        for _ in 0..6 {
            let line = random.random_range(0..lines.len());
            let Some(marker) = lines[line].find(['@', '$', '*', '-', '>']) else { continue };
            let old = &lines[line][marker + 1..];
            // Such a label may be renamed out of a prefix's deck, as `caught-by-prefix` advises.
            if lines.contains(&format!("  >{old}")) {
                continue;
            }
            let names = if LABELS.contains(&old) { LABELS } else { NAMES };
            let new = names[random.random_range(0..names.len())].to_owned() + ["", "_x"][line % 2];
            let answer = editor.ask_at("rename", (line, marker + 1), &new);
            let Some(edits) = answer["changes"][&editor.uri].as_array() else { continue };
            let mut renamed = lines.clone();
            for edit in edits.iter().rev() {
                let ((line, start), (_, end)) =
                    (place(&edit["range"]["start"]), place(&edit["range"]["end"]));
                renamed[line].replace_range(start..end, edit["newText"].as_str().unwrap());
            }
            assert_eq!(
                talks(&renamed),
                before,
                "seed {seed}: line {line} to {new} in\n{}",
                lines.join("\n")
            );
            renames += 1;
        }
    }
    assert!(renames > 60, "only {renames} renames were accepted");
}

#[test]
fn renaming_a_global_variable_notes_its_old_name() {
    let script = "*OnTalk\n  $*love += 1\n  $mood = 1\n";
    let rename = |settings: Option<&str>, line: usize, new: &str| {
        let folder = Folder::new(&[("dic/a.pasta", script)]);
        settings.inspect(|text| folder.write("pasta.toml", text));
        let mut editor = Editor::start();
        let root = folder.path.to_str().unwrap().replace('\\', "/");
        let root = format!("file:///{}", root.trim_start_matches('/'));
        editor.uri = format!("{root}/dic/a.pasta");
        let document = json!({ "textDocument": { "uri": editor.uri, "text": script } });
        editor.send(json!({ "method": "textDocument/didOpen", "params": document }));
        let (answer, uri) = (editor.ask_at("rename", (line, 5), new), format!("{root}/pasta.toml"));
        let edits = match answer["documentChanges"].as_array() {
            Some(all) => {
                assert_eq!(all[0], json!({ "kind": "create", "uri": uri }));
                assert_eq!(all[1]["textDocument"]["uri"], editor.uri);
                &all[2]["edits"]
            }
            None => &answer.as_object()?["changes"][&uri],
        };
        let mut text = settings.unwrap_or_default().to_owned();
        for edit in edits.as_array().into_iter().flatten() {
            let offset = |end: &str| {
                let (line, column) = place(&edit["range"][end]);
                text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
            };
            text.replace_range(offset("start")..offset("end"), edit["newText"].as_str().unwrap());
        }
        Some(text)
    };
    for (before, after) in [
        (None, "[renamed]\n\"love\" = \"trust\"\n"),
        (Some("[ghost]"), "[ghost]\n\n[renamed]\n\"love\" = \"trust\"\n"),
        (Some("[renamed]\na = 'love'\n"), "[renamed]\n\"love\" = \"trust\"\na = 'love'\n"),
        (Some("[renamed]\ntrust = 'love'\n"), "[renamed]\n\"love\" = \"trust\"\n"),
    ] {
        assert_eq!(rename(before, 1, "trust").as_deref(), Some(after));
    }
    assert_eq!(rename(Some("[renamed]\ntrust = 'other'\n"), 1, "trust"), None);
    assert_eq!(rename(None, 2, "temper").as_deref(), Some(""));
}

#[test]
fn a_comment_changes_nothing_that_coverage_tries() {
    let summary = |comment: &str| {
        let script =
            format!("*init\n  mood: 0\n*OnTalk\n{comment}\n  !if $*mood > 3\n  A: a\n  !end\n");
        let folder = Folder::new(&[("dic/a.pasta", &script)]);
        pasta().args(["test", "--all"]).arg(&folder.path).output().unwrap().stdout
    };
    assert_eq!(summary("  # see reset(\"mood\")"), summary("  # see below"));
    assert_ne!(summary("  $*mood += 0"), summary("  # see below"));
}
