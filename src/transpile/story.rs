//! Messages, questions and changes of place that go by exact names.

use super::expression::value;
use super::function::Writer;
use super::literal::Quoted;
use crate::syntax::{Answer, Cue, Part, Route, Speech};

impl Writer<'_> {
    /// One list, so that a failure or a function's own dialogue comes before the message.
    pub(super) fn show(&mut self, talk: &str, message: &Speech) {
        self.line(format_args!("yield {talk}.perform(["));
        self.indented(|writer| {
            for speaker in message.speakers.iter() {
                writer.line(format_args!("talk.speech({}),", Quoted(speaker.written())));
            }
            for line in
                message.parts.split_inclusive(|part| matches!(part, Part::Cue(Cue::Newline)))
            {
                let items: Vec<_> = line.iter().flat_map(|part| writer.located(part)).collect();
                writer.line(format_args!("{},", items.join(", ")));
            }
        });
        self.line("]);");
    }

    /// A message may span lines, so each insertion names its own.
    fn located(&self, part: &Part) -> Vec<String> {
        match part {
            Part::Insert(expr) => {
                let line = self.line_number(expr.span);
                vec![format!("talk.at({line}).text({})", value(expr))]
            }
            _ => self.parts(std::slice::from_ref(part)),
        }
    }

    pub(super) fn ask(&mut self, talk: &str, answers: &[Answer]) {
        self.line(format_args!("let answer = yield {talk}.ask("));
        self.indented(|writer| {
            for answer in answers {
                let talk = writer.talk_at(answer.span);
                let condition = answer.condition.as_ref().map_or("true".to_owned(), value);
                let text = writer.parts(&answer.text).join(", ");
                writer.line(format_args!("{talk}.is_true({condition}), [{text}],"));
            }
        });
        self.line(");");
        for (index, answer) in answers.iter().enumerate() {
            let opening = if index == 0 { "" } else { "} else " };
            self.line(format_args!("{opening}if answer == {index} {{"));
            self.indented(|writer| writer.statements(&answer.body));
        }
        if !answers.is_empty() {
            self.line("}");
        }
    }

    pub(super) fn go(&mut self, talk: &str, route: &Route) {
        let (method, operand) = match route {
            Route::Jump(label) => ("go", Some(label)),
            Route::Visit(label) => ("visit", Some(label)),
            Route::Back => ("back", None),
            Route::Leave(result) => ("leave", result.as_ref()),
            Route::Load(script) => ("load", Some(script)),
            Route::Finish => ("finish", None),
        };
        let operand = operand.map(value).unwrap_or_default();
        self.line(format_args!("yield {talk}.{method}({operand});"));
    }
}
