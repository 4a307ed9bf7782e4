//! `＄％name`, with a baseware that answers and with one that does not.

use super::Host;

const GET: &str = "GET SHIORI/3.0";
const SCRIPT: &str = "
*OnAsk
  Ann: Hm.
  Bob: This is
       $%baseware.name $%baseware.version.
  Ann: In $%system.year.
*OnTalk
  Ann: Chat.
*OnDefault
  Ann: Default.
";

#[test]
fn the_talk_goes_on_in_its_balloons_with_the_answer_as_text() {
    let mut host = Host::new(SCRIPT);
    assert_eq!(
        host.get("OnAsk", &[]).value(),
        r"\0Hm.\1This is\![get,property,OnPastaProperty1,baseware.name,baseware.version]\e"
    );
    assert_eq!(host.get("OnPastaProperty2", &["early"]).status(), 204);
    assert_eq!(
        host.get("OnPastaProperty1", &[r"\-", "2.6"]).value(),
        r"\C\1 \\- 2.6.\![get,property,OnPastaProperty2,system.year]\e"
    );
    assert_eq!(host.get("OnPastaProperty2", &["2026"]).value(), r"\C\1\0\nIn 2026.\e");
    assert_eq!(host.get("OnPastaProperty2", &["again"]).status(), 204);
}

#[test]
fn after_five_seconds_of_silence_the_talk_goes_on_and_asks_no_more() {
    let mut host = Host::new(SCRIPT);
    host.get("OnAsk", &[]);
    assert!(host.tick(30, &format!("{GET}\r\nStatus: talking")).is_empty());
    assert!(host.tick(4, GET).is_empty());
    assert_eq!(host.tick(1, GET), [" .In ."]);
    assert_eq!(host.get("OnPastaProperty1", &["late"]).status(), 204);
    assert!(host.get("OnAsk", &[]).value().contains("OnPastaProperty2"));
}

#[test]
fn a_loop_asks_before_each_test_and_an_update_reads_first() {
    let mut host = Host::new(
        "*OnAsk\n  !while $%currentghost.scope(0).x < 20\n    $%currentghost.scope(0).x += 5\n  !end\n  Ann: There.\n",
    );
    host.get("OnAsk", &[]);
    host.get("OnPastaProperty1", &["10"]);
    let reply = host.get("OnPastaProperty2", &["10"]);
    assert!(reply.value().starts_with(r"\![set,property,currentghost.scope(0).x,15]"), "{reply:?}");
    assert_eq!(host.get("OnPastaProperty3", &["20"]).value(), r"\0There.\e");
}

#[test]
fn choices_from_before_the_request_can_be_answered() {
    let mut host = Host::new(
        "*OnAsk\n  @?yes\n  $name = $%baseware.name\n  @?no \"$name\"\n  -yes\n  Ann: Yes, $name.\n  -no\n",
    );
    let first = host.get("OnAsk", &[]).choice_ids().remove(0);
    assert!(host.get("OnPastaProperty1", &["SSP"]).value().starts_with(r"\C\0\q[SSP,"));
    assert_eq!(host.said("OnChoiceSelect", &[&first]), "Yes, SSP.");
}

#[test]
fn nothing_waits_where_no_answer_could_come() {
    let mut host = Host::new(
        "*init\n  $*name = $%baseware.name\n  $*ready = 1\n\
         *OnNote\n  $*name = $%baseware.name\n  $*ready += 1\n*OnClose\n  Ann: Bye$%baseware.name/$*ready.\n",
    );
    host.notify("OnNote", &[]);
    assert_eq!(host.said("OnClose", &[]), "Bye/2.");
}

#[test]
fn a_label_that_asks_every_second_leaves_room_for_random_talk() {
    let mut host =
        Host::new("*OnSecondChange\n  $*load = $%system.cpu.load\n*OnTalk\n  Ann: Load $*load.\n");
    let mut said = Vec::new();
    for request in 1..=12 {
        said.extend(host.tick(1, GET));
        host.get(&format!("OnPastaProperty{request}"), &["7"]);
    }
    assert_eq!(said, ["Load 7."]);
}

#[test]
fn a_talk_that_another_has_replaced_does_not_come_back() {
    let mut host = Host::new(&format!("{SCRIPT}*OnMouseDoubleClick\n  Bob: Ouch.\n"));
    host.get("OnAsk", &[]);
    assert_eq!(host.said("OnMouseDoubleClick", &[]), "Ouch.");
    assert!(host.tick(8, GET).is_empty());
}

#[test]
fn the_addressee_goes_with_the_reply_that_speaks() {
    let mut host = Host::new("*OnCommunicate\n  Ann: Hi $%baseware.name\n");
    assert_eq!(host.get("OnCommunicate", &["Emily", "hello"]).header("Reference0"), None);
    assert_eq!(host.get("OnPastaProperty1", &["SSP"]).header("Reference0"), Some("Emily"));
}
