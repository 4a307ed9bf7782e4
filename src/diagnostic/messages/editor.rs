//! What the language server shows in an editor.

catalogue! {
    change_to(fix): "Change to `{fix}`", "「{fix}」に直す";
    name_is_fixed():
        "This name belongs to the engine or the host.",
        "この名前はエンジンかホストが決めているため、変えられません。";
    name_is_undefined(): "Nothing has this name.", "この名前の定義がありません。";
    name_is_a_prefix():
        "This is the start of several names. Rename one where it is defined.",
        "これは複数の名前に前方一致します。変えたい名前の定義の上で実行してください。";
    invalid_name(new):
        "`{new}` cannot be a name. Leave out spaces and signs, and do not start with a digit.",
        "「{new}」は名前にできません。空白や記号は使えず、数字や「ー」からは始められません。";
    reserved_name(new):
        "`{new}` already means something to the engine.",
        "「{new}」はエンジンが使っている名前です。";
    name_in_use(new, place):
        "`{new}` is already in use at {place}.",
        "「{new}」は {place} ですでに使われています。";
    rename_would_break(file, line, message):
        "That name would break {file}:{line}. {message}",
        "その名前に変えると、{file}:{line} が動かなくなります。{message}";
    rename_would_change_draw(name, file, line):
        "That name would change what `{name}` draws at {file}:{line}.",
        "その名前に変えると、{file}:{line} の「{name}」で選ばれるものが変わります。";
    name_may_be_in_text(text):
        "The text `{text}` may be used as this name. Change it first.",
        "「{text}」という文字列が、この名前として使われているかもしれません。先にそちらを直してください。";
    name_is_in_satori(name, place):
        "Satori's files also use `{name}`, at {place}, and a rename does not change them.",
        "「{name}」は里々の辞書（{place}）でも使われています。里々の辞書は書き換えないため、名前を変えられません。";
    reopen_as_shift_jis(file):
        "{file} is in Shift_JIS, and saving it as it is shown would destroy it. Reopen it with that encoding.",
        "{file} の文字コードは Shift_JIS です。文字化けしたまま保存すると壊れるため、Shift_JIS で開き直してください。";
    file_is_not_utf8(file):
        "{file} is not in UTF-8, so the editor might garble it. Open it with its own encoding, or save it as UTF-8, and rename again.",
        "{file} は UTF-8 ではないため、エディタが文字化けさせるおそれがあります。正しい文字コードで開いておくか、UTF-8 で保存し直してから、もう一度名前を変えてください。";
    file_is_garbled(file):
        "The editor seems to have opened {file} with the wrong encoding. Reopen it with the right one, save it as UTF-8, and rename again.",
        "エディタが {file} を違う文字コードで開いているようです。正しい文字コードで開き直し、UTF-8 で保存してから、もう一度名前を変えてください。";
    name_needs_utf8(file):
        "The encoding of {file} cannot hold that name. Save the file as UTF-8 first.",
        "その名前は {file} の文字コードでは書けません。先に UTF-8 で保存し直してください。";
    file_is_read_only(file):
        "{file} has to change too, but it is read-only.",
        "{file} も書き換える必要がありますが、読み取り専用になっています。";
    file_is_unreadable(file):
        "{file} may have to change too, but it cannot be read.",
        "{file} も書き換える必要があるかもしれませんが、読み込めません。";
    rename_needs_settings():
        "Users' saved values follow a rename through a line in pasta.toml, and this editor cannot create files. Make an empty pasta.toml beside dic/ and rename again.",
        "ユーザーのセーブデータを引き継ぐには pasta.toml への追記が必要ですが、このエディタはファイルを作れません。dic/ の隣に空の pasta.toml を作ってから、もう一度名前を変えてください。";
    renamed_line_is_unread():
        "A new line under [renamed] in pasta.toml would not be read, and users would lose this saved value. Mend pasta.toml first.",
        "pasta.toml の [renamed] に行を足しても読み込まれず、ユーザーのセーブデータを引き継げません。先に pasta.toml を直してください。";
    event(): "event", "イベント";
    global_label(): "global label", "グローバルラベル";
    local_label(): "local label", "ローカルラベル";
    word(): "word", "単語";
    word_of_a_label(): "word of a label", "ラベルの単語";
    word_of_a_speaker(): "word of a speaker", "話者の単語";
    rune_function(): "Rune function", "Rune の関数";
    rune_constant(): "Rune constant", "Rune の定数";
    local_variable():
        "local variable, kept for one talk",
        "ローカル変数（トークが終わると消えます）";
    global_variable(): "global variable, saved", "グローバル変数（保存されます）";
    name_was_renamed(name): "`{name}` is an old name under [renamed] in pasta.toml, so users' saves may hold another variable by it.",
        "「{name}」は pasta.toml の [renamed] に古い名前として載っているため、ユーザーのセーブデータでは別の変数を指しているおそれがあります。";
    system_variable(): "variable of the engine or the event", "エンジンやイベントが用意する変数";
    builtin(): "built-in", "組み込み";
    speaker(): "speaker", "話者";
    attribute(): "attribute", "属性";
    host_command(): "command for the host", "ホストへの命令";
    candidates(count): " · {count} candidates", " · 候補 {count} 個";
    places(count): " · {count} places", " · {count} か所";
    spot(spot): " · spot {spot}", " · 立ち位置 {spot}";
}
