//! The debugger's prompt, on a terminal or through pipes.

use std::io::BufRead;

use super::console::Console;
use super::front::Front;
use super::instruction::{self, Instruction};
use super::session::{Next, Session};
use super::view;
use super::waiting::{Reason, Waiting};
use crate::diagnostic::messages::debugger as messages;
use crate::project::decode;
use crate::runtime::Machine;
use crate::tools::style::{GOOD, printable, styled};

pub(super) struct Terminal {
    input: Box<dyn BufRead>,
    is_interactive: bool,
    has_greeted: bool,
    /// What an empty line repeats.
    last_step: Option<String>,
}

impl Front for Terminal {
    fn prompt(&mut self, session: &mut Session, machine: &Machine, waiting: Waiting<'_>) -> Next {
        match waiting {
            Waiting::AtStatement(at, reason) => {
                let hit = if let Reason::Breakpoint(number) = reason { Some(number) } else { None };
                session.console.write(&view::position(machine, at, hit));
            }
            Waiting::ForTalk if self.is_interactive && !self.has_greeted => {
                self.has_greeted = true;
                session.console.note(messages::greeting());
            }
            _ => {}
        }
        loop {
            let Some(line) = self.ask(&mut session.console, waiting) else { return Next::Quit };
            let instruction = Instruction::read(&line, session.console.language)
                .or_else(|unknown| Instruction::answer(&line, waiting).ok_or(unknown));
            match instruction.and_then(|instruction| session.obey(instruction, machine, waiting)) {
                Ok(Some(next)) => return next,
                Ok(None) => {}
                Err(reason) => session.console.refuse(reason),
            }
        }
    }
}

impl Terminal {
    pub(super) fn new(input: Box<dyn BufRead>, is_interactive: bool) -> Self {
        Self { input, is_interactive, has_greeted: false, last_step: None }
    }

    /// Nothing at the end of input. What comes from a pipe is echoed, so that the output reads
    /// like a session.
    fn ask(&mut self, console: &mut Console, waiting: Waiting<'_>) -> Option<String> {
        let is_question = matches!(waiting, Waiting::ForAnswer(_));
        let may_repeat = self.is_interactive && matches!(waiting, Waiting::AtStatement(..));
        let choose = messages::choice_prompt().text(console.language);
        let prompt = styled(GOOD, if is_question { &choose } else { "(pasta)" });
        loop {
            console.start_line(&if self.is_interactive {
                format!("{prompt} ")
            } else {
                String::new()
            });
            if console.is_closed {
                return None;
            }
            let mut bytes = Vec::new();
            if self.input.read_until(b'\n', &mut bytes).ok()? == 0 {
                if self.is_interactive {
                    console.write("");
                }
                return None;
            }
            let line = decode(bytes).text.trim().to_owned();
            if line.is_empty() && may_repeat && self.last_step.is_some() {
                return self.last_step.clone();
            }
            if !line.is_empty() && !line.starts_with(['#', '＃']) {
                if !self.is_interactive {
                    console.write(&format!("{prompt} {}", printable(&line)));
                }
                if !is_question {
                    self.last_step = instruction::is_step(&line).then(|| line.clone());
                }
                return Some(line);
            }
        }
    }
}
