import * as vscode from "vscode";
import type { Position } from "vscode-languageclient";
import { newGrammar, registerCommands } from "./commands";
import { followCommentHabit } from "./comments";
import { provideExplanations } from "./explanations";
import { Results } from "./results";
import { RENAME, Server } from "./server";
import { SECTION } from "./settings";
import { showStatus } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const bundled = (path: string) => vscode.Uri.joinPath(context.extensionUri, path);
  const log = vscode.window.createOutputChannel("grammar-ls", { log: true });
  const server = new Server(bundled("dist/server").fsPath, log);
  const results = new Results(server);
  running = server;
  context.subscriptions.push(
    log,
    showStatus(server),
    results,
    registerCommands(server, results),
    followCommentHabit(),
    vscode.commands.registerCommand("grammar-ls.newGrammar", () => newGrammar(bundled("language/starter.g"))),
    vscode.commands.registerCommand(RENAME, ({ uri, position }: { uri: string; position: Position }) =>
      vscode.commands.executeCommand("editor.action.rename", [
        vscode.Uri.parse(uri),
        new vscode.Position(position.line, position.character),
      ]),
    ),
    provideExplanations(bundled("dist/server/grammar_ls/docs/diagnostics.md")),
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
