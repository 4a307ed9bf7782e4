//! Takes items from the top frame and carries them out.

use std::rc::Rc;

use rune::runtime::{Generator, GeneratorState, Object};

use super::effect::{Effect, EffectKind, StoryEffect};
use super::output::Tags;
use super::run::Run;
use super::stack::{Next, Place, STEPS_PER_TRANSFER, Source};
use super::{Fault, Machine, Outcome};
use crate::diagnostic::running as problems;
use crate::dictionary::{CodeAt, Speaker, WordValue};
use crate::runtime::convert::{self, is};
use crate::runtime::guard;
use crate::{Arguments, Token, Value};

impl Machine {
    /// Runs until only `depth` frames are left or `is_enough`.
    pub(super) fn drive(&self, depth: usize, is_enough: impl Fn() -> bool) -> Outcome<()> {
        while self.stack.depth() > depth && !is_enough() {
            guard::spend(1);
            if let Err(fault) = self.stack.check_limits().and_then(|()| self.step()) {
                self.recover(fault)?;
            }
        }
        Ok(())
    }

    fn step(&self) -> Outcome<()> {
        match self.stack.advance() {
            Next::Resume(generator) => self.resume(|it| self.resume_generator(&generator, it)),
            Next::Run(run) => self.resume(|reply| self.resume_run(&run, reply)),
            Next::Item(item) => self.perform(item),
            Next::Call(transfer) => self.call(&transfer),
            Next::Start(run) => self.run_in_top_frame(run),
            Next::Finished => {
                self.stack.pop();
                Ok(())
            }
        }
    }

    /// Starts a generated function in a frame of its own.
    pub(super) fn start_code(&self, run: CodeAt, place: Place, is_label: bool) -> Outcome<()> {
        self.stack.push(Source::Done, Place { at: run.at, ..place }, is_label)?;
        self.run_in_top_frame(run)
    }

    fn run_in_top_frame(&self, run: CodeAt) -> Outcome<()> {
        let routine = self.runtime.routine(run.code)?;
        if routine.is_generator {
            self.stack.set_source(Source::Run(Run::new(routine).into()));
            return Ok(());
        }
        let result = self.call_routine(&routine)?;
        if is::<Generator>(&result) {
            self.stack.set_source(Source::Generator(result));
        }
        Ok(())
    }

    fn resume(&self, with: impl FnOnce(rune::Value) -> Outcome<GeneratorState>) -> Outcome<()> {
        let reply = std::mem::take(&mut self.story().reply);
        let state = convert::to_rune(&reply).map_err(Fault::from).and_then(with);
        let has_failed = self.element_failed.replace(false);
        match state {
            Ok(GeneratorState::Yielded(_)) if has_failed => {
                self.stack.mark_said(self.output().said);
                Ok(())
            }
            Ok(GeneratorState::Yielded(item)) => self.perform(item),
            Ok(GeneratorState::Complete(last)) => {
                self.stack.pop();
                self.perform_inner(last)
            }
            Err(fault) => {
                let outcome = self.recover(fault);
                self.stack.pop();
                outcome
            }
        }
    }

    fn perform(&self, item: rune::Value) -> Outcome<()> {
        let said_before = self.stack.mark_said(self.output().said);
        if Effect::operands_of(&item, EffectKind::SpaceAfterName).is_some() {
            self.output().space_after_name(said_before);
            return Ok(());
        }
        self.perform_inner(item)
    }

    /// Says text, obeys an effect, or opens a frame for a list or a generator.
    pub(super) fn perform_inner(&self, item: rune::Value) -> Outcome<()> {
        let item = unwrapped(item)?;
        if is::<rune::alloc::String>(&item) {
            self.say(&item.borrow_string_ref()?)
        } else if is::<Effect>(&item) {
            let effect = item.borrow_ref::<Effect>()?;
            self.obey(effect.kind, &effect.operands)
        } else if let Some(value) = convert::own(&item) {
            self.say(&value.to_string())
        } else if is::<Generator>(&item) {
            self.stack.push(Source::Generator(item), self.stack.place(), false)
        } else if convert::is_list(&item) {
            self.stack.push(Source::List(item, 0), self.stack.place(), false)
        } else if is::<Object>(&item) {
            self.say(&self.value_of(&item)?.to_string())
        } else {
            Err(convert::unusable(&item).into())
        }
    }

    fn obey(&self, kind: EffectKind, operands: &[rune::Value]) -> Outcome<()> {
        match (kind, operands) {
            (EffectKind::Speech, names) => self.begin_speech(names),
            (EffectKind::MoreSpeech, [line_breaks, names @ ..]) => {
                let line_breaks: usize = self.number_of(line_breaks)?;
                match self.stack.speech() {
                    Some(last) => self.output().continue_speech(last)?,
                    None => self.begin_speech(names)?,
                }
                (0..line_breaks).try_for_each(|_| self.emit(Token::Newline))
            }
            (EffectKind::EndTogether, _) => {
                self.output().end_together();
                Ok(())
            }
            (EffectKind::Text, [text]) => self.say(&self.text_of(text)?),
            (EffectKind::Markup, [script]) => self.say_script(self.text_of(script)?),
            (EffectKind::Surface, [id]) => {
                self.output().regain_speech()?;
                self.emit(Token::Surface { id: self.text_of(id)? })
            }
            (EffectKind::Wait, [ms]) => self.value_of(ms).and_then(|ms| self.output().wait(&ms)),
            (EffectKind::Newline, _) => self.emit(Token::Newline),
            (EffectKind::Click, _) => self.emit(Token::Click),
            (EffectKind::Clear, _) => self.emit(Token::Clear),
            (EffectKind::Pace, ms) => {
                let ms = ms.first().map(|ms| self.number_of(ms)).transpose()?;
                self.output().set_pace(ms);
                Ok(())
            }
            (EffectKind::Story(effect), _) => self.follow(effect, operands),
            (EffectKind::FetchProperties, names) => self.fetch_properties(names),
            (EffectKind::Interrupt, _) => self.emit(Token::Interrupt),
            (EffectKind::Command, [name, arguments @ ..]) => {
                self.command(self.text_of(name)?, arguments)
            }
            (EffectKind::Call, [target, rest @ ..]) => self.call(&self.transfer(target, rest)?),
            (EffectKind::Jump, [target, rest @ ..]) => self.jump(&self.transfer(target, rest)?),
            (EffectKind::After, [seconds, target, rest @ ..]) => {
                self.set_timer(seconds, self.transfer(target, rest)?)
            }
            (EffectKind::Enqueue, [target, rest @ ..]) => {
                self.enqueue(self.transfer(target, rest)?)
            }
            (EffectKind::Cancel, [target, rest @ ..]) => self.cancel(self.transfer(target, rest)?),
            (EffectKind::Choice, [text, target, rest @ ..]) => {
                let (text, transfer) = (self.caption(text)?, self.transfer(target, rest)?);
                self.output().offer(text, transfer)
            }
            (EffectKind::Word(word, value), _) => self.say_value(
                &self.runtime.dictionary.tables.words[word as usize].values[value as usize],
            ),
            _ => Err(problems::not_a_value(format_args!("{kind:?}")).into()),
        }
    }

    fn speakers(&self, names: &[rune::Value]) -> Outcome<Rc<[Speaker]>> {
        let speaker = |name: String| self.output().spots.named(&name, &self.runtime.dictionary);
        names.iter().map(|name| self.text_of(name).map(speaker)).collect()
    }

    fn begin_speech(&self, names: &[rune::Value]) -> Outcome<()> {
        self.speakers(names).and_then(|speakers| self.output().begin_speech(speakers))
    }

    pub(crate) fn set_spot(&self, name: &rune::Value, spot: &rune::Value) -> Outcome<()> {
        let (name, spot) = (self.text_of(name)?, self.number_of(spot)?);
        self.output().spots.place(&name, spot, &self.runtime.dictionary);
        Ok(())
    }

    fn follow(&self, effect: StoryEffect, operands: &[rune::Value]) -> Outcome<()> {
        guard::spend(STEPS_PER_TRANSFER);
        let (operand, given) = match operands {
            answers if effect == StoryEffect::Ask => return self.ask(answers),
            [] => Default::default(),
            [first, rest @ ..] => (self.value_of(first)?, self.arguments(rest)?.positional),
        };
        let next = self.story().follow(effect, operand, given, &self.stack, &self.locals)?;
        next.map_or(Ok(()), |label| self.start_label(label, &Arguments::default()))
    }

    fn ask(&self, answers: &[rune::Value]) -> Outcome<()> {
        let mut question = Vec::new();
        for (number, [is_offered, text]) in answers.as_chunks().0.iter().enumerate() {
            if self.value_of(is_offered)?.is_true() {
                self.emit(Token::Choice { index: question.len(), text: self.caption(text)? })?;
                question.push(number);
            }
        }
        self.story().ask(question);
        Ok(())
    }

    /// The text of a choice.
    fn caption(&self, text: &rune::Value) -> Outcome<String> {
        self.capture(Tags::Dropped, || self.perform_inner(text.clone()))
    }

    pub(super) fn say_value(&self, value: &WordValue) -> Outcome<()> {
        match value {
            WordValue::Fixed(markup) => self.say_markup(markup),
            WordValue::Computed { run, .. } => self.start_code(*run, self.stack.place(), false),
        }
    }

    /// Runs `start` and the frames that it opens to their end, and gives what they said as text.
    pub(super) fn capture(
        &self,
        tags: Tags,
        start: impl FnOnce() -> Outcome<()>,
    ) -> Outcome<String> {
        let (depth, errors) = (self.stack.depth(), self.errors.get());
        self.output().begin_capture(tags, depth);
        let outcome = start().and_then(|()| self.drive(depth, || false));
        let text = self.output().end_capture();
        self.stack.truncate(depth);
        outcome?;
        if self.errors.get() > errors { Err(Fault::Reported) } else { Ok(text) }
    }

    /// A word, a token, a list or a generator gives the text that it would have said.
    pub(crate) fn value_of(&self, value: &rune::Value) -> Outcome<Value> {
        if let Some(own) = convert::own(value) {
            return Ok(own);
        }
        let value = unwrapped(value.clone())?;
        match convert::own(&value) {
            Some(own) => Ok(own),
            None if is::<Object>(&value) => self.within_limits(convert::from_plain_rune(&value)?),
            None => self.capture(Tags::Kept, || self.perform_inner(value)).map(Value::Text),
        }
    }

    pub(crate) fn text_of(&self, value: &rune::Value) -> Outcome<String> {
        Ok(match self.value_of(value)? {
            Value::Text(text) => text,
            other if self.runtime.rules().rounds_fractions => other.to_string(),
            other => other.to_exact_string(),
        })
    }

    /// The value as a name.
    pub(crate) fn key_of(&self, value: &rune::Value) -> Outcome<String> {
        let text = self.text_of(value)?;
        Ok(match crate::name::key(&text) {
            std::borrow::Cow::Borrowed(_) => text,
            std::borrow::Cow::Owned(key) => key,
        })
    }

    pub(crate) fn number_of<T: TryFrom<i64>>(&self, value: &rune::Value) -> Outcome<T> {
        let value = self.value_of(value)?;
        let number = value.to_int().and_then(|whole| T::try_from(whole).ok());
        number.ok_or_else(|| problems::not_a_number(value.quoted()).into())
    }
}

/// Takes off `Some` and `Ok`; `None` is nothing and `Err` is a failure.
fn unwrapped(mut value: rune::Value) -> Outcome<rune::Value> {
    loop {
        let inner = if is::<Option<rune::Value>>(&value) {
            value
                .borrow_ref::<Option<rune::Value>>()?
                .clone()
                .map_or_else(|| rune::to_value(()), Ok)?
        } else if is::<Result<rune::Value, rune::Value>>(&value) {
            value.borrow_ref::<Result<rune::Value, rune::Value>>()?.clone().map_err(|error| {
                let reason = convert::own(&error)
                    .map_or_else(|| error.type_info().to_string(), |text| text.to_string());
                problems::rune_failed(format_args!("Err({reason})"))
            })?
        } else {
            return Ok(value);
        };
        guard::spend(1);
        if guard::exhausted().is_some() {
            return Err(Fault::Reported);
        }
        value = inner;
    }
}
