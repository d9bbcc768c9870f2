/** Genson programs, which put nodes where GenLang has no way to. Each is a choice among some wanted positions. */
import { BUILTINS, NEW_FUNCTIONS } from "../../../compiler/callables.js";
import { FUNCTION_NODES, functionAround, SWAP } from "./function-nodes.js";
import { anyPick, GRAMMAR_NODES, METAL, memberWith, ref, vec } from "./grammar-nodes.js";
import { kindsAt } from "./positions.js";

/** What every node may use. */
const PRELUDE = {
  type: "module",
  prop: { $n: 1, $s: "s", $v: 3, $nothing: { type: "var" }, $xs: vec(1, "word"), $m: { type: "map", items: [] } },
  decl: {
    word: { type: "option", items: ["2", "owl"] },
    metal: METAL,
    both: {
      type: "match",
      branch: [{ req: [{ bind: "$p" }, { bind: "$q" }], to: ["(", ref("$p"), " ", ref("$q"), ")"] }],
    },
  },
};

/** These run before every sample, so nothing within them is left to chance: one failure would hide all else. */
const isSetUp = ({ path }) => path === "module.before";

class Builder {
  files = { "hats.txt": "cap\nfez\n" };
  decl = { ...PRELUDE.decl, swap: SWAP };

  constructor(dice) {
    this.dice = dice;
    this.decl.metal = { ...METAL, pick: dice.oneIn(2) ? anyPick(dice) : undefined };
    this.decl.hat = { type: "import", path: "hats.txt", pick: anyPick(dice) };
  }

  addFile = (fields) => {
    const name = `part${Object.keys(this.files).length}`;
    this.files[`${name}.json`] = JSON.stringify({ ...PRELUDE, ...fields });
    this.decl[name] = { type: "import", path: `${name}.json` };
    return name;
  };

  /** Within a wanted position's parent only that field is unusual. Elsewhere any field may be, down to `depth`. */
  node(kind, inFunction, depth, wanted) {
    const { dice } = this;
    const wants = (field) => wanted?.path === `${kind}.${field}` && wanted.child;
    const at = (field, usual) => {
      if (wants(field) && kind !== "op ref") return this.node(wanted.child, inFunction, isSetUp(wanted) ? 0 : depth);
      return dice.part("field", () => {
        if (wanted || kind === "op ref" || depth === 0 || !dice.oneIn(2)) return usual;
        // Whether a statement or a `found` may stand here depends on all that lies above, so only a wanted position holds one.
        const kinds = kindsAt(`${kind}.${field}`, inFunction).filter(
          (one) => !(inFunction ? ["set", "exit"] : ["found"]).includes(one),
        );
        return this.node(dice.pick(kinds.filter((one) => one in table)), inFunction, depth - 1);
      });
    };
    const table = inFunction ? FUNCTION_NODES : GRAMMAR_NODES;
    return table[kind](at, { dice, wants, addFile: this.addFile });
  }

  /** Its operands are drawn, so that the call is left for an engine to make. */
  call({ op, name }) {
    const { dice } = this;
    if (name === "available") return { type: "call", path: name, args: [ref(dice.pick(["word", "metal", "hat"]))] };
    if (name === "pattern") return { type: "call", path: name, args: [{ type: "text", text: "[ab]c?" }] };
    if (name === "zipf") return { type: "call", path: name, args: [3, 1].map((value) => ({ type: "literal", value })) };
    const operand = (place) => {
      // Its range must be the same in every sample.
      if (name === "unique_int") return place + dice.below(2);
      if (["choose", "index"].includes(name ?? op) && place === 0) return ref("$xs");
      return { type: "option", items: [dice.pick(["1", "0", "-1.5", "2.5"]), dice.pick(["2", "owl", "07", "é"])] };
    };
    const [fewest, most] = NEW_FUNCTIONS.get(name) ?? BUILTINS.get(op ?? name).arity;
    const args = Array.from({ length: Math.max(fewest, Math.min(most, 2)) }, (_, place) => operand(place));
    const call = op ? { type: "expression", op, left: args[0], right: args[1] } : { type: "call", path: name, args };
    return { type: "set", path: "$v", value: call };
  }

  position(wanted) {
    const { parent, child, inFunction } = wanted;
    const table = inFunction ? FUNCTION_NODES : GRAMMAR_NODES;
    if (!table[parent] || !table[child]) return "";
    const node = this.node(parent, inFunction, this.dice.below(3), wanted);
    if (child === "found" && wanted.path !== "member.value") return memberWith(node);
    if (!inFunction) return this.dice.oneIn(2) ? vec(node) : ["", node];
    const name = `f${Object.keys(this.decl).length}`;
    const needsStatement = [parent, child].some((kind) => ["set", "exit"].includes(kind));
    this.decl[name] = functionAround(node, parent !== "function" && (needsStatement || this.dice.oneIn(2)));
    return { type: "call", path: name, args: [ref("$n"), ref("$s"), ref("$m")] };
  }
}

export function gensonProgram(dice, positions) {
  const builder = new Builder(dice);
  // Shrinking drops a position by making this pick 0, which chance all but never does.
  const items = positions.flatMap((wanted) =>
    dice.part("position", () =>
      dice.below(2 ** 30) ? [wanted.parent ? builder.position(wanted) : builder.call(wanted)] : [],
    ),
  );
  const shown = ["$n", "$s", "$v", "$xs", "$m"].flatMap((name) => ["/", ref(name)]);
  const main = { name: "main", value: [{ type: "option", items }, ...shown] };
  const module = { ...PRELUDE, decl: builder.decl, entry: "main", items: [main] };
  return { filename: "random.json", source: JSON.stringify(module), files: builder.files, inputs: {} };
}
