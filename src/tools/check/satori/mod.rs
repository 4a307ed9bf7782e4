//! The checks of Satori's dictionaries. Satori goes on after any mistake, so these are warnings.

mod expressions;
mod names;
mod support;
mod tabs;

use crate::diagnostic::Problems;
use crate::tools::check::Checker;
use crate::tools::check::walk::satori::walk;

pub(super) fn mistakes(checker: &Checker<'_>, reports: &mut Problems) {
    let mut visitors = [
        names::unknown(checker),
        tabs::misplaced(checker),
        expressions::broken(checker),
        expressions::argument_counts(checker),
        support::unsupported(checker),
        support::in_conf(checker),
        support::plugins(checker),
    ];
    walk(checker.loaded, |place, node| {
        visitors.iter_mut().for_each(|visit| visit(place, node, reports));
    });
    support::trusted_plugins(checker, reports);
}
