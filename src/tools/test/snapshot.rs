//! Tokens as a file that a person can read, and the difference between two of them.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use similar::{ChangeTag, TextDiff};
use unicode_normalization::UnicodeNormalization;

use crate::project::{decode, find_path};
use crate::tools::style::{BAD, FAINT, GOOD, printable, styled};
use crate::{Token, WaitKind};

pub(super) struct Snapshot {
    path: PathBuf,
    pub file_name: String,
}

impl Snapshot {
    /// The snapshot `boot` of `menu.txt` is `menu.boot.snap` beside it.
    pub(super) fn beside(scenario_file: &Path, name: &str) -> Self {
        let stem: String =
            scenario_file.file_stem().unwrap_or_default().to_string_lossy().nfc().collect();
        let file_name = format!("{stem}.{name}.snap");
        let known = scenario_file.parent().and_then(|folder| find_path(folder, &file_name));
        Self { path: known.unwrap_or_else(|| scenario_file.with_file_name(&file_name)), file_name }
    }

    /// Whatever an editor or version control has done to its encoding and line ends.
    pub(super) fn read(&self) -> io::Result<Option<String>> {
        match fs::read(&self.path) {
            Ok(bytes) => {
                let text = decode(bytes).text;
                let lines = text.lines().map(str::trim_end).filter(|line| !line.is_empty());
                Ok(Some(lines.flat_map(|line| [line, "\n"]).collect()))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error),
        }
    }

    pub(super) fn write(&self, text: &str) -> io::Result<()> {
        fs::write(&self.path, text)
    }
}

/// A line for each token, but a stretch of text is one line, with its waits on the next.
pub(super) fn render(tokens: &[Token]) -> String {
    let is_typed = |token: &Token| match token {
        Token::Wait { kind, .. } => *kind != WaitKind::Explicit,
        token => matches!(token, Token::Text { .. }),
    };
    let stretches = tokens.chunk_by(|first, second| is_typed(first) && is_typed(second));
    let lines = stretches.map(|stretch| match stretch {
        [token] if !is_typed(token) => token_line(token),
        stretch => text_lines(stretch),
    });
    lines.collect()
}

fn token_line(token: &Token) -> String {
    let json = serde_json::to_value(token).unwrap_or_default();
    let mut fields: Vec<_> =
        json.as_object().into_iter().flatten().filter(|(name, _)| *name != "type").collect();
    fields.sort_by_key(|(name, _)| *name);
    let fields: String = fields.iter().map(|(name, value)| format!(" {name}={value}")).collect();
    format!("{}{fields}\n", json["type"].as_str().unwrap_or_default())
}

fn text_lines(stretch: &[Token]) -> String {
    let (mut whole, mut waits) = (String::new(), Vec::new());
    for token in stretch {
        match token {
            Token::Text { text } => whole += text,
            Token::Wait { ms, .. } => waits.push(*ms),
            _ => {}
        }
    }
    let describe = |run: &[u32]| match run {
        [ms, _, ..] => format!(" {ms}x{}", run.len()),
        run => run.iter().map(|ms| format!(" {ms}")).collect(),
    };
    let waits: String = waits.chunk_by(u32::eq).map(describe).collect();
    format!("text {}\n  waits{waits}\n", serde_json::Value::from(whole))
}

/// The changed lines and a few around them, in colour.
pub(super) fn diff(old: &str, new: &str) -> String {
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(old, new);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(3) {
        let first_line = group.first().map_or(0, |op| op.old_range().start) + 1;
        lines.push(styled(FAINT, format_args!("@@ {first_line}")));
        for change in group.iter().flat_map(|op| diff.iter_changes(op)) {
            let text = change.value().trim_end();
            lines.push(match change.tag() {
                ChangeTag::Equal => printable(&format!("  {text}")),
                ChangeTag::Delete => styled(BAD, format_args!("- {text}")),
                ChangeTag::Insert => styled(GOOD, format_args!("+ {text}")),
            });
        }
    }
    lines.join("\n")
}
