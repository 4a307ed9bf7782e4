//! A script engine for desktop mascots.
