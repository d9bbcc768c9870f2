/** A generator gives text. So after `$m = #buy`, where `buy` prints a row, `$m.price` is that text and then ".price". */
import { keysOf, stepsOf } from "../../genson/members.js";
import type { Loc, Node } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { Scope, TableBinding, VariableBinding } from "../../genson/scope.js";
import { children, walk } from "../../genson/walk.js";
import { columnsOf } from "../bind-draws.js";
import { statedEntry } from "../entries.js";
import type { Facts, Unit } from "../facts.js";
import { memoized, Sources } from "./sources.js";

/** The tables that a value may come from. */
interface Origin {
  /** It may still be a row of these. */
  whole: TableBinding[];
  /** It may be only what a row of these printed. */
  printed: TableBinding[];
}

const NONE: Origin = { whole: [], printed: [] };

function union(origins: Origin[]): Origin {
  const some = origins.filter((origin) => origin !== NONE);
  const all = (key: keyof Origin) => [...new Set(some.flatMap((origin) => origin[key]))];
  return some.length > 1 ? { whole: all("whole"), printed: all("printed") } : (some[0] ?? NONE);
}

const asText = (origin: Origin): Origin =>
  origin.whole.length > 0 ? { whole: [], printed: [...new Set([...origin.whole, ...origin.printed])] } : origin;

class Origins {
  private readonly sources: Sources;

  constructor(private readonly facts: Facts) {
    this.sources = new Sources(facts);
  }

  readonly of = memoized(NONE, (node: Node): Origin => this.find(node));

  readonly ofVariable = memoized(NONE, (variable: VariableBinding): Origin => {
    const given = union(this.sources.ofVariable(variable).map(this.ofGroup));
    const { type } = this.facts.variable(variable);
    return type && type !== "list" ? asText(given) : given;
  });

  private readonly ofGroup = memoized(NONE, (nodes: Node[]): Origin => this.ofAny(nodes));

  private readonly ofScope = memoized(NONE, (scope: Scope): Origin => {
    const { node } = scope;
    if (!("type" in node)) return "value" in node ? asText(this.of(node.value)) : NONE;
    if (node.type === "layer") return this.of(node);
    const entry = statedEntry(scope)?.scope;
    if (entry) return this.ofScope(entry);
    return asText(this.ofAny(node.default ? [node.default] : node.items.map(({ value }) => value)));
  });

  private ofAny(nodes: Node[]): Origin {
    return union(nodes.filter(({ type }) => type !== "text").map(this.of));
  }

  private find(node: Node): Origin {
    const meaning = this.facts.meanings.get(node);
    if (meaning?.kind === "table") {
      const row = { whole: [meaning.table], printed: [] };
      return meaning.column === undefined ? row : asText(row);
    }
    if (meaning?.kind === "generator") return this.ofScope(meaning.scope);
    if (meaning?.kind === "variable") return meaning.members.length === 0 ? this.ofVariable(meaning.variable) : NONE;
    const { callee, args = [] } = this.facts.applications.get(node) ?? {};
    if (callee?.kind === "generator") return this.ofScope(callee.scope);
    if (callee?.kind === "matcher") return this.ofAny(callee.binding.node.branch.map(({ to }) => to));
    if (callee?.kind === "builtin" || callee?.kind === "library") {
      const given = this.ofAny(args.slice(0, 1));
      return ["choose", "slice", "reverse"].includes(callee.name) ? given : asText(given);
    }
    if (node.type === "vec") return this.ofAny(node.items);
    if (node.type === "sequence" || node.type === "option") return asText(this.ofAny(node.items));
    if (node.type === "roulette") return asText(this.ofAny(node.items.map(({ value }) => value)));
    if (node.type === "if") return asText(this.ofAny(node.branch.map(({ value }) => value)));
    if (node.type === "layer") return asText(this.of(node.items));
    if (node.type === "repetition" || node.type === "delegate") return asText(this.of(node.value));
    if (node.type !== "expression") return NONE;
    if (node.op === "?:") return this.ofAny([node.then, node.else]);
    if (node.op === "else" || node.op === "hold" || node.op === "ref") return this.ofAny(children(node) as Node[]);
    if (node.op === "deref") return asText(this.of(node.left));
    return node.op === "index" && node.right.type !== "text" ? this.of(node.left) : NONE;
  }
}

const KEY_IN_TEXT = /^\.([\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]{0,200})/u;

export function warnOfPrintedRows(facts: Facts, units: Unit[]): void {
  const columns = new Set([...facts.tableNames.keys()].flatMap(columnsOf));
  const origins = new Origins(facts);
  for (const { scopes, reporter } of units) {
    const check = (origin: () => Origin, keys: string[], loc: Loc, isInText: boolean): void => {
      const key = keys.find((each) => columns.has(each));
      const table = key && origin().printed.find((each) => columnsOf(each).includes(key));
      if (!table) return;
      const name = facts.tableNames.get(table) ?? table.name;
      const outcome = isInText ? `".${key}" prints as text` : `reading "${key}" fails`;
      const message = `this may be only the text of a row of ${name}, which has no columns, so ${outcome}`;
      const hint = `generators, choices and filters give text; keep the row with $row = #${name}, or pick one with choose([#${name}, …]), "?:" or a matcher`;
      reporter.warning("UNKNOWN_MEMBER", message, loc, hint);
    };
    const starts = (step: string) => keysOf(step).map(({ key }) => key);
    walk(scopes.module, (node) => {
      if (node.type === "member") check(() => origins.of(node.of), starts(stepsOf(node)[0]), node.loc, true);
      else if (node.type === "expression" && node.op === "index" && node.right.type === "text")
        check(() => origins.of(node.left), [normalName(node.right.text)], node.loc, false);
      else if (node.type === "ref") {
        const meaning = facts.meanings.get(node);
        if (meaning?.kind === "variable")
          check(() => origins.ofVariable(meaning.variable), meaning.members.slice(0, 1), node.loc, false);
      } else if (node.type === "sequence") {
        // In `#buy("axe").price` the dot starts a text, unless it was escaped.
        for (const [i, item] of node.items.entries()) {
          const step = i > 0 && item.type === "text" && KEY_IN_TEXT.exec(item.text)?.[1];
          if (step && reporter.file.text[item.loc.start] === ".")
            check(() => origins.of(node.items[i - 1]), starts(step), item.loc, true);
        }
      }
    });
  }
}
