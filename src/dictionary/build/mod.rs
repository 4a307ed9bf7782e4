//! Gathers the trees of every file into one set of tables.

mod from_satori;

use std::borrow::Borrow;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::SatoriTables;
use super::tables::*;
use crate::config::Config;
use crate::identity::Identity;
use crate::name::Name;
use crate::source::{FileId, Sources, Span};
use crate::syntax::satori;
use crate::syntax::{Expr, Label, Part, Phrase, Script, Statement, Word, speaker_reference};

/// The piece of tree that one generated function is made from.
#[derive(Debug)]
pub(crate) struct Body {
    pub name: Name,
    pub file: FileId,
    pub span: Span,
    pub kind: BodyKind,
}

#[derive(Debug)]
pub(crate) enum BodyKind {
    Label(Arc<[Statement]>),
    Phrase(Arc<[Part]>),
    Condition(Arc<Expr>),
    Satori(SatoriBody),
}

#[derive(Debug)]
pub(crate) enum SatoriBody {
    Talk(Arc<[satori::Line]>),
    Word(satori::Text),
    Condition(satori::Text),
}

/// Rune code between fences.
#[derive(Debug)]
pub(crate) struct CodeBlock {
    pub scope: Scope,
    pub file: FileId,
    pub span: Span,
}

pub(crate) struct Built {
    pub tables: Tables,
    /// By [`CodeId`].
    pub bodies: Vec<Body>,
    pub blocks: Vec<CodeBlock>,
}

struct Builder<'a> {
    sources: &'a Sources,
    labels: Vec<LabelEntry>,
    words: BTreeMap<(Scope, Name), Vec<WordValue>>,
    bodies: Vec<Body>,
    blocks: Vec<CodeBlock>,
    /// A condition at the margin is compiled once for all the labels that it covers.
    last_condition: Option<(Arc<Expr>, CodeAt)>,
}

/// Labels are numbered in source order, each global one before its local ones. A script that is
/// given away is freed as soon as it is in the tables.
pub(crate) fn build(
    scripts: Vec<impl Borrow<Script>>,
    satori: Option<(&[satori::Script], SatoriTables)>,
    sources: &Sources,
    config: &Config,
) -> Built {
    let borrowed: Vec<&Script> = scripts.iter().map(Borrow::borrow).collect();
    let (speakers, globals) =
        (speakers(&borrowed, config), borrowed.iter().map(|script| script.labels.len()).sum());
    let mut builder = Builder {
        sources,
        labels: Vec::with_capacity(globals),
        words: BTreeMap::new(),
        bodies: Vec::with_capacity(globals),
        blocks: Vec::new(),
        last_condition: None,
    };
    for script in scripts {
        let script = script.borrow();
        builder.add_scope(Scope::Global, script.file, &script.words, &[]);
        for actor in &script.actors {
            builder.add_scope(
                Scope::Speaker(actor.name.name.clone()),
                script.file,
                &actor.words,
                &actor.code,
            );
        }
        for label in &script.labels {
            let id = builder.add_label(script.file, label, None);
            builder.add_label_words(id, script.file, label);
            builder.add_scope(Scope::Label(id), script.file, &[], &label.code);
            for local in &label.locals {
                builder.add_label(script.file, local, Some(id));
            }
        }
    }
    let satori = satori.map(|(scripts, tables)| builder.add_satori(scripts, tables));
    let words =
        builder.words.into_iter().map(|((scope, name), values)| WordEntry { scope, name, values });
    let tables =
        Tables { labels: builder.labels, words: words.collect(), speakers, story: None, satori };
    Built { tables, bodies: builder.bodies, blocks: builder.blocks }
}

impl Builder<'_> {
    fn add_scope(&mut self, scope: Scope, file: FileId, words: &[Word], code: &[Span]) {
        for word in words {
            self.add_word(scope.clone(), file, word);
        }
        self.blocks.extend(code.iter().map(|span| CodeBlock {
            scope: scope.clone(),
            file,
            span: *span,
        }));
    }

    fn add_word(&mut self, scope: Scope, file: FileId, word: &Word) {
        let values = self.values(file, word);
        self.words.entry((scope, word.name.name.clone())).or_default().extend(values);
    }

    /// Words belong to the whole global label. But where several of its labels define one, a local
    /// label that has it as an attribute keeps its values to itself. If that leaves the others
    /// without the word, they draw from all its values.
    fn add_label_words(&mut self, id: LabelId, file: FileId, label: &Label) {
        // 0 for the global label, then its local ones from 1.
        let owner = |word: &Word| {
            label.locals.partition_point(|local| local.name.span.start < word.name.span.start)
        };
        let is_attribute = |word: &&&Word| {
            owner(word).checked_sub(1).is_some_and(|local| {
                let first = label.locals[local].body.first();
                first.is_none_or(|statement| word.name.span.start < statement.span.start)
            })
        };
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        label.words.iter().for_each(|word| by_name.entry(&word.name.name).or_default().push(word));
        for words in by_name.values() {
            let owners: HashSet<_> = words.iter().map(|word| owner(word)).collect();
            let attributes = words.iter().filter(is_attribute).filter(|_| owners.len() > 1);
            let keepers: HashSet<_> = attributes.map(|word| owner(word)).collect();
            for word in words {
                let is_kept = keepers.contains(&owner(word));
                if is_kept {
                    self.add_word(Scope::Label(LabelId(id.0 + owner(word) as u32)), file, word);
                }
                if !is_kept || keepers.len() == owners.len() {
                    self.add_word(Scope::Label(id), file, word);
                }
            }
        }
    }

    fn add_label(&mut self, file: FileId, label: &Label, parent: Option<LabelId>) -> LabelId {
        let (name, traits) = (&label.name, &label.traits);
        let code = (!label.body.is_empty()).then(|| {
            self.add_body(&name.name, file, name.span, BodyKind::Label(label.body.clone()))
        });
        let mut attribute = |word: &Word| Attribute {
            name: word.name.name.clone(),
            values: self.values(file, word),
        };
        let entry = LabelEntry {
            name: name.name.clone(),
            parent,
            code,
            only_spots: code.is_some() && label.body.iter().all(Statement::is_spots),
            attributes: traits.attributes.iter().map(&mut attribute).collect(),
            at: self.sources.locate(file, name.span),
            condition: traits.condition.as_ref().map(|condition| self.condition(file, condition)),
            weight: traits.weight.unwrap_or(1),
            priority: traits.priority.unwrap_or(0),
            identity: label.identity,
        };
        self.labels.push(entry);
        LabelId(self.labels.len() as u32 - 1)
    }

    fn condition(&mut self, file: FileId, condition: &Arc<Expr>) -> CodeAt {
        let shared = self.last_condition.as_ref().filter(|(last, _)| Arc::ptr_eq(last, condition));
        if let Some((_, run)) = shared {
            return *run;
        }
        let code = self.add_body(
            &Name::new("when"),
            file,
            condition.span,
            BodyKind::Condition(condition.clone()),
        );
        let run = CodeAt { code, at: self.sources.locate(file, condition.span) };
        self.last_condition = Some((condition.clone(), run));
        run
    }

    fn values(&mut self, file: FileId, word: &Word) -> Vec<WordValue> {
        let when = word.condition.as_ref().map(|condition| self.condition(file, condition));
        word.values.iter().map(|phrase| self.value(file, &word.name.name, phrase, when)).collect()
    }

    fn value(
        &mut self,
        file: FileId,
        name: &Name,
        phrase: &Phrase,
        when: Option<CodeAt>,
    ) -> WordValue {
        let source = &self.sources[file];
        let markup = phrase.parts.iter().try_fold(String::new(), |markup, part| match part {
            Part::Markup(span) => Some(markup + source.slice(*span)),
            Part::Char(c) => Some(markup + c.encode_utf8(&mut [0; 4])),
            Part::Insert(_)
            | Part::InsertOrText(_)
            | Part::SpaceAfterName
            | Part::Text(_)
            | Part::Cue(_) => None,
        });
        if let (Some(markup), None) = (markup, when) {
            return WordValue::Fixed(markup.into());
        }
        let identity = Identity::of(source.slice(phrase.span));
        let code = self.add_body(name, file, phrase.span, BodyKind::Phrase(phrase.parts.clone()));
        let run = CodeAt { code, at: self.sources.locate(file, phrase.span) };
        WordValue::Computed { run, identity, when }
    }

    fn add_body(&mut self, name: &Name, file: FileId, span: Span, kind: BodyKind) -> CodeId {
        self.bodies.push(Body { name: name.clone(), file, span, kind });
        CodeId(self.bodies.len() as u32 - 1)
    }
}

/// A spot comes from pasta.toml, else from a name that is a number, else it is the next free one.
fn speakers(scripts: &[&Script], config: &Config) -> Vec<Speaker> {
    let actors = scripts.iter().flat_map(|script| &script.actors).map(|actor| &actor.name.name);
    let speaking = scripts.iter().flat_map(|script| &script.speakers);
    let speaking = speaking.filter(|name| speaker_reference(name.written()).is_none());
    let mut seen = HashSet::new();
    let names: Vec<_> = actors
        .chain(speaking)
        .chain(config.actor.keys())
        .filter(|name| seen.insert(*name))
        .collect();

    let fixed = |name: &Name| {
        config.actor.get(name).and_then(|actor| actor.spot).or(name.key().parse().ok())
    };
    let taken: HashSet<u32> = names.iter().filter_map(|name| fixed(name)).collect();
    let mut free = (0..).filter(|spot| !taken.contains(spot));
    let place = |name: &Name| Speaker {
        name: name.clone(),
        spot: fixed(name).or_else(|| free.next()).unwrap_or(0),
    };
    names.into_iter().map(place).collect()
}
