//! Commands and tags of a story that a handler or a template takes over.
//!
//! They are handed over only as they leave for the host. So a save knows the stage by the script's
//! own commands, a replay runs no handler, and a restored stage goes through them like any other.

use std::rc::Rc;

use crate::runtime::convert::to_rune;
use crate::runtime::machine::{Machine, Outcome};
use crate::{Token, name};

impl Machine {
    /// Whether commands and tags are left as they are, for [`Self::hand_over`].
    pub(in crate::runtime::machine) fn hands_over_later(&self) -> bool {
        self.story.borrow().play_count.is_some()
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
        let aside = Self::new(Rc::clone(&self.runtime), false);
        let outcome = aside.enter(|aside| {
            aside.at_place(self.place(), || work(aside).or_else(|fault| aside.recover(fault)))
        });
        if outcome.is_none() {
            self.abandon();
        }
        std::iter::from_fn(|| aside.next_token()).collect()
    }
}
