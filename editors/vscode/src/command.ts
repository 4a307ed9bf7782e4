// Where the `pasta` command is.

import { commands, l10n, window, workspace } from "vscode";

export function pastaCommand(): string {
  // Explorer's "Copy as path" puts quotes around a path.
  return workspace.getConfiguration("pasta").get("path", "pasta").replace(/^"|"$/g, "");
}

/** Windows looks for a command in the working folder first, so that must not be the ghost's. */
export const spawnOptions = { cwd: __dirname };

export async function askForPath(): Promise<void> {
  const message = l10n.t('Cannot start "{0}". Set pasta.path to where pasta is.', pastaCommand());
  if (await window.showErrorMessage(message, l10n.t("Open Settings"))) {
    await commands.executeCommand("workbench.action.openSettings", "pasta.path");
  }
}
