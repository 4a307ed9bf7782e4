//! What the fuzz targets in .ci/fuzz assert of any bytes. Not part of the library's interface.

use std::fs;

use crate::dictionary::CodeId;
use crate::project::decode;
use crate::sakura::{Lexeme, build_tag, lex};
use crate::shiori::Shiori;
use crate::{Ghost, GhostBuilder, Language, SakuraRenderer, Talk, TalkState, Token};

/// Low, so that an endless script does not slow the search.
const SETTINGS: &str = "[limits]\nsteps = 5000\noutput = 2000\ncall_depth = 20\nmemory = 1000000\n";
const DICTIONARY: &str = "@w: a, b\n*OnTalk\n  A: @w $0\n  >x &k = 1\n  @?OnTalk \"$1\"\n  &k: 1\n  -x\n  -x\n  >yield\n\
                          *OnTalk\n  &weight: 3\n  $*n += 1\n  $*m[$0] = @list($1)\n  !after 0 >OnDefault($*m)\n\
                          *OnDefault\n  A: $0@tag(s $1)$%baseware.name\n";

fn builder() -> GhostBuilder {
    let now = crate::LocalTime::civil(jiff::civil::date(2026, 1, 2).at(3, 4, 5, 0));
    Ghost::builder().seed(1).language(Language::English).clock(move || now)
}

fn ghost(name: &str, script: &str) -> Ghost {
    builder().load_strings([(name, script), ("pasta.toml", SETTINGS)]).expect("a script was given")
}

/// Takes the first choice a few times.
fn play(mut talk: Talk) {
    for _ in 0..4 {
        assert!(!SakuraRenderer::default().render(talk.by_ref()).contains(['\r', '\n']));
        talk.resume();
        if talk.state() == TalkState::AwaitingChoice {
            talk.choose(0).expect("a question has a choice");
        }
    }
}

fn script(name: &str, bytes: &[u8]) {
    thread_local! {
        /// Keeps Rune's standard library set up between inputs.
        static WARM: Ghost = ghost("warm.pasta", "*a\n```\n```\n");
    }
    WARM.with(|_| ());
    let mut ghost = ghost(name, &decode(bytes.to_vec()).text);
    let runtime = ghost.runtime.clone();
    for id in (0..).map(CodeId).take_while(|id| runtime.body(*id).is_some()) {
        assert_eq!(runtime.routine(id).err(), None, "what parses must compile");
    }
    assert!(!ghost.transpile().is_empty());
    crate::tools::check::check(&ghost.files, Some(Language::Japanese)).expect("it loaded before");
    if let Some(label) = ghost.first_label() {
        play(ghost.start_label(label, &["1".into()]));
    }
    // What it has queued, and its timers that are due at once.
    ghost.event("OnTalk", &[]).into_iter().chain(ghost.tick(true)).for_each(play);
}

/// A Pasta file, through parsing, checking and compiling to running.
pub fn pasta(bytes: &[u8]) {
    script("a.pasta", bytes);
}

/// A KNF story, likewise.
pub fn knf(bytes: &[u8]) {
    script("main.knf", bytes);
}

/// An ADV story, likewise.
pub fn adv(bytes: &[u8]) {
    script("main.adv", bytes);
}

/// A Satori dictionary, likewise. Whatever it does, a reference never becomes the tag that it spells.
pub fn satori(bytes: &[u8]) {
    const FOREIGN: &str = "\\![\u{f8ff},（set、a、1）]";
    let text = decode(bytes.to_vec()).text.replace('\u{f8ff}', "");
    let files = [("dic.txt", &*text), ("replace.txt", "甲\t（乙\n"), ("pasta.toml", SETTINGS)];
    let mut ghost = builder().load_strings(files).expect("a dictionary was given");
    let runtime = ghost.runtime.clone();
    for id in (0..).map(CodeId).take_while(|id| runtime.body(*id).is_some()) {
        assert_eq!(runtime.routine(id).err(), None, "what parses must compile");
    }
    assert!(!ghost.transpile().is_empty());
    crate::tools::check::check(&ghost.files, Some(Language::Japanese)).expect("it loaded before");
    let mut talks: Vec<_> = runtime
        .dictionary
        .labels()
        .take(4)
        .map(|it| ghost.start_label(it, &[FOREIGN.into()]))
        .collect();
    talks.extend(
        ["OnTalk", "OnCommunicate", "OnSecondChange"]
            .map(|id| ghost.event(id, &["user", FOREIGN]))
            .into_iter()
            .flatten(),
    );
    for token in talks.into_iter().flatten() {
        assert!(
            !matches!(&token, Token::Sakura { raw } if raw.starts_with("\\![\u{f8ff}")),
            "{token:?}"
        );
    }
    let reports = ghost.take_reports();
    assert!(
        reports.iter().all(|it| it.code != "rune-failed"),
        "a panic was contained: {reports:?}"
    );
}

/// SakuraScript, and the same bytes as plain text and as a tag's argument.
pub fn sakura(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for lexeme in lex(&text) {
        if let Lexeme::Tag(tag) = lexeme {
            assert_eq!(lex(tag.raw).collect::<Vec<_>>(), [lexeme]);
            tag.meaning();
        }
    }
    let plain = text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ");
    let script = SakuraRenderer::default().render([Token::Text { text: text.to_string() }]);
    let as_text = |lexeme| if let Lexeme::Text(text) = lexeme { text } else { "\0" };
    assert_eq!(lex(&script).map(as_text).collect::<String>(), format!("{plain}\0"));

    let built = build_tag("!", &[&text, &text]).expect("any text can be an argument");
    let Some(Lexeme::Tag(tag)) = lex(&built).next() else { panic!("{built} is no tag") };
    assert_eq!(tag.split_arguments(), [plain.as_str(); 2]);
}

/// Requests, with a NUL between them, to a ghost that answers every event.
pub fn shiori(bytes: &[u8]) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let script = folder.path().join("a.pasta");
    fs::write(&script, DICTIONARY).expect("a temporary file");
    let mut shiori = Shiori::load(&script, builder);
    for request in bytes.split(|byte| *byte == 0) {
        let reply = String::from_utf8_lossy(&shiori.request(request)).into_owned();
        let lines = reply.strip_suffix("\r\n\r\n").expect("a reply ends in a blank line");
        assert!(reply.starts_with("SHIORI/") && !reply.contains(" 500 Internal"), "{reply}");
        assert!(
            lines.split("\r\n").all(|line| !line.is_empty() && !line.contains(['\r', '\n'])),
            "{reply}"
        );
    }
}

/// A save: its bytes are kept unless it opens, and what is saved after it opens again.
pub fn save(bytes: &[u8]) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("save.json");
    fs::write(&path, bytes).expect("a temporary file");
    let open = || {
        builder()
            .save_file(&path)
            .load_strings([("a.pasta", DICTIONARY)])
            .expect("a script was given")
    };
    let mut ghost = open();
    let has_opened = ghost.diagnostics().is_empty();
    (0..6).filter_map(|_| ghost.event("OnTalk", &["a", "b"])).for_each(play);
    (0..3).filter_map(|_| ghost.tick(true)).for_each(play);
    if ghost.save().is_ok() {
        let reopened = open();
        assert_eq!(reopened.diagnostics(), []);
        assert_eq!(
            reopened.runtime.world.globals.borrow().all(),
            ghost.runtime.world.globals.borrow().all()
        );
    }
    let is_kept = |name| fs::read(folder.path().join(name)).is_ok_and(|kept| kept == bytes);
    assert!(has_opened || is_kept("save.json") || is_kept("save.json.damaged1"));
}

#[cfg(test)]
mod tests {
    use std::fs;

    /// The seeds of each target, among them every input that ever made it fail.
    #[test]
    fn the_seeds_hold() {
        type Target = fn(&[u8]);
        let targets: [(_, Target); _] = [
            ("pasta", super::pasta),
            ("knf", super::knf),
            ("adv", super::adv),
            ("satori", super::satori),
            ("sakura", super::sakura),
            ("shiori", super::shiori),
            ("save", super::save),
        ];
        for (name, target) in targets {
            let folder = format!("{}/.ci/fuzz/seeds/{name}", env!("CARGO_MANIFEST_DIR"));
            let seeds: Vec<_> = fs::read_dir(folder)
                .unwrap()
                .map(|entry| fs::read(entry.unwrap().path()).unwrap())
                .collect();
            assert!(!seeds.is_empty(), "{name}");
            seeds.iter().for_each(|seed| target(seed));
        }
    }
}
