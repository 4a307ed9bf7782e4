//! Satori's talks, words and conditions as Rune functions.
//!
//! Satori puts a whole reply together before any of it plays, so these yield nothing.
//! src/runtime/module/satori.rs has their methods of `talk`.

use super::function::Writer;
use super::literal::Quoted;
use crate::dictionary::SatoriBody;
use crate::satori::Context;
use crate::syntax::satori::{Assignment, Jump, Line, LineKind, Part, Search, literal};

impl Writer<'_> {
    pub(super) fn satori(&mut self, body: &SatoriBody) {
        match body {
            SatoriBody::Talk(lines) => {
                for (index, line) in lines.iter().enumerate() {
                    self.satori_line(line);
                    let is_field = |line: &Line| matches!(line.kind, LineKind::SiteField(_));
                    if is_field(line) && !lines.get(index + 1).is_none_or(is_field) {
                        self.line("if talk.lists_sites() { return; }");
                    }
                    self.end_step();
                }
            }
            SatoriBody::Word(word) => self.line(text(word, Context::Text)),
            SatoriBody::Condition(condition) => {
                self.line(format_args!("talk.holds({})", text(condition, Context::Expression)));
            }
        }
    }

    fn satori_line(&mut self, line: &Line) {
        let talk = self.talk_testing(line.span);
        match &line.kind {
            LineKind::Speech(parts) => self.satori_speech(&talk, parts),
            LineKind::Address(parts) => {
                let opening = parts.first().and_then(|it| literal(std::slice::from_ref(it)));
                self.line(format_args!("{talk}.address({});", Quoted(opening.unwrap_or_default())));
                self.satori_speech("talk", &parts[usize::from(opening.is_some())..]);
            }
            LineKind::SiteField(field) => {
                self.line(format_args!("{talk}.site_field({});", text(field, Context::Text)));
            }
            LineKind::Choice(fields) => {
                let fields: Vec<_> =
                    fields.iter().map(|field| text(field, Context::Text)).collect();
                self.line(format_args!("{talk}.offer({});", fields.join(", ")));
            }
            LineKind::Jump(jump) => self.satori_jump(&talk, jump),
            LineKind::Assignment(assignment) => self.satori_assignment(talk, assignment),
            LineKind::BadAssignment => self.line(format_args!("return {talk}.bad_assignment();")),
        }
    }

    fn satori_speech(&mut self, mut talk: &str, parts: &[Part]) {
        let (parts, ending) = match parts {
            [before @ .., Part::Plain(ending)] => (before, &**ending),
            _ => (parts, ""),
        };
        for part in parts {
            let method = if matches!(part, Part::Plain(_)) { "say" } else { "insert" };
            self.line(format_args!("{talk}.{method}({});", operands(part)));
            talk = "talk";
        }
        self.line(format_args!("{talk}.say_line({});", Quoted(ending)));
    }

    fn satori_jump(&mut self, talk: &str, Jump { search, target, condition }: &Jump) {
        let method = match search {
            Search::Name => "go_to",
            Search::Keyword => "go_by_keyword",
            Search::Tag => "go_by_tag",
        };
        let test = condition
            .as_ref()
            .map(|it| format!("holds({}) && talk.", text(it, Context::Expression)));
        let (test, target) = (test.unwrap_or_default(), text(target, Context::Text));
        self.line(format_args!("if {talk}.{test}{method}({target}) {{ return; }}"));
    }

    fn satori_assignment(&mut self, mut talk: String, assignment: &Assignment) {
        let (name, mut value) =
            (text(&assignment.name, Context::Text), text(&assignment.value, Context::Text));
        // Satori expands the value before the name.
        if literal(&assignment.name).is_none() {
            self.line(format_args!("{talk};"));
            self.line(format_args!("let value = {value};"));
            (talk, value) = ("talk".to_owned(), "value".to_owned());
        }
        match assignment.is_calculated {
            true => self.line(format_args!("if !{talk}.calculate({name}, {value}) {{ return; }}")),
            false => self.line(format_args!("{talk}.store({name}, {value});")),
        }
    }
}

/// A Rune expression for the expanded text.
fn text(parts: &[Part], context: Context) -> String {
    let method = match context {
        Context::Text => "bracket",
        Context::Expression => "operand",
        Context::Fragment => "fragment",
    };
    let part = |part: &Part| match part {
        Part::Plain(_) => operands(part),
        _ => format!("talk.{method}({})", operands(part)),
    };
    match parts {
        [] => Quoted("").to_string(),
        [only] => part(only),
        _ => format!("talk.join({})", parts.iter().map(part).collect::<Vec<_>>().join(", ")),
    }
}

/// What a method is given to say or expand this part.
fn operands(part: &Part) -> String {
    match part {
        Part::Plain(plain) => Quoted(plain).to_string(),
        Part::Bracket(inside) => {
            inside.chunks(1).map(|part| text(part, Context::Text)).collect::<Vec<_>>().join(", ")
        }
        Part::Undecided(inside) => format!("talk.form({})", Quoted(inside)),
        Part::Form(form, arguments) => {
            let lazy = |(index, argument): (usize, &std::sync::Arc<[Part]>)| {
                let closure = if literal(argument).is_some() { "" } else { "|| " };
                format!(", {closure}{}", text(argument, form.context(index, arguments.len())))
            };
            let arguments: String = arguments.iter().enumerate().map(lazy).collect();
            format!("talk.form({}{arguments})", Quoted(form.name()))
        }
    }
}
