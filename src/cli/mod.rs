//! The `pasta` command: one file for each subcommand, and what they share.

mod check;
mod completions;
mod dap;
mod debug;
mod help;
mod lsp;
mod new;
mod options;
mod pack;
mod peer_list;
mod play;
mod preview;
mod report;
mod run;
mod serve;
mod shiori;
mod test;
mod transpile;
mod usage;

use std::ffi::OsString;
use std::io::Write as _;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::Language;
use crate::tools::failure::Status;

/// Makes, plays and checks ghosts written in Pasta.
#[derive(Parser)]
#[command(name = "pasta", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// The language of messages [default: as in pasta.toml, else the locale]
    #[arg(long, global = true, value_name = "en|ja", value_parser = options::language)]
    lang: Option<Language>,
}

#[derive(Subcommand)]
enum Command {
    /// Make a ghost or a story to start from
    New(new::New),
    /// Play a talk
    Run(run::Run),
    /// Report every problem of a ghost without running it
    Check(check::Check),
    /// Play the ghost's scenarios, or every label and choice, and report what fails
    Test(test::Test),
    /// Play a ghost in the browser, and again each time a file is saved
    Preview(preview::Preview),
    /// Play a KNF or ADV story in the browser, with its pictures, sound and saves
    Play(play::Play),
    /// Play a talk a line at a time, and look at its variables
    Debug(debug::Debug),
    /// Run the language server for an editor, on standard input and output
    Lsp(lsp::Lsp),
    /// Run the debugger for an editor, on standard input and output
    Dap(dap::Dap),
    /// Print a ghost as one Rune program, or write many to a folder
    Transpile(transpile::Transpile),
    /// Check and pack a ghost into a .nar, or a story into a game
    Pack(pack::Pack),
    /// Answer SHIORI/3.0 requests on standard input, as the library does for a baseware
    Shiori(shiori::Shiori),
    /// Play talks for a host in any language: JSON requests in, tokens out, one a line
    Serve(serve::Serve),
    /// Print a script that completes `pasta` commands in a shell
    Completions(completions::Completions),
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().collect();
    let Cli { command, lang } = match Cli::try_parse_from(&arguments) {
        Ok(cli) => cli,
        Err(plain) => return explain(&arguments, plain),
    };
    let outcome = match command {
        Command::New(command) => command.execute(lang),
        Command::Pack(command) => command.execute(lang),
        Command::Play(command) => command.execute(lang),
        Command::Preview(command) => command.execute(lang),
        Command::Run(command) => command.execute(lang),
        Command::Check(command) => command.execute(lang),
        Command::Test(command) => command.execute(lang),
        Command::Debug(command) => command.execute(lang),
        Command::Completions(command) => command.execute(lang),
        Command::Lsp(command) => command.execute(lang),
        Command::Dap(command) => command.execute(lang),
        Command::Transpile(command) => command.execute(lang),
        Command::Shiori(command) => command.execute(lang),
        Command::Serve(command) => command.execute(lang),
    };
    let status = outcome.unwrap_or_else(|failure| {
        report::print_failure(failure, lang.unwrap_or_else(Language::of_locale))
    });
    ExitCode::from(status as u8)
}

/// The full help is only put together when there is something to explain.
fn explain(arguments: &[OsString], plain: clap::Error) -> ExitCode {
    let language = help::language(arguments);
    let error = help::command(language).try_get_matches_from(arguments).err().unwrap_or(plain);
    let Some(text) = usage::explain(&error, language) else { error.exit() };
    let _nowhere_else_to_say = writeln!(anstream::stderr(), "{text}");
    ExitCode::from(Status::WrongUsage as u8)
}
