//! How the debugger shows where a talk stands.

use super::variable::TypedVariable;
use crate::Value;
use crate::diagnostic::messages::debugger as messages;
use crate::dictionary::LabelId;
use crate::runtime::{Machine, Runtime};
use crate::source::Location;
use crate::tools::input::shown;
use crate::tools::style::{self, BAD, FAINT, NOTICE, PLACE, printable, styled};

const LINES_AROUND: u32 = 5;
const MAX_LINE_LENGTH: usize = 300;

fn place(runtime: &Runtime, at: Location) -> String {
    styled(PLACE, runtime.sources.place(at))
}

fn shortened(text: &str) -> String {
    printable(&style::shortened(text, MAX_LINE_LENGTH))
}

fn source_line(
    runtime: &Runtime,
    at: Location,
    is_current: bool,
    has_breakpoint: bool,
) -> Option<String> {
    let source = &runtime.sources[at.file];
    let text = shortened(source.slice(source.line_span(at.line)?));
    let dot = if has_breakpoint { styled(BAD, "#") } else { " ".to_owned() };
    let number = match is_current {
        true => styled(NOTICE, format_args!(">{:>4} |", at.line)),
        false => styled(FAINT, format_args!(" {:>4} |", at.line)),
    };
    Some(format!("{dot}{number} {text}").trim_end().to_owned())
}

/// The line that is about to run.
pub(super) fn position(machine: &Machine, at: Location, breakpoint: Option<usize>) -> String {
    let runtime = &machine.runtime;
    let running = machine.stack.activations();
    let label = running.first().map(|running| runtime.dictionary.full_name(running.label));
    let number =
        breakpoint.map(|number| styled(NOTICE, format_args!("#{number} "))).unwrap_or_default();
    let line = source_line(runtime, at, true, false).unwrap_or_default();
    format!("{number}{} {}\n{line}", place(runtime, at), printable(&label.unwrap_or_default()))
}

pub(super) fn listing(
    runtime: &Runtime,
    middle: Location,
    here: Option<Location>,
    has_breakpoint: impl Fn(Location) -> bool,
) -> String {
    let lines = middle.line.saturating_sub(LINES_AROUND)..=middle.line.saturating_add(LINES_AROUND);
    let places = lines.map(|line| Location { line, ..middle });
    let lines =
        places.filter_map(|at| source_line(runtime, at, Some(at) == here, has_breakpoint(at)));
    lines.fold(styled(PLACE, &runtime.sources[middle.file].name), |text, line| text + "\n" + &line)
}

pub(super) fn call(runtime: &Runtime, label: LabelId, arguments: &[Value]) -> String {
    let mut call = runtime.dictionary.full_name(label);
    if !arguments.is_empty() {
        call += &format!("({})", arguments.iter().map(shown).collect::<Vec<_>>().join(", "));
    }
    shortened(&call)
}

pub(super) fn stack(machine: &Machine) -> String {
    let runtime = &machine.runtime;
    let entries = machine.stack.activations().into_iter().map(|running| {
        format!(
            "{} {}",
            call(runtime, running.label, &running.arguments),
            place(runtime, running.at)
        )
    });
    let entries: Vec<_> = entries.collect();
    or_else(entries.join("\n← "), messages::no_label_running().text(runtime.language))
}

pub(super) fn variables(machine: &Machine) -> String {
    let runtime = &machine.runtime;
    let arguments =
        machine.stack.activations().into_iter().take(1).flat_map(|running| running.arguments);
    let arguments = arguments.enumerate().map(|(index, value)| (index.to_string(), value));
    let globals = runtime.world.globals.borrow().to_map();
    let line = |is_global, (name, value): (String, Value)| {
        let variable = TypedVariable { name, is_global }.written(runtime);
        shortened(&format!("{variable} = {}", shown(&value)))
    };
    let locals = arguments.chain(machine.locals()).map(|it| line(false, it));
    let lines: Vec<_> = locals.chain(globals.into_iter().map(|it| line(true, it))).collect();
    or_else(lines.join("\n"), messages::no_variables().text(runtime.language))
}

fn or_else(text: String, nothing: String) -> String {
    if text.is_empty() { styled(FAINT, nothing) } else { text }
}
