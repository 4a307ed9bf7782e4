//! Problems with lists, maps and the built-in functions.

catalogue! {
    Error not_a_collection(value) {
        en: "A list or a map is needed here, but this is {value}.",
            "Make one with `@list(a b)` or `@map(name: value)`.";
        ja: "ここにはリストか表が必要ですが、値は {value} です。",
            "「＠リスト（a　b）」や「＠表（名前：値）」で作ってください。";
    }
    Error not_a_list(value) {
        en: "A list is needed here, but this is {value}.",
            "Make one with `@list(a b)`, `@split(text \",\")` or `@keys(map)`.";
        ja: "ここにはリストが必要ですが、値は {value} です。",
            "「＠リスト（a　b）」「＠分割（文　「、」）」「＠鍵（表）」などで作ってください。";
    }
    Error not_text(value) {
        en: "Text is needed here, but this is {value}.",
            "Take one item with `$x[0]`, or make text of a list with `@join`.";
        ja: "ここには文字列が必要ですが、値は {value} です。",
            "「＄x［０］」で要素を一つ取り出すか、「＠結合」でリストを文字列にしてください。";
    }
    Error index_out_of_range(index, length) {
        en: "There is no place {index} in a list of {length} item(s).",
            "Places count from 0. Add an item to the end with `+=`.";
        ja: "要素が {length} 個のリストに、{index} 番の位置はありません。",
            "位置は０から数えます。末尾に足すときは「＋＝」を使ってください。";
    }
    Error collection_too_deep(limit) {
        en: "Lists and maps are nested more than {limit} deep.",
            "Look for one that is put into itself again and again.";
        ja: "リストや表の入れ子が {limit} 段を超えました。",
            "リストや表を、繰り返し自分自身の中に入れていないか確かめてください。";
    }
    Error unnamed_entry(value) {
        en: "The entry {value} of this map has no key.",
            "Write each entry as `name: value`.";
        ja: "表の項目 {value} に名前がありません。",
            "項目は「名前：値」の形で書いてください。";
    }
    Error negative_count(number) {
        en: "A length or a width cannot be {number}.",
            "Give 0 or more.";
        ja: "長さや幅に {number} は指定できません。",
            "０以上の数を指定してください。";
    }
    Error bad_pattern(pattern, reason) {
        en: "The pattern {pattern} cannot be read: {reason}",
            "Check its brackets. Look-around, back-references and \\p{{…}} are not available.";
        ja: "パターン {pattern} を読めません（{reason}）。",
            "かっこの対応を確かめてください。先読み、後方参照、\\p{{…}} は使えません。";
    }
    Error bad_date(value) {
        en: "{value} is not a date.",
            "Write the year first, as in \"2026-01-02\" or \"2026/1/2\", or only \"12/25\".";
        ja: "{value} は日付として読めません。",
            "「2026/1/2」「2026年1月2日」のように年から書くか、「12/25」のように月と日を書いてください。";
    }
    Warning spoken_target(name) {
        en: "No label is named `{name}`, so this line is said as part of the speech above.",
            "If it is meant to be said, start it with `:`.";
        ja: "「{name}」というラベルがないため、この行は上のせりふの続きとして表示されます。",
            "せりふのつもりなら、行の頭に「：」を付けてください。";
    }
}
