//! The list of what a ghost may run outside its scripts.

use crate::runtime::Runtime;

/// Whole lines, or nothing for a ghost that declares nothing. Every word from pasta.toml is
/// quoted and escaped, so that none can hide the others.
pub(super) fn describe(runtime: &Runtime) -> String {
    let (config, language) = (&runtime.config, runtime.language);
    let file = |written: &String, is_library| match runtime.peers.lacks(written, is_library) {
        true => format!("{written:?} {}", language.pick("(missing)", "（見つかりません）")),
        false => format!("{written:?}"),
    };
    let mut lines = Vec::new();
    for (name, saori) in &config.saori {
        let name = name.written().escape_debug();
        if let Some(library) = &saori.library {
            let kind = match saori.isolate {
                true => language.pick("library", "ライブラリ"),
                false => language.pick("library, inside the host", "ライブラリ、ホスト内で実行"),
            };
            lines.push(format!("SAORI {name} ({kind}): {}", file(library, true)));
        }
        if let Some(program) = &saori.program {
            let kind = language.pick("program", "プログラム");
            lines.push(format!(
                "SAORI {name} ({kind}): {}{} …",
                file(program, false),
                quoted(&saori.args)
            ));
        }
    }
    for (name, server) in &config.mcp {
        let Some(program) = &server.program else { continue };
        let tools = match &server.tools {
            Some(tools) => format!("{}:{}", language.pick("tools", "ツール"), quoted(tools)),
            None => language.pick("every tool", "すべてのツール").to_owned(),
        };
        let variable = |(name, value): (&String, _)| format!("{}={value:?} ", name.escape_debug());
        let env: String = server.env.iter().map(variable).collect();
        let name = name.written().escape_debug();
        lines.push(format!(
            "MCP {name} ({tools}): {env}{}{}",
            file(program, false),
            quoted(&server.args)
        ));
    }
    if lines.is_empty() {
        return String::new();
    }
    let heading = language.pick("This ghost may run:", "このゴーストが実行できるもの:");
    format!("{heading}\n  {}\n", lines.join("\n  "))
}

fn quoted(words: &[String]) -> String {
    words.iter().map(|word| format!(" {word:?}")).collect()
}
