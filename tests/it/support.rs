//! What the tests share: ghosts in memory and on disk, the command, and short transcripts.

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use assert_cmd::Command;
use pasta_rune::{Ghost, GhostBuilder, Language, LocalTime, Token, WaitKind};
use tempfile::TempDir;

/// The `pasta` command, speaking English and without colour.
pub fn pasta() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pasta"));
    command.env("LANGUAGE", "en").env("LC_ALL", "C").env("NO_COLOR", "1");
    command
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A ghost's folder, with a name that trips careless globbing, removed when dropped.
pub struct Folder {
    pub path: PathBuf,
    _parent: TempDir,
}

impl Folder {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let parent = TempDir::new().unwrap();
        let folder = Self { path: parent.path().join("ゴースト [1]"), _parent: parent };
        fs::create_dir(&folder.path).unwrap();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let file = self.path.join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, bytes).unwrap();
    }
}

/// The tokens that `--format json` printed.
pub fn json_tokens(output: &[u8]) -> Vec<Token> {
    let lines = std::str::from_utf8(output).unwrap().lines();
    lines.map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Tokens in short: `<speaker>text{s:1}{n}{q:choice}{error}`, without automatic waits or the end.
pub fn transcript(tokens: impl IntoIterator<Item = Token>) -> String {
    let is_automatic =
        |token: &Token| matches!(token, Token::Wait { kind, .. } if *kind != WaitKind::Explicit);
    transcript_with_waits(tokens.into_iter().filter(|token| !is_automatic(token)))
}

/// An automatic wait shows as the initial of its kind.
pub fn transcript_with_waits(tokens: impl IntoIterator<Item = Token>) -> String {
    let mark = |token| match token {
        Token::Speaker { name, .. } => format!("<{name}>"),
        Token::Text { text } => text,
        Token::Wait { ms, kind: WaitKind::Explicit } => format!("{{w{ms}}}"),
        Token::Wait { kind, .. } => format!("{kind:?}")[..1].to_owned(),
        Token::Surface { id } => format!("{{s:{id}}}"),
        Token::Newline => "{n}".into(),
        Token::Clear => "{c}".into(),
        Token::Click => "{x}".into(),
        Token::Sakura { raw } => format!("{{raw:{raw}}}"),
        Token::SyncBegin { .. } => "{sync}".into(),
        Token::SyncEnd => "{/sync}".into(),
        Token::Interrupt => "{cut}".into(),
        Token::Choice { text, .. } => format!("{{q:{text}}}"),
        Token::Command { name, args, named } => {
            let named = named.iter().map(|(name, value)| format!("{name}={value}"));
            let args: Vec<_> = args.iter().map(ToString::to_string).chain(named).collect();
            format!("{{!{name}:{}}}", args.join(","))
        }
        Token::Pause => "{pause}".into(),
        Token::Error { .. } => "{error}".into(),
        Token::End => String::new(),
        other => panic!("no mark for {other:?}"),
    };
    tokens.into_iter().map(mark).collect()
}

/// A seeded ghost of one script.
pub fn ghost(script: &str) -> Ghost {
    ghost_of(&[("dic/main.pasta", script)])
}

pub fn ghost_of(files: &[(&str, &str)]) -> Ghost {
    Ghost::builder()
        .seed(7)
        .language(Language::English)
        .load_strings(files.iter().copied())
        .unwrap()
}

/// The text of the tokens and nothing else.
pub fn spoken(tokens: impl IntoIterator<Item = Token>) -> String {
    tokens
        .into_iter()
        .filter_map(|token| if let Token::Text { text } = token { Some(text) } else { None })
        .collect()
}

/// A clock that moves only when told to.
#[derive(Clone)]
pub struct TestClock(Rc<Cell<LocalTime>>);

impl TestClock {
    pub fn at(time: &str) -> Self {
        Self(Rc::new(Cell::new(time.parse().unwrap())))
    }

    pub fn advance(&self, seconds: i64) {
        self.0.set(self.0.get().plus_seconds(seconds));
    }

    /// A seeded builder on this clock.
    pub fn builder(&self) -> GhostBuilder {
        let time = self.0.clone();
        Ghost::builder().seed(7).language(Language::English).clock(move || time.get())
    }
}
