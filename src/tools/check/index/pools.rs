//! The labels that each written target means, worked out once however often it is written.

use std::collections::HashMap;

use super::Index;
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
    pub is_exact: bool,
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
        is_exact: bool,
    ) -> PoolId {
        let found = destination(dictionary, target.key(), caller, is_exact);
        *self.ids.entry((found, target.clone())).or_insert_with(|| {
            let (scope, labels, builtin) = match found {
                Destination::Labels(scope) => {
                    (scope, dictionary.candidates(scope, target.key()), None)
                }
                Destination::Namesakes(scope) => {
                    (scope, dictionary.labels_named(scope, target.key()).to_vec(), None)
                }
                Destination::Builtin(builtin) => (None, Vec::new(), Some(builtin)),
            };
            let always_draws = labels.iter().map(|id| &dictionary[*id]).any(|label| {
                label.condition.is_none() && label.weight > 0 && label.computed_weight().is_none()
            });
            self.all.push(Pool {
                scope,
                target: target.clone(),
                is_exact,
                labels,
                builtin,
                always_draws,
            });
            PoolId(self.all.len() - 1)
        })
    }
}

impl Index {
    /// Nothing for a target that comes from a value.
    pub(crate) fn pool_of(&self, site: &Site, target: &Target) -> Option<PoolId> {
        let TargetName::Written(named) = &target.name else { return None };
        let caller = site.label.filter(|_| !target.global_only);
        let found =
            destination(&self.runtime.dictionary, named.name.key(), caller, target.is_exact);
        self.pools.ids.get(&(found, named.name.clone())).copied()
    }
}
