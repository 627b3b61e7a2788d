import * as vscode from "vscode";

export const SECTION = "grammar-ls";
export const LANGUAGE = "grammar";

/** The section without `python`, which is the extension's own. */
export function serverSettings(uri?: vscode.Uri): Record<string, unknown> {
  const { severity, strict, hints, encoding } = vscode.workspace.getConfiguration(SECTION, uri);
  return { severity, strict, hints, encoding: encoding || undefined };
}

export function pythonSetting(): string {
  return vscode.workspace.getConfiguration(SECTION).get<string | null>("python")?.trim() ?? "";
}
