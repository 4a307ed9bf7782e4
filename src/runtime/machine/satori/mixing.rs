//! Pasta's labels and words inside a Satori talk, and Satori's words inside a Pasta talk.

use crate::dictionary::{LabelId, WordValue};
use crate::runtime::machine::output::Output;
use crate::runtime::machine::{Machine, Outcome};
use crate::satori::{marks, script};
use crate::{Arguments, Token, Value, WaitKind};

/// A Pasta script or a word with nothing to expand stays so, however often Satori reads it again.
pub(super) fn without_brackets(text: &str) -> String {
    marks::unmarked(text)
        .chars()
        .map(|c| if matches!(c, '（' | '）') { marks::outside_char(c) } else { c })
        .collect()
}

impl Machine {
    /// Those of the innermost `call`, or else the event's references.
    pub(super) fn pasta_arguments(&self) -> Arguments {
        let reply = self.reply();
        let given = reply.arguments.last().unwrap_or(&reply.references);
        let positional = given.iter().map(|text| Value::from(&*marks::plain(text))).collect();
        Arguments { positional, ..Arguments::default() }
    }

    /// What `start` and the frames that it opens say. What cannot be part of a script, such as a
    /// choice or a command, is kept for the end of the reply.
    fn pasta_tokens(&self, start: impl FnOnce() -> Outcome<()>) -> Outcome<Vec<Token>> {
        let depth = self.stack.depth();
        let outer = self.output.replace(Output::new(self.stack.clone(), false));
        let outcome = start().and_then(|()| self.drive(depth, || false));
        self.stack.truncate(depth);
        let mut inner = self.output.replace(outer);
        inner.finish();
        let (mut tokens, mut transfers) =
            (Vec::new(), std::mem::take(&mut inner.choices).into_iter());
        let mut reply = self.reply();
        while let Some(token) = inner.pacer.pop() {
            match token {
                Token::Choice { text, .. } => {
                    reply.choices.extend(transfers.next().map(|it| (text, it)))
                }
                Token::Command { .. } | Token::Error { .. } => reply.leftovers.push(token),
                token => tokens.push(token),
            }
        }
        outcome.map(|()| tokens)
    }

    fn rendered(&self, tokens: &[Token]) -> String {
        let script = self.runtime.renderer.render(tokens);
        marks::outside_script(script.strip_suffix("\\e").unwrap_or(&script))
    }

    /// It keeps Pasta's waits and line breaks.
    pub(super) fn pasta_talk(&self, label: LabelId) -> Outcome<String> {
        let arguments = self.pasta_arguments();
        let script =
            self.rendered(&self.pasta_tokens(|| self.open_label(label, &arguments, true))?);
        Ok(if script.is_empty() { script } else { marks::marked(marks::FINISHED, script) })
    }

    /// It is timed with the Satori line that it stands in.
    pub(super) fn pasta_word(&self, word: &WordValue) -> Outcome<String> {
        let piece = |token: Token| match token {
            Token::Text { text } => marks::outside(&text),
            Token::Wait { kind, .. } if kind != WaitKind::Explicit => String::new(),
            token => self.rendered(&[token]),
        };
        Ok(self.pasta_tokens(|| self.say_value(word))?.into_iter().map(piece).collect())
    }

    /// Nothing unless the word needs Satori to expand it. It is timed with the Pasta line that it stands in.
    pub(in crate::runtime::machine) fn satori_word(
        &self,
        word: &WordValue,
    ) -> Outcome<Option<String>> {
        let is_satori = matches!(word, WordValue::Computed { run, .. } if self.runtime.dictionary.is_satori(run.at.file));
        let script = is_satori.then(|| self.word_as_text(word)).transpose()?;
        Ok(script.map(|script| script::finish(script::tidy(&script::after_expansion(&script)))))
    }
}
