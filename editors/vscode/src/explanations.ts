// The explanation of a diagnostic's code: its section of the manual, which comes with the server.

import * as vscode from "vscode";
import { readText } from "./files";

const SCHEME = "grammar-ls-help";

/** The server links to the whole page. package.json has VS Code render a file with this ending, and not show its source. */
export function linkToSection({ code }: vscode.Diagnostic): void {
  if (typeof code !== "object" || code.target.scheme !== "file") return;
  code.target = vscode.Uri.from({ scheme: SCHEME, path: `/${code.value}.grammar-ls.md` });
}

export function provideExplanations(page: vscode.Uri): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    async provideTextDocumentContent({ path }) {
      const text = await readText(page);
      const heading = `## ${path.slice(1).split(".")[0]}`;
      const section = text.split(/^(?=## )/m).find((part) => part.split(/\r?\n/)[0] === heading) ?? text;
      // A link to another page of the manual leads nowhere from here.
      return section.replace(/\[([^\]]+)\]\([\w#.-]+\)/g, "$1");
    },
  });
}
