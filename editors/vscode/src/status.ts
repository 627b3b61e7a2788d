import * as vscode from "vscode";
import { activeGrammar, isSame } from "./files";
import type { Server } from "./server";

/** Keep the verdict on the active grammar, or the state of the server, in the status bar. */
export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("verdict", vscode.StatusBarAlignment.Left);
  item.name = "Grammar Verdict";
  let updates = 0;

  function show(text: string, tooltip: string, command: string): void {
    Object.assign(item, { text, tooltip, command });
    item.backgroundColor =
      server.state === "stopped" ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    item.show();
  }

  async function update(): Promise<void> {
    const current = ++updates;
    const document = activeGrammar();
    if (!document) return item.hide();
    if (server.state === "starting") return show("$(sync~spin) grammar-ls", "Starting", "grammar-ls.showLog");
    if (server.state === "stopped") return show("$(error) grammar-ls is not running", "Restart", "grammar-ls.restart");
    // The client sends the text of a new document a moment later; its diagnostics bring us back here.
    const verdict = await server.verdict(document.uri).catch(() => undefined);
    if (current !== updates) return;
    if (verdict) show(verdict, "Show the problems", "workbench.actions.view.problems");
    else item.hide();
  }

  void update();
  return vscode.Disposable.from(
    item,
    vscode.window.onDidChangeActiveTextEditor(update),
    // A change of language closes the document and opens it again.
    vscode.workspace.onDidOpenTextDocument(update),
    server.onDidChange((uri) => {
      if (!uri || isSame(uri, activeGrammar()?.uri)) void update();
    }),
  );
}
