//! A story's pictures, sounds and timelines.

catalogue! {
    Warning missing_picture(name, example) {
        en: "The story's folder has no picture for `{name}`.",
            "Check the spelling, or add a PNG, JPEG or WebP file such as {example}.";
        ja: "「{name}」の画像が、ストーリーのフォルダにありません。",
            "名前を確かめるか、{example} のような PNG・JPEG・WebP のファイルを置いてください。";
    }
    Warning missing_sound(name, example) {
        en: "The story's folder has no sound for `{name}`.",
            "Check the spelling, or add an Ogg, MP3 or WAV file such as {example}.";
        ja: "「{name}」の音声が、ストーリーのフォルダにありません。",
            "名前を確かめるか、{example} のような Ogg・MP3・WAV のファイルを置いてください。";
    }
    Warning missing_timeline(name, example) {
        en: "The story's folder has no timeline `{name}`.",
            "Check the spelling, or add {example}.";
        ja: "タイムライン「{name}」が、ストーリーのフォルダにありません。",
            "名前を確かめるか、{example} を置いてください。";
    }
    Warning bad_timeline(file, reason) {
        en: "The player cannot read the timeline {file}: {reason}",
            "Write a JSON list of cues, such as `[{{\"do\": \"flash\", \"ms\": 300}}]`. docs/player.md has them all.";
        ja: "タイムライン {file} を読み込めません: {reason}",
            "[{{\"do\": \"flash\", \"ms\": 300}}] のように、演出を JSON の配列で書いてください。書き方は docs/player.md にあります。";
    }
}
