// Reports in a browser, and models that several tests draw.

import { spawnSync } from "node:child_process";
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach } from "node:test";
import { pathToFileURL } from "node:url";

import { launchBrowser, programs, root, temporaryFolder } from "./support.mjs";

const [browser, folder] = [await launchBrowser(), temporaryFolder()];
const troubles = [];
let count = 0;
after(() => browser.close());
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  assert.deepEqual(troubles.splice(0), []);
});

export const PHONE = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };

/** Draws a model, and opens the file. Any error, dialog or further request fails the test. */
export async function open(model, { options = [], format = "html", ...device } = {}) {
  const file = join(folder, `${count++}.${format}`);
  assert.equal(spawnSync(join(programs, "cgm"), ["draw", model, "-o", file, ...options]).status, 0);
  const page = await browser.newPage({ viewport: { width: 1300, height: 1000 }, offline: true, ...device });
  const url = pathToFileURL(file).href;
  page.on("pageerror", (error) => troubles.push(error));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url().startsWith(url) || troubles.push(request.url()));
  await page.goto(url);
  return page;
}

export const example = (name) => join(root, "examples", name);

export function saved(text, name = "model.cgm") {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export const times = (count, text) => Array.from({ length: count }, (_, n) => text(n)).join("\n");

/** The visible rows of the table that follows a selector, each as its cells' texts. */
export const rows = (page, selector) => page.locator(`${selector} table:visible`).first().locator("tbody tr:visible")
  .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.innerText.trim().replace(/\s*\n\s*/g, " · "))));

/** Each of its 64 sets of tasks is a point: point n + 1 has the tasks that are the bits of n. */
export function bits() {
  const tasks = times(6, (bit) => `task T${bit} "Task ${bit}" { cost = ${2 ** bit}; value = ${2 ** bit}; }`);
  return saved(`attribute cost; attribute value; ${tasks} minimize pareto(cost, maximize value);`);
}

export const TEAMS = `attribute cost; attribute value; attribute team: text; attribute site: text;
  task A "Login" { cost = 4; value = 5; team = "Web"; site = "Oslo"; }
  task B { cost = 2; value = 2; team = "web"; site = "Rome"; }
  task C { cost = 1; value = 1; team = "App"; site = "Rome"; }
  /// The budget
  constraint cost <= 5;
  constraint A implies value >= 3;`;
