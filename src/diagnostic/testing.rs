//! Mistakes in scenarios, and expectations that a ghost does not meet. docs/testing.md lists them.

catalogue! {
    Error scenario_unknown_key(key, keys) {
        en: "A scenario has no line that starts with `{key}`.",
            "A line starts with one of these and a colon: {keys}.";
        ja: "シナリオに「{key}」という項目はありません。",
            "使える項目は {keys} です。項目と内容は「：」で区切ります。";
    }
    Error scenario_bad_value(key, example) {
        en: "This `{key}` line cannot be read.",
            "Write it like `{example}`.";
        ja: "この「{key}」の行は読めません。",
            "「{example}」のように書いてください。";
    }
    Error scenario_without_title() {
        en: "A scenario must open with its title.",
            "Write a line like `*remembers the name` first.";
        ja: "シナリオの題名がありません。",
            "最初に「＊名前を覚える」のような行を書いてください。";
    }
    Error scenario_expects_nothing() {
        en: "This scenario expects nothing, so it could never fail.",
            "Add a line with `says`, `does not say`, `silent`, `saved` or `snapshot`.";
        ja: "このシナリオは何も確かめていません。",
            "「言う」「言わない」「無言」「保存」「スナップショット」のどれかの行を足してください。";
    }
    Error scenario_too_early() {
        en: "The ghost has had nothing to answer yet.",
            "Put a line with `event`, `label`, `start` or `wait` before this one.";
        ja: "ゴーストが応じる出来事が、まだありません。",
            "この行の前に「イベント」「ラベル」「開始」「待つ」のどれかを書いてください。";
    }
    Error scenario_late_seed() {
        en: "The ghost has already started, so the seed comes too late.",
            "Move this line to just below the title.";
        ja: "ゴーストが動き出したあとでは、シードを決められません。",
            "この行を題名のすぐ下へ移してください。";
    }
    Error scenario_repeated_snapshot(name) {
        en: "This file already has a snapshot named `{name}`.",
            "Give each snapshot a name of its own.";
        ja: "「{name}」という名前のスナップショットは、このファイルにもうあります。",
            "スナップショットごとに別の名前をつけてください。";
    }
    Error test_not_said(text) {
        en: "The ghost did not say `{text}`.",
            "Only what it said since the last action counts; that is shown below.";
        ja: "ゴーストは「{text}」と言いませんでした。",
            "調べるのは、直前の操作で言ったことだけです。下に示します。";
    }
    Error test_said(text) {
        en: "The ghost said `{text}`.",
            "What it said since the last action is shown below.";
        ja: "ゴーストが「{text}」と言いました。",
            "直前の操作で言ったことを、下に示します。";
    }
    Error test_not_silent() {
        en: "The ghost was not silent.",
            "What it said since the last action is shown below.";
        ja: "ゴーストは無言ではありませんでした。",
            "直前の操作で言ったことを、下に示します。";
    }
    Error test_not_saved(name) {
        en: "The save has no variable `{name}`.",
            "Only global variables, written `$*name`, are saved.";
        ja: "変数「{name}」は保存されていません。",
            "保存されるのは、「＄＊名前」と書くグローバル変数だけです。";
    }
    Error test_saved_otherwise(name, actual, expected) {
        en: "`{name}` is saved as {actual}, not as {expected}.",
            "Mend the script, or this line if the script is right.";
        ja: "「{name}」に保存された値は {expected} ではなく {actual} です。",
            "辞書を直すか、辞書が正しければこの行を直してください。";
    }
    Error test_unheard_event(name) {
        en: "No label takes the event `{name}`.",
            "Correct the name, or write `silent` on the next line if that is meant.";
        ja: "イベント「{name}」に応じるラベルがありません。",
            "名前を直すか、それで正しければ次の行に「無言」と書いてください。";
    }
    Error test_no_such_choice(answer) {
        en: "The ghost offers no choice that `{answer}` picks out.",
            "Give its text, a part that no other choice has, or its number from 0.";
        ja: "「{answer}」で決まる選択肢は出ていません。",
            "選択肢の文字か、ほかと重ならないその一部か、０から数えた番号を書いてください。";
    }
    Error test_snapshot_missing(file) {
        en: "The snapshot {file} does not exist yet.",
            "Run `pasta test --update` to write it, then read it.";
        ja: "スナップショット {file} は、まだありません。",
            "「pasta test --update」で作ってから、中身を確かめてください。";
    }
    Error test_snapshot_differs(file) {
        en: "The talk differs from the snapshot {file}.",
            "`-` is the snapshot and `+` is now. If the change is meant, run `pasta test --update`.";
        ja: "トークがスナップショット {file} と違います。",
            "「-」が記録、「+」が今回です。意図した変更なら「pasta test --update」を実行してください。";
    }
    Error test_script_failed() {
        en: "The script failed during this step.",
            "The errors are shown below.";
        ja: "この操作の途中で、辞書がエラーになりました。",
            "エラーを下に示します。";
    }
    Error test_endless() {
        en: "The ghost does not stop talking.",
            "Look for a loop that never ends, or wait for less time.";
        ja: "ゴーストの話が終わりません。",
            "終わらない繰り返しがないか確かめるか、待つ時間を短くしてください。";
    }
    Error test_cannot_go_on(reason) {
        en: "This step cannot be carried out: {reason}",
            "Mend that and run the test again.";
        ja: "この操作を実行できません: {reason}",
            "原因を取り除いてから、もう一度テストしてください。";
    }
}

#[test]
fn every_code_is_documented_and_tested() {
    let (docs, tests) =
        (include_str!("../../docs/testing.md"), include_str!("../../tests/it/scenarios.rs"));
    for (name, _) in CODES {
        let code = super::problem::code_of(name);
        assert!(docs.contains(&format!("`{code}`")), "{code} is not in docs/testing.md");
        assert!(tests.contains(&code), "{code} has no test");
    }
}
