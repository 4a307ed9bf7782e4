//! Problems with custom commands and tags, SAORI plug-ins and MCP servers.

catalogue! {
    Error bad_template(owner, part) {
        en: "The template of `{owner}` cannot be read at `{part}`.",
            "Close every tag, write an argument as {{0}} or {{name}}, and double a brace that is text.";
        ja: "「{owner}」のテンプレートの「{part}」の部分を読めません。",
            "タグを閉じ、引数は {{0}} や {{名前}} と書いてください。波かっこそのものは二つ重ねます。";
    }
    Error bad_tag_pattern(pattern) {
        en: "`{pattern}` is not one SakuraScript tag.",
            "Write the tag with its first arguments, as in [tag.'\\_v'] or [tag.'\\![quake]'].";
        ja: "「{pattern}」は、さくらスクリプトの一つのタグになっていません。",
            "[tag.'\\_v'] や [tag.'\\![quake]'] のように、タグと先頭の引数を書いてください。";
    }
    Error template_argument(owner, key) {
        en: "The template of `{owner}` uses the argument {{{key}}}, which was not given.",
            "Pass it in the brackets. Arguments without a name count from 0.";
        ja: "「{owner}」のテンプレートが使う引数 {{{key}}} が渡されていません。",
            "かっこの中で渡してください。名前のない引数は０から数えます。";
    }
    Warning unknown_header(name) {
        en: "A talk cannot set the header `{name}`.",
            "It can set Marker, MarkerSend, BalloonOffset, Reference0 and on, Age, SecurityLevel and \"X-SSTP-PassThru-…\".";
        ja: "「{name}」というヘッダは、トークからは付けられません。",
            "使えるのは Marker、MarkerSend、BalloonOffset、Reference0 以降、Age、SecurityLevel、「X-SSTP-PassThru-…」です。";
    }
    Error script_as_address() {
        en: "The address of a site starts with `script:`, which the baseware would play.",
            "Leave the address out, and write the talk on the lines after `!site`.";
        ja: "サイトの URL が「script:」で始まっています。ベースウェアはこれをスクリプトとして実行します。",
            "URL は省き、「！サイト」の次の行からトークを書いてください。";
    }
    Error bad_peer(name) {
        en: "The declaration of `{name}` does not name exactly one thing to run.",
            "A SAORI needs either `library` or `program`, and an MCP server `program`. Each needs a name of its own.";
        ja: "「{name}」の宣言では、実行するものが一つに決まりません。",
            "SAORI には library か program の一方を、MCP サーバーには program を書きます。同じ名前は一度だけ使えます。";
    }
    Error undeclared_peer(table, name) {
        en: "pasta.toml does not declare [{table}.{name}].",
            "A script reaches only the plug-ins and servers that are declared there.";
        ja: "pasta.toml に [{table}.{name}] の宣言がありません。",
            "スクリプトから使えるのは、pasta.toml で宣言したプラグインとサーバーだけです。";
    }
    Error undeclared_tool(name, tool) {
        en: "`{tool}` is not among the tools declared for `{name}`.",
            "Add it to `tools` in pasta.toml, or correct the name.";
        ja: "「{tool}」は、「{name}」で使うと宣言したツールの中にありません。",
            "pasta.toml の tools に加えるか、名前を直してください。";
    }
    Error canned_answer_unused(key) {
        en: "There is a canned answer for `{key}`, which pasta.toml does not declare.",
            "Write the name of a plug-in or a server. A space and one of its tools may follow a server's.";
        ja: "「{key}」の仮の応答がありますが、pasta.toml にその宣言がありません。",
            "プラグインかサーバーの名前を書いてください。サーバーなら、空白に続けてツール名も書けます。";
    }
    Error peer_external(name) {
        en: "The program `{name}` was not run, because the event came from another machine.",
            "If it is safe with any arguments, set allow_external = true in its table in pasta.toml.";
        ja: "ほかのコンピューターから届いたイベントのため、プログラム「{name}」は実行しませんでした。",
            "どんな引数を渡されても安全なら、pasta.toml のその宣言に allow_external = true と書いてください。";
    }
    Error peer_busy(name, limit) {
        en: "`{name}` was not called, because {limit} talks are already waiting for background calls.",
            "Call it less often. A global variable can note that a call is under way.";
        ja: "すでに {limit} 個のトークがバックグラウンドの応答を待っているため、「{name}」は呼び出しませんでした。",
            "呼び出す間隔をあけてください。応答待ちかどうかをグローバル変数に覚えておく方法もあります。";
    }
    Error peer_argument(name, character) {
        en: "An argument for `{name}` has the character {character}, which cannot be sent to it.",
            "Line breaks and NUL cannot be sent. For other characters set charset = \"UTF-8\", if the plug-in reads that.";
        ja: "「{name}」への引数に、送れない文字 {character} が含まれています。",
            "改行と NUL は送れません。それ以外の文字は、プラグインが対応していれば charset = \"UTF-8\" で送れます。";
    }
    Error peer_missing(name, path) {
        en: "The file of `{name}` does not exist: {path}",
            "Its path in pasta.toml starts from the folder of pasta.toml. A virus scanner may also have removed it.";
        ja: "「{name}」のファイルが見つかりません: {path}",
            "パスは pasta.toml のあるフォルダから書きます。ウイルス対策ソフトに削除されていないかも確かめてください。";
    }
    Error peer_not_started(name, reason) {
        en: "`{name}` could not be started: {reason}",
            "Check its path in pasta.toml, and that the file is made for this system.";
        ja: "「{name}」を起動できません: {reason}",
            "pasta.toml に書いたパスと、この OS で動くファイルかどうかを確かめてください。";
    }
    Error peer_timeout(name, ms) {
        en: "`{name}` did not answer within {ms} ms.",
            "If it needs longer, raise its `timeout` in pasta.toml.";
        ja: "「{name}」が {ms} ミリ秒以内に応答しませんでした。",
            "もっと時間がかかるものなら、pasta.toml で timeout を増やしてください。";
    }
    Error peer_resting(name) {
        en: "`{name}` was not called, because it has stopped answering or the ghost has been reloaded.",
            "After three timeouts in a row it is left alone for a minute.";
        ja: "「{name}」は応答しなくなっているか、ゴーストが再読み込みされたため、呼び出しませんでした。",
            "三回続けて時間切れになると、一分間は呼び出しません。";
    }
    Error peer_crashed(name, detail) {
        en: "`{name}` ended abnormally: {detail}",
            "The next call starts it again. Check the arguments that it was given.";
        ja: "「{name}」が異常終了しました: {detail}",
            "次の呼び出しで起動し直します。渡した引数を確かめてください。";
    }
    Error peer_garbled(name, text) {
        en: "The answer of `{name}` cannot be read: {text}",
            "Check that it speaks the protocol that it is declared under, and a SAORI's `charset`.";
        ja: "「{name}」の応答を読めません: {text}",
            "宣言どおりの規格で応答するものか、SAORI なら charset が合っているかを確かめてください。";
    }
    Error peer_refused(name, reason) {
        en: "`{name}` answered with an error: {reason}",
            "Check the arguments against its manual.";
        ja: "「{name}」がエラーを返しました: {reason}",
            "その説明書を見て、引数を確かめてください。";
    }
    Error peer_time_limit(name, limit) {
        en: "The talk has waited {limit} ms for plug-ins and servers, and waits no longer for `{name}`.",
            "Call them less often, or raise `peer_time` under [limits].";
        ja: "プラグインやサーバーを待った時間が合計 {limit} ミリ秒に達したため、「{name}」は待ちません。",
            "呼び出す回数を減らすか、[limits] の peer_time を増やしてください。";
    }
    Error peer_output_limit(name, limit) {
        en: "With the answer of `{name}`, plug-ins and servers gave this talk more than {limit} bytes.",
            "Ask for less, or raise `peer_output` under [limits].";
        ja: "「{name}」の応答で、プラグインやサーバーから受け取った量が合計 {limit} バイトを超えました。",
            "受け取る量を減らすか、[limits] の peer_output を増やしてください。";
    }
}
