//! Which failures are the script's fault, and which only that of the scene it was given.

use std::collections::{BTreeMap, HashMap};

use super::scene::{Confidence, Scene};
use super::survey::Survey;
use crate::baseware::Event;
use crate::diagnostic::messages::testing as messages;
use crate::diagnostic::running as problems;
use crate::{Diagnostic, Language, Severity};

/// No variable's value could have prevented these.
const ALWAYS_WRONG: [&str; 5] = [
    "undefined-function",
    "wrong-argument-count",
    "wrong-argument-name",
    "unknown-story-function",
    "wrong-story-arguments",
];
/// These quote the name or the value that was wrong.
const QUOTES_A_VALUE: [&str; 4] = ["unknown-label", "undefined-word", "wrong-type", "not-a-number"];

pub(super) struct Triage<'a> {
    survey: &'a Survey,
    language: Language,
    /// The variables that something assigns, by the message for reading each too early.
    assigned: HashMap<String, &'a str>,
    pub findings: BTreeMap<Key, Diagnostic>,
}

/// A line that fails with one value after another is one finding.
type Key = (String, u32, String, Option<String>);

pub(super) fn key_of(diagnostic: &Diagnostic) -> Key {
    let names_something =
        diagnostic.code.starts_with("undefined") || diagnostic.code == "unset-variable";
    let Diagnostic { file, line, code, message, .. } = diagnostic;
    (file.clone(), *line, code.clone(), names_something.then(|| message.clone()))
}

fn unset_messages(name: &str, language: Language) -> [String; 2] {
    [problems::unset_variable(name), problems::undefined_name(name)]
        .map(|problem| problem.message(language).to_owned())
}

impl<'a> Triage<'a> {
    pub(super) fn new(survey: &'a Survey, language: Language) -> Self {
        let messages = |name: &'a String| unset_messages(name, language).map(|it| (it, &**name));
        let assigned =
            survey.globals.keys().chain(survey.locals.keys()).flat_map(messages).collect();
        Self { survey, language, assigned, findings: BTreeMap::new() }
    }

    /// Takes the reports of one talk, in order.
    pub(super) fn judge(&mut self, reports: Vec<Diagnostic>, scene: &Scene) {
        let mut confidence = scene.confidence;
        let (errors, warnings): (Vec<_>, _) = reports.into_iter().partition(Diagnostic::is_error);
        // A Satori talk goes on past its mistakes. With made-up references most are not its own.
        let is_made_up = confidence != Confidence::Real || !scene.is_unprompted;
        for warning in warnings {
            if warning.code.contains("satori") && !is_made_up || warning.code == "satori-limit" {
                self.findings.entry(key_of(&warning)).or_insert(warning);
            }
        }
        for mut report in errors {
            if self.is_excused(&report, scene, confidence) {
                // What follows may only be its consequence.
                confidence = confidence.max(Confidence::Blind);
                continue;
            }
            match confidence {
                Confidence::Real => self.add_circumstances(&mut report, scene),
                _ if self.is_certain(&report, scene) => {}
                Confidence::Guessed => {
                    report.severity = Severity::Warning;
                    self.add_circumstances(&mut report, scene);
                    report.help += &messages::made_up().text(self.language);
                }
                Confidence::Blind | Confidence::Forced => continue,
            }
            let known = self.findings.entry(key_of(&report)).or_insert_with(|| report.clone());
            if report.is_error() && !known.is_error() {
                *known = report;
            }
        }
    }

    fn is_excused(&self, report: &Diagnostic, scene: &Scene, confidence: Confidence) -> bool {
        // A talk that would have come earlier may be the one that sets it.
        let is_early = self.unset_name(report).is_some_and(|name| {
            self.survey.globals.contains_key(name) && !self.reads_local(report, name)
        });
        let quotes = |text: &String| {
            let closes = |quote| report.message.contains(&format!("{text}{quote}"));
            !text.is_empty() && "`」\"".chars().any(closes)
        };
        is_early && (!scene.is_unprompted || confidence != Confidence::Real)
            || QUOTES_A_VALUE.contains(&&*report.code) && scene.placeholders.iter().any(quotes)
    }

    fn is_certain(&self, report: &Diagnostic, scene: &Scene) -> bool {
        let quotes_the_line = || {
            let quoted =
                report.message.split(['`', '「', '」']).nth(1).filter(|name| !name.is_empty());
            quoted
                .zip(report.excerpt.as_ref())
                .is_some_and(|(name, line)| crate::name::key(&line.text).contains(name))
        };
        match &*report.code {
            "unknown-label" | "unknown-story-label" => quotes_the_line(),
            "unset-variable" | "undefined-name" => match self.unset_name(report) {
                Some(name) => {
                    self.reads_local(report, name) && !self.survey.locals.contains_key(name)
                }
                None => scene.confidence < Confidence::Blind || !self.names_event_variable(report),
            },
            code => ALWAYS_WRONG.contains(&code),
        }
    }

    fn unset_name(&self, report: &Diagnostic) -> Option<&'a str> {
        self.assigned.get(&report.message).copied()
    }

    fn reads_local(&self, report: &Diagnostic, name: &str) -> bool {
        self.survey.local_reads.contains(&(report.file.clone(), report.line, name.to_owned()))
    }

    fn names_event_variable(&self, report: &Diagnostic) -> bool {
        let variables = Event::variables("OnStroke", super::references::invented());
        let mut messages = variables.iter().flat_map(|it| unset_messages(&it.0, self.language));
        messages.any(|message| message == report.message)
    }

    fn add_circumstances(&self, report: &mut Diagnostic, scene: &Scene) {
        if !scene.variations.is_empty() {
            let values = scene.variations.join(", ");
            report.help += &messages::seen_with(values).text(self.language);
        }
    }
}
