// Bundles the extension and its pages into dist/, with the examples that New Model copies.

import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

rmSync("dist", { recursive: true, force: true });
const bundle = { bundle: true, outdir: "dist", logLevel: "warning" };
buildSync({ ...bundle, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"], loader: { ".html": "text" } });
buildSync({ ...bundle, entryPoints: ["webview/preview.ts", "webview/preview.css", "webview/comparison.ts", "webview/comparison.css"] });

/** An example's `expect`s pin its own figures, and would fail at the first edit of a copy. */
function withoutExpectations(model) {
  return `${model.replace(/^ *expect .*\n/gm, "").replace(/\n{3,}/g, "\n\n").trimEnd()}\n`;
}

for (const { files } of JSON.parse(readFileSync("src/templates.json", "utf8"))) {
  for (const file of files) {
    const copy = `dist/examples/${file}`;
    cpSync(`../../examples/${file}`, copy);
    if (file.endsWith(".cgm")) writeFileSync(copy, withoutExpectations(readFileSync(copy, "utf8")));
  }
}
