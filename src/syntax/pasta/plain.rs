//! Plain headings and speeches, read without pest.
//!
//! Most lines of a ghost are like this, and pest takes ten times as long over each. Whatever is in
//! doubt is left to the grammar, and a test holds the two to the same trees.

use super::Rule;
use super::line::has_colon_as_text;
use super::phrase::push_markup;
use super::reader::Reader;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Named, Part, Speech, Variable};

fn is_letter(c: char) -> bool {
    matches!(c, '一'..='鿿' | 'ぁ'..='ゖ' | 'ァ'..='ヺ') || c.is_ascii_alphabetic()
}

/// The name that `text` starts with, and the rest.
fn split_name(text: &str) -> Option<(&str, &str)> {
    let goes_on = |c| is_letter(c) || matches!(c, 'ー' | '々' | '0'..='9');
    let rest = text.strip_prefix(is_letter)?.trim_start_matches(goes_on);
    Some(text.split_at(text.len() - rest.len()))
}

/// What follows a tag such as `\n`, `\s[10]` or `\_w[300]`, given what follows its backslash.
fn after_tag(text: &str) -> Option<&str> {
    let name = text.strip_prefix('_').unwrap_or(text);
    let rest = name.strip_prefix(|c: char| c.is_ascii_alphanumeric() && c != 'q')?;
    match rest.strip_prefix('[') {
        Some(inside) => inside.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(']'),
        None => Some(rest),
    }
}

/// Where the next marker or backslash is, or else the end.
fn next_sign(text: &str) -> usize {
    // A byte at a time is quicker than decoding. The full-width markers start with 0xEF.
    let may_be = |(_, byte): &(usize, u8)| matches!(byte, b'@' | b'$' | b'%' | b'\\' | 0xEF);
    let mut places = text.bytes().enumerate().filter(may_be).map(|(at, _)| at);
    let is_sign = |at: &usize| text[*at..].starts_with(['@', '$', '%', '\\', '＠', '＄', '％']);
    places.find(is_sign).unwrap_or(text.len())
}

impl<'a> Reader<'a> {
    /// The name in `＊name`.
    pub(super) fn plain_heading(&mut self, line: Span) -> Option<Named> {
        let (name, "") = split_name(self.text(line).strip_prefix(['＊', '*'])?)? else {
            return None;
        };
        let span = Span { start: line.end - name.len() as u32, ..line };
        Some(Named { name: self.name(name), span })
    }

    /// One speaker's text with simple tags, words and variables. It means the same wherever it stands.
    pub(super) fn plain_speech(&mut self, line: Span) -> Option<Speech> {
        let text = self.text(line);
        let (speaker, rest) = split_name(text)?;
        let mut rest = rest.strip_prefix(['：', ':'])?.trim_start_matches([' ', '\u{3000}']);
        if rest.starts_with(char::is_whitespace) || has_colon_as_text(text) {
            return None;
        }
        (self.input, self.addresses) = (line, None);
        let offset = |rest: &str| line.end - rest.len() as u32;
        let (mut parts, mut start) = (Vec::new(), offset(rest));
        loop {
            rest = &rest[next_sign(rest)..];
            if let Some(tag) = rest.strip_prefix('\\') {
                rest = after_tag(tag)?;
                continue;
            }
            let markup = Span { start, end: offset(rest) };
            let after_bare_name = !parts.is_empty();
            push_markup(self.text(markup), markup, after_bare_name, &mut parts);
            if rest.is_empty() {
                break;
            }
            let expr = self.plain_insertion(Span { start: markup.end, ..line })?;
            start = expr.span.end;
            rest = self.text(Span { start, ..line });
            parts.push(Part::Insert(expr.into()));
        }
        Some(Speech { speakers: self.speaker_group(speaker), parts: parts.into() })
    }

    /// The `＠name`, `＄name` or `＄＊name` that `rest` starts with.
    fn plain_insertion(&mut self, rest: Span) -> Option<Expr> {
        let text = self.text(rest);
        let (sigil, kind): (_, fn(Named) -> ExprKind) = match text.strip_prefix(['＄', '$']) {
            None => (text.strip_prefix(['＠', '@'])?, ExprKind::Reference),
            Some(after) => match after.strip_prefix(['＊', '*']) {
                Some(after) => (after, |named| ExprKind::Variable(Variable::Global(named))),
                None => (after, |named| ExprKind::Variable(Variable::Local(named))),
            },
        };
        let (name, after) = split_name(sigil)?;
        let end = rest.end - after.len() as u32;
        let span = Span { end, ..rest };
        let is_ended = after.is_empty() || after.starts_with(|c| "　 、。！？…」,.!?".contains(c));
        if !is_ended || self.may_be_text(Rule::reference, span, &[]) {
            return None;
        }
        let named =
            Named { name: self.name(name), span: Span { start: end - name.len() as u32, end } };
        Some(Expr { span, kind: kind(named) })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::{RngSeed, TestRunner};

    use super::super::line::Line;
    use super::*;
    use crate::source::{FileId, SourceFile};

    const HEADS: &[&str] = &[
        "さくら：",
        "ルーン：　",
        "Ann: ",
        "A1:",
        "佐々木 ：",
        "ーあ：",
        "＊",
        "*",
        "a:\t",
        "朝10:",
    ];
    const PIECES: &str = "今日|は|ー|々|x|o|_|5|30|　| |\t|\u{a0}|\u{200b}|、|。|！|」|…|,|.|/|//|com|：|・|\
        （|）|＃|＆|ｱ|\u{3099}|＠品物|@tea|＄名前|＄＊名前|$*n|＠|＄|$|％|%|\\s[3]|\\n|\\w9|\\_w[30]|\\_|\\q[1]|\\|[|]";

    #[test]
    fn a_plain_line_is_read_as_the_grammar_reads_it() {
        let pieces = prop::collection::vec(select(PIECES.split('|').collect::<Vec<_>>()), 0..7);
        let config = ProptestConfig {
            cases: 30_000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let (limits, actors, plain) =
            (Default::default(), Default::default(), std::cell::Cell::new(0));
        let compare = |(head, pieces): (&str, Vec<&str>)| {
            let source = SourceFile::new(String::new(), format!("{head}{}", pieces.concat()));
            let line = source.trim(Span::new(0, source.text.len()));
            let mut reader = Reader::new(FileId(0), &source, &limits, &actors);
            let (rule, tree) = match (reader.plain_heading(line), reader.plain_speech(line)) {
                (Some(name), _) => (Rule::margin_line, format!("{name:?}")),
                (_, Some(speech)) => (Rule::indented_line, format!("Say({speech:?})")),
                _ => return Ok(()),
            };
            plain.update(|count| count + 1);
            let pair = reader.parse(rule, line).unwrap();
            let expected = match reader.line(pair, line) {
                Ok(Line::GlobalLabel(Some(name), with)) if with.is_empty() => format!("{name:?}"),
                Ok(Line::Statement(statement)) => format!("{statement:?}"),
                _ => "another kind of line".to_owned(),
            };
            prop_assert_eq!(tree, expected);
            Ok(())
        };
        TestRunner::new(config).run(&(select(HEADS), pieces), compare).unwrap();
        assert!(plain.get() > 3000, "only {} lines were plain", plain.get());
    }
}
