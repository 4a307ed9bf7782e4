//! An editor's breakpoints, which it replaces a whole list at a time.

use std::collections::HashMap;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::client::{Client, Request};
use crate::diagnostic::messages::{Message, debugger as messages};
use crate::project::{Files, file_name};
use crate::runtime::{Machine, Runtime};
use crate::source::FileId;
use crate::syntax::story::same_file;
use crate::tools::debug::breakpoint::Breakpoint;
use crate::tools::debug::session::{Session, StopPoint};
use crate::tools::debug::watch::Watch;

/// What any of the three requests may carry.
#[derive(Deserialize)]
struct List {
    #[serde(default)]
    source: Source,
    #[serde(default)]
    breakpoints: Vec<Wanted>,
}

#[derive(Default, Deserialize)]
struct Source {
    #[serde(default)]
    path: PathBuf,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Wanted {
    Line {
        line: u32,
    },
    Label {
        name: String,
    },
    Watch {
        #[serde(rename = "dataId")]
        variable: String,
    },
}

/// The session's numbers, by the request and the file that they came with.
#[derive(Default)]
pub(super) struct Breakpoints(HashMap<(String, PathBuf), Vec<usize>>);

impl Breakpoints {
    pub(super) fn replace(
        &mut self,
        request: &Request,
        client: &Client,
        files: &Files,
        session: &mut Session,
        machine: &Machine,
    ) -> Result<Json, Message> {
        let (List { source, breakpoints }, runtime) = (request.arguments()?, &machine.runtime);
        let file = source.file(files, runtime);
        let numbers = self.0.entry((request.command.clone(), source.path)).or_default();
        numbers.drain(..).for_each(|number| _ = session.remove(number));
        let find = |wanted| match wanted {
            Wanted::Line { line } => {
                let file = file.ok_or_else(messages::not_in_ghost)?;
                Breakpoint::on_line(file, client.line_in(line), runtime).map(StopPoint::Break)
            }
            Wanted::Label { name } => Breakpoint::find(&name, runtime, None).map(StopPoint::Break),
            Wanted::Watch { variable } => Watch::new(&variable, machine).map(StopPoint::Watch),
        };
        let place = |found: Result<StopPoint, Message>| match found {
            Ok(point) => {
                let mut placed = json!({ "verified": true });
                if let (StopPoint::Break(breakpoint), Some(_)) = (&point, file) {
                    placed["line"] = json!(breakpoint.first().map(|at| client.line_out(at.line)));
                }
                let number = session.add(point);
                numbers.push(number);
                placed["id"] = number.into();
                placed
            }
            Err(reason) => json!({ "verified": false, "message": reason.text(runtime.language) }),
        };
        Ok(json!({ "breakpoints": breakpoints.into_iter().map(find).map(place).collect::<Json>() }))
    }
}

impl Source {
    /// The editor may spell the path otherwise, or reach it through a link.
    fn file(&self, files: &Files, runtime: &Runtime) -> Option<FileId> {
        let (name, real) = (file_name(&self.path), self.path.canonicalize().ok()?);
        let is_it = |source: &str| {
            same_file(source.rsplit('/').next().unwrap_or_default(), &name)
                && files.path_of(source).and_then(|path| path.canonicalize().ok()).as_ref()
                    == Some(&real)
        };
        runtime.sources.iter().find(|(_, source)| is_it(&source.name)).map(|(file, _)| file)
    }
}
