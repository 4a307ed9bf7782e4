//! Calls of ssu and of SAORI plug-ins.

use crate::diagnostic::satori as problems;
use crate::project::folders;
use crate::runtime::machine::{Machine, Outcome, peers};
use crate::satori::ssu::{self, Answer, Work};
use crate::satori::{Context, Setting, marks, number};
use crate::{Arguments, Value, name};

pub(super) enum Plugin<'a> {
    /// What comes before the caller's arguments, the function's name first.
    Ssu(&'a [String]),
    /// A function of ssu under its own name.
    SsuFunction,
    Peer,
}

impl Machine {
    /// A plug-in whose file is missing does not exist, as in Satori.
    pub(super) fn plugin_named(&self, name: &str) -> Option<Plugin<'_>> {
        let (runtime, config) = (&self.runtime, &self.runtime.config);
        let declared = runtime.dictionary.satori()?.plugins.iter().find(|it| it.name == name);
        if declared
            .is_some_and(|it| it.is_late && !self.state().session.late_plugins.contains(name))
        {
            return None;
        }
        if let Some(arguments) = declared.and_then(|it| it.ssu_arguments.as_deref()) {
            return Some(Plugin::Ssu(arguments));
        }
        let peer =
            (!config.saori.is_empty()).then(|| config.saori.get(&*name::key(name))).flatten();
        let file = peer.and_then(|it| it.library.as_ref().or(it.program.as_ref()));
        match file.zip(peer) {
            Some((file, peer)) if runtime.peers.lacks(file, peer.library.is_some()) => {
                self.warn_once(problems::missing_saori(name, file));
            }
            Some(_) => return Some(Plugin::Peer),
            None => {}
        }
        ssu::function(name).map(|_| Plugin::SsuFunction)
    }

    pub(super) fn load_plugin(&self, name: &str) -> String {
        let mut declared = self.runtime.dictionary.satori().into_iter().flat_map(|it| &it.plugins);
        match declared.any(|plugin| plugin.name == name) {
            true => _ = self.state_mut().session.late_plugins.insert(name.to_owned()),
            false => self.warn_once(problems::computed_saori()),
        }
        String::new()
    }

    pub(super) fn call_plugin(
        &self,
        name: &str,
        plugin: Plugin<'_>,
        given: Vec<String>,
    ) -> Outcome<String> {
        let narrows = self.setting(Setting::CalculatesArguments) != "無効";
        let passed = given.into_iter().map(|argument| match number::whole(&argument) {
            Some(_) if narrows => argument.chars().map(name::narrow).collect(),
            _ => marks::map_marked(&argument, marks::unescaped).into_owned(),
        });
        let answer = match plugin {
            Plugin::Ssu(first) => {
                self.call_ssu(&first.iter().cloned().chain(passed).collect::<Vec<_>>())
            }
            Plugin::SsuFunction => {
                self.call_ssu(&[name.to_owned()].into_iter().chain(passed).collect::<Vec<_>>())
            }
            Plugin::Peer => Ok(self.call_saori(name, passed)?),
        };
        let Answer { text, values } = match answer {
            Ok(answer) => answer,
            Err(reason) => return Ok(self.spoken_failure(name, reason)),
        };
        values.map_or(Ok(()), |values| self.keep_values(values))?;
        self.expand(&text, Context::Text)
    }

    /// As `Ｓ０` and the rest.
    pub(super) fn keep_values(&self, values: Vec<String>) -> Outcome<()> {
        self.spend_on(values.iter().map(|value| value.len() + 1).sum())?;
        self.state_mut().session.values = values;
        Ok(())
    }

    fn call_ssu(&self, call: &[String]) -> ssu::Outcome {
        let (name, given) = call.split_first().ok_or(ssu::WRONG_COUNT)?;
        let (counts, work) = ssu::function(name)
            .ok_or_else(|| format!("ssuに「{name}」という機能はありません。"))?;
        if !counts.contains(&given.len()) {
            return Err(ssu::WRONG_COUNT.to_owned());
        }
        let path = given.first().filter(|_| !self.reply().is_external).map(|it| marks::plain(it));
        let (world, root) = (&self.runtime.world, std::path::PathBuf::from(&self.state().folder));
        match work {
            Work::Pure(work) => work(given),
            Work::Choice => ssu::pick(given, world.random_below(given.len() as u64) as usize),
            Work::ListImages => {
                let names =
                    path.and_then(|path| folders::images(&root, &path)).unwrap_or_else(|| {
                        self.warn_once(problems::folder_out_of_reach());
                        Vec::new()
                    });
                ssu::list(names.iter().map(|name| marks::outside(name)).collect())
            }
            Work::MakeFolder => {
                // A tool that plays every talk must leave no folders behind.
                let is_made = |path: &str| world.observer.is_some() || folders::make(&root, path);
                ssu::answer(path.map(|path| number::flag(is_made(&path))).unwrap_or_default())
            }
        }
    }

    /// A call that fails is reported, and gives nothing.
    fn call_saori(&self, name: &str, given: impl Iterator<Item = String>) -> Outcome<Answer> {
        let key = name::key(name);
        let positional = given.map(|argument| Value::from(&*marks::plain(&argument))).collect();
        let reply = match self.without_suspending(|| {
            peers::ask_saori(self, &key, Arguments { positional, ..Arguments::default() })
        }) {
            Ok(reply) => reply,
            Err(fault) => return self.recover(fault).map(|()| Answer::default()),
        };
        let is_trusted = self.runtime.config.satori.trusted.iter().any(|it| it.key() == key);
        let marked = |text: &String| {
            if is_trusted { marks::unmarked(text).into() } else { marks::outside(text) }
        };
        let values = (!reply.values.is_empty()).then(|| reply.values.iter().map(marked).collect());
        Ok(Answer { text: marked(&reply.result), values })
    }
}
