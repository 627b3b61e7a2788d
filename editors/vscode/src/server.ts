// The life of the bundled language server, and the requests that the extension itself makes of it.

import { type ChildProcess, spawn } from "node:child_process";
import * as vscode from "vscode";
import {
  CodeLensRequest,
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  RevealOutputChannelOn,
  State,
  type StaticFeature,
} from "vscode-languageclient/node";
import { linkToSection } from "./explanations";
import { findPython, thisMachine } from "./python";
import { LANGUAGE, pythonSetting, SECTION, serverSettings } from "./settings";

export const SHOW_TRACE = "grammar-ls.showTrace";
export const RENAME = "grammar-ls.rename";

/** What each command of the server takes. */
export type Argument = { uri: string; [field: string]: unknown };

const START_SECONDS = 60;

/** Tells the server which commands its lenses and actions may call. */
const clientCommands: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { commands: [SHOW_TRACE, RENAME] };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

export class Server {
  state: "starting" | "running" | "stopped" = "starting";
  private client?: LanguageClient;
  private process?: ChildProcess;
  private lastStart = Promise.resolve();
  private readonly changed = new vscode.EventEmitter<vscode.Uri | undefined>();
  /** Fires with a document that was checked anew, or with nothing when `state` changes. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly bundle: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Start or restart. Calls queue up, so that there is never a second server. */
  start(): Promise<void> {
    this.lastStart = this.lastStart.then(async () => {
      this.setState("starting");
      await this.stop();
      let python: string;
      try {
        python = await findPython(pythonSetting(), thisMachine(this.bundle), (line) => this.log.info(line));
      } catch (error) {
        return this.fail(messageOf(error));
      }
      try {
        await this.launch(python);
      } catch (error) {
        await this.stop();
        this.fail(`The grammar-ls server did not start with ${python}: ${messageOf(error)}`);
      }
    });
    return this.lastStart;
  }

  async stop(): Promise<void> {
    const { client, process } = this;
    this.client = this.process = undefined;
    await client?.dispose().catch((error) => this.log.warn(messageOf(error)));
    process?.kill();
  }

  settingsChanged(): void {
    if (this.state !== "running") return;
    void this.client?.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  }

  /** Run one of the server's commands on a document's present text. */
  async execute<Result>(command: string, argument: Argument, token?: vscode.CancellationToken): Promise<Result> {
    await this.lastStart;
    return this.running().sendRequest(ExecuteCommandRequest.type, { command, arguments: [argument] }, token);
  }

  async verdict(uri: vscode.Uri): Promise<string | undefined> {
    const lenses = await this.running().sendRequest(CodeLensRequest.type, { textDocument: { uri: uri.toString() } });
    return lenses?.find((lens) => lens.command?.command !== SHOW_TRACE)?.command?.title;
  }

  private running(): LanguageClient {
    if (this.state === "running" && this.client) return this.client;
    throw new Error('The grammar-ls server is not running. Try "Grammar: Restart Server".');
  }

  private async launch(python: string): Promise<void> {
    const run = async () => {
      // -I and -S leave the bundle and the standard library as the only places to import from.
      this.process = spawn(python, ["-I", "-S", this.bundle, "serve"], { cwd: this.bundle, windowsHide: true });
      this.process.on("error", (error) => this.log.error(error));
      return this.process;
    };
    const client = new LanguageClient(SECTION, SECTION, run, {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: LANGUAGE })),
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => {
          diagnostics.forEach(linkToSection);
          next(uri, diagnostics);
          this.changed.fire(uri);
        },
        workspace: {
          configuration: ({ items }) =>
            items.map(({ section, scopeUri }) =>
              section === SECTION ? serverSettings(scopeUri ? vscode.Uri.parse(scopeUri) : undefined) : null,
            ),
        },
      },
    });
    client.registerFeature(clientCommands);
    client.onDidChangeState(({ newState }) => {
      if (this.client !== client) return;
      this.setState(newState === State.Running ? "running" : newState === State.Starting ? "starting" : "stopped");
    });
    this.client = client;
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${START_SECONDS} seconds`)), START_SECONDS * 1000);
    });
    await Promise.race([client.start(), timeout]).finally(() => clearTimeout(timer));
  }

  private setState(state: Server["state"]): void {
    this.state = state;
    this.changed.fire(undefined);
  }

  private fail(message: string): void {
    this.log.error(message);
    this.setState("stopped");
    const choices = [
      {
        title: "Open Setting",
        run: () => vscode.commands.executeCommand("workbench.action.openSettings", "grammar-ls.python"),
      },
      { title: "Try Again", run: () => this.start() },
      { title: "Show Log", run: () => this.log.show() },
    ];
    void vscode.window.showErrorMessage(inert(message), ...choices).then((choice) => void choice?.run());
  }
}

/** In a notification, `[text](command:name)` would be a link that runs the command. */
export function inert(text: string): string {
  return text.replaceAll("](", "] (");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
