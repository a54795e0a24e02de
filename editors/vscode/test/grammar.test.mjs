import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

import { root } from "./support.mjs";

const read = (file) => readFileSync(join(root, file), "utf8");
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("editors/vscode/language/grammar.json")),
});
const grammar = await registry.loadGrammar("source.cgm");

/** Each coloured piece of a text, with the first word of its scope. */
function coloured(text) {
  let stack = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    const scoped = tokens.filter(({ scopes }) => scopes.length > 1);
    return scoped.map(({ startIndex, endIndex, scopes }) => `${line.slice(startIndex, endIndex)}:${scopes.at(-1).split(".")[0]}`);
  });
}

test("every keyword and function of the compiler has a colour", () => {
  const reserved = read("src/syntax/token.rs").match(/^ {4}reserved \{[^}]*\}/m)[0];
  const keywords = [...reserved.matchAll(/[A-Z]\w+ = "([a-z]+)"/g)].map((match) => match[1]);
  const functions = [...read("src/syntax/functions.rs").matchAll(/ = "(\w+)" \[/g)].map((match) => `${match[1]}(`);
  assert.ok(keywords.length > 40 && functions.length > 10);
  for (const word of [...keywords, ...functions]) assert.equal(coloured(word).length, 1, word);
});

test("a keyword inside a name, a string or a comment is none", () => {
  assert.deepEqual(coloured("goalie étask R2 count `a task`"), ["`a task`:variable"]);
  assert.deepEqual(coloured('"if\\n" // or'), ['":string', "if:string", "\\n:constant", '":string', "// or:comment"]);
  assert.deepEqual(coloured("/* a\nnot */ 2.5e6"), ["/*:comment", " a:comment", "not :comment", "*/:comment", "2.5e6:constant"]);
});

test("a contextual keyword has a colour only in its place", () => {
  const words = (text) => coloured(text).filter((piece) => /^(for|in|where|by|under|with|set|stages|text|exclusively):(keyword|storage)/.test(piece))
    .map((piece) => piece.split(":")[0]).join(" ");
  assert.equal(words('for r in "t.csv" where r.`A b` != "x" by Team { with r.Key { } }'), "for in where by with");
  assert.equal(words("attribute text: text; stages a, b; scenario S { set set = sum(a under G where not x); }"), "text stages set under where");
  assert.equal(words("refines hq.`A b` exclusively { exclusively; }"), "exclusively");
  assert.equal(words('task for; task by "By"; goal where { set = in + under; } set requires with; refines stages { A: text; }'), "");
  assert.equal(words("constraint A and by or not where; let under = A.set;"), "");
  assert.deepEqual(coloured('for r in "" { r.Reward }').filter((piece) => piece.endsWith("variable")), ["r:variable", "Reward:variable"]);
});

test("an open string ends with its line", () => {
  assert.equal(coloured('"open\ntask').at(-1), "task:storage");
});
