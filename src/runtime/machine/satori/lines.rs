//! What each kind of line does, but for assignments and jumps.

use std::rc::Rc;

use super::Limits;
use crate::diagnostic::{running, satori as problems};
use crate::runtime::machine::{Machine, Outcome};
use crate::satori::{Context, Setting, Special, Style, Waits, calc, marks, number, ssu};

const MAX_WAIT_RATE: i32 = 1000;
/// In these replies a wait would only hold up text that is not ours.
const WITHOUT_WAITS: [&str; 2] = ["OnTranslate", "OnHeadlinesense.OnFind"];

impl Machine {
    /// Comes before anything that reads the style or the limits.
    pub(super) fn learn_settings(&self) {
        if std::mem::replace(&mut self.reply().knows_settings, true) {
            return;
        }
        let waits = match &*self.setting(Setting::WaitKind) {
            _ if WITHOUT_WAITS.contains(&&*self.reply().event) => Waits::None,
            "無効" => Waits::None,
            "一般" => Waits::Random,
            _ => Waits::ByLength,
        };
        let style = Style {
            waits,
            wait_rate: number::leading(&self.setting(Setting::WaitRate)).clamp(0, MAX_WAIT_RATE)
                as usize,
            scope_break: self.script_setting(Setting::ScopeBreak),
            scope_tag_break: self.script_setting(Setting::ScopeTagBreak),
            breaks_lines: self.setting(Setting::LineBreaks) == "有効",
            surface_offsets: self.by_scope(Special::SURFACE_OFFSET),
        };
        let [depth, calls, length] =
            [Setting::MaxDepth, Setting::MaxCalls, Setting::MaxLength].map(|it| self.limit(it));
        let mut reply = self.reply();
        (reply.speech.style, reply.limits) = (Rc::new(style), Limits { depth, calls, length });
    }

    pub(super) fn script_setting(&self, setting: Setting) -> String {
        ssu::narrow_script(&self.setting(setting))
    }

    /// Only where it `is_written` on the line does `：` change the speaker.
    pub(crate) fn speak(&self, text: &str, is_written: bool) -> Outcome<()> {
        self.learn_settings();
        // Each character may bring a change of speaker, with whatever is set for that.
        let style = self.reply().speech.style.clone();
        let per_turn = style.scope_break.len().max(style.scope_tag_break.len());
        let turns =
            if per_turn > 64 { text.matches(['：', '\\', marks::SCOPE]).count() } else { 0 };
        self.spend_on(text.len().saturating_add(turns.saturating_mul(per_turn)))?;
        self.reply().speech.push(text, is_written, &|end| self.runtime.world.random_below(end));
        self.check_length()
    }

    fn check_length(&self) -> Outcome<()> {
        let limit = self.runtime.config.limits.output;
        match self.reply().speech.script.len() / '字'.len_utf8() > limit {
            true => Err(self.stack.stop(running::output_limit(limit))),
            false => Ok(()),
        }
    }

    /// Adds to the script what is not speech, and so gets no waits.
    pub(super) fn write(&self, script: &str) -> Outcome<()> {
        self.spend_on(script.len())?;
        self.reply().speech.script += script;
        self.check_length()
    }

    pub(crate) fn speak_line(&self, text: &str) -> Outcome<()> {
        self.speak(text, true)?;
        self.reply().speech.end_line(&|end| self.runtime.world.random_below(end));
        Ok(())
    }

    pub(crate) fn speak_bracket(&self, inside: &[rune::Value]) -> Outcome<()> {
        self.reply().speech.write_due_wait();
        self.speak(&self.bracket(inside, Context::Text)?, false)
    }

    /// `→`: the reply goes to the ghost whose name the text opens with, or else to the first.
    pub(crate) fn address(&self, text: &str) -> Outcome<()> {
        let others = self.other_ghosts();
        let named = others.iter().find(|name| text.starts_with(&***name));
        if let Some(addressee) = named.or(others.first()) {
            let headers = ["To", "Reference0"].map(|header| (header.to_owned(), addressee.clone()));
            self.reply().headers.extend(headers);
        }
        self.speak(&text[named.map_or(0, String::len)..], true)
    }

    /// `＿`, with the label and then perhaps an ID and its arguments.
    pub(crate) fn offer_choice(&self, fields: &[rune::Value]) -> Outcome<()> {
        let mut fields = fields.chunks(1).map(|it| self.joined(it)).collect::<Outcome<Vec<_>>>()?;
        match &fields[..] {
            [label] if label.is_empty() => return Ok(()),
            [label] => fields.push(label.clone()),
            _ => {}
        }
        let [before, after] =
            [Setting::BeforeChoice, Setting::AfterChoice].map(|it| self.script_setting(it));
        self.write(&format!("{before}\\q[{}]{after}", fields.join(",")))
    }

    pub(crate) fn refuse_assignment(&self) -> Outcome<()> {
        self.warn_once(problems::assignment_without_tab());
        self.write("\\n※　＄による変数代入文には、タブによる区切りか、＝による計算式が必要です　※\\n\\n[half]''")
    }

    /// A condition that cannot be calculated is false.
    pub(crate) fn holds_expression(&self, expression: &str) -> bool {
        calc::holds(expression).unwrap_or_else(|| {
            self.warn_once(problems::bad_satori_expression(marks::plain(expression)));
            false
        })
    }

    pub(crate) fn add_site_field(&self, field: String) {
        self.reply().site.iter_mut().for_each(|fields| fields.push(field.clone()));
    }

    pub(crate) fn lists_sites(&self) -> bool {
        self.reply().site.is_some()
    }
}
