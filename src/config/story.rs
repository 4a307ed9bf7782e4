//! How the player shows a story.

use std::num::NonZeroU16;

use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct StorySettings {
    pub title: Option<String>,
    /// The stage's width and height, in the pixels of the pictures.
    pub size: Option<[NonZeroU16; 2]>,
}
