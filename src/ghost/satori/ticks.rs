//! `OnSecondChange`. Satori counts these events rather than reading a clock.

use super::Occasion;
use crate::baseware::RANDOM_TALK;
use crate::ghost::events::may_speak;
use crate::ghost::{Ghost, Talk};
use crate::satori::{Setting, Special, number};

/// A shorter interval means that the ghost never talks unasked.
const MIN_INTERVAL: i32 = 3;
/// The reference that says whether a character is partly off the screen.
const IS_OFF_SCREEN: usize = 1;

impl Ghost {
    pub(super) fn satori_tick(
        &mut self,
        occasion: &Occasion,
        references: &[&str],
        is_occupied: bool,
    ) -> Option<Talk> {
        self.count_second();
        let id = &*occasion.id;
        let talk = self.play_own(occasion).or_else(|| self.mouse_tick());
        if talk.is_some() {
            return talk;
        }
        let of_pasta = self.hears_pasta().then(|| self.dispatch_pasta(id, references, is_occupied));
        if let Some(talk) = of_pasta.flatten() {
            return Some(talk);
        }
        if !may_speak(references) {
            return None;
        }
        if let Some(talk) = self.due_satori_timer(occasion) {
            return Some(talk);
        }
        let random = match self.is_random_talk_due(references) {
            true if self.hears_pasta() => self.random_talk(RANDOM_TALK, &[]),
            true => self.satori_random_talk(occasion),
            false => None,
        };
        random.or_else(|| self.play_if_there(occasion, "OnSatoriSecondChange"))
    }

    pub(super) fn count_second(&mut self) {
        let (world, limit) = (&self.runtime.world, self.runtime.config.limits.memory);
        let has_spoken = std::mem::replace(&mut self.satori.talks_seen, world.talk_count.get())
            != world.talk_count.get();
        let timers = {
            let session = &mut world.satori.borrow_mut().session;
            session.quiet_seconds =
                if has_spoken { 1 } else { session.quiet_seconds.saturating_add(1) };
            session.countdown.take_if(|_| has_spoken);
            session.timers.clone()
        };
        for timer in timers {
            let left =
                world.satori_variable(&timer).map(|it| number::leading(&it).saturating_sub(1));
            if !left
                .is_some_and(|left| world.set_satori_variable(&timer, &number::wide(left), limit))
            {
                world.satori.borrow_mut().session.timers.remove(&timer);
            }
        }
        let interval = number::leading(&world.satori_setting(Setting::SaveInterval));
        self.satori.seconds_unsaved = self.satori.seconds_unsaved.saturating_add(1);
        world.satori.borrow_mut().session.wants_save |=
            (1..=self.satori.seconds_unsaved).contains(&interval);
    }

    /// A timer that came due while the ghost could not talk has counted on below 0.
    fn due_satori_timer(&self, occasion: &Occasion) -> Option<Talk> {
        let world = &self.runtime.world;
        let timers = world.satori.borrow().session.timers.clone();
        let left =
            |timer: &String| world.satori_variable(timer).map_or(0, |it| number::leading(&it));
        let (left, timer) =
            timers.into_iter().map(|it| (left(&it), it)).min().filter(|(left, _)| *left <= 0)?;
        world.satori.borrow_mut().session.timers.remove(&timer);
        world.unset_satori_variable(&timer);
        let name = timer.strip_suffix(Special::TIMER)?;
        if self.has_satori_talk(name) || !self.has_satori_talk("OnSatoriTimer") {
            return self.play_if_there(occasion, name);
        }
        let arguments =
            vec![crate::satori::marks::outside(name), number::wide(left.saturating_neg())];
        self.play_named(&Occasion { arguments, ..occasion.clone() }, "OnSatoriTimer")
    }

    /// Whether `＄喋り間隔`, rather than pasta.toml, says when the ghost talks.
    pub(in crate::ghost) fn has_satori_interval(&self) -> bool {
        self.has_satori() && self.runtime.world.satori_variable(Setting::Interval.name()).is_some()
    }

    fn is_random_talk_due(&self, references: &[&str]) -> bool {
        let world = &self.runtime.world;
        let setting = |setting| number::leading(&world.satori_setting(setting));
        let is_hidden = references.get(IS_OFF_SCREEN).is_some_and(|it| number::leading(it) != 0)
            && world.satori_setting(Setting::TalksOffScreen) != "有効";
        let interval = setting(Setting::Interval);
        if interval < MIN_INTERVAL || is_hidden || self.runtime.is_auto_talk_paused.get() {
            return false;
        }
        let countdown = world.satori.borrow().session.countdown;
        let left = countdown.unwrap_or_else(|| {
            let spread = i64::from(interval)
                * i64::from(setting(Setting::IntervalSpread).clamp(0, 100))
                / 100;
            interval.saturating_add(world.random_between(-spread, spread) as i32)
        });
        world.satori.borrow_mut().session.countdown = (left > 0).then(|| left - 1);
        left <= 0
    }
}
