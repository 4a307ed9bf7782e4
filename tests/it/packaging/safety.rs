//! `pack` makes no ghost that is broken, or that harms its users.

use encoding_rs::SHIFT_JIS;

use super::Desk;

const PACK: &str = "pack g --library lib.dll";
const DESCRIPT: &str = "ghost/master/descript.txt";

#[test]
fn a_refresh_must_spare_the_save() {
    let desk = Desk::new();
    let install = desk.read("g/install.txt");
    for (lines, mask) in [
        ("refresh,1", "save.json:"),
        ("Refresh, 02 ", "save.json:"),
        ("refresh,1\nrefreshundeletemask,a.txt:save.json.bak", "a.txt:save.json:"),
        ("refresh,1\nrefreshundeletemask,ghost/master/profile/save.json", "save.json:"),
    ] {
        desk.write("g/install.txt", format!("{install}{lines}"));
        desk.refuses(2, PACK, &format!("refreshundeletemask,{mask}save.json.bak"));
    }
    for lines in ["refresh,0", "//refresh,1", "refresh,1\nrefreshundeletemask,a.txt:save.json"] {
        desk.write("g/install.txt", format!("{install}{lines}"));
        desk.pack();
    }
}

#[test]
fn delete_lists_must_spare_the_save_and_the_ghost() {
    let desk = Desk::new();
    for (line, reason) in [
        (r"ghost\master\Profile\", "erase the user's save"),
        ("./ghost/master/dic/../profile/save.json", "erase the user's save"),
        (r".\", "erase the user's save"),
        (r"..\other\readme.txt", "outside the ghost"),
        (r"C:\memo.txt", "outside the ghost"),
        (r"ghost\master\dic\TALK.pasta", "would delete ghost/master/dic/talk.pasta"),
        (r"shell\", "would delete shell/master/"),
    ] {
        desk.write("g/delete2.txt", line);
        desk.refuses(2, PACK, reason);
    }
    desk.write("g/delete2.txt", "ghost\\master\\dic\\talk\r\nshell\\mast\\\r\n");
    desk.pack();
}

#[test]
fn the_main_character_needs_its_first_picture() {
    let desk = Desk::new();
    desk.write("g/.narignore", "surface0.png");
    desk.refuses(2, PACK, "shell/master/surface0.png is missing");
    desk.remove("g/.narignore");
    desk.remove("g/shell/master/surface0.png");
    desk.refuses(2, PACK, "shell/master/surface0.png is missing");
    desk.write(
        "g/shell/master/surfaces2.txt",
        "surface0\n{\nelement0,overlay,parts\\body.png,0,0\n}\n",
    );
    desk.refuses(2, PACK, "shell/master/parts/body.png is missing");
    desk.write("g/shell/master/parts/Body.png", "picture");
    desk.pack();
    desk.remove("g/shell/master/surfaces2.txt");
    desk.append(&format!("g/{DESCRIPT}"), "sakura.seriko.defaultsurface,5\n");
    desk.pack();
}

#[test]
fn a_bundled_balloon_must_be_there() {
    let desk = Desk::new();
    desk.append("g/install.txt", "balloon1.directory,round\n");
    desk.refuses(2, PACK, "round/descript.txt is missing");
    desk.append("g/install.txt", "balloon1.source.directory,Bubble\n");
    desk.write("g/round/descript.txt", "type,balloon");
    desk.refuses(2, PACK, "Bubble/descript.txt is missing");
    desk.write("g/bubble/descript.txt", "type,balloon");
    desk.pack();
}

#[test]
fn the_charset_comes_first() {
    for file in ["install.txt", DESCRIPT, "shell/master/descript.txt"] {
        let (desk, path) = (Desk::new(), format!("g/{file}"));
        let text = desk.read(&path);
        desk.write(&path, format!("craftman,me\r\n{text}"));
        desk.refuses(2, PACK, &format!("charset line of {file} is not its first"));
        desk.write(&path, format!("\u{feff}{text}"));
        desk.pack();
        desk.write(&path, format!("// mine\r\n{text}"));
        desk.pasta(if file == "install.txt" { 2 } else { 0 }, PACK);
    }
}

#[test]
fn a_readme_is_labelled_as_what_it_is() {
    let desk = Desk::new();
    let shift_jis = SHIFT_JIS.encode("はじめに").0;
    desk.write("g/readme.txt", &shift_jis);
    desk.refuses(2, PACK, "readme.txt is declared to be in UTF-8");
    desk.write("g/readme.txt", [b"charset,Shift_JIS\r\n", &*shift_jis].concat());
    desk.pack();

    desk.write("bare/dic/a.pasta", "*OnTalk\n  A: a\n");
    for (bytes, label) in [(&*shift_jis, "Shift_JIS"), ("はじめに".as_bytes(), "UTF-8")] {
        desk.write("bare/readme.txt", bytes);
        desk.pasta(0, "pack bare --no-library");
        let packed = desk.unzip("bare.nar");
        assert!(packed[DESCRIPT].ends_with(format!("readme.charset,{label}\r\n").as_bytes()));
        assert_eq!(packed["readme.txt"], bytes);
    }
    desk.write("bare/descript.txt", "name,bare\nsakura.name,A\nshiori,pasta_rune.dll\n");
    assert!(desk.pasta(0, "pack bare --no-library").contains("may garble it"));
}

#[test]
fn a_bare_dictionary_brings_its_balloon_sounds_and_pictures() {
    let desk = Desk::new();
    let script = r#"*OnTalk
  A: \_v[se/鈴.wav]\8[b.wav]\_b[img\c.png,inline]\![sound,loop,"d,e.mp3"]@tag("_v" "f.wav")@g()
  A: \_v[lost.wav]\_b[..\..\shell\master\surface0.png,0,0]\_b[https://example.com/a.png,inline]
# \_v[private.wav]
"#;
    desk.write("bare/dic/a.pasta", script);
    desk.write("bare/main.rune", r#"fn g() { "\\_v[se\\g.wav]" }"#);
    desk.write(
        "bare/install.txt",
        "type,ghost\nname,bare\ndirectory,bare\nballoon.directory,round",
    );
    let on_top = ["delete.txt", "delete1.txt", "round/descript.txt", "round/balloons0.png"];
    let in_master = ["se/鈴.wav", "b.wav", "img/c.png", "d,e.mp3", "f.wav", "se/g.wav"];
    for name in on_top.iter().chain(&in_master).chain(&["private.wav", "se/private.wav"]) {
        desk.write(&format!("bare/{name}"), "x");
    }
    assert!(desk.pasta(0, "pack bare --no-library").contains("not in the archive: lost.wav\n"));
    let packed = desk.unzip("bare.nar");
    for name in
        on_top.map(String::from).into_iter().chain(in_master.map(|it| format!("ghost/master/{it}")))
    {
        assert!(packed.contains_key(&name), "{name}");
    }
    assert!(!packed.keys().any(|name| name.contains("private")));
}

#[test]
fn a_negated_pattern_brings_back_a_side_file_but_no_save() {
    let desk = Desk::new();
    let names = [
        "__MACOSX/a.png",
        "ghost/master/.env",
        "a.bak",
        "b.bak",
        ".git/HEAD",
        "ghost/master/profile/save.json",
    ];
    names.iter().for_each(|name| desk.write(&format!("g/{name}"), "x"));
    desk.write("g/.narignore", "!.env\n!a.bak\n!profile/\n!save.json\n!.git/\n");
    let packed = desk.pack();
    assert_eq!(
        names.map(|name| packed.contains_key(name)),
        [false, true, true, false, false, false]
    );
}

#[test]
#[cfg(unix)]
fn a_full_disk_is_reported_once_and_leaves_the_earlier_archive() {
    let desk = Desk::new();
    let earlier = desk.pack();
    let mut command = assert_cmd::Command::new("sh");
    let script = r#"trap "" XFSZ; ulimit -f 8; exec "$0" pack g --library lib.dll --lang en"#;
    command.current_dir(desk.path("")).args(["-c", script, env!("CARGO_BIN_EXE_pasta")]);
    let said = String::from_utf8(command.assert().code(2).get_output().stderr.clone()).unwrap();
    assert!(said.contains("no room on the disk for g.nar") && said.lines().count() == 2, "{said}");
    assert_eq!(desk.unzip("g.nar"), earlier);
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 3);
}
