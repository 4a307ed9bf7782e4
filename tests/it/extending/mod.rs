//! Custom commands and tags, SAORI and MCP.

#[cfg(unix)]
mod background;
mod commands;
#[cfg(all(unix, feature = "mcp"))]
mod mcp;
#[cfg(unix)]
pub mod peers;
#[cfg(unix)]
mod saori;

use pasta_rune::{Ghost, Value};

use crate::support::transcript;

/// What the label says, with the code of each error in its place and no speakers.
fn said(ghost: &mut Ghost, label: &str, arguments: &[&str]) -> String {
    let arguments: Vec<_> = arguments.iter().copied().map(Value::from).collect();
    let text = transcript(ghost.label(label, &arguments).unwrap()).replace("<A>", "");
    let with_code = |text: String, code| text.replacen("{error}", &format!("{{{code}}}"), 1);
    ghost.take_reports().into_iter().map(|report| report.code).fold(text, with_code)
}
