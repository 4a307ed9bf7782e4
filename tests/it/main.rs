//! Every integration test, in one binary: each further binary would link Rune again.

mod cases;
mod command_line;
mod debugger;
mod diagnostics;
mod examples;
mod extending;
mod files;
mod help;
mod library;
mod life;
mod limits;
mod oversize;
mod packaging;
mod playthrough;
mod preview;
mod properties;
mod requirements;
mod sample;
mod save_mishaps;
mod saves;
mod scenarios;
mod serve;
mod shiori;
mod snapshots;
mod stories;
mod support;
