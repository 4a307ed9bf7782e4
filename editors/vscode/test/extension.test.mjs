// The extension's commands, with a stand-in for VS Code and the real `pasta` behind it.

import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { test as untimed } from "node:test";
import { URL, fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { URI } from "vscode-uri";
import { Debuggee } from "./debuggee.mjs";
import { pasta } from "./editor.mjs";

const test = (name, body) => untimed(name, { timeout: 120_000 }, body);
const home = fileURLToPath(new URL("..", import.meta.url));
const read = (name) => fs.readFileSync(path.join(home, name), "utf8");

/** With the cursor on this line of the file. `seen` has what the extension registers and shows. */
function activate(t, file, line) {
  const seen = { errors: [], opened: [] };
  const keep = (key) => (_, value) => void (seen[key] = value);
  const vscode = {
    CancellationTokenSource: class { cancel() {} },
    DebugAdapterExecutable: class { constructor(...given) { seen.adapter = given; } },
    Disposable: class { constructor(dispose) { t.after(dispose); } },
    Uri: URI,
    commands: { registerCommand: (name, run) => void (seen[name] = run) },
    debug: {
      registerDebugAdapterDescriptorFactory: (_, factory) => factory.createDebugAdapterDescriptor(),
      registerDebugAdapterTrackerFactory: keep("trackers"),
      registerDebugConfigurationProvider: keep("configurations"),
      startDebugging: (_, launch, options) => void (seen.launch = { ...launch, ...options }),
    },
    env: { openExternal: (uri) => seen.opened.push(uri.toString()) },
    l10n: { t: (text) => text },
    languages: { registerEvaluatableExpressionProvider() {} },
    window: {
      activeTextEditor: { document: { uri: URI.file(file) }, selection: { active: { line: line - 1 } } },
      showErrorMessage: (text) => void seen.errors.push(text),
      showQuickPick: (items) => items.at(-1),
    },
    workspace: { isTrusted: true, getConfiguration: () => ({ get: () => `"${path.resolve(pasta)}"` }), getWorkspaceFolder() {} },
  };
  const contents = 'require("./src/debugging").registerDebugging(); require("./src/preview").registerPreview();';
  const [{ text }] = buildSync({ stdin: { contents, resolveDir: home }, bundle: true, platform: "node", external: ["vscode"], write: false }).outputFiles;
  new Function("require", "__dirname", text)((name) => (name === "vscode" ? vscode : createRequire(home)(name)), os.tmpdir());
  return { seen, vscode };
}

const files = { "dic/a.pasta": '*OnTalk\n  A: First.\n*OnTalk\n  @?yes "Yes"\n  @?no "No"\n  -yes\n  A: Good.\n  -no\n  A: Pity.\n' };

test("the label under the cursor is played, and its question asked as a list", async (t) => {
  const client = await Debuggee.start(t, files);
  const { seen } = activate(t, client.path("dic/a.pasta"), 4);
  assert.deepEqual(seen.adapter.slice(0, 2), [path.resolve(pasta), ["dap"]]);
  const tracker = seen.trackers.createDebugAdapterTracker({ customRequest: (...given) => client.ask(...given) });
  client.on("question", tracker.onDidSendMessage);
  await seen["pasta.playLabel"]();
  await client.load(seen.launch);
  await Promise.all([client.waitForEvent("terminated"), client.ask("configurationDone")]);
  assert.match(client.output, /^ {2}\[0\] Yes\n {2}\[1\] No\nA: Pity\.\n/);

  const stepping = await Debuggee.start(t, {});
  await seen["pasta.debugLabel"]();
  await stepping.load(seen.launch);
  assert.match(await stepping.go("configurationDone"), /^entry .*a.pasta:4$/);
  assert.equal(seen.configurations.resolveDebugConfiguration(undefined, {}).program, "${file}");
  const full = seen.configurations.resolveDebugConfigurationWithSubstitutedVariables({ uri: URI.file(client.root) }, { save: "a.json" });
  assert.deepEqual(full, { save: client.path("a.json") });
});

test("a ghost gets one preview, and none in a folder that is not trusted", async (t) => {
  const client = await Debuggee.start(t, { ...files, "dic/b.pasta": "*other\n  A: b\n" });
  const { seen, vscode } = activate(t, client.path("dic/a.pasta"), 1);
  await seen["pasta.preview"]();
  vscode.window.activeTextEditor.document.uri = URI.file(client.path("dic/b.pasta"));
  await seen["pasta.preview"]();
  assert.deepEqual(seen.opened, [seen.opened[0], seen.opened[0]]);
  assert.match(await (await globalThis.fetch(seen.opened[0])).text(), /<!doctype html>/i);
  vscode.window.activeTextEditor.document.uri = URI.file(client.path("gone.pasta"));
  await seen["pasta.preview"]();
  vscode.workspace.isTrusted = false;
  await seen["pasta.preview"]();
  assert.equal(seen.errors.length, 1);
  assert.match(seen.errors[0], /gone.pasta/);
});

test("every text of the extension has both languages", () => {
  const sorted = (found) => [...new Set([...found].map((match) => match.at(-1)))].sort();
  const keys = (name) => Object.keys(JSON.parse(read(name))).sort();
  const used = sorted(read("package.json").matchAll(/"%(.+)%"/g));
  assert.deepEqual([keys("package.nls.json"), keys("package.nls.ja.json")], [used, used]);
  const code = fs.readdirSync(path.join(home, "src")).map((name) => read(`src/${name}`)).join("");
  assert.deepEqual(keys("l10n/bundle.l10n.ja.json"), sorted(code.matchAll(/l10n\.t\((["'])(.+?)\1[,)]/g)));
});
