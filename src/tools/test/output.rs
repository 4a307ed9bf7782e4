//! What the ghost said in answer to one action.

use crate::tools::transcript::{Transcript, names_by_spot};
use crate::{Ghost, Token, WaitKind, name};

const MAX_LINES_SHOWN: usize = 40;

#[derive(Default)]
pub(super) struct Output {
    pub tokens: Vec<Token>,
}

/// One speech, choice or command.
#[derive(Default)]
struct Utterance {
    speakers: Vec<String>,
    plain: String,
    with_tags: String,
}

impl Output {
    pub(super) fn is_silent(&self) -> bool {
        !self.tokens.iter().any(|token| matches!(token, Token::Text { .. } | Token::Choice { .. }))
    }

    /// `wanted` may open with a speaker, or several joined by `&`, and a colon.
    pub(super) fn includes(&self, wanted: &str, ghost: &Ghost) -> bool {
        let wanted = name::key(wanted);
        let utterances = self.utterances(ghost);
        let speaks =
            |said: &Utterance, name: &str| said.speakers.iter().any(|it| it == name.trim());
        let spoken = |speakers: Option<&str>, text: &str| {
            let text = normalized(text);
            let mut theirs = utterances.iter().filter(|said| {
                speakers.is_none_or(|names| {
                    speaks(said, names) || names.split('&').all(|name| speaks(said, name))
                })
            });
            theirs.any(|said| {
                normalized(&said.plain).contains(&text)
                    || text.contains('\\') && normalized(&said.with_tags).contains(&text)
            })
        };
        let is_speaker = |name: &str| {
            ghost.runtime.dictionary.speaker(name.trim()).is_some()
                || utterances.iter().any(|said| speaks(said, name))
        };
        let attributed = wanted
            .split_once(':')
            .filter(|(names, _)| is_speaker(names) || names.split('&').all(is_speaker));
        spoken(None, &wanted) || attributed.is_some_and(|(names, text)| spoken(Some(names), text))
    }

    fn utterances(&self, ghost: &Ghost) -> Vec<Utterance> {
        let mut names = names_by_spot(&ghost.runtime);
        let (mut done, mut current) = (Vec::new(), Utterance::default());
        for token in &self.tokens {
            match token {
                Token::SyncBegin { spots } => {
                    let together = spots.iter().filter_map(|spot| names.get(spot));
                    current.speakers.extend(together.map(|name| name::key(name).into_owned()));
                }
                Token::Speaker { name, spot } => {
                    names.insert(*spot, name.clone());
                    done.push(std::mem::take(&mut current));
                    current.speakers.push(name::key(name).into_owned());
                }
                Token::End => done.push(std::mem::take(&mut current)),
                Token::Choice { .. } | Token::Command { .. } => {
                    let plain = match token {
                        Token::Choice { text, .. } => text.clone(),
                        _ => transcript(std::slice::from_ref(token), Transcript::default()),
                    };
                    done.push(Utterance { plain, ..Utterance::default() });
                }
                Token::Text { text } => {
                    current.plain += text;
                    current.with_tags += text;
                }
                Token::Sakura { raw } => {
                    current.plain += if raw.starts_with('%') { raw } else { "" };
                    current.with_tags += raw;
                }
                Token::Surface { id } => current.with_tags += &format!("\\s[{id}]"),
                Token::Wait { ms, kind: WaitKind::Explicit } => {
                    current.with_tags += &format!("\\_w[{ms}]")
                }
                Token::Newline => current.with_tags += "\\n",
                Token::Clear => current.with_tags += "\\c",
                Token::Click => current.with_tags += "\\x",
                _ => {}
            }
        }
        done.push(current);
        done
    }

    /// A long one is shown around the first line that has `text`, else from its start.
    pub(super) fn excerpt(&self, text: Option<&str>, ghost: Option<&Ghost>) -> String {
        let whole = transcript(&self.tokens, ghost.map(Transcript::of).unwrap_or_default());
        let lines: Vec<_> = whole.lines().collect();
        let text = text.map(normalized).filter(|_| lines.len() > MAX_LINES_SHOWN);
        let found =
            text.and_then(|text| lines.iter().position(|line| normalized(line).contains(&text)));
        let first = found.map_or(0, |index| index.saturating_sub(MAX_LINES_SHOWN / 2));
        let mut shown: Vec<_> = lines.iter().skip(first).take(MAX_LINES_SHOWN).copied().collect();
        shown.extend((first + shown.len() < lines.len()).then_some("…"));
        shown.splice(0..0, (first > 0).then_some("…"));
        shown.join("\n")
    }
}

fn transcript(tokens: &[Token], mut transcript: Transcript) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    let _ = tokens.iter().try_for_each(|token| transcript.write(&mut bytes, token));
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Widths, spaces and line breaks make no difference.
fn normalized(text: &str) -> String {
    name::key(text).split_whitespace().collect()
}
