//! The Satori front end: lines are joined and rewritten first, and then pest reads each.

mod line;
mod lines;
mod tree;

pub(crate) use tree::*;

use crate::diagnostic::{Problem, Problems, satori as problems, syntax};
use crate::identity::Identity;
use crate::limits::Limits;
use crate::satori::{SITE_FIELDS, is_site_menu, marks, script};
use crate::source::{FileId, SourceFile, Span};
use lines::Joined;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/satori.pest"]
struct Grammar;

struct Reader<'a> {
    source: &'a SourceFile,
    replacements: &'a [(String, String)],
    limits: &'a Limits,
    script: Script,
    /// The lines of the last block, and how many of them are not blank ones at its end.
    lines: Vec<Line>,
    length: usize,
}

/// `replacements` are those of replace.txt and characters.ini.
pub(crate) fn parse(
    file: FileId,
    source: &SourceFile,
    replacements: &[(String, String)],
    limits: &Limits,
) -> Script {
    let script = Script { file, blocks: Vec::new(), reports: Problems::default() };
    let mut reader = Reader { source, replacements, limits, script, lines: Vec::new(), length: 0 };
    lines::join(source, |line| {
        let span = line.span;
        if let Err(problem) = reader.read(line) {
            reader.script.reports.push(problem.at(file, span));
        }
    });
    reader.end_block();
    reader.script
}

impl Reader<'_> {
    fn read(&mut self, Joined { span, text }: Joined<'_>) -> Result<(), Problem> {
        let Limits { line_length, nesting, .. } = *self.limits;
        let text = script::apply(self.replacements, text);
        let fits = |text: &str| text.len() <= line_length || text.chars().count() <= line_length;
        let mut text =
            text.filter(|it| fits(it)).ok_or_else(|| syntax::line_too_long(line_length))?;
        let is_heading = text.starts_with(['＊', '＠']);
        if !is_heading && self.script.blocks.is_empty() {
            return Ok(());
        }
        let (is_unclosed, depth) = lines::balance(&mut text);
        if is_unclosed {
            self.script
                .reports
                .push(problems::unclosed_satori_bracket().at(self.script.file, self.opener(span)));
        }
        let too_deep = || syntax::nested_too_deep(nesting);
        if is_heading {
            self.end_block();
            // Its lines must not fall to the block before.
            let text =
                if depth > nesting { text.split('（').next().unwrap_or_default() } else { &text };
            let (is_words, name, condition) = line::heading(text).ok_or_else(too_deep)?;
            let (name, identity) = (marks::plain(name).into(), Identity::of(text));
            let block =
                Block { is_words, name, heading: span, condition, lines: [].into(), identity };
            self.script.blocks.push(block);
        }
        if depth > nesting {
            return Err(too_deep());
        }
        let Some(block) = self.script.blocks.last_mut().filter(|_| !is_heading) else {
            return Ok(());
        };
        let kind = match text.strip_prefix('→') {
            _ if block.is_words => line::text(&text).map(LineKind::Speech),
            _ if self.lines.len() < SITE_FIELDS && is_site_menu(&block.name) => {
                line::text(&text).map(LineKind::SiteField)
            }
            Some(rest) if self.lines.is_empty() => line::text(rest).map(LineKind::Address),
            _ => line::statement(&text),
        };
        self.lines.push(Line { span, kind: kind.ok_or_else(too_deep)? });
        if !text.is_empty() {
            self.length = self.lines.len();
            block.identity = block.identity.and(&text);
        }
        Ok(())
    }

    /// The `（` that nothing closes, unless replace.txt has made it.
    fn opener(&self, line: Span) -> Span {
        let (text, mut open) = (self.source.slice(line), Vec::new());
        for (at, bracket) in
            text.match_indices(['（', '）']).filter(|(at, _)| !text[..*at].ends_with('φ'))
        {
            match bracket {
                "（" => open.push(line.start as usize + at),
                _ => _ = open.pop(),
            }
        }
        open.first().map_or(line, |at| Span::new(*at, at + '（'.len_utf8()))
    }

    fn end_block(&mut self) {
        self.lines.truncate(std::mem::take(&mut self.length));
        if let Some(block) = self.script.blocks.last_mut().filter(|_| !self.lines.is_empty()) {
            block.lines = self.lines.drain(..).collect();
        }
    }
}
