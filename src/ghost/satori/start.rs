//! Loading in Satori's order, and what a dictionary can ask for once its reply is made.

use crate::ghost::Ghost;
use crate::runtime::{Machine, Session};
use crate::satori::{Setting, Special, marks, number};

const BOOT_COUNT: &str = "起動回数";
/// The keys of descript.txt that name the two main characters.
const NAME_KEYS: [&str; 2] = ["sakura.name", "kero.name"];

impl Ghost {
    /// Runs `＊初期化`, under what the variables hold already, and then the talks for loading.
    pub(in crate::ghost) fn start_satori(&mut self) {
        let runtime = self.runtime.clone();
        let (Some(tables), world) = (runtime.dictionary.satori(), &runtime.world) else { return };
        {
            let state = &mut *world.satori.borrow_mut();
            state.session = Session::default();
            if let Some(root) = &self.files.root {
                let descript = crate::shell::ghost_descript(root);
                state.own_names =
                    NAME_KEYS.map(|key| descript.get(key).unwrap_or_default().to_owned()).into();
                state.folder = root.join("").to_string_lossy().into_owned();
            }
        }
        runtime.activate(tables, None);
        world.under_satori_variables(|| {
            _ = self.on_machine(&self.occasion("", &[]), false, |machine: &Machine| {
                let offset = |scope| format!("{}{scope}", Special::SURFACE_OFFSET);
                tables
                    .surface_offsets
                    .iter()
                    .try_for_each(|(scope, id)| machine.store(&offset(scope), id))
            });
            self.run_satori_talk("初期化");
        });
        self.find_timers();
        let boots = world.satori_variable(BOOT_COUNT).map_or(0, |count| number::leading(&count));
        let _full_memory_is_reported_by_a_talk = world.set_satori_variable(
            BOOT_COUNT,
            &boots.saturating_add(1).to_string(),
            runtime.config.limits.memory,
        );

        runtime.activate(tables, Some(&marks::plain(&world.satori_setting(Setting::Folders))));
        let folders = world.satori_setting(Setting::Folders);
        self.run_satori_talk("OnSatoriLoad");
        self.satori.boot_script = self.run_satori_talk("OnSatoriBoot");
        // Talks that choose their folders at every load must not make it load for ever.
        let has_moved = folders != world.satori_setting(Setting::Folders);
        let session = &mut world.satori.borrow_mut().session;
        (session.wants_restart, session.wants_reload) = (has_moved, false);
    }

    fn find_timers(&self) {
        let world = &self.runtime.world;
        let mut timers = world.satori.borrow().memory.names(&world.globals.borrow(), "");
        timers.retain(|name| matches!(Special::parse(name), Some(Special::Timer(_))));
        let is_counting = |name: &String| {
            world.satori_variable(name).is_some_and(|it| it.contains(number::is_digit))
        };
        timers.retain(is_counting);
        if world.satori_setting(Setting::ForgetsTimers) == "有効" {
            let fresh = world.satori.borrow().session.timers.clone();
            let saved = timers.extract_if(.., |timer| !fresh.contains(timer));
            saved.for_each(|timer| world.unset_satori_variable(&timer));
        }
        world.satori.borrow_mut().session.timers = timers.into_iter().collect();
    }

    pub(in crate::ghost) fn stop_satori(&self) {
        self.run_satori_talk("OnSatoriUnload");
    }

    pub(super) fn do_what_satori_wants(&mut self) {
        let [save, restart, reload] = {
            let session = &mut self.runtime.world.satori.borrow_mut().session;
            [&mut session.wants_save, &mut session.wants_restart, &mut session.wants_reload]
                .map(std::mem::take)
        };
        // A boot talk that is still to come belongs to the first load.
        let boot_script = (restart || reload).then(|| self.satori.boot_script.take()).flatten();
        if reload && self.reload().is_ok() {
            self.diagnostics.iter().for_each(|problem| self.runtime.world.report(problem.clone()));
        } else if restart {
            self.stop_satori();
            self.start_satori();
        }
        if restart || reload {
            self.satori.boot_script = boot_script;
            self.runtime.world.satori.borrow_mut().session.wants_restart = false;
        }
        if save && let Some(saver) = &mut self.saver {
            self.satori.seconds_unsaved = 0;
            saver.save_now(&self.runtime);
        }
    }
}
