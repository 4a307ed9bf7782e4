//! Colour, for output that goes through `anstream`: that takes it off for pipes and NO_COLOR.

use std::fmt::Display;

use clap::builder::styling::{AnsiColor, Style};

use super::report::printable;

pub(super) const GOOD: Style = AnsiColor::Green.on_default();
pub(super) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(super) const NOTICE: Style = AnsiColor::Yellow.on_default();
pub(super) const PLACE: Style = AnsiColor::Cyan.on_default();
pub(super) const FAINT: Style = Style::new().dimmed();

/// The text can bring no escape sequences of its own.
pub(super) fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{}{style:#}", printable(&text.to_string()))
}
