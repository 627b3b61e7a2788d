// Build grammar-ls.vsix: the extension, the server, and what the server imports.

import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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

for (const name of ["conflict.png", "preview.png"]) copyFileSync(`../../docs/images/${name}`, `dist/${name}`);

// The page of an installed extension cannot reach the clone, so it holds its picture and loses its links.
// Where VS Code shows only pictures from the web, an empty `alt` leaves no broken icon, and the walkthrough has it.
const readme = readFileSync("README.md", "utf8")
  .replace(/!\[.*\]\((\.\.[^)]+\.png)\)/g, (_, file) => `![](data:image/png;base64,${readFileSync(file, "base64")})`)
  .replace(/\[([^\]]+)\]\(\.\.[^)]+\)/g, "$1");
writeFileSync("dist/README.md", readme);

await createVSIX({
  packagePath: "grammar-ls.vsix",
  readmePath: "dist/README.md",
  rewriteRelativeLinks: false,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
