//! What a name means where it is used. The runtime, `check`, the editor and coverage all ask here.
//!
//! A running talk knows its speaker, its label and which variables are set, and so asks once. A
//! tool asks for each that is possible. Every name passed in is a [`crate::name::key`].

mod event;
mod function;
mod target;

use std::ops::Range;

pub(crate) use event::EventLabels;
pub(crate) use function::{ANY, Function, Functions, Origin, SEVERAL, Scoped, bind};
pub(crate) use target::{BuiltinTarget, Destination, destination, split_marks};

use crate::dictionary::{Dictionary, LabelId, Scope};
use crate::name::Name;
use crate::source::Location;

/// The names as they are seen from one line, under one speaker and in one label.
pub(crate) struct Resolver<'a> {
    pub dictionary: &'a Dictionary,
    pub functions: &'a Functions,
    pub speaker: Option<Name>,
    pub label: Option<LabelId>,
    pub at: Location,
}

pub(crate) enum Meaning<'a> {
    Words(Words),
    Variable(VariableKind),
    Function(&'a Function),
    /// A Rune `const`, as the function that gives it.
    Constant(&'a Function),
}

/// The words of one deck.
pub(crate) struct Words {
    pub scope: Scope,
    /// Indexes into the word table.
    pub range: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VariableKind {
    Local,
    Global,
    System,
}

impl<'a> Resolver<'a> {
    /// The speaker's, the local label's, the global label's and the global scope.
    pub(crate) fn scopes(&self) -> impl Iterator<Item = Scope> + use<> {
        let parent = self.label.and_then(|label| self.dictionary[label].parent);
        let [label, parent] = [self.label, parent].map(|label| label.map(Scope::Label));
        [self.speaker.clone().map(Scope::Speaker), label, parent, Some(Scope::Global)]
            .into_iter()
            .flatten()
    }

    /// `＠名前`: a word, a variable, a function without parameters, words that start with it, or
    /// a constant. In its own definition a word comes after whatever else has exactly its name.
    pub(crate) fn reference(
        &self,
        name: &str,
        is_set: impl Fn(VariableKind) -> bool,
    ) -> Option<Meaning<'a>> {
        let constant = || self.constant(name).map(Meaning::Constant);
        (self.exact_reference(name, is_set))
            .or_else(|| self.dictionary.defining_scope(name, self.at).and_then(|_| constant()))
            .or_else(|| self.word(name).map(Meaning::Words))
            .or_else(constant)
    }

    /// A reference where its `marker` may be text: only what has exactly the name. After an at
    /// sign not even a system variable, since the author never chose its name.
    pub(crate) fn reference_in_text(
        &self,
        marker: Option<char>,
        name: &str,
        is_set: impl Fn(VariableKind) -> bool,
    ) -> Option<Meaning<'a>> {
        let is_meant = |kind| kind != VariableKind::System || !matches!(marker, Some('@' | '＠'));
        self.exact_reference(name, |kind| is_meant(kind) && is_set(kind))
            .or_else(|| self.constant(name).map(Meaning::Constant))
    }

    fn exact_reference(
        &self,
        name: &str,
        is_set: impl Fn(VariableKind) -> bool,
    ) -> Option<Meaning<'a>> {
        (self.outer_word(name).map(Meaning::Words))
            .or_else(|| variable(is_set).map(Meaning::Variable))
            .or_else(|| {
                self.function(name)
                    .filter(|it| it.may_take_nothing() && !it.needs_brackets(name))
                    .map(Meaning::Function)
            })
    }

    /// `＞＠名前（…）`: the function that takes the arguments, unless they are for the label.
    pub(crate) fn target_function(
        &self,
        name: &str,
        is_set: impl Fn(VariableKind) -> bool,
    ) -> Option<&'a Function> {
        let is_value = self.exact_word(name).is_some() || variable(is_set).is_some();
        let function = self.function(name).filter(|it| !is_value && !it.parameters.is_empty())?;
        let has_other_meaning = || self.word(name).is_some() || self.constant(name).is_some();
        (!function.needs_brackets(name) || !has_other_meaning()).then_some(function)
    }

    /// `＠＄名前`, and Rune's `pasta::word`: the word, or those that start with the name.
    pub(crate) fn word(&self, name: &str) -> Option<Words> {
        let starting = |scope| {
            let range = self.dictionary.words_starting(&scope, name);
            (!range.is_empty() && !name.is_empty()).then_some(Words { scope, range })
        };
        self.outer_word(name)
            .or_else(|| self.exact_word(name))
            .or_else(|| self.scopes().find_map(starting))
    }

    pub(crate) fn exact_word(&self, name: &str) -> Option<Words> {
        self.scopes().find_map(|scope| self.word_in(scope, name))
    }

    /// As [`Self::exact_word`], but not the word that the line defines.
    fn outer_word(&self, name: &str) -> Option<Words> {
        let own = self.dictionary.defining_scope(name, self.at);
        let mut outer = self.scopes().filter(|scope| own.is_none_or(|own| own.defers_to(scope)));
        outer.find_map(|scope| self.word_in(scope, name))
    }

    fn word_in(&self, scope: Scope, name: &str) -> Option<Words> {
        self.dictionary
            .word_named(&scope, name)
            .map(|index| Words { scope, range: index..index + 1 })
    }

    /// `＠名前（…）`: the author's function, else the host's, a peer or a built-in one.
    /// With a `*` before it, the name means that of main.rune alone.
    pub(crate) fn function(&self, name: &str) -> Option<&'a Function> {
        if let Some(name) = name.strip_prefix('*') {
            return self.functions.own.get(name)?.get(&Scope::Global);
        }
        let own = self
            .functions
            .own
            .get(name)
            .and_then(|by_scope| self.scopes().find_map(|scope| by_scope.get(&scope)));
        own.or_else(|| self.functions.provided.get(name))
    }

    pub(crate) fn constant(&self, name: &str) -> Option<&'a Function> {
        let by_scope = self.functions.constants.get(name)?;
        self.scopes().find_map(|scope| by_scope.get(&scope))
    }

    /// The names of the words in reach, the nearest scope's first.
    pub(crate) fn word_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let dictionary = self.dictionary;
        let indexes = self.scopes().flat_map(move |scope| dictionary.words_starting(&scope, ""));
        indexes.map(|index| dictionary.tables.words[index].name.written())
    }

    pub(crate) fn function_names(&self) -> impl Iterator<Item = &'a str> {
        let own = self.functions.own.keys().filter(|name| self.function(name.key()).is_some());
        own.chain(self.functions.provided.keys()).map(Name::written)
    }
}

fn variable(is_set: impl Fn(VariableKind) -> bool) -> Option<VariableKind> {
    [VariableKind::Local, VariableKind::Global, VariableKind::System]
        .into_iter()
        .find(|kind| is_set(*kind))
}
