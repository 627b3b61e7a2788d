import * as path from "node:path";
import * as vscode from "vscode";
import { LANGUAGE } from "./settings";

const MOST_LISTED = 5000;

export function nameOf(uri: vscode.Uri): string {
  return path.posix.basename(uri.path);
}

export function isSame(uri: vscode.Uri, other?: vscode.Uri): boolean {
  return uri.toString() === other?.toString();
}

export function activeGrammar(): vscode.TextDocument | undefined {
  const document = vscode.window.activeTextEditor?.document;
  return document?.languageId === LANGUAGE ? document : undefined;
}

export async function readText(uri: vscode.Uri): Promise<string> {
  return Buffer.from(await vscode.workspace.fs.readFile(uri)).toString();
}

/** Let the user choose a file of the workspace that matches a glob, those beside the grammar first, or any other file. */
export async function pickFile(title: string, glob: string, grammar: vscode.Uri): Promise<vscode.Uri | undefined> {
  const folder = path.posix.dirname(grammar.path);
  const isFar = (uri: vscode.Uri) => Number(path.posix.dirname(uri.path) !== folder);
  const found = await vscode.workspace.findFiles(glob, "**/{.*,node_modules,__pycache__}/**", MOST_LISTED);
  const items: (vscode.QuickPickItem & { uri?: vscode.Uri })[] = found
    .filter((uri) => !isSame(uri, grammar))
    .sort((a, b) => isFar(a) - isFar(b) || a.path.localeCompare(b.path))
    .map((uri) => ({ label: vscode.workspace.asRelativePath(uri), uri }));
  items.push({ label: "$(folder-opened) Browse…", alwaysShow: true });
  const picked = await vscode.window.showQuickPick(items, { title, placeHolder: "Type a part of its name" });
  return picked && (picked.uri ?? (await vscode.window.showOpenDialog({ title }))?.[0]);
}
