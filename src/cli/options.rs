//! The options that several commands have in common.

use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;

use crate::project::Files;
use crate::runtime::Observer;
use crate::tools::failure::Failure;
use crate::tools::input::typed_value;
use crate::tools::start::Start;
use crate::{Ghost, GhostBuilder, Language, LocalTime, Value};

#[derive(Args)]
pub(super) struct GhostPath {
    /// A ghost's folder, or one script file
    #[arg(default_value = ".")]
    pub path: PathBuf,
}

impl GhostPath {
    pub(super) fn files(&self) -> Result<Files, Failure> {
        Ok(Files::open(&self.path)?)
    }
}

/// Which talk to play.
#[derive(Args)]
pub(super) struct TalkOptions {
    /// Draw a global label that starts with this name [default: OnTalk, else the first label]
    #[arg(long, value_name = "NAME", conflicts_with = "event")]
    label: Option<String>,
    /// Fire this event
    #[arg(long, value_name = "ID")]
    event: Option<String>,
    /// Pass an argument: $0, then $1, and so on
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    arg: Vec<String>,
    /// Play a KNF or ADV story from its beginning, even if --save holds a place in it
    #[arg(long, conflicts_with_all = ["label", "event"])]
    restart: bool,
    /// If the place in --save is no longer in the story, go on from the nearest label
    #[arg(long, conflicts_with_all = ["label", "event", "restart"])]
    nearest_label: bool,
}

impl From<TalkOptions> for Start {
    fn from(TalkOptions { label, event, arg, restart, nearest_label }: TalkOptions) -> Self {
        match (label, event) {
            (Some(name), _) => Self::Label(name, arg),
            (_, Some(id)) => Self::Event(id, arg),
            _ if nearest_label => Self::NearestLabel(arg),
            _ => Self::Default { arguments: arg, restart },
        }
    }
}

/// What makes a run repeatable.
#[derive(Args)]
pub(super) struct Determinism {
    /// Fix every random draw
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop the clock at this time, such as 2026-01-02T15:04:05
    #[arg(long, value_name = "TIME")]
    now: Option<LocalTime>,
}

impl Determinism {
    pub(super) fn builder(&self, language: Option<Language>) -> GhostBuilder {
        let mut builder = Ghost::builder();
        (builder.seed, builder.language) = (self.seed, language);
        match self.now {
            Some(now) => builder.clock(move || now),
            None => builder,
        }
    }
}

/// What a ghost starts with.
#[derive(Args)]
pub(super) struct Setup {
    #[command(flatten)]
    determinism: Determinism,
    /// Set a global variable, after the init label has run
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, Value)>,
    /// Read and write this save file
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
}

impl Setup {
    pub(super) fn load(
        &self,
        ghost: &GhostPath,
        language: Option<Language>,
        observer: Option<Rc<dyn Observer>>,
    ) -> Result<Ghost, Failure> {
        let mut builder = self.determinism.builder(language);
        builder.observer = observer;
        if let Some(path) = &self.save {
            builder = builder.save_file(path);
        }
        let mut ghost = builder.load_files(ghost.files()?)?;
        for (name, value) in &self.set {
            ghost.set(name, value.clone())?;
        }
        Ok(ghost)
    }
}

/// A value is not written in this form.
#[derive(Debug, thiserror::Error)]
#[error("expected {0}")]
pub(super) struct ExpectedForm(pub &'static str);

pub(super) fn language(code: &str) -> Result<Language, ExpectedForm> {
    match code {
        "en" => Ok(Language::English),
        "ja" => Ok(Language::Japanese),
        _ => Err(ExpectedForm("en|ja")),
    }
}

pub(super) fn assignment(text: &str) -> Result<(String, Value), ExpectedForm> {
    let (name, value) = text.split_once(['=', '＝']).unwrap_or_default();
    match name.trim().trim_start_matches(['$', '＄', '*', '＊']) {
        "" => Err(ExpectedForm("NAME=VALUE")),
        name => Ok((name.to_owned(), typed_value(value))),
    }
}
