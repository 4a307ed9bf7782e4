//! Runs tests/satori/*.toml. A new test is a new `[[case]]`.

use std::collections::BTreeMap;
use std::fs;

use encoding_rs::{SHIFT_JIS, UTF_8};
use serde::Deserialize;

use super::{Host, Reply, load};

#[derive(Deserialize)]
struct Suite {
    case: Vec<Case>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    files: BTreeMap<String, String>,
    /// `cp932` saves the files so, with CRLF.
    encoding: Option<String>,
    /// `Shift_JIS` sends the requests so.
    charset: Option<String>,
    steps: Vec<Step>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Step {
    /// Unloads and loads, in place of a request.
    reload: bool,
    id: String,
    refs: Vec<String>,
    method: Option<String>,
    headers: BTreeMap<String, String>,
    /// Only the last reply is judged.
    repeat: Option<usize>,
    value: Option<String>,
    /// The value, but for its `\_w` tags.
    script: Option<String>,
    one_of: Vec<String>,
    /// Pieces of the whole reply.
    has: Vec<String>,
    lacks: Vec<String>,
    status: Option<u16>,
}

fn without_waits(script: &str) -> String {
    regex_lite::Regex::new(r"\\_w\[\d+\]").unwrap().replace_all(script, "").into()
}

impl Step {
    fn send(&self, host: &mut Host, charset: &str) -> Reply {
        let mut text = format!("{} SHIORI/3.0\r\n", self.method.as_deref().unwrap_or("GET"));
        let references = (0..).zip(&self.refs).map(|(index, it)| (format!("Reference{index}"), it));
        let headers = self.headers.iter().map(|(name, value)| (name.clone(), value));
        references.chain(headers).for_each(|(name, value)| text += &format!("{name}: {value}\r\n"));
        text += &format!("Charset: {charset}\r\nID: {}\r\n\r\n", self.id);
        let encoding = if charset == "UTF-8" { UTF_8 } else { SHIFT_JIS };
        let reply = host.shiori.request(&encoding.encode(&text).0);
        Reply(
            String::from_utf8(reply).unwrap_or_else(|it| SHIFT_JIS.decode(it.as_bytes()).0.into()),
        )
    }

    /// Whether each thing that it expects holds.
    fn verdicts(&self, reply: &Reply) -> Vec<bool> {
        let value = reply.value();
        let single = [
            self.value.as_ref().map(|it| it == value),
            self.script.as_ref().map(|it| without_waits(it) == without_waits(value)),
            self.one_of.first().map(|_| self.one_of.iter().any(|it| it == value)),
            self.status.map(|it| it == reply.status()),
        ];
        let has = self.has.iter().map(|piece| reply.0.contains(piece));
        let lacks = self.lacks.iter().map(|piece| !reply.0.contains(piece));
        single.into_iter().flatten().chain(has).chain(lacks).collect()
    }
}

impl Case {
    fn judge(&self) -> Result<(), String> {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in &self.files {
            let (path, crlf) = (folder.path().join(name), text.replace('\n', "\r\n"));
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            let bytes = if self.encoding.is_some() {
                SHIFT_JIS.encode(&crlf).0
            } else {
                text.as_bytes().into()
            };
            fs::write(path, bytes).unwrap();
        }
        let now = std::rc::Rc::new(std::cell::Cell::new("2026-01-02T15:30:00".parse().ok()));
        let (mut host, mut expectations) = (Host { shiori: load(&folder, &now), now, folder }, 0);
        for (number, step) in (1..).zip(&self.steps) {
            if step.reload {
                host = host.restart();
                continue;
            }
            let charset = self.charset.as_deref().unwrap_or("UTF-8");
            let replies = (0..step.repeat.unwrap_or(1)).map(|_| step.send(&mut host, charset));
            let reply = replies.reduce(|_, later| later).unwrap();
            expectations += step.verdicts(&reply).len();
            if step.verdicts(&reply).contains(&false) {
                return Err(format!("step {number} got {:?}", reply.0));
            }
        }
        if expectations == 0 { Err("it expects nothing".to_owned()) } else { Ok(()) }
    }
}

fn run(suite: &str) {
    let path = format!("{}/tests/satori/{suite}.toml", env!("CARGO_MANIFEST_DIR"));
    let Suite { case: cases } = toml::from_str(&fs::read_to_string(path).unwrap()).unwrap();
    let fault = |case: &Case| case.judge().err().map(|it| format!("{}\n  {it}", case.name));
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(!cases.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn dictionaries_play_as_on_satori() {
    run("alike");
}

#[test]
fn the_rest_of_the_manual_holds() {
    run("manual");
}

#[test]
fn outside_text_stays_text() {
    run("outside");
}

#[test]
fn satori_and_pasta_share_a_ghost() {
    run("mixed");
}

#[test]
fn a_mistake_costs_little_and_a_save_nothing() {
    run("mishaps");
}
