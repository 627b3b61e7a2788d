import * as vscode from "vscode";

export const SECTION = "grammar-ls";
export const LANGUAGE = "grammar";

const SERVER_KEYS = ["severity", "strict", "hints", "encoding"];

/** Only what the user has set: a default that was sent would override grammar-ls.toml. */
export function serverSettings(uri?: vscode.Uri): Record<string, unknown> {
  const configuration = vscode.workspace.getConfiguration(SECTION, uri);
  const isSet = (key: string) => {
    const levels = configuration.inspect(key);
    const value = levels?.workspaceFolderValue ?? levels?.workspaceValue ?? levels?.globalValue;
    return value !== undefined && value !== "";
  };
  return Object.fromEntries(SERVER_KEYS.filter(isSet).map((key) => [key, configuration.get(key)]));
}

export function pythonSetting(): string {
  return vscode.workspace.getConfiguration(SECTION).get<string | null>("python")?.trim() ?? "";
}
