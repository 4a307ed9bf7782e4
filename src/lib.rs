//! A script engine for desktop mascots (ukagaka ghosts).
//!
//! A [`Ghost`] loads dialogue written in Pasta, transpiles it to Rune, and plays each [`Talk`] as
//! [`Token`]s for a typewriter.
//!
//! ```
//! # #[cfg(feature = "engine")] {
//! use pasta_rune::{Ghost, Token};
//!
//! let script = "
//! *greeting
//!   Ann: Hello, $0!
//! ";
//! let mut ghost = Ghost::builder().seed(1).load_strings([("dic/main.pasta", script)])?;
//! let mut said = String::new();
//! for token in ghost.label("greeting", &["world".into()])? {
//!     if let Token::Text { text } = token {
//!         said += &text;
//!     }
//! }
//! assert_eq!(said, "Hello, world!");
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Without the `engine` feature the crate holds only [`Token`], [`Value`] and [`SakuraRenderer`],
//! and depends on neither Rune nor pest.

#![deny(missing_docs, unsafe_code)]
// Much of the engine's inside is there for the command line's tools.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod sakura;
mod token;
mod value;

pub use sakura::SakuraRenderer;
pub use token::{Token, WaitKind};
pub use value::{List, Map, Value};

#[cfg(feature = "engine")]
mod baseware;
#[cfg(feature = "engine")]
mod config;
#[cfg(feature = "engine")]
mod diagnostic;
#[cfg(feature = "engine")]
mod dictionary;
#[cfg(feature = "engine")]
mod error;
#[cfg(feature = "engine")]
mod extension;
#[cfg(feature = "engine")]
mod ghost;
#[cfg(feature = "engine")]
mod identity;
#[cfg(any(feature = "cli", feature = "mcp"))]
mod json;
#[cfg(feature = "engine")]
mod limits;
#[cfg(feature = "engine")]
mod name;
#[cfg(feature = "engine")]
mod pacing;
#[cfg(feature = "engine")]
mod peer;
#[cfg(feature = "engine")]
mod project;
#[cfg(feature = "engine")]
mod resolve;
#[cfg(feature = "engine")]
mod runtime;
#[cfg(feature = "engine")]
mod satori;
#[cfg(feature = "engine")]
mod shell;
#[cfg(any(feature = "shiori", feature = "cli"))]
mod shiori;
#[cfg(feature = "engine")]
mod source;
#[cfg(feature = "engine")]
mod syntax;
#[cfg(feature = "engine")]
mod time;
#[cfg(feature = "cli")]
mod tools;
// Fuzzing runs the checks without the other tools.
#[cfg(all(feature = "fuzzing", not(feature = "cli")))]
mod tools {
    pub(crate) mod check;
    mod story_assets;
}
#[cfg(feature = "engine")]
mod transpile;

#[cfg(feature = "engine")]
pub use {
    diagnostic::{Diagnostic, Language, Severity},
    error::Error,
    extension::Arguments,
    ghost::{Ghost, GhostBuilder, Slot, Talk, TalkState},
    time::LocalTime,
};

#[cfg(any(feature = "fuzzing", all(test, feature = "shiori")))]
#[doc(hidden)]
pub mod fuzzing;

/// The `pasta` command. Not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

/// Runs the examples of the manual as tests.
#[cfg(all(doctest, feature = "engine"))]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingManual;
