//! How much of Rune's standard library an author's code can reach.

use rune::SourceId;
use rune::ast::Token;
use rune::parse::Parser;

/// The whole takes twice the time and memory to set up, mostly for the methods of iterators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StdLibrary {
    /// The methods of the plain types, and `for`. It has no prelude.
    Basic,
    Whole,
}

/// Every way into the rest, in Rune 0.14.2: a path, the prelude, a future, a method of an iterator,
/// and the one method that has a checked stand-in.
const BEYOND_BASIC: &str = "std Type assert assert_eq assert_ne bool u8 f64 i64 u64 char dbg drop \
    clone Err file format is_readable is_writable line None Tuple Object Ok Option panic print println \
    Result Some String stringify Vec Bytes async await select into_iter nth size_hint count fold reduce \
    find any all chain enumerate filter map filter_map flat_map peekable skip take collect sum product \
    next_back nth_back rev replace";

impl StdLibrary {
    pub(crate) fn needed_by(code: &str) -> Self {
        let mut parser = Parser::new(code, SourceId::empty(), false);
        let tokens = std::iter::from_fn(|| parser.parse::<Token>().ok());
        let beyond: std::collections::BTreeSet<_> = BEYOND_BASIC.split(' ').collect();
        match tokens.filter_map(|it| code.get(it.span.range())).any(|it| beyond.contains(it)) {
            true => Self::Whole,
            false => Self::Basic,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::StdLibrary::{self, Basic, Whole};

    #[test]
    fn a_name_counts_in_code_and_in_templates_but_not_in_comments_or_texts() {
        for (code, needed) in [
            ("// take all\nfn f(a) { for x in a.iter() { \"None\".trim(); } }", Basic),
            ("fn f(a) { match a { None => 1 } }", Whole),
            ("fn f(a) { `${a.iter().count()}` }", Whole),
            ("async fn f() {}", Whole),
        ] {
            assert_eq!(StdLibrary::needed_by(code), needed, "{code}");
        }
    }
}
