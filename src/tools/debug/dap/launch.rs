//! The arguments of `launch`: those of `pasta debug`, and a few of an editor's own.

use std::collections::BTreeMap;
use std::path::{self, PathBuf};
use std::rc::Rc;

use serde::Deserialize;

use crate::diagnostic::messages::debugger as messages;
use crate::project::{Files, file_name, has_extension, relative_name};
use crate::runtime::Observer;
use crate::tools::failure::Failure;
use crate::tools::ghost_folder::folder_of_ghost;
use crate::tools::start::Start;
use crate::{Ghost, Language, LocalTime, Value};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Launch {
    program: PathBuf,
    label: Option<String>,
    event: Option<String>,
    /// Of `program`, from 1: plays the label that it stands under.
    line: Option<u32>,
    args: Vec<Value>,
    restart: bool,
    seed: Option<u64>,
    now: Option<String>,
    set: BTreeMap<String, Value>,
    pub save: Option<PathBuf>,
    pub stop_on_entry: bool,
    pub no_debug: bool,
}

impl Launch {
    /// An editor names the file in front of the user, which stands for its whole ghost.
    pub(super) fn files(&mut self) -> Result<Files, Failure> {
        self.program = path::absolute(&self.program).map_err(|_| messages::needs_program())?;
        let is_story = ["knf", "adv"].iter().any(|it| has_extension(&file_name(&self.program), it));
        let ghost = folder_of_ghost(&self.program).filter(|_| self.program.is_file() && !is_story);
        Ok(Files::open(ghost.unwrap_or(&self.program))?)
    }

    pub(super) fn start(&self, files: &Files) -> Result<Start, Failure> {
        let arguments = self.args.iter().map(Value::to_string).collect();
        Ok(match (self.label.clone(), self.event.clone(), self.line, &files.root) {
            (None, None, None, _) => Start::Default { arguments, restart: self.restart },
            (Some(name), None, None, _) => Start::Label(name, arguments),
            (None, Some(id), None, _) => Start::Event(id, arguments),
            (None, None, Some(line), Some(root)) => {
                Start::Line { file: relative_name(root, &self.program), line, arguments }
            }
            _ => return Err(messages::one_start_only().into()),
        })
    }

    pub(super) fn load(
        &self,
        files: Files,
        language: Language,
        observer: Rc<dyn Observer>,
    ) -> Result<Ghost, Failure> {
        let mut builder = Ghost::builder().language(language).observer(observer);
        builder.seed = self.seed;
        if let Some(now) = self.now.as_deref().map(str::parse::<LocalTime>).transpose()? {
            builder = builder.clock(move || now);
        }
        if let Some(path) = &self.save {
            builder = builder.save_file(path);
        }
        let mut ghost = builder.load_files(files)?;
        for (name, value) in &self.set {
            ghost.set(name.trim_start_matches(['$', '＄', '*', '＊']), value.clone())?;
        }
        Ok(ghost)
    }
}
