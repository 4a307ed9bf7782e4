//! What every part of the Pasta front end shares: the file, its names, and the way into pest.

use std::collections::HashMap;
use std::sync::Arc;

use pest::Parser as _;

use super::{DeclaredActors, Grammar, Rule};
use crate::diagnostic::{Problem, syntax as problems};
use crate::limits::Limits;
use crate::name::Name;
use crate::source::{FileId, SourceFile, Span, is_space};
use crate::syntax::Named;

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;
pub(super) type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;
pub(super) type Read<T> = Result<T, Problem>;

pub(super) struct Reader<'a> {
    pub file: FileId,
    pub source: &'a SourceFile,
    pub limits: &'a Limits,
    pub actors: &'a DeclaredActors,
    /// In order of first speech.
    pub speakers: Vec<Name>,
    /// The part of the file that pest was last given.
    pub input: Span,
    /// The mail and web addresses in `input`, once something has asked for them.
    pub addresses: Option<Vec<Span>>,
    depth: usize,
    names: HashMap<&'a str, Name>,
    speaker_groups: HashMap<&'a str, Arc<[Name]>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        file: FileId,
        source: &'a SourceFile,
        limits: &'a Limits,
        actors: &'a DeclaredActors,
    ) -> Self {
        Self {
            file,
            source,
            limits,
            actors,
            speakers: Vec::new(),
            input: Span::default(),
            addresses: None,
            depth: 0,
            names: HashMap::new(),
            speaker_groups: HashMap::new(),
        }
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        self.source.slice(span)
    }

    /// The span without the white space and the invisible marks at its start.
    pub(super) fn skip_space(&self, span: Span) -> Span {
        let rest = self.text(span).trim_start_matches(is_space);
        Span { start: span.end - rest.len() as u32, ..span }
    }

    /// The one pair that `rule` makes of `input`, or the offset in the file where it gave up.
    pub(super) fn parse(&mut self, rule: Rule, input: Span) -> Result<Pair<'a>, u32> {
        (self.input, self.addresses) = (input, None);
        let mut pairs = Grammar::parse(rule, self.text(input)).map_err(|error| {
            let (pest::error::InputLocation::Pos(at) | pest::error::InputLocation::Span((at, _))) =
                error.location;
            input.start + at as u32
        })?;
        pairs.next().ok_or(input.start)
    }

    pub(super) fn span(&self, pair: &Pair<'a>) -> Span {
        let (base, span) = (self.input.start as usize, pair.as_span());
        Span::new(base + span.start(), base + span.end())
    }

    /// The next pair, which the grammar guarantees.
    pub(super) fn next(&self, pairs: &mut Pairs<'a>) -> Read<Pair<'a>> {
        pairs.next().ok_or_else(|| self.too_deep(self.input))
    }

    pub(super) fn report(&self, problem: Problem, span: Span) -> Problem {
        problem.at(self.file, span)
    }

    pub(super) fn too_deep(&self, span: Span) -> Problem {
        self.report(problems::nested_too_deep(self.limits.nesting), span)
    }

    /// Reads something `levels` deeper, within the limit on nesting.
    pub(super) fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        self.depth += levels;
        let result =
            if self.depth > self.limits.nesting { Err(self.too_deep(span)) } else { read(self) };
        self.depth -= levels;
        result
    }

    pub(super) fn name(&mut self, written: &'a str) -> Name {
        self.names.entry(written).or_insert_with(|| Name::new(written)).clone()
    }

    pub(super) fn named(&mut self, pair: &Pair<'a>) -> Read<Named> {
        let named = Named { name: self.name(pair.as_str()), span: self.span(pair) };
        let key = named.name.key();
        if key.len() > 4 && key.starts_with("__") && key.ends_with("__") {
            return Err(self.report(problems::reserved_name(&named.name), named.span));
        }
        Ok(named)
    }

    pub(super) fn next_named(&mut self, pairs: &mut Pairs<'a>) -> Read<Named> {
        let pair = self.next(pairs)?;
        self.named(&pair)
    }

    /// Splits `A＆B`. A name that is declared, or starts or ends with the sign, is one speaker's.
    pub(super) fn speaker_group(&mut self, written: &'a str) -> Arc<[Name]> {
        if let Some(group) = self.speaker_groups.get(written) {
            return group.clone();
        }
        let mut names: Vec<_> =
            written.split(['＆', '&']).map(|name| name.trim_matches(is_space)).collect();
        if names.contains(&"") || self.actors.contains(written) {
            names = vec![written];
        }
        let group: Arc<[Name]> = names.into_iter().map(|name| self.name(name)).collect();
        self.speakers.extend(group.iter().cloned());
        self.speaker_groups.insert(written, group.clone());
        group
    }
}
