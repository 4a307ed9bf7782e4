// Satori's files, in the server and in the extension.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import { test as untimed } from "node:test";
import { URL, fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { URI } from "vscode-uri";
import { Editor } from "./editor.mjs";

const test = (name, body) => untimed(name, { timeout: 120_000 }, body);
const crlf = (...lines) => lines.join("\r\n") + "\r\n";

const TALK = "dic_talk.txt";
const PASTA = "dic/a.pasta";
const satori = {
  "satori_conf.txt": crlf("＊初期化", "＄好感度\t０"),
  [TALK]: crlf("＊", "：（おやつ）と（好感度）。", "＞挨拶\t（好感度）＞１", "", "＃ 朝の", "＊挨拶", "：おはよう。", "", "＠おやつ", "大福", "羊羹"),
};
const mixed = {
  ...satori,
  "pasta.toml": "[ghost]\nsatori = true\n",
  "dic_more.txt": crlf("＊OnBoot", "：（飲み物）（笑）", "＞季節（Ｒ０）", "＞お茶会"),
  [PASTA]: crlf("＠飲み物：緑茶", "＊お茶会", "　ミナ：＠おやつ　＄＊好感度", "　＞挨拶", "　＞内緒", "＊季節春", "　ミナ：春。", "＊内緒", "　ミナ：しー。"),
};
// `＠あ` and `い`, in Shift_JIS.
const LEGACY = Buffer.from("819782a00d0a82a20d0a", "hex");

const places = async (editor, ...question) => (await editor.ask(...question)).map((found) => editor.place(found));

test("a dictionary is checked as it is typed, and a slip has its fix", async (t) => {
  const editor = await Editor.start(t, satori);
  assert.deepEqual(await editor.nextProblems(TALK, () => editor.type(TALK)), []);
  const [problem, ...others] = await editor.nextProblems(TALK, () => editor.type(TALK, satori[TALK].replace("（おやつ）", "（おやっ）")));
  assert.deepEqual([problem.code, others], ["unknown-satori-name", []]);
  const [fix] = await editor.ask("codeAction", TALK, "おやっ", { range: problem.range, context: { diagnostics: [] } });
  assert.equal(editor.edited({ changes: fix.edit.changes })[TALK], satori[TALK]);
});

test("its names have definitions, references, hover and an outline", async (t) => {
  const editor = await Editor.start(t, satori);
  assert.deepEqual(await places(editor, "definition", TALK, "（お|やつ"), [`${TALK}:9:おやつ`]);
  assert.deepEqual(await places(editor, "definition", TALK, "＞|挨拶"), [`${TALK}:6:挨拶`]);
  assert.deepEqual(await places(editor, "references", TALK, "（好|感度"), ["satori_conf.txt:2:好感度", `${TALK}:2:好感度`, `${TALK}:3:好感度`]);
  assert.match((await editor.ask("hover", TALK, "＞|挨拶")).contents.value, /dic_talk.txt:6\n＃ 朝の\n＊挨拶\n：おはよう。\n```/);
  assert.match((await editor.ask("hover", TALK, "（お|やつ")).contents.value, /＠おやつ\n大福\n羊羹/);
  const outline = (await editor.ask("documentSymbol", TALK, "")).map(({ name, detail, range }) => [name, detail, range.start.line, range.end.line]);
  assert.deepEqual(outline, [["＊", "：（おやつ）と（好感度）。", 0, 2], ["挨拶", "：おはよう。", 5, 6], ["おやつ", "大福", 8, 10]]);
  assert.equal(await editor.ask("completion", TALK, "＞|挨拶"), null);
});

test("a search finds a ghost of which nothing is open", async (t) => {
  const editor = await Editor.start(t, satori);
  const found = await editor.connection.sendRequest("workspace/symbol", { query: "おや" });
  assert.deepEqual(found.map(({ location }) => editor.place(location)), [`${TALK}:9:おやつ`]);
});

test("each language leads to the other, and shared names are not renamed", async (t) => {
  const editor = await Editor.start(t, mixed);
  assert.deepEqual(await editor.nextProblems(PASTA, () => editor.type(PASTA)), []);
  assert.deepEqual(await places(editor, "definition", PASTA, "＠お|やつ"), [`${TALK}:9:おやつ`]);
  assert.deepEqual(await places(editor, "definition", PASTA, "＊好|感度"), ["satori_conf.txt:2:好感度"]);
  assert.deepEqual(await places(editor, "definition", PASTA, "＞|挨拶"), [`${TALK}:6:挨拶`]);
  assert.deepEqual(await places(editor, "definition", "dic_more.txt", "飲|み物"), [`${PASTA}:1:飲み物`]);
  assert.deepEqual(await places(editor, "references", PASTA, "お|茶会"), [`${PASTA}:2:お茶会`, "dic_more.txt:4:お茶会"]);

  const rename = (name, piece, newName = "別名") => editor.ask("rename", name, piece, { newName });
  await assert.rejects(rename(PASTA, "お|茶会"), /Satori's files also use `お茶会`, at dic_more.txt:4/);
  await assert.rejects(rename(PASTA, "季|節春"), /dic_more.txt:3/);
  await assert.rejects(rename(PASTA, "＊好|感度"), /satori_conf.txt:2/);
  await assert.rejects(rename(PASTA, "＊内|緒", "笑"), /`笑`, at dic_more.txt:2/);
  await assert.rejects(rename(TALK, "＠お|やつ"), /Satori's files/);
  assert.deepEqual(editor.edited(await rename(PASTA, "＊内|緒")), { [PASTA]: mixed[PASTA].replaceAll("内緒", "別名") });
});

test("a file in Shift_JIS counts when it is closed, and when it is shown garbled", async (t) => {
  const editor = await Editor.start(t, { ...satori, [TALK]: "＊\n：（あ）が。\n", "dic_old.txt": LEGACY });
  assert.deepEqual(await editor.nextProblems(TALK, () => editor.type(TALK)), []);
  const shown = new Promise((resolve) => editor.connection.onNotification("window/showMessage", resolve));
  assert.deepEqual(await editor.nextProblems(TALK, () => editor.type("dic_old.txt")), []);
  assert.match((await shown).message, /^dic_old.txt is in Shift_JIS/);
});

test("other texts get nothing from the server, and the extension does not send them", async (t) => {
  const others = { "a/readme.txt": "（読んでね\n", "b/dictionary.txt": "（あ\n", "b/replace.txt": "" };
  const editor = await Editor.start(t, { "a/satori_conf.txt": "", "a/sub/dic1.txt": "", "c/pasta.toml": "", "c/dic1.txt": "", ...others });
  for (const name of ["a/readme.txt", "b/dictionary.txt"]) {
    assert.deepEqual(await editor.nextProblems(name, () => editor.type(name)), []);
  }

  const source = fileURLToPath(new URL("../src/satori.ts", import.meta.url));
  const [{ text }] = buildSync({ entryPoints: [source], bundle: true, platform: "node", external: ["vscode"], write: false }).outputFiles;
  const module = {};
  new Function("require", "module", text)((name) => (name === "vscode" ? { Uri: URI } : createRequire(source)(name)), module);
  const { sendNotification, sendRequest } = module.exports.onlyInSatoriGhosts;
  const names = ["a/satori_conf.txt", "a/sub/dic1.txt", "c/dic1.txt", "b/a.pasta", "b/dictionary.txt", "b/replace.txt"];
  const [notified, asked] = [[], []];
  for (const name of names) {
    const parameters = { textDocument: { uri: editor.uri(name) } };
    await sendNotification("textDocument/didOpen", () => notified.push(name), parameters);
    await sendRequest("textDocument/hover", parameters, undefined, () => asked.push(name));
  }
  assert.deepEqual([notified, asked], [names.slice(0, 4), names.slice(0, 4)]);
});
