//! The order of play: from what is sure to happen down to what had to be forced.

use std::rc::Rc;

use super::conditions::gates;
use super::explorer::Explorer;
use super::references;
use super::scene::{Confidence, Locals, Scene};
use super::variation::variations;
use crate::baseware::{Event, RANDOM_TALK};
use crate::diagnostic::messages::testing as messages;
use crate::dictionary::LabelId;
use crate::runtime::Variables;
use crate::syntax::is_init_label;
use crate::tools::check::events;
use crate::tools::test::USUAL_TIME;
use crate::{Arguments, Value, satori};

const BOOT_EVENTS: [&str; 2] = ["OnFirstBoot", "OnBoot"];
/// A story that draws is played on further seeds until so many in a row have found nothing new.
const FRUITLESS_SEEDS: usize = 20;

struct Plan<'e, 'a> {
    explorer: &'e mut Explorer<'a>,
    seed: u64,
    /// As the boot leaves them.
    globals: Variables,
}

pub(super) fn play_everything(explorer: &mut Explorer<'_>, seed: u64) {
    let (runtime, survey) = (explorer.ghost.runtime.clone(), explorer.survey);
    let dictionary = &runtime.dictionary;
    let name = |label: LabelId| dictionary[label].name.key();
    let all = || dictionary.labels().filter(|label| !is_init_label(&dictionary[*label].name));
    let event_of = |label: LabelId| {
        let of_satori = || {
            dictionary
                .is_satori(dictionary[label].at.file)
                .then(|| satori::event_of(name(label)))?
        };
        of_satori().or_else(|| runtime.events().event_of(name(label))).unwrap_or(name(label))
    };
    let drawable = || {
        all().filter(|label| dictionary[*label].parent.is_none() && dictionary[*label].weight > 0)
    };
    let first = explorer.ghost.first_label().filter(|_| !explorer.ghost.has_event(RANDOM_TALK));
    let probes = survey.open_calls.iter().map(|call| (call.at, None));
    explorer.recorder.probes.replace(probes.collect());
    let mut globals = explorer.globals();
    survey
        .properties
        .iter()
        .for_each(|name| globals.insert(name, references::invented()[0].into()));
    // Every copy then has its digest ready.
    globals.digest();
    let mut plan = Plan { globals, explorer, seed };
    if let Some(first) = first.filter(|_| runtime.rules().keeps_place) {
        return plan.read_story(first);
    }
    for event in BOOT_EVENTS {
        let labels = drawable().filter(|label| event_of(*label) == event);
        let outcomes: Vec<_> = labels.filter_map(|label| plan.fire(label, event)).collect();
        if let Some(globals) = outcomes.into_iter().next() {
            plan.globals = globals;
        }
    }
    for label in drawable().filter(|label| !BOOT_EVENTS.contains(&event_of(*label))) {
        let is_custom = events::is_custom(event_of(label)) && !survey.called.contains(&label);
        if is_custom || references::known(event_of(label)).is_some() {
            plan.fire(label, event_of(label));
        } else if runtime.glossary.contains(&dictionary[label].name) {
            plan.start(label, Confidence::Real);
        }
    }
    plan.open_gates();

    // A host can start any global label, as `pasta run` starts the first.
    for label in drawable().filter(|label| Some(*label) == first || !survey.called.contains(label))
    {
        if !plan.explorer.scenes.contains_key(&label) {
            let is_blind = survey.needs_caller(label);
            plan.start(label, if is_blind { Confidence::Blind } else { Confidence::Real });
        }
    }
    plan.open_gates();
    while plan.follow_open_calls() {
        plan.open_gates();
    }

    for label in all() {
        if !plan.explorer.admitted.contains(&label) {
            plan.start(label, Confidence::Forced);
        }
    }
}

impl Plan<'_, '_> {
    fn scene(&self, references: &[&str], confidence: Confidence) -> Scene {
        let positional = references.iter().copied().map(Value::from).collect();
        Scene {
            arguments: Arguments { positional, ..Arguments::default() },
            locals: Locals::new(),
            globals: self.globals.clone(),
            visits: Default::default(),
            now: USUAL_TIME,
            seed: self.seed,
            confidence,
            is_unprompted: false,
            has_free_arguments: true,
            free_locals: Rc::default(),
            placeholders: Rc::default(),
            variations: Vec::new(),
        }
    }

    fn fire(&mut self, label: LabelId, event: &str) -> Option<Variables> {
        let known = references::known(event);
        let references = known.unwrap_or_else(references::invented);
        let mut scene = self.scene(references, Confidence::Real);
        scene.locals = Event::variables(event, references).into_iter().collect();
        scene.free_locals = scene.locals.keys().cloned().collect();
        scene.placeholders =
            references.iter().filter(|text| **text != "0").map(|text| (*text).to_owned()).collect();
        scene.is_unprompted = references::is_unprompted(event);
        if known.is_none() && self.explorer.survey.reads_arguments(label) {
            scene.confidence = Confidence::Guessed;
            scene.variations.push(format!("$0, $1… = \"{}\"", references[0]));
        }
        self.explorer.explore(label, scene.into())
    }

    fn start(&mut self, label: LabelId, confidence: Confidence) {
        let scene = self.scene(references::invented(), confidence);
        self.explorer.explore(label, scene.into());
    }

    /// A story has one way in, and all that its labels need comes from the way to them.
    fn read_story(&mut self, first: LabelId) {
        let (runtime, recorder) = (self.explorer.ghost.runtime.clone(), self.explorer.recorder);
        let counts_plays =
            runtime.sources.iter().any(|(_, file)| file.text.contains("_play_count"));
        let mut fruitless = 0;
        for round in 1.. {
            let (progress, draws) = (recorder.progress(), runtime.world.draws.get());
            self.explorer.begin_reading(round);
            self.start(first, Confidence::Real);
            fruitless = if recorder.progress() > progress { 0 } else { fruitless + 1 };
            let may_differ = counts_plays || runtime.world.draws.get() != draws;
            if !may_differ
                || fruitless >= if self.explorer.has_time() { FRUITLESS_SEEDS } else { 1 }
            {
                break;
            }
            self.seed = self.seed.wrapping_add(1);
        }
        for label in runtime.dictionary.labels() {
            let is_entrance = runtime.dictionary.role(label).is_some_and(|role| role.is_entrance());
            let opening =
                runtime.statements_of(label).first().filter(|first| !first.span.range().is_empty());
            let opening = opening
                .map(|first| runtime.sources.locate(runtime.dictionary[label].at.file, first.span));
            if is_entrance && opening.is_some_and(|line| !recorder.has_run(line)) {
                self.start(label, Confidence::Forced);
            }
        }
    }

    /// Plays the labels that a computed target or filter might pick with another value. Says
    /// whether there were any.
    fn follow_open_calls(&mut self) -> bool {
        let (runtime, known) = (self.explorer.ghost.runtime.clone(), self.explorer.scenes.len());
        for call in &self.explorer.survey.open_calls {
            let captured = self.explorer.recorder.probes.borrow().get(&call.at).cloned().flatten();
            let Some(((locals, globals), caller)) =
                captured.zip(self.explorer.scenes.get(&call.caller))
            else {
                continue;
            };
            let at_best = if call.has_arguments { Confidence::Blind } else { Confidence::Guessed };
            let confidence = caller.confidence.max(at_best);
            let origin = messages::call_from(runtime.sources.place(call.at)).text(runtime.language);
            let scene = Rc::new(Scene {
                arguments: Arguments::default(),
                locals,
                globals,
                confidence,
                variations: vec![origin],
                ..Scene::clone(caller)
            });
            for label in runtime.dictionary.candidates(call.meant.0, &call.meant.1) {
                if runtime.dictionary[label].weight > 0
                    && !self.explorer.scenes.contains_key(&label)
                {
                    self.explorer.explore(label, scene.clone());
                }
            }
        }
        self.explorer.scenes.len() > known
    }

    /// Opening one gate can lead to a label that has gates of its own.
    fn open_gates(&mut self) {
        while !self.explorer.unvaried.is_empty() {
            for (label, scene) in std::mem::take(&mut self.explorer.unvaried) {
                self.open_gates_of(label, &scene);
            }
        }
    }

    fn open_gates_of(&mut self, label: LabelId, scene: &Scene) {
        let (runtime, recorder) = (self.explorer.ghost.runtime.clone(), self.explorer.recorder);
        let locate = |span| runtime.sources.locate(runtime.dictionary[label].at.file, span);
        let first = runtime.statements_of(label).first().map(|statement| statement.span);
        for gate in gates(&runtime, label) {
            let is_open = |explorer: &Explorer<'_>| match gate.behind {
                Some(span) if Some(span) != first => recorder.has_reached(locate(span)),
                _ => explorer.admitted.contains(&label),
            };
            if is_open(self.explorer) {
                continue;
            }
            let mut scenes = variations(scene, &gate.hints(), self.explorer.survey);
            let has_opened = scenes.any(|scene| {
                self.explorer.explore(label, scene.into());
                is_open(self.explorer)
            });
            if !has_opened && gate.behind.is_none() {
                return;
            }
        }
    }
}
