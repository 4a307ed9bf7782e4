//! What was probably meant by a line that cannot be read.

use pest::Parser as _;

use super::blocks::OPTION;
use super::builtins::builtin_names;
use super::{Grammar, Rule};
use crate::diagnostic::messages::{Message, engine as hints};
use crate::diagnostic::{Problem, story as problems, syntax};
use crate::source::Span;
use crate::syntax::story::outline::Mistake;
use crate::syntax::story::reader::{Reader, code_signs};

/// No line that is longer was meant as one of these, and a shorter one cannot nest too deeply.
const MAX_LENGTH: usize = 300;

/// What other languages begin a line with.
const OPENINGS: [(&str, &str); 12] = [
    ("let ", ""),
    ("var ", ""),
    ("const ", ""),
    ("set ", ""),
    ("function ", "def "),
    ("func ", "def "),
    ("fn ", "def "),
    ("goto ", "jump "),
    ("goto(", "jump("),
    ("} elif", "} else if"),
    ("} elseif", "} else if"),
    ("} elsif", "} else if"),
];

/// And what they have anywhere in it.
const SIGNS: [(&str, &str); 10] = [
    (" and ", " && "),
    (" or ", " || "),
    ("not ", "!"),
    (" & ", " && "),
    (" | ", " || "),
    ("<>", "!="),
    ("=>", ">="),
    ("=<", "<="),
    ("++", " += 1"),
    ("--", " -= 1"),
];

/// The line with the signs outside its strings in half width.
pub(super) fn half_width(line: &str) -> String {
    let mut closing = None;
    let narrow = |c: char| match (closing, c) {
        (Some(quotes), _) if str::contains(quotes, c) => {
            closing = None;
            '"'
        }
        (Some(_), _) => c,
        (None, '"' | '＂' | '“' | '”' | '「') => {
            closing = Some(if c == '「' { "」" } else { "\"＂”" });
            '"'
        }
        (None, '、') => ',',
        (None, '！'..='～') => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        (None, _) => c,
    };
    line.chars().map(narrow).collect()
}

fn bad_line(help: Message) -> Problem {
    problems::bad_knf_line().with_help(help)
}

fn is_sound(line: &str) -> bool {
    let fits = |rule, text| Grammar::parse(rule, text).is_ok();
    match line.split_once(' ').unwrap_or((line, "")) {
        ("@set", rest) => fits(Rule::only_set, rest),
        ("@if" | "@elseif", rest) => fits(Rule::only_value, rest),
        _ if line.starts_with('@') => fits(Rule::direction, line),
        _ if line.starts_with('-') => fits(Rule::listed_option, line),
        _ => line.starts_with('#') || fits(Rule::line, line),
    }
}

fn in_knf_words(line: &str) -> String {
    let opening =
        OPENINGS.iter().find_map(|(old, new)| Some(format!("{new}{}", line.strip_prefix(old)?)));
    let line = opening.unwrap_or_else(|| line.to_owned());
    let code = |(index, piece): (usize, &str)| match index % 2 {
        0 => SIGNS.iter().fold(piece.to_owned(), |piece, (old, new)| piece.replace(old, new)),
        _ => piece.to_owned(),
    };
    line.split('"').enumerate().map(code).collect::<Vec<_>>().join("\"")
}

/// The line with the brackets, quotes or signs that it seems to lack.
fn completed(line: &str) -> Option<String> {
    let (first, rest) =
        line.split_once(' ').map_or((line, ""), |(first, rest)| (first, rest.trim()));
    let head = line.strip_suffix(['{', ':']).map(str::trim_end);
    let condition = |word| Some((word, head?.strip_prefix(word)?.trim()));
    if let Some((word, test)) = condition("if ").or_else(|| condition("} else if ")) {
        let is_bracketed = test.starts_with('(') && is_sound(&format!("if {test} {{"));
        return Some(if is_bracketed {
            format!("{word}{test} {{")
        } else {
            format!("{word}({test}) {{")
        });
    }
    let argument = |word: &str| match word.starts_with(['"', '\'']) || word.parse::<f64>().is_ok() {
        true => word.to_owned(),
        false => format!("\"{word}\""),
    };
    Some(match first {
        "def" | "sub" => format!("{}() {{", head?),
        "@set" => rest.split_once(' ').map(|(name, value)| format!("@set {name} = {value}"))?,
        _ if first.starts_with('*') => {
            format!("*{}", line[1..].split_whitespace().collect::<Vec<_>>().join("_"))
        }
        _ if builtin_names().any(|name| name == first) => {
            let words = rest.split([' ', ',']).filter(|word| !word.is_empty());
            format!("{first}({})", words.map(argument).collect::<Vec<_>>().join(", "))
        }
        _ if rest.is_empty() && line.ends_with(':') => format!("*{}", head?),
        _ if rest == "{" && first.chars().all(char::is_alphanumeric) => format!("\"{first}\" {{"),
        _ => return None,
    })
}

/// Nothing unless a small change makes a line that can be read.
pub(super) fn correction(reader: &Reader<'_>, line: Span) -> Option<Mistake> {
    let text = Some(reader.source.slice(line)).filter(|text| text.len() <= MAX_LENGTH)?;
    let (help, meant): (fn(String) -> Message, _) = match half_width(text) {
        narrow if narrow != text && is_sound(&narrow) => (hints::write_in_half_width, narrow),
        _ if text.starts_with('-') => {
            (hints::write_in_knf, text.replace("=>", "->").replace('→', "->"))
        }
        narrow => {
            let worded = in_knf_words(&narrow);
            let meant = if is_sound(&worded) { worded } else { completed(&worded)? };
            (hints::write_in_knf, meant)
        }
    };
    // `else {` is no option: its brace is in the wrong place.
    (meant != text && is_sound(&meant) && !meant.starts_with("\"else\""))
        .then(|| (bad_line(help(meant.clone())).with_fix(meant), line))
}

/// `stop` is where pest gave up.
pub(super) fn explain(reader: &Reader<'_>, line: Span, stop: u32) -> Mistake {
    let text = reader.source.slice(line);
    let code: String = code_signs(text).map(|(_, c)| c).collect();
    let is_code = code.contains(['=', '(', '{', '}', '@']);
    let last = code.trim_end().rsplit(|c| !"+-*/%=<>&|".contains(c)).next().unwrap_or("");
    let problem = match text.split([' ', '(']).next() {
        _ if code.contains("/*") || code.ends_with("*/") => {
            bad_line(hints::knf_has_no_block_comments())
        }
        Some("for") if is_code => bad_line(hints::knf_has_no_for()),
        _ if text.starts_with('"') && code.contains("->") => problems::bad_option(OPTION),
        _ if !is_code && !text.starts_with(['*', '-']) => bad_line(hints::put_text_in_dialogue()),
        _ if code.contains("= [") || code.contains("= {") || code.contains("] =") => {
            bad_line(hints::knf_has_no_lists())
        }
        _ if code.contains('?') && code.contains(':') => bad_line(hints::knf_has_no_conditional()),
        _ if is_code && !last.is_empty() && text.trim_end().ends_with(last) => {
            bad_line(hints::add_operand(last))
        }
        _ if is_code && code.matches('\'').count() % 2 == 1 => syntax::unclosed_bracket('\'', '\''),
        _ => return reader.explain(line, stop, problems::bad_knf_line()),
    };
    (problem, line)
}
