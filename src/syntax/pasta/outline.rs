//! Puts the lines of a file under their labels and actors.

use std::sync::Arc;

use super::fence::fence_tag;
use super::label::{LastSpeech, OpenLabel, has_condition};
use super::line::{Attribute, Line};
use super::reader::{Read, Reader};
use crate::diagnostic::syntax as problems;
use crate::name::Name;
use crate::source::{Span, is_invisible};
use crate::syntax::{
    Actor, Label, Named, Script, Speech, Statement, StatementKind, TargetName, Traits, Trees, Word,
    is_init_label,
};

pub(super) struct Outline<'a> {
    reader: Reader<'a>,
    trees: Trees,
    script: Script,
    section: Section,
    /// The attributes at the margin so far.
    file_traits: Traits,
    previous_name: Option<Name>,
    /// Blank lines since a speech, while nothing else has come.
    blank_lines: Option<u32>,
    /// How many words the line above defines at the margin.
    words_above: usize,
}

enum Section {
    Top,
    Actor(Actor),
    Label(Box<OpenGlobal>),
}

struct OpenGlobal {
    own: OpenLabel,
    local: Option<OpenLabel>,
    locals: Vec<Label>,
    words: Vec<Word>,
    code: Vec<Span>,
    file_traits: Traits,
}

impl OpenGlobal {
    fn current(&mut self) -> &mut OpenLabel {
        self.local.as_mut().unwrap_or(&mut self.own)
    }
}

impl<'a> Outline<'a> {
    pub(super) fn new(reader: Reader<'a>, trees: Trees) -> Self {
        // Loading drops this list, and only a large block goes back to the system when it is freed.
        let room_for_labels = reader.source.line_of(u32::MAX).min(4096) as usize;
        Self {
            script: Script {
                labels: Vec::with_capacity(room_for_labels),
                ..Script::empty(reader.file)
            },
            reader,
            trees,
            section: Section::Top,
            file_traits: Traits::default(),
            previous_name: None,
            blank_lines: None,
            words_above: 0,
        }
    }

    pub(super) fn read(mut self) -> Script {
        let mut number = 1;
        while let Some(whole) = self.reader.source.line_span(number) {
            let written = self.reader.source.trim(whole);
            let span = self.reader.skip_space(written);
            let text = self.reader.text(span);
            number += 1;
            let outcome = if text.is_empty() {
                self.blank_lines = self.blank_lines.map(|count| count + 1);
                Ok(())
            } else if text.starts_with(['＃', '#']) {
                Ok(())
            } else if let Some(tag) = fence_tag(text) {
                let (code, next) = self.reader.code_block(number - 1, span, tag);
                number = next;
                code.and_then(|code| self.add_code(code, span))
            } else {
                let indent = Span { start: whole.start, end: span.start };
                self.add_line(indent, written).inspect_err(|_| self.note_unread_line(indent, span))
            };
            self.script.reports.extend(outcome.err());
        }
        self.close_section();
        Script { speakers: self.reader.speakers, ..self.script }
    }

    /// A label would take part at any time if its condition were merely skipped.
    fn note_unread_line(&mut self, indent: Span, span: Span) {
        let text = self.reader.text(span);
        if !has_condition(text) {
            return;
        }
        if self.is_margin(indent) && !text.starts_with(['＊', '*']) {
            self.file_traits.never_take_part(span);
        } else if let Section::Label(global) = &mut self.section {
            global.current().traits.never_take_part(span);
        }
    }

    fn is_margin(&self, indent: Span) -> bool {
        self.reader.text(indent).chars().all(is_invisible)
    }

    fn add_line(&mut self, indent: Span, span: Span) -> Read<()> {
        let blank_lines = self.blank_lines.take().unwrap_or(0);
        let (text, limit) = (self.reader.text(span), self.reader.limits.line_length);
        if text.len() > limit && text.chars().count() > limit {
            return Err(self.reader.report(problems::line_too_long(limit), span));
        }
        let at_margin = self.is_margin(indent);
        let mut line = if at_margin {
            self.reader.margin_line(self.reader.skip_space(span))?
        } else {
            self.indented_line(indent, span, blank_lines)?
        };
        if let Line::GlobalLabel(_, attributes)
        | Line::LocalLabel(_, attributes)
        | Line::Attributes(attributes) = &mut line
        {
            attributes.iter_mut().for_each(|attribute| self.reader.weight_as_expression(attribute));
        }
        let words_above = std::mem::take(&mut self.words_above);
        match line {
            Line::Attributes(attributes)
                if words_above > 0
                    && !at_margin
                    && attributes.iter().all(|it| matches!(it, Attribute::Condition(_))) =>
            {
                self.words_above = words_above;
                self.add_word_conditions(attributes)
            }
            Line::GlobalLabel(name, attributes) => {
                let after_marker = Span { start: span.end, end: span.end };
                let repeated =
                    || Some(Named { name: self.previous_name.clone()?, span: after_marker });
                let name = name.or_else(repeated);
                let has_name = name.is_some();
                self.open_global(name);
                if !has_name {
                    return Err(self.reader.report(problems::bad_label(), span));
                }
                self.add_heading_attributes(attributes, span)
            }
            Line::LocalLabel(name, attributes) => {
                self.open_local(Some(name), span)?;
                self.add_heading_attributes(attributes, span)
            }
            Line::BrokenHeading { is_local: true, report } => {
                self.open_local(None, span).and(Err(report))
            }
            Line::BrokenHeading { report, .. } => {
                self.open_global(None);
                Err(report)
            }
            Line::Actor(name) => {
                self.close_section();
                self.section = Section::Actor(Actor { name, words: Vec::new(), code: Vec::new() });
                Ok(())
            }
            Line::Words(words) if at_margin => {
                self.words_above = words.len();
                self.script.words.extend(words);
                Ok(())
            }
            Line::Attributes(attributes) if at_margin => {
                let mut later = Traits::default();
                let outcome =
                    attributes.into_iter().try_for_each(|one| later.add(one, &self.reader));
                later.fill_from(&self.file_traits);
                self.file_traits = later;
                outcome
            }
            line => self.add_to_section(line, indent, span, blank_lines),
        }
    }

    fn indented_line(&mut self, indent: Span, span: Span, blank_lines: u32) -> Read<Line> {
        let Section::Label(global) = &mut self.section else {
            return self.reader.indented_line(span, false);
        };
        if global.own.name.as_ref().is_some_and(|named| is_init_label(&named.name))
            && let Some(line) = self.reader.first_value(self.reader.skip_space(span))
        {
            return line;
        }
        let width = |indent| columns(self.reader.text(indent));
        let above = global.current().last_speech.as_ref();
        let is_deeper = above.is_some_and(|speech| width(indent) > width(speech.indent));
        let speakers = above.filter(|speech| !speech.is_lost).map(|speech| speech.speakers.clone());
        let mut line = self.reader.indented_line(span, is_deeper)?;
        // After a speech, some forms could as well be more of it.
        let text = self.reader.text(span);
        let is_only_a_name = || {
            let key = crate::name::key(text.trim_start());
            key.chars().all(|c| "$*&".contains(c) || unicode_ident::is_xid_continue(c))
        };
        let (Some(speakers), 0) = (speakers, self.words_above) else { return Ok(line) };
        match &mut line {
            Line::Statement(StatementKind::Evaluate(_)) if !text.contains(['＠', '@']) => {
                return self.reader.continuation(span).map(Line::Continuation);
            }
            Line::Attributes(_) if is_only_a_name() => {
                return self.reader.continuation(span).map(Line::Continuation);
            }
            Line::Statement(StatementKind::Call(target) | StatementKind::Jump(target))
                if let TargetName::Written(named) = &target.name
                    && (target.is_exact || self.reader.is_quoted(named.span)) =>
            {
                let speech = Speech { speakers, parts: self.reader.continuation(span)? };
                target.or_else = Some((speech, blank_lines));
            }
            _ => {}
        }
        Ok(line)
    }

    fn add_word_conditions(&mut self, conditions: Vec<Attribute>) -> Read<()> {
        let first = self.script.words.len() - self.words_above;
        let mut traits = Traits::default();
        self.script.words[first..]
            .iter_mut()
            .for_each(|word| traits.condition = word.condition.take());
        let outcome = conditions.into_iter().try_for_each(|one| traits.add(one, &self.reader));
        self.script.words[first..]
            .iter_mut()
            .for_each(|word| word.condition.clone_from(&traits.condition));
        outcome
    }

    fn add_to_section(
        &mut self,
        line: Line,
        indent: Span,
        span: Span,
        blank_lines: u32,
    ) -> Read<()> {
        let reader = &self.reader;
        let (global, line) = match (&mut self.section, line) {
            (Section::Label(global), line) => (global, line),
            (Section::Actor(actor), Line::Words(words)) => {
                actor.words.extend(words);
                return Ok(());
            }
            _ => return Err(reader.report(problems::outside_label(), span)),
        };
        if let Line::Words(words) = &line {
            global.words.extend_from_slice(words);
        }
        let label = global.current();
        label.identity = label.identity.and(reader.text(span));
        let mut begin_speech = |speakers: &Arc<[Name]>, is_lost| {
            self.blank_lines = Some(0);
            label.last_speech = Some(LastSpeech { speakers: speakers.clone(), indent, is_lost });
        };
        let kind = match line {
            Line::Words(words) if label.blocks.is_header() => {
                return words
                    .into_iter()
                    .try_for_each(|it| label.traits.add(Attribute::Values(it), reader));
            }
            Line::Attributes(attributes) => {
                return attributes.into_iter().try_for_each(|one| label.traits.add(one, reader));
            }
            Line::Block(line) => return label.blocks.push_line(line, span, reader),
            Line::BrokenSpeech(speakers, report) => {
                begin_speech(&speakers, true);
                return Err(report);
            }
            Line::PlainSpeech(speech) => {
                begin_speech(&speech.speakers, false);
                match self.trees {
                    Trees::Whole => StatementKind::Say(speech),
                    Trees::Lean => StatementKind::PlainSpeeches,
                }
            }
            Line::Statement(kind) => {
                if let StatementKind::Say(speech) = &kind {
                    begin_speech(&speech.speakers, false);
                }
                kind
            }
            Line::Continuation(parts) => {
                let above = label.last_speech.as_mut();
                let above =
                    above.ok_or_else(|| reader.report(problems::missing_speaker(), span))?;
                self.blank_lines = Some(0);
                let speech = Speech { speakers: above.speakers.clone(), parts };
                match std::mem::take(&mut above.is_lost) {
                    true => StatementKind::Say(speech),
                    false => StatementKind::SayMore(speech, blank_lines),
                }
            }
            _ => return Ok(()),
        };
        label.blocks.push(Statement { span: reader.skip_space(span), kind }, reader)
    }

    fn add_heading_attributes(&mut self, attributes: Vec<Attribute>, line: Span) -> Read<()> {
        let Some(offset) =
            self.reader.text(line).find(['＆', '&']).filter(|_| !attributes.is_empty())
        else {
            return Ok(());
        };
        let span = Span { start: line.start + offset as u32, end: line.end };
        self.add_to_section(Line::Attributes(attributes), Span::default(), span, 0)
    }

    fn add_code(&mut self, code: Span, fence: Span) -> Read<()> {
        match &mut self.section {
            Section::Top => return Err(self.reader.report(problems::outside_label(), fence)),
            Section::Actor(actor) => actor.code.push(code),
            Section::Label(global) => global.code.push(code),
        }
        Ok(())
    }

    fn open_global(&mut self, name: Option<Named>) {
        self.close_section();
        self.previous_name = name.as_ref().map(|named| named.name.clone());
        self.section = Section::Label(Box::new(OpenGlobal {
            own: OpenLabel::new(name),
            local: None,
            locals: Vec::new(),
            words: Vec::new(),
            code: Vec::new(),
            file_traits: self.file_traits.clone(),
        }));
    }

    fn open_local(&mut self, name: Option<Named>, line: Span) -> Read<()> {
        self.close_local();
        let Section::Label(global) = &mut self.section else {
            return Err(self.reader.report(problems::outside_label(), line));
        };
        global.local = Some(OpenLabel::new(name));
        Ok(())
    }

    fn close_local(&mut self) {
        if let Section::Label(global) = &mut self.section
            && let Some(local) = global.local.take()
        {
            global.locals.extend(local.finish(&self.reader, &mut self.script.reports));
        }
    }

    fn close_section(&mut self) {
        self.close_local();
        match std::mem::replace(&mut self.section, Section::Top) {
            Section::Top => {}
            Section::Actor(actor) => self.script.actors.push(actor),
            Section::Label(global) => {
                let OpenGlobal { own, locals, words, code, file_traits, .. } = *global;
                if let Some(mut label) = own.finish(&self.reader, &mut self.script.reports) {
                    label.traits.fill_from(&file_traits);
                    let parts = locals.iter().map(|local| local.identity);
                    let identity = parts.fold(label.identity, |whole, part| whole.with_part(part));
                    self.script.labels.push(Label { locals, words, code, identity, ..label });
                }
            }
        }
    }
}

/// Roughly as an editor shows it.
pub(crate) fn columns(text: &str) -> usize {
    let width = |c| match c {
        '\t' => 4,
        _ if is_invisible(c) => 0,
        '\u{3000}'..='\u{FF60}' => 2,
        _ => 1,
    };
    text.chars().map(width).sum()
}
