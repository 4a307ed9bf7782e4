//! The values of the names that need no definition.

use crate::runtime::machine::Machine;
use crate::satori::number::{self, flag, wide};
use crate::satori::{Info, Reading, Setting, Since, Slot, marks};

const WEEKDAYS: [&str; 7] = ["日", "月", "火", "水", "木", "金", "土"];
/// The release whose behaviour we follow. Dictionaries read its number to learn what they may use.
const VERSION: &str = "phase Mc172-2";
const FIELD_SEPARATOR: char = '\u{1}';

fn wide_count(count: usize) -> String {
    wide(count as i64)
}

impl Machine {
    pub(super) fn info(&self, info: Info<'_>, name: &str) -> String {
        let surface = |scope, shown: &std::collections::BTreeMap<u32, String>, default: &str| {
            shown.get(&scope).map_or(default.to_owned(), |id| marks::outside(id))
        };
        match info {
            Info::Reading(reading) => self.reading(reading),
            Info::SlotCount(slot) => (0..)
                .take_while(|it| self.slot(slot, it + usize::from(slot == Slot::History)).is_some())
                .count()
                .to_string(),
            Info::Elapsed { since, unit, is_total } => {
                let units = self.seconds_since(since) / unit;
                wide(if is_total || unit == 3600 { units } else { units % 60 } as i64)
            }
            Info::Random(bounds) => match bounds.split(['～', '〜']).collect::<Vec<_>>()[..] {
                [first, last] => {
                    let [low, high] = [first, last].map(|it| number::leading(it).into());
                    let drawn = self.runtime.world.random_between(low, high);
                    if first.is_ascii() { drawn.to_string() } else { wide(drawn) }
                }
                _ => self.spoken_failure("乱数", "※　乱数の指定が変です　※".to_owned()),
            },
            Info::TalkExists(talk) => flag(self.talks_named(talk).next().is_some()),
            Info::TalkCount(talk) => self.talks_named(talk).count().to_string(),
            Info::WordsExist(words) => flag(self.word_count(words) > 0),
            Info::WordCount(words) => wide_count(self.word_count(words)),
            Info::WordsAreSpent(words) => flag(
                self.state().session.word_pickers.by_name.get(words).is_some_and(|it| it.is_spent),
            ),
            Info::VariableExists(variable) => flag(self.satori_variable(variable).is_some()),
            Info::VariableOr(variable, default) => {
                self.satori_variable(variable).unwrap_or_else(|| default.to_owned())
            }
            Info::Statistic(kind) => wide_count(self.statistic(kind)),
            Info::Booked(turn) => self
                .state()
                .memory
                .booked
                .get(&turn)
                .map(|it| marks::outside(it))
                .unwrap_or_default(),
            Info::IsBooked(talk) => flag(self.state().memory.booked.values().any(|it| it == talk)),
            Info::Listed(list, entry) => flag(self.listed(list, entry, 0).is_some()),
            Info::ListedField(list, entry, field) => {
                self.listed(list, entry, field).unwrap_or_default()
            }
            Info::Surface(scope) => {
                surface(scope, &self.state().surfaces, if scope == 1 { "10" } else { "0" })
            }
            Info::LastSurface(scope) => surface(scope, &self.state().last_surfaces, "0"),
            Info::WindowHandle(scope) => {
                self.window_handle(scope).map(|it| marks::outside(&it)).unwrap_or_default()
            }
            Info::GhostExists(ghost) => flag(self.surface_of_ghost(ghost).is_some()),
            Info::GhostSurface(ghost) => {
                self.surface_of_ghost(ghost).unwrap_or_else(|| "-1".to_owned())
            }
            Info::IsEmpty(rest) => flag(rest.chars().count() == 1),
            Info::Desktop(question) => self.ask_desktop(question, name),
        }
    }

    fn reading(&self, reading: Reading) -> String {
        let now = || self.now().0;
        match reading {
            Reading::Year => wide(now().year()),
            Reading::Month => wide(now().month()),
            Reading::Day => wide(now().day()),
            Reading::Weekday => {
                WEEKDAYS[now().weekday().to_sunday_zero_offset() as usize].to_owned()
            }
            Reading::Hour => wide(now().hour()),
            Reading::Minute => wide(now().minute()),
            Reading::Second => wide(now().second()),
            Reading::UnixTime => wide(self.now().unix_seconds()),
            Reading::QuietSeconds => wide(self.state().session.quiet_seconds),
            Reading::BookedCount => wide_count(self.state().memory.booked.len()),
            Reading::GhostCount => wide_count(self.other_ghosts().len() + 1),
            Reading::Neighbour => {
                self.other_ghosts().first().map(|it| marks::outside(it)).unwrap_or_default()
            }
            Reading::Event => marks::outside(&self.reply().event),
            Reading::LastChoice => self.satori_variable("選択ＩＤ").unwrap_or_default(),
            Reading::Folder => marks::outside(&self.state().folder),
            Reading::BasewareFolder => {
                let program = std::env::current_exe().ok().filter(|_| cfg!(windows));
                let folder = program.as_deref().and_then(std::path::Path::parent);
                folder.map(|it| marks::outside(&it.join("").to_string_lossy())).unwrap_or_default()
            }
            Reading::AllVariables
                if self.setting(Setting::Debug) != "有効" || self.reply().is_external =>
            {
                String::new()
            }
            Reading::AllVariables => {
                let line = |name: String| {
                    let value = self.satori_variable(&name).unwrap_or_default();
                    marks::outside(&format!("＄{name}\t{}", marks::plain(&value))) + "\\n"
                };
                self.variable_names("").into_iter().map(line).collect()
            }
            Reading::Version => VERSION.to_owned(),
            Reading::Licence => {
                format!("{} ({})", env!("CARGO_PKG_NAME"), env!("CARGO_PKG_LICENSE"))
            }
            Reading::SaveState => self.state().save_state.to_owned(),
        }
    }

    fn seconds_since(&self, since: Since) -> u64 {
        let world = &self.runtime.world;
        match since {
            Since::FirstBoot => world.total_uptime().as_secs(),
            // With a host's own clock, a talk must not depend on the machine.
            Since::SystemBoot if self.now().is_from_system() => {
                crate::peer::system::uptime().as_secs()
            }
            Since::Boot | Since::SystemBoot => {
                self.now().seconds_since(world.started).try_into().unwrap_or(0)
            }
        }
    }

    pub(crate) fn statistic(&self, kind: &str) -> usize {
        let (dictionary, state) = (&self.runtime.dictionary, self.state());
        let Some(satori) = dictionary.satori() else { return 0 };
        let files = satori.files.iter().filter(|it| state.session.is_active(it.file));
        let words = satori.words.iter().filter(|it| state.session.is_active(it.file));
        let talks =
            dictionary.tables.labels.iter().filter(|it| state.session.is_active(it.at.file));
        let mut talks = talks.map(|label| label.name.written());
        crate::runtime::guard::spend(dictionary.tables.labels.len() + satori.words.len());
        match kind {
            "Words" => {
                words.map(|it| it.name.written()).collect::<std::collections::HashSet<_>>().len()
            }
            "Word" => words.map(|it| it.values.len()).sum(),
            "Talk" => talks.by_ref().count(),
            "NoNameTalk" => talks.filter(|name| name.is_empty()).count(),
            "EventTalk" => talks.filter(|name| name.starts_with("On")).count(),
            "OtherTalk" => talks.filter(|name| !name.is_empty() && !name.starts_with("On")).count(),
            "Variable" => self.runtime.world.globals.borrow().all().size(),
            "Anchor" => state.session.anchors.len(),
            "Line" => files.map(|it| it.lines as usize).sum(),
            _ => files.map(|it| it.brackets as usize).sum(),
        }
    }

    /// One field of the entry whose first field is `name`.
    fn listed(&self, list: &str, name: &str, field: usize) -> Option<String> {
        let state = self.state();
        let entry = state
            .lists
            .get(list)?
            .iter()
            .find(|it| it.split(FIELD_SEPARATOR).next() == Some(name))?;
        entry.split(FIELD_SEPARATOR).nth(field).map(marks::outside)
    }

    /// As the baseware has notified it.
    pub(super) fn window_handle(&self, scope: u32) -> Option<String> {
        let state = self.state();
        let handles = state.lists.get("hwnd")?.first()?;
        handles.split(FIELD_SEPARATOR).nth(scope as usize).map(str::to_owned)
    }

    /// Sorted.
    pub(super) fn other_ghosts(&self) -> Vec<String> {
        let state = self.state();
        let entries = state.lists.get("otherghostname").into_iter().flatten();
        let names =
            entries.filter_map(|it| it.split(FIELD_SEPARATOR).next()).filter(|it| !it.is_empty());
        let mut names: Vec<_> = names.map(str::to_owned).collect();
        names.sort();
        names
    }

    fn surface_of_ghost(&self, name: &str) -> Option<String> {
        let own = self.state().own_names.iter().position(|own| own == name);
        let other = || {
            self.listed("otherghostname", name, 0)
                .map(|_| self.listed("otherghostname", name, 1).unwrap_or_default())
        };
        own.map(|scope| self.info(Info::Surface(scope as u32), name)).or_else(other)
    }
}
