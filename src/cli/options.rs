//! The options that several commands have in common.

use std::path::PathBuf;

use clap::Args;
use tempfile::TempDir;

use super::failure::Failure;
use crate::project::Files;
use crate::{Error, Ghost, GhostBuilder, Language, LocalTime, Value};

#[derive(Args)]
pub(crate) struct GhostPath {
    /// A ghost's folder, or one script file
    #[arg(default_value = ".")]
    pub path: PathBuf,
}

impl GhostPath {
    pub(crate) fn files(&self) -> Result<Files, Failure> {
        Ok(Files::open(&self.path)?)
    }
}

/// What a ghost starts with.
#[derive(Args)]
pub(crate) struct Setup {
    /// Fix every random draw
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop the clock at this time, such as 2026-01-02T15:04:05
    #[arg(long, value_name = "TIME")]
    now: Option<LocalTime>,
    /// Set a global variable, after the init label has run
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, Value)>,
    /// Read and write this save file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
}

impl Setup {
    pub(crate) fn has_save_file(&self) -> bool {
        self.save.is_some()
    }

    /// The copy lasts as long as the folder that this gives.
    pub(crate) fn use_copy_of_save(&mut self) -> Result<Option<TempDir>, Failure> {
        let Some(path) = self.save.take() else { return Ok(None) };
        let folder = TempDir::new()?;
        let copy = self.save.insert(folder.path().join(path.file_name().unwrap_or_default()));
        // Copying from a pipe could wait for ever.
        let copied = path.metadata().and_then(|metadata| match metadata.is_file() {
            true => std::fs::copy(&path, copy),
            false => Err(std::io::Error::other("not a regular file")),
        });
        copied.map_err(|source| Error::Open { path, source })?;
        Ok(Some(folder))
    }

    pub(crate) fn load(
        &self,
        mut builder: GhostBuilder,
        files: Files,
        language: Option<Language>,
    ) -> Result<Ghost, Failure> {
        if let Some(seed) = self.seed {
            builder = builder.seed(seed);
        }
        if let Some(now) = self.now {
            builder = builder.clock(move || now);
        }
        if let Some(language) = language {
            builder = builder.language(language);
        }
        if let Some(path) = &self.save {
            builder = builder.save_file(path);
        }
        let mut ghost = builder.load_files(files)?;
        for (name, value) in &self.set {
            ghost.set(name, value.clone())?;
        }
        Ok(ghost)
    }
}

pub(crate) fn language(code: &str) -> Result<Language, &'static str> {
    match code {
        "en" => Ok(Language::English),
        "ja" => Ok(Language::Japanese),
        _ => Err("expected en or ja"),
    }
}

pub(crate) fn assignment(text: &str) -> Result<(String, Value), &'static str> {
    let (name, value) = text.split_once(['=', '＝']).ok_or("expected NAME=VALUE")?;
    let name = name.trim().trim_start_matches(['$', '＄', '*', '＊']);
    if name.is_empty() {
        Err("expected NAME=VALUE")
    } else {
        Ok((name.to_owned(), typed_value(value)))
    }
}

/// A number or a boolean if that loses nothing: `007` stays text.
pub(crate) fn typed_value(text: &str) -> Value {
    let plain = crate::name::key(text);
    let typed = plain.parse().ok().map(Value::Bool).or_else(|| Value::parse_number(text));
    typed.filter(|value| value.to_string() == plain).unwrap_or_else(|| text.into())
}
