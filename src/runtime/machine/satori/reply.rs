//! From a talk's script to the reply that is played.

use std::collections::BTreeMap;

use super::assignment::HEAD;
use crate::baseware::HEADER_COMMAND;
use crate::dictionary::LabelId;
use crate::runtime::machine::{Machine, Outcome};
use crate::sakura::{Lexeme, lex};
use crate::satori::script::{self, scope_tag};
use crate::satori::{Setting, Special, marks};
use crate::{Arguments, Token};

/// How many replies `remember` reaches back.
const MAX_REMEMBERED: usize = 64;
const MAX_REMEMBERED_BYTES: usize = 1 << 16;
/// The second character is invisible until it is given a surface, and Satori gives it this one.
const PARTNER_DEFAULT: (u32, i32) = (1, 10);

/// A whole reply.
pub(crate) struct Script {
    pub text: String,
    pub headers: BTreeMap<String, String>,
}

/// What is put around a talk's script.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Frame {
    /// The default surfaces before it, if anyone speaks, and its end after it.
    Talk,
    /// Only the end.
    Bare,
    /// Nothing: it is part of a Pasta talk.
    Part,
}

impl Machine {
    pub(super) fn default_surfaces(&self) -> BTreeMap<u32, i32> {
        let earlier = self.reply().earlier_defaults.clone();
        earlier.unwrap_or_else(|| {
            [PARTNER_DEFAULT].into_iter().chain(self.by_scope(Special::DEFAULT_SURFACE)).collect()
        })
    }

    /// Gives its default surface to each character whom the talk does not give one in time.
    pub(crate) fn surface_resets(&self) -> String {
        let (mode, defaults) = (self.setting(Setting::SurfaceReset), self.default_surfaces());
        let faced = &self.reply().speech.faced;
        let needs_reset = |scope: &u32| match &*mode {
            "有効" => !faced.contains_key(scope),
            "強制" => faced.get(scope) != Some(&false),
            _ => false,
        };
        let resets = defaults.into_iter().filter(|(scope, _)| needs_reset(scope));
        resets.map(|(scope, id)| format!("{}\\s[{id}]", scope_tag(scope))).collect()
    }

    /// Starts a Satori label for anyone who starts labels. A call's arguments are `Ａ０` and the rest.
    pub(in crate::runtime::machine) fn open_satori(
        &self,
        label: LabelId,
        arguments: &Arguments,
    ) -> Outcome<()> {
        let given: Vec<_> =
            arguments.positional.iter().map(|it| marks::outside(&it.to_string())).collect();
        let is_inner = self.output().is_capturing() || !self.output().is_heard;
        let is_first =
            !is_inner && self.output().emitted == 0 && self.stack.activations().is_empty();
        if is_first {
            // After a choice, this is another reply of the same talk.
            self.satori.take();
        }
        if self.reply().event.is_empty() {
            self.reply().references.clone_from(&given);
        }
        self.reply().arguments.push(given);
        let outcome = self.play_talk(label, if is_first { Frame::Talk } else { Frame::Part });
        self.reply().arguments.pop();
        outcome
    }

    /// Runs a talk of either language as the reply, or as part of one.
    pub(crate) fn play_talk(&self, label: LabelId, frame: Frame) -> Outcome<()> {
        let (script, pasta) = self.without_suspending(|| self.run_talk(label))?;
        self.finish_reply(&script, frame, pasta.is_some())?;
        match pasta.filter(|_| !self.is_silenced()) {
            Some(label) => self.open_label(label, &self.pasta_arguments(), false),
            None => Ok(()),
        }
    }

    /// A reply that plays nothing, where silence would bring another event.
    pub(crate) fn say_nothing(&self) -> Outcome<()> {
        let mut reply = self.reply();
        reply.script = reply
            .is_taken_whole
            .then(|| Script { text: "\\e".to_owned(), headers: BTreeMap::new() });
        Ok(())
    }

    /// `goes_on` if Pasta has more to say in the same talk.
    pub(crate) fn finish_reply(&self, said: &str, frame: Frame, goes_on: bool) -> Outcome<()> {
        let is_closing = self.reply().event == "OnClose";
        let has_spoken = !self.reply().speech.spoken.is_empty();
        let (leftovers, choices) = {
            let mut reply = self.reply();
            (std::mem::take(&mut reply.leftovers), std::mem::take(&mut reply.choices))
        };
        let is_whole = frame != Frame::Part && !goes_on && choices.is_empty();
        let mut text = self.reply().once.remove(HEAD).unwrap_or_default();
        let only_closes = is_closing && frame == Frame::Bare;
        let is_silent =
            self.is_silenced() || !only_closes && script::is_silent(&marks::with_tags(said));
        if frame == Frame::Talk && has_spoken {
            let [opening, closing] =
                [Setting::Opening, Setting::Closing].map(|it| self.script_setting(it));
            let said = if closing.is_empty() { said } else { &script::tidy(said) };
            text.extend([&opening, &self.surface_resets(), said, &closing]);
        } else {
            text += said;
        }
        if is_whole {
            text += if is_closing { "\\-" } else { "\\e" };
        }
        let text = script::tidy(&script::after_expansion(&text));
        if !is_silent && !text.is_empty() {
            self.spend_on(text.len())?;
            let is_taken_whole = is_whole && self.reply().is_taken_whole;
            let script = self.polish(text, is_taken_whole);
            if has_spoken
                && !self.output().is_capturing()
                && std::mem::take(&mut self.output().is_uncounted)
            {
                self.runtime.world.count_talk();
            }
            match is_taken_whole {
                true => self.reply().script = Some(script),
                false => self.say_satori(script)?,
            }
        }
        leftovers.into_iter().try_for_each(|token| self.emit(token))?;
        choices.into_iter().try_for_each(|(text, transfer)| self.output().offer(text, transfer))
    }

    /// Adds the anchors, numbers the choices and applies replace_after.txt.
    fn polish(&self, mut text: String, numbers_choices: bool) -> Script {
        let mut headers = std::mem::take(&mut self.reply().headers);
        if self.reply().event != "OnTranslate" {
            let has_anchors = self.setting(Setting::Anchors) == "有効";
            let mut state = self.state_mut();
            let state = &mut *state;
            state.last_surfaces.clone_from(&state.surfaces);
            let session = &mut state.session;
            // A script that is said again gets all this again.
            if text.len() <= MAX_REMEMBERED_BYTES {
                session.replies.truncate(MAX_REMEMBERED - 1);
                session.replies.push_front(without_syntax(&text));
            }
            text = if has_anchors { session.anchors.link(text) } else { text };
            let choices;
            (text, choices) = script::find_choices(text, numbers_choices);
            if !choices.is_empty() {
                session.choices = choices;
            }
            let rules =
                self.runtime.dictionary.satori().map_or(&[][..], |satori| &satori.replacements);
            if !rules.is_empty() {
                text =
                    script::apply(rules, (&text).into()).map_or_else(|| text.clone(), Into::into);
            }
        }
        let offset = |scope| self.runtime.world.satori_variable(&format!("BalloonOffset{scope}"));
        if let Some((first, second)) = offset(0).and_then(|first| Some((first, offset(1)?))) {
            let offsets = marks::plain(&format!("{first}\u{1}{second}")).into_owned();
            headers.entry("BalloonOffset".to_owned()).or_insert(offsets);
        }
        Script { text: script::finish(text), headers }
    }

    /// The reply as it stands, if the host is one that plays scripts.
    pub(crate) fn take_script(&self) -> Option<Script> {
        self.satori.borrow_mut().as_mut()?.script.take()
    }

    /// Nothing if there is no such reply.
    pub(crate) fn script_has_header(&self, name: &str) -> Option<bool> {
        Some(self.satori.borrow().as_ref()?.script.as_ref()?.headers.contains_key(name))
    }

    pub(crate) fn has_script(&self) -> bool {
        self.satori.borrow().as_ref().is_some_and(|reply| reply.script.is_some())
    }

    /// Makes tokens of a script that has its own line breaks and waits.
    fn say_satori(&self, Script { text, headers }: Script) -> Outcome<()> {
        for (name, value) in headers.into_iter().filter(|(name, _)| name != "To") {
            let args = vec![name.into(), value.into()];
            self.emit(Token::Command {
                name: HEADER_COMMAND[1].to_owned(),
                args,
                named: BTreeMap::new(),
            })?;
        }
        self.output().begin_satori();
        let is_end = |lexeme: &Lexeme<'_>| matches!(lexeme, Lexeme::Tag(tag) if tag.name == "e");
        let outcome = lex(&text).take_while(|it| !is_end(it)).try_for_each(|lexeme| match lexeme {
            Lexeme::Text(text) | Lexeme::Unclosed(text) => self.say(text),
            Lexeme::Tag(crate::sakura::Tag { raw, .. }) | Lexeme::Variable(raw) => {
                self.say_markup(raw)
            }
        });
        self.output().end_satori();
        outcome
    }
}

/// Its brackets have been expanded, and those that are left may have come from outside.
fn without_syntax(script: &str) -> String {
    script.chars().map(|c| if c.is_ascii() { c } else { marks::outside_char(c) }).collect()
}
