//! The debugger's front for an editor: stops become events, and requests become instructions.

use std::rc::Rc;
use std::sync::mpsc::TryRecvError;

use serde_json::{Value as Json, json};

use super::ERROR_FILTER;
use super::breakpoints::Breakpoints;
use super::client::{Client, Request};
use super::launch::Launch;
use super::variables::Variables;
use crate::diagnostic::messages::{Message, debugger as messages};
use crate::project::Files;
use crate::runtime::Machine;
use crate::source::Location;
use crate::tools::debug::front::Front;
use crate::tools::debug::instruction::{Instruction, StepMode};
use crate::tools::debug::session::{Next, Session};
use crate::tools::debug::variable::TypedVariable;
use crate::tools::debug::waiting::{Reason, Waiting};
use crate::tools::debug::{evaluate, view};
use crate::tools::failure::Status;

/// A talk is the only thread.
const THREAD: u8 = 1;

pub(super) struct Adapter {
    client: Rc<Client>,
    files: Files,
    breakpoints: Breakpoints,
    variables: Variables,
    /// The latest statement, to show once the labels have all returned.
    latest: Option<Location>,
    /// What a stop is called that no breakpoint and no error has caused.
    step_reason: &'static str,
    /// After a load the talk starts by itself, and its end is the session's.
    will_start: bool,
    stops_on_entry: bool,
    stops_after_errors: bool,
    is_debugging: bool,
    is_configuring: bool,
}

/// A response's body, and what the request sets going.
type Reply = (Json, Option<Next>);

impl Front for Adapter {
    fn prompt(&mut self, session: &mut Session, machine: &Machine, waiting: Waiting<'_>) -> Next {
        if let Next::Quit = self.configure(session, machine, waiting) {
            return Next::Quit;
        }
        match waiting {
            Waiting::ForTalk if std::mem::take(&mut self.will_start) => {
                if self.stops_on_entry {
                    self.step_reason = "entry";
                    session.stop_soon();
                }
                return Next::Start(None);
            }
            Waiting::ForTalk => {
                let has_failed = session.console.has_shown_errors || session.could_not_start;
                self.client
                    .event("exited", json!({ "exitCode": Status::failed_if(has_failed) as u8 }));
                self.client.event("terminated", Json::Null);
            }
            Waiting::AtStatement(_, Reason::Error) if !self.stops_after_errors => {
                return Next::GoOn;
            }
            _ => self.announce_stop(session, waiting),
        }
        self.serve(session, machine, waiting)
    }

    fn poll(&mut self, session: &mut Session, machine: &Machine, at: Location) -> Next {
        self.latest = Some(at);
        let waiting = Waiting::AtStatement(at, Reason::Step);
        let mut next = self.configure(session, machine, waiting);
        while let Next::GoOn = next {
            next = match self.client.waiting_request() {
                Ok(request) => self.answer(&request, session, machine, waiting).unwrap_or(next),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => Next::Quit,
            };
        }
        next
    }
}

impl Adapter {
    pub(super) fn new(client: Rc<Client>, files: Files, launch: &Launch) -> Self {
        Self {
            client,
            files,
            breakpoints: Breakpoints::default(),
            variables: Variables::default(),
            latest: None,
            step_reason: "step",
            will_start: true,
            stops_on_entry: launch.stop_on_entry && !launch.no_debug,
            stops_after_errors: !launch.no_debug,
            is_debugging: !launch.no_debug,
            is_configuring: true,
        }
    }

    /// Lets the editor set its breakpoints before anything runs, even the `init` label.
    fn configure(
        &mut self,
        session: &mut Session,
        machine: &Machine,
        waiting: Waiting<'_>,
    ) -> Next {
        if self.client.confirm_launch() {
            self.serve(session, machine, waiting)
        } else {
            Next::GoOn
        }
    }

    fn serve(&mut self, session: &mut Session, machine: &Machine, waiting: Waiting<'_>) -> Next {
        loop {
            let Some(request) = self.client.next_request() else { return Next::Quit };
            if let Some(next) = self.answer(&request, session, machine, waiting) {
                return next;
            }
        }
    }

    fn announce_stop(&mut self, session: &mut Session, waiting: Waiting<'_>) {
        session.console.start_line("");
        self.variables = Variables::default();
        let (reason, hit) = match waiting {
            Waiting::AtStatement(_, Reason::Breakpoint(number)) => ("breakpoint", Some(number)),
            Waiting::AtStatement(_, Reason::Change(number)) => ("data breakpoint", Some(number)),
            Waiting::AtStatement(_, Reason::Error) => ("exception", None),
            Waiting::AtStatement(_, Reason::Step) => (self.step_reason, None),
            _ => ("choice", None),
        };
        self.step_reason = "step";
        let mut body = json!({
            "reason": reason,
            "threadId": THREAD,
            "allThreadsStopped": true,
            "hitBreakpointIds": hit.as_slice(),
        });
        if reason == "choice" {
            // Otherwise the keys that are meant for the list of choices would go into the script.
            body["preserveFocusHint"] = true.into();
            body["description"] = messages::awaiting_choice().text(session.console.language).into();
        }
        self.client.event("stopped", body);
        self.offer_choices(waiting);
    }

    /// The protocol has no questions, so this event is our own.
    fn offer_choices(&self, waiting: Waiting<'_>) {
        if let Waiting::ForAnswer(choices) = waiting {
            self.client.event("question", json!({ "choices": choices }));
        }
    }

    fn answer(
        &mut self,
        request: &Request,
        session: &mut Session,
        machine: &Machine,
        waiting: Waiting<'_>,
    ) -> Option<Next> {
        let (outcome, next) = match self.handle(request, session, machine, waiting) {
            Ok((body, next)) => (Ok(body), next),
            Err(reason) => (Err(reason), None),
        };
        if matches!(&*request.command, "evaluate" | "setVariable") {
            session.accept_changes(machine);
        }
        self.client.respond(request, outcome);
        if let Some(Next::Start(_) | Next::Reload) = next {
            self.will_start = matches!(next, Some(Next::Reload));
        }
        // An editor expects only its own buttons to set the talk going.
        if matches!(&*request.command, "evaluate" | "choose") && next.is_some() {
            self.client
                .event("continued", json!({ "threadId": THREAD, "allThreadsContinued": true }));
        }
        next
    }

    fn handle(
        &mut self,
        request: &Request,
        session: &mut Session,
        machine: &Machine,
        waiting: Waiting<'_>,
    ) -> Result<Reply, Message> {
        let arguments = &request.arguments;
        let mut go = |mode| {
            self.offer_choices(waiting);
            let next = session.obey(Instruction::Go(mode), machine, waiting)?;
            Ok((json!({ "allThreadsContinued": true }), next))
        };
        let body = match &*request.command {
            "continue" => return go(StepMode::Continue),
            "next" => return go(StepMode::Over),
            "stepIn" => return go(StepMode::Into),
            "stepOut" => return go(StepMode::Out),
            "evaluate" => return self.evaluate(arguments, session, machine, waiting),
            "disconnect" => return Ok((Json::Null, Some(Next::Quit))),
            "configurationDone" if std::mem::take(&mut self.is_configuring) => {
                return Ok((Json::Null, Some(Next::GoOn)));
            }
            "configurationDone" => Json::Null,
            // By index alone, since a choice's text may be a number too.
            "choose" => {
                let index =
                    arguments["index"].as_u64().filter(|it| *it < waiting.choices().len() as u64);
                let index = index.ok_or_else(messages::no_such_choice)?;
                return Ok((Json::Null, Some(Next::Answer(index as usize))));
            }
            "pause" => {
                self.step_reason = "pause";
                session.stop_soon();
                Json::Null
            }
            "setBreakpoints" | "setFunctionBreakpoints" | "setDataBreakpoints"
                if !self.is_debugging =>
            {
                json!({ "breakpoints": [] })
            }
            "setBreakpoints" | "setFunctionBreakpoints" | "setDataBreakpoints" => {
                self.breakpoints.replace(request, &self.client, &self.files, session, machine)?
            }
            "setExceptionBreakpoints" => {
                let filters = arguments["filters"].as_array();
                self.stops_after_errors = self.is_debugging
                    && filters.is_some_and(|all| all.contains(&ERROR_FILTER.into()));
                Json::Null
            }
            "dataBreakpointInfo" => self.variables.watchable(arguments, machine),
            "threads" => {
                let name = messages::talk_thread().text(session.console.language);
                json!({ "threads": [{ "id": THREAD, "name": name }] })
            }
            "stackTrace" => self.stack(arguments, machine),
            "scopes" => {
                let depth = arguments["frameId"].as_u64().unwrap_or(0).saturating_sub(1);
                self.variables.scopes(depth as usize, waiting.choices(), machine)
            }
            "variables" => self.variables.list(arguments, machine)?,
            "setVariable" => self.variables.assign(arguments, machine)?,
            command => return Err(messages::unknown_request(command)),
        };
        Ok((body, None))
    }

    /// A frame's ID is its depth, from 1.
    fn stack(&self, arguments: &Json, machine: &Machine) -> Json {
        let runtime = &machine.runtime;
        let running = machine.stack.activations().into_iter();
        let mut frames: Vec<_> =
            running.map(|it| (view::call(runtime, it.label, &it.arguments), it.at)).collect();
        if frames.is_empty() {
            let name = messages::awaiting_choice().text(runtime.language);
            frames.extend(self.latest.map(|at| (name, at)));
        }
        let frame = |(id, (name, at)): (usize, &(String, Location))| {
            let file = &runtime.sources[at.file].name;
            let source = json!({ "name": file, "path": self.files.path_of(file).unwrap_or_default().to_string_lossy() });
            let (line, column) = (self.client.line_out(at.line), self.client.first_column());
            json!({ "id": id, "name": name, "source": source, "line": line, "column": column })
        };
        let number = |key| arguments[key].as_u64().filter(|it| *it > 0).map(|it| it as usize);
        let wanted = (1..).zip(&frames).skip(number("startFrame").unwrap_or(0));
        let wanted: Json = wanted.take(number("levels").unwrap_or(usize::MAX)).map(frame).collect();
        json!({ "stackFrames": wanted, "totalFrames": frames.len() })
    }

    fn evaluate(
        &mut self,
        arguments: &Json,
        session: &mut Session,
        machine: &Machine,
        waiting: Waiting<'_>,
    ) -> Result<Reply, Message> {
        let text = arguments["expression"].as_str().unwrap_or_default().trim();
        let context = arguments["context"].as_str();
        let instruction =
            (context == Some("repl")).then(|| Instruction::among_expressions(text, waiting));
        if let Some(instruction) = instruction.flatten() {
            let next = session.obey(instruction, machine, waiting)?;
            if let Some(Next::Quit) = next {
                self.client.event("terminated", Json::Null);
            }
            return Ok((json!({ "result": "", "variablesReference": 0 }), next));
        }
        let value = match (context, TypedVariable::read(text, machine)) {
            // Pointing at a word must deal no card, and call no function.
            (Some("hover"), Some((variable, ""))) => {
                variable.value(machine).ok_or_else(messages::unset)?
            }
            (Some("hover"), _) if !evaluate::is_argument(text) => {
                return Err(messages::no_such_variable());
            }
            _ => evaluate::value(text, machine)?,
        };
        Ok((self.variables.result(value), None))
    }
}
