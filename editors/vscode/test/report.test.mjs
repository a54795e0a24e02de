import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { launchBrowser, programs, root, temporaryFolder } from "./support.mjs";

const [browser, folder] = [await launchBrowser(), temporaryFolder()];
after(() => browser.close());

/** Draws a model, and opens the file. Any error, dialog or further request is a trouble. */
async function open(model, name) {
  assert.equal(spawnSync(join(programs, "cgm"), ["draw", model, "-o", join(folder, name)]).status, 0);
  const [page, troubles] = [await browser.newPage({ viewport: { width: 1300, height: 1700 } }), []];
  await page.context().setOffline(true);
  const url = pathToFileURL(join(folder, name)).href;
  page.on("pageerror", (error) => troubles.push(error));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === url || troubles.push(request.url()));
  await page.goto(url);
  return { page, troubles };
}

test("a point of the front selects its realization everywhere", async () => {
  const { page, troubles } = await open(join(root, "examples/release.cgm"), "release.html");
  assert.equal(await page.locator(".card").count(), 3);
  assert.match(await page.locator(".card").last().innerText(), /No plan[^]*days <= capacity/);
  await page.getByRole("button", { name: "TradeOff" }).click();
  const node = page.locator('.picture:visible [data-name="Enterprise"]');
  const cell = page.locator("tr", { hasText: "Win enterprise" }).locator('[data-scenario="1"]');
  assert.match(await node.getAttribute("class"), /\bon\b/);
  assert.equal(await cell.innerText(), "✓ yes");
  await page.locator(".plot circle").last().click();
  assert.match(await node.getAttribute("class"), /\boff\b/);
  assert.equal(await cell.innerText(), "✗ no");
  assert.match(await page.locator(".card").nth(1).innerText(), /-15/);
  assert.match(await page.locator(".picture:visible .caption").textContent(), /revenue = -15/);
  assert.match(await page.locator(".card").first().innerText(), /165/);
  assert.deepEqual(troubles, []);
});

test("the diagram pans, zooms and finds a name", async () => {
  const { page, troubles } = await open(join(root, "examples/meeting.cgm"), "meeting.html");
  const box = () => page.locator('.picture:visible [data-name="ByPerson"]').boundingBox();
  const [first, frame] = [await box(), await page.locator("#viewer").boundingBox()];
  await page.mouse.move(first.x, first.y);
  await page.mouse.down();
  await page.mouse.move(first.x + 90, first.y, { steps: 3 });
  await page.mouse.up();
  assert.ok(Math.abs((await box()).x - first.x - 90) < 3);
  await page.getByRole("button", { name: "Zoom in" }).click();
  assert.ok((await box()).width > 1.2 * first.width);
  await page.getByRole("searchbox").fill("by person");
  assert.equal(await page.locator("#matches").innerText(), "1 found");
  const found = await box();
  assert.ok(Math.abs(found.x + found.width / 2 - frame.x - frame.width / 2) < 10);
  assert.deepEqual(troubles, []);
});

test("markup in names and titles stays text", async () => {
  const evil = "</text></title></script><script>alert(1)</script><img src=x>&amp;";
  const [name, model] = [`\`${evil}\``, join(folder, "<b>.cgm")];
  writeFileSync(model, `attribute \`<i>${evil}\` "${evil}"; requirement ${name} "${evil}" { \`<i>${evil}\` = count(T); Reward = 1; }
    task T { Penalty = 1; } ${name} requires T;
    scenario ${name} "${evil}" { minimize pareto(Penalty, maximize \`<i>${evil}\`); }
    scenario No { assert ${name}; deny T; }`);
  for (const file of ["evil.html", "evil.svg"]) {
    const { page, troubles } = await open(model, file);
    assert.equal(await page.locator(".node").first().getAttribute("data-name"), evil);
    assert.equal(await page.locator("img, i, parsererror").count(), 0);
    assert.equal(await page.locator("script").count(), file.endsWith("html") ? 2 : 0);
    assert.deepEqual(troubles, []);
  }
});

test("each text lies inside its shape", async () => {
  const { page } = await open(join(root, "examples/meeting.cgm"), "meeting.svg");
  const outside = await page.locator(".node text").evaluateAll((texts) =>
    texts.filter((text) => {
      const [{ x, y, width, height }, outline] = [text.getBBox(), text.parentNode.querySelector(".outline")];
      return ![x, x + width].every((end) => outline.isPointInFill(new DOMPoint(end, y + height / 2)));
    }).map((text) => text.textContent));
  assert.deepEqual(outside, []);
});
