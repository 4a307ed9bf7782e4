//! Where a marker is plainly not markup: in an address, a price, a face or a percentage.
//!
//! This is decided here alone. What such a marker names is still inserted if it exists.

use super::Rule;
use super::reader::Reader;
use crate::name::narrow;
use crate::source::Span;
use crate::syntax::{ExprKind, Part};

impl Reader<'_> {
    /// Whether the insertion that `rule` has read at `span` is text where it names nothing.
    pub(super) fn may_be_text(&mut self, rule: Rule, span: Span, earlier: &[Part]) -> bool {
        let before = self.text(Span { end: span.start, ..self.input });
        let written = self.text(span);
        if rule == Rule::explicit_reference {
            return before.strip_suffix([' ', '\u{3000}']).unwrap_or(before).ends_with(is_numeral)
                || ends_in_variable(earlier)
                || self.is_in_address(span);
        }
        is_price(written)
            || written.chars().nth(1).is_some_and(|c| narrow(c) == '*')
                && rule == Rule::function_call
            || is_eye(before, self.text(Span { start: span.start, ..self.input }))
            || self.is_in_address(span)
    }

    fn is_in_address(&mut self, insertion: Span) -> bool {
        let (line, start) = (self.text(self.input), self.input.start as usize);
        let found = self.addresses.get_or_insert_with(|| addresses(line, start));
        let next = found.partition_point(|address| address.end <= insertion.start);
        found.get(next).is_some_and(|address| address.start <= insertion.start)
    }
}

fn is_numeral(c: char) -> bool {
    narrow(c).is_ascii_digit() || "〇一二三四五六七八九十百千万数何".contains(c)
}

/// A variable may well hold the number of a percentage.
fn ends_in_variable(parts: &[Part]) -> bool {
    let last = parts.iter().rfind(|part| !matches!(part, Part::SpaceAfterName));
    matches!(last, Some(Part::Insert(expr)) if matches!(expr.kind, ExprKind::Variable(_)))
}

/// `$5`, and `@$5` for "at five dollars each".
pub(super) fn is_price(written: &str) -> bool {
    let amount = written.strip_prefix('@').unwrap_or(written).strip_prefix('$');
    amount.is_some_and(|amount| amount.starts_with(|c| narrow(c).is_ascii_digit()))
}

/// Whether `text` starts with a sum of money that no argument looks like: `$20`, `$0.99`, `$1,000`.
pub(crate) fn is_amount(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'$', b'0'..=b'9', b'0'..=b'9', ..] | [b'$', b'0'..=b'9', b'.' | b',', b'0'..=b'9', ..]
    )
}

/// Whether the marker that starts `rest` is an eye of a face such as `＠_＠`, `$o$` or `(@_-)`.
fn is_eye(before: &str, rest: &str) -> bool {
    let mut after = rest.chars().map(narrow);
    let eye = after.next();
    let is_only_mouth = after.clone().next() == Some('_')
        && !after.clone().find(|c| *c != '_').is_some_and(char::is_alphanumeric);
    // With no name after the second eye, any one character can be the mouth.
    let mut beyond = after.clone().skip(1);
    let is_closed = beyond.next() == eye
        && !beyond.next().is_some_and(|c| c.is_alphanumeric() || "_*$@".contains(c));
    is_only_mouth
        || is_closed
        || past_mouth(after) == eye
        || past_mouth(before.chars().rev().map(narrow)) == eye
}

fn past_mouth(mut face: impl Iterator<Item = char>) -> Option<char> {
    face.next().filter(|c| "_.-^~ovwxO∀▽△◇□ωεдДσ・ーロ口皿へ".contains(*c))?;
    face.find(|c| *c != '_')
}

/// In order. `line` starts at `start` in its file.
pub(crate) fn addresses(line: &str, start: usize) -> Vec<Span> {
    // One search for each is faster than one for any.
    if !['.', '．', '/'].into_iter().any(|sign| line.contains(sign)) {
        return Vec::new();
    }
    let span = |part: &str| {
        let from = start + (part.as_ptr().addr() - line.as_ptr().addr());
        Span::new(from, from + part.len())
    };
    // A full-width marker is the author's own in a URL, but a mail address is often written with one.
    let ends_url = |c: char| !c.is_ascii_graphic() && !c.is_alphanumeric() || "\\\"<>".contains(c);
    let ends_mail = |c| !narrow(c).is_ascii_alphanumeric() && !"@$._+-".contains(narrow(c));
    let mut found = Vec::new();
    for word in line.split(char::is_whitespace) {
        let urls = word.split(ends_url).filter_map(url_path);
        let mails = word.split(ends_mail).filter(|part| is_mail_address(part));
        found.extend(urls.chain(mails).map(span));
    }
    found.sort_by_key(|address| address.start);
    found.dedup_by(|later, earlier| {
        let overlaps = later.start <= earlier.end;
        earlier.end = if overlaps { earlier.end.max(later.end) } else { earlier.end };
        overlaps
    });
    found
}

/// What follows `://`, or a host name and its `/` or `?`.
fn url_path(text: &str) -> Option<&str> {
    let mut paths = text.match_indices(['/', '?']).map(|(at, _)| text.split_at(at));
    let mut last = 0;
    paths.find_map(|(before, path)| {
        let segment = &before[std::mem::replace(&mut last, before.len())..];
        let has_scheme = segment.ends_with(':') && path.starts_with("//");
        (has_scheme || ends_in_domain(segment)).then_some(path)
    })
}

fn is_mail_address(text: &str) -> bool {
    if !text.contains(['＠', '@']) {
        return false;
    }
    let text: String = text.chars().map(narrow).collect();
    text.rsplit_once('@').is_some_and(|(user, host)| {
        user.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
            && ends_in_domain(host.trim_end_matches(['.', '-', '_']))
    })
}

fn ends_in_domain(text: &str) -> bool {
    text.rsplit_once('.').is_some_and(|(name, top)| {
        name.ends_with(|c: char| c.is_ascii_alphanumeric())
            && top.len() > 1
            && top.bytes().all(|byte| byte.is_ascii_alphabetic())
    })
}
