//! The `element` lines of surfaces.txt: the pictures that a surface is made of.

use serde::Serialize;

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Element {
    pub method: String,
    /// Relative to the shell, with `/` between its parts.
    #[serde(skip)]
    pub file: String,
    pub x: i32,
    pub y: i32,
    pub alpha: Option<u8>,
    /// Left, top, right and bottom.
    pub clipping: Option<[i32; 4]>,
    /// Width and height, in pixels or with `%`.
    pub scaling: Option<[String; 2]>,
}

impl Element {
    pub(super) fn whole(file: &str) -> Self {
        Self { method: "base".to_owned(), file: file_path(file), ..Self::default() }
    }

    pub(super) fn parse(fields: &[&str]) -> Option<Self> {
        let [method, file, rest @ ..] = fields else { return None };
        let offset = |at: usize| rest.get(at).and_then(|it| it.parse().ok()).unwrap_or(0);
        let clipping = option(rest, "--clipping").and_then(|it| integers(it.get(..4)?));
        let scaling = option(rest, "--scaling").and_then(<[&str]>::first_chunk);
        Some(Self {
            method: method.to_ascii_lowercase(),
            file: file_path(file),
            x: offset(0),
            y: offset(1),
            alpha: alpha(rest),
            clipping: clipping.and_then(|it| it.try_into().ok()),
            scaling: scaling.map(|it| it.map(str::to_owned)),
        })
    }
}

pub(super) fn file_path(written: &str) -> String {
    written.replace(['\\', '¥'], "/")
}

pub(super) fn integers(fields: &[&str]) -> Option<Vec<i32>> {
    fields.iter().map(|it| it.parse().ok()).collect()
}

pub(super) fn alpha(fields: &[&str]) -> Option<u8> {
    option(fields, "--alpha")?.first()?.parse().ok()
}

/// The fields after the option's name.
fn option<'a>(fields: &'a [&'a str], name: &str) -> Option<&'a [&'a str]> {
    Some(&fields[fields.iter().position(|it| it.eq_ignore_ascii_case(name))? + 1..])
}
