//! The plug-ins that `＠SAORI` and `load_saori` declare. They become `[saori]` tables.

use crate::config::{Config, SaoriSettings};
use crate::diagnostic::{Problems, satori as problems};
use crate::dictionary::Plugin;
use crate::name::Name;
use crate::project::has_extension;
use crate::satori::{SEPARATORS, marks};
use crate::syntax::satori::{LineKind, Part, Script, literal};

/// A `load_saori` counts only if its arguments are written out: what can start is known at load.
pub(super) fn declare(
    conf: Option<&Script>,
    dictionaries: &[&Script],
    config: &mut Config,
    reports: &mut Problems,
) -> Vec<Plugin> {
    let mut plugins = Vec::new();
    for script in conf.into_iter() {
        let blocks = script.blocks.iter().filter(|it| it.is_words && &*it.name == "SAORI");
        for line in blocks.flat_map(|block| &*block.lines) {
            let LineKind::Speech(text) = &line.kind else { continue };
            let written = literal(text).map(str::trim);
            let is_read =
                |line: &str| line.is_empty() || add(line.split(','), false, &mut plugins, config);
            if !written.is_some_and(is_read) {
                reports.push(problems::bad_saori_line().at(script.file, line.span));
            }
        }
    }
    let lines = dictionaries.iter().flat_map(|script| &script.blocks).flat_map(|it| &*it.lines);
    for part in lines.flat_map(|line| line.kind.texts()).flat_map(|text| &**text) {
        part.walk(&mut |part| {
            let Part::Bracket(inside) = part else { return };
            let call = literal(inside).and_then(|call| call.strip_prefix("load_saori"));
            let mut arguments = call.unwrap_or_default().chars();
            if let Some(separator) = arguments.next().filter(|it| SEPARATORS.contains(it)) {
                add(arguments.as_str().split(separator), true, &mut plugins, config);
            }
        });
    }
    plugins
}

/// The fields are the name, the file and the first arguments.
fn add<'a>(
    fields: impl Iterator<Item = &'a str>,
    is_late: bool,
    plugins: &mut Vec<Plugin>,
    config: &mut Config,
) -> bool {
    let fields: Vec<_> = fields.map(|field| marks::plain(field).into_owned()).collect();
    let [name, file, arguments @ ..] = &fields[..] else { return false };
    if name.is_empty() || file.is_empty() || plugins.iter().any(|known| known.name == *name) {
        return false;
    }
    let is_ssu =
        file.rsplit(['/', '\\']).next().is_some_and(|it| it.eq_ignore_ascii_case("ssu.dll"));
    if !is_ssu {
        let is_library = has_extension(&file.replace('\\', "/"), "dll");
        // A table of pasta.toml wins, so that an author can give a timeout or a charset.
        config.saori.entry(Name::new(name)).or_insert_with(|| SaoriSettings {
            library: is_library.then(|| file.clone()),
            // A bare name would be looked for on the PATH.
            program: (!is_library).then(|| format!("./{file}")),
            args: arguments.to_vec(),
            ..SaoriSettings::default()
        });
    }
    let ssu_arguments = is_ssu.then(|| arguments.to_vec());
    plugins.push(Plugin { name: name.clone(), ssu_arguments, is_late });
    true
}
