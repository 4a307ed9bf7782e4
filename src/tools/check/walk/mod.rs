//! Visits everything in a ghost's trees, knowing which label and speaker it runs under.

mod finder;
pub(super) mod satori;

use std::collections::HashSet;
use std::sync::Arc;

use crate::dictionary::{Dictionary, LabelId, Scope};
use crate::name::Name;
use crate::runtime::Loaded;
use crate::sakura::{Lexeme, Meaning, Tag, lex};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{
    Child, Expr, ExprKind, Label, Named, Part, Statement, StatementKind, Target, TargetName,
    Variable, Word, speaker_reference,
};

/// Where something runs. What is `None` is decided at run time and may be any.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub file: FileId,
    pub label: Option<LabelId>,
    /// The label itself if it is global, else its parent.
    pub global: Option<LabelId>,
    pub speaker: Option<Name>,
}

impl Site {
    pub(crate) fn anywhere_in(file: FileId) -> Self {
        Self { file, label: None, global: None, speaker: None }
    }

    pub(super) fn of(label: LabelId, dictionary: &Dictionary) -> Self {
        let (file, global) = (dictionary[label].at.file, Some(dictionary.global_of(label)));
        Self { file, label: Some(label), global, speaker: None }
    }
}

/// How a name is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Usage {
    /// In the middle of text.
    Spoken,
    /// In text, and said as written if it names nothing: `ann@example.com`, `$5`.
    MayBeText,
    /// Where it may well not exist: `@exists($x)`.
    Probed,
    /// As the target of a call, a jump or a choice.
    Target,
    Operand,
    Rune,
}

pub(crate) enum Node<'a> {
    Label(LabelId, &'a Label),
    Actor(&'a Named),
    Word(&'a Scope, &'a Word),
    Attribute(&'a Word),
    Code(&'a Scope, Span),
    Statement(&'a Statement),
    Assigned(&'a Variable, &'a Statement),
    Target(&'a Target),
    Expr(&'a Expr, Usage),
    /// Text that is shown, with its SakuraScript.
    Markup(Span),
}

/// In the order of their IDs.
pub(super) fn labels(loaded: &Loaded) -> impl Iterator<Item = (LabelId, FileId, &Label)> {
    let all = loaded.scripts.iter().flat_map(|script| {
        let with_locals =
            script.labels.iter().flat_map(|global| std::iter::once(global).chain(&global.locals));
        with_locals.map(|label| (script.file, label))
    });
    (0..).map(LabelId).zip(all).map(|(id, (file, label))| (id, file, label))
}

pub(super) fn tags(markup: &str) -> impl Iterator<Item = Tag<'_>> {
    lex(markup).filter_map(|lexeme| if let Lexeme::Tag(tag) = lexeme { Some(tag) } else { None })
}

pub(crate) fn walk(loaded: &Loaded, mut visit: impl FnMut(&Site, Node<'_>)) {
    let sources = &loaded.runtime.sources;
    for script in &loaded.scripts {
        let site = Site::anywhere_in(script.file);
        let mut walker = Walker { source: &sources[script.file], site, visit: &mut visit };
        walker.scope(&Scope::Global, &script.words, &[]);
        for actor in &script.actors {
            walker.visit(Node::Actor(&actor.name));
            walker.site.speaker = Some(actor.name.name.clone());
            walker.scope(&Scope::Speaker(actor.name.name.clone()), &actor.words, &actor.code);
        }
    }
    // One written attribute can belong to many labels, and a word can be an attribute too.
    let mut seen = HashSet::new();
    for (id, file, label) in labels(loaded) {
        let global = loaded.runtime.dictionary.global_of(id);
        let site = Site::of(id, &loaded.runtime.dictionary);
        let mut walker = Walker { source: &sources[file], site, visit: &mut visit };
        walker.visit(Node::Label(id, label));
        walker.scope(&Scope::Label(global), &label.words, &label.code);
        seen.extend(label.words.iter().map(|word| (file, word.name.span)));
        walker.statements(&label.body);
        walker.traits(label, |span| seen.insert((file, span)));
    }
}

struct Walker<'a> {
    source: &'a SourceFile,
    site: Site,
    visit: &'a mut dyn FnMut(&Site, Node<'_>),
}

impl Walker<'_> {
    fn visit(&mut self, node: Node<'_>) {
        (self.visit)(&self.site, node);
    }

    fn scope(&mut self, scope: &Scope, words: &[Word], code: &[Span]) {
        let speaker = self.site.speaker.clone();
        code.iter().for_each(|span| self.visit(Node::Code(scope, *span)));
        let mut last = None;
        for word in words {
            self.visit(Node::Word(scope, word));
            // One line may give its values to several names.
            if last.replace(word).is_some_and(|last: &Word| Arc::ptr_eq(&last.values, &word.values))
            {
                continue;
            }
            word.condition.iter().for_each(|condition| self.expr(condition, Usage::Operand));
            for value in word.values.iter() {
                self.parts(&value.parts);
                self.site.speaker.clone_from(&speaker);
            }
        }
    }

    fn traits(&mut self, label: &Label, mut is_new: impl FnMut(Span) -> bool) {
        let own = Site { speaker: None, ..self.site.clone() };
        let site_of = |span: Span| match span.start < label.name.span.start {
            true => Site::anywhere_in(own.file),
            false => own.clone(),
        };
        for attribute in label.traits.attributes.iter().filter(|word| is_new(word.name.span)) {
            self.site = site_of(attribute.name.span);
            self.visit(Node::Attribute(attribute));
            for part in attribute.values.iter().flat_map(|value| value.parts.iter()) {
                self.insertion(part);
            }
        }
        if let Some(condition) = label.traits.condition.as_ref().filter(|expr| is_new(expr.span)) {
            self.site = site_of(condition.span);
            self.expr(condition, Usage::Operand);
        }
    }

    fn statements(&mut self, statements: &[Statement]) {
        // Who a continuation belongs to: nobody certain once a tag has changed the speaker.
        let mut continued = None;
        Statement::walk(statements, &mut |statement| {
            self.site.speaker = match &statement.kind {
                StatementKind::Say(speech) => speech
                    .speakers
                    .first()
                    .filter(|name| speaker_reference(name.written()).is_none())
                    .cloned(),
                StatementKind::SayMore(..) => continued.clone(),
                _ => None,
            };
            self.visit(Node::Statement(statement));
            statement.kind.children(|child| match child {
                Child::Expr(expr) => self.expr(expr, Usage::Operand),
                Child::Target(target) => self.target(target),
                Child::Parts(parts) => self.parts(parts),
                Child::Assigned(variable) => self.visit(Node::Assigned(variable, statement)),
                Child::Block(_) => {}
            });
            if matches!(statement.kind, StatementKind::Say(_) | StatementKind::SayMore(..)) {
                continued.clone_from(&self.site.speaker);
            }
        });
    }

    fn target(&mut self, target: &Target) {
        self.visit(Node::Target(target));
        if let TargetName::Computed(expr) = &target.name {
            self.expr(expr, Usage::Target);
        }
        target.filters.iter().for_each(|filter| self.expr(&filter.value, Usage::Operand));
        target.arguments.iter().for_each(|it| self.expr(&it.value, Usage::Operand));
    }

    fn parts(&mut self, parts: &[Part]) {
        let changes_speaker = |tag: Tag<'_>| matches!(tag.meaning(), Meaning::Spot(_));
        for part in parts {
            match part {
                Part::Markup(span) => {
                    self.visit(Node::Markup(*span));
                    let text = self.source.slice(*span);
                    if text.contains('\\') && tags(text).any(changes_speaker) {
                        self.site.speaker = None;
                    }
                }
                _ => self.insertion(part),
            }
        }
    }

    fn insertion(&mut self, part: &Part) {
        let may_be_text = matches!(part, Part::InsertOrText(_));
        if let Some(expr) = part.expr() {
            self.expr(expr, if may_be_text { Usage::MayBeText } else { Usage::Spoken });
        }
    }

    fn expr(&mut self, expr: &Expr, usage: Usage) {
        self.visit(Node::Expr(expr, usage));
        let is_probed =
            usage == Usage::Probed || matches!(&expr.kind, ExprKind::Call(call) if call.is_probe());
        let usage = if is_probed { Usage::Probed } else { Usage::Operand };
        expr.kind.operands().into_iter().for_each(|operand| self.expr(operand, usage));
    }
}
