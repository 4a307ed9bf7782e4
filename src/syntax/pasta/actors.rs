//! Speakers whose names can be told from text only because they are declared, like `Dr. Lee`.

use std::collections::HashSet;

use pest::Parser as _;

use super::reader::{Pair, Reader};
use super::{Grammar, Rule};
use crate::name::{self, Name};
use crate::source::{SourceFile, Span, is_invisible, is_space};

/// The declared names that hold white space or a sign. Any file may use them, so they are found
/// before the first is parsed.
#[derive(Default)]
pub(crate) struct DeclaredActors(HashSet<Name>);

fn needs_declaration(name: &str) -> bool {
    name.contains(|c| is_space(c) || matches!(c, '＝' | '=' | '＆' | '&'))
}

impl DeclaredActors {
    pub(crate) fn find<'a>(
        scripts: impl Iterator<Item = &'a SourceFile>,
        configured: impl Iterator<Item = &'a Name>,
    ) -> Self {
        let lines = scripts.flat_map(|source| source.lines().map(|line| source.slice(line)));
        let defined = lines
            .map(|line| line.trim_start_matches(is_invisible))
            .filter(|line| line.starts_with(['％', '%']))
            .filter_map(|line| Grammar::parse(Rule::actor, line).ok()?.next()?.into_inner().next())
            .map(|name| Name::new(name.as_str()));
        let all = defined.chain(configured.cloned());
        Self(all.filter(|name| needs_declaration(name.key())).collect())
    }

    pub(super) fn contains(&self, written: &str) -> bool {
        !self.0.is_empty() && self.0.contains(&*name::key(written))
    }

    /// Whether one of the names is declared, and the others need not be.
    fn explain<'a>(&self, mut names: impl Iterator<Item = &'a str> + Clone) -> bool {
        names.clone().any(|name| self.contains(name))
            && names.all(|name| self.contains(name) || !needs_declaration(name))
    }
}

impl<'a> Reader<'a> {
    /// The line as a speech or a `％` line, if it is one thanks to a declared name.
    pub(super) fn line_of_declared_actor(&mut self, line: Span) -> Option<Pair<'a>> {
        let (actors, text) = (self.actors, self.text(line));
        if actors.0.is_empty() {
            return None;
        }
        if text.starts_with(['％', '%']) {
            let spots = self.parse(Rule::declared_spots, line).ok()?;
            let names = spots.clone().into_inner().filter_map(|spot| spot.into_inner().next());
            return actors.explain(names.map(|name| name.as_str())).then_some(spots);
        }
        let head = text.split_once(['：', ':'])?.0.trim_matches(is_space);
        let names = head.split(['＆', '&']).map(|name| name.trim_matches(is_space));
        let is_speech = actors.contains(head) || actors.explain(names);
        is_speech.then(|| self.parse(Rule::declared_speech, line).ok()).flatten()
    }
}
