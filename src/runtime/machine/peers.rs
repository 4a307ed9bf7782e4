//! Calls from a script to SAORI plug-ins and MCP servers.

use rune::runtime::Object;
use serde_json::Value as Json;

use super::{Machine, Outcome};
use crate::diagnostic::running as problems;
use crate::peer::{Caller, Reply, Request};
use crate::runtime::convert::{self, to_rune};
use crate::runtime::{Runtime, guard};
use crate::{Arguments, Value, name};

const VALUE: &str = "Value";
const VALUE_COUNT: &str = "ValueCount";
const VALUE_DATA: &str = "ValueData";

/// Whether a call of a peer sets the local variable of this [`name::key`].
pub(crate) fn is_peer_variable(name: &str) -> bool {
    matches!(name, VALUE_COUNT | VALUE_DATA)
        || name.strip_prefix(VALUE).is_some_and(|n| n.parse::<usize>().is_ok())
}

/// `＠name（…）`: gives the result, and leaves the values in `＄Value0` and so on.
pub(super) fn call_peer(
    machine: &Machine,
    name: &str,
    given: &[rune::Value],
) -> Outcome<rune::Value> {
    let arguments = machine.arguments(given);
    // Also when the call fails, so that an earlier one's values are not taken for its own.
    machine.locals.borrow_mut().remove_where(is_peer_variable);
    machine.set_local(VALUE_COUNT, Value::Int(0))?;
    machine.set_local(VALUE_DATA, Value::Null)?;
    let reply = if machine.runtime.config.saori.contains_key(name) {
        ask_saori(machine, name, arguments?)?
    } else {
        let Arguments { positional, named } = arguments?;
        let [tool] = &positional[..] else {
            let count = positional.len();
            return Err(problems::wrong_argument_count(name, "tool, name: value…", count).into());
        };
        let json = |(key, value)| (key, serde_json::to_value(value).unwrap_or_default());
        let tool = name::key(&tool.to_string()).into_owned();
        ask(machine, name, Request::Tool(tool, named.into_iter().map(json).collect()))?
    };
    machine.set_local(VALUE_COUNT, Value::Int(reply.values.len() as i64))?;
    machine.set_local(VALUE_DATA, reply.data)?;
    for (index, value) in reply.values.into_iter().enumerate() {
        machine.set_local(&format!("{VALUE}{index}"), value.into())?;
    }
    Ok(to_rune(&reply.result.into())?)
}

/// `pasta::saori(name, …)`
pub(crate) fn saori(machine: &Machine, given: &[rune::Value]) -> Outcome<rune::Value> {
    as_object(ask_saori(machine, &machine.key_of(&given[0])?, machine.arguments(&given[1..])?)?)
}

/// `pasta::mcp(server, tool, #{…})`
pub(crate) fn mcp(machine: &Machine, given: &[rune::Value]) -> Outcome<rune::Value> {
    let Json::Object(arguments) = convert::to_json(&given[2])? else {
        return Err(convert::unusable(&given[2]).into());
    };
    let (name, tool) = (machine.key_of(&given[0])?, machine.text_of(&given[1])?);
    as_object(ask(machine, &name, Request::Tool(tool, arguments))?)
}

pub(super) fn ask_saori(machine: &Machine, name: &str, arguments: Arguments) -> Outcome<Reply> {
    if let Some(named) = arguments.named.keys().next() {
        return Err(problems::wrong_argument_name(name, named, "…").into());
    }
    ask(machine, name, Request::Saori(arguments.positional.iter().map(Value::to_string).collect()))
}

fn ask(machine: &Machine, name: &str, request: Request) -> Outcome<Reply> {
    machine.stack.check_limits()?;
    let Runtime { peers, config, world, .. } = &*machine.runtime;
    let caller = Caller {
        usage: machine.peer_usage.get(),
        is_external: machine.is_external || peers.is_external.get(),
        can_wait: machine.can_suspend(),
    };
    if caller.can_wait && config.is_background_peer(name) {
        machine.require_room_to_wait(name)?;
    }
    let canned = canned_reply(&machine.runtime, name, &request);
    let mut call = guard::off_the_clock(|| peers.start(config, name, request, caller, canned))?;
    // What a test finds must not depend on how fast a peer is.
    let is_test = world.canned_answers.is_some();
    if call.is_background
        && (is_test || !guard::off_the_clock(|| peers.is_answered_at_once(&mut call)))
    {
        call = machine.suspend_at(name, call)?;
    }
    Ok(guard::off_the_clock(|| peers.finish(call, &machine.peer_usage))?)
}

/// A scenario's answer comes before that of pasta.toml, and a tool's before its server's.
fn canned_reply(runtime: &Runtime, name: &str, request: &Request) -> Option<Reply> {
    let scenarios = runtime.world.canned_answers.as_ref()?.borrow();
    let key = match request {
        Request::Tool(tool, _) => &format!("{name} {tool}"),
        Request::Saori(_) => name,
    };
    let mut tables = [&*scenarios, &runtime.config.test.canned].into_iter();
    tables.find_map(|answers| answers.get(key).or(answers.get(name))).map(Reply::canned)
}

fn as_object(reply: Reply) -> Outcome<rune::Value> {
    let mut object = Object::new();
    object.insert("result".try_into()?, rune::to_value(reply.result)?)?;
    object.insert("values".try_into()?, rune::to_value(reply.values)?)?;
    object.insert("data".try_into()?, convert::to_plain_rune(&reply.data)?)?;
    Ok(rune::to_value(object)?)
}
