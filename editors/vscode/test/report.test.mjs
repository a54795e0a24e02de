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
async function open(model, name, ...options) {
  assert.equal(spawnSync(join(programs, "cgm"), ["draw", model, "-o", join(folder, name), ...options]).status, 0);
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

/** The plot takes the click, and finds the point that is nearest. */
async function clickOn(page, point) {
  const { x, y, width, height } = await point.boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
}

/** Each of its 64 sets of tasks is a point: point n + 1 has the tasks that are the bits of n. */
function bits() {
  const tasks = [0, 1, 2, 3, 4, 5].map((bit) => `task T${bit} "Task ${bit}" { cost = ${2 ** bit}; value = ${2 ** bit}; }`);
  writeFileSync(join(folder, "bits.cgm"), `attribute cost; attribute value; ${tasks.join(" ")} minimize pareto(cost, maximize value);`);
  return join(folder, "bits.cgm");
}

const satisfied = (page) => page.locator("#stage .node.on").evaluateAll((nodes) => nodes.map((node) => node.dataset.name));

test("any point can be chosen, in the plot, in the matrix or by key", async () => {
  const { page, troubles } = await open(bits(), "bits.html");
  assert.equal(await page.locator(".plot .point").count(), 10);
  const { x, y, width, height } = await page.locator(".plot .dots").first().evaluate((dots) => {
    const { x, y, width, height } = dots.getBoundingClientRect();
    return { x, y, width, height };
  });
  await page.mouse.click(x + (width * 37) / 63, y + (height * 26) / 63);
  assert.equal(await page.locator(".chosen-plan").innerText(), "Plan 38 of 64: cost 37, value 37");
  assert.deepEqual(await satisfied(page), ["T0", "T2", "T5"]);
  assert.equal(await page.locator(".plan").innerText(), "Tasks to do: 3 of 6. Task 0 · Task 2 · Task 5");
  await page.keyboard.press("ArrowLeft");
  assert.deepEqual(await satisfied(page), ["T2", "T5"]);
  await page.getByRole("button", { name: "Plan 64 of 64" }).press("Enter");
  assert.equal((await satisfied(page)).length, 6);
  assert.deepEqual(await page.locator(".matrix .chosen").allInnerTexts(), ["64", "63", "63", ..."●●●●●●"]);
  await page.locator(".matrix tbody td").first().click();
  assert.deepEqual(await satisfied(page), []);
  assert.deepEqual(troubles, []);
});

test("three objectives get a plot for each pair, and ties get none", async () => {
  const three = await open(join(root, "examples/meeting.cgm"), "three.html", "--minimize", "pareto(Weight, workTime, numSatTasks)");
  assert.equal(await three.page.locator(".plot:visible").count(), 3);
  await clickOn(three.page, three.page.locator(".plot:visible").last().locator(".point").last());
  assert.match(await three.page.locator(".chosen-plan:visible").innerText(), /^Plan 5 of 5: Weight 25/);
  const ties = await open(bits(), "ties.html", "--any", "--all");
  assert.equal(await ties.page.locator(".plot").count(), 0);
  await ties.page.getByRole("button", { name: "Next plan" }).click();
  assert.equal(await ties.page.locator(".chosen-plan").innerText(), "Plan 2 of 64");
  assert.deepEqual([...three.troubles, ...ties.troubles], []);
});

test("a point of the front selects its realization everywhere", async () => {
  const { page, troubles } = await open(join(root, "examples/release.cgm"), "release.html");
  assert.equal(await page.locator(".card").count(), 3);
  assert.match(await page.locator(".card").last().innerText(), /No plan[^]*days <= capacity/);
  await page.getByRole("button", { name: "TradeOff" }).click();
  const node = page.locator('#stage [data-name="Enterprise"]');
  const cell = page.locator("tr", { hasText: "Win enterprise" }).locator('[data-scenario="1"]');
  await page.locator(".plot").press("Home");
  assert.match(await node.getAttribute("class"), /\bon\b/);
  assert.equal(await cell.innerText(), "✓ yes");
  await clickOn(page, page.locator(".plot .point").last());
  assert.match(await node.getAttribute("class"), /\boff\b/);
  assert.equal(await cell.innerText(), "✗ no");
  assert.match(await page.locator(".card").nth(1).innerText(), /-15/);
  assert.match(await page.locator("#caption").textContent(), /revenue = -15/);
  assert.match(await page.locator(".card").first().innerText(), /165/);
  assert.deepEqual(troubles, []);
});

test("the diagram pans, zooms and finds a name", async () => {
  const { page, troubles } = await open(join(root, "examples/meeting.cgm"), "meeting.html");
  const box = () => page.locator('#stage [data-name="ByPerson"]').boundingBox();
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

/** How high the names are on the screen, in pixels, and whether the whole diagram is in its frame. */
const sight = (page) => page.locator("#stage svg").evaluate((svg) => {
  const [whole, frame] = [svg.getBoundingClientRect(), svg.closest(".viewer").getBoundingClientRect()];
  const size = parseFloat(getComputedStyle(svg.querySelector(".name")).fontSize) * whole.width / svg.width.baseVal.value;
  return { size, isWhole: whole.right <= frame.right + 1 && whole.bottom <= frame.bottom + 1, isWide: whole.width > whole.height };
});

test("a diagram opens readable, in the shape of its window", async () => {
  const { page, troubles } = await open(join(root, "examples/meeting.cgm"), "readable.html");
  for (const [width, height] of [[1400, 900], [1000, 1700]]) {
    await page.setViewportSize({ width, height });
    await page.reload();
    const { size, isWhole, isWide } = await sight(page);
    assert.ok(size >= 10 && isWhole, `${size} px in ${width} by ${height}`);
    assert.equal(isWide, width > height);
  }
  const large = await open(saved("choices.cgm", choices(60)), "large.html");
  await large.page.setViewportSize({ width: 1400, height: 900 });
  await large.page.reload();
  const { size, isWhole } = await sight(large.page);
  assert.ok(size >= 10 && !isWhole);
  await large.page.getByRole("button", { name: "Fit" }).click();
  assert.ok((await sight(large.page)).isWhole);
  assert.deepEqual([...troubles, ...large.troubles], []);
});

/** So many goals, each with a cheap way and a dear one of three parts. */
function choices(count) {
  const choice = (n) => `mandatory requirement G${n}; refines G${n} { Cheap${n}; Dear${n}; } task Cheap${n} { Penalty = 1; }
    goal Dear${n}; refines Dear${n} { A${n}, B${n}, C${n}; } task A${n} { Penalty = 5; } task B${n}; task C${n};`;
  return `${Array.from({ length: count }, (_, n) => choice(n)).join("\n")} minimize lex(Penalty, numSatTasks);`;
}

test("denied subtrees of a large model start folded, and a click folds and unfolds", async () => {
  const { page, troubles } = await open(saved("choices.cgm", choices(15)), "folded.html");
  const node = (name) => page.locator(`#stage [data-name="${name}"]`);
  const tag = async (name) => page.locator(`#stage .tag[data-item="${await node(name).getAttribute("data-item")}"]`);
  assert.equal(await page.locator("#stage .node:visible").count(), 45);
  assert.equal(await (await tag("Dear0")).locator(".count:visible").textContent(), "+3");
  const before = await node("Dear0").boundingBox();
  await node("Dear0").click();
  assert.ok(await node("A0").isVisible());
  assert.ok(Math.abs((await node("Dear0").boundingBox()).y - before.y) < 2);
  await (await tag("G0")).click();
  assert.equal(await page.locator("#stage .node:visible").count(), 43);
  await page.getByRole("searchbox").fill("C14");
  assert.ok(await node("C14").isVisible());
  assert.deepEqual(troubles, []);
});

test("many links to a score show when one of their ends is selected", async () => {
  const tasks = Array.from({ length: 40 }, (_, n) => `task T${n} { ease = ${n % 2 ? -n : n + 1}; }`);
  const model = `attribute ease; mandatory requirement Easy { requires ease >= 30; } ${tasks.join(" ")}`;
  const { page, troubles } = await open(saved("scores.cgm", model), "scores.html");
  const weights = () => page.locator("#stage .link .label").allTextContents();
  assert.deepEqual(await weights(), []);
  await page.locator('#stage [data-name="T7"]').click();
  assert.deepEqual(await weights(), ["−7"]);
  await page.locator('#stage [data-name="Easy"]').click();
  assert.equal((await weights()).length, 40);
  assert.deepEqual(troubles, []);
});

/** A table's visible rows, each as its cells' texts. */
const rows = (page, table) => page.locator(`${table}:visible tbody tr`).evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.innerText.trim())));

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const TEAMS = `attribute cost; attribute value; attribute team: text; attribute site: text;
  task A "Login" { cost = 4; value = 5; team = "Web"; site = "Oslo"; }
  task B { cost = 2; value = 2; team = "web"; site = "Rome"; }
  task C { cost = 1; value = 1; team = "App"; site = "Rome"; }
  /// The budget
  constraint cost <= 5;
  constraint A implies value >= 3;`;

test("limits, ties, expectations and the comparison are shown", async () => {
  const { page, troubles } = await open(saved("teams.cgm", `${TEAMS} maximize value; expect value == 6; expect always not B;
    scenario Idle { minimize 0; expect possible A and B; }`), "teams.html");
  assert.deepEqual(await rows(page, ".limits"), [["The budget", "5 of 5", "", "binds"], ["A implies value >= 3", "6, at least 3", "", "does not bind"]]);
  assert.match(await page.locator(".card").first().innerText(), /no other is as good[^]*1 expectation not met/);
  assert.match(await page.locator(".card").last().innerText(), /One of 6 best plans/);
  assert.deepEqual(await rows(page, ".expectations"), [
    ["As modelled", "In every possible plan: not B", "✗ fails", "In one such plan, B is satisfied."],
    ["Idle", "In some possible plan: A and B", "✗ fails", "Ruled out by: The budget."],
    ["As modelled", "In every best plan: value == 6", "✓ holds", ""],
  ]);
  assert.deepEqual((await rows(page, ".comparison")).at(-1), ["C", "✓", "✗"]);
  await page.getByRole("button", { name: "Idle" }).click();
  assert.deepEqual(await rows(page, ".limits"), [["The budget", "0 of 5", "", "does not bind"]]);
  const any = await open(join(folder, "teams.cgm"), "any.html", "--any");
  assert.deepEqual((await rows(any.page, ".expectations")).at(-1), ["As modelled", "In every best plan: value == 6", "not checked", ""]);
  assert.deepEqual([...troubles, ...any.troubles], []);
});

test("limits and groups follow the chosen plan", async () => {
  const { page, troubles } = await open(saved("front.cgm", `${TEAMS} minimize pareto(cost, maximize value);`), "front.html", "--by", "site");
  const used = () => page.locator(".bar:visible").evaluate((bar) => bar.style.getPropertyValue("--used"));
  await page.locator(".plot").press("End");
  assert.deepEqual(await rows(page, ".groups"), [["Oslo", "1", "4", "5", "Login"], ["Rome", "1", "1", "1", "C"], ["Total", "2", "5", "6", ""]]);
  assert.equal(await used(), "100%");
  await page.getByRole("combobox", { name: "Group by" }).selectOption("team");
  await page.locator(".plot").press("ArrowLeft");
  await page.locator(".plot").press("ArrowLeft");
  assert.deepEqual(await rows(page, ".groups"), [["App", "1", "1", "1", "C"], ["Web", "1", "2", "2", "B"], ["Total", "2", "3", "3", ""]]);
  assert.deepEqual(await rows(page, ".limits"), [["The budget", "3 of 5", ""], ["A implies value >= 3", "does not apply", ""]]);
  assert.equal(await used(), "60%");
  assert.deepEqual(troubles, []);
});

test("a task is grouped under the stage that brings it", async () => {
  saved("part.cgm", 'attribute cost; attribute team: text; task A { cost = 1; team = "Web"; } task B { cost = 2; team = "Web"; }');
  const model = saved("staged.cgm", `import "part.cgm" as r1; import "part.cgm" as r2; stages r1, r2; assert r2.A, r2.B; deny r1.B;
    minimize pareto(r1.cost, r2.cost - r1.cost);`);
  const { page, troubles } = await open(model, "staged.html");
  const web = async () => (await rows(page, ".groups")).filter(([name]) => name.endsWith("Web"));
  await page.locator(".plot").press("Home");
  assert.deepEqual(await web(), [["r1: Web", "0", "0", ""], ["r2: Web", "2", "3", "A B"]]);
  await page.locator(".plot").press("End");
  assert.deepEqual(await web(), [["r1: Web", "1", "1", "A"], ["r2: Web", "1", "2", "B"]]);
  assert.deepEqual(troubles, []);
});

test("only a web address becomes a link", async () => {
  const long = `https://example.org/${"a".repeat(100)}?b=1&c=2`;
  const texts = [long, "javascript:alert(1)", "data:text/html,x", "https://example.org/a b", 'https://example.org/\\"><img src=x>', "<i>x</i>"];
  const tasks = texts.map((text, index) => `task T${index} "${text}" { cost = 1; link = "${text}"; }\n/// ${text}\nconstraint T${index}.cost >= 1;\n/// ${text}\nexpect T${index};`);
  const { page, troubles } = await open(saved("links.cgm", `attribute cost; attribute link: text; ${tasks.join("\n")} scenario S { }`), "links.html", "--by", "link");
  const links = await page.locator("a").evaluateAll((all) => all.map((link) => `${link.href} ${link.rel}`));
  assert.deepEqual([...new Set(links)], [`${long} noopener noreferrer`]);
  assert.equal(await page.locator(".table").last().locator("a").count(), 2);
  assert.equal(await page.locator("img, i").count(), 0);
  assert.deepEqual(troubles, []);
});
