//! Every integration test, in one binary: each further binary would link Rune again.

mod cases;
mod examples;
mod packaging;
mod sample;
mod shiori;
mod support;
