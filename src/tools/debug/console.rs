//! What the debugger writes: the talk, its problems, and answers to commands.

use std::io::Write;

use crate::diagnostic::messages::Message;
use crate::tools::report::Log;
use crate::tools::style::{BAD, FAINT, printable, styled};
use crate::tools::transcript::Transcript;
use crate::{Diagnostic, Language, Token};

pub(crate) struct Console {
    pub language: Language,
    pub has_shown_errors: bool,
    /// Once nobody reads the output, the session ends at its next prompt.
    pub is_closed: bool,
    out: Box<dyn Write>,
    /// For diagnostics.
    log: Box<dyn Write>,
    transcript: Transcript,
}

impl Console {
    pub(crate) fn new(out: Box<dyn Write>, log: Box<dyn Write>) -> Self {
        let (language, transcript) = (Language::English, Transcript::default());
        Self { language, has_shown_errors: false, is_closed: false, out, log, transcript }
    }

    pub(super) fn meet(&mut self, ghost: &crate::Ghost) {
        self.transcript = Transcript::of(ghost);
    }

    /// Ends the speech that is being written, and shows the start of the next line.
    pub(super) fn start_line(&mut self, styled: &str) {
        let ended = self.transcript.end_line(&mut self.out);
        let written = ended.and_then(|()| write!(self.out, "{styled}"));
        self.is_closed |= written.and_then(|()| self.out.flush()).is_err();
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
}
