import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.ts";
import { optimize } from "../../compiler/passes/index.ts";

test("in a large program, what runs often is fused and what seldom runs is left", () => {
  const filler = `filler\n${`    ${"#bit,".repeat(100)}\n`.repeat(300)}`;
  const generators =
    "main\n    ^1e9 #often\n    #seldom\noften\n    #bit#bit\nseldom\n    #bit-#bit\nbit\n    0\n    1\n";
  const others = Array.from({ length: 5000 }, (_, i) => `other${i}\n    x\n`).join("");
  const kinds = (source) => {
    const { entries } = optimize(analyze(source).tree);
    return ["often", "seldom"].map((wanted) => entries.find(({ name }) => name === wanted).routine.body.kind);
  };
  assert.equal(kinds(generators + others), ["choice", "choice"]);
  assert.equal(kinds(generators + others + filler), ["choice", "sequence"]);
});

test.run();
