//! Satori's talks become global labels, and its groups of words global words.

use std::collections::HashMap;

use super::{BodyKind, Builder, SatoriBody};
use crate::dictionary::satori::WordBlock;
use crate::dictionary::{CodeAt, LabelEntry, SatoriTables, Scope, WordValue};
use crate::identity::Identity;
use crate::name::Name;
use crate::satori::marks::has_marks;
use crate::source::FileId;
use crate::syntax::satori::{Block, LineKind, Script, literal};

impl Builder<'_> {
    pub(super) fn add_satori(
        &mut self,
        scripts: &[Script],
        mut tables: SatoriTables,
    ) -> SatoriTables {
        let mut names = HashMap::new();
        for Script { file, blocks, .. } in scripts {
            // Most blocks share their name, and many their condition.
            let mut conditions = HashMap::new();
            for block in blocks {
                let name =
                    names.entry(&*block.name).or_insert_with(|| Name::new(&block.name)).clone();
                let at = self.sources.locate(*file, block.heading);
                let condition = block.condition.as_ref().map(|text| {
                    let kind = || BodyKind::Satori(SatoriBody::Condition(text.clone()));
                    let add = || self.add_body(&Name::new("when"), *file, block.heading, kind());
                    CodeAt { code: *conditions.entry(text).or_insert_with(add), at }
                });
                if block.is_words {
                    tables.words.extend(self.add_satori_words(*file, name, block, condition));
                    continue;
                }
                let talk = BodyKind::Satori(SatoriBody::Talk(block.lines.clone()));
                let code = Some(self.add_body(&name, *file, block.heading, talk));
                self.labels.push(LabelEntry {
                    name,
                    parent: None,
                    at,
                    code,
                    only_spots: false,
                    attributes: Box::default(),
                    condition,
                    weight: 1,
                    priority: 0,
                    identity: block.identity,
                });
            }
        }
        tables.words.sort_by(|first, second| first.name.cmp(&second.name));
        tables
    }

    /// Nothing for a block without words.
    fn add_satori_words(
        &mut self,
        file: FileId,
        name: Name,
        block: &Block,
        when: Option<CodeAt>,
    ) -> Option<WordBlock> {
        let mut values = Vec::with_capacity(block.lines.len());
        for line in &*block.lines {
            let LineKind::Speech(text) = &line.kind else { continue };
            values.push(match literal(text).filter(|word| when.is_none() && !has_marks(word)) {
                Some(word) => WordValue::Fixed(word.into()),
                None => {
                    let code = self.add_body(
                        &name,
                        file,
                        line.span,
                        BodyKind::Satori(SatoriBody::Word(text.clone())),
                    );
                    let run = CodeAt { code, at: self.sources.locate(file, line.span) };
                    WordValue::Computed {
                        run,
                        identity: Identity::of(self.sources[file].slice(line.span)),
                        when,
                    }
                }
            });
        }
        if values.is_empty() {
            return None;
        }
        let all = self.words.entry((Scope::Global, name.clone())).or_default();
        let start = all.len() as u32;
        all.append(&mut values);
        Some(WordBlock { name, file, values: start..all.len() as u32 })
    }
}
