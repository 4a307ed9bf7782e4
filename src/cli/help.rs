//! Adds examples and Japanese to the help that clap derives. The texts are in help.toml.

use std::collections::BTreeMap;
use std::ffi::OsString;

use clap::builder::styling::Styles;
use clap::{Arg, ArgAction, Command, CommandFactory as _};
use serde::Deserialize;

use super::{Cli, options};
use crate::Language;
use crate::diagnostic::messages::commands as messages;
use crate::tools::style::{FAINT, styled};

/// By the name of the command.
type Pages = BTreeMap<String, Page>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Page {
    /// In Japanese.
    about: String,
    /// In Japanese, by field name. Those of `pasta` itself serve every command.
    options: BTreeMap<String, String>,
    /// A command line, and what it does in English and in Japanese.
    examples: Vec<[String; 3]>,
    /// In English and in Japanese.
    notes: Option<[String; 2]>,
}

fn pages() -> Pages {
    toml::from_str(include_str!("help.toml")).unwrap_or_default()
}

/// What `--lang` says, read before the command line is known to be valid.
pub(super) fn language(arguments: &[OsString]) -> Language {
    let words = arguments.iter().filter_map(|word| word.to_str());
    let mut words = words.flat_map(|word| word.splitn(2, '='));
    let given = words.find(|word| *word == "--lang").and_then(|_| words.next());
    given.and_then(|code| options::language(code).ok()).unwrap_or_else(Language::of_locale)
}

pub(super) fn command(language: Language) -> Command {
    let pages = pages();
    let root = Cli::command().mut_subcommands(|command| describe(command, &pages, language));
    let mut root = describe(root, &pages, language);
    if language == Language::Japanese {
        let flag = |name: &'static str, short, action, help| {
            let flag = Arg::new(name).short(short).long(name).action(action);
            flag.help(help).help_heading("オプション")
        };
        root = root
            .disable_help_flag(true)
            .disable_version_flag(true)
            .arg(flag("help", 'h', ArgAction::Help, "使い方を表示する").global(true))
            .arg(flag("version", 'V', ArgAction::Version, "バージョンを表示する"));
        // Only building adds the `help` command.
        root.build();
        if let Some(help) = root.find_subcommand_mut("help") {
            *help = help.clone().about("コマンドの使い方を表示する");
        }
    }
    root
}

fn describe(command: Command, pages: &Pages, language: Language) -> Command {
    let Some(page) = pages.get(command.get_name()) else { return command };
    let heading = *Styles::default().get_header();
    let mut after = styled(heading, messages::examples().text(language));
    for [line, english, japanese] in &page.examples {
        let comment = styled(FAINT, format_args!("# {}", language.select([english, japanese])));
        after += &format!("\n  {comment}\n  {line}");
    }
    if let Some(notes) = &page.notes {
        after += &format!("\n\n{}", language.select(notes.each_ref()).trim_end());
    }
    let command = command.after_help(after);
    if language == Language::English {
        return command;
    }
    let translate = |argument: Arg| {
        let mut texts = [Some(page), pages.get("pasta")].into_iter().flatten();
        let text = texts.find_map(|page| page.options.get(argument.get_id().as_str()));
        let heading = if argument.is_positional() { "引数" } else { "オプション" };
        let argument = argument.help_heading(heading);
        match text {
            Some(text) => argument.help(text).long_help(None),
            None => argument,
        }
    };
    let usage = styled(heading, "使い方:");
    let template = format!("{{about}}\n\n{usage} {{usage}}\n\n{{all-args}}{{after-help}}");
    command
        .about(&page.about)
        .long_about(None)
        .help_template(template)
        .subcommand_help_heading("コマンド")
        .mut_args(translate)
}

#[cfg(test)]
mod tests {
    use clap::Parser as _;

    use super::*;
    use crate::tools::input;

    #[test]
    fn every_command_has_examples_that_parse() {
        let pages: Pages = toml::from_str(include_str!("help.toml")).unwrap();
        let root = Cli::command();
        for name in root.get_subcommands().chain([&root]).map(Command::get_name) {
            let examples =
                &pages.get(name).unwrap_or_else(|| panic!("help.toml lacks [{name}]")).examples;
            assert!(!examples.is_empty(), "{name}");
            for [line, ..] in examples {
                let call = line[line.find("pasta ").unwrap()..].split(['|', '>', '<', ')']).next();
                let parsed = Cli::try_parse_from(input::split(call.unwrap()).unwrap());
                assert!(parsed.is_ok(), "{line}");
            }
        }
    }

    #[test]
    fn every_command_and_option_is_translated() {
        let root = command(Language::Japanese);
        for command in
            root.get_subcommands().filter(|command| command.get_name() != "help").chain([&root])
        {
            let texts = command.get_arguments().map(Arg::get_help).chain([command.get_about()]);
            for text in texts.map(|text| text.unwrap().to_string()) {
                assert!(!text.is_ascii(), "help.toml lacks, for {}: {text}", command.get_name());
            }
        }
    }
}
