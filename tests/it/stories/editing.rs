//! Saves that are opened after their story has been edited.

use std::fs;

use pasta_rune::{Error, Ghost, Talk, TalkState, Value};
use proptest::prelude::*;
use serde_json::Value as Json;

use super::saving::{reopen, run, saved, seeded};
use super::{play, stretch};
use crate::support::{Folder, repository, transcript};

/// Passes so many clicks and questions, with the last answer to each, and pulls what follows.
fn read(ghost: &mut Ghost, waits: usize) -> Talk {
    let mut talk = ghost.continue_story().unwrap();
    for _ in 0..waits {
        match stretch(&mut talk).1 {
            0 => talk.resume(),
            choices => talk.choose(choices - 1).unwrap(),
        }
    }
    stretch(&mut talk);
    talk
}

/// All that a reader gets who saved after so many waits and then had these edits made.
fn after_edits(name: &str, script: &str, waits: usize, edits: &[(&str, &str)]) -> String {
    let folder = Folder::new(&[(name, script)]);
    drop(read(&mut reopen(&folder), waits));
    let edit = |script: String, (old, new): &(&str, &str)| {
        assert!(script.contains(old), "{old}");
        script.replacen(old, new, 1)
    };
    folder.write(name, edits.iter().fold(script.to_owned(), edit));
    let mut ghost = reopen(&folder);
    assert_eq!(ghost.diagnostics(), []);
    // What it opens at must itself be a place that can be saved.
    let opening = transcript(ghost.continue_story().unwrap());
    drop(ghost);
    let all = transcript(play(reopen(&folder).continue_story().unwrap(), |_| 0));
    assert!(all.starts_with(&opening), "{all} after {opening}");
    all
}

/// `A:text` is a block of dialogue, and `;` ends a line.
fn knf(lines: &str) -> String {
    let line = |line: &str| match line.trim().strip_prefix("A:") {
        Some(text) => format!("#A\n{text}\n#\n"),
        None => format!("{}\n", line.trim()),
    };
    lines.split(';').map(line).collect()
}

#[test]
fn a_corrected_message_is_shown_as_it_is_now() {
    let script = knf("n = 1; A:one; A:teh second {n}; A:three");
    let corrected = after_edits("a.knf", &script, 1, &[("teh", "the")]);
    assert_eq!(corrected, "<A>the second 1{x}<A>three{x}");
    let rewritten = after_edits("a.knf", &script, 1, &[("teh second {n}", "Anew")]);
    assert_eq!(rewritten, "<A>Anew{x}<A>three{x}");

    let script = r#""one@" "teh $1@" "a qeustion" select("?") {"x"}"#;
    let edits = [("teh", "the"), ("qeu", "que")];
    let rest = "{n}a question{n}?{n}{q:x}";
    assert_eq!(after_edits("a.adv", script, 1, &edits), format!("one{{n}}the 0{{x}}{rest}"));
    assert_eq!(after_edits("a.adv", script, 2, &edits[1..]), format!("one{{n}}teh 0{rest}"));
}

#[test]
fn a_removed_message_opens_at_the_one_before_and_nothing_is_counted_twice() {
    let script = knf("A:one; A:two; n += 1; A:three; n += 10; A:four {n}");
    let gone = |text| format!("#A\n{text}\n#\n");
    assert_eq!(after_edits("a.knf", &script, 2, &[(&gone("three"), "")]), "<A>two{x}<A>four 11{x}");
    let both = [(&*gone("three"), ""), (&gone("two"), "")];
    assert_eq!(after_edits("a.knf", &script, 2, &both), "<A>one{x}<A>four 11{x}");
    assert_eq!(
        after_edits("a.knf", &script, 0, &[(&gone("one"), "")]),
        "<A>two{x}<A>three{x}<A>four 11{x}"
    );

    let script = r#""one/" $1 += 1 "two/" "three $1/""#;
    assert_eq!(after_edits("a.adv", script, 1, &[("\"two/\"", "")]), "one{x}{c}three 1{x}{c}");
}

#[test]
fn equal_messages_are_told_apart_by_what_surrounds_them() {
    let script = knf("A:...; A:one; A:...; A:two; A:...; A:three");
    let added = ("#A\none", "#A\n...\n#\n#A\nzero\n#\n#A\none");
    assert_eq!(
        after_edits("a.knf", &script, 2, &[added]),
        "<A>...{x}<A>two{x}<A>...{x}<A>three{x}"
    );
    let removed = ("one\n#\n#A\n...", "one");
    assert_eq!(
        after_edits("a.knf", &script, 2, &[removed]),
        "<A>one{x}<A>two{x}<A>...{x}<A>three{x}"
    );
}

#[test]
fn a_question_gains_an_option_and_is_asked_again_if_the_chosen_one_is_gone() {
    let script = knf(r#"A:so; choice {; "a" {; A:in a; }; "b" {; A:in b; }; }; A:end"#);
    let new = ("\"a\" {", "\"new\" {\n}\n\"a\" {");
    assert_eq!(after_edits("a.knf", &script, 1, &[new]), "<A>so{q:new}{q:a}{q:b}<A>end{x}");
    assert_eq!(after_edits("a.knf", &script, 2, &[new]), "<A>in b{x}<A>end{x}");
    let gone = ("\"b\" {\n#A\nin b\n#\n}\n", "");
    assert_eq!(after_edits("a.knf", &script, 2, &[gone]), "<A>so{q:a}<A>in a{x}<A>end{x}");
    let emptied = [("\"b\"", "\"bee\""), ("#A\nin b\n#\n", "")];
    assert_eq!(after_edits("a.knf", &script, 2, &emptied), "<A>so{x}<A>end{x}");
}

#[test]
fn a_new_variable_gets_its_first_value_and_the_readers_keep_theirs() {
    let script = knf("n = 1; A:one; *two; n += 1; if (n > 5) rich = 1; A:two; A:end {n}");
    let edits =
        [("n = 1", "n = 7\nhp = 3"), ("n += 1", "n += 1\nmp = n * 10"), ("{n}", "{n} {hp} {mp}")];
    assert_eq!(after_edits("a.knf", &script, 1, &edits), "<A>two{x}<A>end 2 3 20{x}");

    let script = r#""one/" goto b a: "unread/" b: "two/" "end/""#;
    let edits =
        [("goto", "$1 = 4 goto"), ("a:", "a: $2 = 5"), ("\"end/\"", "\"$1 $2 $3/\" $3 = 6")];
    assert_eq!(after_edits("a.adv", script, 1, &edits), "two{x}{c}4 0 0{x}{c}");

    let script = knf(r#"A:one; *b; A:two; A:end; jump("z"); *z"#);
    let edits = [("*b", "*b\ncall(\"init\")"), ("*z", "*init\nhp = 3\nret()\n*z"), ("end", "{hp}")];
    assert_eq!(after_edits("a.knf", &script, 1, &edits), "<A>two{x}<A>3{x}");

    let script = knf("sub s(a) {; A:one; A:two {a}; }; s(1)");
    let edits = [("(a) {", "(a) {\nb = a + 1"), ("{a}", "{b}")];
    assert_eq!(after_edits("a.knf", &script, 0, &edits), "<A>one{x}<A>two 2{x}");
}

#[test]
fn a_call_in_the_middle_of_an_expression_goes_on_with_what_was_worked_out() {
    let script =
        knf("n = 1; def f(k) {; n *= 10; A:f{k}; return k; }; x = n + f(2) * f(3) + n; A:{x}");
    assert_eq!(after_edits("a.knf", &script, 1, &[]), "<A>f3{x}<A>107{x}");
    let edits = [("n = 1", "n = 1\nse(1)"), ("def f", "def g"), ("f(3)", "g(3)"), ("f(2)", "g(2)")];
    assert_eq!(after_edits("a.knf", &script, 1, &edits[..1]), "<A>f3{x}<A>107{x}");
    assert_eq!(after_edits("a.knf", &script, 0, &edits), "<A>f2{x}<A>f3{x}<A>107{x}");
}

#[test]
fn labels_and_scripts_may_be_renamed_and_a_scene_may_move_to_another_file() {
    let script = knf(r#"call("b"); A:back; jump("end"); *b; A:one; A:two; ret(); *end"#);
    let renamed = [("\"b\"", "\"c\""), ("*b", "*c")];
    assert_eq!(after_edits("a.knf", &script, 1, &renamed), "<A>two{x}<A>back{x}");

    let folder = Folder::new(&[("main.knf", &knf("n = 1; *b; n += 1; A:one; A:two {n}"))]);
    drop(read(&mut reopen(&folder), 0));
    folder.write("main.knf", knf("n = 1; load_scene(\"next\")"));
    folder.write("next.knf", knf("n += 1; A:one; A:two {n}"));
    assert_eq!(run(&folder, &[]), ("<A>one{x}<A>two 2{x}".to_owned(), 0));
}

#[test]
fn a_place_that_is_gone_is_refused_with_an_offer_of_the_nearest_label() {
    let script = |b| knf(&format!("n = 1; *a; A:a {{n}}; n = 5; bg(1); {b} *c; A:c"));
    let folder = Folder::new(&[("a.knf", &script("*b; A:b;"))]);
    drop(read(&mut reopen(&folder), 1));
    let before = saved(&folder);
    for (edit, code) in [("x = (;", "save-waits-for-mending"), ("", "save-does-not-fit")] {
        folder.write("a.knf", script(edit));
        let mut ghost = reopen(&folder);
        let Err(Error::Save(refusal)) = ghost.continue_story() else { panic!("{code}") };
        assert_eq!((&*refusal.code, refusal.message.contains("`a`")), (code, edit.is_empty()));
        play(ghost.start_story().unwrap(), |_| 0);
        drop(ghost);
        assert_eq!((run(&folder, &[]), saved(&folder)), ((String::new(), 1), before.clone()));
    }
    let mut ghost = reopen(&folder);
    ghost.continue_story().unwrap_err();
    assert_eq!(transcript(ghost.continue_from_nearest_label().unwrap()), "{!bg:1}<A>a 5{x}");
    let texts: Vec<_> = ghost.backlog().into_iter().map(|(_, text)| text).collect();
    assert_eq!(texts, ["a 1", "b", "a 5"]);
    ghost.save().unwrap();
    assert_ne!(saved(&folder), before);
}

#[test]
fn a_renamed_variable_keeps_its_value() {
    let folder = Folder::new(&[("a.knf", &knf("old = 1; old += 1; A:one; A:{old}"))]);
    drop(read(&mut reopen(&folder), 0));
    folder.write("a.knf", knf("new = 1; new += 5; A:one; A:{new}"));
    folder.write("pasta.toml", "[renamed]\nold = \"new\"\n");
    assert_eq!(run(&folder, &[]), ("<A>one{x}<A>2{x}".to_owned(), 0));
}

#[test]
fn a_sub_is_no_value() {
    let folder = Folder::new(&[("a.knf", &knf("sub s() {; }; x = s(); A:one"))]);
    assert_eq!(run(&folder, &[]), ("{error}".to_owned(), 1));
}

#[test]
fn a_save_neither_grows_nor_replays_however_long_someone_has_read() {
    let script = r#"while(1) { $1 += 1 $2 = rand(1000, 9999) select("$2/") {"on"} }"#;
    let save_after = |waits| {
        let folder = Folder::new(&[("a.adv", script)]);
        drop(read(&mut reopen(&folder), waits));
        folder
    };
    let (short, long) = (save_after(500), save_after(5000));
    assert!(saved(&long).len() < saved(&short).len() + 50);
    // No replay could come to these.
    let mut save: Json = saved(&long).parse().unwrap();
    let place = &mut save["story"]["bookmark"]["place"];
    (place["stop"], place["variables"]["1"]) = ((1_u64 << 50).into(), (-7).into());
    long.write("save.json", save.to_string());
    let mut ghost = reopen(&long);
    drop(read(&mut ghost, 2));
    assert_eq!(ghost.get("1"), Some((-6).into()));
}

#[test]
fn a_transpiled_story_opens_a_save_of_its_edited_source() {
    let script =
        r#"while($1 < 2) { $1 += 1 if($1 == 2 && !$2) { "one/" } else { continue } "two/" }"#;
    let folder = Folder::new(&[("a.adv", script)]);
    drop(read(&mut reopen(&folder), 1));
    folder.write("a.adv", format!("\"new/\" {script}"));
    folder.write("a.rune", Ghost::load(folder.path.join("a.adv")).unwrap().transpile());
    assert_eq!(run(&folder, &["a.rune"]), ("two{x}{c}".to_owned(), 0));
}

fn fixture(name: &str) -> String {
    fs::read_to_string(repository().join("tests/saves").join(name)).unwrap()
}

#[test]
fn saves_of_both_formats_open_in_an_edited_story() {
    let script = fixture("story-edited.knf");
    let (stage, rest) = ("{!bg:pier}", "{q:Board}{q:Stay}<mio>Fare 3, Ann{x}<mio>Left 2{x}");
    let cases = [
        ("", "", format!("<mio>The ferry is lat.{rest}")),
        ("The wind", "The cold wind", format!("<mio>The ferry is lat.{rest}")),
        ("is lat.", "is late.", format!("<mio>The ferry is late.{rest}")),
        ("#mio\nThe wind is up.\n#\n", "", format!("<mio>The ferry is lat.{rest}")),
        (
            "  \"Sit\" {",
            "  \"Run\" {\n    coins = 0\n  }\n  \"Sit\" {",
            format!("<mio>The ferry is lat.{rest}"),
        ),
        ("coins = 4", "coins = 9", format!("<mio>The ferry is lat.{rest}")),
    ];
    for save in ["story-edited.1.json", "story-edited.2.json"] {
        for (old, new, expected) in &cases {
            let edited = format!("name = \"Ann\"\n{}", script.replacen(old, new, 1))
                .replace("{fare}", "{fare}, {name}");
            let folder =
                Folder::new(&[("story-edited.knf", &edited), ("save.json", &fixture(save))]);
            assert_eq!(
                run(&folder, &["--choose", "0"]),
                (format!("{stage}{expected}"), 0),
                "{save}: {new}"
            );
        }
    }
}

#[test]
fn a_save_of_format_1_goes_back_from_a_removed_message_and_skips_nothing() {
    let script = fixture("story-removed.adv")
        .replace("\"The boat is here./\"\n", "")
        .replace("wiat", "wait");
    let folder = Folder::new(&[
        ("story-removed.adv", &script),
        ("save.json", &fixture("story-removed.1.json")),
    ]);
    assert_eq!(run(&folder, &[]), ("We wait on the pier.{x}{c}Count: 11{x}{c}".to_owned(), 0));
}

#[test]
fn a_program_of_the_first_release_still_keeps_its_place() {
    let folder = Folder::new(&[("a.rune", &fixture("story-1.adv.rune"))]);
    folder.write("save.json", fixture("story-1.adv.json"));
    for _ in 0..2 {
        assert_eq!(run(&folder, &["a.rune"]).0, "{!play_se:9,0}rolled 116{n}{q:again}");
    }
    assert!(saved(&folder).contains("\"bookmark\": {") && !saved(&folder).contains("position"));
}

/// A story of scenes that jump to each other in the order of their numbers, wherever they stand.
#[derive(Clone, Debug)]
struct Novel {
    is_knf: bool,
    variables: Vec<u64>,
    scenes: Vec<(usize, Vec<Beat>)>,
}

#[derive(Clone, Debug, PartialEq)]
enum Beat {
    /// The number of its text, and how often that has been corrected.
    Say(u64, usize),
    Add(u64),
    Show(u64),
    /// The reader takes the option that has beats, whatever its index.
    Ask(u64, usize, Vec<Beat>),
    Unless(Vec<Beat>),
    Call,
}

fn words(number: u64, corrections: usize) -> String {
    let word = |shift: u64| {
        format!("{:x}", (number + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift & 0xffff)
    };
    format!("{} {} {}{}", word(8), word(24), word(40), "!".repeat(corrections))
}

impl Novel {
    fn block(&self, beats: &[Beat]) -> String {
        let beat = |beat: &Beat| match (beat, self.is_knf) {
            (Beat::Say(text, fixes), true) => format!("#A\n{}\n#\n", words(*text, *fixes)),
            (Beat::Say(text, fixes), false) => format!("\"{} /\"\n", words(*text, *fixes)),
            (Beat::Add(amount), _) => format!("{} += {amount}\n", self.variable(0)),
            (Beat::Show(id), true) => format!("bg({id})\n"),
            (Beat::Show(id), false) => format!("draw_bg({id})\n"),
            (Beat::Ask(id, others, beats), true) => {
                let others: String = (0..*others).map(|n| format!("\"no {n}\" {{\n}}\n")).collect();
                format!("choice {{\n{others}\"yes {id}\" {{\n{}}}\n}}\n", self.block(beats))
            }
            (Beat::Ask(id, others, beats), false) => {
                let others: String = (0..*others).map(|n| format!("{{\"no {n}\"}}\n")).collect();
                format!("select(\"\")\n{others}{{\"yes {id}\"\n{}}}\n", self.block(beats))
            }
            (Beat::Unless(beats), _) => {
                let test = format!("{0} < 0 || !({0} >= 0 && 1)", self.variable(0));
                format!("if ({test}) {{\n}} else {{\n{}}}\n", self.block(beats))
            }
            (Beat::Call, true) => "aside()\n".to_owned(),
            (Beat::Call, false) => "call aside\n".to_owned(),
        };
        beats.iter().map(beat).collect()
    }

    fn variable(&self, number: u64) -> String {
        format!("{}{number}", if self.is_knf { "v" } else { "$" })
    }

    fn script(&self) -> String {
        type Line = fn(usize) -> String;
        let (jump, label): (Line, Line) = match self.is_knf {
            true => (|n| format!("jump(\"s{n}\")\n"), |n| format!("*s{n}\n")),
            false => (|n| format!("goto s{n}\n"), |n| format!("s{n}:\n")),
        };
        let mut script: String =
            self.variables.iter().map(|n| format!("{} = {n}\n", self.variable(*n))).collect();
        script += if self.is_knf { "sub aside() {\n" } else { "def aside {\n" };
        script += &format!("{}}}\n{}", self.block(&[Beat::Add(100), Beat::Say(0, 0)]), jump(0));
        for (number, beats) in &self.scenes {
            script += &format!("{}{}{}", label(*number), self.block(beats), jump(number + 1));
        }
        script + &label(self.scenes.len())
    }

    /// Makes the edit of this kind, at a place that `dice` picks.
    fn edit(&mut self, kind: u8, dice: usize, fresh: u64) {
        let count = self.scenes.len();
        let mut beats = &mut self.scenes[dice % count].1;
        let mut index = dice / 7 % (beats.len() + 1);
        if dice.is_multiple_of(3)
            && matches!(beats.get(index), Some(Beat::Ask(..) | Beat::Unless(_)))
        {
            let (Beat::Ask(.., inner) | Beat::Unless(inner)) = &mut beats[index] else { return };
            (index, beats) = (dice / 11 % (inner.len() + 1), inner);
        }
        match (kind, beats.get_mut(index)) {
            (0, Some(Beat::Say(_, corrections))) => *corrections += 1,
            (1, Some(Beat::Say(..))) => drop(beats.remove(index)),
            (0..=2, Some(Beat::Ask(_, others, _))) => *others += 1,
            (2, _) => beats.insert(index, Beat::Say(fresh, 0)),
            (3, _) => self.variables.push(fresh % 900),
            _ => self.scenes.swap(dice % count, dice / 13 % count),
        }
    }
}

fn novel() -> impl Strategy<Value = Novel> {
    let id = || 1..u64::from(u32::MAX);
    let leaf = prop_oneof![
        6 => id().prop_map(|text| Beat::Say(text, 0)),
        2 => (1..9_u64).prop_map(Beat::Add),
        1 => (1..4_u64).prop_map(Beat::Show),
        1 => Just(Beat::Call),
    ];
    let beat = leaf.prop_recursive(2, 8, 4, move |inner| {
        let beats = || prop::collection::vec(inner.clone(), 1..4);
        prop_oneof![
            (id(), beats()).prop_map(|(id, beats)| Beat::Ask(id, 1, beats)),
            beats().prop_map(Beat::Unless)
        ]
    });
    let scenes = prop::collection::vec(prop::collection::vec(beat, 2..6), 1..4);
    (any::<bool>(), scenes).prop_map(|(is_knf, scenes)| Novel {
        is_knf,
        variables: vec![0],
        scenes: scenes.into_iter().enumerate().collect(),
    })
}

/// Each wait from here to the end, by the option that is taken or the message without corrections.
fn waits(ghost: &mut Ghost, mut talk: Talk) -> Vec<String> {
    let mut waits = Vec::new();
    loop {
        let (tokens, choices) = stretch(&mut talk);
        match talk.state() {
            TalkState::Ended => return waits,
            TalkState::AwaitingChoice => {
                waits.push(transcript(tokens.last().cloned()));
                talk.choose(choices - 1).unwrap();
            }
            _ => {
                waits.push(ghost.backlog().pop().unwrap().1.replace('!', "").trim().to_owned());
                talk.resume();
            }
        }
    }
}

fn unbroken(name: &str, novel: &Novel) -> (Vec<String>, Option<Value>) {
    let mut ghost = Ghost::builder().load_strings([(name, novel.script())]).unwrap();
    let talk = ghost.start_story().unwrap();
    (waits(&mut ghost, talk), ghost.get(&novel.variable(0)))
}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn after_random_edits_a_reader_goes_on_as_one_who_had_read_the_new_story(
        old in novel(),
        place in any::<prop::sample::Index>(),
        edits in prop::collection::vec((0..5_u8, 0..10_000_usize), 1..12),
    ) {
        let name = if old.is_knf { "a.knf" } else { "a.adv" };
        let (before, _) = unbroken(name, &old);
        prop_assume!(!before.is_empty());
        let (place, folder) = (place.index(before.len()), Folder::new(&[(name, &old.script())]));
        let mut ghost = reopen(&folder);
        drop(read(&mut ghost, place));
        let (total, backlog) = (ghost.get(&old.variable(0)), ghost.backlog());
        drop(ghost);

        let mut new = old.clone();
        (5_000_000_001..).zip(edits).for_each(|(fresh, (kind, dice))| new.edit(kind, dice, fresh));
        folder.write(name, new.script());
        let (after, last_total) = unbroken(name, &new);
        let mut ghost = reopen(&folder);
        let talk = ghost.continue_story().unwrap();
        let is_kept = after.contains(&before[place]);
        if is_kept {
            prop_assert_eq!(ghost.get(&new.variable(0)), total);
            let earlier = backlog.len().saturating_sub(1);
            prop_assert_eq!(&ghost.backlog()[..earlier], &backlog[..earlier]);
            prop_assert_eq!(ghost.backlog().len(), backlog.len());
        }
        for number in &new.variables[1..] {
            prop_assert_eq!(ghost.get(&new.variable(*number)), Some((*number as i64).into()));
        }
        let rest = waits(&mut ghost, talk);
        prop_assert_eq!(ghost.get(&new.variable(0)), last_total);
        // Nothing that was still to come is skipped, and at most one message is read again.
        let to_come: Vec<_> = before[place..].iter().filter(|it| after.contains(it)).collect();
        let old_ones: Vec<_> = rest.iter().filter(|it| before.contains(it)).collect();
        prop_assert!(old_ones.ends_with(&to_come) && old_ones.len() <= to_come.len() + 1, "{:?}", rest);
        prop_assert!(after.ends_with(&rest[rest.len().min(usize::from(!is_kept))..]), "{:?}", rest);
        prop_assert!(!is_kept || rest[0] == before[place]);
    }
}
