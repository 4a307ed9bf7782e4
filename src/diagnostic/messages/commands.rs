//! What the commands say that have no catalogue of their own.

catalogue! {
    transpiled(written, all, files, folder, faulty, skipped):
        "Transpiled {written} of {all} input(s) to {files} file(s) in {folder}: {faulty} with errors, {skipped} not written.",
        "入力 {all} 件のうち {written} 件を、{folder} の {files} ファイルに変換しました。エラーあり {faulty} 件、書き出さなかったもの {skipped} 件。";
    cannot_write(error): "cannot write: {error}", "書き込めません: {error}";
    error(): "error", "エラー";
    warning(): "warning", "警告";
    trace_title(): "in", "実行中";
    help_title(): "help", "ヒント";
    no_label_to_run(): "the ghost has no label to run", "実行できるラベルがありません。";
    event_not_taken(): "no label takes this event", "このイベントに応じるラベルはありません。";
    choose(numbers): "Choose {numbers}:", "番号を選んでください（{numbers}）:";
    checked(labels, errors, warnings):
        "Checked {labels} label(s): {errors} error(s), {warnings} warning(s).",
        "ラベル {labels} 個を調べました。エラー {errors} 件、警告 {warnings} 件。";
    peer_missing(): "(missing)", "（見つかりません）";
    peer_library(): "library", "ライブラリ";
    peer_library_in_host(): "library, inside the host", "ライブラリ、ホスト内で実行";
    peer_program(): "program", "プログラム";
    peer_tools(): "tools", "ツール";
    peer_every_tool(): "every tool", "すべてのツール";
    peer_heading(): "This ghost may run:", "このゴーストが実行できるもの:";
    examples(): "Examples:", "例:";
    request_too_large(mebibytes, values):
        "The request is too large. A line may have {mebibytes} MiB and {values} values.",
        "リクエストが大きすぎます。 1 行は {mebibytes} MiB、値は {values} 個までです。";
    one_way_into_story(): "Give only one of `restart`, `nearest` and `slot`.", "restart・nearest・slot は、どれか一つだけ指定してください。";
    picture_needs_slot(): "A `picture` can only be saved in a `slot`.", "picture を保存するには slot を指定してください。";
    no_save_file():
        "Nothing was saved, because there is no save file. Start `pasta serve` with `--save FILE`.",
        "保存先のファイルがないため、保存していません。 pasta serve に --save ファイル名 をつけて起動してください。";
    no_click_awaited(): "no talk waits for a click", "クリック待ちのトークがありません。";
    open_in_browser():
        "Open this address in a browser. Ctrl+C ends the preview.",
        "このアドレスをブラウザで開いてください。Ctrl+C でプレビューを終了します。";
    cannot_listen(port, error):
        "cannot listen on port {port}: {error}. --port 0 takes any free one.",
        "ポート {port} を使えません: {error}。--port 0 で空いているポートを使えます。";
    just_reloaded(): "The ghost has just been reloaded.", "ゴーストを読み込み直したところです。";
    talk_is_over(): "This talk is over.", "このトークはもう終わっています。";
    variable_needs_name(): "A variable needs a name.", "変数の名前を入力してください。";
}
