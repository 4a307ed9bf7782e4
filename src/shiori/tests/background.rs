//! Talks that wait for a background peer, which answers once the test has made the file `go`.

use super::{Host, Reply, SETTINGS};

const TICK: [&str; 4] = ["0", "0", "0", "1"];
const PEERS: &str = r#"
[saori.slow]
program = "/bin/sh"
args = ["-c", "until [ -e go ]; do sleep 0.01; done; echo late"]
timeout = 60000
background = true
allow_external = true
[saori.echo]
program = "/bin/echo"
timeout = 60000
[shiori]
allow_external = true
[limits]
peer_time = 60000
"#;

fn host(script: &str) -> Host {
    Host::with_files(&[("dic/a.pasta", script), ("pasta.toml", &[SETTINGS, PEERS].concat())])
}

impl Host {
    fn let_peer_answer(&self) {
        self.write("go", "");
        self.shiori.session.as_ref().unwrap().ghost.wait_for_peers();
    }

    fn after_answer(&mut self) -> Reply {
        self.let_peer_answer();
        self.now.set(self.now.get().map(|now| now.plus_seconds(2)));
        self.get("OnSecondChange", &TICK)
    }
}

const ASK: &str = "*OnAsk\n  A: Hm\n  B: so @slow()\n*OnPoke\n  A: Ouch\n*OnClose\n  A: Bye";

#[test]
fn the_rest_goes_on_in_the_same_balloon_when_the_ghost_may_speak() {
    let mut host = host(ASK);
    assert_eq!(host.get("OnAsk", &[]).value(), r"\0Hm\1so \e");
    assert_eq!(host.get("OnSecondChange", &TICK).status(), 204);
    host.let_peer_answer();
    assert_eq!(host.get("OnSecondChange", &["0", "0", "0", "0"]).status(), 204);
    assert_eq!(host.notify("OnSecondChange", &["0", "0", "0", "0"]).status(), 204);
    assert_eq!(host.after_answer().value(), r"\C\1late\e");
}

#[test]
fn after_another_talk_or_a_closed_balloon_the_rest_starts_afresh() {
    for event in ["OnPoke", "OnBalloonTimeout", "OnBalloonClose"] {
        let mut host = host(ASK);
        host.get("OnAsk", &[]);
        assert_eq!(host.said(event, &[]), if event == "OnPoke" { "Ouch" } else { "" });
        let rest = host.after_answer();
        assert!(rest.value().starts_with(r"\1") && rest.text() == "late", "{rest:?}");
    }
}

#[test]
fn choices_from_before_the_call_are_offered_again_if_they_were_wiped() {
    let mut host = host(
        "*OnAsk\n  @?a \"One\"\n  $x = @slow()\n  @?a \"Two\"\n  -a\n  A: ok\n*OnPoke\n  A: Ouch",
    );
    assert_eq!(host.get("OnAsk", &[]).choice_ids().len(), 1);
    host.get("OnPoke", &[]);
    let ids = host.after_answer().choice_ids();
    assert_eq!((ids.len(), &*host.said("OnChoiceSelect", &[&ids[0]])), (2, "ok"));
}

#[test]
fn headers_and_the_addressee_go_with_what_is_said() {
    let mut host = host("*OnCommunicate\n  !header(Marker m)\n  $x = @slow()\n  A: $x");
    let first = host.get("OnCommunicate", &["Emily", "hi"]);
    assert_eq!((first.status(), first.header("Marker")), (204, None));
    let rest = host.after_answer();
    assert_eq!(rest.text(), "late");
    assert_eq!([rest.header("Marker"), rest.header("Reference0")], [Some("m"), Some("Emily")]);
}

#[test]
fn a_first_boot_that_waits_is_not_taken_for_silence() {
    let mut host = host("*OnFirstBoot\n  $x = @slow()\n  A: $x");
    assert_eq!(host.get("OnFirstBoot", &["0"]).status(), 200);
    assert_eq!(host.after_answer().text(), "late");
}

#[test]
fn a_notice_goes_on_unheard() {
    let mut host = host("*OnNote\n  $*got = @slow()\n  A: unheard\n*OnShow\n  A: $*got");
    host.notify("OnNote", &[]);
    assert_eq!(host.after_answer().status(), 204);
    assert_eq!(host.said("OnShow", &[]), "late");
}

#[test]
fn a_goodbye_and_a_reload_cancel_what_waits() {
    for event in ["OnClose", "OnPastaReload"] {
        let mut host = host(ASK);
        host.get("OnAsk", &[]);
        assert_eq!(host.get(event, &[]).header("ErrorLevel"), None);
        let after = host.after_answer();
        assert_eq!((after.status(), after.header("ErrorLevel")), (204, None));
    }
}

#[test]
fn a_reply_that_nothing_can_follow_waits_for_the_answer() {
    let mut host = host("*OnClose\n  A: Bye @slow()");
    host.write("go", "");
    assert_eq!(host.said("OnClose", &[]), "Bye late");
}

#[test]
fn a_talk_stays_external_when_a_local_tick_goes_on_with_it() {
    let mut host = host("*OnAsk\n  A: @slow()/@echo(ran)");
    host.send("GET SHIORI/3.0\r\nSecurityLevel: external", "OnAsk", &[]);
    let rest = host.after_answer();
    assert_eq!(rest.text(), "late/");
    assert!(rest.header("ErrorDescription").unwrap().contains("another machine"), "{rest:?}");
}
