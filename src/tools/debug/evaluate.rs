//! Typed expressions and assignments. They are parsed, transpiled and run as a script's are.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::variable::TypedVariable;
use crate::Value;
use crate::diagnostic::messages::{Message, debugger as messages};
use crate::dictionary::{Body, BodyKind};
use crate::limits::Limits;
use crate::name::Name;
use crate::runtime::Machine;
use crate::source::{FileId, SourceFile, Sources};
use crate::syntax::story::Dialect;
use crate::syntax::{self, Expr, ExprKind, Scoping, Statement, StatementKind};
use crate::tools::input;

const RESULT: &str = "_debugger_result_";
const KEY: &str = "_debugger_key_";
/// Enough for the deepest nesting that the limits allow.
const PARSER_STACK: usize = 32 << 20;

pub(super) fn value(expression: &str, machine: &Machine) -> Result<Value, Message> {
    let unreadable = match machine.runtime.story() {
        None => messages::bad_expression,
        Some(_) => messages::bad_story_expression,
    };
    let mut locals = run(None, &format!("={expression}"), machine, unreadable)?;
    Ok(locals.remove(RESULT).unwrap_or_default())
}

/// Gives the variable and its new value, to show.
pub(super) fn assign(assignment: &str, machine: &Machine) -> Result<String, Message> {
    let unreadable = match machine.runtime.story() {
        None => messages::bad_assignment,
        Some(_) => messages::bad_story_assignment,
    };
    let (variable, rest) = TypedVariable::read(assignment, machine).ok_or_else(unreadable)?;
    machine.replace_locals(run(Some(&variable), rest, machine, unreadable)?);
    let value = variable.value(machine).unwrap_or_default();
    Ok(format!("{} = {}", variable.written(&machine.runtime), input::shown(&value)))
}

/// The keys may be any text, so they go in as variables and not as source.
pub(super) fn assign_item(
    variable: &str,
    keys: &[Value],
    expression: &str,
    machine: &Machine,
) -> Result<(), Message> {
    let (mut locals, mut target) = (machine.locals(), variable.to_owned());
    for (nth, key) in keys.iter().enumerate() {
        locals.insert(format!("{KEY}{nth}"), key.clone());
        target += &format!("[${KEY}{nth}]");
    }
    machine.replace_locals(locals);
    let outcome = assign(&format!("{target} = {expression}"), machine);
    machine.replace_locals(
        machine.locals().into_iter().filter(|(name, _)| !name.starts_with(KEY)).collect(),
    );
    outcome.map(drop)
}

/// Whether it is written like `$0`.
pub(super) fn is_argument(text: &str) -> bool {
    text.strip_prefix(['$', '＄']).is_some_and(|number| number.chars().all(char::is_numeric))
}

fn parse(
    dialect: Option<Dialect>,
    file: FileId,
    source: &SourceFile,
    limits: &Limits,
) -> Option<Arc<[Statement]>> {
    let parse = || match dialect {
        Some(dialect) => Some([dialect.lone_statement(source, limits)?].into()),
        None => {
            let mut script = syntax::pasta::parse(
                file,
                source,
                limits,
                &Default::default(),
                syntax::Trees::Whole,
            );
            script.labels.pop().filter(|_| script.reports.is_empty()).map(|label| label.body)
        }
    };
    // The prompt runs on the guard's stack, which pest's check of its own depth would misread.
    std::thread::scope(|scope| {
        let parser = std::thread::Builder::new().stack_size(PARSER_STACK);
        parser.spawn_scoped(scope, parse).ok()?.join().ok()?
    })
}

/// `rest` starts with the assignment's operator. Gives the local variables as it leaves them.
fn run(
    target: Option<&TypedVariable>,
    rest: &str,
    machine: &Machine,
    unreadable: fn() -> Message,
) -> Result<BTreeMap<String, Value>, Message> {
    let runtime = &machine.runtime;
    let dialect = runtime.story().map(|story| story.dialect);
    let text = match (runtime.rules().scoping, target) {
        (Scoping::BySigil, _) if rest.starts_with(['[', '［']) => {
            format!("*typed\n ${RESULT}{rest}")
        }
        (Scoping::BySigil, _) => format!("*typed\n ${RESULT} {rest}"),
        (_, Some(target)) => format!("{} {rest}", target.written(runtime)),
        (Scoping::ByFunction, None) => format!("{RESULT} {rest}"),
        (Scoping::Numbered, None) => format!("$0 {rest}"),
    };
    let mut sources = Sources::default();
    let file = sources.add(SourceFile::new(String::new(), text));
    let source = &sources[file];
    let mut statements =
        parse(dialect, file, source, &runtime.config.limits).ok_or_else(unreadable)?;
    let Some(&mut [Statement { kind: StatementKind::Assign(ref mut assignment), span }]) =
        Arc::get_mut(&mut statements)
    else {
        return Err(unreadable());
    };
    if dialect.is_none() {
        name_variables(&mut assignment.value, source, machine);
    }
    let result = TypedVariable { name: RESULT.to_owned(), is_global: false };
    assignment.variable = target.unwrap_or(&result).in_tree(span);

    let body = Body { name: Name::new("typed"), file, span, kind: BodyKind::Label(statements) };
    let earlier = runtime.world.take_reports();
    let mut locals = machine.locals();
    // In a story, assigning to a new name would make a global variable.
    locals.extend(target.is_none().then(|| (RESULT.to_owned(), Value::Null)));
    let locals = machine.run_aside(body, &sources, locals);
    let reports = runtime.world.take_reports();
    earlier.into_iter().for_each(|report| runtime.world.report(report));
    let error = reports.iter().find(|report| report.is_error());
    let reason = error.map(|error| format!("{} {}", error.message, error.help));
    locals.ok_or_else(|| Message::verbatim(reason.unwrap_or_default()))
}

/// In a script a bare word is text. Here one that names a variable means it, since nobody asks
/// a debugger for the value of `"count"`.
fn name_variables(expr: &mut Expr, source: &SourceFile, machine: &Machine) {
    match &mut expr.kind {
        ExprKind::Literal(Value::Text(word)) if source.slice(expr.span) == word => {
            if let Some((variable, "")) = TypedVariable::read(word, machine)
                && variable.value(machine).is_some()
            {
                expr.kind = ExprKind::Variable(variable.in_tree(expr.span));
            }
        }
        kind => kind.operands_mut().into_iter().for_each(|it| name_variables(it, source, machine)),
    }
}
