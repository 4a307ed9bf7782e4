//! SERIKO: the animations and dress-up parts of a surface, in the old and the new syntax.

use std::collections::BTreeMap;

use serde::Serialize;

use super::element::{alpha, file_path};
use super::region::Region;

/// The old syntax counts in hundredths of a second.
const OLD_WAIT_UNIT_MS: u32 = 10;
/// The methods that name animations instead of a surface.
const COMMANDS: &str =
    "insert start stop alternativestart alternativestop parallelstart parallelstop";

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Animation {
    pub id: u32,
    pub name: Option<String>,
    /// `bind+random,5` has two.
    pub intervals: Vec<String>,
    /// The number after `random`, `periodic` or `talk`.
    pub period: u32,
    /// `exclusive`, `background` and `shared-index`.
    pub options: Vec<String>,
    /// The animations that `exclusive` shuts out. Without any, it shuts out all.
    pub excluded: Vec<String>,
    #[serde(skip)]
    pub patterns: BTreeMap<u32, Pattern>,
    #[serde(skip)]
    pub regions: Vec<Region>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Pattern {
    pub method: String,
    /// A surface's number or name, `-1`, `-2`, or the file of an `import`.
    #[serde(skip)]
    pub source: String,
    /// The numbers or names of the animations that a command is for.
    pub targets: Vec<String>,
    /// The least and the most milliseconds before it is drawn.
    pub wait: [u32; 2],
    pub x: f32,
    pub y: f32,
    pub alpha: Option<u8>,
}

/// What the key of a line says about an animation.
pub(super) struct Key<'a> {
    pub id: u32,
    property: &'a str,
    is_old: bool,
}

impl<'a> Key<'a> {
    /// Reads `animation3.pattern0`, or the old `3pattern0`.
    pub(super) fn parse(key: &'a str) -> Option<Self> {
        let (id, property) = match key.strip_prefix("animation") {
            Some(rest) => rest.split_once('.')?,
            None => key.split_at(key.find(|c: char| !c.is_ascii_digit())?),
        };
        Some(Self { id: id.parse().ok()?, property, is_old: !key.starts_with("animation") })
    }
}

/// The halves of a key such as `element3`.
pub(super) fn numbered(key: &str) -> Option<(&str, u32)> {
    let kind = key.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((kind, key[kind.len()..].parse().ok()?))
}

impl Animation {
    pub(super) fn add_line(&mut self, key: &Key<'_>, fields: &[&str]) {
        let [first, rest @ ..] = fields else { return };
        let words = || first.split('+').map(|word| word.trim().to_ascii_lowercase());
        match (key.property, numbered(key.property)) {
            ("name", _) => self.name = Some((*first).to_owned()),
            ("interval", _) => {
                self.intervals = words().collect();
                self.period = rest.first().and_then(|it| it.parse().ok()).unwrap_or(0);
            }
            ("option", _) => {
                self.options.extend(words());
                self.excluded.extend(animation_list(rest));
            }
            (_, Some(("pattern", index))) => {
                self.patterns.insert(index, Pattern::parse(fields, key.is_old));
            }
            (_, Some((kind, id))) => self.regions.extend(Region::parse(kind, id, fields)),
            _ => {}
        }
    }

    /// A later block adds to the animation, unless it defines the whole of it again.
    pub(super) fn merge(&mut self, later: &Self) {
        if !later.intervals.is_empty() {
            if !self.intervals.is_empty() && !later.patterns.is_empty() {
                self.patterns.clear();
            }
            (self.intervals, self.period) = (later.intervals.clone(), later.period);
        }
        self.id = later.id;
        self.name = later.name.clone().or(self.name.take());
        self.options.extend_from_slice(&later.options);
        self.excluded.extend_from_slice(&later.excluded);
        self.patterns.extend(later.patterns.clone());
        self.regions.extend_from_slice(&later.regions);
    }
}

impl Pattern {
    fn parse(fields: &[&str], is_old: bool) -> Self {
        let field = |at: usize| fields.get(at).copied().unwrap_or_default();
        let [method, source, wait] = if is_old { [2, 0, 1] } else { [0, 1, 2] };
        let after_method = fields.get(method + 1..).unwrap_or_default();
        let method = field(method).to_ascii_lowercase();
        if COMMANDS.split(' ').any(|command| command == method) {
            return Self { method, targets: animation_list(after_method), ..Self::default() };
        }
        let unit = if is_old { OLD_WAIT_UNIT_MS } else { 1 };
        let (least, most) = field(wait).split_once('-').unwrap_or((field(wait), field(wait)));
        let ms = |text: &str| text.trim().parse::<u32>().ok().map(|it| it.saturating_mul(unit));
        let offset = |at| field(at).parse().ok().filter(|it: &f32| it.is_finite()).unwrap_or(0.0);
        Self {
            source: if method == "import" {
                file_path(field(source))
            } else {
                field(source).into()
            },
            method,
            targets: Vec::new(),
            wait: ms(least).zip(ms(most)).map_or([0, 0], Into::into),
            x: offset(3),
            y: offset(4),
            alpha: alpha(fields),
        }
    }
}

/// Reads `1`, `(1,2)`, `[1,2]` or `[1.2]`.
fn animation_list(fields: &[&str]) -> Vec<String> {
    let is_list = fields.first().is_some_and(|it| it.starts_with(['(', '[']));
    let text = if is_list { fields.join(",") } else { fields.iter().take(1).copied().collect() };
    let inside = text.trim_start_matches(['(', '[']).split([')', ']']).next().unwrap_or_default();
    let items = inside.split(|c| c == ',' || c == '.' && is_list).map(str::trim);
    items.filter(|it| !it.is_empty()).map(str::to_owned).collect()
}
