//! Ordinary writing that the language has to read as something else.

use std::collections::{HashMap, HashSet};

use super::Checker;
use super::index::{Kind, Role, Usage, span_within};
use super::walk::{self, Node};
use crate::Value;
use crate::diagnostic::{Problem, Problems, prose as problems};
use crate::name::{self, Name};
use crate::runtime::needs_sigil;
use crate::sakura::{Lexeme, lex};
use crate::source::{SourceFile, Span, is_space};
use crate::syntax::pasta::{addresses, columns, has_colon_as_text};
use crate::syntax::{
    AssignMode, Assignment, Expr, ExprKind, Part, Phrase, Statement, StatementKind, Variable,
};

const MAX_NAME_WORDS: usize = 4;
const MAX_NAME_BYTES: usize = 64;
/// With a word after it, each of these opens a heading rather than a name.
const HEADINGS: &str = "Act Book Chapter Day Episode Fun Level Lesson Note Option Part Phase Plan Pro Question Round Rule Scene Section Stage Step Tip";
const SENTENCE_ENDS: [char; 9] = ['。', '！', '？', '…', '」', '♪', '.', '!', '?'];
/// Unlike `「…」` and `"…"`, these do not keep a word's value together.
const BRACKETS: [(char, char); 9] = [
    ('“', '”'),
    ('‘', '’'),
    ('«', '»'),
    ('『', '』'),
    ('（', '）'),
    ('(', ')'),
    ('【', '】'),
    ('《', '》'),
    ('〈', '〉'),
];

type Finding = (Problem, Span);

/// Continuations that were meant as something else, and comments that were meant as continuations.
pub(super) fn misread_lines(checker: &Checker<'_>, reports: &mut Problems) {
    for (_, file, label) in walk::labels(checker.loaded) {
        let source = &checker.runtime.sources[file];
        let (mut speech, mut above) = (Span::default(), Span::default());
        let mut found = Vec::new();
        Statement::walk(&label.body, &mut |Statement { span, kind }| match kind {
            StatementKind::Say(_) => {
                (speech, above) = (*span, *span);
                found.extend(lost_continuation(source, speech, *span));
            }
            StatementKind::SayMore(more, _) => {
                found.extend(undeclared_speaker(source, speech, above, *span));
                above = *span;
                found.extend(spoken_sum(source, *span, &more.parts));
                found.extend(lost_continuation(source, speech, *span));
            }
            StatementKind::Choice(_, text) => found.extend(dropped_variable(source, text)),
            _ => {}
        });
        reports.extend(found.into_iter().map(|(problem, span)| problem.at(file, span)));
    }
}

fn indent(source: &SourceFile, text: Span) -> usize {
    let line = source.line_span(source.line_of(text.start)).unwrap_or(text);
    columns(source.slice(Span { end: text.start, ..line }))
}

/// The words of a text that could be somebody's name.
fn name_words(text: &str) -> Option<Vec<&str>> {
    let is_name_char = |c: char| c.is_alphanumeric() || is_space(c) || ".'’-・＝=&＆_".contains(c);
    (text.len() <= MAX_NAME_BYTES && text.chars().all(is_name_char))
        .then(|| text.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>())
        .filter(|words| (1..=MAX_NAME_WORDS).contains(&words.len()))
}

/// `Old Man: Go away.` has no speaker, since one that is not declared has no spaces.
fn undeclared_speaker(
    source: &SourceFile,
    speech: Span,
    above: Span,
    line: Span,
) -> Option<Finding> {
    let text = source.slice(line);
    let (head, said) = text.split_once(['：', ':'])?;
    let head = head.trim_end_matches(is_space);
    let words = name_words(head).filter(|words| words.len() > 1)?;
    let (first, last) = (words[0], words[words.len() - 1]);
    let speaker = source.slice(speech).split(['：', ':']).next()?;
    let is_capital = |word: &str| !word.starts_with(char::is_lowercase);
    let is_under_text = indent(source, line) > indent(source, speech) + columns(speaker);
    let is_name =
        (is_capital(first) || !is_capital(speaker)) && (words.len() == 2 || is_capital(last));
    // Where a continuation is likely, it takes a title and a new sentence after it.
    let is_upper = |word: &str| word.starts_with(char::is_uppercase);
    let may_start = !is_under_text || source.slice(above).ends_with(SENTENCE_ENDS);
    let is_title = (is_upper(first) || may_start && ["the", "a", "an"].contains(&first))
        && is_upper(last)
        && !HEADINGS.split(' ').any(|heading| heading == first)
        && said
            .chars()
            .find(|c| c.is_alphanumeric())
            .is_some_and(|c| c.is_alphabetic() && !c.is_lowercase());
    ((is_name && !is_under_text || is_title) && !has_colon_as_text(text))
        .then(|| (problems::undeclared_speaker(head), span_within(text, line, head)))
}

/// `＄＊好感度＋１` lacks the `＝` that would make it an assignment.
fn spoken_sum(source: &SourceFile, line: Span, parts: &[Part]) -> Option<Finding> {
    let Part::Insert(first) = parts.first()? else { return None };
    let ExprKind::Variable(Variable::Local(_) | Variable::Global(_)) = first.kind else {
        return None;
    };
    let rest = source.slice(Span { start: first.span.end, ..line }).trim_start();
    let sign = rest.chars().next().filter(|c| "＋+－-−＊*×".contains(*c))?;
    let (before, operand) = rest.split_at(sign.len_utf8());
    let key = name::key(operand.split(['＃', '#']).next()?.trim_matches(is_space));
    let is_variable =
        |name: &str| name.trim_start_matches('*').chars().all(unicode_ident::is_xid_continue);
    let amount = match key.strip_prefix('$') {
        Some(name) if matches!(sign, '＋' | '+') && is_variable(name) => operand,
        None if Value::parse_number(&key).is_some() => operand,
        None if key == name::key(before) && !"＊*×".contains(sign) => "1",
        _ => return None,
    };
    let head = source.slice(Span { end: line.end - operand.len() as u32, ..line });
    let meant = format!("{head}{}{amount}", if sign.is_ascii() { '=' } else { '＝' });
    (first.span.start == line.start)
        .then(|| (problems::missing_equals(source.slice(line), &meant).with_fix(&meant), line))
}

/// `#1 in town` under a speech is a comment.
fn lost_continuation(source: &SourceFile, speech: Span, above: Span) -> Option<Finding> {
    let lines = (source.line_of(above.start) + 1..).map_while(|number| source.line_span(number));
    let line = lines.map(|line| source.trim(line)).find(|line| line.start < line.end)?;
    let text = source.slice(line);
    if !starts_with_number_sign(text) {
        return None;
    }
    let (own, speakers) = (indent(source, line), indent(source, speech));
    let is_unfinished = !source.slice(above).ends_with(SENTENCE_ENDS);
    let colon = if text.starts_with('#') { ':' } else { '：' };
    (own > speakers || own == speakers && is_unfinished)
        .then(|| (problems::text_as_comment(text).with_fix(format!("{colon}{text}")), line))
}

fn starts_with_number_sign(text: &str) -> bool {
    text.strip_prefix(['＃', '#']).is_some_and(|rest| rest.starts_with(is_digit))
}

fn is_digit(c: char) -> bool {
    matches!(c, '0'..='9' | '０'..='９')
}

/// The text of a choice is plain, so nothing in it is left for the baseware to fill in.
fn dropped_variable(source: &SourceFile, parts: &[Part]) -> Option<Finding> {
    parts.iter().find_map(|part| {
        let Part::Markup(span) = part else { return None };
        let text = source.slice(*span);
        lex(text).find_map(|lexeme| match lexeme {
            Lexeme::Variable(raw) => {
                Some((problems::dropped_from_choice(raw), span_within(text, *span, raw)))
            }
            _ => None,
        })
    })
}

/// Values that lose a part: to a comma, to a comment, or to being read as a number.
pub(super) fn misread_values(checker: &Checker<'_>, reports: &mut Problems) {
    walk::walk(checker.loaded, |site, node| {
        let source = &checker.runtime.sources[site.file];
        let found = match node {
            Node::Word(_, word) | Node::Attribute(word) => split_number(source, &word.values)
                .or_else(|| split_brackets(source, &word.values))
                .map(|span| (problems::split_value(source.slice(span)), span))
                .or_else(|| lost_tail(source, word.values.last()?.span)),
            Node::Statement(Statement { kind: StatementKind::Assign(assignment), .. })
                if assignment.mode == AssignMode::FirstValue =>
            {
                let value = &assignment.value;
                lost_zeros(source, value).or_else(|| lost_tail(source, value.span))
            }
            _ => None,
        };
        reports.extend(found.map(|(problem, span)| problem.at(site.file, span)));
    });
}

/// `1,000円`, but not the list `100,200,300`.
fn split_number(source: &SourceFile, values: &[Phrase]) -> Option<Span> {
    let separator =
        |pair: &[Phrase]| source.slice(Span { start: pair[0].span.end, end: pair[1].span.start });
    let is_tight = |pair: &[Phrase]| matches!(separator(pair), "," | "，");
    let is_list = values.windows(2).all(is_tight)
        && values.iter().all(|value| source.slice(value.span).chars().all(is_digit));
    let first_length = source.slice(values.first()?.span).chars().count();
    let is_one_number = first_length < 3
        && (first_length == 1 || values.len() == 2)
        && values[1..].iter().all(|value| source.slice(value.span).chars().count() == 3);
    let is_split = |pair: &&[Phrase]| {
        let (left, right) = (source.slice(pair[0].span), source.slice(pair[1].span));
        let before = left.chars().rev().take_while(|c| is_digit(*c)).count();
        let after = right.chars().take_while(|c| is_digit(*c)).count();
        is_tight(pair)
            && matches!((before, after), (1..=3, 3))
            && (!is_list || is_one_number || right.starts_with(['0', '０']))
    };
    values.windows(2).find(is_split).map(|pair| pair[0].span.to(pair[1].span))
}

/// `“a, b”`. A bracket that no letter follows is more likely part of a face.
fn split_brackets(source: &SourceFile, values: &[Phrase]) -> Option<Span> {
    BRACKETS.iter().find_map(|&(open, close)| {
        let mut opened = None;
        values.iter().find_map(|value| {
            let text = source.slice(value.span);
            if text.starts_with(['「', '"']) {
                opened = None;
                return None;
            }
            let closes = text.find(close).is_some_and(|at| !text[..at].contains(open));
            let whole = opened.filter(|_| closes).map(|first: Span| first.to(value.span));
            if let Some((_, inside)) = text.rsplit_once(open) {
                let is_open = inside.starts_with(char::is_alphanumeric) && !inside.contains(close);
                opened = is_open.then_some(value.span);
            }
            whole
        })
    })
}

/// `We are #1`, and `色: #ff8800`.
fn lost_tail(source: &SourceFile, value: Span) -> Option<Finding> {
    let line = source.line_span(source.line_of(value.start))?;
    let tail = source.trim(Span { start: value.end, ..line });
    let text = source.slice(tail);
    let is_all = value.start == value.end
        && text
            .strip_prefix(['＃', '#'])
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphanumeric()));
    (is_all || starts_with_number_sign(text)).then(|| (problems::text_as_comment(text), tail))
}

/// `007` and `1.10`. Nobody is surprised that `1.0` is 1.
fn lost_zeros(source: &SourceFile, value: &Expr) -> Option<Finding> {
    let ExprKind::Literal(number @ (Value::Int(_) | Value::Float(_))) = &value.kind else {
        return None;
    };
    let written = source.slice(value.span);
    let key = name::key(written);
    let (whole, decimals) = key.split_once('.').unwrap_or((&key, ""));
    let has_zeros =
        whole.len() > 1 && whole.starts_with('0') || decimals.len() > 1 && decimals.ends_with('0');
    let quoted =
        if written.is_ascii() { format!("\"{written}\"") } else { format!("「{written}」") };
    has_zeros.then(|| (problems::text_as_number(written, number).with_fix(quoted), value.span))
}

/// `＄p：こんにちは` is an assignment, whoever `＄p` names.
pub(super) fn variables_as_speakers(checker: &Checker<'_>, reports: &mut Problems) {
    let is_speaker = |text: &str| checker.runtime.dictionary.speaker(&name::key(text)).is_some();
    // With whether that assignment has a colon too, which makes the colon a habit.
    let mut naming_speakers: HashMap<Name, bool> = HashMap::new();
    // Those that `＝` gives something that could be a name, though no line has it as a speaker.
    let mut holding_names = HashSet::new();
    let mut doubtful = Vec::new();
    walk::walk(checker.loaded, |site, node| {
        let Node::Statement(Statement { span, kind: StatementKind::Assign(assignment) }) = node
        else {
            return;
        };
        let Assignment { variable, mode, value, .. } = &**assignment;
        let (Variable::Local(named) | Variable::Global(named)) = variable else { return };
        let ExprKind::Literal(Value::Text(text)) = &value.kind else { return };
        let source = &checker.runtime.sources[site.file];
        let sign = source.slice(Span { start: named.span.end, end: value.span.start });
        let has_colon = *mode == AssignMode::Set && sign.contains(['：', ':']);
        if is_speaker(text) {
            *naming_speakers.entry(named.name.clone()).or_default() |= has_colon;
        } else if !has_colon
            && *mode == AssignMode::Set
            && name_words(text).is_some()
            && !text.ends_with(SENTENCE_ENDS)
        {
            holding_names.insert(named.name.clone());
        } else if has_colon {
            let is_bare = source.slice(value.span) == text;
            let is_sentence = is_bare && text.ends_with(SENTENCE_ENDS);
            let is_local = matches!(variable, Variable::Local(_));
            let head = Span { end: named.span.end, ..*span };
            doubtful.push((site.file, head, named.name.clone(), is_sentence, is_local && is_bare));
        }
    });
    let reads = checker.index.mentions.iter().filter(|mention| {
        matches!(mention.role, Role::Uses(Kind::Local | Kind::Global, _) | Role::Reference(_))
    });
    let read: HashSet<_> = reads.map(|mention| &mention.name).collect();
    for (file, head, name, is_sentence, is_bare_local) in doubtful {
        let is_meant_as_speech = match (naming_speakers.get(&name), read.contains(&name)) {
            (Some(is_habit), is_read) => is_sentence || !is_read || !is_habit,
            (None, is_read) => {
                !is_read && is_bare_local || is_sentence && holding_names.contains(&name)
            }
        };
        if is_meant_as_speech {
            let written = checker.runtime.sources[file].slice(head);
            reports.push(problems::variable_as_speaker(written).at(file, head));
        }
    }
    // Most speech is no expression, and so is in no tree.
    let unread = reports.iter().filter(|report| report.code() == "bad-assignment");
    let spoken = unread.filter_map(|report| {
        let (file, span) = report.span()?;
        let source = &checker.runtime.sources[file];
        let line = source.trim(source.line_span(source.line_of(span.start))?);
        let text = source.slice(line);
        let head = text.split_once(['：', ':'])?.0.trim_end_matches(is_space);
        let key = name::key(head);
        let name = key.trim_start_matches(['$', '*']);
        let is_named = naming_speakers.contains_key(name) || holding_names.contains(name);
        (name.chars().all(unicode_ident::is_xid_continue)
            && (is_named || text.ends_with(SENTENCE_ENDS)))
        .then(|| problems::variable_as_speaker(head).at(file, span_within(text, line, head)))
    });
    let spoken: Vec<_> = spoken.collect();
    reports.extend(spoken);
}

/// `ann@mail.com` is not said as written in a ghost that has a word `mail`.
pub(super) fn names_in_addresses(checker: &Checker<'_>, reports: &mut Problems) {
    let (mut last_line, mut found) = (None, Vec::new());
    for mention in &checker.index.mentions {
        let (Role::Reference(Usage::MayBeText) | Role::Uses(_, Usage::MayBeText)) = mention.role
        else {
            continue;
        };
        let (file, span) = (mention.site.file, mention.span);
        let source = &checker.runtime.sources[file];
        let line = source.line_span(source.line_of(span.start)).unwrap_or(span);
        if last_line.replace((file, line)) != Some((file, line)) {
            found = addresses(source.slice(line), line.start as usize);
        }
        let address = found.get(found.partition_point(|address| address.end <= span.start));
        if let Some(marker @ ('@' | '＠' | '$')) = checker.index.marker(mention)
            && address.is_some_and(|address| address.start < span.start)
            && checker
                .index
                .symbols(mention)
                .any(|it| it.kind != Kind::System || !needs_sigil(it.name.key()))
        {
            reports.push(problems::name_in_address(marker, &mention.name).at(file, span));
        }
    }
}
