//! `pasta new` and `pasta pack`.

mod download;
#[cfg(unix)]
mod games;
mod safety;
mod satori;
mod updates;

use std::collections::BTreeMap;
use std::fs;
use std::io::Read as _;
use std::path::PathBuf;

use assert_cmd::Command;
use tempfile::TempDir;

use crate::support::{Folder, pasta};

const DLL: &str = "ghost/master/pasta_rune.dll";

/// A folder to work in, with a new ghost `g` and a 32-bit `lib.dll`.
struct Desk(Folder);

impl Desk {
    fn new() -> Self {
        let desk = Self(Folder::new(&[]));
        desk.pasta(0, "new g --lang en");
        desk.write("lib.dll", dll(0x14c));
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path.join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        self.0.write(name, bytes);
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Both outputs, if the exit status is as given.
    #[track_caller]
    fn pasta(&self, status: i32, arguments: &str) -> String {
        let mut command = pasta();
        command.current_dir(&self.0.path).args(arguments.split(' '));
        let output = command.assert().code(status).get_output().clone();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    }

    fn unzip(&self, name: &str) -> BTreeMap<String, Vec<u8>> {
        let mut archive = zip::ZipArchive::new(fs::File::open(self.path(name)).unwrap()).unwrap();
        let read = |index| {
            let (mut file, mut bytes) = (archive.by_index(index).ok()?, Vec::new());
            file.read_to_end(&mut bytes).unwrap();
            Some((String::from_utf8(file.name_raw().to_vec()).unwrap(), bytes))
        };
        (0..).map_while(read).collect()
    }

    #[track_caller]
    fn pack(&self) -> BTreeMap<String, Vec<u8>> {
        self.pasta(0, "pack g --library lib.dll");
        self.unzip("g.nar")
    }

    /// Unpacks over `installed`, as baseware does: nothing is removed.
    fn install(&self, archive: &str) {
        for (name, bytes) in self.unzip(archive) {
            self.write(&format!("installed/{name}"), bytes);
        }
    }

    fn append(&self, name: &str, text: &str) {
        self.write(name, self.read(name) + text);
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    #[track_caller]
    fn refuses(&self, status: i32, arguments: &str, reason: &str) {
        let said = self.pasta(status, arguments);
        assert!(said.contains(reason), "{said}");
        assert!(!self.path("g.nar").exists());
    }
}

/// The headers of a DLL with one section of 16 bytes.
fn dll(machine: u16) -> Vec<u8> {
    let mut file = vec![0; 0x90];
    let fields: [(usize, &[u8]); 8] = [
        (0, b"MZ"),
        (0x3c, &[0x40]),
        (0x40, b"PE"),
        (0x44, &machine.to_le_bytes()),
        (0x46, &[1]),
        (0x56, &[0, 0x20]),
        (0x68, &[0x10]),
        (0x6c, &[0x80]),
    ];
    for (at, bytes) in fields {
        file[at..at + bytes.len()].copy_from_slice(bytes);
    }
    file
}

#[test]
fn new_ghosts_are_clean_and_remember_a_name() {
    let desk = Desk::new();
    desk.pasta(0, "new 私の/ゴースト[1] --lang ja");
    for (ghost, greeting) in
        [("g", "Welcome back, Ao."), ("私の/ゴースト[1]", "おかえりなさい、Aoさん。")]
    {
        assert_eq!(desk.pasta(0, &format!("check {ghost} --format json")), "");
        desk.pasta(0, &format!("run {ghost} --times 20"));
        desk.pasta(
            0,
            &format!(
                "run {ghost} --save {ghost}/s.json --event OnUserInput --arg username --arg Ao"
            ),
        );
        let said = desk.pasta(0, &format!("run {ghost} --save {ghost}/s.json --event OnBoot"));
        assert!(said.contains(greeting), "{said}");
    }
}

#[test]
fn new_ghosts_work_without_main_rune_and_speak_of_updates() {
    for language in ["en", "ja"] {
        let desk = Desk::new();
        desk.pasta(0, &format!("new h --lang {language}"));
        desk.remove("h/ghost/master/main.rune");
        let file = "h/ghost/master/dic/updates.pasta";
        desk.write(
            file,
            desk.read(file).replace("# @home", "@home").replace("＃ ＠home", "＠home"),
        );
        assert_eq!(desk.pasta(0, "check h --format json"), "");
        desk.pasta(0, "test h --all");
        assert!(!desk.pasta(0, "pack h --no-library --site s --lang en").contains("no homeurl"));

        let said = |event: &str| desk.pasta(0, &format!("run h --event {event}"));
        assert_ne!(said("OnUpdateComplete --arg none"), said("OnUpdateComplete --arg changed"));
        assert!(said("OnUpdateFailure --arg 404").contains("404"));
        assert!(said("OnInstallComplete --arg shell --arg Winter").contains("Winter"));
        assert!(!said("OnVanishSelected").trim().is_empty());
    }
}

#[test]
fn a_name_stays_one_plain_setting() {
    let desk = Desk::new();
    desk.pasta(0, "new aux --name \\-%x\nshiori,other.dll");
    let name = "name,\\\\-\\%x shiori,other.dll\r\n";
    assert_eq!(
        desk.read("aux/install.txt"),
        format!("charset,UTF-8\r\ntype,ghost\r\n{name}directory,aux_ghost\r\n")
    );
    assert!(desk.read("aux/ghost/master/descript.txt").contains(name));
}

#[test]
fn new_takes_only_a_vacant_folder() {
    let desk = Desk::new();
    desk.write("g/readme.txt", "mine");
    desk.refuses(2, "new g --lang ja", "空のフォルダではありません");
    desk.refuses(2, "new g/readme.txt", "not an empty folder");
    desk.refuses(2, "new g/readme.txt/inner", "Cannot write");
    assert_eq!(desk.read("g/readme.txt"), "mine");
    desk.write("repository/.git/HEAD", "");
    desk.pasta(0, "new repository");
}

#[test]
fn a_packed_ghost_unpacks_to_one_that_talks_the_same() {
    let desk = Desk::new();
    desk.write("g/ghost/master/dic/profile/か\u{3099}っこう.pasta", "*OnBell\n  Penne: Ding.\n");
    let packed = desk.pack();
    assert_eq!(packed[DLL], dll(0x14c));
    for name in ["install.txt", "ghost/master/descript.txt", "shell/master/surface10.png"] {
        assert_eq!(packed[name], fs::read(desk.path("g").join(name)).unwrap());
    }
    assert!(packed.contains_key("ghost/master/dic/profile/がっこう.pasta"));
    desk.install("g.nar");
    let talks =
        |ghost| desk.pasta(0, &format!("run {ghost} --seed 1 --now 2026-01-02T15:04:05 --times 9"));
    assert_eq!(talks("installed"), talks("g"));

    let first = fs::read(desk.path("g.nar")).unwrap();
    desk.pasta(0, "pack g/ghost/master/dic/.. --library lib.dll");
    assert_eq!(fs::read(desk.path("g.nar")).unwrap(), first);
}

#[test]
fn saves_litter_and_listed_files_stay_at_home() {
    let desk = Desk::new();
    let clean = desk.pack();
    assert!(desk.path("g/ghost/master/scenarios").is_dir());
    assert!(!clean.keys().any(|name| name.contains("scenarios")));
    let names = "ghost/master/profile/save.json shell/master/Profile/x.dat .git/HEAD Thumbs.db old.nar \
                 ghost/master/dic/talk.pasta~ ghost/master/dic/talk.bak ghost/master/dic/._talk.pasta \
                 shell/master/Face.PSD ネタ帳[1]/案.txt memo1.txt ghost/master/dic/draft.pasta";
    names.split(' ').for_each(|name| desk.write(&format!("g/{name}"), ""));
    desk.write("g/.narignore", "\u{feff}*.psd\r\ninclude:.more\r\n");
    desk.write("g/.more", "draft.pasta\ninclude:.narignore\n");
    let options = "ネタ帳[1]/,nonar\r\nmemo?.txt,noupdate,nonar\r\nreadme.txt,noupdate\r\ndeveloper_options.txt,nonar";
    desk.write("g/developer_options.txt", encoding_rs::SHIFT_JIS.encode(options).0);
    #[cfg(unix)]
    std::os::unix::fs::symlink(desk.path(""), desk.path("g/ghost/master/dic/up")).unwrap();
    for _ in 0..2 {
        desk.pasta(0, "pack g --library lib.dll -o g/out.zip");
        assert!(desk.unzip("g/out.zip").keys().eq(clean.keys()));
    }
    desk.write("g/.narinclude", "install.txt\nghost\nshell/master\n");
    assert!(desk.pack().keys().eq(clean.keys().filter(|name| *name != "readme.txt")));
}

#[test]
fn a_broken_ghost_is_not_packed() {
    let cases: [(&str, &[u8], i32, &str); 10] = [
        ("ghost/master/dic/bad.pasta", b"*OnTalk\n  >nowhere\n", 1, "bad.pasta:2"),
        (".narignore", b"main.rune\ndic/\n", 1, "excluded from the archive"),
        (".narignore", b"include:absent", 2, "include:absent"),
        (".narignore", b"shell/", 2, "shell/master/descript.txt is missing"),
        ("install.txt", b"type,ghost\nname,g\n", 2, "directory,FOLDER"),
        ("install.txt", b"type,ghost\nname,g\ndirectory,../x", 2, "cannot use the name"),
        (
            "install.txt",
            b"charset,UTF-8\ntype,ghost\nname,\x82\xa0\ndirectory,g",
            2,
            "charset line",
        ),
        ("install.txt", b"\xff\xfet\0\n\0", 2, "charset line"),
        ("install.txt", "type,ghost\nname,あい\ndirectory,g".as_bytes(), 2, "charset line"),
        (
            "ghost/master/descript.txt",
            b"name,g\nsakura.name,a\nshiori,satori.dll",
            2,
            "shiori,pasta_rune.dll",
        ),
    ];
    for (name, bytes, status, reason) in cases {
        let desk = Desk::new();
        desk.write(&format!("g/{name}"), bytes);
        desk.refuses(status, "pack g --library lib.dll", reason);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn names_that_windows_cannot_hold_are_refused() {
    for (name, reason) in [("what?.png", "cannot use the name"), ("README.txt", "the same file")] {
        let desk = Desk::new();
        desk.write(&format!("g/{name}"), "");
        desk.refuses(2, "pack g --library lib.dll", reason);
    }
}

#[test]
fn the_library_must_be_a_whole_32_bit_dll() {
    let desk = Desk::new();
    desk.refuses(2, "pack g", "scripts/build-dll.sh");
    desk.refuses(2, "pack g --lang ja", "pasta_rune.dll が見つかりません");
    desk.write("x64.dll", dll(0x8664));
    desk.refuses(2, "pack g --library x64.dll", "32-bit");
    desk.write("cut.dll", &dll(0x14c)[..0x88]);
    desk.refuses(2, "pack g --library cut.dll", "damaged");
    desk.refuses(2, "pack g --library g/readme.txt", "not a library");
    desk.write(&format!("g/{DLL}"), b"\x7fELF");
    desk.refuses(2, "pack g", "32-bit");

    desk.write(&format!("g/{DLL}"), dll(0x14c));
    desk.write("native", b"\x7fELF");
    desk.pasta(0, "pack g --library native");
    let packed = desk.unzip("g.nar");
    assert!(packed.contains_key(DLL) && packed.contains_key("ghost/master/libpasta_rune.so"));
    assert!(desk.pasta(0, "pack g --no-library").contains("will not talk on Windows"));
    assert!(!desk.unzip("g.nar").contains_key(DLL));
}

#[test]
fn the_dll_beside_the_command_is_found() {
    let desk = Desk::new();
    let tools = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let command = tools.path().join(format!("pasta{}", std::env::consts::EXE_SUFFIX));
    // A fresh copy can be "busy" while another test's child process still holds it open.
    let original = env!("CARGO_BIN_EXE_pasta");
    fs::hard_link(original, &command).or_else(|_| fs::copy(original, &command).map(drop)).unwrap();
    fs::write(tools.path().join("pasta_rune.dll"), dll(0x14c)).unwrap();
    for arguments in [["pack", "g"], ["new", "h"]] {
        Command::new(&command).current_dir(desk.path("")).args(arguments).assert().success();
    }
    assert_eq!(desk.unzip("g.nar")[DLL], dll(0x14c));
    assert_eq!(fs::read(desk.path("h").join(DLL)).unwrap(), dll(0x14c));
}

#[test]
fn settings_may_be_in_shift_jis() {
    let desk = Desk::new();
    let install = encoding_rs::SHIFT_JIS.encode("type,ghost\r\nname,別名\r\ndirectory,表\r\n").0;
    desk.write("g/install.txt", &install);
    assert!(desk.pasta(0, "pack g --no-library").contains("differs from that in descript.txt"));
    assert_eq!(desk.unzip("表.nar")["install.txt"], *install);
}

#[test]
fn only_an_earlier_archive_is_replaced() {
    let desk = Desk::new();
    desk.write("novel.txt", "mine");
    desk.refuses(2, "pack g --library lib.dll -o novel.txt", "left alone");
    desk.refuses(2, "pack g --library lib.dll -o absent/g.nar", "Cannot write");
    assert_eq!(desk.read("novel.txt"), "mine");
}

#[test]
fn a_bare_dictionary_becomes_a_whole_ghost() {
    let desk = Desk::new();
    desk.write("素/dic/a.pasta", "*OnTalk\n  あお: @f()\n  あか: うん\n");
    desk.write("素/main.rune", "mod more;\nfn f() { more::g() }");
    desk.write("素/more.rune", "pub fn g() { 1 }");
    desk.write("素/diary.txt", "private");
    desk.pasta(0, "pack 素 --library lib.dll");
    let packed = desk.unzip("素.nar");
    let descript = String::from_utf8_lossy(&packed["ghost/master/descript.txt"]);
    assert!(descript.contains("name,素\r\nsakura.name,あお\r\nkero.name,あか\r\n"), "{descript}");
    assert!(
        packed.contains_key("ghost/master/more.rune")
            && packed.contains_key("shell/master/surface0.png")
    );
    assert!(!packed.keys().any(|name| name.contains("diary")));
    desk.refuses(2, "pack 素/dic/a.pasta", "one file");
}

const PEERS: &str = r"
[saori.w]
program = './mcp/w.sh'
[saori.l]
library = 'Plug\l.dll'
[mcp.m]
command = 'node'
args = ['--config=m.json', 'server/index.js', 'profile/memory.json', '.', 'word']
";
const PEER_FILES: [&str; 5] =
    ["mcp/w.sh", "plug/l.dll", "plug/libl.so", "m.json", "server/index.js"];

fn desk_with_peers(root: &str) -> Desk {
    let desk = Desk::new();
    desk.write(&format!("{root}/dic/a.pasta"), "*OnTalk\n  A: a\n");
    desk.write(&format!("{root}/pasta.toml"), PEERS);
    for name in PEER_FILES.into_iter().chain(["profile/memory.json", "mcp/diary.txt"]) {
        desk.write(&format!("{root}/{name}"), "x");
    }
    desk
}

#[test]
fn a_bare_dictionary_brings_the_files_of_its_peers() {
    let desk = desk_with_peers("bare");
    let said = desk.pasta(0, "pack bare --library lib.dll --lang en");
    assert!(said.contains("not in the archive: profile/memory.json\n"), "{said}");
    let packed = desk.unzip("bare.nar");
    for name in PEER_FILES {
        assert!(packed.contains_key(&format!("ghost/master/{name}")), "{name}");
    }
    assert!(!packed.keys().any(|name| name.contains("diary") || name.contains("memory")));
    desk.write("w.sh", "x");
    desk.write("bare/pasta.toml", "[saori.w]\nprogram = '../w.sh'");
    desk.refuses(1, "pack bare -o g.nar --no-library --lang en", "outside the ghost: ../w.sh");
}

#[test]
fn the_code_of_a_peer_cannot_be_excluded() {
    for (home, root) in [("bare", "bare"), ("g", "g/ghost/master")] {
        let desk = desk_with_peers(root);
        let pack = format!("pack {home} -o g.nar --no-library --lang en");
        for (pattern, named) in
            [("mcp/", "./mcp/w.sh"), ("*.js", "server/index.js"), ("plug", r"Plug\l.dll")]
        {
            desk.write(&format!("{home}/.narignore"), pattern);
            desk.refuses(1, &pack, &format!("excluded or outside the ghost: {named}."));
        }
        desk.write(&format!("{home}/.narignore"), "m.json\n*.so");
        assert!(desk.pasta(0, &pack).contains("not in the archive: m.json, profile/memory.json\n"));
    }
}
