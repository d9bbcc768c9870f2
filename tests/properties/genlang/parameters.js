/** Generators with parameters, and each way to call them. A `pairing` takes one or two values, a `counting` a number. */
import { seeing } from "../generator/writer.js";

const NUMBER_AND_TEXT = { number: ["k"], string: ["note"], variable: ["k", "note"] };

export const parameters = {
  pairing: [
    seeing({ bound: ["p", "q"] }, "<@callee>($p, $q = <any>)\n    <head>\n    <plainOption{1,2}\n>$p,$q"),
    seeing({ loose: ["p"], variable: ["p", "q"] }, "<@callee>($p, $q = [p])\n    <options>"),
    seeing({ bound: ["p", "q"] }, "<@callee>($p = <any>, $q = #(a|7))\n    $own = [q, p]\n    <options>\n    .$own"),
  ],
  counting: [
    seeing(NUMBER_AND_TEXT, "<@callee>($k : num, $note : str = <any>)\n    <options>"),
    // Each call keeps its own parameters through the calls within it.
    seeing(
      { bound: ["k", "note"] },
      "<@callee>($k : num, $note = k + 1)\n    #if k > 0 and k < 3\n        .$k#<@callee>(k - 1, <any>)$k,$note\n    #else\n        <branch>",
    ),
  ],
  generated: [
    [2, "#<@counting>(<number>, <any>)"],
    "#<@counting>(<small>)",
    [3, "#<@pairing>(<any{1,2}, >)"],
    "#*2<@counting>(i)<joining>",
  ],
  loose: [
    "<@pairing>(<any{1,2}, >)",
    "(<any> | <@pairing>, <any>)",
    "(<any>).<@pairing>()",
    "(<@counting>(<any>) else <any>)",
  ],
};
