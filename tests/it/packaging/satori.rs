//! Packing a ghost that has come from Satori.

use std::fs;

use super::Desk;
use crate::support::repository;

const LIBRARY: &str = "ghost/master/satori.dll";

/// With the ghost `s`, which still has Satori's own library and its author's save.
fn desk() -> Desk {
    let desk = Desk::new();
    for entry in fs::read_dir(repository().join("tests/satori/lantern")).unwrap() {
        let (path, name) =
            entry.map(|it| (it.path(), it.file_name().into_string().unwrap())).unwrap();
        let folder = if name == "install.txt" { "s" } else { "s/ghost/master" };
        desk.write(&format!("{folder}/{name}"), fs::read(path).unwrap());
    }
    fs::rename(desk.path("g/shell"), desk.path("s/shell")).unwrap();
    desk.write(&format!("s/{LIBRARY}"), "the old engine");
    desk.write("s/ghost/master/satori_savedata.txt", "＊セーブデータ\n＄ユーザ名\t作者\n");
    desk
}

#[test]
fn our_library_takes_satoris_place_and_the_authors_save_stays_at_home() {
    let desk = desk();
    desk.pasta(0, "pack s -o s.nar --library lib.dll");
    let files = desk.unzip("s.nar");
    assert_eq!(files[LIBRARY], fs::read(desk.path("lib.dll")).unwrap());
    assert!(files.contains_key("ghost/master/dic_talk.txt"));
    assert!(
        !files.keys().any(|name| name.contains("savedata") || name.ends_with("pasta_rune.dll"))
    );
}

#[test]
fn a_refresh_must_spare_the_save_of_those_who_are_still_on_satori() {
    let desk = desk();
    let install = desk.read("s/install.txt") + "refresh,1\nrefreshundeletemask,save.json\n";
    desk.write("s/install.txt", install);
    let said = desk.pasta(2, "pack s -o s.nar --library lib.dll");
    assert!(said.contains("save.json:save.json.bak:satori_savedata.txt"), "{said}");
}

#[test]
fn dictionaries_in_a_folder_named_scenarios_are_packed_and_are_no_tests() {
    let desk = desk();
    let packed = |name: &str| {
        desk.pasta(0, "pack s -o s.nar --library lib.dll");
        desk.unzip("s.nar").contains_key(&format!("ghost/master/scenarios/{name}"))
    };
    desk.write(
        "s/ghost/master/scenarios/boot.txt",
        "*boots\n  event: OnBoot\n  does not say: はじまり\n",
    );
    assert!(!packed("boot.txt"));
    desk.write("s/ghost/master/scenarios/一章/dic_story.txt", "＊一章\n：はじまり\n");
    desk.write("s/ghost/master/scenarios/一章/sea.png", "picture");
    assert!(packed("一章/dic_story.txt") && packed("一章/sea.png"));
    desk.pasta(0, "test s");
}
