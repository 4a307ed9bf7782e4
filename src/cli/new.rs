//! `pasta new`

use std::io::{self, Write as _};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::Language;
use crate::diagnostic::messages::{games, packaging as messages};
use crate::syntax::story::Dialect;
use crate::tools::failure::{Outcome, Status};
use crate::tools::new;
use crate::tools::style::printable;

#[derive(Args)]
pub(super) struct New {
    /// A new or empty folder
    dir: PathBuf,
    /// The ghost's name or the story's title [default: the folder's]
    #[arg(long, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    name: Option<String>,
    /// Make a short story in this language, with pictures and sound, and not a ghost
    #[arg(long, value_name = "knf|adv", hide_possible_values = true)]
    story: Option<StoryLanguage>,
}

#[derive(Clone, Copy, ValueEnum)]
enum StoryLanguage {
    Knf,
    Adv,
}

impl New {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let language = language.unwrap_or_else(Language::of_locale);
        let text = if let Some(story) = self.story {
            let dialect = match story {
                StoryLanguage::Knf => Dialect::Knf,
                StoryLanguage::Adv => Dialect::Adv,
            };
            let title = new::create_story(&self.dir, self.name, dialect, language)?;
            games::story_made(title, self.dir.display()).text(language)
        } else {
            let created = new::create(&self.dir, self.name, language)?;
            let made = messages::ghost_made(created.name, self.dir.display()).text(language);
            let note = (!created.has_library).then(|| messages::dll_still_needed().text(language));
            made + &note.unwrap_or_default()
        };
        io::stdout().write_all(printable(&text).as_bytes())?;
        Ok(Status::Success)
    }
}
