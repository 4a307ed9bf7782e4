//! A baseware with a clock of its own, for the tests beside this file.

#[cfg(unix)]
mod background;
mod choices;
mod desktop;
mod errors;
mod events;
mod properties;
mod protocol;
mod satori;
mod settings;

use std::cell::Cell;
use std::fs;
use std::rc::Rc;

use tempfile::TempDir;

use super::Shiori;
use crate::sakura::{Lexeme, lex};
use crate::{Ghost, Language, LocalTime};

/// No waits in the scripts, and a random talk every ten seconds.
const SETTINGS: &str = "
[wait]
dakuten = 50
handakuten = 50
[ghost]
talk_interval_min = 10
talk_interval_max = 10
";

struct Host {
    shiori: Shiori,
    /// Without a time the clock panics.
    now: Rc<Cell<Option<LocalTime>>>,
    folder: TempDir,
}

impl Host {
    fn new(script: &str) -> Self {
        Self::with_files(&[("dic/a.pasta", script), ("pasta.toml", SETTINGS)])
    }

    fn with_files(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|(name, text)| write(&folder, name, text));
        let now = Rc::new(Cell::new("2026-01-02T15:30:00".parse().ok()));
        Self { shiori: load(&folder, &now), now, folder }
    }

    fn restart(self) -> Self {
        let Self { shiori, now, folder } = self;
        drop(shiori);
        Self { shiori: load(&folder, &now), now, folder }
    }

    fn write(&self, name: &str, text: &str) {
        write(&self.folder, name, text);
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    /// `head` is the first line and any headers to add.
    fn send(&mut self, head: &str, id: &str, references: &[&str]) -> Reply {
        let mut text = format!("{head}\r\nCharset: UTF-8\r\nID: {id}\r\n");
        for (index, reference) in references.iter().enumerate() {
            text += &format!("Reference{index}: {reference}\r\n");
        }
        Reply(String::from_utf8(self.shiori.request((text + "\r\n").as_bytes())).unwrap())
    }

    fn get(&mut self, id: &str, references: &[&str]) -> Reply {
        self.send("GET SHIORI/3.0", id, references)
    }

    fn notify(&mut self, id: &str, references: &[&str]) -> Reply {
        self.send("NOTIFY SHIORI/3.0", id, references)
    }

    fn said(&mut self, id: &str, references: &[&str]) -> String {
        self.get(id, references).text()
    }

    /// What is said while so many seconds pass.
    fn tick(&mut self, seconds: u32, head: &str) -> Vec<String> {
        let said = (0..seconds).map(|_| {
            self.now.set(self.now.get().map(|now| now.plus_seconds(1)));
            self.send(head, "OnSecondChange", &["0", "0", "0", "1"]).text()
        });
        said.filter(|text| !text.is_empty()).collect()
    }
}

fn load(folder: &TempDir, now: &Rc<Cell<Option<LocalTime>>>) -> Shiori {
    let now = now.clone();
    Shiori::load(folder.path(), move || {
        let now = now.clone();
        let builder = Ghost::builder().seed(1).language(Language::English).save_in_profile();
        builder.clock(move || now.get().expect("the clock is broken"))
    })
}

fn write(folder: &TempDir, name: &str, text: &str) {
    let file = folder.path().join(name);
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(file, text).unwrap();
}

#[derive(Debug)]
struct Reply(String);

impl Reply {
    fn status(&self) -> u16 {
        self.0.strip_prefix("SHIORI/3.0 ").unwrap()[..3].parse().unwrap()
    }

    fn header(&self, name: &str) -> Option<&str> {
        self.0.split("\r\n").find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    fn value(&self) -> &str {
        self.header("Value").unwrap_or_default()
    }

    fn text(&self) -> String {
        let text = |lexeme| if let Lexeme::Text(text) = lexeme { text } else { "" };
        lex(self.value()).map(text).collect()
    }

    fn choice_ids(&self) -> Vec<String> {
        let id = |lexeme| match lexeme {
            Lexeme::Tag(tag) if tag.name == "q" => tag.split_arguments().pop(),
            _ => None,
        };
        lex(self.value()).filter_map(id).collect()
    }
}
