//! KNF variables that no script assigns, and that nearly have the name of one that some script does.

use std::collections::{BTreeSet, HashMap};

use super::RESERVED_VARIABLES;
use crate::diagnostic::{Problems, story as problems};
use crate::name::{self, Name};
use crate::source::FileId;
use crate::syntax::Named;

/// Looking for the nearest name reads every name, so only so many are looked up.
const MAX_SEARCHES: usize = 300;

#[derive(Default)]
pub(super) struct Spellings {
    /// Parameters too.
    pub assigned: BTreeSet<Name>,
    pub read: Vec<(FileId, Named)>,
}

impl Spellings {
    /// A name that resembles none is left alone, since a host may set it.
    pub(super) fn typos(&self) -> Problems {
        let known = || self.assigned.iter().map(Name::written).chain(RESERVED_VARIABLES);
        let is_known =
            |name: &Name| self.assigned.contains(name) || RESERVED_VARIABLES.contains(&name.key());
        let (mut searched, mut reports) = (HashMap::new(), Problems::default());
        for (file, Named { name, span }) in self.read.iter().filter(|(_, it)| !is_known(&it.name)) {
            if searched.len() == MAX_SEARCHES {
                break;
            }
            let nearest =
                searched.entry(name).or_insert_with(|| name::nearest(name.key(), known()));
            if nearest.is_some() {
                let problem = problems::never_assigned(name).suggest(*nearest);
                reports.push(problem.at(*file, *span));
            }
        }
        reports
    }
}
