//! What a mention may mean: the resolver's answer for each speaker, label and set of variables
//! that it can run with.

use std::iter::once;

use super::variables::Presence;
use super::{Index, Kind, Mention, Role, Symbol, Usage};
use crate::dictionary::{LabelId, Scope};
use crate::name::Name;
use crate::resolve::{Function, Meaning, Origin, Resolver, VariableKind, Words};
use crate::source::Span;
use crate::tools::check::Site;

type Symbols<'a> = Box<dyn Iterator<Item = Symbol> + 'a>;

fn unscoped(kind: Kind, name: &Name) -> Symbol {
    Symbol { kind, scope: Scope::Global, name: name.clone() }
}

fn or_else<'a>(
    first: impl Iterator<Item = Symbol> + 'a,
    second: impl FnOnce() -> Symbols<'a>,
) -> Symbols<'a> {
    let mut first = first.peekable();
    if first.peek().is_some() { Box::new(first) } else { second() }
}

impl Index {
    /// Everything that the mention may mean, perhaps more than once. Nothing if it is unknown.
    pub(crate) fn symbols<'a>(&'a self, mention: &'a Mention) -> Symbols<'a> {
        let (site, name) = (&mention.site, &mention.name);
        let resolvers = || self.resolvers(site, name.key(), mention.span);
        let one = |kind: Option<Kind>| Box::new(kind.map(|kind| unscoped(kind, name)).into_iter());
        match &mention.role {
            Role::Defines(kind, own) => {
                // A local label's attribute is also one of the definitions under its global label.
                let shared = site
                    .global
                    .map(Scope::Label)
                    .filter(|scope| *kind == Kind::Word && scope != own);
                let scopes = once(own.clone()).chain(shared);
                Box::new(scopes.map(|scope| Symbol { kind: *kind, scope, name: name.clone() }))
            }
            Role::Target { pool, .. } if self.pools[*pool].builtin.is_some() => {
                one(Some(Kind::Builtin))
            }
            Role::Target { pool, .. } => {
                Box::new(self.pools[*pool].labels.iter().map(|id| self.label(*id)))
            }
            Role::Event => one(Some(Kind::Label)),
            Role::Reference(usage) => {
                let found = resolvers().flat_map(|resolver| self.references(&resolver, mention));
                // What the author must have meant: a function that lacks its arguments, or code
                // that did not compile.
                or_else(found, || match usage {
                    Usage::MayBeText => one(None),
                    _ => or_else(self.function(site, name), || {
                        self.named(Kind::Constant, site, name.key())
                    }),
                })
            }
            Role::Uses(Kind::Word, _) => {
                let words = resolvers().filter_map(|resolver| resolver.word(name.key()));
                Box::new(words.flat_map(|words| self.word_symbols(words)))
            }
            Role::Uses(Kind::Function, _) => self.function(site, name),
            Role::Uses(Kind::Constant, _) => self.named(Kind::Constant, site, name.key()),
            Role::Uses(Kind::Local, _) => one(self.local(name.key())),
            Role::Uses(Kind::Global, _) => one(self.global(name.key())),
            Role::Uses(kind, _) | Role::InSatori(kind) => one(Some(*kind)),
        }
    }

    /// One for each speaker and each label that could make a difference to the name.
    pub(crate) fn resolvers<'a>(
        &'a self,
        site: &'a Site,
        name: &'a str,
        span: Span,
    ) -> impl Iterator<Item = Resolver<'a>> {
        let (runtime, dictionary) = (&self.runtime, &self.runtime.dictionary);
        let at = runtime.sources.locate(site.file, span);
        let speakers = self.actors.iter().filter(|_| site.speaker.is_none());
        let labels: Box<dyn Iterator<Item = LabelId>> = match site.global {
            // A label's word is said in its local labels too.
            Some(global) if dictionary.word_on(at).is_some() => {
                Box::new(dictionary.labels_starting(Some(global), "").iter().copied())
            }
            Some(_) => Box::new(std::iter::empty()),
            None => {
                let words = self.words.range(Name::new(name)..);
                let words = words.take_while(move |(word, _)| word.key().starts_with(name));
                let code = [&self.functions, &self.constants].map(|table| table.get(name));
                let scopes = words.map(|(_, scopes)| scopes).chain(code.into_iter().flatten());
                Box::new(scopes.flatten().filter_map(Scope::label))
            }
        };
        let under = move |speaker: &Name| runtime.resolver(Some(speaker.clone()), site.label, at);
        let within = move |label| runtime.resolver(site.speaker.clone(), label, at);
        speakers.map(under).chain(labels.map(Some).chain([site.label]).map(within))
    }

    /// `＠名前`, with each variable that may be set, and without it.
    fn references(&self, resolver: &Resolver<'_>, mention: &Mention) -> Vec<Symbol> {
        let (name, mut found) = (&mention.name, Vec::new());
        let mut unset = Vec::new();
        loop {
            let presence = |kind| self.presence(kind, &mention.site, name.key());
            let is_set = |kind| presence(kind) != Presence::Never && !unset.contains(&kind);
            let called =
                resolver.target_function(name.key(), is_set).filter(|_| mention.has_arguments);
            let referred = || match mention.role {
                Role::Reference(Usage::MayBeText) => {
                    resolver.reference_in_text(self.marker(mention), name.key(), is_set)
                }
                _ => resolver.reference(name.key(), is_set),
            };
            match called.map(Meaning::Function).or_else(referred) {
                Some(Meaning::Words(words)) => found.extend(self.word_symbols(words)),
                Some(Meaning::Function(function)) => {
                    found.push(symbol_of(Kind::Function, function, name))
                }
                Some(Meaning::Constant(function)) => {
                    found.push(symbol_of(Kind::Constant, function, name))
                }
                Some(Meaning::Variable(kind)) => {
                    let as_seen = match kind {
                        VariableKind::Local => self.local(name.key()),
                        VariableKind::Global => self.global(name.key()),
                        VariableKind::System => None,
                    };
                    found.push(unscoped(as_seen.unwrap_or(Kind::System), name));
                    if presence(kind) == Presence::Sometimes {
                        unset.push(kind);
                        continue;
                    }
                }
                None => {}
            }
            return found;
        }
    }

    /// The character just before the name.
    pub(crate) fn marker(&self, mention: &Mention) -> Option<char> {
        let before = Span { start: 0, end: mention.span.start };
        self.runtime.sources[mention.site.file].slice(before).chars().next_back()
    }

    fn word_symbols(&self, Words { range, .. }: Words) -> impl Iterator<Item = Symbol> {
        let words = self.runtime.dictionary.tables.words[range].iter();
        words.map(|word| Symbol {
            kind: Kind::Word,
            scope: word.scope.clone(),
            name: word.name.clone(),
        })
    }

    pub(crate) fn label(&self, id: LabelId) -> Symbol {
        let label = &self.runtime.dictionary[id];
        let scope = label.parent.map_or(Scope::Global, Scope::Label);
        Symbol { kind: Kind::Label, scope, name: label.name.clone() }
    }

    /// The functions that `＠名前（…）` may call.
    pub(crate) fn callees<'a>(
        &'a self,
        site: &'a Site,
        name: &'a str,
    ) -> impl Iterator<Item = &'a Function> {
        self.resolvers(site, name, Span::default()).filter_map(|resolver| resolver.function(name))
    }

    /// Failing those, the ones of that name in code that did not compile.
    pub(crate) fn function<'a>(&'a self, site: &'a Site, name: &'a Name) -> Symbols<'a> {
        let compiled = self.callees(site, name.key()).map(|it| symbol_of(Kind::Function, it, name));
        or_else(compiled, || self.named(Kind::Function, site, name.key()))
    }

    /// The definitions of exactly this name that the site may see.
    pub(crate) fn named<'a>(&'a self, kind: Kind, site: &'a Site, name: &'a str) -> Symbols<'a> {
        let Some((name, defined)) = self.table(kind).get_key_value(name) else {
            return Box::new(std::iter::empty());
        };
        let nearest =
            |resolver: Resolver<'_>| resolver.scopes().find(|scope| defined.contains(scope));
        let scopes = self.resolvers(site, name.key(), Span::default()).filter_map(nearest);
        Box::new(scopes.map(move |scope| Symbol { kind, scope, name: name.clone() }))
    }
}

fn symbol_of(kind: Kind, function: &Function, name: &Name) -> Symbol {
    match &function.origin {
        Origin::Rune(scope, _) => Symbol {
            kind,
            scope: scope.clone(),
            name: name.written().strip_prefix('*').map_or(name.clone(), Name::new),
        },
        Origin::Host | Origin::Peer | Origin::Builtin(_) => unscoped(Kind::Builtin, name),
    }
}
