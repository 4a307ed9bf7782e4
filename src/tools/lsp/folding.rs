//! The stretches of a script that an editor can fold away.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::analysis::Analysis;
use super::outline;
use crate::name;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::StatementKind;
use crate::tools::check::{Node, walk};

/// The last line by the first, from 1, and whether it is a comment.
type Folds = BTreeMap<u32, (u32, bool)>;

pub(super) fn of(analysis: &Analysis, file: FileId, limit: usize) -> Value {
    let (source, mut folds) = (analysis.source(file), Folds::new());
    let lines = |span: Span| (source.line_of(span.start), source.line_of(span.end));
    let sections = outline::entries(analysis, file);
    for entry in sections.iter().flat_map(|entry| entry.children.iter().chain([entry])) {
        let (first, last) = lines(entry.extent);
        folds.insert(first, (last, false));
    }
    // For each line that opens a block, whether it also closes the branch before it.
    let (mut openers, mut code) = (BTreeMap::new(), BTreeMap::new());
    walk(&analysis.loaded, |site, node| match node {
        _ if site.file != file => {}
        Node::Code(_, span) => {
            let (first, last) = lines(Span { end: source.trim(span).end, ..span });
            code.insert(first, last);
            // From the fence above.
            folds.insert(first.saturating_sub(1), (last, false));
        }
        Node::Statement(statement) => match &statement.kind {
            StatementKind::Loop(..) => _ = openers.insert(lines(statement.span).0, false),
            StatementKind::If(branches) => {
                let each = branches.iter().enumerate();
                openers.extend(each.map(|(nth, branch)| (lines(branch.span).0, nth > 0)));
            }
            _ => {}
        },
        _ => {}
    });
    let is_code = |line| code.range(..=line).next_back().is_some_and(|(_, last)| line <= *last);
    add_blocks_and_comments(source, &openers, is_code, &mut folds);
    let shown = |(first, (last, is_comment)): (u32, (u32, bool))| {
        let mut fold = json!({ "startLine": first.saturating_sub(1), "endLine": last - 1 });
        if is_comment {
            fold["kind"] = "comment".into();
        }
        fold
    };
    folds.into_iter().filter(|(first, (last, _))| first < last).take(limit).map(shown).collect()
}

/// The trees keep neither comments nor `！終`.
fn add_blocks_and_comments(
    source: &SourceFile,
    openers: &BTreeMap<u32, bool>,
    is_code: impl Fn(u32) -> bool,
    folds: &mut Folds,
) {
    let (mut open, mut comment) = (Vec::new(), None);
    for (line, span) in (1..).zip(source.lines()) {
        let text = name::key(if is_code(line) { "" } else { source.slice(span).trim() });
        comment = comment.or(Some(line)).filter(|_| text.starts_with('#'));
        folds.extend(comment.map(|first| (first, (line, true))));
        let directive = text.strip_prefix('!').and_then(|rest| rest.split_whitespace().next());
        if openers.get(&line) == Some(&true) || matches!(directive, Some("終" | "end")) {
            folds.extend(open.pop().map(|first| (first, (line - 1, false))));
        }
        open.extend(openers.contains_key(&line).then_some(line));
    }
}
