//! What each event of a host means to a loaded ghost.

use super::question::{self, Questions};
use super::request::Request;
use super::response::Response;
use super::{RELOAD, resource, script};
use crate::{Error, Ghost, Talk, Token, WaitKind};

/// Two ghosts that always answer each other would never stop.
const MOST_ANSWERS_IN_A_ROW: u32 = 8;
/// The reference of `OnSecondChange` that says whether the ghost may speak.
const MAY_SPEAK: usize = 3;
const RIGHT_BUTTON: &str = "1";

pub(super) struct Session {
    // Before the ghost, so that its talk is dropped first.
    questions: Questions,
    pub ghost: Ghost,
    answers_in_a_row: u32,
    /// ninix sends even resources through `OnTranslate`, which would make scripts of them.
    last_resource: Option<String>,
}

impl Session {
    pub(super) fn new(ghost: Ghost) -> Self {
        Self { questions: Questions::new(), ghost, answers_in_a_row: 0, last_resource: None }
    }

    pub(super) fn allows_external(&self) -> bool {
        self.ghost.runtime.config.shiori.allow_external
    }

    /// A SAORI must learn that it is called on behalf of another machine.
    pub(super) fn note_origin(&self, request: &Request<'_>) {
        self.ghost.runtime.peers.is_external.set(request.external);
    }

    pub(super) fn reload(&mut self) -> Result<(), Error> {
        self.ghost.reload()?;
        self.questions.close();
        Ok(())
    }

    pub(super) fn notify(&mut self, request: &Request<'_>) {
        self.take_note(request);
        self.ghost.notify(request.id, &request.references);
    }

    pub(super) fn get(&mut self, request: &Request<'_>) -> Response {
        self.take_note(request);
        let last_resource = self.last_resource.take();
        let Request { id, references, .. } = request;
        let talk = match *id {
            "OnSecondChange" => self.second_change(request),
            "OnMouseMove" if self.is_occupied(request) => self.ghost.plain_event(id, references),
            "OnChoiceSelect" => self.choice(request, request.reference(0)),
            "OnChoiceSelectEx" => self.choice(request, request.reference(1)),
            "OnUserInput" => self.user_input(request),
            "OnCommunicate" => return self.communicate(request),
            "OnTranslate" if last_resource.as_deref() == Some(request.reference(0)) => None,
            "OnTranslate" => return Response::value(self.translate(request)),
            // Met with silence, SSP would send OnUserInput as if the user had typed "timeout".
            "OnUserInputCancel" if request.reference(1) == "timeout" => {
                let talk = self.ghost.event(id, references);
                let script = self.play(talk, request);
                return Response::value(if script.is_empty() { script::EMPTY } else { &script });
            }
            // An answer from OnDefault would take the host's menu away.
            "OnMouseClick" if request.reference(5) == RIGHT_BUTTON => self.own(id, references),
            RELOAD => self.own(id, references),
            _ if id.starts_with("On") => self.ghost.event(id, references),
            _ => match resource::of_ghost(request, &mut self.ghost) {
                Some(value) => return Response::value(&*self.last_resource.insert(value)),
                None => self.ghost.event(id, references),
            },
        };
        let script = self.play(talk, request);
        if !script.is_empty() {
            self.answers_in_a_row = 0;
        }
        Response::value(script)
    }

    fn take_note(&mut self, request: &Request<'_>) {
        match request.id {
            "OnChoiceTimeout" | "OnBalloonClose" => self.questions.close(),
            // The break may be of an earlier script, and ninix types on after it.
            "OnBalloonBreak" => self.questions.stop_waiting(),
            // `\![reload,shiori]` has unloaded and loaded us, which is no new boot.
            "OnInitialize" if request.reference(0) == "reload" => {
                self.ghost.runtime.world.boot_count.update(|count| count.saturating_sub(1).max(1));
            }
            _ => {}
        }
    }

    /// Fires the event only if a label has its very name.
    fn own(&mut self, event: &str, references: &[&str]) -> Option<Talk> {
        self.ghost.has_event(event).then(|| self.ghost.event(event, references)).flatten()
    }

    /// Whether a talk of the engine's own accord would be in the way.
    fn is_occupied(&self, request: &Request<'_>) -> bool {
        request.busy || self.questions.is_being_read(&self.ghost.runtime.world.clock)
    }

    fn second_change(&mut self, request: &Request<'_>) -> Option<Talk> {
        if !self.is_occupied(request) {
            return self.ghost.event(request.id, &request.references);
        }
        let mut references = request.references.clone();
        references.resize(references.len().max(MAY_SPEAK + 1), "");
        references[MAY_SPEAK] = "0";
        self.ghost.event(request.id, &references)
    }

    fn choice(&mut self, request: &Request<'_>, choice: &str) -> Option<Talk> {
        if question::is_ours(choice) {
            return self.questions.answer(choice);
        }
        self.questions.close();
        let is_last_try = request.id == "OnChoiceSelect";
        // SSP itself fires an ID that starts with `On`; ninix does not.
        let goes_to_its_label = is_last_try
            && self.ghost.has_event(choice)
            && (choice.starts_with("On") || !self.ghost.has_event(request.id));
        if goes_to_its_label {
            self.ghost.event(choice, &[])
        } else {
            self.ghost.event(request.id, &request.references)
        }
    }

    /// SSP fires the ID of an input box if it starts with `On`; ninix does not.
    fn user_input(&mut self, request: &Request<'_>) -> Option<Talk> {
        match request.references[..] {
            [id, text] if request.sender.starts_with("ninix") && id.starts_with("On") => {
                self.ghost.event(id, &[text])
            }
            _ => self.ghost.event(request.id, &request.references),
        }
    }

    fn communicate(&mut self, request: &Request<'_>) -> Response {
        let talk = self.ghost.event(request.id, &request.references);
        let mut response = Response::value(self.play(talk, request));
        let sender = request.reference(0);
        let is_answer = !response.value.is_empty()
            && !sender.is_empty()
            && !sender.eq_ignore_ascii_case("user")
            && self.answers_in_a_row < MOST_ANSWERS_IN_A_ROW;
        self.answers_in_a_row = if is_answer { self.answers_in_a_row + 1 } else { 0 };
        response.addressee = is_answer.then(|| sender.to_owned());
        response
    }

    /// The label's speech stands in for a script that has its own speakers and waits already.
    fn translate(&mut self, request: &Request<'_>) -> String {
        let Some(mut talk) = self.ghost.event(request.id, &request.references) else {
            return String::new();
        };
        let mut is_first_speaker = true;
        let mut has_failed = false;
        let tokens = talk.past_clicks().filter(|token| match token {
            Token::Speaker { .. } => !std::mem::take(&mut is_first_speaker),
            Token::Wait { kind, .. } => *kind == WaitKind::Explicit,
            Token::Error { .. } => {
                has_failed = true;
                false
            }
            _ => true,
        });
        let translated = self.ghost.sakura_renderer().render(tokens);
        if has_failed || translated == script::EMPTY {
            // The host then plays the original.
            String::new()
        } else if script::quits(request.reference(0)) {
            script::with_quit(translated)
        } else {
            translated
        }
    }

    /// Renders a talk as far as it goes without the user. Empty if that shows nothing.
    fn play(&mut self, talk: Option<Talk>, request: &Request<'_>) -> String {
        let Some(mut talk) = talk else { return String::new() };
        let renderer = self.ghost.sakura_renderer();
        let script = talk.write_past_clicks(renderer.script(self.questions.next_prefix()));
        if talk.has_open_choices() {
            self.questions.open(talk, (self.ghost.runtime.world.clock)());
        } else if self.questions.is_open()
            && request.is_played_alone()
            && script::replaces_balloons(&script)
        {
            self.questions.close();
        }
        if script == script::EMPTY { String::new() } else { script }
    }
}
