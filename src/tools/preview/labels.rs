//! The list of labels.

use serde::Serialize;

use crate::dictionary::{Dictionary, LabelId, Scope, WordValue};
use crate::name;
use crate::runtime::Runtime;
use crate::sakura::{Lexeme, lex};
use crate::source::SourceFile;
use crate::syntax::satori::LineKind;
use crate::syntax::{Part, Speech, Statement, StatementKind};

const GIST_BYTES: usize = 400;

#[derive(Serialize)]
pub(super) struct Row<'a> {
    id: LabelId,
    name: &'a str,
    parent: Option<LabelId>,
    file: &'a str,
    line: u32,
    /// How its speech begins, which tells namesakes apart.
    gist: String,
}

/// In the order of the files.
pub(super) fn rows(runtime: &Runtime) -> Vec<Row<'_>> {
    let can_start = |id: &LabelId| runtime.dictionary.role(*id).is_none_or(|it| it.is_entrance());
    let labels = runtime.dictionary.labels().filter(can_start);
    let mut rows: Vec<_> = labels.map(|id| row(id, runtime)).collect();
    rows.sort_by_key(|row| (runtime.dictionary[row.id].at.file, row.line));
    rows
}

fn row(id: LabelId, runtime: &Runtime) -> Row<'_> {
    let (label, mut gist) = (&runtime.dictionary[id], String::new());
    let source = &runtime.sources[label.at.file];
    add_speech(&mut gist, runtime.statements_of(id), source, &runtime.dictionary);
    for line in runtime.satori_lines(id).iter().take(GIST_BYTES) {
        if matches!(line.kind, LineKind::Speech(_) | LineKind::Address(_)) {
            gist.extend(
                lex(source.slice(line.span).trim_start_matches('：'))
                    .filter_map(text_of)
                    .chain([" "]),
            );
        }
    }
    gist.truncate(gist.floor_char_boundary(GIST_BYTES));
    let (name, file) = (label.name.written(), &source.name);
    Row { id, name, parent: label.parent, file, line: label.at.line, gist }
}

fn add_speech(
    gist: &mut String,
    statements: &[Statement],
    source: &SourceFile,
    dictionary: &Dictionary,
) {
    for statement in statements {
        match &statement.kind {
            _ if gist.len() >= GIST_BYTES => return,
            StatementKind::Say(speech)
            | StatementKind::SayMore(speech, _)
            | StatementKind::Show(speech) => {
                add_line(gist, speech, source, dictionary);
            }
            // What an answer leads to is not the label's own gist.
            StatementKind::Ask(_) => {}
            kind => kind.blocks(|block| add_speech(gist, block, source, dictionary)),
        }
    }
}

/// What is inserted at run time shows as it is written, unless it only changes the face.
fn add_line(gist: &mut String, speech: &Speech, source: &SourceFile, dictionary: &Dictionary) {
    let start = gist.len();
    for part in &speech.parts {
        match part {
            Part::Markup(span) => gist.extend(lex(source.slice(*span)).filter_map(text_of)),
            Part::Text(span) => gist.push_str(source.slice(*span)),
            Part::InsertOrText(part) => gist.push_str(source.slice(part.expr.span)),
            Part::Char(c) => gist.push(*c),
            Part::SpaceAfterName if gist.len() > start => gist.push(' '),
            Part::Insert(expr) if !is_face(source.slice(expr.span), speech, dictionary) => {
                gist.push_str(source.slice(expr.span));
            }
            _ => {}
        }
    }
    if gist.len() > start {
        gist.push(' ');
    }
}

fn text_of(lexeme: Lexeme<'_>) -> Option<&str> {
    match lexeme {
        Lexeme::Text(text) | Lexeme::Variable(text) => Some(text),
        Lexeme::Tag(_) | Lexeme::Unclosed(_) => None,
    }
}

/// Whether it names a word of the speaker's, or a global one, that holds only tags.
fn is_face(written: &str, speech: &Speech, dictionary: &Dictionary) -> bool {
    let name = name::key(written.trim_start_matches(['@', '＠']));
    let mut scopes = speech.speakers.iter().cloned().map(Scope::Speaker).chain([Scope::Global]);
    let word = scopes.find_map(|scope| dictionary.word_named(&scope, &name));
    let value = word.and_then(|index| dictionary.tables.words.get(index)?.values.first());
    matches!(value, Some(WordValue::Fixed(markup)) if lex(markup).all(|it| text_of(it).is_none()))
}
