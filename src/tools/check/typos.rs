//! Lines that a slip of the keyboard has made into something else that is valid.

use std::collections::HashSet;

use unicode_ident::{is_xid_continue, is_xid_start};

use super::Checker;
use super::index::{Kind, Role};
use super::walk::{self, Node};
use crate::diagnostic::{Problems, checking as problems};
use crate::name;
use crate::source::Span;
use crate::syntax::{StatementKind, Variable};

/// `＊name` with an indent is text.
pub(super) fn indented_labels(checker: &Checker<'_>, reports: &mut Problems) {
    walk::walk(checker.loaded, |site, node| {
        let Node::Statement(statement) = node else { return };
        let StatementKind::SayMore(..) = statement.kind else { return };
        let source = &checker.runtime.sources[site.file];
        let before = source.slice(Span { start: 0, end: statement.span.start });
        let start = before.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let line = Span { start: start as u32, ..statement.span };
        let text = source.slice(line).trim();
        if text.strip_prefix(['＊', '*']).is_some_and(is_name) {
            reports.push(problems::indented_label(text).with_fix(text).at(site.file, line));
        }
    });
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c| is_xid_start(c) || matches!(c, '_' | '＿'))
        && text.chars().all(is_xid_continue)
}

/// A misspelt `＆条件` is an ordinary attribute, and the label then always takes part.
pub(super) fn conditions_as_attributes(checker: &Checker<'_>, reports: &mut Problems) {
    walk::walk(checker.loaded, |site, node| {
        let Node::Attribute(word) = node else { return };
        let [value] = &*word.values else { return };
        let text = name::key(checker.runtime.sources[site.file].slice(value.span));
        if text.starts_with('$') && ["==", "!=", "<", ">"].iter().any(|sign| text.contains(sign)) {
            reports.push(problems::not_a_condition().at(site.file, word.name.span));
        }
    });
}

/// An input method gives `ー` for the key of `－`, and `ー` can end a name.
pub(super) fn long_vowels_for_minus(checker: &Checker<'_>, reports: &mut Problems) {
    let index = checker.index;
    // A name that is also read, like `ユーザー`, is meant as it stands.
    let with_vowel = index.mentions.iter().filter(|mention| mention.name.key().ends_with('ー'));
    let read: HashSet<_> = with_vowel
        .filter(|mention| matches!(mention.role, Role::Uses(Kind::Local | Kind::Global, _)))
        .map(|mention| &mention.name)
        .collect();
    walk::walk(checker.loaded, |site, node| {
        let Node::Assigned(variable, statement) = node else { return };
        let StatementKind::Assign(_) = statement.kind else { return };
        let (Variable::Local(named) | Variable::Global(named)) = variable else { return };
        let source = &checker.runtime.sources[site.file];
        let Some(stem) = source.slice(named.span).strip_suffix(['ー', 'ｰ']) else { return };
        let key = name::key(stem);
        let is_known = match variable {
            Variable::Global(_) => index.global(&key).is_some(),
            _ => index.locals.contains(&*key),
        };
        let minus = match source.slice(Span { start: named.span.end, ..statement.span }) {
            after if after.starts_with('＝') => '－',
            after if after.starts_with('=') => '-',
            _ => return,
        };
        if is_known && !read.contains(&named.name) {
            let problem = problems::long_vowel_in_name(&named.name, stem);
            reports.push(problem.with_fix(format!("{stem}{minus}")).at(site.file, named.span));
        }
    });
}
