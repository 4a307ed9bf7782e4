//! Requests that Satori answers with bare text: menus of sites, and any name that a bracket knows.

use crate::ghost::Ghost;
use crate::runtime::{Machine, Outcome};
use crate::satori::{Info, SITE_FIELDS, is_site_menu, marks, script};

/// What `getaistate` draws, as the names of `count…`.
const GRAPH: [&str; 6] = ["NoNameTalk", "EventTalk", "OtherTalk", "Word", "Anchor", "Variable"];

fn site_menu(machine: &Machine, id: &str) -> Outcome<String> {
    let field = |text: &String| marks::plain(text).replace(char::is_control, " ");
    let entry = |(mut fields, _): (Vec<String>, _)| {
        fields.resize(SITE_FIELDS, String::new());
        fields.iter().map(field).collect::<Vec<_>>().join("\u{1}") + "\u{2}"
    };
    Ok(machine.sites(id)?.into_iter().map(entry).collect())
}

impl Ghost {
    /// Nothing if the ID means nothing to Satori. An event is answered so only by a word of its name.
    /// If the host `plays` the answer, outside text in it is escaped.
    pub(crate) fn satori_resource(
        &mut self,
        id: &str,
        references: &[&str],
        plays: bool,
    ) -> Option<String> {
        let (runtime, is_event) = (self.runtime.clone(), id.starts_with("On"));
        let has_words = runtime
            .dictionary
            .satori()?
            .word_blocks(&crate::name::key(id))
            .iter()
            .any(|it| runtime.is_active(it.file));
        let has_talk = !is_event && self.has_satori_talk(id);
        let is_known = || {
            runtime.world.satori_variable(id).is_some() && !self.has_event(id)
                || matches!(Info::parse(id), Some(Info::Reading(_) | Info::Elapsed { .. }))
                || id == "getaistate"
        };
        if !(has_words || has_talk || !is_event && is_known()) || runtime.peers.is_external.get() {
            return None;
        }
        let (_, value) = self.on_machine(&self.occasion(id, references), false, |machine| {
            if has_talk && is_site_menu(id) {
                return site_menu(machine, id);
            }
            let Some(text) = machine.call_name(id)? else {
                let counts = GRAPH.map(|kind| machine.statistic(kind).to_string());
                return Ok(if id == "getaistate" {
                    format!("{}\u{1}{}", counts.join(","), GRAPH.join(","))
                } else {
                    String::new()
                });
            };
            let text = script::tidy(&script::after_expansion(&text));
            // Hosts put the user's name into scripts, some before reading the tags and some after.
            let widen = |c| {
                marks::from_outside(c)
                    .filter(|it| matches!(it, '\\' | '%'))
                    .map_or(c, crate::name::widen)
            };
            Ok(match () {
                () if id == "username" || id.starts_with('\\') => {
                    marks::plain(&marks::map_marked(&text, widen)).into()
                }
                () if plays || is_event || has_talk => script::finish(text),
                () => marks::plain(&text).into(),
            })
        });
        self.do_what_satori_wants();
        Some(value.unwrap_or_default())
    }
}
