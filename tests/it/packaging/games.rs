//! `new --story`, and `pack` on a story. tests/preview/play.test.js plays what they make.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read as _;

use crate::support::{Folder, pasta};

/// The status, and all that was said.
fn run(folder: &Folder, arguments: &str) -> (i32, String) {
    let output = pasta().current_dir(&folder.path).args(arguments.split(' ')).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), said)
}

/// It has stand-ins for the commands of two platforms.
fn workshop(files: &[(&str, &str)]) -> Folder {
    let players = [("win.exe", "MZ play/index.html"), ("linux", "\x7fELF play/index.html")];
    Folder::new(&[files, &players].concat())
}

fn unzip(folder: &Folder, name: &str) -> BTreeMap<String, String> {
    let mut zip = zip::ZipArchive::new(fs::File::open(folder.path.join(name)).unwrap()).unwrap();
    let count = zip.len();
    let entry = |index| {
        let (mut file, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        (String::from_utf8_lossy(file.name_raw()).into(), String::from_utf8_lossy(&bytes).into())
    };
    (0..count).map(entry).collect()
}

#[test]
fn a_new_story_draws_no_warning_and_uses_every_asset() {
    for options in ["knf --lang en", "knf --lang ja", "adv --lang en", "adv --lang ja"] {
        let folder = workshop(&[]);
        assert_eq!(run(&folder, &format!("new tale --name a\"b\\ --story {options}")).0, 0);
        let (status, said) = run(&folder, "pack tale --player linux --lang en");
        assert_eq!((status, said.lines().count()), (0, 1), "{said}");
        let settings: toml::Table = unzip(&folder, "tale.zip")["tale/pasta.toml"].parse().unwrap();
        assert_eq!(settings["story"]["title"].as_str(), Some("a\"b\\"));
        let (status, said) = run(&folder, "test tale --all");
        assert_eq!(status, 0, "{said}");
    }
}

#[test]
fn a_game_holds_what_the_story_can_use_and_nothing_private() {
    let script = "bg(\"pier\")\nch(\"mio\", \"a\" + 1)\ntimeline(\"storm\")\nload_scene(\"two\")\n";
    let folder = workshop(&[
        ("tale/it's100%.knf", script),
        ("tale/two.knf", "se(\"bell\")\n"),
        ("tale/timelines/storm.json", r#"[{"do": "sound", "name": "rain"}]"#),
        ("tale/draft.knf", ""),
    ]);
    let packed = "README.txt bg/pier.png bg/title.png ch/mio/a1.png se/bell.wav se/rain.ogg";
    let private = "bg/spoiler.png notes.txt profile/save.json se/unused.wav slot.json";
    for name in packed.split(' ').chain(private.split(' ')) {
        folder.write(&format!("tale/{name}"), "");
    }
    let (status, said) = run(&folder, "pack tale/it's100%.knf -o a.zip --player win.exe --lang en");
    assert_eq!(status, 0, "{said}");
    assert!(said.contains("never names: bg/spoiler.png, se/unused.wav\n"), "{said}");
    let game = unzip(&folder, "a.zip");
    let rest = "Play.bat how-to-play.txt it's100%.knf pasta-player/license.txt \
                pasta-player/pasta.exe timelines/storm.json two.knf";
    let mut expected: Vec<_> =
        packed.split(' ').chain(rest.split(' ')).map(|name| format!("tale/{name}")).collect();
    expected.sort();
    assert_eq!(game.keys().cloned().collect::<Vec<_>>(), expected);
    assert!(game["tale/Play.bat"].contains(r#" play "%~dp0it's100%%.knf" %*"#));

    assert_eq!(run(&folder, "pack tale/it's100%.knf -o a.zip --player linux").0, 0);
    assert!(unzip(&folder, "a.zip")["tale/play.sh"].contains(r" play './it'\''s100%.knf' "));
}

#[test]
fn refusals_write_nothing() {
    let folder = workshop(&[
        ("tale/main.adv", "\"Hello/\"\n"),
        ("broken/main.adv", "goto nowhere\n"),
        ("ghost/dic/a.pasta", "*OnTalk\n  a: Hello\n"),
        ("old.exe", "MZ"),
        ("mine.zip", "mine"),
    ]);
    for (arguments, expected, reason) in [
        ("pack tale -o a.zip --player old.exe", 2, "not a `pasta` command"),
        ("pack tale -o a.zip --player tale", 2, "not a `pasta` command"),
        ("pack tale -o a.zip --no-library", 2, "are for ghosts"),
        ("pack tale -o mine.zip --player linux", 2, "not a packed game"),
        ("pack broken -o a.zip --player linux", 1, "nowhere"),
        ("pack ghost -o a.zip --player linux", 2, "this is a ghost"),
        ("play ghost --no-browser", 2, "not a KNF or ADV story"),
    ] {
        let (status, said) = run(&folder, &format!("{arguments} --lang en"));
        assert!(status == expected && said.contains(reason), "{arguments}: {said}");
    }
    assert!(!folder.path.join("a.zip").exists());
    assert_eq!(fs::read(folder.path.join("mine.zip")).unwrap(), b"mine");
}
