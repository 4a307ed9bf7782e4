//! Brackets, jumps and choices that name nothing.

use std::collections::{HashMap, HashSet};

use super::tabs;
use crate::baseware::Event;
use crate::diagnostic::{Problem, satori as problems};
use crate::name;
use crate::satori::{Form, Function, Info, SEPARATORS, number, ssu};
use crate::source::Span;
use crate::syntax::satori::Part;
use crate::tools::check::Checker;
use crate::tools::check::index::Kind;
use crate::tools::check::walk::satori::{Node, Use, Visitor, written};

/// A bracket before one of these stands for a word of the sentence.
const PARTICLES: [&str; 17] = [
    "が",
    "を",
    "は",
    "に",
    "の",
    "と",
    "で",
    "も",
    "へ",
    "や",
    "だ",
    "って",
    "から",
    "さん",
    "ちゃん",
    "くん",
    "様",
];
/// A choice that leads nowhere closes the balloon, which is what these are for.
const CLOSING: [&str; 20] = [
    "閉じ",
    "とじ",
    "キャンセル",
    "やめ",
    "止め",
    "なんでもない",
    "何でもない",
    "何もしない",
    "なにもしない",
    "終わ",
    "おわ",
    "ダミー",
    "なし",
    "cancel",
    "close",
    "dummy",
    "nothing",
    "none",
    "nop",
    "never",
];
const FOR_THE_BASEWARE: [&str; 4] = ["http://", "https://", "script:", "\""];
const MAX_NAME_LENGTH: usize = 20;

pub(super) fn unknown<'a>(checker: &'a Checker<'a>) -> Visitor<'a> {
    let mut names = Names { checker, nearest: HashMap::new() };
    let mut reported = HashSet::new();
    Box::new(move |mut place, node, reports| {
        let Node::Name(usage, parts) = node else { return };
        let problem = match usage {
            Use::Jump | Use::Choice => names.target(usage, parts),
            Use::Spoken(..) | Use::Operand => match unknown_call(checker, parts) {
                Some((name, problem)) => {
                    let end = place.span.start + name.len() as u32;
                    place.span = Span { end: end.min(place.span.end), ..place.span };
                    place.is_exact &= checker.runtime.sources[place.file].slice(place.span) == name;
                    Some(problem)
                }
                None => written(parts).and_then(|name| names.bracket(usage, &name)),
            },
            _ => None,
        };
        // Once in a file: a name that is missing is often missing on a hundred lines.
        let is_first = |it: &Problem| {
            reported.insert((place.file, it.message(checker.runtime.language).to_owned()))
        };
        reports.extend(problem.filter(is_first).map(|it| place.mark(it, &checker.runtime.sources)));
    })
}

/// `（name、…）` where the name is no function's.
fn unknown_call<'a>(checker: &Checker<'_>, parts: &'a [Part]) -> Option<(&'a str, Problem)> {
    let Part::Plain(text) = parts.first()? else { return None };
    let (name, rest) = text.split_once(SEPARATORS)?;
    if written(parts).is_some_and(|whole| checker.index.satori.meaning(&whole).is_some())
        || name.starts_with("isempty")
        || name.contains('「')
    {
        return None;
    }
    let config = &checker.runtime.config;
    let functions = (Function::ALL.iter().map(|it| it.0))
        .chain(ssu::FUNCTIONS.iter().map(|it| it.0))
        .chain([Form::When, Form::WhenList, Form::Times, Form::For, Form::While].map(Form::name))
        .chain(config.saori.keys().map(|name| name.written()));
    let key = name::key(name.trim());
    // `（well, maybe）` is English.
    let is_identifier = key.starts_with(|c: char| c.is_ascii_alphabetic())
        && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && key.len() > 1
        && !rest.starts_with(' ');
    let may_be_slip = is_identifier || !key.is_ascii() && key.chars().count() > 2;
    let nearest = may_be_slip.then(|| checker.nearest(&key, functions)).flatten();
    (is_identifier || nearest.is_some())
        .then(|| (name, problems::unknown_satori_function(name).suggest(nearest)))
}

/// Whether a bracket in speech reads as a name, rather than as an aside like `（笑）` or a gloss.
fn looks_like_a_name(name: &str, before: &str, after: &str) -> bool {
    let is_in_tag = before.ends_with(['[', ',']) && before.rfind('[') > before.rfind(']');
    let is_word = name.chars().count() <= MAX_NAME_LENGTH
        && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '＿'));
    let follows_a_noun = before.ends_with(|c: char| c.is_alphanumeric() && !is_hiragana(c))
        && !before.trim_end_matches(|c: char| c.is_ascii_alphanumeric()).ends_with(['\\', '_'])
        || before.ends_with(['」', '』']);
    let has_particle = PARTICLES.iter().any(|particle| after.starts_with(particle));
    // An aside is short or is a sentence itself. Or it ends a choice's label.
    let is_aside = name.chars().count() < 3
        || name.ends_with(is_hiragana)
        || name.starts_with(number::is_digit)
        || name.is_ascii()
        || before.contains("\\q[") && after.starts_with(',');
    is_in_tag
        || is_word && name.contains(['_', '＿'])
        || is_word && !follows_a_noun && (has_particle || !is_aside)
}

fn is_hiragana(c: char) -> bool {
    matches!(c, 'ぁ'..='ゖ')
}

struct Names<'a> {
    checker: &'a Checker<'a>,
    /// By the name, and whether only a talk will do.
    nearest: HashMap<(String, bool), Option<&'a str>>,
}

impl<'a> Names<'a> {
    fn defined(&self, only_talks: bool) -> impl Iterator<Item = &'a str> + use<'a> {
        let satori = &self.checker.index.satori;
        let others = satori.words.iter().chain(&satori.variables).filter(move |_| !only_talks);
        let pasta = satori.of_pasta.iter().filter(move |it| !only_talks || it.1 == Kind::Label);
        let own = satori.talks.iter().chain(others).map(String::as_str);
        own.chain(pasta.map(|(name, _)| name.written()))
    }

    fn nearest(&mut self, name: &str, only_talks: bool) -> Option<&'a str> {
        let provided = Info::whole_names().filter(|_| !only_talks);
        let (checker, known) = (self.checker, self.defined(only_talks).chain(provided));
        *self.nearest.entry((name.to_owned(), only_talks)).or_insert_with(|| {
            let length = name.chars().count();
            let alike = known.filter(|it| it.chars().count().abs_diff(length) <= 1 + length / 3);
            checker.nearest(name, alike)
        })
    }

    fn bracket(&mut self, usage: Use<'_>, name: &str) -> Option<Problem> {
        let (satori, key) = (&self.checker.index.satori, name::key(name));
        if satori.meaning(name).is_some() || satori.may_make(&key) {
            return None;
        }
        let is_name = match usage {
            Use::Spoken(before, after) => looks_like_a_name(name, before, after),
            _ => true,
        };
        // Any two characters are one slip away from some name, and so is `（３０分）`.
        let is_amount = !is_name && name.starts_with(number::is_digit);
        let is_likely = |near: &&str| {
            !is_amount && (name.chars().count() > 2 || name::key(near) == key)
                || is_name && !satori.makes_any
        };
        let trimmed = Some(name.trim()).filter(|it| !it.is_empty() && satori.meaning(it).is_some());
        let nearest = trimmed.or_else(|| self.nearest(name, false).filter(is_likely));
        (nearest.is_some() || is_name && !satori.makes_any)
            .then(|| problems::unknown_satori_name(name).suggest(nearest))
    }

    fn target(&mut self, usage: Use<'_>, parts: &[Part]) -> Option<Problem> {
        let satori = &self.checker.index.satori;
        if tabs::in_target(satori, usage, parts).is_some() {
            return None;
        }
        // Templates are full of computed jumps to talks that an author may or may not write.
        let name = written(parts)?;
        if satori.has_talk(&name) {
            return None;
        }
        if usage == Use::Jump {
            return Some(problems::unknown_satori_talk(&name).suggest(self.nearest(&name, true)));
        }
        if FOR_THE_BASEWARE.iter().any(|start| name.starts_with(start)) || Event::is_known(&name) {
            return None;
        }
        let is_handled = !name.starts_with("On")
            && ["OnChoiceSelect", "OnChoiceSelectEx"].iter().any(|event| satori.has_talk(event));
        let closes = CLOSING.iter().any(|word| name::key(&name).to_lowercase().contains(word));
        let nearest = self.nearest(&name, true);
        let nearest = nearest.filter(|_| name.chars().count() > 2 || !is_handled);
        (!closes && (nearest.is_some() || !is_handled))
            .then(|| problems::unknown_satori_choice(&name).suggest(nearest))
    }
}
