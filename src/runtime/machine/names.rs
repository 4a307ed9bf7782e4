//! What a name means while a talk runs: variables and words.

use super::effect::{Effect, EffectKind};
use super::stack::Place;
use super::{Machine, Outcome};
use crate::diagnostic::messages::engine as messages;
use crate::diagnostic::{Problem, running as problems, story};
use crate::dictionary::{CodeAt, WordValue};
use crate::resolve::{Meaning, Resolver, VariableKind, Words};
use crate::runtime::convert::to_rune;
use crate::runtime::deck::{Card, DeckKey};
use crate::runtime::system::{Facts, SYSTEM_VARIABLES, needs_sigil, system_variable};
use crate::runtime::world::global_key;
use crate::syntax::Scoping;
use crate::syntax::story::RESERVED_VARIABLES;
use crate::{Value, name};

/// Every name here is a [`name::key`].
impl Machine {
    /// A local variable, or else a system variable.
    pub(crate) fn local(&self, name: &str) -> Option<Value> {
        self.own_local(name).or_else(|| match self.has_sigils() {
            true => self.system(name),
            false => {
                self.story().reserved_variable(name, &self.stack).or_else(|| self.global(name))
            }
        })
    }

    /// `＄r6` is empty when the event has no such reference.
    pub(crate) fn local_or_reference(&self, name: &str) -> Option<Value> {
        let is_reference = || name.strip_prefix('r').is_some_and(|n| n.parse::<u32>().is_ok());
        self.local(name).or_else(|| {
            (is_reference() && self.probe_failed.get().is_none() && self.has_sigils())
                .then(|| "".into())
        })
    }

    /// `＄名前`, which reads the system variables that nothing else does.
    pub(crate) fn local_with_sigil(&self, name: &str) -> Option<Value> {
        self.local_or_reference(name).or_else(|| self.sigil_only(name))
    }

    pub(crate) fn sigil_only(&self, name: &str) -> Option<Value> {
        let is_free = needs_sigil(name) && self.has_sigils() && self.global(name).is_none();
        is_free.then(|| self.any_system(name))?
    }

    /// For a name that stands for `default` if it is not set. The `$status` of a URL stays text.
    pub(crate) fn local_beside(&self, name: &str, default: &Value) -> Option<Value> {
        self.local(name).or_else(|| (!default.is_true()).then(|| self.sigil_only(name))?)
    }

    fn has_sigils(&self) -> bool {
        self.runtime.rules().scoping == Scoping::BySigil
    }

    fn own_local(&self, name: &str) -> Option<Value> {
        self.locals.borrow().get(name).cloned()
    }

    pub(crate) fn global(&self, name: &str) -> Option<Value> {
        let world = &self.runtime.world;
        match self.runtime.rules().scoping {
            Scoping::BySigil => world.global(name, &self.runtime.config.ghost),
            scoping => {
                world.globals.borrow().get(global_key(name)).cloned().or(scoping.initial_value())
            }
        }
    }

    pub(super) fn now(&self) -> crate::LocalTime {
        let now = self.now.get().unwrap_or_else(&self.runtime.world.clock);
        self.now.set(Some(now));
        now
    }

    fn system(&self, name: &str) -> Option<Value> {
        (!needs_sigil(name)).then(|| self.any_system(name))?
    }

    fn any_system(&self, name: &str) -> Option<Value> {
        let (read, world, now) = (system_variable(name)?, &self.runtime.world, self.now());
        let talk_count = world.talk_count.get().saturating_add(self.output().is_uncounted.into());
        Some(read(&Facts { world, now, talk_count, locals: &self.locals.borrow() }))
    }

    /// Suggests the variable of the other kind if that has a value, else the nearest that has.
    pub(crate) fn unset_variable(&self, name: &str) -> Problem {
        let (locals, globals) = (self.locals.borrow(), self.runtime.world.globals.borrow());
        let set = locals.all().keys().chain(globals.all().keys()).map(String::as_str);
        if !self.has_sigils() {
            return match name::nearest(name, set.chain(RESERVED_VARIABLES)) {
                // A host sees only the message of an error token, so the likely name belongs there.
                Some(nearest) => story::misspelt_story_variable(name, nearest),
                None => story::unset_story_variable(name),
            };
        }
        let system = SYSTEM_VARIABLES.iter().flat_map(|(names, _)| *names).copied();
        let system = system.filter(|known| known.chars().count() > 1);
        let written = name::nearest(name, set.chain(system)).map(|nearest| {
            let is_global = locals.get(nearest).is_none() && globals.get(nearest).is_some();
            let written =
                if is_global { messages::global(nearest) } else { messages::local(nearest) };
            written.text(self.runtime.language)
        });
        problems::unset_variable(name).suggest(written.as_deref())
    }

    /// A host may leave a reference out, but a call that leaves an argument out is a mistake.
    pub(crate) fn argument(&self, index: usize) -> Outcome<Value> {
        self.given_argument(index)
            .or_else(|| {
                (!self.stack.place().is_called && self.probe_failed.get().is_none())
                    .then(|| "".into())
            })
            .ok_or_else(|| problems::missing_argument(index).into())
    }

    pub(crate) fn given_argument(&self, index: usize) -> Option<Value> {
        self.stack.place().arguments.get(index).cloned()
    }

    pub(crate) fn set_local(&self, name: &str, value: Value) -> Outcome<()> {
        // Without sigils, only a name that is new inside a function makes a local variable.
        if !self.has_sigils()
            && self.locals.borrow().get(name).is_none()
            && (self.story().function_depth() == 0 || self.global(name).is_some())
        {
            return self.set_global(name, value);
        }
        let fits = self.locals.borrow_mut().set(name, value, self.runtime.config.limits.memory);
        self.require_room(fits)
    }

    pub(crate) fn set_global(&self, name: &str, value: Value) -> Outcome<()> {
        self.require_room(self.runtime.world.set_global(
            name,
            value,
            self.runtime.config.limits.memory,
        ))
    }

    pub(crate) fn set_first_value(&self, name: &str, value: Value) -> Outcome<()> {
        let is_set = self.runtime.world.globals.borrow().get(global_key(name)).is_some();
        if is_set { Ok(()) } else { self.set_global(name, value) }
    }

    pub(super) fn require_room(&self, fits: bool) -> Outcome<()> {
        if fits {
            Ok(())
        } else {
            Err(self.stack.stop(problems::memory_limit(self.runtime.config.limits.memory)))
        }
    }

    pub(crate) fn resolver(&self) -> Resolver<'_> {
        let speaker = self.output().current_speaker();
        self.runtime.resolver(speaker, self.stack.label(), self.stack.location())
    }

    pub(super) fn variable(&self, kind: VariableKind, name: &str) -> Option<Value> {
        match kind {
            VariableKind::Local => self.own_local(name),
            VariableKind::Global => self.global(name),
            VariableKind::System => self.system(name),
        }
    }

    /// `＠名前`
    pub(crate) fn lookup(&self, name: &str) -> Outcome<rune::Value> {
        let meaning = self.resolver().reference(name, |kind| self.variable(kind, name).is_some());
        self.evaluate(meaning, name)
    }

    /// Nothing if the reference, which is `written` so, is only text.
    pub(crate) fn lookup_in_text(&self, name: &str, written: &str) -> Outcome<Option<rune::Value>> {
        let is_set = |kind| self.variable(kind, name).is_some();
        let meaning = self.resolver().reference_in_text(written.chars().next(), name, is_set);
        meaning.map(|meaning| self.evaluate(Some(meaning), name)).transpose()
    }

    fn evaluate(&self, meaning: Option<Meaning<'_>>, name: &str) -> Outcome<rune::Value> {
        let variable = match meaning {
            Some(Meaning::Words(words)) => return self.deal_word(words, name),
            Some(Meaning::Function(function) | Meaning::Constant(function)) => {
                return self.apply(function, name, &[]);
            }
            Some(Meaning::Variable(kind)) => self.variable(kind, name),
            None => self.local_or_reference(name),
        };
        let undefined = || problems::undefined_name(name).suggest(self.nearest_word(name));
        Ok(to_rune(&variable.ok_or_else(|| self.uncompiled(name).unwrap_or_else(undefined))?)?)
    }

    pub(crate) fn word(&self, name: &str) -> Outcome<rune::Value> {
        let undefined = || problems::undefined_word(name).suggest(self.nearest_word(name));
        self.deal_word(self.resolver().word(name).ok_or_else(undefined)?, name)
    }

    /// The text of the word of exactly this name, with its tags, if there is one.
    pub(crate) fn word_text(&self, name: &str) -> Outcome<Option<String>> {
        let text = |words| self.text_of(&self.deal_word(words, name)?);
        self.resolver().exact_word(name).map(text).transpose()
    }

    /// `＞＠名前（…）`. A function uses the arguments up; otherwise they are left for the label.
    pub(super) fn lookup_target(
        &self,
        name: &str,
        given: &mut &[rune::Value],
    ) -> Outcome<rune::Value> {
        match self.resolver().target_function(name, |kind| self.variable(kind, name).is_some()) {
            Some(function) => self.apply(function, name, std::mem::take(given)),
            None => self.lookup(name),
        }
    }

    fn deal_word(&self, Words { scope, range }: Words, target: &str) -> Outcome<rune::Value> {
        let (runtime, table) = (&self.runtime, &self.runtime.dictionary.tables.words);
        let values = |word: usize| {
            (0..table[word].values.len() as u32).map(move |value| Card::Word(word as u32, value))
        };
        let mut cards = range.flat_map(values);
        let allows = |card| match card {
            Card::Word(word, value) if !runtime.has_value(word as usize, value) => Ok(false),
            Card::Word(word, value) => match table[word as usize].values[value as usize] {
                WordValue::Computed { when: Some(condition), .. } => self.holds(condition),
                _ => Ok(true),
            },
            Card::Label(_) => Ok(false),
        };
        let card = if cards.clone().nth(1).is_none() {
            match cards.next() {
                Some(only) if allows(only)? => Some(only),
                _ => None,
            }
        } else {
            let key = DeckKey {
                deals_words: true,
                scope,
                target: target.to_owned(),
                is_exact: false,
                filters: String::new(),
            };
            let deck =
                runtime.decks.borrow_mut().deck(key, &runtime.dictionary, || cards.collect());
            deck.deal(|end| runtime.world.random_below(end), allows)?
        };
        match card {
            Some(Card::Word(word, value))
                if let Some(script) =
                    self.satori_word(&table[word as usize].values[value as usize])? =>
            {
                Effect::value(EffectKind::Markup, &[rune::to_value(script)?])
            }
            Some(Card::Word(word, value)) => Effect::value(EffectKind::Word(word, value), &[]),
            _ => Ok(to_rune(&Value::Null)?),
        }
    }

    /// A condition that fails is reported, and counts as false.
    pub(super) fn holds(&self, condition: CodeAt) -> Outcome<bool> {
        let errors = self.errors.get();
        let holds = self.stack.at(Place { at: condition.at, ..self.stack.place() }, || {
            let holds = self.call_code(condition).and_then(|holds| Ok(holds.as_bool()?));
            holds.or_else(|fault| self.recover(fault).map(|()| false))
        })?;
        Ok(holds && self.errors.get() == errors)
    }

    fn nearest_word(&self, name: &str) -> Option<&str> {
        name::nearest(name, self.resolver().word_names())
    }
}
