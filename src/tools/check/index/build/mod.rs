//! Fills the index from the trees.

mod rune_code;

use std::collections::{BTreeMap, HashMap, HashSet};

use super::variables::Talks;
use super::{Assignment, Index, Kind, Mention, Role, Usage, unread};
use crate::dictionary::{Dictionary, LabelId, Scope, WordValue};
use crate::name::Name;
use crate::resolve::Scoped;
use crate::runtime::{Loaded, Runtime};
use crate::sakura::{Meaning, Tag};
use crate::source::{Span, is_space};
use crate::syntax::{
    AssignMode, Expr, ExprKind, Named, Statement, StatementKind, Target, TargetName, Variable,
    speaker_reference,
};
use crate::tools::check::walk::{self, Node, Site};
use crate::{Value, name};

struct Builder<'a> {
    runtime: &'a Runtime,
    index: Index,
    /// Identifiers in Rune code, some of which will turn out to name functions or constants.
    identifiers: Vec<Mention>,
    /// The word whose values are being read.
    word: Option<Name>,
    /// The words with a tag that changes the speaker.
    switching: HashSet<Name>,
    /// The global variables that `!unset` removes.
    unset: HashSet<Name>,
    /// The value that gives the last target with arguments.
    target_with_arguments: Option<Span>,
}

impl Index {
    pub(crate) fn of(loaded: &Loaded) -> Self {
        let runtime = &loaded.runtime;
        let scopes = |table: &Scoped| {
            let scopes = |(name, by_scope): (&Name, &BTreeMap<_, _>)| {
                (name.clone(), by_scope.keys().cloned().collect())
            };
            table.iter().map(scopes).collect()
        };
        let index = Self {
            runtime: runtime.clone(),
            mentions: Vec::new(),
            pools: Default::default(),
            words: Default::default(),
            functions: scopes(&runtime.functions.own),
            constants: scopes(&runtime.functions.constants),
            locals: Default::default(),
            globals: Default::default(),
            assignments: Vec::new(),
            initialized: HashSet::new(),
            talks: Talks::default(),
            actors: Default::default(),
            unknowns: Default::default(),
            quoted: HashSet::new(),
            unread: HashSet::new(),
            satori: Default::default(),
        };
        let (identifiers, switching, unset) = Default::default();
        let mut builder = Builder {
            runtime,
            index,
            identifiers,
            word: None,
            switching,
            unset,
            target_with_arguments: None,
        };
        walk::walk(loaded, |site, node| builder.node(site, node));
        rune_code::add_files(&mut builder);

        let Builder { mut index, identifiers, switching, unset, .. } = builder;
        index.initialized.retain(|name| !unset.contains(name));
        for mention in identifiers {
            let is_defined = |kind: &Kind| index.table(*kind).contains_key(&mention.name);
            let kind = [Kind::Function, Kind::Constant].into_iter().find(is_defined);
            let used = |kind| Mention { role: Role::Uses(kind, Usage::Rune), ..mention };
            index.mentions.extend(kind.map(used));
        }
        index.add_satori(loaded);
        index.mentions.sort_by_key(|mention| (mention.site.file, mention.span.start));
        index.talks = Talks::of(&index);
        index.unread = unread::names(loaded, &index.mentions);
        index.forget_switched_speakers(switching);
        index.note_open_targets(runtime);
        index
    }

    /// After a word that may change the speaker, the rest of the speech may be anyone's.
    fn forget_switched_speakers(&mut self, mut switching: HashSet<Name>) {
        if switching.is_empty() {
            return;
        }
        switching.extend(computed_words(&self.runtime.dictionary).cloned());
        let mut is_switched = false;
        for at in 0..self.mentions.len() {
            let mention = &self.mentions[at];
            if let Role::Uses(Kind::Speaker, Usage::Spoken) | Role::Defines(Kind::Word, _) =
                mention.role
            {
                is_switched = false;
            } else if is_switched {
                self.mentions[at].site.speaker = None;
            } else if mention.site.speaker.is_some() && matches!(mention.role, Role::Reference(_)) {
                is_switched = self.symbols(mention).any(|it| switching.contains(&it.name));
            }
        }
    }

    /// A target is open unless it comes from fixed words or from variables that only get literals.
    fn note_open_targets(&mut self, runtime: &Runtime) {
        let computed_words: HashSet<_> = computed_words(&runtime.dictionary).collect();
        let computed = self.assignments.iter().filter(|it| it.literal.is_none());
        let computed: HashSet<_> = computed.map(|it| (it.kind, &it.name)).collect();
        let is_open = |mention: &Mention| {
            self.symbols(mention).next().is_none()
                || self.symbols(mention).any(|symbol| match symbol.kind {
                    Kind::Word => computed_words.contains(&symbol.name),
                    kind @ (Kind::Local | Kind::Global) => {
                        self.unknowns.set_by_name.contains(&kind)
                            || computed.contains(&(kind, &symbol.name))
                    }
                    _ => true,
                })
        };
        let mut verdicts = HashMap::new();
        let mut open = Vec::new();
        for mention in &self.mentions {
            let kind = match mention.role {
                Role::Reference(Usage::Target) => Kind::Word,
                Role::Uses(kind, Usage::Target) => kind,
                _ => continue,
            };
            let own_words = mention.site.global.filter(|global| {
                let scope = Scope::Label(*global);
                !runtime.dictionary.words_starting(&scope, mention.name.key()).is_empty()
            });
            if *verdicts.entry((kind, own_words, &mention.name)).or_insert_with(|| is_open(mention))
            {
                open.push(mention.site.global);
            }
        }
        self.unknowns.open_targets.extend(open);
    }
}

impl Builder<'_> {
    fn add(&mut self, site: &Site, named: &Named, role: Role) {
        let (index, name) = (&mut self.index, named.name.clone());
        if let Role::Defines(kind, scope) = &role {
            let table = match kind {
                Kind::Word => Some(&mut index.words),
                Kind::Function => Some(&mut index.functions),
                Kind::Constant => Some(&mut index.constants),
                _ => None,
            };
            table.map(|table| table.entry(name.clone()).or_default().insert(scope.clone()));
            if let Scope::Speaker(actor) = scope {
                index.actors.insert(actor.clone());
            }
        }
        let has_arguments = self.target_with_arguments.is_some_and(|it| it.end == named.span.end)
            && role == Role::Reference(Usage::Target);
        let (site, span) = (site.clone(), named.span);
        index.mentions.push(Mention { site, name, span, role, has_arguments });
    }

    /// The scope of the local label that keeps this word to itself, if one does.
    fn keeper(&self, site: &Site, word: &Named) -> Option<Scope> {
        let Runtime { dictionary, sources, .. } = self.runtime;
        let (global, line) = (site.global?, sources.locate(site.file, word.span).line);
        let locals = dictionary.labels_starting(Some(global), "").len();
        let locals = &dictionary.tables.labels[global.0 as usize + 1..][..locals];
        let nth = locals.partition_point(|local| local.at.line < line) as u32;
        let scope = Scope::Label(LabelId(global.0 + nth));
        dictionary.word_named(&scope, word.name.key()).map(|_| scope)
    }

    fn add_target(
        &mut self,
        site: &Site,
        named: &Named,
        global_only: bool,
        is_exact: bool,
        usage: Usage,
    ) {
        let caller = site.label.filter(|_| !global_only);
        let pool = self.index.pools.add(&self.runtime.dictionary, caller, &named.name, is_exact);
        self.add(site, named, Role::Target { pool, global_only, usage });
    }

    /// `value` is none where it is not written in Pasta.
    fn assign(&mut self, site: &Site, kind: Kind, named: &Named, value: Option<&Expr>) {
        let literal = value.and_then(|value| match &value.kind {
            ExprKind::Literal(literal) => Some(literal.clone()),
            _ => None,
        });
        let (index, name) = (&mut self.index, named.name.clone());
        if kind == Kind::Local { &mut index.locals } else { &mut index.globals }
            .insert(name.clone());
        index.assignments.push(Assignment { kind, name, label: site.global, literal });
        self.add(site, named, Role::Defines(kind, Scope::Global));
    }

    fn quote(&mut self, text: &str) {
        self.index.quoted.extend(unread::names_in(&name::key(text)).map(str::to_owned));
    }

    /// The events and the names in the tags of this text.
    fn markup(&mut self, site: &Site, span: Span) {
        let text = self.runtime.sources[site.file].slice(span);
        for tag in walk::tags(text) {
            if let Some(event) = raised_by(&tag, &self.runtime.dictionary) {
                self.add(site, &named_within(text, span, event), Role::Event);
            }
            if matches!(tag.meaning(), Meaning::Spot(_)) {
                self.switching.extend(self.word.clone());
            }
            self.quote(tag.arguments.unwrap_or_default());
        }
    }

    fn node(&mut self, site: &Site, node: Node<'_>) {
        if matches!(node, Node::Statement(_) | Node::Attribute(_)) {
            self.word = None;
        }
        match node {
            Node::Label(id, label) => {
                let scope = self.runtime.dictionary[id].parent.map_or(Scope::Global, Scope::Label);
                self.add(site, &label.name, Role::Defines(Kind::Label, scope));
            }
            Node::Actor(named) => {
                self.add(site, named, Role::Defines(Kind::Speaker, Scope::Global))
            }
            Node::Word(scope, word) => {
                self.word = Some(word.name.name.clone());
                let own = self.keeper(site, &word.name).unwrap_or_else(|| scope.clone());
                self.index.words.entry(word.name.name.clone()).or_default().insert(scope.clone());
                self.add(site, &word.name, Role::Defines(Kind::Word, own));
            }
            Node::Attribute(word) => {
                self.add(site, &word.name, Role::Defines(Kind::Attribute, Scope::Global));
            }
            Node::Code(scope, span) => rune_code::add(self, site, Some(scope), span),
            Node::Statement(statement) => self.statement(site, statement),
            Node::Assigned(variable, statement) => self.assigned(site, variable, &statement.kind),
            Node::Target(target) => self.target(site, target),
            Node::Expr(expr, usage) => self.expr(site, expr, usage),
            Node::Markup(span) => self.markup(site, span),
        }
    }

    fn statement(&mut self, site: &Site, statement: &Statement) {
        match &statement.kind {
            StatementKind::Say(speech) => {
                let line = self.runtime.sources[site.file].slice(statement.span);
                let head = line.split(['：', ':']).next().unwrap_or_default();
                let is_sign = |c| speech.speakers.len() > 1 && matches!(c, '＆' | '&');
                let written = head.split(is_sign).map(|name| name.trim_matches(is_space));
                for (written, name) in written.zip(&*speech.speakers) {
                    if let Some(inside) = speaker_reference(written) {
                        let named = named_within(line, statement.span, inside);
                        self.add(site, &named, Role::Reference(Usage::MayBeText));
                    } else if name::key(written) == name.key() {
                        let span = span_within(line, statement.span, written);
                        let named = Named { name: name.clone(), span };
                        self.add(site, &named, Role::Uses(Kind::Speaker, Usage::Spoken));
                    }
                }
            }
            StatementKind::Spots(spots) => {
                for (named, _) in spots {
                    self.add(site, named, Role::Uses(Kind::Speaker, Usage::Operand));
                }
            }
            StatementKind::Command(command) => {
                self.add(site, &command.name, Role::Uses(Kind::Command, Usage::Operand));
            }
            _ => {}
        }
    }

    fn assigned(&mut self, site: &Site, variable: &Variable, by: &StatementKind) {
        let Some((kind, named)) = name_of(variable) else { return };
        if let StatementKind::Unset(_, indexes) = by {
            self.unset
                .extend((kind == Kind::Global && indexes.is_empty()).then(|| named.name.clone()));
            return self.add(site, named, Role::Uses(kind, Usage::Operand));
        }
        let StatementKind::Assign(assignment) = by else {
            return self.assign(site, kind, named, None);
        };
        let is_whole =
            assignment.indexes.is_empty() && !matches!(assignment.mode, AssignMode::Update(_));
        self.assign(site, kind, named, Some(&assignment.value).filter(|_| is_whole));
        if assignment.mode == AssignMode::FirstValue {
            self.index.initialized.insert(named.name.clone());
        }
    }

    fn target(&mut self, site: &Site, target: &Target) {
        match &target.name {
            TargetName::Written(named) => {
                let usage = if target.or_else.is_some() { Usage::MayBeText } else { Usage::Target };
                self.add_target(site, named, target.global_only, target.is_exact, usage);
            }
            TargetName::Computed(expr) => {
                let takes_arguments = !target.arguments.is_empty() && !target.global_only;
                self.target_with_arguments = takes_arguments.then_some(expr.span);
                let unknowns = &mut self.index.unknowns;
                unknowns.has_indirect_targets = true;
                let is_traceable = matches!(&expr.kind, ExprKind::Reference(_))
                    || matches!(&expr.kind, ExprKind::Variable(named) if name_of(named).is_some());
                if !is_traceable {
                    unknowns.open_targets.insert(site.global);
                }
            }
        }
        for filter in &target.filters {
            self.add(site, &filter.attribute, Role::Uses(Kind::Attribute, Usage::Operand));
        }
        for argument in &target.arguments {
            if let Some(named) = &argument.name {
                self.assign(site, Kind::Local, named, Some(&argument.value));
            }
        }
    }

    fn expr(&mut self, site: &Site, expr: &Expr, usage: Usage) {
        match &expr.kind {
            ExprKind::Literal(Value::Text(text)) => self.quote(text),
            ExprKind::Variable(variable) | ExprKind::WordNamedBy(variable) => {
                self.index.unknowns.has_indirect_words |=
                    matches!(expr.kind, ExprKind::WordNamedBy(_));
                if let Some((kind, named)) = name_of(variable) {
                    self.add(site, named, Role::Uses(kind, usage));
                }
            }
            ExprKind::Reference(named) => {
                // `％（名前）` says where the name ends.
                let is_closed = usage == Usage::Spoken && named.span.end < expr.span.end;
                let usage = if is_closed { Usage::Operand } else { usage };
                self.add(site, named, Role::Reference(usage));
            }
            ExprKind::Call(call) => {
                self.add(site, &call.callee(), Role::Uses(Kind::Function, usage));
                if let Some((label, span)) = call.visited_label()
                    && !self.index.functions.contains_key(&call.name.name)
                    && let text = self.runtime.sources[site.file].slice(span)
                    && let Some((_, written)) = text.match_indices(label).next()
                {
                    self.add_target(
                        site,
                        &named_within(text, span, written),
                        true,
                        true,
                        Usage::Operand,
                    );
                }
            }
            _ => {}
        }
    }
}

fn computed_words(dictionary: &Dictionary) -> impl Iterator<Item = &Name> {
    let is_computed = |value: &WordValue| matches!(value, WordValue::Computed { .. });
    let words = dictionary.tables.words.iter();
    words.filter(move |word| word.values.iter().any(is_computed)).map(|word| &word.name)
}

/// The event that this ghost gets because of the tag. Any other ID of a choice or an anchor runs
/// the label of its name, if there is one.
fn raised_by<'a>(tag: &Tag<'a>, dictionary: &Dictionary) -> Option<&'a str> {
    let text = tag.arguments.filter(|text| !text.contains(['"', '\\']))?;
    let mut arguments = text.split(',');
    let (id, needs_prefix) = match (tag.name, arguments.next()?) {
        ("q", _) => (arguments.next()?, true),
        ("__q" | "_a", id) => (id, true),
        ("!", "raise" | "embed" | "notify") => (arguments.next()?, false),
        ("!", "timerraise" | "timernotify") => (arguments.nth(2)?, false),
        ("!", "open") if arguments.next()?.contains("input") => (arguments.next()?, true),
        _ => return None,
    };
    let is_name = !id.is_empty() && id.chars().all(unicode_ident::is_xid_continue);
    let is_label = || tag.name != "!" && !dictionary.labels_named(None, &name::key(id)).is_empty();
    (is_name && (!needs_prefix || id.starts_with("On") || is_label())).then_some(id)
}

fn name_of(variable: &Variable) -> Option<(Kind, &Named)> {
    match variable {
        Variable::Local(named) => Some((Kind::Local, named)),
        Variable::Global(named) => Some((Kind::Global, named)),
        Variable::Argument(_) => None,
    }
}

/// Where `part`, a slice of `text`, lies in the file that has `text` at `span`.
pub(crate) fn span_within(text: &str, span: Span, part: &str) -> Span {
    let start = span.start as usize + (part.as_ptr().addr() - text.as_ptr().addr());
    Span::new(start, start + part.len())
}

fn named_within(text: &str, span: Span, part: &str) -> Named {
    Named { name: Name::new(part), span: span_within(text, span, part) }
}
