//! What authors' Rune code declares, read from its tokens so that no nesting can hurt.

use std::collections::BTreeSet;

use rune::SourceId;
use rune::ast::{Delimiter, Kind, LitSource, Token};
use rune::parse::Parser;

use unicode_normalization::{UnicodeNormalization as _, is_nfc};

use crate::source::{FileId, Span};

/// Rune's compiler recurses once for each bracket and for each link of a chain like `a + b + c`.
pub(crate) const MAX_NESTING: usize = 2000;

/// main.rune, or a file that it brings in.
#[derive(Debug)]
pub(crate) struct RuneFile {
    pub file: FileId,
    pub outline: RuneOutline,
    /// One for each of the outline's modules; none where the file is missing.
    pub modules: Vec<Option<RuneFile>>,
}

/// Spans count from the start of the scanned text.
#[derive(Debug, Default)]
pub(crate) struct RuneOutline {
    /// The names of the functions at the top level.
    pub functions: Vec<Span>,
    /// Those deeper inside, as in an inline module.
    pub inner_functions: Vec<Span>,
    /// The names of the constants at the top level, and of the `pub` ones at any depth.
    pub constants: Vec<Span>,
    pub public_constants: Vec<Span>,
    /// The `fn` of the top-level ones that are not `pub`.
    pub private_functions: Vec<Span>,
    /// Template strings that directly follow `yield`, `return` or `break`.
    pub bare_templates: Vec<Span>,
    /// The names of the other items at the top level, imported ones included.
    pub other_items: Vec<Span>,
    pub imports: Vec<Span>,
    pub has_wildcard_import: bool,
    pub modules: Vec<ModuleDeclaration>,
    /// Every identifier in the text, composed.
    pub mentions: BTreeSet<String>,
    pub too_deep: Option<Span>,
}

/// `mod name;`
#[derive(Debug)]
pub(crate) struct ModuleDeclaration {
    pub name: Span,
    pub semicolon: Span,
    /// The name, after those of the inline modules around it, with `/` between.
    pub path: String,
}

struct OpenBracket<'a> {
    module: Option<&'a str>,
    /// The depth before the bracket opened.
    depth: usize,
    bare_template: Option<Span>,
}

impl RuneOutline {
    /// Stops at the first thing that is not a token; compiling reports that.
    pub(crate) fn scan(text: &str) -> Self {
        let mut parser = Parser::new(text, SourceId::empty(), false);
        let tokens: Vec<Token> = std::iter::from_fn(|| parser.parse().ok()).collect();
        let span_of =
            |token: &Token| Span::new(token.span.start.into_usize(), token.span.end.into_usize());
        let text_of = |token: &Token| text.get(span_of(token).range()).unwrap_or_default();

        let mut outline = Self::default();
        let mut open: Vec<OpenBracket<'_>> = Vec::new();
        let (mut depth, mut in_import) = (0, false);
        for (index, token) in tokens.iter().enumerate() {
            let before = |distance: usize| tokens.get(index.checked_sub(distance)?);
            let kind_before = |distance| before(distance).map(|token| token.kind);
            let next = tokens.get(index + 1);
            let next_kind = next.map(|token| token.kind);
            depth += 1;
            match token.kind {
                Kind::Open(delimiter) => {
                    let module =
                        before(1).filter(|_| kind_before(2) == Some(Kind::Mod)).map(text_of);
                    let is_bare =
                        matches!(kind_before(1), Some(Kind::Yield | Kind::Return | Kind::Break));
                    let bare_template =
                        (is_bare && delimiter == Delimiter::Empty).then(|| span_of(token));
                    open.push(OpenBracket { module, depth, bare_template });
                }
                Kind::Close(delimiter) => {
                    let closed = open.pop();
                    let template = closed.as_ref().and_then(|bracket| bracket.bare_template);
                    outline.bare_templates.extend(template.map(|start| start.to(span_of(token))));
                    depth = closed.map_or(0, |bracket| bracket.depth);
                    let chain_goes_on = matches!(next_kind, Some(Kind::Dot | Kind::Plus));
                    if delimiter == Delimiter::Brace && !chain_goes_on {
                        depth = open.last().map_or(0, |bracket| bracket.depth);
                    }
                }
                Kind::SemiColon | Kind::Comma => {
                    depth = open.last().map_or(0, |bracket| bracket.depth);
                    in_import &= token.kind == Kind::Comma;
                }
                Kind::Use => in_import = open.is_empty(),
                Kind::Star => outline.has_wildcard_import |= in_import,
                Kind::Ident(_) => {
                    let name = span_of(token);
                    outline.mentions.insert(text_of(token).nfc().collect());
                    if let (Some(Kind::Mod), Some(end @ Token { kind: Kind::SemiColon, .. })) =
                        (kind_before(1), next)
                    {
                        let around = open.iter().filter_map(|bracket| bracket.module);
                        let path = around.chain([text_of(token)]).collect::<Vec<_>>().join("/");
                        outline.modules.push(ModuleDeclaration {
                            name,
                            semicolon: span_of(end),
                            path,
                        });
                    }
                    if kind_before(1) == Some(Kind::Const) {
                        outline.constants.extend(open.is_empty().then_some(name));
                        let is_public = kind_before(2) == Some(Kind::Pub);
                        outline.public_constants.extend(is_public.then_some(name));
                    }
                    match kind_before(1) {
                        _ if in_import
                            && !matches!(next_kind, Some(Kind::ColonColon | Kind::As)) =>
                        {
                            outline.imports.push(name);
                            outline.other_items.push(name);
                        }
                        Some(Kind::Fn) if open.is_empty() => {
                            outline.functions.push(name);
                            let starts_item = matches!(
                                kind_before(2),
                                None | Some(
                                    Kind::SemiColon
                                        | Kind::Close(Delimiter::Brace | Delimiter::Bracket)
                                )
                            );
                            outline
                                .private_functions
                                .extend(before(1).filter(|_| starts_item).map(span_of));
                        }
                        Some(Kind::Mod | Kind::Const | Kind::Struct | Kind::Enum)
                            if open.is_empty() =>
                        {
                            outline.other_items.push(name);
                        }
                        Some(Kind::Fn) => outline.inner_functions.push(name),
                        _ => {}
                    }
                }
                _ => {}
            }
            if depth > MAX_NESTING {
                outline.too_deep = Some(span_of(token));
                break;
            }
        }
        outline
    }
}

/// The names after `fn` and `const`, even in code that cannot be split into tokens.
pub(crate) fn declared_names(code: &str) -> impl Iterator<Item = &str> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let words = lines.flat_map(|line| line.split(|c| !unicode_ident::is_xid_continue(c)));
    let words = words.filter(|word| !word.is_empty());
    let pairs = words.clone().zip(words.skip(1));
    pairs.filter(|(keyword, _)| matches!(*keyword, "fn" | "const")).map(|(_, name)| name)
}

/// Rune tells `が` from `か` with a combining mark, though no author can. Strings stay as they are.
pub(crate) fn compose_identifiers(code: String) -> String {
    if is_nfc(&code) {
        return code;
    }
    let mut parser = Parser::new(&code, SourceId::empty(), false);
    let tokens = std::iter::from_fn(|| parser.parse::<Token>().ok());
    let (mut composed, mut copied) = (String::new(), 0);
    for token in tokens.filter(|token| matches!(token.kind, Kind::Ident(LitSource::Text(_)))) {
        let range = token.span.range();
        if let (Some(before), Some(name)) = (code.get(copied..range.start), code.get(range.clone()))
        {
            composed.extend(before.chars().chain(name.nfc()));
            copied = range.end;
        }
    }
    composed + &code[copied..]
}
