//! Where the symbols under the cursor are defined and used.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::analysis::Analysis;
use crate::dictionary::{LabelId, Scope};
use crate::name::{self, Name};
use crate::source::{FileId, Span};
use crate::tools::check::index::{Kind, Mention, PoolId, Role, Symbol, span_within};

pub(super) type Symbols = BTreeSet<Symbol>;

/// A mention, or one half of a long target such as `＞＊献立ー和食`.
#[derive(Clone)]
pub(super) struct Occurrence {
    pub file: FileId,
    pub span: Span,
    pub name: Name,
    pub is_definition: bool,
    pub symbols: Rc<Symbols>,
}

impl Analysis {
    /// The cursor may also be on the marker before the name, or just past its end.
    pub(super) fn occurrence_at(&self, file: FileId, offset: u32) -> Option<Occurrence> {
        let mentions = self.mentions_in(file);
        let is_marker = |mention: &Mention| {
            let between = self.source(file).slice(Span { start: offset, end: mention.span.start });
            between.chars().all(|c| "＠@＄$＊*＞>？?！!％%＆&・ー-".contains(c))
        };
        let next = mentions.partition_point(|mention| mention.span.start <= offset);
        let under = mentions[..next].last().filter(|mention| offset <= mention.span.end);
        let mention = under.or(mentions.get(next).filter(|mention| is_marker(mention)))?;
        self.occurrences_in(mention).into_iter().find(|found| offset <= found.span.end)
    }

    fn occurrences_in(&self, mention: &Mention) -> Vec<Occurrence> {
        let whole = Occurrence {
            file: mention.site.file,
            span: mention.span,
            name: mention.name.clone(),
            is_definition: matches!(mention.role, Role::Defines(..)),
            symbols: Rc::new(self.index.symbols(mention).collect()),
        };
        let written = self.source(whole.file).slice(whole.span);
        let half = |(part, symbols): (&str, Symbols)| Occurrence {
            span: span_within(written, whole.span, part),
            name: Name::new(part),
            symbols: Rc::new(symbols),
            ..whole.clone()
        };
        let halves = self
            .long_pool(mention)
            .and_then(|pool| self.halves(written, &self.index.pools[pool].labels));
        halves.map_or_else(|| vec![whole.clone()], |halves| halves.map(half).into())
    }

    fn long_pool(&self, mention: &Mention) -> Option<PoolId> {
        let Role::Target { pool: id, .. } = mention.role else { return None };
        let pool = &self.index.pools[id];
        let parent = self.dictionary()[*pool.labels.first()?].parent;
        (pool.scope.is_none() && parent.is_some()).then_some(id)
    }

    pub(super) fn symbols_of(&self, labels: &[LabelId]) -> Symbols {
        labels.iter().map(|label| self.index.label(*label)).collect()
    }

    /// The two parts of a target that draws these labels, if they are local ones.
    pub(super) fn halves<'a>(
        &self,
        target: &'a str,
        locals: &[LabelId],
    ) -> Option<[(&'a str, Symbols); 2]> {
        let dictionary = self.dictionary();
        let parents: Vec<_> =
            locals.iter().map(|local| dictionary[*local].parent).collect::<Option<_>>()?;
        let half = |part: &'a str, labels: &[LabelId]| {
            let key = name::key(part);
            let fits = labels.iter().all(|label| dictionary[*label].name.key().starts_with(&*key));
            fits.then(|| (part, self.symbols_of(labels)))
        };
        target.match_indices(['ー', '・', '-', '－', '−', 'ｰ', '･']).find_map(|(at, sign)| {
            Some([half(&target[..at], &parents)?, half(&target[at + sign.len()..], locals)?])
        })
    }

    /// Everything that may mean one of the symbols, in the order of the files.
    pub(super) fn occurrences_of(&self, symbols: &Symbols) -> Vec<Occurrence> {
        let symbols = self.with_attributes(symbols);
        let names: BTreeSet<_> = symbols.iter().map(|symbol| symbol.name.key()).collect();
        // A pool can be huge, and the same spelling of it always reads the same.
        let mut by_pool = HashMap::new();
        let mut found = Vec::new();
        for mention in &self.index.mentions {
            let prefix = mention.name.key();
            let may_match =
                names.range(prefix..).next().is_some_and(|name| name.starts_with(prefix));
            if !may_match && self.long_pool(mention).is_none() {
                continue;
            }
            let matching = || {
                let mut all = self.occurrences_in(mention);
                all.retain(|found| !found.symbols.is_disjoint(&symbols));
                all
            };
            match mention.role {
                Role::Target { pool, .. } if self.long_pool(mention).is_none() => {
                    let (file, span) = (mention.site.file, mention.span);
                    let known = by_pool.entry(pool).or_insert_with(matching);
                    found.extend(known.iter().map(|it| Occurrence { file, span, ..it.clone() }));
                }
                _ => found.extend(matching()),
            }
        }
        found
    }

    /// A word in a label's header is an attribute too, which matters once a filter asks for it.
    fn with_attributes(&self, symbols: &Symbols) -> Symbols {
        let mut all = symbols.clone();
        let is_header = |scope: &Scope| matches!(scope, Scope::Label(_));
        let may_be_both = |symbol: &&Symbol| {
            symbol.kind == Kind::Attribute || symbol.kind == Kind::Word && is_header(&symbol.scope)
        };
        let mut names: BTreeSet<_> =
            symbols.iter().filter(may_be_both).map(|symbol| &symbol.name).collect();
        for mention in &self.index.mentions {
            if matches!(mention.role, Role::Uses(Kind::Attribute, _)) && names.remove(&mention.name)
            {
                let symbol = |kind, scope| Symbol { kind, scope, name: mention.name.clone() };
                let scopes = self.index.words.get(&mention.name).into_iter().flatten().cloned();
                all.extend(scopes.filter(is_header).map(|scope| symbol(Kind::Word, scope)));
                all.insert(symbol(Kind::Attribute, Scope::Global));
            }
        }
        all
    }

    /// A speaker without a `％` line is defined by its first speech.
    pub(super) fn definitions(&self, symbols: &Symbols) -> Vec<Occurrence> {
        let mut found = self.occurrences_of(symbols);
        let is_speaker = symbols.iter().any(|symbol| symbol.kind == Kind::Speaker);
        if is_speaker && !found.iter().any(|found| found.is_definition) {
            found.truncate(1);
            return found;
        }
        // The words of other labels only matter to a filter.
        let is_attribute = symbols.iter().any(|symbol| symbol.kind == Kind::Attribute);
        found.retain(|found| {
            found.is_definition && (is_attribute || !found.symbols.is_disjoint(symbols))
        });
        found
    }
}
