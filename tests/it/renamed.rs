//! `[renamed]` in pasta.toml, and the saves that have the old names.

use pasta_rune::{Ghost, Value};

use crate::support::Folder;

fn folder(variables: &str, renamed: &str) -> Folder {
    let save = format!(
        r#"{{"version":1,"variables":{{{variables}}},"boot_count":1,"talk_count":0,"decks":[]}}"#
    );
    Folder::new(&[
        ("dic/a.pasta", "*init\n  c: 0\n"),
        ("pasta.toml", &format!("[renamed]\n{renamed}")),
        ("profile/save.json", &save),
    ])
}

fn boot(folder: &Folder) -> Ghost {
    Ghost::builder().save_in_profile().load(&folder.path).unwrap()
}

fn values(ghost: &Ghost) -> String {
    ["a", "b", "c"].map(|name| ghost.get(name).unwrap_or("-".into()).to_string()).join(" ")
}

#[test]
fn a_value_follows_its_renames_and_overwrites_none() {
    for (saved, expected) in [
        (r#""a":1"#, "- - 1"),
        (r#""b":2"#, "- - 2"),
        (r#""a":1,"b":2"#, "1 - 2"),
        (r#""a":1,"c":3"#, "1 - 3"),
        ("", "- - 0"),
    ] {
        let folder = folder(saved, "a = 'b'\n'ｂ' = 'c'\n");
        assert_eq!([(); 2].map(|()| values(&boot(&folder))), [expected; 2], "{saved}");
    }
}

#[test]
fn a_circle_is_reported_and_moves_nothing() {
    let folder = folder(r#""a":1"#, "a = 'b'\nb = 'a'\n");
    let ghost = boot(&folder);
    assert_eq!(ghost.diagnostics()[0].code, "renamed-in-a-circle");
    assert_eq!(values(&ghost), "1 - 0");
}

#[test]
fn a_reload_and_a_transpiled_program_rename_too() {
    let folder = folder(r#""a":1"#, "");
    let mut ghost = boot(&folder);
    folder.write("pasta.toml", "[renamed]\na = 'b'\n");
    ghost.reload().unwrap();
    assert_eq!(values(&ghost), "- 1 0");

    folder.write("out.rune", ghost.transpile());
    let builder = Ghost::builder().save_file(folder.path.join("profile/save.json"));
    assert_eq!(builder.load(folder.path.join("out.rune")).unwrap().get("b"), Some(Value::Int(1)));
}
