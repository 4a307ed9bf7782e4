//! Tokens as text for a person to read.

use std::collections::BTreeMap;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr as _;

use super::style::printable;
use crate::runtime::Runtime;
use crate::{Ghost, Token};

/// Writes each speech as `name: text`. Waits, surfaces and other tags leave no trace.
#[derive(Default)]
pub(crate) struct Transcript {
    speaker: String,
    /// Who is known to stand on each spot, to name those who speak together.
    names: BTreeMap<u32, String>,
    /// Whether the speaker's name has been written for this speech.
    is_introduced: bool,
    line_is_open: bool,
    talk_has_ended: bool,
}

pub(crate) fn names_by_spot(runtime: &Runtime) -> BTreeMap<u32, String> {
    let speakers = runtime.dictionary.tables.speakers.iter().rev();
    speakers.map(|speaker| (speaker.spot, speaker.name.to_string())).collect()
}

impl Transcript {
    pub(crate) fn of(ghost: &Ghost) -> Self {
        Self { names: names_by_spot(&ghost.runtime), ..Self::default() }
    }

    pub(crate) fn write(&mut self, out: &mut impl Write, token: &Token) -> io::Result<()> {
        match token {
            Token::Speaker { name, spot } => {
                self.names.insert(*spot, name.clone());
                (self.speaker, self.is_introduced) = (printable(name), false);
                self.end_line(out)?;
            }
            Token::SyncBegin { spots } if !self.is_introduced => {
                for spot in spots.iter().skip(1) {
                    let other = self.names.get(spot).map(|name| printable(name));
                    self.speaker += &format!(" & {}", other.unwrap_or_else(|| spot.to_string()));
                }
            }
            Token::Text { text } => self.text(out, text)?,
            Token::Sakura { raw } if raw.starts_with('%') => self.text(out, raw)?,
            Token::Sakura { raw } if raw.starts_with("\\n[") => self.end_line(out)?,
            Token::Newline if !self.line_is_open && self.is_introduced => writeln!(out)?,
            Token::Newline | Token::Clear | Token::Click | Token::Pause | Token::Error { .. } => {
                self.end_line(out)?
            }
            Token::Choice { index, text } => self.aside(out, &format!("  [{index}] {text}"))?,
            Token::Command { name, args, named } => {
                let named = named.iter().map(|(name, value)| format!("{name}: {value}"));
                let arguments: Vec<_> = args.iter().map(ToString::to_string).chain(named).collect();
                self.aside(out, &format!("  !{name}({})", arguments.join(", ")))?;
            }
            Token::End => {
                self.end_line(out)?;
                let names = std::mem::take(&mut self.names);
                *self = Self { talk_has_ended: true, names, ..Self::default() };
            }
            _ => {}
        }
        Ok(())
    }

    /// No blank line will part the next talk from the one that has ended.
    pub(crate) fn join_talks(&mut self) {
        self.talk_has_ended = false;
    }

    pub(crate) fn end_line(&mut self, out: &mut impl Write) -> io::Result<()> {
        if std::mem::take(&mut self.line_is_open) { writeln!(out) } else { Ok(()) }
    }

    fn text(&mut self, out: &mut impl Write, text: &str) -> io::Result<()> {
        if !std::mem::replace(&mut self.line_is_open, true) {
            self.separate_talks(out)?;
            let name = &self.speaker;
            match std::mem::replace(&mut self.is_introduced, true) {
                _ if name.is_empty() => {}
                false => write!(out, "{name}: ")?,
                true => write!(out, "{:1$}", "", name.width().min(40) + 2)?,
            }
        }
        out.write_all(printable(text).as_bytes())
    }

    fn aside(&mut self, out: &mut impl Write, line: &str) -> io::Result<()> {
        self.end_line(out)?;
        self.separate_talks(out)?;
        writeln!(out, "{}", printable(line))
    }

    fn separate_talks(&mut self, out: &mut impl Write) -> io::Result<()> {
        if std::mem::take(&mut self.talk_has_ended) { writeln!(out) } else { Ok(()) }
    }
}
