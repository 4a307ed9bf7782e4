//! What `pasta test` says around the problems that it finds.

catalogue! {
    summary(passed, failed):
        "Scenarios: {passed} passed, {failed} failed.",
        "シナリオ: 成功 {passed} 件、失敗 {failed} 件。";
    load_had_errors():
        "The ghost did not load without errors; they are shown first.",
        "ゴーストの読み込みでエラーがありました。最初に表示しています。";
    no_such_title(text):
        "no scenario has `{text}` in its title",
        "題名に「{text}」を含むシナリオはありません。";
    no_scenarios(folder):
        "there are no scenarios in {folder}/*.txt; `pasta test --help` shows one, and `pasta test --all` needs none",
        "{folder} フォルダの .txt ファイルにシナリオがありません。書き方は「pasta test --help」にあります。「pasta test --all」ならシナリオは要りません。";
    failed(): "FAILED", "失敗";
    passed(): "ok    ", "成功";
    snapshot_written(name): "wrote {name}", "{name} を書き込みました";
    nothing_said(): "(nothing was said)", "（何も言っていません）";
    list_separator(): ", ", "、";
    all_needs_scripts():
        "--all needs the scripts, not a transpiled program",
        "--all には、変換後のプログラムではなく元のスクリプトが必要です。";
    all_progress(plays, lines): "Playing… {plays} talk(s), {lines} line(s) reached",
        "試しています… トーク {plays} 回、通った行 {lines} 行";
    all_summary(labels, choices, plays, errors, warnings, reached, lines):
        "Played {labels} label(s) and {choices} choice(s) in {plays} talk(s): \
         {errors} error(s), {warnings} warning(s); {reached} of {lines} line(s) reached.",
        "ラベル {labels} 個と選択肢 {choices} 個を、{plays} 回のトークで試しました。\
         エラー {errors} 件、警告 {warnings} 件。{lines} 行のうち {reached} 行を通りました。";
    never_reached(): "Never reached:", "一度も通らなかった行:";
    call_from(place): "a call from {place}", "{place} からの呼び出し";
    made_up():
        " The test made that up; if it cannot happen, all is well.",
        "テストが仮に作った状況なので、実際に起こらないなら問題ありません。";
    seen_with(values): "\nSeen with {values}.", "\n{values} のときに起きました。";

    // How each step of a scenario is written.
    seed_example(): "seed: 1", "シード：１";
    time_example(): "time: 2026-01-02 15:04", "時刻：2026-01-02 15:04";
    set_example(): "set: name = Ann", "代入：名前＝太郎";
    canned_example(): "canned: weather = sunny", "仮応答：天気＝晴れ";
    start_example(): "start", "開始";
    event_example():
        "event: OnUserInput username \"Ann Lee\"",
        "イベント：OnUserInput　username　「山田　太郎」";
    label_example(): "label: greeting Ann", "ラベル：挨拶　太郎";
    choose_example(): "choose: Never mind", "選ぶ：なんでもない";
    wait_example():
        "wait: 10 minutes` (7 days at most), or `wait: 30 s",
        "待つ：３０秒」「待つ：１０分」「待つ：７日（最長）";
    restart_example(): "restart", "再起動";
    says_example(): "says: Good morning", "言う：おはよう";
    does_not_say_example(): "does not say: Good night", "言わない：おやすみ";
    silent_example(): "silent", "無言";
    saved_example(): "saved: name = Ann", "保存：名前＝太郎";
    snapshot_example(): "snapshot: first_boot", "スナップショット：初回起動";
}
