//! Fills the index from the trees.

use std::collections::{HashMap, HashSet};

use super::{Index, Kind, Mention, Role, Usage, rune_code, unread};
use crate::check::events::raised_by;
use crate::check::walk::{self, Node, Site};
use crate::dictionary::{LabelId, Scope, WordValue};
use crate::name::Name;
use crate::runtime::{Loaded, Runtime};
use crate::sakura::{Lexeme, lex};
use crate::source::{Span, is_space};
use crate::syntax::{
    Expr, ExprKind, Named, Repetition, Statement, StatementKind, Target, TargetName, Variable,
};
use crate::{Value, name};

pub(super) struct Builder<'a> {
    pub runtime: &'a Runtime,
    pub index: Index,
    /// Identifiers in Rune code, some of which will turn out to name functions or constants.
    pub identifiers: Vec<Mention>,
}

impl Index {
    pub(crate) fn of(loaded: &Loaded) -> Self {
        let runtime = &loaded.runtime;
        let mut builder = Builder { runtime, index: Self::default(), identifiers: Vec::new() };
        for (scope, functions) in runtime.functions() {
            for name in functions.keys() {
                builder.index.functions.entry(name.clone()).or_default().insert(scope.clone());
            }
        }
        for (scope, name) in runtime.constants() {
            builder.index.constants.entry(name.clone()).or_default().insert(scope.clone());
        }
        walk::walk(loaded, |site, node| builder.node(site, node));
        rune_code::add_files(&mut builder);

        let Builder { mut index, identifiers, .. } = builder;
        for mention in identifiers {
            let is_defined = |kind: &Kind| index.table(*kind).contains_key(&mention.name);
            let kind = [Kind::Function, Kind::Constant].into_iter().find(is_defined);
            let used = |kind| Mention { role: Role::Uses(kind, Usage::Rune), ..mention };
            index.mentions.extend(kind.map(used));
        }
        index.mentions.sort_by_key(|mention| (mention.site.file, mention.span.start));
        let labels = runtime.dictionary.tables.labels.iter();
        index.labels = labels.map(|label| (label.name.clone(), label.parent)).collect();
        index.has_peers = runtime.config.peer_names().next().is_some();
        index.unread = unread::names(loaded, &index.mentions);
        index.note_open_targets(runtime);
        index
    }

    /// A target is open unless it comes from fixed words or from variables that only get literals.
    fn note_open_targets(&mut self, runtime: &Runtime) {
        let is_computed = |value: &WordValue| matches!(value, WordValue::Computed { .. });
        let words = runtime.dictionary.tables.words.iter();
        let computed_words: HashSet<_> = words
            .filter(|word| word.values.iter().any(is_computed))
            .map(|word| &word.name)
            .collect();
        let is_open = |mention: &Mention| {
            self.symbols(mention).next().is_none()
                || self.symbols(mention).any(|symbol| match symbol.kind {
                    Kind::Word => computed_words.contains(&symbol.name),
                    kind @ (Kind::Local | Kind::Global) => {
                        self.unknowns.set_by_name.contains(&kind)
                            || self.unknowns.computed.contains(&(kind, symbol.name))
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
    pub(super) fn add(&mut self, site: &Site, named: &Named, role: Role) {
        let name = &named.name;
        match &role {
            Role::Defines(Kind::Word, scope) => {
                self.index.words.entry(name.clone()).or_default().insert(scope.clone());
                match scope {
                    Scope::Label(id) => {
                        self.index.label_words.extend(site.global.map(|id| (id, name.clone())));
                        self.index.label_words.insert((*id, name.clone()))
                    }
                    _ => self
                        .index
                        .shared_words
                        .entry(name.clone())
                        .or_default()
                        .insert(scope.clone()),
                };
            }
            Role::Defines(Kind::Function, scope) => {
                self.index.functions.entry(name.clone()).or_default().insert(scope.clone());
            }
            Role::Defines(Kind::Constant, scope) => {
                self.index.constants.entry(name.clone()).or_default().insert(scope.clone());
            }
            Role::Defines(Kind::Local, _) => _ = self.index.locals.insert(name.clone()),
            Role::Defines(Kind::Global, _) => _ = self.index.globals.insert(name.clone()),
            _ => {}
        }
        let Runtime { dictionary, sources, .. } = self.runtime;
        let line = sources.locate(site.file, named.span);
        let defining_scope = dictionary.defining_scope(name.key(), line).cloned();
        let (site, name, span) = (site.clone(), name.clone(), named.span);
        self.index.mentions.push(Mention { site, name, span, role, defining_scope });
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

    pub(super) fn add_target(
        &mut self,
        site: &Site,
        named: &Named,
        global_only: bool,
        usage: Usage,
    ) {
        let caller = site.label.filter(|_| !global_only);
        let pool = self.index.pools.add(&self.runtime.dictionary, caller, &named.name);
        self.add(site, named, Role::Target { pool, global_only, usage });
    }

    /// `value` is none where it is not written in Pasta.
    pub(super) fn assign(&mut self, site: &Site, kind: Kind, named: &Named, value: Option<&Expr>) {
        if !value.is_some_and(|value| matches!(value.kind, ExprKind::Literal(_))) {
            self.index.unknowns.computed.insert((kind, named.name.clone()));
        }
        self.add(site, named, Role::Defines(kind, Scope::Global));
    }

    pub(super) fn quote(&mut self, text: &str) {
        self.index.quoted.extend(unread::names_in(&name::key(text)).map(str::to_owned));
    }

    /// The events and the names in the tags of this text.
    pub(super) fn markup(&mut self, site: &Site, span: Span) {
        let text = self.runtime.sources[site.file].slice(span);
        for lexeme in lex(text) {
            let Lexeme::Tag(tag) = lexeme else { continue };
            if let Some(event) = raised_by(&tag, &self.runtime.dictionary) {
                self.add(site, &named_within(text, span, event), Role::Event);
            }
            self.quote(tag.arguments.unwrap_or_default());
        }
    }

    fn node(&mut self, site: &Site, node: Node<'_>) {
        match node {
            Node::Label(id, label) => {
                let scope = self.runtime.dictionary[id].parent.map_or(Scope::Global, Scope::Label);
                self.add(site, &label.name, Role::Defines(Kind::Label, scope));
            }
            Node::Actor(named) => {
                self.add(site, named, Role::Defines(Kind::Speaker, Scope::Global))
            }
            Node::Word(scope, word) => {
                let own = self.keeper(site, &word.name).unwrap_or_else(|| scope.clone());
                self.index.words.entry(word.name.name.clone()).or_default().insert(scope.clone());
                self.add(site, &word.name, Role::Defines(Kind::Word, own));
            }
            Node::Attribute(word) => {
                self.add(site, &word.name, Role::Defines(Kind::Attribute, Scope::Global));
            }
            Node::Code(scope, span) => rune_code::add(self, site, Some(scope), span),
            Node::Statement(statement) => self.statement(site, statement),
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
                for (written, name) in head
                    .split(is_sign)
                    .map(|name| name.trim_matches(is_space))
                    .zip(&*speech.speakers)
                {
                    if name::key(written) == name.key() {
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
            StatementKind::Assign(assignment) => {
                if let Some((kind, named)) = name_of(&assignment.variable) {
                    self.assign(site, kind, named, Some(&assignment.value));
                }
            }
            StatementKind::Loop(repetition, _) => {
                if let Repetition::Range { variable, .. } = &**repetition
                    && let Some((kind, named)) = name_of(variable)
                {
                    self.assign(site, kind, named, None);
                }
            }
            StatementKind::Command(command) => {
                self.add(site, &command.name, Role::Uses(Kind::Command, Usage::Operand));
            }
            _ => {}
        }
    }

    fn target(&mut self, site: &Site, target: &Target) {
        match &target.name {
            TargetName::Written(named) => {
                self.add_target(site, named, target.global_only, Usage::Target);
            }
            TargetName::Computed(expr) => {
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
                if let Some((kind, named)) = name_of(variable) {
                    self.add(site, named, Role::Uses(kind, usage));
                }
            }
            ExprKind::Reference(named) => {
                // `％（名前）` says where the name ends.
                let is_closed = usage == Usage::Spoken && named.span.end < expr.span.end;
                self.add(
                    site,
                    named,
                    Role::Reference(if is_closed { Usage::Operand } else { usage }),
                );
            }
            ExprKind::Call(call) => self.add(site, &call.name, Role::Uses(Kind::Function, usage)),
            _ => {}
        }
    }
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
