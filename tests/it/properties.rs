//! What must hold for every input, on seeded random ones.

use pasta_rune::{Ghost, Token, Value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{ghost, ghost_of, spoken, transcript};

fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(20_260_101),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn seeded_ghost(script: &str, seed: u64) -> Ghost {
    Ghost::builder().seed(seed).load_strings([("a.pasta", script)]).unwrap()
}

/// Text made of whatever means something to Pasta, Rune, SakuraScript or SHIORI.
fn hostile_text() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "\\",
        "\\\\",
        "%",
        "\\-",
        "\\e",
        "\\n",
        "\\![vanishbymyself]",
        "%username",
        "%*",
        "[",
        "]",
        "[half]",
        "\"",
        ",",
        "2",
        "\r",
        "\n",
        "\u{1}",
        "\u{85}",
        "\u{2028}",
        "＠",
        "@x",
        "$x",
        "`${",
        "}",
        "\\_?",
        " ",
        "あ",
        "か\u{3099}",
        "\u{3099}",
        "👨‍👩‍👧",
    ];
    let piece = prop_oneof![4 => prop::sample::select(PIECES).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    prop::collection::vec(piece, 1..10).prop_map(|pieces| pieces.concat())
}

/// A reader of SakuraScript that shares no code with the engine's: the tags with their
/// arguments, and the text between them.
fn read_sakura(script: &str) -> (Vec<(String, Vec<String>)>, String) {
    let (mut tags, mut text, mut chars) = (Vec::new(), String::new(), script.chars().peekable());
    while let Some(c) = chars.next() {
        assert!(!c.is_control() && c != '\u{2028}', "{script:?}");
        match c {
            '%' => tags.push(("%".to_owned(), Vec::new())),
            '\\' if matches!(chars.peek(), Some('\\' | '%')) => text.extend(chars.next()),
            '\\' => {
                let name: String = chars.next_if_eq(&'_').into_iter().chain(chars.next()).collect();
                let mut arguments = Vec::new();
                let mut is_open =
                    !matches!(name.as_str(), "0" | "e") && chars.next_if_eq(&'[').is_some();
                while is_open {
                    let (mut argument, mut is_quoted) =
                        (String::new(), chars.next_if_eq(&'"').is_some());
                    loop {
                        match chars.next().expect("an unclosed tag") {
                            '\\' => argument.extend(chars.next()),
                            '"' if chars.next_if_eq(&'"').is_some() => argument.push('"'),
                            '"' => is_quoted = false,
                            end @ (',' | ']') if !is_quoted => break is_open = end == ',',
                            '%' | ']' => panic!("an unescaped sign in {script:?}"),
                            c => argument.push(c),
                        }
                    }
                    arguments.push(argument);
                }
                tags.push((name, arguments));
            }
            _ => text.push(c),
        }
    }
    (tags, text)
}

const FULL_WIDTH: &str = "＊＠＄％＆＞＜？！＃：（）＝＋－／｜、　０１２３";
const HALF_WIDTH: &str = "*@$%&><?!#:()=+-/|, 0123";
const EVERY_MARKER: &str = "＃　注
＠語：あ、い、う　＃　注
％さ
　＠顔：\\s[5]
＆種：１
＊始　＆重み：２
　％さ＝１、う＝０
　＄甲＝（１＋２）＊３－１／２％２
　＄＊乙＋＝１
　！もし　＄甲＞＝１　＆＆　！（＄＊乙＜０　｜｜　＄甲＝＝０）
　さ＆う：＠顔％（語）＄甲＠乱数（１　３）
　：＄＊乙
　！終
　！範囲　＄丙　１　２
　＞＊次＆種！＝２　＠種：１（＄丙、名：－３）
　！終
　＠？末「え」
　？末
　－末
　！絵（１）
＊次
　う：＄０＄名
";

#[test]
fn a_few_true_conditions_among_thousands_are_dealt_by_weight_and_in_any_order() {
    let never = "*t &when: false\n".repeat(2000);
    let script = format!("{never}*t &weight: 3\n  A: a\n{never}*t\n  A: b\n{never}");
    let mut ghost = Ghost::builder().seed(1).load_strings([("a.pasta", script)]).unwrap();
    let mut round = || -> String {
        (0..4).map(|_| transcript(ghost.label("t", &[]).unwrap()).replace("<A>", "")).collect()
    };
    let rounds: std::collections::BTreeSet<_> = (0..30).map(|_| round()).collect();
    assert_eq!(Vec::from_iter(rounds), ["aaab", "aaba", "abaa", "baaa"]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_deck_deals_each_card_once_a_round(weights in prop::collection::vec(0..4usize, 1..12), seed: u64) {
        let label = |(index, weight)| format!("*t\n  &weight: {weight}\n  A: {index}\n");
        let mut ghost = seeded_ghost(&weights.iter().enumerate().map(label).collect::<String>(), seed);
        for _ in 0..3 {
            let mut dealt = vec![0; weights.len()];
            for _ in 0..weights.iter().sum() {
                dealt[spoken(ghost.label("t", &[]).unwrap()).parse::<usize>().unwrap()] += 1;
            }
            prop_assert_eq!(&dealt, &weights);
        }
    }

    #[test]
    fn a_word_never_opens_a_round_with_the_value_that_closed_the_last(size in 2..6usize, seed: u64) {
        let values: Vec<_> = (0..size).map(|value| value.to_string()).collect();
        let mut ghost = seeded_ghost(&format!("@w: {}\n", values.join(",")), seed);
        let dealt: Vec<_> = (0..size * 8).map(|_| ghost.word("w").unwrap()).collect();
        prop_assert!(dealt.windows(2).all(|pair| pair[0] != pair[1]));
        prop_assert!(dealt.chunks(size).all(|round| values.iter().all(|value| round.contains(value))));
    }

    #[test]
    fn a_card_whose_condition_is_false_stays_in_the_deck(size in 2..8usize, closed_draws in 0..7usize, seed: u64) {
        let open: String = (0..size).map(|index| format!("*t\n  A: {index}\n")).collect();
        let mut ghost = seeded_ghost(&format!("{open}*t\n  &when: $*open\n  A: late\n"), seed);
        let mut dealt = Vec::new();
        for draw in 0..=size {
            ghost.set("open", draw >= closed_draws.min(size)).unwrap();
            dealt.push(spoken(ghost.label("t", &[]).unwrap()));
        }
        prop_assert!(!dealt[..closed_draws.min(size)].contains(&"late".to_owned()));
        dealt.sort();
        dealt.dedup();
        prop_assert_eq!(dealt.len(), size + 1);
    }

    #[test]
    fn changing_marker_widths_changes_nothing(halved in prop::collection::vec(any::<bool>(), EVERY_MARKER.chars().count())) {
        let halve = |c| FULL_WIDTH.chars().zip(HALF_WIDTH.chars()).find(|(full, _)| *full == c).map_or(c, |(_, half)| half);
        let mixed: String = EVERY_MARKER.chars().zip(halved).map(|(c, is_halved)| if is_halved { halve(c) } else { c }).collect();
        let play = |script: &str| {
            let mut ghost = ghost(script);
            assert_eq!(ghost.diagnostics(), []);
            ghost.label("始", &[]).unwrap().collect::<Vec<_>>()
        };
        let expected = play(EVERY_MARKER);
        prop_assert!(transcript(expected.clone()).ends_with("1{/sync}<う>1-3<う>2-3{q:え}{!絵:1}"), "{expected:?}");
        prop_assert_eq!(play(&mixed), expected);
    }

    #[test]
    fn the_text_tokens_joined_give_back_the_speech(text in hostile_text()) {
        let text = format!("<{}>", text.replace(['\r', '\n'], ""));
        let written = text.replace('\\', "\\\\").replace('%', "\\%").replace('％', "％\\i[0]");
        let written: String = written.chars().flat_map(|c| std::iter::repeat_n(c, if "@＠$＄".contains(c) { 2 } else { 1 })).collect();
        let tokens: Vec<_> = ghost(&format!("*a\n  A: {written}\n")).label("a", &[]).unwrap().collect();
        let each_has_a_wait = tokens.iter().zip(&tokens[1..]).all(|pair| matches!(pair, (Token::Text { .. }, Token::Wait { .. })) || !matches!(pair.0, Token::Text { .. }));
        prop_assert!(each_has_a_wait);
        prop_assert_eq!(spoken(tokens), text);
    }

    #[test]
    fn no_variable_or_argument_can_put_markup_into_sakura_script(text in hostile_text()) {
        let script = "@w: $0\n*OnX\n  A: $*v\\n$0@w@same($r0)@tag(s $0)@tag(\"!\" raise $*v $0)\n  @?OnX \"$0\"\n";
        let quiet = "[wait]\ndakuten = 50\nhandakuten = 50\nleader = 50\n";
        let mut ghost = ghost_of(&[("a.pasta", script), ("main.rune", "fn same(x) { x }"), ("pasta.toml", quiet)]);
        ghost.set("v", Value::from(text.as_str())).unwrap();
        let tokens: Vec<_> = ghost.event("OnX", &[&text]).unwrap().collect();
        let (mut tags, said) = read_sakura(&ghost.sakura_renderer().render(tokens));
        tags.retain(|(name, arguments)| name != "_w" || arguments != &["0"]);

        let as_plain = |text: &str| text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ");
        let plain = as_plain(&text);
        let tag = |name: &str, arguments: &[&str]| (name.to_owned(), arguments.iter().map(|text| (*text).to_owned()).collect::<Vec<_>>());
        let lines = text.replace("\r\n", "\n").replace('\r', "\n");
        let breaks = tags.drain(1..2 + 4 * lines.matches('\n').count());
        prop_assert!(breaks.into_iter().all(|found| found == tag("n", &[])));
        // The choice needs no line break of its own after one in the speech.
        if lines.ends_with('\n') {
            tags.insert(3, tag("n", &[]));
        }
        prop_assert_eq!(said, as_plain(&lines.replace('\n', "")).repeat(4));
        prop_assert_eq!(tags, [
            tag("0", &[]), tag("s", &[&plain]), tag("!", &["raise", &plain, &plain]),
            tag("n", &[]), tag("q", &[&plain, "0"]), tag("n", &[]), tag("e", &[]),
        ]);
    }
}
