//! A ghost behind SHIORI/3.0: bytes in, bytes out. docs/shiori.md describes it from outside.

mod broken_off;
mod error_notice;
mod faces;
#[cfg(all(feature = "shiori", any(unix, windows)))]
mod ffi;
mod headers;
mod log;
mod log_entry;
mod properties;
mod question;
mod request;
mod resource;
mod response;
mod script;
mod session;
mod sites;
mod speech;
#[cfg(test)]
mod tests;
mod translate;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use encoding_rs::UTF_8;

use crate::baseware::{Event, Phase};
use crate::project::Files;
use crate::{Error, GhostBuilder, Language};
use log::Log;
use log_entry::{Level, LogEntry};
use request::{Request, RequestText};
use response::Response;
use session::Session;

/// The event that reads the dictionary again.
const RELOAD: &str = "OnPastaReload";
/// The log has the rest.
const MAX_PROBLEMS_IN_A_REPLY: usize = 16;

pub(crate) struct Shiori {
    path: PathBuf,
    builder: Box<dyn Fn() -> GhostBuilder>,
    /// None until a load succeeds.
    session: Option<Session>,
    /// What went wrong at the last load, as the balloon would say it.
    load_errors: Vec<String>,
    log: Log,
    /// Problems that wait for a reply that the host will read.
    unsent: Vec<LogEntry>,
    has_had_error: bool,
    /// The event that a goodbye raises before it can quit.
    rest_of_goodbye: Option<String>,
}

impl Shiori {
    /// Never fails: a ghost that cannot load stays to say why.
    pub(crate) fn load(path: &Path, builder: impl Fn() -> GhostBuilder + 'static) -> Self {
        // A host may change its working directory at any time.
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let root = Files::open(&path).ok().and_then(|files| files.root);
        let mut shiori = Self {
            log: Log::in_ghost(root.as_ref().unwrap_or(&path)),
            path,
            builder: Box::new(builder),
            session: None,
            load_errors: Vec::new(),
            unsent: Vec::new(),
            has_had_error: false,
            rest_of_goodbye: None,
        };
        if let Err(panic) = contain(|| shiori.read_dictionary()) {
            shiori.load_errors = vec![panic.text.clone()];
            shiori.report(vec![panic]);
        }
        shiori
    }

    pub(crate) fn request(&mut self, bytes: &[u8]) -> Vec<u8> {
        let text = match RequestText::decode(bytes) {
            Ok(text) => text,
            Err(malformed) => return Response::bad_request(malformed).encode(UTF_8),
        };
        let response = match text.parse() {
            Ok(request) => self.respond(&request),
            Err(malformed) => Response::bad_request(malformed),
        };
        response.encode(text.encoding)
    }

    /// Dropping saves too; this lets [`Shiori::has_had_error`] cover it.
    pub(crate) fn save(&mut self) {
        let Some(session) = &mut self.session else { return };
        let failure = match contain(|| session.ghost.save()) {
            Ok(outcome) => outcome.err().map(|error| LogEntry::new(Level::Critical, error)),
            Err(panic) => Some(panic),
        };
        self.report(failure.into_iter().collect());
        self.collect_reports();
    }

    pub(crate) fn is_loaded(&self) -> bool {
        self.session.is_some()
    }

    pub(crate) fn has_had_error(&self) -> bool {
        self.has_had_error
    }

    fn respond(&mut self, request: &Request<'_>) -> Response {
        if request.external
            && !self.session.as_ref().is_some_and(|it| it.allows_external(request.id))
        {
            return Response::default();
        }
        self.session.iter().for_each(|session| session.note_origin(request));
        // Nothing comes after the script that quits, or in the middle of one.
        let is_last = Event::of(request.id).phase == Phase::Exit
            || self.rest_of_goodbye.as_deref() == Some(request.id);
        let can_wait = !(is_last || request.notify || request.embedded);
        if let Some(Session { ghost, .. }) = &self.session {
            ghost.runtime.world.answers_properties.set(can_wait);
            ghost.runtime.world.needs_whole_talk.set(is_last || request.embedded);
            // The goodbye must not queue behind them, nor be cut short by their talks.
            if matches!(request.id, "OnClose" | "OnCloseAll" | "OnGhostChanging") {
                ghost.cancel_calls();
            }
        }
        let mut response = contain(|| self.answer(request)).unwrap_or_else(|panic| {
            self.report(vec![panic]);
            Response::server_error()
        });
        self.collect_reports();
        let ends_goodbye = self.rest_of_goodbye.take_if(|event| event == request.id).is_some();
        if ends_goodbye || Event::of(request.id).phase == Phase::Exit {
            self.save();
        }
        if request.notify {
            return response;
        }
        // Silence after OnCloseAll brings OnClose, but ninix stays open after a silent OnClose.
        let closes_all = request.id == "OnCloseAll" && !response.value.is_empty();
        if request.id == "OnClose" || closes_all || ends_goodbye {
            self.rest_of_goodbye = script::raised_event(&response.value);
            let headers = std::mem::take(&mut response.headers);
            response = Response::value(script::with_quit(response.value));
            response.headers = headers;
        }
        // Errors quote the ghost's files, which are not for other machines.
        if !request.external {
            response.problems = std::mem::take(&mut self.unsent);
        }
        response
    }

    fn answer(&mut self, request: &Request<'_>) -> Response {
        // ninix reports a click on `\q[…,OnPastaReload]` as an ordinary choice.
        if request.id == "OnChoiceSelect" && request.reference(0) == RELOAD {
            return self.answer(&Request::of_event(RELOAD));
        }
        if request.id == RELOAD {
            self.read_dictionary();
        }
        if request.notify {
            if let Some(session) = &mut self.session {
                session.notify(request);
            }
            return Response::default();
        }
        if let Some(value) = resource::of_engine(request.id, &self.log) {
            return Response::value(value);
        }
        if request.id == RELOAD && !self.load_errors.is_empty() {
            return self.explain(&self.load_errors);
        }
        let Some(session) = &mut self.session else {
            let is_due =
                request.id == "OnFirstBoot" || error_notice::must_not_be_silent(request.id);
            return if is_due { self.explain(&self.load_errors) } else { Response::default() };
        };
        let response = session.get(request);
        let must_speak = error_notice::must_not_be_silent(request.id)
            || error_notice::stands_for_boot(request.id) && !response.value.is_empty();
        if must_speak && !script::leads_somewhere(&response.value) {
            let run_errors = self.collect_reports();
            let errors = [&self.load_errors[..], &run_errors].concat();
            if !errors.is_empty() {
                return self.explain(&errors);
            }
        }
        response
    }

    fn explain(&self, errors: &[String]) -> Response {
        Response::value(error_notice::script(errors, self.language()))
    }

    fn language(&self) -> Language {
        match &self.session {
            Some(session) => session.ghost.runtime.language,
            None => (self.builder)().language.unwrap_or_else(Language::of_locale),
        }
    }

    fn read_dictionary(&mut self) {
        let problems = match self.load_or_reload() {
            Ok(session) => session.ghost.diagnostics().iter().map(LogEntry::from).collect(),
            Err(error) => vec![LogEntry::new(Level::Critical, error.message(self.language()))],
        };
        self.load_errors = log_entry::errors_among(&problems);
        self.report(problems);
    }

    fn load_or_reload(&mut self) -> Result<&Session, Error> {
        match &mut self.session {
            Some(session) => session.reload().map(|()| &*session),
            empty => Ok(empty.insert(Session::new((self.builder)().load(&self.path)?))),
        }
    }

    /// Reports what has gone wrong in the ghost, and returns the errors among it.
    fn collect_reports(&mut self) -> Vec<String> {
        let reports = self.session.as_mut().map(|session| session.ghost.take_reports());
        let problems: Vec<_> = reports.iter().flatten().map(LogEntry::from).collect();
        let errors = log_entry::errors_among(&problems);
        self.report(problems);
        errors
    }

    fn report(&mut self, problems: Vec<LogEntry>) {
        if problems.is_empty() {
            return;
        }
        self.log.write(&problems);
        self.has_had_error |= problems.iter().any(LogEntry::is_error);
        self.unsent.extend(problems);
        // Warnings must not crowd an error out.
        self.unsent.sort_by_key(|problem| std::cmp::Reverse(problem.level));
        self.unsent.truncate(MAX_PROBLEMS_IN_A_REPLY);
    }
}

impl Drop for Shiori {
    fn drop(&mut self) {
        self.save();
    }
}

/// A bug of ours must cost the host one reply, not its process.
fn contain<T>(work: impl FnOnce() -> T) -> Result<T, LogEntry> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        LogEntry::new(Level::Critical, format_args!("internal error of pasta-rune: {text}"))
    })
}
