//! Points authors' code at the stand-ins for natives, which `checked.rs` has.

use rune::SourceId;
use rune::ast::Token;
use rune::parse::Parser;

/// The code with its names of natives changed to those of the stand-ins, if it has any. No byte
/// moves, so errors still point into the author's text.
pub(crate) fn redirect(code: &str) -> Option<String> {
    ["replace", "ops", "collections"].iter().find(|name| code.contains(*name))?;
    let mut parser = Parser::new(code, SourceId::empty(), false);
    let tokens = std::iter::from_fn(|| parser.parse::<Token>().ok());
    let spans: Vec<_> = tokens.map(|token| token.span.range()).collect();
    let texts: Vec<_> =
        spans.iter().map(|span| code.get(span.clone()).unwrap_or_default()).collect();
    // Under another name, a type could not be recognised after `collect`.
    let has_alias = texts.windows(2).any(|two| matches!(two, ["HashMap" | "HashSet", "as"]));
    let mut redirected = code.to_owned();
    for (at, span) in spans.iter().enumerate() {
        let is_redirected = match (&texts[..at], &texts[at..]) {
            ([.., "."], ["replace", "(", ..]) | ([.., "fn"], ["replace", "(", "self", ..]) => true,
            ([.., owner, "::"], ["replace", ..]) => owner.starts_with(char::is_uppercase),
            (_, ["collections", ..]) if has_alias => false,
            ([.., "::" | "mod"], ["ops" | "collections", ..]) => true,
            (_, ["ops" | "collections", "::" | "as", ..]) => true,
            _ => false,
        };
        if is_redirected {
            redirected.get_mut(span.start..span.start + 1)?.make_ascii_uppercase();
        }
        // `collect::<HashSet>()` becomes `collect::<Vec>().S()`.
        if let (false, ["HashMap" | "HashSet", ">", "(", ..]) = (has_alias, &texts[at..]) {
            let open = texts[..at].iter().rposition(|text| *text == "<")?;
            let range = spans[open].end..spans[at + 1].end;
            let call = format!("Vec>().{:1$}", &texts[at][4..5], range.len() - "Vec>().".len());
            redirected.replace_range(range, &call);
        }
    }
    (redirected != code).then_some(redirected)
}
