//! What is written well, but cannot work here or where it stands.

use std::collections::HashSet;

use crate::diagnostic::{Problems, satori as problems};
use crate::name::{self, Name};
use crate::peer::desktop;
use crate::satori::{Function, Info, Special};
use crate::source::{FileId, Span};
use crate::syntax::satori::{LineKind, literal};
use crate::tools::check::Checker;
use crate::tools::check::index::{Kind, Role, span_within};
use crate::tools::check::walk::satori::{Node, Use, Visitor, written};

/// These are read before anything runs, from satori_conf.txt alone.
const NAMING: [&str; 2] = ["辞書接頭辞", "辞書拡張子"];
/// What this switches on always happens here.
const ALWAYS_ON: &str = "NOTIFYの自動保存";

fn is_conf(checker: &Checker<'_>, file: FileId) -> bool {
    let file = checker.runtime.dictionary.satori().and_then(|satori| satori.file(file));
    file.is_some_and(|file| file.folder.is_none())
}

pub(super) fn unsupported<'a>(checker: &'a Checker<'a>) -> Visitor<'a> {
    let sources = &checker.runtime.sources;
    Box::new(move |place, node, reports| {
        let problem = match node {
            Node::Name(Use::Spoken(..) | Use::Operand, parts) if !desktop::EXISTS => {
                // Any number will do for the brackets in `FMO（Ｃ０）name`.
                let piece = |part| literal(std::slice::from_ref(part)).unwrap_or("0");
                let name: String = parts.iter().map(piece).collect();
                let is_own = || checker.index.satori.meaning(&name) != Some(Kind::System);
                if !matches!(Info::parse(&name), Some(Info::Desktop(_))) || is_own() {
                    return;
                }
                let written = sources[place.file].slice(place.span);
                problems::unsupported_satori(if place.is_exact { written } else { &name })
            }
            Node::Call(name, arguments) => match Function::named(name) {
                Some(Function::GetProperty | Function::ExecuteSstp) if !desktop::EXISTS => {
                    problems::unsupported_satori(name)
                }
                Some(Function::LoadPlugin) if arguments.iter().any(|it| literal(it).is_none()) => {
                    problems::computed_saori()
                }
                _ => return,
            },
            Node::Line(line) => {
                let LineKind::Assignment(it) = &line.kind else { return };
                let name = literal(&it.name).unwrap_or_default();
                let is_ignored = match NAMING.contains(&name) {
                    true => !is_conf(checker, place.file) || literal(&it.value).is_none(),
                    false => name != ALWAYS_ON && literal(&it.value) == Some("有効"),
                };
                if !is_ignored || Special::parse(name) != Some(Special::Inert) {
                    return;
                }
                match NAMING.contains(&name) {
                    true => problems::late_satori_setting(name),
                    false => problems::ignored_satori_setting(name),
                }
            }
            _ => return,
        };
        reports.push(place.mark(problem, sources));
    })
}

/// The blocks of satori_conf.txt last only while `＊初期化` runs, and no others exist by then.
pub(super) fn in_conf<'a>(checker: &'a Checker<'a>) -> Visitor<'a> {
    let Some(conf) = checker.loaded.satori_scripts.first().filter(|it| is_conf(checker, it.file))
    else {
        return Box::new(|_, _, _| {});
    };
    let mentions = checker.index.mentions_from(conf.file, 0).iter();
    let uses = mentions.filter(|mention| matches!(mention.role, Role::InSatori(_)));
    let used: HashSet<_> = uses.map(|mention| mention.name.written()).collect();
    let is_own = move |name: &str| name == "＊" || conf.blocks.iter().any(|it| *it.name == *name);
    Box::new(move |place, node, reports| {
        let problem = match node {
            _ if place.file != conf.file => return,
            Node::Heading(block) => {
                let is_read = *block.name == *if block.is_words { "SAORI" } else { "初期化" };
                if is_read || block.lines.is_empty() || used.contains(&*block.name) {
                    return;
                }
                problems::dropped_satori_block(&block.name)
            }
            Node::Name(Use::Assigned, parts) => {
                let name = written(parts).unwrap_or_default();
                match Special::parse(&name) {
                    Some(Special::AvoidTalks(it) | Special::AvoidWords(it)) if !is_own(it) => {
                        problems::early_satori_setting(&name)
                    }
                    _ => return,
                }
            }
            _ => return,
        };
        reports.push(place.mark(problem, &checker.runtime.sources));
    })
}

pub(super) fn plugins<'a>(checker: &'a Checker<'a>) -> Visitor<'a> {
    let (runtime, config) = (checker.runtime, &checker.runtime.config);
    let mut is_declaring = false;
    Box::new(move |mut place, node, reports| {
        let name = match node {
            Node::Heading(block) => {
                is_declaring =
                    block.is_words && &*block.name == "SAORI" && is_conf(checker, place.file);
                return;
            }
            Node::Line(line) if is_declaring => {
                let text = runtime.sources[place.file].slice(line.span);
                place.span = span_within(text, line.span, text.split(',').nth(1).unwrap_or(text));
                line.kind.texts().first().and_then(|it| literal(it)?.trim().split(',').next())
            }
            Node::Call(name, [plugin, ..])
                if Function::named(name) == Some(Function::LoadPlugin) =>
            {
                literal(plugin)
            }
            _ => return,
        };
        if let Some(name) = name
            && let Some(plugin) = config.saori.get(&*name::key(name))
            && let Some(file) = plugin.library.as_ref().or(plugin.program.as_ref())
            && runtime.peers.lacks(file, plugin.library.is_some())
        {
            reports.push(place.mark(problems::missing_saori(name, file), &runtime.sources));
        }
    })
}

pub(super) fn trusted_plugins(checker: &Checker<'_>, reports: &mut Problems) {
    let (runtime, config) = (checker.runtime, &checker.runtime.config);
    let Some((file, settings)) = runtime.sources.settings() else { return };
    for name in config.satori.trusted.iter().filter(|name| !config.saori.contains_key(name.key())) {
        let nearest = checker.nearest(name.key(), config.saori.keys().map(Name::written));
        let problem = problems::unknown_trusted_saori(name).suggest(nearest);
        let (from, name) = (settings.text.find("trusted").unwrap_or(0), name.written());
        let quoted = |quote| settings.text[from..].find(&format!("{quote}{name}{quote}"));
        reports.push(match ['"', '\''].into_iter().find_map(quoted).map(|at| from + at + 1) {
            Some(start) => problem.at(file, Span::new(start, start + name.len())),
            None => problem.in_path(&settings.name),
        });
    }
}
