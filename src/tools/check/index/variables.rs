//! Which variables may have a value where.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::{Index, Kind, Role};
use crate::baseware::{DEFAULT_HANDLER, Event};
use crate::dictionary::LabelId;
use crate::name::Name;
use crate::resolve::VariableKind;
use crate::runtime::{is_engine_global, is_peer_variable, needs_sigil, system_variable};
use crate::tools::check::Site;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presence {
    Never,
    Sometimes,
    Always,
}

/// Which labels can run in one talk, and so share local variables. It errs towards sharing.
#[derive(Default)]
pub(super) struct Talks {
    /// By label.
    groups: Vec<usize>,
    /// A variable with the group that sets it, or with `None` if any may.
    set: HashSet<(Name, Option<usize>)>,
}

fn variables_of(event: &str) -> Vec<Name> {
    Event::variables(event, &[]).iter().map(|(name, _)| Name::new(name)).collect()
}

/// The local variables of a mouse event, beside its arguments.
pub(crate) fn mouse_variables() -> &'static [Name] {
    static NAMES: LazyLock<Vec<Name>> = LazyLock::new(|| variables_of("OnMouseClick"));
    &NAMES
}

/// Whether this is `r0`, `r1` or a later one.
pub(crate) fn is_reference_variable(name: &str) -> bool {
    name.strip_prefix('r').is_some_and(|number| number.parse::<u32>().is_ok())
}

impl Talks {
    pub(super) fn of(index: &Index) -> Self {
        let labels = &index.runtime.dictionary.tables.labels;
        // Pools are nodes too, numbered after the labels.
        let mut neighbours = vec![Vec::new(); labels.len() + index.pools.all.len()];
        let mut join = |label: LabelId, node: usize| {
            neighbours[label.0 as usize].push(node);
            neighbours[node].push(label.0 as usize);
        };
        for (id, label) in labels.iter().enumerate() {
            let anyone = index.unknowns.has_indirect_targets.then_some(LabelId(0));
            anyone.or(label.parent).into_iter().for_each(|other| join(other, id));
        }
        for (id, pool) in index.pools.all.iter().enumerate() {
            pool.labels.iter().for_each(|label| join(*label, labels.len() + id));
        }
        for mention in &index.mentions {
            if let (Role::Target { pool, .. }, Some(label)) = (&mention.role, mention.site.label) {
                join(label, labels.len() + pool.0);
            }
        }
        let mut groups = vec![usize::MAX; neighbours.len()];
        for start in 0..labels.len() {
            let mut pending = vec![start];
            while let Some(node) = pending.pop() {
                groups[node] = groups[node].min(start);
                pending.append(&mut neighbours[node]);
            }
        }

        let assigned =
            index.mentions.iter().filter(|it| matches!(it.role, Role::Defines(Kind::Local, _)));
        let group = |label: LabelId| groups[label.0 as usize];
        let mut set: HashSet<_> =
            assigned.map(|it| (it.name.clone(), it.site.label.map(group))).collect();
        set.extend(variables_of("OnBoot").into_iter().map(|name| (name, None)));
        for (label, group) in labels.iter().zip(&groups) {
            let event =
                index.runtime.events().event_of(label.name.key()).unwrap_or(label.name.key());
            if event == DEFAULT_HANDLER || Event::of(event).is_mouse {
                set.extend(mouse_variables().iter().map(|name| (name.clone(), Some(*group))));
            }
        }
        Self { groups, set }
    }
}

impl Index {
    /// Whether the variable has a value when the site runs.
    pub(crate) fn presence(&self, kind: VariableKind, site: &Site, name: &str) -> Presence {
        let (is_certain, is_possible) = match kind {
            VariableKind::Local => (false, self.may_have_local(site.label, name)),
            VariableKind::Global => (
                is_engine_global(name) || self.initialized.contains(name),
                self.globals.contains(name),
            ),
            VariableKind::System => (system_variable(name).is_some() && !needs_sigil(name), false),
        };
        match (is_certain, is_possible) {
            (true, _) => Presence::Always,
            (_, true) => Presence::Sometimes,
            _ => Presence::Never,
        }
    }

    /// In the talks that run the label, or without one in any.
    pub(crate) fn may_have_local(&self, label: Option<LabelId>, name: &str) -> bool {
        let Talks { groups, set } = &self.talks;
        let is_set_in = |group| set.contains(&(Name::new(name), group));
        let is_set = match label {
            Some(label) => is_set_in(None) || is_set_in(Some(groups[label.0 as usize])),
            None => {
                self.locals.contains(name) || mouse_variables().iter().any(|it| it.key() == name)
            }
        };
        let has_peers = self.runtime.config.peer_names().next().is_some();
        is_set || is_reference_variable(name) || has_peers && is_peer_variable(name)
    }

    /// Whether `＄名前` falls back on a system variable.
    pub(crate) fn is_system(&self, name: &str) -> bool {
        system_variable(name).is_some() && !(needs_sigil(name) && self.globals.contains(name))
    }

    /// What `＄名前` reads.
    pub(crate) fn local(&self, name: &str) -> Option<Kind> {
        let is_provided = || self.is_system(name) || self.may_have_local(None, name);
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

    pub(crate) fn is_variable(&self, name: &str) -> bool {
        self.local(name).or(self.global(name)).is_some()
    }
}
