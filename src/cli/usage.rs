//! Words a mistake on the command line, which clap does only in English.

use std::error::Error as _;
use std::num::{IntErrorKind, ParseIntError};

use clap::error::{ContextKind, ErrorKind};

use super::options::ExpectedForm;
use crate::diagnostic::messages::{Message, commands, usage as messages};
use crate::tools::style::{BAD, printable, styled};
use crate::{Error, Language};

/// Nothing if it is no mistake, but the help or the version.
pub(super) fn explain(error: &clap::Error, language: Language) -> Option<String> {
    let context = |kind| error.get(kind).map(ToString::to_string).filter(|text| !text.is_empty());
    let [name, value, others, command] = [
        ContextKind::InvalidArg,
        ContextKind::InvalidValue,
        ContextKind::PriorArg,
        ContextKind::InvalidSubcommand,
    ]
    .map(|kind| context(kind).unwrap_or_default());
    let mistake = match error.kind() {
        ErrorKind::DisplayHelp
        | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        | ErrorKind::DisplayVersion => return None,
        ErrorKind::InvalidSubcommand => messages::unknown_command(command),
        ErrorKind::MissingSubcommand => messages::missing_command(),
        ErrorKind::UnknownArgument => messages::unknown_argument(name),
        ErrorKind::MissingRequiredArgument => messages::missing_arguments(name),
        ErrorKind::InvalidValue if value.is_empty() => messages::missing_value(name),
        ErrorKind::InvalidValue | ErrorKind::ValueValidation | ErrorKind::TooManyValues => {
            messages::bad_value(value, name)
        }
        ErrorKind::ArgumentConflict if name == others => messages::repeated(name),
        ErrorKind::ArgumentConflict => messages::conflict(name, others),
        ErrorKind::InvalidUtf8 => messages::not_unicode(),
        _ => messages::bad_arguments(),
    };
    let similar =
        [ContextKind::SuggestedSubcommand, ContextKind::SuggestedArg, ContextKind::SuggestedValue];
    let hints = [
        reason(error),
        context(ContextKind::ValidValue).map(messages::possible_values),
        similar.into_iter().find_map(context).map(messages::similar),
    ];
    let mut text = mistake.text(language);
    for hint in hints.into_iter().flatten() {
        text += &format!("\n  {}", hint.text(language));
    }
    let usage = context(ContextKind::Usage);
    let usage = usage.map(|line| messages::usage(line.trim_start_matches("Usage: ")));
    for paragraph in usage.into_iter().chain([messages::see_help()]) {
        text += &format!("\n\n{}", paragraph.text(language));
    }
    let level = commands::error().text(language);
    Some(format!("{} {}", styled(BAD, format_args!("{level}:")), printable(&text)))
}

/// Why a value's own parser has refused it.
fn reason(error: &clap::Error) -> Option<Message> {
    let source = error.source()?;
    if let Some(ExpectedForm(form)) = source.downcast_ref() {
        return Some(messages::expected_form(form));
    }
    if let Some(Error::InvalidTime { text }) = source.downcast_ref() {
        return Some(Error::InvalidTime { text: text.clone() }.into());
    }
    if let Some(number) = source.downcast_ref::<ParseIntError>() {
        return (*number.kind() != IntErrorKind::PosOverflow).then(messages::expected_number);
    }
    let text = source.to_string();
    Some(match text.split_once(" is not in ") {
        Some((_, range)) => messages::expected_range(range.replace("..=", "–")),
        None => Message::verbatim(text),
    })
}
