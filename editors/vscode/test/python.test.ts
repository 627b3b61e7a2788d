import assert from "node:assert/strict";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { findPython, type Machine, thisMachine } from "../src/python";

/** Search a made-up machine. Each program is a version, or null if it fails to run. */
function find(
  platform: string,
  PATH: string,
  programs: Record<string, string | null>,
  setting = "",
  ran: string[] = [],
) {
  const { sep } = platform === "win32" ? path.win32 : path.posix;
  const machine: Machine = {
    platform,
    home: platform === "win32" ? "C:\\Users\\me" : "/home/me",
    env: { PATH },
    list: async (folder) =>
      Object.keys(programs)
        .filter((program) => program.startsWith(folder + sep))
        .map((program) => program.slice(folder.length + 1).split(sep)[0] ?? ""),
    run: async (program) => {
      ran.push(program);
      const version = programs[program];
      if (!version) throw new Error("failed");
      return `a wrapper's greeting\r\n${JSON.stringify([program, ...version.split(".").map(Number)])}\r\n`;
    },
  };
  return findPython(setting, machine, () => {});
}

test("takes the first Python on PATH that is new enough", async () => {
  const programs = { "/a/python": "2.7", "/a/python3": "3.10", "/b/python3": "3.11", "/c/python3": "3.13" };
  assert.equal(await find("linux", "/a:/b:/c", programs), "/b/python3");
});

test("finds a newer Python beside an old python3, and runs no other tool", async () => {
  const ran: string[] = [];
  const programs = {
    "/a/python3": "3.9",
    "/a/python3.9": "3.9",
    "/a/python3.12": "3.12",
    "/a/python3.12-config": null,
  };
  assert.equal(await find("linux", "/a", programs, "", ran), "/a/python3.12");
  assert.deepEqual(ran, ["/a/python3.12"]);
});

test("never searches a relative folder", async () => {
  await assert.rejects(find("linux", ":.:bin", { "./python3": "3.12", "bin/python3": "3.12" }), /found none/);
});

test("on macOS, prefers Homebrew off PATH to Apple's stub", async () => {
  const ran: string[] = [];
  const programs = { "/usr/bin/python3": "3.9", "/opt/homebrew/bin/python3": "3.13" };
  await find("darwin", "/usr/bin:/bin", programs, "", ran);
  assert.deepEqual(ran, ["/opt/homebrew/bin/python3"]);
});

test("on Windows, passes over the Store's stub and takes the launcher", async () => {
  const programs = { "C:\\WindowsApps\\python.exe": null, "C:\\Win dows\\PY.EXE": "3.12" };
  assert.equal(await find("win32", 'C:\\WindowsApps;"C:\\Win dows"', programs), "C:\\Win dows\\PY.EXE");
});

test("on Windows, finds the newest installation that is not on PATH", async () => {
  const folder = "C:\\Users\\me\\AppData\\Local\\Programs\\Python";
  const programs = { [`${folder}\\Python39\\python.exe`]: "3.9", [`${folder}\\Python313\\python.exe`]: "3.13" };
  assert.equal(await find("win32", "", programs), `${folder}\\Python313\\python.exe`);
});

test("with no Python, says what to install and names the setting", async () => {
  await assert.rejects(find("win32", "C:\\a", {}), /3\.11 or newer, and found none\. Install .* grammar-ls\.python/);
});

test("with only an old Python, says which", async () => {
  await assert.rejects(find("linux", "/a", { "/a/python3": "3.8" }), /but \/a\/python3 is Python 3\.8\. Install/);
});

test("the setting may be a path, a path from home or a name", async () => {
  const programs = { "/a/python3": "3.12", "/a/pypy": "3.11", "/home/me/py": "3.11" };
  assert.equal(await find("linux", "/a", programs, "/home/me/py"), "/home/me/py");
  assert.equal(await find("linux", "/a", programs, "~/py"), "/home/me/py");
  assert.equal(await find("linux", "/a", programs, "pypy"), "/a/pypy");
  assert.equal(await find("win32", "C:\\a", { "C:\\a\\py.exe": "3.12" }, "py"), "C:\\a\\py.exe");
  assert.equal(await find("win32", "", { "C:\\a b\\py.exe": "3.12" }, '"C:\\a b\\py.exe"'), "C:\\a b\\py.exe");
});

test("a wrong setting is reported, not replaced", async () => {
  const programs = { "/a/python3": "3.12", "/old/python": "3.10", "./python3": "3.12" };
  await assert.rejects(find("linux", "/a", programs, "/old/python"), /is Python 3\.10\. Correct or clear/);
  await assert.rejects(find("linux", "/a", programs, "./python3"), /"\.\/python3" is neither/);
});

test("a real program that is no Python is refused", async () => {
  const search = findPython(process.execPath, thisMachine(tmpdir()), () => {});
  await assert.rejects(search, /is neither the full path of a Python/);
});
