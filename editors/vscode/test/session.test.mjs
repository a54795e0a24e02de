// What a user's work outlasts in a real VS Code. Each file is opened with one click, so it replaces the one before.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { openCode } from "./code.mjs";
import { eventually, temporaryFolder } from "./support.mjs";

const workspace = join(temporaryFolder(), "models");
mkdirSync(join(workspace, ".vscode"), { recursive: true });
const write = (name, text) => writeFileSync(join(workspace, name), text);
const read = (name) => readFileSync(join(workspace, name), "utf8");
write(".vscode/settings.json", JSON.stringify({ "editor.minimap.enabled": false, "files.autoSave": "off",
  "editor.quickSuggestions": { other: false }, "editor.autoClosingBrackets": "never", "breadcrumbs.enabled": false, "cgm.timeout": 2 }));

write("items.csv", "Key,Cost,Gain\nSearch,2,30\nExport,3,20\n");
write("parts.cgm", 'attribute cost;\nfor row in "items.csv" { task row.Key { cost = row.Cost; Reward = row.Gain; } }\n');
write("plan.cgm", `import "parts.cgm";
task Audit { cost = 1; Reward = 5; }
constraint cost <= 6;
maximize Reward;
expect Audit;
scenario Lean { deny Export; }
`);
write("cycle.cgm", "requirement Meet;\ngoal Find;\ngoal Book;\ntask Pay;\nrefines Meet { Find; }\nrefines Find { Book; }\nrefines Book { Find, Pay; }\n");
write("marks.cgm", "mandatory requirement Run { Penalty = 1; }\ndeny Run;\n");
write("trip.cgm", "mandatory requirement Arrive;\ntask Fly { Penalty = 3; }\nrefines Arrive { Fly; }\n");
write("front.cgm", "task Small { Penalty = 1; Reward = 5; }\ntask Large { Penalty = 2; Reward = 6; }\nminimize pareto(Penalty, maximize Reward);\n");
write("library.cgm", "task Build { Penalty = 1; }\n");
const legacy = Buffer.from('import "library.cgm";\nassert Build; // Café\n', "latin1");
write("legacy.cgm", legacy);

// Six sums of 60 tasks cannot be halved at once in any time that a test has.
let seed = 1;
const weights = Array.from({ length: 60 }, () => Array.from({ length: 6 }, () => (seed = (seed * 48271) % 2147483647) % 1000));
const halves = weights[0].map((_, sum) => `w${sum} == ${Math.floor(weights.reduce((total, row) => total + row[sum], 0) / 2)}`);
write("hard.cgm", `expect possible ${halves.join(" and ")};\n${halves.map((_, sum) => `attribute w${sum};`).join(" ")}
${weights.map((row, task) => `task T${task} { ${row.map((weight, sum) => `w${sum} = ${weight};`).join(" ")} }`).join("\n")}\n`);

const { page, text, sees, diagram, node, quickly, command, answer, step } = await openCode(workspace, ["--disable-workspace-trust"]);

const inExplorer = (name) => page.locator(".explorer-item").getByText(name, { exact: true });
const goTo = (line, column = 1) => quickly(`:${line}:${column}`, `line ${line}`, ["Control+1"]);
const tabs = page.locator(".tab");
const lens = (words) => page.locator(".codelens-decoration a", { hasText: words });
const caption = (pattern) => eventually(async () => assert.match(await diagram.locator("#caption:not(.stale)").textContent({ timeout: 1000 }), pattern));
const FIRST_GROUP = ".editor-group-container >> nth=0";

async function open(name) {
  await page.keyboard.press("Control+1");
  await inExplorer(name).click();
  await sees(`${FIRST_GROUP} >> .tab.active`, new RegExp(name));
}

async function renameFile(name, wanted) {
  await inExplorer(name).click({ button: "right", timeout: 90_000 });
  await eventually(async () => {
    await page.getByRole("menuitem", { name: "Rename" }).click({ timeout: 1000 }).catch(() => undefined);
    await page.locator(".explorer-item input").fill(wanted, { timeout: 1000 });
  });
  await page.keyboard.press("Enter");
}

async function renameAt(line, column, wanted) {
  await goTo(line, column);
  await page.keyboard.press("F2");
  await page.locator(".rename-box input").fill(wanted);
  await page.keyboard.press("Enter");
}

async function denyInPreview(name) {
  await node(name).click({ button: "right" });
  await diagram.getByRole("menuitem", { name: `Deny ${name}` }).click();
}

/** Opens the quick fixes at a place, and checks the first. */
async function quickFixes(line, column, first) {
  await page.locator(".squiggly-error").first().waitFor();
  await eventually(async () => {
    await page.keyboard.press("Escape");
    await goTo(line, column);
    await page.keyboard.press("Control+.");
    await sees(".action-widget .monaco-list-row.action >> nth=0", first, 3);
  });
}

async function closeAll() {
  await command("File: Save All Files");
  // Closing a tab that is still being saved opens a dialog, which takes the keys.
  await eventually(async () => assert.equal(await page.locator(".tab.dirty").count(), 0));
  await command("View: Close All Editors");
  await eventually(async () => assert.equal(await tabs.count(), 0));
  // A panel that had the focus leaves it nowhere.
  await page.locator(FIRST_GROUP).click();
}

step("importers follow a file that is renamed before any model is open", async () => {
  await inExplorer("parts.cgm").waitFor({ timeout: 90_000 });
  // The server has started once it finds a symbol.
  await eventually(async () => {
    await page.keyboard.press("F1");
    await page.locator(".quick-input-box input").fill("#Audit", { timeout: 2000 });
    await sees(".quick-input-list", /Audit.*plan.cgm/, 2).finally(() => page.keyboard.press("Escape"));
  });
  assert.deepEqual(await tabs.allInnerTexts(), []);
  await renameFile("parts.cgm", "product.cgm");
  await page.getByRole("button", { name: "OK", exact: true }).click();
  await page.locator(".tab.dirty", { hasText: "plan.cgm" }).waitFor();
  await closeAll();
  assert.match(read("plan.cgm"), /^import "product.cgm"/);
});

step("the lens and the caption tell of a trial mark", async () => {
  await open("plan.cgm");
  await sees(".codelens-decoration", /Reward 55 · 1 of 1 expectation met/);
  await command("CGM: Open Diagram to the Side");
  await caption(/Reward = 55/);
  await denyInPreview("Audit");
  await caption(/With deny Audit.*Reward = 50/s);
  await sees(".codelens-decoration", /Reward 50 · without the trial marks, 1 of 1 expectation met/);
});

step("the diagram follows a table that has taken the model's tab", async () => {
  await open("items.csv");
  assert.doesNotMatch(await text(`${FIRST_GROUP} >> .tab`), /plan.cgm/);
  await goTo(2, "Search,2,".length + 1);
  await page.keyboard.type("1");
  await page.keyboard.press("Control+s");
  await caption(/deny Audit.*Reward = 150/s);
});

step("a click on a task leaves the diagram and its marks", async () => {
  await closeAll();
  await open("plan.cgm");
  await command("CGM: Open Diagram to the Side");
  await caption(/deny Audit/);
  await node("Export").click();
  await sees(`${FIRST_GROUP} >> .tab`, /^items.csv$/);
  await sees(".statusbar", /6 selected/);
  await denyInPreview("Search");
  await caption(/deny Audit, deny Search.*Reward = 20/s);
  // The status is that of the panel's model only while the panel has the focus.
  await page.locator(".tab", { hasText: "Diagram" }).click();
  await sees(".statusbar", /Model with trial marks: optimal/);
});

step("the choices follow a renamed element and scenario", async () => {
  await open("plan.cgm");
  await lens("○ optimal").click();
  await sees(".statusbar", /Lean with trial marks/);
  await renameAt(2, 7, "Review");
  await caption(/deny Review, deny Search/);
  await renameAt(6, 11, "Thin");
  await sees(".statusbar", /Thin with trial marks/);
  await page.keyboard.press("Control+s");
});

step("the diagram and the choices follow a renamed model", async () => {
  await renameFile("plan.cgm", "year.cgm");
  await sees(".tab", /Diagram: year.cgm/);
  await sees(".codelens-decoration", /trial: deny Review, deny Search/);
  await caption(/Thin.*deny Review, deny Search/s);
});

step("a restart and a reload keep the choices and the panel", async () => {
  await goTo(1);
  await command("CGM: Restart Server");
  write("items.csv", read("items.csv") + "Import,1,7\n");
  await caption(/Thin.*deny Review, deny Search.*Reward = 7/s);
  await Promise.all([page.waitForEvent("load"), command("Developer: Reload Window")]);
  await caption(/Thin.*deny Review, deny Search.*Reward = 7/s);
  await sees(".codelens-decoration", /trial: deny Review, deny Search/);
});

step("a double click saves the marks once", async () => {
  await lens("save as a scenario").dblclick();
  await sees(".statusbar", /WhatIf: optimal/);
  await command("Notifications: Clear All Notifications");
  await command("CGM: Save Trial Marks as a Scenario");
  await sees(".notification-list-item", /There are no trial marks to save/);
  assert.equal(await page.locator(".notification-list-item .codicon-error").count(), 0);
  await closeAll();
  assert.equal(read("year.cgm").match(/scenario WhatIf/g).length, 1);
});

step("the diagram follows the first save of a model", async () => {
  await command("File: New Untitled Text File");
  await page.keyboard.type("task Idea { Reward = 4; } task Other { Reward = 1; } maximize Reward;");
  await command("Change Language Mode");
  await page.locator(".quick-input-box input").fill("Goal Model");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "Goal Model" }).first().click();
  await command("CGM: Open Diagram to the Side");
  await caption(/Reward = 5/);
  await denyInPreview("Other");
  await caption(/deny Other/);
  await goTo(1);
  await page.keyboard.press("Control+s");
  await answer(/Save As/, join(workspace, "idea.cgm"));
  await sees(".tab", /Diagram: idea.cgm/);
  await goTo(1, "task Idea { Reward = 4".length + 1);
  await page.keyboard.type("0");
  await caption(/deny Other.*Reward = 40/s);
  await closeAll();
});

step("a cycle has quick fixes", async () => {
  await open("cycle.cgm");
  await quickFixes(7, 17, /Remove the source `Find`/);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await sees(".view-lines", /refines Book \{ Pay ✓; \}.*Book requires Find;/);
  await sees(".statusbar", /Model: optimal/);
});

step("so have two different marks", async () => {
  await open("marks.cgm");
  await quickFixes(2, 7, /Remove `mandatory`/);
  await page.keyboard.press("Enter");
  await sees(".statusbar", /Model: optimal/);
  await closeAll();
});

step("the first fix of a conflict clears its trial mark", async () => {
  await open("trip.cgm");
  await command("CGM: Open Diagram to the Side");
  await caption(/optimal/);
  await denyInPreview("Fly");
  await quickFixes(1, 3, /Clear the trial mark `deny Fly`/);
  await page.keyboard.press("Enter");
  await sees(".statusbar", /Model: optimal/);
  assert.equal(await page.locator(".tab.dirty").count(), 0);
  await closeAll();
});

step("the hints follow a point of the front", async () => {
  await open("front.cgm");
  await command("CGM: Open Diagram to the Side");
  await sees(".view-lines", /Small ✗.*Large ✗/);
  await diagram.getByRole("button", { name: /^Plan 3 of/ }).click();
  await sees(".view-lines", /Small ✗.*Large ✓.*showing plan 3/);
});

step("an expectation that runs out of time is not called unmet", async () => {
  await closeAll();
  await open("hard.cgm");
  await sees(".codelens-decoration", /· 1 expectation not decided in time/);
});

step("rename refuses to edit a file in Windows-1252", async () => {
  await open("library.cgm");
  await sees(".statusbar", /Model: optimal/);
  await renameAt(1, 7, "Buy");
  await sees(".notification-list-item", /legacy.cgm is not UTF-8/);
  await command("File: Save All Files");
  assert.deepEqual(readFileSync(join(workspace, "legacy.cgm")), legacy);
});

step("a new model stays sound when its table is edited", async () => {
  await closeAll();
  await command("CGM: New Model");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "Security controls" }).click();
  await answer(/Save the New Model/, join(workspace, "audit.cgm"));
  await sees(".statusbar", /Model: optimal/);
  write("controls.csv", read("controls.csv").replace("Identity,6,", "Identity,7,"));
  await goTo(1);
  await sees(".codelens-decoration", /optimal: cost 157\s*(○|$)/);
  assert.equal(await page.locator(".squiggly-error").count(), 0);
});
