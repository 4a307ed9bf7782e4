//! What the user sees in a baseware: faces, menus, and talks that leave each other alone.

use super::{Host, SETTINGS};

const GET: &str = "GET SHIORI/3.0";
const NINIX: &str = "GET SHIORI/3.0\r\nSender: ninix-aya";

fn with(header: &str) -> String {
    format!("{GET}\r\n{header}")
}

#[test]
fn whichever_event_brings_the_ghost_gives_it_faces() {
    for event in "OnBoot OnFirstBoot OnGhostChanged OnGhostCalled OnVanished OnBasewareUpdated \
                  OnShellChanged OnWindowStateRestore"
        .split(' ')
    {
        let mut host = Host::new(&format!("*{event}\n  A: hi\n*OnTalk\n  B: later\n"));
        assert_eq!(host.get(event, &[]).value(), r"\1\s[10]\0\s[0]\0hi\e", "{event}");
        assert_eq!(host.get("OnTalk", &[]).value(), r"\1later\e");
    }
}

#[test]
fn a_silent_ghost_appears_at_the_last_event_of_its_boot() {
    let mut host = Host::new("*OnTalk\n  A: a\n");
    assert_eq!(host.get("OnFirstBoot", &["0"]).status(), 204);
    assert_eq!(host.get("OnBoot", &[]).value(), r"\0\s[0]\e");
    assert_eq!(host.get("OnWindowStateRestore", &[]).status(), 204);
}

#[test]
fn the_authors_faces_come_first() {
    let mut host = Host::new("*OnBoot\n  A: a\\s[5]\n  B: \\s[-1]\n");
    assert_eq!(host.get("OnBoot", &[]).value(), r"\0\s[0]\0a\s[5]\1\s[-1]\e");
    assert_eq!(host.get("OnShellChanged", &[]).value(), r"\1\s[-1]\0\s[5]\e");

    let mut host = Host::with_files(&[
        ("dic/a.pasta", "*OnBoot\n  A: \\C\\s[1]a\n  B: b\n"),
        ("Descript.txt", "charset,UTF-8\r\nkero.seriko.defaultsurface,1000\r\n"),
    ]);
    assert_eq!(host.get("OnBoot", &[]).value(), r"\C\1\s[1000]\0\0\s[1]a\1b\e");
}

#[test]
fn a_face_that_comes_late_does_not_leave_its_spot_invisible() {
    for (talk, opening, again) in [
        ("A: \\s[1]a\n  B: b\n  B: \\s[11]c", r"\1\s[10]\0\0\s[1]a", r"\1\s[11]\0\s[1]\e"),
        ("A: a\\x\\s[5]b", r"\0\s[0]\0a", r"\0\s[5]\e"),
        ("A: \\x\\s[5]b", r"\0\s[0]\0\x", r"\0\s[5]\e"),
        ("A: \\s[1]a\\x\n  B: \\s[11]b", r"\0\s[1]a", r"\1\s[11]\0\s[1]\e"),
    ] {
        let mut host = Host::new(&format!("*OnBoot\n  {talk}\n"));
        let reply = host.get("OnBoot", &[]).value().to_owned();
        assert!(reply.starts_with(opening), "{reply}");
        assert_eq!(host.get("OnShellChanged", &[]).value(), again);
    }
}

#[test]
fn a_further_spot_appears_when_it_first_speaks() {
    let mut host = Host::new("*OnBoot\n  A&B: a\n*OnTalk\n  C: c\n");
    assert!(!host.get("OnBoot", &[]).value().contains(r"\p[2]"));
    assert_eq!(host.get("OnTalk", &[]).value(), r"\p[2]\s[10]\0\p[2]c\e");
    assert_eq!(host.get("OnTalk", &[]).value(), r"\p[2]c\e");
}

#[test]
fn the_default_handler_leaves_the_baseware_its_work() {
    let mut host = Host::new("*OnDefault\n  A: hm\n*OnMouseClick\n  &when: false\n  A: no\n");
    let left_alone = "OnUpdateProcessExec OnURLQuery OnResetWindowPos OnSNTPCompare OnRSSComplete \
        OnBIFFComplete OnMusicPlayEx OnUpdate.OnMD5CompareBegin OnHeadlinesense.OnFind OnSoundLoop \
        OnExecuteHTTPProgress OnGamepadButtonDown OnWeatherStation.Weather OnMahjong OnOtherThing";
    for event in left_alone.split(' ') {
        assert_eq!(host.get(event, &[]).status(), 204, "{event}");
    }
    for (event, references, said) in [
        ("OnUpdateComplete", &["none"][..], "hm"),
        ("OnOurOwn", &[], "hm"),
        ("OnKeyPress", &["a", "65", "1"], "hm"),
        ("OnKeyPress", &["a", "65", "7"], ""),
        ("OnFileDrop2", &["a.txt", "0", "text/plain"], "hm"),
        ("OnFileDrop2", &["a.txt\x01b.PNG", "0"], ""),
        ("OnFileDrop2", &["a.flac", "0", "audio/flac"], ""),
        ("OnMouseClick", &["1", "1", "0", "0", "", "1"], ""),
    ] {
        assert_eq!(host.said(event, references), said, "{event} {references:?}");
    }
}

#[test]
fn the_default_handler_waits_for_a_talk_or_a_menu() {
    let mut host = Host::new(
        "*OnDefault\n  A: hm\n*OnAsk\n  @?OnAsk \"Again\"\n*OnMenu\n  A: \\q[a,b]\n*OnLong\n  A: a@W(3000)\n",
    );
    for header in ["Status: talking", "Status: choosing,balloon(0=0)", "SenderType: embed"] {
        assert_eq!(host.send(&with(header), "OnOurOwn", &[]).status(), 204, "{header}");
    }
    for menu in ["OnAsk", "OnMenu"] {
        host.get(menu, &[]);
        assert_eq!(host.said("OnOurOwn", &[]), "", "{menu}");
        assert_eq!(host.said("OnChoiceTimeout", &[]), "hm");
    }
    host.send(NINIX, "OnLong", &[]);
    assert_eq!(host.send(NINIX, "OnOurOwn", &[]).text(), "");
    host.tick(3, NINIX);
    assert_eq!(host.send(NINIX, "OnOurOwn", &[]).text(), "hm");
}

#[test]
fn the_interval_starts_when_the_talk_is_over() {
    let speaking = [with("Status: talking"), "NOTIFY SHIORI/3.0\r\nStatus: choosing".to_owned()];
    for head in speaking {
        let mut host = Host::new("*OnTalk\n  A: talk\n");
        host.tick(30, &head);
        assert!(host.tick(9, GET).is_empty(), "{head}");
        assert_eq!(host.tick(1, GET), ["talk"]);
    }
    // A host that does not say so is taken to need as long as the script.
    let mut host = Host::new("*OnTalk\n  A: talk@W(15000)\n");
    assert_eq!(host.tick(10, GET), ["talk"]);
    assert!(host.tick(23, GET).is_empty());
    assert_eq!(host.tick(1, GET), ["talk"]);
}

#[test]
fn a_resource_is_no_talk() {
    let mut host = Host::new("*OnTalk\n  A: $talk_count\n*tooltip\n  A: tip\n");
    host.tick(9, GET);
    assert_eq!(host.said("tooltip", &[]), "tip");
    assert_eq!(host.tick(1, GET), ["1"]);
}

#[test]
fn an_embedded_reply_lets_the_script_go_on() {
    let mut host = Host::new("*OnName\n  A: Lee\\e no\n*OnNothing\n  $x = 1\n");
    let embed = with("SenderType: internal,embed");
    assert_eq!(host.send(&embed, "OnName", &[]).value(), r"\0Lee");
    assert_eq!(host.send(&embed, "OnNothing", &[]).status(), 204);
}

#[test]
fn the_tag_that_appends_stays_first() {
    let mut host = Host::new("*OnA\n  A: \\s[1]\n  B: \\Cb\n*OnB\n  A: a\\Cb\n");
    assert_eq!(host.get("OnA", &[]).value(), r"\C\0\s[1]\1b\e");
    assert_eq!(host.get("OnB", &[]).value(), r"\0a\Cb\e");
}

#[test]
fn nothing_is_said_or_asked_after_a_quit() {
    for quit in [">quit", "A: \\-late"] {
        let mut host = Host::new(&format!(
            "*OnBye\n  @?OnAsk \"Q\"\n  {quit}\n  B: late\n  >yield\n  @?OnAsk \"R\"\n  $*x = kept\n*OnAsk\n  A: $*x\n"
        ));
        let reply = host.get("OnBye", &[]);
        assert!(reply.value().ends_with(r"\-\e"), "{reply:?}");
        assert_eq!(host.get("OnChoiceSelect", &[&reply.choice_ids()[0]]).status(), 204);
        assert_eq!(host.said("OnAsk", &[]), "kept");
    }
}

#[test]
fn a_translator_that_changes_nothing_changes_nothing() {
    let mut host = Host::new("*OnTranslate\n  A: @sakura($0)\n");
    for script in [
        r"\0a\1b\0c\e",
        r"\h\s0a\w9\xb\u\s[10]c\e",
        r"no end 100% \_?\e\_? \あ",
        "\\Cが\\q[a,b\x01c]\\-\\e after",
        r"\s[open",
    ] {
        assert_eq!(host.get("OnTranslate", &[script]).value(), script);
    }
}

#[test]
fn a_dot_in_an_id_is_an_underscore_in_its_label() {
    let mut host = Host::new(
        "*OnUpdate_OnDownloadBegin\n  A: $event\n*char2_defaultx\n  A: \\s[1]20\n*quitbutton_caption\n  A: Bye\n",
    );
    assert_eq!(host.said("OnUpdate.OnDownloadBegin", &[]), "OnUpdate.OnDownloadBegin");
    assert_eq!(host.get("char2.defaultx", &[]).value(), "20");
    assert_eq!(host.get("quitbutton.caption", &[]).value(), "Bye");
}

#[test]
fn an_anchor_runs_the_label_of_its_id() {
    let mut host = Host::new(
        "*tea\n  A: tea\n*OnTea\n  A: event\n*OnAnchorSelect\n  &when: $0 == milk\n  A: own\n*milk\n  A: no\n",
    );
    assert_eq!(host.get("OnAnchorSelectEx", &["oolong", "tea"]).status(), 204);
    for (id, said) in [("tea", "tea"), ("OnTea", "event"), ("milk", "own"), ("te", "")] {
        assert_eq!(host.said("OnAnchorSelect", &[id]), said);
    }
}

#[test]
fn site_lines_make_a_menu() {
    let script = "*sakura_recommendsites\n  !site(Home \"https://a.example/\" banner: \"b.png\")\n  A: Go.\n\
                  \x20 !site(\"-\")\n  !site($0 $1)\n  A: Lost.\n  ！サイト（挨拶）\n  A: Hi.\n";
    let mut host = Host::with_files(&[("dic/a.pasta", script), ("pasta.toml", SETTINGS)]);
    let reply = host.get("sakura.recommendsites", &["a", r" Script:\-"]);
    let menu = "Home\x01https://a.example/\x01b.png\x01\\0Go.\\e\x02-\x01\x01\x02挨拶\x01script:\\0Hi.\\e\x01\x02";
    assert_eq!(reply.value(), menu);
    assert!(
        reply.header("ErrorDescription").unwrap().contains("a.pasta:5:3: error[script-as-address]")
    );
    let reply = host.get("sakura.recommendsites", &["a\x02b", "c\x01d"]);
    assert!(reply.value().contains("\x02a b\x01c d\x01\x01\\0Lost.\\e\x02"), "{reply:?}");
}

#[test]
fn a_talk_sets_headers_of_its_reply() {
    let mut host = Host::new(
        "*OnA\n  !header(marker $0)\n  ！ヘッダ（BalloonOffset　１０　－５）\n  !header(Reference0: Emily)\n\
         \x20 !header(\"X-SSTP-PassThru-Score\" 3)\n  !header(SecurityLevel local)\n  !header(Value x)\n  A: a\n",
    );
    let reply = host.get("OnA", &["one\nValue: \\-"]);
    assert_eq!(reply.value(), r"\0a\e");
    for (name, value) in [
        ("Marker", Some(r"one Value: \-")),
        ("BalloonOffset", Some("10,-5")),
        ("Reference0", Some("Emily")),
        ("X-SSTP-PassThru-Score", Some("3")),
        ("SecurityLevel", None),
    ] {
        assert_eq!(reply.header(name), value);
    }
    assert!(
        reply.header("ErrorDescription").unwrap().contains("a.pasta:7:3: warning[unknown-header]")
    );
}

#[test]
fn an_addressee_of_the_authors_does_not_talk_for_ever() {
    let mut host = Host::new("*OnCommunicate\n  !header(Reference0 Emily)\n  A: a\n");
    let mut addressee =
        || host.get("OnCommunicate", &["Teddy"]).header("Reference0").map(str::to_owned);
    assert_eq!(std::iter::from_fn(&mut addressee).collect::<Vec<_>>(), ["Emily"; 8]);
}
