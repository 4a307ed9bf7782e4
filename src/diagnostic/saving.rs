//! Trouble with a save file.

catalogue! {
    Warning save_damaged(reason, kept_as) {
        en: "The save is damaged ({reason}).",
            "It was set aside as {kept_as}, and its backup is used if there is one.";
        ja: "セーブデータが壊れています（{reason}）。",
            "{kept_as} という名前で取っておき、バックアップがあればそちらを使います。";
    }
    Warning save_restored(backup) {
        en: "The save was restored from {backup}.",
            "The latest changes may be missing. To start afresh, delete both files.";
        ja: "セーブデータを {backup} から復元しました。",
            "直前の変更は残っていないことがあります。最初からやり直すには、両方のファイルを消してください。";
    }
    Error save_too_new(format) {
        en: "The save has format {format}, which is newer than this engine. It is neither read nor overwritten.",
            "Update the engine. Until then nothing is saved.";
        ja: "セーブデータの形式（{format}）がこのエンジンより新しいため、読み込みも上書きもしません。",
            "エンジンを更新してください。それまでは保存されません。";
    }
    Error save_unreadable(reason) {
        en: "The save cannot be read ({reason}). It is left as it is.",
            "Close the program that holds it and start the ghost again. Until then nothing is saved.";
        ja: "セーブデータを読み込めません（{reason}）。ファイルはそのまま残します。",
            "使用中のソフトを閉じて、ゴーストを起動し直してください。それまでは保存されません。";
    }
    Error save_too_large(mebibytes, values) {
        en: "The save is over the limit of {mebibytes} MiB or {values} values. The file is left as it is, and nothing is saved.",
            "Raise `memory` under [limits] in pasta.toml, or move the file away to start afresh.";
        ja: "セーブデータが上限（{mebibytes} MiB、値 {values} 個）を超えています。ファイルはそのまま残し、保存はしません。",
            "pasta.toml の [limits] で memory を増やすか、ファイルを別の場所に移して最初からやり直してください。";
    }
    Error not_a_save(name) {
        en: "{name} is not a save, so it is neither read nor written.",
            "Name a file of its own for the save, such as slot1.json.";
        ja: "{name} はセーブデータではないため、読み込みも書き込みもしません。",
            "保存先には、slot1.json のような専用のファイルを指定してください。";
    }
    Error save_of_another_story(script) {
        en: "This save belongs to another story, {script}. It is left as it is, and nothing is saved.",
            "Choose another file. If this is a new edition of that story, delete the save's `first_script` line.";
        ja: "これは別のストーリー（{script}）のセーブデータです。そのまま残し、保存はしません。",
            "別のファイルを指定してください。同じストーリーの新しい版なら、セーブデータの first_script の行を消してください。";
    }
    Error no_save_for_slots() {
        en: "Slots are kept beside the save file, and this story has none.",
            "Start it with `--save FILE`, or with `GhostBuilder::save_file`.";
        ja: "スロットはセーブファイルの隣に保存しますが、セーブファイルが指定されていません。",
            "--save ファイル名 か GhostBuilder::save_file で指定してください。";
    }
    Error bad_slot_name(name, length) {
        en: "A slot cannot be called `{name}`.",
            "Use up to {length} of `a` to `z`, digits, `-` and `_`.";
        ja: "「{name}」はスロットの名前に使えません。",
            "半角の英小文字・数字・「-」「_」で、{length} 文字までにしてください。";
    }
    Error empty_slot(name) {
        en: "Nothing is saved in the slot `{name}`.",
            "Choose a slot that has been saved to.";
        ja: "スロット「{name}」には何も保存されていません。",
            "保存済みのスロットを選んでください。";
    }
    Error nothing_to_save() {
        en: "The story has not yet come to a place where it can be saved.",
            "Play it up to a click, a question or a `save`.";
        ja: "まだセーブできる場所まで進んでいません。",
            "クリック待ち・選択肢・save のどれかまで進めてください。";
    }
    Error picture_too_large(mebibytes) {
        en: "A slot's picture may have {mebibytes} MiB at most. The slot is left as it is.",
            "Make the picture smaller, or save without one.";
        ja: "スロットの画像は {mebibytes} MiB までです。スロットは変更していません。",
            "画像を小さくするか、画像なしで保存してください。";
    }
    Error save_failed(reason) {
        en: "Saving failed ({reason}). What was saved before is unharmed.",
            "Check that the disk has room and that the folder can be written to.";
        ja: "保存できませんでした（{reason}）。前回までのセーブデータは無事です。",
            "ディスクの空きと、フォルダに書き込めるかを確かめてください。";
    }
}
