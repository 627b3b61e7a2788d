import * as vscode from "vscode";
import { activeGrammar } from "./files";
import { LANGUAGE } from "./settings";

/** Let "Toggle Line Comment" write `#` in a file that does: some tools' notations have only `#`, and others only `//`. */
export function followCommentHabit(): vscode.Disposable {
  let override: vscode.Disposable | undefined;

  function update(): void {
    const document = activeGrammar();
    if (!document) return;
    override?.dispose();
    override = /^(#[ \t]|parser \w+:)/m.test(document.getText())
      ? vscode.languages.setLanguageConfiguration(LANGUAGE, { comments: { lineComment: "#" } })
      : undefined;
  }

  update();
  return vscode.Disposable.from(vscode.window.onDidChangeActiveTextEditor(update), {
    dispose: () => override?.dispose(),
  });
}
