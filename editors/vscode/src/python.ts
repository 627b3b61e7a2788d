// Finding a Python that can run the bundled server. Nothing here depends on VS Code.

import { execFile } from "node:child_process";
import { readdir } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";

const OLDEST_MINOR = 11;
const PROBE_SECONDS = 20;
const PROBE = "import json, sys; print(json.dumps([sys.executable] + list(sys.version_info[:2])))";

export interface Machine {
  platform: string;
  home: string;
  env: Record<string, string | undefined>;
  /** The names in a folder; none if it cannot be read. */
  list(folder: string): Promise<string[]>;
  /** What a program prints. Rejects if it fails or takes too long. */
  run(program: string, args: string[]): Promise<string>;
}

/** Programs run in `cwd`, so that no file of the workspace, such as `.python-version`, has a say. */
export function thisMachine(cwd: string): Machine {
  const options = { cwd, timeout: PROBE_SECONDS * 1000, killSignal: "SIGKILL", windowsHide: true } as const;
  return {
    platform: process.platform,
    home: homedir(),
    env: process.env,
    list: (folder) => readdir(folder).catch(() => []),
    run: (program, args) =>
      new Promise((resolve, reject) => {
        execFile(program, args, options, (error, output) => (error ? reject(error) : resolve(output))).stdin?.end();
      }),
  };
}

/** The full path of a Python 3.11 or newer. Rejects with a message for the user. */
export async function findPython(setting: string, machine: Machine, log: (line: string) => void): Promise<string> {
  const tried = new Set<string>();
  let tooOld = "";
  for await (const program of setting ? named(setting, machine) : usual(machine)) {
    if (tried.has(program)) continue;
    tried.add(program);
    try {
      const output = await machine.run(program, ["-I", "-S", "-c", PROBE]);
      // A wrapper script may print lines of its own first.
      const [executable, major, minor] = JSON.parse(output.trim().split("\n").at(-1) ?? "");
      log(`${program} is Python ${major}.${minor}`);
      if (major === 3 && minor >= OLDEST_MINOR) return executable;
      tooOld ||= `${program} is Python ${major}.${minor}`;
    } catch (error) {
      log(`${program} does not run as Python: ${error}`);
    }
  }
  const needs = `grammar-ls needs Python 3.${OLDEST_MINOR} or newer`;
  if (setting) {
    const reason = tooOld || `"${setting}" is neither the full path of a Python nor the name of one on PATH`;
    throw new Error(`${needs}, but ${reason}. Correct or clear the setting grammar-ls.python.`);
  }
  throw new Error(
    `${needs}, ${tooOld ? `but ${tooOld}` : "and found none"}. ` +
      "Install it from python.org or with your package manager, or give its path in the setting grammar-ls.python.",
  );
}

function pathsOf(machine: Machine): path.PlatformPath {
  return machine.platform === "win32" ? path.win32 : path.posix;
}

/** Relative entries are left out: they name whatever folder is current. */
function searchPath(machine: Machine): string[] {
  const { delimiter, isAbsolute } = pathsOf(machine);
  return (machine.env.PATH ?? "").split(delimiter).map(unquoted).filter(isAbsolute);
}

function unquoted(text: string): string {
  return text.trim().replace(/^"(.*)"$/, "$1");
}

async function* named(setting: string, machine: Machine): AsyncGenerator<string> {
  const paths = pathsOf(machine);
  const name = unquoted(setting).replace(/^~(?=[/\\])/, () => machine.home);
  if (paths.isAbsolute(name)) {
    yield name;
    return;
  }
  const wanted = [name.toLowerCase(), `${name.toLowerCase()}.exe`];
  for (const folder of searchPath(machine)) {
    yield* await entries(machine, folder, (entry) => wanted.includes(entry.toLowerCase()));
  }
}

async function* usual(machine: Machine): AsyncGenerator<string> {
  const isPython = machine.platform === "win32" ? /^(py|python(3(\.\d+)?)?)\.exe$/i : /^python(3(\.\d+)?)?$/;
  const folders = [...searchPath(machine), ...(await installFolders(machine))];
  // Without the developer tools, Apple's python3 only opens a dialog that offers them.
  const last = (folder: string) => Number(machine.platform === "darwin" && folder === "/usr/bin");
  for (const folder of folders.sort((a, b) => last(a) - last(b))) {
    yield* await entries(machine, folder, (entry) => isPython.test(entry));
  }
}

/** Where installers put Python, often without adding it to the PATH that a desktop program sees. */
async function installFolders(machine: Machine): Promise<string[]> {
  const { join } = pathsOf(machine);
  const { home, env } = machine;
  const conda = ["miniconda3", "anaconda3", "miniforge3"].map((name) => join(home, name));
  const versionsIn = (folder: string) => entries(machine, folder, (entry) => /^(c?python-?)?3/i.test(entry));
  if (machine.platform === "win32") {
    const parents = [
      join(env.LOCALAPPDATA ?? join(home, "AppData", "Local"), "Programs", "Python"),
      env.ProgramFiles ?? "C:\\Program Files",
      join(env.APPDATA ?? join(home, "AppData", "Roaming"), "uv", "python"),
      join(home, ".pyenv", "pyenv-win", "versions"),
    ];
    return [...(await Promise.all(parents.map(versionsIn))).flat(), ...conda];
  }
  const parents = [
    "/Library/Frameworks/Python.framework/Versions",
    join(home, ".pyenv", "versions"),
    join(home, ".local", "share", "uv", "python"),
  ];
  const versions = (await Promise.all(parents.map(versionsIn))).flat();
  const prefixes = ["/opt/homebrew", "/usr/local", "/opt/local", join(home, ".local"), ...versions, ...conda, "/usr"];
  return prefixes.map((prefix) => join(prefix, "bin"));
}

/** The full paths of the wanted entries of a folder, the highest version first. */
async function entries(machine: Machine, folder: string, wanted: (entry: string) => boolean): Promise<string[]> {
  const names = (await machine.list(folder)).filter(wanted);
  names.sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
  return names.map((name) => pathsOf(machine).join(folder, name));
}
