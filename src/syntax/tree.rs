//! The syntax tree. It holds general statements and knows nothing of markers.
//!
//! A large ghost keeps every label's statements in memory, so text is a span of the source and
//! rare large variants are boxed.

use std::sync::Arc;

use crate::Value;
use crate::diagnostic::Problems;
use crate::identity::Identity;
use crate::name::Name;
use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Trees {
    Whole,
    /// Enough to play from: see [`StatementKind::PlainSpeeches`].
    Lean,
}

/// One file.
#[derive(Debug)]
pub(crate) struct Script {
    pub file: FileId,
    pub labels: Vec<Label>,
    pub words: Vec<Word>,
    pub actors: Vec<Actor>,
    /// In order of first speech.
    pub speakers: Vec<Name>,
    /// What could not be read and is missing from the tree.
    pub reports: Problems,
}

impl Script {
    pub(crate) fn empty(file: FileId) -> Self {
        Self {
            file,
            labels: Vec::new(),
            words: Vec::new(),
            actors: Vec::new(),
            speakers: Vec::new(),
            reports: Problems::default(),
        }
    }
}

/// A name and where it is written.
#[derive(Clone, Debug)]
pub(crate) struct Named {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Label {
    /// The span is empty where the name is repeated from the label before.
    pub name: Named,
    pub traits: Traits,
    pub body: Arc<[Statement]>,
    /// These three are empty in a local label: its parent holds them.
    pub locals: Vec<Label>,
    pub words: Vec<Word>,
    pub code: Vec<Span>,
    pub identity: Identity,
}

/// What decides whether a label is drawn.
#[derive(Clone, Debug, Default)]
pub(crate) struct Traits {
    pub attributes: Vec<Word>,
    pub condition: Option<Arc<Expr>>,
    pub weight: Option<u32>,
    pub priority: Option<i32>,
}

#[derive(Debug)]
pub(crate) struct Actor {
    pub name: Named,
    pub words: Vec<Word>,
    pub code: Vec<Span>,
}

/// A word, or an attribute with its values.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub name: Named,
    pub values: Arc<[Phrase]>,
    pub condition: Option<Arc<Expr>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Phrase {
    pub span: Span,
    pub parts: Arc<[Part]>,
}

#[derive(Debug)]
pub(crate) enum Part {
    /// Text with SakuraScript in it.
    Markup(Span),
    /// A character that had to be escaped.
    Char(char),
    Insert(Box<Expr>),
    InsertOrText(Box<InsertOrText>),
    /// The half-width space that ended the name before it.
    SpaceAfterName,
    /// Text in which nothing is markup.
    Text(Span),
    Cue(Cue),
}

/// A marker where ordinary writing has one too, as in `ann@example.com` or `$5`.
#[derive(Debug)]
pub(crate) struct InsertOrText {
    pub expr: Expr,
    /// What is said if the name means nothing: the insertion and the white space that ended it.
    pub text: Span,
}

/// What a message does to its window beside filling it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cue {
    Newline,
    Click,
    Clear,
    Wait(u32),
    /// The same wait after every character, until `UsualPace`.
    Pace(u32),
    UsualPace,
    /// `0xrrggbb`, until `UsualColor`.
    Color(u32),
    UsualColor,
}

#[derive(Debug)]
pub(crate) struct Statement {
    /// For a block, its opening line. Empty for a statement that a front end added.
    pub span: Span,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub(crate) enum StatementKind {
    Say(Speech),
    /// Goes on with the label's last speech, after this many line breaks. The speakers are those
    /// of the speech written above, for when no speech has run.
    SayMore(Speech, u32),
    /// Lines of `Say` that are read again when they first run, since few of a ghost's ever do.
    PlainSpeeches,
    Spots(Box<[(Named, u32)]>),
    Assign(Box<Assignment>),
    Unset(Box<Variable>, Box<[Expr]>),
    Schedule(Box<Schedule>, Box<Target>),
    /// Sets one of the baseware's properties.
    SetProperty(Box<str>, Box<Expr>),
    Call(Box<Target>),
    Jump(Box<Target>),
    Choice(Box<Target>, Box<[Part]>),
    Command(Box<Invocation>),
    /// Only the last branch may lack a condition.
    If(Box<[Branch]>),
    Loop(Box<Repetition>, Box<[Statement]>),
    Break,
    Continue,
    Return,
    /// A message that is worked out whole before any of it shows. It need not have a speaker.
    Show(Speech),
    /// Asks here and now, and runs the chosen answer.
    Ask(Box<[Answer]>),
    Go(Box<Route>),
    /// Works a value out and drops it.
    Evaluate(Box<Expr>),
    /// Carries out the token that a function gives.
    Perform(Box<Expr>),
}

/// What happens to a target that is not played now.
#[derive(Debug)]
pub(crate) enum Schedule {
    /// After so many seconds.
    After(Expr),
    /// As the next random talk.
    Next,
    Cancel,
}

#[derive(Debug)]
pub(crate) struct Answer {
    pub span: Span,
    pub text: Box<[Part]>,
    pub condition: Option<Expr>,
    pub body: Box<[Statement]>,
}

/// A change of place by exact name, without a draw.
#[derive(Debug)]
pub(crate) enum Route {
    Jump(Expr),
    /// A jump that `Back` comes back from.
    Visit(Expr),
    Back,
    /// Leaves the running function.
    Leave(Option<Expr>),
    /// Starts another script, for good.
    Load(Expr),
    Finish,
}

#[derive(Debug)]
pub(crate) struct Speech {
    /// Several speak together.
    pub speakers: Arc<[Name]>,
    pub parts: Box<[Part]>,
}

#[derive(Debug)]
pub(crate) struct Assignment {
    pub variable: Variable,
    /// They lead to the item that is assigned.
    pub indexes: Box<[Expr]>,
    pub mode: AssignMode,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AssignMode {
    Set,
    /// `+=` and the like, which start from 0.
    Update(Operator),
    /// Sets a variable that has no value yet.
    FirstValue,
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub span: Span,
    pub condition: Option<Expr>,
    pub body: Box<[Statement]>,
}

#[derive(Debug)]
pub(crate) enum Repetition {
    While(Expr),
    Times(Expr),
    Range { variable: Variable, first: Expr, last: Expr },
    Each { variable: Variable, items: Expr },
}

#[derive(Debug)]
pub(crate) struct Target {
    pub name: TargetName,
    pub global_only: bool,
    /// Labels whose names only start with it are left out.
    pub is_exact: bool,
    /// Where no label has its name, the line goes on with this speech after so many line breaks.
    pub or_else: Option<(Speech, u32)>,
    pub filters: Vec<Filter>,
    pub arguments: Vec<Argument>,
}

#[derive(Debug)]
pub(crate) enum TargetName {
    Written(Named),
    Computed(Expr),
}

#[derive(Debug)]
pub(crate) struct Filter {
    pub attribute: Named,
    pub comparison: Operator,
    pub value: Expr,
}

#[derive(Debug)]
pub(crate) struct Invocation {
    /// It means a function of main.rune.
    pub global_only: bool,
    pub name: Named,
    pub arguments: Vec<Argument>,
}

#[derive(Debug)]
pub(crate) struct Argument {
    pub name: Option<Named>,
    pub value: Expr,
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Literal(Value),
    Variable(Variable),
    /// A word, a variable or a function without parameters: whichever exists when it runs.
    Reference(Named),
    WordNamedBy(Variable),
    /// One of the baseware's properties.
    Property(Box<str>),
    Call(Box<Invocation>),
    /// Runs a label as a function. It may speak and ask before it gives its value.
    Enter(Box<Invocation>),
    /// The item of a list or a map.
    Index(Box<Expr>, Box<Expr>),
    /// A variable or an item, or this value where there is none.
    OrDefault(Box<Expr>, Value),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
}

#[derive(Debug)]
pub(crate) enum Variable {
    /// A local variable, or else a system variable.
    Local(Named),
    Global(Named),
    Argument(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    NotEqual,
    /// As text, whatever the operands are.
    Join,
}

impl Operator {
    /// Each operator with its sign and the name of its function in generated Rune.
    pub(crate) const ALL: [(Self, &str, &str); 12] = [
        (Self::Add, "+", "add"),
        (Self::Subtract, "-", "subtract"),
        (Self::Multiply, "*", "multiply"),
        (Self::Divide, "/", "divide"),
        (Self::Remainder, "%", "remainder"),
        (Self::Less, "<", "less"),
        (Self::AtMost, "<=", "at_most"),
        (Self::Greater, ">", "greater"),
        (Self::AtLeast, ">=", "at_least"),
        (Self::Equal, "==", "equal"),
        (Self::NotEqual, "!=", "not_equal"),
        (Self::Join, "&", "concat"),
    ];

    pub(crate) fn compares(self) -> bool {
        !matches!(
            self,
            Self::Add
                | Self::Subtract
                | Self::Multiply
                | Self::Divide
                | Self::Remainder
                | Self::Join
        )
    }

    pub(crate) fn sign(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub(crate) fn function_name(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    pub(crate) fn from_sign(sign: &str) -> Option<Self> {
        Self::ALL.iter().find(|entry| entry.1 == sign).map(|entry| entry.0)
    }
}

impl Statement {
    /// Such a line belongs to a label's header: it does nothing on its own.
    pub(crate) fn is_spots(&self) -> bool {
        matches!(self.kind, StatementKind::Spots(_))
    }

    /// Visits the statements and all those inside their blocks, in source order.
    pub(crate) fn walk<'a>(statements: &'a [Self], visit: &mut impl FnMut(&'a Self)) {
        for statement in statements {
            visit(statement);
            statement.kind.blocks(|block| Self::walk(block, visit));
        }
    }
}

/// What stands directly in a statement. Every walk over the tree is built on
/// [`StatementKind::children`], [`Part::expr`] and [`ExprKind::operands`].
pub(crate) enum Child<'a> {
    Expr(&'a Expr),
    Assigned(&'a Variable),
    Target(&'a Target),
    Parts(&'a [Part]),
    Block(&'a [Statement]),
}

impl StatementKind {
    pub(crate) fn blocks<'a>(&'a self, mut visit: impl FnMut(&'a [Statement])) {
        self.children(|child| {
            if let Child::Block(block) = child {
                visit(block);
            }
        });
    }

    /// In source order.
    pub(crate) fn children<'a>(&'a self, mut visit: impl FnMut(Child<'a>)) {
        use Child::{Assigned, Block, Expr, Parts, Target};
        match self {
            Self::Say(speech) | Self::SayMore(speech, _) | Self::Show(speech) => {
                visit(Parts(&speech.parts))
            }
            Self::Assign(it) => {
                visit(Assigned(&it.variable));
                it.indexes.iter().chain([&it.value]).map(Expr).for_each(visit)
            }
            Self::Unset(variable, indexes) => {
                visit(Assigned(variable));
                indexes.iter().map(Expr).for_each(visit)
            }
            Self::Schedule(schedule, target) => {
                if let Schedule::After(seconds) = &**schedule {
                    visit(Expr(seconds));
                }
                visit(Target(target))
            }
            Self::Call(target) | Self::Jump(target) => visit(Target(target)),
            Self::Choice(target, text) => [Target(target), Parts(text)].into_iter().for_each(visit),
            Self::Command(command) => {
                command.arguments.iter().for_each(|it| visit(Expr(&it.value)))
            }
            Self::If(branches) => {
                for Branch { condition, body, .. } in branches {
                    condition.iter().map(Expr).chain([Block(body)]).for_each(&mut visit);
                }
            }
            Self::Ask(answers) => {
                for Answer { condition, text, body, .. } in answers {
                    condition
                        .iter()
                        .map(Expr)
                        .chain([Parts(text), Block(body)])
                        .for_each(&mut visit);
                }
            }
            Self::Loop(repetition, body) => {
                match &**repetition {
                    Repetition::While(expr) | Repetition::Times(expr) => visit(Expr(expr)),
                    Repetition::Each { variable, items } => {
                        [Assigned(variable), Expr(items)].into_iter().for_each(&mut visit);
                    }
                    Repetition::Range { variable, first, last } => {
                        [Assigned(variable), Expr(first), Expr(last)]
                            .into_iter()
                            .for_each(&mut visit);
                    }
                }
                visit(Block(body));
            }
            Self::Go(route) => match &**route {
                Route::Jump(to) | Route::Visit(to) | Route::Load(to) => visit(Expr(to)),
                Route::Leave(result) => result.iter().map(Expr).for_each(visit),
                Route::Back | Route::Finish => {}
            },
            Self::Evaluate(expr) | Self::Perform(expr) | Self::SetProperty(_, expr) => {
                visit(Expr(expr))
            }
            Self::PlainSpeeches | Self::Spots(_) | Self::Break | Self::Continue | Self::Return => {}
        }
    }
}

impl Part {
    pub(crate) fn expr(&self) -> Option<&Expr> {
        match self {
            Self::Insert(expr) => Some(expr),
            Self::InsertOrText(part) => Some(&part.expr),
            Self::Markup(_)
            | Self::Char(_)
            | Self::SpaceAfterName
            | Self::Text(_)
            | Self::Cue(_) => None,
        }
    }
}

/// One match for shared and for mutable access.
macro_rules! operands {
    ($name:ident $(, $mut:tt)?) => {
        pub(crate) fn $name(&$($mut)? self) -> Vec<&$($mut)? Expr> {
            match self {
                Self::Call(call) | Self::Enter(call) => {
                    (&$($mut)? call.arguments).into_iter().map(|it| &$($mut)? it.value).collect()
                }
                Self::Negate(it) | Self::Not(it) | Self::OrDefault(it, _) => vec![it],
                Self::And(a, b) | Self::Or(a, b) | Self::Binary(_, a, b) => vec![a, b],
                Self::Index(container, index) => vec![container, index],
                Self::Literal(_) | Self::Variable(_) | Self::Reference(_) => Vec::new(),
                Self::WordNamedBy(_) | Self::Property(_) => Vec::new(),
            }
        }
    };
}

impl ExprKind {
    operands!(operands);
    operands!(operands_mut, mut);
}

/// Whether a global label of this name runs once at load.
pub(crate) fn is_init_label(name: &Name) -> bool {
    matches!(name.key(), "初期化" | "init")
}

pub(crate) fn is_weight(attribute: &Name) -> bool {
    matches!(attribute.key(), "重み" | "weight")
}

/// The name in a speaker that is written `％（名前）`.
pub(crate) fn speaker_reference(speaker: &str) -> Option<&str> {
    let inside =
        speaker.strip_prefix(['％', '%'])?.strip_prefix(['（', '('])?.strip_suffix(['）', ')'])?;
    Some(inside.trim_start_matches(['＄', '$', '＊', '*']))
}

impl Invocation {
    /// The name as the resolver takes it.
    pub(crate) fn callee(&self) -> Named {
        match self.global_only {
            true => Named { name: Name::new(&format!("*{}", self.name.name)), ..self.name },
            false => self.name.clone(),
        }
    }

    /// The label in `＠回数（名前）`, if it is written out.
    pub(crate) fn visited_label(&self) -> Option<(&str, Span)> {
        let is_visits = matches!(self.name.name.key(), "回数" | "visits");
        match &*self.arguments {
            [
                Argument {
                    value: Expr { kind: ExprKind::Literal(Value::Text(name)), span }, ..
                },
            ] if is_visits => Some((name, *span)),
            _ => None,
        }
    }

    /// Whether the built-in function of this name works its arguments out only if it needs them.
    pub(crate) fn is_lazy(&self) -> bool {
        matches!(self.name.name.key(), "もし" | "if") || self.is_probe()
    }

    /// Whether that function asks if its argument exists, so that it may well not.
    pub(crate) fn is_probe(&self) -> bool {
        matches!(self.name.name.key(), "ある" | "exists" | "ラベルがある" | "has_label")
    }
}
