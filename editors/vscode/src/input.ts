import * as vscode from "vscode";
import { isSame, nameOf } from "./files";

/** Call `take` with the text of a file now, and after each change of it, saved or not. */
export function followFile(uri: vscode.Uri, take: (text: string) => void, fail: (error: unknown) => void) {
  let stopped = false;
  // A file that is not open in an editor is closed again after a while, and then only the watcher sees its changes.
  const read = () =>
    vscode.workspace.openTextDocument(uri).then(
      (document) => stopped || take(document.getText()),
      (error) => stopped || fail(error),
    );
  const watcher = vscode.workspace.createFileSystemWatcher(
    new vscode.RelativePattern(vscode.Uri.joinPath(uri, ".."), "*"),
  );
  const onDisk = (changed: vscode.Uri) => nameOf(changed) === nameOf(uri) && read();
  void read();
  return vscode.Disposable.from(
    { dispose: () => (stopped = true) },
    watcher,
    watcher.onDidChange(onDisk),
    watcher.onDidCreate(onDisk),
    vscode.workspace.onDidChangeTextDocument(({ document }) => isSame(uri, document.uri) && read()),
  );
}
