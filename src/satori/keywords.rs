//! How well the name of a talk, read as keywords, fits what was said.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Method {
    /// Every keyword must occur.
    All,
    /// One keyword is enough, and those that do not occur count against the talk.
    Any,
    /// The talk whose keywords cover the most characters wins.
    Length,
    /// The text is exactly one of the keywords.
    Tags,
}

const SPEAKER_END: char = '「';
const POINTS_FOR_A_KEYWORD: i64 = 10;
const MIN_POINTS: i64 = 5;

fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\t', '　']).filter(|word| !word.is_empty())
}

/// Nothing if the talk does not fit. `said` may open with its speaker's name and `「`.
pub(crate) fn score(talk: &str, said: &str, method: Method) -> Option<i64> {
    let speaker = words(talk).find(|word| word.ends_with(SPEAKER_END));
    let keywords = words(talk).filter(|word| Some(*word) != speaker);
    let (named, said) =
        said.split_at(said.find(SPEAKER_END).map_or(0, |at| at + SPEAKER_END.len_utf8()));
    // A talk that names the speaker fits no better than one for anyone.
    if !speaker.map_or(named.is_empty(), |it| it == named || it == "「" && !named.is_empty()) {
        return None;
    }
    if method == Method::Tags {
        return keywords
            .into_iter()
            .any(|keyword| keyword == said.trim_start_matches('　'))
            .then_some(0);
    }
    let mut points = 0;
    for keyword in keywords {
        let columns = keyword.chars().map(super::number::columns).sum::<usize>() as i64;
        points += match (said.contains(keyword), method) {
            (true, Method::Length) => POINTS_FOR_A_KEYWORD * columns,
            (true, _) => POINTS_FOR_A_KEYWORD + columns / 4,
            (false, Method::All) => return None,
            (false, Method::Any) => -1,
            (false, _) => 0,
        };
    }
    (points >= MIN_POINTS).then_some(points)
}
