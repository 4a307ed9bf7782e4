//! The settings of pasta.toml.

mod declarations;
mod renamed;
mod story;
mod values;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use toml::de::{DeTable, DeValue};

pub(crate) use declarations::{CannedAnswers, Charset, McpSettings, SaoriSettings};
use declarations::{Replacement, TestSettings, bad_declarations};
pub(crate) use renamed::Renamed;

use crate::diagnostic::{Language, Problems, loading as problems};
use crate::extension::TagPattern;
use crate::limits::Limits;
use crate::name::Name;
use crate::pacing::WaitSettings;
use crate::source::{FileId, Span};
use values::{FilePattern, LineGap, SurfaceId};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Config {
    pub ghost: GhostSettings,
    pub wait: WaitSettings,
    pub actor: BTreeMap<Name, ActorSettings>,
    #[serde(skip_serializing_if = "SceneSettings::is_empty")]
    pub scene: SceneSettings,
    pub limits: Limits,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub command: BTreeMap<Name, Replacement>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub tag: BTreeMap<TagPattern, Replacement>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub saori: BTreeMap<Name, SaoriSettings>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub mcp: BTreeMap<Name, McpSettings>,
    #[serde(skip_serializing_if = "Renamed::is_empty")]
    pub renamed: Renamed,
    pub shiori: ShioriSettings,
    #[serde(skip_serializing_if = "SatoriSettings::is_empty")]
    pub satori: SatoriSettings,
    #[serde(skip_serializing_if = "TestSettings::is_empty")]
    pub test: TestSettings,
    /// A transpiled program has nothing left to check.
    #[serde(skip_serializing)]
    pub check: CheckSettings,
    /// For the player, which needs the story's folder anyway.
    #[serde(skip_serializing)]
    pub story: story::StorySettings,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct CheckSettings {
    /// The codes of the warnings that are turned off.
    pub allow: Vec<String>,
}

/// Intervals are in seconds.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct GhostSettings {
    pub lang: Option<Language>,
    pub talk_interval_min: Option<u32>,
    pub talk_interval_max: Option<u32>,
    pub save_interval: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spot_newlines: Option<LineGap>,
    /// The files whose global labels become links.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub anchors: Vec<FilePattern>,
    /// Whether Satori's dictionaries are read. If this is not said, only where there is no Pasta.
    #[serde(skip_serializing)]
    pub satori: Option<bool>,
}

impl Default for GhostSettings {
    fn default() -> Self {
        Self {
            lang: None,
            talk_interval_min: None,
            talk_interval_max: None,
            save_interval: 60,
            spot_newlines: None,
            anchors: Vec::new(),
            satori: None,
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ActorSettings {
    pub spot: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub surface: Option<SurfaceId>,
    pub wait: WaitSettings,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ShioriSettings {
    /// Whether to answer events that come from another machine.
    pub allow_external: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SceneSettings {
    /// Further names of the labels for each event.
    pub alias: BTreeMap<Name, Vec<Name>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SatoriSettings {
    /// The plug-ins whose results may hold tags and brackets.
    pub trusted: Vec<Name>,
}

impl SatoriSettings {
    fn is_empty(&self) -> bool {
        self.trusted.is_empty()
    }
}

impl SceneSettings {
    fn is_empty(&self) -> bool {
        self.alias.is_empty()
    }
}

impl Config {
    /// Whether a SAORI or an MCP server has this [`crate::name::key`].
    pub(crate) fn has_peer(&self, name: &str) -> bool {
        self.saori.contains_key(name) || self.mcp.contains_key(name)
    }

    pub(crate) fn is_background_peer(&self, name: &str) -> bool {
        self.saori.get(name).is_some_and(|saori| saori.background)
            || self.mcp.get(name).is_some_and(|server| server.background)
    }

    pub(crate) fn has_background_peers(&self) -> bool {
        self.saori.values().any(|it| it.background) || self.mcp.values().any(|it| it.background)
    }

    /// Each of these is a function, and a command.
    pub(crate) fn peer_names(&self) -> impl Iterator<Item = &Name> {
        self.saori.keys().chain(self.mcp.keys())
    }

    /// Each setting that cannot be read is reported and left at its default.
    pub(crate) fn parse(file: FileId, text: &str, reports: &mut Problems) -> Self {
        let report = |error: &toml::de::Error| {
            let span = error.span().unwrap_or_default();
            problems::bad_config(error.message()).at(file, Span::new(span.start, span.end))
        };
        let (mut table, mut errors) = DeTable::parse_recoverable(text);
        errors.retain(|error| !is_about_a_bare_name(error, text));
        reports.extend(errors.iter().map(report));
        loop {
            let mut unknown = Vec::new();
            let deserializer = toml::de::Deserializer::from(table.clone());
            let outcome: Result<Self, _> =
                serde_ignored::deserialize(deserializer, |path| unknown.push(keys_of(&path)));
            match outcome {
                Ok(config) => {
                    reports.extend(unknown.iter().map(|keys| {
                        problems::unknown_setting(keys.join("."))
                            .at(file, key_span(table.get_ref(), keys))
                    }));
                    reports.extend(
                        bad_declarations(&config).into_iter().map(|(keys, problem)| {
                            problem.at(file, key_span(table.get_ref(), &keys))
                        }),
                    );
                    return Self { limits: config.limits.within_ceilings(), ..config };
                }
                Err(error) => {
                    let offset = error.span().map_or(0, |span| span.start);
                    let line_of =
                        |at: usize| text[..text.floor_char_boundary(at)].matches('\n').count();
                    if !errors
                        .iter()
                        .filter_map(|e| e.span())
                        .any(|s| line_of(s.start) == line_of(offset))
                    {
                        reports.push(report(&error));
                    }
                    if !remove_setting_at(table.get_mut(), offset) {
                        return Self::default();
                    }
                }
            }
        }
    }
}

/// TOML wants quotes in `[actor."さくら"]`, but the meaning is as plain without them.
fn is_about_a_bare_name(error: &toml::de::Error, text: &str) -> bool {
    let written = error.span().and_then(|span| text.get(span)).unwrap_or_default();
    error.message().starts_with("invalid unquoted key")
        && !written.is_empty()
        && written.chars().all(unicode_ident::is_xid_continue)
}

fn keys_of(path: &serde_ignored::Path<'_>) -> Vec<String> {
    use serde_ignored::Path;
    match path {
        Path::Root => Vec::new(),
        Path::Map { parent, key } => [keys_of(parent), vec![key.clone()]].concat(),
        Path::Seq { parent, .. }
        | Path::Some { parent }
        | Path::NewtypeStruct { parent }
        | Path::NewtypeVariant { parent } => keys_of(parent),
    }
}

fn key_span(table: &DeTable<'_>, keys: &[String]) -> Span {
    let found = keys.first().and_then(|key| table.get_key_value(key.as_str()));
    match found.map(|(key, value)| (key.span(), value.get_ref())) {
        Some((_, DeValue::Table(inner))) if keys.len() > 1 => key_span(inner, &keys[1..]),
        Some((span, _)) => Span::new(span.start, span.end),
        None => Span::default(),
    }
}

/// Removes the innermost entry that is written at the offset.
fn remove_setting_at(table: &mut DeTable<'_>, offset: usize) -> bool {
    let removed_inside = table.iter_mut().any(|(_, value)| match value.get_mut() {
        DeValue::Table(inner) => remove_setting_at(inner, offset),
        _ => false,
    });
    if removed_inside {
        return true;
    }
    let holds = |span: std::ops::Range<usize>| (span.start..=span.end).contains(&offset);
    let entry = table.iter().find(|(key, value)| holds(key.span()) || holds(value.span()));
    let key = entry.map(|(key, _)| key.clone());
    key.is_some_and(|key| table.remove(&key).is_some())
}
