//! Expressions, arguments and targets as Rune.

use super::literal::{self, Quoted};
use crate::syntax::{
    Argument, AssignMode, Assignment, Cue, Expr, ExprKind, Invocation, Named, Target, TargetName,
    Variable,
};

pub(super) fn name(named: &Named) -> Quoted<'_> {
    Quoted(named.name.key())
}

/// The value of an insertion, or `text` if what it names does not exist.
pub(super) fn value_or(expr: &Expr, text: &str) -> String {
    let read_or = |variable, default: &str| {
        let (scope, key) = scope_and_key(variable);
        format!("talk.{scope}_or({key}, {default})")
    };
    let text = Quoted(text).to_string();
    match &expr.kind {
        ExprKind::Variable(variable) => read_or(variable, &text),
        ExprKind::WordNamedBy(variable) => {
            format!("talk.word_or({}, {text})", read_or(variable, "()"))
        }
        ExprKind::Reference(named) => format!("talk.lookup_or({}, {text})", name(named)),
        // Its arguments must not be evaluated if it is text.
        ExprKind::Call(call) => {
            format!(
                "(if talk.has_function({}) {{ {} }} else {{ {text} }})",
                name(&call.callee()),
                value(expr)
            )
        }
        _ => value(expr),
    }
}

pub(super) fn value(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(literal) => literal::value(literal),
        ExprKind::Variable(variable) => read(variable),
        ExprKind::Reference(named) => format!("talk.lookup({})", name(named)),
        ExprKind::WordNamedBy(variable) => format!("talk.word({})", read(variable)),
        ExprKind::Property(name) => format!("talk.property({})", Quoted(name)),
        ExprKind::Call(call) => function_call(call),
        ExprKind::Enter(call) => format!("(yield talk.enter({}))", invocation(call)),
        ExprKind::Index(container, index) => {
            format!("talk.item({}, {})", value(container), value(index))
        }
        ExprKind::OrDefault(inner, default) => match &inner.kind {
            ExprKind::Variable(variable) => {
                let (scope, key) = scope_and_key(variable);
                format!("talk.{scope}_or({key}, {})", literal::value(default))
            }
            _ => format!("talk.or_default({}, {})", value(inner), literal::value(default)),
        },
        ExprKind::Negate(operand) => format!("talk.subtract(0, {})", value(operand)),
        ExprKind::Not(operand) => format!("!{}", truth(operand)),
        ExprKind::And(left, right) => {
            format!("({} && {})", truth(left), truth(right))
        }
        ExprKind::Or(left, right) => {
            format!("({} || {})", truth(left), truth(right))
        }
        ExprKind::Binary(operator, left, right) => {
            format!("talk.{}({}, {})", operator.function_name(), value(left), value(right))
        }
    }
}

fn truth(expr: &Expr) -> String {
    match expr.kind {
        ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) => value(expr),
        _ => format!("talk.is_true({})", value(expr)),
    }
}

fn read(variable: &Variable) -> String {
    let (scope, key) = scope_and_key(variable);
    format!("talk.{scope}({key})")
}

fn scope_and_key(variable: &Variable) -> (&'static str, String) {
    match variable {
        Variable::Local(named) => ("local", name(named).to_string()),
        Variable::Global(named) => ("global", name(named).to_string()),
        Variable::Argument(index) => ("argument", index.to_string()),
    }
}

/// The method call that stores `value`.
pub(super) fn store(variable: &Variable, value: &str) -> String {
    let (scope, key) = scope_and_key(variable);
    format!("set_{scope}({key}, {value})")
}

/// The method call that carries out the assignment.
pub(super) fn assignment(
    Assignment { variable, indexes, mode, value: expr }: &Assignment,
) -> String {
    let (scope, key) = scope_and_key(variable);
    let new = value(expr);
    let item =
        |sign: &str| format!("set_{scope}_item({key}{}, \"{sign}=\", {new})", listed(indexes));
    match mode {
        AssignMode::Set if !indexes.is_empty() => item(""),
        AssignMode::Update(operator) if !indexes.is_empty() => item(operator.sign()),
        AssignMode::Set => store(variable, &new),
        AssignMode::Update(operator) => store(
            variable,
            &format!("talk.{}(talk.{scope}_or_zero({key}), {new})", operator.function_name()),
        ),
        AssignMode::FirstValue => format!("first_value({key}, {new})"),
    }
}

pub(super) fn unset(variable: &Variable, indexes: &[Expr]) -> String {
    let (scope, key) = scope_and_key(variable);
    format!("unset_{scope}({key}{})", listed(indexes))
}

fn listed(more: &[Expr]) -> String {
    more.iter().map(|expr| format!(", {}", value(expr))).collect()
}

pub(super) fn invocation(call: &Invocation) -> String {
    with_arguments(name(&call.callee()).to_string(), &call.arguments, false)
}

fn function_call(call: &Invocation) -> String {
    format!(
        "talk.invoke({})",
        with_arguments(name(&call.callee()).to_string(), &call.arguments, call.is_lazy())
    )
}

/// The name, after the marks that [`crate::resolve::split_marks`] reads.
pub(super) fn target_name(target: &Target) -> String {
    let marks = [(target.is_exact, ">"), (target.global_only, "*")];
    let marks: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
    match &target.name {
        TargetName::Written(named) => Quoted(&format!("{marks}{}", named.name.key())).to_string(),
        TargetName::Computed(expr) if !marks.is_empty() => {
            format!("talk.add({}, {})", Quoted(&marks), value(expr))
        }
        // If the name turns out to be a function's, the arguments are meant for it.
        TargetName::Computed(Expr { kind: ExprKind::Reference(named), .. })
            if !target.arguments.is_empty() =>
        {
            format!("talk.reference({})", name(named))
        }
        TargetName::Computed(expr) => value(expr),
    }
}

/// The name, then the filters, then the arguments.
pub(super) fn target(target: &Target) -> String {
    let mut operands = target_name(target);
    for filter in &target.filters {
        let (attribute, sign) = (name(&filter.attribute), Quoted(filter.comparison.sign()));
        operands += &format!(", talk.filter({attribute}, {sign}, {})", value(&filter.value));
    }
    with_arguments(operands, &target.arguments, false)
}

fn with_arguments(mut operands: String, arguments: &[Argument], is_lazy: bool) -> String {
    for argument in arguments {
        let value = value(&argument.value);
        let value = if is_lazy { format!("talk.lazy(|| {value})") } else { value };
        operands += &match &argument.name {
            // As it is written, since it may be the key of a map.
            Some(named) => format!(", talk.named({}, {value})", Quoted(named.name.written())),
            None => format!(", {value}"),
        };
    }
    operands
}

pub(super) fn cue(cue: Cue) -> String {
    let color = |color: &str| format!("talk.sakura({})", Quoted(&format!("\\f[color,{color}]")));
    match cue {
        Cue::Newline => "talk.newline()".to_owned(),
        Cue::Click => "talk.click()".to_owned(),
        Cue::Clear => "talk.clear()".to_owned(),
        Cue::Wait(ms) => format!("talk.wait({ms})"),
        Cue::Pace(ms) => format!("talk.pace({ms})"),
        Cue::UsualPace => "talk.pace()".to_owned(),
        Cue::Color(rgb) => color(&format!("#{rgb:06x}")),
        Cue::UsualColor => color("default"),
    }
}

/// A condition as a Rune `bool`. Only Pasta has them, and its comparisons give one without further ado.
pub(super) fn test(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::And(left, right) => format!("({} && {})", test(left), test(right)),
        ExprKind::Or(left, right) => format!("({} || {})", test(left), test(right)),
        ExprKind::Binary(operator, ..) if operator.compares() => value(expr),
        _ => format!("talk.is_true({})", value(expr)),
    }
}
