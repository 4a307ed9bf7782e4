//! Visits the names, calls and expressions of Satori's trees.

use std::borrow::Cow;

use super::finder::Finder;
pub(crate) use super::finder::Place;
use crate::diagnostic::Problems;
use crate::runtime::{Loaded, Runtime};
use crate::satori::script::{self, Piece};
use crate::satori::{Context, Form, Function, Info, SEPARATORS, Special, marks, ssu};
use crate::source::Span;
use crate::syntax::satori::{Block, Line, LineKind, Part, Search, Text, literal};

/// The functions of ssu whose first argument is an expression.
const CALCULATING: [&str; 3] = ["if", "unless", "calc"];

/// What a name is written for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Use<'a> {
    /// A bracket that may be prose, with the text on each side of it.
    Spoken(&'a str, &'a str),
    /// A bracket in an expression or in another name, or what `call` and `loop` run.
    Operand,
    Jump,
    Choice,
    /// A talk that is booked, raised or asked about.
    Talk,
    /// A word or a variable that is asked about.
    Probed,
    Assigned,
    AddedWord,
}

#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Heading(&'a Block),
    Line(&'a Line),
    Name(Use<'a>, &'a [Part]),
    Call(&'a str, &'a [Text]),
    Form(Form, usize),
    Condition(&'a [Part]),
    Calculation(&'a [Part]),
    /// Text that may end up as a name: a word, a value or an argument.
    Value(&'a str),
}

/// A check. They share one walk, since finding the places takes most of the time.
pub(crate) type Visitor<'a> = Box<dyn FnMut(Place, Node<'_>, &mut Problems) + 'a>;

/// The name as it is looked up, if it has no bracket.
pub(crate) fn written(name: &[Part]) -> Option<Cow<'_, str>> {
    literal(name).map(marks::folded)
}

/// Whether a bracket with this name alone is a call.
fn is_plugin(runtime: &Runtime, name: &str) -> bool {
    let mut declared = runtime.dictionary.satori().into_iter().flat_map(|it| &it.plugins);
    ssu::function(name).is_some()
        || declared.any(|plugin| plugin.name == name)
        || runtime.config.saori.contains_key(&*crate::name::key(name))
}

pub(crate) fn walk(loaded: &Loaded, mut visit: impl FnMut(Place, Node<'_>)) {
    let (runtime, scripts) = (&*loaded.runtime, &loaded.satori_scripts);
    let adds_separators =
        scripts.iter().any(|it| runtime.sources[it.file].text.contains("引数区切り追加"));
    for script in scripts {
        let finder = Finder::new(script.file, &runtime.sources[script.file]);
        let mut walker = Walker { runtime, adds_separators, finder, visit: &mut visit };
        script.blocks.iter().for_each(|block| walker.block(block));
    }
}

struct Walker<'a> {
    runtime: &'a Runtime,
    adds_separators: bool,
    finder: Finder<'a>,
    visit: &'a mut dyn FnMut(Place, Node<'_>),
}

fn plain(text: &str) -> Part {
    Part::Plain(text.into())
}

fn plain_in(part: Option<&Part>) -> &str {
    if let Some(Part::Plain(text)) = part { text } else { "" }
}

/// `separator` is one character, or a bracket that gives one.
fn split(parts: &[Part], separator: &Part) -> Vec<Text> {
    let mut pieces = vec![Vec::new()];
    for part in parts {
        match (part, separator) {
            (Part::Plain(text), Part::Plain(separator)) => {
                for (nth, text) in text.split(&**separator).enumerate() {
                    pieces.extend((nth > 0).then(Vec::new));
                    let last = pieces.last_mut().filter(|_| !text.is_empty());
                    last.into_iter().for_each(|last| last.push(plain(text)));
                }
            }
            _ if part == separator => pieces.push(Vec::new()),
            _ => pieces.last_mut().into_iter().for_each(|last| last.push(part.clone())),
        }
    }
    pieces.into_iter().map(Text::from).collect()
}

impl Walker<'_> {
    fn visit(&mut self, place: Place, node: Node<'_>) {
        (self.visit)(place, node);
    }

    fn note(&mut self, usage: Use<'_>, name: &[Part]) {
        let place = self.finder.locate(name);
        self.visit(place, Node::Name(usage, name));
    }

    fn block(&mut self, block: &Block) {
        self.finder.start(block.heading);
        self.finder.cursor +=
            self.finder.source.slice(block.heading).chars().next().map_or(0, char::len_utf8);
        let place = self.finder.locate(&[plain(&block.name)]);
        self.visit(place, Node::Heading(block));
        block.condition.iter().for_each(|condition| self.condition(condition));
        for line in &*block.lines {
            self.finder.start(line.span);
            self.visit(self.finder.place(Some(line.span)), Node::Line(line));
            match &line.kind {
                LineKind::Speech(text) if block.is_words => self.value(text),
                kind => self.statement(kind),
            }
        }
    }

    fn statement(&mut self, kind: &LineKind) {
        match kind {
            LineKind::Speech(text) | LineKind::Address(text) | LineKind::SiteField(text) => {
                self.speech(text)
            }
            LineKind::Choice(fields) => {
                for (nth, field) in fields.iter().enumerate() {
                    if nth == usize::from(fields.len() > 1) {
                        // The line becomes a `\q`, in which a comma ends the ID.
                        self.note(Use::Choice, &split(field, &plain(","))[0]);
                    }
                    self.value(field);
                    self.finder.skip_tab();
                }
            }
            LineKind::Jump(jump) => {
                if jump.search == Search::Name {
                    self.note(Use::Jump, &jump.target);
                }
                self.operands(&jump.target);
                jump.condition.iter().for_each(|condition| self.condition(condition));
            }
            LineKind::Assignment(it) => {
                let is_special = self.assignment(&it.name, &it.value);
                if it.is_calculated && !is_special {
                    self.expression(&it.value, Node::Calculation);
                } else {
                    self.value(&it.value);
                }
            }
            LineKind::BadAssignment => {}
        }
    }

    /// Visits the name, and says whether it is one of Satori's own.
    fn assignment(&mut self, name: &[Part], value: &[Part]) -> bool {
        self.note(Use::Assigned, name);
        let text = written(name);
        let special = text.as_deref().and_then(Special::parse);
        match special {
            Some(Special::Timer(talk)) => self.note(Use::Talk, &[plain(talk)]),
            Some(Special::Book(_)) if !value.is_empty() => self.note(Use::Talk, value),
            Some(Special::Teach) => self.note(Use::Assigned, value),
            _ => {}
        }
        self.operands(name);
        self.finder.pass(literal(name).map_or(&[], |_| name));
        special.is_some()
    }

    fn condition(&mut self, condition: &[Part]) {
        self.finder.skip_tab();
        self.expression(condition, Node::Condition);
    }

    fn expression<'p>(&mut self, parts: &'p [Part], node: fn(&'p [Part]) -> Node<'p>) {
        let place = self.finder.locate(parts);
        self.visit(place, node(parts));
        self.operands(parts);
    }

    fn operands(&mut self, parts: &[Part]) {
        parts.iter().for_each(|part| self.bracket(part, Use::Operand));
    }

    fn value(&mut self, parts: &[Part]) {
        if let Some(text) = written(parts) {
            self.visit(self.finder.place(None), Node::Value(&text));
        }
        // A bracket around it can run it: `（（when,…,set、name、1））`.
        if let Some(("set", arguments)) = self.as_call(parts)
            && let [name, _] = &arguments[..]
        {
            self.note(Use::Assigned, name);
        }
        self.speech(parts);
    }

    fn speech(&mut self, parts: &[Part]) {
        for (nth, part) in parts.iter().enumerate() {
            if let Part::Plain(text) = part {
                self.tags(text);
            }
            let before = plain_in(nth.checked_sub(1).and_then(|it| parts.get(it)));
            self.bracket(part, Use::Spoken(before, plain_in(parts.get(nth + 1))));
        }
    }

    fn tags(&mut self, text: &str) {
        for piece in script::pieces(text) {
            let Piece::Tag { raw, name, arguments: Some(arguments) } = piece else { continue };
            let mut arguments: Vec<_> = arguments.split(',').collect();
            // A bracket goes on with the last one.
            arguments.truncate(arguments.len() - usize::from(!raw.ends_with(']')));
            let target = match (name, &arguments[..]) {
                _ if raw.contains('"') => None,
                ("q", [label, id, ..]) => Some((Use::Choice, id, format!("\\q[{label},"))),
                ("!", [action @ ("raise" | "embed"), id, ..]) => {
                    Some((Use::Talk, id, format!("\\![{action},")))
                }
                _ => None,
            };
            if let Some((usage, id, before)) = target {
                let at = self.finder.find(self.finder.cursor, &format!("{before}{id}"));
                self.finder.cursor = at.map_or(self.finder.cursor, |at| at + before.len());
                self.note(usage, &[plain(id)]);
            }
            arguments.iter().for_each(|it| self.visit(self.finder.place(None), Node::Value(it)));
        }
    }

    fn bracket(&mut self, part: &Part, usage: Use<'_>) {
        if let Part::Plain(_) = part {
            return;
        }
        let whole = self.finder.find_bracket(self.finder.cursor, part);
        let width = '（'.len_utf8() as u32;
        let within = whole.map(|it| Span { start: it.start + width, end: it.end - width });
        self.finder.cursor = within.map_or(self.finder.cursor, |it| it.start as usize);
        match part {
            Part::Bracket(inside) => match self.as_call(inside) {
                Some((name, arguments)) => self.call(name, &arguments),
                None => {
                    self.visit(self.finder.place(within), Node::Name(usage, inside));
                    self.subject(inside);
                    self.operands(inside);
                }
            },
            Part::Form(form, arguments) => self.form(*form, arguments),
            Part::Plain(_) | Part::Undecided(_) => {}
        }
        self.finder.cursor = whole.map_or(self.finder.cursor, |it| it.end as usize);
    }

    /// The name inside `文「…」の存在` and its like.
    fn subject(&mut self, inside: &[Part]) {
        match written(inside).as_deref().and_then(Info::parse) {
            Some(Info::TalkExists(talk) | Info::TalkCount(talk) | Info::IsBooked(talk)) => {
                self.note(Use::Talk, &[plain(talk)])
            }
            Some(
                Info::WordsExist(name)
                | Info::WordCount(name)
                | Info::WordsAreSpent(name)
                | Info::VariableExists(name)
                | Info::VariableOr(name, _),
            ) => self.note(Use::Probed, &[plain(name)]),
            _ => {}
        }
    }

    fn is_function(&self, name: &str) -> bool {
        Function::named(name).is_some()
            || Form::opening(name).is_some_and(|(_, rest)| rest.is_empty())
            || is_plugin(self.runtime, name)
    }

    fn as_call<'p>(&self, inside: &'p [Part]) -> Option<(&'p str, Vec<Text>)> {
        let text = plain_in(inside.first());
        let is_function = |name| self.is_function(name);
        let usual = text.match_indices(SEPARATORS).next();
        let is_added = |c: char| self.adds_separators && !c.is_alphanumeric() && c != '_';
        let mut found = text.match_indices(is_added).next().into_iter().chain(usual);
        let (name, separator) = match found.find(|(at, _)| is_function(&text[..*at])) {
            Some((at, separator)) => (&text[..at], plain(separator)),
            None if inside.len() == 1 && is_plugin(self.runtime, text) => (text, plain("、")),
            // `（set（バイト値、１）…）`
            None if is_function(text) => (text, inside.get(1)?.clone()),
            None => return None,
        };
        Some((name, split(inside, &separator).split_off(1)))
    }

    fn call(&mut self, name: &str, arguments: &[Text]) {
        let place = self.finder.pass(&[plain(name)]);
        self.visit(place, Node::Call(name, arguments));
        let anything = || Part::Bracket(Text::default());
        let followed = |name: &[Part], end: Part| [name, &[end]].concat();
        for (nth, argument) in arguments.iter().enumerate() {
            match (Function::named(name), nth) {
                (Some(Function::Set), 0) if arguments.len() > 1 => {
                    self.assignment(argument, &arguments[1]);
                    continue;
                }
                (Some(Function::Call | Function::CallWithNames), 0)
                    if literal(argument).is_some_and(|name| self.is_function(name)) => {}
                (Some(Function::CallWithNames), 1..)
                    if let Some((name, arguments)) = self.as_call(argument) =>
                {
                    self.call(name, &arguments);
                    continue;
                }
                (Some(Function::Call), 1) if literal(&arguments[0]) == Some("set") => {
                    self.note(Use::Assigned, argument)
                }
                (Some(Function::Call), 0) | (Some(Function::CallWithNames), _) => {
                    self.note(Use::Operand, argument)
                }
                (Some(Function::Loop), 0) => {
                    self.note(Use::Operand, argument);
                    let counter = match literal(argument) {
                        Some(talk) => vec![plain(&format!("{talk}カウンタ"))],
                        None => followed(argument, plain("カウンタ")),
                    };
                    self.visit(self.finder.place(None), Node::Name(Use::Assigned, &counter));
                }
                (Some(Function::SplitTo), 0) | (Some(Function::CopyVariables), 1) => {
                    let names = followed(argument, anything());
                    self.visit(self.finder.place(None), Node::Name(Use::Assigned, &names));
                }
                (Some(Function::AddWord), 0) => self.note(Use::AddedWord, argument),
                (Some(Function::CountTalks), 0) => self.note(Use::Talk, argument),
                (Some(Function::MergedWords), _) => self.note(Use::Probed, argument),
                (None, 0) if CALCULATING.contains(&name) => {
                    self.expression(argument, Node::Condition);
                    continue;
                }
                _ => {
                    self.value(argument);
                    continue;
                }
            }
            self.operands(argument);
        }
    }

    fn form(&mut self, form: Form, arguments: &[Text]) {
        let place = self.finder.pass(&[plain(form.name())]);
        self.visit(place, Node::Form(form, arguments.len()));
        for (nth, argument) in arguments.iter().enumerate() {
            match form.context(nth, arguments.len()) {
                Context::Fragment => self.operands(argument),
                Context::Expression => self.expression(argument, Node::Condition),
                Context::Text => self.value(argument),
            }
        }
    }
}
