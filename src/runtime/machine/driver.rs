//! Takes items from the top frame and carries them out.

use rune::runtime::{Generator, GeneratorState};

use super::frame::Source;
use super::voice::Tags;
use super::{Fault, Machine, Outcome};
use crate::diagnostic::running as problems;
use crate::dictionary::WordValue;
use crate::runtime::convert::{self, is};
use crate::runtime::guard;
use crate::runtime::order::{Order, OrderKind};
use crate::{Token, Value, WaitKind};

/// What the top frame has next.
enum Next {
    Resume(rune::Value),
    Item(rune::Value),
    Call(Box<super::Transfer>),
    Finished,
}

impl Machine {
    /// Runs until only `depth` frames are left or `is_enough`.
    pub(super) fn drive(&self, depth: usize, is_enough: impl Fn() -> bool) -> Outcome<()> {
        while self.depth() > depth && !is_enough() {
            guard::spend(1);
            if let Err(fault) = self.check_limits().and_then(|()| self.step()) {
                self.recover(fault)?;
            }
        }
        Ok(())
    }

    fn step(&self) -> Outcome<()> {
        match self.next_of_top_frame() {
            Next::Resume(generator) => self.resume(&generator),
            Next::Item(item) => self.perform(item),
            Next::Call(transfer) => self.call(&transfer),
            Next::Finished => {
                self.pop();
                Ok(())
            }
        }
    }

    fn next_of_top_frame(&self) -> Next {
        let mut frames = self.frames.borrow_mut();
        let Some(frame) = frames.last_mut() else { return Next::Finished };
        match &mut frame.source {
            Source::Generator(generator) => Next::Resume(generator.clone()),
            Source::List(list, index) => {
                *index += 1;
                convert::element(list, *index - 1).map_or(Next::Finished, Next::Item)
            }
            source => match std::mem::replace(source, Source::Done) {
                Source::Call(transfer) => Next::Call(transfer),
                _ => Next::Finished,
            },
        }
    }

    fn pop(&self) {
        self.frames.borrow_mut().pop();
    }

    fn resume(&self, generator: &rune::Value) -> Outcome<()> {
        let state =
            generator.borrow_mut::<Generator>().map_err(Fault::from).and_then(|mut generator| {
                generator
                    .resume(convert::to_rune(&self.take_reply())?)
                    .into_result()
                    .map_err(|error| self.vm_fault(&error))
            });
        let has_failed = self.element_failed.replace(false);
        match state {
            Ok(GeneratorState::Yielded(_)) if has_failed => {
                self.mark_said();
                Ok(())
            }
            Ok(GeneratorState::Yielded(item)) => self.perform(item),
            Ok(GeneratorState::Complete(last)) => {
                self.pop();
                self.perform_inner(last)
            }
            Err(fault) => {
                let outcome = self.recover(fault);
                self.pop();
                outcome
            }
        }
    }

    /// Notes where an item starts, and gives what had been said when the one before it started.
    fn mark_said(&self) -> usize {
        let said = self.voice.borrow().said;
        self.frames
            .borrow_mut()
            .last_mut()
            .map_or(said, |frame| std::mem::replace(&mut frame.said_before, said))
    }

    fn perform(&self, item: rune::Value) -> Outcome<()> {
        let said_before = self.mark_said();
        if Order::operands_of(&item, OrderKind::SpaceAfterName).is_some() {
            self.voice.borrow_mut().space_after_name(said_before);
            return Ok(());
        }
        self.perform_inner(item)
    }

    /// Says text, obeys an order, or opens a frame for a list or a generator.
    pub(super) fn perform_inner(&self, item: rune::Value) -> Outcome<()> {
        let item = unwrapped(item)?;
        if is::<rune::alloc::String>(&item) {
            self.say(&item.borrow_string_ref()?)
        } else if is::<Order>(&item) {
            let order = item.borrow_ref::<Order>()?;
            self.obey(order.kind, &order.operands)
        } else if let Some(value) = convert::scalar(&item) {
            self.say(&value.to_string())
        } else if is::<Generator>(&item) {
            self.push(Source::Generator(item), self.place(), false)
        } else if convert::is_list(&item) {
            self.push(Source::List(item, 0), self.place(), false)
        } else {
            Err(convert::unusable(&item).into())
        }
    }

    fn obey(&self, kind: OrderKind, operands: &[rune::Value]) -> Outcome<()> {
        match (kind, operands) {
            (OrderKind::Speech, names) => self.begin_speech(self.speakers(names)?),
            (OrderKind::MoreSpeech, [line_breaks, names @ ..]) => {
                self.continue_speech(self.number_of(line_breaks)?, names)
            }
            (OrderKind::EndTogether, _) => {
                self.voice.borrow_mut().end_together();
                Ok(())
            }
            (OrderKind::Text, [text]) => self.say(&self.text_of(text)?),
            (OrderKind::Markup, [script]) => self.say_script(self.text_of(script)?),
            (OrderKind::Surface, [id]) => {
                self.regain_speech()?;
                self.emit(Token::Surface { id: self.text_of(id)? })
            }
            (OrderKind::Wait, [ms]) => self.wait(&self.value_of(ms)?),
            (OrderKind::Newline, _) => self.emit(Token::Newline),
            (OrderKind::Click, _) => self.emit(Token::Click),
            (OrderKind::Clear, _) => self.emit(Token::Clear),
            (OrderKind::Pace, ms) => {
                self.set_pace(ms.first().map(|ms| self.number_of(ms)).transpose()?);
                Ok(())
            }
            (OrderKind::Story(order), _) => self.follow(order, operands),
            (OrderKind::Interrupt, _) => self.emit(Token::Interrupt),
            (OrderKind::Command, [name, arguments @ ..]) => {
                self.command(self.text_of(name)?, arguments)
            }
            (OrderKind::Call, [target, rest @ ..]) => self.call(&self.transfer(target, rest)?),
            (OrderKind::Jump, [target, rest @ ..]) => self.jump(&self.transfer(target, rest)?),
            (OrderKind::Choice, [text, target, rest @ ..]) => self.offer(
                self.capture(Tags::Dropped, || self.perform_inner(text.clone()))?,
                self.transfer(target, rest)?,
            ),
            (OrderKind::Word(word, value), _) => self.say_value(
                &self.runtime.dictionary.tables.words[word as usize].values[value as usize],
            ),
            _ => Err(problems::not_a_value(format_args!("{kind:?}")).into()),
        }
    }

    pub(super) fn wait(&self, length: &Value) -> Outcome<()> {
        let ms = length.to_float().filter(|ms| (0.0..=f64::from(u32::MAX)).contains(ms));
        let ms =
            ms.ok_or_else(|| problems::not_a_number(crate::runtime::operators::quoted(length)))?;
        self.emit(Token::Wait { ms: ms.round() as u32, kind: WaitKind::Explicit })
    }

    pub(super) fn say_value(&self, value: &WordValue) -> Outcome<()> {
        match value {
            WordValue::Fixed(markup) => self.say_markup(markup),
            WordValue::Computed { run, .. } => self.start_code(*run, self.place(), false),
        }
    }

    /// Runs `start` and the frames that it opens to their end, and gives what they said as text.
    pub(super) fn capture(
        &self,
        tags: Tags,
        start: impl FnOnce() -> Outcome<()>,
    ) -> Outcome<String> {
        let (depth, errors) = (self.depth(), self.errors.get());
        self.voice.borrow_mut().begin_capture(tags, depth);
        let outcome = start().and_then(|()| self.drive(depth, || false));
        let text = self.voice.borrow_mut().end_capture();
        self.frames.borrow_mut().truncate(depth);
        outcome?;
        if self.errors.get() > errors { Err(Fault::Reported) } else { Ok(text) }
    }

    /// A word, a token, a list or a generator gives the text that it would have said.
    pub(crate) fn value_of(&self, value: &rune::Value) -> Outcome<Value> {
        if let Some(scalar) = convert::scalar(value) {
            return Ok(scalar);
        }
        let value = unwrapped(value.clone())?;
        match convert::scalar(&value) {
            Some(scalar) => Ok(scalar),
            None => self.capture(Tags::Kept, || self.perform_inner(value)).map(Value::Text),
        }
    }

    pub(super) fn text_of(&self, value: &rune::Value) -> Outcome<String> {
        Ok(match self.value_of(value)? {
            Value::Text(text) => text,
            other if self.runtime.story().is_some() => other.to_exact_string(),
            other => other.to_string(),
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
        number
            .ok_or_else(|| problems::not_a_number(crate::runtime::operators::quoted(&value)).into())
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
                let reason = convert::scalar(&error)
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
