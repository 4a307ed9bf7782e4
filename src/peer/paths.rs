//! From a path in pasta.toml to a file.

use std::env::consts::{DLL_EXTENSION, DLL_PREFIX, EXE_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::failure::Failure;
use crate::project::{find_path, has_extension};

/// Authors write paths on Windows, where neither the case nor the kind of slash matters.
fn find(root: &Path, written: &str) -> Option<PathBuf> {
    let root = std::path::absolute(Path::new(".").join(root)).ok()?;
    let exact = Some(root.join(written)).filter(|path| path.is_file());
    let found = exact.or_else(|| find_path(&root, &written.replace('\\', "/")))?;
    std::path::absolute(found).ok().filter(|path| path.is_file())
}

/// Off Windows, `name.dll` stands for `name.so` or `libname.so`, so one ghost can carry both.
pub(super) fn library(root: &Path, written: &str) -> Result<PathBuf, Failure> {
    let native = PathBuf::from(written.replace('\\', "/")).with_extension(DLL_EXTENSION);
    let name = native.file_name().unwrap_or_default().to_string_lossy();
    let prefixed = native.with_file_name(format!("{DLL_PREFIX}{name}"));
    let stand_ins = [&native, &prefixed].into_iter().filter(|_| has_extension(written, "dll"));
    let mut names = stand_ins.filter_map(|path| path.to_str()).chain([written]);
    names.find_map(|name| find(root, name)).ok_or_else(|| Failure::Missing(written.to_owned()))
}

/// Whatever links and `..` lead to them.
pub(super) fn is_same_file(first: &Path, second: &Path) -> bool {
    first == second || first.canonicalize().is_ok_and(|it| second.canonicalize().ok() == Some(it))
}

/// A file of the ghost, or for a bare name one on the `PATH`. It runs in the ghost's folder.
pub(super) fn command(root: &Path, written: &str) -> Result<Command, Failure> {
    // Windows would hand these to cmd.exe.
    let name = written.trim_end_matches(['.', ' ']);
    if has_extension(name, "bat") || has_extension(name, "cmd") {
        return Err(Failure::NotStarted(format!("{written}: a batch file needs a shell")));
    }
    let own = find(root, written).or_else(|| find(root, &format!("{written}{EXE_SUFFIX}")));
    let mut command = match own {
        Some(file) => Command::new(file),
        None if written.contains(['/', '\\']) => return Err(Failure::Missing(written.to_owned())),
        None => Command::new(written),
    };
    command.current_dir(Path::new(".").join(root));
    Ok(command)
}
