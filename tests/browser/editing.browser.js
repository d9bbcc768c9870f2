import { readFileSync } from "node:fs";
import { compile } from "genvm";
import * as assert from "uvu/assert";
import { browserSuite, eventually } from "./harness.js";
import { openPlayground, problemsOn, samplesOf, samplesOn, settled, write } from "./playground.js";

const test = browserSuite("the playground: editing");

const PETS = 'main\n    #pet of $owner\npet\n    ^3 cat\n    狗\nextern $owner : str = "Mei"\n';

test("samples follow the grammar, the seed, the entry and the inputs", async (tools) => {
  const page = await openPlayground(tools, PETS);
  assert.equal(await samplesOn(page), samplesOf(PETS));
  await page.getByLabel("Seed").fill("种子");
  await eventually(() => samplesOn(page), samplesOf(PETS, { seed: "种子" }));
  await page.getByLabel("$owner").pressSequentially("007");
  await eventually(() => samplesOn(page), samplesOf(PETS, { seed: "种子", inputs: { owner: "007" } }));
  assert.is(new URL(page.url()).search, "?owner=007");
  await page.getByLabel("Entry").selectOption("pet");
  await eventually(() => samplesOn(page), samplesOf(PETS, { seed: "种子", entry: "pet" }));
  await page.click("#more");
  await eventually(() => page.locator(".sample").count(), 16);
});

test("the chosen entry's parameters get fields", async (tools) => {
  const page = await openPlayground(tools, "main\n    #greet(1)\ngreet($who, $n : num = 1)\n    $who #[n + 1]");
  assert.is(await page.getByLabel("$who").count(), 0);
  await page.getByLabel("Entry").selectOption("greet");
  await eventually(async () => /ARGUMENT_COUNT.*"who"/.test((await samplesOn(page))[0]), true);
  await page.getByLabel("$who").fill("Ada");
  await page.getByLabel("$n").fill("41");
  await eventually(async () => (await samplesOn(page))[0], "Ada 42");
});

test("the query sets inputs by their types, and a value that does not fit is reported", async (tools) => {
  const source =
    'extern $n : num\nextern $名 : list\nextern $on : bool\nmain\n    #[n + 1] #[len(名)] #[on ? "y" : "n"]';
  const page = await openPlayground(tools, source, { query: "?n=41&名=a,b,c&on=true&utm_source=x" });
  assert.is((await samplesOn(page))[0], "42 3 y");
  await page.getByLabel("$n").fill("many");
  await settled(page);
  assert.match((await samplesOn(page))[0], /TYPE_MISMATCH.*"n"/);
});

test("the compiler's scanner colours the text, and its diagnostics stand in place", async (tools) => {
  const page = await openPlayground(tools, "main\n    😀 #猫跑了 #wepon // note\n猫\n    a\nweapon\n    b");
  assert.equal(await page.locator("#editor .token-definition").allTextContents(), ["main", "猫", "weapon"]);
  assert.equal(await page.locator("#editor .token-reference").allTextContents(), ["#猫", "#wepon"]);
  assert.is(await page.textContent(".cm-lintRange-warning"), "#wepon");
  assert.match((await problemsOn(page))[0], /^2:12UNDEFINED_NAME.*"weapon"/);

  const before = await samplesOn(page);
  await page.click("#problems button");
  await page.keyboard.insertText("#[1 +] ");
  await page.waitForSelector(".cm-lintRange-error");
  assert.match((await problemsOn(page))[0], /^2:17SYNTAX/);
  assert.equal(await samplesOn(page), before);
  assert.ok(await page.isDisabled("#download"));
});

test("a failing sample shows its error, in the list and in the editor", async (tools) => {
  const page = await openPlayground(tools, "main\n    #[6 / #(0|2)]");
  assert.equal([...new Set(await samplesOn(page))].map((text) => text.split(" ")[0]).sort(), ["3", "DIVISION_BY_ZERO"]);
  assert.is((await problemsOn(page)).length, 1);
  assert.match((await page.locator(".cm-lintRange-error").allTextContents()).join(""), "6 / ");
});

test("every example gives samples without a problem", async (tools) => {
  const page = await openPlayground(tools);
  const files = {
    rumours: "rumours.gl",
    loot: "loot.gl",
    duel: "duel.gl",
    barks: "barks.gl",
    tracery: "fortunes.json",
    wuxia: "wuxia.gl",
  };
  for (const [key, filename] of Object.entries(files)) {
    await page.selectOption("#starters", key);
    await eventually(() => page.inputValue("#filename"), filename);
    await settled(page);
    assert.is(await page.locator(".problem").count(), 0, key);
    assert.ok(new Set(await samplesOn(page)).size > 4, key);
  }
  assert.match((await samplesOn(page))[0], "冷笑道");
});

test("the other tabs show the odds, the Genson and the bytecode", async (tools) => {
  const page = await openPlayground(tools, PETS);
  const chart = () => page.locator("#chart li").allTextContents();
  await page.getByRole("tab", { name: "Odds" }).click();
  await eventually(chart, ["cat of Mei75%", "狗 of Mei25%"]);
  assert.match(await page.textContent("#summary"), /exact.* 2 ways/);
  const [long, short] = await page.locator(".bar").evaluateAll((bars) => bars.map((bar) => bar.clientWidth));
  assert.is(Math.round(long / short), 3);
  await page.selectOption("#by", "pet");
  await eventually(chart, ["cat75%", "狗25%"]);
  await write(page, PETS.replace("^3", "^9"));
  await eventually(chart, ["cat90%", "狗10%"]);

  for (const [name, text] of [
    ["Genson", '"type": "module"'],
    ["Bytecode", "Return"],
  ]) {
    await page.getByRole("tab", { name }).click();
    await page.getByRole("tabpanel").filter({ hasText: text }).waitFor();
  }
});

test("the downloads are the source, and the bytecode that the compiler gives in Node", async (tools) => {
  const page = await openPlayground(tools, PETS);
  await page.fill("#filename", "宠物.gl");
  await settled(page);
  const fetchBy = async (button) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
    return [download.suggestedFilename(), readFileSync(await download.path())];
  };
  assert.equal(await fetchBy("#download"), ["宠物.glbc", Buffer.from(compile(PETS, { filename: "宠物.gl" }).bytecode)]);
  assert.equal(await fetchBy("#save"), ["宠物.gl", Buffer.from(PETS)]);
});

test("markup in samples, names, inputs, odds and messages stays text", async (tools) => {
  const tag = "<img src=x onerror=alert(1)>";
  const source = `extern $x\nmain\n    #"${tag}" $x#"an <img>"\n"${tag}"\n    ${tag}`;
  const page = await openPlayground(tools, source, { query: `?x=${encodeURIComponent(tag)}` });
  assert.is((await samplesOn(page))[0], `${tag} ${tag}`);
  await page.locator(".leaf").first().click();
  await page.locator("#inspector button", { hasText: tag }).waitFor();
  await page.click("#odds");
  await eventually(() => page.locator(".outcome").allTextContents(), [`${tag} ${tag}`]);
  assert.match((await problemsOn(page))[0], "<img>");
  assert.is(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
});

test("a sample that is huge, or nests deeply, is cut down to what a page can show", async (tools) => {
  const page = await openPlayground(tools, "main\n    #*[30000]{ab}");
  assert.is((await samplesOn(page))[0], `${"ab".repeat(5000)}…`);
  await write(page, "$n = 0\nmain\n    ^[n < 900] #{n++}x#main");
  await eventually(async () => (await samplesOn(page))[0], "x".repeat(900));
});

/** Each of its samples spins for as long as the VM's own limits let it. */
const RUNAWAY = "$n = 0\nmain\n    #*[3000]{#*[3000]{#{n = (n * 7 + i) % 11 + (n * 3 + i) % 13 + (n * 5 + i) % 17}}}$n";

test("a runaway grammar is stopped, and an edit replaces its worker", async (tools) => {
  const page = await openPlayground(tools, "ready");
  let closed = 0;
  const watch = (worker) => worker.on("close", () => closed++);
  page.workers().forEach(watch);
  page.on("worker", watch);
  const runAway = async () => {
    await write(page, RUNAWAY);
    await page.waitForSelector('#samples[aria-busy="true"]');
  };
  await runAway();
  await write(page, "calm");
  await eventually(async () => (await samplesOn(page))[0], "calm");
  await eventually(() => closed > 0, true);

  await page.clock.install();
  await runAway();
  const hurry = async () => {
    await page.clock.fastForward(16_000);
    return (await samplesOn(page))[0].split(" ")[0];
  };
  await eventually(hurry, "TIME_LIMIT");
  await write(page, "calm again");
  await eventually(async () => (await samplesOn(page))[0], "calm again");
});

test.run();
