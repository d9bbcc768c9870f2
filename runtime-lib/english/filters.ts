/** The English filters, under the names that files call. Those that inflect take a table as their argument. */
import type { Filter } from "../context.js";
import { filter } from "../filters.js";
import { capitalize, title } from "./capitals.js";
import { inflectNoun, inflectVerb, withArticle } from "./inflect.js";
import { readTable, type Table } from "./table.js";

function withTable(rewrite: (text: string, table: Table) => string, fromEnd: boolean): Filter {
  // A callable keeps one array of arguments for as long as its program lives, so each table is read once.
  const tables = new WeakMap<string[], Table>();
  const tableOf = (args: string[]): Table => {
    let table = tables.get(args);
    if (!table) {
      table = readTable(args[0] ?? "", fromEnd);
      tables.set(args, table);
    }
    return table;
  };
  return { ...filter((text, _, args) => rewrite(text, tableOf(args))), arity: 1 };
}

export const ENGLISH_FILTERS = {
  english_title: filter(title),
  english_capitalize: filter(capitalize),
  english_article: withTable(withArticle, false),
  english_noun: withTable(inflectNoun, true),
  english_verb: withTable(inflectVerb, true),
};
