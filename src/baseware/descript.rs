//! descript.txt, the settings of a ghost or a shell.

use std::collections::BTreeMap;

/// By their keys in lower case.
#[derive(Default)]
pub(crate) struct Descript(BTreeMap<String, String>);

/// The spot that a key calls `sakura`, `kero` or `char2`.
pub(crate) fn spot_named(name: &str) -> Option<u32> {
    match name {
        "sakura" => Some(0),
        "kero" => Some(1),
        _ => name.strip_prefix("char")?.parse().ok(),
    }
}

impl Descript {
    pub(crate) fn parse(text: &str) -> Self {
        Self(Self::entries(text).map(|(key, value)| (key, value.to_owned())).collect())
    }

    /// Every line, also those whose key comes again.
    pub(crate) fn entries(text: &str) -> impl Iterator<Item = (String, &str)> {
        let pairs = text.lines().filter_map(|line| line.split_once(','));
        pairs.map(|(key, value)| (key.trim().to_ascii_lowercase(), value.trim()))
    }

    pub(crate) fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    /// The surface that a spot has until a script gives it another.
    pub(crate) fn default_surface(&self, spot: u32) -> &str {
        let character = match spot {
            0 => "sakura".to_owned(),
            1 => "kero".to_owned(),
            _ => format!("char{spot}"),
        };
        let set = self.get(&format!("{character}.seriko.defaultsurface"));
        set.filter(|id| !id.is_empty()).unwrap_or(if spot == 0 { "0" } else { "10" })
    }

    /// The folder under shell/ that is shown first. It never leads out of there.
    pub(crate) fn default_shell(&self) -> &str {
        let is_name =
            |name: &&str| !name.trim_matches('.').is_empty() && !name.contains(['/', '\\', ':']);
        self.get("seriko.defaultsurfacedirectoryname").filter(is_name).unwrap_or("master")
    }
}
