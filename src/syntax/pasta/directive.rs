//! Lines that start with `！`: branches, loops and commands.

use super::Rule;
use super::blocks::BlockLine;
use super::line::Line;
use super::reader::{Pairs, Read, Reader};
use crate::diagnostic::{Language, syntax as problems};
use crate::source::{Span, is_space};
use crate::syntax::{Expr, Invocation, Repetition, Schedule, StatementKind};

/// A word after `！` that the language itself reads. Any other is a command.
pub(crate) struct Directive {
    /// In Japanese and in English.
    names: [&'static str; 2],
    /// In English and in Japanese.
    help: [&'static str; 2],
    /// Gets what follows the name.
    read: fn(&mut Reader<'_>, Span) -> Read<Line>,
}

const DIRECTIVES: &[Directive] = &[
    Directive {
        names: ["もし", "if"],
        help: ["Runs the lines if the condition holds.", "条件が成り立つときだけ実行します。"],
        read: |reader, rest| Ok(Line::Block(BlockLine::If(reader.operand(rest)))),
    },
    Directive {
        names: ["でなければもし", "elif"],
        help: ["Tries another condition.", "上の条件が外れたら、この条件を試します。"],
        read: |reader, rest| Ok(Line::Block(BlockLine::ElseIf(reader.operand(rest)))),
    },
    Directive {
        names: ["でなければ", "else"],
        help: ["Runs the lines if no condition held.", "どの条件も外れたときに実行します。"],
        read: |reader, rest| Ok(Line::Block(BlockLine::Else(reader.nothing(rest)))),
    },
    Directive {
        names: ["終", "end"],
        help: ["Closes a branch or a loop.", "分岐や繰り返しを閉じます。"],
        read: |reader, rest| Ok(Line::Block(BlockLine::End(reader.nothing(rest)))),
    },
    Directive {
        names: ["間", "while"],
        help: ["Repeats while the condition holds.", "条件が成り立つ間、繰り返します。"],
        read: |reader, rest| repetition(reader.operand(rest).map(Repetition::While)),
    },
    Directive {
        names: ["回", "repeat"],
        help: ["Repeats a number of times.", "決めた回数だけ繰り返します。"],
        read: repeat,
    },
    Directive {
        names: ["範囲", "for"],
        help: ["Repeats for each number of a range.", "変数を１ずつ増やして繰り返します。"],
        read: |reader, rest| repetition(reader.range(rest)),
    },
    Directive {
        names: ["抜ける", "break"],
        help: ["Leaves the loop.", "繰り返しを抜けます。"],
        read: |reader, rest| reader.nothing(rest).map(|()| Line::Statement(StatementKind::Break)),
    },
    Directive {
        names: ["次へ", "continue"],
        help: ["Starts the loop's next round.", "繰り返しの次の回へ進みます。"],
        read: |reader, rest| {
            reader.nothing(rest).map(|()| Line::Statement(StatementKind::Continue))
        },
    },
    Directive {
        names: ["戻る", "return"],
        help: ["Leaves the label.", "このラベルを終えて呼び出し元へ戻ります。"],
        read: |reader, rest| reader.nothing(rest).map(|()| Line::Statement(StatementKind::Return)),
    },
];

/// These names were free for commands before, and still are: they count only with their operands.
const WITH_OPERANDS_ONLY: &[Directive] = &[
    Directive {
        names: ["各", "each"],
        help: [
            "Repeats for each item of a list, or key of a map.",
            "リストの要素や表の鍵ごとに繰り返します。",
        ],
        read: |reader, rest| repetition(reader.each(rest)),
    },
    Directive {
        names: ["消す", "unset"],
        help: ["Removes a variable, an item or a key.", "変数や要素、鍵を消します。"],
        read: |reader, rest| {
            let mut operands = reader.operands(Rule::unset_operand, rest)?;
            let variable = reader.assignable(&mut operands, rest)?;
            Ok(Line::Statement(StatementKind::Unset(
                variable.into(),
                reader.indexes(&mut operands)?,
            )))
        },
    },
    Directive {
        names: ["後で", "after"],
        help: ["Plays a target after so many seconds.", "指定した秒数のあとでラベルを再生します。"],
        read: after,
    },
    Directive {
        names: ["次に", "next"],
        help: [
            "Queues a target as the next random talk.",
            "ラベルを、次のランダムトークとして予約します。",
        ],
        read: |reader, rest| reader.schedule(Schedule::Next, rest),
    },
    Directive {
        names: ["取消", "cancel"],
        help: ["Takes a target off the timers and the queue.", "タイマーと予約を取り消します。"],
        read: |reader, rest| reader.schedule(Schedule::Cancel, rest),
    },
];

impl Directive {
    pub(crate) fn named(key: &str) -> Option<&'static Self> {
        DIRECTIVES.iter().chain(WITH_OPERANDS_ONLY).find(|directive| directive.names.contains(&key))
    }

    pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
        DIRECTIVES.iter().chain(WITH_OPERANDS_ONLY).flat_map(|directive| directive.names)
    }

    pub(crate) fn help(&self, language: Language) -> &'static str {
        self.help[usize::from(language == Language::Japanese)]
    }
}

fn repetition(head: Read<Repetition>) -> Read<Line> {
    Ok(Line::Block(BlockLine::Loop(head)))
}

fn repeat(reader: &mut Reader<'_>, count: Span) -> Read<Line> {
    repetition(reader.operand(count).map(Repetition::Times))
}

fn after(reader: &mut Reader<'_>, rest: Span) -> Read<Line> {
    let mut operands = reader.operands(Rule::after_operands, rest)?;
    let seconds = reader.next_expression(&mut operands)?;
    let target = reader.span(&reader.next(&mut operands)?);
    reader.schedule(Schedule::After(seconds), target)
}

impl<'a> Reader<'a> {
    pub(super) fn directive(&mut self, mut inner: Pairs<'a>, line: Span) -> Read<Line> {
        let name = self.next_named(&mut inner)?;
        let (key, rest) = (name.name.key(), Span { start: name.span.end, end: line.end });
        let is_attached =
            self.text(rest).starts_with(|c: char| !is_space(c) && !matches!(c, '（' | '('));
        let has_operands = match is_attached {
            true => self.text(rest).starts_with(['＄', '$', '＞', '>']),
            false => self.parse(Rule::command_rest, rest).is_err(),
        };
        let mut known = DIRECTIVES.iter().chain(WITH_OPERANDS_ONLY.iter().filter(|_| has_operands));
        if let Some(directive) = known.find(|directive| directive.names.contains(&key)) {
            return (directive.read)(self, rest);
        }
        // Digits go on a name, but `！回３` can only mean one thing.
        let count = |word: &str| {
            key.strip_prefix(word)?.parse::<u64>().ok()?;
            Some(Span { start: name.span.start + word.len() as u32, ..rest })
        };
        match (count("回"), count("後で").filter(|_| has_operands)) {
            (Some(count), _) => return repeat(self, count),
            (_, Some(seconds)) => return after(self, seconds),
            _ => {}
        }
        if is_attached {
            let spoken = self.parse(Rule::spoken_line, line).map_err(|_| self.too_deep(line))?;
            return self.line(spoken, line);
        }
        let list = self.operands(Rule::command_rest, rest)?.next();
        let command = Invocation { global_only: false, name, arguments: self.arguments(list)? };
        Ok(Line::Statement(StatementKind::Command(Box::new(command))))
    }

    fn operands(&mut self, form: Rule, rest: Span) -> Read<Pairs<'a>> {
        match self.parse(form, rest) {
            Ok(pair) => Ok(pair.into_inner()),
            Err(_) => Err(self.explain(form, rest, problems::bad_directive())),
        }
    }

    fn nothing(&mut self, rest: Span) -> Read<()> {
        self.operands(Rule::no_operand, rest).map(drop)
    }

    fn operand(&mut self, rest: Span) -> Read<Expr> {
        let mut operands = self.operands(Rule::one_operand, rest)?;
        self.next_expression(&mut operands)
    }

    fn schedule(&mut self, schedule: Schedule, rest: Span) -> Read<Line> {
        let mut operands = self.operands(Rule::target_operand, rest)?;
        let target = self.target(self.next(&mut operands)?)?;
        Ok(Line::Statement(StatementKind::Schedule(schedule.into(), target)))
    }

    fn each(&mut self, rest: Span) -> Read<Repetition> {
        let mut operands = self.operands(Rule::each_operands, rest)?;
        let variable = self.assignable(&mut operands, rest)?;
        Ok(Repetition::Each { variable, items: self.next_expression(&mut operands)? })
    }

    fn range(&mut self, rest: Span) -> Read<Repetition> {
        let mut operands = self.operands(Rule::range_operands, rest)?;
        Ok(Repetition::Range {
            variable: self.assignable(&mut operands, rest)?,
            first: self.next_expression(&mut operands)?,
            last: self.next_expression(&mut operands)?,
        })
    }
}
