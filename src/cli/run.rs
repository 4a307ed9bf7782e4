//! `pasta run`

use std::collections::VecDeque;
use std::io::{self, BufWriter, IsTerminal as _, StdoutLock, Write as _};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::failure::{Failure, Outcome, Status};
use super::options::{GhostPath, Setup};
use super::report;
use super::rut::Rut;
use super::transcript::Transcript;
use crate::baseware::RANDOM_TALK;
use crate::diagnostic::running as problems;
use crate::{Error, Ghost, Language, Talk, TalkState, Token, Value};

#[derive(Args)]
pub(crate) struct Run {
    #[command(flatten)]
    ghost: GhostPath,
    #[command(flatten)]
    start: Start,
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

/// Which talk to play.
#[derive(Args, Default)]
pub(crate) struct Start {
    /// Draw a global label that starts with this name [default: OnTalk, else the first label]
    #[arg(long, value_name = "NAME", conflicts_with = "event")]
    label: Option<String>,
    /// Fire this event
    #[arg(long, value_name = "ID")]
    event: Option<String>,
    /// Pass an argument: $0, then $1, and so on
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    arg: Vec<String>,
    /// Play a KNF or ADV story from its beginning, even if --save holds a place in it
    #[arg(long, conflicts_with_all = ["label", "event"])]
    restart: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    Sakura,
}

impl Start {
    pub(crate) fn label(name: String, arg: Vec<String>) -> Self {
        Self { label: Some(name), arg, ..Self::default() }
    }

    pub(crate) fn event(id: String, arg: Vec<String>) -> Self {
        Self { event: Some(id), arg, ..Self::default() }
    }

    /// Nothing if no label takes the event.
    pub(crate) fn talk(&self, ghost: &mut Ghost) -> Result<Option<Talk>, Failure> {
        let references: Vec<_> = self.arg.iter().map(String::as_str).collect();
        let values: Vec<_> = references.iter().copied().map(Value::from).collect();
        match (&self.label, &self.event) {
            (Some(name), _) => ghost.label(name, &values).map(Some).map_err(|_| {
                let problem = match ghost.runtime.story() {
                    Some(_) => crate::diagnostic::story::unknown_story_label(name),
                    None => problems::unknown_label(name),
                };
                let problem = problem.suggest(ghost.runtime.dictionary.nearest_label(None, name));
                let text =
                    |language| format!("{} {}", problem.message(language), problem.help(language));
                Failure::Message(
                    Status::ScriptError,
                    text(Language::English),
                    text(Language::Japanese),
                )
            }),
            (_, Some(event)) => Ok(ghost.event(event, &references)),
            _ if ghost.runtime.story().is_some() => {
                let starts_over = self.restart || ghost.has_played_story();
                Ok(Some(if starts_over { ghost.start_story() } else { ghost.continue_story() }?))
            }
            _ if ghost.has_event(RANDOM_TALK) => Ok(ghost.event(RANDOM_TALK, &references)),
            _ => match ghost.first_label() {
                Some(label) => Ok(Some(ghost.start_label(label, &values))),
                None => Err(Failure::Message(
                    if Status::of(ghost.diagnostics()) == Status::Success {
                        Status::WrongUsage
                    } else {
                        Status::ScriptError
                    },
                    "the ghost has no label to run".to_owned(),
                    "実行できるラベルがありません。".to_owned(),
                )),
            },
        }
    }
}

impl Run {
    pub(crate) fn execute(self, language: Option<Language>) -> Outcome {
        let ghost = self.setup.load(Ghost::builder(), self.ghost.files()?, language)?;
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
        player.play_all(&self.start, self.times).map_err(|failure| failure.in_language(language))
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
                        let note = self.ghost.runtime.language.pick(
                            "no label takes this event",
                            "このイベントに応じるラベルはありません。",
                        );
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
        let (mut choices, mut rut) = (Vec::new(), Rut::default());
        loop {
            for token in talk.by_ref() {
                if let Token::Choice { text, .. } = &token {
                    choices.push(text.clone());
                    rut = Rut::default();
                }
                self.show(token)?;
            }
            match talk.state() {
                TalkState::Ended => return Ok(()),
                TalkState::AwaitingChoice => match self.answer(&std::mem::take(&mut choices))? {
                    Some(index) => talk.choose(index)?,
                    None => talk.cancel(),
                },
                _ if !(self.is_live && self.can_ask) => rut.click(&mut talk),
                _ if self.ask("▼")?.is_none() => talk.cancel(),
                _ => talk.resume(),
            }
        }
    }

    fn show(&mut self, token: Token) -> io::Result<()> {
        let has_news = matches!(token, Token::Error { .. } | Token::End);
        match self.format {
            Format::Json => {
                serde_json::to_writer(&mut self.out, &token)?;
                writeln!(self.out)?;
            }
            Format::Sakura if token == Token::End => {
                writeln!(
                    self.out,
                    "{}",
                    self.ghost.sakura_renderer().render(self.unrendered.drain(..))
                )?;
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
        let mut prompt = self
            .ghost
            .runtime
            .language
            .pick(format!("Choose {numbers}:"), format!("番号を選んでください（{numbers}）:"));
        if !self.is_live {
            let list =
                choices.iter().enumerate().map(|(index, text)| format!("  [{index}] {text}\n"));
            prompt = list.chain([prompt]).collect();
        }
        while let Some(line) = self.ask(&prompt)? {
            let by_number =
                crate::name::key(line.trim()).parse().ok().filter(|index| *index < choices.len());
            if let Some(index) =
                by_number.or_else(|| choices.iter().position(|text| text == line.trim()))
            {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Nothing at the end of input.
    fn ask(&mut self, prompt: &str) -> io::Result<Option<String>> {
        // A reader leaves a story with Ctrl-C. A failure is reported by the save at the end.
        if self.ghost.runtime.story().is_some() {
            let _tried_again_later = self.ghost.save();
        }
        self.transcript.end_line(&mut self.out)?;
        self.out.flush()?;
        write!(io::stderr(), "{} ", report::printable(prompt))?;
        io::stdin().lines().next().transpose()
    }
}
