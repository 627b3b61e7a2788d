// Text from the server, shown in a read-only editor beside the grammar.

import * as vscode from "vscode";
import { type Argument, messageOf, type Server, SHOW_TRACE } from "./server";

const SCHEME = "grammar-ls-result";

export class Results implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly texts = new Map<string, string>();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.listeners = vscode.Disposable.from(
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
        onDidChange: this.changed.event,
        provideTextDocumentContent: (uri) => (uri.query ? this.parse(uri) : this.texts.get(uri.path)),
      }),
      vscode.commands.registerCommand(SHOW_TRACE, (sample: Argument & { input: string }) => {
        const path = `Parse of ${sample.input.slice(0, 30).replace(/[/\\]/g, "∕") || "ε"}`;
        return this.open(vscode.Uri.from({ scheme: SCHEME, path, query: JSON.stringify(sample) }));
      }),
      // A parse follows its grammar.
      server.onDidChange((grammar) => {
        for (const { uri } of vscode.workspace.textDocuments) {
          const follows = uri.scheme === SCHEME && uri.query && JSON.parse(uri.query).uri === grammar?.toString();
          if (follows) this.changed.fire(uri);
        }
      }),
    );
  }

  /** Show a text, in place of the last one with this title. */
  async show(title: string, text: string): Promise<void> {
    const uri = vscode.Uri.from({ scheme: SCHEME, path: title });
    this.texts.set(title, text);
    this.changed.fire(uri);
    await this.open(uri);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private parse(uri: vscode.Uri): Promise<string> {
    const result = this.server.execute<{ text: string }>("grammar-ls.parse", JSON.parse(uri.query));
    return result.then(({ text }) => text, messageOf);
  }

  private async open(uri: vscode.Uri): Promise<void> {
    const opened = await vscode.workspace.openTextDocument(uri);
    // A title that ends like a file name must not choose a language.
    const document = await vscode.languages.setTextDocumentLanguage(opened, "plaintext");
    await vscode.window.showTextDocument(document, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }
}
