//! The `\q` choices and the anchors in a talk, which the baseware handles and not the engine.

use crate::Token;
use crate::sakura::{Lexeme, Tag, lex};

pub(super) struct Link {
    pub text: String,
    is_anchor: bool,
    /// The ID, and the references after it.
    target: Vec<String>,
}

pub(super) enum Click {
    /// The baseware fires these until one is answered.
    Events(Vec<(String, Vec<String>)>),
    /// The baseware plays this itself.
    Script(Vec<Token>),
}

/// Those of the last talk that wrote anything.
pub(super) fn links_in(tokens: &[Token]) -> Vec<Link> {
    let writes = |token: &Token| matches!(token, Token::Text { .. } | Token::Sakura { .. });
    let last = tokens.rsplit(|token| *token == Token::End).find(|talk| talk.iter().any(writes));
    let (mut links, mut open) = (Vec::new(), None::<Link>);
    for token in last.unwrap_or_default() {
        let text = match token {
            Token::Text { text } => text.clone(),
            Token::Sakura { raw } => match lex(raw).next() {
                Some(Lexeme::Tag(tag)) if tag.name == "q" => {
                    links.extend(Link::of_choice(&tag));
                    continue;
                }
                Some(Lexeme::Tag(tag)) if matches!(tag.name, "_a" | "__q") => {
                    let (is_anchor, target) = (tag.name == "_a", tag.split_arguments());
                    let next = Link { text: String::new(), is_anchor, target };
                    links.extend(open.take());
                    open = tag.arguments.map(|_| next);
                    continue;
                }
                Some(Lexeme::Tag(tag)) => tag.shown_text().unwrap_or_default(),
                _ => raw.clone(),
            },
            _ => continue,
        };
        open.iter_mut().for_each(|link| link.text += &text);
    }
    links.into_iter().chain(open).collect()
}

impl Link {
    fn of_choice(tag: &Tag<'_>) -> Option<Self> {
        let mut target = tag.split_arguments();
        let text = match target.len() {
            0 => return None,
            // The old form is `\q[ID][text]`.
            1 => tag.raw.rsplit('[').next()?.trim_end_matches(']').to_owned(),
            _ => target.remove(0),
        };
        Some(Self { text, is_anchor: false, target })
    }

    pub(super) fn click(&self) -> Click {
        let Some((id, references)) = self.target.split_first() else {
            return Click::Events(Vec::new());
        };
        if let Some(script) = id.strip_prefix("script:") {
            let token = |lexeme| match lexeme {
                Lexeme::Text(text) | Lexeme::Unclosed(text) => Token::Text { text: text.into() },
                Lexeme::Tag(Tag { raw, .. }) | Lexeme::Variable(raw) => {
                    Token::Sakura { raw: raw.into() }
                }
            };
            return Click::Script(lex(script).map(token).collect());
        }
        if id.starts_with("On") {
            return Click::Events(vec![(id.clone(), references.to_vec())]);
        }
        let event = if self.is_anchor { "OnAnchorSelect" } else { "OnChoiceSelect" };
        let in_full = [std::slice::from_ref(&self.text), &self.target].concat();
        Click::Events(vec![(format!("{event}Ex"), in_full), (event.to_owned(), vec![id.clone()])])
    }

    pub(super) fn id(&self) -> &str {
        self.target.first().map_or("", String::as_str)
    }
}
