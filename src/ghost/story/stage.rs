//! What the stage commands so far have left standing and playing.

use crate::{Token, Value};

/// Looks that stay on a picture. Every other ADV effect is a transition.
const LASTING_EFFECTS: [&str; 4] = ["EF_ALPHA", "EF_GRAY", "EF_SEPIA", "EF_NEGA"];
/// A story that puts things up and never takes them down forgets the oldest.
const MAX_ITEMS: usize = 256;

#[derive(PartialEq)]
enum Slot {
    Background,
    Music,
    /// By name in KNF, by position in ADV.
    Character(Vec<Value>),
    Sound(Value),
}

/// For each thing, the command that brings it back at once.
#[derive(Default)]
pub(super) struct Stage(Vec<(Slot, &'static str, Vec<Value>)>);

fn settled(effect: &Value) -> Value {
    let lasts = matches!(effect, Value::Text(name) if LASTING_EFFECTS.contains(&name.as_str()));
    if lasts { effect.clone() } else { "EF_NORMAL".into() }
}

impl Stage {
    pub(super) fn obey(&mut self, command: &str, args: &[Value]) {
        let character = |key: &[&Value]| Slot::Character(key.iter().copied().cloned().collect());
        match (command, args) {
            ("bg", [name, ..]) => self.put(Slot::Background, "bg", &[name]),
            ("draw_bg", [id, effect]) => {
                self.put(Slot::Background, "draw_bg", &[id, &settled(effect)])
            }
            ("erase_bg", _) => self.remove(&Slot::Background),
            ("ch", [name, pose, position]) => {
                self.put(character(&[name]), "ch", &[name, pose, position])
            }
            ("ch", [name, pose]) => match self.arguments(&character(&[name])) {
                Some([_, shown, ..]) => *shown = pose.clone(),
                _ => self.put(character(&[name]), "ch", &[name, pose]),
            },
            ("ch_move", [name, position, _]) => {
                if let Some([_, pose, ..]) = self.arguments(&character(&[name])) {
                    let pose = pose.clone();
                    self.put(character(&[name]), "ch", &[name, &pose, position]);
                }
            }
            ("draw_ch", [id, position, effect]) => {
                self.put(character(&[position]), "draw_ch", &[id, position, &settled(effect)]);
            }
            ("draw_ch_pos", [id, x, y, effect]) => {
                self.put(character(&[x, y]), "draw_ch_pos", &[id, x, y, &settled(effect)]);
            }
            ("ch_hide" | "erase_ch", [key, ..]) => self.remove(&character(&[key])),
            ("bgm", [name]) => self.put(Slot::Music, "bgm", &[name]),
            ("play_bgm", [id, times, _]) => {
                self.put(Slot::Music, "play_bgm", &[id, times, &0.into()])
            }
            ("bgm_stop" | "bgm_fade" | "stop_bgm", _) => self.remove(&Slot::Music),
            ("play_se", [id, endless @ Value::Int(0)]) => {
                self.put(Slot::Sound(id.clone()), "play_se", &[id, endless]);
            }
            ("stop_se", [id]) => self.remove(&Slot::Sound(id.clone())),
            _ => {}
        }
    }

    /// The background first, then the rest in the order in which it came.
    pub(super) fn commands(&self) -> Vec<Token> {
        let command = |(_, name, args): &(Slot, &str, Vec<Value>)| Token::Command {
            name: (*name).to_owned(),
            args: args.clone(),
            named: Default::default(),
        };
        let (back, front): (Vec<_>, _) = self.0.iter().partition(|item| item.0 == Slot::Background);
        back.into_iter().chain(front).map(command).collect()
    }

    fn arguments(&mut self, slot: &Slot) -> Option<&mut [Value]> {
        self.0.iter_mut().find(|item| item.0 == *slot).map(|item| &mut item.2[..])
    }

    fn put(&mut self, slot: Slot, command: &'static str, args: &[&Value]) {
        let args = args.iter().copied().cloned().collect();
        match self.0.iter().position(|item| item.0 == slot) {
            Some(index) => self.0[index] = (slot, command, args),
            None => self.0.push((slot, command, args)),
        }
        if self.0.len() > MAX_ITEMS {
            let oldest =
                self.0.iter().position(|item| !matches!(item.0, Slot::Background | Slot::Music));
            self.0.remove(oldest.unwrap_or(0));
        }
    }

    fn remove(&mut self, slot: &Slot) {
        self.0.retain(|item| item.0 != *slot);
    }
}
