//! `pasta serve`: the engine as JSON lines, for hosts in any language.

use std::io::{self, BufRead, Read as _, Write};

use serde::{Deserialize, Serialize};

use super::failure::{Failure, Outcome, Status};
use super::start::fire;
use crate::diagnostic::messages::{Message, commands as messages};
use crate::limits::{MAX_REQUEST_BYTES, MAX_REQUEST_VALUES, count_json_values};
use crate::{Diagnostic, Error, Ghost, Slot, Talk, TalkState, Value};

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
        /// Takes the offer of a refused save or slot.
        #[serde(default)]
        nearest: bool,
        slot: Option<String>,
    },
    Slots {},
    DeleteSlot {
        slot: String,
    },
    Backlog {},
    WasRead {},
    Tick {
        may_speak: bool,
    },
    /// Without an index it is a click.
    Answer {
        index: Option<usize>,
    },
    /// Goes on with the earliest talk that waits for a peer, as soon as that answers.
    Wait {},
    Get {
        name: String,
    },
    Set {
        name: String,
        value: Value,
    },
    Reload {},
    Save {
        slot: Option<String>,
        picture: Option<String>,
    },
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
    slots: Option<Vec<Slot>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    backlog: Option<Vec<serde_json::Value>>,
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

pub(crate) fn serve(
    ghost: Ghost,
    has_save_file: bool,
    mut input: impl BufRead,
    mut output: impl Write,
) -> Outcome {
    let (mut status, unsent) = (Status::of(ghost.diagnostics()), ghost.diagnostics().to_vec());
    let mut server = Server { ghost, has_save_file, waiting: None, unsent };
    while let Some(line) = next_line(&mut input)? {
        let json = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
        let request =
            if line.len() > MAX_REQUEST_BYTES || count_json_values(json) > MAX_REQUEST_VALUES {
                Err(messages::request_too_large(MAX_REQUEST_BYTES >> 20, MAX_REQUEST_VALUES))
            } else if json.is_empty() {
                continue;
            } else {
                serde_json::from_slice(json).map_err(Message::verbatim)
            };
        status = status.max(server.reply(request, &mut output)?);
    }
    let language = server.ghost.runtime.language;
    server.ghost.save().map_err(|error| Failure::from(error).in_language(language))?;
    Ok(status)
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

pub(crate) fn write_line(output: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *output, value)?;
    writeln!(output)
}

impl Server {
    fn reply(
        &mut self,
        request: Result<Request, Message>,
        output: &mut impl Write,
    ) -> io::Result<Status> {
        let mut done = Done::default();
        match request.and_then(|request| self.handle(request, &mut done)) {
            Ok(Some(talk)) => done.state = Some(self.play(talk, output)?),
            Ok(None) => {}
            Err(message) => done.error = Some(message.text(self.ghost.runtime.language)),
        }
        done.diagnostics = [std::mem::take(&mut self.unsent), self.ghost.take_reports()].concat();
        write_line(output, &done)?;
        output.flush()?;
        Ok(Status::of(&done.diagnostics))
    }

    /// Gives the talk that is to be played, if any.
    fn handle(&mut self, request: Request, done: &mut Done) -> Result<Option<Talk>, Message> {
        let outcome = match request {
            Request::Event { name, args } => {
                let texts: Vec<_> = args.iter().map(Value::to_string).collect();
                Ok(fire(&mut self.ghost, &name, &texts))
            }
            Request::Label { name, args } => self.ghost.label(&name, &args).map(Some),
            Request::Story { restart, nearest, slot } => match (restart, nearest, slot) {
                (false, false, None) => self.ghost.continue_story(),
                (true, false, None) => self.ghost.start_story(),
                (false, true, None) => self.ghost.continue_from_nearest_label(),
                (false, false, Some(slot)) => self.ghost.load_slot(&slot),
                _ => return Err(messages::one_way_into_story()),
            }
            .map(Some),
            Request::Slots {} => {
                done.slots = Some(self.ghost.slots());
                Ok(None)
            }
            Request::DeleteSlot { slot } => self.ghost.delete_slot(&slot).map(|()| None),
            Request::Backlog {} => {
                let entry =
                    |(speaker, text)| serde_json::json!({ "speaker": speaker, "text": text });
                done.backlog = Some(self.ghost.backlog().into_iter().map(entry).collect());
                Ok(None)
            }
            Request::WasRead {} => {
                done.value = Some(self.ghost.was_read().into());
                Ok(None)
            }
            Request::Tick { may_speak } => Ok(self.ghost.tick(may_speak)),
            Request::Answer { index: Some(index) } => match &mut self.waiting {
                Some(talk) => talk.choose(index).map(|()| self.waiting.take()),
                None => Err(Error::NoSuchChoice { index }),
            },
            Request::Answer { index: None } => {
                let mut talk =
                    self.waiting.take_if(|talk| talk.state() == TalkState::AwaitingClick);
                talk.as_mut().ok_or_else(messages::no_click_awaited)?.resume();
                Ok(talk)
            }
            Request::Wait {} => Ok(self.ghost.talk_after_call()),
            Request::Get { name } => {
                done.value = Some(self.ghost.get(&name).unwrap_or_default());
                Ok(None)
            }
            Request::Set { name, value } => self.ghost.set(&name, value).map(|()| None),
            Request::Reload {} => self.ghost.reload().map(|()| {
                (self.waiting, self.unsent) = (None, self.ghost.diagnostics().to_vec());
                None
            }),
            Request::Save { slot: Some(slot), picture } => {
                self.ghost.save_slot(&slot, picture.as_deref()).map(|()| None)
            }
            Request::Save { picture: Some(_), .. } => return Err(messages::picture_needs_slot()),
            Request::Save { .. } if !self.has_save_file => return Err(messages::no_save_file()),
            Request::Save { .. } => self.ghost.save().map(|()| None),
        };
        Ok(outcome?)
    }

    fn play(&mut self, mut talk: Talk, output: &mut impl Write) -> io::Result<&'static str> {
        talk.try_for_each(|token| write_line(output, &token))?;
        let state = match talk.state() {
            TalkState::AwaitingClick => "click",
            TalkState::AwaitingChoice => "choice",
            TalkState::AwaitingPeer => return Ok("peer"),
            TalkState::Paused => return Ok("paused"),
            TalkState::Running | TalkState::Ended => return Ok("ended"),
        };
        self.waiting = Some(talk);
        Ok(state)
    }
}
