//! Opens the reader's browser.

use std::process::{Command, Stdio};

/// Failing is no harm: the address has been printed.
pub(crate) fn open(url: &str) {
    let (program, arguments): (_, &[&str]) = match std::env::consts::OS {
        "windows" => ("rundll32", &["url.dll,FileProtocolHandler"]),
        "macos" => ("open", &[]),
        _ => ("xdg-open", &[]),
    };
    let mut command = Command::new(program);
    command.args(arguments).arg(url);
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // Ctrl+C is for the game, and must not close a browser that this has started.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    // An opener may last as long as the browser does.
    let _printed_anyway = std::thread::Builder::new().spawn(move || command.status());
}
