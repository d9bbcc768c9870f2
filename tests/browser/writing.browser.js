import * as assert from "uvu/assert";
import { browserSuite, eventually } from "./harness.js";
import { openPlayground, problemsOn, samplesOn, settled, write } from "./playground.js";

const test = browserSuite("the playground: writing");

const linesOn = (page) => page.locator("#editor .cm-line").allTextContents();
const offeredOn = (page) => page.locator(".cm-completionLabel").allTextContents();

test("what check finds is listed and marked, and samples still come", async (tools) => {
  const page = await openPlayground(tools, "main\n    a\n    a\nspare\n    b");
  assert.match((await problemsOn(page)).join(), /^3:5DUPLICATE_OPTION.*4:1UNUSED_GENERATOR/);
  assert.is(await page.locator(".cm-lintRange-warning").count(), 2);
  assert.is((await samplesOn(page))[0], "a");
});

test("names are offered while typing, Tab takes one, and Enter still starts a line", async (tools) => {
  const page = await openPlayground(tools, "weapon\n    axe\n宝物\n    玉\nmain");
  await page.keyboard.press("Enter");
  await page.keyboard.type("A #wea");
  await eventually(() => offeredOn(page), ["weapon"]);
  await page.keyboard.press("Tab");
  await page.keyboard.type("|plur");
  await eventually(() => offeredOn(page), ["plural"]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.keyboard.type(" #宝");
  await eventually(() => offeredOn(page), ["宝物"]);
  await page.keyboard.press("Enter");
  await page.keyboard.type("end");
  assert.equal((await linesOn(page)).slice(4), ["main", "    A #weapon|plural #宝", "    end"]);
});

test("search finds and replaces text that is out of sight", async (tools) => {
  const page = await openPlayground(tools, `main\n    needle\n${"// filler\n".repeat(400)}`);
  await page.click("#find");
  await page.getByPlaceholder("Find").pressSequentially("needle");
  await page.getByPlaceholder("Replace").pressSequentially("pin");
  await page.getByRole("button", { name: "replace all" }).click();
  await eventually(async () => (await samplesOn(page))[0], "pin");
});

test("fields show their defaults, and an inner prop has one only when the address sets it", async (tools) => {
  const source =
    "extern $depth = 3\nextern $wet : bool = false\nmain\n    #prop\n        $gold = 0\n    $depth $wet $gold";
  const page = await openPlayground(tools, source);
  assert.equal(await page.locator("#inputs span").allTextContents(), ["$depth", "$wet"]);
  assert.is(await page.getByLabel("$depth").getAttribute("placeholder"), "3");
  assert.is(await page.textContent("#inputs option:checked"), "false (default)");
  const linked = await openPlayground(tools, source, { query: "?main.gold=7" });
  assert.is(await linked.getByLabel("$main.gold").inputValue(), "7");
  assert.is((await samplesOn(linked))[0], "3 false 7");
});

test("equal odds get no bars, and a grammar of many texts opens on the options of its entry", async (tools) => {
  const page = await openPlayground(tools, "main\n    #(a|b|c)");
  await page.click("#odds");
  await page.getByText("The 3 below are equally likely.").waitFor();
  assert.is(await page.locator(".bar").count(), 0);
  await write(page, "main\n    ^3 x#[randint(1, 900)]\n    y#[randint(1, 900)]");
  await eventually(
    () => page.locator(".bar").evaluateAll((bars) => bars.map((bar) => bar.style.width)),
    ["75%", "25%"],
  );
  await page.selectOption("#by", "");
  await eventually(() => page.locator("#chart li").count(), 30);
  assert.is(await page.locator(".bar").count(), 0);
});

test("the sheet of syntax and the header lead into the manual", async (tools) => {
  const page = await openPlayground(tools, "#[");
  await page.getByRole("tab", { name: "Syntax" }).click();
  for (const [name, heading] of [
    ["Tables", "h2#tables:target"],
    ["Docs", "h1"],
  ]) {
    const [manual] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name }).click()]);
    await manual.waitForSelector(heading);
  }
});

test("on a phone the editor shows at least 18 rows, with the tabs in sight", async (tools) => {
  const phone = { viewport: { width: 375, height: 667 }, isMobile: true, hasTouch: true };
  const page = await openPlayground(tools, "main\n    a", phone);
  await settled(page);
  const [editor, line, tabs] = await Promise.all(
    ["#editor", "#editor .cm-line", "#tabs"].map((selector) => page.locator(selector).first().boundingBox()),
  );
  assert.ok(editor.height / line.height >= 18, `${editor.height / line.height} rows`);
  assert.ok(tabs.y + tabs.height <= 667);
});

test.run();
