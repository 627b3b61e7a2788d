// Build grammar-ls.vsix: the extension, the server, and what the server imports.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});

const python = process.env.PYTHON ?? (process.platform === "win32" ? "py" : "python3");
execFileSync(python, ["scripts/bundle_server.py", "dist/server"], { stdio: "inherit" });

// README.md has no pictures or relative links: an installed extension's page can reach only the web.
await createVSIX({
  packagePath: "grammar-ls.vsix",
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
