//! Pokes, strokes, turns of the wheel and long presses.

use std::collections::HashMap;

use super::Occasion;
use crate::LocalTime;
use crate::ghost::{Ghost, Talk};
use crate::satori::{Setting, number};

/// The states of a baseware in which a stroke is not felt.
const BUSY: [&str; 4] = ["talking", "induction", "passive", "timecritical"];
const MAX_SECONDS_BETWEEN_TURNS: i64 = 3;
const MAX_PARTS: usize = 256;
const ANY_STROKE: &str = "なでられ時の反応";

#[derive(Default)]
pub(super) struct Mouse {
    /// For each part, since the stroking began.
    moves: HashMap<String, i32>,
    seconds_at_rest: i32,
    last_turn: Option<(String, LocalTime)>,
    /// The press that lasts, and whether its talk has been played.
    press: Option<(Occasion, bool)>,
}

/// The character's number and the name of the region.
fn part(occasion: &Occasion) -> String {
    occasion.reference(3) + &occasion.reference(4)
}

impl Ghost {
    pub(super) fn mouse_event(&mut self, occasion: &Occasion) -> Option<Talk> {
        let mouse = &mut self.satori.mouse;
        let reaction = match &*occasion.id {
            "OnMouseDoubleClick" => {
                mouse.press = None;
                let poke = part(occasion) + "つつかれ";
                let is_left_to_pasta =
                    self.hears_pasta() && self.runtime.events().takes(&occasion.id);
                return match self.has_satori_talk(&poke) {
                    true => self.play_named(occasion, &poke),
                    false if is_left_to_pasta => None,
                    false => self.play_named(occasion, ""),
                };
            }
            "OnMouseMove" => return self.stroke(occasion),
            "OnMouseWheel" => {
                let now = (self.runtime.world.clock)();
                let follows = |(last, then): &(String, LocalTime)| {
                    *last == part(occasion) && now.seconds_since(*then) < MAX_SECONDS_BETWEEN_TURNS
                };
                let is_second = mouse.last_turn.take().as_ref().is_some_and(follows);
                mouse.last_turn = (!is_second).then(|| (part(occasion), now));
                is_second.then(|| part(occasion) + "ころころ")
            }
            "OnMouseDown" => {
                mouse.press = Some((occasion.clone(), false));
                None
            }
            "OnMouseUp" | "OnMouseDragStart" | "OnMouseDragEnd" => {
                let held = mouse.press.take().filter(|(_, has_played)| *has_played);
                held.map(|(press, _)| part(&press) + "ホールド終了")
            }
            _ => None,
        };
        self.play_if_there(occasion, &reaction?)
    }

    fn stroke(&mut self, occasion: &Occasion) -> Option<Talk> {
        let (world, mouse) = (&self.runtime.world, &mut self.satori.mouse);
        let is_busy = world.status.borrow().split(',').any(|state| BUSY.contains(&state.trim()));
        if is_busy && world.satori_setting(Setting::StrokesWhileTalking) != "有効"
            || mouse.moves.len() > MAX_PARTS
        {
            mouse.moves.clear();
            return None;
        }
        mouse.seconds_at_rest = 0;
        let moves = mouse.moves.entry(part(occasion)).or_default();
        *moves += 1;
        if *moves < number::leading(&world.satori_setting(Setting::StrokeMoves)) {
            return None;
        }
        mouse.moves.clear();
        let has_one_talk = world.satori_setting(Setting::StrokeTalk) == ANY_STROKE
            && self.has_satori_talk(ANY_STROKE);
        self.play_if_there(
            occasion,
            &if has_one_talk { ANY_STROKE.to_owned() } else { part(occasion) + "なでられ" },
        )
    }

    /// A second has passed: a stroke may be over, and a press has become a long one.
    pub(super) fn mouse_tick(&mut self) -> Option<Talk> {
        let (world, mouse) = (&self.runtime.world, &mut self.satori.mouse);
        if !mouse.moves.is_empty() {
            mouse.seconds_at_rest += 1;
            if mouse.seconds_at_rest
                >= number::leading(&world.satori_setting(Setting::StrokeSeconds))
            {
                mouse.moves.clear();
            }
        }
        let (press, has_played) = mouse.press.as_mut().filter(|(_, has_played)| !*has_played)?;
        *has_played = true;
        let press = press.clone();
        self.play_if_there(&press, &(part(&press) + "ホールド"))
    }
}
