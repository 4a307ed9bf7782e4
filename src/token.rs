//! The tokens that a talk yields.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Value;

/// One step for a typewriter. In JSON it is an object tagged by `type`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(tag = "type", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Token {
    /// What follows is said by this speaker.
    Speaker {
        /// The speaker's name.
        name: String,
        /// The character and balloon that show the speech, from 0.
        spot: u32,
    },
    /// Text to show.
    Text {
        /// One grapheme cluster of plain text.
        text: String,
    },
    /// Time to let pass.
    Wait {
        /// The length in milliseconds.
        ms: u32,
        /// What earned the wait.
        kind: WaitKind,
    },
    /// The speaker's picture changes.
    Surface {
        /// A surface number or alias.
        id: String,
    },
    /// A line break.
    Newline,
    /// The speaker's balloon is emptied.
    Clear,
    /// The talk waits for a click.
    Click,
    /// A SakuraScript tag or `%` variable that has no token of its own.
    Sakura {
        /// The whole tag, verbatim.
        raw: String,
    },
    /// Several speakers start to speak together.
    SyncBegin {
        /// Their spots.
        spots: Vec<u32>,
    },
    /// They stop speaking together.
    SyncEnd,
    /// The speaker cuts the previous one short.
    Interrupt,
    /// One answer to a question.
    Choice {
        /// Its number, from 0 in each question.
        index: usize,
        /// Plain text to show for it.
        text: String,
    },
    /// An order for the host.
    Command {
        /// The command's name.
        name: String,
        /// Its positional arguments.
        args: Vec<Value>,
        /// Its named arguments. JSON leaves the field out when there are none.
        #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
        named: BTreeMap<String, Value>,
    },
    /// The talk rests until the next random talk.
    Pause,
    /// Something failed at run time.
    Error {
        /// What went wrong.
        message: String,
        /// The script file, relative to the ghost.
        file: String,
        /// The line, from 1.
        line: u32,
    },
    /// The talk is over.
    End,
}

/// Why a [`Token::Wait`] has its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WaitKind {
    /// An ordinary character.
    Normal,
    /// A voiced kana such as `が`.
    Dakuten,
    /// A half-voiced kana such as `ぱ`.
    Handakuten,
    /// `‥` or `…`.
    Leader,
    /// A comma.
    Comma,
    /// The end of a sentence.
    Period,
    /// A wait that the author wrote.
    Explicit,
}
