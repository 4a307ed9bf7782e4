//! A child process whose pipes never block the engine, and which ends with all that it started.

use std::io::{BufRead, BufReader, Read, Write as _};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::MAX_MESSAGE_LENGTH;
use super::failure::Failure;
use super::system::{self, ProcessGroup};
use super::threads::{GRACE, Threads, lock, wait_until};

/// How much of one line of standard error is kept to explain a crash.
const KEPT_COMPLAINT: usize = 200;
/// Pipes close as soon as their processes are gone.
const PIPE_CLOSING: Duration = Duration::from_millis(200);

pub(super) struct Process {
    child: Child,
    /// Nothing once it has been ended.
    group: Option<ProcessGroup>,
    /// An empty message closes standard input.
    input: Sender<Vec<u8>>,
    complaint: Arc<Mutex<Vec<u8>>>,
    threads: Threads,
}

impl Process {
    /// `read` runs on a thread of its own, and must return at the end of the output.
    pub(super) fn start(
        mut command: Command,
        read: impl FnOnce(BufReader<ChildStdout>) + Send + 'static,
    ) -> Result<Self, Failure> {
        let program = command.get_program().display().to_string();
        let failed = |error| Failure::not_started(&program, &error as &std::io::Error);
        let (their_end, mut our_end) = system::input_pipe().map_err(failed)?;
        command.stdin(their_end).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (mut child, group) = ProcessGroup::spawn(command).map_err(failed)?;
        let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
        let (input, to_write) = channel::<Vec<u8>>();
        let mut process = Self {
            child,
            group: Some(group),
            input,
            complaint: Arc::default(),
            threads: Threads::default(),
        };
        let complaint = process.complaint.clone();
        let threads = &mut process.threads;
        let mut to_write = to_write.into_iter().take_while(|bytes| !bytes.is_empty());
        threads.spawn(move || _ = to_write.try_for_each(|bytes| our_end.write_all(&bytes)))?;
        threads.spawn(move || stdout.map(BufReader::new).map_or((), read))?;
        threads.spawn(move || stderr.map_or((), |stderr| keep_complaint(stderr, &complaint)))?;
        Ok(process)
    }

    pub(super) fn input(&self) -> Sender<Vec<u8>> {
        self.input.clone()
    }

    pub(super) fn close_input(&mut self) {
        let _closed_already = self.input.send(Vec::new());
    }

    pub(super) fn has_exited(&mut self) -> bool {
        !matches!(self.child.try_wait(), Ok(None))
    }

    /// Lets it end by itself until the deadline. The status is unknown if it did not, or if the
    /// host reaps every child itself.
    pub(super) fn end_by(&mut self, deadline: Instant) -> Option<ExitStatus> {
        self.close_input();
        let group = self.group.take()?;
        wait_until(deadline, || self.has_exited());
        let status = self.child.try_wait().ok().flatten();
        drop(group);
        if !self.has_exited() && self.child.kill().is_ok() {
            wait_until(Instant::now() + GRACE, || self.has_exited());
        }
        self.threads.join_by(Instant::now() + PIPE_CLOSING);
        status
    }

    /// Closes its input, asks it to end once it has had `grace` to do so, and kills it if need be.
    #[cfg(feature = "mcp")]
    pub(super) fn shut_down(&mut self, grace: Duration) {
        self.close_input();
        let has_exited = wait_until(Instant::now() + grace, || self.has_exited());
        let was_asked = !has_exited && self.group.as_ref().is_some_and(ProcessGroup::terminate);
        self.end_by(Instant::now() + if was_asked { GRACE / 2 } else { Duration::ZERO });
    }

    /// Ends a process that has closed its output unasked, and says what is known of why.
    pub(super) fn crashed(&mut self) -> Failure {
        let status = self.end_by(Instant::now() + PIPE_CLOSING);
        self.failed_with(status)
    }

    pub(super) fn failed_with(&self, status: Option<ExitStatus>) -> Failure {
        let complaint = lock(&self.complaint);
        let status = status.map_or("output closed".to_owned(), |status| status.to_string());
        Failure::Crashed(match String::from_utf8_lossy(&complaint).trim() {
            "" => status,
            complaint => format!("{status}: {complaint}"),
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end_by(Instant::now() + GRACE);
    }
}

/// With its line end. Nothing at the end of the stream; a longer line comes in pieces.
pub(super) fn read_line(reader: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut line = Vec::new();
    let length = reader.take(MAX_MESSAGE_LENGTH as u64).read_until(b'\n', &mut line).ok()?;
    (length > 0).then_some(line)
}

/// Keeps the last line that speaks of an error, else the last line: Node.js and Python bury the
/// reason in a stack trace.
fn keep_complaint(stderr: impl Read, kept: &Mutex<Vec<u8>>) {
    let mut stderr = BufReader::new(stderr);
    let names_error =
        |line: &[u8]| line.windows(6).any(|word| word.eq_ignore_ascii_case(b"error:"));
    while let Some(mut line) = read_line(&mut stderr) {
        line.truncate(KEPT_COMPLAINT);
        let mut kept = lock(kept);
        if !line.trim_ascii().is_empty() && (names_error(&line) || !names_error(&kept)) {
            *kept = line.trim_ascii().to_vec();
        }
    }
}
