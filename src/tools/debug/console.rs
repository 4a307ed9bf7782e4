//! The debugger's input and output, on a terminal or through pipes.

use std::io::{BufRead, Write};

use crate::diagnostic::messages::{Message, debugger as messages};
use crate::project::decode;
use crate::tools::report::Log;
use crate::tools::style::{BAD, FAINT, GOOD, printable, styled};
use crate::tools::transcript::Transcript;
use crate::{Diagnostic, Language, Token};

#[derive(Clone, Copy)]
pub(super) enum Waiting<'a> {
    ForTalk,
    ForAnswer(&'a [String]),
    AtStatement,
}

pub(crate) struct Console {
    pub language: Language,
    pub has_shown_errors: bool,
    input: Box<dyn BufRead>,
    out: Box<dyn Write>,
    /// For diagnostics.
    log: Box<dyn Write>,
    transcript: Transcript,
    is_terminal: bool,
    /// What an empty line repeats.
    last_step: Option<String>,
    /// Once nobody reads the output, the session ends at its next prompt.
    is_closed: bool,
}

impl Console {
    pub(crate) fn new(
        input: Box<dyn BufRead>,
        out: Box<dyn Write>,
        log: Box<dyn Write>,
        is_terminal: bool,
    ) -> Self {
        Self {
            language: Language::English,
            has_shown_errors: false,
            input,
            out,
            log,
            transcript: Transcript::default(),
            is_terminal,
            last_step: None,
            is_closed: false,
        }
    }

    pub(super) fn greet(&mut self, ghost: &crate::Ghost) {
        self.transcript = Transcript::of(ghost);
        if self.is_terminal {
            self.note(messages::greeting());
        }
    }

    /// `styled` holds no text that has not been made printable.
    pub(super) fn write(&mut self, styled: &str) {
        let written =
            self.transcript.end_line(&mut self.out).and_then(|()| writeln!(self.out, "{styled}"));
        self.is_closed |= written.is_err();
    }

    pub(super) fn plain(&mut self, text: &str) {
        self.write(&printable(text));
    }

    pub(super) fn note(&mut self, note: Message) {
        self.write(&styled(FAINT, note.text(self.language)));
    }

    pub(super) fn refuse(&mut self, reason: Message) {
        self.write(&styled(BAD, reason.text(self.language)));
    }

    pub(super) fn transcribe(&mut self, token: &Token) {
        self.is_closed |= self.transcript.write(&mut self.out, token).is_err();
        if *token == Token::End {
            // The prompt parts the talks well enough.
            self.transcript.join_talks();
        }
    }

    pub(super) fn report(&mut self, diagnostics: &[Diagnostic]) {
        if !diagnostics.is_empty() {
            self.is_closed |= self.transcript.end_line(&mut self.out).is_err();
            self.has_shown_errors |= diagnostics.iter().any(Diagnostic::is_error);
            Log(&mut self.log, self.language).report(diagnostics);
        }
    }

    /// Nothing at the end of input. What comes from a pipe is echoed, so that the output reads
    /// like a session.
    pub(super) fn ask(&mut self, waiting: Waiting<'_>) -> Option<String> {
        let is_question = matches!(waiting, Waiting::ForAnswer(_));
        let may_repeat = self.is_terminal && matches!(waiting, Waiting::AtStatement);
        let choose = messages::choice_prompt().text(self.language);
        let prompt = styled(GOOD, if is_question { &choose } else { "(pasta)" });
        while !self.is_closed {
            self.transcript.end_line(&mut self.out).ok()?;
            if self.is_terminal {
                write!(self.out, "{prompt} ").and_then(|()| self.out.flush()).ok()?;
            }
            let mut bytes = Vec::new();
            if self.input.read_until(b'\n', &mut bytes).ok()? == 0 {
                if self.is_terminal {
                    self.write("");
                }
                return None;
            }
            let line = decode(bytes).text.trim().to_owned();
            if line.is_empty() && may_repeat && self.last_step.is_some() {
                return self.last_step.clone();
            }
            if !line.is_empty() && !line.starts_with(['#', '＃']) {
                if !self.is_terminal {
                    self.write(&format!("{prompt} {}", printable(&line)));
                }
                if !is_question {
                    self.last_step = super::instruction::is_step(&line).then(|| line.clone());
                }
                return Some(line);
            }
        }
        None
    }
}
