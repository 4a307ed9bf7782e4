//! What is said: the inside of a speech, a word value or a choice.

use super::Rule;
use super::expression::property;
use super::reader::{Pair, Pairs, Read, Reader};
use crate::diagnostic::syntax as problems;
use crate::source::Span;
use crate::syntax::{InsertOrText, Part, Phrase};

impl<'a> Reader<'a> {
    pub(super) fn parts(&mut self, pairs: Pairs<'a>) -> Read<Box<[Part]>> {
        let mut parts = Vec::with_capacity(pairs.len());
        self.push_parts(pairs, &mut parts)?;
        Ok(parts.into())
    }

    /// Quotes around a whole value only keep it together.
    pub(super) fn phrase(&mut self, value: Pair<'a>) -> Read<Phrase> {
        let span = self.span(&value);
        let mut inner = value.into_inner();
        if inner.len() == 1
            && let Some(only) = inner.peek()
            && matches!(only.as_rule(), Rule::corner_phrase | Rule::double_phrase)
        {
            inner = only.into_inner();
        }
        Ok(Phrase { span, parts: self.parts(inner)?.into() })
    }

    fn push_parts(&mut self, pairs: Pairs<'a>, parts: &mut Vec<Part>) -> Read<()> {
        let mut after_bare_name = false;
        for pair in pairs {
            let (rule, span, text) = (pair.as_rule(), self.span(&pair), pair.as_str());
            match rule {
                Rule::markup
                | Rule::value_markup
                | Rule::attribute_markup
                | Rule::corner_markup
                | Rule::double_markup => push_markup(text, span, after_bare_name, parts),
                Rule::doubled_marker | Rule::lone_quote | Rule::escaped_quote => {
                    parts.extend(text.chars().next_back().map(Part::Char));
                }
                Rule::corner_phrase | Rule::double_phrase => {
                    parts.extend(text.chars().next().map(Part::Char));
                    self.nested(1, span, |reader| reader.push_parts(pair.into_inner(), parts))?;
                    parts.extend(text.chars().next_back().map(Part::Char));
                }
                Rule::property if property(&pair).is_none() => {
                    parts.push(Part::Markup(span));
                    after_bare_name = false;
                    continue;
                }
                Rule::unclosed_tag => return Err(self.report(problems::unclosed_tag(), span)),
                Rule::broken_arguments => {
                    return Err(self.explain(Rule::function_call, span, problems::bad_arguments()));
                }
                _ if self.may_be_text(rule, span, parts) => match self.expression(pair) {
                    Ok(expr) => {
                        parts.push(Part::InsertOrText(Box::new(InsertOrText { expr, text: span })));
                    }
                    // Nothing can have this name or number.
                    Err(_) => {
                        parts.push(Part::Text(span));
                        after_bare_name = false;
                        continue;
                    }
                },
                _ => parts.push(Part::Insert(Box::new(self.expression(pair)?))),
            }
            after_bare_name = matches!(
                rule,
                Rule::reference | Rule::variable | Rule::word_named_by | Rule::property
            );
        }
        Ok(())
    }
}

/// The white space that ends a name is not said.
pub(super) fn push_markup(text: &str, span: Span, after_bare_name: bool, parts: &mut Vec<Part>) {
    let kept = if after_bare_name { text.trim_start() } else { text };
    let start = span.end - kept.len() as u32;
    if after_bare_name && let Some(Part::InsertOrText(last)) = parts.last_mut() {
        last.text.end = start;
    }
    if after_bare_name && text.starts_with([' ', '\u{a0}', '\t']) {
        parts.push(Part::SpaceAfterName);
    }
    if !kept.is_empty() {
        parts.push(Part::Markup(Span { start, ..span }));
    }
}
