//! Which talk to play.

use super::failure::{Failure, Status};
use crate::baseware::RANDOM_TALK;
use crate::diagnostic::messages::{commands as messages, debugger};
use crate::diagnostic::{running, story};
use crate::dictionary::LabelId;
use crate::runtime::Runtime;
use crate::syntax::story::same_file;
use crate::{Ghost, Talk, Value};

pub(crate) enum Start {
    Label(String, Vec<String>),
    Event(String, Vec<String>),
    /// The very label that a line stands under, whatever its deck and its condition say.
    Line {
        file: String,
        line: u32,
        arguments: Vec<String>,
    },
    /// A story from its save, even if that place is gone.
    NearestLabel(Vec<String>),
    /// A story, else a timer that is due, else a random talk, else the first label.
    Default {
        arguments: Vec<String>,
        restart: bool,
    },
}

impl Start {
    /// Nothing if no label takes the event.
    pub(crate) fn talk(&self, ghost: &mut Ghost) -> Result<Option<Talk>, Failure> {
        let (Self::Label(_, arguments)
        | Self::Event(_, arguments)
        | Self::NearestLabel(arguments)
        | Self::Line { arguments, .. }
        | Self::Default { arguments, .. }) = self;
        let values: Vec<_> = arguments.iter().cloned().map(Value::from).collect();
        if let Self::Default { .. } = self
            && let Some(talk) = ghost.due_timer()
        {
            return Ok(Some(talk));
        }
        let has_queued = ghost.runtime.world.agenda.borrow().queued() > 0;
        match self {
            Self::Label(name, _) => ghost.label(name, &values).map(Some).map_err(|_| {
                let problem = match ghost.runtime.story() {
                    Some(_) => story::unknown_story_label(name),
                    None => running::unknown_label(name),
                };
                let problem = problem.suggest(ghost.runtime.dictionary.nearest_label(None, name));
                Failure::Message(Status::ScriptError, problem.into())
            }),
            Self::Line { file, line, .. } => {
                let label = label_above(&ghost.runtime, file, *line);
                let label = label.ok_or_else(|| debugger::no_label_above(file, line))?;
                Ok(Some(ghost.start_label(label, &values)))
            }
            Self::Event(id, _) => Ok(fire(ghost, id, arguments)),
            Self::NearestLabel(_) if ghost.has_played_story() => Ok(Some(ghost.start_story()?)),
            Self::NearestLabel(_) => Ok(Some(ghost.continue_from_nearest_label()?)),
            Self::Default { restart, .. } if ghost.runtime.rules().keeps_place => {
                let starts_over = *restart || ghost.has_played_story();
                Ok(Some(if starts_over { ghost.start_story() } else { ghost.continue_story() }?))
            }
            _ if has_queued || ghost.has_event(RANDOM_TALK) => {
                Ok(fire(ghost, RANDOM_TALK, arguments))
            }
            _ => match (ghost.first_label(), Status::of(ghost.diagnostics())) {
                (Some(label), _) => Ok(Some(ghost.start_label(label, &values))),
                (None, Status::Success) => Err(messages::no_label_to_run().into()),
                (None, status) => Err(Failure::Message(status, messages::no_label_to_run())),
            },
        }
    }
}

fn label_above(runtime: &Runtime, file: &str, line: u32) -> Option<LabelId> {
    let dictionary = &runtime.dictionary;
    let (file, _) = runtime.sources.iter().find(|(_, source)| same_file(&source.name, file))?;
    let can_start = |label: &LabelId| dictionary.role(*label).is_none_or(|role| role.is_entrance());
    let is_above =
        |label: &LabelId| dictionary[*label].at.file == file && dictionary[*label].at.line <= line;
    dictionary
        .labels()
        .filter(is_above)
        .filter(can_start)
        .max_by_key(|label| dictionary[*label].at.line)
}

pub(crate) fn fire(ghost: &mut Ghost, event: &str, references: &[String]) -> Option<Talk> {
    ghost.event(event, &references.iter().map(String::as_str).collect::<Vec<_>>())
}
