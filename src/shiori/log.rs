//! profile/pasta.log, and the one older file that it rotates into.

use std::fs::{self, OpenOptions};
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

use super::log_entry::LogEntry;
use crate::LocalTime;

pub(super) const MAX_BYTES: usize = 256 * 1024;

pub(super) struct Log {
    pub path: PathBuf,
}

impl Log {
    /// Nothing is created until there is something to write.
    pub(super) fn in_ghost(folder: &Path) -> Self {
        Self { path: folder.join("profile").join("pasta.log") }
    }

    pub(super) fn write(&self, problems: &[LogEntry]) {
        let now = LocalTime::now();
        let mut lines = String::new();
        for (written, problem) in problems.iter().enumerate() {
            let text = &problem.text[..problem.text.floor_char_boundary(MAX_BYTES / 4)];
            lines += &format!("{now} {text}\n");
            let left = problems.len() - written - 1;
            if lines.len() > MAX_BYTES / 2 && left > 0 {
                lines += &format!("{now} … +{left}\n");
                break;
            }
        }
        let _the_headers_still_tell = self.append(&lines);
    }

    /// The file is open only meanwhile, so that the ghost can be updated or removed.
    fn append(&self, lines: &str) -> io::Result<()> {
        if let Some(profile) = self.path.parent().filter(|profile| !profile.is_dir()) {
            fs::create_dir(profile)?;
        }
        let size = fs::metadata(&self.path).map_or(0, |file| file.len());
        if size + lines.len() as u64 > MAX_BYTES as u64 {
            fs::rename(&self.path, self.path.with_extension("old.log"))?;
        }
        OpenOptions::new().create(true).append(true).open(&self.path)?.write_all(lines.as_bytes())
    }
}
