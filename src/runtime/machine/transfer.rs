//! Calls, jumps and choices: from a target to a running label.

use super::draw::{Draw, NAME_SEPARATOR};
use super::effect::{Effect, EffectKind};
use super::filter::Filter;
use super::stack::{Place, STEPS_PER_TRANSFER, Source, Transfer};
use super::{Machine, Outcome, story};
use crate::diagnostic::running as problems;
use crate::dictionary::{CodeAt, LabelId};
use crate::resolve::{BuiltinTarget, Destination, destination, split_marks};
use crate::runtime::guard::{self, Held};
use crate::syntax::Operator;
use crate::{Arguments, Token, Value};

#[derive(Clone, Copy)]
enum Drawn {
    Label(LabelId),
    Builtin(BuiltinTarget),
}

impl Machine {
    pub(crate) fn draw<'a>(&'a self, arguments: &'a Arguments, is_called: bool) -> Draw<'a> {
        Draw::new(self, arguments, is_called)
    }

    pub(super) fn transfer(&self, target: &rune::Value, rest: &[rune::Value]) -> Outcome<Transfer> {
        let mut filters = Vec::new();
        let mut rest = rest;
        while let Some([attribute, sign, value]) =
            rest.first().and_then(|first| Effect::operands_of(first, EffectKind::Filter)).as_deref()
        {
            let comparison = Operator::from_sign(&self.text_of(sign)?).unwrap_or(Operator::Equal);
            filters.push(Filter {
                attribute: self.key_of(attribute)?,
                comparison,
                value: self.value_of(value)?,
            });
            rest = &rest[1..];
        }
        let target = match Effect::operands_of(target, EffectKind::Reference).as_deref() {
            Some([name]) => self.lookup_target(&self.key_of(name)?, &mut rest)?,
            _ => target.clone(),
        };
        Ok(Transfer {
            target: self.key_of(&target)?,
            filters,
            arguments: self.arguments(rest)?,
            from: self.stack.place(),
            held: Held::default(),
        })
    }

    /// Makes a call to a global label the first thing that the talk does.
    pub(crate) fn start_with_call(&self, target: &str, positional: Vec<Value>) -> Outcome<()> {
        let arguments = Arguments { positional, ..Arguments::default() };
        self.queue(Transfer {
            target: format!("*{target}"),
            filters: Vec::new(),
            arguments,
            from: self.stack.place(),
            held: Held::default(),
        })
    }

    /// Draws a global label of exactly one of these names, and starts it. False if none takes part.
    pub(crate) fn start_event(&self, names: &[&str], arguments: &Arguments) -> Outcome<bool> {
        let name = &names.join(NAME_SEPARATOR);
        // Where it makes no difference, an event shares its deck with calls to its name.
        let is_exact = names.len() > 1 || self.runtime.dictionary.has_longer_namesake(name);
        // Satori's talks have had their turn at the event.
        let dictionary = &self.runtime.dictionary;
        let is_pasta = |label| !dictionary.is_satori(dictionary[label].at.file);
        self.draw(arguments, false)
            .among(&is_pasta)
            .deal(None, name, is_exact)?
            .map(|label| self.start_label(label, arguments))
            .transpose()
            .map(|started| started.is_some())
    }

    /// Goes on at the target of an open choice.
    pub(crate) fn answer(&self, index: usize) -> Outcome<()> {
        self.story().answer(index);
        self.output().linker.start_over();
        let choices = std::mem::take(&mut self.output().choices);
        choices.into_iter().nth(index).map_or(Ok(()), |transfer| self.queue(transfer))
    }

    pub(super) fn queue(&self, transfer: Transfer) -> Outcome<()> {
        let from = transfer.from.clone();
        self.stack.push(Source::Call(Box::new(transfer)), from, false)
    }

    pub(super) fn call(&self, transfer: &Transfer) -> Outcome<()> {
        match self.resolve(transfer)? {
            Some(Drawn::Label(label)) => self.open_label(label, &transfer.arguments, true),
            Some(Drawn::Builtin(builtin)) => self.do_builtin(builtin, &transfer.arguments),
            None => Ok(()),
        }
    }

    /// The running label, and whatever it has opened, makes way for the new one.
    pub(super) fn jump(&self, transfer: &Transfer) -> Outcome<()> {
        let Some(found) = self.resolve(transfer)? else { return Ok(()) };
        let kept = self.output().capture_depth();
        let running = self.stack.label_depth();
        if let Drawn::Builtin(builtin) = found {
            // While the label stands, so that a failure has its line.
            self.do_builtin(builtin, &transfer.arguments)?;
        }
        self.stack.truncate(running.max(kept));
        match found {
            Drawn::Label(label) => self.open_label(label, &transfer.arguments, true),
            Drawn::Builtin(_) => Ok(()),
        }
    }

    /// The target without its marks, and where it leads. Fails if that is nowhere.
    pub(super) fn destination_of<'a>(
        &self,
        transfer: &'a Transfer,
    ) -> Outcome<(&'a str, Destination)> {
        let dictionary = &self.runtime.dictionary;
        let (target, caller, is_exact) = split_marks(&transfer.target, transfer.from.label);
        let found = destination(dictionary, target, caller, is_exact);
        if !self.leads_somewhere(target, found) {
            let problem =
                if is_exact { problems::unknown_exact_label } else { problems::unknown_label };
            return Err(problem(target).suggest(dictionary.nearest_label(caller, target)).into());
        }
        Ok((target, found))
    }

    /// Nothing if no label takes part.
    fn resolve(&self, transfer: &Transfer) -> Outcome<Option<Drawn>> {
        guard::spend(STEPS_PER_TRANSFER);
        self.stack.check_limits()?;
        let dictionary = &self.runtime.dictionary;
        let (target, scope, is_exact) = match self.destination_of(transfer)? {
            (target, Destination::Labels(scope)) => (target, scope, false),
            (target, Destination::Namesakes(scope)) => (target, scope, true),
            (_, Destination::Builtin(builtin)) => return Ok(Some(Drawn::Builtin(builtin))),
        };
        let draw = self.draw(&transfer.arguments, true).filtered(&transfer.filters);
        // Where it makes no difference, an exact name shares its deck with the prefix.
        let is_exact = is_exact
            && dictionary.labels_named(scope, target).len()
                < dictionary.labels_starting(scope, target).len();
        let draw = || draw.deal(scope, target, is_exact);
        Ok(self.with_named_arguments(&transfer.arguments, draw)?.map(Drawn::Label))
    }

    pub(super) fn leads_somewhere(&self, target: &str, destination: Destination) -> bool {
        match destination {
            Destination::Labels(scope) => self.runtime.has_labels(scope, target),
            Destination::Namesakes(scope) => {
                !self.runtime.dictionary.labels_named(scope, target).is_empty()
            }
            Destination::Builtin(_) => true,
        }
    }

    /// Whether a call from here would find anything, before filters and conditions.
    pub(crate) fn has_target(&self, written: &str) -> bool {
        let key = crate::name::key(written);
        let (target, caller, is_exact) = split_marks(&key, self.stack.label());
        self.leads_somewhere(
            target,
            destination(&self.runtime.dictionary, target, caller, is_exact),
        )
    }

    /// Conditions see the named arguments, which stay only if a label is drawn and starts.
    fn with_named_arguments<T>(
        &self,
        arguments: &Arguments,
        work: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<T> {
        let hidden = |name: &String| self.locals.borrow().get(name).cloned();
        let before: Vec<_> = arguments.named.keys().map(|name| (name, hidden(name))).collect();
        let outcome = self.set_named_arguments(arguments).and_then(|()| work());
        for (name, value) in before {
            match value {
                Some(value) => self.set_local(name, value)?,
                None => self.locals.borrow_mut().remove(name),
            }
        }
        outcome
    }

    fn set_named_arguments(&self, arguments: &Arguments) -> Outcome<()> {
        arguments.named.iter().try_for_each(|(name, value)| self.set_local(name, value.clone()))
    }

    fn do_builtin(&self, builtin: BuiltinTarget, arguments: &Arguments) -> Outcome<()> {
        match builtin {
            BuiltinTarget::Nothing => Ok(()),
            BuiltinTarget::Pause => self.emit(Token::Pause),
            BuiltinTarget::PauseAutoTalk | BuiltinTarget::ResumeAutoTalk => {
                self.runtime.is_auto_talk_paused.set(builtin == BuiltinTarget::PauseAutoTalk);
                Ok(())
            }
            BuiltinTarget::Quit => {
                self.output().end_together();
                arguments
                    .positional
                    .first()
                    .or(arguments.named.get("ms"))
                    .map(|ms| self.output().wait(ms))
                    .transpose()?;
                self.emit(Token::Sakura { raw: "\\-".to_owned() })
            }
        }
    }

    /// Starts a label as an event does.
    pub(crate) fn start_label(&self, label: LabelId, arguments: &Arguments) -> Outcome<()> {
        self.open_label(label, arguments, false)
    }

    /// A global label without statements runs one of its local labels instead.
    pub(crate) fn open_label(
        &self,
        label: LabelId,
        arguments: &Arguments,
        is_called: bool,
    ) -> Outcome<()> {
        let entry = &self.runtime.dictionary[label];
        if self.runtime.dictionary.is_satori(entry.at.file) {
            return self.open_satori(label, arguments);
        }
        story::refuse_broken_script(label, &self.stack)?;
        self.set_named_arguments(arguments)?;
        let dictionary = &self.runtime.dictionary;
        self.output().linker.note_label(&dictionary[dictionary.global_of(label)].name);
        if entry.parent.is_none() && self.runtime.rules().takes_events {
            self.runtime.world.visits.borrow_mut().count(entry.name.key());
        }
        if let Some(code) = entry.code {
            let positional = arguments.positional.as_slice().into();
            let place =
                Place { label: Some(label), arguments: positional, is_called, at: entry.at };
            let run = CodeAt { code, at: entry.at };
            // A label that says nothing runs whole when it is called, and only the driver can wait.
            if self.runtime.config.has_background_peers() && !entry.runs_a_local() {
                return self.stack.push(Source::Code(run), place, true);
            }
            self.start_code(run, place, true)?;
        }
        if !entry.runs_a_local()
            || self.runtime.dictionary.labels_starting(Some(label), "").is_empty()
        {
            return Ok(());
        }
        if entry.only_spots {
            self.stack.pop();
        }
        self.draw(arguments, is_called)
            .deal(Some(label), "", false)?
            .map_or(Ok(()), |local| self.open_label(local, arguments, is_called))
    }
}
