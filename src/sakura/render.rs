//! Turns tokens back into SakuraScript.

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write as _;

use super::escape::{is_control, push_argument, push_text};
use super::{Lexeme, lex};
use crate::{Token, Value, WaitKind};

/// `!select(seconds)` limits the time for an answer.
pub(crate) const TIME_LIMIT_COMMAND: &str = "select";
const ONE_LINE: u16 = 100;

/// 0 is no limit. Nothing if the arguments are not a length of time.
pub(crate) fn time_limit_ms(arguments: &[Value]) -> Option<u32> {
    let seconds = match arguments {
        [] => 0.0,
        [seconds] => seconds.to_string().parse().ok()?,
        _ => return None,
    };
    // Basewares count in 32 bits.
    (0.0..f64::INFINITY)
        .contains(&seconds)
        .then(|| ((seconds * 1000.0).round() as i32).unsigned_abs())
}

/// Writes a talk as one line of SakuraScript.
///
/// A baseware types at its own pace, so an automatic wait is written only for its excess over the
/// `normal` one. The default renderer assumes the default pace; a ghost has one for its own.
///
/// ```
/// use pasta_rune::{SakuraRenderer, Token};
///
/// let tokens = [Token::Surface { id: "5".into() }, Token::Text { text: "%".into() }];
/// assert_eq!(SakuraRenderer::default().render(&tokens), r"\s[5]\%\e");
/// ```
#[derive(Clone, Debug)]
pub struct SakuraRenderer {
    pub(crate) normal_ms: u32,
    pub(crate) normal_ms_by_speaker: BTreeMap<String, u32>,
    /// How far a balloon moves on, in hundredths of a line, after another has been spoken in.
    pub(crate) gap_percent: u16,
    /// Whether [`TIME_LIMIT_COMMAND`] has its usual meaning.
    pub(crate) has_time_limits: bool,
    /// Whether a speaker who is named after a tag, such as `\0`, brings the line breaks along.
    pub(crate) has_satori: bool,
}

impl Default for SakuraRenderer {
    fn default() -> Self {
        Self {
            normal_ms: 50,
            normal_ms_by_speaker: BTreeMap::new(),
            gap_percent: ONE_LINE,
            has_time_limits: true,
            has_satori: false,
        }
    }
}

impl SakuraRenderer {
    /// Renders the tokens and closes them with `\e`. The ID of a choice is its index.
    pub fn render(&self, tokens: impl IntoIterator<Item = impl Borrow<Token>>) -> String {
        let mut script = self.script("");
        tokens.into_iter().for_each(|token| script.push(token.borrow()));
        script.finish()
    }

    /// The ID of a choice will be its index after `choice_prefix`.
    pub(crate) fn script<'a>(&'a self, choice_prefix: &'a str) -> Script<'a> {
        Script {
            renderer: self,
            choice_prefix,
            text: String::with_capacity(1024),
            layout: Layout { normal_ms: self.normal_ms, ..Layout::default() },
            together: Vec::new(),
            fresh_line_at: None,
            last_tag_at: None,
            is_quick: false,
        }
    }
}

/// A script while it is being written.
pub(crate) struct Script<'a> {
    renderer: &'a SakuraRenderer,
    choice_prefix: &'a str,
    text: String,
    layout: Layout,
    /// The other spots that show what is said.
    together: Vec<u32>,
    /// Where a `\n` goes if this speech turns out to have text.
    fresh_line_at: Option<usize>,
    /// Where the last tag starts, if nothing follows it yet.
    last_tag_at: Option<usize>,
    /// In a quick section, where a baseware would still obey every wait.
    is_quick: bool,
}

/// What a script has done to the balloons.
#[derive(Clone, Default)]
pub(crate) struct Layout {
    normal_ms: u32,
    spot: u32,
    /// The spots whose last line has text on it, as of the last change of speaker.
    open_lines: BTreeSet<u32>,
    line_is_open: bool,
    /// The spots on which a Satori talk spoke last.
    satori_spots: BTreeSet<u32>,
    /// The spot of the latest text.
    last_spoken: Option<u32>,
    has_choices: bool,
}

impl Layout {
    pub(crate) fn has_text(&self) -> bool {
        self.last_spoken.is_some() || self.has_choices
    }

    /// The balloons are empty again, and the speaker is the same.
    pub(crate) fn clear(&mut self) {
        *self = Self { normal_ms: self.normal_ms, spot: self.spot, ..Self::default() };
    }
}

impl Script<'_> {
    pub(crate) fn finish(self) -> String {
        self.text + "\\e"
    }

    pub(crate) fn layout(&self) -> Layout {
        self.layout.clone()
    }

    /// Starts where an earlier script broke off.
    pub(crate) fn go_on_from(&mut self, layout: Layout) {
        if layout.has_text() {
            self.tag("\\C");
        }
        self.layout = layout;
        if self.layout.has_text() || self.layout.spot != 0 {
            self.switch_to(self.layout.spot);
            self.fresh_line_at = None;
        }
    }

    pub(crate) fn push(&mut self, token: &Token) {
        match token {
            Token::Speaker { name, spot } => {
                let SakuraRenderer { normal_ms, normal_ms_by_speaker, .. } = self.renderer;
                self.layout.normal_ms = *normal_ms_by_speaker.get(name).unwrap_or(normal_ms);
                self.switch_to(*spot);
                if !(self.renderer.has_satori && name.starts_with('\\')) {
                    self.layout.satori_spots.remove(spot);
                } else if !self.layout.satori_spots.insert(*spot) {
                    self.fresh_line_at = None;
                }
            }
            Token::Text { text } => self.plain_text(text),
            Token::Wait { ms, kind } => self.wait(*ms, *kind),
            Token::Surface { id } => {
                self.tag("\\s[");
                push_argument(&mut self.text, id);
                self.text.push(']');
            }
            Token::Newline => self.end_line("\\n"),
            Token::Clear => self.end_line("\\c"),
            Token::Click => self.click(),
            Token::Sakura { raw } => self.raw(raw),
            Token::SyncBegin { spots } => self.begin_together(spots),
            Token::SyncEnd => {
                self.tag("\\_s");
                self.note_open_line();
                self.together.clear();
            }
            Token::Choice { index, text } => {
                self.choice(text, &format!("{}{index}", self.choice_prefix))
            }
            Token::Command { name, args, named } if name == TIME_LIMIT_COMMAND => {
                let is_limit = self.renderer.has_time_limits && named.is_empty();
                if let Some(ms) = time_limit_ms(args).filter(|_| is_limit) {
                    self.tag(format_args!("\\![set,choicetimeout,{ms}]"));
                }
            }
            Token::Interrupt
            | Token::Command { .. }
            | Token::Pause
            | Token::Error { .. }
            | Token::End => {}
        }
    }

    pub(crate) fn wait(&mut self, ms: u32, kind: WaitKind) {
        let written = match kind {
            WaitKind::Explicit => Some(ms),
            _ if self.is_quick => None,
            _ => ms.checked_sub(self.layout.normal_ms).filter(|excess| *excess > 0),
        };
        if let Some(ms) = written {
            self.tag(format_args!("\\_w[{ms}]"));
        }
    }

    fn tag(&mut self, tag: impl std::fmt::Display) {
        self.last_tag_at = Some(self.text.len());
        // Writing to a String cannot fail.
        let _ = write!(self.text, "{tag}");
    }

    fn switch_to(&mut self, spot: u32) {
        self.note_open_line();
        self.layout.spot = spot;
        match spot {
            0 | 1 => self.tag(format_args!("\\{spot}")),
            _ => self.tag(format_args!("\\p[{spot}]")),
        }
        self.layout.line_is_open = self.layout.open_lines.contains(&spot);
        self.fresh_line_at = self.layout.line_is_open.then_some(self.text.len());
    }

    fn note_open_line(&mut self) {
        for spot in self.together.iter().chain([&self.layout.spot]) {
            if self.layout.line_is_open {
                self.layout.open_lines.insert(*spot);
            } else {
                self.layout.open_lines.remove(spot);
            }
        }
    }

    fn begin_together(&mut self, spots: &[u32]) {
        let speaker = self.layout.spot;
        let mut broken = spots.to_vec();
        broken.retain(|spot| *spot != speaker && self.layout.open_lines.contains(spot));
        for spot in broken.iter().chain(broken.first().map(|_| &speaker)) {
            self.switch_to(*spot);
            if *spot != speaker {
                self.end_line("\\n");
            }
        }
        let list: Vec<_> = spots.iter().map(u32::to_string).collect();
        self.tag(format_args!("\\_s[{}]", list.join(",")));
        self.together = spots.to_vec();
    }

    fn end_line(&mut self, tag: &str) {
        self.tag(tag);
        self.layout.line_is_open = false;
        self.fresh_line_at = None;
    }

    fn open_line(&mut self) {
        if let Some(at) = self.fresh_line_at.take() {
            let has_come_back = self.layout.last_spoken != Some(self.layout.spot);
            let gap = match if has_come_back { self.renderer.gap_percent } else { ONE_LINE } {
                0 => String::new(),
                ONE_LINE => "\\n".to_owned(),
                percent => format!("\\n[{percent}]"),
            };
            self.text.insert_str(at, &gap);
            let moved = |tag| if tag < at && !gap.is_empty() { at } else { tag + gap.len() };
            self.last_tag_at = self.last_tag_at.map(moved);
        }
        (self.layout.line_is_open, self.layout.last_spoken) = (true, Some(self.layout.spot));
    }

    pub(crate) fn plain_text(&mut self, text: &str) {
        self.open_line();
        if let Some(at) = self.last_tag_at.take()
            && let Some(first) = text.chars().next().filter(char::is_ascii)
            && would_extend(&self.text[at..], first)
        {
            self.text.push_str("\\_w[0]");
        }
        push_text(&mut self.text, text);
    }

    /// Characters that each have a normal wait of `ms` after them.
    pub(crate) fn typed_text(&mut self, text: &str, ms: u32) {
        if ms <= self.layout.normal_ms {
            return self.plain_text(text);
        }
        for character in text.split_inclusive(|_| true) {
            self.plain_text(character);
            self.wait(ms, WaitKind::Normal);
        }
    }

    /// Any amount of SakuraScript, exactly as it is.
    pub(crate) fn verbatim(&mut self, script: &str) {
        self.text.push_str(script);
        self.last_tag_at = None;
    }

    fn raw(&mut self, raw: &str) {
        // It appends to the balloons only from the very start of a script.
        if raw == "\\C" && self.layout.last_spoken.is_none() && !self.text.starts_with(raw) {
            self.text.insert_str(0, raw);
            self.last_tag_at = self.last_tag_at.map(|at| at + raw.len());
            return;
        }
        let raw = raw.replace(is_control, " ");
        if raw.starts_with("\\n[") {
            return self.end_line(&raw);
        }
        if let Some(Lexeme::Tag(tag)) = lex(&raw).next() {
            self.is_quick = tag.leaves_quick(self.is_quick);
        }
        if raw.starts_with('%') || raw.starts_with("\\q") {
            self.open_line();
        }
        self.tag(raw);
    }

    /// A click empties the balloons and returns to spot 0.
    fn click(&mut self) {
        self.end_line("\\x");
        self.layout.open_lines.clear();
        if self.layout.spot != 0 {
            self.switch_to(self.layout.spot);
        }
    }

    fn choice(&mut self, text: &str, id: &str) {
        if self.layout.line_is_open {
            self.end_line("\\n");
        }
        self.tag("\\q[");
        push_argument(&mut self.text, text);
        self.text.push(',');
        push_argument(&mut self.text, id);
        self.text.push(']');
        self.end_line("\\n");
        self.layout.has_choices = true;
    }
}

/// Whether text that starts with `next` would be read as part of `tag`, like `[half]` after `\n`.
fn would_extend(tag: &str, next: char) -> bool {
    let joined = format!("{tag}{next}[]");
    let length = match lex(&joined).next() {
        Some(Lexeme::Tag(found)) => found.raw.len(),
        Some(Lexeme::Variable(raw) | Lexeme::Unclosed(raw)) => raw.len(),
        _ => 0,
    };
    length > tag.len()
}
