//! The names in Satori's files, which tell widths apart and may be put together as a talk runs.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::{Index, Kind, Mention, Role};
use crate::dictionary::Scope;
use crate::name::{self, Name};
use crate::runtime::Loaded;
use crate::satori::{Info, Slot, Special, marks, number};
use crate::source::{Location, Span};
use crate::syntax::satori::Part;
use crate::tools::check::Site;
use crate::tools::check::walk::satori::{Node, Place, Use, walk, written};

/// The variables that the engine sets.
const PROVIDED: [&str; 4] = ["起動回数", "選択ＩＤ", "選択ラベル", "選択番号"];
/// A bracket reads any header of the request.
const HEADERS: [&str; 7] =
    ["Charset", "Sender", "SenderType", "SecurityLevel", "Status", "ID", "BaseID"];
const HEADER_PREFIXES: [&str; 3] = ["Reference", "X-", "SecurityOrigin"];
/// Every unknown name is held against each.
const MAX_PATTERNS: usize = 2000;

/// A name with brackets in it: the texts around them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Pattern(Vec<String>);

impl Pattern {
    fn of(name: &[Part]) -> Self {
        let (mut pieces, mut last) = (Vec::new(), String::new());
        for part in name {
            match part {
                Part::Plain(text) => last += &name::key(&marks::folded(text)),
                _ => pieces.push(std::mem::take(&mut last)),
            }
        }
        Self([pieces, vec![last]].concat())
    }

    /// Whether it could be any name at all.
    fn is_open(&self) -> bool {
        self.0.iter().all(String::is_empty)
    }

    fn matches(&self, key: &str) -> bool {
        let [first, middle @ .., last] = &self.0[..] else { return self.0 == [key] };
        let rest = key.strip_prefix(&**first).and_then(|rest| rest.strip_suffix(&**last));
        let after = |rest: &'_ str, piece: &String| rest.find(&**piece).map(|at| at + piece.len());
        rest.and_then(|rest| middle.iter().try_fold(rest, |it, piece| it.get(after(it, piece)?..)))
            .is_some()
    }
}

#[derive(Default)]
pub(crate) struct SatoriNames {
    /// Satori's own, as they are spelt.
    pub talks: BTreeSet<String>,
    pub words: BTreeSet<String>,
    pub variables: BTreeSet<String>,
    /// Pasta's global ones, which Satori reaches in any width.
    pub of_pasta: BTreeSet<(Name, Kind)>,
    /// The computed names that are assigned or given words.
    made: BTreeSet<Pattern>,
    /// Whether one of those could be any name.
    pub makes_any: bool,
    /// The keys of the words, values and arguments that are written out.
    values: HashSet<String>,
    /// Where a text first stands that may be used as a name, by its key.
    texts: HashMap<String, Location>,
    computed: BTreeMap<Pattern, Location>,
}

impl SatoriNames {
    fn defines(&self, kind: Kind, name: &str) -> bool {
        let own = match kind {
            Kind::Label => &self.talks,
            Kind::Word => &self.words,
            _ => &self.variables,
        };
        own.contains(name) || self.of_pasta.contains(&(Name::new(name), kind))
    }

    pub(crate) fn has_talk(&self, name: &str) -> bool {
        name.is_empty() || self.defines(Kind::Label, name)
    }

    /// What a bracket with this name gives.
    pub(crate) fn meaning(&self, name: &str) -> Option<Kind> {
        let is_provided = || {
            number::whole(name).is_some()
                || Slot::parse(name).is_some()
                || Info::parse(name).is_some()
                || Special::parse(name).is_some()
                || PROVIDED.contains(&name)
                || HEADERS.contains(&name)
                || HEADER_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
        };
        let mut kinds = [Kind::Word, Kind::Label, Kind::Global].into_iter();
        let defined = kinds.find(|kind| self.defines(*kind, name));
        defined.or(name.is_empty().then_some(Kind::Label)).or(is_provided().then_some(Kind::System))
    }

    /// Whether a computed name could be this one.
    pub(crate) fn may_make(&self, key: &str) -> bool {
        self.makes_any && self.values.contains(key)
            || self.made.iter().any(|pattern| pattern.matches(key))
    }

    /// A line of Satori's that has this name, or may put it together.
    pub(crate) fn use_of(&self, key: &str) -> Option<Location> {
        let computed = || self.computed.iter().find(|(pattern, _)| pattern.matches(key));
        self.texts.get(key).or_else(|| Some(computed()?.1)).copied()
    }
}

impl Index {
    /// Comes after Pasta's names are known, and before anything is concluded from them.
    pub(super) fn add_satori(&mut self, loaded: &Loaded) {
        let dictionary = &loaded.runtime.dictionary;
        if dictionary.satori().is_none() {
            return;
        }
        let globals = dictionary.tables.labels.iter().filter(|label| label.parent.is_none());
        let labels = globals.filter(|label| !dictionary.is_satori(label.at.file));
        let words = self.words.iter().filter(|(_, scopes)| scopes.contains(&Scope::Global));
        self.satori.of_pasta = (labels.map(|label| (label.name.clone(), Kind::Label)))
            .chain(words.map(|(name, _)| (name.clone(), Kind::Word)))
            .chain(self.globals.iter().map(|name| (name.clone(), Kind::Global)))
            .collect();
        self.satori.makes_any = self.unknowns.set_by_name.contains(&Kind::Global);
        walk(loaded, |place, node| self.add_satori_definition(place, &node));
        walk(loaded, |place, node| self.add_satori_use(place, &node));

        // What Pasta's checks need to know of all this.
        let read = self.mentions.iter().filter(|it| !dictionary.is_satori(it.site.file));
        let read: BTreeSet<_> = read.map(|mention| &mention.name).collect();
        let is_set = |name: &&Name| {
            self.satori.may_make(name.key())
                || PROVIDED.iter().any(|it| name::key(it) == name.key())
        };
        self.globals.extend(read.into_iter().filter(is_set).cloned());
        self.unknowns.set_by_name.extend(self.satori.makes_any.then_some(Kind::Global));
        let labels = self.satori.of_pasta.iter().filter(|(_, kind)| *kind == Kind::Label);
        let used = labels.map(|(name, _)| name.key()).filter(|it| self.satori.use_of(it).is_some());
        self.quoted.extend(used.map(str::to_owned));
    }

    fn mention(&mut self, place: Place, name: &str, role: Role) {
        let span = Span { end: place.span.start, ..place.span };
        let span = if place.is_exact { place.span } else { span };
        let (site, name) = (Site::anywhere_in(place.file), Name::new(name));
        self.mentions.push(Mention { site, name, span, role, has_arguments: false });
    }

    fn add_satori_definition(&mut self, place: Place, node: &Node<'_>) {
        let (kind, name) = match node {
            Node::Heading(block) if block.is_words => (Kind::Word, (*block.name).into()),
            Node::Heading(block) => (Kind::Label, (*block.name).into()),
            Node::Name(usage @ (Use::Assigned | Use::AddedWord), name) => match written(name) {
                Some(name) if name.is_empty() || Slot::parse(&name).is_some() => return,
                Some(name) if *usage == Use::Assigned => (Kind::Global, name),
                Some(name) => (Kind::Word, name),
                None => {
                    let (pattern, satori) = (Pattern::of(name), &mut self.satori);
                    match pattern.is_open() || satori.made.len() == MAX_PATTERNS {
                        true => satori.makes_any = true,
                        false => _ = satori.made.insert(pattern),
                    }
                    return;
                }
            },
            _ => return,
        };
        self.mention(place, &name, Role::Defines(kind, Scope::Global));
        let own = match kind {
            Kind::Label => &mut self.satori.talks,
            Kind::Word => {
                self.words.entry(Name::new(&name)).or_default().insert(Scope::Global);
                &mut self.satori.words
            }
            _ => {
                self.globals.insert(Name::new(&name));
                &mut self.satori.variables
            }
        };
        own.insert(name.into_owned());
    }

    fn add_satori_use(&mut self, place: Place, node: &Node<'_>) {
        let at = self.runtime.sources.locate(place.file, place.span);
        let (name, kind) = match node {
            Node::Heading(block) => ((*block.name).into(), None),
            Node::Value(text) => {
                self.satori.values.insert(name::key(text).into_owned());
                ((*text).into(), None)
            }
            Node::Call(name, _) => ((*name).into(), Some(Kind::Builtin)),
            Node::Form(form, _) => (form.name().into(), Some(Kind::Builtin)),
            Node::Name(usage, parts) => {
                let Some(name) = written(parts) else {
                    let (pattern, computed) = (Pattern::of(parts), &mut self.satori.computed);
                    if !pattern.is_open() && computed.len() < MAX_PATTERNS {
                        computed.entry(pattern).or_insert(at);
                    } else if !matches!(usage, Use::Assigned | Use::AddedWord | Use::Probed) {
                        self.unknowns.has_open_satori_target = true;
                    }
                    return;
                };
                let kind = match usage {
                    Use::Assigned | Use::AddedWord => None,
                    Use::Jump | Use::Choice | Use::Talk => {
                        self.satori.has_talk(&name).then_some(Kind::Label)
                    }
                    _ => self.satori.meaning(&name),
                };
                (name, kind)
            }
            Node::Line(_) | Node::Condition(_) | Node::Calculation(_) => return,
        };
        if let Some(kind) = kind {
            self.mention(place, &name, Role::InSatori(kind));
        }
        self.satori.texts.entry(name::key(&name).into_owned()).or_insert(at);
    }
}
