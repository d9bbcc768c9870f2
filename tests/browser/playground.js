// Drives the playground, as the built command line serves it.
import { compile, load } from "genvm";
import { folderWith } from "../cli/genvm.js";
import { play } from "../play/play.js";

export const samplesOn = (page) => page.locator(".sample").allTextContents();

export const problemsOn = (page) => page.locator("#problems li").allTextContents();

/** The samples that the page should start with. */
export const samplesOf = (source, { entry, ...options } = {}) =>
  load(compile(source).bytecode)
    .sampler({ seed: 1, ...options })
    .take(8, entry);

/** Waits until no worker has an answer due. */
export async function settled(page) {
  await page.waitForSelector('#source[aria-busy="false"]');
  await page.waitForSelector('[aria-busy="true"]', { state: "detached" });
}

export async function write(page, source) {
  await page.focus("#editor .cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

let plainServer;

/** The address of a playground that was given no file. */
export async function playgroundUrl() {
  plainServer ??= play(folderWith());
  return (await plainServer).url;
}

/** Opens the playground with seed 1, and writes `source` in it if there is one. */
export async function openPlayground({ open }, source, { query = "", ...options } = {}) {
  const page = await open(`${await playgroundUrl()}${query}#seed=1&open=${source ? "blank" : "quests"}`, options);
  await settled(page);
  if (source) await write(page, source);
  await settled(page);
  return page;
}
