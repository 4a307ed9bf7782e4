//! What `pasta new` and `pasta pack` say. A refusal has its remedy on the next line.

catalogue! {
    folder_not_empty(path):
        "{path} exists and is not an empty folder. Nothing was changed.\n\
         Give the name of a new or empty folder.",
        "{path} はすでにあり、空のフォルダではありません。何も変更していません。\n\
         新しいフォルダの名前か、空のフォルダを指定してください。";
    unreadable(path, error):
        "Cannot read {path}: {error}\n\
         Check the name, and that no other program holds it.",
        "{path} を読み込めません：{error}\n\
         名前が合っているか、ほかのソフトが使用中でないかを確かめてください。";
    unwritable(path, error):
        "Cannot write {path}: {error}\n\
         Check that the folder exists and can be written to, and that the disk has room.",
        "{path} に書き込めません：{error}\n\
         フォルダがあって書き込めるか、ディスクに空きがあるかを確かめてください。";
    not_a_folder(path):
        "{path} is one file, not a ghost.\n\
         Give the ghost's folder. `pasta new` makes one.",
        "{path} はファイルひとつだけで、ゴーストではありません。\n\
         ゴーストのフォルダを指定してください。フォルダは pasta new で作れます。";
    no_dll():
        "There is no pasta_rune.dll, and without it the ghost cannot talk on Windows.\n\
         The DLL comes in every download of pasta-rune, beside the `pasta` command. \
         In the source code, scripts/build-dll.sh builds it.\n\
         Put it beside `pasta` or in ghost/master, or name it with --library FILE.\n\
         For ninix alone no DLL is needed: pack with --no-library.",
        "pasta_rune.dll が見つかりません。これがないと、Windows でゴーストが喋れません。\n\
         この DLL は、pasta-rune の配布ファイルに pasta コマンドと並んで入っています。\
         ソースコードからは scripts/build-dll.sh で作れます。\n\
         pasta と同じフォルダか ghost/master に置くか、--library ファイル名 で指定してください。\n\
         ninix だけで使うなら DLL は要りません。--no-library を付けてください。";
    not_a_library(path):
        "{path} is not a library, or is damaged.\n\
         Use the pasta_rune.dll from a download of pasta-rune, or build it with scripts/build-dll.sh.",
        "{path} はライブラリではないか、壊れています。\n\
         配布ファイルの pasta_rune.dll を使うか、scripts/build-dll.sh で作り直してください。";
    not_32_bit(path):
        "{path} is not a 32-bit x86 DLL. SSP loads no other kind, even on 64-bit Windows.\n\
         Use the pasta_rune.dll from a download of pasta-rune, or build it with scripts/build-dll.sh.",
        "{path} は 32 ビット（x86）の DLL ではありません。SSP は 64 ビットの Windows でも 32 ビットの DLL しか読み込めません。\n\
         配布ファイルの pasta_rune.dll を使うか、scripts/build-dll.sh で作り直してください。";
    file_missing(file):
        "{file} is missing or excluded, and the ghost cannot be installed without it.\n\
         A ghost made by `pasta new` has one to copy.",
        "{file} が無いか、除外されています。このままではインストールできません。\n\
         pasta new で作ったゴーストからコピーできます。";
    setting_missing(file, line):
        "{file} needs the line `{line}`.\n\
         Write it with a half-width comma, in place of any line that starts with the same word.",
        "{file} に「{line}」の行が必要です。\n\
         カンマは半角です。同じ語で始まる行がすでにあれば、その行を書き換えてください。";
    wrong_encoding(file):
        "{file} is not in the encoding that its charset line names, so baseware would garble it.\n\
         Save it as UTF-8, with `charset,UTF-8` as its first line.",
        "{file} の文字コードが charset の行と合っていないため、文字化けしてしまいます。\n\
         1 行目を charset,UTF-8 にして、UTF-8 で保存し直してください。";
    bad_name(name):
        "Windows cannot use the name `{name}`.\n\
         Rename it. Avoid < > : \" / \\ | ? *, a final dot or space, and device names such as AUX.",
        "「{name}」という名前は Windows で使えません。\n\
         名前を変えてください。半角の < > : \" / \\ | ? *、末尾の点や空白、AUX などの予約名は使えません。";
    same_name(first, second):
        "`{first}` and `{second}` would be the same file once installed.\n\
         Rename one of them.",
        "「{first}」と「{second}」は、インストール先で同じファイルになってしまいます。\n\
         どちらかの名前を変えてください。";
    bad_pattern(path, line):
        "{path} has a line that cannot be understood: {line}\n\
         Correct it, so that no file is packed by mistake.",
        "{path} に解釈できない行があります：{line}\n\
         入れたくないファイルが入ってしまわないよう、この行を直してください。";
    not_an_archive(path):
        "{path} exists and is not a packed ghost. It was left alone.\n\
         Give another name with -o, ending in .nar.",
        "{path} はすでにあり、ゴーストの配布ファイルではないので、上書きしませんでした。\n\
         -o で、.nar で終わる別の名前を指定してください。";
    disk_full(path):
        "There is no room on the disk for {path}.\n\
         Free some space or choose another disk, and pack again.",
        "ディスクの空きが足りないため、{path} を書き込めません。\n\
         空きを増やすか別のディスクを指定して、もう一度実行してください。";
    charset_not_first(file):
        "The charset line of {file} is not its first line, so baseware may garble the file.\n\
         Move that line to the top.",
        "{file} の charset の行が 1 行目にないため、文字化けするおそれがあります。\n\
         この行をファイルの先頭に移してください。";
    readme_mislabelled(file, charset):
        "{file} is declared to be in {charset} and is not, so baseware would garble it.\n\
         Save it as UTF-8 with a BOM, or correct its charset line or `readme.charset` in descript.txt.",
        "{file} の文字コードが、指定されている {charset} と違うため、文字化けしてしまいます。\n\
         BOM 付きの UTF-8 で保存し直すか、その charset の行や descript.txt の readme.charset を直してください。";
    refresh_erases_save(mask):
        "With the `refresh` line of install.txt, installing again would erase the user's save.\n\
         Remove that line: old dictionaries are not loaded anyway. Or keep the save with `refreshundeletemask,{mask}`.",
        "install.txt に refresh の行があるため、インストールし直すとユーザーのセーブデータが消えてしまいます。\n\
         古い辞書はもともと読み込まれないので、この行は消してかまいません。残すなら「refreshundeletemask,{mask}」の行が必要です。";
    bundle_missing(kind, file):
        "install.txt has `{kind}.directory`, but {file} is missing or excluded, so installing would fail.\n\
         Put that folder beside install.txt, or remove the line.",
        "install.txt に {kind}.directory がありますが、{file} が無いか除外されているため、インストールに失敗します。\n\
         そのフォルダを install.txt の隣に置くか、この行を消してください。";
    surface_missing(file):
        "{file} is missing or excluded, so the main character would be invisible.\n\
         Add the picture, or name another surface with `sakura.seriko.defaultsurface` in descript.txt.",
        "{file} が無いか除外されているため、本体側のキャラクターが表示されません。\n\
         画像を置くか、descript.txt の sakura.seriko.defaultsurface で別のサーフェスを指定してください。";
    deletes_save(file, line):
        "The line `{line}` of {file} would erase the user's save at every update.\n\
         Remove it, or name single files.",
        "{file} の「{line}」の行があると、更新のたびにユーザーのセーブデータが消えてしまいます。\n\
         この行を消すか、ファイルをひとつずつ指定してください。";
    deletes_outside(file, line):
        "The line `{line}` of {file} points outside the ghost.\n\
         Write paths from the folder of install.txt, such as ghost\\master\\dic\\old.pasta.",
        "{file} の「{line}」の行が、ゴーストの外を指しています。\n\
         ghost\\master\\dic\\old.pasta のように、install.txt のあるフォルダからのパスで書いてください。";
    deletes_packed_file(file, name):
        "{file} would delete {name} at every update, although the ghost still has it.\n\
         Remove the line that names it or its folder, or remove the file.",
        "{name} はゴーストに入っていますが、{file} によって更新のたびに削除されてしまいます。\n\
         このファイルやそのフォルダを指す行を消すか、ファイルのほうを消してください。";
    name_like_url(name):
        "A network update could take the `%` in `{name}` for part of a URL.\n\
         Rename the file.",
        "「{name}」の % は、ネットワーク更新で URL の記号と取り違えられるおそれがあります。\n\
         名前を変えてください。";
    site_overlaps(folder):
        "{folder} holds the ghost itself or lies in its dic, so it cannot be the site.\n\
         Give --site a folder of its own, such as `site`.",
        "{folder} はゴースト自身を含んでいるか dic の中にあるため、更新用のフォルダにはできません。\n\
         --site には、site のような専用のフォルダを指定してください。";
    site_of_another(folder, ghost, record):
        "{folder} is the site of another ghost, `{ghost}`. It was left alone.\n\
         Give --site another folder. If you only changed `directory` in install.txt, change `ghost` in the site's {record} to match.",
        "{folder} は別のゴースト「{ghost}」の更新用フォルダなので、何も変更していません。\n\
         --site に別のフォルダを指定してください。install.txt の directory を変えただけなら、そのフォルダの {record} の ghost も同じ名前にしてください。";
    site_file_foreign(path):
        "{path} is in the way, and `pasta pack` did not write it. Nothing was changed.\n\
         Move it away, or give --site a new folder.",
        "{path} は pasta pack が書いたファイルではないので、上書きできません。何も変更していません。\n\
         ほかの場所へ移すか、--site に新しいフォルダを指定してください。";
    site_record_damaged(path):
        "{path}, the record of what was written there, is damaged. Nothing was changed.\n\
         Restore it from your server. Or give --site a new folder, and copy the old delete.txt beside install.txt.",
        "書き出したファイルの記録 {path} が壊れています。何も変更していません。\n\
         サーバーから取り戻してください。または --site に新しいフォルダを指定し、今までの delete.txt を install.txt の隣にコピーしてください。";
    name_placeholder(): "NAME", "名前";
    folder_placeholder(): "FOLDER", "フォルダ名";
    anonymous_author(): "anonymous", "名無し";
    first_character(): "Penne", "ペンネ";
    second_character(): "Rune", "ルーン";
    ghost_made(name, dir):
        "Made the ghost \"{name}\" in {dir}. In that folder:\n\n  \
         ghost/master/dic/talk.pasta   write your talks here\n  \
         pasta run                     hear one\n  \
         pasta preview                 watch it in the browser\n  \
         pasta check                   find mistakes\n  \
         pasta pack                    make a .nar to hand out\n",
        "ゴースト「{name}」を {dir} に作りました。そのフォルダに移って、次へ進みましょう。\n\n  \
         ghost/master/dic/talk.pasta   トークを書くファイル\n  \
         pasta run                     喋らせてみる\n  \
         pasta preview                 ブラウザで動かす\n  \
         pasta check                   間違いを探す\n  \
         pasta pack                    配布用の .nar を作る\n";
    dll_still_needed():
        "\nTo run on Windows it still needs pasta_rune.dll; `pasta pack` says how to get it.\n",
        "\nWindows で動かすには、あと pasta_rune.dll が必要です。入手方法は pasta pack が案内します。\n";
    files_supplied(list):
        "This is a bare dictionary, so these were supplied: {list}",
        "辞書だけのフォルダなので、次のものを補いました：{list}";
    names_differ():
        "The `name` in install.txt differs from that in descript.txt. Make them the same, so that baseware can switch to the ghost once it is installed.",
        "install.txt と descript.txt で name が違います。インストール直後にこのゴーストへ切り替えられるよう、そろえておきましょう。";
    packed(count, output):
        "Packed {count} files into {output}.",
        "{count} 個のファイルを {output} にまとめました。";
    packed_with_site(count, output, site_count, site):
        "Packed {count} files into {output}, and {site_count} into {site}. Upload what is in that folder to the ghost's homeurl.",
        "{count} 個のファイルを {output} にまとめ、更新用の {site_count} 個を {site} に書き出しました。このフォルダの中身を homeurl の場所にアップロードしてください。";
    no_homeurl():
        "The ghost has no homeurl, so baseware will not find the site. Add a line like `@homeurl: https://example.com/my-ghost/` to the dictionary, and pack again.",
        "homeurl が無いため、このままではネットワーク更新ができません。辞書に「＠homeurl：https://example.com/my-ghost/」のような行を書いて、もう一度実行してください。";
    homeurl_without_slash(url):
        "The homeurl must end in `/`: {url}",
        "homeurl の最後には / が必要です：{url}";
    readme_unlabelled(file):
        "{file} is not in Shift_JIS and does not say so, so baseware may garble it. Save it as UTF-8 with a BOM.",
        "{file} は Shift_JIS ではなく、文字コードの指定もないため、文字化けするおそれがあります。BOM 付きの UTF-8 で保存し直してください。";
    media_absent(names):
        "The ghost names these sounds or pictures, but they are not in the archive: {names}",
        "辞書や descript.txt に書かれている次の音や画像は、配布ファイルに入っていません：{names}";
    no_dll_packed():
        "The archive has no pasta_rune.dll, so the ghost will not talk on Windows.",
        "pasta_rune.dll が入っていないので、このゴーストは Windows では喋りません。";
    dll_differs():
        "The ghost's pasta_rune.dll differs from the one beside this command. To update it, copy that one into ghost/master.",
        "ゴーストの pasta_rune.dll は、pasta と同じフォルダにあるものと違う版です。更新するには、そちらを ghost/master にコピーしてください。";
    peer_files_taken(added):
        "These were taken because pasta.toml names them: {added}. If they need other files, keep all of them in saori/, which is packed whole.",
        "pasta.toml に書かれているので、次のファイルも入れました：{added}。ほかのファイルも使う場合は、まとめて saori/ に置くと丸ごと入ります。";
    peer_files_absent(absent):
        "pasta.toml names these for a peer, but they are not in the archive: {absent}",
        "pasta.toml の SAORI や MCP に書かれている次のものは、配布ファイルに入っていません：{absent}";
    has_errors():
        "Nothing was packed. Correct the errors above.",
        "配布ファイルは作りませんでした。上のエラーを直してください。";
    scripts_excluded(names):
        "Nothing was packed. The ghost needs what is excluded from the archive: {names}.",
        "配布ファイルは作りませんでした。除外されているファイル（{names}）がないと、ゴーストが動きません。";
    peer_files_excluded(needed):
        "Nothing was packed. A peer in pasta.toml needs what is excluded or outside the ghost: {needed}.",
        "配布ファイルは作りませんでした。pasta.toml の SAORI や MCP に必要なファイル（{needed}）が、除外されているか、ゴーストの外にあります。";
}
