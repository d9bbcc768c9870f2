import * as assert from "uvu/assert";
import { browserSuite, eventually } from "./harness.js";
import { openPlayground, samplesOn, settled } from "./playground.js";

const test = browserSuite("the playground: re-rolls, keys and screens");

const NUMBERS = '$unit = "m"\nmain\n    #pair, #number\npair\n    #number+#number\nnumber\n    #[randint(1, 1e9)]';

const numbersOn = async (page) => (await samplesOn(page)).flatMap((text) => text.match(/\d+/g));

/** Gives the positions, among all the numbers on the page, of those that `action` changes. */
async function changedBy(page, action) {
  const before = await numbersOn(page);
  await action();
  await settled(page);
  return (await numbersOn(page)).flatMap((number, position) => (number === before[position] ? [] : position));
}

const focusOn = (page) => page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel);

test("a click rolls one span again and keeps the rest, and the path rolls those around it", async (tools) => {
  const page = await openPlayground(tools, NUMBERS);
  assert.equal(await changedBy(page, () => page.locator(".leaf").nth(5).click()), [5]);
  assert.equal(await changedBy(page, () => page.locator(".leaf").nth(4).click()), [4]);
  assert.equal(await page.locator("#inspector button").allTextContents(), ["main", "pair", "number"]);
  assert.is(await page.textContent(".variables"), '$unit = "m"');
  assert.equal(await changedBy(page, () => page.getByRole("button", { name: "pair" }).click()), [3, 4]);
});

test("a re-roll keeps the state that earlier samples left", async (tools) => {
  const page = await openPlayground(
    tools,
    "$n : once num = 0\nmain\n    #{n++}$n #number\nnumber\n    #[randint(1, 1e9)]",
  );
  assert.equal(await changedBy(page, () => page.locator(".leaf").nth(2).click()), [5]);
});

test("the keyboard alone can write, leave the editor, change tabs and roll", async (tools) => {
  const page = await openPlayground(tools, `${NUMBERS}\nextra`);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Enter", "Tab", "Tab", "Shift+Tab", "x", "Enter", "y");
  await eventually(
    async () => (await page.locator("#editor .cm-line").allTextContents()).slice(-2),
    ["        x", "        y"],
  );
  await settled(page);
  // The first Escape may go to a list of names, if one is still being looked for.
  await press("Escape", "Escape", "Tab");
  for (const problem of await page.locator("#problems button").all()) {
    assert.ok(await problem.evaluate((button) => button === document.activeElement));
    await press("Tab");
  }
  assert.is(await focusOn(page), "text");
  await press("ArrowLeft");
  assert.ok(await page.isVisible("#syntax-view"));
  await press("ArrowRight", "Tab", "Tab", "Tab", "Tab");
  assert.is(await focusOn(page), "Sample 0");
  assert.equal(await changedBy(page, () => press("ArrowDown", "ArrowRight", "ArrowRight", "ArrowRight", "Enter")), [3]);
  assert.equal(await changedBy(page, () => press("ArrowLeft", "Enter")), [3, 4]);
  assert.is((await changedBy(page, () => press("Control+Enter"))).length, 24);
});

test("on a small phone nothing sticks out sideways, and a tap rolls", async (tools) => {
  const phone = { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };
  const page = await openPlayground(tools, NUMBERS, phone);
  assert.equal(await changedBy(page, () => page.locator(".leaf").first().tap()), [0]);
  for (const tab of await page.getByRole("tab").all()) {
    await tab.tap();
    await settled(page);
    assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  }
});

test("the colours follow the system until the switch is used, which is remembered", async (tools) => {
  const page = await openPlayground(tools, undefined, { colorScheme: "dark" });
  const isDark = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128);
  assert.ok(await isDark());
  await page.click("#theme");
  assert.not.ok(await isDark());
  await page.reload();
  await settled(page);
  assert.not.ok(await isDark());
});

test.run();
