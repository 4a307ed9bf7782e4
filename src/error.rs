//! The ways in which a call to the library can fail.

use std::path::PathBuf;

use crate::{Diagnostic, Language};

/// A request that the library could not carry out.
///
/// Mistakes in a script are not among these: the rest of the ghost still loads, and they are
/// reported as [`Diagnostic`]s and as [`Token::Error`](crate::Token::Error).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A ghost's folder or script file cannot be opened.
    #[error("cannot open {}: {source}", path.display())]
    Open {
        /// What was asked for.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// There is no script to load.
    #[error("nothing to load in {}: expected dic/**/*.pasta, main.knf, main.adv or a script file", path.display())]
    NothingToLoad {
        /// Where it was looked for.
        path: PathBuf,
    },
    /// No global label starts with the name.
    #[error("no label starts with `{name}`")]
    UnknownLabel {
        /// What was asked for.
        name: String,
    },
    /// What was loaded is a ghost, or a story whose first script could not be read.
    #[error("no KNF or ADV story is loaded")]
    NotAStory,
    /// The talk is not asking a question that has this answer.
    #[error("the talk offers no choice {index}")]
    NoSuchChoice {
        /// The answer that was given.
        index: usize,
    },
    /// A variable cannot hold the value: a number is not finite, the memory limit is reached, or
    /// in ADV it is no 32-bit integer for one of the variables `0` to `999`.
    #[error("`{name}` cannot hold this value")]
    InvalidValue {
        /// The variable.
        name: String,
    },
    /// The text is not a date and time.
    #[error("`{text}` is not a time like 2026-01-02T15:04:05")]
    InvalidTime {
        /// What was given.
        text: String,
    },
    /// The save file was not written, or does not fit the story. What it held before is unharmed.
    #[error("{0}")]
    Save(Box<Diagnostic>),
    /// The system refused what the engine needs to start, such as memory for its stack, or the
    /// pattern of a tag handler is not a tag.
    #[error("the engine cannot start: {reason}")]
    Start {
        /// What was refused.
        reason: String,
    },
}

impl Error {
    pub(crate) fn message(&self, language: Language) -> String {
        language.pick(self.to_string(), in_japanese(self))
    }
}

fn in_japanese(error: &Error) -> String {
    match error {
        Error::Open { path, source } => format!("{} を開けません: {source}", path.display()),
        Error::NothingToLoad { path } => {
            format!(
                "{} に読み込めるものがありません。dic フォルダの中の .pasta ファイル、main.knf、main.adv のどれかを置くか、スクリプトファイルを指定してください。",
                path.display()
            )
        }
        Error::UnknownLabel { name } => format!("「{name}」で始まるラベルがありません。"),
        Error::NotAStory => "KNF や ADV のストーリーが読み込まれていません。".to_owned(),
        Error::NoSuchChoice { index } => format!("{index} 番の選択肢はありません。"),
        Error::InvalidValue { name } => format!("変数「{name}」にこの値は入れられません。"),
        Error::InvalidTime { text } => {
            format!("「{text}」は 2026-01-02T15:04:05 の形の日時ではありません。")
        }
        Error::Save(diagnostic) => diagnostic.to_string(),
        Error::Start { reason } => format!("エンジンを起動できません: {reason}"),
    }
}
