// The server's report on a grammar, shown beside it. The page brings its own script and content policy.

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import { isSame, nameOf, pickFile } from "./files";
import { followFile } from "./input";
import { messageOf, type Server } from "./server";

/** The page costs far more than the diagnostics, so it waits for a pause in typing. */
const PAUSE_MS = 300;

type PageMessage =
  | { type: "ready" }
  | { type: "input"; input: string }
  | { type: "chooseFile" }
  | { type: "reveal"; range: Range; uri?: string }
  | { type: "revealInput"; range: Range };

const previews = new Map<string, Preview>();

export function openPreview(server: Server, uri: vscode.Uri): void {
  const preview = previews.get(uri.toString()) ?? new Preview(server, uri);
  previews.set(uri.toString(), preview);
  preview.panel.reveal(preview.panel.viewColumn, true);
}

class Preview {
  readonly panel: vscode.WebviewPanel;
  private readonly sourceColumn = vscode.window.activeTextEditor?.viewColumn;
  private input = "";
  /** The file that the input comes from, if it is not typed into the page. */
  private file?: { uri: vscode.Uri; listeners: vscode.Disposable };
  private html?: string;
  private stale = true;
  private busy = false;
  private closed = false;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly server: Server,
    private readonly uri: vscode.Uri,
  ) {
    this.panel = vscode.window.createWebviewPanel(
      "grammar-ls.preview",
      `Preview ${nameOf(uri)}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableFindWidget: true, retainContextWhenHidden: true, localResourceRoots: [] },
    );
    const listeners = vscode.Disposable.from(
      server.onDidChange((changed) => {
        if (isSame(uri, changed)) this.refreshAfter(PAUSE_MS);
      }),
      this.panel.onDidChangeViewState(() => this.refresh()),
      this.panel.webview.onDidReceiveMessage((message) => this.receive(message)),
    );
    this.panel.onDidDispose(() => {
      this.closed = true;
      clearTimeout(this.timer);
      listeners.dispose();
      this.file?.listeners.dispose();
      previews.delete(uri.toString());
    });
    this.notice("Loading…");
    void this.refresh();
  }

  private async receive(message: PageMessage): Promise<void> {
    if (message.type === "ready") {
      // Moving the panel to another window loads its first page again.
      void this.panel.webview.postMessage({ type: "update", html: this.html });
      if (this.file) this.announceFile(this.file.uri);
    } else if (message.type === "input") {
      this.file?.listeners.dispose();
      this.file = undefined;
      this.input = message.input;
      this.refreshAfter(0);
    } else if (message.type === "chooseFile") {
      await this.chooseFile();
    } else if (message.type === "reveal") {
      await this.reveal(message.uri ? vscode.Uri.parse(message.uri) : this.uri, message.range);
    } else if (message.type === "revealInput" && this.file) {
      await this.reveal(this.file.uri, message.range);
    }
  }

  private async chooseFile(): Promise<void> {
    const uri = await pickFile("Parse a file", "**/*", this.uri);
    if (!uri || this.closed) return;
    const take = (text: string) => {
      this.input = text;
      this.refreshAfter(PAUSE_MS);
    };
    this.file?.listeners.dispose();
    this.file = { uri, listeners: followFile(uri, take, (error) => this.notice(messageOf(error))) };
    this.announceFile(uri);
  }

  private announceFile(uri: vscode.Uri): void {
    void this.panel.webview.postMessage({ type: "file", name: vscode.workspace.asRelativePath(uri) });
  }

  private async reveal(uri: vscode.Uri, { start, end }: Range): Promise<void> {
    const document = await vscode.workspace.openTextDocument(uri);
    const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    await vscode.window.showTextDocument(document, {
      viewColumn: shown?.viewColumn ?? this.sourceColumn,
      selection: new vscode.Range(start.line, start.character, end.line, end.character),
    });
  }

  private refreshAfter(milliseconds: number): void {
    this.stale = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.refresh(), milliseconds);
  }

  /** One request at a time, and none while the page is hidden. */
  private async refresh(): Promise<void> {
    if (this.closed || this.busy || !this.stale || !this.panel.visible) return;
    this.busy = true;
    this.stale = false;
    try {
      const argument = { uri: this.uri.toString(), input: this.input || undefined, embedded: true };
      const { html } = await this.server.execute<{ html: string }>("grammar-ls.report", argument);
      if (!this.closed) this.show(html);
    } catch (error) {
      const isOpen = vscode.workspace.textDocuments.some(({ uri }) => isSame(uri, this.uri));
      // A request that an edit overtook is about to be made again.
      if (!this.closed && !this.stale) this.notice(isOpen ? messageOf(error) : "The grammar's file is closed.");
    }
    this.busy = false;
    await this.refresh();
  }

  private show(html: string): void {
    // Loading the page anew would lose its scroll position and the focus of its input box.
    if (this.html === undefined) this.panel.webview.html = html;
    else void this.panel.webview.postMessage({ type: "update", html });
    this.html = html;
  }

  private notice(text: string): void {
    if (this.html !== undefined) return void this.panel.webview.postMessage({ type: "error", message: text });
    const escaped = text.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'">`;
    this.panel.webview.html = `<!doctype html><html lang="en"><head>${policy}</head><body><p>${escaped}</p></body></html>`;
  }
}
