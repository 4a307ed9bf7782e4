//! What a name means while a talk runs: variables and words.

use std::ops::Range;

use super::{Machine, Outcome};
use crate::diagnostic::{Problem, running as problems};
use crate::dictionary::Scope;
use crate::runtime::convert::to_rune;
use crate::runtime::deck::{Card, PileKey};
use crate::runtime::order::{Order, OrderKind};
use crate::runtime::system::{Facts, SYSTEM_VARIABLES, system_variable};
use crate::runtime::world::global_key;
use crate::{Value, name};

/// Every name here is a [`name::key`].
impl Machine {
    /// A local variable, or else a system variable.
    pub(crate) fn local(&self, name: &str) -> Option<Value> {
        self.own_local(name).or_else(|| match self.runtime.story() {
            Some(_) => self.reserved_variable(name).or_else(|| self.global(name)),
            None => self.system(name),
        })
    }

    /// `＄r6` is empty when the event has no such reference.
    pub(crate) fn local_or_reference(&self, name: &str) -> Option<Value> {
        let is_reference = || name.strip_prefix('r').is_some_and(|n| n.parse::<u32>().is_ok());
        self.local(name)
            .or_else(|| (is_reference() && self.runtime.story().is_none()).then(|| "".into()))
    }

    fn own_local(&self, name: &str) -> Option<Value> {
        self.locals.borrow().get(name).cloned()
    }

    pub(crate) fn global(&self, name: &str) -> Option<Value> {
        match self.runtime.story() {
            Some(story) => self.story_global(story.dialect, name),
            None => self.runtime.world.global(name, &self.runtime.config.ghost),
        }
    }

    fn system(&self, name: &str) -> Option<Value> {
        let (read, world) = (system_variable(name)?, &self.runtime.world);
        let now = self.now.get().unwrap_or_else(&world.clock);
        self.now.set(Some(now));
        let talk_count = world.talk_count.get().saturating_add(self.is_uncounted.get().into());
        Some(read(&Facts {
            now,
            started: world.started,
            boot_count: world.boot_count.get(),
            talk_count,
        }))
    }

    /// Suggests the variable of the other kind if that has a value, else the nearest that has.
    pub(crate) fn unset_variable(&self, name: &str) -> Problem {
        if self.runtime.story().is_some() {
            return self.unset_in_story(name);
        }
        let (locals, globals) = (self.locals.borrow(), self.runtime.world.globals.borrow());
        let system = SYSTEM_VARIABLES.iter().flat_map(|(names, _)| *names).copied();
        let system = system.filter(|known| known.chars().count() > 1);
        let set = locals.all().keys().chain(globals.all().keys()).map(String::as_str);
        let written = name::nearest(name, set.chain(system)).map(|nearest| {
            let is_global = locals.get(nearest).is_none() && globals.get(nearest).is_some();
            let marker = match is_global {
                true => self.runtime.language.pick("$*", "＄＊"),
                false => self.runtime.language.pick("$", "＄"),
            };
            format!("{marker}{nearest}")
        });
        problems::unset_variable(name).suggest(written.as_deref())
    }

    /// A host may leave a reference out, but a call that leaves an argument out is a mistake.
    pub(crate) fn argument(&self, index: usize) -> Outcome<Value> {
        let place = self.place();
        let given = place.arguments.get(index).cloned();
        given
            .or_else(|| (!place.is_called).then(|| "".into()))
            .ok_or_else(|| problems::missing_argument(index).into())
    }

    pub(crate) fn has_argument(&self, index: usize) -> bool {
        index < self.place().arguments.len()
    }

    pub(crate) fn has_function(&self, name: &str) -> bool {
        self.callee(name).is_some() || self.uncompiled(name).is_some()
    }

    /// Whether [`Self::lookup`] finds anything.
    pub(crate) fn has_name(&self, name: &str) -> bool {
        self.scopes().any(|scope| !self.runtime.dictionary.words_starting(&scope, name).is_empty())
            || self.local(name).or_else(|| self.global(name)).is_some()
            || self.callee(name).is_some_and(|callee| callee.may_take_nothing())
            || self.constant(name).is_some()
            || self.uncompiled(name).is_some()
    }

    pub(crate) fn set_local(&self, name: &str, value: Value) -> Outcome<()> {
        if self.runtime.story().is_some() && self.assigns_globally(name) {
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

    fn require_room(&self, fits: bool) -> Outcome<()> {
        if fits {
            Ok(())
        } else {
            Err(self.stop(problems::memory_limit(self.runtime.config.limits.memory)))
        }
    }

    /// The speaker's, the local label's, the global label's and the global scope.
    pub(super) fn scopes(&self) -> impl Iterator<Item = Scope> + Clone + use<> {
        let speaker = self.current_speaker().map(Scope::Speaker);
        let label = self.current_label();
        let parent = label.and_then(|label| self.runtime.dictionary[label].parent);
        let [label, parent] = [label, parent].map(|label| label.map(Scope::Label));
        [speaker, label, parent, Some(Scope::Global)].into_iter().flatten()
    }

    /// `＠名前`: a word, a variable, a function without parameters, words that start with it, or
    /// a constant. In its own definition a word comes after whatever else has exactly its name.
    pub(crate) fn lookup(&self, name: &str) -> Outcome<rune::Value> {
        if let Some(word) = self.exact_word(name) {
            return word;
        }
        if let Some(value) =
            self.own_local(name).or_else(|| self.global(name)).or_else(|| self.system(name))
        {
            return Ok(to_rune(&value)?);
        }
        if self.callee(name).is_some_and(|callee| callee.may_take_nothing()) {
            return self.invoke(name, &[]);
        }
        let otherwise = match self.defining_scope(name) {
            Some(_) => self.constant(name).or_else(|| self.own_word(name)),
            None => self.prefixed_word(name).or_else(|| self.constant(name)),
        };
        let undefined = || problems::undefined_name(name).suggest(self.nearest_word(name));
        otherwise.unwrap_or_else(|| match self.local_or_reference(name) {
            Some(absent) => Ok(to_rune(&absent)?),
            None => Err(self.uncompiled(name).unwrap_or_else(undefined).into()),
        })
    }

    pub(crate) fn word(&self, name: &str) -> Outcome<rune::Value> {
        let word = self.exact_word(name).or_else(|| self.own_word(name));
        let word = word.or_else(|| self.prefixed_word(name));
        word.unwrap_or_else(|| {
            Err(problems::undefined_word(name).suggest(self.nearest_word(name)).into())
        })
    }

    /// The text of the word of exactly this name, with its tags, if there is one.
    pub(crate) fn word_text(&self, name: &str) -> Outcome<Option<String>> {
        self.exact_word(name).map(|word| self.text_of(&word?)).transpose()
    }

    /// Whether `＠名前（…）` in a target calls a function, rather than passing arguments to a label.
    pub(super) fn takes_arguments(&self, name: &str) -> bool {
        let is_value =
            self.scopes().any(|scope| self.runtime.dictionary.word_named(&scope, name).is_some())
                || self.local(name).or_else(|| self.global(name)).is_some();
        !is_value && self.callee(name).is_some_and(|callee| callee.may_take_something())
    }

    fn defining_scope(&self, name: &str) -> Option<&Scope> {
        self.runtime.dictionary.defining_scope(name, self.location())
    }

    fn exact_word(&self, name: &str) -> Option<Outcome<rune::Value>> {
        let own = self.defining_scope(name);
        self.word_in(self.scopes().filter(|scope| own.is_none_or(|own| own.defers_to(scope))), name)
    }

    /// The word whose definition is running, if it has this name.
    fn own_word(&self, name: &str) -> Option<Outcome<rune::Value>> {
        self.defining_scope(name).and_then(|_| self.word_in(self.scopes(), name))
    }

    fn word_in(
        &self,
        mut scopes: impl Iterator<Item = Scope>,
        name: &str,
    ) -> Option<Outcome<rune::Value>> {
        let dictionary = &self.runtime.dictionary;
        let (index, scope) =
            scopes.find_map(|scope| Some((dictionary.word_named(&scope, name)?, scope)))?;
        Some(self.deal_word(scope, name, index..index + 1))
    }

    fn prefixed_word(&self, prefix: &str) -> Option<Outcome<rune::Value>> {
        let matches = |scope| (self.runtime.dictionary.words_starting(&scope, prefix), scope);
        let (words, scope) = self
            .scopes()
            .map(matches)
            .find(|(words, _)| !words.is_empty() && !prefix.is_empty())?;
        Some(self.deal_word(scope, prefix, words))
    }

    fn deal_word(&self, scope: Scope, target: &str, words: Range<usize>) -> Outcome<rune::Value> {
        let (runtime, table) = (&self.runtime, &self.runtime.dictionary.tables.words);
        let values = |word: usize| {
            (0..table[word].values.len() as u32).map(move |value| Card::Word(word as u32, value))
        };
        let mut cards = words.flat_map(values);
        let card = if cards.clone().nth(1).is_none() {
            cards.next()
        } else {
            let key = PileKey {
                deals_words: true,
                scope,
                target: target.to_owned(),
                is_exact: false,
                filters: String::new(),
            };
            let pile =
                runtime.decks.borrow_mut().pile(key, &runtime.dictionary, || cards.collect());
            pile.deal(|end| runtime.world.random_below(end), |_| Outcome::Ok(true))?
        };
        match card {
            Some(Card::Word(word, value)) => Order::value(OrderKind::Word(word, value), &[]),
            _ => Ok(to_rune(&Value::Null)?),
        }
    }

    fn nearest_word(&self, name: &str) -> Option<&str> {
        let dictionary = &self.runtime.dictionary;
        let visible = self.scopes().flat_map(|scope| dictionary.words_starting(&scope, ""));
        name::nearest(name, visible.map(|index| dictionary.tables.words[index].name.written()))
    }
}
