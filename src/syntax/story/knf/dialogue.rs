//! The lines between `#name` and `#`.

use super::expression::expression;
use super::{Rule, parse};
use crate::diagnostic::Problems;
use crate::diagnostic::story as problems;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::story::reader::{Read, Reader};
use crate::syntax::{Cue, Part, Speech, StatementKind};

/// Takes the lines of the block that `opening` starts, and its closing line.
pub(super) fn block(
    reader: &mut Reader<'_>,
    opening: Span,
    lines: &mut impl Iterator<Item = Span>,
) -> Read<StatementKind> {
    let heading = reader.source.slice(opening);
    let name = heading.split_once("//").map_or(heading, |(name, _comment)| name);
    let speaker = Name::new(name.strip_prefix('#').unwrap_or(name).trim());
    let (mut parts, mut mistakes, mut doubts) =
        (Vec::new(), Problems::default(), Problems::default());
    for (index, line) in lines.enumerate() {
        if reader.source.slice(line) == "#" {
            parts.push(Part::Cue(Cue::Click));
            reader.outline.mistakes.append(&mut mistakes);
            reader.outline.doubts.append(&mut doubts);
            reader.outline.speakers.push(speaker.clone());
            let speech = Speech { speakers: [speaker].into(), parts: parts.into() };
            return Ok(StatementKind::Show(speech));
        }
        let text = reader.source.slice(line);
        if text.starts_with('#') && text[1..].chars().all(unicode_ident::is_xid_continue) {
            doubts.push(problems::speaker_in_dialogue(text).at(reader.file, line));
        }
        if index > 0 {
            parts.push(Part::Cue(Cue::Newline));
        }
        let mistake = read_line(reader, line, &mut parts).err();
        mistakes.extend(mistake.map(|(problem, span)| problem.at(reader.file, span)));
    }
    // What it swallowed was probably never meant as dialogue, so its mistakes would only mislead.
    Err((problems::never_closed(heading, "#"), opening))
}

fn read_line(reader: &mut Reader<'_>, line: Span, parts: &mut Vec<Part>) -> Read<()> {
    // Any text is dialogue, so pest gives up only when it runs out of stack.
    let mut pairs = parse(reader, Rule::dialogue, line).map_err(|_| reader.too_deep(line))?;
    for piece in reader.next(&mut pairs)?.into_inner() {
        let span = reader.span(&piece);
        match piece.as_rule() {
            Rule::text => parts.push(Part::Text(span)),
            Rule::insertion => {
                let inner = reader.next(&mut piece.into_inner())?;
                parts.push(Part::Insert(Box::new(expression(reader, inner)?)));
            }
            Rule::bad_insertion => return Err((problems::bad_interpolation(), span)),
            _ => {}
        }
    }
    Ok(())
}
