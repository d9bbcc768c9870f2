/** The functions on lists. */
import { call, type Definition, less, numberOf, plus } from "./code.js";

const sum: Definition = {
  gives: "value",
  settings: [1],
  write(code, list, key?) {
    code.require(call("isList", list), "sum needs a list", list);
    const [total, place] = [code.variable(0), code.variable(0)];
    code.while(less(place, call("len", list)), () => {
      const member = code.let(call("index", list, place));
      // A map gives nil for a key that it lacks, so a misspelt one would add up to 0.
      if (key !== undefined) code.require(call("contains", member, key), "sum needs a key that each member has", key);
      code.set(total, plus(total, numberOf(key === undefined ? member : call("index", member, key))));
      code.set(place, plus(place, 1));
    });
    code.give(total);
  },
};

export const LISTS: Record<string, Definition> = { sum };
