//! What can be told without playing: who calls each label, and who reads and sets each variable.

use std::collections::{HashMap, HashSet};

use crate::Value;
use crate::baseware::stand_in;
use crate::dictionary::{BodyKind, LabelId};
use crate::runtime::{Loaded, Runtime, global_key};
use crate::source::Location;
use crate::syntax::{Expr, ExprKind, Filter, Target, TargetName, Variable, is_init_label};
use crate::tools::check::index::{Index, Kind, Role, Symbol, Usage, is_reference_variable};
use crate::tools::check::{Node, Site, walk};

#[derive(Default)]
pub(super) struct Survey {
    /// The variables that stand in for the properties which are read.
    pub properties: HashSet<String>,
    /// Global labels that another one calls by a written name.
    pub called: HashSet<LabelId>,
    pub open_calls: Vec<OpenCall>,
    pub globals: HashMap<String, Assignments>,
    /// The global labels that set each; none stands for a .rune file.
    pub locals: HashMap<String, HashSet<Option<LabelId>>>,
    /// The file, the line and the name of each `＄名前`.
    pub local_reads: HashSet<(String, u32, String)>,
    /// The names that each global label reads, its local labels included. `＄０` counts as `r0`.
    reads: HashMap<LabelId, HashSet<String>>,
}

/// A call, jump or choice whose target or filter depends on a value.
pub(super) struct OpenCall {
    pub at: Location,
    pub caller: LabelId,
    /// The scope of the labels that it may go to, and the start of their names.
    pub meant: (Option<LabelId>, String),
    pub has_arguments: bool,
}

/// What is assigned to a global variable after the load.
#[derive(Default)]
pub(super) struct Assignments {
    pub constants: Vec<Value>,
    pub is_computed: bool,
}

pub(super) fn condition_of(runtime: &Runtime, label: LabelId) -> Option<&Expr> {
    match &runtime.body(runtime.dictionary[label].condition?.code)?.kind {
        BodyKind::Condition(condition) => Some(condition),
        _ => None,
    }
}

impl Survey {
    pub(super) fn of(loaded: &Loaded) -> Self {
        let (mut survey, index) = (Self::default(), Index::of(loaded));
        survey.add_assignments(&loaded.runtime, &index);
        survey.add_mentions(&loaded.runtime, &index);
        let mut line = Default::default();
        walk(loaded, |site, node| match node {
            Node::Statement(statement) => line = statement.span,
            Node::Expr(Expr { kind: ExprKind::Property(name), .. }, _) => {
                survey.properties.insert(stand_in(name));
                survey.globals.entry(stand_in(name)).or_default().is_computed = true;
            }
            Node::Target(target) => {
                let at = loaded.runtime.sources.locate(site.file, line);
                survey.open_calls.extend(open_call(&index, site, target, at));
            }
            Node::Expr(expr, _) => {
                if let ExprKind::Variable(read) | ExprKind::WordNamedBy(read) = &expr.kind
                    && let Variable::Argument(index) = read
                {
                    survey.add_read(site, format!("r{index}"));
                }
            }
            _ => {}
        });
        survey
    }

    fn add_assignments(&mut self, runtime: &Runtime, index: &Index) {
        let is_init = |id: LabelId| is_init_label(&runtime.dictionary[id].name);
        for assignment in &index.assignments {
            let name = assignment.name.key();
            if assignment.kind == Kind::Local {
                self.locals.entry(name.to_owned()).or_default().insert(assignment.label);
            } else if !assignment.label.is_some_and(is_init) {
                let known = self.globals.entry(global_key(name).to_owned()).or_default();
                known.is_computed |= assignment.literal.is_none();
                known.constants.extend(assignment.literal.clone());
            }
        }
    }

    fn add_mentions(&mut self, runtime: &Runtime, index: &Index) {
        let mut callers = HashMap::<_, HashSet<_>>::new();
        let is_local = |symbol: Symbol| matches!(symbol.kind, Kind::Local | Kind::System);
        for mention in &index.mentions {
            let (site, name) = (&mention.site, || mention.name.key().to_owned());
            match mention.role {
                Role::Target { pool, usage: Usage::Target | Usage::MayBeText, .. }
                    if index.pools[pool].scope.is_none() =>
                {
                    callers.entry(pool).or_default().extend(site.global);
                }
                Role::Uses(Kind::Local, usage) if usage != Usage::Rune => {
                    let source = &runtime.sources[site.file];
                    let line = source.line_of(mention.span.start);
                    self.local_reads.insert((source.name.clone(), line, name()));
                    self.add_read(site, name());
                }
                Role::Reference(_) if index.symbols(mention).any(is_local) => {
                    self.add_read(site, name());
                }
                _ => {}
            }
        }
        for (pool, callers) in callers {
            let called =
                index.pools[pool].labels.iter().map(|id| runtime.dictionary.global_of(*id));
            self.called
                .extend(called.filter(|label| callers.len() > 1 || !callers.contains(label)));
        }
    }

    fn add_read(&mut self, site: &Site, name: String) {
        site.global.map(|label| self.reads.entry(label).or_default().insert(name));
    }

    pub(super) fn reads_arguments(&self, label: LabelId) -> bool {
        self.reads.get(&label).is_some_and(|names| names.iter().any(|it| is_reference_variable(it)))
    }

    /// Whether it reads an argument, or a local variable that another label sets.
    pub(super) fn needs_caller(&self, label: LabelId) -> bool {
        let setters = |name| self.locals.get(name).into_iter().flatten();
        let is_set_elsewhere = |name| setters(name).any(|setter| *setter != Some(label));
        self.reads_arguments(label)
            || self.reads.get(&label).is_some_and(|names| names.iter().any(is_set_elsewhere))
    }
}

fn open_call(index: &Index, site: &Site, target: &Target, at: Location) -> Option<OpenCall> {
    let is_computed = |filter: &Filter| !matches!(filter.value.kind, ExprKind::Literal(_));
    let meant = match &target.name {
        TargetName::Written(named) if target.filters.iter().any(is_computed) => {
            (index.pools[index.pool_of(site, target)?].scope, named.name.key().to_owned())
        }
        TargetName::Computed(_) if !target.global_only => (site.global, String::new()),
        _ => return None,
    };
    Some(OpenCall { at, caller: site.label?, meant, has_arguments: !target.arguments.is_empty() })
}
