//! Reading a SHIORI/3.0 request: a pure function of its bytes.

use std::borrow::Cow;

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8};

use crate::limits::{MAX_REQUEST_BYTES, MAX_REQUEST_VALUES};

/// `ReferenceN` may have gaps, but a short request must not make us allocate a long list.
const SPARSE_REFERENCES: usize = 1024;

/// The parts of `Status` during which a talk nobody asked for would be in the way.
const BUSY: [&str; 7] =
    ["talking", "choosing", "minimizing", "induction", "passive", "timecritical", "opening"];

/// Why a request cannot be read.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Malformed {
    #[error("the request is too large; the limit is {} MiB", MAX_REQUEST_BYTES >> 20)]
    TooLarge,
    #[error("the first line must be GET SHIORI/3.0 or NOTIFY SHIORI/3.0")]
    FirstLine,
    #[error("a header line has no colon")]
    Header,
    #[error("the request does not end with a blank line")]
    Unfinished,
    #[error("the request has no ID header")]
    NoId,
    #[error("the Charset is not supported; use UTF-8 or Shift_JIS")]
    Charset,
    #[error("the request is not valid text in its Charset")]
    Bytes,
    #[error("a Reference number is too large")]
    Reference,
}

/// A request decoded to text. [`Request`] borrows from it, so UTF-8 is never copied.
pub(crate) struct RequestText<'a> {
    text: Cow<'a, str>,
    pub encoding: &'static Encoding,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Request<'a> {
    /// The host will not play the reply.
    pub notify: bool,
    pub id: &'a str,
    /// All of it, for a Satori dictionary, which can read any header.
    pub text: &'a str,
    pub sender: &'a str,
    pub status: &'a str,
    /// Gaps are empty.
    pub references: Vec<&'a str>,
    /// It comes from another machine.
    pub external: bool,
    pub busy: bool,
    /// A talk or a menu is on show.
    pub speaking: bool,
    /// The reply goes into the middle of the script that is playing.
    pub embedded: bool,
    /// A tag asked for it, so the reply is played as a script.
    pub raised: bool,
}

impl<'a> RequestText<'a> {
    pub(crate) fn decode(bytes: &'a [u8]) -> Result<Self, Malformed> {
        if bytes.len() > MAX_REQUEST_BYTES {
            return Err(Malformed::TooLarge);
        }
        let read = |encoding: &'static Encoding| {
            let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
            Some(Self { text, encoding })
        };
        match declared_charset(bytes) {
            Some(label) => read(encoding_named(label).ok_or(Malformed::Charset)?),
            None => read(UTF_8).or_else(|| read(SHIFT_JIS)),
        }
        .ok_or(Malformed::Bytes)
    }

    pub(crate) fn parse(&self) -> Result<Request<'_>, Malformed> {
        let mut lines = Lines::new(self.text.trim_start_matches('\u{feff}'));
        let mut request = Request { text: &self.text, ..Request::default() };
        match lines.next().ok_or(Malformed::FirstLine)?.trim_end() {
            "GET SHIORI/3.0" => {}
            "NOTIFY SHIORI/3.0" => request.notify = true,
            // A host learns from the reply's first line that we speak 3.0.
            line if line.starts_with("GET Version SHIORI/2.") => request.id = "version",
            _ => return Err(Malformed::FirstLine),
        }
        loop {
            let line = lines.next().ok_or(Malformed::Unfinished)?;
            if line.is_empty() {
                break;
            }
            let (name, value) = line.split_once(':').ok_or(Malformed::Header)?;
            let value = value.strip_prefix(' ').unwrap_or(value);
            request.add(
                name,
                value,
                self.text.len().clamp(SPARSE_REFERENCES, MAX_REQUEST_VALUES),
            )?;
        }
        if request.id.is_empty() {
            return Err(Malformed::NoId);
        }
        Ok(request)
    }
}

impl<'a> Request<'a> {
    pub(crate) fn of_event(id: &'a str) -> Self {
        Self { id, ..Self::default() }
    }

    pub(crate) fn reference(&self, index: usize) -> &'a str {
        self.references.get(index).copied().unwrap_or_default()
    }

    /// Whether the host plays the reply in place of the script before it.
    pub(crate) fn is_played_alone(&self) -> bool {
        self.id.starts_with("On") && !self.embedded
    }

    fn add(&mut self, name: &str, value: &'a str, max_references: usize) -> Result<(), Malformed> {
        if let Some(digits) = reference_number(name) {
            let index = digits.parse().ok().filter(|&index: &usize| index < max_references);
            let index = index.ok_or(Malformed::Reference)?;
            if self.references.len() <= index {
                self.references.resize(index + 1, "");
            }
            self.references[index] = value;
        } else if name.eq_ignore_ascii_case("ID") && self.id.is_empty() {
            self.id = value.trim();
        } else if name.eq_ignore_ascii_case("Sender") {
            self.sender = value;
        } else if name.eq_ignore_ascii_case("SenderType") {
            let is_kind = |wanted| value.split(',').any(|kind| kind.trim() == wanted);
            self.embedded |= is_kind("embed");
            self.raised |= self.embedded || is_kind("raise");
        } else if name.eq_ignore_ascii_case("SecurityLevel") {
            // A later line, perhaps smuggled in through a value, cannot raise the trust again.
            self.external |= !value.trim().eq_ignore_ascii_case("local");
        } else if name.eq_ignore_ascii_case("Status") {
            self.status = value;
            for state in value.split([',', '(']).map(str::trim) {
                self.busy |= BUSY.contains(&state);
                self.speaking |= matches!(state, "talking" | "choosing");
            }
        }
        Ok(())
    }
}

fn reference_number(header: &str) -> Option<&str> {
    let (name, digits) = header.split_at_checked("Reference".len())?;
    let numbered = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    (numbered && name.eq_ignore_ascii_case("Reference")).then_some(digits)
}

/// Safe before decoding: no multi-byte character of a supported charset holds a line feed.
fn declared_charset(bytes: &[u8]) -> Option<&[u8]> {
    bytes.split(|&byte| byte == b'\n').find_map(|line| {
        let (name, label) = line.split_at_checked("Charset:".len())?;
        name.eq_ignore_ascii_case(b"Charset:").then(|| label.trim_ascii())
    })
}

fn encoding_named(label: &[u8]) -> Option<&'static Encoding> {
    if label.eq_ignore_ascii_case(b"UTF-8") {
        Some(UTF_8)
    } else if label.eq_ignore_ascii_case(b"CP932") {
        Some(SHIFT_JIS)
    } else {
        Encoding::for_label(label).filter(|encoding| encoding.is_ascii_compatible())
    }
}

/// Finished lines. The first decides how they end: people at a terminal type bare line feeds,
/// while between a host's CRLFs a bare line feed is part of a value.
struct Lines<'a> {
    rest: &'a str,
    crlf: bool,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        let crlf = text.split_once('\n').is_some_and(|(first, _)| first.ends_with('\r'));
        Self { rest: text, crlf }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let (line, rest) = self.rest.match_indices('\n').find_map(|(at, _)| {
            let (before, after) = (&self.rest[..at], &self.rest[at + 1..]);
            let line = before.strip_suffix('\r').or((!self.crlf).then_some(before))?;
            Some((line, after))
        })?;
        self.rest = rest;
        Some(line)
    }
}
