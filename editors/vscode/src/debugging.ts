// Connects VS Code's debugger to `pasta dap`.

import path from "node:path";
import {
  CancellationTokenSource,
  DebugAdapterExecutable,
  EvaluatableExpression,
  commands,
  debug,
  l10n,
  languages,
  window,
  workspace,
  type DebugAdapterTracker,
  type DebugConfiguration,
  type DebugSession,
  type Disposable,
} from "vscode";
import { pastaCommand, spawnOptions } from "./command";

const LAUNCH = { type: "pasta", request: "launch", name: "Pasta" };
const VARIABLE = /[$＄][*＊]?\p{XID_Continue}+/u;

export function registerDebugging(): Disposable[] {
  return [
    commands.registerCommand("pasta.playLabel", () => startLabel(true)),
    commands.registerCommand("pasta.debugLabel", () => startLabel(false)),
    debug.registerDebugAdapterDescriptorFactory("pasta", {
      createDebugAdapterDescriptor: () => new DebugAdapterExecutable(pastaCommand(), ["dap"], spawnOptions),
    }),
    debug.registerDebugConfigurationProvider("pasta", {
      // F5 without a launch.json.
      resolveDebugConfiguration: (_, given) => (given.type ? given : { ...given, ...LAUNCH, program: "${file}" }),
      resolveDebugConfigurationWithSubstitutedVariables: (folder, given) => withFullPaths(given, folder?.uri.fsPath),
    }),
    debug.registerDebugAdapterTrackerFactory("pasta", { createDebugAdapterTracker: askQuestions }),
    // VS Code's own idea of an expression runs on through a whole Japanese sentence.
    languages.registerEvaluatableExpressionProvider("pasta", {
      provideEvaluatableExpression(document, position) {
        const range = document.getWordRangeAtPosition(position, VARIABLE);
        return range && new EvaluatableExpression(range);
      },
    }),
  ];
}

async function startLabel(noDebug: boolean): Promise<void> {
  const editor = window.activeTextEditor;
  if (editor?.document.uri.scheme !== "file") {
    return void window.showErrorMessage(l10n.t("Save the script, and put the cursor in a label."));
  }
  const { uri } = editor.document;
  const label = { program: uri.fsPath, line: editor.selection.active.line + 1, stopOnEntry: !noDebug };
  const launch = { ...LAUNCH, ...label, internalConsoleOptions: "openOnSessionStart" };
  // The last talk may still be waiting for its answer.
  if (debug.activeDebugSession?.type === LAUNCH.type) await debug.stopDebugging(debug.activeDebugSession);
  await debug.startDebugging(workspace.getWorkspaceFolder(uri), launch, { noDebug });
}

/** The adapter does not run in the workspace's folder. */
function withFullPaths(given: DebugConfiguration, folder?: string): DebugConfiguration {
  for (const key of ["program", "save"]) {
    const written: unknown = given[key];
    if (folder && typeof written === "string") given[key] = path.resolve(folder, written);
  }
  return given;
}

/** Shows a talk's choices as a list, until they are answered there or in the debug console. */
function askQuestions(session: DebugSession): DebugAdapterTracker {
  let open: CancellationTokenSource | undefined;
  const close = () => open?.cancel();
  const ask = async (choices: string[]) => {
    close();
    open = new CancellationTokenSource();
    const items = choices.map((label, index) => ({ label, index }));
    const options = { placeHolder: l10n.t("Choose an answer"), ignoreFocusOut: true };
    const chosen = await window.showQuickPick(items, options, open.token);
    if (chosen) await session.customRequest("choose", { index: chosen.index });
  };
  return {
    onDidSendMessage({ event, body }: { event?: string; body: { choices: string[] } }) {
      if (event === "question") void ask(body.choices);
      if (event === "continued") close();
    },
    onWillStopSession: close,
  };
}
