//! The folder that `pasta transpile --split` wrote. Its tables say which other files to read.

use super::{Files, Project, TABLES_FILE};
use crate::diagnostic::loading as problems;
use crate::source::FileId;

impl Project {
    /// Reports a file that is missing.
    pub(crate) fn read_part(&mut self, files: &Files, name: &str) -> Option<FileId> {
        let entry = files.find(name).filter(|_| !name.split(['/', '\\']).any(|part| part == ".."));
        if entry.is_none() {
            let reason = std::io::Error::from(std::io::ErrorKind::NotFound);
            self.reports.push(problems::unreadable_file(reason).in_path(name));
        }
        self.add(files, &entry?)
    }
}

impl Files {
    pub(crate) fn is_split(&self) -> bool {
        self.single.is_none() && self.find(TABLES_FILE).is_some() && !self.has_scripts()
    }
}
