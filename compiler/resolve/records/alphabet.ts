/** Finds which awkward characters a value's text can hold, so that a row escapes only what may need it. */
import { List, type Value } from "../../../runtime-lib/values.js";
import { AWKWARD, FORMULA_STARTS } from "../../library/cells.js";
import type { Routine, Variable } from "../../tree/nodes.js";
import { eachNode, type TreeNode } from "../../tree/walk.js";

export interface Alphabet {
  /** The members of `AWKWARD` that it may hold, as bits. */
  holds: number;
  mayBeEmpty: boolean;
  /** Whether it may start as a formula does. */
  isSuspect: boolean;
}

export const ANY_TEXT: Alphabet = { holds: (1 << AWKWARD.length) - 1, mayBeEmpty: true, isSuspect: true };

const WORD: Alphabet = { holds: 0, mayBeEmpty: false, isSuspect: false };
const EMPTY: Alphabet = { ...WORD, mayBeEmpty: true };
const NUMERAL: Alphabet = { ...WORD, isSuspect: true };

const giving = (alphabet: Alphabet, names: string) => names.split(" ").map((name) => [name, alphabet] as const);

const RESULTS = new Map([
  ...giving(WORD, "date timestamp add_days add_seconds roman sampleIndex len == != < <= > >= not"),
  ...giving(NUMERAL, "randint random num * / % neg floor ceil round abs fixed column.int column.num column.decimal"),
  ...giving(EMPTY, "slug"),
]);

/** These give their first argument, or change only its letters. */
const KEEPING = new Set("str column.str lower upper capitalize title".split(" "));

/** A longer chain of calls and variables is taken to hold anything, so that it needs no deep stack. */
const DEEPEST = 200;

const either = (one: Alphabet, other: Alphabet): Alphabet => ({
  holds: one.holds | other.holds,
  mayBeEmpty: one.mayBeEmpty || other.mayBeEmpty,
  isSuspect: one.isSuspect || other.isSuspect,
});

const joined = (first: Alphabet, second: Alphabet): Alphabet => ({
  holds: first.holds | second.holds,
  mayBeEmpty: first.mayBeEmpty && second.mayBeEmpty,
  isSuspect: first.isSuspect || (first.mayBeEmpty && second.isSuspect),
});

const ANY_AWKWARD = new RegExp(AWKWARD.map(({ source }) => source).join("|"));

function ofText(text: string): Alphabet {
  const holds = ANY_AWKWARD.test(text)
    ? AWKWARD.reduce((bits, kind, i) => bits | (Number(kind.test(text)) << i), 0)
    : 0;
  return { holds, mayBeEmpty: text === "", isSuspect: text !== "" && FORMULA_STARTS.includes(text[0]) };
}

const ofValue = (value: Value): Alphabet => (value instanceof Object ? ANY_TEXT : ofText(String(value)));

export class Alphabets {
  /** All that is stored in each variable. Undefined stands for anything. */
  private readonly stored = new Map<Variable, (TreeNode | undefined)[]>();
  private readonly found = new Map<Routine | Variable, Alphabet>();
  private depth = 0;

  /** `unfinished` are the routines that have yet to get the steps that print. */
  constructor(routines: Routine[], unfinished: Routine[]) {
    for (const routine of unfinished) this.found.set(routine, ANY_TEXT);
    const note = (variable: Variable, value?: TreeNode) => {
      if (!this.stored.get(variable)?.push(value)) this.stored.set(variable, [value]);
    };
    for (const { body } of routines) {
      eachNode(body, (node) => {
        if (node.kind === "assign") note(node.variable, node.value);
        else if (node.kind === "call")
          node.routine.parameters.forEach((parameter, i) => void note(parameter, node.args[i]));
        else if (node.kind === "repeat") note(node.index, { kind: "constant", value: 1 });
        else if (node.kind === "update") note(node.variable);
        else if (node.kind === "try" && node.error) note(node.error);
      });
    }
  }

  ofVariable(variable: Variable): Alphabet {
    const isHosted = variable.lifetime === "input" || variable.lifetime === "sampler";
    return isHosted ? ANY_TEXT : this.remembering(variable, () => this.anyOf(this.stored.get(variable) ?? [undefined]));
  }

  /** What leads back to itself may hold anything. */
  private remembering(key: Routine | Variable, find: () => Alphabet): Alphabet {
    if (!this.found.has(key) && this.depth < DEEPEST) {
      this.found.set(key, ANY_TEXT);
      this.depth++;
      this.found.set(key, find());
      this.depth--;
    }
    return this.found.get(key) ?? ANY_TEXT;
  }

  private anyOf(nodes: (TreeNode | undefined)[]): Alphabet {
    return nodes.reduce((all, node) => either(all, node ? this.of(node) : ANY_TEXT), WORD);
  }

  /** Of what a step prints, or what an expression gives. */
  private of(node: TreeNode): Alphabet {
    switch (node.kind) {
      case "text":
        return ofText(node.text);
      case "constant":
        return ofValue(node.value);
      case "sequence":
        return node.items.reduce((all, item) => joined(all, this.of(item)), EMPTY);
      case "choice":
        return this.anyOf(node.options.map(({ body }) => body));
      case "weighted":
        return either(EMPTY, this.anyOf(node.options.map(({ body }) => body)));
      case "if":
      case "conditional":
        return this.anyOf([node.yes, node.no]);
      case "try":
        return this.anyOf([node.body, node.handler]);
      case "call":
        return this.remembering(node.routine, () => this.of(node.routine.body));
      case "span":
      case "capture":
        return this.of(node.body);
      case "repeat":
      case "loop":
        return either(EMPTY, this.of(node.body));
      case "block": {
        // An exit may cut it short anywhere.
        const { holds } = this.of(node.body);
        return { ...ANY_TEXT, holds };
      }
      case "filter":
        return KEEPING.has(node.name) ? this.of(node.body) : ANY_TEXT;
      case "print":
      case "after":
        return this.of(node.value);
      case "read":
        return this.ofVariable(node.variable);
      case "builtin":
        return this.ofCall(node.name, node.args);
      case "evaluate":
      case "assign":
      case "update":
      case "exit":
        return EMPTY;
      case "isSet":
      case "available":
        return WORD;
      case "generate":
      case "host":
        return ANY_TEXT;
    }
  }

  private ofCall(name: string, args: TreeNode[]): Alphabet {
    const [first] = args;
    if (KEEPING.has(name)) return this.of(first);
    const list = first?.kind === "constant" && first.value instanceof List ? first.value : undefined;
    if (list && (name === "choose" || name === "index")) return list.items.map(ofValue).reduce(either, WORD);
    return RESULTS.get(name) ?? ANY_TEXT;
  }
}
