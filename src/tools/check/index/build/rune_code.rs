//! The names in authors' Rune code: its functions, and what it asks of the `pasta` module.

use rune::SourceId;
use rune::ast::{Delimiter, Kind as Lexeme, Token};
use rune::parse::Parser;

use super::Builder;
use crate::dictionary::Scope;
use crate::name::Name;
use crate::project::has_extension;
use crate::source::Span;
use crate::syntax::Named;
use crate::syntax::rune::RuneOutline;
use crate::tools::check::index::{Kind, Mention, Role, Usage};
use crate::tools::check::walk::Site;

pub(super) fn add_files(builder: &mut Builder<'_>) {
    for (file, source) in builder.runtime.sources.iter() {
        if has_extension(&source.name, "rune") {
            let scope = source.name.eq_ignore_ascii_case("main.rune").then_some(&Scope::Global);
            add(builder, &Site::anywhere_in(file), scope, Span::new(0, source.text.len()));
        }
    }
}

/// Without a `scope` the code is a module, whose functions Pasta sees only if they are imported.
pub(super) fn add(builder: &mut Builder<'_>, site: &Site, scope: Option<&Scope>, code: Span) {
    let source = &builder.runtime.sources[site.file];
    let text = source.slice(code);
    let named = |span: Span| {
        let span = Span { start: code.start + span.start, end: code.start + span.end };
        Named { name: Name::new(source.slice(span)), span }
    };
    let outline = RuneOutline::scan(text);
    for (kind, items) in [(Kind::Function, outline.functions), (Kind::Constant, outline.constants)]
    {
        for item in items.into_iter().map(named) {
            let scopes = builder.index.table(kind).get(&item.name);
            let imported = scopes.and_then(|scopes| scopes.get(&Scope::Global));
            if let Some(scope) = scope.or(imported).cloned() {
                builder.add(site, &item, Role::Defines(kind, scope));
            }
        }
    }

    let mut parser = Parser::new(text, SourceId::empty(), false);
    let tokens: Vec<Token> = std::iter::from_fn(|| parser.parse().ok()).collect();
    let span_of =
        |token: &Token| Span::new(token.span.start.into_usize(), token.span.end.into_usize());
    let text_of = |token: &Token| text.get(span_of(token).range()).unwrap_or_default();
    let imports_pasta =
        tokens.windows(2).any(|two| two[0].kind == Lexeme::Use && text_of(&two[1]) == "pasta");
    let has_objects = tokens.iter().any(|token| token.kind == Lexeme::Pound);
    for (at, token) in tokens.iter().enumerate() {
        let before = |distance: usize| tokens.get(at.checked_sub(distance)?);
        let kind_before = before(1).map(|token| token.kind);
        let after = |distance: usize| tokens.get(at + distance);
        let kind_after = |distance| after(distance).map(|token| token.kind);
        match token.kind {
            Lexeme::Str(_) => builder.quote(text_of(token)),
            Lexeme::Ident(_)
                if !matches!(kind_before, Some(Lexeme::Dot | Lexeme::Fn | Lexeme::Const)) =>
            {
                let is_pasta = match kind_before {
                    Some(Lexeme::ColonColon) => {
                        before(2).is_some_and(|path| text_of(path) == "pasta")
                    }
                    _ => imports_pasta && !builder.index.functions.contains_key(text_of(token)),
                };
                if is_pasta && kind_after(1) == Some(Lexeme::Open(Delimiter::Parenthesis)) {
                    let is_whole = matches!(kind_after(3), Some(Lexeme::Comma | Lexeme::Close(_)));
                    let literal = after(2).filter(|_| is_whole).and_then(|argument| {
                        let inside = text_of(argument).strip_prefix('"')?.strip_suffix('"')?;
                        let start = span_of(argument).start as usize + 1;
                        (!inside.contains('\\'))
                            .then(|| named(Span::new(start, start + inside.len())))
                    });
                    let may_pass_object =
                        has_objects && (literal.is_none() || kind_after(3) == Some(Lexeme::Comma));
                    pasta_call(builder, site, text_of(token), literal, may_pass_object);
                } else if !is_pasta && kind_after(1) != Some(Lexeme::Colon) {
                    let Named { name, span } = named(span_of(token));
                    let (site, role) = (site.clone(), Role::Uses(Kind::Function, Usage::Rune));
                    let mention = Mention { site, name, span, role, has_arguments: false };
                    builder.identifiers.push(mention);
                }
            }
            _ => {}
        }
    }
}

/// `name` is the first argument, if that is a plain string.
fn pasta_call(
    builder: &mut Builder<'_>,
    site: &Site,
    function: &str,
    name: Option<Named>,
    may_pass_object: bool,
) {
    let unknowns = &mut builder.index.unknowns;
    if matches!(function, "call" | "jump") {
        unknowns.has_indirect_targets = true;
        if may_pass_object {
            // An object among the arguments gives local variables.
            unknowns.set_by_name.insert(Kind::Local);
        }
    }
    let uses = |kind| Role::Uses(kind, Usage::Rune);
    match (function, name) {
        ("set", None) => _ = unknowns.set_by_name.insert(Kind::Global),
        ("set_local", None) => _ = unknowns.set_by_name.insert(Kind::Local),
        ("call" | "jump", None) => _ = unknowns.open_targets.insert(site.global),
        ("word", None) => unknowns.has_indirect_words = true,
        ("set", Some(name)) => builder.assign(site, Kind::Global, &name, None),
        ("set_local", Some(name)) => builder.assign(site, Kind::Local, &name, None),
        ("get", Some(name)) => builder.add(site, &name, uses(Kind::Global)),
        ("local", Some(name)) => builder.add(site, &name, uses(Kind::Local)),
        ("word", Some(name)) => builder.add(site, &name, uses(Kind::Word)),
        ("speaker", Some(name)) => builder.add(site, &name, uses(Kind::Speaker)),
        ("command", Some(name)) => builder.add(site, &name, uses(Kind::Command)),
        ("call" | "jump", Some(Named { span, .. })) => {
            let written = builder.runtime.sources[site.file].slice(span);
            let target = written.strip_prefix(['*', '＊']).unwrap_or(written);
            let span = Span { start: span.end - target.len() as u32, ..span };
            let named = Named { name: Name::new(target), span };
            if !target.is_empty() {
                builder.add_target(site, &named, target.len() < written.len(), false, Usage::Rune);
            }
        }
        _ => {}
    }
}
