//! When a ghost speaks unasked: at random, on the hour, and when it is stroked.

use crate::LocalTime;
use crate::runtime::World;

/// Later than this, as after the computer has slept, the hour is no longer announced.
const LATEST_CHIME_MINUTE: i8 = 4;
const MOVES_PER_STROKE: u32 = 40;
/// A longer rest between two moves starts the count again.
const MAX_STROKE_REST_SECONDS: i64 = 2;
/// Stroking on does not cut the ghost's reaction short for this long.
const SECONDS_BETWEEN_STROKES: i64 = 5;

pub(super) enum Due {
    Hour,
    RandomTalk,
}

pub(super) struct Life {
    quiet_since: LocalTime,
    /// The bounds that it was drawn from, and the seconds of quiet before the next random talk.
    timer: Option<((i64, i64), i64)>,
    /// No tick has found the ghost free to speak since its last talk began.
    may_be_speaking: bool,
    last_chime: LocalTime,
    stroke: Option<Stroke>,
}

struct Stroke {
    spot: String,
    region: String,
    moves: u32,
    last_move: LocalTime,
    counts_from: LocalTime,
}

impl Life {
    pub(super) fn new(world: &World) -> Self {
        let now = world.started;
        Self {
            quiet_since: now,
            timer: None,
            may_be_speaking: false,
            last_chime: now,
            stroke: None,
        }
    }

    pub(super) fn rearm(&mut self, now: LocalTime) {
        self.quiet_since = now;
        self.timer = None;
    }

    /// Straight after a talk, a ghost that may not speak is taken to be speaking still.
    pub(super) fn note_cannot_speak(&mut self, world: &World) {
        self.may_be_speaking |= world.last_spoke.take().is_some();
        if self.may_be_speaking {
            self.rearm((world.clock)());
        }
    }

    /// What is due counts as done at once, whatever becomes of its talk.
    pub(super) fn next_due(
        &mut self,
        world: &World,
        interval: (i64, i64),
        may_speak: bool,
    ) -> Option<Due> {
        let now = (world.clock)();
        if let Some(then) = world.last_spoke.take() {
            self.rearm(then);
        }
        // A host's own clock may have been put back.
        if now.is_before(self.quiet_since) {
            self.quiet_since = now;
        }
        if !may_speak {
            return None;
        }
        self.may_be_speaking = false;

        let hour = |time: LocalTime| (time.0.date(), time.0.hour());
        let last_chime = std::mem::replace(&mut self.last_chime, now);
        if hour(now) > hour(last_chime) && now.0.minute() <= LATEST_CHIME_MINUTE {
            return Some(Due::Hour);
        }

        let (min, max) = interval;
        if max == 0 {
            self.rearm(now);
            return None;
        }
        let drawn =
            self.timer.filter(|(bounds, _)| *bounds == interval).map(|(_, seconds)| seconds);
        let seconds = drawn.unwrap_or_else(|| world.random_between(min, max));
        self.timer = Some((interval, seconds));
        (now.seconds_since(self.quiet_since) >= seconds).then(|| {
            self.rearm(now);
            Due::RandomTalk
        })
    }

    /// Whether this move completes a stroke.
    pub(super) fn note_mouse_move(&mut self, spot: &str, region: &str, now: LocalTime) -> bool {
        let goes_on = |stroke: &Stroke| {
            (&*stroke.spot, &*stroke.region) == (spot, region)
                && (0..=MAX_STROKE_REST_SECONDS).contains(&now.seconds_since(stroke.last_move))
        };
        let fresh = || Stroke {
            spot: spot.to_owned(),
            region: region.to_owned(),
            moves: 0,
            last_move: now,
            counts_from: now,
        };
        let previous = self.stroke.take().filter(goes_on);
        let stroke = self.stroke.insert(previous.unwrap_or_else(fresh));
        stroke.last_move = now;
        stroke.moves += u32::from(!region.is_empty() && !now.is_before(stroke.counts_from));
        let is_complete = stroke.moves == MOVES_PER_STROKE;
        if is_complete {
            stroke.moves = 0;
            stroke.counts_from = now.plus_seconds(SECONDS_BETWEEN_STROKES);
        }
        is_complete
    }
}
