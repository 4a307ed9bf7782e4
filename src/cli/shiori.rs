//! `pasta shiori`: the library's protocol on standard input and output.

use std::io::{self, BufRead, Read as _, Write as _};
use std::path::PathBuf;

use clap::Args;

use super::failure::{Outcome, Status};
use super::options::GhostPath;
use crate::{Error, Ghost, GhostBuilder, Language, LocalTime};

/// Far above any real request. Input that never ends one must not fill the memory.
const LONGEST_REQUEST: u64 = 16 << 20;

#[derive(Args)]
pub(super) struct Shiori {
    #[command(flatten)]
    ghost: GhostPath,
    /// Fix every random draw
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop the clock at this time, such as 2026-01-02T15:04:05
    #[arg(long, value_name = "TIME")]
    now: Option<LocalTime>,
    /// Use this save file instead of the one under profile/
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
}

impl Shiori {
    pub(super) fn execute(self, language: Option<Language>) -> Outcome {
        let path = self.ghost.path.clone();
        path.metadata().map_err(|source| Error::Open { path: path.clone(), source })?;
        let mut shiori = crate::shiori::Shiori::load(&path, move || self.builder(language));
        let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
        while let Some(request) = next_request(&mut input)? {
            output.write_all(&shiori.request(&request))?;
            output.flush()?;
        }
        shiori.save();
        if !shiori.is_loaded() {
            return Err(Error::NothingToLoad { path }.into());
        }
        Ok(if shiori.has_had_error() { Status::ScriptError } else { Status::Success })
    }

    fn builder(&self, language: Option<Language>) -> GhostBuilder {
        let mut builder = match &self.save {
            Some(path) => Ghost::builder().save_file(path),
            None => Ghost::builder().save_in_profile(),
        };
        if let Some(seed) = self.seed {
            builder = builder.seed(seed);
        }
        if let Some(now) = self.now {
            builder = builder.clock(move || now);
        }
        builder.language = language;
        builder
    }
}

/// Reads up to a blank line, skipping those between requests. Of a request that is too long only
/// the start is returned, which is malformed; the next one is read normally.
fn next_request(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let (mut request, mut line) = (Vec::new(), Vec::new());
    let mut is_too_long = false;
    loop {
        line.clear();
        if input.take(LONGEST_REQUEST).read_until(b'\n', &mut line)? == 0 {
            return Ok((!request.is_empty()).then_some(request));
        }
        let is_blank = matches!(&line[..], b"\n" | b"\r\n");
        if is_blank && request.is_empty() {
            continue;
        }
        if !is_too_long {
            request.extend(&line);
            is_too_long = request.len() as u64 >= LONGEST_REQUEST;
        }
        if is_blank {
            return Ok(Some(request));
        }
        if !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
        }
    }
}
