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
    name_placeholder(): "NAME", "名前";
    folder_placeholder(): "FOLDER", "フォルダ名";
    anonymous_author(): "anonymous", "名無し";
    first_character(): "Penne", "ペンネ";
    second_character(): "Rune", "ルーン";
    ghost_made(name, dir):
        "Made the ghost \"{name}\" in {dir}. In that folder:\n\n  \
         ghost/master/dic/talk.pasta   write your talks here\n  \
         pasta run                     hear one\n  \
         pasta check                   find mistakes\n  \
         pasta pack                    make a .nar to hand out\n",
        "ゴースト「{name}」を {dir} に作りました。そのフォルダに移って、次へ進みましょう。\n\n  \
         ghost/master/dic/talk.pasta   トークを書くファイル\n  \
         pasta run                     喋らせてみる\n  \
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
