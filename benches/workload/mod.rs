//! A ghost of any size. Each talk has four lines, a surface change, a word and a variable.

const TALKS_PER_FILE: usize = 500;
const COMMON: &str =
    "％ミナ\n　＠笑：\\s[5]\n＠おやつ：団子、煎餅、羊羹、大福\n＊初期化\n　名前：あなた\n";
const PLACES: [&str; 7] = ["駅前", "屋上", "川沿い", "商店街", "裏庭", "灯台", "古本屋"];

/// Pairs of a file name and its text. Every talk answers `OnTalk`.
pub fn files(talks: usize) -> Vec<(String, String)> {
    let talk = |number: usize| {
        let place = PLACES[number % PLACES.len()];
        format!(
            "＊OnTalk\n  ミナ：＠笑　きのう{place}まで歩いたら、{number}歩もかかったんだよ。\n  \
             トト：それで帰りに、＠おやつ　をぜんぶ食べたんだろう。\n  \
             ミナ：だって{place}の前で、＄＊名前　がずっと待っていたんだもの。\n  \
             トト：歩いたぶんが台なしだな、ぼくにもひとつ残しておいてくれよ。\n\n"
        )
    };
    let file = |first: usize| {
        (
            format!("dic/{first:06}.pasta"),
            (first..talks.min(first + TALKS_PER_FILE)).map(talk).collect(),
        )
    };
    let common = ("dic/common.pasta".to_owned(), COMMON.to_owned());
    (0..talks).step_by(TALKS_PER_FILE).map(file).chain([common]).collect()
}
