import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import * as assert from "uvu/assert";
import { folderWith, genvm } from "../cli/genvm.js";
import { play } from "../play/play.js";
import { browserSuite, eventually } from "./harness.js";
import { openPlayground, playgroundUrl, problemsOn, samplesOn, settled, write } from "./playground.js";

const test = browserSuite("the playground: files and links");

const FILES = {
  "main.gl": '#import "./lib/lore.gl" as lore\r\nextern $who = "Bo"\r\nmain\r\n    $who sees </script> #lore.bird\r\n',
  "lib/lore.gl": '#import "../birds.txt" as birds\nbird\n    #birds #[randint(1, 999)]',
  "birds.txt": "heron\n白鹭\n",
};

const printed = (folder, flags) => genvm(folder, `run main.gl -n 8 ${flags}`).stdout.trimEnd().split("\n");

test("FILE opens with its imports and gives what `genvm run` gives, and a reload reads it again", async ({ open }) => {
  const folder = folderWith(FILES);
  const page = await open(`${(await play(folder, "main.gl")).url}#seed=5`);
  await eventually(() => samplesOn(page), printed(folder, "--seed 5"));
  assert.equal(await page.locator("#editor .token-reference").allTextContents(), ["#lore.bird"]);
  writeFileSync(join(folder, "birds.txt"), "owl");
  await page.reload();
  await eventually(() => samplesOn(page), printed(folder, "--seed 5"));
  await write(page, '#import "./other.txt" as other\n#other');
  await settled(page);
  assert.match((await problemsOn(page))[0], "IMPORT_ERROR");
});

test("a link carries the source, the imports, the seed and the inputs to another playground", async ({ open }) => {
  const folder = folderWith(FILES);
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await open(`${(await play(folder, "main.gl")).url}?who=小明#seed=9`, { permissions });
  await settled(page);
  await page.click("#share");
  const copied = () => page.evaluate(() => navigator.clipboard.readText());
  await eventually(async () => (await copied()).includes("source="), true);
  const { search, hash } = new URL(await copied());
  const other = await open((await playgroundUrl()) + search + hash);
  await eventually(() => samplesOn(other), printed(folder, "--seed 9 --set who=小明"));
});

test("the page that -o writes works straight from the disk", async ({ open }) => {
  const folder = folderWith(FILES);
  assert.is(genvm(folder, "play main.gl -o site").code, 0);
  const page = await open(`${pathToFileURL(join(folder, "site/index.html"))}#seed=3`);
  await eventually(() => samplesOn(page), printed(folder, "--seed 3"));
});

test("what was written survives opening an example and going back, and a reload", async (tools) => {
  const page = await openPlayground(tools, "my own line");
  const first = async () => (await samplesOn(page))[0];
  await page.selectOption("#starters", "wuxia");
  await eventually(async () => (await first()).includes("冷笑道"), true);
  await page.goBack();
  await eventually(first, "my own line");
  await page.reload();
  await eventually(first, "my own line");
});

test("a link that is damaged, odd or too large says so, and the page still works", async ({ open }) => {
  const packed = (project) => deflateSync(JSON.stringify(project)).toString("base64url");
  const links = [
    packed({ filename: "a.gl", source: "text" }).slice(0, -8),
    packed({ filename: "a.gl", source: 3 }),
    packed({ filename: "a.gl", source: "a".repeat(16_000_000) }),
  ];
  for (const link of links) {
    const page = await open("about:blank");
    // The message would otherwise fade before a slow machine has read it.
    await page.clock.pauseAt(Date.now() + 3_600_000);
    await page.goto(`${await playgroundUrl()}#source=${link}`);
    await page.getByText("The link is damaged").waitFor();
    await eventually(async () => (await samplesOn(page)).length, 8);
    await page.close();
  }
});

test.run();
