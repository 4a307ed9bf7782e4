//! The names that a bracket can read without anyone defining them.

use super::number;

/// `Ｒ０` and its like.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Slot {
    Reference,
    Argument,
    /// What a plug-in or ssu last gave beside its result.
    Value,
    History,
    Counter,
}

impl Slot {
    fn opening(name: &str) -> Option<(Self, &str)> {
        let mut chars = name.chars();
        let slot = match chars.next()? {
            'R' | 'Ｒ' => Self::Reference,
            'A' | 'Ａ' => Self::Argument,
            'S' | 'Ｓ' => Self::Value,
            'H' | 'Ｈ' => Self::History,
            'C' | 'Ｃ' => Self::Counter,
            _ => return None,
        };
        Some((slot, chars.as_str()))
    }

    /// A negative index becomes one that nothing has.
    pub(crate) fn parse(name: &str) -> Option<(Self, usize)> {
        let (slot, index) = Self::opening(name)?;
        Some((slot, usize::try_from(number::whole(index)?).unwrap_or(usize::MAX)))
    }
}

/// What a length of time is counted from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Since {
    Boot,
    SystemBoot,
    FirstBoot,
}

/// Those that are the whole name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reading {
    Year,
    Month,
    Day,
    Weekday,
    Hour,
    Minute,
    Second,
    UnixTime,
    QuietSeconds,
    BookedCount,
    GhostCount,
    Neighbour,
    Event,
    LastChoice,
    Folder,
    BasewareFolder,
    AllVariables,
    Version,
    Licence,
    SaveState,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Info<'a> {
    Reading(Reading),
    SlotCount(Slot),
    /// In units of so many seconds. Unless it is the total, it is that part of `h:m:s`.
    Elapsed {
        since: Since,
        unit: u64,
        is_total: bool,
    },
    /// The two bounds, with the sign between them.
    Random(&'a str),
    TalkExists(&'a str),
    TalkCount(&'a str),
    WordsExist(&'a str),
    WordCount(&'a str),
    WordsAreSpent(&'a str),
    VariableExists(&'a str),
    /// With the value to give if it has none.
    VariableOr(&'a str, &'static str),
    Statistic(&'a str),
    /// From 1.
    Booked(u32),
    IsBooked(&'a str),
    /// The NOTIFY that lists such things, and the name.
    Listed(&'static str, &'a str),
    /// Likewise, and which field of that entry.
    ListedField(&'static str, &'a str, usize),
    Surface(u32),
    LastSurface(u32),
    WindowHandle(u32),
    GhostExists(&'a str),
    GhostSurface(&'a str),
    IsEmpty(&'a str),
    Desktop(Desktop<'a>),
}

/// Those that only a baseware on Windows can answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Desktop<'a> {
    /// Which ghost, from the ghost itself on, and the key.
    Fmo(usize, &'a str),
    Window(Sought<'a>),
    Process(Sought<'a>),
    SstpStatus,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sought<'a> {
    Named(&'a str),
    Containing(&'a str),
}

const READINGS: &[(&str, Reading)] = &[
    ("現在年", Reading::Year),
    ("現在月", Reading::Month),
    ("現在日", Reading::Day),
    ("現在曜日", Reading::Weekday),
    ("現在時", Reading::Hour),
    ("現在分", Reading::Minute),
    ("現在秒", Reading::Second),
    ("time_t", Reading::UnixTime),
    ("最終トークからの経過秒", Reading::QuietSeconds),
    ("予約トーク数", Reading::BookedCount),
    ("起動しているゴースト数", Reading::GhostCount),
    ("隣で起動しているゴースト", Reading::Neighbour),
    ("イベント名", Reading::Event),
    ("直前の選択肢名", Reading::LastChoice),
    ("pwd", Reading::Folder),
    ("本体の所在", Reading::BasewareFolder),
    ("全変数列挙", Reading::AllVariables),
    ("里々のバージョン", Reading::Version),
    ("里々のライセンス", Reading::Licence),
    ("セーブデータ読み込み", Reading::SaveState),
];

const STATISTICS: [&str; 10] = [
    "Words",
    "Word",
    "Talk",
    "NoNameTalk",
    "EventTalk",
    "OtherTalk",
    "Variable",
    "Anchor",
    "Line",
    "Parenthesis",
];

const LISTS: [(&str, &str); 7] = [
    ("起動中ゴースト", "otherghostname"),
    ("導入済みゴースト", "installedghostname"),
    ("導入済みシェル", "installedshellname"),
    ("導入済みバルーン", "installedballoonname"),
    ("導入済みヘッドライセンサ", "installedheadlinename"),
    ("導入済みフォント", "OnNotifyFontInfo"),
    ("導入済みプラグイン", "installedplugin"),
];
const USAGE_GRAPH: &str = "rateofusegraph";
const USAGE_FIELDS: [&str; 6] =
    ["の本体側の名前", "の相方側の名前", "の起動回数", "の単純累計分", "の起動割合", "の状態"];

impl<'a> Info<'a> {
    pub(crate) fn parse(name: &'a str) -> Option<Self> {
        let numbered = |start| name.strip_prefix(start).and_then(number::whole)?.try_into().ok();
        let reading = READINGS.iter().find(|(known, _)| *known == name);
        let count = Slot::opening(name).filter(|(_, rest)| *rest == "の数");
        let random = name.strip_prefix("乱数").filter(|bounds| bounds.chars().count() > 1);
        None.or(reading.map(|(_, reading)| Self::Reading(*reading)))
            .or(count.map(|(slot, _)| Self::SlotCount(slot)))
            .or(random.map(Self::Random))
            .or_else(|| Self::elapsed(name))
            .or_else(|| Self::about(name))
            .or_else(|| booked_turn(name).map(Self::Booked))
            .or_else(|| numbered("サーフェス").map(Self::Surface))
            .or_else(|| numbered("前回終了時サーフェス").map(Self::LastSurface))
            .or_else(|| numbered("ウィンドウハンドル").map(Self::WindowHandle))
            .or(name
                .strip_prefix("count")
                .filter(|it| STATISTICS.contains(it))
                .map(Self::Statistic))
            .or(name.strip_prefix("isempty").filter(|rest| !rest.is_empty()).map(Self::IsEmpty))
            .or_else(|| fmo_field(name).map(Self::Desktop))
            .or((name == "SSTP応答コード").then_some(Self::Desktop(Desktop::SstpStatus)))
            .or(name.strip_suffix("の存在").map(Self::GhostExists))
            .or(name.strip_suffix("のサーフェス").map(Self::GhostSurface))
    }

    /// Those that take no subject and no number.
    pub(crate) fn whole_names() -> impl Iterator<Item = &'a str> {
        READINGS.iter().map(|(name, _)| *name)
    }

    /// Whether the baseware's NOTIFY of this name is kept for brackets to read.
    pub(crate) fn list_named(id: &str) -> Option<&'static str> {
        let lists = LISTS.iter().map(|(_, list)| *list);
        lists.chain([USAGE_GRAPH, "hwnd"]).find(|list| *list == id)
    }

    fn elapsed(name: &str) -> Option<Self> {
        let total = name.strip_prefix("単純");
        let mut chars = total.unwrap_or(name).chars();
        let unit = match chars.next_back()? {
            '時' => 3600,
            '分' => 60,
            '秒' => 1,
            _ => return None,
        };
        let since = match chars.as_str() {
            "起動" => Since::Boot,
            "OS起動" | "ＯＳ起動" => Since::SystemBoot,
            "累計" => Since::FirstBoot,
            _ => return None,
        };
        Some(Self::Elapsed { since, unit, is_total: total.is_some() })
    }

    /// `kind「subject」question`
    fn about(name: &'a str) -> Option<Self> {
        let (kind, rest) = name.split_once('「')?;
        let (subject, question) = rest.rsplit_once('」')?;
        Some(match (kind, question) {
            ("文", "の存在") => Self::TalkExists(subject),
            ("文", "の数") => Self::TalkCount(subject),
            ("単語群", "の存在") => Self::WordsExist(subject),
            ("単語群", "の数") => Self::WordCount(subject),
            ("単語群", "の重複回避枯渇") => Self::WordsAreSpent(subject),
            ("変数", "の存在") => Self::VariableExists(subject),
            ("変数", "か０") => Self::VariableOr(subject, "０"),
            ("変数", "か空文字列") => Self::VariableOr(subject, ""),
            ("トーク", "の予約有無") => Self::IsBooked(subject),
            ("導入済みプラグイン", "のID") => {
                Self::ListedField("installedplugin", subject, 1)
            }
            ("使ってるぞグラフ", _) => {
                let field = USAGE_FIELDS.iter().position(|field| *field == question)?;
                Self::ListedField(USAGE_GRAPH, subject, field + 1)
            }
            ("ウインドウ", "の存在") => {
                Self::Desktop(Desktop::Window(Sought::Named(subject)))
            }
            ("プロセス", "の存在") => {
                Self::Desktop(Desktop::Process(Sought::Named(subject)))
            }
            ("", "を含むウインドウの存在") => {
                Self::Desktop(Desktop::Window(Sought::Containing(subject)))
            }
            ("", "を含むプロセスの存在") => {
                Self::Desktop(Desktop::Process(Sought::Containing(subject)))
            }
            (_, "の存在") => Self::Listed(LISTS.iter().find(|(it, _)| *it == kind)?.1, subject),
            _ => return None,
        })
    }
}

fn fmo_field(name: &str) -> Option<Desktop<'_>> {
    let rest = name.strip_prefix("FMO").filter(|rest| rest.starts_with(number::is_digit))?;
    let key = rest.trim_start_matches(number::is_digit);
    Some(Desktop::Fmo(number::leading(rest).try_into().unwrap_or(usize::MAX), key))
}

/// Which random talk from now `次のトーク` or `次からN回目のトーク` means.
pub(super) fn booked_turn(name: &str) -> Option<u32> {
    if name == "次のトーク" {
        return Some(1);
    }
    let turn = name.strip_prefix("次から")?.strip_suffix("回目のトーク")?;
    Some(number::leading(turn).try_into().unwrap_or(0))
}
