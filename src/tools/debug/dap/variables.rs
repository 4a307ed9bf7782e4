//! The tree of variables that an editor shows while a talk stands still.

use serde_json::{Value as Json, json};

use crate::Value;
use crate::diagnostic::messages::{Message, debugger as messages};
use crate::runtime::Machine;
use crate::syntax::Scoping;
use crate::tools::debug::evaluate;
use crate::tools::debug::variable::TypedVariable;
use crate::tools::input::shown;
use crate::tools::style::shortened;

/// Of a list or a map, whose items can be opened anyway.
const MAX_SUMMARY_LENGTH: usize = 200;

#[derive(Clone)]
enum Root {
    /// Of the label at this depth.
    Arguments(usize),
    Locals,
    Globals,
    /// What cannot be assigned to.
    Fixed(Value),
}

/// A root and the keys that lead down from it. It is read anew each time, so it shows assignments.
#[derive(Clone)]
struct Node(Root, Vec<Value>);

/// By the editor's `variablesReference`, from 1.
#[derive(Default)]
pub(super) struct Variables(Vec<Node>);

fn items(value: &Value) -> Vec<(Value, Value)> {
    match value {
        Value::List(list) => (0..).map(Value::Int).zip(list.iter().cloned()).collect(),
        Value::Map(map) => map.iter().map(|(key, item)| (key.into(), item.clone())).collect(),
        _ => Vec::new(),
    }
}

impl Node {
    fn children(&self, machine: &Machine) -> Vec<(Value, Value)> {
        let runtime = &machine.runtime;
        let named = |is_global| {
            move |(name, value)| (TypedVariable { name, is_global }.written(runtime).into(), value)
        };
        let top = match &self.0 {
            Root::Arguments(depth) => {
                let running = machine.stack.activations().into_iter().nth(*depth);
                let each = running.into_iter().flat_map(|running| running.arguments).enumerate();
                each.map(|(index, value)| (index.to_string(), value)).map(named(false)).collect()
            }
            Root::Locals => machine.locals().into_iter().map(named(false)).collect(),
            Root::Globals => {
                runtime.world.globals.borrow().to_map().into_iter().map(named(true)).collect()
            }
            Root::Fixed(value) => items(value),
        };
        self.1.iter().fold(top, |children: Vec<_>, wanted| {
            let found = children.iter().find(|(key, _)| key == wanted);
            found.map(|(_, value)| items(value)).unwrap_or_default()
        })
    }

    fn child(&self, key: Value) -> Self {
        Self(self.0.clone(), self.1.iter().cloned().chain([key]).collect())
    }

    fn is_assignable(&self) -> bool {
        matches!(self.0, Root::Locals | Root::Globals)
    }
}

impl Variables {
    fn refer(&mut self, node: Node) -> usize {
        self.0.push(node);
        self.0.len()
    }

    fn node(&self, arguments: &Json) -> Result<Node, Message> {
        let index = arguments["variablesReference"].as_u64().and_then(|it| it.checked_sub(1));
        index
            .and_then(|index| self.0.get(index as usize))
            .cloned()
            .ok_or_else(messages::no_such_variable)
    }

    pub(super) fn scopes(&mut self, depth: usize, choices: &[String], machine: &Machine) -> Json {
        let choices = Value::List(choices.iter().map(|text| Value::from(&**text)).collect());
        // A story's function has local variables of its own, and only the innermost are at hand.
        let has_locals = depth == 0 || machine.runtime.rules().scoping == Scoping::BySigil;
        let roots = [
            Some((messages::choices_scope(), Root::Fixed(choices))),
            Some((messages::arguments_scope(), Root::Arguments(depth))),
            has_locals.then(|| (messages::locals_scope(), Root::Locals)),
            Some((messages::globals_scope(), Root::Globals)),
        ];
        let scopes = roots.into_iter().flatten().filter_map(|(name, root)| {
            let (name, node) = (name.text(machine.runtime.language), Node(root, Vec::new()));
            (node.is_assignable() || !node.children(machine).is_empty()).then(|| {
                json!({ "name": name, "variablesReference": self.refer(node), "expensive": false })
            })
        });
        json!({ "scopes": scopes.collect::<Json>() })
    }

    /// `key` is what the protocol calls the value in this response.
    fn describe(&mut self, key: &str, value: &Value, node: Node) -> Json {
        let (text, reference) = match value {
            Value::List(_) | Value::Map(_) => {
                (shortened(&shown(value), MAX_SUMMARY_LENGTH), self.refer(node))
            }
            _ => (shown(value), 0),
        };
        json!({ key: text, "variablesReference": reference })
    }

    pub(super) fn result(&mut self, value: Value) -> Json {
        self.describe("result", &value.clone(), Node(Root::Fixed(value), Vec::new()))
    }

    pub(super) fn list(&mut self, arguments: &Json, machine: &Machine) -> Result<Json, Message> {
        let node = self.node(arguments)?;
        let listed = node.children(machine).into_iter().map(|(key, value)| {
            let mut variable = self.describe("value", &value, node.child(key.clone()));
            variable["name"] = key.to_string().into();
            if !node.is_assignable() {
                variable["presentationHint"] = json!({ "attributes": ["readOnly"] });
            } else if node.1.is_empty() {
                variable["evaluateName"] = key.to_string().into();
            }
            variable
        });
        Ok(json!({ "variables": listed.collect::<Json>() }))
    }

    pub(super) fn assign(&mut self, arguments: &Json, machine: &Machine) -> Result<Json, Message> {
        let parent = self.node(arguments)?;
        let find = || {
            let mut children = parent.children(machine).into_iter();
            let found =
                children.find(|(key, _)| arguments["name"].as_str() == Some(&key.to_string()));
            found.ok_or_else(messages::no_such_variable)
        };
        let node = parent.child(find()?.0);
        let (variable, keys) = node
            .1
            .split_first()
            .filter(|_| node.is_assignable())
            .ok_or_else(messages::not_assignable)?;
        let expression = arguments["value"].as_str().unwrap_or_default();
        evaluate::assign_item(&variable.to_string(), keys, expression, machine)?;
        Ok(self.describe("value", &find()?.1, node))
    }

    /// The answer to `dataBreakpointInfo`: only a whole variable can be watched.
    pub(super) fn watchable(&self, arguments: &Json, machine: &Machine) -> Json {
        let is_whole =
            self.node(arguments).map_or(true, |node| node.is_assignable() && node.1.is_empty());
        match arguments["name"].as_str().filter(|_| is_whole) {
            Some(name) => json!({ "dataId": name, "description": name, "accessTypes": ["write"] }),
            None => {
                let reason = messages::watch_needs_variable().text(machine.runtime.language);
                json!({ "dataId": null, "description": reason })
            }
        }
    }
}
