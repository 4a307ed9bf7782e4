// Runs `pasta preview` for the ghost in front of the user, and opens its page.

import { spawn, type ChildProcess } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { Disposable, Uri, commands, env, l10n, window, workspace } from "vscode";
import { askForPath, pastaCommand, spawnOptions } from "./command";

/** By the ghost's path. The address is undefined if the server could not start. */
const running = new Map<string, { server: ChildProcess; address: Promise<string | undefined> }>();

export function registerPreview(): Disposable[] {
  return [
    commands.registerCommand("pasta.preview", open),
    commands.registerCommand("pasta.stopPreview", stop),
    new Disposable(stop),
  ];
}

async function open(): Promise<void> {
  // A ghost may start the programs that its pasta.toml names.
  if (!workspace.isTrusted) return;
  const file = window.activeTextEditor?.document.uri;
  const ghost = (file?.scheme === "file" ? ghostOf(file.fsPath) : undefined) ?? workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (!ghost) return void window.showErrorMessage(l10n.t("Open a file of the ghost first."));
  const address = await (running.get(ghost)?.address ?? start(ghost));
  if (address) await env.openExternal(Uri.parse(address));
}

/** The folder that holds dic/, or the file itself if it is a story or a script on its own. */
function ghostOf(file: string): string | undefined {
  if (/\.(knf|adv)$/i.test(file)) return file;
  const isScript = /\.pasta$/i.test(file);
  for (let folder = path.dirname(file); folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if (path.basename(folder).toLowerCase() === "dic") return path.dirname(folder);
    if (!isScript && existsSync(path.join(folder, "dic"))) return folder;
  }
  return isScript ? file : undefined;
}

function start(ghost: string): Promise<string | undefined> {
  const server = spawn(pastaCommand(), ["preview", ghost], { ...spawnOptions, windowsHide: true });
  let complaint = "";
  server.stderr.setEncoding("utf8").on("data", (text: string) => (complaint += text));
  const address = new Promise<string | undefined>((resolve) => {
    createInterface(server.stdout).once("line", resolve);
    server.on("error", () => void askForPath());
    server.on("close", (status) => {
      if (running.get(ghost)?.server === server) running.delete(ghost);
      if (status && complaint && !server.killed) void window.showErrorMessage(complaint.trim());
      resolve(undefined);
    });
  });
  running.set(ghost, { server, address });
  return address;
}

function stop(): void {
  for (const { server } of running.values()) server.kill();
  running.clear();
}
