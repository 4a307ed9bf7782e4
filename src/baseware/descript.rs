//! descript.txt, the settings of a ghost or a shell.

use std::collections::BTreeMap;

/// By their keys in lower case.
#[derive(Default)]
pub(crate) struct Descript(BTreeMap<String, String>);

impl Descript {
    pub(crate) fn parse(text: &str) -> Self {
        let pairs = text.lines().filter_map(|line| line.split_once(','));
        let entry =
            |(key, value): (&str, &str)| (key.trim().to_ascii_lowercase(), value.trim().into());
        Self(pairs.map(entry).collect())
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
