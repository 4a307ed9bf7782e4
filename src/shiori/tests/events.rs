use std::collections::BTreeSet;

use super::Host;

const GET: &str = "GET SHIORI/3.0";

#[test]
fn the_engine_describes_itself_and_words_answer_the_rest() {
    let host = Host::new(
        "@name: mine\n@homeurl: https://example.com/a%20b/\n@homeurl2: no\n@ms: Bob\n\
         @sakura_portalsites: @sites\n*tooltip\n  A: tip $0\n*OnDefault\n  A: no\n",
    );
    host.write("main.rune", r#"fn sites() { "Home\x01https://example.com/\x02" }"#);
    let mut host = host.restart();
    assert_eq!(host.get("version", &[]).value(), env!("CARGO_PKG_VERSION"));
    assert_eq!(host.get("name", &[]).value(), "pasta-rune");
    assert_eq!(host.get("craftman", &[]).value(), "The pasta-rune project");
    assert!(host.get("log_path", &[]).value().ends_with("pasta.log"));
    assert_eq!(host.get("homeurl", &[]).value(), "https://example.com/a%20b/");
    assert_eq!(host.get(r"\ms", &[]).value(), "Bob");
    assert_eq!(host.get("sakura.portalsites", &[]).value(), "Home\x01https://example.com/\x02");
    assert_eq!(host.said("tooltip", &["1"]), "tip 1");
    assert_eq!(host.get("home", &[]).status(), 204);
}

#[test]
fn a_typed_name_is_no_tag_in_speech_or_as_username() {
    let mut host = Host::new("@username: $*name\n*OnUserInput\n  $*name = $1\n  A: $1\n");
    assert_eq!(host.get("OnUserInput", &["box", r"\-%me"]).value(), r"\0\\-\%me\e");
    assert_eq!(host.get("username", &[]).value(), "＼-％me");
}

#[test]
fn a_raised_event_is_never_answered_by_a_word() {
    let mut host = Host::new(
        "*init\n  name: \"\\\\-\"\n@greet: hi$*name\n@lone: $*name\n@ms: $*name\n*greet\n  A: @greet\n",
    );
    assert_eq!(host.get("greet", &[]).value(), r"\0hi\\-\e");
    assert_eq!(host.get("lone", &[]).value(), r"\-");
    assert_eq!(host.get(r"\ms", &[]).value(), "＼-");
    for kind in ["internal,raise", "embed"] {
        let reply = host.send(&format!("{GET}\r\nSenderType: {kind}"), "lone", &[]);
        assert_eq!(reply.status(), 204, "{kind}");
    }
}

#[test]
fn stroking_waits_for_the_end_of_a_talk_or_a_question() {
    let mut host = Host::new("*OnStroke\n  A: purr\n*OnAsk\n  A: well?\n  @?OnAsk \"Again\"\n");
    let stroke = |host: &mut Host, head: &str| -> String {
        (0..40)
            .map(|_| host.send(head, "OnMouseMove", &["1", "1", "0", "0", "Head"]).text())
            .collect()
    };
    assert_eq!(stroke(&mut host, "GET SHIORI/3.0\r\nStatus: talking"), "");
    host.get("OnAsk", &[]);
    assert_eq!(stroke(&mut host, GET), "");
    host.get("OnBalloonClose", &[]);
    assert_eq!(stroke(&mut host, GET), "purr");
}

#[test]
fn input_boxes_behave_alike_in_ssp_and_ninix() {
    let mut host = Host::new("*OnUserInput\n  A: input $0\n*OnNamed\n  A: named $0\n");
    let ninix = "GET SHIORI/3.0\r\nSender: ninix-aya";
    assert_eq!(host.send(ninix, "OnUserInput", &["OnNamed", "Ann"]).text(), "named Ann");
    // The box is called OnUserInput, and this is what was typed.
    assert_eq!(host.said("OnUserInput", &["OnNamed", ""]), "input OnNamed");
    assert_eq!(host.get("OnUserInputCancel", &["box", "timeout"]).value(), r"\e");
    assert_eq!(host.get("OnUserInputCancel", &["box", "close"]).status(), 204);
}

#[test]
fn the_ghost_talks_and_tells_the_hour_only_when_it_may() {
    let mut host = Host::new("*OnTalk\n  A: talk\n*OnHour\n  A: $hour\n");
    assert_eq!(host.tick(25, GET), ["talk", "talk"]);
    assert!(host.tick(25, "NOTIFY SHIORI/3.0").is_empty());
    assert!(host.tick(25, "GET SHIORI/3.0\r\nStatus: balloon(0=0),opening(input)").is_empty());
    assert_eq!(host.tick(1, "GET SHIORI/3.0\r\nStatus: online,balloon(0=0)"), ["talk"]);
    assert!(host.tick(1800, GET).contains(&"16".to_owned()));
}

#[test]
fn a_notification_sets_variables_but_uses_up_no_talk() {
    let talks: String = (0..8).map(|n| format!("*chat\n  A: {n}\n")).collect();
    let mut host = Host::new(&format!(
        "{talks}*OnTalk\n  >chat\n*OnNotifyUserInfo\n  $*user = $0\n*OnWho\n  A: $*user  $talk_count\n"
    ));
    host.notify("OnNotifyUserInfo", &["Ann"]);
    for _round in 0..4 {
        let mut heard = BTreeSet::new();
        for _ in 0..8 {
            assert_eq!(host.notify("OnTalk", &[]).status(), 204);
            heard.insert(host.said("OnTalk", &[]));
        }
        assert_eq!(heard.len(), 8);
    }
    assert_eq!(host.said("OnWho", &[]).replace(' ', ""), "Ann33");
}

#[test]
fn a_notification_leaves_a_paused_talk_paused() {
    let mut host = Host::new("*OnTalk\n  A: one\n  >yield\n  A: two\n");
    assert_eq!(host.said("OnTalk", &[]), "one");
    host.notify("OnTalk", &[]);
    assert_eq!(host.tick(10, GET), ["two"]);
    host.notify("OnTalk", &[]);
    assert_eq!(host.said("OnTalk", &[]), "one");
}

#[test]
fn a_silent_label_leaves_the_balloon_alone_and_the_menu_opens() {
    let mut host = Host::new("*OnQuiet\n  $*x = 1\n*OnDefault\n  A: default\n");
    assert_eq!(host.get("OnQuiet", &[]).status(), 204);
    assert_eq!(host.get("OnMouseClick", &["1", "1", "0", "0", "", "1"]).status(), 204);
    assert_eq!(host.said("OnMouseClick", &["1", "1", "0", "0", "", "0"]), "default");
}

#[test]
fn on_close_always_quits() {
    for (body, script) in [
        ("*OnOther\n  A: a", r"\-\e"),
        ("*OnClose\n  A: bye", r"\0bye\_w[800]\-\e"),
        ("*OnClose\n  A: bye\n  >quit(300)", r"\0bye\_w[300]\-\e"),
        ("*OnClose\n  A: a\\eb\\-", r"\0a\_w[800]\-\e"),
        ("*OnClose\n  A: a\\\\-", r"\0a\\-\_w[800]\-\e"),
        ("*OnClose\n  A: a\n  >yield\n  >quit(0)", r"\0a\_w[800]\-\e"),
        ("*OnClose\n  A: \\_?bye", r"\0\_?bye\_?\_w[800]\-\e"),
        ("*OnClose\n  A: \\_!a\\_?b\\-", r"\0\_!a\_?b\-\_!\_w[800]\-\e"),
        ("*OnClose\n  A: \\_?a\\_?", r"\0a\_w[800]\-\e"),
        ("*OnClose\n  ?OnClose", r"\-\e"),
    ] {
        assert_eq!(Host::new(body).get("OnClose", &["user"]).value(), script, "{body}");
    }
    let mut host = Host::new("*OnClose\n  A: Sure?\n  @?OnClose \"No\"\n");
    assert!(host.get("OnClose", &[]).value().ends_with(r"\-\e"));
    assert_eq!(host.get("OnCloseAll", &[]).status(), 204);
    assert!(Host::new("*OnCloseAll\n  A: a").get("OnCloseAll", &[]).value().ends_with(r"\-\e"));
    assert_eq!(Host::with_files(&[]).get("OnClose", &[]).value(), r"\-\e");
}

#[test]
fn a_goodbye_quits_through_the_events_that_it_raises() {
    let mut host = Host::new(
        "*OnClose\n  A: a\\![raise,OnBye]\n*OnBye\n  A: b\\![raise,last]\n*last\n  $*x = done\n*OnOther\n  A: c\n",
    );
    host.get("OnClose", &[]);
    assert_eq!(host.get("OnOther", &[]).value(), r"\0c\e");
    assert_eq!(host.get("OnBye", &[]).value(), r"\0b\![raise,last]\_w[800]\-\e");
    assert_eq!(host.get("last", &[]).value(), r"\-\e");
    assert!(host.read("profile/save.json").contains("done"));
    assert_eq!(host.get("OnBye", &[]).value(), r"\0b\![raise,last]\e");
}

#[test]
fn closing_saves_without_waiting_for_unload() {
    let mut host = Host::new("*OnClose\n  $*last = goodbye\n");
    host.get("OnClose", &[]);
    assert!(host.read("profile/save.json").contains("goodbye"));
}

#[test]
fn another_ghost_is_answered_but_not_for_ever() {
    let mut host = Host::new("*OnCommunicate\n  A: $1\n");
    let reply = host.get("OnCommunicate", &["user", "hello"]);
    assert_eq!((reply.value(), reply.header("Reference0")), (r"\0hello\e", None));
    let answer = |_| host.get("OnCommunicate", &["さくら", r"\-"]);
    let answers: Vec<_> = (0..10).map(answer).collect();
    assert_eq!(answers[0].value(), r"\0\\-\e");
    let is_addressed = |reply: &super::Reply| reply.header("Reference0") == Some("さくら");
    assert_eq!(answers.iter().position(|reply| !is_addressed(reply)), Some(8));
    assert!(is_addressed(&answers[9]));
}

#[test]
fn on_translate_rewrites_a_script_and_keeps_its_tags() {
    assert_eq!(Host::new("*OnDefault\n  A: a").get("OnTranslate", &[r"\0a\e"]).status(), 204);
    let mut host = Host::with_files(&[
        ("dic/a.pasta", "@username: Ann\n*OnTranslate\n  0: @sakura(@purr($0))\n"),
        ("main.rune", r#"fn purr(script) { script.replace("だ。", "にゃ。") }"#),
    ]);
    let script = |end| format!(r"\1\s[10]が\_w[50]\0a\\\%{end}\n\q[b,pasta.1.0]\n\1\nc\0d\xe\-\e");
    assert_eq!(host.get("OnTranslate", &[&script("だ。")]).value(), script("にゃ。"));
    assert_eq!(host.get("username", &[]).value(), "Ann");
    assert_eq!(host.get("OnTranslate", &["Ann"]).status(), 204);
}

#[test]
fn a_bad_translation_loses_neither_the_talk_nor_the_quit() {
    let reply = Host::new("*OnTranslate\n  0: a@missing()\n").get("OnTranslate", &[r"b\e"]);
    assert_eq!((reply.status(), reply.header("ErrorLevel")), (204, Some("error")));
    let reply = Host::new("*OnTranslate\n  0: a\n").get("OnTranslate", &[r"b\-\e"]);
    assert_eq!(reply.value(), r"a\_w[800]\-\e");
}

#[test]
fn either_way_of_reloading_keeps_the_state() {
    let script = |word| format!("*OnCount\n  $*n += 1\n  A: {word}$*n/$boot_count\n");
    let mut host = Host::new(&script("old"));
    assert_eq!(host.said("OnCount", &[]), "old1/1");
    host.write("dic/a.pasta", &(script("new") + "*OnPastaReload\n  A: done\n"));
    assert_eq!(host.said("OnPastaReload", &[]), "done");
    assert_eq!(host.said("OnCount", &[]), "new2/1");

    let mut host = host.restart();
    host.notify("OnInitialize", &["reload"]);
    assert_eq!(host.said("OnCount", &[]), "new3/1");
    assert_eq!(host.restart().said("OnCount", &[]), "new4/2");
}

#[test]
fn a_label_answers_a_resource_with_plain_text() {
    let mut host = Host::new(
        "*username\n  A: \\s[1]ボブ。$0\n*homeurl\n  A: https://example.com/a%20b%et/\n\
         *tooltip\n  A: a\\nb\n*getaistate\n  A: 1,$unset\n*greet\n  A: hi\n*OnTranslate\n  A: changed\n",
    );
    assert_eq!(host.get("username", &[r"\-%me"]).value(), "ボブ。＼-％me");
    assert_eq!(host.get("homeurl", &[]).value(), "https://example.com/a%20b%et/");
    assert_eq!(host.get("OnTranslate", &["https://example.com/a%20b%et/"]).status(), 204);
    assert_eq!(host.get("tooltip", &[]).value(), "a b");
    let failed = host.get("getaistate", &[]);
    assert_eq!((failed.status(), failed.header("ErrorLevel")), (204, Some("error")));
    assert_eq!(host.get("greet", &[]).value(), r"\0hi\e");
}
