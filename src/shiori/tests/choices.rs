use super::Host;

const GET: &str = "GET SHIORI/3.0";
const MENU: &str = r#"
*OnAsk
  $drink = tea
  A: Well?
  @?yes "Yes"
  @?more "More"
  -yes
  A: Your $drink.
  -more
  A: Really?
  @?yes "Yes"
*OnTalk
  A: Idle.
*OnChoiceTimeout
  A: Never mind.
*OnChoiceEnter
  A: \s[1]
*OnDefault
  A: Default.
"#;

fn asked() -> (Host, Vec<String>) {
    let mut host = Host::new(MENU);
    let ids = host.get("OnAsk", &[]).choice_ids();
    assert_eq!(ids.len(), 2);
    (host, ids)
}

#[test]
fn a_choice_goes_on_with_its_local_variables_once() {
    let (mut host, ids) = asked();
    assert_eq!(host.said("OnChoiceSelectEx", &["Yes", &ids[0]]), "Your tea.");
    assert_eq!(host.get("OnChoiceSelect", &[&ids[0]]).status(), 204);
}

#[test]
fn an_old_or_made_up_id_does_not_answer_the_next_question() {
    let (mut host, first) = asked();
    let second = host.get("OnChoiceSelect", &[&first[1]]).choice_ids();
    for id in [&first[0], &format!("{}7", second[0]), &format!("{}x", second[0]), "pasta."] {
        assert_eq!(host.get("OnChoiceSelect", &[id]).status(), 204, "{id}");
    }
    assert_eq!(host.said("OnChoiceSelect", &[&second[0]]), "Your tea.");
}

#[test]
fn an_id_from_before_a_restart_is_stale() {
    let (host, ids) = asked();
    let mut host = host.restart();
    host.get("OnAsk", &[]);
    assert_eq!(host.get("OnChoiceSelect", &[&ids[0]]).status(), 204);
}

#[test]
fn a_question_ends_with_its_balloon() {
    for (event, said) in [
        ("OnChoiceTimeout", "Never mind."),
        ("OnBalloonClose", ""),
        ("OnPastaReload", ""),
        ("OnTalk", "Idle."),
    ] {
        let (mut host, ids) = asked();
        assert_eq!(host.said(event, &[]), said);
        assert_eq!(host.get("OnChoiceSelect", &[&ids[0]]).status(), 204, "{event}");
        assert_eq!(host.tick(10, GET), ["Idle."], "{event}");
    }
}

#[test]
fn a_question_outlasts_what_leaves_its_balloon_alone() {
    let (mut host, ids) = asked();
    assert_eq!(host.get("OnChoiceEnter", &["Yes", &ids[0]]).status(), 200);
    assert_eq!(host.send("GET SHIORI/3.0\r\nSenderType: embed", "OnTalk", &[]).text(), "Idle.");
    assert!(host.tick(300, "GET SHIORI/3.0\r\nStatus: choosing,balloon(0=0)").is_empty());
    assert_eq!(host.said("OnChoiceSelect", &[&ids[0]]), "Your tea.");
}

#[test]
fn after_a_break_a_question_can_be_answered_but_holds_no_talk_back() {
    let (mut host, ids) = asked();
    host.get("OnBalloonBreak", &[r"\0an earlier script\e"]);
    assert_eq!(host.said("OnChoiceSelect", &[&ids[0]]), "Your tea.");

    let (mut host, _) = asked();
    host.get("OnBalloonBreak", &[]);
    assert_eq!(host.tick(10, GET), ["Idle."]);
}

#[test]
fn a_choice_before_a_pause_can_be_clicked_in_place_of_the_rest() {
    let mut host =
        Host::new("*OnTalk\n  A: ask\n  @?y \"Y\"\n  >yield\n  A: later\n  -y\n  A: yes\n");
    let ids = host.get("OnTalk", &[]).choice_ids();
    assert_eq!(host.said("OnChoiceSelect", &[&ids[0]]), "yes");
    assert_eq!(host.said("OnTalk", &[]), "ask");
    assert_eq!(host.said("OnTalk", &[]), "later");
}

#[test]
fn a_forgotten_question_does_not_silence_the_ghost_for_ever() {
    let (mut host, _) = asked();
    assert!(host.tick(59, GET).is_empty());
    assert_eq!(host.tick(1, GET), ["Idle."]);
}

#[test]
fn the_id_of_a_written_tag_finds_a_label() {
    let labels = "*OnPicked\n  A: event\n*plain\n  A: label\n";
    let mut host = Host::new(labels);
    assert_eq!(host.get("OnChoiceSelectEx", &["text", "plain"]).status(), 204);
    assert_eq!(host.said("OnChoiceSelect", &["plain"]), "label");
    assert_eq!(host.get("OnChoiceSelect", &["pla"]).status(), 204);

    let mut host = Host::new(&format!("{labels}*OnChoiceSelect\n  A: chose $0\n"));
    assert_eq!(host.said("OnChoiceSelect", &["plain"]), "chose plain");
    assert_eq!(host.said("OnChoiceSelect", &["OnPicked"]), "event");
}

#[test]
fn a_script_runs_past_clicks_but_not_without_end() {
    let mut host = Host::new("*OnA\n  A: a\\xb\n*OnB\n  !while true\n  A: \\x\n  !end\n");
    assert_eq!(host.get("OnA", &[]).value(), r"\0a\xb\e");
    assert_eq!(host.get("OnB", &[]).header("ErrorLevel"), Some("error"));
}
