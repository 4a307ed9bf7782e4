//! The files of a new ghost or story, built into the program.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::names::{is_forbidden, is_portable};
use crate::Language;
use crate::diagnostic::messages::packaging as messages;
use crate::syntax::story::Dialect;

/// A path inside a ghost, with `/` between its parts, and the file's bytes.
pub(crate) type File = (String, Vec<u8>);

macro_rules! embed {
    ($folder:literal: $($name:literal),+) => {
        &[$(($name, include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $folder, "/", $name)))),+]
    };
}

macro_rules! dictionary {
    ($folder:literal) => {
        embed!($folder:
            "pasta.toml", "main.rune",
            "dic/cast.pasta", "dic/events.pasta", "dic/menu.pasta", "dic/talk.pasta",
            "dic/terms.pasta", "dic/updates.pasta",
            "scenarios/basics.txt"
        )
    };
}

type Embedded = &'static [(&'static str, &'static [u8])];

const ENGLISH: Embedded = dictionary!("templates/en");
const JAPANESE: Embedded = dictionary!("templates/ja");
const SHELL: Embedded = embed!("shell/master":
    "descript.txt", "surfaces.txt",
    "surface0.png", "surface1.png", "surface2.png", "surface3.png",
    "surface4.png", "surface5.png", "surface6.png", "surface7.png",
    "surface10.png", "surface11.png", "surface12.png",
    "surface13.png", "surface14.png", "surface15.png"
);

const STORY_ASSETS: Embedded = embed!("templates/story":
    "bg/dusk.webp", "bg/night.webp", "bg/title.webp",
    "ch/nagi/calm.webp", "ch/nagi/smile.webp", "ch/kira/sad.webp", "ch/kira/smile.webp",
    "bgm/tide.wav", "se/chime.wav"
);
const STORY_TIMELINES: Embedded = embed!("templates/story": "timelines/landing.json");

/// What baseware is told about a ghost.
pub(crate) struct Metadata {
    pub name: String,
    /// The folder that it is installed as.
    directory: String,
    /// The characters on spots 0 and 1.
    pub cast: [String; 2],
    pub readme_charset: Option<&'static str>,
    language: Language,
}

impl Metadata {
    /// Named after the folder, which need not exist yet.
    pub(crate) fn of_folder(folder: &Path, language: Language) -> Self {
        let real = folder.canonicalize().unwrap_or_default();
        let name = folder.file_name().or(real.file_name()).unwrap_or_default().to_string_lossy();
        let name: String =
            if name.trim().is_empty() { "ghost".into() } else { name.nfc().collect() };
        let cast =
            [messages::first_character(), messages::second_character()].map(|it| it.text(language));
        Self { directory: folder_name(&name), name, cast, readme_charset: Some("UTF-8"), language }
    }

    pub(crate) fn install_txt(&self) -> File {
        let (name, directory) = (setting(&self.name), &self.directory);
        let text = format!("charset,UTF-8\ntype,ghost\nname,{name}\ndirectory,{directory}\n");
        ("install.txt".into(), windows_text(&text))
    }

    pub(crate) fn descript_txt(&self) -> File {
        let name = setting(&self.name);
        let [sakura, kero] = self.cast.each_ref().map(|name| setting(name));
        let author = messages::anonymous_author().text(self.language);
        let readme = self.readme_charset.map(|it| format!("readme.charset,{it}\n"));
        let readme = readme.unwrap_or_default();
        let text = format!(
            "charset,UTF-8\ntype,ghost\nname,{name}\nsakura.name,{sakura}\nkero.name,{kero}\n\
             craftman,anonymous\ncraftmanw,{author}\n\
             shiori,pasta_rune.dll\nshiori.encoding,UTF-8\n{readme}"
        );
        ("ghost/master/descript.txt".into(), windows_text(&text))
    }

    fn readme_txt(&self) -> File {
        let body = self.language.select([
            include_str!("../../../templates/en/readme.txt"),
            include_str!("../../../templates/ja/readme.txt"),
        ]);
        // Without the byte-order mark, hosts that ignore readme.charset read it as Shift_JIS.
        ("readme.txt".into(), windows_text(&format!("\u{feff}{}\n\n{body}", self.name)))
    }
}

/// Every file of a new ghost but the library.
pub(crate) fn ghost(metadata: &Metadata) -> Vec<File> {
    let mut files = vec![metadata.install_txt(), metadata.readme_txt(), metadata.descript_txt()];
    files.extend(under("ghost/master", metadata.language.select([ENGLISH, JAPANESE])));
    files.extend(shell());
    files
}

pub(crate) fn story(title: &str, dialect: Dialect, language: Language) -> Vec<File> {
    let (scripts, timelines): ([Embedded; 2], Embedded) = match dialect {
        Dialect::Knf => (
            [embed!("templates/story/en": "main.knf"), embed!("templates/story/ja": "main.knf")],
            STORY_TIMELINES,
        ),
        Dialect::Adv => (
            [embed!("templates/story/en": "main.adv"), embed!("templates/story/ja": "main.adv")],
            &[],
        ),
    };
    let settings = language.select([
        include_str!("../../../templates/story/en/pasta.toml"),
        include_str!("../../../templates/story/ja/pasta.toml"),
    ]);
    let settings = settings.replace("\"TITLE\"", &toml::Value::from(title).to_string());
    let files = [language.select(scripts), STORY_ASSETS, timelines].into_iter().flatten();
    let files = files.map(|(name, bytes)| ((*name).to_owned(), bytes.to_vec()));
    files.chain([("pasta.toml".to_owned(), settings.into_bytes())]).collect()
}

pub(crate) fn shell() -> impl Iterator<Item = File> {
    under("shell/master", SHELL)
}

fn under(folder: &'static str, files: Embedded) -> impl Iterator<Item = File> {
    files.iter().map(move |(name, bytes)| {
        let is_for_baseware = name.ends_with(".txt");
        let text = is_for_baseware.then(|| windows_text(&String::from_utf8_lossy(bytes)));
        (format!("{folder}/{name}"), text.unwrap_or_else(|| bytes.to_vec()))
    })
}

fn windows_text(text: &str) -> Vec<u8> {
    text.lines().flat_map(|line| [line, "\r\n"]).collect::<String>().into_bytes()
}

/// Baseware drops whatever looks like SakuraScript from a setting, unless it is escaped.
fn setting(value: &str) -> String {
    let one_line = value.replace(char::is_control, " ");
    one_line.trim().replace('\\', r"\\").replace('%', r"\%")
}

/// The name as a folder that Windows accepts and that needs no escaping in install.txt.
fn folder_name(name: &str) -> String {
    let plain = name.replace(|c| is_forbidden(c) || c.is_whitespace() || ",%.".contains(c), "_");
    if is_portable(&plain) { plain } else { format!("{plain}_ghost") }
}
