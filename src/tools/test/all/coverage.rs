//! The list of lines that no talk reached.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, Write};

use super::recorder::Recorder;
use crate::diagnostic::messages::testing as messages;
use crate::runtime::Runtime;
use crate::source::Location;
use crate::syntax::Statement;
use crate::tools::style::{FAINT, NOTICE, PLACE, printable, shortened, styled};

const MAX_QUOTE_LENGTH: usize = 40;

/// Neighbours in one label make one entry. Gives the number of lines reached, and of all.
pub(super) fn report(
    out: &mut impl Write,
    runtime: &Runtime,
    recorder: &Recorder,
) -> io::Result<(usize, usize)> {
    let (mut counted, mut missed) = (HashSet::new(), 0);
    for label in runtime.dictionary.labels() {
        let entry = &runtime.dictionary[label];
        let (file, source) = (entry.at.file, &runtime.sources[entry.at.file]);
        let of_satori = runtime.satori_lines(label).iter().filter(|it| !it.span.range().is_empty());
        let mut lines: BTreeSet<_> = of_satori.map(|it| source.line_of(it.span.start)).collect();
        Statement::walk(runtime.statements_of(label), &mut |statement| {
            let span = statement.span;
            lines.extend((!span.range().is_empty()).then(|| source.line_of(span.start)));
        });
        let lines: Vec<_> =
            lines.into_iter().filter(|line| counted.insert((file, *line))).collect();
        let is_reached = |line: &u32| recorder.has_reached(Location { file, line: *line });
        for run in lines.split(is_reached) {
            let (Some(first), Some(last)) = (run.first(), run.last()) else { continue };
            if missed == 0 {
                let heading = messages::never_reached().text(runtime.language);
                writeln!(out, "{}", styled(NOTICE, heading))?;
            }
            missed += run.len();
            let range = if first == last { first.to_string() } else { format!("{first}-{last}") };
            let text = source.line_span(*first).map_or("", |span| source.slice(span).trim());
            let quote = shortened(text, MAX_QUOTE_LENGTH);
            let place = styled(PLACE, format_args!("{}:{range}", source.name));
            let name = styled(FAINT, format_args!("({})", runtime.dictionary.full_name(label)));
            writeln!(out, "  {place} {name} {}", printable(&quote))?;
        }
    }
    if missed > 0 {
        writeln!(out)?;
    }
    Ok((counted.len() - missed, counted.len()))
}
