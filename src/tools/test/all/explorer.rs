//! Plays a label, then each choice that it offers and each label that it might have called.
//!
//! A talk cannot be copied, so another choice is reached by putting a new one at the same question.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher as _, BuildHasherDefault, DefaultHasher, Hash};
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::recorder::{Draw, Recorder};
use super::scene::{Confidence, Play, Question, Scene};
use super::survey::Survey;
use super::triage::Triage;
use crate::diagnostic::messages::testing as messages;
use crate::dictionary::LabelId;
use crate::runtime::Variables;
use crate::source::Location;
use crate::tools::progress::Progress;
use crate::{Ghost, LocalTime, Talk, TalkState};

/// How many different states of the variables one question is answered in, or one label is called in.
const STATES_PER_PLACE: usize = 16;
/// A story's endings hang on the sum of its choices, and nothing else leads to them.
const STATES_PER_STORY_QUESTION: usize = 256;
/// After so many statements in all, only questions that are new or follow new lines are answered.
const STATEMENTS_FOR_REPEATS: u64 = 1_000_000;
/// A talk that clicks on so often without reaching a line new to it is taken to go on for ever.
const MAX_IDLE_CLICKS: usize = 1000;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(250);

pub(super) struct Explorer<'a> {
    pub ghost: Ghost,
    pub recorder: &'a Recorder,
    pub survey: &'a Survey,
    pub triage: Triage<'a>,
    /// The most believable scene that each label has been offered.
    pub scenes: HashMap<LabelId, Rc<Scene>>,
    /// Those of them that are new since conditions were last looked at.
    pub unvaried: BTreeMap<LabelId, Rc<Scene>>,
    /// The labels whose condition has held.
    pub admitted: HashSet<LabelId>,
    pub plays: usize,
    /// With the time that it was last brought up to date.
    progress: (Option<Progress>, Instant),
    /// Which time through a story this is.
    reading: Option<u32>,
    clock: Rc<Cell<LocalTime>>,
    queue: VecDeque<Play>,
    questions: HashMap<(Option<Location>, Confidence), HashSet<u64>>,
    calls: HashMap<(u64, Confidence), HashSet<u64>>,
    choices: HashSet<(Option<Location>, usize)>,
}

fn fingerprint(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

impl<'a> Explorer<'a> {
    pub(super) fn new(
        ghost: Ghost,
        clock: Rc<Cell<LocalTime>>,
        recorder: &'a Recorder,
        survey: &'a Survey,
    ) -> Self {
        Self {
            triage: Triage::new(survey, ghost.runtime.language),
            ghost,
            recorder,
            survey,
            scenes: HashMap::new(),
            unvaried: BTreeMap::new(),
            admitted: HashSet::new(),
            plays: 0,
            progress: (None, Instant::now()),
            reading: None,
            clock,
            queue: VecDeque::new(),
            questions: HashMap::new(),
            calls: HashMap::new(),
            choices: HashSet::new(),
        }
    }

    pub(super) fn choices_taken(&self) -> usize {
        self.choices.len()
    }

    /// Every question is new again, since chance may take the story elsewhere after it.
    pub(super) fn begin_reading(&mut self, number: u32) {
        self.reading = Some(number);
        self.questions.clear();
    }

    pub(super) fn has_time(&self) -> bool {
        self.recorder.statements_run.get() < STATEMENTS_FOR_REPEATS
    }

    pub(super) fn globals(&self) -> Variables {
        self.ghost.runtime.world.globals.borrow().clone()
    }

    /// Gives the global variables as the first way through the label left them, if it ran.
    pub(super) fn explore(&mut self, label: LabelId, scene: Rc<Scene>) -> Option<Variables> {
        let outcome = self.play(Play { label, scene, answer: None }).then(|| self.globals());
        while let Some(play) = self.queue.pop_front() {
            self.play(play);
        }
        outcome
    }

    fn show_progress(&mut self) {
        if self.progress.1.elapsed() >= PROGRESS_INTERVAL {
            self.wipe_progress();
            let line = messages::all_progress(self.plays, self.recorder.progress());
            self.progress =
                (Progress::show(&line.text(self.ghost.runtime.language)), Instant::now());
        }
    }

    pub(super) fn wipe_progress(&mut self) {
        self.progress.0 = None;
    }

    fn remember(&mut self, label: LabelId, scene: &Rc<Scene>) {
        if self.scenes.get(&label).is_none_or(|known| scene.confidence < known.confidence) {
            self.scenes.insert(label, scene.clone());
            self.unvaried.insert(label, scene.clone());
        }
    }

    /// False if the label's condition kept it from running.
    fn play(&mut self, play: Play) -> bool {
        let (label, scene) = (play.label, play.scene.clone());
        self.remember(label, &scene);
        self.show_progress();
        let runtime = &self.ghost.runtime;
        let question = play.answer.as_ref().map(|(question, _)| &**question);
        let (globals, visits) =
            question.map_or((&scene.globals, &scene.visits), |it| (&it.globals, &it.visits));
        runtime.world.globals.replace(globals.clone());
        runtime.world.visits.borrow_mut().counts.clone_from(visits);
        runtime.world.reseed(scene.seed);
        if let Some(question) = question {
            runtime.world.restore_random(question.random);
            self.recorder.latest.set(question.at);
        }
        runtime.world.talk_count.set(0);
        runtime.world.agenda.take();
        runtime.decks.take();
        runtime.world.satori.borrow_mut().memory.booked.clear();
        runtime.activate_with(runtime.dictionary[label].at.file);
        self.clock.set(scene.now);
        self.recorder.is_forcing.set(scene.confidence == Confidence::Forced);
        self.recorder.draws.replace(Some(Vec::new()));

        let name = &runtime.dictionary[runtime.dictionary.global_of(label)].name;
        let is_called = !(scene.has_free_arguments && name.key().starts_with("On"));
        let (progress, reading) = (self.recorder.progress(), self.reading);
        let talk = self.ghost.start_with(|machine| {
            machine.story().play_count = reading;
            machine.replace_locals(scene.locals.clone());
            if let Some(question) = question {
                return machine.enter(|machine| machine.ask_again(&question.talk)).is_some();
            }
            let started = machine.enter(|machine| {
                let may_run = machine.draw(&scene.arguments, is_called).admits(label)?
                    || scene.confidence == Confidence::Forced;
                may_run.then(|| machine.open_label(label, &scene.arguments, is_called)).transpose()
            });
            started.flatten().is_some()
        });
        let has_run = talk.is_some();
        if let Some(talk) = talk {
            self.plays += 1;
            self.admitted.insert(label);
            self.follow(talk, play, progress);
        }
        self.triage.judge(self.ghost.take_reports(), &scene);
        for mut draw in self.recorder.draws.take().unwrap_or_default() {
            if draw.is_scheduled {
                // It finds the variables as the whole talk has left them.
                draw.globals = self.globals();
            }
            self.offer(draw, &scene);
        }
        has_run
    }

    /// Takes the first choice of each new question, and queues the others.
    fn follow(&mut self, mut talk: Talk, play: Play, mut progress: usize) {
        let Play { label, scene, answer } = play;
        let (mut given, mut idle_clicks) = (answer.map(|(_, answer)| answer), 0);
        let mut clicked_at = HashSet::new();
        loop {
            talk.by_ref().for_each(drop);
            let place = self.recorder.latest.get();
            match talk.state() {
                TalkState::Ended => return,
                TalkState::AwaitingChoice => {
                    if given.is_none() {
                        let choices = talk.machine().open_choices();
                        if !self.is_worth_answering(&talk, choices, scene.confidence, progress) {
                            return;
                        }
                        let question = self.question(&talk);
                        self.queue.extend((1..choices).map(|answer| Play {
                            label,
                            scene: scene.clone(),
                            answer: Some((question.clone(), answer)),
                        }));
                    }
                    let answer = given.take().unwrap_or(0);
                    self.choices.insert((place, answer));
                    (idle_clicks, progress) = (0, self.recorder.progress());
                    if talk.choose(answer).is_err() {
                        return;
                    }
                }
                _ if idle_clicks > MAX_IDLE_CLICKS => return,
                _ => {
                    idle_clicks = if clicked_at.insert(place) { 0 } else { idle_clicks + 1 };
                    talk.resume();
                }
            }
        }
    }

    fn question(&self, talk: &Talk) -> Rc<Question> {
        let world = &self.ghost.runtime.world;
        Rc::new(Question {
            talk: talk.machine().open_question(),
            at: self.recorder.latest.get(),
            globals: self.globals(),
            visits: world.visits.borrow().counts.clone(),
            random: world.random_state(),
        })
    }

    /// A menu that comes back as it was is not answered again.
    fn is_worth_answering(
        &mut self,
        talk: &Talk,
        choices: usize,
        confidence: Confidence,
        progress: usize,
    ) -> bool {
        let machine = talk.machine();
        let stack: Vec<_> =
            machine.stack.activations().into_iter().map(|running| running.at).collect();
        let globals = machine.runtime.world.globals.borrow_mut().digest();
        let state = fingerprint((choices, stack, format!("{:?}", machine.locals()), globals));
        let most =
            if self.reading.is_some() { STATES_PER_STORY_QUESTION } else { STATES_PER_PLACE };
        let has_time = self.has_time();
        let seen = self.questions.entry((self.recorder.latest.get(), confidence)).or_default();
        let has_room = seen.is_empty() || has_time && seen.len() < most;
        has_room && seen.insert(state) || self.recorder.progress() > progress
    }

    /// Each label of the deck is played as this call would have played it.
    fn offer(&mut self, draw: Draw, caller: &Scene) {
        let Draw { mut labels, arguments, locals, globals, is_scheduled } = draw;
        let seen = self
            .calls
            .entry((fingerprint((&labels, is_scheduled)), caller.confidence))
            .or_default();
        let call = fingerprint((format!("{arguments:?}"), locals.keys().collect::<Vec<_>>()));
        if seen.len() >= STATES_PER_PLACE || !seen.insert(call) {
            return;
        }
        let runtime = self.ghost.runtime.clone();
        let has_free_arguments = caller.has_free_arguments && arguments == caller.arguments;
        let scene =
            Rc::new(Scene { arguments, locals, globals, has_free_arguments, ..caller.clone() });
        labels.retain(|label| runtime.dictionary[*label].weight > 0);
        for &label in &labels {
            self.remember(label, &scene);
            if !is_scheduled && labels.len() == 1 && runtime.dictionary[label].condition.is_none() {
                // It has just run in its caller.
                self.admitted.insert(label);
            } else {
                self.queue.push_back(Play { label, scene: scene.clone(), answer: None });
            }
        }
    }
}
