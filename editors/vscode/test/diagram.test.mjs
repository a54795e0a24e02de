// The diagram in the report: by mouse, keyboard and touch.

import assert from "node:assert/strict";
import { test } from "node:test";

import { example, open, PHONE, saved, times } from "./pages.mjs";
import { eventually } from "./support.mjs";

const shape = (page, name) => page.locator(`#stage [data-name="${name}"]`);
const scrolled = (page) => page.evaluate(() => scrollY);

/** Opens a report at its diagram. */
async function diagram(model, settings) {
  const page = await open(model, settings);
  await page.locator("#viewer").scrollIntoViewIfNeeded();
  return page;
}

test("the diagram pans, zooms and finds a name", async () => {
  const page = await diagram(example("meeting.cgm"));
  const box = () => page.locator('#stage [data-name="ByPerson"]').boundingBox();
  const [first, frame] = [await box(), await page.locator("#viewer").boundingBox()];
  await page.mouse.move(first.x, first.y);
  await page.mouse.down();
  await page.mouse.move(first.x + 90, first.y, { steps: 3 });
  await page.mouse.up();
  assert.ok(Math.abs((await box()).x - first.x - 90) < 3);
  await page.getByRole("button", { name: "Zoom in" }).click();
  assert.ok((await box()).width > 1.2 * first.width);
  await page.locator("#search").fill("by person");
  assert.equal(await page.locator("#matches").innerText(), "1 found");
  const found = await box();
  assert.ok(Math.abs(found.x + found.width / 2 - frame.x - frame.width / 2) < 10);
});

test("each text lies inside its shape", async () => {
  const page = await open(example("meeting.cgm"), { format: "svg" });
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
  const page = await diagram(example("meeting.cgm"));
  for (const [width, height] of [[1400, 900], [1000, 1700]]) {
    await page.setViewportSize({ width, height });
    await page.reload();
    const { size, isWhole, isWide } = await sight(page);
    assert.ok(size >= 10 && isWhole, `${size} px in ${width} by ${height}`);
    assert.equal(isWide, width > height);
  }
  const large = await open(saved(choices(60)));
  await large.setViewportSize({ width: 1400, height: 900 });
  await large.reload();
  const { size, isWhole } = await sight(large);
  assert.ok(size >= 10 && !isWhole);
  await large.getByRole("button", { name: "Fit" }).click();
  assert.ok((await sight(large)).isWhole);
});

/** So many goals, each with a cheap way and a dear one of three parts. */
function choices(count) {
  const choice = (n) => `mandatory requirement G${n}; refines G${n} { Cheap${n}; Dear${n}; } task Cheap${n} { Penalty = 1; }
    goal Dear${n}; refines Dear${n} { A${n}, B${n}, C${n}; } task A${n} { Penalty = 5; } task B${n}; task C${n};`;
  return `${times(count, choice)} minimize lex(Penalty, numSatTasks);`;
}

test("denied subtrees of a large model start folded, and a click folds and unfolds", async () => {
  const page = await diagram(saved(choices(15)));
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
  await page.locator("#search").fill("C14");
  assert.ok(await node("C14").isVisible());
});

test("many links to a score show when one of their ends is selected", async () => {
  const tasks = Array.from({ length: 40 }, (_, n) => `task T${n} { ease = ${n % 2 ? -n : n + 1}; }`);
  const model = `attribute ease; mandatory requirement Easy { requires ease >= 30; } ${tasks.join(" ")}`;
  const page = await open(saved(model));
  const weights = () => page.locator("#stage .link .label").allTextContents();
  assert.deepEqual(await weights(), []);
  await page.locator('#stage [data-name="T7"]').click();
  assert.deepEqual(await weights(), ["−7"]);
  await page.locator('#stage [data-name="Easy"]').click();
  assert.equal((await weights()).length, 40);
});

test("the search finds an element that is not drawn, with all the goals that it serves", async () => {
  const model = `${choices(400)} task Shared "Shared store" { Penalty = 9; }
    refines Dear398 { Shared; } refines Dear399 { Shared; }`;
  const page = await open(saved(model));
  await page.locator("#search").fill("shared store");
  assert.equal(await shape(page, "Shared").count(), 0);
  assert.equal(await page.locator("#matches").innerText(), "1 found");
  assert.equal(await page.locator("#listings").innerText(), "Shared Shared store · Not in the plan. Not drawn. Serves Dear398; Dear399; G398; G399");
});

test("a match is scrolled to", async () => {
  const page = await open(saved(choices(15)), { viewport: { width: 900, height: 600 } });
  await page.locator("#search").evaluate((field) => field.scrollIntoView({ block: "end" }));
  await page.locator("#search").fill("C14");
  const { x, y, width, height } = await shape(page, "C14").boundingBox();
  assert.ok(x >= 0 && x + width <= 900 && y >= 0 && y + height <= 600, `${x}, ${y}`);
});

test("the keyboard selects, folds and unfolds", async () => {
  const page = await diagram(saved(choices(1)));
  const selected = () => page.locator("#stage .node.selected").getAttribute("data-name");
  await page.locator("#viewer").press("ArrowDown");
  assert.equal(await selected(), "G0");
  await page.keyboard.press("Enter");
  assert.ok(await shape(page, "Cheap0").isHidden());
  await page.keyboard.press("Enter");
  assert.ok(await shape(page, "Cheap0").isVisible());
  await page.keyboard.press("ArrowDown");
  assert.match(await selected(), /Cheap0|Dear0/);
  assert.match(await page.locator("#listings").innerText(), /Serves G0/);
});

test("the wheel scrolls the page, and zooms only with Ctrl", async () => {
  const page = await diagram(example("meeting.cgm"));
  const width = async () => (await shape(page, "ByPerson").boundingBox()).width;
  const [first, start] = [await width(), await scrolled(page)];
  await page.locator("#viewer").hover();
  await page.mouse.wheel(0, 100);
  await eventually(async () => assert.ok((await scrolled(page)) > start), 5);
  assert.ok(Math.abs((await width()) - first) < 1);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -200);
  await eventually(async () => assert.ok((await width()) > 1.2 * first), 5);
});

test("a swipe scrolls the page, and a pinch zooms the diagram", async () => {
  const page = await diagram(example("meeting.cgm"), PHONE);
  const session = await page.context().newCDPSession(page);
  const touch = async (fingers) => {
    for (let step = 0; step <= 10; step++) {
      await session.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints: fingers(step) });
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  const width = async () => (await shape(page, "ByPerson").boundingBox()).width;
  const [first, start, frame] = [await width(), await scrolled(page), await page.locator("#viewer").boundingBox()];
  const y = frame.y + frame.height / 2;
  await touch((step) => [{ x: 170 - 6 * step, y }, { x: 220 + 6 * step, y }]);
  await eventually(async () => assert.ok((await width()) > 2 * first), 5);
  assert.equal(await page.evaluate(() => visualViewport.scale), 1);
  await touch((step) => [{ x: 200, y: y - 12 * step }]);
  await eventually(async () => assert.ok((await scrolled(page)) > start + 50), 5);
});
