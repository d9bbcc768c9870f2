import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile, load } from "../../index.ts";
import { compileFile } from "../../node/index.ts";
import { esbuildPlugin } from "../../node/plugin.ts";
import { folderWith, genvm } from "./genvm.js";

const test = suite("optimising for size");

const EXAMPLES = readdirSync("examples", { recursive: true })
  .filter((name) => name.endsWith(".gl"))
  .map((name) => `examples/${name}`);

const samplesOf = (bytecode) => {
  const sampler = load(bytecode).sampler({ seed: 5 });
  return Array.from({ length: 20 }, () => sampler.next());
};

test("no example is larger than it is unoptimised, stripped or not", () => {
  assert.ok(EXAMPLES.length >= 5);
  for (const file of EXAMPLES) {
    for (const strip of [false, true]) {
      const [small, plain] = ["size", false].map((optimize) => compileFile(file, { optimize, strip }).bytecode.length);
      assert.ok(small <= plain, `${file}: ${small} bytes against ${plain}`);
    }
  }
});

test("constants are folded, though no tables are multiplied", () => {
  const source = "main\n  #[1 + 2 * 3] #w #w #w\nw\n  ash\n  elm\n  oak\n  yew\n";
  const [small, plain, fast] = ["size", false, true].map((optimize) => compile(source, { optimize, strip: true }));
  assert.ok(small.bytecode.length < plain.bytecode.length);
  assert.ok(plain.bytecode.length < fast.bytecode.length);
});

test("a folding that would lengthen the file is left undone", () => {
  const source = `$a = "${"x".repeat(60)}"\nmain\n  #[a + "1"]#(p|q)#[a + "2"]#(p|q)#[a + "3"]#(p|q)#[a + "4"]\n`;
  const [small, plain] = ["size", false].map((optimize) => compile(source, { optimize, strip: true }).bytecode);
  assert.ok(small.length <= plain.length);
});

test("stripping changes no text", () => {
  const [whole, stripped] = [false, true].map((strip) =>
    compileFile("examples/quests.gl", { optimize: "size", strip }),
  );
  assert.equal(samplesOf(whole.bytecode), samplesOf(stripped.bytecode));
});

test("-Os and the plugins give the bytes of compile()", () => {
  const file = resolve("examples/quests.gl");
  const { bytecode } = compileFile(file, { optimize: "size", strip: true });
  const folder = folderWith({ "quests.gl": readFileSync(file), "built.glbc": bytecode });
  assert.ok(genvm(folder, "build quests.gl -Os --strip -o -").bytes.equals(bytecode));
  assert.match(genvm(folder, "build built.glbc -Os -o -").stderr, "is already built; give its source");

  let contents;
  const onLoad = (_, translate) => ({ contents } = translate({ path: file }));
  esbuildPlugin({ optimize: "size", strip: true }).setup({ onLoad, initialOptions: {} });
  const [, base64] = /const base64 = "(.*)"/.exec(contents);
  assert.ok(Buffer.from(base64, "base64").equals(bytecode));
});

test("another word for the level is refused", () => {
  assert.throws(() => compile("a", { optimize: "small" }), /optimize must be true, false or "size"/);
});

test.run();
