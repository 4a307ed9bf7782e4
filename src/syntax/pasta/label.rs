//! A label while its lines are being read.

use std::sync::Arc;

use super::blocks::Blocks;
use super::line::Attribute;
use super::reader::{Read, Reader};
use crate::Value;
use crate::diagnostic::{Problems, syntax as problems};
use crate::identity::Identity;
use crate::name::{self, Name};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Label, Named, Part, Traits, Word, is_weight};

pub(super) struct OpenLabel {
    /// None if the heading could not be read.
    pub name: Option<Named>,
    pub traits: Traits,
    pub blocks: Blocks,
    pub identity: Identity,
    pub last_speech: Option<LastSpeech>,
}

pub(super) struct LastSpeech {
    pub speakers: Arc<[Name]>,
    pub indent: Span,
    /// Its line could not be read, so a continuation has to open the speech.
    pub is_lost: bool,
}

impl OpenLabel {
    pub(super) fn new(name: Option<Named>) -> Self {
        let identity = Identity::of(name.as_ref().map_or("", |named| named.name.key()));
        Self {
            name,
            traits: Traits::default(),
            blocks: Blocks::default(),
            identity,
            last_speech: None,
        }
    }

    pub(super) fn finish(self, reader: &Reader<'_>, reports: &mut Problems) -> Option<Label> {
        let body = self.blocks.finish(reader, reports)?;
        Some(Label {
            name: self.name?,
            traits: self.traits,
            body: body.into(),
            locals: Vec::new(),
            words: Vec::new(),
            code: Vec::new(),
            identity: self.identity,
        })
    }
}

impl Traits {
    pub(super) fn add(&mut self, attribute: Attribute, reader: &Reader<'_>) -> Read<()> {
        match attribute {
            Attribute::Condition(condition) => {
                let earlier = self.condition.take().and_then(Arc::into_inner);
                let left_depth = std::iter::successors(earlier.as_ref(), |expr| match &expr.kind {
                    ExprKind::And(left, _) => Some(left),
                    _ => None,
                });
                if left_depth.count() > reader.limits.nesting {
                    self.condition = earlier.map(Arc::new);
                    return Err(reader.too_deep(condition.span));
                }
                self.condition = Some(Arc::new(match earlier {
                    Some(earlier) => Expr {
                        span: earlier.span,
                        kind: ExprKind::And(earlier.into(), condition.into()),
                    },
                    None => condition,
                }));
            }
            Attribute::Values(word) => match word.name.name.key() {
                _ if is_weight(&word.name.name) && is_one_insertion(&word) => {
                    self.weight = Some(1);
                    self.attributes.push(word);
                }
                _ if is_weight(&word.name.name) => {
                    self.weight = Some(number(&word, reader, |text| problems::bad_weight(text))?);
                }
                "優先" | "priority" => {
                    self.priority =
                        Some(number(&word, reader, |text| problems::bad_priority(text))?);
                }
                "条件" | "when" => {
                    return Err(reader.report(problems::bad_attribute(), word.name.span));
                }
                _ => self.attributes.push(word),
            },
        }
        Ok(())
    }

    /// Stands in for the condition on `line`, which cannot be read.
    pub(super) fn never_take_part(&mut self, line: Span) {
        let span = Span { end: line.start, ..line };
        self.condition = Some(Arc::new(Expr { span, kind: ExprKind::Literal(false.into()) }));
    }

    /// Takes from `defaults` whatever is not set here.
    pub(super) fn fill_from(&mut self, defaults: &Self) {
        let own = self.attributes.len();
        for default in &defaults.attributes {
            let is_outweighed = self.weight.is_some() && is_weight(&default.name.name);
            if !is_outweighed
                && !self.attributes[..own].iter().any(|set| set.name.name == default.name.name)
            {
                self.attributes.push(default.clone());
            }
        }
        self.condition = self.condition.take().or_else(|| defaults.condition.clone());
        self.weight = self.weight.or(defaults.weight);
        self.priority = self.priority.or(defaults.priority);
    }
}

/// Whether a heading or a line of attributes, readable or not, sets out to give a condition.
pub(super) fn has_condition(line: &str) -> bool {
    let names_condition = |attribute: &str| {
        let rest = ["条件", "when"].iter().find_map(|key| attribute.trim_start().strip_prefix(key));
        attribute.starts_with('$')
            || rest.is_some_and(|rest| !rest.starts_with(unicode_ident::is_xid_continue))
    };
    let line = name::key(line);
    match line.strip_prefix('@') {
        Some(word) => !word.starts_with('$') && names_condition(word),
        None => {
            line.starts_with(['&', '*', '・', 'ー', '-', '−'])
                && line.split('&').skip(1).any(names_condition)
        }
    }
}

fn is_one_insertion(word: &Word) -> bool {
    matches!(&*word.values, [only] if matches!(*only.parts, [Part::Insert(_)]))
}

fn number<T: TryFrom<i64>>(
    word: &Word,
    reader: &Reader<'_>,
    problem: impl Fn(&str) -> crate::diagnostic::Problem,
) -> Read<T> {
    let ends = word.values.first().zip(word.values.last());
    let span = ends.map_or(word.name.span, |(first, last)| first.span.to(last.span));
    let text = reader.text(span);
    let whole = Value::from(text).to_int().and_then(|whole| T::try_from(whole).ok());
    whole.ok_or_else(|| reader.report(problem(text), span))
}
