import { readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { compile } from "genvm";
import { compileFile } from "genvm/node";
import * as assert from "uvu/assert";
import { onTheVm } from "./generate.js";
import { browserSuite } from "./harness.js";

const test = browserSuite("genvm/vm in a browser");

/** Leans on what JavaScript engines might do differently: case, graphemes and the printing of numbers. */
const DELICATE = `
main
    #word|upper #word|lower #word|title #word|reverse #[random()] #[random() * 1e21] #[randint(1, 1e15) / 7]
word
    #(straße|İstanbul|ΟΔΟΣ|ǆem|e\\u{301}te|👩‍👩‍👧|🇳🇿🇯🇵|小明|\\u{FEFF}x) #(ﬁn|ÿ|한글)`;

const examples = join(import.meta.dirname, "../../examples");
const grammars = [...readdirSync(examples).filter((name) => name.endsWith(".gl")), "game/ferry.gl"];
const programs = [...grammars.map((name) => compileFile(join(examples, name))), compile(DELICATE)];
const files = programs.map(({ bytecode }) => [...bytecode]);
const expected = onTheVm(files);

const POLICIES = [
  { title: "with no policy", policy: "", isFree: true },
  { title: "where eval and WebAssembly are forbidden", policy: "default-src 'self'; worker-src blob:", isFree: false },
];

for (const { title, policy, isFree } of POLICIES) {
  test(`a page and a worker give Node's text, with and without genvm/wasm, ${title}`, async ({ open, host }) => {
    const bundle = await build({ entryPoints: [join(import.meta.dirname, "probe.js")], bundle: true, write: false });
    const url = await host({
      "index.html": `<meta http-equiv="Content-Security-Policy" content="${policy}"><script src="probe.js"></script>`,
      "probe.js": bundle.outputFiles[0].contents,
      "files.json": JSON.stringify(files),
    });
    const findings = await (await open(url)).evaluate(() => self.findings);
    for (const place of ["page", "worker"]) {
      const { vm, wasm, ...conditions } = findings[place];
      assert.equal(conditions, { usedWasm: isFree, allowsEval: isFree, allowsWasm: isFree }, place);
      assert.equal(vm, expected, `the VM in the ${place}`);
      assert.equal(wasm, expected, `genvm/wasm in the ${place}`);
    }
  });
}

test.run();
