//! Typed expressions and assignments. They are parsed, transpiled and run as a script's are.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::Value;
use crate::cli::words;
use crate::dictionary::{Body, BodyKind};
use crate::name::{self, Name};
use crate::runtime::Machine;
use crate::source::{SourceFile, Sources};
use crate::syntax::{self, Expr, ExprKind, Named, Statement, StatementKind, Variable};

const RESULT: &str = "_debugger_result_";
/// Enough for the deepest nesting that the limits allow.
const PARSER_STACK: usize = 32 << 20;

pub(super) fn value(expression: &str, machine: &Machine) -> Result<Value, String> {
    let unreadable = machine.runtime.language.pick(
        "That is not an expression. Write it as in a script: $x, $*count + 1, @word, @function(1 2).",
        "式として読めません。辞書と同じように、＄x、＄＊回数＋１、＠単語、＠関数（１　２） などと書いてください。",
    );
    let mut locals = run(&format!("${RESULT}={expression}"), machine, unreadable)?;
    Ok(locals.remove(RESULT).unwrap_or_default())
}

/// Gives the variable and its new value, to show.
pub(super) fn assign(assignment: &str, machine: &Machine) -> Result<String, String> {
    let key = name::key(assignment);
    let name: String = key
        .trim_start_matches(['$', '*'])
        .chars()
        .take_while(|c| unicode_ident::is_xid_continue(*c))
        .collect();
    let (sign, is_global) = match key.strip_prefix('$') {
        Some(rest) => ("", rest.starts_with('*')),
        None if machine.local(&name).is_some() => ("$", false),
        None => ("$*", true),
    };
    let unreadable = machine.runtime.language.pick(
        "That is not an assignment. Write it as in a script: set $*count = 9, set $name = \"Ann\".",
        "代入として読めません。辞書と同じように、set ＄＊回数＝９、set ＄名前＝「太郎」 などと書いてください。",
    );
    machine.replace_locals(run(&format!("{sign}{assignment}"), machine, unreadable)?);
    let (sign, value) =
        if is_global { ("$*", machine.global(&name)) } else { ("$", machine.local(&name)) };
    Ok(format!("{sign}{name} = {}", words::shown(&value.unwrap_or_default())))
}

/// Gives the local variables as the assignment leaves them.
fn run(
    assignment: &str,
    machine: &Machine,
    unreadable: &str,
) -> Result<BTreeMap<String, Value>, String> {
    let runtime = &machine.runtime;
    let mut sources = Sources::default();
    let file = sources.add(SourceFile::new(String::new(), format!("*typed\n {assignment}")));
    let (source, limits) = (&sources[file], &runtime.config.limits);
    // The prompt runs on the guard's stack, which pest's check of its own depth would misread.
    let script = std::thread::scope(|scope| {
        let parser = std::thread::Builder::new().stack_size(PARSER_STACK);
        parser.spawn_scoped(scope, || syntax::pasta::parse(file, source, limits)).ok()?.join().ok()
    });
    let label = script
        .filter(|script| script.reports.is_empty())
        .and_then(|mut script| script.labels.pop());
    let mut label = label.ok_or(unreadable)?;
    let Some([Statement { kind: StatementKind::Assign(assignment), .. }]) =
        Arc::get_mut(&mut label.body)
    else {
        return Err(unreadable.to_owned());
    };
    name_variables(&mut assignment.value, source, machine);

    let body = Body {
        name: label.name.name,
        file,
        span: label.name.span,
        kind: BodyKind::Label(label.body),
    };
    let earlier = runtime.world.take_reports();
    let locals = machine.run_aside(body, &sources);
    let reports = runtime.world.take_reports();
    earlier.into_iter().for_each(|report| runtime.world.report(report));
    let errors = reports.iter().filter(|report| report.is_error());
    locals.ok_or_else(|| {
        errors.map(|error| format!("{} {}", error.message, error.help)).next().unwrap_or_default()
    })
}

/// In a script a bare word is text. Here one that names a variable means it, since nobody asks
/// a debugger for the value of `"count"`, and stories write their variables without a sign.
fn name_variables(expr: &mut Expr, source: &SourceFile, machine: &Machine) {
    match &mut expr.kind {
        ExprKind::Literal(Value::Text(word)) if source.slice(expr.span) == word => {
            let named = Named { name: Name::new(word), span: expr.span };
            let key = named.name.key();
            if machine.global(key).is_some() && !machine.locals().contains_key(key) {
                expr.kind = ExprKind::Variable(Variable::Global(named));
            } else if machine.local(key).is_some() {
                expr.kind = ExprKind::Variable(Variable::Local(named));
            }
        }
        ExprKind::Call(call) => {
            call.arguments
                .iter_mut()
                .for_each(|argument| name_variables(&mut argument.value, source, machine));
        }
        ExprKind::Negate(operand) | ExprKind::Not(operand) => {
            name_variables(operand, source, machine)
        }
        ExprKind::And(left, right)
        | ExprKind::Or(left, right)
        | ExprKind::Binary(_, left, right) => {
            name_variables(left, source, machine);
            name_variables(right, source, machine);
        }
        _ => {}
    }
}
