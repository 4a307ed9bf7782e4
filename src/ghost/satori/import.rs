//! Takes over what users have saved with Satori. Its files are only read.

use std::time::Duration;

use crate::Diagnostic;
use crate::diagnostic::satori as problems;
use crate::ghost::Ghost;
use crate::project::{decode_satori, read_at_most, unscrambled};
use crate::runtime::{Machine, Outcome};
use crate::satori::files::SATORI_SAVES;
use crate::satori::{marks, number};

/// What `セーブデータ読み込み` gives after each of the saves.
const STATES: [&str; 2] = ["正常", "バックアップ"];
const HEADING: &str = "＊セーブデータ";
const TOTAL_SECONDS: &str = "ゴースト起動時間累計秒";
/// How the Unicode release frames a surface or a speaker in a value. The older uses the byte 0xFF.
const FRAME: char = '\u{e0ff}';
const FRAMED: [(&[char], char); 2] =
    [(&['\u{1}', '\u{e0fd}'], marks::SCOPE), (&['\u{2}', '\u{e0fc}'], marks::SURFACE)];

/// `φ` protects the next character, and nothing else in a saved value is syntax but its tags.
fn value_of(written: &str) -> String {
    let (written, mut value) = (marks::unmarked(written), String::new());
    let mut chars = written.chars().peekable();
    while let Some(c) = chars.next() {
        value.push(match c {
            'φ' => chars.next().map_or(c, marks::escaped),
            FRAME => {
                let opened = FRAMED
                    .iter()
                    .find(|(signs, _)| chars.next_if(|it| signs.contains(it)).is_some());
                opened.map_or(marks::END, |(_, mark)| *mark)
            }
            '（' | '）' => marks::escaped(c),
            _ => c,
        });
    }
    value
}

fn text_of(name: &str, bytes: Vec<u8>) -> String {
    // An editor may have saved it as UTF-16, whose mark has the frame's byte in it.
    if encoding_rs::Encoding::for_bom(&bytes).is_some_and(|(it, _)| it != encoding_rs::UTF_8) {
        return decode_satori(bytes).text;
    }
    // The frame's byte is no character in either encoding, so it crosses the decoder as one that is.
    let bytes =
        unscrambled(name, bytes).into_iter().map(|byte| if byte == 0xFF { 0x7F } else { byte });
    decode_satori(bytes.collect()).text.replace('\u{7f}', FRAME.encode_utf8(&mut [0; 4]))
}

fn restore(machine: &Machine, text: &str) -> Outcome<()> {
    let mut blocks = text.split("\n＠");
    for line in blocks.next().unwrap_or_default().lines() {
        if let Some((name, value)) = line.strip_prefix('＄').and_then(|it| it.split_once('\t')) {
            machine.restore_variable(&value_of(name), &value_of(value))?;
        }
    }
    for block in blocks {
        let mut lines = block.lines().filter(|line| !line.is_empty()).map(value_of);
        let name = marks::plain(&lines.next().unwrap_or_default()).into_owned();
        machine.change_words(&name, |words| words.extend(lines))?;
    }
    Ok(())
}

impl Ghost {
    /// For a ghost that has no save of ours yet.
    pub(in crate::ghost) fn import_satori_save(&mut self) -> Vec<Diagnostic> {
        let (runtime, mut unreadable) = (self.runtime.clone(), Vec::new());
        let files = SATORI_SAVES
            .iter()
            .zip(STATES)
            .flat_map(|(stem, state)| ["sat", "txt"].map(|it| (format!("{stem}.{it}"), state)));
        for (name, state) in files {
            let Some(path) = self.files.path_of(&name) else { continue };
            let bytes = read_at_most(&path, runtime.config.limits.save_size()).ok().flatten();
            let text = bytes
                .map(|bytes| text_of(&name, bytes))
                .filter(|text| text.lines().any(|it| it.trim_end() == HEADING));
            let is_restored = |text: String| {
                self.on_machine(&self.occasion("", &[]), false, |machine| restore(machine, &text))
                    .1
                    .is_some()
            };
            if text.is_some_and(is_restored) {
                let world = &runtime.world;
                let count = |name| {
                    world.satori_variable(name).map_or(0, |it| number::leading(&it).max(0) as u64)
                };
                world.boot_count.set(count("起動回数"));
                world.uptime.set((Duration::from_secs(count(TOTAL_SECONDS)), world.started));
                world.satori.borrow_mut().save_state = state;
                break;
            }
            unreadable.push(runtime.word(&problems::unreadable_satori_save().in_path(name)));
        }
        unreadable
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_save_in_utf16_is_read() {
        let bytes = "\u{feff}＄数\t４２".encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(super::text_of("satori_savedata.txt", bytes), "＄数\t４２");
    }
}
