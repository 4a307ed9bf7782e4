//! SakuraScript with `{0}` and `{name}` in it. The template is lexed before it is filled, so an
//! argument can neither open nor close a tag.

use crate::diagnostic::{Problem, extending as problems};
use crate::sakura::{Lexeme, Tag, lex, push_argument};
use crate::{Arguments, name};

pub(crate) enum Part {
    Text(String),
    /// One tag or `%` variable.
    Markup(String),
}

type Lookup<'a> = &'a dyn Fn(&str) -> Option<String>;

/// `owner` is the command or tag that the template belongs to.
pub(crate) fn expand(
    owner: &str,
    template: &str,
    arguments: &Arguments,
) -> Result<Vec<Part>, Problem> {
    let lookup = |key: &str| match key.parse::<usize>() {
        Ok(index) => arguments.positional.get(index).map(ToString::to_string),
        Err(_) => arguments.named.get(key).map(ToString::to_string),
    };
    Filler { owner, lookup: &lookup }.parts(template)
}

pub(crate) fn check_template(owner: &str, template: &str) -> Result<(), Problem> {
    Filler { owner, lookup: &|_| Some(String::new()) }.parts(template).map(drop)
}

struct Filler<'a> {
    owner: &'a str,
    lookup: Lookup<'a>,
}

impl Filler<'_> {
    fn parts(&self, template: &str) -> Result<Vec<Part>, Problem> {
        let part = |lexeme| match lexeme {
            Lexeme::Text(text) => self.text(text).map(Part::Text),
            Lexeme::Tag(Tag { raw, .. }) | Lexeme::Variable(raw) if !has_braces(raw) => {
                Ok(Part::Markup(raw.to_owned()))
            }
            Lexeme::Tag(tag) => self.tag(&tag).map(Part::Markup),
            Lexeme::Variable(raw) | Lexeme::Unclosed(raw) => Err(self.unreadable(raw)),
        };
        lex(template).map(part).collect()
    }

    fn tag(&self, tag: &Tag<'_>) -> Result<String, Problem> {
        let (opening, written) = (format!("\\{}[", tag.name), tag.arguments.unwrap_or_default());
        if tag.raw != format!("{opening}{written}]") {
            return Err(self.unreadable(tag.raw));
        }
        let mut filled = opening;
        for (index, argument) in written_arguments(written).into_iter().enumerate() {
            filled.extend((index > 0).then_some(','));
            if has_braces(argument) {
                let plain = Tag { arguments: Some(argument), ..*tag }.split_arguments().join(",");
                push_argument(&mut filled, &self.text(&plain)?);
            } else {
                filled += argument;
            }
        }
        filled.push(']');
        // A stray quote of the template could pair with one of a value.
        match lex(&filled).next() {
            Some(Lexeme::Tag(whole)) if whole.raw == filled => Ok(filled.clone()),
            _ => Err(self.unreadable(tag.raw)),
        }
    }

    fn text(&self, mut rest: &str) -> Result<String, Problem> {
        let mut filled = String::new();
        while let Some(at) = rest.find(['{', '}']) {
            let (before, marked) = rest.split_at(at);
            filled += before;
            if marked.starts_with("{{") || marked.starts_with("}}") {
                filled += &marked[..1];
                rest = &marked[2..];
                continue;
            }
            let placeholder = marked.strip_prefix('{').and_then(|open| open.split_once('}'));
            let (key, after) = placeholder
                .filter(|(key, _)| {
                    !key.is_empty() && key.chars().all(unicode_ident::is_xid_continue)
                })
                .ok_or_else(|| self.unreadable(marked))?;
            filled += &(self.lookup)(&name::key(key))
                .ok_or_else(|| problems::template_argument(self.owner, key))?;
            rest = after;
        }
        Ok(filled + rest)
    }

    fn unreadable(&self, part: &str) -> Problem {
        problems::bad_template(self.owner, part)
    }
}

fn has_braces(text: &str) -> bool {
    text.contains(['{', '}'])
}

/// The arguments of a tag with their quotes and escapes.
fn written_arguments(list: &str) -> Vec<&str> {
    let mut arguments = Vec::new();
    let mut start = 0;
    for (comma, _) in list.match_indices(',') {
        let argument = &list[start..comma];
        if !argument.starts_with('"') || argument.matches('"').count().is_multiple_of(2) {
            arguments.push(argument);
            start = comma + 1;
        }
    }
    arguments.push(&list[start..]);
    arguments
}
