//! Commands and tags that the host or pasta.toml takes over.

use super::{Machine, Outcome};
use crate::diagnostic::running as problems;
use crate::extension::{Handler, Part, best_match, expand};
use crate::runtime::guard;
use crate::sakura::{Lexeme, Meaning, Tag, lex};
use crate::{Arguments, Token, name};

/// Whether a template's tags are themselves open to handlers. A tag's are not, so none can loop.
#[derive(Clone, Copy)]
enum Owner {
    Command,
    Tag,
}

impl Machine {
    /// The host's handler, else the template, else a call of the peer of that name, else a token.
    pub(super) fn command(&self, name: String, given: &[rune::Value]) -> Outcome<()> {
        if self.hands_over_later() {
            let Arguments { positional: args, named } = self.arguments(given)?;
            return self.emit(Token::Command { name, args, named });
        }
        let (key, config) = (name::key(&name), &self.runtime.config);
        let declared = config.command.get(&*key);
        let handler = self.runtime.world.handlers.commands.get(&*key);
        if handler.is_none() && declared.is_none() && config.has_peer(&key) {
            return self.call_peer(&key, given).map(drop);
        }
        let arguments = self.arguments(given)?;
        match (handler, declared.and_then(|declared| declared.sakura.as_ref())) {
            (Some(handler), _) => self.run_handler(&name, handler, &arguments),
            (None, Some(template)) => {
                self.say_template(Owner::Command, &name, template, &arguments)
            }
            (None, None) => self.emit(Token::Command {
                name,
                args: arguments.positional,
                named: arguments.named,
            }),
        }
    }

    /// The host's handler, else the template, else what the tag itself means.
    pub(super) fn say_tag(&self, tag: &Tag<'_>) -> Outcome<()> {
        if self.hands_over_later() {
            self.obey_tag(tag.meaning())
        } else if let Some((name, handler, arguments)) =
            best_match(&self.runtime.world.handlers.tags, tag)
        {
            self.run_handler(name, handler, &arguments)
        } else if let Some((name, with, arguments)) = best_match(&self.runtime.config.tag, tag)
            && let Some(template) = &with.sakura
        {
            self.say_template(Owner::Tag, name, template, &arguments)
        } else {
            self.obey_tag(tag.meaning())
        }
    }

    fn run_handler(&self, name: &str, handler: &Handler, arguments: &Arguments) -> Outcome<()> {
        let tokens = guard::off_the_clock(|| handler(arguments));
        for token in tokens.map_err(|reason| problems::host_failed(name, reason))? {
            match token {
                Token::Text { text } => self.say(&text)?,
                Token::Speaker { name, spot } => {
                    self.announce(&crate::dictionary::Speaker { name: name.into(), spot })?;
                }
                Token::Choice { .. } => {
                    return Err(problems::host_failed(name, "a choice needs a target").into());
                }
                Token::End => return self.obey_tag(Meaning::Token(Token::End)),
                token => self.emit(token)?,
            }
        }
        Ok(())
    }

    fn say_template(
        &self,
        owner: Owner,
        name: &str,
        template: &str,
        arguments: &Arguments,
    ) -> Outcome<()> {
        let depth = self.depth();
        for part in expand(name, template, arguments)? {
            match &part {
                Part::Text(text) => self.say(text)?,
                Part::Markup(markup) => match (lex(markup).next(), owner) {
                    (Some(Lexeme::Tag(tag)), Owner::Tag) => self.obey_tag(tag.meaning())?,
                    _ => self.say_markup(markup)?,
                },
            }
            if self.depth() < depth {
                break;
            }
        }
        Ok(())
    }
}
