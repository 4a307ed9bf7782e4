//! All that sets one language apart from another once its front end has made the tree.

pub(crate) struct Rules {
    pub arithmetic: Arithmetic,
    pub scoping: Scoping,
    /// Whether a fraction is said to 15 digits, rather than in full.
    pub rounds_fractions: bool,
    /// Whether a failure ends the talk, because whatever comes later may depend on what failed.
    pub stops_at_failure: bool,
    /// Whether a jump or a call that leads nowhere keeps the script from starting at all.
    pub refuses_dead_ends: bool,
    /// Whether the host's events, and loading, start labels.
    pub takes_events: bool,
    /// Whether it is played through from the top, and its save is the reader's place.
    pub keeps_place: bool,
    /// Whether a label goes by its exact name, and runs on into the next.
    pub labels_fall_through: bool,
    /// Whether the checks and the editor can tell what its names mean.
    pub is_indexed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Arithmetic {
    /// Text that spells a number is one, and fractions compare as they are printed.
    Coercing,
    /// One kind of number, which text never is.
    Strict,
    /// Nothing but whole numbers of 32 bits, which wrap around.
    Wrapping,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scoping {
    /// `$x` belongs to the talk and `$*x` is global.
    BySigil,
    /// `x` is global, unless it is new inside a function.
    ByFunction,
    /// `$0` to `$999`, which are global and start at 0.
    Numbered,
}

impl Rules {
    pub(crate) const PASTA: Self = Self {
        arithmetic: Arithmetic::Coercing,
        scoping: Scoping::BySigil,
        rounds_fractions: true,
        stops_at_failure: false,
        refuses_dead_ends: false,
        takes_events: true,
        keeps_place: false,
        labels_fall_through: false,
        is_indexed: true,
    };

    pub(super) const KNF: Self = Self {
        arithmetic: Arithmetic::Strict,
        scoping: Scoping::ByFunction,
        rounds_fractions: false,
        stops_at_failure: true,
        refuses_dead_ends: false,
        takes_events: false,
        keeps_place: true,
        labels_fall_through: true,
        is_indexed: false,
    };

    pub(super) const ADV: Self = Self {
        arithmetic: Arithmetic::Wrapping,
        scoping: Scoping::Numbered,
        refuses_dead_ends: true,
        ..Self::KNF
    };
}

impl Scoping {
    /// What a variable that was never set reads as.
    pub(crate) fn initial_value(self) -> Option<crate::Value> {
        (self == Self::Numbered).then_some(0.into())
    }

    /// What is written before a variable's name.
    pub(crate) fn sigil(self, is_global: bool) -> &'static str {
        match self {
            Self::ByFunction => "",
            Self::BySigil if is_global => "$*",
            Self::BySigil | Self::Numbered => "$",
        }
    }
}
