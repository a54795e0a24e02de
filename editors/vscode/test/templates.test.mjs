// What the extension writes for its users is a sound model.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";

import { programs, root, temporaryFolder } from "./support.mjs";

const read = (file) => readFileSync(join(root, "editors/vscode", file), "utf8");
const templates = join(root, "editors/vscode/dist/examples");
const cgm = (words, options) => execFileSync(join(programs, "cgm"), words, { encoding: "utf8", ...options });

test("each template is whole, under any name, and pins none of its figures", () => {
  for (const { files: [main, ...others] } of JSON.parse(read("src/templates.json"))) {
    const cwd = temporaryFolder();
    copyFileSync(join(templates, main), join(cwd, "mine.cgm"));
    for (const file of others) copyFileSync(join(templates, file), join(cwd, basename(file)));
    assert.match(cgm(["solve", "mine.cgm"], { cwd }), /^optimal/, main);
    assert.equal(cgm(["test", "mine.cgm"], { cwd }), "0 passed, 0 failed\n", main);
    assert.equal(cgm(["fmt", "--check", "mine.cgm"], { cwd }), "", main);
  }
});

test("each snippet parses as it is offered", () => {
  for (const [name, { body }] of Object.entries(JSON.parse(read("language/snippets.json")))) {
    const defaults = {};
    const filled = [body].flat().join("\n").replace(/\$\{(\d):([^}]*)\}/g, (_, number, text) => (defaults[number] = text));
    const input = filled.replace(/\$(\d)/g, (_, number) => defaults[number] ?? "");
    assert.equal(cgm(["fmt", "-"], { input }).replace(/\s/g, ""), input.replace(/\s/g, ""), name);
  }
});

test("the walkthrough shows the first template, and its edit changes the plan", () => {
  const [model, edit] = ["create", "change"].map((name) => read(`walkthrough/${name}.md`).match(/```cgm\n([^`]*)```/)[1]);
  assert.equal(model, read("../../examples/first.cgm").replace(/ ".*"/g, ""));
  assert.match(cgm(["solve", "-"], { input: model.replace(/task Fly.*\n/, edit) }), /1 task to do.*Fly/s);
});
