//! One line of Pasta, read on its own.

use std::sync::Arc;

use super::Rule;
use super::blocks::BlockLine;
use super::defaults;
use super::expression::bare_value;
use super::prose::is_price;
use super::reader::{Pair, Pairs, Read, Reader};
use crate::Value;
use crate::diagnostic::{Problem, syntax as problems};
use crate::name::{self, Name};
use crate::source::Span;
use crate::syntax::{
    AssignMode, Assignment, Expr, ExprKind, Named, Part, Phrase, Speech, StatementKind, TargetName,
    Variable, Word, is_weight,
};

pub(super) enum Line {
    /// Without a name it repeats the one before.
    GlobalLabel(Option<Named>, Vec<Attribute>),
    LocalLabel(Named, Vec<Attribute>),
    Actor(Named),
    /// A heading that cannot be read; the lines under it are left out.
    BrokenHeading {
        is_local: bool,
        report: Problem,
    },
    /// The same values under each name.
    Words(Vec<Word>),
    Attributes(Vec<Attribute>),
    Continuation(Box<[Part]>),
    /// A speech that cannot be read; its continuations still have a speaker.
    BrokenSpeech(Arc<[Name]>, Problem),
    /// A speech that can be read again without pest, and without the lines around it.
    PlainSpeech(Speech),
    Statement(StatementKind),
    Block(BlockLine),
}

pub(super) enum Attribute {
    Condition(Expr),
    Values(Word),
}

impl<'a> Reader<'a> {
    pub(super) fn margin_line(&mut self, span: Span) -> Read<Line> {
        if let Some(name) = self.plain_heading(span) {
            return Ok(Line::GlobalLabel(Some(name), Vec::new()));
        }
        let Ok(pair) = self.parse(Rule::margin_line, span) else {
            let is_word = self.parse(Rule::reference, span).is_ok();
            let problem = if is_word { problems::bad_word() } else { problems::missing_indent() };
            return Err(self.report(problem, span));
        };
        let is_heading = matches!(
            pair.as_rule(),
            Rule::global_label | Rule::broken_label | Rule::actor | Rule::broken_actor
        );
        match self.line(pair, span) {
            Err(report) if is_heading => Ok(Line::BrokenHeading { is_local: false, report }),
            line => line,
        }
    }

    /// `is_deeper` tells whether the line is indented further than the speech above it.
    pub(super) fn indented_line(&mut self, written: Span, is_deeper: bool) -> Read<Line> {
        let span = self.skip_space(written);
        if let Some(speech) = self.plain_speech(span) {
            return Ok(Line::PlainSpeech(speech));
        }
        if let Some(pair) = self.line_of_declared_actor(span) {
            return self.line(pair, span);
        }
        let mut pair = self.parse(Rule::indented_line, span).map_err(|_| self.too_deep(span))?;
        let text = self.text(span);
        let is_all_text = match pair.as_rule() {
            Rule::speech => is_deeper && has_colon_as_text(text),
            // An invisible mark at its start is spoken with it.
            Rule::continuation => span != written && !text.starts_with(['：', ':']),
            _ => false,
        };
        if is_all_text {
            pair = self.parse(Rule::continuation, written).map_err(|_| self.too_deep(span))?;
        }
        let is_heading = matches!(pair.as_rule(), Rule::local_label | Rule::broken_local_label);
        match self.line(pair, span) {
            Err(report) if is_heading => Ok(Line::BrokenHeading { is_local: true, report }),
            line => line,
        }
    }

    /// The whole line as more of the speech above.
    pub(super) fn continuation(&mut self, span: Span) -> Read<Box<[Part]>> {
        let pair = self.parse(Rule::continuation, span).map_err(|_| self.too_deep(span))?;
        self.parts(pair.into_inner())
    }

    pub(super) fn is_quoted(&self, name: Span) -> bool {
        self.text(Span { start: 0, end: name.start }).ends_with(['「', '｢', '"', '＂'])
    }

    /// `名前：値` in the label that runs at load.
    pub(super) fn first_value(&mut self, span: Span) -> Option<Read<Line>> {
        let pair = self.parse(Rule::first_value, span).ok()?;
        let mut inner = pair.into_inner();
        let (name, value) = (inner.next()?, inner.next()?);
        let (span, text) = (self.span(&value), value.as_str());
        // `Jean-Luc` is a name, not a subtraction.
        let terms = value.clone().into_inner();
        let is_prose = |term: Pair<'a>| {
            term.as_rule() == Rule::bare_word
                && matches!(bare_value(term.as_str()), Some(Value::Text(_)) | None)
        };
        // Nor is `12/25` or `090-1234`, written without spaces, a sum.
        let is_date_part = |term: Pair<'a>| {
            matches!(term.as_rule(), Rule::bare_word | Rule::subtract | Rule::divide)
        };
        let is_date = !text.contains(char::is_whitespace)
            && !text.contains(['÷', '(', '（'])
            && terms.clone().all(is_date_part);
        // Nor does `(^_^)` lose its brackets.
        let is_bracketed_prose =
            |term: Pair<'a>| term.as_rule() == Rule::expression && term.into_inner().all(is_prose);
        // Nor is `1&2` a join, or `$x[note]` an item, outside a function's brackets.
        let mut within = terms.clone().flatten().map(|term| term.as_rule());
        let is_sign = within.any(|rule| matches!(rule, Rule::join | Rule::index))
            && !text.starts_with(['＠', '@']);
        let is_text = value.as_rule() == Rule::free_text
            || is_sign
            || is_price(text)
            || terms.len() == 1 && terms.clone().all(is_bracketed_prose)
            || terms.len() > 1 && (is_date || terms.clone().any(is_prose));
        let value = match is_text {
            true => Ok(Expr { span, kind: ExprKind::Literal(text.into()) }),
            false => self.expression(value),
        };
        Some(self.named(&name).and_then(|name| {
            Ok(assignment(Variable::Global(name), AssignMode::FirstValue, value?))
        }))
    }

    pub(super) fn line(&mut self, pair: Pair<'a>, span: Span) -> Read<Line> {
        let rule = pair.as_rule();
        let mut inner = pair.into_inner();
        let statement = match rule {
            Rule::speech | Rule::declared_speech => {
                let speakers = self.next(&mut inner)?;
                let speakers = self.speaker_group(speakers.as_str());
                match self.parts(inner) {
                    Ok(parts) => StatementKind::Say(Speech { speakers, parts }),
                    Err(report) => return Ok(Line::BrokenSpeech(speakers, report)),
                }
            }
            Rule::continuation => return Ok(Line::Continuation(self.parts(inner)?)),
            Rule::global_label => {
                let has_name = inner.peek().is_some_and(|first| first.as_rule() == Rule::name);
                let name = if has_name { Some(self.next_named(&mut inner)?) } else { None };
                return Ok(Line::GlobalLabel(name, self.attributes(inner)?));
            }
            Rule::local_label => {
                return Ok(Line::LocalLabel(self.next_named(&mut inner)?, self.attributes(inner)?));
            }
            Rule::actor => return Ok(Line::Actor(self.next_named(&mut inner)?)),
            Rule::attributes => return Ok(Line::Attributes(self.attributes(inner)?)),
            Rule::word => {
                let mut names = Vec::new();
                while inner.clone().nth(1).is_some_and(|next| next.as_rule() == Rule::name) {
                    names.push(self.next_named(&mut inner)?);
                }
                return Ok(match self.attribute(inner)? {
                    Attribute::Values(last) => {
                        let others = names.into_iter().map(|name| Word { name, ..last.clone() });
                        Line::Words(others.chain([last.clone()]).collect())
                    }
                    condition => Line::Attributes(vec![condition]),
                });
            }
            Rule::assignment => return self.assignment(inner, span),
            Rule::evaluation => StatementKind::Evaluate(self.next_expression(&mut inner)?.into()),
            Rule::set_property => return self.set_property(inner, span),
            Rule::directive => return self.directive(inner, span),
            Rule::spots | Rule::declared_spots => self.spots(inner)?,
            Rule::call | Rule::jump | Rule::choice => {
                let target = self.next(&mut inner)?;
                let target = self.target(target)?;
                match (rule, inner.next(), &target.name) {
                    (Rule::call, ..) => StatementKind::Call(target),
                    (Rule::jump, ..) => StatementKind::Jump(target),
                    (_, Some(text), _) => {
                        StatementKind::Choice(target, self.parts(text.into_inner())?)
                    }
                    (_, None, &TargetName::Written(Named { span, .. })) => {
                        StatementKind::Choice(target, Box::new([Part::Markup(span)]))
                    }
                    _ => return Err(self.report(problems::bad_choice(), span)),
                }
            }
            _ => {
                let (form, problem) = intended_form(rule, self.text(span));
                return Err(self.explain(form, span, problem));
            }
        };
        Ok(Line::Statement(statement))
    }

    fn attributes(&mut self, pairs: Pairs<'a>) -> Read<Vec<Attribute>> {
        pairs.map(|attribute| self.attribute(attribute.into_inner())).collect()
    }

    fn attribute(&mut self, mut inner: Pairs<'a>) -> Read<Attribute> {
        let first = self.next(&mut inner)?;
        if let rule @ (Rule::condition | Rule::short_condition) = first.as_rule() {
            let mut condition = self.next_expression(&mut first.into_inner())?;
            if rule == Rule::short_condition {
                defaults::in_short_condition(&mut condition, false);
            }
            return Ok(Attribute::Condition(condition));
        }
        let name = self.named(&first)?;
        let values = inner.map(|value| self.phrase(value)).collect::<Read<_>>()?;
        Ok(Attribute::Values(Word { name, values, condition: None }))
    }

    /// A weight with a name in it is read again, as an expression. This ends the reading of a line.
    pub(super) fn weight_as_expression(&mut self, attribute: &mut Attribute) {
        if let Attribute::Values(Word { name, values, .. }) = attribute
            && let [Phrase { span, parts }] = &**values
            && is_weight(&name.name)
            && parts.iter().any(|part| part.expr().is_some())
        {
            let expr = self
                .parse(Rule::one_operand, *span)
                .ok()
                .and_then(|pair| self.next_expression(&mut pair.into_inner()).ok());
            let parts = expr.map(|expr| Part::Insert(expr.into())).into_iter().collect();
            *values = Arc::new([Phrase { span: *span, parts }]);
        }
    }

    fn assignment(&mut self, mut inner: Pairs<'a>, span: Span) -> Read<Line> {
        let written =
            inner.clone().take_while(|it| matches!(it.as_rule(), Rule::variable | Rule::index));
        let assigned: String = written.map(|it| name::key(it.as_str()).into_owned()).collect();
        let (variable, indexes) = (self.assignable(&mut inner, span)?, self.indexes(&mut inner)?);
        let mode = self.optional_operator(&mut inner).map_or(AssignMode::Set, AssignMode::Update);
        let mut value = self.next_expression(&mut inner)?;
        defaults::in_own_value(&mut value, &|span| name::key(self.text(span)) == assigned);
        Ok(Line::Statement(StatementKind::Assign(Box::new(Assignment {
            variable,
            indexes,
            mode,
            value,
        }))))
    }

    fn set_property(&mut self, mut inner: Pairs<'a>, line: Span) -> Read<Line> {
        let written = self.next(&mut inner)?;
        let Some(name) = super::expression::property(&written) else {
            let spoken = self.parse(Rule::spoken_line, line).map_err(|_| self.too_deep(line))?;
            return self.line(spoken, line);
        };
        let old = Expr { span: self.span(&written), kind: ExprKind::Property(name.clone()) };
        let operator = self.optional_operator(&mut inner);
        let after = self
            .text(Span { start: old.span.end, ..line })
            .split_once(['＝', '='])
            .unwrap_or_default()
            .1;
        let rest = Span { start: line.end - after.len() as u32, ..line };
        let mut value = match self.parse(Rule::one_operand, rest) {
            Ok(operand) => self.next_expression(&mut operand.into_inner())?,
            Err(_) => {
                return Err(self.explain(Rule::one_operand, rest, problems::bad_assignment()));
            }
        };
        if let Some(operator) = operator {
            value = Expr { span: line, kind: ExprKind::Binary(operator, old.into(), value.into()) };
        }
        Ok(Line::Statement(StatementKind::SetProperty(name, value.into())))
    }

    pub(super) fn assignable(&mut self, pairs: &mut Pairs<'a>, line: Span) -> Read<Variable> {
        let pair = self.next(pairs)?;
        match self.variable(pair)? {
            Variable::Argument(index) => Err(self.report(problems::assigned_argument(index), line)),
            variable => Ok(variable),
        }
    }

    /// A speaker without a number takes the lowest spot that the line leaves free.
    fn spots(&mut self, pairs: Pairs<'a>) -> Read<StatementKind> {
        let mut written = Vec::new();
        for spot in pairs {
            let mut inner = spot.into_inner();
            let name = self.next_named(&mut inner)?;
            written
                .push((name, inner.next().map(|digits| self.small_number(&digits)).transpose()?));
        }
        let taken: std::collections::HashSet<u32> =
            written.iter().filter_map(|spot| spot.1).collect();
        let mut free = (0..).filter(|spot| !taken.contains(spot));
        let settle =
            |(name, spot): (Named, Option<u32>)| (name, spot.or_else(|| free.next()).unwrap_or(0));
        Ok(StatementKind::Spots(written.into_iter().map(settle).collect()))
    }
}

fn assignment(variable: Variable, mode: AssignMode, value: Expr) -> Line {
    Line::Statement(StatementKind::Assign(Box::new(Assignment {
        indexes: Box::default(),
        variable,
        mode,
        value,
    })))
}

fn intended_form(broken: Rule, text: &str) -> (Rule, Problem) {
    match broken {
        Rule::broken_label if text.contains(['＆', '&']) => {
            (Rule::global_label, problems::bad_attribute())
        }
        Rule::broken_label => (Rule::global_label, problems::bad_label()),
        Rule::broken_local_label => (Rule::local_label, problems::bad_attribute()),
        Rule::broken_actor => (Rule::actor, problems::bad_actor()),
        Rule::broken_spots => (Rule::spots, problems::bad_actor()),
        Rule::broken_word => (Rule::word, problems::bad_word()),
        Rule::broken_attribute => (Rule::attributes, problems::bad_attribute()),
        Rule::broken_assignment => (Rule::assignment, problems::bad_assignment()),
        Rule::broken_choice => (Rule::choice, problems::bad_choice()),
        _ if text.starts_with(['？', '?']) => (Rule::jump, problems::bad_target()),
        _ => (Rule::call, problems::bad_target()),
    }
}

/// Whether the first colon is in a clock time or in `://`.
pub(crate) fn has_colon_as_text(line: &str) -> bool {
    let Some((before, after)) = line.split_once(['：', ':']) else {
        return false;
    };
    let is_digit = |c: &char| matches!(c, '0'..='9' | '０'..='９');
    let hours = before.chars().rev().take_while(is_digit).count();
    let minutes = after.chars().take_while(is_digit).count();
    let scheme_follows = name::key(&after[..after.floor_char_boundary(6)]).starts_with("//");
    let ends_a_name = before.chars().rev().nth(hours).is_some_and(|c| c.is_ascii_alphabetic());
    scheme_follows || !ends_a_name && matches!((hours, minutes), (1..=2, 2))
}
