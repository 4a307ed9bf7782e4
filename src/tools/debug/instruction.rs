//! What can be typed at the debugger's prompt.

use crate::diagnostic::Message;
use crate::diagnostic::messages::debugger as messages;
use crate::tools::input;
use crate::tools::start::Start;
use crate::tools::style::{PLACE, styled};
use crate::{Language, name};

pub(super) enum Instruction {
    /// None repeats the last talk.
    Start(Option<Start>),
    Go(StepMode),
    Choose(String),
    Break(String),
    Watch(String),
    ListStopPoints,
    /// None deletes all.
    Delete(Option<usize>),
    Stack,
    List(Option<String>),
    Variables,
    Print(String),
    Set(String),
    Reload,
    Help,
    Quit,
}

#[derive(Clone, Copy)]
pub(super) enum StepMode {
    Into,
    Over,
    Out,
    Continue,
}

struct Entry {
    /// The word and its short form.
    names: &'static [&'static str],
    /// These two in English and in Japanese.
    operands: [&'static str; 2],
    meaning: [&'static str; 2],
    read: fn(&str) -> Option<Instruction>,
}

const ENTRIES: &[Entry] = &[
    Entry {
        names: &["run", "r"],
        operands: ["[LABEL [ARG]...]", "[ラベル [引数]...]"],
        meaning: [
            "start a label, or the last talk again",
            "ラベルを実行する（省くと前回と同じトーク）",
        ],
        read: |text| match text {
            "" => Some(Instruction::Start(None)),
            _ => input::call(text)
                .map(|(name, rest)| Instruction::Start(Some(Start::Label(name, rest)))),
        },
    },
    Entry {
        names: &["event", "e"],
        operands: ["ID [REFERENCE]...", "名前 [引数]..."],
        meaning: ["fire an event", "イベントを起こす"],
        read: |text| {
            input::call(text).map(|(id, rest)| Instruction::Start(Some(Start::Event(id, rest))))
        },
    },
    Entry {
        names: &["step", "s"],
        operands: ["", ""],
        meaning: ["run one line, going into a call", "１行進む（呼び出しの中へも入る）"],
        read: |text| alone(text, Instruction::Go(StepMode::Into)),
    },
    Entry {
        names: &["next", "n"],
        operands: ["", ""],
        meaning: ["run one line, and all that it calls", "１行進む（呼び出しは一気に済ませる）"],
        read: |text| alone(text, Instruction::Go(StepMode::Over)),
    },
    Entry {
        names: &["out", "o"],
        operands: ["", ""],
        meaning: ["run until this label is back in its caller", "呼び出し元に戻るまで進む"],
        read: |text| alone(text, Instruction::Go(StepMode::Out)),
    },
    Entry {
        names: &["continue", "c"],
        operands: ["", ""],
        meaning: [
            "run to a breakpoint, a watched change or an error",
            "ブレークポイント・変数の変化・エラーまで進む",
        ],
        read: |text| alone(text, Instruction::Go(StepMode::Continue)),
    },
    Entry {
        names: &["choose"],
        operands: ["NUMBER|TEXT", "番号|文字"],
        meaning: [
            "answer the question; the number alone will do",
            "選択肢を選ぶ（番号だけでも選べる）",
        ],
        read: |text| given(text).map(Instruction::Choose),
    },
    Entry {
        names: &["break", "b"],
        operands: ["[FILE:LINE|LINE|LABEL]", "[ファイル:行|行|ラベル]"],
        meaning: ["stop there; alone, list breakpoints and watches", "そこで止める（省くと一覧）"],
        read: |text| Some(given(text).map_or(Instruction::ListStopPoints, Instruction::Break)),
    },
    Entry {
        names: &["watch", "w"],
        operands: ["VARIABLE", "変数"],
        meaning: ["stop when it changes", "変数を監視し、値が変わったら止める"],
        read: |text| given(text).map(Instruction::Watch),
    },
    Entry {
        names: &["delete", "d"],
        operands: ["NUMBER|all", "番号|all"],
        meaning: ["remove a breakpoint or a watch", "ブレークポイントや監視を消す"],
        read: |text| match name::key(text).trim_start_matches('#') {
            "all" => Some(Instruction::Delete(None)),
            number => number.parse().ok().map(|number| Instruction::Delete(Some(number))),
        },
    },
    Entry {
        names: &["stack", "bt"],
        operands: ["", ""],
        meaning: ["show the running labels", "実行中のラベルの並びを見る"],
        read: |text| alone(text, Instruction::Stack),
    },
    Entry {
        names: &["list", "l"],
        operands: ["[FILE:LINE|LINE|LABEL]", "[ファイル:行|行|ラベル]"],
        meaning: ["show the script around here, or there", "まわりの行を見る"],
        read: |text| Some(Instruction::List(given(text))),
    },
    Entry {
        names: &["vars", "v"],
        operands: ["", ""],
        meaning: ["show the arguments and variables", "引数と変数の一覧を見る"],
        read: |text| alone(text, Instruction::Variables),
    },
    Entry {
        names: &["print", "p"],
        operands: ["EXPRESSION", "式"],
        meaning: [
            "evaluate it here, as in `print $*count + 1`",
            "式の値を見る（例: print ＄＊回数＋１）",
        ],
        read: |text| given(text).map(Instruction::Print),
    },
    Entry {
        names: &["set"],
        operands: ["VARIABLE = EXPRESSION", "変数＝式"],
        meaning: ["assign, as in `set $*count = 9`", "変数に代入する（例: set ＄＊回数＝９）"],
        read: |text| given(text).map(Instruction::Set),
    },
    Entry {
        names: &["reload"],
        operands: ["", ""],
        meaning: [
            "read the files again; variables stay",
            "ファイルを読み込み直す（変数はそのまま）",
        ],
        read: |text| alone(text, Instruction::Reload),
    },
    Entry {
        names: &["help", "h", "?"],
        operands: ["", ""],
        meaning: ["show this list", "この一覧を見る"],
        read: |_| Some(Instruction::Help),
    },
    Entry {
        names: &["quit", "q", "exit"],
        operands: ["", ""],
        meaning: ["leave the debugger", "デバッガを終える"],
        read: |text| alone(text, Instruction::Quit),
    },
];

fn alone(text: &str, instruction: Instruction) -> Option<Instruction> {
    text.is_empty().then_some(instruction)
}

fn given(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

impl Instruction {
    /// `line` is trimmed.
    pub(super) fn read(line: &str, language: Language) -> Result<Self, Message> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let word = name::key(word).to_lowercase();
        if rest.is_empty() && word.parse::<usize>().is_ok() {
            return Ok(Self::Choose(word));
        }
        let Some(entry) = ENTRIES.iter().find(|entry| entry.names.contains(&&*word)) else {
            let nearest = name::nearest(&word, ENTRIES.iter().map(|entry| entry.names[0]));
            let hint = if word.starts_with(['$', '@']) { Some("print") } else { nearest };
            return Err(match hint {
                Some(hint) => messages::mistyped_command(&word, hint),
                None => messages::unknown_command(&word),
            });
        };
        let usage = || messages::usage(entry.names[0], language.select(entry.operands));
        (entry.read)(rest.trim()).ok_or_else(usage)
    }
}

pub(super) fn is_step(line: &str) -> bool {
    matches!(
        Instruction::read(line, Language::English),
        Ok(Instruction::Go(StepMode::Into | StepMode::Over))
    )
}

pub(super) fn help(language: Language) -> String {
    const COLUMN: usize = 34;
    let row = |entry: &Entry| {
        let (names, operands) =
            (entry.names[..entry.names.len().min(2)].join(", "), language.select(entry.operands));
        let gap =
            COLUMN.saturating_sub(names.len() + unicode_width::UnicodeWidthStr::width(operands));
        format!(
            "{} {operands}{:gap$}{}\n",
            styled(PLACE, names),
            "",
            language.select(entry.meaning)
        )
    };
    let last = messages::enter_repeats().text(language);
    ENTRIES.iter().map(row).collect::<String>() + &last
}
