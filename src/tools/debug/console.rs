//! The debugger's input and output, on a terminal or through pipes.

use std::io::{self, BufRead as _, IsTerminal as _, Write as _};

use anstream::Stdout;

use super::session::Waiting;
use crate::cli::paint::{BAD, FAINT, GOOD, NOTICE, paint};
use crate::cli::report::{self, printable};
use crate::cli::transcript::Transcript;
use crate::project::decode;
use crate::{Diagnostic, Language, Token};

pub(super) struct Console {
    pub language: Language,
    pub has_shown_errors: bool,
    out: Stdout,
    transcript: Transcript,
    is_terminal: bool,
    /// What an empty line repeats.
    last_step: Option<String>,
    /// Once nobody reads the output, the session ends at its next prompt.
    is_closed: bool,
}

impl Console {
    pub(super) fn new() -> Self {
        Self {
            language: Language::English,
            has_shown_errors: false,
            out: anstream::stdout(),
            transcript: Transcript::default(),
            is_terminal: io::stdin().is_terminal(),
            last_step: None,
            is_closed: false,
        }
    }

    pub(super) fn introduce(&mut self, ghost: &crate::Ghost) {
        self.transcript = Transcript::of(ghost);
    }

    pub(super) fn greet(&mut self) {
        if self.is_terminal {
            self.note(
                "`step` starts a talk and stops at its first line; `help` lists the commands.",
                "「step」でトークを始め、最初の行で止まります。コマンドの一覧は「help」です。",
            );
        }
    }

    /// `painted` holds no text that has not been made printable.
    pub(super) fn write(&mut self, painted: &str) {
        let written =
            self.transcript.end_line(&mut self.out).and_then(|()| writeln!(self.out, "{painted}"));
        self.is_closed |= written.is_err();
    }

    pub(super) fn plain(&mut self, text: &str) {
        self.write(&printable(text));
    }

    pub(super) fn note(&mut self, english: &str, japanese: &str) {
        self.write(&paint(FAINT, self.language.pick(english, japanese)));
    }

    pub(super) fn notice(&mut self, text: &str) {
        self.write(&paint(NOTICE, text));
    }

    pub(super) fn refuse(&mut self, reason: &str) {
        self.write(&paint(BAD, reason));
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
            report::print(diagnostics, self.language);
        }
    }

    /// Nothing at the end of input. What comes from a pipe is echoed, so that the output reads
    /// like a session.
    pub(super) fn ask(&mut self, waiting: Waiting<'_>) -> Option<String> {
        let is_question = matches!(waiting, Waiting::ForAnswer(_));
        let may_repeat = self.is_terminal && matches!(waiting, Waiting::AtStatement);
        let prompt = paint(
            GOOD,
            if is_question { self.language.pick("(choose)", "(選択)") } else { "(pasta)" },
        );
        while !self.is_closed {
            self.transcript.end_line(&mut self.out).ok()?;
            if self.is_terminal {
                write!(self.out, "{prompt} ").and_then(|()| self.out.flush()).ok()?;
            }
            let mut bytes = Vec::new();
            if io::stdin().lock().read_until(b'\n', &mut bytes).ok()? == 0 {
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
