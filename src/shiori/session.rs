//! What each event of a host means to a loaded ghost.

use super::broken_off::{BrokenOff, Rest};
use super::faces::Faces;
use super::headers::{self, ADDRESSEE};
use super::properties::{PropertyWaits, Resumed};
use super::question::{self, Questions};
use super::request::Request;
use super::response::Response;
use super::speech::Speech;
use super::translate::translate;
use super::{resource, script};
use crate::baseware::{Event, PROPERTY_EVENT, Phase};
use crate::shell::ghost_descript;
use crate::{Error, Ghost, Talk, Token};

/// Two ghosts that always answer each other would never stop.
const MAX_ANSWERS_IN_A_ROW: u32 = 8;

pub(super) struct Session {
    // Before the ghost, so that their talks are dropped first.
    questions: Questions,
    waits: PropertyWaits,
    broken_off: BrokenOff,
    pub ghost: Ghost,
    faces: Faces,
    speech: Speech,
    answers_in_a_row: u32,
    /// ninix sends even resources through `OnTranslate`, which would make scripts of them.
    last_resource: Option<String>,
}

impl Session {
    pub(super) fn new(ghost: Ghost) -> Self {
        ghost.runtime.world.satori.borrow_mut().gives_scripts = true;
        Self {
            questions: Questions::new(),
            waits: PropertyWaits::default(),
            broken_off: BrokenOff::default(),
            faces: Faces::new(ghost.files.root.as_deref().map(ghost_descript).unwrap_or_default()),
            ghost,
            speech: Speech::default(),
            answers_in_a_row: 0,
            last_resource: None,
        }
    }

    pub(super) fn allows_external(&self, id: &str) -> bool {
        // A Satori dictionary has its own, narrower rules for these.
        self.ghost.runtime.config.shiori.allow_external
            || self.ghost.has_satori() && id.starts_with("On")
    }

    /// Scripts can ask who sent it, and a SAORI must learn that it is called on behalf of another machine.
    pub(super) fn note_origin(&self, request: &Request<'_>) {
        self.ghost.runtime.peers.is_external.set(request.external);
        let world = &self.ghost.runtime.world;
        request.sender.clone_into(&mut world.sender.borrow_mut());
        request.status.clone_into(&mut world.status.borrow_mut());
        if self.ghost.has_satori() {
            request.text.clone_into(&mut world.satori.borrow_mut().request);
        }
    }

    pub(super) fn reload(&mut self) -> Result<(), Error> {
        self.ghost.reload()?;
        self.waits = PropertyWaits::default();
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
        if let Some((talk, layout, headers)) = self.resumed(request) {
            let rest = Rest { layout: Some(layout), headers, ..Rest::default() };
            let mut response = self.play(Some(talk), rest, request);
            self.waits.defer_headers(&mut response.headers);
            return response;
        }
        if let Some(value) =
            self.ghost.satori_resource(request.id, &request.references, request.raised)
        {
            return Response::value(&*self.last_resource.insert(value));
        }
        let talk = match request.id {
            "OnChoiceSelect" => self.choice(request, request.reference(0)),
            "OnChoiceSelectEx" => self.choice(request, request.reference(1)),
            "OnUserInput" => self.user_input(request),
            "OnTranslate" if last_resource.as_deref() == Some(request.reference(0)) => None,
            "OnTranslate" => return Response::value(translate(&mut self.ghost, request)),
            id if id.starts_with("On") || !self.ghost.hears_pasta() => self.fire(request),
            _ => match resource::of_ghost(request, &mut self.ghost) {
                Some(value) => return Response::value(&*self.last_resource.insert(value)),
                None => self.fire(request),
            },
        };
        let mut rest = talk.as_ref().map(|talk| self.broken_off.take(talk)).unwrap_or_default();
        // A Satori talk says itself whom it answers.
        let answers = talk
            .as_ref()
            .is_none_or(|talk| talk.machine().script_has_header(ADDRESSEE) != Some(false));
        if request.id == "OnCommunicate" && answers {
            rest.sender = Some(request.reference(0).to_owned());
        }
        let sender = rest.sender.clone();
        let mut response = self.play(talk, rest, request);
        match request.id {
            _ if sender.is_some() => self.address(&mut response, &sender.unwrap_or_default()),
            // Met with silence, SSP would send OnUserInput as if the user had typed "timeout".
            "OnUserInputCancel"
                if request.reference(1) == "timeout" && response.value.is_empty() =>
            {
                response.value = script::EMPTY.to_owned();
            }
            _ if !response.value.is_empty() => self.answers_in_a_row = 0,
            _ => {}
        }
        if request.is_played_alone() && script::says_something(&response.value) {
            self.waits.interrupt();
        }
        self.waits.defer_headers(&mut response.headers);
        response
    }

    fn take_note(&mut self, request: &Request<'_>) {
        let world = &self.ghost.runtime.world;
        match request.id {
            "OnChoiceTimeout" | "OnBalloonClose" => {
                self.questions.close();
                self.speech.end();
                self.broken_off.clear_balloons();
            }
            "OnBalloonTimeout" | "OnChoiceSelect" => self.broken_off.clear_balloons(),
            // The break may be of an earlier script, and ninix types on after it.
            "OnBalloonBreak" => self.questions.stop_waiting(),
            "OnSecondChange" if request.speaking || self.speech.goes_on(&world.clock) => {
                self.waits.note_speaking(&world.clock);
                self.ghost.restart_interval();
            }
            // `\![reload,shiori]` has unloaded and loaded us, which is no new boot.
            "OnInitialize" if request.reference(0) == "reload" => {
                world.boot_count.update(|count| count.saturating_sub(1).max(1));
            }
            _ => {}
        }
    }

    /// The talk that has its properties now, or has waited long enough for them.
    fn resumed(&mut self, request: &Request<'_>) -> Option<Resumed> {
        let clock = &self.ghost.runtime.world.clock;
        match request.id {
            id if id.starts_with(PROPERTY_EVENT) => self.waits.answer(id, &request.references),
            "OnSecondChange"
                if request.reference(3) != "0" && !self.questions.is_being_read(clock) =>
            {
                self.waits.overdue(clock)
            }
            _ => None,
        }
    }

    fn fire(&mut self, request: &Request<'_>) -> Option<Talk> {
        let clock = &self.ghost.runtime.world.clock;
        // ninix sends no `Status`.
        let trusts_status = !request.sender.starts_with("ninix") && request.id != "OnSecondChange";
        let is_occupied = request.busy
            || request.embedded
            || self.waits.holds_balloons()
            || self.questions.is_being_read(clock)
            || !trusts_status && self.speech.goes_on(clock);
        self.ghost.dispatch(request.id, &request.references, is_occupied)
    }

    fn choice(&mut self, request: &Request<'_>, choice: &str) -> Option<Talk> {
        if question::is_ours(choice) {
            return self.questions.answer(choice);
        }
        self.questions.close();
        self.speech.end();
        self.fire(request)
    }

    /// SSP fires the ID of an input box if it starts with `On`; ninix does not.
    fn user_input(&mut self, request: &Request<'_>) -> Option<Talk> {
        match request.references[..] {
            [id, text] if request.sender.starts_with("ninix") && id.starts_with("On") => {
                self.ghost.event(id, &[text])
            }
            _ => self.fire(request),
        }
    }

    /// An answer goes to the ghost that spoke, unless the talk names another.
    fn address(&mut self, response: &mut Response, sender: &str) {
        let is_ghost = !sender.is_empty() && !sender.eq_ignore_ascii_case("user");
        let is_answer = is_ghost && !response.value.is_empty();
        if is_answer && self.answers_in_a_row < MAX_ANSWERS_IN_A_ROW {
            self.answers_in_a_row += 1;
            response.headers.entry(ADDRESSEE.to_owned()).or_insert_with(|| sender.to_owned());
        } else {
            self.answers_in_a_row = 0;
            response.headers.retain(|name, _| !is_answer || name != ADDRESSEE && name != "To");
        }
    }

    /// Renders a talk as far as it goes without the user. Empty if that shows nothing.
    fn play(&mut self, talk: Option<Talk>, mut rest: Rest, request: &Request<'_>) -> Response {
        let mut response = Response::default();
        let runtime = self.ghost.runtime.clone();
        let whole = talk.as_ref().and_then(|talk| talk.machine().take_script());
        let has_own_faces = whole.is_some() || !self.ghost.hears_pasta();
        if let Some(whole) = whole {
            (response.value, response.headers) = (whole.text, whole.headers);
            if let Some(mut talk) = talk {
                let mut nowhere = runtime.renderer.script("");
                talk.write_past_clicks(&mut nowhere, |it, talk| {
                    headers::collect(&mut response.headers, it, talk)
                });
            }
            if request.is_played_alone() {
                self.broken_off.note_script(&response.value);
                self.questions.note_script(&response.value, &runtime.world.clock);
            }
        } else if let Some(mut talk) = talk {
            if request.embedded {
                talk.machine().keep_faces();
            }
            let mut script = runtime.renderer.script(self.questions.next_prefix());
            rest.open(&mut script);
            response.headers = std::mem::take(&mut rest.headers);
            talk.write_past_clicks(&mut script, |token, talk| {
                headers::collect(&mut response.headers, token, talk);
                rest.choices.extend(matches!(token, Token::Choice { .. }).then(|| token.clone()));
            });
            let layout = talk.machine().awaits_properties().then(|| script.layout());
            rest.layout = talk.machine().awaits_peer().then(|| script.layout());
            let script = script.finish();
            if request.is_played_alone() {
                self.broken_off.note_script(&script);
            }
            // Silence would bring another event in this one's place.
            let must_answer = rest.layout.is_some() && Event::of(request.id).phase == Phase::Boot;
            if let Some(layout) = &rest.layout {
                if !layout.has_text() {
                    rest.headers = std::mem::take(&mut response.headers);
                }
                self.broken_off.add(&talk, rest);
            }
            if talk.has_open_choices() {
                self.questions.open(talk, (runtime.world.clock)());
            } else {
                if request.is_played_alone() {
                    self.questions.note_script(&script, &runtime.world.clock);
                }
                if let Some(layout) = layout {
                    self.waits.add(talk, layout, (runtime.world.clock)());
                }
            }
            if script != script::EMPTY || must_answer {
                response.value = script;
            }
        }
        let script = &mut response.value;
        if request.embedded {
            // The script around it goes on.
            script.truncate(script.strip_suffix(script::EMPTY).unwrap_or(script).len());
        } else {
            if !has_own_faces {
                self.faces.complete(script, Event::of(request.id), &runtime);
            }
            if script::says_something(script) {
                self.speech.begin(script, (runtime.world.clock)());
            }
        }
        response
    }
}
