//! Variables, and what assigning to a special one does.

use std::collections::BTreeMap;

use crate::diagnostic::satori as problems;
use crate::runtime::machine::{Machine, Outcome};
use crate::runtime::satori::Picker;
use crate::satori::{Avoidance, Context, SEPARATORS, Setting, Slot, Special, calc, marks, number};

const MAX_SLOTS: usize = 1 << 16;
/// Of booked talks, timers, separators and the headers of one reply.
const MAX_ENTRIES: usize = 1000;
const MAX_NAME_BYTES: usize = 4096;
const ON: &str = "有効";
const RUN: &str = "実行";
pub(super) const SILENCE: &str = "今回は喋らない";
pub(super) const HEAD: &str = "スクリプトの一番頭";

/// The engine writes these itself, and a script must not claim trust.
const OWN_HEADERS: [&str; 7] = [
    "Value",
    "ValueNotify",
    "Charset",
    "Sender",
    "SecurityLevel",
    "ErrorLevel",
    "ErrorDescription",
];

impl Machine {
    pub(crate) fn satori_variable(&self, name: &str) -> Option<String> {
        if let Some((slot, index)) = Slot::parse(name) {
            return self.slot(slot, index);
        }
        let once = self
            .reply()
            .once
            .get(name.strip_prefix("今回は").filter(|_| name != SILENCE).unwrap_or(name))
            .cloned();
        once.filter(|_| name.starts_with("今回は") || name == HEAD)
            .or_else(|| self.runtime.world.satori_variable(name))
    }

    pub(super) fn slot(&self, slot: Slot, index: usize) -> Option<String> {
        let reply = self.reply();
        match slot {
            Slot::Reference => reply.references.get(index).cloned(),
            Slot::Argument => reply.arguments.last()?.get(index).cloned(),
            Slot::Value => self.state().session.values.get(index).cloned(),
            Slot::History => reply.history.results.get(index.checked_sub(1)?).cloned(),
            Slot::Counter => reply.counters.iter().nth_back(index).map(i32::to_string),
        }
    }

    pub(super) fn variable_names(&self, prefix: &str) -> Vec<String> {
        let names = self.state().memory.names(&self.runtime.world.globals.borrow(), prefix);
        crate::runtime::guard::spend(names.len());
        names
    }

    /// The numbers in the variables of this name and a character's number.
    pub(super) fn by_scope(&self, prefix: &str) -> BTreeMap<u32, i32> {
        let entry = |name: String| {
            let value = self.runtime.world.satori_variable(&name)?;
            Some((name[prefix.len()..].parse().ok()?, number::leading(&value)))
        };
        self.variable_names(prefix).into_iter().filter_map(entry).collect()
    }

    /// Whatever its name means.
    pub(super) fn set_variable(&self, name: &str, value: &str) -> Outcome<()> {
        self.spend_on(name.len() + value.len())?;
        self.require_room(self.runtime.world.set_satori_variable(
            name,
            value,
            self.runtime.config.limits.memory,
        ))
    }

    /// `＄name＝expression`. False if it cannot be calculated, which ends the talk.
    pub(crate) fn store_result(&self, name: &str, expression: &str) -> Outcome<bool> {
        if expression.is_empty() || name.is_empty() {
            return self.store(name, expression).map(|()| true);
        }
        // The names that meant nothing at first are 0 now, and the variable's own is in half width.
        let own = format!("（{name}）");
        let is_unset = self.satori_variable(&marks::folded(name)).is_none();
        let expression = self.expand(
            &if is_unset { expression.replace(&own, "0") } else { expression.to_owned() },
            Context::Expression,
        )?;
        let Some(result) = calc::calculate(&expression) else {
            self.warn_once(problems::bad_satori_expression(marks::plain(&expression)));
            // What such a variable holds, like `1,2` or a tag, need not be an expression.
            let is_special = Special::parse(name).is_some();
            return if is_special {
                self.store(name, &expression).map(|()| true)
            } else {
                Ok(false)
            };
        };
        let whole = number::whole(&result).filter(|_| result.is_ascii());
        self.store(name, &whole.map_or(result, number::wide)).map(|()| true)
    }

    /// An empty value deletes the variable.
    pub(crate) fn store(&self, written: &str, value: &str) -> Outcome<()> {
        let name = &*marks::plain(written);
        if name.is_empty() {
            return self.speak("＄", false);
        }
        let keeps = match Special::parse(name) {
            Some(special) => {
                self.require_room(name.len() <= MAX_NAME_BYTES)?;
                return self.store_special(special, name, value);
            }
            // A bracket with such a name is a surface.
            None => number::whole(name).is_none(),
        };
        if keeps { self.set_or_unset(name, value) } else { Ok(()) }
    }

    /// From a save of Satori's, where bookings are variables too.
    pub(crate) fn restore_variable(&self, written: &str, value: &str) -> Outcome<()> {
        let name = marks::plain(written);
        match Special::parse(&name) {
            Some(Special::Book(_)) => self.store(written, value),
            // However long the save is, none of it may be lost to a limit on steps.
            _ => self.require_room(self.runtime.world.set_satori_variable(
                &name,
                value,
                self.runtime.config.limits.memory,
            )),
        }
    }

    fn set_or_unset(&self, name: &str, value: &str) -> Outcome<()> {
        if value.is_empty() {
            self.runtime.world.unset_satori_variable(name);
            return Ok(());
        }
        self.set_variable(name, value)
    }

    fn store_special(&self, special: Special<'_>, name: &str, value: &str) -> Outcome<()> {
        let plain = &*marks::plain(value);
        match special {
            Special::Setting(setting) => {
                self.change_setting(setting, value.is_empty());
                self.set_or_unset(name, value)?;
                return self.set_or_unset(setting.name(), value);
            }
            Special::Once(setting) => self.set_once(setting.name(), value),
            Special::Silence | Special::Head => self.set_once(name, value),
            Special::DefaultSurface(_) => return self.set_default_surface(name, value),
            Special::SurfaceOffset(scope) => {
                self.reply().knows_settings = false;
                self.set_default_surface(&format!("{}{scope}", Special::DEFAULT_SURFACE), value)?;
                return self.set_or_unset(name, value);
            }
            Special::Timer(_) => return self.set_timer_variable(name, value),
            Special::CancelTimers if value == RUN => {
                let timers = std::mem::take(&mut self.state_mut().session.timers);
                timers.iter().for_each(|timer| self.runtime.world.unset_satori_variable(timer));
            }
            Special::Book(turn) if turn > 0 && !value.is_empty() => return self.book(turn, plain),
            Special::CancelBooking => {
                self.state_mut().memory.booked.retain(|_, talk| talk != plain && plain != "＊");
            }
            Special::AvoidTalks(talks) if talks == "＊" || self.has_talk(talks) => {
                self.avoid(false, talks, plain)
            }
            Special::AvoidWords(words) if words == "＊" || self.word_count(words) > 0 => {
                self.avoid(true, words, plain)
            }
            Special::AddSeparator | Special::RemoveSeparator => {
                self.change_separator(plain, special == Special::AddSeparator);
            }
            Special::Slot(slot, index) if index < MAX_SLOTS => {
                return self.set_slot(slot, index, value);
            }
            Special::ReplyValue(index) => {
                return self.set_header(&format!("Reference{index}"), plain);
            }
            Special::ReplyHeader(header) => return self.set_header(header, plain),
            Special::Teach => return self.write("\\![open,teachbox]"),
            Special::Save => self.state_mut().session.wants_save |= value == RUN,
            Special::Reload => self.state_mut().session.wants_reload |= value == RUN,
            Special::BalloonOffset | Special::Inert => return self.set_or_unset(name, value),
            Special::CancelTimers
            | Special::Book(_)
            | Special::AvoidTalks(_)
            | Special::AvoidWords(_)
            | Special::Slot(..) => {}
        }
        Ok(())
    }

    fn change_setting(&self, setting: Setting, is_cleared: bool) {
        self.reply().knows_settings = false;
        self.reply().once.remove(setting.name());
        let session = &mut self.state_mut().session;
        if is_cleared {
            session.cleared.insert(setting);
        }
        match setting {
            Setting::Interval | Setting::IntervalSpread => session.countdown = None,
            Setting::Folders => session.wants_restart = true,
            _ => {}
        }
    }

    fn set_once(&self, name: &str, value: &str) {
        let mut reply = self.reply();
        reply.knows_settings = false;
        reply.once.insert(name.to_owned(), value.to_owned());
    }

    pub(super) fn is_silenced(&self) -> bool {
        self.reply().once.get(SILENCE).is_some_and(|value| value == ON)
    }

    /// Once someone has spoken, it counts from the next reply.
    fn set_default_surface(&self, name: &str, value: &str) -> Outcome<()> {
        if !self.reply().speech.spoken.is_empty() {
            let defaults = self.default_surfaces();
            self.reply().earlier_defaults = Some(defaults);
        }
        self.set_or_unset(name, value)
    }

    fn set_timer_variable(&self, name: &str, value: &str) -> Outcome<()> {
        let runs = number::leading(value) > 0;
        let count = {
            let timers = &mut self.state_mut().session.timers;
            _ = if runs { timers.insert(name.to_owned()) } else { timers.remove(name) };
            timers.len()
        };
        self.require_room(count <= MAX_ENTRIES)?;
        self.set_or_unset(name, if runs { value } else { "" })
    }

    /// A turn that is taken gives way to the next that is free.
    fn book(&self, turn: u32, talk: &str) -> Outcome<()> {
        let is_full = self.state().memory.booked.len() >= MAX_ENTRIES;
        self.require_room(!is_full && talk.len() <= MAX_NAME_BYTES)?;
        let booked = &mut self.state_mut().memory.booked;
        let free = (turn..=u32::MAX).find(|turn| !booked.contains_key(turn));
        booked.extend(free.map(|turn| (turn, talk.to_owned())));
        Ok(())
    }

    fn avoid(&self, is_words: bool, name: &str, method: &str) {
        let (session, picker) =
            (&mut self.state_mut().session, Picker::new(Avoidance::parse(method)));
        let pickers = if is_words { &mut session.word_pickers } else { &mut session.talk_pickers };
        if name == "＊" {
            pickers.by_name.clear();
            pickers.common = Some(picker);
        } else {
            pickers.by_name.insert(name.to_owned(), picker);
        }
    }

    fn change_separator(&self, separator: &str, is_added: bool) {
        const MAX_SEPARATORS: usize = 64;
        let session = &mut self.state_mut().session;
        let all = session.separators.get_or_insert_with(|| SEPARATORS.map(String::from).into());
        all.retain(|known| known != separator);
        if is_added && (1..MAX_NAME_BYTES).contains(&separator.len()) && all.len() < MAX_SEPARATORS
        {
            all.push(separator.to_owned());
        }
    }

    fn set_slot(&self, slot: Slot, index: usize, value: &str) -> Outcome<()> {
        let bytes = {
            let (mut reply, mut state) = (self.reply(), self.state_mut());
            let values = match slot {
                Slot::Reference => Some(&mut reply.references),
                Slot::Value => Some(&mut state.session.values),
                Slot::Argument => reply.arguments.last_mut(),
                Slot::History | Slot::Counter => None,
            };
            let Some(values) = values else { return Ok(()) };
            values.resize(values.len().max(index + 1), String::new());
            value.clone_into(&mut values[index]);
            values.iter().map(|value| value.len() + 1).sum()
        };
        self.spend_on(bytes)
    }

    fn set_header(&self, name: &str, value: &str) -> Outcome<()> {
        let is_plain =
            name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
        if name.is_empty()
            || !is_plain
            || OWN_HEADERS.iter().any(|own| own.eq_ignore_ascii_case(name))
        {
            self.warn_once(problems::bad_satori_header(name));
            return Ok(());
        }
        self.spend_on(value.len())?;
        let count = {
            let headers = &mut self.reply().headers;
            _ = if value.is_empty() {
                headers.remove(name)
            } else {
                headers.insert(name.to_owned(), value.to_owned())
            };
            headers.len()
        };
        self.require_room(count <= MAX_ENTRIES)
    }
}
