//! The names that make a bracket a call.

/// What parts the arguments of a call, until a dictionary says otherwise.
pub(crate) const SEPARATORS: [char; 5] = ['、', ',', '，', '､', '\u{1}'];

/// A call whose arguments are parted first, and expanded only when they are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    When,
    WhenList,
    Times,
    For,
    While,
}

impl Form {
    /// Longer names come before their prefixes.
    const ALL: [(&str, Self); 5] = [
        ("whenlist", Self::WhenList),
        ("when", Self::When),
        ("times", Self::Times),
        ("for", Self::For),
        ("while", Self::While),
    ];

    /// The form whose name the text starts with, and the rest of the text.
    pub(crate) fn opening(text: &str) -> Option<(Self, &str)> {
        Self::ALL.iter().find_map(|(name, form)| Some((*form, text.strip_prefix(name)?)))
    }

    pub(crate) fn name(self) -> &'static str {
        Self::ALL.iter().find(|(_, form)| *form == self).map_or("", |(name, _)| name)
    }

    pub(crate) fn takes(self, count: usize) -> bool {
        match self {
            Self::When | Self::Times | Self::While => (2..=3).contains(&count),
            Self::WhenList => count >= 2,
            Self::For => (3..=4).contains(&count),
        }
    }

    /// That of this one of `count` arguments.
    pub(crate) fn context(self, index: usize, count: usize) -> Context {
        let is_last = index + 1 >= count;
        match self {
            Self::When if index == 0 => Context::Expression,
            Self::WhenList if index == 0 || index % 2 == 1 && !is_last => Context::Fragment,
            Self::Times | Self::For | Self::While if !is_last => Context::Expression,
            _ => Context::Text,
        }
    }
}

/// Where a bracket stands, which decides what it is if it gives nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Context {
    /// An unknown name stays as it was written.
    Text,
    /// An unknown name is 0, and so is an empty result.
    Expression,
    /// Half of an expression of `whenlist`. Only an unknown name is 0.
    Fragment,
}

/// Satori's own functions, as opposed to those of ssu.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Set,
    Call,
    CallWithNames,
    Loop,
    Equal,
    Nop,
    Sync,
    Remember,
    EraseVariables,
    CopyVariables,
    ListVariables,
    SplitTo,
    Character,
    MergedWords,
    CountTalks,
    AddWord,
    RemoveWord,
    RemoveWords,
    SetProperty,
    LoadPlugin,
    GetProperty,
    ExecuteSstp,
}

impl Function {
    pub(crate) const ALL: [(&str, Self); 22] = [
        ("set", Self::Set),
        ("call", Self::Call),
        ("vncall", Self::CallWithNames),
        ("loop", Self::Loop),
        ("equal", Self::Equal),
        ("nop", Self::Nop),
        ("sync", Self::Sync),
        ("remember", Self::Remember),
        ("変数の一括削除", Self::EraseVariables),
        ("変数の一括コピー", Self::CopyVariables),
        ("変数の列挙", Self::ListVariables),
        ("split_to", Self::SplitTo),
        ("バイト値", Self::Character),
        ("合成単語群", Self::MergedWords),
        ("文の数", Self::CountTalks),
        ("単語の追加", Self::AddWord),
        ("追加単語の削除", Self::RemoveWord),
        ("追加単語の全削除", Self::RemoveWords),
        ("set_property", Self::SetProperty),
        ("load_saori", Self::LoadPlugin),
        ("get_property", Self::GetProperty),
        ("execute_sstp", Self::ExecuteSstp),
    ];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(known, _)| *known == name).map(|(_, function)| *function)
    }

    /// Whether an event from another machine may use it.
    pub(crate) fn is_harmless(self) -> bool {
        matches!(
            self,
            Self::Nop
                | Self::ListVariables
                | Self::Character
                | Self::MergedWords
                | Self::CountTalks
        )
    }
}
