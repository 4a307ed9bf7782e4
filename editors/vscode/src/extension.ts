import { commands, env, window, workspace, type ExtensionContext } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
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
  // Explorer's "Copy as path" puts quotes around a path.
  const command = workspace.getConfiguration("pasta").get("path", "pasta").replace(/^"|"$/g, "");
  // Windows looks for a command in the working folder first, so that must not be the ghost's.
  const server = { command, args: ["lsp"], options: { cwd: __dirname } };
  client = new LanguageClient("pasta", "Pasta", server, {
    documentSelector: [
      { language: "pasta", scheme: "file" },
      { language: "pasta", scheme: "untitled" },
      { pattern: "**/{*.rune,pasta.toml}", scheme: "file" },
      // A rename edits these too, so the server has to know what is unsaved in them.
      { pattern: "**/scenarios/**/*.txt", scheme: "file" },
    ],
  });
  try {
    await client.start();
  } catch {
    void askForPath(command);
  }
}

async function askForPath(command: string): Promise<void> {
  const [message, button] = env.language.startsWith("ja")
    ? [`「${command}」を起動できません。設定の pasta.path に pasta の場所を指定してください。`, "設定を開く"]
    : [`Cannot start "${command}". Set pasta.path to where pasta is.`, "Open Settings"];
  if (await window.showErrorMessage(message, button)) {
    await commands.executeCommand("workbench.action.openSettings", "pasta.path");
  }
}
