//! What a mention means, by the rules that the runtime follows.

use std::collections::BTreeSet;
use std::ops::Bound;
use std::sync::LazyLock;

use super::{Definitions, Index, Kind, Mention, Role, Symbol};
use crate::baseware::Event;
use crate::check::Site;
use crate::dictionary::{LabelId, Scope};
use crate::name::Name;
use crate::runtime::{Builtin, is_engine_global, is_peer_variable, system_variable};

type Symbols<'a> = Box<dyn Iterator<Item = Symbol> + 'a>;

fn variables_of(event: &str) -> Vec<String> {
    Event::variables(event, &[]).into_iter().map(|(name, _)| name).collect()
}

/// The local variables of a mouse event, beside its arguments.
pub(crate) fn mouse_variables() -> &'static [String] {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| variables_of("OnMouseClick"));
    &NAMES
}

/// Whether every event may set this local variable.
fn is_event_variable(name: &str) -> bool {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| variables_of("OnBoot"));
    name.strip_prefix('r').is_some_and(|number| number.parse::<u32>().is_ok())
        || NAMES.iter().any(|known| known == name)
}

/// The scopes among `defined` that a name at the site may come from, innermost first.
fn visible<'a>(
    defined: &'a BTreeSet<Scope>,
    site: &Site,
) -> impl Iterator<Item = &'a Scope> + use<'a> {
    let (first, last) = (Scope::Label(LabelId(0)), Scope::Label(LabelId(u32::MAX)));
    let only = |scope: Scope| defined.range(scope.clone()..=scope);
    let speakers = match &site.speaker {
        Some(speaker) => only(Scope::Speaker(speaker.clone())),
        None => defined.range((Bound::Excluded(last.clone()), Bound::Unbounded)),
    };
    let own = site.label.filter(|id| defined.contains(&Scope::Label(*id))).or(site.global);
    let labels = own.map_or(defined.range(first..=last), |id| only(Scope::Label(id)));
    let speaker_hides = site.speaker.is_some() && speakers.clone().next().is_some();
    let label_hides = site.global.is_some() && labels.clone().next().is_some();
    speakers
        .chain(labels.take_while(move |_| !speaker_hides))
        .chain(defined.get(&Scope::Global).filter(|_| !speaker_hides && !label_hides))
}

fn or_else<'a>(first: Symbols<'a>, second: impl FnOnce() -> Symbols<'a>) -> Symbols<'a> {
    let mut first = first.peekable();
    if first.peek().is_some() { Box::new(first) } else { second() }
}

fn unscoped<'a>(kind: Option<Kind>, name: &Name) -> Symbols<'a> {
    Box::new(kind.map(|kind| Symbol { kind, scope: Scope::Global, name: name.clone() }).into_iter())
}

impl Index {
    /// Everything that the mention may mean. Nothing if it is unknown.
    pub(crate) fn symbols<'a>(&'a self, mention: &'a Mention) -> Symbols<'a> {
        let (site, name) = (&mention.site, &mention.name);
        let words = || self.named(Kind::Word, site, name.key());
        match &mention.role {
            // A local label's attribute is also one of the definitions under its global label.
            Role::Defines(Kind::Word, own @ Scope::Label(id)) if site.global != Some(*id) => {
                let scopes = std::iter::once(own.clone()).chain(site.global.map(Scope::Label));
                Box::new(scopes.map(|scope| Symbol { kind: Kind::Word, scope, name: name.clone() }))
            }
            Role::Defines(kind, scope) => Box::new(std::iter::once(Symbol {
                kind: *kind,
                scope: scope.clone(),
                name: name.clone(),
            })),
            Role::Target { pool, .. } if self.pools[*pool].builtin.is_some() => {
                unscoped(Some(Kind::Builtin), name)
            }
            Role::Target { pool, .. } => {
                Box::new(self.pools[*pool].labels.iter().map(|id| self.label(*id)))
            }
            Role::Event => unscoped(Some(Kind::Label), name),
            Role::Reference(_) => {
                let variable = || unscoped(self.variable(name.key()), name);
                let constant = || self.named(Kind::Constant, site, name.key());
                let exact = |words| or_else(or_else(words, variable), || self.function(site, name));
                match &mention.defining_scope {
                    Some(own) => {
                        or_else(or_else(exact(self.outer_words(own, mention)), constant), words)
                    }
                    None => or_else(
                        or_else(exact(words()), || self.words_starting(site, name)),
                        constant,
                    ),
                }
            }
            Role::Uses(Kind::Word, _) => or_else(words(), || self.words_starting(site, name)),
            Role::Uses(Kind::Function, _) => self.function(site, name),
            Role::Uses(Kind::Constant, _) => self.named(Kind::Constant, site, name.key()),
            Role::Uses(Kind::Local, _) => unscoped(self.local(name.key()), name),
            Role::Uses(Kind::Global, _) => unscoped(self.global(name.key()), name),
            Role::Uses(kind, _) => unscoped(Some(*kind), name),
        }
    }

    pub(crate) fn label(&self, id: LabelId) -> Symbol {
        let (name, parent) = &self.labels[id.0 as usize];
        Symbol {
            kind: Kind::Label,
            scope: parent.map_or(Scope::Global, Scope::Label),
            name: name.clone(),
        }
    }

    /// Whether the engine may give `＄名前` a value in any talk.
    pub(crate) fn is_provided(&self, name: &str) -> bool {
        system_variable(name).is_some()
            || is_event_variable(name)
            || self.has_peers && is_peer_variable(name)
    }

    /// What `＄名前` reads.
    pub(crate) fn local(&self, name: &str) -> Option<Kind> {
        let is_provided =
            || self.is_provided(name) || mouse_variables().iter().any(|known| known == name);
        if self.locals.contains(name) {
            Some(Kind::Local)
        } else {
            is_provided().then_some(Kind::System)
        }
    }

    /// What `＄＊名前` reads.
    pub(crate) fn global(&self, name: &str) -> Option<Kind> {
        match is_engine_global(name) {
            true => Some(Kind::System),
            false => self.globals.contains(name).then_some(Kind::Global),
        }
    }

    /// The variable that `＠名前` reads.
    pub(crate) fn variable(&self, name: &str) -> Option<Kind> {
        let local = self.local(name);
        local.filter(|kind| *kind == Kind::Local).or(self.global(name)).or(local)
    }

    pub(crate) fn function<'a>(&'a self, site: &'a Site, name: &Name) -> Symbols<'a> {
        let builtin = Builtin::named(name.key()).map(|_| Kind::Builtin);
        or_else(self.named(Kind::Function, site, name.key()), || unscoped(builtin, name))
    }

    fn outer_words<'a>(&self, own: &Scope, mention: &Mention) -> Symbols<'a> {
        let all = self.words.get(&mention.name).into_iter().flatten();
        let is_outer = |scope: &&Scope| own.defers_to(scope) && !matches!(scope, Scope::Speaker(_));
        let outer = all.filter(is_outer).cloned().collect();
        let symbol = |scope: &Scope| Symbol {
            kind: Kind::Word,
            scope: scope.clone(),
            name: mention.name.clone(),
        };
        Box::new(visible(&outer, &mention.site).map(symbol).collect::<Vec<_>>().into_iter())
    }

    pub(crate) fn table(&self, kind: Kind) -> &Definitions {
        match kind {
            Kind::Word => &self.words,
            Kind::Constant => &self.constants,
            _ => &self.functions,
        }
    }

    /// The words or the functions of exactly this name that the site may see.
    pub(crate) fn named<'a>(&'a self, kind: Kind, site: &'a Site, name: &str) -> Symbols<'a> {
        Self::seen_from(kind, site, self.table(kind).get_key_value(name).into_iter())
    }

    pub(crate) fn words_starting<'a>(&'a self, site: &'a Site, prefix: &'a Name) -> Symbols<'a> {
        let fits = |name: &Name| name.key().starts_with(prefix.key());
        let search = |table: &'a Definitions| {
            let entries = table.range::<Name, _>(prefix..).take_while(move |(name, _)| fits(name));
            Self::seen_from(Kind::Word, site, entries)
        };
        let Some(global) = site.global else { return search(&self.words) };
        let of = move |label: LabelId| {
            let own = self.label_words.range((label, prefix.clone())..);
            own.take_while(move |(id, name)| *id == label && fits(name))
        };
        let own = of(site.label.filter(|label| of(*label).next().is_some()).unwrap_or(global));
        let symbol = |(id, name): &(LabelId, Name)| Symbol {
            kind: Kind::Word,
            scope: Scope::Label(*id),
            name: name.clone(),
        };
        or_else(Box::new(own.map(symbol)), || search(&self.shared_words))
    }

    fn seen_from<'a>(
        kind: Kind,
        site: &'a Site,
        entries: impl Iterator<Item = (&'a Name, &'a BTreeSet<Scope>)> + 'a,
    ) -> Symbols<'a> {
        Box::new(entries.flat_map(move |(name, scopes)| {
            visible(scopes, site).map(move |scope| Symbol {
                kind,
                scope: scope.clone(),
                name: name.clone(),
            })
        }))
    }
}
