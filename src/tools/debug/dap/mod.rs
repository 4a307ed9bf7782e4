//! `pasta dap`: the debugger behind the Debug Adapter Protocol.

mod adapter;
mod breakpoints;
mod client;
mod launch;
mod variables;

use std::rc::Rc;

use serde_json::{Value as Json, json};

use super::console::Console;
use super::{Debugger, use_copy_of_save};
use crate::Language;
use crate::diagnostic::messages::debugger as messages;
use crate::tools::failure::Outcome;
use adapter::Adapter;
use client::{Client, Output, Request};
use launch::Launch;

/// The one filter for `setExceptionBreakpoints`.
const ERROR_FILTER: &str = "errors";

/// Serves one session on standard input and output.
pub(crate) fn serve(language: Option<Language>) {
    let client = Rc::new(Client::on_stdio(language));
    while let Some(request) = client.next_request() {
        match &*request.command {
            "initialize" => {
                client.respond(&request, client.introduce(&request).map(|()| capabilities(&client)))
            }
            "launch" => {
                let outcome = debug(&client, request).map_err(|failure| failure.into_parts().1);
                // After a launch that could not begin, another may be tried.
                if client.end_launch(outcome.err()) {
                    break;
                }
            }
            "disconnect" => {
                client.respond(&request, Ok(Json::Null));
                break;
            }
            command => client.respond(&request, Err(messages::not_launched(command))),
        }
    }
}

fn capabilities(client: &Client) -> Json {
    let label = messages::errors_filter().text(client.language.get());
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsFunctionBreakpoints": true,
        "supportsDataBreakpoints": true,
        "supportsEvaluateForHovers": true,
        "supportsSetVariable": true,
        "exceptionBreakpointFilters": [{ "filter": ERROR_FILTER, "label": label, "default": true }],
    })
}

fn debug(client: &Rc<Client>, request: Request) -> Outcome {
    let launch = request.arguments::<Launch>();
    client.begin_launch(request);
    let mut launch = launch?;
    let _save_folder = use_copy_of_save(&mut launch.save)?;
    let files = launch.files()?;
    client.adopt_language_of(&files);
    let start = launch.start(&files)?;

    let plain = |category| {
        let output: Box<dyn std::io::Write> = Box::new(Output::new(client.clone(), category));
        Box::new(anstream::StripStream::new(output))
    };
    let console = Console::new(plain("stdout"), plain("stderr"));
    let adapter = Adapter::new(client.clone(), files.clone(), &launch);
    let debugger = Rc::new(Debugger::new(Box::new(adapter), console, Vec::new()));
    let mut ghost = launch.load(files, client.language.get(), debugger.clone())?;
    debugger.run(&mut ghost, start)
}
