//! Timers, the queue of talks, the pause of auto talk, visits and the times that a ghost keeps.

use pasta_rune::{Ghost, Token};

use crate::support::{Folder, TestClock, ghost, pasta, spoken, transcript};

const NO_RANDOM_TALK: &str = "[ghost]\ntalk_interval_max = 0\n";

/// A ghost on disk with a save, and its clock.
struct Home(Folder, TestClock);

impl Home {
    fn of(script: &str) -> Self {
        let files = [("dic/a.pasta", script), ("pasta.toml", NO_RANDOM_TALK)];
        Self(Folder::new(&files), TestClock::at("2026-05-01T10:30:00"))
    }

    fn boot(&self) -> Ghost {
        let ghost = self.1.builder().save_in_profile().load(&self.0.path).unwrap();
        assert_eq!(ghost.diagnostics(), []);
        ghost
    }

    /// What is said in so many seconds, each after its second.
    fn live(&self, ghost: &mut Ghost, seconds: i64) -> String {
        let tick = |second| {
            self.1.advance(1);
            Some(format!("{second}{}", transcript(ghost.tick(true)?)))
        };
        (1..=seconds).filter_map(tick).collect::<Vec<_>>().join(" ")
    }
}

fn fire(ghost: &mut Ghost, event: &str) -> String {
    ghost.event(event, &[]).map(transcript).unwrap_or_default()
}

fn codes(ghost: &mut Ghost) -> Vec<String> {
    ghost.take_reports().into_iter().map(|report| report.code).collect()
}

#[test]
fn timers_fire_once_in_order_and_replace_those_of_their_target() {
    let home = Home::of(
        "*OnSet\n  $x = 1\n  !after 2 >a($x)\n  !after 5 >a($x + 1)\n  !after 2.5 >b\n  !after 3 >c\n  $x = 9\n\
         *a\n  A: a$0\n*b\n  A: b\n*c\n  A: c\n",
    );
    let mut ghost = home.boot();
    home.0.write("out.rune", ghost.transpile());
    let mut transpiled = home.1.builder().load(home.0.path.join("out.rune")).unwrap();
    for ghost in [&mut ghost, &mut transpiled] {
        assert_eq!(fire(ghost, "OnSet"), "");
        assert_eq!(home.live(ghost, 20), "3<A>b 4<A>c 5<A>a2");
    }
}

#[test]
fn a_timer_counts_running_time_and_waits_until_the_ghost_may_speak() {
    let home = Home::of("*OnSet\n  !after 10 >ring\n*ring\n  A: $away $total_uptime $uptime\n");
    let mut ghost = home.boot();
    fire(&mut ghost, "OnSet");
    assert_eq!(home.live(&mut ghost, 4), "");
    drop(ghost);
    home.1.advance(1000);
    let mut ghost = home.boot();
    assert_eq!(home.live(&mut ghost, 2), "");
    ghost.reload().unwrap();
    assert_eq!(home.live(&mut ghost, 9), "4<A>1000 10 6");

    fire(&mut ghost, "OnSet");
    home.1.advance(-5000);
    assert!(ghost.tick(true).is_none());
    home.1.advance(10);
    assert!(ghost.tick(false).is_none());
    assert!(ghost.tick(true).is_some());
}

#[test]
fn the_queue_comes_after_a_paused_talk_and_cancel_empties_both() {
    let mut ghost = ghost(
        "*OnSet\n  !next >a(1)\n  !next >b\n  !after 0 >b\n  !next >never\n  !next >a(2)\n  !cancel >b\n  A: x\n  >yield\n  A: y\n\
         *a\n  A: a$0\n*b\n  A: b\n*never\n  &when: false\n  A: no\n*OnTalk\n  A: usual\n",
    );
    fire(&mut ghost, "OnSet");
    assert!(ghost.tick(true).is_none());
    let talks = [(); 4].map(|()| spoken(ghost.event("OnTalk", &[]).unwrap()));
    assert_eq!(talks, ["y", "a1", "a2", "usual"]);
}

#[test]
fn a_silent_timer_that_sets_itself_holds_nothing_up() {
    let home = Home::of(
        "*init\n  n: 0\n*OnSet\n  !after 0 >again\n  !after 2 >ring\n*again\n  $*n += 1\n  !after 0 >again\n*ring\n  A: ring\n",
    );
    let mut ghost = home.boot();
    fire(&mut ghost, "OnSet");
    assert_eq!(home.live(&mut ghost, 5), "2<A>ring");
    assert_eq!(ghost.get("n"), Some(5.into()));
    pasta().arg("check").arg(&home.0.path).assert().success();
}

#[test]
fn a_local_target_is_found_again_after_an_edit() {
    let talk = |body: &str, said: &str| {
        format!("*OnSet\n{body}  -later\n  &k: 1\n  A: no\n  -later\n  &k: 2\n  A: {said} $0 $n\n")
    };
    let (set, idle) = ("  !after 1 >later &k = 2(x n: 3)\n", "  &when: false\n  >later\n");
    let (mine, other) = (talk(set, "mine"), talk(idle, "other").replace("no", "never"));
    let rewritten = talk(set, "new").replace("no", "nope");
    for (edited, expected) in [
        (format!("{mine}{other}"), "1<A>mine x 3"),
        (format!("{}{other}", talk("  $y = 1\n", "mine")), "1<A>mine x 3"),
        (format!("{other}{rewritten}"), "1<A>new x 3"),
        (format!("{other}*later\n  A: global\n"), ""),
    ] {
        let home = Home::of(&format!("{other}{mine}"));
        fire(&mut home.boot(), "OnSet");
        home.0.write("dic/a.pasta", &edited);
        let mut ghost = home.boot();
        assert_eq!(home.live(&mut ghost, 2), expected, "{edited}");
        assert_eq!(codes(&mut ghost) == ["scheduled-target-gone"], expected.is_empty());
    }
}

#[test]
fn mistakes_are_errors_on_their_lines_and_keep_the_earlier_timer() {
    let home = Home::of(
        "*OnSet\n  !after 1 >a\n  !after -1 >a\n  !after 1 >b\n  !next >b\n  !cancel >b\n  !after 2 >a($*big)\n*a\n  A: a\n",
    );
    let mut ghost = home.boot();
    ghost.set("big", "x".repeat(4 << 20)).unwrap();
    let line = |token| if let Token::Error { line, .. } = token { Some(line) } else { None };
    let lines: Vec<_> = ghost.event("OnSet", &[]).unwrap().filter_map(line).collect();
    assert_eq!(lines, [3, 4, 5, 6, 7]);
    assert_eq!(codes(&mut ghost).last().unwrap(), "schedule-limit");
    assert_eq!(home.live(&mut ghost, 3), "1<A>a");
}

#[test]
fn a_pause_holds_back_unasked_talk_until_it_is_resumed_or_reloaded() {
    let home = Home::of(
        "*OnStop\n  >pause_auto_talk\n  !after 1 >ring\n*OnWake\n  !after 3 >自動トーク再開\n\
         *ring\n  A: ring\n*OnTalk\n  A: talk\n*OnHour\n  A: hour\n",
    );
    home.0.write("pasta.toml", "[ghost]\ntalk_interval_min = 10\ntalk_interval_max = 10\n");
    let mut ghost = home.boot();
    fire(&mut ghost, "OnStop");
    assert_eq!(home.live(&mut ghost, 2400), "");
    assert_eq!(fire(&mut ghost, "OnTalk"), "<A>talk");
    fire(&mut ghost, "OnWake");
    assert_eq!(home.live(&mut ghost, 15), "3<A>ring 13<A>talk");
    fire(&mut ghost, "OnStop");
    ghost.reload().unwrap();
    assert_eq!(home.live(&mut ghost, 1), "1<A>ring");
}

#[test]
fn older_scripts_keep_the_names_that_are_new() {
    let mut ghost = ghost(
        "@status_a: word\n*OnTalk\n  >pause_auto_talk\n  $away += 1\n  A: $away @status\n*pause_auto_talk_now\n  A: mine\n\
         *OnSlip\n  $*sender = 1\n  A: $sender\n  A: @total_uptime\n",
    );
    assert_eq!(spoken(ghost.event("OnTalk", &[]).unwrap()).replace(' ', ""), "mine1word");
    fire(&mut ghost, "OnSlip");
    assert_eq!(codes(&mut ghost), ["unset-variable", "undefined-name"]);
}

#[test]
fn a_notify_uses_up_no_timer_queued_talk_or_visit() {
    let home = Home::of(
        "*OnSet\n  !after 0 >ring\n  !next >kept\n*ring\n  A: ring $sender/$status\n*kept\n  A: kept @visits(OnTalk)\n*OnTalk\n  A: usual\n",
    );
    let second = "OnSecondChange\r\nReference3: 1\r\nSender: SSP\r\nStatus: online";
    let requests = [
        ("GET", "OnSet"),
        ("NOTIFY", second),
        ("NOTIFY", "OnTalk"),
        ("GET", "OnSecondChange\r\nReference3: 1\r\nStatus: talking"),
        ("GET", second),
        ("GET", "OnTalk"),
    ];
    let input = requests.map(|(verb, id)| format!("{verb} SHIORI/3.0\r\nID: {id}\r\n\r\n"));
    let output = pasta().arg("shiori").arg(&home.0.path).write_stdin(input.concat()).output();
    let replies = String::from_utf8(output.unwrap().stdout).unwrap();
    let values: Vec<_> = replies.lines().filter_map(|line| line.strip_prefix("Value: ")).collect();
    assert_eq!(values, [r"\0ring SSP/online\e", r"\0kept 0\e"]);
}

#[test]
fn check_and_coverage_know_visits_and_the_short_condition_sees_the_times() {
    let script = "*OnTalk\n  &when: @visits(OnTalk) > 2\n  A: often\n*OnBoot\n  &$away > 5\n  A: http://a.example/$status\n";
    let home = Home::of(script);
    drop(home.boot());
    home.1.advance(6);
    assert_eq!(fire(&mut home.boot(), "OnBoot"), "<A>http://a.example/$status");
    let run = |command: &[&str]| {
        let output = pasta().args(command).arg(&home.0.path).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert!(run(&["test", "--all"]).contains("2 of 2 line(s)"));
    assert!(run(&["check"]).contains("0 error(s), 0 warning(s)"));
    home.0.write("dic/a.pasta", script.replace("(OnTalk)", "(OnTlak)"));
    assert!(run(&["check"]).contains("unknown-exact-label"));
}

#[test]
fn the_tools_run_timers_and_queued_talks() {
    let home = Home::of(
        "*OnBoot\n  !after 0 >soon\n  !after 60 >late(tea)\n  !next >kept\n  -late\n  A: $0 after $away\n*soon\n  A: soon\n*kept\n  A: kept\n",
    );
    let run = |more: &[&str]| pasta().current_dir(&home.0.path).args(more).assert().success();
    let played = run(&["run", "--times", "3"]).get_output().stdout.clone();
    assert_eq!(
        String::from_utf8(played).unwrap().split_whitespace().collect::<String>(),
        "A:soonA:kept"
    );
    home.0.write(
        "scenarios/a.txt",
        "*tea\n  time: 2026-01-01 10:10\n  event: OnBoot\n  wait: 30 s\n  time: 2026-01-01 10:20:30\n  restart\n\
         \x20 wait: 29 s\n  silent\n  wait: 1 s\n  says: tea after 600\n",
    );
    let report = run(&["test", "--all"]).get_output().stdout.clone();
    let report = String::from_utf8(report).unwrap();
    assert!(report.contains("1 passed") && report.contains("6 of 6"), "{report}");
}
