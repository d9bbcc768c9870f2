/** Narrows the grammar to the rules that can match at a token. Nearley would otherwise try them all, at every token. */
import nearley from "nearley";
import grammar from "./grammar.generated.js";
import type { Token } from "./lexer.js";

export interface Terminal {
  type?: string;
  literal?: string;
}

type Table = Record<string, nearley.Rule[]>;

export class Predictions {
  readonly grammar = nearley.Grammar.fromCompiled(grammar);
  readonly all: Table = this.grammar.byName;
  private readonly literals = new Set(
    this.grammar.rules.flatMap(({ symbols }) => symbols.map(({ literal }) => literal)),
  );
  private readonly optional = this.namesWhere(({ symbols }, found) => symbols.every((symbol) => found.has(symbol)));
  private readonly tables = new Map<string, Table>();

  at({ type, text }: Token): Table {
    const key = this.literals.has(text) ? text : `%${type}`;
    let table = this.tables.get(key);
    if (!table) {
      table = this.narrowed((terminal) => terminal.type === type || terminal.literal === text);
      this.tables.set(key, table);
    }
    return table;
  }

  private narrowed(matches: (terminal: Terminal) => boolean): Table {
    const starts = ({ symbols }: nearley.Rule, found: Set<string>): boolean => {
      for (const symbol of symbols) {
        if (typeof symbol === "string" ? found.has(symbol) : matches(symbol)) return true;
        if (!this.optional.has(symbol)) break;
      }
      return false;
    };
    const starting = this.namesWhere(starts);
    const fits = (rule: nearley.Rule) =>
      starts(rule, starting) || rule.symbols.every((part) => this.optional.has(part));
    return Object.fromEntries(Object.entries(this.all).map(([name, rules]) => [name, rules.filter(fits)]));
  }

  /** The names that have a rule that passes `test`, which may depend on the names found so far. */
  private namesWhere(test: (rule: nearley.Rule, found: Set<string>) => boolean): Set<string> {
    const found = new Set<string>();
    for (let known = -1; known < found.size; ) {
      known = found.size;
      // The grammar runs from the top down, so going backwards takes fewer rounds.
      for (const rule of this.grammar.rules.toReversed())
        if (!found.has(rule.name) && test(rule, found)) found.add(rule.name);
    }
    return found;
  }
}
