//! `cargo bench --bench soak`: a million SHIORI events and a thousand reloads in one process,
//! whose resident memory must stay flat. It reads /proc, so it needs Linux.

mod workload;

use std::fs;
use std::io::{BufRead as _, BufReader, BufWriter, Write as _};
use std::process::{ChildStdout, Command, Stdio};

const ROUNDS: usize = 10;
const RELOADS_PER_ROUND: usize = 100;
const EVENTS_PER_RELOAD: usize = 1000;
/// Between the first two rounds, in which every cache fills, and the last two. The larger size of
/// each pair counts, since the allocator now and then gives a few MiB back for a moment.
const MAX_GROWTH: f64 = 1.1;

/// Whatever could pile up: open questions, paused talks, decks, failures and Rune's values.
const EVENTS: &str = "\
*OnAsk\n  A: $0?\n  @?answer \"yes\"\n  -answer\n  A: $r0\n
*OnChain\n  A: first\n  >yield\n  A: second\n
*OnFilter\n  >level &size < $0\n*level\n  &size: 1\n  A: one\n*level\n  &size: 2\n  A: two\n
*OnFail\n  A: @broken() $missing\n
*OnRune\n  $*last = $0\n  A: @several($0)\n
*OnStroke\n  A: $region\n";
const RUNE: &str = "\
fn broken() { [][1] }
fn several(text) { for item in [text, \"x\"].iter().map(|item| `<${item}>`) { yield item; } }
";
const MIX: [&str; 10] = [
    "OnSecondChange",
    "OnTalk",
    "OnAsk",
    "OnChoiceSelect",
    "OnChain",
    "OnFilter",
    "OnFail",
    "OnRune",
    "OnMouseMove",
    "OnAsk",
];

fn main() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("dic")).unwrap();
    let own = [
        ("dic/events.pasta".to_owned(), EVENTS.to_owned()),
        ("main.rune".to_owned(), RUNE.to_owned()),
    ];
    for (name, text) in workload::files(500).into_iter().chain(own) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_pasta"));
    command
        .arg("shiori")
        .arg(folder.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let mut requests = BufWriter::new(child.stdin.take().unwrap());
    let mut replies = BufReader::new(child.stdout.take().unwrap());

    let (mut number, mut talks, mut choice, mut sizes) = (0, 0, String::new(), Vec::new());
    for round in 1..=ROUNDS {
        for _ in 0..RELOADS_PER_ROUND {
            for event in MIX.into_iter().cycle().take(EVENTS_PER_RELOAD).chain(["OnPastaReload"]) {
                number += 1;
                let first =
                    if event == "OnChoiceSelect" { choice.clone() } else { number.to_string() };
                let references =
                    format!("Reference0: {first}\r\nReference3: 1\r\nReference4: Head");
                write!(
                    requests,
                    "GET SHIORI/3.0\r\nCharset: UTF-8\r\nID: {event}\r\n{references}\r\n\r\n"
                )
                .unwrap();
                requests.flush().unwrap();
                let value = read_value(&mut replies);
                talks += usize::from(!value.is_empty());
                if let Some((_, id)) = value.split_once("\\q[yes,") {
                    choice = id.split(']').next().unwrap().to_owned();
                }
            }
        }
        sizes.push(resident_mib(child.id()));
        let (reloads, size) = (round * RELOADS_PER_ROUND, sizes[round - 1]);
        println!(
            "{:>7} events, {talks:>6} talks, {reloads:>4} reloads: {size:.1} MiB",
            number - reloads
        );
    }
    drop(requests);
    child.wait().unwrap();
    assert!(talks * 10 >= number * 7, "eight of the ten events should have been answered");
    let (early, late) = (sizes[0].max(sizes[1]), sizes[ROUNDS - 2].max(sizes[ROUNDS - 1]));
    assert!(late <= early * MAX_GROWTH, "memory has grown");
}

fn read_value(replies: &mut BufReader<ChildStdout>) -> String {
    let lines: Vec<_> =
        replies.lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    assert!(lines[0].starts_with("SHIORI/3.0 20"), "{lines:?}");
    lines.iter().find_map(|line| line.strip_prefix("Value: ")).unwrap_or_default().to_owned()
}

fn resident_mib(process: u32) -> f64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<f64>().unwrap() / 1024.0
}
