//! The `collision` and `collisionex` lines of surfaces.txt.

use serde::Serialize;

use super::element::{file_path, integers};

/// A part of a character that the mouse can touch.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Region {
    #[serde(skip)]
    pub(super) id: u32,
    pub name: String,
    /// `rect`, `ellipse`, `circle`, `polygon`, or `region` for one colour of a picture.
    pub shape: String,
    /// For `region`: red, green and blue.
    pub coordinates: Vec<i32>,
    /// The picture of a `region`.
    #[serde(skip)]
    pub file: Option<String>,
    /// A `region` of every other colour.
    pub is_inverted: bool,
}

impl Region {
    /// `kind` and `id` are the two halves of the line's key.
    pub(super) fn parse(kind: &str, id: u32, fields: &[&str]) -> Option<Self> {
        let (name, shape, rest) = match (kind, fields) {
            ("collision", [_, _, _, _, name, ..]) => (name, "rect".to_owned(), &fields[..4]),
            ("collisionex", [name, shape, rest @ ..]) => (name, shape.to_ascii_lowercase(), rest),
            _ => return None,
        };
        let (file, numbers) = match &*shape {
            "rect" | "ellipse" => (None, rest.get(..4)?),
            "circle" => (None, rest.get(..3)?),
            "polygon" if rest.len() >= 6 => (None, &rest[..rest.len() / 2 * 2]),
            "region" => (Some(file_path(rest.first()?)), rest.get(1..4)?),
            _ => return None,
        };
        let is_inverted =
            file.is_some() && rest.get(4).is_some_and(|it| it.eq_ignore_ascii_case("true"));
        let coordinates = integers(numbers)?;
        Some(Self { id, name: (*name).to_owned(), shape, coordinates, file, is_inverted })
    }
}
