//! Says why a line that started as one form did not end as it.

use super::Rule;
use super::reader::Reader;
use crate::diagnostic::{Problem, syntax as problems};
use crate::sakura::{Lexeme, lex};
use crate::source::Span;

impl Reader<'_> {
    /// The likeliest cause, or else `general` at the place where `rule` gives up on `input`.
    pub(super) fn explain(&mut self, rule: Rule, input: Span, general: Problem) -> Problem {
        let text = self.text(input);
        let char_at = |offset: usize| {
            let length = text[offset..].chars().next().map_or(0, char::len_utf8);
            let start = input.start as usize + offset;
            Span::new(start, start + length)
        };
        let (deepest, unclosed) = brackets(text);
        if deepest > self.limits.nesting {
            return self.too_deep(input);
        }
        if let Some(Lexeme::Unclosed(tag)) = lex(text).last().filter(|_| rule == Rule::word) {
            return self.report(problems::unclosed_tag(), char_at(text.len() - tag.len()));
        }
        if let Some((offset, open, close)) = unclosed {
            return self.report(problems::unclosed_bracket(open, close), char_at(offset));
        }
        let stop = self.parse(rule, input).err().unwrap_or(input.start);
        let rest = text.get((stop - input.start) as usize..).unwrap_or(text).trim_start();
        let offset = text.len() - rest.len();
        let compares = matches!(rule, Rule::one_operand | Rule::attributes | Rule::global_label);
        let mut next = rest.chars();
        if let (Some(equals @ ('=' | '＝')), Some(order @ ('<' | '>' | '＜' | '＞'))) =
            (next.next(), next.next())
            && compares
        {
            let meant = format!("{order}{equals}");
            let span = char_at(offset).to(char_at(offset + equals.len_utf8()));
            return self.report(problems::reversed_comparison(&meant).with_fix(&meant), span);
        }
        match rest.chars().next() {
            Some(sign @ ('=' | '＝'))
                if compares && offset > 0 && has_value_before(&text[..offset]) =>
            {
                let problem = problems::single_equals().with_fix(format!("{sign}{sign}"));
                self.report(problem, char_at(offset))
            }
            _ => self.report(general, char_at(offset)),
        }
    }
}

/// Tells `＆条件：＄x＝1` from `＆key＝1`.
fn has_value_before(text: &str) -> bool {
    text.contains(['＄', '$', '＠', '@'])
}

fn usual_width(quote: char) -> char {
    match quote {
        '｢' => '「',
        '｣' => '」',
        '＂' => '"',
        other => other,
    }
}

/// The deepest nesting of brackets and quotes, and the last one left open.
fn brackets(text: &str) -> (usize, Option<(usize, char, char)>) {
    let mut open: Vec<(usize, char, char)> = Vec::new();
    let mut deepest = 0;
    let mut chars = text.char_indices();
    while let Some((offset, c)) = chars.next() {
        match (open.last().map(|(_, _, close)| usual_width(*close)), usual_width(c)) {
            (Some('"'), '\\') => _ = chars.next(),
            (Some('"'), '"') | (Some('」'), '」') | (Some('）' | ')'), '）' | ')') => {
                open.pop();
            }
            (Some('"'), _) => {}
            (_, '「') => open.push((offset, c, '」')),
            (Some('」'), _) => {}
            (_, '"') => open.push((offset, c, c)),
            (_, '（') => open.push((offset, c, '）')),
            (_, '(') => open.push((offset, c, ')')),
            _ => {}
        }
        deepest = deepest.max(open.len());
    }
    (deepest, open.pop())
}
