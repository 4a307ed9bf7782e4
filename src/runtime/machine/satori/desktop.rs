//! The FMO, windows, processes and SSTP, which a ghost has in a baseware on Windows.

use std::time::Duration;

use crate::diagnostic::satori as problems;
use crate::peer::desktop::{self, Entry, Response};
use crate::runtime::guard;
use crate::runtime::machine::{Machine, Outcome};
use crate::satori::{Desktop, Sought, marks, number};

impl Machine {
    /// With a host's own clock, a talk must not depend on the machine.
    fn has_desktop(&self) -> bool {
        desktop::EXISTS && self.now().is_from_system()
    }

    fn report_unless_on_desktop(&self, name: &str) {
        if !self.has_desktop() {
            self.warn_once(problems::unsupported_satori(name));
        }
    }

    pub(super) fn ask_desktop(&self, question: Desktop<'_>, name: &str) -> String {
        self.report_unless_on_desktop(name);
        let find = |list: fn() -> _, sought| {
            let id = self.has_desktop().then(list).and_then(|all| id_among(all, sought));
            number::wide(id.unwrap_or(0))
        };
        match question {
            Desktop::Fmo(index, key) => {
                let ghosts = self.running_ghosts();
                let value = ghosts.get(index).and_then(|ghost| ghost.get(key));
                value.map(|it| marks::outside(it)).unwrap_or_default()
            }
            Desktop::Window(sought) => find(desktop::windows, sought),
            Desktop::Process(sought) => find(desktop::processes, sought),
            Desktop::SstpStatus => self.state().session.sstp_status.to_string(),
        }
    }

    pub(super) fn get_property(&self, given: &[String]) -> String {
        self.report_unless_on_desktop("get_property");
        let name = given.first().map_or("", String::as_str);
        match self.execute(&["GetProperty", name]).filter(|it| it.status == 200) {
            Some(response) => response.lines.first().map(|it| marks::outside(it)),
            None => given.get(1).cloned(),
        }
        .unwrap_or_default()
    }

    /// Without SSTP, a tag does it when the reply is played.
    pub(super) fn set_satori_property(&self, name: &str, value: &str) -> Outcome<()> {
        match self.execute(&["SetProperty", name, value]) {
            Some(_) => Ok(()),
            None => self.write(&format!("\\![set,property,{name},{value}]")),
        }
    }

    /// The lines of the response also become `Ｓ０` and the rest.
    pub(super) fn execute_sstp(&self, command: &[String]) -> Outcome<String> {
        self.report_unless_on_desktop("execute_sstp");
        let response = self.execute(command).filter(|it| it.status / 100 == 2);
        let lines: Vec<_> =
            response.iter().flat_map(|it| &it.lines).map(|it| marks::outside(it)).collect();
        let Some(first) = lines.first().cloned() else { return Ok(String::new()) };
        self.keep_values(lines)?;
        Ok(first)
    }

    fn execute(&self, command: &[impl AsRef<str>]) -> Option<Response> {
        let command: Vec<_> =
            command.iter().map(|it| marks::plain(it.as_ref()).into_owned()).collect();
        let time = Duration::from_millis(self.runtime.config.limits.peer_time.into());
        let response = self.own_window().and_then(|window| {
            guard::off_the_clock(|| desktop::execute(window, &command, &self.peer_usage, time))
        });
        self.state_mut().session.sstp_status = response.as_ref().map_or(0, |it| it.status);
        response
    }

    fn own_window(&self) -> Option<u32> {
        let listed = || self.running_ghosts().first_mut()?.remove("hwnd");
        // A preview must not give commands to the same ghost in the author's baseware.
        let is_in_baseware = self.has_desktop() && self.state().gives_scripts;
        let handle = is_in_baseware.then(|| self.window_handle(0).or_else(listed))??;
        handle.parse().ok()
    }

    /// The ghost itself is first, and empty if it is not listed yet.
    fn running_ghosts(&self) -> Vec<Entry> {
        let mut ghosts = if self.has_desktop() { desktop::ghosts() } else { Vec::new() };
        let state = self.state();
        let signs = [
            ("hwnd", self.window_handle(0)),
            ("ghostpath", state.folder.strip_suffix("ghost\\master\\").map(str::to_owned)),
            ("name", state.own_names.first().cloned()),
        ];
        let own = signs.into_iter().find_map(|(key, value)| {
            let value = value?;
            ghosts.iter().position(|ghost| ghost.get(key) == Some(&value))
        });
        let own = own.map(|index| ghosts.remove(index));
        ghosts.insert(0, own.unwrap_or_default());
        ghosts
    }
}

fn id_among(all: Vec<(u32, String)>, sought: Sought<'_>) -> Option<u32> {
    let (Sought::Named(text) | Sought::Containing(text)) = sought;
    let text = marks::plain(text).to_lowercase();
    let is_sought = |name: String| match sought {
        Sought::Named(_) => name == text,
        Sought::Containing(_) => name.contains(&text),
    };
    all.into_iter().find(|(_, name)| is_sought(name.to_lowercase())).map(|(id, _)| id)
}
