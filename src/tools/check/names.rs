//! Words, functions and commands that nothing defines.

use std::collections::HashSet;

use super::index::{Kind, Mention, Role, Symbol, Usage};
use super::{Checker, declared};
use crate::diagnostic::{Problem, Problems, checking as problems};
use crate::dictionary::Scope;
use crate::name::{self, Name};
use crate::runtime::SYSTEM_VARIABLES;
use crate::source::Span;
use crate::syntax::pasta::Directive;

/// No name is longer, in characters, and no more of what it swallowed is quoted.
const MAX_NAME_LENGTH: usize = 64;
const MAX_SWALLOWED: usize = 12;

pub(crate) fn system_variables<'a>() -> impl Iterator<Item = &'a str> {
    SYSTEM_VARIABLES.iter().flat_map(|(names, _)| *names).copied()
}

pub(super) fn unknown(checker: &Checker<'_>, reports: &mut Problems) {
    let index = checker.index;
    let mut uncompiled = HashSet::new();
    for mention in &index.mentions {
        if let Some(problem) = checker.uncompiled(mention) {
            // Once for each name, so that its calls do not bury the error itself.
            let is_first = uncompiled.insert(&mention.name);
            reports.extend(is_first.then(|| mention.mark(problem)));
            continue;
        }
        if index.unread.contains(mention.name.key()) {
            continue;
        }
        reports.extend(match mention.role {
            Role::Reference(Usage::MayBeText | Usage::Probed)
            | Role::Uses(_, Usage::MayBeText | Usage::Probed) => None,
            Role::Reference(_) | Role::Uses(Kind::Word, _) => checker.unknown_name(mention),
            Role::Uses(Kind::Function, Usage::Rune) => None,
            Role::Uses(Kind::Function, _) => checker.unknown_function(mention),
            Role::Uses(Kind::Command, _) => checker.unknown_command(mention),
            _ => None,
        });
    }
}

impl Checker<'_> {
    fn uncompiled(&self, mention: &Mention) -> Option<Problem> {
        let (Role::Reference(usage) | Role::Uses(Kind::Function, usage)) = mention.role else {
            return None;
        };
        let (site, name) = (&mention.site, mention.name.key());
        let mut resolvers = self.index.resolvers(site, name, mention.span);
        let problem = resolvers.find_map(|resolver| self.runtime.uncompiled(name, &resolver))?;
        let is_left_out = |symbol: Symbol| {
            let is_compiled = self.runtime.functions.own.contains_key(name);
            matches!(symbol.kind, Kind::Function | Kind::Constant) && !is_compiled
        };
        (usage != Usage::Rune && self.index.symbols(mention).all(is_left_out)).then_some(problem)
    }

    fn sees(&self, kind: Kind, mention: &Mention, name: &str) -> bool {
        self.index.named(kind, &mention.site, name).next().is_some()
    }

    fn is_value(&self, mention: &Mention, name: &str) -> bool {
        let sees = |kind| self.sees(kind, mention, name);
        sees(Kind::Word) || sees(Kind::Constant) || self.index.is_variable(name)
    }

    /// The words or the functions that the mention can see.
    fn visible(&self, kind: Kind, mention: &Mention) -> impl Iterator<Item = &str> {
        let names = self.index.table(kind).keys();
        names.filter(move |name| self.sees(kind, mention, name.key())).map(Name::written)
    }

    fn unknown_name(&self, mention: &Mention) -> Option<Problem> {
        let (index, site, name) = (self.index, &mention.site, mention.name.key());
        let at = |problem| mention.mark(problem);
        if let Some(meant) = index.symbols(mention).next() {
            let hides = meant.name != mention.name
                && matches!(mention.role, Role::Reference(_))
                && self.sees(Kind::Constant, mention, name);
            return hides.then(|| at(problems::hidden_constant(&mention.name, meant.name)));
        }
        if index.locals.contains(name) && matches!(mention.role, Role::Reference(_)) {
            let problem = problems::variable_of_another_talk(&mention.name);
            return index.unknowns.set_by_name.is_empty().then(|| at(problem));
        }
        let owner = index.words.get(name).and_then(|scopes| scopes.last());
        if let (Some(Scope::Speaker(owner)), Some(speaker)) = (owner, &site.speaker) {
            return Some(at(problems::word_of_another_speaker(&mention.name, owner, speaker)));
        }
        let variables = index.locals.iter().chain(&index.globals).map(Name::written);
        let words = self.visible(Kind::Word, mention).chain(self.visible(Kind::Constant, mention));
        let known = words.chain(variables).chain(self.visible(Kind::Function, mention));
        let nearest =
            self.nearest(name, known.chain(system_variables().filter(|name| name.len() > 3)));
        let is_known = |start: &str| {
            self.is_value(mention, start)
                || self.sees(Kind::Function, mention, start)
                || matches!(start, "割込" | "interrupt")
        };
        let swallowed = self.swallowed(mention, nearest, is_known);
        // Rune code may have set a variable of any name.
        let unknown = || at(problems::unknown_name(&mention.name).suggest(nearest));
        swallowed
            .or_else(|| (index.unknowns.set_by_name.is_empty() || nearest.is_some()).then(unknown))
    }

    /// `＠場所に行こう`, where only `場所` is a name.
    pub(super) fn swallowed(
        &self,
        mention: &Mention,
        nearest: Option<&str>,
        is_known: impl Fn(&str) -> bool,
    ) -> Option<Problem> {
        let (Role::Reference(Usage::Spoken) | Role::Uses(_, Usage::Spoken)) = mention.role else {
            return None;
        };
        let source = &self.runtime.sources[mention.site.file];
        let written = source.slice(mention.span);
        let ends: Vec<_> =
            written.char_indices().skip(1).take(MAX_NAME_LENGTH).map(|(at, _)| at).collect();
        let mut splits = ends.iter().rev().map(|end| written.split_at(*end));
        let (start, rest) = splits.find(|(start, _)| is_known(&name::key(start)))?;
        let is_particle = rest.starts_with(|c| matches!(c, 'ぁ'..='ゖ'));
        let is_one_word =
            start.ends_with(|c: char| c.is_ascii()) && rest.starts_with(|c: char| c.is_ascii());
        let is_slip = nearest.is_some_and(|nearest| !written.starts_with(nearest));
        if is_one_word || is_slip && !is_particle {
            return None;
        }
        let rest: String = rest.chars().take(MAX_SWALLOWED).collect();
        let before = source.slice(Span { start: 0, end: mention.span.start });
        let sign = before.strip_suffix(['＊', '*']).unwrap_or(before).char_indices().next_back();
        let marker = sign.map_or("", |(at, _)| &before[at..]);
        let span =
            Span { end: mention.span.start + (start.len() + rest.len()) as u32, ..mention.span };
        let problem = problems::swallowed_text(format_args!("{marker}{start}"), &rest);
        Some(problem.with_fix(format!("{start}　{rest}")).at(mention.site.file, span))
    }

    fn unknown_function(&self, mention: &Mention) -> Option<Problem> {
        let (index, site, name) = (self.index, &mention.site, mention.name.key());
        if index.symbols(mention).next().is_some() {
            return None;
        }
        let is_value = self.is_value(mention, name);
        let problem = if is_value && mention.role == Role::Uses(Kind::Function, Usage::Spoken) {
            let written = self.runtime.sources[site.file].slice(mention.span);
            problems::bracket_after_word(&mention.name).with_fix(format!("{written}　"))
        } else {
            let provided = self.runtime.functions.provided.keys().map(Name::written);
            let known = self.visible(Kind::Function, mention).chain(provided);
            problems::unknown_function(mention.name.written().trim_start_matches('*'))
                .suggest(self.nearest(name, known))
        };
        Some(mention.mark(problem))
    }

    fn unknown_command(&self, mention: &Mention) -> Option<Problem> {
        let (name, commands) = (mention.name.key(), || declared::commands(&self.runtime.config));
        if commands().any(|command| command == name) {
            return None;
        }
        // Any verb of two characters is one slip away from `戻る`.
        let is_likely =
            |near: &&str| name.chars().count() > 2 || near.chars().next() == name.chars().next();
        let nearest = self
            .nearest(name, commands().chain(Directive::names().filter(|it| *it != name)))
            .filter(is_likely);
        Some(mention.mark(problems::unknown_command(&mention.name).suggest(nearest)))
    }
}
