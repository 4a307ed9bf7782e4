// Satori's files are plain .txt, so a name alone does not make one ours.

import { existsSync } from "node:fs";
import path from "node:path";
import { Uri } from "vscode";
import type { Middleware } from "vscode-languageclient/node";

export const SATORI_FILES = "**/{dic*,satori_conf,replace,replace_after}.txt";

const NAME = /^(dic.*|satori_conf|replace|replace_after)\.txt$/;
const SATORI_MARKS = ["satori_conf.txt", "satori_conf.sat", "satori_bootconf.txt", "satori.dll"];

function isBelow(file: string, marks: string[]): boolean {
  const folder = path.dirname(file);
  return folder !== file && (marks.some((mark) => existsSync(path.join(folder, mark))) || isBelow(folder, marks));
}

/** Whether a message is about a text that is only named like one of Satori's. */
function isForeign(parameters: unknown): boolean {
  const uri = (parameters as { textDocument?: { uri?: string } } | undefined)?.textDocument?.uri;
  if (!uri?.startsWith("file:")) return false;
  const file = Uri.parse(uri).fsPath;
  const name = path.basename(file);
  if (!NAME.test(name) || file.split(path.sep).includes("scenarios")) return false;
  // A Pasta ghost may have dictionaries without any other file of Satori's.
  return !isBelow(file, name.startsWith("dic") ? [...SATORI_MARKS, "pasta.toml"] : SATORI_MARKS);
}

export const onlyInSatoriGhosts: Middleware = {
  sendNotification: (type, next, parameters) => (isForeign(parameters) ? Promise.resolve() : next(type, parameters)),
  sendRequest: (type, parameters, token, next) =>
    isForeign(parameters) ? Promise.resolve(null as never) : next(type, parameters, token),
};
