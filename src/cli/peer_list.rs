//! The list of what a ghost may run outside its scripts.

use crate::diagnostic::messages::commands as messages;
use crate::runtime::Runtime;

/// Whole lines, or nothing for a ghost that declares nothing. Every word from pasta.toml is
/// quoted and escaped, so that none can hide the others.
pub(super) fn describe(runtime: &Runtime) -> String {
    let (config, language) = (&runtime.config, runtime.language);
    let file = |written: &String, is_library| match runtime.peers.lacks(written, is_library) {
        true => format!("{written:?} {}", messages::peer_missing().text(language)),
        false => format!("{written:?}"),
    };
    let command = |program, arguments| file(program, false) + &quoted(arguments);
    let mut lines = Vec::new();
    for (name, saori) in &config.saori {
        let name = name.written().escape_debug();
        if let Some(library) = &saori.library {
            let kind = match saori.isolate {
                true => messages::peer_library(),
                false => messages::peer_library_in_host(),
            };
            let target = file(library, true) + &quoted(&saori.args);
            lines.push(format!("SAORI {name} ({}): {target}", kind.text(language)));
        }
        if let Some(program) = &saori.program {
            let kind = messages::peer_program().text(language);
            lines.push(format!("SAORI {name} ({kind}): {} …", command(program, &saori.args)));
        }
    }
    for (name, server) in &config.mcp {
        let Some(program) = &server.program else { continue };
        let tools = match &server.tools {
            Some(tools) => format!("{}:{}", messages::peer_tools().text(language), quoted(tools)),
            None => messages::peer_every_tool().text(language),
        };
        let variable = |(name, value): (&String, _)| format!("{}={value:?} ", name.escape_debug());
        let env: String = server.env.iter().map(variable).collect();
        let name = name.written().escape_debug();
        lines.push(format!("MCP {name} ({tools}): {env}{}", command(program, &server.args)));
    }
    if lines.is_empty() {
        return String::new();
    }
    let heading = messages::peer_heading().text(language);
    format!("{heading}\n  {}\n", lines.join("\n  "))
}

fn quoted(words: &[String]) -> String {
    words.iter().map(|word| format!(" {word:?}")).collect()
}
