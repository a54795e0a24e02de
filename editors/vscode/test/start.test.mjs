// A new user's first minutes in a real VS Code, in a folder that is not trusted at first.

import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { openCode } from "./code.mjs";
import { eventually, programs, temporaryFolder } from "./support.mjs";

const workspace = join(temporaryFolder(), "models");
mkdirSync(join(workspace, ".vscode"), { recursive: true });

// The folder names a server of its own, which leaves a mark and fails.
const mark = join(workspace, "was-run");
writeFileSync(join(workspace, "server.sh"), `#!/bin/sh\ntouch '${mark}'\necho 'libz3.so: cannot open shared object file' >&2\nexit 127\n`, { mode: 0o755 });
const settings = join(workspace, ".vscode/settings.json");
writeFileSync(settings, JSON.stringify({ "cgm.server.path": "./server.sh", "editor.minimap.enabled": false }));

const server = join(programs, "cgm-lsp");
const { page, sees, diagram, node, command, answer, step } = await openCode(workspace, []);
const choose = (label) => page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click();

step("the walkthrough is offered", async () => {
  await page.getByRole("button", { name: "No, I don't trust the authors" }).click({ timeout: 90_000 });
  await sees(".statusbar", /Restricted Mode/);
  await command("Toggle Primary Side Bar Visibility");
  await command("Welcome: Open Walkthrough");
  await choose("Get Started with Goal Models");
  await sees(".getting-started-step.expanded", /Create a model/);
});

step("its first step gives a solved model", async () => {
  await page.locator(".getting-started-step .monaco-button", { hasText: "New Model" }).click();
  await choose("A first model");
  await answer(/Save the New Model/, join(workspace, "trip.cgm"));
  await sees(".view-lines", /task Fly ✗.*task Train ✓/);
  await sees(".statusbar", /Model: optimal/);
  await page.locator(".getting-started-step", { hasText: "Create a model" }).locator(".codicon.complete").waitFor();
});

step("its last step draws the model beside the text", async () => {
  await page.locator(".getting-started-step", { hasText: "See the diagram" }).click();
  // The walkthrough's page is a webview too, and a diagram that starts while it loads may get no script.
  await diagram.getByText("The diagram shows the best plan").waitFor();
  await page.locator(".getting-started-step .monaco-button", { hasText: "Open Diagram" }).click();
  await eventually(async () => assert.match(await node("Train").getAttribute("class", { timeout: 1000 }), /\bon\b/));
  await sees(".view-lines", /task Train ✓/);
});

step("a template comes with its tables, and replaces none", async () => {
  await command("View: Close All Editors");
  await command("CGM: New Model");
  await choose("Security controls");
  await answer(/Save the New Model/, join(workspace, "audit.cgm"));
  await sees(".statusbar", /Model: optimal/);

  writeFileSync(join(workspace, "controls.csv"), "my own figures");
  const before = readdirSync(workspace);
  await command("CGM: New Model");
  await choose("Security controls");
  await answer(/Save the New Model/, join(workspace, "again.cgm"));
  await sees(".notification-list-item", /Nothing was saved.*controls.csv/);
  assert.deepEqual(readdirSync(workspace), before);
  assert.equal(readFileSync(join(workspace, "controls.csv"), "utf8"), "my own figures");
});

step("the folder's own server is run only once it is trusted", async () => {
  await command("Notifications: Clear All Notifications");
  assert.equal(existsSync(mark), false);
  await command("Workspaces: Manage Workspace Trust");
  await page.getByRole("button", { name: /^Trust/ }).first().click();
  await sees(".notification-list-item", /server.sh cannot start: libz3.so: cannot open shared object file\. Clear the setting/);
  assert.equal(existsSync(mark), true);
});

step("a server that cannot start is replaced from the message", async () => {
  // A click may miss a message that is still sliding in. Each restart gives the message anew.
  await eventually(async () => {
    await command("CGM: Restart Server");
    await page.getByRole("button", { name: "Locate Server" }).first().click({ timeout: 5000 });
    await sees(".quick-input-title", /Locate cgm-lsp/, 5);
  });
  await answer(/Locate cgm-lsp/, server);
  await eventually(() => assert.equal(JSON.parse(readFileSync(settings, "utf8"))["cgm.server.path"], server));
  await command("View: Close All Editors");
  await page.keyboard.press("Control+Shift+E");
  await page.locator(".explorer-item", { hasText: "trip.cgm" }).dblclick();
  await sees(".statusbar", /Model: optimal/);
});
