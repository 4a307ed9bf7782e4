//! Scenes that differ from a known one in the values that conditions ask about.

use super::conditions::{Hints, Subject};
use super::scene::{Confidence, Scene};
use super::survey::Survey;
use crate::Value;
use crate::runtime::{global_key, system_variable};
use crate::tools::input;

const MAX_COMBINATIONS: usize = 32;
/// For conditions that chance, the date or a function may decide.
const RANDOM_TRIES: usize = 100;

/// A subject that may be varied, and the values that it can really have.
type Parameter = (Subject, Vec<Value>);

/// First those that leave the global variables alone, since only they are sure to be possible.
pub(super) fn variations<'a>(
    scene: &'a Scene,
    hints: &Hints,
    survey: &Survey,
) -> impl Iterator<Item = Scene> + use<'a> {
    let parameters: Vec<_> =
        hints.subjects.iter().filter_map(|hint| parameter(hint, scene, survey)).collect();
    let is_global =
        |(subject, _): &Parameter| matches!(subject, Subject::Global(_) | Subject::Visits(_));
    let is_computed = |(subject, _): &(Subject, _)| match subject {
        Subject::Local(name) | Subject::Either(name) => {
            survey.locals.contains_key(name) || parameters.is_empty()
        }
        _ => false,
    };
    let needs_luck = hints.has_unknowns || hints.subjects.iter().any(is_computed);
    let harmless: Vec<_> =
        parameters.iter().filter(|parameter| !is_global(parameter)).cloned().collect();
    let rounds = [Some(harmless), parameters.iter().any(is_global).then_some(parameters)];
    rounds.into_iter().flatten().flat_map(move |parameters| {
        let combinations = parameters
            .iter()
            .fold(1, |count, (_, values)| (count * values.len()).min(MAX_COMBINATIONS));
        let tries = combinations + if needs_luck { RANDOM_TRIES } else { 0 };
        (0..tries).map(move |number| match number.checked_sub(combinations) {
            None => varied(scene, &parameters, number),
            Some(luck) => on_another_day(varied(scene, &parameters, 0), luck),
        })
    })
}

fn parameter((subject, values): &Parameter, scene: &Scene, survey: &Survey) -> Option<Parameter> {
    let mut values = values.to_vec();
    let subject = match subject {
        Subject::Either(name) if survey.globals.contains_key(name) => Subject::Global(name.clone()),
        Subject::Either(name) => Subject::Local(name.clone()),
        subject => subject.clone(),
    };
    match &subject {
        Subject::Global(name) => {
            let assigned = survey.globals.get(global_key(name))?;
            values.retain(|value| assigned.is_computed || assigned.constants.contains(value));
            values.extend(assigned.constants.iter().take(MAX_COMBINATIONS).cloned());
        }
        Subject::Argument(index)
            if scene.has_free_arguments && *index < scene.arguments.positional.len() =>
        {
            values = values.iter().map(|value| value.to_string().into()).collect();
        }
        Subject::Visits(_) => values.retain(|value| matches!(value, Value::Int(0..))),
        Subject::Local(name) if system_variable(name).is_some() => {
            values.retain(|value| is_possible(name, value))
        }
        Subject::Local(name)
            if scene.free_locals.contains(name) || scene.confidence >= Confidence::Blind => {}
        _ => return None,
    }
    (!values.is_empty()).then_some((subject, values))
}

/// So that `$hour == 24` stays out of reach, as it is in life.
fn is_possible(system_name: &str, value: &Value) -> bool {
    let range = match system_name {
        "曜日" => return matches!(value, Value::Text(day) if day.ends_with("曜日")),
        "年" | "月" | "日" | "時" | "分" | "秒" => {
            return matches!(value, Value::Text(text) if text.ends_with(system_name));
        }
        "時12" => return matches!(value, Value::Text(text) if text.ends_with(['時', '午'])),
        "送信元" | "sender" | "ステータス" | "status" => {
            return matches!(value, Value::Text(_));
        }
        "month" => 1..=12,
        "day" => 1..=31,
        "hour" => 0..=23,
        "min" | "sec" => 0..=59,
        "wday" => 0..=6,
        _ => 0..=i64::MAX,
    };
    matches!(value, Value::Int(number) if range.contains(number))
}

/// The combination of this number; 0 is the first value of each parameter.
fn varied(scene: &Scene, parameters: &[Parameter], mut number: usize) -> Scene {
    let mut scene = scene.clone();
    for (subject, values) in parameters {
        let value = values[number % values.len()].clone();
        number /= values.len();
        let shown = input::shown(&value);
        let name = match subject {
            Subject::Global(name) => {
                scene.globals.insert(global_key(name), value);
                scene.confidence = scene.confidence.max(Confidence::Guessed);
                format!("$*{name}")
            }
            Subject::Visits(label) => {
                scene.visits.insert(label.clone(), value.to_int().unwrap_or(0).unsigned_abs());
                scene.confidence = scene.confidence.max(Confidence::Guessed);
                format!("@visits({label})")
            }
            Subject::Argument(index) => {
                scene.locals.entry(format!("r{index}")).and_modify(|twin| *twin = value.clone());
                scene.arguments.positional[*index] = value;
                format!("${index}")
            }
            // A local variable hides the system variable of its name.
            Subject::Local(name) | Subject::Either(name) => {
                scene.locals.insert(name.clone(), value);
                format!("${name}")
            }
        };
        scene.variations.push(format!("{name} = {shown}"));
    }
    scene
}

/// Day by day at first, so that every day of a month comes up; then through the year.
fn on_another_day(mut scene: Scene, number: usize) -> Scene {
    let number = number as i64 + 1;
    let days = if number <= 50 { number } else { 50 + (number - 50) * 6 };
    let hours = (number * 7 + 10) % 24 - i64::from(scene.now.0.hour());
    scene.now = scene.now.plus_seconds((days * 24 + hours) * 3600 + number * 13 % 30 * 60);
    scene.seed = scene.seed.wrapping_add(number.unsigned_abs());
    scene.variations.push(format!("--now {}", scene.now));
    scene
}
