//! The authors' tools, on stories.

use crate::support::{Folder, pasta, repository};

/// Standard output and standard error, and the exit status.
fn run(folder: &Folder, args: &[&str], input: &str) -> (String, i32) {
    let output = pasta().current_dir(&folder.path).args(args).write_stdin(input).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (text, output.status.code().unwrap())
}

#[test]
fn check_finds_nothing_in_a_sound_story() {
    for name in ["ferry.knf", "well.adv"] {
        let path = repository().join("tests/stories").join(name);
        pasta().arg("check").arg(path).args(["--format", "json"]).assert().success().stdout("");
    }
}

#[test]
fn test_all_takes_every_choice_from_the_beginning_alone() {
    let script = "n = 1\n@choice\n- a -> a\n- b -> b\n*a\nse(n)\njump(\"end\")\n*b\nse(m)\n*dead\nse(x)\n*end\n";
    let (text, status) = run(&Folder::new(&[("a.knf", script)]), &["test", "--all"], "");
    assert!(text.contains("`m` is not defined") && !text.contains("`x`"), "{text}");
    assert!(text.contains("a.knf:11 (＊dead)") && text.contains("1 error(s)"), "{text}");
    assert_eq!(status, 1);
}

#[test]
fn test_all_tries_more_seeds_on_a_story_that_draws() {
    let script =
        "$1 = rand(0, 2)\nif($1 == 0) {\n\"a\"\n} elif($1 == 1) {\n\"b\"\n} else {\n\"c\"\n}\n";
    let (text, status) = run(&Folder::new(&[("a.adv", script)]), &["test", "--all"], "");
    assert!(text.contains("5 of 5 line(s)") && status == 0, "{text}");
}

#[test]
fn a_scenario_goes_on_with_a_story_after_a_restart() {
    let script = r#"$1 = 4 "first/" select("q") {"left"} {"right" $1 += 1 "went $1"}"#;
    let scenario = "*resumes\nstart\nsays: first\nrestart\nstart\ndoes not say: first\nchoose: right\nsays: went 5\nsaved: 1 = 5\n";
    let folder = Folder::new(&[("a.adv", script), ("scenarios/a.txt", scenario)]);
    let (text, status) = run(&folder, &["test"], "");
    assert!(text.contains("1 passed") && status == 0, "{text}");
}

#[test]
fn serve_starts_a_story_and_goes_on_with_it() {
    let folder = Folder::new(&[("a.adv", r#""a/" "b/""#)]);
    let serve = |input| run(&folder, &["serve", "--save", "save.json"], input).0;
    serve("{\"type\":\"story\"}\n{\"type\":\"answer\"}\n");
    assert!(serve("{\"type\":\"story\"}\n").starts_with(r#"{"type":"text","text":"b"}"#));
    let again = serve("{\"type\":\"story\",\"restart\":true}\n");
    assert!(again.starts_with(r#"{"type":"text","text":"a"}"#));
}

#[test]
fn run_stops_a_cycle_of_clicks_but_not_a_loop_that_counts() {
    let folder = Folder::new(&[("main.adv", r#""a/" load("b")"#), ("b.adv", r#"load("main")"#)]);
    let (text, status) = run(&folder, &["run"], "");
    assert!(text.contains("endless-story") && status == 1, "{text}");
    folder.write("b.adv", r#"$1 += 1 if($1 < 1500) { load("main") }"#);
    assert_eq!(run(&folder, &["run"], ""), ("a\n".repeat(1500), 0));
}

#[test]
fn every_example_in_the_manual_is_sound() {
    for extension in ["knf", "adv"] {
        let page =
            std::fs::read_to_string(repository().join(format!("docs/{extension}.md"))).unwrap();
        let examples: Vec<_> = page.split(&format!("```{extension}\n")).skip(1).collect();
        assert!(examples.len() > 1);
        for example in examples {
            let script = example.split("```").next().unwrap();
            let folder = Folder::new(&[(&format!("main.{extension}"), script)]);
            assert_eq!(run(&folder, &["check", "--format", "json"], ""), (String::new(), 0));
            let (text, status) = run(&folder, &["test", "--all"], "");
            assert_eq!(status, 0, "{text}");
        }
    }
}
