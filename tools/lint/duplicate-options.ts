/** One choice lists the same option twice. */
import type { Node } from "../../compiler/genson/nodes.js";
import { normalName } from "../../compiler/genson/path.js";
import { cached } from "../../compiler/resolve/facts.js";
import type { Option } from "./choices.js";
import type { Lint } from "./subject.js";

/** Gives equal numbers to nodes that are equal, places aside. Each node is read once, however deep it lies. */
class Shapes {
  private readonly numbers = new Map<string, number>();
  private readonly known = new Map<object, number>();

  of(node: object): number {
    return cached(this.known, node, () => {
      const spelling = JSON.stringify(node, (key, part) => {
        if (key === "loc") return undefined;
        return part !== node && typeof part?.type === "string" ? [this.of(part)] : part;
      });
      return cached(this.numbers, normalName(spelling), () => this.numbers.size);
    });
  }
}

/** An empty option is padding, and a faulty line stands as one. Named options differ, or the compiler objects. */
const isComparable = (value: Node): boolean =>
  value.type === "text" ? value.text !== "" : value.type !== "layer" || value.name === undefined;

export const duplicateOptions: Lint = (subject) => {
  const shapes = new Shapes();
  const keyOf = ({ weight, value }: Option): string => {
    // Options whose weights vary apart are one text for two occasions.
    const occasion = weight && weight.type !== "literal" ? shapes.of(weight) : "";
    return value.type === "text" ? `${occasion}"${normalName(value.text)}` : `${occasion}#${shapes.of(value)}`;
  };
  for (const unit of subject.grammars) {
    // These formats have no weights, so a repeat is how their authors write one.
    if (unit.format === "tracery" || unit.format === "fuzzer" || unit.format === "words") continue;
    const { file } = unit.reporter;
    for (const { options, pick } of subject.choicesOf(unit)) {
      // A deck may hold a card twice, and that differs from a weight of 2.
      if (pick || options.length < 2) continue;
      const firsts = new Map<string, Option>();
      for (const option of options) {
        if (!isComparable(option.value)) continue;
        const first = cached(firsts, keyOf(option), () => option);
        if (first === option) continue;
        const message = `this option repeats one on line ${file.span(first.loc).line}`;
        subject.warning(
          "DUPLICATE_OPTION",
          message,
          file,
          option.loc,
          "delete it, or give the first a weight such as ^2",
        );
      }
    }
  }
};
