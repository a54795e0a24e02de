// Which server is started, with a stand-in for VS Code's API.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { buildSync } from "esbuild";

import { root, temporaryFolder } from "./support.mjs";

const home = temporaryFolder();
const [workspace, installed] = ["workspace", "installed"].map((name) => {
  mkdirSync(join(home, name));
  writeFileSync(join(home, name, "cgm-lsp"), "", { mode: 0o755 });
  return join(home, name);
});
process.chdir(workspace);
process.env.HOME = home;

const bundle = buildSync({ entryPoints: [join(root, "editors/vscode/src/find.ts")], bundle: true, platform: "node", external: ["vscode"], write: false });
process.env.PATH = ["", ".", installed].join(delimiter);

function found(isTrusted, { user, project }) {
  const settings = { get: () => project ?? user, inspect: () => ({ globalValue: user, workspaceValue: project }) };
  const vscode = { workspace: { isTrusted, workspaceFolders: [{ uri: { fsPath: workspace } }], getConfiguration: () => settings } };
  const module = {};
  new Function("module", "require", bundle.outputFiles[0].text)(module, (name) => (name === "vscode" ? vscode : createRequire(import.meta.url)(name)));
  return module.exports.findServer({ asAbsolutePath: (path) => join(home, "extension", path) });
}

test("a trusted workspace may choose the server", () => {
  assert.equal(found(true, { project: "./cgm-lsp" }), join(workspace, "cgm-lsp"));
});

test("a workspace that is not trusted cannot supply the server", () => {
  for (const settings of [{}, { project: join(workspace, "cgm-lsp") }, { user: "cgm-lsp" }, { user: "~/installed/cgm-lsp", project: "./cgm-lsp" }]) {
    assert.equal(found(false, settings), join(installed, "cgm-lsp"));
  }
  assert.throws(() => found(false, { user: "./cgm-lsp" }), /not a program/);
});

test("without any server, the message names the package that has one", (context) => {
  const path = process.env.PATH;
  context.after(() => (process.env.PATH = path));
  process.env.PATH = "";
  assert.throws(() => found(true, {}), new RegExp(`was not found.* ${process.platform}-${process.arch}\\b`));
});
