// Drives `pasta lsp` as an editor does. PASTA names the binary; by default it is the debug build.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test as untimed } from "node:test";
import { Editor, pasta } from "./editor.mjs";

const test = (name, body) => untimed(name, { timeout: 120_000 }, body);
const crlf = (...lines) => lines.join("\r\n") + "\r\n";

const TALK = "dic/会話.pasta";
const CAST = "dic/sub dir/cast.pasta";
const ghost = {
  "pasta.toml": '[actor."さくら"]\nspot = 0\n[actor."さくら".wait]\ncomma = 10\n',
  "main.rune": 'fn 倍(n) { n * 2 }\nfn 数える() { pasta::set("回数", 倍(1)); pasta::call("挨拶夜") }\n',
  "shell/master/surface0.png": "",
  "shell/master/surface5.png": "",
  "shell/master/surfaces.txt": "surface0\n{\ncollisionex0,Tail,circle,5,5,3\n}",
  [CAST]: crlf(
    "％さくら",
    "　＠笑顔：\\s[5]",
    "％うにゅう",
    "　＠呆れ：\\s[0]",
    "＃ 行きたいところ",
    "＠場所：海、山",
    "＊初期化",
    "　回数：０",
    "＊挨拶夜",
    "　さくら：こんばんは。",
  ),
  [TALK]: crlf(
    "＊OnTalk",
    "　＄気分＝３　＃ 今日の",
    "　さくら：👨‍👩‍👧𠮷＠笑顔　＠場所　へ＄＊回数　回。＠倍（＄気分）\\n",
    "　＞挨拶",
    "　＞献立ー和食＆季節＝春",
    "　！もし　＄hour＞９",
    "　　＞続き",
    "　！終",
    "",
    "　・続き",
    "　うにゅう：\\q[はい,OnYes] ＃ これは台詞",
    "",
    "＊挨拶朝",
    "　さくら：おはよう。",
    "＊",
    "　さくら：やあ。",
    "＊献立",
    "　＠季節：春",
    "　・和食",
    "　さくら：寿司。",
    "＊OnYes",
    "　＞挨拶朝",
  ),
};

test("problems follow the typing, and a quick fix mends each", async (t) => {
  const editor = await Editor.start(t, ghost);
  assert.deepEqual(await editor.nextProblems(TALK, () => editor.type(TALK)), []);
  const sound = ghost[TALK];
  for (const [right, wrong, code, marked] of [
    ["＠場所　へ", "＠場所へ", "swallowed-text", "場所へ"],
    ["＄＊回数", "＄回数", "missing-star", "回数"],
    ["\\n", "¥n", "not-a-backslash", "¥n"],
    ["＞続き", "＞続さ", "unknown-label", "続さ"],
    ["うにゅう：", "うにゆう：", "misspelt-speaker", "うにゆう"],
  ]) {
    const found = await editor.nextProblems(TALK, () => editor.type(TALK, sound.replace(right, wrong)));
    const problem = found.find((problem) => problem.code === code);
    assert.equal(editor.document(editor.uri(TALK)).getText(problem.range), marked);
    assert.equal(problem.severity, code === "unknown-label" ? 1 : 2);
    const context = { diagnostics: [problem] };
    const [fix] = await editor.ask("codeAction", TALK, "", { range: problem.range, context });
    assert.deepEqual(editor.edited(fix.edit), { [TALK]: sound });
  }
  assert.deepEqual(await editor.nextProblems(TALK, () => editor.type(TALK, sound)), []);
});

test("files that are not open get problems too, and lose them", async (t) => {
  const editor = await Editor.start(t, ghost);
  const broken = await editor.nextProblems(TALK, () => editor.type(CAST, ghost[CAST].replace("＠場所", "＠土地")));
  assert.deepEqual(broken.map(({ code }) => code), ["unknown-name"]);
  const close = () => editor.notify("textDocument/didClose", { textDocument: { uri: editor.uri(CAST) } });
  assert.deepEqual(await editor.nextProblems(TALK, close), []);

  await editor.nextProblems(TALK, () => editor.type(TALK));
  assert.equal(editor.registrations[0].method, "workspace/didChangeWatchedFiles");
  const [problem] = await editor.nextProblems("main.rune", () => {
    editor.write("main.rune", "fn 倍(n) { nope(n) }");
    return editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uri("main.rune"), type: 2 }] });
  });
  assert.equal(editor.place({ uri: editor.uri("main.rune"), range: problem.range }), "main.rune:1:nope");
});

test("messages are in the ghost's language, else the editor's", async (t) => {
  const editor = await Editor.start(t, { "dic/a.pasta": "*OnTalk\n  >gone\n" }, { locale: "ja" });
  const [japanese] = await editor.nextProblems("dic/a.pasta", () => editor.type("dic/a.pasta"));
  assert.match(japanese.message, /ラベルがありません/);
  const [english] = await editor.nextProblems("dic/a.pasta", () => editor.type("pasta.toml", '[ghost]\nlang = "en"'));
  assert.match(english.message, /No label starts/);
});

test("completion knows what belongs after each marker, in both widths", async (t) => {
  const editor = await Editor.start(t, ghost);
  const complete = async (line) => {
    await editor.type(TALK, ghost[TALK].replace("　＞挨拶\r\n", `${line}\r\n　＞挨拶\r\n`));
    const at = editor.document(editor.uri(TALK)).positionAt(ghost[TALK].indexOf("　＞挨拶\r\n") + line.length);
    return editor.ask("completion", TALK, "", { position: at });
  };
  for (const [line, has, lacks] of [
    ["　＞", ["続き", "挨拶朝", "挨拶夜", "ゴースト終了"], ["和食", "場所"]],
    ["  ?*挨", ["挨拶朝"], ["続き"]],
    ["　＠？", ["続き"], ["場所"]],
    ["　＞献立ー", ["献立ー和食"], []],
    ["　＞献立＆", ["季節"], ["挨拶朝"]],
    ["　さくら：😀＠", ["笑顔", "場所", "倍", "乱数", "回数"], ["呆れ", "季節"]],
    ["　うにゅう：@", ["呆れ"], ["笑顔"]],
    ["　さくら：＄", ["気分", "＊回数", "hour", "時12"], ["場所"]],
    ["  $x = $*", ["回数"], ["気分"]],
    ["　さ", ["さくら：", "うにゅう："], []],
    ["　％さくら、", ["うにゅう"], []],
    ["＊On", ["OnBoot", "OnMouseDoubleClick", "OnTalk"], ["On"]],
    ["＊OnTouch", ["OnTouchTail", "OnTouchさくらTail"], ["OnTouchHead"]],
    ["　！", ["もし", "各", "bg"], []],
    ["　！後で　６０　＞", ["OnYes"], []],
    ["　＞＞", ["OnYes"], []],
    ["　さくら：\\s[", ["0", "5"], ["1"]],
    ["　さくら：\\![raise,", ["OnYes"], []],
  ]) {
    const texts = (await complete(line)).map((item) => item.textEdit.newText);
    assert.deepEqual(has.filter((text) => !texts.includes(text)), [], line);
    assert.deepEqual(lacks.filter((text) => texts.includes(text)), [], line);
  }
  for (const line of ["　さくら：本当？", "　さくら：＠＠", "＃ ＠", "　さくら：ふつうの文"]) {
    assert.deepEqual(await complete(line), [], line);
  }
  const directive = (await complete("　！")).find(({ label }) => label === "抜ける");
  assert.match(directive.detail, /^(Leaves the loop\.|繰り返しを抜けます。)$/);
  const length = (await complete("　さくら：＠")).find(({ label }) => label === "長さ");
  assert.match(length.documentation, /^\(x\) (How many|文字や要素)/);
  const hour = (await complete("　さくら：𠮷＄ｈｏ")).find(({ label }) => label === "hour");
  assert.equal(editor.document(editor.uri(TALK)).getText(hour.textEdit.range), "ｈｏ");
  assert.equal(hour.filterText, "ｈｏur");
});

test("definition gives every candidate, and references every use", async (t) => {
  const editor = await Editor.start(t, ghost);
  const places = async (method, name, piece, more) =>
    (await editor.ask(method, name, piece, more))?.map((place) => editor.place(place));
  for (const [piece, expected] of [
    ["＞挨|拶\r", [`${CAST}:9:挨拶夜`, `${TALK}:13:挨拶朝`, `${TALK}:15:`]],
    ["|＠笑顔", [`${CAST}:2:笑顔`]],
    ["＠場所|　", [`${CAST}:6:場所`]],
    ["＄＊|回数", [`${CAST}:8:回数`, "main.rune:2:回数"]],
    ["＠|倍", ["main.rune:1:倍"]],
    ["（＄|気分", [`${TALK}:2:気分`]],
    ["う|にゅう：", [`${CAST}:3:うにゅう`]],
    ["＞|献立ー", [`${TALK}:17:献立`]],
    ["ー和|食", [`${TALK}:19:和食`]],
    ["＆|季節", [`${TALK}:18:季節`]],
    [",On|Yes", [`${TALK}:21:OnYes`]],
    ["おは|よう", undefined],
  ]) {
    assert.deepEqual(await places("definition", TALK, piece), expected, piece);
  }
  const uses = await places("references", CAST, "＊|挨拶夜", { context: { includeDeclaration: false } });
  assert.deepEqual(uses, [`${TALK}:4:挨拶`, "main.rune:2:挨拶夜"]);
  const all = await places("references", "main.rune", "fn |倍", { context: { includeDeclaration: true } });
  assert.deepEqual(all, [`${TALK}:3:倍`, "main.rune:1:倍", "main.rune:2:倍"]);
  const lines = (await editor.ask("documentHighlight", TALK, "＄|気分")).map(({ range }) => range.start.line);
  assert.deepEqual(lines, [1, 2]);
});

test("rename changes a name in every file and nothing else", async (t) => {
  const editor = await Editor.start(t, ghost);
  for (const [piece, old, newName] of [
    ["＠|場所", "場所", "行き先"],
    ["＄＊|回数", "回数", "count"],
    ["＄|気分", "気分", "機嫌"],
    ["＠|倍", "倍", "twice"],
    ["　|さくら：", "さくら", "さくら先輩"],
    ["＊|献立", "献立", "ごはん"],
    ["ー|和食", "和食", "洋食"],
    ["＆|季節", "季節", "時期"],
    ["＊|挨拶朝", "挨拶朝", "朝"],
    [",|OnYes", "OnYes", "OnAgree"],
  ]) {
    assert.equal((await editor.ask("prepareRename", TALK, piece)).placeholder, old);
    const changed = Object.entries(ghost).filter(([, text]) => text.includes(old));
    const expected = Object.fromEntries(changed.map(([name, text]) => [name, text.replaceAll(old, newName)]));
    // A saved variable moves to its new name.
    if (old === "回数") expected["pasta.toml"] = `${ghost["pasta.toml"]}\n[renamed]\n"回数" = "count"\n`;
    assert.deepEqual(editor.edited(await editor.ask("rename", TALK, piece, { newName })), expected, old);
  }
  await editor.type("dic/b.pasta", "*OnBoot\n  >fare\n*farewell\n  A: @w\n  @w: x\n*OnClose\n  @w: y\n");
  const renamed = async (piece, newName) => editor.edited(await editor.ask("rename", "dic/b.pasta", piece, { newName }))["dic/b.pasta"];
  assert.match(await renamed("*|farewell", "bye"), /^\*OnBoot\n {2}>bye\n\*bye\n/);
  assert.match(await renamed("*|farewell", "fareThee"), />fare\n\*fareThee\n/);
  assert.match(await renamed("@|w", "v"), /A: @v\n {2}@v: x\n\*OnClose\n {2}@w: y/);
  await editor.type("dic/b.pasta", "*OnBoot\n  @?yes # short\n  @?yes(「No #1」)\n  @?yes \"Sure\"\n  -yes\n  A: a\n");
  assert.match(await renamed("-|yes", "ok"), /@\?ok「yes」 # short\n {2}@\?ok\(「No #1」\)「yes」\n {2}@\?ok "Sure"\n/);
});

test("rename refuses what would break the ghost", async (t) => {
  const editor = await Editor.start(t, ghost);
  for (const [piece, newName, reason] of [
    ["＠|場所", "two words", /cannot be a name/],
    ["＠|場所", "笑顔", /already in use at dic\/sub dir\/cast.pasta:2/],
    ["＄|hour", "h", /belongs to the engine/],
    ["＞|挨拶\r", "x", /start of several names/],
    ["＠|倍", "match", /would break/],
    ["＄|気分", "hour", /means something/],
    ["＄＊|回数", "talk_interval_max", /means something/],
    ["＊|献立", "init", /means something/],
    ["＊|OnTalk", "雑談", /belongs to the engine/],
  ]) {
    await assert.rejects(editor.ask("rename", TALK, piece, { newName }), reason);
  }
  await editor.type("dic/b.pasta", "*OnBoot\n  @?yes\n  @?no\n  -yes\n  -no\n");
  await assert.rejects(editor.ask("rename", "dic/b.pasta", "-|yes", { newName: "nod" }), /also draws/);
});

test("hover shows what a name is and where it comes from", async (t) => {
  const editor = await Editor.start(t, ghost);
  const hover = async (piece) => (await editor.ask("hover", TALK, piece))?.contents.value;
  assert.equal(await hover("＠|場所"), `**word**\n\n\`\`\`pasta\n# ${CAST}:6\n＃ 行きたいところ\n＠場所：海、山\n\`\`\``);
  assert.match(await hover("＞|挨拶\r"), /3 candidates[^]*こんばんは[^]*おはよう[^]*やあ/);
  assert.match(await hover("＄＊|回数"), /global variable, saved/);
  assert.match(await hover("＠|倍"), /fn 倍\(n\)/);
  assert.match(await hover("|うにゅう："), /spot 1/);
  assert.equal(await hover("おは|よう"), undefined);
});

test("the outline nests local labels, or is flat for an editor that needs that", async (t) => {
  const editor = await Editor.start(t, ghost);
  const brief = ({ name, range, children }) => [`${name} ${range.start.line + 1}-${range.end.line + 1}`, ...children.flatMap(brief).map((child) => `  ${child}`)];
  const outline = await editor.ask("documentSymbol", TALK, "");
  assert.deepEqual(outline.flatMap(brief), [
    "OnTalk 1-11", "  続き 10-11", "挨拶朝 13-14", "挨拶朝 15-16", "献立 17-20", "  季節 18-18", "  和食 19-20", "OnYes 21-22",
  ]);
  assert.equal(outline[2].detail, "さくら：やあ。");
  const plain = await Editor.start(t, ghost, { capabilities: {} });
  const flat = (await plain.ask("documentSymbol", CAST, "")).map(({ name, containerName }) => `${containerName}/${name}`);
  assert.deepEqual(flat, ["/さくら", "さくら/笑顔", "/うにゅう", "うにゅう/呆れ", "/場所", "/初期化", "/挨拶夜"]);
});

test("semantic tokens cover exactly their text", async (t) => {
  const editor = await Editor.start(t, ghost);
  const { data } = await editor.ask("semanticTokens/full", TALK, "");
  const { tokenTypes } = editor.can.semanticTokensProvider.legend;
  const lines = ghost[TALK].split("\r\n");
  const found = lines.map(() => []);
  for (let at = 0, line = 0, column = 0; at < data.length; at += 5) {
    line += data[at];
    column = (data[at] === 0 ? column : 0) + data[at + 1];
    found[line].push(`${lines[line].slice(column, column + data[at + 2])}=${tokenTypes[data[at + 3]]}`);
  }
  assert.deepEqual(found.slice(0, 11).map((tokens) => tokens.join(" ")), [
    "OnTalk=function",
    "気分=variable ３=number ＃ 今日の=comment",
    "さくら=type 笑顔=enumMember 場所=enumMember 回数=variable 倍=method 気分=variable \\n=macro",
    "挨拶=function",
    "献立ー和食=function 季節=property 春=string",
    "！もし=keyword hour=variable ９=number",
    "続き=function",
    "！終=keyword",
    "",
    "続き=function",
    "うにゅう=type \\q[はい,OnYes]=macro",
  ]);
});

test("any spelling of a URI works, and comes back as it was sent", async (t) => {
  const editor = await Editor.start(t, { ...ghost, "dic/か\u3099.pasta": Buffer.from("\ufeff＠単語：a\r\n", "utf16le") });
  const text = "\ufeff＠語：＠謎\r＊OnTalk\r　さ：＠語";
  for (const uri of [
    "file:///c%3A/SSP/ghost/%E4%BC%BA/dic/a.pasta",
    "file:///C:/伺か/dic/会話 1.PASTA",
    "file:///nowhere/alone.pasta",
    "untitled:Untitled-1",
  ]) {
    const [problem] = await editor.nextProblems(uri, () => editor.type(uri, text));
    assert.equal(editor.document(uri).getText(problem.range), "謎", uri);
    const [place] = await editor.ask("definition", uri, "さ：＠|語");
    assert.deepEqual([place.uri, editor.document(uri).getText(place.range)], [uri, "語"]);
  }
  await editor.type("dic/new.pasta", "＊OnBoot\n　さくら：＠単語");
  const [place] = await editor.ask("definition", "dic/new.pasta", "＠|単語");
  assert.equal(place.uri, editor.uri("dic/か\u3099.pasta"));
});

test("every request is answered at every point of a half-typed text", async (t) => {
  const editor = await Editor.start(t, ghost);
  const characters = [...ghost[TALK]];
  for (let length = 0; length < characters.length; length += 3) {
    const text = characters.slice(0, length).join("");
    await editor.type(TALK, text);
    const end = editor.document(editor.uri(TALK)).positionAt(text.length);
    for (const position of [end, { line: 2, character: 6 }, { line: 999, character: 999 }]) {
      assert.ok(Array.isArray(await editor.ask("completion", TALK, "", { position })));
      for (const method of ["hover", "definition", "references"]) await editor.ask(method, TALK, "", { position });
    }
    assert.equal((await editor.ask("semanticTokens/full", TALK, "")).data.length % 5, 0);
    assert.ok(Array.isArray(await editor.ask("documentSymbol", TALK, "")));
  }
});

test("bad requests get errors, and the server leaves when told to", async (t) => {
  const editor = await Editor.start(t, ghost);
  const request = (...given) => editor.connection.sendRequest(...given);
  await assert.rejects(request("textDocument/unheardOf", {}), { code: -32601 });
  await assert.rejects(request("textDocument/hover", { textDocument: 1 }), { code: -32602 });
  const position = { line: 0, character: 0 };
  assert.equal(await request("textDocument/hover", { textDocument: { uri: "file:///closed.pasta" }, position }), null);
  await editor.notify("textDocument/didChange", {});
  assert.equal(await request("shutdown"), null);
  await editor.connection.sendNotification("exit");
  assert.deepEqual(await editor.exited, [0, null]);

  const abandoned = await Editor.start(t, ghost);
  abandoned.server.stdin.end();
  assert.deepEqual(await abandoned.exited, [1, null]);
});

test("attributes and constants lead to the definition that is said", async (t) => {
  const script = "@sky: blue\n*OnTalk\n  -b\n  @sky: so @sky\n  A: 1@sky @TOWN\n  -c\n  @sky: grey\n  A: 2@sky\n";
  const rune = 'const TOWN = "port";\nfn f() { TOWN }\n';
  const editor = await Editor.start(t, { "dic/a.pasta": script, "main.rune": rune });
  for (const [piece, expected] of [
    ["so @|sky", "dic/a.pasta:1:sky"],
    ["1@|sky", "dic/a.pasta:4:sky"],
    ["2@|sky", "dic/a.pasta:7:sky"],
    ["@|TOWN", "main.rune:1:TOWN"],
  ]) {
    const found = await editor.ask("definition", "dic/a.pasta", piece);
    assert.deepEqual(found.map((place) => editor.place(place)), [expected], piece);
  }
  assert.deepEqual(editor.edited(await editor.ask("rename", "dic/a.pasta", "@|TOWN", { newName: "CITY" })), {
    "dic/a.pasta": script.replace("TOWN", "CITY"),
    "main.rune": rune.replaceAll("TOWN", "CITY"),
  });
});

test("workspace symbols come from every ghost in the folder, open or not, the best first", async (t) => {
  const editor = await Editor.start(t, { ...ghost, "../other/ghost/master/dic/a.pasta": "*挨拶\n  A: hi\n" });
  const search = async (query) =>
    (await editor.connection.sendRequest("workspace/symbol", { query })).map(
      ({ containerName, location }) => `${containerName}/${editor.place(location)}`,
    );
  const other = "/../other/ghost/master/dic/a.pasta:1:挨拶";
  assert.deepEqual(await search("＊挨拶"), [other, `/${CAST}:9:挨拶夜`, `/${TALK}:13:挨拶朝`, `/${TALK}:15:`]);
  assert.deepEqual(await search("ｏｎｙs"), [`/${TALK}:21:OnYes`]);
  assert.deepEqual(await search("和"), [`献立/${TALK}:19:和食`]);
  assert.deepEqual(await search("笑"), [`さくら/${CAST}:2:笑顔`]);
  assert.deepEqual(await search("数"), ["/main.rune:2:数える", `/${CAST}:8:回数`]);
  await editor.type(TALK, "＊和菓子");
  assert.deepEqual(await search("和"), [`/${TALK}:1:和菓子`]);
  const event = { added: [], removed: [{ uri: editor.uri(".."), name: "" }] };
  await editor.notify("workspace/didChangeWorkspaceFolders", { event });
  assert.deepEqual(await search("挨拶"), [`/${CAST}:9:挨拶夜`]);
});

test("labels, branches, loops, code and comments fold", async (t) => {
  const script = crlf(
    "# one", "＃ two", "*OnTalk", "```rune", "fn f() {", "!end", "}", "```",
    "  ！もし　1", "  !repeat 2", "  A: a", "  ！終", "  !else", "  A: b", "  !end # done",
    "  -local", "  A: c", "", "*short",
  );
  const folds = async (initialize) => {
    const editor = await Editor.start(t, { "dic/a.pasta": script, "main.rune": "" }, initialize);
    assert.equal(await editor.ask("foldingRange", "main.rune", ""), null);
    const found = await editor.ask("foldingRange", "dic/a.pasta", "");
    return found.map(({ startLine, endLine, kind = "" }) => `${startLine + 1}-${endLine + 1}${kind}`);
  };
  assert.deepEqual(await folds(), ["1-2comment", "3-17", "4-7", "9-12", "10-11", "13-14", "16-17"]);
  assert.equal((await folds({ capabilities: { textDocument: { foldingRange: { rangeLimit: 2 } } } })).length, 2);
});

test("the editor is asked for new colours only when another file has changed them", async (t) => {
  for (const [initialize, expected] of [[{}, 1], [{ capabilities: {} }, 0]]) {
    const editor = await Editor.start(t, ghost, initialize);
    const refreshesAfter = async (name, text) => {
      await editor.ask("semanticTokens/full", TALK, "");
      await editor.nextProblems(name, () => editor.type(name, text));
      // Its answer comes after any request that the change has caused.
      await editor.ask("hover", TALK, "");
      return editor.refreshes;
    };
    assert.equal(await refreshesAfter(CAST, `${ghost[CAST]}＃ a comment`), 0);
    assert.equal(await refreshesAfter(TALK, `\n${ghost[TALK]}`), 0);
    assert.equal(await refreshesAfter(CAST, ghost[CAST].replace("＠場所", "＠土地")), expected);
  }
});

test("an editor gets only what it has said it can show", async (t) => {
  const shown = async (initialize) => {
    const editor = await Editor.start(t, ghost, initialize);
    const [unused] = await editor.nextProblems(TALK, () => editor.type(TALK, `${ghost[TALK]}＊余り\n　さくら：。`));
    const highest = (items) => Math.max(...items.map(({ kind }) => kind));
    const { kind, value } = (await editor.ask("hover", TALK, "＠|場所")).contents;
    return [
      editor.can.renameProvider,
      Boolean(editor.can.codeActionProvider),
      unused.tags,
      [kind, /[*`]/.test(value)],
      highest(await editor.ask("documentSymbol", TALK, "")),
      highest(await editor.connection.sendRequest("workspace/symbol", { query: "" })),
      highest(await editor.ask("completion", TALK, "＠|場所")),
      Object.keys(await editor.ask("rename", TALK, "＠|場所", { newName: "先" })),
    ];
  };
  assert.deepEqual(await shown(), [{ prepareProvider: true }, true, [1], ["markdown", true], 24, 24, 21, ["documentChanges"]]);
  assert.deepEqual(await shown({ capabilities: {} }), [true, false, undefined, ["plaintext", false], 15, 15, 12, ["changes"]]);
});

const SCRIPT = "dic/a.pasta";
const tested = {
  [SCRIPT]: "*init\n  count: 0\n*OnYes\n  $*count += 1\n  Ann: Yes.\n*farewell\n  -late\n  Ann: Bye.\n",
  "scenarios/sub/a.txt": crlf(
    "*count farewell", "# set: count = 1", "  代入：＄＊ｃｏｕｎｔ＝２", "  event: OnYes count", "  saved: count = 3", "  says: Ann: Yes",
    "  event: OnChoiceSelect OnYes", "  does not say: count", "  label: fare Ann", "  label: *farewell-late", "  言う：「Ann：Bye」",
  ),
};

test("a rename reaches the scenarios, which still pass, and users' saves", async (t) => {
  for (const [piece, newName, lines] of [
    ["$*|count", "total", ["代入：＄＊total＝２", "saved: total = 3"]],
    ["*|OnYes", "OnAgree", ["event: OnAgree count", "event: OnChoiceSelect OnAgree"]],
    ["*|farewell", "bye", ["label: bye Ann", "label: *bye-late"]],
    ["*|farewell", "fareThee", ["label: *fareThee-late"]],
    ["-|late", "night", ["label: *farewell-night"]],
    ["|Ann", "Bea", ["says: Bea: Yes", "言う：「Bea：Bye」"]],
  ]) {
    const editor = await Editor.start(t, tested);
    const texts = editor.edited(await editor.ask("rename", SCRIPT, piece, { newName }));
    const changed = texts["scenarios/sub/a.txt"].split("\r\n").filter((line) => !tested["scenarios/sub/a.txt"].includes(line));
    assert.deepEqual(changed.map((line) => line.trim()), lines);
    assert.equal(texts["pasta.toml"], newName === "total" ? '[renamed]\n"count" = "total"\n' : undefined);
    for (const [name, text] of Object.entries(texts)) editor.write(name, text);
    execFileSync(pasta, ["test", editor.root]);
    if (newName !== "total") continue;
    editor.write("old.json", '{"version":1,"variables":{"count":41},"boot_count":1,"talk_count":0,"decks":[]}');
    const save = path.join(editor.root, "old.json");
    execFileSync(pasta, ["run", editor.root, "--event", "OnYes", "--save", save]);
    assert.deepEqual(JSON.parse(fs.readFileSync(save, "utf8")).variables, { total: 42 });
  }
});

test("a rename takes a scenario as the editor has it, beside a lone script too", async (t) => {
  const editor = await Editor.start(t, { "a.pasta": tested[SCRIPT], "scenarios/a.txt": "*old\n" });
  await editor.type("scenarios/a.txt", "\ufeff*new\n\ufeffsaved: count = 0");
  const texts = editor.edited(await editor.ask("rename", "a.pasta", "$*|count", { newName: "n" }));
  assert.equal(texts["scenarios/a.txt"], "\ufeff*new\n\ufeffsaved: n = 0");
});

test("a rename sends no edit that the editor could not apply", async (t) => {
  const settings = "# あい\r\n[ghost]\r\n";
  const shiftJis = Buffer.from("# \x82\xa0\x82\xa2\r\n[ghost]\r\n", "latin1");
  const editor = await Editor.start(t, { ...tested, "pasta.toml": shiftJis });
  const rename = (newName, by = editor) => by.ask("rename", SCRIPT, "$*|count", { newName });
  await assert.rejects(rename("n"), /pasta.toml is not in UTF-8/);
  for (const encoding of ["utf8", "latin1"]) {
    await editor.type("pasta.toml", shiftJis.toString(encoding));
    await assert.rejects(rename("n"), /pasta.toml with the wrong encoding/);
  }
  await editor.type("pasta.toml", `${settings}[command]\r\nnote = '''\r\n[renamed]\r\n'''`);
  await assert.rejects(rename("n"), /would not be read/);
  await editor.type("pasta.toml", settings);
  await assert.rejects(rename("𠮷"), /cannot hold that name/);
  assert.equal(editor.edited(await rename("数"))["pasta.toml"], `${settings}\r\n[renamed]\r\n"count" = "数"\r\n`);
  fs.chmodSync(path.join(editor.root, "scenarios/sub/a.txt"), 0o444);
  await assert.rejects(rename("n"), /a.txt has to change too, but it is read-only/);
  await assert.rejects(rename("n", await Editor.start(t, tested, { capabilities: {} })), /Make an empty pasta.toml/);
});

test("half an emoji, or a message that is no JSON, does not end the server", async (t) => {
  const editor = await Editor.start(t, ghost);
  const [problem] = await editor.nextProblems(TALK, () => editor.type(TALK, "＊OnTalk\n　さくら：\ud83d＠謎"));
  assert.equal(editor.place({ uri: editor.uri(TALK), range: problem.range }), `${TALK}:2:謎`);
  editor.server.stdin.write("Content-Length: 1\r\n\r\n{");
  assert.equal((await editor.ask("documentSymbol", TALK, ""))[0].name, "OnTalk");
});
