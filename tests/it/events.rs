//! Aliases, anchors and properties in the tools that play a ghost.

use crate::support::{Folder, ghost, pasta, spoken};

const FILES: &[(&str, &str)] = &[
    ("pasta.toml", "[ghost]\nanchors = ['dic/terms.pasta']\n[scene.alias]\nOnBoot = ['wake']\n"),
    ("dic/terms.pasta", "*tea\n  Ann: A drink.\n"),
    (
        "dic/main.pasta",
        "*wake\n  Ann: $req_id, tea.\n*つっつき反応Head\n  Ann: Ow, $region.\n*時報07\n  Ann: $event.\n\
         *会話\n  !if $%system.cpu.load > 90\n    Ann: Busy.\n  !else\n    Ann: Idle.\n  !end\n",
    ),
];

#[test]
fn a_host_gives_a_property_its_value() {
    let mut ghost = ghost("*a\n  Ann: On $%baseware.name.\n");
    ghost.set("%baseware.name", "paper").unwrap();
    assert_eq!(spoken(ghost.label("a", &[]).unwrap()), "On paper.");
}

#[test]
fn scenarios_reach_the_labels_and_set_properties() {
    let folder = Folder::new(FILES);
    folder.write(
        "scenarios/a.txt",
        "*all\nevent: OnBoot\nsays: OnBoot, tea.\nevent: OnAnchorSelect tea\nsays: A drink.\n\
         event: OnMouseDoubleClick 0 0 0 0 Head\nsays: Ow, Head.\n\
         set: $%system.cpu.load = 95\nevent: OnTalk\nsays: Busy.\n",
    );
    pasta().arg("test").arg(&folder.path).assert().success();
}

#[test]
fn every_line_is_reached_without_a_finding() {
    let folder = Folder::new(FILES);
    let output = pasta().args(["test", "--all"]).arg(&folder.path).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(
        output.status.success() && said.contains("7 of 7 line(s)") && !said.contains("warning["),
        "{said}"
    );
}
