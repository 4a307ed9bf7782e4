//! What scripts/archive.sh makes, unpacked far from the source code.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;

use super::{DLL, Desk, dll};
use crate::examples::{TALKS, fences};
use crate::support::{Folder, repository};

const TARGET: &str = "x86_64-unknown-linux-gnu";

/// The folder of a download with this `pasta`, and stand-ins for the parts that take long to build.
fn unpack(desk: &Desk, command: &Path) -> PathBuf {
    desk.write("build/libpasta_rune.so", "library");
    std::os::unix::fs::symlink(command, desk.path("build/pasta")).unwrap();
    desk.write("built.dll", dll(0x14c));
    desk.write("built.vsix", "extension");
    let parts = ["build", "built.dll", "built.vsix", "dist"].map(|name| desk.path(name));
    let mut archive = Command::new("bash");
    archive.current_dir(repository()).args(["scripts/archive.sh", TARGET]).args(parts);
    archive.assert().success();
    let mut tar = Command::new("tar");
    tar.current_dir(desk.path("")).args(["-xzf", &format!("dist/pasta-{TARGET}.tar.gz")]);
    tar.assert().success();
    desk.path(&format!("pasta-{TARGET}"))
}

/// The anchors that GitHub and VS Code give a page's headings.
fn anchors(markdown: &str) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    markdown.lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

fn broken_links(page: &Path) -> Vec<String> {
    let markdown = fs::read_to_string(page).unwrap();
    let links = markdown.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
    let works = |link: &str| {
        let (name, anchor) = link.split_once('#').unwrap_or((link, ""));
        let file = if name.is_empty() { page.to_owned() } else { page.with_file_name(name) };
        let has_anchor = || anchors(&fs::read_to_string(&file).unwrap()).contains(&anchor.into());
        link.contains("://") || file.exists() && (anchor.is_empty() || has_anchor())
    };
    links.filter(|link| !works(link)).map(|link| format!("{}: {link}", page.display())).collect()
}

#[test]
fn a_broken_link_is_caught() {
    let page = "# A `b`, c\n[1](#a-b-c) [2](#d) [3](sub/b.md#用語) [4](sub/b.md#a) [5](../none.md)";
    let folder = Folder::new(&[("a.md", page), ("sub/b.md", "## 用語")]);
    let broken = broken_links(&folder.path.join("a.md"));
    let links: Vec<_> = broken.iter().filter_map(|line| line.rsplit(' ').next()).collect();
    assert_eq!(links, ["#d", "sub/b.md#a", "../none.md"]);
}

#[test]
fn it_has_the_extension_and_a_manual_whose_links_work() {
    let desk = Desk(Folder::new(&[("command", "")]));
    let download = unpack(&desk, &desk.path("command"));
    assert_eq!(fs::read_to_string(download.join("pasta-rune.vsix")).unwrap(), "extension");

    let pattern = glob::Pattern::escape(download.to_str().unwrap()) + "/**/*.md";
    let pages: Vec<_> = glob::glob(&pattern).unwrap().map(Result::unwrap).collect();
    assert!(pages.contains(&download.join("docs/ja/guide.md")));
    let broken: Vec<_> = pages.iter().flat_map(|page| broken_links(page)).collect();
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

/// Pastes the page's examples and types its commands, in order. The output that it quotes must come.
fn follow(download: &Path, page: &str, mut folder: PathBuf) {
    let (mut said, mut before_mistake) = (String::new(), None);
    for fence in fences(&fs::read_to_string(download.join(page)).unwrap()) {
        if fence.is("mistake") {
            before_mistake = Some(fs::read(folder.join(TALKS)).unwrap());
        }
        fence.paste_into(&folder);
        if fence.is("text") {
            let quoted = fence.text.trim_end().trim_end_matches('…');
            assert!(said.contains(quoted), "{page}:{}: {said}", fence.line);
            fs::write(folder.join(TALKS), before_mistake.take().unwrap()).unwrap();
        }
        for line in fence.text.lines().filter(|_| fence.is("sh")) {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["cd", name] => folder.push(name),
                // It runs until it is stopped, and has tests of its own.
                ["pasta", "preview"] => {}
                ["pasta", ref arguments @ ..] => {
                    let mut pasta = Command::new(download.join("pasta"));
                    pasta.current_dir(&folder).env("NO_COLOR", "1").args(arguments);
                    let output = pasta.assert().success().get_output().clone();
                    said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
                }
                _ => panic!("{page}:{}: {line}", fence.line),
            }
        }
    }
}

#[test]
fn its_tutorials_lead_to_a_packed_ghost() {
    let desk = Desk(Folder::new(&[]));
    let download = unpack(&desk, Path::new(env!("CARGO_BIN_EXE_pasta")));
    for (page, ghost) in [("docs/tutorial.md", "my-ghost"), ("docs/ja/guide.md", "myghost")] {
        follow(&download, page, desk.path(""));
        assert_eq!(desk.unzip(&format!("{ghost}/{ghost}.nar"))[DLL], dll(0x14c));
    }
}
