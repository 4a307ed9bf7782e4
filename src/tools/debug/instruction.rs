//! What can be typed at the debugger's prompt.

use unicode_width::UnicodeWidthStr as _;

use super::waiting::Waiting;
use crate::diagnostic::messages::{Message, debugger as messages};
use crate::tools::input;
use crate::tools::start::Start;
use crate::tools::style::{PLACE, styled};
use crate::{Language, name};
use Instruction::*;
use messages::no_operands;

pub(super) enum Instruction {
    /// None repeats the last talk.
    Play(Option<Start>),
    Go(StepMode),
    Choose(String),
    Break(String),
    Watch(String),
    ListStopPoints,
    /// None deletes all.
    Delete(Option<usize>),
    Stack,
    List(Option<String>),
    Variables,
    Print(String),
    Set(String),
    Reload,
    Help,
    Quit,
}

#[derive(Clone, Copy)]
pub(super) enum StepMode {
    Into,
    Over,
    Out,
    Continue,
}

/// A command's names, its operands and its meaning for `help`, and how its operands are read.
type Entry =
    (&'static [&'static str], fn() -> Message, fn() -> Message, fn(&str) -> Option<Instruction>);

const ENTRIES: &[Entry] = &[
    (&["run", "r"], messages::label_operands, messages::run_help, |it| match it {
        "" => Some(Play(None)),
        _ => input::call(it).map(|(name, rest)| Play(Some(Start::Label(name, rest)))),
    }),
    (&["event", "e"], messages::event_operands, messages::event_help, |it| {
        input::call(it).map(|(id, rest)| Play(Some(Start::Event(id, rest))))
    }),
    (&["step", "s"], no_operands, messages::step_help, |it| alone(it, Go(StepMode::Into))),
    (&["next", "n"], no_operands, messages::next_help, |it| alone(it, Go(StepMode::Over))),
    (&["out", "o"], no_operands, messages::out_help, |it| alone(it, Go(StepMode::Out))),
    (&["continue", "c"], no_operands, messages::continue_help, |it| {
        alone(it, Go(StepMode::Continue))
    }),
    (&["choose"], messages::choice_operand, messages::choose_help, |it| given(it).map(Choose)),
    (&["break", "b"], messages::place_operand, messages::break_help, |it| {
        Some(given(it).map_or(ListStopPoints, Break))
    }),
    (&["watch", "w"], messages::variable_operand, messages::watch_help, |it| given(it).map(Watch)),
    (&["delete", "d"], messages::number_operand, messages::delete_help, |it| {
        match name::key(it).trim_start_matches('#') {
            "all" => Some(Delete(None)),
            number => number.parse().ok().map(|number| Delete(Some(number))),
        }
    }),
    (&["stack", "bt"], no_operands, messages::stack_help, |it| alone(it, Stack)),
    (&["list", "l"], messages::place_operand, messages::list_help, |it| Some(List(given(it)))),
    (&["vars", "v"], no_operands, messages::vars_help, |it| alone(it, Variables)),
    (&["print", "p"], messages::expression_operand, messages::print_help, |it| {
        given(it).map(Print)
    }),
    (&["set"], messages::assignment_operand, messages::set_help, |it| given(it).map(Set)),
    (&["reload"], no_operands, messages::reload_help, |it| alone(it, Reload)),
    (&["help", "h", "?"], no_operands, messages::help_help, |_| Some(Help)),
    (&["quit", "q", "exit"], no_operands, messages::quit_help, |it| alone(it, Quit)),
];

fn alone(text: &str, instruction: Instruction) -> Option<Instruction> {
    text.is_empty().then_some(instruction)
}

fn given(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

impl Instruction {
    /// `line` is trimmed.
    pub(super) fn read(line: &str, language: Language) -> Result<Self, Message> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let word = name::key(word).to_lowercase();
        if rest.is_empty() && word.parse::<usize>().is_ok() {
            return Ok(Self::Choose(word));
        }
        let Some((names, operands, _, read)) =
            ENTRIES.iter().find(|(names, ..)| names.contains(&&*word))
        else {
            let nearest = name::nearest(&word, ENTRIES.iter().map(|(names, ..)| names[0]));
            let hint = if word.starts_with(['$', '@']) { Some("print") } else { nearest };
            return Err(match hint {
                Some(hint) => messages::mistyped_command(&word, hint),
                None => messages::unknown_command(&word),
            });
        };
        read(rest.trim()).ok_or_else(|| messages::usage(names[0], operands().text(language)))
    }

    /// The number or the text of one of the open choices.
    pub(super) fn answer(line: &str, waiting: Waiting<'_>) -> Option<Self> {
        input::find_choice(waiting.choices(), line).map(|_| Choose(line.to_owned()))
    }

    /// Where any other line is an expression, a command counts only under its full name.
    pub(super) fn among_expressions(line: &str, waiting: Waiting<'_>) -> Option<Self> {
        let word = name::key(line.split_whitespace().next()?).to_lowercase();
        let is_command = ENTRIES.iter().any(|(names, ..)| names[0] == word);
        let command = Self::read(line, Language::English).ok().filter(|_| is_command);
        command
            .or_else(|| Self::answer(&word, waiting).filter(|_| line.chars().all(char::is_numeric)))
    }
}

pub(super) fn is_step(line: &str) -> bool {
    matches!(Instruction::read(line, Language::English), Ok(Go(StepMode::Into | StepMode::Over)))
}

pub(super) fn help(language: Language) -> String {
    const COLUMN: usize = 34;
    let row = |(names, operands, meaning, _): &Entry| {
        let (names, operands) = (names[..names.len().min(2)].join(", "), operands().text(language));
        let gap = COLUMN.saturating_sub(names.len() + operands.width());
        format!("{} {operands}{:gap$}{}\n", styled(PLACE, names), "", meaning().text(language))
    };
    let last = messages::enter_repeats().text(language);
    ENTRIES.iter().map(row).collect::<String>() + &last
}
