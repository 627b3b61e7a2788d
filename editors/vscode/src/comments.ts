import * as vscode from "vscode";
import { LANGUAGE } from "./settings";

/** Let "Toggle Line Comment" write `#` in a file that does: some tools' notations have only `#`, and others only `//`. */
export function followCommentHabit(): vscode.Disposable {
  let override: vscode.Disposable | undefined;

  function update(editor = vscode.window.activeTextEditor): void {
    if (editor?.document.languageId !== LANGUAGE) return;
    override?.dispose();
    override = /^(#[ \t]|parser \w+:)/m.test(editor.document.getText())
      ? vscode.languages.setLanguageConfiguration(LANGUAGE, { comments: { lineComment: "#" } })
      : undefined;
  }

  update();
  return vscode.Disposable.from(vscode.window.onDidChangeActiveTextEditor(update), {
    dispose: () => override?.dispose(),
  });
}
