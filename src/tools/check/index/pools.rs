//! The labels that each written target means, worked out once however often it is written.

use std::collections::HashMap;

use crate::dictionary::{Dictionary, LabelId};
use crate::name::Name;
use crate::resolve::{BuiltinTarget, Destination, destination};
use crate::syntax::{Target, TargetName};
use crate::tools::check::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PoolId(pub usize);

pub(crate) struct Pool {
    /// The global label whose local ones are meant.
    pub scope: Option<LabelId>,
    pub target: Name,
    pub labels: Vec<LabelId>,
    pub builtin: Option<BuiltinTarget>,
    /// Whether some label takes part whatever the conditions say.
    pub always_draws: bool,
}

#[derive(Default)]
pub(crate) struct Pools {
    pub all: Vec<Pool>,
    ids: HashMap<(Destination, Name), PoolId>,
}

impl std::ops::Index<PoolId> for Pools {
    type Output = Pool;

    fn index(&self, id: PoolId) -> &Pool {
        &self.all[id.0]
    }
}

impl Pools {
    /// `caller` is none for a target that means global labels only.
    pub(super) fn add(
        &mut self,
        dictionary: &Dictionary,
        caller: Option<LabelId>,
        target: &Name,
    ) -> PoolId {
        let found = destination(dictionary, caller, target.key());
        *self.ids.entry((found, target.clone())).or_insert_with(|| {
            let (scope, labels, builtin) = match found {
                Destination::Labels(scope) => {
                    (scope, dictionary.candidates(scope, target.key()), None)
                }
                Destination::Builtin(builtin) => (None, Vec::new(), Some(builtin)),
            };
            let always_draws = labels
                .iter()
                .any(|id| dictionary[*id].condition.is_none() && dictionary[*id].weight > 0);
            self.all.push(Pool { scope, target: target.clone(), labels, builtin, always_draws });
            PoolId(self.all.len() - 1)
        })
    }

    /// Nothing for a target that comes from a value.
    pub(crate) fn of(
        &self,
        dictionary: &Dictionary,
        site: &Site,
        target: &Target,
    ) -> Option<PoolId> {
        let TargetName::Written(named) = &target.name else { return None };
        let caller = site.label.filter(|_| !target.global_only);
        self.ids
            .get(&(destination(dictionary, caller, named.name.key()), named.name.clone()))
            .copied()
    }
}
