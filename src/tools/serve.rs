//! `pasta serve`: the engine as JSON lines, for hosts in any language.

use std::io::{self, BufRead, Read as _, Write};

use clap::Args;
use serde::{Deserialize, Serialize};

use crate::cli::failure::{Failure, Outcome, Status};
use crate::cli::options::{GhostPath, Setup};
use crate::diagnostic::{Problem, serving as problems};
use crate::limits::{MAX_REQUEST_BYTES, MAX_REQUEST_VALUES, count_json_values};
use crate::{Diagnostic, Error, Ghost, Language, Talk, TalkState, Token, Value};

#[derive(Args)]
pub(crate) struct Serve {
    #[command(flatten)]
    ghost: GhostPath,
    #[command(flatten)]
    setup: Setup,
    /// Print the JSON Schema of a token instead
    #[arg(long)]
    schema: bool,
}

/// Empty braces, because serde lets a variant without them have any fields.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)]
enum Request {
    Event {
        name: String,
        #[serde(default)]
        args: Vec<Value>,
    },
    Label {
        name: String,
        #[serde(default)]
        args: Vec<Value>,
    },
    /// Goes on with a story where it was saved, or starts it.
    Story {
        #[serde(default)]
        restart: bool,
    },
    Tick {
        may_speak: bool,
    },
    /// Without an index it is a click.
    Answer {
        index: Option<usize>,
    },
    Get {
        name: String,
    },
    Set {
        name: String,
        value: Value,
    },
    Reload {},
    Save {},
}

/// The line that closes every reply.
#[derive(Default, Serialize)]
#[serde(tag = "type", rename = "done")]
struct Done {
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    diagnostics: Vec<Diagnostic>,
}

struct Server {
    ghost: Ghost,
    has_save_file: bool,
    /// The latest talk to wait for a click or a choice. Others may play meanwhile.
    waiting: Option<Talk>,
    /// The problems of the last load, until a reply has carried them.
    unsent: Vec<Diagnostic>,
}

impl Serve {
    pub(crate) fn execute(self, language: Option<Language>) -> Outcome {
        let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
        if self.schema {
            writeln!(output, "{:#}", schemars::schema_for!(Token).to_value())?;
            return Ok(Status::Success);
        }
        let ghost = self.setup.load(Ghost::builder(), self.ghost.files()?, language)?;
        let mut status = Status::of(ghost.diagnostics());
        let (unsent, has_save_file) = (ghost.diagnostics().to_vec(), self.setup.has_save_file());
        let mut server = Server { ghost, has_save_file, waiting: None, unsent };
        while let Some(line) = next_line(&mut input)? {
            let json = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
            let request =
                if line.len() > MAX_REQUEST_BYTES || count_json_values(json) > MAX_REQUEST_VALUES {
                    let problem =
                        problems::request_too_large(MAX_REQUEST_BYTES >> 20, MAX_REQUEST_VALUES);
                    Err(server.explain(problem))
                } else if json.is_empty() {
                    continue;
                } else {
                    serde_json::from_slice(json).map_err(|error| error.to_string())
                };
            status = status.max(server.reply(request, &mut output)?);
        }
        let language = server.ghost.runtime.language;
        server.ghost.save().map_err(|error| Failure::from(error).in_language(language))?;
        Ok(status)
    }
}

/// Of a line that is too long only as much is returned as shows that.
fn next_line(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    let length = input.take(MAX_REQUEST_BYTES as u64 + 1).read_until(b'\n', &mut line)?;
    if length > MAX_REQUEST_BYTES && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
    }
    Ok((length > 0).then_some(line))
}

fn write_line(output: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *output, value)?;
    writeln!(output)
}

impl Server {
    fn explain(&self, problem: Problem) -> String {
        Failure::from(problem).words(self.ghost.runtime.language)
    }

    fn reply(
        &mut self,
        request: Result<Request, String>,
        output: &mut impl Write,
    ) -> io::Result<Status> {
        let mut done = Done::default();
        match request.and_then(|request| self.obey(request, &mut done)) {
            Ok(Some(talk)) => done.state = Some(self.play(talk, output)?),
            Ok(None) => {}
            Err(message) => done.error = Some(message),
        }
        done.diagnostics = [std::mem::take(&mut self.unsent), self.ghost.take_reports()].concat();
        write_line(output, &done)?;
        output.flush()?;
        Ok(Status::of(&done.diagnostics))
    }

    /// Gives the talk that is to be played, if any.
    fn obey(&mut self, request: Request, done: &mut Done) -> Result<Option<Talk>, String> {
        let language = self.ghost.runtime.language;
        let outcome = match request {
            Request::Event { name, args } => {
                let texts: Vec<_> = args.iter().map(Value::to_string).collect();
                Ok(self.ghost.event(&name, &texts.iter().map(String::as_str).collect::<Vec<_>>()))
            }
            Request::Label { name, args } => self.ghost.label(&name, &args).map(Some),
            Request::Story { restart: true } => self.ghost.start_story().map(Some),
            Request::Story { restart: false } => self.ghost.continue_story().map(Some),
            Request::Tick { may_speak } => Ok(self.ghost.tick(may_speak)),
            Request::Answer { index: Some(index) } => match &mut self.waiting {
                Some(talk) => talk.choose(index).map(|()| self.waiting.take()),
                None => Err(Error::NoSuchChoice { index }),
            },
            Request::Answer { index: None } => {
                let mut talk =
                    self.waiting.take_if(|talk| talk.state() == TalkState::AwaitingClick);
                let nobody = language
                    .pick("no talk waits for a click", "クリック待ちのトークがありません。");
                talk.as_mut().ok_or(nobody)?.resume();
                Ok(talk)
            }
            Request::Get { name } => {
                done.value = Some(self.ghost.get(&name).unwrap_or_default());
                Ok(None)
            }
            Request::Set { name, value } => self.ghost.set(&name, value).map(|()| None),
            Request::Reload {} => self.ghost.reload().map(|()| {
                (self.waiting, self.unsent) = (None, self.ghost.diagnostics().to_vec());
                None
            }),
            Request::Save {} if !self.has_save_file => {
                return Err(self.explain(problems::no_save_file()));
            }
            Request::Save {} => self.ghost.save().map(|()| None),
        };
        outcome.map_err(|error| error.message(language))
    }

    fn play(&mut self, mut talk: Talk, output: &mut impl Write) -> io::Result<&'static str> {
        talk.try_for_each(|token| write_line(output, &token))?;
        let state = match talk.state() {
            TalkState::AwaitingClick => "click",
            TalkState::AwaitingChoice => "choice",
            TalkState::Paused => return Ok("paused"),
            TalkState::Running | TalkState::Ended => return Ok("ended"),
        };
        self.waiting = Some(talk);
        Ok(state)
    }
}
