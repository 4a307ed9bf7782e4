//! Past a limit comes a clear error, the host survives, and the next event works.

use pasta_rune::{Ghost, Token};

use crate::support::{ghost_of, transcript};

/// Each test names the limit it expects, so the clock must not get there first on a slow machine.
const NO_HURRY: &str = "[limits]\ntime = 600000\n";

/// Plays `＊bad` and gives the code of the one error that stopped it.
#[track_caller]
fn stopped_by(body: &str, rune: &str, settings: &str) -> String {
    let script = format!("*bad\n{body}\n  A: never\n*good\n  A: fine\n");
    let mut ghost =
        ghost_of(&[("a.pasta", &script), ("main.rune", rune), ("pasta.toml", settings)]);
    assert_eq!(ghost.diagnostics(), []);
    let tokens: Vec<_> = ghost.label("bad", &[]).unwrap().collect();
    assert!(
        matches!(tokens[..], [.., Token::Error { .. }, Token::End]),
        "{:?}",
        tokens.last_chunk::<4>()
    );
    assert_still_talks(&mut ghost);
    ghost.take_reports().pop().unwrap().code
}

#[track_caller]
fn rune_stopped_by(rune: &str, settings: &str) -> String {
    stopped_by("  A: @f()", rune, settings)
}

#[track_caller]
fn assert_still_talks(ghost: &mut Ghost) {
    assert_eq!(transcript(ghost.label("good", &[]).unwrap()), "<A>fine");
}

/// The codes that loading reports.
#[track_caller]
fn refused_with(script: &str, rune: &str, settings: &str) -> Vec<String> {
    let files = [
        ("a.pasta", script),
        ("b.pasta", "*good\n  A: fine\n"),
        ("main.rune", rune),
        ("pasta.toml", settings),
    ];
    let mut ghost = ghost_of(&files);
    assert_still_talks(&mut ghost);
    ghost.diagnostics().iter().map(|diagnostic| diagnostic.code.clone()).collect()
}

#[test]
fn endless_pasta_runs_out_of_steps() {
    let few_steps = format!("{NO_HURRY}steps = 100000\n");
    assert_eq!(stopped_by("  ?bad", "", &few_steps), "step-limit");
    assert_eq!(stopped_by("  !while true\n  !end", "", &few_steps), "step-limit");
    assert_eq!(stopped_by("  !for $i 1 9000000000000\n  !end", "", &few_steps), "step-limit");
}

#[test]
fn an_empty_pasta_loop_runs_out_of_time_when_steps_are_plenty() {
    let settings = "[limits]\ntime = 100\nsteps = 4000000000\n";
    assert_eq!(stopped_by("  !while true\n  !end", "", settings), "time-limit");
}

#[test]
fn endless_calls_and_words_run_out_of_depth() {
    assert_eq!(stopped_by("  >bad", "", NO_HURRY), "call-depth-limit");
    assert_eq!(stopped_by("  @w: @w\n  $x = @w", "", NO_HURRY), "call-depth-limit");
    assert_eq!(
        stopped_by("  @w: @f()\n  A: @w", "fn f() { pasta::word(\"w\") }", NO_HURRY),
        "call-depth-limit"
    );
    assert_eq!(
        rune_stopped_by("fn f() { let a = []; a.push(a); a }", NO_HURRY),
        "call-depth-limit"
    );
    assert_eq!(rune_stopped_by("fn f() { yield f(); }", NO_HURRY), "call-depth-limit");
}

#[test]
fn endless_speech_runs_out_of_output() {
    let little = format!("{NO_HURRY}output = 1000\n");
    assert_eq!(stopped_by("  !while true\n  A: la\n  !end", "", &little), "output-limit");
    assert_eq!(stopped_by("  !while true\n  @?good \"x\"\n  !end", "", &little), "output-limit");
    assert_eq!(
        rune_stopped_by("fn f() { loop { yield pasta::command(\"c\"); } }", &little),
        "output-limit"
    );
}

#[test]
fn a_loop_of_errors_is_cut_short() {
    assert_eq!(stopped_by("  !while true\n  $x = 1 / 0\n  !end", "", NO_HURRY), "error-limit");
}

#[test]
fn growing_data_runs_out_of_memory() {
    let little = format!("{NO_HURRY}memory = 1000000\n");
    assert_eq!(
        stopped_by("  $s = ab\n  !while true\n  $s += $s\n  !end", "", &little),
        "memory-limit"
    );
    for rune in [
        "fn f() { let s = \"ab\"; loop { s = s + s; } }",
        "fn f() { f() + 1 }",
        "fn f() { String::with_capacity(1 << 40) }",
        "fn f() { (0..9000000000000).iter().collect::<Vec>() }",
        "fn f() { for i in 0.. { pasta::set_local(`v${i}`, i); } }",
    ] {
        assert_eq!(rune_stopped_by(rune, &little), "memory-limit", "{rune}");
    }
}

#[test]
fn what_the_engine_keeps_for_a_script_counts_as_its_memory() {
    let little = format!("{NO_HURRY}memory = 1000000\n");
    let big = "  $s = 0123456789x\n  !repeat 13\n  $s += $s\n  !end\n";
    for keeper in
        ["  !while true\n  @?good($s) \"x\"\n  !end", "  >bad($s)", "  @w: $s@f(@w)\n  A: @f(@w)"]
    {
        assert_eq!(
            stopped_by(&format!("{big}{keeper}"), "fn f(x) { x }", &little),
            "memory-limit",
            "{keeper}"
        );
    }
}

#[test]
fn a_rune_loop_runs_out_of_steps_even_inside_a_native_callback() {
    assert_eq!(rune_stopped_by("fn f() { loop {} }", NO_HURRY), "step-limit");
    assert_eq!(
        rune_stopped_by("fn f() { [1].iter().map(|x| loop {}).count() }", NO_HURRY),
        "step-limit"
    );
}

#[test]
fn a_native_loop_runs_out_of_time() {
    for rune in [
        "fn f() { (0..9000000000000).iter().count() }",
        "fn f() { (0..).iter().skip(9000000000000).next() }",
        "fn f() { (0..9000000000000).iter().nth(8000000000000) + (0..9000000000000).iter().rev().sum::<i64>() }",
        "fn f() { let a = [1]; for _ in 0..60 { a = [a, a]; } a == a }",
    ] {
        assert_eq!(rune_stopped_by(rune, "[limits]\ntime = 300\n"), "time-limit", "{rune}");
    }
}

#[test]
fn native_recursion_runs_out_of_stack() {
    for rune in [
        "fn f() { [1].iter().map(|x| f()).count() }",
        "fn g() { for x in g() { yield x; } } fn f() { g().next() }",
        "fn f() { let g = |g| Some(1).map(|_| g(g)); g(g) }",
        "fn f() { let a = []; a.push(a); a == a }",
        "fn f() { let a = []; a.push(a); format!(\"{:?}\", a) }",
        "fn f() { let a = []; a.push(a); dbg!(a); loop {} }",
    ] {
        assert_eq!(rune_stopped_by(rune, NO_HURRY), "stack-limit", "{rune}");
    }
}

#[test]
fn every_way_to_hash_a_list_that_holds_itself_runs_out_of_stack() {
    for hashing in [
        "hash(a)",
        "std::ops::hash(Some(Ok((1, a))))",
        "[a].iter().map(hash).count()",
        "map.insert(a, 1)",
        "map[a] = 1",
        "map[a]",
        "map.get(a)",
        "map.contains_key(a)",
        "HashMap::remove(map, a)",
        "map.clone().extend([(a, 1)])",
        "HashMap::from_iter([(a, 1)])",
        "[(a, 1)].iter().collect::<std::collections::hash_map::HashMap>()",
        "set.insert(a)",
        "set.contains(a)",
        "[a].iter().collect::<HashSet>()",
        "key.push(a); for i in 2..99 { set.insert([i]); }",
        "key.push(a); map == map.clone()",
        "key.push(a); set.difference(set.clone()).count()",
    ] {
        let rune = format!(
            "use std::collections::{{HashMap, HashSet}}; use std::ops::*;
            fn f() {{
                let (a, key) = ([], [1]);
                a.push(a);
                let (map, set) = (HashMap::from_iter([(key, 1)]), HashSet::from_iter([key]));
                {hashing}
            }}"
        );
        assert_eq!(rune_stopped_by(&rune, NO_HURRY), "stack-limit", "{hashing}");
    }
}

#[test]
fn work_that_allocates_nothing_runs_out_of_time() {
    for work in [
        "let a = [1]; for _ in 0..60 { a = [a, a]; } std::ops::hash(a)",
        "let t = \"b\"; loop { s.contains(t); }",
        "let t = s.clone(); loop { s == t; }",
    ] {
        let rune = format!("fn f() {{ let s = \"a\"; for _ in 0..18 {{ s = s + s; }} {work} }}");
        let settings = "[limits]\ntime = 200\nsteps = 4000000000\n";
        assert_eq!(rune_stopped_by(&rune, settings), "time-limit", "{work}");
    }
}

#[test]
fn a_huge_replacement_runs_out_of_memory() {
    for call in ["s.replace(\"a\", s)", "s.replace(\"\", s)", "String::replace(s, \"a\", s)"] {
        let rune = format!("fn f() {{ let s = \"a\"; for _ in 0..20 {{ s = s + s; }} {call} }}");
        assert_eq!(rune_stopped_by(&rune, NO_HURRY), "memory-limit", "{call}");
    }
}

#[test]
fn the_deepest_data_that_fits_can_be_dropped() {
    for nest in [
        "[a]",
        "(a,)",
        "Some(a)",
        "#{ a }",
        "|| a",
        "pasta::text(a)",
        "g(a)",
        "[a].iter().map(|x| x)",
    ] {
        let rune = format!(
            "fn g(a) {{ yield a; }} fn f() {{ let a = 0; loop {{ let b = {nest}; a = b; }} }}"
        );
        assert_eq!(rune_stopped_by(&rune, NO_HURRY), "memory-limit", "{nest}");
    }
}

#[test]
fn deep_data_in_an_abandoned_talk_is_dropped_safely() {
    let rune = "fn f() { let a = 0; for _ in 0..100000 { a = [a]; } yield \"xy\"; yield a.len(); }";
    let mut ghost =
        ghost_of(&[("a.pasta", "*a\n  A: @f()\n"), ("main.rune", rune), ("pasta.toml", NO_HURRY)]);
    assert_eq!(transcript(ghost.label("a", &[]).unwrap().take(2)), "<A>x");
}

#[test]
fn rune_that_would_overflow_the_compiler_is_refused() {
    let nested = |open: &str, close: &str| {
        format!("fn f() {{ {}1{} }}", open.repeat(20_000), close.repeat(20_000))
    };
    for rune in [
        nested("(", ")"),
        nested("[", "]"),
        nested("{", "}"),
        nested("!", ""),
        nested("1 + ", ""),
        nested("", ".a()"),
        nested("`${", "}`"),
    ] {
        assert_eq!(refused_with("", &rune, ""), ["rune-too-deep"], "{}", &rune[..20]);
    }
    for rune in [
        nested("|a, b| ", ""),
        nested("{1} - ", ""),
        "const fn g(n) { g(n) + 1 } const X = g(1); fn f() { X }".to_owned(),
    ] {
        assert!(!refused_with("", &rune, "").is_empty(), "{}", &rune[..20]);
    }
}

#[test]
fn pasta_that_is_nested_too_deep_is_refused() {
    for depth in [300, 100_000] {
        let nested =
            |open: &str, close: &str| format!("{}1{}", open.repeat(depth), close.repeat(depth));
        for line in [
            format!("  $x = {}", nested("(", ")")),
            format!("  $x = {}", nested("1 + ", "")),
            format!("  $x = {}", nested("-", "")),
            format!("  A: {}", nested("@f(", ")")),
            format!("  A: {}", nested("@f(1 - ", "")),
            format!("  @w: {}", nested("「", "」")),
            format!("{}  A: a\n{}", "  !if true\n".repeat(depth), "  !end\n".repeat(depth)),
        ] {
            assert_eq!(
                refused_with(&format!("*a\n{line}\n"), "", ""),
                ["nested-too-deep"],
                "{}",
                line.chars().take(20).collect::<String>()
            );
        }
    }
}

#[test]
fn the_deepest_nesting_allowed_runs() {
    let (blocks, sum) =
        ("  !if true\n".repeat(500), format!("{}1{}", "(1 + ".repeat(498), ")".repeat(498)));
    let script = format!("*a\n{blocks}  $x = {sum}\n{}  A: $x\n", "  !end\n".repeat(500));
    let mut ghost =
        ghost_of(&[("a.pasta", &script), ("pasta.toml", &format!("{NO_HURRY}nesting = 9999\n"))]);
    assert_eq!(transcript(ghost.label("a", &[]).unwrap()), "<A>499");
}

#[test]
fn a_long_line_or_a_large_file_is_left_out() {
    let script = format!("*a\n  A: {}\n", "あ".repeat(100));
    assert_eq!(refused_with(&script, "", "[limits]\nline_length = 100\n"), ["line-too-long"]);
    assert_eq!(refused_with(&script, "", "[limits]\nline_length = 103\n"), [""; 0]);
    assert_eq!(refused_with(&script, "", "[limits]\nfile_size = 100\n"), ["file-too-large"]);
    assert_eq!(refused_with(&script, "", &"# a\n".repeat(300_000)), ["settings-too-large"]);
}

#[test]
fn an_endless_init_or_main_does_not_stop_the_load() {
    let few_steps = format!("{NO_HURRY}steps = 100000\n");
    assert_eq!(
        refused_with("*init\n  ?init\n", "fn main() { loop {} }", &few_steps),
        ["step-limit"; 2]
    );
}

#[test]
fn limits_start_afresh_when_the_user_acts() {
    let settings = format!("{NO_HURRY}output = 10\n");
    let mut ghost =
        ghost_of(&[("a.pasta", "*a\n  A: 1234\n  @?a \"x\"\n"), ("pasta.toml", &settings)]);
    let mut talk = ghost.label("a", &[]).unwrap();
    for _ in 0..5 {
        assert_eq!(transcript(talk.by_ref()), "<A>1234{q:x}");
        talk.choose(0).unwrap();
    }
}

#[test]
fn a_panic_in_a_host_function_ends_only_its_talk() {
    let builder = Ghost::builder().function("f", |_| panic!("the host's own bug"));
    let mut ghost = builder
        .load_strings([("a.pasta", "*a\n  A: @f()\n  A: never\n*good\n  A: fine\n")])
        .unwrap();
    assert_eq!(transcript(ghost.label("a", &[]).unwrap()), "<A>{error}");
    assert_still_talks(&mut ghost);
}
