//! A Satori ghost through the library and the commands. Its replies are tested in tests/satori/*.toml.

use std::fs;
use std::path::PathBuf;

use pasta_rune::{Ghost, Token, Value};

use crate::support::{Folder, ghost_of, pasta, repository, spoken};

fn lantern() -> PathBuf {
    repository().join("tests/satori/lantern")
}

fn output(command: &mut assert_cmd::Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

fn said(ghost: &mut Ghost, event: &str) -> String {
    spoken(ghost.event(event, &[]).unwrap())
}

/// As Satori's tools write a `.sat` file.
fn scrambled(text: &[u8]) -> Vec<u8> {
    let once = |line: &[u8]| -> Vec<u8> {
        let place = |index: usize| {
            if index.is_multiple_of(2) { index / 2 } else { line.len() - 1 - index / 2 }
        };
        (0..line.len()).map(|index| line[place(index)]).collect()
    };
    text.split(|byte| *byte == b'\n')
        .flat_map(|line| [once(&once(line)), b"\r\n".into()].concat())
        .collect()
}

fn shift_jis(text: &str) -> Vec<u8> {
    encoding_rs::SHIFT_JIS.encode(text).0.into()
}

#[test]
fn a_talk_gives_tokens_that_render_as_satoris_script() {
    let mut ghost = ghost_of(&[("dic.txt", "＊OnTest\n：（５）あ、い\n：う\n：え\n")]);
    let tokens: Vec<_> = ghost.event("OnTest", &[]).unwrap().collect();
    assert!(tokens.contains(&Token::Speaker { name: r"\0".into(), spot: 0 }));
    assert!(tokens.contains(&Token::Text { text: "あ".into() }));
    assert_eq!(
        ghost.sakura_renderer().render(tokens),
        r"\1\s[10]\0\s[5]あ、\_w[12]い\n\n[half]\1\_w[12]う\n\n[half]\0\_w[12]え\e"
    );
}

#[test]
fn the_host_shares_the_variables_and_its_text_stays_text() {
    let mut ghost = ghost_of(&[("dic.txt", "＊OnTest\n＄数＝（数）＋１\n＄札\t\\w9\n（名）\n")]);
    ghost.set("数", 4).unwrap();
    ghost.set("名", r"\-（札）").unwrap();
    assert_eq!(said(&mut ghost, "OnTest"), r"\-（札）");
    assert_eq!([ghost.get("数"), ghost.get("札")], [Some(Value::Int(5)), Some(r"\w9".into())]);
}

#[test]
fn scrambled_dictionaries_and_saves_are_read_and_never_changed() {
    let folder = Folder::new(&[("dic.txt", "＊OnTest\n古い版\n")]);
    folder.write("dic.sat", scrambled(&shift_jis("＊OnTest\n（札）と（名）\n")));
    // Satori frames a stored surface with these bytes.
    let save =
        [&*shift_jis("＊セーブデータ\n＄名\t表\n＄札\t"), b"\xff\x025\xff", &shift_jis("ソ\n")]
            .concat();
    folder.write("satori_savedata.sat", scrambled(&save));
    let mut ghost = Ghost::builder().save_in_profile().load(&folder.path).unwrap();
    for _ in 0..2 {
        let tokens: Vec<_> = ghost.event("OnTest", &[]).unwrap().collect();
        assert!(tokens.contains(&Token::Surface { id: "5".into() }));
        assert_eq!(spoken(tokens), "ソと表");
    }
    drop(ghost);
    assert_eq!(fs::read(folder.path.join("satori_savedata.sat")).unwrap(), scrambled(&save));
}

#[test]
fn a_save_with_satoris_memories_opens_whole() {
    let dictionary = "＊OnTest\n（札）/（棚１）/（棚1）/（具）/（次のトーク）\n";
    let folder = Folder::new(&[("dic.txt", dictionary)]);
    folder.write(
        "profile/save.json",
        fs::read(repository().join("tests/saves/format-2-satori.json")).unwrap(),
    );
    let mut ghost = Ghost::builder().save_in_profile().load(&folder.path).unwrap();
    assert_eq!(ghost.diagnostics(), []);
    let tokens: Vec<_> = ghost.event("OnTest", &[]).unwrap().collect();
    assert!(tokens.contains(&Token::Surface { id: "5".into() }));
    assert_eq!(spoken(tokens), r"（客）\-/１２/塩/芋/続き");
}

#[test]
fn the_transpiled_program_plays_like_its_dictionaries() {
    let folder = Folder::new(&[]);
    let program = folder.path.with_file_name("lantern.rune");
    pasta().arg("transpile").arg(lantern()).arg("-o").arg(&program).assert().success();
    assert!(fs::read_to_string(&program).unwrap().contains(r#"talk.insert("船");"#));
    for event in ["OnFirstBoot", "OnTalk"] {
        let arguments = ["--seed", "3", "--times", "6", "--format", "sakura", "--event", event];
        let [own, transpiled] = [lantern(), program.clone()]
            .map(|it| output(pasta().arg("run").arg(it).args(arguments)));
        assert_eq!(own, transpiled);
        assert!(own.contains(if event == "OnTalk" { r"\_a[霧笛]" } else { r"\_w[250]" }), "{own}");
    }
}

#[test]
fn test_all_plays_every_folder_and_lists_the_lines_out_of_reach() {
    let folder = Folder::new(&[
        ("dic.txt", "＊\n＄割＝１／０\n届かない\n\n＊OnSleep\n＄辞書フォルダ\t夜\n"),
        ("夜/dic.txt", "＊\nすやすや\n"),
    ]);
    let result = pasta().args(["test", "--all"]).arg(&folder.path).output().unwrap();
    let said = String::from_utf8([result.stdout, result.stderr].concat()).unwrap();
    for piece in ["bad-satori-expression", "dic.txt:3", "3 of 4 line(s)"] {
        assert!(said.contains(piece), "{piece} in {said}");
    }
}
