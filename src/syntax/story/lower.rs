//! Cuts one script into labels of the tree, each of which ends by going somewhere.

use std::collections::VecDeque;

use super::outline::{Arm, Function, Node, NodeKind};
use super::reader::{go, literal};
use super::references::References;
use super::{Dialect, Role, RoleKind};
use crate::diagnostic::story as problems;
use crate::name::Name;
use crate::source::{FileId, Span};
use crate::syntax::{
    Answer, Branch, Expr, ExprKind, Named, Repetition, Route, Statement, StatementKind,
};

/// A label is compiled whole before it starts, so a long one is cut after this many statements.
const MAX_PASSAGE_LENGTH: usize = 200;

/// A label of the tree in the making.
pub(super) struct Passage {
    pub file: FileId,
    pub name: Named,
    pub role: Role,
    pub body: Vec<Statement>,
}

/// Where `continue` and `break` lead in a loop that was cut apart.
struct CutLoop {
    test: Name,
    after: Name,
}

struct Lowering<'a> {
    dialect: Dialect,
    references: &'a mut References,
    done: Vec<Passage>,
    current: Passage,
    /// The loops around the node at hand; nothing for one that stays a statement.
    loops: Vec<Option<CutLoop>>,
    functions: VecDeque<(FileId, Function, Vec<Node>)>,
    /// Whether the function at hand may give a value.
    gives_value: bool,
    cuts: usize,
}

/// The first passage is where the script starts.
pub(super) fn lower(
    dialect: Dialect,
    (file, script): (FileId, Name),
    nodes: Vec<Node>,
    references: &mut References,
) -> Vec<Passage> {
    let name = Named { name: script.clone(), span: Span::default() };
    let role = Role { kind: RoleKind::Start, script, function: None, heading: None };
    let mut lowering = Lowering {
        dialect,
        references,
        done: Vec::new(),
        current: Passage { file, name, role, body: Vec::new() },
        loops: Vec::new(),
        functions: VecDeque::new(),
        gives_value: false,
        cuts: 0,
    };
    lowering.flatten(nodes);
    lowering.end_with(Route::Finish);
    while let Some((file, function, body)) = lowering.functions.pop_front() {
        lowering.function(file, function, body);
    }
    lowering.done.push(lowering.current);
    lowering.done
}

fn added(kind: StatementKind) -> Statement {
    Statement { span: Span::default(), kind }
}

fn jump(label: &Name) -> Route {
    Route::Jump(literal(label.written(), Span::default()))
}

/// An `if` that runs `body` when the condition is false.
fn unless(span: Span, condition: Expr, body: Vec<Statement>) -> Statement {
    let condition = Some(Expr { span: condition.span, kind: ExprKind::Not(Box::new(condition)) });
    let branch = Branch { span, condition, body: body.into() };
    Statement { span, kind: StatementKind::If([branch].into()) }
}

impl Lowering<'_> {
    fn function(&mut self, file: FileId, function: Function, body: Vec<Node>) {
        self.gives_value = function.gives_value;
        let (name, script) = (function.name, self.current.role.script.clone());
        let kind = RoleKind::Function { parameters: function.parameters };
        let role = Role { kind, script, function: Some(name.name.clone()), heading: None };
        self.open(Passage { file, name, role, body: Vec::new() });
        self.flatten(body);
        self.end_with(Route::Leave(None));
    }

    fn open(&mut self, next: Passage) {
        self.done.push(std::mem::replace(&mut self.current, next));
    }

    /// Adds the way out of the current passage, unless it has one.
    fn end_with(&mut self, route: Route) {
        let last = self.current.body.last().map(|statement| &statement.kind);
        if !matches!(last, Some(StatementKind::Go(last)) if !matches!(**last, Route::Visit(_))) {
            self.current.body.push(added(go(route)));
        }
    }

    /// A name that no author can give a label.
    fn fresh_name(&mut self) -> Name {
        self.cuts += 1;
        Name::new(&format!("{}#{}", self.current.role.title(), self.cuts))
    }

    /// Ends the current passage with a jump to `then`, and starts the one called `name`.
    fn cut(&mut self, then: &Name, name: &Name, file: FileId, at: Span) {
        self.end_with(jump(then));
        let role = Role { kind: RoleKind::Rest, ..self.current.role.clone() };
        let name = Named { name: name.clone(), span: Span { end: at.start, ..at } };
        self.open(Passage { file, name, role, body: Vec::new() });
    }

    fn go_on_in(&mut self, file: FileId, at: Span) -> Name {
        let name = self.fresh_name();
        self.cut(&name, &name, file, at);
        name
    }

    /// Adds the nodes to the current passage, cutting where they need it.
    fn flatten(&mut self, nodes: Vec<Node>) {
        for node in nodes {
            let (file, span) = (self.current.file, node.span);
            if !node.needs_cut() {
                if self.current.body.len() >= MAX_PASSAGE_LENGTH {
                    self.go_on_in(file, span);
                }
                let statement = self.statement(node);
                self.current.body.extend(statement);
                continue;
            }
            match node.kind {
                NodeKind::Label(name) => self.label(name),
                NodeKind::Included(included, nodes) => {
                    self.go_on_in(included, Span::default());
                    self.flatten(nodes);
                    self.go_on_in(file, span);
                }
                NodeKind::If(arms) => self.cut_arms(span, arms, Self::branches),
                NodeKind::Ask(arms) => self.cut_arms(span, arms, Self::answers),
                NodeKind::While { condition, body, otherwise } => {
                    self.cut_loop(span, condition, body, otherwise);
                }
                NodeKind::Plain(_) | NodeKind::Function(..) | NodeKind::Include(_) => {}
            }
        }
    }

    fn label(&mut self, name: Named) {
        let (file, outer) = (self.current.file, self.current.role.clone());
        self.references.define_label(file, &name, outer.function.clone());
        self.end_with(jump(&name.name));
        let role = Role { kind: RoleKind::Label, heading: Some(name.name.clone()), ..outer };
        self.open(Passage { file, name, role, body: Vec::new() });
    }

    /// An arm that has a label inside becomes a jump to passages of its own.
    fn cut_arms(
        &mut self,
        span: Span,
        mut arms: Vec<Arm>,
        join: fn(&mut Self, Vec<Arm>) -> StatementKind,
    ) {
        let (file, after, mut moved) = (self.current.file, self.fresh_name(), Vec::new());
        for arm in arms.iter_mut().filter(|arm| arm.body.iter().any(Node::needs_cut)) {
            let name = self.fresh_name();
            let way_in = vec![Node::plain(Span::default(), go(jump(&name)))];
            moved.push((name, arm.span, std::mem::replace(&mut arm.body, way_in)));
        }
        let kind = join(self, arms);
        self.current.body.push(Statement { span, kind });
        let heading = self.current.role.heading.clone();
        for (name, at, body) in moved {
            self.cut(&after, &name, file, at);
            self.current.role.heading = heading.clone();
            self.flatten(body);
        }
        self.cut(&after, &after, file, span);
        self.current.role.heading = heading;
    }

    fn cut_loop(&mut self, span: Span, condition: Expr, body: Vec<Node>, otherwise: Vec<Node>) {
        let file = self.current.file;
        let (test, ended, after) =
            (self.go_on_in(file, span), self.fresh_name(), self.fresh_name());
        self.current.body.push(unless(span, condition, vec![added(go(jump(&ended)))]));
        self.loops.push(Some(CutLoop { test: test.clone(), after: after.clone() }));
        self.flatten(body);
        self.loops.pop();
        self.cut(&test, &ended, file, span);
        self.flatten(otherwise);
        self.cut(&after, &after, file, span);
    }

    fn block(&mut self, nodes: Vec<Node>) -> Vec<Statement> {
        nodes.into_iter().filter_map(|node| self.statement(node)).collect()
    }

    /// For a node that needs no cut. Nothing for a definition, which is lowered on its own.
    fn statement(&mut self, Node { span, kind }: Node) -> Option<Statement> {
        let kind = match kind {
            NodeKind::Plain(kind) => self.plain(span, kind)?,
            NodeKind::If(arms) => self.branches(arms),
            NodeKind::Ask(arms) => self.answers(arms),
            NodeKind::While { condition, body, otherwise } => {
                return Some(self.whole_loop(span, condition, body, otherwise));
            }
            NodeKind::Function(function, body) => {
                let (file, is_nested) = (self.current.file, self.current.role.function.is_some());
                self.references.define_function(file, &function, is_nested);
                self.functions.push_back((file, function, body));
                return None;
            }
            NodeKind::Label(_) | NodeKind::Include(_) | NodeKind::Included(..) => return None,
        };
        Some(Statement { span, kind })
    }

    fn whole_loop(
        &mut self,
        span: Span,
        condition: Expr,
        body: Vec<Node>,
        otherwise: Vec<Node>,
    ) -> Statement {
        self.loops.push(None);
        let mut body = self.block(body);
        self.loops.pop();
        let mut ending = self.block(otherwise);
        let (span, condition) = if ending.is_empty() {
            (span, condition)
        } else {
            ending.push(added(StatementKind::Break));
            body.insert(0, unless(span, condition, ending));
            (Span::default(), literal(true, Span::default()))
        };
        let repetition = Box::new(Repetition::While(condition));
        Statement { span, kind: StatementKind::Loop(repetition, body.into()) }
    }

    fn branches(&mut self, arms: Vec<Arm>) -> StatementKind {
        let branch = |Arm { span, condition, body, .. }| Branch {
            span,
            condition,
            body: self.block(body).into(),
        };
        StatementKind::If(arms.into_iter().map(branch).collect())
    }

    fn answers(&mut self, arms: Vec<Arm>) -> StatementKind {
        let answer = |Arm { span, condition, text, body }| Answer {
            span,
            text: text.into(),
            condition,
            body: self.block(body).into(),
        };
        StatementKind::Ask(arms.into_iter().map(answer).collect())
    }

    /// Settles what depends on the blocks around the statement.
    fn plain(&mut self, span: Span, kind: StatementKind) -> Option<StatementKind> {
        let (file, function) = (self.current.file, &self.current.role.function);
        let is_break = matches!(kind, StatementKind::Break);
        let problem = match (&kind, self.loops.last()) {
            (StatementKind::Break | StatementKind::Continue, None) => {
                problems::no_loop(if is_break { "break" } else { "continue" })
            }
            (StatementKind::Break | StatementKind::Continue, Some(Some(cut))) => {
                return Some(go(jump(if is_break { &cut.after } else { &cut.test })));
            }
            (StatementKind::Go(route), _) => match (&**route, function) {
                (Route::Leave(_), None) if self.dialect == Dialect::Adv => {
                    return Some(go(Route::Finish));
                }
                (Route::Leave(_), None) => problems::misplaced_return(),
                (Route::Leave(Some(_)), _) if !self.gives_value => problems::misplaced_return(),
                (Route::Back, Some(_)) if self.gives_value => problems::ret_in_def(),
                (route, _) => {
                    self.references.note_route(file, route, function.clone());
                    return Some(kind);
                }
            },
            _ => return Some(kind),
        };
        self.references.mistakes.push(problem.at(file, span));
        None
    }
}
