// What the browser tests share: one Chromium, and pages that fail their test on any error of their own.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { chromium } from "playwright-core";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { serve } from "../../cli/play/server.ts";

/** Tests wait for conditions, never for times. This only ends a wait that will not end. */
const PATIENCE = 120_000;

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

function findChromium() {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? paths.find((path) => existsSync(path));
  if (found) return found;
  throw new Error("no Chromium is on PATH; install it, or name it in CHROMIUM");
}

/** A suite whose tests get `open(url, options)`, which gives a page, and `host(files)`, which gives a URL. */
export function browserSuite(name) {
  const test = suite(name);
  const servers = [];
  let browser;
  let errors = [];

  async function open(url, options = {}) {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    context.setDefaultTimeout(PATIENCE);
    context.on("weberror", (error) => errors.push(error.error().stack));
    const page = await context.newPage();
    await page.goto(url);
    return page;
  }

  async function host(files) {
    const site = new Map(Object.entries(files).map(([path, contents]) => [path, () => contents]));
    const { server, url } = await serve(site, [0]);
    servers.push(server);
    return url;
  }

  test.before(async () => {
    const args = ["--disable-gpu", "--disable-quic"];
    browser = await chromium.launch({ executablePath: findChromium(), args, timeout: PATIENCE });
  });
  test.after.each(() => Promise.all(browser.contexts().map((context) => context.close())));
  test.after(async () => {
    await browser?.close();
    for (const server of servers) server.close();
  });

  const add = (title, body) =>
    test(title, async () => {
      errors = [];
      await body({ open, host });
      assert.equal(errors, []);
    });
  return Object.assign(add, { run: test.run });
}

/** Waits until `read` gives a value equal to `expected`. */
export async function eventually(read, expected) {
  const deadline = Date.now() + PATIENCE;
  let actual = await read();
  while (!isDeepStrictEqual(actual, expected) && Date.now() < deadline) {
    await sleep(30);
    actual = await read();
  }
  assert.equal(actual, expected);
}
