import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "genvm/vm";
import * as assert from "uvu/assert";
import { browserSuite, eventually } from "./harness.js";

const test = browserSuite("the example game");

const project = join(import.meta.dirname, "../..");
execFileSync(process.execPath, ["--import", "tsx", "scripts/game.js"], { cwd: project, stdio: "inherit" });
const folder = join(project, "out/game");
const files = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));

const screenOf = (page) => page.locator("#story, dd, #actions button").allTextContents();

async function startGame({ open, host }) {
  const page = await open(`${await host(files)}?seed=1`);
  await page.waitForSelector("#actions button");
  return page;
}

/** The second choice is always free, and between nights there is only the first. */
async function advance(page, steps) {
  const screens = [];
  for (let step = 0; step < steps; step++) {
    await page.keyboard.press(`${await page.locator("#actions button").count()}`);
    screens.push(await screenOf(page));
  }
  return screens;
}

test("a game runs to its end with the text that Node gives, and starts again", async (tools) => {
  const page = await startGame(tools);
  const sampler = load(files["ferry.glbc"]).sampler({ seed: 1, inputs: { choice: 1 } });
  while (!sampler.get("fate")) {
    for (const entry of ["dusk", "dawn"]) {
      const text = sampler.next(entry);
      const meters = ["night", "oil", "hull", "silver"].map((name) => `${sampler.get(name)}`);
      assert.equal((await screenOf(page)).slice(0, 5), [...meters, text]);
      if (!sampler.get("fate")) await advance(page, 1);
    }
  }
  await page.getByRole("button", { name: "Play again" }).click();
  assert.is(await page.textContent("#night"), "1");
});

test("a saved game goes on exactly as it would have, after the page is reloaded", async (tools) => {
  const page = await startGame(tools);
  const saved = (await advance(page, 4)).at(-1);
  await page.click("#save");
  const onward = await advance(page, 5);
  await page.goto(page.url().replace("seed=1", "seed=2"));
  await page.waitForSelector("#actions button");
  await page.click("#restore");
  assert.equal(await screenOf(page), saved);
  assert.equal(await advance(page, 5), onward);
});

test("a missing or damaged save leaves the game as it was", async (tools) => {
  const page = await startGame(tools);
  const before = await screenOf(page);
  await page.click("#restore");
  await eventually(() => page.textContent("#notice"), "Nothing is saved yet.");
  await page.evaluate(() => localStorage.setItem("night-ferry", '{"state": 3}'));
  await page.click("#restore");
  assert.match(await page.textContent("#notice"), "That did not work");
  assert.equal(await screenOf(page), before);
});

test.run();
