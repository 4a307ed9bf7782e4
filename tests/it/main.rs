//! Every integration test, in one binary: each further binary would link Rune again.

mod cases;
mod packaging;
mod support;
