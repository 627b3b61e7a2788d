import * as vscode from "vscode";
import { messageOf, type Server, SHOW_TRACE } from "./server";

const SCHEME = "grammar-ls-trace";

/** The command of the lens on an `%accept` line: its trace, in a read-only editor that follows the grammar. */
export function showTraces(server: Server): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  return vscode.Disposable.from(
    changed,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent: (trace) =>
        server
          .execute<{ text: string }>("grammar-ls.parse", JSON.parse(trace.query))
          .then(({ text }) => text, messageOf),
    }),
    vscode.commands.registerCommand(SHOW_TRACE, async (sample: { uri: string; input: string; start?: string }) => {
      const title = `Trace of ${sample.input.slice(0, 30).replace(/[/\\]/g, "∕") || "ε"}`;
      const trace = vscode.Uri.from({ scheme: SCHEME, path: title, query: JSON.stringify(sample) });
      const document = await vscode.workspace.openTextDocument(trace);
      // An input that ends like a file name must not choose a language.
      await vscode.languages.setTextDocumentLanguage(document, "plaintext");
      await vscode.window.showTextDocument(document, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
    }),
    server.onDidChange((grammar) => {
      for (const { uri } of vscode.workspace.textDocuments) {
        if (uri.scheme === SCHEME && JSON.parse(uri.query).uri === grammar?.toString()) changed.fire(uri);
      }
    }),
  );
}
