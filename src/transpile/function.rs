//! One label, word value or condition as one Rune function.

use std::fmt::{Display, Write as _};

use super::expression::{self, value};
use super::literal::{Quoted, is_unprintable};
use super::properties::{fetch_for_parts, fetch_for_statement};
use super::shape::Step;
use crate::dictionary::{Body, BodyKind, CodeId};
use crate::name::Name;
use crate::sakura::{Lexeme, lex};
use crate::source::{SourceFile, Sources, Span};
use crate::syntax::pasta;
use crate::syntax::story::Dialect;
use crate::syntax::{
    Branch, Part, Repetition, Schedule, Speech, Statement, StatementKind, Target, speaker_reference,
};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style {
    /// Indented inside the program's module, with each source line in a comment.
    pub for_reading: bool,
    /// Tells an observer of each statement before it runs.
    pub stepping: bool,
    /// In a file of its own, counting lines from the parameter `top`: the line of its heading.
    pub is_split: bool,
}

/// The number keeps the name apart from every other, and from Rune's keywords.
pub(crate) fn function_name(id: CodeId, body: &Body) -> String {
    let name = body.name.key();
    let prefix = if name.starts_with(unicode_ident::is_xid_start) { "" } else { "_" };
    let name = name.replace(|c| !unicode_ident::is_xid_continue(c), "_");
    format!("{prefix}{name}_{}", id.0)
}

pub(crate) fn write_function(
    out: &mut String,
    id: CodeId,
    body: &Body,
    sources: &Sources,
    style: Style,
) {
    let mut writer = Writer::new(out, body, sources, style);
    writer.heading(body);
    let parameters = if style.is_split { "talk, top" } else { "talk" };
    let head = format!("pub fn {}({parameters})", function_name(id, body));
    writer.block(head, |writer| writer.body(body));
}

/// The same code as a step for each statement. Where there are several, each ends by giving `talk`,
/// which tells its end from a `return`.
pub(crate) fn write_steps(body: &Body, sources: &Sources, style: Style) -> Vec<Step> {
    if let BodyKind::Condition(condition) = &body.kind {
        return vec![Step::of(&expression::test(condition), "")];
    }
    let mut code = String::with_capacity(1024);
    let mut writer = Writer::new(&mut code, body, sources, style);
    writer.body(body);
    match &std::mem::take(&mut writer.step_ends)[..] {
        [] | [_] => vec![Step::of(&code, "")],
        ends => {
            let starts = std::iter::once(&0).chain(ends);
            starts.zip(ends).map(|(start, end)| Step::of(&code[*start..*end], "talk")).collect()
        }
    }
}

pub(super) struct Writer<'a> {
    out: &'a mut String,
    pub source: &'a SourceFile,
    style: Style,
    depth: usize,
    top: Option<u32>,
    /// A story numbers its statements, so that a save can name one.
    next_point: Option<u32>,
    /// Where in `out` each statement ends that is in no block.
    step_ends: Vec<usize>,
}

impl<'a> Writer<'a> {
    fn new(out: &'a mut String, body: &Body, sources: &'a Sources, style: Style) -> Self {
        let source = &sources[body.file];
        Self {
            out,
            source,
            style,
            depth: usize::from(style.for_reading && !style.is_split),
            top: style.is_split.then(|| source.line_of(body.span.start)),
            next_point: Dialect::of_file(&source.name).map(|_| 0),
            step_ends: Vec::new(),
        }
    }

    fn body(&mut self, body: &Body) {
        match &body.kind {
            BodyKind::Label(statements) => self.statements(statements),
            BodyKind::Phrase(parts) => {
                if let Some(fetch) = fetch_for_parts(parts) {
                    self.line(format_args!("yield talk.{fetch};"));
                }
                self.yield_parts(parts)
            }
            BodyKind::Satori(body) => self.satori(body),
            BodyKind::Condition(condition) => {
                self.line(format_args!("talk.is_true({})", value(condition)))
            }
        }
    }

    pub(super) fn end_step(&mut self) {
        if self.depth == 0 && self.step_ends.last() != Some(&self.out.len()) {
            self.step_ends.push(self.out.len());
        }
    }

    pub(super) fn line(&mut self, text: impl Display) {
        let indent = if self.style.for_reading { self.depth * 4 } else { 0 };
        self.out.extend(std::iter::repeat_n(' ', indent));
        // Writing to a String cannot fail.
        let _ = writeln!(self.out, "{text}");
    }

    pub(super) fn indented(&mut self, write: impl FnOnce(&mut Self)) {
        self.depth += 1;
        write(self);
        self.depth -= 1;
    }

    fn block(&mut self, head: impl Display, write: impl FnOnce(&mut Self)) {
        self.line(format_args!("{head} {{"));
        self.indented(write);
        self.line("}");
    }

    fn comment(&mut self, place: impl Display, span: Span) {
        if self.style.for_reading {
            let text = format!("// {place}: {}", self.source.slice(span).trim());
            self.line(text.replace(is_unprintable, " "));
        }
    }

    /// A label is shown with its whole line; a line of word values could be endless.
    fn heading(&mut self, body: &Body) {
        let (source, line) = (self.source, self.source.line_of(body.span.start));
        let whole = source.line_span(line).filter(|_| !matches!(body.kind, BodyKind::Phrase(_)));
        let place = self.top.map_or_else(|| format!("{}:{line}", source.name), |_| "top".into());
        self.comment(place, whole.unwrap_or(body.span));
    }

    /// A Rune expression for the number of the span's line.
    pub(super) fn line_number(&self, span: Span) -> String {
        let line = self.source.line_of(span.start);
        match self.top {
            Some(top) if line < top => format!("top - {}", top - line),
            Some(top) => format!("top + {}", line - top),
            None => line.to_string(),
        }
    }

    /// Notes the source line, and gives the `talk` that knows it.
    pub(super) fn talk_at(&mut self, span: Span) -> String {
        if span.range().is_empty() {
            return "talk".to_owned();
        }
        let line = self.line_number(span);
        self.comment(&line, span);
        format!("talk.at({line})")
    }

    /// As [`Self::talk_at`], for a condition: an observer hears of it each time it is tested.
    pub(super) fn talk_testing(&mut self, span: Span) -> String {
        let talk = self.talk_at(span);
        if self.style.stepping { talk.replacen(".at(", ".step(", 1) } else { talk }
    }

    fn begin_statement(&mut self, statement: &Statement) -> String {
        let opens_with_test = match &statement.kind {
            StatementKind::If(_) => true,
            StatementKind::Loop(repetition, _) => matches!(**repetition, Repetition::While(_)),
            _ => false,
        };
        if opens_with_test {
            return self.talk_testing(statement.span);
        }
        if self.style.stepping && !statement.span.range().is_empty() {
            let line = self.source.line_of(statement.span.start);
            self.line(format_args!("talk.step({line});"));
        }
        self.talk_at(statement.span)
    }

    pub(super) fn statements(&mut self, statements: &[Statement]) {
        for (index, statement) in statements.iter().enumerate() {
            self.statement(statement);
            let goes_on = matches!(
                statements.get(index + 1),
                Some(Statement { kind: StatementKind::SayMore(..), .. })
            );
            if let StatementKind::Say(speech) | StatementKind::SayMore(speech, _) = &statement.kind
                && speech.speakers.len() > 1
                && !goes_on
            {
                self.line("yield talk.end_together();");
            }
            self.end_step();
        }
    }

    fn statement(&mut self, statement: &Statement) {
        if let StatementKind::PlainSpeeches = statement.kind {
            return self.statements(&pasta::plain_speeches(self.source, statement.span));
        }
        let mut talk = self.begin_statement(statement);
        if let Some(point) = self.next_point {
            self.next_point = Some(point + 1);
            talk = talk.replacen("talk", &format!("talk.point({point})"), 1);
            if matches!(statement.kind, StatementKind::Break | StatementKind::Continue) {
                self.line(format_args!("{talk};"));
            }
        }
        if let Some(fetch) = fetch_for_statement(&statement.kind) {
            let fetch = format!("yield talk.at({}).{fetch};", self.line_number(statement.span));
            // Each test of the condition asks anew.
            if let StatementKind::Loop(repetition, body) = &statement.kind
                && let Repetition::While(condition) = &**repetition
            {
                return self.block("loop", |writer| {
                    writer.line(fetch);
                    writer.line(format_args!(
                        "if !{talk}.is_true({}) {{ break; }}",
                        value(condition)
                    ));
                    writer.statements(body);
                });
            }
            self.line(fetch);
        }
        match &statement.kind {
            StatementKind::Say(speech) => self.speech(format_args!("{talk}.speech("), speech),
            StatementKind::SayMore(speech, line_breaks) => {
                self.speech(format_args!("{talk}.more_speech({line_breaks}, "), speech);
            }
            StatementKind::Spots(spots) => {
                for (speaker, spot) in spots {
                    self.line(format_args!(
                        "{talk}.set_spot({}, {spot});",
                        Quoted(speaker.name.written())
                    ));
                }
            }
            StatementKind::Assign(assignment) => {
                self.line(format_args!("{talk}.{};", expression::assignment(assignment)));
            }
            StatementKind::Unset(variable, indexes) => {
                self.line(format_args!("{talk}.{};", expression::unset(variable, indexes)));
            }
            StatementKind::Schedule(schedule, target) => {
                let opening = match &**schedule {
                    Schedule::After(seconds) => format!("after({}, ", value(seconds)),
                    Schedule::Next => "enqueue(".to_owned(),
                    Schedule::Cancel => "cancel(".to_owned(),
                };
                self.line(format_args!("yield {talk}.{opening}{});", expression::target(target)));
            }
            StatementKind::SetProperty(name, expr) => {
                self.line(format_args!(
                    "yield {talk}.set_property({}, {});",
                    Quoted(name),
                    value(expr)
                ));
            }
            StatementKind::Call(target) => self.transfer(&talk, "call", target),
            StatementKind::Jump(target) => self.transfer(&talk, "jump", target),
            StatementKind::Choice(target, text) => {
                let text = self.parts(text).join(", ");
                self.line(format_args!(
                    "yield {talk}.choice([{text}], {});",
                    expression::target(target)
                ));
            }
            StatementKind::Command(command) => {
                self.line(format_args!(
                    "yield {talk}.command({});",
                    expression::invocation(command)
                ));
            }
            StatementKind::If(branches) => self.branches(talk, branches),
            StatementKind::Loop(repetition, body) => self.repeat(&talk, repetition, body),
            StatementKind::PlainSpeeches => {}
            StatementKind::Break => self.line("break;"),
            StatementKind::Continue => self.line("continue;"),
            StatementKind::Return => self.line("return;"),
            StatementKind::Show(message) => self.show(&talk, message),
            StatementKind::Ask(answers) => self.ask(&talk, answers),
            StatementKind::Go(route) => self.go(&talk, route),
            StatementKind::Perform(expr) => {
                self.line(format_args!("yield {talk}.perform({});", value(expr)));
            }
            StatementKind::Evaluate(expr) => {
                self.line(format_args!("{talk}.discard({});", value(expr)));
            }
        }
    }

    fn transfer(&mut self, talk: &str, method: &str, target: &Target) {
        let operands = expression::target(target);
        let Some((speech, line_breaks)) = &target.or_else else {
            return self.line(format_args!("yield {talk}.{method}({operands});"));
        };
        self.line(format_args!("if {talk}.has_target({}) {{", expression::target_name(target)));
        self.indented(|writer| writer.line(format_args!("yield talk.{method}({operands});")));
        self.block("} else", |it| {
            it.speech(format_args!("talk.more_speech({line_breaks}, "), speech)
        });
    }

    fn speech(&mut self, opening: impl Display, speech: &Speech) {
        let names: Vec<_> = speech
            .speakers
            .iter()
            .map(Name::written)
            .map(|name| match speaker_reference(name) {
                Some(inside) => format!("talk.lookup_or({}, {})", Quoted(inside), Quoted(name)),
                None => Quoted(name).to_string(),
            })
            .collect();
        self.line(format_args!("yield {opening}{});", names.join(", ")));
        self.yield_parts(&speech.parts);
    }

    fn branches(&mut self, mut talk: String, branches: &[Branch]) {
        for (index, branch) in branches.iter().enumerate() {
            let opening = if index == 0 { "" } else { "} else " };
            if index > 0 {
                talk = self.talk_testing(branch.span);
            }
            match &branch.condition {
                Some(condition) => {
                    self.line(format_args!("{opening}if {talk}.is_true({}) {{", value(condition)))
                }
                None => self.line(format_args!("{opening}{{")),
            }
            self.indented(|writer| writer.statements(&branch.body));
        }
        self.line("}");
    }

    fn repeat(&mut self, talk: &str, repetition: &Repetition, body: &[Statement]) {
        let head = match repetition {
            Repetition::While(condition) => format!("while {talk}.is_true({})", value(condition)),
            Repetition::Times(count) => format!("for _ in {talk}.range(1, {})", value(count)),
            Repetition::Each { items, .. } => format!("for item in {talk}.items({})", value(items)),
            Repetition::Range { first, last, .. } => {
                format!("for number in {talk}.range({}, {})", value(first), value(last))
            }
        };
        self.block(head, |writer| {
            let store = match repetition {
                Repetition::Range { variable, .. } => Some(expression::store(variable, "number")),
                Repetition::Each { variable, .. } => Some(expression::store(variable, "item")),
                Repetition::While(_) | Repetition::Times(_) => None,
            };
            store.iter().for_each(|store| writer.line(format_args!("{talk}.{store};")));
            writer.statements(body);
        });
    }

    fn yield_parts(&mut self, parts: &[Part]) {
        for part in self.parts(parts) {
            self.line(format_args!("yield {part};"));
        }
    }

    /// A Rune expression for each stretch of plain text, each stretch of tags and each insertion.
    pub(super) fn parts(&self, parts: &[Part]) -> Vec<String> {
        let mut stretches = Stretches::default();
        for part in parts {
            match part {
                Part::Markup(span) => {
                    for lexeme in lex(self.source.slice(*span)) {
                        match lexeme {
                            Lexeme::Text(text) | Lexeme::Unclosed(text) => stretches.text(text),
                            Lexeme::Tag(tag) => stretches.markup(tag.raw),
                            Lexeme::Variable(raw) => stretches.markup(raw),
                        }
                    }
                }
                Part::Char(c) => stretches.text(c.encode_utf8(&mut [0; 4])),
                Part::Insert(expr) => stretches.code(value(expr)),
                Part::InsertOrText(part) => {
                    stretches.code(expression::value_or(&part.expr, self.source.slice(part.text)));
                }
                Part::Text(span) => stretches.text(self.source.slice(*span)),
                Part::Cue(cue) => stretches.code(expression::cue(*cue)),
                Part::SpaceAfterName => stretches.code("talk.space()".to_owned()),
            }
        }
        stretches.close();
        stretches.done
    }
}

#[derive(Default)]
struct Stretches {
    done: Vec<String>,
    text: String,
    markup: String,
}

impl Stretches {
    fn text(&mut self, text: &str) {
        if !self.markup.is_empty() {
            self.close();
        }
        self.text.push_str(text);
    }

    fn markup(&mut self, raw: &str) {
        if !self.text.is_empty() {
            self.close();
        }
        self.markup.push_str(raw);
    }

    fn code(&mut self, code: String) {
        self.close();
        self.done.push(code);
    }

    fn close(&mut self) {
        if !self.text.is_empty() {
            self.done.push(Quoted(&std::mem::take(&mut self.text)).to_string());
        }
        if !self.markup.is_empty() {
            self.done.push(format!("talk.sakura({})", Quoted(&std::mem::take(&mut self.markup))));
        }
    }
}
