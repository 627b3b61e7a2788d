import * as vscode from "vscode";
import { followCommentHabit } from "./comments";
import { openPreview } from "./preview";
import { Server } from "./server";
import { SECTION } from "./settings";
import { showStatus } from "./status";
import { showTraces } from "./trace";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("grammar-ls", { log: true });
  const server = new Server(context.asAbsolutePath("dist/server"), log);
  running = server;
  context.subscriptions.push(
    log,
    showStatus(server),
    showTraces(server),
    followCommentHabit(),
    vscode.commands.registerCommand("grammar-ls.openPreview", (uri?: vscode.Uri) => openPreview(server, uri)),
    vscode.commands.registerCommand("grammar-ls.restart", () => server.start()),
    vscode.commands.registerCommand("grammar-ls.showLog", () => log.show()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(`${SECTION}.python`)) void server.start();
      else if (change.affectsConfiguration(SECTION)) server.settingsChanged();
    }),
  );
  void server.start();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
