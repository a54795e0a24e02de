// The report on paper, on a phone, without scripts, in the dark, and from right to left.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";

import { example, open, PHONE, saved, times } from "./pages.mjs";

/** The room inside the margins of a sheet, in pixels. */
const SHEETS = { A4: { width: 688, height: 1016 }, Letter: { width: 710, height: 950 } };
const MODELS = ["meeting.cgm", "release.cgm", "quarters/quarters.cgm", "buying/buying.cgm"];

/** A model whose tables have many columns. */
const wide = () => saved(`${times(12, (n) => `attribute a${n} "Spending in the year ${2030 + n}";`)}
  task A "A task with a title of some length" { ${times(12, (n) => `a${n} = 1_234_567;`)} } assert A;
  ${times(8, (n) => `scenario Circumstance${n} { }`)}`);

test("in print, the whole diagram and every column are on the sheet", async () => {
  for (const model of [...MODELS.map(example), wide()]) {
    for (const [name, viewport] of Object.entries(SHEETS)) {
      const page = await open(model, { viewport });
      await page.emulateMedia({ media: "print" });
      await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
      const beyond = await page.locator(":is(th, td, #stage .node):visible").evaluateAll((all) =>
        all.filter((part) => part.getBoundingClientRect().right > innerWidth + 1).map((part) => part.textContent));
      assert.deepEqual(beyond, [], `${model} on ${name}`);
      const [picture, frame] = [await page.locator("#stage > svg").boundingBox(), await page.locator("#viewer").boundingBox()];
      assert.ok(picture.height <= frame.height + 1 && frame.height < viewport.height, `${model} on ${name}`);
    }
  }
});

test("on a phone, names have room, and only a table scrolls sideways", async () => {
  for (const model of [...MODELS.map(example), wide()]) {
    const page = await open(model, PHONE);
    const widths = await page.locator("table:not(.figures, .matrix *) tbody th:visible").evaluateAll((all) => all.map((name) => name.offsetWidth));
    assert.ok(Math.min(...widths) >= 130, `${model}: ${Math.min(...widths)} px`);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, model);
  }
});

test("the first screen tells the decision", async () => {
  for (const device of [{ viewport: { width: 1280, height: 720 } }, PHONE]) {
    const page = await open(example("quarters/quarters.cgm"), device);
    const { y, height } = await page.locator(".figures:visible").boundingBox();
    assert.ok(y + height < device.viewport.height);
  }
});

test("without scripts, the page has every part and no dead control", async () => {
  const page = await open(example("meeting.cgm"), { javaScriptEnabled: false });
  assert.deepEqual(await page.locator("h2").allInnerTexts(), ["The decision", "The plan", "Why", "What would change it", "The diagram", "Tables", "Provenance"]);
  assert.equal(await page.locator(".decision:visible, .picture > svg:visible").count(), 2);
  assert.equal(await page.locator(":is(button, input, select):visible").count(), 0);
});

test("axe finds nothing serious", async () => {
  const cases = [
    [example("quarters/quarters.cgm"), { colorScheme: "dark" }],
    [example("meeting.cgm"), {}],
    [example("buying/buying.cgm"), PHONE],
    [example("release.cgm"), { options: ["--scenario", "TradeOff", "--over", "capacity=20,30"] }],
  ];
  for (const [model, settings] of cases) {
    const page = await open(model, settings);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"], preload: false }));
    const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
    assert.deepEqual(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), [], model);
  }
});

test("a title from right to left starts on the right, in HTML and SVG", async () => {
  const model = saved('task Pay "دفع Apple متجر"; assert Pay;');
  const startsOnTheRight = (element) => {
    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    const left = (word) => {
      const range = new Range();
      range.setStart(texts.currentNode, texts.currentNode.data.indexOf(word));
      range.setEnd(texts.currentNode, range.startOffset + word.length);
      return range.getBoundingClientRect().left;
    };
    while (!texts.nextNode().data.includes("Apple"));
    return left("دفع") > left("Apple") && left("Apple") > left("متجر");
  };
  for (const format of ["html", "svg"]) {
    const page = await open(model, { format });
    const places = await page.locator(":is(th, .item, text):visible", { hasText: "Apple" }).all();
    assert.ok(places.length > 0);
    for (const place of places) assert.ok(await place.evaluate(startsOnTheRight), format);
  }
});

test("the dark theme has colours of its own, so emoji keep theirs", async () => {
  const page = await open(saved('task Go "🟢 Go"; assert Go;'), { colorScheme: "dark" });
  const filters = await page.locator("*").evaluateAll((all) => all.map((element) => getComputedStyle(element).filter));
  assert.deepEqual([...new Set(filters)], ["none"]);
  assert.equal(await page.locator("#stage .node text").first().evaluate((text) => getComputedStyle(text).fill), "rgb(230, 237, 243)");
});

test("the figures after a title from right to left keep their order", async () => {
  const page = await open(saved(`attribute cost; task A { cost = 30; } maximize cost;\n/// الميزانية\nconstraint cost <= 28;`));
  const bound = page.locator("#changes tbody th");
  assert.equal(await bound.innerHTML(), "<bdi>الميزانية</bdi>: 28 → 30");
});
