//! Settings whose values have a form of their own.

use std::fmt;

use glob::{MatchOptions, Pattern};
use serde::{Deserialize, Serialize};

use crate::name;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a surface number or name")]
pub(crate) enum SurfaceId {
    Number(i64),
    Alias(String),
}

impl fmt::Display for SurfaceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Alias(alias) => alias.fmt(f),
        }
    }
}

/// A height, written in lines.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub(crate) struct LineGap {
    pub percent: u16,
}

impl TryFrom<f64> for LineGap {
    type Error = &'static str;

    fn try_from(lines: f64) -> Result<Self, Self::Error> {
        let gap = Self { percent: (lines * 100.0).round() as u16 };
        (0.0..=100.0).contains(&lines).then_some(gap).ok_or("expected a number from 0 to 100")
    }
}

impl From<LineGap> for f64 {
    fn from(gap: LineGap) -> Self {
        Self::from(gap.percent) / 100.0
    }
}

/// Names of the ghost's files, with wildcards.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct FilePattern {
    pub written: String,
    pattern: Pattern,
}

impl FilePattern {
    pub(crate) fn matches(&self, file: &str) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::default() };
        self.pattern.matches_with(&comparable(file), options)
    }
}

fn comparable(path: &str) -> String {
    name::key(path).to_lowercase().replace('\\', "/").trim_start_matches("./").to_owned()
}

impl TryFrom<String> for FilePattern {
    type Error = &'static str;

    fn try_from(written: String) -> Result<Self, Self::Error> {
        let pattern = Pattern::new(&comparable(&written)).map_err(|error| error.msg)?;
        Ok(Self { written, pattern })
    }
}

impl From<FilePattern> for String {
    fn from(pattern: FilePattern) -> Self {
        pattern.written
    }
}
