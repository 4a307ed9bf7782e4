//! What is between the quotes of a message.

use super::expression::variable;
use super::{Pair, Rule, parse};
use crate::diagnostic::story as problems;
use crate::source::Span;
use crate::syntax::story::reader::{Read, Reader};
use crate::syntax::{Cue, Expr, ExprKind, Part, without_quotes};

pub(super) struct Message {
    parts: Vec<Part>,
    /// The mark that says how it ends.
    ending: Option<Span>,
}

impl Message {
    pub(super) fn read<'a>(reader: &Reader<'a>, quoted: &Pair<'a>) -> Read<Self> {
        let inside = reader.span_of(without_quotes(quoted.as_str()));
        let content = parse(reader, Rule::content, inside).map_err(|_| reader.too_deep(inside))?;
        let (mut parts, mut resets, mut ending) = (Vec::new(), Vec::new(), None);
        for piece in content.into_inner() {
            let (span, text) = (reader.span(&piece), piece.as_str());
            let number = |skip: usize, radix| {
                u32::from_str_radix(&text[skip..], radix)
                    .map_err(|_| (problems::out_of_range(text, 0, u32::MAX), span))
            };
            match piece.as_rule() {
                Rule::color => {
                    parts.push(Part::Cue(Cue::Color(number(1, 16)?)));
                    resets.push(Part::Cue(Cue::UsualColor));
                }
                Rule::delay => {
                    parts.push(Part::Cue(Cue::Pace(number(2, 10)?)));
                    resets.push(Part::Cue(Cue::UsualPace));
                }
                Rule::wait => parts.push(Part::Cue(Cue::Wait(number(2, 10)?))),
                Rule::variable => {
                    let kind = ExprKind::Variable(variable(text, span)?);
                    parts.push(Part::Insert(Box::new(Expr { span, kind })));
                }
                Rule::text => parts.push(Part::Text(span)),
                Rule::ending => ending = Some(span),
                _ => {}
            }
        }
        parts.append(&mut resets);
        Ok(Self { parts, ending })
    }

    pub(super) fn for_window(mut self, reader: &Reader<'_>) -> Vec<Part> {
        let cues: &[Cue] = match self.ending.map(|mark| reader.source.slice(mark)) {
            None => &[Cue::Newline],
            Some("_") => &[],
            Some("@") => &[Cue::Click, Cue::Newline],
            Some(_) => &[Cue::Click, Cue::Clear],
        };
        self.parts.extend(cues.iter().copied().map(Part::Cue));
        self.parts
    }

    /// An option is plain text, so its last character is no mark.
    pub(super) fn for_option(mut self) -> Vec<Part> {
        self.parts.retain(|part| !matches!(part, Part::Cue(_)));
        self.parts.extend(self.ending.map(Part::Text));
        self.parts
    }
}
