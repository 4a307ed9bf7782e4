//! What is said when a story is made, played in the browser, or packed as a game.

catalogue! {
    story_made(name, folder):
        "Made the story {name} in {folder}.\n\
         \n\
         In that folder:\n  \
         pasta play      plays it in the browser\n  \
         pasta preview   shows each change as you save it\n  \
         pasta pack      makes a game to hand out\n",
        "ストーリー「{name}」を {folder} に作りました。\n\
         \n\
         このフォルダで使えるコマンド:\n  \
         pasta play      ブラウザで遊ぶ\n  \
         pasta preview   保存するたびに表示を確かめる\n  \
         pasta pack      配布用のゲームにまとめる\n";
    not_a_story(path):
        "{path} is not a KNF or ADV story.\n\
         `pasta new DIR --story knf` makes one, and `pasta preview` shows a ghost.",
        "{path} は KNF・ADV のストーリーではありません。\n\
         ストーリーは pasta new フォルダ --story knf で作れます。ゴーストは pasta preview で表示できます。";
    playing():
        "The game is at this address, in your browser. Keep this window open while you play; Ctrl+C ends it.",
        "ゲームは、ブラウザでこのアドレスを開くと遊べます。遊んでいる間は、このウィンドウを閉じないでください。Ctrl+C で終了します。";
    played_elsewhere():
        "The story has gone on in another tab.",
        "別のタブでストーリーが進んでいます。";
    not_a_player(path):
        "{path} is not a `pasta` command that can play stories.\n\
         Give the `pasta` or pasta.exe from a download of this version.",
        "{path} は、ストーリーを再生できる pasta コマンドではありません。\n\
         このバージョンの配布ファイルにある pasta か pasta.exe を指定してください。";
    only_for_ghosts():
        "--site, --library and --no-library are for ghosts, and this is a story.\n\
         Leave them out. --player chooses the platform of a game.",
        "--site、--library、--no-library はゴースト用のオプションで、ストーリーには使えません。\n\
         外してください。ゲームの対象 OS は --player で選べます。";
    only_for_stories():
        "--player is for KNF and ADV stories, and this is a ghost.\n\
         Leave it out. --library chooses a ghost's engine.",
        "--player は KNF・ADV のストーリー用のオプションで、ゴーストには使えません。\n\
         外してください。ゴーストのエンジンは --library で選べます。";
    not_a_game(path):
        "{path} exists and is not a packed game. Nothing was changed.\n\
         Choose another name with -o.",
        "{path} はすでにあり、pasta pack で作ったゲームではありません。何も変更していません。\n\
         -o で別の名前を指定してください。";
    unused_assets(count, names):
        "Left out {count} file(s) that the story never names: {names}",
        "ストーリーで使われていないファイル {count} 個は入れていません: {names}";
    game_packed(count, path, platform, launcher):
        "Packed {count} files into {path}, for {platform}. Readers unpack it and open {launcher}.",
        "{count} 個のファイルを {path} にまとめました（{platform} 用）。展開して {launcher} を開くと遊べます。";
    how_to_play(launcher):
        "Unpack the whole archive, then open {launcher}. The game appears in your browser; it needs no network.\n\
         Keep the small text window open while you play.\n\
         Your saves are in the folder \"profile\". To update, unpack the new version over this one, or copy that folder into it.",
        "ZIP ファイルをすべて展開してから、{launcher} を開いてください。ブラウザにゲームが表示されます。ネット接続は要りません。\n\
         遊んでいる間は、いっしょに開く文字だけのウィンドウを閉じないでください。\n\
         セーブデータは profile フォルダにあります。更新するときは、新しい版を上書きで展開するか、このフォルダを新しい版にコピーしてください。";
}
