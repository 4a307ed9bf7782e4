//! Version 2 over version 1, by `pack --site` and by .nar.

use std::fs;
use std::time::{Duration, SystemTime};

use super::{DLL, Desk};

const SITE: &str = "pack g --library lib.dll --site s";
const DIC: &str = "g/ghost/master/dic";

impl Desk {
    /// A dictionary with one talk for `OnBell`.
    fn bell(&self, file: &str, speech: &str) {
        self.write(file, format!("*OnBell\n  Penne: <{speech}>\n"));
    }

    /// A deck deals every talk before any comes again.
    #[track_caller]
    fn bells(&self) -> Vec<String> {
        let said = self.pasta(0, "run installed --event OnBell --times 12");
        let mut heard: Vec<_> =
            said.split('<').filter_map(|it| Some(it.split_once('>')?.0.to_owned())).collect();
        heard.sort();
        heard.dedup();
        heard
    }

    fn pack_and_install(&self) {
        self.pack();
        self.install("g.nar");
    }

    fn listed(&self) -> Vec<String> {
        let name = |line: &str| line.split('\x01').next().unwrap().to_owned();
        self.read("s/updates2.dau").lines().map(name).collect()
    }
}

#[test]
fn the_lists_are_as_ukadoc_specifies() {
    let desk = Desk::new();
    desk.write("g/a 表.txt", "abc");
    desk.write("g/updates2.dau", "stale");
    assert!(desk.pasta(0, SITE).contains("has no homeurl"));
    // The checksum is the one in RFC 1321.
    let fields = "a 表.txt\x01900150983cd24fb0d6963f7d28e17f72\x01size=3\x01";
    let (dau, txt) = (desk.read("s/updates2.dau"), desk.read("s/updates.txt"));
    let rest = dau.strip_prefix(&format!("{fields}charset=UTF-8\x01\r\n")).unwrap();
    let rest: String = rest.lines().map(|line| format!("file,{line}\r\n")).collect();
    assert_eq!(txt, format!("charset,UTF-8\r\nfile,{fields}\r\n{rest}"));

    let mut packed = desk.unzip("g.nar");
    assert_eq!(packed.remove("updates2.dau").unwrap(), dau.as_bytes());
    packed.remove("updates.txt");
    assert!(packed.contains_key("delete.txt") && packed.len() == desk.listed().len());
    for name in desk.listed() {
        assert_eq!(fs::read(desk.path(&format!("s/{name}"))).unwrap(), packed[&name]);
    }
    desk.append("g/ghost/master/descript.txt", "homeurl,http://example.com/g\n");
    assert!(desk.pasta(0, SITE).contains("must end in `/`"));
}

#[test]
fn delete_txt_grows_and_gives_back_what_returns() {
    let desk = Desk::new();
    desk.bell(&format!("{DIC}/old/鈴.pasta"), "1");
    desk.write("g/memo.txt", "x");
    desk.write("g/Case.txt", "x");
    desk.write("g/delete.txt", encoding_rs::SHIFT_JIS.encode("shell\\表\\\r\n").0);
    desk.pasta(0, SITE);
    desk.remove(&format!("{DIC}/old/鈴.pasta"));
    fs::rename(desk.path("g/Case.txt"), desk.path("g/case.txt")).unwrap();
    desk.pasta(0, SITE);
    assert!(!desk.path("s/ghost/master/dic/old").exists());
    desk.remove("g/memo.txt");
    desk.pasta(0, "pack g --no-library --site s");
    let all = "charset,UTF-8\r\nghost\\master\\dic\\old\\鈴.pasta\r\nmemo.txt\r\nshell\\表\\\r\n";
    assert_eq!(desk.read("s/delete.txt"), all);

    desk.write("g/memo.txt/now a folder.txt", "x");
    desk.pasta(0, SITE);
    assert_eq!(desk.read("s/delete.txt"), all.replace("memo.txt\r\n", ""));
    assert!(desk.listed().contains(&DLL.to_owned()));
}

#[test]
fn a_site_keeps_what_pack_did_not_write() {
    let desk = Desk::new();
    desk.write("s/index.html", "mine");
    desk.write("s/readme.txt", "mine");
    desk.refuses(2, SITE, "did not write it");
    assert_eq!(desk.read("s/readme.txt"), "mine");
    desk.remove("s/readme.txt");

    let old = ["old/a.txt", "old/edited.txt"];
    old.iter().for_each(|name| desk.write(&format!("g/{name}"), "x"));
    desk.pasta(0, SITE);
    old.iter().for_each(|name| desk.remove(&format!("g/{name}")));
    desk.write("s/old/edited.txt", "mine");
    desk.write("s/old/b.txt", "mine");
    desk.pasta(0, SITE);
    assert!(!desk.path("s/old/a.txt").exists());
    for name in ["index.html", "old/edited.txt", "old/b.txt"] {
        assert_eq!(desk.read(&format!("s/{name}")), "mine");
        assert!(!desk.listed().contains(&name.to_owned()));
    }
}

#[test]
fn a_site_is_a_folder_of_its_own() {
    let desk = Desk::new();
    for folder in [".", "g", "g/ghost", "g/ghost/master/dic/s"] {
        desk.refuses(2, &format!("pack g --no-library --site {folder}"), "cannot be the site");
    }
    desk.pasta(0, "new h");
    desk.pasta(0, "pack h --no-library --site s");
    desk.refuses(2, SITE, "site of another ghost, `h`");
    for record in ["{", r#"{"ghost": "g", "files": {"../lib.dll": ""}}"#] {
        desk.write("s/pasta-site.json", record);
        desk.refuses(2, SITE, "is damaged");
    }
    desk.write("g/a%20b.txt", "x");
    desk.refuses(2, "pack g --no-library --site t", "part of a URL");
    assert!(!desk.path("t").exists());
}

#[test]
fn a_site_inside_the_ghost_is_not_packed() {
    let desk = Desk::new();
    desk.write("g/site/index.html", "mine");
    for options in [" --site g/site", " --site g/site", ""] {
        desk.pasta(0, &format!("pack g --no-library -o g/site/g.nar{options}"));
        assert!(!desk.unzip("g/site/g.nar").keys().any(|name| name.starts_with("site")));
    }
}

#[test]
fn what_updates_leave_alone_is_neither_listed_nor_deleted() {
    let desk = Desk::new();
    desk.append("g/install.txt", "balloon.directory,round\n");
    let names = ["round/descript.txt", "draft.txt", "data/a.txt", "ghost/master/user.ini"];
    names.iter().for_each(|name| desk.write(&format!("g/{name}"), "x"));
    desk.write("g/.narignore", "draft.txt");
    desk.pasta(0, SITE);
    desk.write("g/.updateignore", "data/\npasta-pack/\ndelete.txt");
    desk.write("g/developer_options.txt", "ghost/master/user.ini,noupdate,nonar");
    desk.pasta(0, SITE);
    let listed = desk.listed();
    assert!(!listed.iter().any(|name| names.contains(&name.as_str())), "{listed:?}");
    assert!(listed.contains(&"ghost/master/pasta-pack/current.txt".to_owned()));
    assert_eq!(desk.read("s/delete.txt").trim(), "");
    assert!(desk.unzip("g.nar").contains_key("data/a.txt"));
}

#[test]
fn a_nar_retires_renamed_scripts_and_keeps_those_of_the_user() {
    let desk = Desk::new();
    desk.bell(&format!("{DIC}/Bell.pasta"), "first");
    desk.pack_and_install();
    desk.bell("installed/ghost/master/dic/add-on.pasta", "user");
    desk.write("installed/ghost/master/main.rune", "broken (");

    desk.remove(&format!("{DIC}/Bell.pasta"));
    desk.remove("g/ghost/master/main.rune");
    desk.bell(&format!("{DIC}/鐘.pasta"), "second");
    desk.pack_and_install();
    assert_eq!(desk.bells(), ["second", "user"]);

    desk.pasta(0, "pack installed -o again.nar");
    let again = desk.unzip("again.nar");
    assert!(again.contains_key("ghost/master/dic/add-on.pasta"));
    assert!(!again.contains_key("ghost/master/dic/Bell.pasta"));

    desk.remove(&format!("{DIC}/鐘.pasta"));
    desk.bell(&format!("{DIC}/Bell.pasta"), "third");
    desk.pack_and_install();
    assert_eq!(desk.bells(), ["third", "user"]);
}

#[test]
fn a_version_without_lists_is_known_by_date_by_copy_or_by_delete_txt() {
    let desk = Desk::new();
    let installed = |name: &str| format!("installed/ghost/master/dic/{name}.pasta");
    let date_as_packed = |name: &str| {
        let file = fs::File::options().write(true).open(desk.path(&installed(name))).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(315_500_400)).unwrap();
    };
    for (name, speech) in [("dated", "dated"), ("copy", "new"), ("gone/a", "deleted")] {
        desk.bell(&installed(name), speech);
    }
    date_as_packed("dated");
    desk.bell(&format!("{DIC}/new.pasta"), "new");
    desk.write("g/delete.txt", "ghost\\master\\dic\\gone\\");
    desk.pack_and_install();
    assert_eq!(desk.bells(), ["new"]);
    assert!(desk.pasta(0, "check installed").contains("dic/copy.pasta"));

    // An author who works in the installed ghost renames a file, and its date goes with it.
    ["new", "copy"].iter().for_each(|name| desk.remove(&installed(name)));
    assert_eq!(desk.bells(), ["dated"]);
}
