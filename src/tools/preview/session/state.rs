//! What the page shows of the ghost, and the variables and the clock that it can change.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::Session;
use crate::diagnostic::messages::{Message, commands as messages};
use crate::runtime::global_key;
use crate::tools::input;
use crate::tools::preview::labels;
use crate::tools::preview::shell::ShellView;
use crate::tools::preview::tracer::Globals;
use crate::{Value, name};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::tools::preview) enum Counter {
    BootCount,
    TalkCount,
}

/// Text, because JavaScript would round a large number; in quotes if it would read back otherwise.
fn show(value: &Value) -> String {
    match value {
        Value::Text(text) if input::value(text) != *value => format!("\"{text}\""),
        Value::List(_) | Value::Map(_) => input::shown(value),
        _ => value.to_string(),
    }
}

impl Session {
    pub(super) fn status(&self) -> Json {
        let world = &self.build.ghost.runtime.world;
        let globals = world.globals.borrow();
        let variables: Vec<_> = globals.all().iter().map(|(name, it)| (name, show(it))).collect();
        json!({
            "run": std::process::id(),
            "version": self.version,
            "current": self.bookmark.as_ref().and_then(|bookmark| bookmark.label),
            "variables": variables,
            "boot_count": world.boot_count.get(),
            "talk_count": world.talk_count.get(),
            "now": (world.clock)().to_string(),
            "is_stopped": self.clock.get().is_some(),
        })
    }

    pub(super) fn overview(&self) -> Json {
        let runtime = &self.build.ghost.runtime;
        let speakers = runtime.dictionary.tables.speakers.iter();
        let speakers: Vec<_> = speakers.map(|it| (it.spot, it.name.written())).collect();
        json!({
            "run": std::process::id(),
            "version": self.version,
            "name": self.files.single.clone().unwrap_or_else(|| self.folder.name()),
            "language": self.language(),
            "is_story": runtime.rules().keeps_place,
            "size": runtime.config.story.size,
            "shell": self.build.shell.as_ref().map(ShellView::overview),
            "speakers": speakers,
            "gap": f64::from(runtime.renderer.gap_percent) / 100.0,
            "aliased_events": runtime.config.scene.alias.keys().collect::<Vec<_>>(),
            "labels": labels::rows(runtime),
            "diagnostics": self.build.diagnostics,
            "left_out": self.build.left_out,
            "failure": self.failure,
        })
    }

    /// The change holds for a replay too.
    pub(super) fn set(&mut self, name: &str, text: Option<&str>) -> Result<(), Message> {
        let key = name::key(name);
        let name = global_key(key.trim().trim_start_matches(['$', '*']));
        if name.is_empty() {
            return Err(messages::variable_needs_name());
        }
        let value = text.map(input::value);
        let change = |globals: &mut Globals| match &value {
            Some(value) => globals.insert(name.to_owned(), value.clone()),
            None => globals.remove(name),
        };
        if let Some(value) = &value {
            self.build.ghost.set(name, value.clone())?;
        } else {
            let mut globals = self.build.globals();
            change(&mut globals);
            self.build.restore(globals);
        }
        change(&mut self.edits);
        if let Some(bookmark) = &mut self.bookmark {
            change(&mut bookmark.globals);
        }
        Ok(())
    }

    pub(super) fn set_counter(&self, counter: Counter, value: u32) {
        let world = &self.build.ghost.runtime.world;
        match counter {
            Counter::BootCount => world.boot_count.set(value.into()),
            Counter::TalkCount => world.talk_count.set(value.into()),
        }
    }

    pub(super) fn set_clock(&self, time: Option<&str>) -> Result<(), Message> {
        self.clock.set(time.map(str::parse).transpose()?);
        Ok(())
    }

    pub(super) fn forget(&mut self) {
        self.build.restore(Globals::new());
        self.build.first_progress.clone().restore(&self.build.ghost.runtime.world);
        self.set_counter(Counter::BootCount, 1);
        self.set_counter(Counter::TalkCount, 0);
        self.clock.set(None);
        self.edits.clear();
        self.bookmark = None;
    }
}
