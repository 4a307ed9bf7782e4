//! A SAORI that is a plain program: arguments on the command line, the result on standard output.

use std::io::Read as _;
use std::path::{Path, PathBuf};
use std::sync::mpsc::channel;
use std::time::Instant;

use encoding_rs::{SHIFT_JIS, UTF_8};

use super::message::{MAX_VALUES, decode};
use crate::config::SaoriSettings;
use crate::peer::budget::Budget;
use crate::peer::failure::Failure;
use crate::peer::process::Process;
use crate::peer::{MAX_MESSAGE_LENGTH, Reply, paths};

pub(in crate::peer) fn call_program(
    root: &Path,
    settings: &SaoriSettings,
    arguments: &[String],
    budget: &Budget,
) -> Result<Reply, Failure> {
    if arguments.iter().any(|argument| argument.contains('\0')) {
        return Err(Failure::Unsendable('\0'));
    }
    let file = settings.program.as_deref().unwrap_or_default();
    let mut command = paths::command(root, file)?;
    // The ghost's own programs look for their data beside themselves.
    let program = PathBuf::from(command.get_program());
    if let Some(folder) = program.parent().filter(|_| program.is_absolute())
        && Path::new(file).is_relative()
    {
        command.current_dir(folder);
    }
    command.args(arguments);

    let max_bytes = budget.max_bytes.min(MAX_MESSAGE_LENGTH);
    let (sender, chunks) = channel();
    // In chunks, since something that the program started may keep the pipe open.
    let mut process = Process::start(command, move |output| {
        let (mut output, mut chunk) = (output.take(max_bytes as u64 + 1), [0; 8192]);
        while let Ok(length @ 1..) = output.read(&mut chunk) {
            _ = sender.send(chunk[..length].to_vec());
        }
    })?;
    process.close_input();
    let mut output = Vec::new();
    let waited = budget.wait_until(|| {
        output.extend(chunks.try_iter().flatten());
        output.len() > max_bytes || process.has_exited()
    });
    let status = process.end_by(Instant::now());
    output.extend(chunks.try_iter().flatten());
    if output.len() > max_bytes {
        return Err(Failure::TooMuch);
    }
    waited?;
    // A crash has no code on POSIX, and a negative one on Windows.
    match status.map(|status| status.code()) {
        None | Some(Some(0)) => read_output(&output, settings),
        Some(Some(1..)) if settings.ignore_exit_status => read_output(&output, settings),
        _ => Err(process.failed_with(status)),
    }
}

fn read_output(bytes: &[u8], settings: &SaoriSettings) -> Result<Reply, Failure> {
    let charsets = settings.charset.map_or([UTF_8, SHIFT_JIS], |set| [set.encoding(); 2]);
    let text = charsets
        .iter()
        .find_map(|charset| decode(charset, bytes))
        .filter(|text| !text.contains('\0'))
        .ok_or_else(|| Failure::garbled(bytes))?;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
    Ok(Reply {
        data: Default::default(),
        result: text.replace("\r\n", "\n"),
        values: text.lines().take(MAX_VALUES).map(str::to_owned).collect(),
    })
}
