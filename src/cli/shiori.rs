//! `pasta shiori`: the library's protocol on standard input and output.

use std::io::{self, BufRead, Read as _, Write as _};
use std::path::PathBuf;

use clap::Args;

use super::options::{Determinism, GhostPath};
use crate::limits::MAX_REQUEST_BYTES;
use crate::tools::failure::{Outcome, Status};
use crate::{Error, GhostBuilder, Language};

#[derive(Args)]
pub(super) struct Shiori {
    #[command(flatten)]
    ghost: GhostPath,
    #[command(flatten)]
    determinism: Determinism,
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
        Ok(Status::failed_if(shiori.has_had_error()))
    }

    fn builder(&self, language: Option<Language>) -> GhostBuilder {
        let builder = self.determinism.builder(language);
        match &self.save {
            Some(path) => builder.save_file(path),
            None => builder.save_in_profile(),
        }
    }
}

/// Reads up to a blank line, skipping those between requests. As in the library, the first line
/// decides how lines end: between CRLFs a bare line feed is part of a value. Of a request that is
/// too long only enough is returned to show that; the next one is read normally.
fn next_request(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    const BLANK_LINE: &[u8] = b"\r\n\r\n";
    let (mut request, mut latest) = (Vec::new(), Vec::new());
    let mut uses_crlf = None;
    loop {
        // A line end may straddle two reads.
        latest.drain(..latest.len().saturating_sub(BLANK_LINE.len()));
        let known = latest.len();
        if input.take(MAX_REQUEST_BYTES as u64).read_until(b'\n', &mut latest)? == 0 {
            return Ok((!request.is_empty()).then_some(request));
        }
        if request.is_empty() && matches!(&latest[..], b"\n" | b"\r\n") {
            latest.clear();
            continue;
        }
        if request.len() <= MAX_REQUEST_BYTES {
            request.extend(&latest[known..]);
        }
        if !latest.ends_with(b"\n") {
            continue;
        }
        let is_whole = match *uses_crlf.get_or_insert(latest.ends_with(b"\r\n")) {
            true => latest.ends_with(BLANK_LINE),
            false => latest.ends_with(b"\n\n") || latest.ends_with(b"\n\r\n"),
        };
        if is_whole {
            return Ok(Some(request));
        }
    }
}
