//! The variables whose assignment means something to Satori.

use super::info::{Slot, booked_turn};

/// A variable that stays, and that the engine reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Setting {
    Interval,
    IntervalSpread,
    TalksOffScreen,
    ScopeBreak,
    ScopeTagBreak,
    Opening,
    Closing,
    BeforeChoice,
    AfterChoice,
    SurfaceReset,
    Anchors,
    LineBreaks,
    WaitRate,
    WaitKind,
    MaxDepth,
    MaxJumps,
    MaxLength,
    MaxCalls,
    StrokeMoves,
    StrokeSeconds,
    StrokesWhileTalking,
    StrokeTalk,
    ForgetsTimers,
    SaveInterval,
    Folders,
    CalculatesArguments,
    SearchMethod,
    TrustedEvents,
    Debug,
}

/// With the value that each has until it is set, in the order of [`Setting`].
const SETTINGS: &[(&str, Setting, &str)] = &[
    ("喋り間隔", Setting::Interval, "0"),
    ("喋り間隔誤差", Setting::IntervalSpread, "10"),
    ("見切れてても喋る", Setting::TalksOffScreen, ""),
    ("スコープ切り換え時", Setting::ScopeBreak, "\\n[half]"),
    ("さくらスクリプトによるスコープ切り換え時", Setting::ScopeTagBreak, ""),
    ("トーク開始時", Setting::Opening, ""),
    ("トーク終了時", Setting::Closing, ""),
    ("選択肢開始時", Setting::BeforeChoice, ""),
    ("選択肢終了時", Setting::AfterChoice, "\\n"),
    ("会話時サーフェス戻し", Setting::SurfaceReset, "有効"),
    ("自動アンカー", Setting::Anchors, "有効"),
    ("自動改行挿入", Setting::LineBreaks, "有効"),
    ("自動挿入ウェイトの倍率", Setting::WaitRate, "100"),
    ("自動挿入ウェイトタイプ", Setting::WaitKind, ""),
    ("呼び出し回数制限", Setting::MaxDepth, "200"),
    ("ジャンプ回数制限", Setting::MaxJumps, "20000"),
    ("括弧展開サイズ制限", Setting::MaxLength, "262144"),
    ("呼び出し総数制限", Setting::MaxCalls, "100000"),
    ("なでられ反応回数", Setting::StrokeMoves, "60"),
    ("なでられ持続秒数", Setting::StrokeSeconds, "2"),
    ("トーク中のなでられ反応", Setting::StrokesWhileTalking, ""),
    ("なでられ時実行イベント", Setting::StrokeTalk, ""),
    ("タイマ変数はセーブしない", Setting::ForgetsTimers, ""),
    ("自動セーブ間隔", Setting::SaveInterval, "0"),
    ("辞書フォルダ", Setting::Folders, ""),
    ("SAORI引数の計算", Setting::CalculatesArguments, ""),
    ("コミュニケートの検索方法", Setting::SearchMethod, ""),
    ("外部から実行可能なイベントの接頭辞", Setting::TrustedEvents, ""),
    ("デバッグ", Setting::Debug, ""),
];

const OTHER_SPELLINGS: [(&str, Setting); 3] = [
    ("会話時サーフィス戻し", Setting::SurfaceReset),
    ("自動挿入ウエイトの倍率", Setting::WaitRate),
    ("自動挿入ウエイトタイプ", Setting::WaitKind),
];

/// These are ordinary variables here: we keep our own log and save, and every NOTIFY.
const INERT: &[&str] = &[
    "Log",
    "RequestLog",
    "OperationLog",
    "ResponseLog",
    "れしば送信",
    "れしばログ一時保存件数",
    "セーブデータ暗号化",
    "NOTIFYの自動保存",
    "辞書拡張子",
    "辞書接頭辞",
];

impl Setting {
    fn named(name: &str) -> Option<Self> {
        let usual = SETTINGS.iter().map(|(name, setting, _)| (*name, *setting));
        usual.chain(OTHER_SPELLINGS).find(|(known, _)| *known == name).map(|(_, setting)| setting)
    }

    pub(crate) fn name(self) -> &'static str {
        SETTINGS[self as usize].0
    }

    pub(crate) fn default_value(self) -> &'static str {
        SETTINGS[self as usize].2
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Special<'a> {
    Setting(Setting),
    /// `今回は…`
    Once(Setting),
    Silence,
    /// What comes before everything else in this reply.
    Head,
    DefaultSurface(u32),
    SurfaceOffset(u32),
    /// The name of its talk.
    Timer(&'a str),
    CancelTimers,
    Book(u32),
    CancelBooking,
    AvoidTalks(&'a str),
    AvoidWords(&'a str),
    AddSeparator,
    RemoveSeparator,
    Slot(Slot, usize),
    ReplyValue(u32),
    ReplyHeader(&'a str),
    BalloonOffset,
    Teach,
    Save,
    Reload,
    Inert,
}

impl<'a> Special<'a> {
    pub(crate) const DEFAULT_SURFACE: &'static str = "デフォルトサーフェス";
    pub(crate) const SURFACE_OFFSET: &'static str = "サーフェス加算値";
    pub(crate) const TIMER: &'static str = "タイマ";

    pub(crate) fn parse(name: &'a str) -> Option<Self> {
        let numbered = |start| name.strip_prefix(start)?.parse().ok();
        let quoted = |start, end| name.strip_prefix(start)?.strip_suffix(end);
        let once = name.strip_prefix("今回は").and_then(Setting::named).filter(|setting| {
            matches!(setting, Setting::SurfaceReset | Setting::Anchors | Setting::LineBreaks)
        });
        let whole = match name {
            "今回は喋らない" => Some(Self::Silence),
            "スクリプトの一番頭" => Some(Self::Head),
            "全タイマ解除" => Some(Self::CancelTimers),
            "トーク予約のキャンセル" => Some(Self::CancelBooking),
            "引数区切り追加" => Some(Self::AddSeparator),
            "引数区切り削除" => Some(Self::RemoveSeparator),
            "BalloonOffset0" | "BalloonOffset1" => Some(Self::BalloonOffset),
            "教わること" => Some(Self::Teach),
            "手動セーブ" => Some(Self::Save),
            "辞書リロード" => Some(Self::Reload),
            _ => INERT.contains(&name).then_some(Self::Inert),
        };
        whole
            .or(once.map(Self::Once))
            .or_else(|| Setting::named(name).map(Self::Setting))
            .or_else(|| Slot::parse(name).map(|(slot, index)| Self::Slot(slot, index)))
            .or_else(|| numbered(Self::DEFAULT_SURFACE).map(Self::DefaultSurface))
            .or_else(|| numbered(Self::SURFACE_OFFSET).map(Self::SurfaceOffset))
            .or_else(|| numbered("Value").map(Self::ReplyValue))
            .or_else(|| booked_turn(name).map(Self::Book))
            .or_else(|| quoted("文「", "」の重複回避").map(Self::AvoidTalks))
            .or_else(|| quoted("単語群「", "」の重複回避").map(Self::AvoidWords))
            .or_else(|| quoted("返信ヘッダ「", "」").map(Self::ReplyHeader))
            .or(name.strip_suffix(Self::TIMER).filter(|talk| !talk.is_empty()).map(Self::Timer))
    }
}

/// How one of the talks or words of a name is picked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Avoidance {
    None,
    /// Each once in a round.
    Rounds,
    Last,
    Forwards,
    Backwards,
}

impl Avoidance {
    /// Reads `方法、期間`. The flag says whether every reply starts anew.
    pub(crate) fn parse(value: &str) -> (Self, bool) {
        let (method, period) = value.split_once(['、', ',']).unwrap_or((value, ""));
        let method = match method {
            "有効" | "完全" => Self::Rounds,
            "直前" => Self::Last,
            "正順" | "降順" => Self::Forwards,
            "逆順" | "昇順" => Self::Backwards,
            _ => Self::None,
        };
        (method, period == "トーク中")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_setting_stands_at_its_own_place_in_the_table() {
        for (name, setting, _) in SETTINGS {
            assert_eq!(setting.name(), *name);
        }
        assert_eq!(SETTINGS.len(), Setting::Debug as usize + 1);
    }
}
