//! Puts Rune's errors into an author's words. Rune keeps their kinds private, so they are told apart
//! by their text; one that is not known here is passed on as Rune worded it.

use std::collections::BTreeSet;

use rune::runtime::{Protocol, RuntimeContext};
use rune::{Hash, ItemBuf, Unit};

use crate::diagnostic::{Problem, loading, rune as reasons, running};
use crate::{Language, name};

/// What is known of the code in which an error arose.
#[derive(Clone, Copy, Default)]
pub(crate) struct Surroundings<'a> {
    /// The code that the error points at.
    pub marked: &'a str,
    pub identifiers: Option<&'a BTreeSet<String>>,
    pub pasta_functions: Option<fn() -> Vec<&'static str>>,
    pub compiled: Option<(&'a Unit, &'a RuntimeContext)>,
}

/// An error that fits a pattern, with the text that stood for each `{}`.
struct Match<'a> {
    parts: Vec<&'a str>,
    around: Surroundings<'a>,
    language: Language,
}

type Rule = (&'static str, fn(&Match<'_>) -> Problem);

const FAILURES: &[Rule] = &[
    ("Missing instance function `0x{}` for `{}`", |it| it.missing_method()),
    ("Missing protocol function `{}` for `{}`", |it| it.missing_protocol(it.parts[0], 1)),
    ("Unsupported unary operation `{}` on {}", |it| it.missing_protocol(it.parts[0], 1)),
    ("Unsupported binary operation `{}` on `{}` and `{}`", |it| it.bad_operands()),
    ("Missing index by static string slot {}", |it| it.missing_field(it.last_name())),
    ("Missing field `{}` on {}", |it| it.missing_field(it.parts[0])),
    ("Field `{}` not available {}", |it| it.missing_field(it.parts[0])),
    ("Type `{}` missing integer index `{}`", |it| reasons::no_element(it.parts[1])),
    ("Index out of bounds, {} the index is `{}`", |it| reasons::no_element(it.parts[1])),
    ("The tuple index get {} operation {}", |it| reasons::no_element(it.parts[0])),
    ("Type `{}` missing index", |it| reasons::no_key(it.kind(0))),
    ("The index {} operation `{}[{}]{}", |it| reasons::bad_index(it.kind(1), it.kind(2))),
    ("Type `{}` cannot be called {}", |it| reasons::not_callable(it.kind(0))),
    ("Type `{}` is not supported as try operand", |it| reasons::bad_operand("?", it.kind(0))),
    ("Type `{}` is not supported as iter-next operand", |it| reasons::not_iterable(it.kind(0))),
    ("Cannot build an iterator out of {}..{}", |it| it.bad_range()),
    ("Operation `{} as {}", |it| reasons::bad_cast(it.kind(0))),
    ("Expected type `{}` but found `{}`", |it| reasons::unexpected_type(it.kind(0), it.kind(1))),
    ("Expected number type, but found `{}`", |it| reasons::wrong_number(it.kind(0))),
    ("Failed to convert {} `{}` to {}", |it| reasons::bad_integer(it.parts[1])),
    ("Wrong number of arguments {}, expected {}", argument_count),
    ("Division by zero", |_| reasons::zero_divisor()),
    ("Numerical {}flow", |_| reasons::out_of_range()),
    ("Cannot {}, value is M{}", |_| reasons::value_moved()),
    ("Cannot {}, value is {}", |_| reasons::value_in_use()),
    ("Panicked: Called `Option::unwrap()`{}", |_| reasons::unwrapped_none()),
    ("Panicked: Called `Result::{}: <{} object at {}", |it| reasons::unwrapped_error(it.kind(1))),
    ("Panicked: Called `Result::{}: {}", |it| reasons::unwrapped_error(it.parts[1])),
    ("Panicked: pattern did not match", |_| reasons::pattern_mismatch()),
    ("Panicked: missing string slice", |_| reasons::bad_slice()),
    ("Panicked: {}", |it| reasons::panicked(it.parts[0])),
];

const COMPILE_ERRORS: &[Rule] = &[
    ("No local variable `{}`", |it| it.unknown(reasons::no_variable(it.parts[0]))),
    ("No `self` {}", |_| reasons::no_variable("self")),
    ("Missing item {}", |it| it.unknown(reasons::no_item(it.parts[0].trim_start_matches(':')))),
    ("Missing macro {}", |it| it.missing_macro()),
    ("Item `{}` can refer to multiple {}", |it| reasons::defined_twice(last_segment(it.parts[0]))),
    ("Duplicate key {}", |it| reasons::defined_twice(it.around.marked)),
    ("{} `{}` with {} is not accessible {}", |it| reasons::private_item(it.parts[1])),
    ("Field `{}` is not a field {}", |it| it.missing_field(it.parts[0])),
    ("Missing field `{}` in declaration of `{}`", |it| {
        reasons::field_left_out(it.parts[0], it.parts[1])
    }),
    ("Wrong number of arguments {}, expected {}", argument_count),
    ("Expected end of file, but got {}", |it| reasons::outside_function(it.token(0))),
    ("Expected expression to be terminated {}", |_| reasons::missing_semicolon()),
    ("Expected {} but got eof", |_| reasons::unexpected_end()),
    ("Expected multiline comment {}", |_| reasons::unexpected_end()),
    ("Expected {}character{}", |_| reasons::bad_quotes()),
    ("Expected {} but got {}", |it| reasons::unexpected_token(it.token(0), it.token(1))),
    ("Unexpected end of file", |_| reasons::unexpected_end()),
    ("Unexpected character `{}`", |it| it.unexpected_character()),
    ("{} character literal", |_| reasons::bad_quotes()),
    ("Unterminated {}", |_| reasons::unexpected_end()),
    ("{} escape{}", |_| reasons::bad_escape()),
    ("Number literal out of bounds {}", |_| reasons::out_of_range()),
    ("Number literal not valid", |_| reasons::bad_number()),
    ("Unsupported suffix{}", |_| reasons::bad_number()),
    ("The `mut` modifier {}", |_| reasons::needless_syntax()),
    ("Adding a return type {}", |_| reasons::needless_syntax()),
    ("Cannot take reference {}", |_| reasons::needless_syntax()),
    ("This kind of expression is not supported as a pattern", |_| reasons::needless_syntax()),
    ("Break outside of loop", |_| reasons::outside_loop("break")),
    ("Continue outside of loop", |_| reasons::outside_loop("continue")),
    ("Cannot assign to expression", |_| reasons::not_assignable()),
    ("Group required in expression {}", |_| reasons::chained_comparison()),
    ("{} in constant contexts", |_| reasons::not_constant()),
    ("missing positional argument {}", |_| reasons::format_arguments()),
    ("unused positional argument {}", |_| reasons::format_arguments()),
];

/// Rune cannot list a type's methods, so these are tried.
const METHODS: &str = "abs all any bytes ceil chain char_at chars clear clone collect contains \
    contains_key count ends_with enumerate expect extend filter find floor fold get insert is_empty \
    is_err is_none is_ok is_some iter keys len lines map max min next nth pop pow powf powi push \
    push_str remove replace rev round skip sort sort_by split split_once sqrt starts_with sum take \
    to_lowercase to_string to_uppercase trim trim_end unwrap unwrap_or values";
/// What other languages call them.
const SYNONYMS: [(&str, &str); 9] = [
    ("length", "len"),
    ("size", "len"),
    ("count", "len"),
    ("append", "push"),
    ("add", "push"),
    ("includes", "contains"),
    ("strip", "trim"),
    ("upper", "to_uppercase"),
    ("lower", "to_lowercase"),
];
const SIGNS: [(&str, &str); 10] = [
    ("ADD", "+"),
    ("SUB", "-"),
    ("MUL", "*"),
    ("DIV", "/"),
    ("REM", "%"),
    ("BIT_AND", "&"),
    ("BIT_OR", "|"),
    ("BIT_XOR", "^"),
    ("SHL", "<<"),
    ("SHR", ">>"),
];

pub(crate) fn failure(error: &str, around: Surroundings<'_>) -> Problem {
    explain(error, around, FAILURES, |reason| running::rune_failed(reason))
}

pub(super) fn compile_error(error: &str, around: Surroundings<'_>) -> Problem {
    explain(error, around, COMPILE_ERRORS, |reason| loading::rune_compile(reason))
}

fn explain(
    error: &str,
    around: Surroundings<'_>,
    rules: &[Rule],
    problem: fn(&str) -> Problem,
) -> Problem {
    match rules.iter().find_map(|(pattern, reason)| Some((parts(error, pattern)?, reason))) {
        Some((parts, reason)) => Problem::with_reason(problem, |language| {
            reason(&Match { parts: parts.clone(), around, language })
        }),
        None => problem(error),
    }
}

/// The text for each `{}`, if the whole text fits the pattern.
fn parts<'a>(text: &'a str, pattern: &str) -> Option<Vec<&'a str>> {
    let Some((start, pattern)) = pattern.split_once("{}") else {
        return (text == pattern).then(Vec::new);
    };
    let (between, end) = pattern.rsplit_once("{}").unwrap_or(("", pattern));
    let mut rest = text.strip_prefix(start)?.strip_suffix(end)?;
    let mut parts = Vec::new();
    for separator in between.split_terminator("{}") {
        let (part, after) = rest.split_once(separator)?;
        parts.push(part);
        rest = after;
    }
    parts.push(rest);
    Some(parts)
}

fn last_segment(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

fn argument_count(it: &Match<'_>) -> Problem {
    reasons::argument_count(it.parts[0], it.parts[1])
}

fn type_hash(path: &str) -> Option<Hash> {
    let item = match path.strip_prefix("::").and_then(|path| path.split_once("::")) {
        Some((name, rest)) => ItemBuf::with_crate_item(name, rest.split("::")),
        None => ItemBuf::with_item(path.split("::")),
    };
    Some(Hash::type_hash(&item.ok()?))
}

impl Match<'_> {
    fn kind(&self, part: usize) -> String {
        reasons::type_name(self.parts[part], self.language)
    }

    fn token(&self, part: usize) -> String {
        reasons::token_name(self.parts[part], self.language)
    }

    /// The name after the last dot of the marked code.
    fn last_name(&self) -> &str {
        let after = self.around.marked.rsplit('.').next().unwrap_or_default().trim_start();
        after.split(|c| !unicode_ident::is_xid_continue(c)).next().unwrap_or_default()
    }

    fn identifiers(&self) -> impl Iterator<Item = &str> {
        let all = self.around.identifiers.into_iter().flatten().map(String::as_str);
        all.filter(|name| !name.starts_with("__"))
    }

    fn nearest_identifier(&self, wanted: &str) -> Option<&str> {
        name::nearest(wanted, self.identifiers().filter(|name| *name != wanted))
    }

    fn missing_field(&self, name: &str) -> Problem {
        reasons::no_field(name).suggest(self.nearest_identifier(name))
    }

    fn missing_method(&self) -> Problem {
        let explained = || {
            let ((unit, context), owner) = (self.around.compiled?, type_hash(self.parts[1])?);
            // The hash is the type's and the name's under XOR, so mixing the type in again undoes it.
            let hash = Hash::new(u64::from_str_radix(self.parts[0], 16).ok()?);
            let hash = Hash::associated_function(owner, hash);
            if let Some(protocol) = Protocol::from_hash(hash) {
                return Some(self.missing_protocol(protocol.name, 1));
            }
            let debug = unit.debug_info()?;
            // A stand-in has another name than the one that was written.
            let wanted =
                debug.ident_for_hash(hash).filter(|name| self.around.marked.contains(name))?;
            let exists = |name: &&str| {
                let method = Hash::associated_function(owner, *name);
                context.function(&method).is_some() || debug.functions.contains_key(&method)
            };
            let synonym = SYNONYMS.iter().find(|pair| pair.0 == wanted).map(|pair| pair.1);
            let known = METHODS.split(' ').chain(self.identifiers()).filter(exists);
            let nearest = (wanted == "parse" && owner == <String as rune::TypeHash>::HASH)
                .then_some("parse::<i64>")
                .or(synonym.filter(exists))
                .or_else(|| name::nearest(wanted, known));
            Some(reasons::no_method(self.kind(1), wanted).suggest(nearest))
        };
        explained().unwrap_or_else(|| reasons::no_method(self.kind(1), self.last_name()))
    }

    fn missing_protocol(&self, protocol: &str, part: usize) -> Problem {
        match protocol {
            "INTO_ITER" | "NEXT" => reasons::not_iterable(self.kind(part)),
            "DISPLAY_FMT" => reasons::not_text(self.kind(part)),
            "HASH" => reasons::bad_key(self.kind(part)),
            other => reasons::bad_operand(other.to_lowercase(), self.kind(part)),
        }
    }

    fn bad_operands(&self) -> Problem {
        let operation = self.parts[0];
        if matches!(operation.trim_start_matches("PARTIAL_"), "EQ" | "CMP") {
            return reasons::incomparable(self.kind(1), self.kind(2));
        }
        let (plain, assigns) =
            operation.strip_suffix("_ASSIGN").map_or((operation, ""), |plain| (plain, "="));
        let sign = SIGNS.iter().find(|pair| pair.0 == plain).map_or(plain, |pair| pair.1);
        reasons::bad_operands(format_args!("{sign}{assigns}"), self.kind(1), self.kind(2))
    }

    fn bad_range(&self) -> Problem {
        let ends = self.parts.iter().map(|end| end.trim_start_matches('='));
        let wrong = ends.rev().find(|end| !end.is_empty() && !end.ends_with("::i64"));
        let name = |path| reasons::type_name(path, self.language);
        reasons::unexpected_type(name("::std::i64"), name(wrong.unwrap_or_default()))
    }

    /// Suggests text to stand in place of the whole marked path.
    fn unknown(&self, problem: Problem) -> Problem {
        let marked = self.around.marked;
        let wanted = last_segment(marked);
        let path = &marked[..marked.len() - wanted.len()];
        let pasta_functions = self.around.pasta_functions.map_or_else(Vec::new, |list| list());
        let nearest = if path == "pasta::" {
            name::nearest(wanted, pasta_functions)
        } else if path.is_empty()
            && problem.code() == "no-item"
            && pasta_functions.contains(&wanted)
        {
            return problem.suggest(Some(&format!("pasta::{wanted}")));
        } else {
            self.nearest_identifier(wanted)
        };
        problem.suggest(nearest.map(|name| format!("{path}{name}")).as_deref())
    }

    fn missing_macro(&self) -> Problem {
        let known = ["assert", "assert_eq", "dbg", "format", "panic", "print", "println"];
        let wanted = self.parts[0];
        let nearest = name::nearest(wanted, known);
        let problem = reasons::no_item(format_args!("{wanted}!")).suggest(nearest);
        match nearest {
            Some(name) => problem.with_fix(self.around.marked.replacen(wanted, name, 1)),
            None => problem,
        }
    }

    fn unexpected_character(&self) -> Problem {
        let (written, narrow) = (self.parts[0], name::key(self.parts[0]));
        let is_wide = narrow != written && narrow.is_ascii();
        reasons::unexpected_character(written).suggest(is_wide.then_some(&narrow))
    }
}
