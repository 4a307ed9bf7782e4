//! The basic promises of the script engine, one test for each.

use pasta_rune::{Ghost, Token, Value, WaitKind};

use crate::support::{Folder, TestClock, ghost, spoken, transcript};

fn tokens(body: &str) -> Vec<Token> {
    ghost(&format!("＊話\n{body}\n")).label("話", &[]).unwrap().collect()
}

/// A test that plays the lines of one label and compares the transcript.
macro_rules! says {
    ($($name:ident: $body:literal => $expected:literal;)*) => {$(
        #[test]
        fn $name() {
            assert_eq!(transcript(tokens($body)), $expected);
        }
    )*};
}

says! {
    runs_satori_like_dialogue: "　ミナ：やあ\n　トト：おう" => "<ミナ>やあ<トト>おう";
    a_talk_is_a_block: "　ミナ：一\n＊次\n　ミナ：二" => "<ミナ>一";
    text_and_commands_mix: "　ミナ：あ\\s[1]い＠W（5）う" => "<ミナ>あ{s:1}い{w5}う";
    a_talk_calls_a_talk: "　＞次\n　ミナ：一\n＊次\n　ミナ：二" => "<ミナ>二<ミナ>一";
    basic_tags_become_tokens: "　ミナ：あ\\c\\i[2]\\eい" => "<ミナ>あ{c}{raw:\\i[2]}";
    surface_tags_become_tokens: "　ミナ：\\s[12]\\s3" => "<ミナ>{s:12}{s:3}";
    wait_tags_become_tokens: "　ミナ：\\w[30]\\_w[40]\\w2" => "<ミナ>{w30}{w40}{w100}";
    speaker_tags_become_tokens: "　ミナ：\\1\\0\\u\\h\\p[2]\n　トト：" => "<ミナ><トト><ミナ><トト><ミナ><2><トト>";
    newline_tags_become_tokens: "　ミナ：あ\\nい" => "<ミナ>あ{n}い";
    commands_of_the_authors_own: "　！花火（赤　３）" => "{!花火:赤,3}";
    variables_expand_in_text: "　＄名＝猫\n　ミナ：%(名)と＄名　と＠名" => "<ミナ>猫と猫と猫";
    a_condition_picks_a_branch: "　！もし　０\n　ミナ：甲\n　！でなければ\n　ミナ：乙\n　！終" => "<ミナ>乙";
    loops_repeat_their_lines: "　！範囲　＄i　１　２\n　！c（＄i）\n　！終\n　！回　２\n　！r\n　！終\n　！間　＄i\n　＄i－＝１\n　！w\n　！終"
        => "{!c:1}{!c:2}{!r:}{!r:}{!w:}{!w:}";
    comparisons_give_booleans: "  !c(1 == 1, 1 != 1, 1 < 2, 1 > 2, 2 <= 2, 1 >= 2)" => "{!c:true,false,true,false,true,false}";
    and_or_and_not_combine_booleans: "  !c(true and false, true or false, not true)" => "{!c:false,true,false}";
    operators_do_arithmetic: "  !c(7 + 2, 7 - 2, 7 * 2, 7 / 2, 7 % 2)" => "{!c:9,5,14,3.5,1}";
    speakers_take_turns: "　ミナ：あ\n　トト：い\n　ミナ：う" => "<ミナ>あ<トト>い<ミナ>う";
    a_speaker_interrupts: "　ミナ：あ\n　トト：＠割込　い" => "<ミナ>あ<トト>{cut}い";
    speakers_share_variables: "　＄x＝茶\n　ミナ：＄x\n　トト：＄x" => "<ミナ>茶<トト>茶";
}

#[test]
fn reads_utf8_files() {
    let folder = Folder::new(&[("dic/会話.pasta", "＊話\n　ミナ：🍝\n")]);
    assert_eq!(spoken(Ghost::load(&folder.path).unwrap().label("話", &[]).unwrap()), "🍝");
}

#[test]
fn the_ir_holds_speakers_surfaces_text_and_waits() {
    let expected = [
        Token::Speaker { name: "ミナ".into(), spot: 0 },
        Token::Surface { id: "1".into() },
        Token::Text { text: "が".into() },
        Token::Wait { ms: 100, kind: WaitKind::Dakuten },
        Token::End,
    ];
    assert_eq!(tokens("　ミナ：\\s[1]が"), expected);
}

#[test]
fn the_ir_has_room_for_what_it_does_not_know() {
    let unknown = Token::Sakura { raw: "\\![set,balloonwait,2]".into() };
    assert_eq!(
        tokens("　ミナ：\\![set,balloonwait,2]\n　＞チェイントーク")[1..],
        [unknown, Token::Pause]
    );
}

/// `.ci/run` also builds the token types without the engine.
#[test]
fn a_typewriter_reads_the_ir_from_its_json() {
    let sent = tokens("　ミナ＆トト：あ\n　！c（１　０．５　a　k：null）");
    assert_eq!(
        serde_json::from_str::<Vec<Token>>(&serde_json::to_string(&sent).unwrap()).unwrap(),
        sent
    );
}

#[test]
fn globals_last_and_locals_do_not() {
    let mut ghost = ghost("＊話\n　＄＊g＋＝１\n　＄l＋＝１\n　ミナ：＄＊g＄l\n");
    assert_eq!([(); 2].map(|()| spoken(ghost.label("話", &[]).unwrap())), ["11", "21"]);
    assert_eq!((ghost.get("g"), ghost.get("l")), (Some(2.into()), None));
}

#[test]
fn variables_have_types() {
    let mut ghost = ghost("＊話\n　＄＊s＝「１」\n　＄＊n＝１\n　＄＊b＝true\n");
    ghost.label("話", &[]).unwrap().for_each(drop);
    assert_eq!(
        ["s", "n", "b"].map(|name| ghost.get(name).unwrap()),
        [Value::from("１"), 1.into(), true.into()]
    );
}

#[test]
fn the_engine_provides_system_variables() {
    let clock = TestClock::at("2026-01-05T11:59:00");
    let mut ghost = clock
        .builder()
        .load_strings([("a.pasta", "＊話\n　ミナ：＄月＄曜日＄時12＄起動時間／＄会話回数")])
        .unwrap();
    assert_eq!(spoken(ghost.label("話", &[]).unwrap()), "1月月曜日午前11時0／1");
    clock.advance(60);
    assert_eq!(spoken(ghost.label("話", &[]).unwrap()), "1月月曜日正午60／2");
}

#[test]
fn a_draw_is_random() {
    let mut ghost = ghost("＊話\n　ミナ：＠選ぶ（a　b）＠乱数（１　２）\n");
    let heard: std::collections::BTreeSet<_> =
        (0..60).map(|_| spoken(ghost.label("話", &[]).unwrap())).collect();
    assert_eq!(Vec::from_iter(heard), ["a1", "a2", "b1", "b2"]);
}

#[test]
fn three_speakers_speak_together() {
    let tokens = tokens("　ミナ＆トト＆クロ：あ");
    assert_eq!(tokens[1], Token::SyncBegin { spots: vec![0, 1, 2] });
    assert_eq!(transcript(tokens), "<ミナ>{sync}あ{/sync}");
}

fn answer(script: &str, event: &str, references: &[&str]) -> Option<String> {
    ghost(script).event(event, references).map(spoken)
}

#[test]
fn an_event_runs_the_label_of_its_name() {
    let script = "＊OnMouseClick\n　ミナ：押\n＊OnMouseClickEx\n　ミナ：別\n";
    assert_eq!(answer(script, "OnMouseClick", &[]).as_deref(), Some("押"));
    assert_eq!(answer(script, "OnMouse", &[]), None);
}

#[test]
fn a_double_click_starts_a_talk() {
    assert_eq!(answer("＊OnTalk\n　ミナ：話\n", "OnMouseDoubleClick", &[]).as_deref(), Some("話"));
}

#[test]
fn a_handler_gets_the_arguments() {
    let said = answer(
        "＊OnMouseClick\n　ミナ：$x,$y,＄対象,＄部位,＄４\n",
        "OnMouseClick",
        &["3", "4", "0", "1", "Head"],
    );
    assert_eq!(said.as_deref(), Some("3,4,1,Head,Head"));
}

#[test]
fn the_default_handler_takes_other_events() {
    let script = "＊OnDefault\n　ミナ：＄イベント\n";
    assert_eq!(answer(script, "OnUnheardOf", &[]).as_deref(), Some("OnUnheardOf"));
    assert_eq!(
        ["OnFirstBoot", "OnSecondChange", "version"].map(|event| answer(script, event, &[])),
        [None, None, None]
    );
}
