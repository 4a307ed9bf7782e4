//! Lines that can never run.

use super::walk;
use super::{Checker, Site};
use crate::diagnostic::{Problems, checking as problems};
use crate::syntax::{Statement, StatementKind, Target};

impl Checker<'_> {
    /// A jump does nothing when filters or conditions leave no label.
    fn always_jumps(&self, site: &Site, target: &Target) -> bool {
        let pool = self.index.pool_of(site, target).map(|id| &self.index.pools[id]);
        target.filters.is_empty() && pool.is_some_and(|it| it.always_draws || it.builtin.is_some())
    }

    /// Whether the statement after these is never reached. Reports each that is cut off inside.
    pub(super) fn leaves(&self, site: &Site, body: &[Statement], reports: &mut Problems) -> bool {
        let mut statements = body.iter();
        let exit = statements.find(|statement| match &statement.kind {
            StatementKind::Jump(target) => self.always_jumps(site, target),
            StatementKind::Return | StatementKind::Break | StatementKind::Continue => true,
            StatementKind::If(branches) => {
                let leaving =
                    branches.iter().filter(|branch| self.leaves(site, &branch.body, reports));
                leaving.count() == branches.len()
                    && branches.last().is_some_and(|last| last.condition.is_none())
            }
            // Any other block may not run at all.
            kind => {
                kind.blocks(|block| _ = self.leaves(site, block, reports));
                false
            }
        });
        if let Some((exit, next)) = exit.zip(statements.next()) {
            let line = self.runtime.sources[site.file].line_of(exit.span.start);
            reports.push(problems::unreachable_line(line).at(site.file, next.span));
        }
        exit.is_some()
    }
}

pub(super) fn unreachable_lines(checker: &Checker<'_>, reports: &mut Problems) {
    for (id, _, label) in walk::labels(checker.loaded) {
        checker.leaves(&Site::of(id, &checker.runtime.dictionary), &label.body, reports);
    }
}
