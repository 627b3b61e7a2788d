// The commands that work on a grammar. The server does the work, on the unsaved text.

import * as path from "node:path";
import * as vscode from "vscode";
import { activeGrammar, nameOf, pickFile, readText } from "./files";
import { openPreview } from "./preview";
import type { Results } from "./results";
import { inert, messageOf, type Server } from "./server";
import { LANGUAGE } from "./settings";

type Answer = { text: string; warnings?: string[] };
type Choice = vscode.QuickPickItem & { fields: object };

const GRAMMARS = "**/*.{g,g3,g4,atg,ATG,y,yy,lark,bnf,ebnf}";

const STYLES: Choice[] = [
  { label: "Recursive descent", description: "a method for each rule", fields: {} },
  {
    label: "Recursive descent with error recovery",
    description: "reports every error of an input",
    fields: { recover: true },
  },
  { label: "Table-driven", description: "the LL(1) table and a stack", fields: { style: "table" } },
];
const SELECTIONS: Choice[] = [
  { label: "The shortest", fields: {} },
  { label: "A covering set", description: "uses every alternative, option and loop", fields: { cover: true } },
];
const NOTATIONS: Choice[] = [
  { label: "BNF", description: "plain alternatives, as for building a table by hand", fields: { to: "bnf" } },
  { label: "EBNF", description: "with options and loops, as for writing a descent parser", fields: { to: "ebnf" } },
];

export function registerCommands(server: Server, results: Results): vscode.Disposable {
  /** Undefined if the user cancels. */
  function ask(title: string, command: string, uri: vscode.Uri, fields: object): Thenable<Answer | undefined> {
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    return vscode.window.withProgress(options, (_, token) =>
      server.execute<Answer>(`grammar-ls.${command}`, { uri: uri.toString(), ...fields }, token).catch((error) => {
        if (token.isCancellationRequested) return undefined;
        throw error;
      }),
    );
  }

  async function generateParser(uri: vscode.Uri): Promise<void> {
    const style = await vscode.window.showQuickPick(STYLES, { title: "Generate a parser in Python" });
    const parser = style && (await ask("Generating the parser", "generate", uri, style.fields));
    if (!parser) return;
    if (uri.scheme === "untitled") await openUntitled("python", parser.text);
    else await writeParser(uri, parser.text);
    warn(parser);
  }

  async function compare(uri: vscode.Uri, other?: vscode.Uri): Promise<void> {
    const answer = await ask("Comparing the languages", "compare", uri, { other: other?.toString() });
    if (answer) await results.show(`${nameOf(uri)} compared`, answer.text);
  }

  async function compareWithFile(uri: vscode.Uri): Promise<void> {
    const other = await pickFile(`Compare ${nameOf(uri)} with`, GRAMMARS, uri);
    if (other) await compare(uri, other);
  }

  async function listSentences(uri: vscode.Uri): Promise<void> {
    const random = { label: "Random ones", fields: { seed: Math.floor(Math.random() * 1e6) } };
    const kind = await vscode.window.showQuickPick([...SELECTIONS, random], { title: "List sentences" });
    const answer = kind && (await ask("Listing sentences", "sentences", uri, kind.fields));
    if (answer) await results.show(`Sentences of ${nameOf(uri)}`, answer.text);
    warn(answer);
  }

  async function convertGrammar(uri: vscode.Uri): Promise<void> {
    const notation = await vscode.window.showQuickPick(NOTATIONS, { title: "Convert a copy of the grammar to" });
    const answer = notation && (await ask("Converting", "convert", uri, notation.fields));
    if (answer) await openUntitled(LANGUAGE, answer.text);
    warn(answer);
  }

  const commands = {
    openPreview: async (uri: vscode.Uri) => openPreview(server, uri),
    generateParser,
    compareWithSaved: compare,
    compareWithFile,
    listSentences,
    convertGrammar,
  };
  return vscode.Disposable.from(
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`grammar-ls.${name}`, (uri?: vscode.Uri) => onGrammar(run, uri)),
    ),
  );
}

/** A button in an editor's title gives that editor's `uri`. The palette and keys give none. */
async function onGrammar(run: (uri: vscode.Uri) => Promise<void>, uri = activeGrammar()?.uri): Promise<void> {
  if (!uri) return void vscode.window.showInformationMessage("Open a grammar first.");
  await run(uri).catch((error) => void vscode.window.showErrorMessage(inert(messageOf(error))));
}

export async function newGrammar(starter: vscode.Uri): Promise<void> {
  await openUntitled(LANGUAGE, await readText(starter), vscode.ViewColumn.Active);
}

function warn(answer?: Answer): void {
  for (const warning of answer?.warnings?.slice(0, 3) ?? []) void vscode.window.showWarningMessage(inert(warning));
}

async function openUntitled(language: string, content: string, column = vscode.ViewColumn.Beside) {
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content }), column);
}

/** Write NAME_parser.py beside the grammar, and open it. A file that is already there is replaced only on request. */
async function writeParser(grammar: vscode.Uri, source: string): Promise<void> {
  const module = path.posix.parse(grammar.path).name.replace(/[^\p{L}\p{N}_]/gu, "_");
  let target: vscode.Uri | undefined = vscode.Uri.joinPath(grammar, "..", `${module}_parser.py`);
  if (await vscode.workspace.fs.stat(target).then(Boolean, () => false)) {
    const question = `${nameOf(target)} already exists. Replace it?`;
    const answer = await vscode.window.showWarningMessage(question, { modal: true }, "Replace", "Save As…");
    if (!answer) return;
    // The dialog asks by itself before it gives a file that exists.
    if (answer !== "Replace") target = await vscode.window.showSaveDialog({ defaultUri: target });
  }
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, Buffer.from(source));
  await vscode.window.showTextDocument(target, { viewColumn: vscode.ViewColumn.Beside, preview: false });
}
