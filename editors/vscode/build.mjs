// Bundles the extension and its pages into dist/, with the examples that New Model copies.

import { cpSync, readFileSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";

rmSync("dist", { recursive: true, force: true });
const bundle = { bundle: true, outdir: "dist", logLevel: "warning" };
buildSync({ ...bundle, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"], loader: { ".html": "text" } });
buildSync({ ...bundle, entryPoints: ["webview/preview.ts", "webview/preview.css", "webview/comparison.ts", "webview/comparison.css"] });

for (const { files } of JSON.parse(readFileSync("src/templates.json", "utf8"))) {
  for (const file of files) cpSync(`../../examples/${file}`, `dist/examples/${file}`);
}
