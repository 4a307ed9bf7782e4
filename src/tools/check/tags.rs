//! SakuraScript that the baseware will not read as it was meant.

use std::collections::HashMap;

use super::index::{Kind, span_within};
use super::walk::{self, Node};
use super::{Checker, declared};
use crate::diagnostic::{Problem, Problems, checking as problems};
use crate::name::narrow;
use crate::sakura::{Lexeme, Meaning, Tag, lex};
use crate::shell::Shell;
use crate::syntax::{Expr, ExprKind};
use crate::{Token, Value, name};

/// The tags of UKADOC's list that mean something on their own.
const COMPLETE: &str =
    "0 1 4 5 6 7 a c e h n t u v x z C * + - _! _+ _? _V _a _n _q _s __c __q __t __v";
/// Those that need arguments, each with an example.
const WITH_ARGUMENTS: &[&str] = &[
    r"\s[0]",
    r"\w9",
    r"\_w[500]",
    r"\__w[500]",
    r"\p[2]",
    r"\b[2]",
    r"\i[10]",
    r"\q[text,ID]",
    r"\![raise,OnName]",
    r"\f[bold,1]",
    r"\j[URL]",
    r"\8[sound.wav]",
    r"\_v[sound.wav]",
    r"\_b[picture.png,inline]",
    r"\_l[0,0]",
    r"\_u[0x3042]",
    r"\_m[0x41]",
    r"\&[amp]",
    r"\m[0,0,0]",
];
/// What UKADOC lists after `\![`.
const ACTIONS: &str = "* anim biff bind bind-noevent call cancel change close create effect effect2 \
    embed enter execute executesntp filter get leave load lock move moveasync notify notifyother \
    notifyplugin open quicksection raise raiseother raiseplugin reload reloadsurface reset restore \
    save send set sound timernotify timernotifyother timernotifyplugin timerraise timerraiseother \
    timerraiseplugin unload unlock update updatebymyself updateother vanishbymyself wait";
/// What a Japanese keyboard or font gives for a backslash.
const LOOKALIKES: [char; 3] = ['¥', '￥', '＼'];
/// How far after such a sign a tag is looked for, in characters.
const MAX_MISTYPED_LENGTH: usize = 60;

fn example(name: &str) -> Option<&'static str> {
    let is_for = |example: &&str| {
        example[1..].strip_prefix(name).is_some_and(|rest| rest.starts_with(['[', '9']))
    };
    WITH_ARGUMENTS.iter().copied().find(is_for)
}

fn is_known(name: &str) -> bool {
    COMPLETE.split(' ').any(|known| known == name) || example(name).is_some()
}

pub(super) fn mistakes(checker: &Checker<'_>, reports: &mut Problems) {
    let shell = Shell::read(checker.files);
    let mut aliases = shell.as_ref().map(Shell::surface_names).unwrap_or_default();
    aliases.retain(|name| name.parse::<u32>().is_err());
    let mut surfaces = HashMap::new();
    walk::walk(checker.loaded, |site, node| {
        let Node::Markup(span) = node else { return };
        let text = checker.runtime.sources[site.file].slice(span);
        let mut report = |(problem, part): (Problem, &str)| {
            reports.push(problem.at(site.file, span_within(text, span, part)));
        };
        let mut read = 0;
        for lexeme in lex(text) {
            let (Lexeme::Text(piece) | Lexeme::Tag(Tag { raw: piece, .. })) = lexeme else {
                continue;
            };
            // The lexer gives a sign that starts nothing as a constant, not as a slice.
            let is_slice = text.as_bytes().as_ptr_range().contains(&piece.as_ptr());
            let start = match is_slice {
                true => piece.as_ptr().addr() - text.as_ptr().addr(),
                false => read + text[read..].find(piece).unwrap_or(0),
            };
            read = (start + piece.len()).min(text.len());
            let Lexeme::Tag(tag) = lexeme else {
                let signs =
                    piece.match_indices(|c| LOOKALIKES.contains(&c) || c == '\\' && !is_slice);
                signs.filter_map(|(at, _)| mistyped(text, start + at)).for_each(&mut report);
                continue;
            };
            if declared::has_tag(&checker.runtime.config, &tag) {
                continue;
            }
            let lacking = || {
                let (shell, Meaning::Token(Token::Surface { id })) =
                    (shell.as_ref()?, tag.meaning())
                else {
                    return None;
                };
                if *surfaces.entry(id.clone()).or_insert_with(|| shell.has_surface(&id, None)) {
                    return None;
                }
                let aliases = aliases.iter().map(String::as_str);
                let nearest = id.parse::<u64>().is_err().then(|| checker.nearest(&id, aliases));
                Some((problems::unknown_surface(&id).suggest(nearest.flatten()), tag.arguments?))
            };
            let found = mistyped(text, start).or_else(|| misused(checker, &tag)).or_else(lacking);
            found.into_iter().for_each(&mut report);
        }
    });
}

/// `＠tag` escapes arguments, but a name or an action chooses what the tag does.
pub(super) fn chosen_by_variables(checker: &Checker<'_>, reports: &mut Problems) {
    walk::walk(checker.loaded, |site, node| {
        let Node::Expr(Expr { kind: ExprKind::Call(call), .. }, _) = node else { return };
        let is_builtin = || {
            let mut meanings = checker.index.function(site, &call.name.name);
            meanings.next().is_some_and(|symbol| symbol.kind == Kind::Builtin)
        };
        if call.name.name.key() != "tag" || !is_builtin() {
            return;
        }
        let is_action = |name: &Expr| matches!(&name.kind, ExprKind::Literal(Value::Text(name)) if name.ends_with('!'));
        let mut values = call.arguments.iter().map(|argument| &argument.value);
        let deciding =
            values.next().and_then(|name| if is_action(name) { values.next() } else { Some(name) });
        if let Some(value) = deciding.filter(|value| matches!(value.kind, ExprKind::Variable(_))) {
            reports.push(problems::tag_from_variable().at(site.file, value.span));
        }
    });
}

/// A tag at `at` that was typed with a yen sign or in full width, and the part that is wrong.
fn mistyped(text: &str, at: usize) -> Option<(Problem, &str)> {
    let typed = text.get(at..)?;
    let is_backslash = typed.starts_with('\\');
    let after = typed.chars().skip(1).take(MAX_MISTYPED_LENGTH);
    if is_backslash && after.clone().take(6).all(|c| narrow(c) == c) {
        return None;
    }
    let meant: String = std::iter::once('\\').chain(after.map(narrow)).collect();
    let (name, raw, has_arguments) = match lex(&meant).next()? {
        Lexeme::Tag(tag) => (tag.name, tag.raw, tag.arguments.is_some()),
        Lexeme::Unclosed(raw) => raw.split_once('[').map(|(head, _)| (&head[1..], head, true))?,
        _ => return None,
    };
    let length = |chars: usize| typed.chars().take(chars).map(char::len_utf8).sum();
    let whole = &typed[..length(raw.chars().count())];
    // Between half-width brackets, only numbers must be half-width.
    let takes_number = matches!(name, "s" | "w" | "_w" | "p" | "b" | "i")
        && raw.bytes().skip(name.len() + 1).all(|byte| b"0123456789-[]".contains(&byte));
    let keeps_arguments = !takes_number && whole.chars().nth(name.len() + 1) == Some('[');
    let (part, fix) = match keeps_arguments {
        true => (&typed[..length(name.len() + 1)], &raw[..=name.len()]),
        false => (whole, raw),
    };
    if !is_known(name) || part == fix || !has_arguments && example(name).is_some() {
        return None;
    }
    let shown = format!("{fix}{}", &whole[part.len()..]);
    if is_backslash {
        // `\n［注］` is a line break and a bracket, and `\w５` alone is a wait.
        let is_text = example(name).is_none() && part.starts_with(&raw[..=name.len()]);
        return (!is_text).then(|| (problems::full_width_tag(shown).with_fix(fix), part));
    }
    let next = meant[raw.len()..].chars().next().unwrap_or(' ');
    let is_price = next.is_ascii_digit() || matches!(next, ',' | '.' | '円');
    let is_meant = has_arguments
        || match name {
            "0" | "1" => !is_price && (at == 0 || next == '\\' || LOOKALIKES.contains(&next)),
            "4" | "5" | "6" | "7" | "*" | "+" => false,
            "-" => !is_price,
            // `C:¥temp` is a path.
            _ => !text[..at].ends_with(':') && (name == "n" || !next.is_ascii_lowercase()),
        };
    let sign = typed.chars().next()?;
    is_meant.then(|| (problems::not_a_backslash(sign, shown).with_fix(fix), part))
}

fn misused<'a>(checker: &Checker<'_>, tag: &Tag<'a>) -> Option<(Problem, &'a str)> {
    if !is_known(tag.name) {
        let head = &tag.raw[..=tag.name.len()];
        let nearest = Some(head.to_lowercase()).filter(|lower| is_known(&lower[1..]));
        return Some((problems::unknown_tag(head).suggest(nearest.as_deref()), head));
    }
    let Some(arguments) = tag.arguments else {
        return example(tag.name)
            .map(|example| (problems::incomplete_tag(tag.raw, example), tag.raw));
    };
    let action = arguments.split(',').next().filter(|_| tag.name == "!");
    if let Some(action) = action.filter(|action| !ACTIONS.split(' ').any(|known| known == *action))
    {
        // Baseware keeps adding actions, so only a near miss is reported.
        let is_slip = |known: &&str| {
            action.len() > 2 && strsim::osa_distance(&action.to_lowercase(), known) <= 1
        };
        let nearest = checker.nearest(action, ACTIONS.split(' ')).filter(is_slip)?;
        let problem = problems::unknown_tag(format_args!("\\![{action}]"));
        return Some((problem.suggest(Some(nearest)), action));
    }
    let is_name = |argument: &&str| {
        let Some(bare) = argument.strip_prefix(['＠', '@', '＄', '$']) else { return false };
        let name = name::key(bare.trim_start_matches(['＊', '*']));
        checker.index.words.contains_key(&*name) || checker.index.is_variable(&name)
    };
    arguments.split(',').find(is_name).map(|name| (problems::name_in_tag(name), name))
}
