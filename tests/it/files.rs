//! Files as people really save them give the result of the clean file.

use pasta_rune::Ghost;
use unicode_normalization::UnicodeNormalization;

use crate::support::{Folder, transcript, transcript_with_waits};

const CLEAN: [(&str, &str); 4] = [
    (
        "dic/だい.pasta",
        "＠ぶどう：表、表\n＊OnTalk\n ＞ぱん\n ・ぱん\n ！もし true\n ぽち：＠ぶどう ソ＠ご（）、\n ！終\n",
    ),
    ("main.rune", "mod べつ;\nuse べつ::ご;\n"),
    ("べつ.rune", "pub fn ご() {\n \"能\"\n}\n"),
    ("pasta.toml", "# 設定\n[actor.\"ぽち\".wait]\n comma = 300\n"),
];
const SAID: &str = "<ぽち>表NソN能N、C";

fn saved_as(save: impl Fn(&str) -> Vec<u8>) -> Folder {
    let folder = Folder::new(&[]);
    CLEAN.iter().for_each(|(name, text)| folder.write(name, save(text)));
    folder
}

#[track_caller]
fn assert_is_clean(path: &std::path::Path) {
    let mut ghost = Ghost::load(path).unwrap();
    assert_eq!(ghost.diagnostics(), []);
    for _ in 0..2 {
        assert_eq!(transcript_with_waits(ghost.event("OnTalk", &[]).unwrap()), SAID);
    }
}

#[test]
fn every_encoding() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    assert_is_clean(&saved_as(|text| format!("\u{feff}{text}").into()).path);
    assert_is_clean(&saved_as(|text| encoding_rs::SHIFT_JIS.encode(text).0.into()).path);
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_is_clean(&saved_as(|text| utf16(&format!("\u{feff}{text}"), order)).path);
        assert_is_clean(&saved_as(|text| utf16(text, order)).path);
    }
}

#[test]
fn shift_jis_without_kana_is_told_from_other_code_pages() {
    let codes_for = |encoding: &'static encoding_rs::Encoding, speech: &str| {
        let folder = Folder::new(&[]);
        folder.write("dic/a.pasta", encoding.encode(&format!("*a\n  A: {speech}\n")).0);
        let mut ghost = Ghost::load(&folder.path).unwrap();
        let codes: Vec<_> = ghost.diagnostics().iter().map(|found| found.code.clone()).collect();
        (codes, transcript(ghost.label("a", &[]).unwrap()))
    };
    for speech in
        ["猫", "JR東京", "ﾃｽﾄ", "ｺﾝﾆﾁﾊ", "ﾈｺ 東京", "了解", "ﾜﾛﾀwww", "草www", "東京都港区", "①"]
    {
        assert_eq!(codes_for(encoding_rs::SHIFT_JIS, speech), (vec![], format!("<A>{speech}")));
    }
    for (encoding, speech) in [
        (encoding_rs::WINDOWS_1252, "don’t"),
        (encoding_rs::WINDOWS_1252, "Well—I’m sure"),
        (encoding_rs::WINDOWS_1252, "Größe"),
        (encoding_rs::WINDOWS_1252, "générale"),
        (encoding_rs::WINDOWS_1252, "’tis true"),
        (encoding_rs::WINDOWS_1252, "un œuf"),
        (encoding_rs::WINDOWS_1251, "Привет, как дела"),
        (encoding_rs::BIG5, "早安，今天天氣很好。"),
        (encoding_rs::EUC_KR, "안녕하세요"),
        (encoding_rs::GBK, "這個很好吃"),
        (encoding_rs::EUC_JP, "あいう"),
        (encoding_rs::GBK, "你好"),
    ] {
        assert_eq!(codes_for(encoding, speech).0, ["bad-encoding"], "{speech}");
    }
}

#[test]
fn every_line_end_and_kind_of_space() {
    for (clean, saved) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " \t\u{a0}\u{3000}\n"),
        (" ", "\t"),
        (" ", "\u{a0}"),
        (" ", "\u{3000}"),
    ] {
        assert_is_clean(&saved_as(|text| text.replace(clean, saved).into()).path);
    }
    assert_is_clean(&saved_as(|text| text.trim_end().into()).path);
    assert_is_clean(&saved_as(|text| format!("{text}\u{1a}").into()).path);
}

#[test]
fn decomposed_kana_in_names_and_file_names() {
    assert_is_clean(&saved_as(|text| text.nfd().collect::<String>().into()).path);
    let folder = Folder::new(&[]);
    CLEAN.iter().for_each(|(name, text)| folder.write(&name.nfd().collect::<String>(), text));
    assert_is_clean(&folder.path);
}

#[test]
fn any_letter_case_and_the_installed_layout() {
    let folder = Folder::new(&[]);
    CLEAN.iter().for_each(|(name, text)| {
        folder.write(&format!("Ghost/Master/{}", name.to_uppercase()), text)
    });
    for path in ["", "Ghost/Master", "Ghost/Master/DIC"] {
        assert_is_clean(&folder.path.join(path));
    }
}

#[test]
fn side_files_are_passed_over() {
    let folder = Folder::new(&CLEAN);
    for name in [
        "._a.pasta",
        ".#a.pasta",
        "#a.pasta#",
        "a.pasta~",
        "~$a.pasta",
        "a.pasta.bak",
        ".a.pasta.swp",
        "__MACOSX/a.pasta",
        ".git/a.pasta",
    ] {
        folder.write(&format!("dic/{name}"), "\0junk");
    }
    assert_is_clean(&folder.path);
}

#[cfg(unix)]
#[test]
fn link_loops_add_nothing_and_odd_folder_names_do_no_harm() {
    use std::os::unix::{ffi::OsStrExt, fs::symlink};

    let folder = Folder::new(&CLEAN);
    folder.write("elsewhere.pasta", "*OnTalk\n  A: no\n");
    let odd = folder.path.join("dic").join(std::ffi::OsStr::from_bytes(b"*?[\xff"));
    std::fs::create_dir(&odd).unwrap();
    std::fs::rename(folder.path.join("dic/だい.pasta"), odd.join("a.pasta")).unwrap();
    for (link, target) in [
        ("here", "."),
        ("up", ".."),
        ("twice.pasta", "a.pasta"),
        ("root", "../.."),
        ("self", "self"),
    ] {
        symlink(target, odd.join(link)).unwrap();
    }
    assert_is_clean(&folder.path);
}

#[test]
fn bytes_that_fit_no_encoding_are_reported_with_their_line() {
    let damaged_utf8 = ["＊a\n　さ：あ\n　さ：".as_bytes(), b"\xff", "い\n".as_bytes()].concat();
    let damaged_shift_jis =
        [&encoding_rs::SHIFT_JIS.encode("＊a\n　さ：あ\n　さ：").0[..], b"\xff\n"].concat();
    let euc_jp = encoding_rs::EUC_JP.encode("*a\n  A: ok\n  A: あいうえお\n").0.into_owned();
    for bytes in [damaged_utf8, damaged_shift_jis, euc_jp, b"*a\n  A: ok\n  A: d\xe9but\n".to_vec()]
    {
        let folder = Folder::new(&[]);
        folder.write("dic/a.pasta", bytes);
        let mut ghost = Ghost::load(&folder.path).unwrap();
        let found: Vec<_> = ghost
            .diagnostics()
            .iter()
            .map(|found| (&*found.file, found.line, &*found.code))
            .collect();
        assert_eq!(found, [("dic/a.pasta", 3, "bad-encoding")]);
        assert!(ghost.label("a", &[]).is_ok());
    }
}
