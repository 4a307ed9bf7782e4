//! The points of a label: what a save knows a statement by, and how to get back to it.
//!
//! A generated function can only be started at its top. To go on from the middle it is run with
//! every method of `talk` doing nothing, and with its decisions made by a [`Way`].

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Role, RoleKind};
use crate::identity::Identity;
use crate::source::{SourceFile, Span};
use crate::syntax::{
    Answer, AssignMode, Branch, Child, Cue, Expr, ExprKind, Named, Part, Repetition, Route,
    Statement, StatementKind, Variable,
};

/// Stands for an inserted value in the text of a point.
pub(crate) const HOLE: char = '\u{fffc}';

/// The top of a script or of a cut, which could be any.
const NAMELESS: Identity = Identity(0);

/// The decisions that are not "no": each by its number from 0, with the answer's number if it is
/// a question. Every `talk.is_true` and `talk.ask` is a decision.
pub(crate) type Way = Vec<(u32, u32)>;

/// A statement, or the top of a label or a block.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Point {
    pub kind: PointKind,
    /// As in `talk.point`. A top has that of the next statement.
    pub number: u32,
    /// Its line, counted from that of its label so that an edit elsewhere does not change it.
    #[serde(skip_serializing_if = "is_default")]
    pub offset: i32,
    /// How many blocks of its label it is in.
    #[serde(skip_serializing_if = "is_default")]
    pub depth: u32,
    /// What a message or a question shows, the variable that is assigned, or a call's source.
    #[serde(skip_serializing_if = "is_default")]
    pub text: String,
    /// Saves depend on how this is computed.
    pub identity: Identity,
    /// Whether the story has another point of this identity. Set by [`mark_twins`].
    #[serde(skip)]
    pub has_twin: bool,
    /// Nothing if it cannot be reached.
    pub way: Option<Way>,
    /// The index of the statement that runs once this point is passed.
    pub next: usize,
    /// How many values it reads at most, if the story can be saved while it runs.
    #[serde(skip_serializing_if = "is_default")]
    pub reads: usize,
    #[serde(skip_serializing_if = "is_default")]
    pub clicks: u32,
}

impl Point {
    pub(crate) fn line(&self, of_label: u32) -> u32 {
        of_label.saturating_add_signed(self.offset)
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum PointKind {
    /// The top of a script, a label or a function.
    Heading,
    /// The top of a block, or of what is left of a label after a cut.
    Top,
    /// With a click.
    Message,
    /// A message without one.
    Line,
    Question,
    Save,
    /// It calls a label or a function, and is none of the above.
    Call,
    /// With `=`.
    Assignment,
    /// With `+=` and the like.
    Update,
    /// An `if` or a `while`.
    Test,
    #[default]
    Other,
    /// The author did not write it.
    Added,
}

#[derive(Clone, Default)]
struct Walk {
    decisions: u32,
    way: Way,
}

impl Walk {
    /// Says no, and gives the walk that would have said yes.
    fn fork(&mut self, answer: u32) -> Self {
        self.decisions += 1;
        let mut taken = self.clone();
        taken.way.push((self.decisions - 1, answer));
        taken
    }

    /// Makes the decisions inside an expression. This mirrors `transpile::expression`.
    fn value(&mut self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Not(operand) => !self.truth(operand),
            ExprKind::And(left, right) => self.truth(left) && self.truth(right),
            ExprKind::Or(left, right) => self.truth(left) || self.truth(right),
            other => {
                other.operands().into_iter().for_each(|operand| _ = self.value(operand));
                false
            }
        }
    }

    fn truth(&mut self, expr: &Expr) -> bool {
        let is_logic = matches!(expr.kind, ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..));
        let holds = self.value(expr);
        self.decisions += u32::from(!is_logic);
        holds
    }

    fn test(&mut self, condition: &Expr) -> Self {
        self.value(condition);
        self.fork(0)
    }

    fn ask(&mut self, answers: &[Answer]) {
        for answer in answers {
            let inserted = answer.text.iter().filter_map(Part::expr);
            answer.condition.iter().chain(inserted).for_each(|expr| _ = self.value(expr));
            self.decisions += 1;
        }
    }
}

struct Survey<'a> {
    source: &'a SourceFile,
    first_line: u32,
    points: Vec<Point>,
    statements: u32,
    /// The points that the next statement follows.
    loose: Vec<usize>,
}

pub(super) fn points(
    (name, role): (&Named, &Role),
    body: &[Statement],
    source: &SourceFile,
) -> Vec<Point> {
    let first_line = source.line_of(name.span.start);
    let mut survey =
        Survey { source, first_line, points: Vec::new(), statements: 0, loose: Vec::new() };
    let (kind, identity) = match role.kind {
        RoleKind::Start => (PointKind::Heading, NAMELESS),
        RoleKind::Rest => (PointKind::Top, NAMELESS),
        _ => (PointKind::Heading, Identity::of("*").and(name.name.key())),
    };
    survey.add(Point { kind, identity, ..Point::default() });
    survey.block(body, 0, Some(Walk::default()));
    survey.points
}

pub(crate) fn mark_twins(labels: &mut [Vec<Point>]) {
    let mut counts = HashMap::from([(NAMELESS, 1_u32)]);
    labels.iter().flatten().for_each(|point| *counts.entry(point.identity).or_default() += 1);
    labels.iter_mut().flatten().for_each(|it| it.has_twin = counts.get(&it.identity) != Some(&1));
}

/// The expressions that stand in the statement itself rather than in its blocks.
fn own_expressions(kind: &StatementKind) -> Vec<&Expr> {
    let mut found = Vec::new();
    kind.children(|child| match child {
        Child::Expr(expr) => found.push(expr),
        Child::Parts(parts) => found.extend(parts.iter().filter_map(Part::expr)),
        _ => {}
    });
    found
}

fn count(exprs: &[&Expr], counts: fn(&ExprKind) -> bool) -> usize {
    exprs.iter().map(|it| usize::from(counts(&it.kind)) + count(&it.kind.operands(), counts)).sum()
}

impl Survey<'_> {
    fn add(&mut self, point: Point) {
        self.loose.push(self.points.len());
        self.points.push(Point { number: self.statements, next: self.points.len(), ..point });
    }

    fn tie(&mut self, next: usize) {
        self.loose.drain(..).for_each(|index| self.points[index].next = next);
    }

    /// Gives the walk at the block's end, if it gets there.
    fn block(&mut self, body: &[Statement], depth: u32, mut walk: Option<Walk>) -> Option<Walk> {
        for statement in body {
            let (index, way) = (self.points.len(), walk.as_ref().map(|walk| walk.way.clone()));
            self.tie(index);
            self.add(Point { depth, way, ..self.describe(statement) });
            self.statements += 1;
            match &statement.kind {
                StatementKind::If(branches) => walk = self.branches(branches, depth, walk),
                StatementKind::Ask(answers) => {
                    walk.iter_mut().for_each(|walk| walk.ask(answers));
                    for (number, answer) in (0..).zip(answers) {
                        let taken = walk.clone().map(|mut walk| walk.fork(number));
                        let identity = Identity::of("?").and(&self.text(&answer.text));
                        self.arm(identity, answer.span, &answer.body, depth, taken);
                    }
                    walk.iter_mut().for_each(|walk| walk.decisions += 1);
                }
                StatementKind::Loop(repetition, body) => {
                    let Repetition::While(condition) = &**repetition else { return None };
                    let taken = walk.as_mut().map(|walk| walk.test(condition));
                    self.loose.clear();
                    self.arm(
                        self.code(statement.span).and("{"),
                        statement.span,
                        body,
                        depth,
                        taken,
                    );
                    self.tie(index);
                    self.loose.push(index);
                }
                StatementKind::Break | StatementKind::Continue => walk = None,
                kind => {
                    if let Some(walk) = &mut walk {
                        own_expressions(kind).into_iter().for_each(|expr| _ = walk.value(expr));
                    }
                }
            }
        }
        walk
    }

    fn branches(
        &mut self,
        branches: &[Branch],
        depth: u32,
        mut walk: Option<Walk>,
    ) -> Option<Walk> {
        let mut through_a_branch = None;
        for Branch { span, condition, body } in branches {
            let taken = match condition {
                Some(condition) => walk.as_mut().map(|walk| walk.test(condition)),
                None => walk.take(),
            };
            let end = self.arm(self.code(*span).and("{"), *span, body, depth, taken);
            through_a_branch = end.or(through_a_branch);
        }
        walk.or(through_a_branch)
    }

    fn arm(
        &mut self,
        identity: Identity,
        span: Span,
        body: &[Statement],
        depth: u32,
        walk: Option<Walk>,
    ) -> Option<Walk> {
        let (mut outside, depth) = (std::mem::take(&mut self.loose), depth + 1);
        let offset = self.offset(span);
        self.add(Point { kind: PointKind::Top, identity, depth, offset, ..Point::default() });
        let end = self.block(body, depth, walk);
        self.loose.append(&mut outside);
        end
    }

    fn describe(&self, Statement { span, kind }: &Statement) -> Point {
        let exprs = own_expressions(kind);
        let calls = count(&exprs, |kind| matches!(kind, ExprKind::Enter(_))) > 0
            || matches!(kind, StatementKind::Go(route) if matches!(**route, Route::Visit(_)));
        let is_save =
            |expr: &Expr| matches!(&expr.kind, ExprKind::Call(it) if it.name.name.key() == "save");
        let mut clicks = 0;
        let (kind, text) = match kind {
            _ if span.range().is_empty() => (PointKind::Added, String::new()),
            StatementKind::Show(message) => {
                let is_click = |part: &&Part| matches!(part, Part::Cue(Cue::Click));
                clicks = message.parts.iter().filter(is_click).count() as u32;
                let kind = if clicks > 0 { PointKind::Message } else { PointKind::Line };
                (kind, self.text(&message.parts))
            }
            StatementKind::Ask(answers) => {
                let texts: Vec<_> = answers.iter().map(|answer| self.text(&answer.text)).collect();
                (PointKind::Question, texts.join("\n"))
            }
            StatementKind::Assign(it) => match (&it.variable, it.mode) {
                (Variable::Local(name) | Variable::Global(name), AssignMode::Set) => {
                    (PointKind::Assignment, name.name.key().to_owned())
                }
                (Variable::Local(name) | Variable::Global(name), _) => {
                    (PointKind::Update, name.name.key().to_owned())
                }
                _ => (PointKind::Other, String::new()),
            },
            StatementKind::If(_) | StatementKind::Loop(..) => (PointKind::Test, String::new()),
            StatementKind::Perform(expr) if is_save(expr) => (PointKind::Save, String::new()),
            _ if calls => (PointKind::Call, self.source.slice(*span).to_owned()),
            _ => (PointKind::Other, String::new()),
        };
        let is_shown = matches!(kind, PointKind::Message | PointKind::Line | PointKind::Question);
        // `+=` reads one more.
        let reads = count(&exprs, |it| matches!(it, ExprKind::Variable(_) | ExprKind::Call(_))) + 1;
        Point {
            kind,
            offset: self.offset(*span),
            identity: if is_shown { Identity::of(&text) } else { self.code(*span) },
            text,
            reads: if is_shown || calls { reads } else { 0 },
            clicks,
            ..Point::default()
        }
    }

    fn offset(&self, span: Span) -> i32 {
        let line = self.source.line_of(span.start);
        if span.range().is_empty() { 0 } else { line.wrapping_sub(self.first_line).cast_signed() }
    }

    fn code(&self, span: Span) -> Identity {
        let code = self.source.slice(span);
        let code = code.split_once(" //").map_or(code, |(code, _comment)| code);
        Identity::of("=").and(&code.split_whitespace().collect::<String>())
    }

    fn text(&self, parts: &[Part]) -> String {
        let mut text = String::new();
        for part in parts {
            match (part, part.expr().map(|expr| &expr.kind)) {
                (_, Some(ExprKind::Literal(value))) => text += &value.to_string(),
                (_, Some(_)) => text.push(HOLE),
                (Part::Text(span), _) => text += self.source.slice(*span),
                (Part::Cue(Cue::Newline), _) => text.push('\n'),
                _ => {}
            }
        }
        text.trim_end_matches('\n').to_owned()
    }
}
