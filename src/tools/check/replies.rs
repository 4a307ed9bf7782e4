//! Headers that a talk cannot set, and sites whose address is a script.

use super::Checker;
use super::walk::{self, Node};
use crate::baseware::{HEADER_COMMAND, REPLY_HEADERS, SITE_COMMAND, is_script, reply_header};
use crate::diagnostic::{Problems, extending as problems};
use crate::name;
use crate::syntax::{Argument, ExprKind, Statement, StatementKind};

pub(super) fn mistakes(checker: &Checker<'_>, reports: &mut Problems) {
    let literal = |argument: &Argument| match &argument.value.kind {
        ExprKind::Literal(value) => Some((value.to_string(), argument.value.span)),
        _ => None,
    };
    walk::walk(checker.loaded, |site, node| {
        let Node::Statement(Statement { kind: StatementKind::Command(command), .. }) = node else {
            return;
        };
        let (key, arguments) = (command.name.name.key(), command.arguments.iter());
        if checker.runtime.config.command.contains_key(key) {
            return;
        }
        if SITE_COMMAND.contains(&key) {
            let scripts = arguments.skip(1).filter_map(literal).filter(|(url, _)| is_script(url));
            reports
                .extend(scripts.map(|(_, span)| problems::script_as_address().at(site.file, span)));
        } else if HEADER_COMMAND.contains(&key) {
            let first =
                arguments.clone().find(|argument| argument.name.is_none()).and_then(literal);
            let named = arguments.flat_map(|argument| &argument.name);
            for (written, span) in named.map(|it| (it.name.to_string(), it.span)).chain(first) {
                let key = name::key(&written);
                if reply_header(&key).is_none() {
                    let nearest = checker.nearest(&key, REPLY_HEADERS);
                    let problem = problems::unknown_header(&written).suggest(nearest);
                    reports.push(problem.at(site.file, span));
                }
            }
        }
    });
}
