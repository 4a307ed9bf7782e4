//! Labels for a touch on a region that the shell does not have.

use std::collections::HashSet;

use super::index::Role;
use super::{Checker, walk};
use crate::diagnostic::{Problems, checking as problems};
use crate::shell::Shell;

pub(super) fn unknown(checker: &Checker<'_>, reports: &mut Problems) {
    let (events, index) = (checker.runtime.events(), checker.index);
    let mut labels: Vec<_> = walk::labels(checker.loaded)
        .filter(|(id, ..)| checker.runtime.dictionary[*id].parent.is_none())
        .filter(|(.., label)| events.needs_region(label.name.name.key()))
        .collect();
    let Some(shell) = labels.first().and_then(|_| Shell::read(checker.files)) else { return };
    let regions = shell.region_names();
    // A shell without any is a placeholder, or still being drawn.
    if regions.is_empty() {
        return;
    }
    let reachable = events.mouse_labels(regions);

    // One that the script itself runs needs no region.
    let mut settled: HashSet<_> = reachable.iter().map(String::as_str).collect();
    let mut pools = HashSet::new();
    for mention in &index.mentions {
        match mention.role {
            Role::Target { pool, .. } => pools.insert(pool),
            Role::Event => settled.insert(mention.name.key()),
            _ => continue,
        };
    }
    let drawn: HashSet<_> = pools.into_iter().flat_map(|it| &index.pools[it].labels).collect();
    labels.retain(|(id, _, label)| {
        let name = label.name.name.key();
        !drawn.contains(id) && !index.quoted.contains(name) && settled.insert(name)
    });
    for (_, file, label) in labels {
        let name = &label.name.name;
        // Most of the name is the same in all of them, so only a slip of two letters counts.
        let nearest = checker.nearest(name.key(), reachable.iter().map(String::as_str));
        let is_slip =
            |it: &&str| strsim::osa_distance(&it.to_lowercase(), &name.key().to_lowercase()) <= 2;
        let problem = problems::unknown_region(name).suggest(nearest.filter(is_slip));
        reports.push(problem.at(file, label.name.span));
    }
}
