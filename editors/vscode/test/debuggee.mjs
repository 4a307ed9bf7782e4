// `pasta dap` under the protocol client that VS Code's own debug adapters are tested with.

import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { pasta } from "./editor.mjs";

export class Debuggee extends DebugClient {
  output = "";
  defaultTimeout = 60_000;

  static async start(test, files, initialize = {}) {
    const client = new Debuggee(pasta, "dap", "pasta");
    const parent = fs.mkdtempSync(path.join(os.tmpdir(), "pasta-"));
    client.root = path.join(parent, "ゴースト [1]");
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(client.path(name)), { recursive: true });
      fs.writeFileSync(client.path(name), text);
    }
    client.on("output", ({ body }) => (client.output += body.output));
    await client.start();
    client.process = client._adapterProcess;
    client.exited = once(client.process, "exit");
    test.after(() => {
      client.stopAdapter();
      fs.rmSync(parent, { recursive: true });
    });
    await client.ask("initialize", { adapterID: "pasta", locale: "en", pathFormat: "path", ...initialize });
    return client;
  }

  path(name) {
    return path.join(this.root, name);
  }

  async ask(command, given = {}) {
    return (await this.send(command, { threadId: 1, ...given })).body;
  }

  /** Up to where an editor sets its breakpoints. */
  async load(given = {}) {
    const initialized = once(this, "initialized");
    await this.ask("launch", { program: this.root, seed: 1, ...given });
    await initialized;
  }

  async breakAt(name, ...lines) {
    const given = { source: { path: this.path(name) }, breakpoints: lines.map((line) => ({ line })) };
    return (await this.ask("setBreakpoints", given)).breakpoints;
  }

  /** Sends the request and waits: `step dic/a.pasta:3`, or `exited 0`. */
  async go(command, given) {
    let heard;
    const next = new Promise((resolve) => (heard = resolve));
    this.on("stopped", heard).on("exited", heard);
    await this.ask(command, given);
    const { event, body } = await next;
    this.off("stopped", heard).off("exited", heard);
    this.stop = body;
    if (event === "exited") return `exited ${body.exitCode}`;
    const [{ source, line }] = (await this.ask("stackTrace")).stackFrames;
    return `${body.reason} ${path.relative(this.root, source.path)}:${line}`;
  }

  /** The references of a frame's scopes, by name. */
  async scopes(frameId = 1) {
    const { scopes } = await this.ask("scopes", { frameId });
    return Object.fromEntries(scopes.map(({ name, variablesReference }) => [name, variablesReference]));
  }

  /** As plain data, with lists and maps opened. */
  async tree(variablesReference) {
    const tree = {};
    for (const { name, value, variablesReference: inner } of (await this.ask("variables", { variablesReference })).variables) {
      tree[name] = inner ? await this.tree(inner) : value;
    }
    return tree;
  }

  async evaluate(expression, context = "repl") {
    return (await this.ask("evaluate", { expression, context, frameId: 1 })).result;
  }
}
