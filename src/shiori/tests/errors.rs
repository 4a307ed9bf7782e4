use std::fs;

use super::Host;
use crate::shiori::log::MAX_BYTES;

#[test]
fn a_run_time_error_reaches_the_headers_and_the_log_and_the_talk_goes_on() {
    let mut host = Host::new("*OnA\n  A: a$unset\n  A: b$other\n*OnB\n  A: fine\n");
    assert_eq!(host.get("OnB", &[]).header("ErrorLevel"), None);
    assert!(!host.folder.path().join("profile/pasta.log").exists());

    let reply = host.get("OnA", &[]);
    assert_eq!((&*reply.text(), reply.header("ErrorLevel")), ("ab", Some("error\x01error")));
    let descriptions: Vec<_> = reply.header("ErrorDescription").unwrap().split('\x01').collect();
    assert!(descriptions[0].starts_with("dic/a.pasta:2:"), "{descriptions:?}");
    assert!(descriptions[1].starts_with("dic/a.pasta:3:"), "{descriptions:?}");
    let log = host.read("profile/pasta.log");
    assert!(descriptions.iter().all(|description| log.contains(description)), "{log}");
    assert_eq!(host.get("OnB", &[]).header("ErrorLevel"), None);
}

#[test]
fn load_errors_wait_for_a_reply_that_is_read() {
    let mut host = Host::new("*OnBoot\n  A: hello\n  $x = (\n");
    assert_eq!(host.notify("OnInitialize", &[]).header("ErrorLevel"), None);
    let reply = host.get("OnBoot", &[]);
    assert_eq!((&*reply.text(), reply.header("ErrorLevel")), ("hello", Some("error")));
}

#[test]
fn a_ghost_with_nothing_to_load_says_so_and_can_be_mended() {
    let mut host = Host::with_files(&[]);
    let reply = host.get("OnFirstBoot", &[]);
    assert!(reply.text().contains("nothing to load"), "{reply:?}");
    assert!(reply.value().contains(r"\0\s[0]"));
    assert_eq!(reply.header("ErrorLevel"), Some("critical"));
    assert_eq!(reply.choice_ids(), ["OnPastaReload"]);
    assert_eq!(host.get("name", &[]).value(), "pasta-rune");
    assert!(host.tick(20, "GET SHIORI/3.0").is_empty());

    host.write("dic/a.pasta", "*OnTalk\n  A: mended\n");
    // As ninix sends it.
    host.get("OnChoiceSelect", &["OnPastaReload"]);
    assert_eq!(host.said("OnMouseDoubleClick", &[]), "mended");
}

#[test]
fn a_ghost_silenced_by_errors_shows_them_as_text() {
    for script in ["*OnBoot\n  !if true\n  A: hello\n", "*OnBoot\n  $x = \"\\\\-\" * 2\n"] {
        let reply = Host::new(script).get("OnBoot", &[]);
        assert!(reply.text().contains("dic/a.pasta:2:"), "{reply:?}");
        assert!(!crate::shiori::script::quits(reply.value()), "{reply:?}");
    }
}

#[test]
fn a_failed_event_that_stands_for_the_boot_explains_itself_or_gives_way() {
    for event in ["OnFirstBoot", "OnGhostChanged", "OnGhostCalled", "OnVanished"] {
        let reply = Host::new(&format!("*{event}\n  A: $*unset\n")).get(event, &[]);
        assert!(reply.text().contains("dic/a.pasta:2:"), "{reply:?}");
        let reply = Host::new(&format!("*{event}\n  $x = $*unset\n")).get(event, &[]);
        assert_eq!(reply.status(), 204, "{event}");
    }
}

#[test]
fn a_boot_that_only_gives_orders_is_not_replaced_by_errors_elsewhere() {
    for event in ["OnFirstBoot", "OnBoot"] {
        let mut host =
            Host::new(&format!("*{event}\n  A: \\![raise,OnIntro]\n*OnTalk\n  $x = (\n"));
        assert_eq!(host.get(event, &[]).value(), r"\0\s[0]\0\![raise,OnIntro]\e");
    }
}

#[test]
fn a_failed_reload_says_why_and_keeps_the_ghost() {
    let mut host = Host::new("*OnTalk\n  A: old\n");
    fs::remove_dir_all(host.folder.path().join("dic")).unwrap();
    assert!(host.said("OnPastaReload", &[]).contains("nothing to load"));
    assert_eq!(host.said("OnTalk", &[]), "old");
}

#[test]
fn the_log_and_the_headers_stay_bounded() {
    let mut host = Host::new(&format!("*OnA\n{}", "  $x = $unset\n".repeat(30)));
    for _ in 0..300 {
        let reply = host.get("OnA", &[]);
        assert_eq!(reply.header("ErrorLevel").unwrap().split('\x01').count(), 16);
    }
    host.write("dic/a.pasta", &format!("*OnA\n{}", "  $x = (\n".repeat(5000)));
    host.get("OnPastaReload", &[]);
    for log in ["profile/pasta.log", "profile/pasta.old.log"] {
        assert!((1..=MAX_BYTES).contains(&host.read(log).len()), "{log}");
    }
}

#[test]
fn a_profile_that_cannot_be_written_is_told_in_the_headers() {
    let mut host = Host::with_files(&[("dic/a.pasta", "*OnClose\n  A: bye\n")]);
    host.write("profile", "a file in the folder's place");
    let reply = host.get("OnClose", &[]);
    assert_eq!((&*reply.text(), reply.header("ErrorLevel")), ("bye", Some("critical")));
}

#[test]
fn a_panic_costs_one_reply() {
    let mut host = Host::new("*OnTalk\n  A: talk\n");
    let now = host.now.take();
    let reply = host.get("OnTalk", &[]);
    assert_eq!((reply.status(), reply.header("ErrorLevel")), (500, Some("critical")));
    assert!(host.read("profile/pasta.log").contains("the clock is broken"));
    assert_eq!(host.get("OnClose", &[]).value(), r"\-\e");

    let mut host = host.restart();
    assert!(host.said("OnBoot", &[]).contains("the clock is broken"));
    host.now.set(now);
    host.get("OnPastaReload", &[]);
    assert_eq!(host.said("OnTalk", &[]), "talk");
}
