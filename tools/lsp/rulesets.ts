/** The outline and the highlighting of a KRL ruleset. */
import { type DocumentSymbol, SymbolKind } from "vscode-languageserver";
import type { Highlight, HighlightKind } from "../../compiler/front-ends/genlang/highlight.js";
import { type Identifier, metaValues } from "../../compiler/front-ends/krl/ast.js";
import { commentsBetween } from "../../compiler/front-ends/krl/comments.js";
import { type Token, tokenize } from "../../compiler/front-ends/krl/lexer.js";
import type { Loc } from "../../compiler/genson/nodes.js";
import type { SourceFile } from "../../compiler/source.js";
import { shortened } from "../display.js";
import { nodesOfType, rulesetOf } from "../events/syntax.js";
import { rangeOf } from "./positions.js";

const LONGEST_DETAIL = 80;

/** Each may also be a name, which the tree tells while the file has one. */
const KEYWORDS = new Set(
  `ruleset meta global rule is active inactive use module alias shares provides configure using select when where within
  and or before after then between any count repeat foreach pre if every choose sample fired notfired else always finally
  raise schedule event at attributes clear last log error on final with for like returns`.split(/\s+/),
);

const KINDS: Partial<Record<Token["type"], HighlightKind>> = {
  reserved: "keyword",
  number: "number",
  string: "string",
  text: "string",
  regexp: "escape",
};

export function rulesetOutline(file: SourceFile): DocumentSymbol[] {
  const ruleset = rulesetOf(file);
  if (!ruleset) return [];
  const symbol = (id: Identifier, kind: SymbolKind, whole: Loc, detail?: Loc): DocumentSymbol => ({
    name: id.value,
    kind,
    ...(detail && {
      detail: shortened(file.text.slice(detail.start, detail.end).replace(/\s+/g, " "), LONGEST_DETAIL),
    }),
    range: rangeOf(file, whole),
    selectionRange: rangeOf(file, id.loc),
  });
  return [
    ...metaValues(ruleset, "use").flatMap(({ alias, rid }) =>
      alias ? symbol(alias, SymbolKind.Module, alias.loc, rid.loc) : [],
    ),
    ...ruleset.global.map(({ left, right, loc }) =>
      symbol(left, "params" in right ? SymbolKind.Function : SymbolKind.Variable, loc),
    ),
    ...ruleset.rules.map(({ name, select, loc }) => symbol(name, SymbolKind.Event, loc, select?.loc)),
  ];
}

export function rulesetHighlights(file: SourceFile): Highlight[] {
  const tokens = tokenize(file.text);
  const ruleset = rulesetOf(file);
  const names = new Set(nodesOfType(ruleset, "Identifier", "DomainIdentifier").map(({ loc }) => loc.end));
  const rules = new Set(ruleset?.rules.map(({ name }) => name.loc.end));
  const kindOf = ({ type, text, loc }: Token, next?: Token): HighlightKind | undefined => {
    if (type !== "name") return KINDS[type];
    if (rules.has(loc.end)) return "definition";
    if (KEYWORDS.has(text) && !names.has(loc.end) && next?.text !== ":") return "keyword";
    return next?.text === "(" ? "function" : "variable";
  };
  const marked = tokens.flatMap((token, i): Highlight | [] => {
    const kind = kindOf(token, tokens[i + 1]);
    return kind ? { kind, ...token.loc } : [];
  });
  const comments = commentsBetween(tokens, file.text).map((loc): Highlight => ({ kind: "comment", ...loc }));
  return [...marked, ...comments].sort((one, other) => one.start - other.start);
}
