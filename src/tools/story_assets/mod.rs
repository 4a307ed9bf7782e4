//! The pictures, sounds and timelines in a story's folder, and which of them a command means.
//! The page, `check` and `pack` all ask here, so they agree.

mod names;
pub(crate) mod timeline;
pub(crate) mod uses;

use std::path::{Path, PathBuf};

use crate::Value;
use crate::project::{list_files, relative_name};

/// A lone script may lie in a home folder.
const MAX_ENTRIES: usize = 50_000;
const NOT_THE_STORYS: &[&str] = &["profile", "target", "node_modules", "shell", "scenarios"];
/// What the title screen's picture and music are called.
const TITLE: &str = "title";

/// SVG is missing because it can hold scripts.
const PICTURE_TYPES: &[(&str, &str)] = &[
    ("png", "image/png"),
    ("pna", "image/png"),
    ("apng", "image/png"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("gif", "image/gif"),
    ("webp", "image/webp"),
    ("avif", "image/avif"),
    ("bmp", "image/bmp"),
];
const SOUND_TYPES: &[(&str, &str)] = &[
    ("ogg", "audio/ogg"),
    ("opus", "audio/ogg"),
    ("mp3", "audio/mpeg"),
    ("m4a", "audio/mp4"),
    ("wav", "audio/wav"),
    ("flac", "audio/flac"),
];
const TIMELINE_TYPES: &[(&str, &str)] = &[("json", "application/json")];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Background,
    Character,
    Music,
    Sound,
    Timeline,
}

const KINDS: [Kind; 5] =
    [Kind::Background, Kind::Character, Kind::Music, Kind::Sound, Kind::Timeline];

impl Kind {
    /// The kind of file that the command's first argument names.
    fn of_command(name: &str) -> Option<Self> {
        Some(match name {
            "bg" | "draw_bg" => Self::Background,
            "ch" | "draw_ch" | "draw_ch_pos" => Self::Character,
            "bgm" | "play_bgm" => Self::Music,
            "se" | "play_se" => Self::Sound,
            "timeline" => Self::Timeline,
            _ => return None,
        })
    }

    /// The folders, and the starts of file names, that tell one kind from another. The usual one is first.
    fn words(self) -> &'static [&'static str] {
        match self {
            Self::Background => &["bg", "background", "backgrounds", "背景"],
            Self::Character => &["ch", "char", "chara", "character", "characters", "立ち絵"],
            Self::Music => &["bgm", "music", "音楽"],
            Self::Sound => &["se", "sfx", "効果音"],
            Self::Timeline => &["timelines", "timeline"],
        }
    }

    fn types(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Background | Self::Character => PICTURE_TYPES,
            Self::Music | Self::Sound => SOUND_TYPES,
            Self::Timeline => TIMELINE_TYPES,
        }
    }

    /// Nothing if a file of this name cannot be of this kind.
    pub(crate) fn content_type(self, file: &str) -> Option<&'static str> {
        let (_, extension) = file.rsplit_once('.')?;
        self.types().iter().find(|(it, _)| it.eq_ignore_ascii_case(extension)).map(|(_, it)| *it)
    }
}

/// A file as a script names it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Wanted {
    pub kind: Kind,
    pub name: String,
    pose: Option<String>,
}

impl Wanted {
    fn new(kind: Kind, name: &str) -> Self {
        Self { kind, name: name.to_owned(), pose: None }
    }

    pub(crate) fn of_command(command: &str, arguments: &[Value]) -> Option<Self> {
        let name = arguments.first()?.to_string();
        let pose = arguments.get(1).filter(|_| command == "ch").map(Value::to_string);
        let is_colour = name.strip_prefix('#').is_some_and(|digits| {
            digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
        });
        (!is_colour).then_some(Self { kind: Kind::of_command(command)?, name, pose })
    }

    /// The picture and the music of the title screen.
    pub(crate) fn for_title() -> [Self; 2] {
        [Kind::Background, Kind::Music].map(|kind| Self::new(kind, TITLE))
    }

    /// With its pose, if it has one.
    pub(crate) fn full_name(&self) -> String {
        let pose = self.pose.iter().filter(|pose| !pose.is_empty());
        pose.fold(self.name.clone(), |name, pose| format!("{name}/{pose}"))
    }

    /// A path that would fit.
    pub(crate) fn example(&self) -> String {
        let (folder, name) = (self.kind.words()[0], self.full_name());
        match self.kind.content_type(&name) {
            Some(_) => format!("{folder}/{name}"),
            None => format!("{folder}/{name}.{}", self.kind.types()[0].0),
        }
    }
}

struct Asset {
    /// From the story's folder, with `/` between its parts.
    file: String,
    path: names::PlainPath,
}

impl Asset {
    fn is_filed_as(&self, kind: Kind) -> bool {
        kind.content_type(&self.file).is_some() && self.path.has_any(kind.words())
    }

    fn may_be(&self, kind: Kind) -> bool {
        let is_other = |other: &Kind| *other != kind && self.is_filed_as(*other);
        self.is_filed_as(kind)
            || kind.content_type(&self.file).is_some() && !KINDS.iter().any(is_other)
    }
}

pub(crate) struct Assets {
    pub folder: PathBuf,
    /// Nearest the top first.
    all: Vec<Asset>,
}

impl Assets {
    /// A link that leads out of the folder is no part of the story.
    pub(crate) fn in_folder(folder: &Path) -> Self {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let is_inside = |path: &PathBuf| {
            !path.is_symlink()
                || path.canonicalize().is_ok_and(|it| it.starts_with(&folder) && it.is_file())
        };
        let paths = list_files(&folder, MAX_ENTRIES, |name| !NOT_THE_STORYS.contains(&name));
        let files = paths.into_iter().filter(is_inside).map(|path| relative_name(&folder, &path));
        let mut all: Vec<_> = files
            .filter(|file| KINDS.iter().any(|kind| kind.content_type(file).is_some()))
            .map(|file| Asset { path: names::PlainPath::of(&file), file })
            .collect();
        all.sort_by_cached_key(|it| (it.file.matches('/').count(), it.file.clone()));
        Self { folder, all }
    }

    pub(crate) fn find(&self, wanted: &Wanted) -> Option<&str> {
        let kind = wanted.kind;
        [&wanted.full_name(), &wanted.name].into_iter().find_map(|name| {
            let stem = kind.content_type(name).and(name.rsplit_once('.')).map(|(stem, _)| stem);
            let ending = names::plain(stem.unwrap_or(name));
            let is_named = |it: &&Asset| it.path.is_named(&ending, kind.words());
            let mut named = self.all.iter().filter(is_named);
            let filed = named.clone().find(|it| it.is_filed_as(kind));
            filed.or_else(|| named.find(|it| it.may_be(kind))).map(|it| &*it.file)
        })
    }

    /// Every file that a name of this kind could mean.
    pub(crate) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &str> {
        self.all.iter().filter(move |it| it.may_be(kind)).map(|it| &*it.file)
    }

    /// A JSON file counts only where it is filed as a timeline: it may as well be a save.
    pub(crate) fn files(&self) -> impl Iterator<Item = &str> {
        let is_other_json =
            |it: &Asset| it.may_be(Kind::Timeline) && !it.is_filed_as(Kind::Timeline);
        self.all.iter().filter(move |it| !is_other_json(it)).map(|it| &*it.file)
    }

    /// The picture whose size the stage has, unless pasta.toml says otherwise.
    pub(crate) fn first_background(&self) -> Option<&str> {
        self.all.iter().find(|it| it.is_filed_as(Kind::Background)).map(|it| &*it.file)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(files: &[&str], command: &str, arguments: &[&str]) -> Option<String> {
        let asset = |file: &&str| Asset { file: (*file).into(), path: names::PlainPath::of(file) };
        let assets = Assets { folder: PathBuf::new(), all: files.iter().map(asset).collect() };
        let arguments: Vec<_> = arguments.iter().map(|it| Value::from(*it)).collect();
        assets.find(&Wanted::of_command(command, &arguments)?).map(str::to_owned)
    }

    #[test]
    fn a_name_finds_the_file_of_its_kind_however_that_is_spelt() {
        for (command, arguments, file, others) in [
            ("bg", &["room"][..], "BG_Room.PNG", &["class_room.png", "ch/room.png"][..]),
            ("bg", &["room.png"], "images/room.jpg", &["room.ogg"]),
            ("draw_bg", &["1"], "bg001.png", &["ch/1.png", "bg/10.png", "bg/day1.png"]),
            ("draw_bg", &["0"], "背景/００.png", &[]),
            ("ch", &["mio", "smile"], "立ち絵/mio-smile.png", &["ch/mio.png"]),
            ("ch", &["mio", "sad"], "ch/mio.png", &["ch/mio/smile.png"]),
            ("ch", &["がく", "笑"], "ch/か\u{3099}く/笑.png", &[]),
            ("play_bgm", &["3"], "audio/bgm03.ogg", &["se/3.wav", "bg/3.png"]),
            ("se", &["door_open"], "sounds/door open.mp3", &["bgm/door_open.mp3"]),
            ("timeline", &["shock"], "timelines/shock.json", &["shock.png"]),
        ] {
            let all = [others, &[file]].concat();
            assert_eq!(found(&all, command, arguments).as_deref(), Some(file));
        }
        assert_eq!(found(&["class_room.png", "ch/room.png"], "bg", &["room"]), None);
        assert_eq!(found(&["bg/a.png"], "bg", &[""]), None);
    }
}
