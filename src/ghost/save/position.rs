//! Where a story stands, written so that it is found again in an edited script.

use std::collections::{BTreeMap, BTreeSet};

use serde::de::IntoDeserializer as _;
use serde::{Deserialize, Serialize};

use crate::Value;
use crate::identity::Identity;
use crate::name::Name;
use crate::runtime::StatementProgress;
use crate::syntax::story::PointKind;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Position {
    /// Of the scripts that it was made in.
    pub scripts_digest: Option<Identity>,
    /// The state of the random numbers: its high and its low half.
    pub random: [Identity; 2],
    /// Outermost first.
    pub frames: Vec<Frame>,
    /// The sections that the reader has been in.
    pub visited: BTreeSet<Identity>,
    /// The variables that the scripts assigned but the reader did not have, and so are not new.
    pub unset: BTreeSet<String>,
}

/// A running label or function.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Frame {
    #[serde(flatten)]
    pub section: Section,
    /// The numbers of its label and of its point, which hold until the scripts are edited.
    pub at: (u32, usize),
    pub line: u32,
    pub progress: Option<StatementProgress>,
    #[serde(deserialize_with = "without_collections")]
    pub locals: BTreeMap<String, Value>,
    /// Of its point.
    pub text: String,
    /// Its point and those around it in the section, in their order.
    pub landmarks: Vec<Landmark>,
    /// The labels above its own, nearest first.
    pub labels_above: Vec<Name>,
    /// Only in a frame that is guessed from an old save: the texts that its landmarks stand for.
    #[serde(skip)]
    pub shown: BTreeMap<Identity, String>,
}

/// All that stands under one label, or else at the top of a function or a script.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Section {
    pub script: Name,
    pub function: Option<Name>,
    pub label: Option<Name>,
}

/// A point. There are many, so each is written as one string.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Landmark {
    pub identity: Identity,
    pub kind: PointKind,
    /// Nothing if it is not known.
    pub depth: Option<u32>,
    pub has_twin: bool,
    pub bearing: Bearing,
}

/// What a landmark is to the reader's place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Bearing {
    /// It is on every way there.
    Passed,
    /// The place is in one of its blocks.
    Around,
    Here,
    /// It is in another block, or comes later.
    Aside,
}

impl From<Landmark> for String {
    fn from(Landmark { identity, kind, depth, has_twin, bearing }: Landmark) -> Self {
        let words = format!("{bearing:?} {kind:?}").to_lowercase();
        let (depth, twin) = (depth.unwrap_or(0), if has_twin { " twin" } else { "" });
        format!("{} {words} {depth}{twin}", Self::from(identity))
    }
}

impl TryFrom<String> for Landmark {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        fn word<'a, T: Deserialize<'a>>(word: Option<&str>) -> Option<T> {
            let from: serde::de::value::StrDeserializer<'_, serde::de::value::Error> =
                word?.into_deserializer();
            T::deserialize(from).ok()
        }
        let mut words = text.split(' ');
        let mut read = || {
            Some(Self {
                identity: word(words.next())?,
                bearing: word(words.next())?,
                kind: word(words.next())?,
                depth: Some(words.next()?.parse().ok()?),
                has_twin: words.next().is_some(),
            })
        };
        read().ok_or_else(|| format!("`{text}` is no landmark"))
    }
}

/// A story's variables are never lists or maps.
pub(super) fn without_collections<'de, D: serde::Deserializer<'de>>(
    from: D,
) -> Result<BTreeMap<String, Value>, D::Error> {
    let variables = BTreeMap::<String, Value>::deserialize(from)?;
    match variables.iter().find(|(_, value)| value.depth() > 0) {
        Some((name, _)) => {
            Err(serde::de::Error::custom(format_args!("`{name}` is a list or a map")))
        }
        None => Ok(variables),
    }
}
