//! Usual faces and anchors, where a reply is no ordinary talk.

use super::Host;

const SETTINGS: &str = "
[ghost]
anchors = ['dic/terms.pasta']
[actor.Ann]
spot = 0
surface = 1
[actor.Bob]
spot = 1
surface = 11
[actor.Cy]
spot = 2
surface = 21
";

fn host(script: &str) -> Host {
    Host::with_files(&[
        ("dic/a.pasta", script),
        ("dic/terms.pasta", "*tea"),
        ("pasta.toml", SETTINGS),
    ])
}

#[test]
fn a_silent_actor_appears_with_the_usual_face() {
    let mut host = host("*OnBoot\n  Ann: \\s[5]Hi.\n*OnVisit\n  Cy: \\s[22]Yo.");
    assert_eq!(host.get("OnBoot", &[]).value(), r"\1\s[11]\0\0\s[5]Hi.\e");
    assert_eq!(host.get("OnSurfaceRestore", &[]).value(), r"\1\s[11]\0\s[1]\e");
    host.get("OnVisit", &[]);
    assert_eq!(host.get("OnSurfaceRestore", &[]).value(), r"\p[2]\s[21]\1\s[11]\0\s[1]\e");
    let choosing = "GET SHIORI/3.0\r\nStatus: choosing";
    assert_eq!(host.send(choosing, "OnSurfaceRestore", &[]).status(), 204);
}

#[test]
fn a_translation_and_an_embedded_talk_change_no_face() {
    let mut host = host("*OnTranslate\n  Ann: @sakura($0) tea\n*OnPart\n  Ann: tea");
    assert_eq!(host.get("OnTranslate", &["x"]).value(), "x tea");
    let embedded = host.send("GET SHIORI/3.0\r\nSenderType: embed", "OnPart", &[]);
    assert_eq!(embedded.value(), r"\0\_a[tea]tea\_a");
}
