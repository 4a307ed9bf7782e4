//! SakuraScript and commands, and those of them that the host or pasta.toml takes over.

use super::output::Tags;
use super::{Machine, Outcome, peers};
use crate::diagnostic::running as problems;
use crate::extension::{Handler, Part, best_match, expand};
use crate::runtime::convert::to_rune;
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
    /// A script from a value, where [`Self::say_markup`] takes one that the author wrote.
    pub(super) fn say_script(&self, script: String) -> Outcome<()> {
        let is_whole = self.output().keeps_scripts_whole && !self.output().is_capturing();
        if is_whole { self.emit(Token::Sakura { raw: script }) } else { self.say_markup(&script) }
    }

    pub(super) fn say_markup(&self, script: &str) -> Outcome<()> {
        self.output().regain_speech()?;
        let tags = self.output().captured_tags();
        for lexeme in lex(script) {
            match (lexeme, tags) {
                (Lexeme::Text(text), _) => self.say(text)?,
                (Lexeme::Unclosed(_), _) => {
                    return Err(crate::diagnostic::syntax::unclosed_tag().into());
                }
                (Lexeme::Tag(tag), Some(Tags::Kept)) => self.say(tag.raw)?,
                (Lexeme::Variable(raw), Some(Tags::Kept)) => self.say(raw)?,
                (Lexeme::Tag(_) | Lexeme::Variable(_), Some(Tags::Dropped)) => {}
                (Lexeme::Variable(raw), None) => {
                    self.emit(Token::Sakura { raw: raw.to_owned() })?
                }
                (Lexeme::Tag(tag), None) => {
                    let depth = self.stack.depth();
                    self.say_tag(&tag)?;
                    if self.stack.depth() < depth {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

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
            return peers::call_peer(self, &key, given).map(drop);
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
    fn say_tag(&self, tag: &Tag<'_>) -> Outcome<()> {
        if self.hands_over_later() {
            self.output().obey_tag(tag.meaning())
        } else if let Some((name, handler, arguments)) =
            best_match(&self.runtime.world.handlers.tags, tag)
        {
            self.run_handler(name, handler, &arguments)
        } else if let Some((name, with, arguments)) = best_match(&self.runtime.config.tag, tag)
            && let Some(template) = &with.sakura
        {
            self.say_template(Owner::Tag, name, template, &arguments)
        } else {
            self.output().obey_tag(tag.meaning())
        }
    }

    fn run_handler(&self, name: &str, handler: &Handler, arguments: &Arguments) -> Outcome<()> {
        let tokens = guard::off_the_clock(|| handler(arguments));
        for token in tokens.map_err(|reason| problems::host_failed(name, reason))? {
            match token {
                Token::Text { text } => self.say(&text)?,
                Token::Speaker { name, spot } => {
                    self.output()
                        .announce(&crate::dictionary::Speaker { name: name.into(), spot })?;
                }
                Token::Choice { .. } => {
                    return Err(problems::host_failed(name, "a choice needs a target").into());
                }
                Token::End => return self.output().obey_tag(Meaning::Token(Token::End)),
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
        let depth = self.stack.depth();
        for part in expand(name, template, arguments)? {
            match &part {
                Part::Text(text) => self.say(text)?,
                Part::Markup(markup) => match (lex(markup).next(), owner) {
                    (Some(Lexeme::Tag(tag)), Owner::Tag) => {
                        self.output().obey_tag(tag.meaning())?
                    }
                    _ => self.say_markup(markup)?,
                },
            }
            if self.stack.depth() < depth {
                break;
            }
        }
        Ok(())
    }

    /// A playthrough leaves commands and tags as they are until [`Self::hand_over`]. So a save knows
    /// the stage by the script's own commands, a replay runs no handler, and a restored stage goes
    /// through the handlers like any other.
    fn hands_over_later(&self) -> bool {
        self.story().play_count.is_some()
    }

    /// What the host gets in place of the token. A failure stops the story.
    pub(crate) fn hand_over(&self, token: Token) -> Vec<Token> {
        let (config, handlers) = (&self.runtime.config, &self.runtime.world.handlers);
        match &token {
            Token::Command { name, args, .. } => {
                let key = name::key(name);
                if !handlers.commands.contains_key(&*key) && !config.command.contains_key(&*key) {
                    return vec![token];
                }
                self.aside(|aside| {
                    let given = args.iter().map(to_rune).collect::<Result<Vec<_>, _>>()?;
                    aside.command(name.clone(), &given)
                })
            }
            Token::Sakura { raw } if !(handlers.tags.is_empty() && config.tag.is_empty()) => {
                self.aside(|aside| aside.say_markup(raw))
            }
            _ => vec![token],
        }
    }

    fn aside(&self, work: impl FnOnce(&Self) -> Outcome<()>) -> Vec<Token> {
        let aside = Self::new(self.runtime.clone(), false);
        let outcome = aside.enter(|aside| {
            aside.stack.at(self.stack.place(), || work(aside).or_else(|fault| aside.recover(fault)))
        });
        if outcome.is_none() {
            self.abandon();
        }
        std::iter::from_fn(|| aside.next_token()).collect()
    }
}
