// An editor without a window: VS Code's own protocol client, URIs and text model.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { URL, fileURLToPath } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";

export const pasta = process.env.PASTA ?? fileURLToPath(new URL("../../../target/debug/pasta", import.meta.url));

const upTo = (last) => ({ valueSet: Array.from({ length: last }, (_, index) => index + 1) });
const capabilities = {
  workspace: {
    didChangeWatchedFiles: { dynamicRegistration: true },
    semanticTokens: { refreshSupport: true },
    symbol: { symbolKind: upTo(26) },
    workspaceEdit: { documentChanges: true, resourceOperations: ["create"] },
  },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    completion: { completionItemKind: upTo(25) },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: upTo(26) },
    hover: { contentFormat: ["markdown", "plaintext"] },
    publishDiagnostics: { tagSupport: upTo(2) },
    rename: { prepareSupport: true },
  },
};

export class Editor {
  documents = new Map();
  problems = new Map();
  registrations = [];
  refreshes = 0;
  #waiting = [];

  /** Writes the files into a folder with an awkward name, and starts a server. */
  static async start(test, files, initialize = {}) {
    const editor = new Editor();
    const parent = fs.mkdtempSync(path.join(os.tmpdir(), "pasta-"));
    editor.root = path.join(parent, "ゴースト [1] #%");
    for (const [name, text] of Object.entries(files)) editor.write(name, text);
    editor.server = spawn(pasta, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
    editor.exited = once(editor.server, "exit");
    const connection = lsp.createProtocolConnection(editor.server.stdout, editor.server.stdin);
    editor.connection = connection;
    test.after(() => {
      connection.dispose();
      editor.server.kill();
      fs.rmSync(parent, { recursive: true });
    });
    connection.onRequest(lsp.RegistrationRequest.type, ({ registrations }) => {
      editor.registrations.push(...registrations);
    });
    connection.onRequest(lsp.SemanticTokensRefreshRequest.type, () => void editor.refreshes++);
    connection.onNotification(lsp.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) => {
      editor.problems.set(uri, diagnostics);
      editor.#waiting = editor.#waiting.filter((isDone) => !isDone(uri, diagnostics));
    });
    connection.listen();
    const parameters = { processId: null, rootUri: URI.file(parent).toString(), locale: "en", capabilities, ...initialize };
    editor.can = (await connection.sendRequest(lsp.InitializeRequest.type, parameters)).capabilities;
    await connection.sendNotification(lsp.InitializedNotification.type, {});
    return editor;
  }

  write(name, text) {
    const file = path.join(this.root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }

  /** A name with a scheme is a URI already. */
  uri(name) {
    return name.includes(":") ? name : URI.file(path.join(this.root, name)).toString();
  }

  document(uri) {
    const onDisk = () => TextDocument.create(uri, "pasta", 0, fs.readFileSync(URI.parse(uri).fsPath, "utf8"));
    return this.documents.get(uri) ?? onDisk();
  }

  /** Opens the file, with this unsaved text if one is given. */
  async type(name, text = this.document(this.uri(name)).getText()) {
    const uri = this.uri(name);
    const version = (this.documents.get(uri)?.version ?? 0) + 1;
    this.documents.set(uri, TextDocument.create(uri, "pasta", version, text));
    const opened = { textDocument: { uri, version, text, languageId: "pasta" } };
    const changed = { textDocument: { uri, version }, contentChanges: [{ text }] };
    await (version === 1 ? this.notify("textDocument/didOpen", opened) : this.notify("textDocument/didChange", changed));
  }

  notify(method, parameters) {
    return this.connection.sendNotification(method, parameters);
  }

  /** The next diagnostics for the file, once `act` has run. */
  async nextProblems(name, act) {
    const next = new Promise((resolve) => {
      this.#waiting.push((uri, found) => uri === this.uri(name) && (resolve(found), true));
    });
    await act();
    return next;
  }

  /** Asks with the cursor at the `|` of a piece of the file's text. */
  async ask(method, name, piece, more = {}) {
    const uri = this.uri(name);
    if (!this.documents.has(uri)) await this.type(name);
    const document = this.document(uri);
    const start = document.getText().indexOf(piece.replace("|", ""));
    if (start < 0) throw new Error(`${name} has no ${piece}`);
    const position = document.positionAt(start + Math.max(piece.indexOf("|"), 0));
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position, ...more });
  }

  /** `dic/a.pasta:3:text` */
  place({ uri, range }) {
    const name = path.relative(this.root, URI.parse(uri).fsPath);
    return `${name}:${range.start.line + 1}:${this.document(uri).getText(range)}`;
  }

  /** The texts that a workspace edit leads to, by name. */
  edited({ changes, documentChanges }) {
    const texts = {};
    const steps = documentChanges ?? Object.entries(changes).map(([uri, edits]) => ({ textDocument: { uri }, edits }));
    for (const { kind, uri, textDocument, edits } of steps) {
      const name = path.relative(this.root, URI.parse(uri ?? textDocument.uri).fsPath);
      if (kind === "create") {
        texts[name] = "";
        continue;
      }
      const document = name in texts ? TextDocument.create("", "", 0, "") : this.document(textDocument.uri);
      if (documentChanges) assert.equal(textDocument.version, document.version || null);
      texts[name] = TextDocument.applyEdits(document, edits);
    }
    return texts;
  }
}
