import { commands, workspace, type ExtensionContext } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { askForPath, pastaCommand, spawnOptions } from "./command";
import { registerDebugging } from "./debugging";
import { registerPreview } from "./preview";
import { SATORI_FILES, onlyInSatoriGhosts } from "./satori";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    ...registerDebugging(),
    ...registerPreview(),
    commands.registerCommand("pasta.restart", restart),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("pasta.path")) await restart();
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) await stopping.dispose();
}

async function restart(): Promise<void> {
  await deactivate();
  const server = { command: pastaCommand(), args: ["lsp"], options: spawnOptions };
  client = new LanguageClient("pasta", "Pasta", server, {
    documentSelector: [
      { language: "pasta", scheme: "file" },
      { language: "pasta", scheme: "untitled" },
      { pattern: "**/{*.rune,pasta.toml}", scheme: "file" },
      // A rename edits these too, so the server has to know what is unsaved in them.
      { pattern: "**/scenarios/**/*.txt", scheme: "file" },
      { pattern: SATORI_FILES, scheme: "file" },
    ],
    middleware: onlyInSatoriGhosts,
  });
  try {
    await client.start();
  } catch {
    void askForPath();
  }
}
