// The packed extension in a real VS Code.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { openCode } from "./code.mjs";
import { eventually, root, temporaryFolder } from "./support.mjs";

const home = temporaryFolder();
const workspace = join(home, "models");
mkdirSync(join(workspace, ".vscode"), { recursive: true });
copyFileSync(join(root, "examples/meeting.cgm"), join(workspace, "meeting.cgm"));
writeFileSync(join(workspace, "evil.cgm"), 'requirement `</text><script>` "</title><img src=x>";\n');
const settings = { "editor.minimap.enabled": false, "editor.quickSuggestions": { other: false },
  "editor.autoClosingBrackets": "never", "files.autoSave": "off", "editor.stickyScroll.enabled": false, "breadcrumbs.enabled": false };
const configure = (more) => writeFileSync(join(workspace, ".vscode/settings.json"), JSON.stringify({ ...settings, ...more }));
configure({});

// A model that reads a table, which is saved as Excel saves one.
const backlog = ["Key,Summary,Story Points,Value,Team", "SHOP-1,Café sign-up,8,40,Web", "SHOP-2,Password reset,3,15,Web",
  "SHOP-3,Search,13,30,Platform", "SHOP-4,Gift cards,5,10,Web", ""];
writeFileSync(join(workspace, "backlog.csv"), `\uFEFF${backlog.join("\r\n")}`);
writeFileSync(join(workspace, "plan.cgm"), `attribute points;
attribute value;
attribute team: text;
let capacity = 12;

for item in "backlog.csv" where item.Value > 0 {
    task item.Key item.Summary {
        points = item.\`Story Points\`;
        value = item.Value;
        team = item.Team;
    }
}

assert \`SHOP-1\`;
constraint sum(points where team == "Web") <= capacity;
maximize value;
scenario Larger { set capacity = 2 * capacity; }
`);

// A front of more points than the server finds at first.
const features = [[1, 30], [2, 40], [4, 50], [8, 60], [16, 70], [32, 80], [64, 90]];
writeFileSync(join(workspace, "front.cgm"), `attribute cost;
attribute value;
${features.map(([cost, value], index) => `task F${index} "Feature ${index}" { cost = ${cost}; value = ${value}; }`).join("\n")}
minimize pareto(cost, maximize value);
`);

// A model that needs an earlier realization.
writeFileSync(join(workspace, "upgrade.cgm"), `attribute cost;
mandatory requirement Host;
task Rent "<img src=x> Rent a server" { cost = 5; }
task Buy { cost = 3; }
refines Host { Rent; }
refines Host { Buy; }
minimize lex(numNewTasks, cost);
scenario Afresh { minimize cost; }
`);
const build = (task) => writeFileSync(join(workspace, "built.json"), JSON.stringify({ format: 1, realizations: [{ satisfied: ["Host", task] }] }));

// A model with an older version in git.
const git = (...words) => execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...words], { cwd: workspace });
writeFileSync(join(workspace, "changed.cgm"), "task Before { Penalty = 1; }\n");
git("init", "--quiet");
git("add", "changed.cgm");
git("commit", "--quiet", "--message", "Add a model");
writeFileSync(join(workspace, "changed.cgm"), "task After { Penalty = 1; }\n");

const { page, text, sees, diagram, node, quickly, command, step } = await openCode(workspace, ["--disable-workspace-trust"]);

// A preview may report late that it had the focus, so each try goes to the first group anew.
const goTo = (line, column = 1) => quickly(`:${line}:${column}`, `line ${line}`, ["Control+1"]);
const lineOf = (start) => readFileSync(join(workspace, "meeting.cgm"), "utf8").split("\n").findIndex((line) => line.startsWith(start)) + 1;

/**
 * Clicks a goal in the preview, and waits until the editor has taken the focus. That comes some time after
 * the click: a command typed before then would lose its palette, and land in the model's text.
 */
async function reveal(name) {
  const atLine = new RegExp(`Ln ${lineOf(`goal ${name}`)},`);
  assert.doesNotMatch(await text(".statusbar"), atLine);
  await node(name).click();
  await sees(".statusbar", atLine);
  await page.locator(".editor-instance .monaco-editor.focused").waitFor();
}

async function isOn(name, on) {
  await eventually(async () => assert.match(await node(name).getAttribute("class"), on ? /\bon\b/ : /\boff\b/));
}

async function denyInPreview(name) {
  await node(name).click({ button: "right" });
  await diagram.getByRole("menuitem", { name: `Deny ${name}` }).click();
}

step("hints show the realization", async () => {
  await page.locator(".explorer-item", { hasText: "meeting.cgm" }).dblclick({ timeout: 90_000 });
  await command("Toggle Primary Side Bar Visibility");
  await sees(".view-lines", /requirement LowCost ✓.*goal ByPerson ✗/);
  await sees(".codelens-decoration", /optimal: Weight -65, workTime 2, cost 0/);
  await sees(".statusbar", /Model: optimal/);
});

step("a cycle is an error until it is undone", async () => {
  await goTo(lineOf("goal CollectTimetables") - 1);
  await page.keyboard.type("refines ByPerson { CollectTimetables; }");
  await sees(".statusbar", /has errors/);
  await eventually(async () => {
    // The error of a half-typed line may still be the one shown.
    await page.keyboard.press("Escape");
    await page.keyboard.press("F8");
    await sees(".marker-widget", /is refined into itself/, 2);
  });
  await eventually(async () => assert.doesNotMatch(await text(".view-lines"), /✓/));
  await page.keyboard.press("Escape");
  await eventually(async () => {
    await page.keyboard.press("Control+z");
    assert.equal(await page.locator(".tab.dirty").count(), 0);
  });
  await sees(".view-lines", /goal ByPerson ✗/);
  await eventually(async () => assert.equal(await page.locator(".squiggly-error").count(), 0));
});

step("a new reward moves the optimum", async () => {
  await goTo(lineOf("requirement LowCost"), "requirement LowCost { Reward = ".length + 1);
  await page.keyboard.type("1");
  await sees(".codelens-decoration", /Weight -165/);
  await page.keyboard.press("Backspace");
  await sees(".codelens-decoration", /Weight -65/);
});

step("the preview is beside the text", async () => {
  await command("CGM: Open Diagram to the Side");
  await node("ScheduleMeeting").waitFor({ timeout: 60_000 });
  await reveal("BySystem");
  await goTo(1);
  await page.locator(".view-line span span", { hasText: "CollectFromSystemCalendar" }).first().hover();
  await sees(".monaco-hover", /a matter of cost/);
});

step("a command acts on the model of the preview that has the focus", async () => {
  await denyInPreview("UseLocalRoom");
  await isOn("UsePartnerInstitutions", true);
  await sees(".editor-group-container.active .tab.active", /Diagram/);
  await sees(".statusbar", /Model with trial marks: optimal/);
  await command("CGM: Clear Trial Marks");
  await isOn("UsePartnerInstitutions", false);
});

step("the preview tries marks, follows the scenario, and keeps its zoom", async () => {
  await diagram.getByRole("button", { name: "Zoom in" }).click();
  const scale = async () => (await diagram.locator("#stage").getAttribute("style")).match(/scale.*/)[0];
  const zoom = await scale();
  await denyInPreview("UseLocalRoom");
  await isOn("UsePartnerInstitutions", true);
  await reveal("UseLocalRoom");
  await sees(".view-lines", /UseLocalRoom ✗ \(trial: deny\)/);
  await command("CGM: Clear Trial Marks");
  await isOn("UsePartnerInstitutions", false);
  await command("CGM: Choose Scenario");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "NoRoomAtAll" }).click();
  await sees(".statusbar", /NoRoomAtAll: unrealizable/);
  await eventually(async () => assert.match(await node("LowCost").getAttribute("class"), /clash/));
  assert.equal(await scale(), zoom);
});

step("an edit keeps the view where it was", async () => {
  // One step in the page, since a later picture may replace the shape between two.
  const middle = () => diagram.locator("#viewer").evaluate((viewer) => {
    const frame = viewer.getBoundingClientRect();
    const box = viewer.querySelector('.node[data-name="ByPerson"]').getBoundingClientRect();
    return [box.x + box.width / 2 - frame.x, box.y + box.height / 2 - frame.y];
  });
  await diagram.getByRole("searchbox").fill("ByPerson");
  const before = await middle();
  await goTo(lineOf("goal CollectTimetables") - 1);
  await page.keyboard.type("task Extra; refines CollectTimetables { Extra; }");
  await node("Extra").waitFor({ state: "attached" });
  assert.deepEqual((await middle()).map(Math.round), before.map(Math.round));
  await diagram.getByRole("searchbox").fill("");
  await diagram.getByRole("button", { name: "Fit" }).click();
});

step("the preview has a dark look", async () => {
  configure({ "workbench.colorTheme": "Default Dark Modern" });
  await eventually(async () => assert.equal(await diagram.locator("#stage .node text").first().evaluate((text) => getComputedStyle(text).fill), "rgb(230, 237, 243)"));
});

step("markup in the preview stays text", async () => {
  await command("View: Close All Editors");
  await page.getByRole("button", { name: "Don't Save" }).click();
  await command("Toggle Primary Side Bar Visibility");
  await page.locator(".explorer-item", { hasText: "evil.cgm" }).dblclick();
  await sees(".view-lines", /✓/);
  await command("CGM: Open Diagram to the Side");
  await node("</text><script>").waitFor({ timeout: 60_000 });
  assert.equal(await diagram.locator("#stage script, #stage img, parsererror").count(), 0);
});

step("a click on a point shows its plan in the preview", async () => {
  configure({ "workbench.colorTheme": "Default Light Modern" });
  await command("View: Close All Editors");
  await page.locator(".explorer-item", { hasText: "front.cgm" }).dblclick();
  await command("Toggle Primary Side Bar Visibility");
  await sees(".codelens-decoration", /20 points of a larger front: cost 0 to 127/);
  await command("CGM: Open Diagram to the Side");
  await diagram.getByText("29 plans: the whole trade-off").waitFor({ timeout: 60_000 });
  await isOn("F0", false);
  assert.equal((await diagram.locator(".matrix").boundingBox()).y, (await diagram.locator(".plots").boundingBox()).y);
  await diagram.locator(".plot .knee").click();
  await isOn("F0", true);
  await isOn("F6", false);
  assert.match(await diagram.locator(".chosen-plan").innerText(), /the knee: cost 31, value 250/);
  assert.match(await diagram.locator(".caption").textContent(), /value = 250/);
});

step("the chosen point outlives an edit", async () => {
  configure({ "workbench.colorTheme": "Default Dark Modern" });
  await diagram.locator(".plot").press("End");
  await isOn("F6", true);
  await goTo(9, 'task F6 "Feature 6" { cost = 64; value = 9'.length + 1);
  await page.keyboard.press("Delete");
  await page.keyboard.type("1");
  await diagram.getByText("Plan 29 of 29: cost 127, value 421").waitFor();
  await isOn("F6", true);
});

step("three objectives get a plot for each pair", async () => {
  await goTo(10, "minimize pareto(cost, maximize value".length + 1);
  await page.keyboard.type(", numSatTasks");
  await page.keyboard.press("Escape");
  await eventually(async () => assert.equal(await diagram.locator(".picker:not(.stale) .plot").count(), 3));
});

step("a model without a front has no plans to choose from", async () => {
  await goTo(10, "minimize ".length + 1);
  for (let count = 0; count < "pareto".length; count++) await page.keyboard.press("Delete");
  await page.keyboard.type("lex");
  await diagram.locator("#choices").waitFor({ state: "hidden" });
  await isOn("F6", false);
  await command("File: Revert File");
  await command("Toggle Primary Side Bar Visibility");
});

step("a version from git is not waited for", async () => {
  await command("View: Close All Editors");
  await page.locator(".explorer-item", { hasText: "changed.cgm" }).dblclick();
  await sees(".statusbar", /Model: optimal/);
  await sees(".statusbar", /(main|master)\*/);
  await command("Git: Open File (HEAD)");
  await sees(".view-lines", /task Before/);
  await eventually(async () => assert.doesNotMatch(await text(".statusbar"), /Model:/));
  await command("CGM: Open Diagram to the Side");
  await sees(".notification-list-item", /This version of the model is not solved/);
  await command("View: Close Editor");
});

step("a for counts its rows, and hover lists them", async () => {
  await command("View: Close All Editors");
  await page.locator(".explorer-item", { hasText: "plan.cgm" }).dblclick();
  await sees(".view-lines", /3 of 4 rows satisfied/);
  await goTo(6, 2);
  await command("Show or Focus Hover");
  await sees(".monaco-hover", /✓ SHOP-1 · Café sign-up.*✗ SHOP-4 · Gift cards/);
});

step("columns complete in a half-typed line", async () => {
  await goTo(10, 99);
  await page.keyboard.type(" Reward = item.");
  await sees(".suggest-widget", /Key.*`Story Points`|`Story Points`.*Key/);
});

step("texts complete in a string", async () => {
  await page.keyboard.type("Value; requires item.Team != ");
  await page.keyboard.type('"');
  await sees(".suggest-widget", /Platform.*Web/);
});

step("rename says why a name from a table stays", async () => {
  await page.keyboard.press("Escape");
  await command("File: Revert File");
  await sees(".view-lines", /3 of 4 rows satisfied/);
  await goTo(14, 10);
  await page.keyboard.press("F2");
  await sees(".monaco-editor-overlaymessage", /comes from backlog.csv:2. Rename never rewrites a table/);
});

step("a name leads to its cell, and a bad cell is marked there", async () => {
  await page.keyboard.press("Escape");
  await page.keyboard.press("F12");
  await sees(".tab.active", /backlog.csv/);
  await sees(".statusbar", /Ln 2, Col 1\b/);
  await goTo(2, "SHOP-1,Café sign-up,".length + 1);
  await page.keyboard.type("x");
  await page.keyboard.press("Control+s");
  await page.locator(".squiggly-error").first().waitFor();
  await page.keyboard.press("F8");
  await sees(".marker-widget", /x8.*row 2, column `Story Points`/);
});

step("saving the table refreshes the results", async () => {
  await page.keyboard.press("Escape");
  await goTo(2, "SHOP-1,Café sign-up,".length + 1);
  for (const key of ["Delete", "Delete", "1", "Control+s"]) await page.keyboard.press(key);
  await eventually(async () => assert.equal(await page.locator(".squiggly-error").count(), 0));
  await page.locator(".tab", { hasText: "plan.cgm" }).click();
  await sees(".view-lines", /4 of 4 rows satisfied/);
  await goTo(14, 10);
  await command("Show or Focus Hover");
  await sees(".monaco-hover", /Café sign-up.*points = 1, value = 40, team = "Web".*Row 2 of backlog.csv/);
});

const compared = () => diagram.locator("#table:not(.stale) tr").evaluateAll((rows) => rows.map((row) => row.innerText.replace(/\s+/g, " ").trim()).join("\n"));
const compares = (pattern) => eventually(async () => assert.match(await compared(), pattern), 60);

step("one command compares the scenarios", async () => {
  await command("View: Close All Editors");
  await page.locator(".explorer-item", { hasText: "meeting.cgm" }).dblclick();
  await command("Toggle Primary Side Bar Visibility");
  // The scenario that was chosen outlasts the tab.
  await sees(".statusbar", /NoRoomAtAll: unrealizable/);
  await command("CGM: Compare Scenarios");
  await compares(/^top level .*NoRoomAtAll[^]*unrealizable[^]*Weight -65 [^]*GetRoomSuggestions ✓ ✓ ✓ ✗/);
  assert.match(await diagram.locator("#table").innerText(), /NoRoomAtAll, unrealizable: these 5 rules cannot all hold/);
});

step("the comparison follows an edit", async () => {
  configure({ "workbench.colorTheme": "Default Light Modern" });
  await goTo(lineOf("requirement LowCost"), "requirement LowCost { Reward = ".length + 1);
  await page.keyboard.type("1");
  await compares(/Weight -165 /);
  await command("File: Revert File");
  await compares(/Weight -65 /);
});

step("a model that needs an earlier realization names the setting", async () => {
  await command("View: Close All Editors");
  await command("Toggle Primary Side Bar Visibility");
  await page.locator(".explorer-item", { hasText: "upgrade.cgm" }).dblclick();
  await sees(".codelens-decoration", /needs an earlier realization.*cgm\.since/);
  configure({ "cgm.since": "built.json" });
  await page.locator(".squiggly-error").first().waitFor();
  await page.keyboard.press("F8");
  await sees(".marker-widget", /there is no `built.json`/);
});

step("with the setting it is solved, and follows the saved plan", async () => {
  await page.keyboard.press("Escape");
  build("Buy");
  await sees(".codelens-decoration", /optimal: numNewTasks 0, cost 3/);
  build("Rent");
  await sees(".codelens-decoration", /optimal: numNewTasks 0, cost 5/);
  await command("CGM: Compare Scenarios");
  await compares(/<img src=x> Rent a server ✓ ✗/);
  assert.equal(await diagram.locator("#table img").count(), 0);
});

step("a missing server is explained, and a restart mends it", async () => {
  configure({ "cgm.server.path": join(home, "nowhere") });
  await sees(".notification-list-item", /cgm.server.path names/);
  await sees(".statusbar", /no server/);
  configure({ "cgm.since": "built.json" });
  await command("CGM: Restart Server");
  await sees(".statusbar", /Model: optimal/);
});

step("nested loops have a summary, and a name with indices has a hover", async () => {
  for (const file of ["rota.cgm", "free.csv", "days.csv"]) copyFileSync(join(root, "examples/rota", file), join(workspace, file));
  await command("View: Close All Editors");
  await quickly("rota.cgm", "rota.cgm");
  await sees(".view-lines", /6 of 17 tasks satisfied/);
  await goTo(9, 19);
  await command("Show or Focus Hover");
  await sees(".monaco-hover", /6 of 17 names satisfied.*Index 3: Early, Late/);
});

step("a task from a workbook can be tried in another stage", async () => {
  for (const file of ["quarters.cgm", "plan.xlsx"]) copyFileSync(join(root, "examples/quarters", file), join(workspace, file));
  await command("View: Close All Editors");
  await command("Notifications: Clear All Notifications");
  await quickly("quarters.cgm", "quarters.cgm");
  await sees(".codelens-decoration", /optimal: worth 909/);
  await command("CGM: Open Diagram to the Side");
  await node("L-11").click({ button: "right" });
  await diagram.getByRole("menuitem", { name: "Finish in Q4" }).click();
  await sees(".codelens-decoration", /optimal: worth 893.*deny L-11@Q3/);
});
