import { readFileSync } from "node:fs";
import { compile, load } from "genvm";
import * as assert from "uvu/assert";
import { browserSuite } from "./harness.js";
import { openPlayground, problemsOn, samplesOn, settled, write } from "./playground.js";

const test = browserSuite("the playground: records");

const PETS = `#record pet
    $id = row() + 1
    $price : decimal(2) = 2.5
    $note = row() == 0 ? nil : row() == 1 ? "nil" : "<b>"
    $toys = [#toy]
#record toy
    $cost : decimal(1) = 3
#record vet
    $name = #(Ada|^3 Bo)
`;

const tableOn = (page) =>
  page
    .locator("#table tr")
    .evaluateAll((rows) =>
      rows.map(({ cells }) =>
        [...cells].map((cell) => [...cell.childNodes].map((node) => node.textContent).join("\n")),
      ),
    );

const styleOf = (locator, name) => locator.evaluate((node, property) => getComputedStyle(node)[property], name);

async function choose(page, select, label) {
  await page.selectOption(select, { label });
  await settled(page);
}

test("a record's samples are a table, with types, places and nil", async (tools) => {
  const page = await openPlayground(tools, PETS);
  assert.equal((await tableOn(page)).slice(0, 4), [
    ["", "id\nint", "price\ndecimal(2)", "note\nstr", "toys\nlist(record)"],
    ["0", "1", "2.50", "nil", "[{cost: 3.0}]"],
    ["1", "2", "2.50", "nil", "[{cost: 3.0}]"],
    ["2", "3", "2.50", "<b>", "[{cost: 3.0}]"],
  ]);
  const cells = page.locator("#table td > div");
  assert.is(await styleOf(cells.nth(1), "textAlign"), "right");
  assert.is.not(await styleOf(cells.nth(2), "color"), await styleOf(cells.nth(6), "color"));
  await page.click("#more-rows");
  await settled(page);
  assert.is((await tableOn(page)).at(-1)[1], "40");
});

test("the entry chooses among records, and text comes back with a generator", async (tools) => {
  const page = await openPlayground(tools, PETS);
  assert.equal(await page.locator("#entry option").allTextContents(), ["pet", "toy", "vet"]);
  await choose(page, "#entry", "vet");
  assert.equal((await tableOn(page))[0], ["", "name\nstr"]);
  await write(page, "main\n    plain");
  await settled(page);
  assert.not.ok(await page.isVisible("#table"));
  assert.ok(await page.isVisible("#samples"));
  assert.is((await samplesOn(page))[0], "plain");
});

test("a row that fails says why, and the others stay", async (tools) => {
  const page = await openPlayground(tools, "#record r\n    $n : int = row() == 1 ? 0.5 : row()");
  const [, first, second, third] = await tableOn(page);
  assert.equal([first[1], third[1]], ["0", "2"]);
  assert.match(second[1], "TYPE_MISMATCH");
  assert.match(String(await problemsOn(page)), "TYPE_MISMATCH");
});

test("the odds are those of whole rows or of a column", async (tools) => {
  const page = await openPlayground(tools, PETS);
  const outcomes = () => page.locator(".outcome").allTextContents();
  await page.click("#odds");
  await settled(page);
  assert.match(await page.textContent("#summary"), /^No two of [\d,]+ samples were alike/);
  await choose(page, "#by", "column note");
  assert.equal(await outcomes(), ["<b>", "nil", '"nil"']);
  await choose(page, "#entry", "vet");
  assert.is(await page.textContent("#summary"), "These odds are exact. The grammar can run in 2 ways.");
  assert.equal(await outcomes(), ['{"name":"Bo"}', '{"name":"Ada"}']);
});

test("the example gives the library's rows, and on a phone only its table scrolls sideways", async (tools) => {
  const page = await openPlayground(tools, undefined, { viewport: { width: 360, height: 740 } });
  await page.selectOption("#starters", "library");
  await page.waitForSelector("#table td");
  assert.is(await page.inputValue("#entry"), "loan");
  const source = readFileSync(new URL("../../examples/library.gl", import.meta.url), "utf8");
  const row = load(compile(source).bytecode).sampler({ seed: 1 }).record();
  assert.equal((await tableOn(page))[1].slice(1), Object.values({ ...row, fine: row.fine.toFixed(2) }).map(String));
  const overflows = (selector) => page.locator(selector).evaluate((node) => node.scrollWidth > node.clientWidth);
  assert.equal([await overflows("#table-view"), await overflows("html")], [true, false]);
});

test.run();
