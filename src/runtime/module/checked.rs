//! Stand-ins for the natives of Rune that would never meet the guard.
//!
//! `replace` builds its result outside Rune's allocator, and hashing walks a key without
//! allocating. Rune lets no native be replaced, so `redirect.rs` points authors' code at these.

use rune::runtime::{InstAddress, Memory, Output, Protocol, TypeOf, VmError, VmResult};
use rune::{Any, Context, ContextError, Hash, ItemBuf, Module, TypeHash as _, Value};
use serde::Deserialize as _;

use crate::runtime::{convert, guard};

/// Each holds one of Rune's own, and passes calls on to it once their keys are known to be finite.
#[derive(Any)]
#[rune(item = ::std::Collections)]
struct HashMap(Value);
#[derive(Any)]
#[rune(item = ::std::Collections)]
struct HashSet(Value);

const MAP: &str = "collections::hash_map::HashMap";
const SET: &str = "collections::hash_set::HashSet";
const METHODS: &str =
    "new with_capacity from_iter len capacity is_empty clear iter insert remove extend clone eq ne";
const OTHER_OPS: &str = "eq partial_eq cmp partial_cmp Function ControlFlow Generator \
    GeneratorState Range RangeFrom RangeFull RangeInclusive RangeTo RangeToInclusive";
/// Each with the method that it is checked as. A set has only the first five.
const PROTOCOLS: [(&Protocol, &str); 7] = [
    (&Protocol::PARTIAL_EQ, "eq"),
    (&Protocol::EQ, "eq"),
    (&Protocol::INTO_ITER, "iter"),
    (&Protocol::CLONE, "clone"),
    (&Protocol::DEBUG_FMT, "fmt"),
    (&Protocol::INDEX_GET, "get"),
    (&Protocol::INDEX_SET, "insert"),
];

type Outcome<T> = Result<T, VmError>;

fn methods(path: &str) -> impl Iterator<Item = &'static str> {
    let own = if path == MAP {
        "get contains_key keys values"
    } else {
        "contains difference intersection union"
    };
    METHODS.split(' ').chain(own.split(' '))
}

fn in_std(path: &str) -> Hash {
    ItemBuf::with_crate_item("std", path.split("::")).map_or(Hash::EMPTY, |it| Hash::type_hash(&it))
}

/// Each stand-in has the name of what it stands for, with a capital letter.
pub(super) fn install(context: &mut Context) -> Result<(), ContextError> {
    let mut collections = Module::with_crate_item("std", ["Collections"])?;
    collections.ty::<HashMap>()?;
    collections.ty::<HashSet>()?;
    forward::<HashMap>(&mut collections, MAP, "M")?;
    forward::<HashSet>(&mut collections, SET, "S")?;
    collections.reexport(["hash_map", "HashMap"], rune::item!(::std::Collections::HashMap))?;
    collections.reexport(["hash_set", "HashSet"], rune::item!(::std::Collections::HashSet))?;
    let deque = rune::item!(::std::collections::vec_deque::VecDeque);
    collections.reexport(["VecDeque"], deque)?;
    collections.reexport(["vec_deque", "VecDeque"], deque)?;
    context.install(collections)?;

    let mut ops = Module::with_crate_item("std", ["Ops"])?;
    for name in OTHER_OPS.split(' ') {
        ops.reexport([name], &ItemBuf::with_crate_item("std", ["ops", name])?)?;
    }
    let hash = |key: Value| check_key(&key).and_then(|()| call(in_std("ops::hash"), &[key]));
    ops.function("hash", move |key| vm_result(hash(key))).build()?;
    ops.associated_function("Replace", replace)?;
    context.install(ops)
}

fn vm_result<T>(outcome: Outcome<T>) -> VmResult<T> {
    outcome.map_or_else(VmResult::Err, VmResult::Ok)
}

fn replace(text: &str, from: &str, to: &str) -> VmResult<rune::alloc::String> {
    let count = text.matches(from).count();
    let size = (text.len() - count * from.len()).saturating_add(count.saturating_mul(to.len()));
    let mut result = rune::vm_try!(rune::alloc::String::try_with_capacity(size));
    for piece in text.split(from).flat_map(|piece| [to, piece]).skip(1) {
        rune::vm_try!(result.try_push_str(piece));
    }
    VmResult::Ok(result)
}

/// `collect` is the method of a list that makes such a table.
fn forward<T: TypeOf>(
    module: &mut Module,
    path: &'static str,
    collect: &'static str,
) -> Result<(), ContextError> {
    let native = |name, function| {
        move |stack: &mut dyn Memory, address: InstAddress, count: usize, output: Output| {
            let given = rune::vm_try!(stack.slice_at(address, count)).to_vec();
            rune::vm_try!(output.store(stack, rune::vm_try!(checked(path, name, function, given))));
            VmResult::Ok(())
        }
    };
    let from_list = module.raw_function(collect, native("from_iter", Hash::EMPTY));
    from_list.build_associated::<rune::runtime::Vec>()?;
    for name in methods(path) {
        let function = in_std(&format!("{path}::{name}"));
        module.raw_function(name, native(name, function)).build_associated::<T>()?;
    }
    for (protocol, name) in PROTOCOLS.into_iter().take(if path == MAP { 7 } else { 5 }) {
        let function = Hash::associated_function(in_std(path), protocol);
        module.raw_function(protocol, native(name, function)).build_associated::<T>()?;
    }
    Ok(())
}

/// Calls `function`, which does to a map or a set what the method `name` does.
fn checked(path: &str, name: &str, function: Hash, mut given: Vec<Value>) -> Outcome<Value> {
    let check_keys = |table: &Value| {
        let keys = call_on(table, if path == MAP { "keys" } else { "iter" })?;
        for_each(keys, |key| check_key(&key))
    };
    let takes_two = matches!(name, "eq" | "ne" | "difference" | "intersection" | "union");
    for value in given.iter_mut().take(1 + usize::from(takes_two)) {
        *value = match value.type_hash() {
            HashMap::HASH => value.borrow_ref::<HashMap>()?.0.clone(),
            HashSet::HASH => value.borrow_ref::<HashSet>()?.0.clone(),
            _ => continue,
        };
    }
    match (name, &given[..]) {
        ("from_iter", [items]) => {
            let table = checked(path, "new", in_std(&format!("{path}::new")), Vec::new())?;
            return checked(path, "extend", function, vec![table.clone(), items.clone()])
                .and(Ok(table));
        }
        ("extend", [table, items]) => {
            let insert = Hash::associated_function(table.type_hash(), "insert");
            for_each(items.clone(), |item| {
                let entry = match path {
                    MAP => <[Value; 2]>::from(rune::from_value::<(Value, Value)>(item)?).to_vec(),
                    _ => vec![item],
                };
                checked(path, "insert", insert, [vec![table.clone()], entry].concat()).map(drop)
            })?;
            return Ok(Value::from(()));
        }
        ("insert", [table, key, ..]) => {
            // A full table hashes its keys again, and one may have changed since it went in.
            if call_on(table, "len")?.as_usize()? == call_on(table, "capacity")?.as_usize()? {
                check_keys(table)?;
            }
            check_key(key)?;
        }
        ("get" | "contains" | "contains_key" | "remove", [_, key]) => check_key(key)?,
        (_, [one, other]) if takes_two && one.type_hash() == other.type_hash() => {
            check_keys(one).and_then(|()| check_keys(other))?;
        }
        _ => {}
    }
    let result = call(function, &given)?;
    Ok(match (name, path) {
        ("new" | "with_capacity" | "clone", MAP) => Value::new(HashMap(result))?,
        ("new" | "with_capacity" | "clone", _) => Value::new(HashSet(result))?,
        _ => result,
    })
}

fn for_each(items: Value, mut visit: impl FnMut(Value) -> Outcome<()>) -> Outcome<()> {
    let items = call_on(&items, &Protocol::INTO_ITER)?;
    while let Some(item) = rune::from_value(call_on(&items, &Protocol::NEXT)?)? {
        visit(item)?;
    }
    Ok(())
}

fn call_on(value: &Value, method: impl rune::hash::IntoHash) -> Outcome<Value> {
    call(Hash::associated_function(value.type_hash(), method), std::slice::from_ref(value))
}

/// Calls one of Rune's own natives.
fn call(function: Hash, given: &[Value]) -> Outcome<Value> {
    let machine = super::running();
    let natives = machine.as_ref().map(|machine| machine.runtime.compiler.natives());
    let Some(native) = natives.and_then(|natives| natives.function(&function)) else {
        return Err(VmError::expected::<rune::runtime::Vec>(
            given.first().unwrap_or(&().into()).type_info(),
        ));
    };
    let mut stack: [Value; 4] =
        std::array::from_fn(|at| given.get(at).cloned().unwrap_or(().into()));
    // Rune has no public way to name the slot for the result, but the slot can be deserialized.
    let first = Output::deserialize(serde_json::Value::from(0)).map_err(VmError::panic)?;
    native(&mut stack, InstAddress::ZERO, given.len().min(4), first).into_result()?;
    let [result, ..] = stack;
    Ok(result)
}

/// Walks all that hashing would, under the guard.
fn check_key(key: &Value) -> Outcome<()> {
    if convert::is::<i64>(key) || convert::is::<rune::alloc::String>(key) {
        return Ok(());
    }
    if !guard::may_go_on() {
        return Err(VmError::panic("stopped"));
    }
    let some = key.borrow_ref::<Option<Value>>().ok().and_then(|option| option.clone());
    let result = key.borrow_ref::<Result<Value, Value>>().ok();
    let result = result.map(|result| result.clone().unwrap_or_else(|error| error));
    convert::elements(key).chain(some).chain(result).try_for_each(|part| check_key(&part))
}
