//! Runs tests/cases/*.toml through the command line. A new test is a new `[[case]]`.

use std::collections::BTreeMap;
use std::fs;

use pasta_rune::Token;
use serde::Deserialize;

use crate::support::{Folder, json_tokens, pasta, repository, transcript, transcript_with_waits};

#[derive(Deserialize)]
struct Suite {
    case: Vec<Case>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    name: String,
    /// The text of dic/main.pasta.
    script: Option<String>,
    /// The text of main.knf, or of main.adv.
    knf: Option<String>,
    adv: Option<String>,
    files: BTreeMap<String, String>,
    /// How the scripts are saved: `cp932`, `utf-8-sig` or `utf-16`, and their line end.
    encoding: Option<String>,
    newline: Option<String>,
    /// What to run inside the ghost, and further arguments.
    path: String,
    args: Vec<String>,
    /// The transcript of each talk.
    says: Option<Talks>,
    says_any_order: Option<Vec<String>>,
    /// Shows automatic waits in the transcripts.
    waits: bool,
    /// The whole of `--format sakura`, or pieces of it.
    sakura: Option<String>,
    sakura_has: Vec<String>,
    /// The severity, the line and a piece of the code, message or help of what `check` reports.
    finds: Vec<(String, u64, String)>,
    /// Runs the output of `pasta transpile` instead of the ghost.
    transpiled: bool,
    /// By default 1 if an error token is expected, else 0.
    exit: Option<i32>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Talks {
    One(String),
    Several(Vec<String>),
}

impl Case {
    fn write(&self) -> Folder {
        let folder = Folder::new(&[]);
        let scripts =
            [("dic/main.pasta", &self.script), ("main.knf", &self.knf), ("main.adv", &self.adv)];
        let script = scripts.into_iter().filter_map(|(name, text)| Some((name, text.as_ref()?)));
        for (name, text) in
            self.files.iter().map(|(name, text)| (name.as_str(), text)).chain(script)
        {
            let is_script =
                [".pasta", ".knf", ".adv"].iter().any(|end| name.to_lowercase().ends_with(end));
            folder
                .write(name, if is_script { self.encode(text) } else { text.clone().into_bytes() });
        }
        folder
    }

    fn encode(&self, text: &str) -> Vec<u8> {
        let text = text.replace('\n', self.newline.as_deref().unwrap_or("\n"));
        match self.encoding.as_deref() {
            None => text.into_bytes(),
            Some("utf-8-sig") => format!("\u{feff}{text}").into_bytes(),
            Some("utf-16") => {
                format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Some("cp932") => encoding_rs::SHIFT_JIS.encode(&text).0.into_owned(),
            Some(other) => panic!("unknown encoding {other}"),
        }
    }

    fn judge(&self) -> Result<(), String> {
        let folder = self.write();
        let mut target = folder.path.join(&self.path);
        self.judge_check(&target)?;
        if self.transpiled {
            let program = folder.path.with_file_name("program.rune");
            pasta().arg("transpile").arg(&target).arg("-o").arg(&program).assert().success();
            fs::remove_dir_all(&folder.path).unwrap();
            target = program;
        }
        let run = |more: &[&str]| {
            pasta()
                .arg("run")
                .arg(&target)
                .args(["--seed", "7"])
                .args(&self.args)
                .args(more)
                .output()
                .unwrap()
        };

        let judges_sakura = self.sakura.is_some() || !self.sakura_has.is_empty();
        if judges_sakura {
            let script = String::from_utf8(run(&["--format", "sakura"]).stdout).unwrap();
            let is_whole = self.sakura.as_ref().is_none_or(|whole| script.trim_end() == whole);
            if !is_whole || !self.sakura_has.iter().all(|piece| script.contains(piece)) {
                return Err(format!("SakuraScript was {script}"));
            }
        }
        let mut expected = match (&self.says, &self.says_any_order) {
            (Some(Talks::One(talk)), _) => vec![talk.clone()],
            (Some(Talks::Several(talks)), _) | (_, Some(talks)) => talks.clone(),
            _ if judges_sakura || !self.finds.is_empty() => return Ok(()),
            _ => return Err("the case expects nothing".to_owned()),
        };
        let output = run(&["--format", "json", "--times", &expected.len().to_string()]);
        let show = if self.waits { transcript_with_waits } else { transcript };
        let tokens = json_tokens(&output.stdout);
        let mut talks: Vec<_> = tokens
            .split_inclusive(|token| *token == Token::End)
            .map(|talk| show(talk.to_vec()))
            .collect();
        if self.says_any_order.is_some() {
            talks.sort();
            expected.sort();
        }
        let exit = self.exit.unwrap_or(expected.iter().any(|talk| talk.contains("{error}")).into());
        if talks == expected
            && tokens.last() == Some(&Token::End)
            && output.status.code() == Some(exit)
        {
            return Ok(());
        }
        let stderr: String = String::from_utf8_lossy(&output.stderr).chars().take(600).collect();
        Err(format!(
            "expected {expected:?}, exit {exit}\n  got      {talks:?}, {}\n{stderr}",
            output.status
        ))
    }

    fn judge_check(&self, target: &std::path::Path) -> Result<(), String> {
        if self.finds.is_empty() {
            return Ok(());
        }
        let output = pasta().arg("check").arg(target).args(["--format", "json"]).output().unwrap();
        let output = String::from_utf8(output.stdout).unwrap();
        let found: Vec<serde_json::Value> =
            output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        for (severity, line, piece) in &self.finds {
            let fits = |found: &serde_json::Value| {
                let words = ["code", "message", "help"]
                    .map(|field| found[field].as_str().unwrap())
                    .join(" ");
                found["severity"] == **severity
                    && found["line"] == *line
                    && words.to_lowercase().contains(&piece.to_lowercase())
            };
            if !found.iter().any(fits) {
                return Err(format!(
                    "check gave no {severity} with {piece:?} on line {line}:\n{output}"
                ));
            }
        }
        Ok(())
    }
}

fn run_suite(name: &str) {
    let text = fs::read_to_string(repository().join(format!("tests/cases/{name}.toml"))).unwrap();
    let suite: Suite = toml::from_str(&text).unwrap();
    let failure =
        |case: &Case| case.judge().err().map(|fault| format!("{}:\n  {fault}", case.name));
    let failures: Vec<_> = suite.case.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

macro_rules! suites {
    ($($name:ident,)*) => {$(
        #[test]
        fn $name() {
            run_suite(stringify!($name));
        }
    )*};
}

suites! {
    adv,
    conversation,
    knf,
    novels,
    events,
    settings,
    expressions,
    labels,
    lines,
    rune,
    scopes,
    input,
    values,
    talk,
}
