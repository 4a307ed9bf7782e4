//! The names of the files that Satori reads.

pub(crate) const SATORI_CONF: &str = "satori_conf.txt";
/// Beside the dictionaries, these change how they are read.
pub(crate) const SATORI_COMPANIONS: [&str; 4] =
    [SATORI_CONF, "replace.txt", "replace_after.txt", "characters.ini"];
pub(crate) const SCRAMBLED: &str = "sat";

/// How dictionaries are named, which satori_conf.txt may change.
#[derive(Clone, Debug)]
pub(crate) struct Naming {
    pub prefix: String,
    pub extension: String,
}

impl Default for Naming {
    fn default() -> Self {
        Self { prefix: "dic".to_owned(), extension: "txt".to_owned() }
    }
}

fn file_of(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

impl Naming {
    pub(crate) fn takes(&self, path: &str) -> bool {
        let (name, ending) = file_of(path).rsplit_once('.').unwrap_or_default();
        name.starts_with(&self.prefix)
            && [&*self.extension, SCRAMBLED].iter().any(|it| it.eq_ignore_ascii_case(ending))
    }

    pub(crate) fn has_anchors(&self, path: &str) -> bool {
        file_of(path).strip_prefix(&self.prefix).is_some_and(|rest| rest.starts_with("Anchor"))
    }
}

/// Satori's save and its backup, without their extensions.
pub(crate) const SATORI_SAVES: [&str; 2] = ["satori_savedata", "satori_savebackup"];
