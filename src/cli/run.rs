//! `pasta run`

use std::collections::VecDeque;
use std::io::{self, BufWriter, IsTerminal as _, StdoutLock, Write as _};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::options::{GhostPath, Setup, TalkOptions};
use super::report;
use crate::diagnostic::messages::commands as messages;
use crate::tools::failure::{Failure, Outcome, Status};
use crate::tools::loop_detector::LoopDetector;
use crate::tools::serve::write_line;
use crate::tools::start::Start;
use crate::tools::style::printable;
use crate::tools::transcript::Transcript;
use crate::{Error, Ghost, Language, Talk, TalkState, Token};

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    ghost: GhostPath,
    #[command(flatten)]
    start: TalkOptions,
    /// Play this many talks
    #[arg(long, value_name = "N", default_value_t = 1)]
    times: u64,
    #[command(flatten)]
    setup: Setup,
    /// Answer the next question with this choice, counted from 0
    #[arg(long, value_name = "INDEX")]
    choose: Vec<usize>,
    /// `text` types at the real pace on a terminal
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    Sakura,
}

impl Run {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let ghost = self.setup.load(&self.ghost, language, None)?;
        let language = ghost.runtime.language;
        report::print(ghost.diagnostics(), language);
        let mut player = Player {
            status: Status::of(ghost.diagnostics()),
            transcript: Transcript::of(&ghost),
            ghost,
            format: self.format,
            answers: self.choose.into(),
            is_live: self.format == Format::Text && io::stdout().is_terminal(),
            can_ask: io::stdin().is_terminal() && io::stderr().is_terminal(),
            out: BufWriter::new(io::stdout().lock()),
            unrendered: Vec::new(),
        };
        player.play_all(&self.start.into(), self.times).map_err(|it| it.in_language(language))
    }
}

struct Player {
    ghost: Ghost,
    format: Format,
    answers: VecDeque<usize>,
    /// Whether it types at the real pace.
    is_live: bool,
    can_ask: bool,
    out: BufWriter<StdoutLock<'static>>,
    transcript: Transcript,
    /// The talk so far, for the format that needs it whole.
    unrendered: Vec<Token>,
    status: Status,
}

impl Player {
    fn play_all(&mut self, start: &Start, times: u64) -> Outcome {
        for round in 0..times {
            match start.talk(&mut self.ghost)? {
                Some(talk) => self.play(talk)?,
                None => {
                    if round == 0 {
                        let note = messages::event_not_taken().text(self.ghost.runtime.language);
                        writeln!(io::stderr(), "pasta: {note}")?;
                    }
                    self.show(Token::End)?;
                }
            }
        }
        self.out.flush()?;
        let saved = self.ghost.save();
        self.print_reports()?;
        match saved {
            // A save that could not be opened has said so already.
            Err(Error::Save(diagnostic)) if self.ghost.diagnostics().contains(&diagnostic) => {
                Ok(self.status)
            }
            saved => Ok(saved.map(|()| self.status)?),
        }
    }

    fn play(&mut self, mut talk: Talk) -> Result<(), Failure> {
        let (mut choices, mut detector) = (Vec::new(), LoopDetector::default());
        loop {
            for token in talk.by_ref() {
                if let Token::Choice { text, .. } = &token {
                    choices.push(text.clone());
                    detector = LoopDetector::default();
                }
                self.show(token)?;
            }
            match talk.state() {
                TalkState::Ended => return Ok(()),
                TalkState::AwaitingChoice => match self.answer(&std::mem::take(&mut choices))? {
                    Some(index) => talk.choose(index)?,
                    None => talk.cancel(),
                },
                TalkState::AwaitingPeer => {
                    self.out.flush()?;
                    talk.resume();
                }
                _ if !(self.is_live && self.can_ask) => detector.click(&mut talk),
                _ if self.ask("▼")?.is_none() => talk.cancel(),
                _ => talk.resume(),
            }
        }
    }

    fn show(&mut self, token: Token) -> io::Result<()> {
        let has_news = matches!(token, Token::Error { .. } | Token::End);
        match self.format {
            Format::Json => write_line(&mut self.out, &token)?,
            Format::Sakura if token == Token::End => {
                let script = self.ghost.sakura_renderer().render(self.unrendered.drain(..));
                writeln!(self.out, "{script}")?;
            }
            Format::Sakura => self.unrendered.push(token),
            Format::Text => {
                self.transcript.write(&mut self.out, &token)?;
                if let (Token::Wait { ms, .. }, true) = (token, self.is_live) {
                    self.out.flush()?;
                    std::thread::sleep(Duration::from_millis(ms.into()));
                }
            }
        }
        if has_news { self.print_reports() } else { Ok(()) }
    }

    fn print_reports(&mut self) -> io::Result<()> {
        let reports = self.ghost.take_reports();
        if !reports.is_empty() {
            self.out.flush()?;
            report::print(&reports, self.ghost.runtime.language);
            self.status = self.status.max(Status::of(&reports));
        }
        Ok(())
    }

    /// Nothing if there is nobody to ask, or they give no answer.
    fn answer(&mut self, choices: &[String]) -> io::Result<Option<usize>> {
        if !self.answers.is_empty() || !self.can_ask {
            return Ok(self.answers.pop_front());
        }
        let numbers = format!("0-{}", choices.len().saturating_sub(1));
        let mut prompt = messages::choose(numbers).text(self.ghost.runtime.language);
        if !self.is_live {
            let list =
                choices.iter().enumerate().map(|(index, text)| format!("  [{index}] {text}\n"));
            prompt = list.chain([prompt]).collect();
        }
        while let Some(line) = self.ask(&prompt)? {
            let number =
                crate::name::key(line.trim()).parse().ok().filter(|it| *it < choices.len());
            let index = number.or_else(|| choices.iter().position(|text| text == line.trim()));
            if index.is_some() {
                return Ok(index);
            }
        }
        Ok(None)
    }

    /// Nothing at the end of input.
    fn ask(&mut self, prompt: &str) -> io::Result<Option<String>> {
        // A reader leaves a story with Ctrl-C. A failure is reported by the save at the end.
        if self.ghost.runtime.rules().keeps_place {
            let _tried_again_later = self.ghost.save();
        }
        self.transcript.end_line(&mut self.out)?;
        self.out.flush()?;
        write!(io::stderr(), "{} ", printable(prompt))?;
        io::stdin().lines().next().transpose()
    }
}
