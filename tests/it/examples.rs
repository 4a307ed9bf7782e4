//! Every Pasta example in the READMEs and under docs/.
//!
//! An example is a fence tagged `pasta`. It is checked as a ghost of its own, with the `rune`
//! fences under the same heading as main.rune, and must have no error. One tagged `pasta mistake`
//! must draw a diagnostic instead. Those of the pages that authors learn from are also played.

use std::fs;
use std::path::Path;

use crate::support::{Folder, pasta, repository};

pub const TALKS: &str = "ghost/master/dic/talk.pasta";

pub struct Fence {
    pub line: usize,
    /// How many headings come before it.
    section: usize,
    tags: Vec<String>,
    pub text: String,
}

impl Fence {
    pub fn is(&self, tag: &str) -> bool {
        self.tags.iter().any(|own| own == tag)
    }

    /// Adds it to a ghost of `pasta new`, where the tutorials say. Other fences have no place there.
    pub fn paste_into(&self, ghost: &Path) -> bool {
        let file = match self.tags.first().map(String::as_str) {
            Some("pasta") => TALKS,
            Some("rune") => "ghost/master/main.rune",
            Some("scenario") => "ghost/master/scenarios/basics.txt",
            _ => return false,
        };
        let file = ghost.join(file);
        fs::write(&file, fs::read_to_string(&file).unwrap() + "\n" + &self.text).unwrap();
        true
    }
}

pub fn fences(markdown: &str) -> Vec<Fence> {
    let (mut found, mut section) = (Vec::new(), 0);
    let mut lines = (1..).zip(markdown.lines());
    while let Some((line, opening)) = lines.next() {
        section += usize::from(opening.starts_with('#'));
        let (indent, rest) =
            opening.split_at(opening.len() - opening.trim_start_matches(' ').len());
        let (ticks, tags) = rest.split_at(rest.len() - rest.trim_start_matches('`').len());
        if ticks.len() < 3 || tags.contains('`') {
            continue;
        }
        let body = lines.by_ref().map(|(_, text)| text.strip_prefix(indent).unwrap_or(text));
        let text = body
            .take_while(|text| text.trim_end() != ticks)
            .flat_map(|text| [text, "\n"])
            .collect();
        found.push(Fence {
            line,
            section,
            tags: tags.split_whitespace().map(str::to_owned).collect(),
            text,
        });
    }
    found
}

fn diagnostics(ghost: &Path) -> (bool, String) {
    let output = pasta().args(["check", "--format", "json"]).arg(ghost).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

/// How many examples the page has, and what is wrong with them.
fn faults_of(markdown: &str) -> (usize, Vec<String>) {
    let fences = fences(markdown);
    let examples: Vec<_> = fences.iter().filter(|fence| fence.is("pasta")).collect();
    let fault = |example: &&Fence| {
        let beside =
            fences.iter().filter(|fence| fence.is("rune") && fence.section == example.section);
        let rune: String = beside.map(|fence| &*fence.text).collect();
        let label = if example.text.starts_with([' ', '　', '\t']) { "*OnTalk\n" } else { "" };
        let script = format!("{label}{}", example.text);
        let ghost = Folder::new(&[("dic/example.pasta", &script), ("main.rune", &rune)]);
        let (has_no_error, said) = diagnostics(&ghost.path);
        let is_right =
            if example.is("mistake") { said.contains("example.pasta") } else { has_no_error };
        (!is_right).then(|| format!("{}: {said}", example.line))
    };
    (examples.len(), examples.iter().filter_map(fault).collect())
}

#[test]
fn every_example_is_sound() {
    let root = glob::Pattern::escape(repository().to_str().unwrap());
    let patterns = ["*.md", "docs/**/*.md", "editors/*/*.md", "examples/**/*.md", "hosts/**/*.md"];
    let pages =
        patterns.iter().flat_map(|pattern| glob::glob(&format!("{root}/{pattern}")).unwrap());
    let (mut examples, mut faults) = (0, Vec::new());
    for page in pages.map(Result::unwrap) {
        let (count, found) = faults_of(&fs::read_to_string(&page).unwrap());
        examples += count;
        faults.extend(found.iter().map(|fault| format!("{}:{fault}", page.display())));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(examples >= 5, "only {examples} examples were found");
}

#[test]
fn a_wrong_example_is_caught() {
    let page = "# A\n```pasta\n  >nowhere\n```\n- list\n  ````pasta mistake\n  *OnTalk\n    A: Fine.\n  ````\n\
                ````pasta\n*OnTalk\n```\nfn f() { 1 }\n```\n  A: @f()\n````\n";
    let (count, faults) = faults_of(page);
    let lines: Vec<_> = faults.iter().filter_map(|fault| fault.split(':').next()).collect();
    assert_eq!((count, lines), (3, vec!["2", "6"]));
}

fn fences_of(page: &str) -> Vec<Fence> {
    fences(&fs::read_to_string(repository().join(page)).unwrap())
}

#[test]
fn the_references_and_the_readmes_play_without_an_error() {
    for page in ["README.md", "README.ja.md", "docs/language.md", "docs/ja/language.md"] {
        for example in fences_of(page).iter().filter(|fence| fence.is("pasta")) {
            let ghost = Folder::new(&[("dic/example.pasta", &example.text)]);
            let played = pasta().args(["test", "--all"]).arg(&ghost.path).assert();
            played.append_context("example", format!("{page}:{}", example.line)).success();
        }
    }
}

/// A reader adds each example to the ghost that `pasta new` made, and should never see a warning.
fn follow(page: &str, language: &str, fences: &[Fence]) {
    let folder = Folder::new(&[]);
    pasta().args(["new", "--lang", language]).arg(&folder.path).assert().success();
    for fence in fences.iter().filter(|fence| !fence.is("mistake")) {
        if fence.paste_into(&folder.path) {
            assert_eq!(diagnostics(&folder.path), (true, String::new()), "{page}:{}", fence.line);
        }
    }
    pasta().args(["test", "--all"]).arg(&folder.path).assert().success();
}

#[test]
fn the_tutorials_can_be_followed() {
    for (page, language) in [("docs/tutorial.md", "en"), ("docs/ja/guide.md", "ja")] {
        follow(page, language, &fences_of(page));
    }
}

#[test]
fn the_recipes_work_alone_and_together() {
    for (page, language) in [("docs/recipes.md", "en"), ("docs/ja/recipes.md", "ja")] {
        let fences = fences_of(page);
        for recipe in fences.chunk_by(|a, b| a.section == b.section) {
            assert!(recipe.iter().any(|fence| fence.is("scenario")), "{page}:{}", recipe[0].line);
            follow(page, language, recipe);
        }
        follow(page, language, &fences);
    }
}
