//! The timeline format of docs/player.md. No cue leaves anything behind, so a save need not know of them.

use serde::{Deserialize, Serialize};

use super::{Assets, Kind, Wanted};
use crate::project::{decode, read_at_most};

const MAX_BYTES: usize = 1 << 20;

/// Times are in milliseconds.
#[derive(Deserialize, Serialize)]
#[serde(tag = "do", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Cue {
    Sound {
        #[serde(default)]
        at: u32,
        name: String,
    },
    Shake {
        #[serde(default)]
        at: u32,
        ms: u32,
        pixels: f32,
    },
    Flash {
        #[serde(default)]
        at: u32,
        ms: u32,
        color: Option<String>,
    },
    Animate {
        #[serde(default)]
        at: u32,
        ms: u32,
        target: String,
        frames: Vec<Frame>,
    },
    Picture {
        #[serde(default)]
        at: u32,
        ms: u32,
        name: String,
        #[serde(default)]
        frames: Vec<Frame>,
    },
}

#[derive(Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Frame {
    x: f32,
    y: f32,
    scale: f32,
    rotate: f32,
    opacity: f32,
}

impl Default for Frame {
    fn default() -> Self {
        Self { x: 0.0, y: 0.0, scale: 1.0, rotate: 0.0, opacity: 1.0 }
    }
}

impl Cue {
    pub(crate) fn wanted(&self) -> Option<Wanted> {
        match self {
            Self::Sound { name, .. } => Some(Wanted::new(Kind::Sound, name)),
            Self::Picture { name, .. } => Some(Wanted::new(Kind::Background, name)),
            _ => None,
        }
    }
}

impl Assets {
    /// The error is the reader's own, with its line.
    pub(crate) fn read_timeline(&self, file: &str) -> Result<Vec<Cue>, String> {
        let bytes =
            read_at_most(&self.folder.join(file), MAX_BYTES).map_err(|it| it.to_string())?;
        let text = decode(bytes.ok_or("> 1 MiB")?).text;
        serde_json::from_str(&text).map_err(|it| it.to_string())
    }
}
