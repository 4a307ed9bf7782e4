//! What can be told without playing: who calls each label, and who reads and sets each variable.

use std::collections::{HashMap, HashSet};

use crate::dictionary::{BodyKind, LabelId};
use crate::runtime::{Runtime, global_key};
use crate::source::Location;
use crate::syntax::{
    Argument, AssignMode, Expr, ExprKind, Filter, Part, Repetition, Statement, StatementKind,
    Target, TargetName, Variable, is_init_label,
};
use crate::{Value, name};

#[derive(Default)]
pub(super) struct Survey {
    /// Global labels that another one calls by a written name.
    pub called: HashSet<LabelId>,
    pub open_calls: Vec<OpenCall>,
    pub globals: HashMap<String, Assignments>,
    /// The global labels that set each; none stands for Rune code.
    pub locals: HashMap<String, HashSet<Option<LabelId>>>,
    /// The file, the line and the name of each `＄名前`.
    pub local_reads: HashSet<(String, u32, String)>,
    /// The names that each global label reads, its local labels included. `＄０` counts as `r0`.
    reads: HashMap<LabelId, HashSet<String>>,
}

/// A call, jump or choice whose target or filter depends on a value.
pub(super) struct OpenCall {
    pub at: Location,
    pub caller: LabelId,
    /// The scope of the labels that it may go to, and the start of their names.
    pub meant: (Option<LabelId>, String),
    pub has_arguments: bool,
}

/// What is assigned to a global variable after the load.
#[derive(Default)]
pub(super) struct Assignments {
    pub constants: Vec<Value>,
    pub is_computed: bool,
}

pub(super) fn condition_of(runtime: &Runtime, label: LabelId) -> Option<&Expr> {
    match &runtime.body(runtime.dictionary[label].condition?.code)?.kind {
        BodyKind::Condition(condition) => Some(condition),
        _ => None,
    }
}

impl Survey {
    pub(super) fn of(runtime: &Runtime) -> Self {
        let mut survey = Self::default();
        let mut targets = HashMap::new();
        for label in runtime.dictionary.labels() {
            let mut reader =
                Reader { survey: &mut survey, targets: &mut targets, runtime, label, line: 0 };
            reader.read_label();
        }
        for (target, callers) in targets {
            let called = runtime.dictionary.candidates(None, target).into_iter();
            let called = called.map(|label| runtime.dictionary.global_of(label));
            survey
                .called
                .extend(called.filter(|label| callers.len() > 1 || !callers.contains(label)));
        }
        for (_, file) in runtime.sources.iter() {
            for name in first_arguments(&file.text, "set(") {
                survey.globals.entry(name).or_default().is_computed = true;
            }
            for name in first_arguments(&file.text, "set_local(") {
                survey.locals.entry(name).or_default().insert(None);
            }
        }
        survey
    }

    pub(super) fn reads_arguments(&self, label: LabelId) -> bool {
        let is_reference = |name: &String| {
            name.strip_prefix('r').is_some_and(|digits| digits.parse::<u32>().is_ok())
        };
        self.reads.get(&label).is_some_and(|names| names.iter().any(is_reference))
    }

    /// Whether it reads an argument, or a local variable that another label sets.
    pub(super) fn needs_caller(&self, label: LabelId) -> bool {
        let is_set_elsewhere = |name| {
            self.locals
                .get(name)
                .is_some_and(|setters| setters.iter().any(|setter| *setter != Some(label)))
        };
        self.reads_arguments(label)
            || self.reads.get(&label).is_some_and(|names| names.iter().any(is_set_elsewhere))
    }
}

/// The names that Rune code passes to a function in quotes.
fn first_arguments(text: &str, opening: &str) -> Vec<String> {
    let name = |after: &str| {
        Some(name::key(after.trim_start().strip_prefix('"')?.split_once('"')?.0).into_owned())
    };
    text.split(opening).skip(1).filter_map(name).collect()
}

struct Reader<'a, 'r> {
    survey: &'a mut Survey,
    /// The global labels that call each name.
    targets: &'a mut HashMap<&'r str, HashSet<LabelId>>,
    runtime: &'r Runtime,
    label: LabelId,
    line: u32,
}

impl<'r> Reader<'_, 'r> {
    fn global_label(&self) -> LabelId {
        self.runtime.dictionary.global_of(self.label)
    }

    fn read_label(&mut self) {
        let (runtime, entry) = (self.runtime, &self.runtime.dictionary[self.label]);
        if let Some((condition, code)) = condition_of(runtime, self.label).zip(entry.condition) {
            self.line = code.at.line;
            self.expression(condition);
        }
        let source = &runtime.sources[entry.at.file];
        Statement::walk(runtime.statements_of(self.label), &mut |statement| {
            self.line = source.line_of(statement.span.start);
            match &statement.kind {
                StatementKind::If(branches) => {
                    for branch in branches {
                        self.line = source.line_of(branch.span.start);
                        branch.condition.iter().for_each(|condition| self.expression(condition));
                    }
                }
                kind => self.statement(kind),
            }
        });
    }

    fn statement(&mut self, kind: &'r StatementKind) {
        match kind {
            StatementKind::Say(speech) | StatementKind::SayMore(speech, _) => {
                self.parts(&speech.parts)
            }
            StatementKind::Assign(assignment) => {
                self.expression(&assignment.value);
                let constant = match (&assignment.value.kind, assignment.mode) {
                    (ExprKind::Literal(value), AssignMode::Set) => Some(value),
                    _ => None,
                };
                self.assigned(&assignment.variable, constant);
            }
            StatementKind::Call(target) | StatementKind::Jump(target) => self.target(target),
            StatementKind::Choice(target, text) => {
                self.parts(text);
                self.target(target);
            }
            StatementKind::Command(command) => self.arguments(&command.arguments),
            StatementKind::Loop(repetition, _) => match &**repetition {
                Repetition::While(expr) | Repetition::Times(expr) => self.expression(expr),
                Repetition::Range { variable, first, last } => {
                    self.expression(first);
                    self.expression(last);
                    self.assigned(variable, None);
                }
            },
            _ => {}
        }
    }

    fn assigned(&mut self, variable: &Variable, constant: Option<&Value>) {
        match variable {
            Variable::Global(_)
                if is_init_label(&self.runtime.dictionary[self.global_label()].name) => {}
            Variable::Global(named) => {
                let known =
                    self.survey.globals.entry(global_key(named.name.key()).to_owned()).or_default();
                known.is_computed |= constant.is_none();
                known.constants.extend(constant.cloned());
            }
            Variable::Local(named) => self.assigned_local(named.name.key()),
            _ => {}
        }
    }

    fn assigned_local(&mut self, name: &str) {
        let setter = Some(self.global_label());
        self.survey.locals.entry(name.to_owned()).or_default().insert(setter);
    }

    fn note_if_open(&mut self, target: &Target) {
        let (dictionary, caller) = (&self.runtime.dictionary, self.label);
        let is_computed = |filter: &Filter| !matches!(filter.value.kind, ExprKind::Literal(_));
        let meant = match &target.name {
            TargetName::Written(named) if target.filters.iter().any(is_computed) => {
                let scope = dictionary
                    .local_scope(Some(caller).filter(|_| !target.global_only), named.name.key());
                (scope, named.name.key().to_owned())
            }
            TargetName::Computed(_) if !target.global_only => {
                (Some(self.global_label()), String::new())
            }
            _ => return,
        };
        let at = Location { line: self.line, ..dictionary[caller].at };
        self.survey.open_calls.push(OpenCall {
            at,
            caller,
            meant,
            has_arguments: !target.arguments.is_empty(),
        });
    }

    fn target(&mut self, target: &'r Target) {
        self.note_if_open(target);
        match &target.name {
            TargetName::Written(named) => {
                let (name, caller) = (named.name.key(), self.global_label());
                if target.global_only
                    || self.runtime.dictionary.local_scope(Some(caller), name).is_none()
                {
                    self.targets.entry(name).or_default().insert(caller);
                }
            }
            TargetName::Computed(expr) => self.expression(expr),
        }
        target.filters.iter().for_each(|filter| self.expression(&filter.value));
        self.arguments(&target.arguments);
        for named in target.arguments.iter().filter_map(|argument| argument.name.as_ref()) {
            self.assigned_local(named.name.key());
        }
    }

    fn arguments(&mut self, arguments: &[Argument]) {
        arguments.iter().for_each(|argument| self.expression(&argument.value));
    }

    fn parts(&mut self, parts: &[Part]) {
        for part in parts {
            if let Part::Insert(expr) = part {
                self.expression(expr);
            }
        }
    }

    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Variable(variable) | ExprKind::WordNamedBy(variable) => match variable {
                Variable::Argument(index) => self.read(format!("r{index}")),
                Variable::Local(named) => {
                    let file = &self.runtime.sources[self.runtime.dictionary[self.label].at.file];
                    self.survey.local_reads.insert((
                        file.name.clone(),
                        self.line,
                        named.name.key().to_owned(),
                    ));
                    self.read(named.name.key().to_owned());
                }
                _ => {}
            },
            ExprKind::Reference(named) => self.read(named.name.key().to_owned()),
            ExprKind::Call(call) => self.arguments(&call.arguments),
            ExprKind::Negate(operand) | ExprKind::Not(operand) => self.expression(operand),
            ExprKind::And(left, right)
            | ExprKind::Or(left, right)
            | ExprKind::Binary(_, left, right) => {
                self.expression(left);
                self.expression(right);
            }
            _ => {}
        }
    }

    fn read(&mut self, name: String) {
        let reader = self.global_label();
        self.survey.reads.entry(reader).or_default().insert(name);
    }
}
