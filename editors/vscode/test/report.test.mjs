// What the report shows, and what a reader can choose in it.

import assert from "node:assert/strict";
import { test } from "node:test";

import { bits, example, open, rows, saved, TEAMS, times } from "./pages.mjs";

const decision = (page) => page.locator("#decision .decision:visible").innerText();
const chosenPlan = (page) => page.locator(".chosen-plan:visible").innerText();
const under = (heading) => `h3:has-text("${heading}") ~ .table`;

/** The plot takes the click, and finds the point that is nearest. */
async function clickOn(page, point) {
  await point.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await point.boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
}

const satisfied = (page) => page.locator("#stage .node.on").evaluateAll((nodes) => nodes.map((node) => node.dataset.name));

test("any point can be chosen, in the plot, in the matrix or by key", async () => {
  const page = await open(bits());
  assert.equal(await page.locator(".plot .point").count(), 10);
  await page.locator(".plot").scrollIntoViewIfNeeded();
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
});

test("three objectives get a plot for each pair, and ties get none", async () => {
  const three = await open(example("meeting.cgm"), { options: ["--minimize", "pareto(Weight, workTime, numSatTasks)"] });
  assert.equal(await three.locator(".plot:visible").count(), 3);
  await clickOn(three, three.locator(".plot:visible").last().locator(".point").last());
  assert.match(await three.locator(".chosen-plan:visible").innerText(), /^Plan 5 of 5: Penalty less reward 25/);
  const ties = await open(bits(), { options: ["--any", "--all"] });
  assert.equal(await ties.locator(".plot").count(), 0);
  await ties.getByRole("button", { name: "Next plan" }).click();
  assert.equal(await ties.locator(".chosen-plan").innerText(), "Plan 2 of 64");
});

test("a point of the front selects its realization everywhere", async () => {
  const page = await open(example("release.cgm"));
  await page.getByRole("button", { name: "no plan" }).click();
  assert.match(await decision(page), /No plan[^]*days <= capacity/);
  await page.getByRole("button", { name: "TradeOff" }).click();
  const node = page.locator('#stage [data-name="Enterprise"]');
  const cell = page.locator(".elements tr", { hasText: "Win enterprise" }).locator('[data-scenario="1"]');
  await page.locator(".plot").press("Home");
  assert.match(await node.getAttribute("class"), /\bon\b/);
  assert.equal(await cell.innerText(), "✓ yes");
  await clickOn(page, page.locator(".plot .point").last());
  assert.match(await node.getAttribute("class"), /\boff\b/);
  assert.equal(await cell.innerText(), "✗ no");
  assert.match(await decision(page), /-15/);
  assert.match(await page.locator("#caption").textContent(), /revenue = -15/);
  await page.getByRole("button", { name: "As modelled" }).click();
  assert.match(await decision(page), /165/);
});

test("markup in names and titles stays text", async () => {
  const evil = "</text></title></script><script>alert(1)</script><img src=x>&amp;";
  const name = `\`${evil}\``;
  const model = saved(`attribute \`<i>${evil}\` "${evil}"; requirement ${name} "${evil}" { \`<i>${evil}\` = count(T); Reward = 1; }
    task T { Penalty = 1; } ${name} requires T;
    scenario ${name} "${evil}" { minimize pareto(Penalty, maximize \`<i>${evil}\`); }
    scenario No { assert ${name}; deny T; }`, "<b>.cgm");
  for (const format of ["html", "svg"]) {
    const page = await open(model, { format });
    assert.equal(await page.locator(".node").first().getAttribute("data-name"), evil);
    assert.equal(await page.locator("img, i, parsererror").count(), 0);
    assert.equal(await page.locator("script").count(), format === "html" ? 2 : 0);
    }
});

test("limits, ties, expectations and the comparison are shown", async () => {
  const page = await open(saved(`${TEAMS} maximize value; expect value == 6; expect always not B;
    scenario Idle { minimize 0; expect possible A and B; }`));
  assert.deepEqual(await rows(page, under("Limits")), [["The budget", "5 of 5", "binds"], ["A implies value >= 3", "6, at least 3", "does not bind"]]);
  assert.match(await decision(page), /no other is as good[^]*1 expectation not met/);
  assert.deepEqual(await rows(page, under("Expectations")), [
    ["In every possible plan: not B", "As modelled", "✗ fails · In one such plan, B is satisfied."],
    ["In some possible plan: A and B", "Idle", "✗ fails · Ruled out by: The budget."],
    ["In every best plan: value == 6", "As modelled", "✓ holds"],
  ]);
  assert.deepEqual((await rows(page, under("Other circumstances"))).at(-1), ["C", "✓", "✗"]);
  await page.getByRole("button", { name: "Idle" }).click();
  assert.match(await decision(page), /One of 6 best plans/);
  assert.deepEqual(await rows(page, under("Limits")), [["The budget", "0 of 5", "does not bind"]]);
});

test("an expectation that is not checked does not count as unmet", async () => {
  const page = await open(saved(`${TEAMS} maximize value; expect value == 6; expect realizable;`), { options: ["--any"] });
  assert.equal(await page.locator("#tables h3").first().innerText(), "Expectations: 1 met, 1 not checked");
  assert.doesNotMatch(await decision(page), /not met/);
});

test("limits and groups follow the chosen plan", async () => {
  const page = await open(saved(`${TEAMS} minimize pareto(cost, maximize value);`), { options: ["--by", "site"] });
  const used = () => page.locator(".bar:visible").evaluate((bar) => bar.style.getPropertyValue("--used"));
  await page.locator(".plot").press("End");
  assert.deepEqual(await rows(page, "#plan"), [["Oslo", "Login", "1", "4", "5"], ["Rome", "C", "1", "1", "1"], ["Total", "", "2", "5", "6"]]);
  assert.equal(await used(), "100%");
  await page.getByRole("combobox", { name: "Group by" }).selectOption("team");
  await page.locator(".plot").press("ArrowLeft");
  await page.locator(".plot").press("ArrowLeft");
  assert.deepEqual(await rows(page, "#plan"), [["App", "C", "1", "1", "1"], ["Web", "B", "1", "2", "2"], ["Total", "", "2", "3", "3"]]);
  assert.deepEqual(await rows(page, under("Limits")), [["The budget", "3 of 5"], ["A implies value >= 3", "does not apply"]]);
  assert.equal(await used(), "60%");
});

test("a task is on the board under the stage that brings it", async () => {
  saved('attribute cost; attribute team: text; task A { cost = 1; team = "Web"; } task B { cost = 2; team = "Web"; }', "part.cgm");
  const page = await open(saved(`import "part.cgm" as r1; import "part.cgm" as r2; stages r1, r2; assert r2.A, r2.B; deny r1.B;
    minimize pareto(r1.cost, r2.cost - r1.cost);`));
  await page.locator(".plot").press("Home");
  assert.deepEqual(await rows(page, "#plan"), [["Web", "", "A B · cost\u00a03"]]);
  await page.locator(".plot").press("End");
  assert.deepEqual(await rows(page, "#plan"), [["Web", "A · cost\u00a01", "B · cost\u00a02"]]);
});

test("the address holds the scenario and the point", async () => {
  const page = await open(example("release.cgm"));
  await page.getByRole("button", { name: "TradeOff" }).click();
  await page.locator(".plot").press("End");
  await page.getByRole("link", { name: "Provenance" }).click();
  const [plan, words] = [await chosenPlan(page), await decision(page)];
  await page.reload();
  assert.deepEqual([await chosenPlan(page), await decision(page)], [plan, words]);
  assert.match(words, /TradeOff/);
});

test("a typed budget finds its point", async () => {
  const page = await open(bits());
  await page.getByLabel("cost at most").fill("20.5");
  assert.equal(await chosenPlan(page), "Plan 21 of 64: cost 20, value 20");
  await page.getByLabel("value at least").fill("30");
  assert.match(await chosenPlan(page), /^No plan here keeps that/);
});

test("a front of three opens in its middle", async () => {
  const page = await open(saved(`attribute cost; attribute value; minimize pareto(cost, maximize value);
    task A { cost = 1; value = 1; } task B { cost = 1; value = 1; }`));
  assert.match(await chosenPlan(page), /^Plan 2 of 3/);
});

test("the slider goes through the values of --over, and a value can be typed", async () => {
  const model = saved(`${TEAMS.replace("cost <= 5", "cost <= budget")} let budget = 5; maximize value;`);
  const page = await open(model, { options: ["--over", "budget=3,5,7"] });
  const stop = () => page.locator(".stop:visible").innerText();
  assert.match(await stop(), /Do 2 of 3 tasks[^]*The same tasks/);
  await page.getByRole("slider", { name: "budget" }).press("ArrowRight");
  await page.reload();
  assert.match(await stop(), /Do all 3 tasks[^]*Added: B/);
  await page.getByRole("textbox", { name: "budget" }).fill("3.2");
  assert.match(await stop(), /Dropped: Login/);
  assert.equal(await page.locator("#sweep [role=status]").innerText(), "That was not solved. This is for 3.");
});

test("a reader finds why one item is out", async () => {
  const page = await open(saved(`${TEAMS} task D "Dark mode" { cost = 90; } maximize value;`));
  await page.getByLabel("Find your item").fill("dark");
  assert.deepEqual(await rows(page, "#why"), [["Dark mode · D", "Ruled out by: The budget", ""]]);
});

test("copies keep their prefix", async () => {
  saved('task Staff "Call takers";', "station.cgm");
  const page = await open(saved('import "station.cgm" as north; import "station.cgm" as south; assert north.Staff, south.Staff;'));
  assert.deepEqual(await rows(page, "#plan"), [["Call takers (north.Staff)"], ["Call takers (south.Staff)"]]);
});

test("a board names hundreds of tasks, and says when it only counts them", async () => {
  const model = (count) => saved(`attribute team: text; maximize numSatTasks; ${times(count, (n) => `task T${n} { team = "Team ${n % 3}"; }`)}`);
  assert.equal(await (await open(model(600))).locator("#plan .item:visible").count(), 600);
  assert.match(await (await open(model(2001))).locator("#plan").innerText(), /With over 2,000 tasks, they are only counted here/);
});

test("a percentage is shown as one", async () => {
  const page = await open(saved('attribute share "Share"; task A { share = 12.5%; } task B { share = 30%; } maximize share;'));
  assert.deepEqual(await rows(page, "#plan"), [["A", "12.5%"], ["B", "30%"]]);
  assert.match(await decision(page), /42.5%/);
});

test("finished work is not called mandatory", async () => {
  const page = await open(saved("stages Q1, Q2; task A; task B; assert A@Q1; deny B@Q1; assert B@Q2;"));
  assert.match(await page.locator("#tables").innerText(), /finished by Q1[^]*mandatory by Q2/);
});

test("only a web address becomes a link", async () => {
  const long = `https://example.org/${"a".repeat(100)}?b=1&c=2`;
  const texts = [long, "javascript:alert(1)", "data:text/html,x", "https://example.org/a b", 'https://example.org/\\"><img src=x>', "<i>x</i>"];
  const tasks = texts.map((text, index) => `task T${index} "${text}" { cost = 1; link = "${text}"; }\n/// ${text}\nconstraint T${index}.cost >= 1;\n/// ${text}\nexpect T${index};`);
  const page = await open(saved(`attribute cost; attribute link: text; ${tasks.join("\n")} scenario S { }`), { options: ["--by", "link"] });
  const links = await page.locator("main a").evaluateAll((all) => all.map((link) => `${link.href} ${link.rel}`));
  assert.deepEqual([...new Set(links)], [`${long} noopener noreferrer`]);
  assert.equal(await page.locator(".elements a").count(), 2);
  assert.equal(await page.locator("img, i").count(), 0);
});
