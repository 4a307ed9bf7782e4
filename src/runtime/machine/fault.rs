//! How a failure travels.

use rune::runtime::RuntimeError;

use crate::diagnostic::{Problem, running as problems};
use crate::runtime::code::explain::{self, Surroundings};
use crate::runtime::deck::Reentered;

pub(crate) type Outcome<T> = Result<T, Fault>;

pub(crate) enum Fault {
    /// Without a place, it is the current line that failed.
    Failed(Problem),
    /// Something inside failed and has said so.
    Reported,
    /// The talk cannot go on; the machine knows why.
    Stopped,
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        Self::Failed(problem)
    }
}

impl From<RuntimeError> for Fault {
    fn from(error: RuntimeError) -> Self {
        explain::failure(&error.to_string(), Surroundings::default()).into()
    }
}

impl From<rune::alloc::Error> for Fault {
    fn from(error: rune::alloc::Error) -> Self {
        problems::rune_failed(error).into()
    }
}

impl From<Reentered> for Fault {
    fn from(_: Reentered) -> Self {
        problems::circular_condition().into()
    }
}
