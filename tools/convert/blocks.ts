/** Writes generators as lines with children: their declarations, then their options. */
import type { If, Layer, Module, Node, Picking } from "../../compiler/genson/nodes.js";
import { COLUMN_WORDS, columnsOf, isRecord } from "../../compiler/genson/records.js";
import type { Scope, VariableBinding } from "../../compiler/genson/scope.js";
import { isParameter, parametersIn } from "../../compiler/resolve/parameters.js";
import { type Context, type Line, refuse } from "./context.js";
import { expression, isSteady, statements } from "./expressions.js";
import { templateOf } from "./markup.js";
import { domainLines, matcherLines } from "./matchers.js";
import { heading, pickLine, quoted, wholeLine, wordOrQuoted } from "./spelling.js";
import { tableLines } from "./tables.js";

export function weightOf(node: Node, context: Context): number | string {
  if (node.type === "literal" && typeof node.value === "number") return Math.max(node.value, 0);
  return `[${expression(node, { ...context, pure: true })}]`;
}

/** The context within a scope, whose members go to `members`. */
export function within(
  scope: Scope,
  stem: string,
  { naming, reporter }: Pick<Context, "naming" | "reporter">,
): Context {
  const members: Line[] = [];
  return { naming, reporter, scope, stem, members, helpers: members };
}

function variableLine(binding: VariableBinding, context: Context): Line {
  const { naming, scope } = context;
  const name = `$${naming.nameOf(binding)}`;
  if (!binding.declaration) return { source: `${name} = nil` };
  const { extern, once, varType, value } = binding.declaration;
  const spellType = (path: string): string => {
    const [, word = path, inner] = (isRecord(scope) && /^(list|decimal)\((.*)\)$/s.exec(path)) || [];
    if (inner !== undefined) return `${word}(${word === "list" ? spellType(inner) : inner})`;
    if (isRecord(scope) && COLUMN_WORDS.some((known) => known === word)) return word;
    const named = naming.spell(path, "function", context, true);
    return [...named.steps, ...named.rest].join(".");
  };
  const type = varType && spellType(varType);
  const traits = [binding.declaration.const && "const", once && "once", type].filter(Boolean).join(" ");
  const isBare = !value && !traits && !isParameter(binding);
  const isInput = (extern && !isParameter(binding)) || (isBare && !scope.parent);
  const initial = value
    ? ` = ${expression(value, { ...context, hidden: binding })}`
    : isBare && !isInput
      ? " = nil"
      : "";
  return { source: `${isInput ? "extern " : ""}${name}${traits && ` : ${traits}`}${initial}` };
}

function variableLines(context: Context): Line[] {
  const bindings = [...context.scope.variables.values()].filter((binding) => !isParameter(binding));
  const lines: Line[] = [];
  // What an assignment would create is declared, since the assignment may now stand in a helper.
  for (const binding of [
    ...bindings.filter(({ declaration }) => !declaration),
    ...bindings.filter(({ declaration }) => declaration),
  ]) {
    const line = variableLine(binding, context);
    if (!binding.declaration?.public) lines.push(line);
    else if (!lines.at(-1)?.children?.push(line)) lines.push({ source: "#prop", children: [line] });
  }
  return lines;
}

const pickLines = ({ pick }: { pick?: Picking }): Line[] => (pick ? [{ source: pickLine(pick) }] : []);

/** What a module or a layer declares. Its generators go to the context's members. */
export function declarationLines(node: Module | Layer, context: Context): Line[] {
  const { naming, scope } = context;
  const lines: Line[] = [];
  for (const binding of scope.generators.values()) {
    if (binding.kind === "generator") continue;
    const name = naming.nameOf(binding);
    const pick = pickLines(binding.node);
    if (binding.kind === "table")
      lines.push({ source: `#table ${name}`, children: [...pick, ...tableLines(binding.node, context)] });
    else
      lines.push({
        source: `#import ${quoted(binding.node.path)} as ${name}`,
        ...(pick.length > 0 && { children: pick }),
      });
  }
  for (const binding of scope.functions.values()) {
    const { node: declared } = binding;
    if (declared.type === "function") continue;
    const children = declared.type === "domain" ? domainLines(declared) : matcherLines(declared, context);
    if (children.length === 0 && declared.type === "domain") refuse(context, "a domain without numbers", declared.loc);
    if (children.length === 0) children.push({ source: "$value => $value" });
    lines.push({ source: `#${declared.type} ${naming.nameOf(binding)}`, children });
  }
  for (const declared of Object.values(node.decl ?? {})) {
    if (declared.type === "layer") context.members.push({ ...layerLine(declared, context), weight: 0 });
    else if (declared.type === "function") refuse(context, 'a "function" node', declared.loc);
    // The others are written above, from the scope.
    else declared.type satisfies "match" | "domain" | "import" | "table";
  }
  for (const line of variableLines(context)) lines.push(line);
  const before = (node.before ?? []).flatMap((statement) => statements(statement, context));
  if (before.length > 0) lines.push({ source: "#before", children: before.map((source) => ({ source })) });
  return lines.concat(pickLines(node));
}

/** A column cannot change its name, and a record has no room for other lines. */
function recordLine(layer: Layer, name: string, context: Context): Required<Omit<Line, "weight">> {
  const renamed = columnsOf(context.scope).find((column) => context.naming.nameOf(column) !== column.name);
  if (renamed) refuse(context, `a column named "${renamed.name}"`, renamed.loc, "give it a plain name");
  if (layer.decl || layer.before) refuse(context, "a record with declarations or statements", layer.loc);
  return { source: `#record ${name}`, children: variableLines(context) };
}

/** The line that stands for a layer, and its children. */
export function namedLayerLine(layer: Layer, name: string, outer: Context): Required<Omit<Line, "weight">> {
  const context = within(outer.naming.scopes.of(layer), name, outer);
  if (layer.record) return recordLine(layer, name, { ...context, members: outer.members, helpers: undefined });
  const parameters = parametersIn(context.scope).map((binding) => variableLine(binding, context).source);
  const declarations = declarationLines(layer, context);
  const options = optionLines(layer.items, context, layer.pick);
  // Above nothing but names, the line could be read as a template.
  if (parameters.length > 0 && options.every(({ source, children }) => children && !source.startsWith("#")))
    options.push({ source: '""', weight: 0 });
  const source = parameters.length > 0 ? `${wordOrQuoted(name)}(${parameters.join(", ")})` : heading(name);
  return { source, children: [...declarations, ...options, ...context.members] };
}

const layerLine = (layer: Layer, context: Context): Line =>
  namedLayerLine(layer, context.naming.nameOfScope(context.naming.scopes.of(layer), context.stem), context);

/** `#finish` counts the calls within a recursion, so one more there would change the odds. */
export function refuseExtraCall(node: Node, context: Context): void {
  if (context.naming.scopes.module.finish && context.naming.mayRecurse(node))
    refuse(context, 'this without a further call, which "finish" would count', node.loc, "make a generator of it");
}

/** Declares a generator that gives the node's text, and gives its name. */
export function generatorFor(node: Node, context: Context): string {
  const { naming, helpers, members, stem } = context;
  const scope = node.type === "layer" ? naming.scopes.of(node) : undefined;
  const name = scope ? naming.nameOfScope(scope, stem) : naming.fresh(`${stem}_part`);
  if (!helpers)
    refuse(
      context,
      "this within a record, or a matcher's arm that binds a variable",
      node.loc,
      "move it into a generator",
    );
  const inner = { ...context, pure: false, inHelper: true };
  if (!scope?.generator) refuseExtraCall(node, context);
  const line =
    node.type === "layer"
      ? namedLayerLine(node, name, context)
      : { source: heading(name), children: optionLines(node, inner) };
  const home = scope?.generator ? members : helpers;
  home?.push({ ...line, weight: home === members ? 0 : undefined });
  return name;
}

/** Under a `pick`, repeated options stay apart. */
export function optionLines(node: Node, context: Context, pick?: Picking): Line[] {
  for (const { weight, value, loc } of pick?.best && node.type === "roulette" ? node.items : []) {
    if (value.type === "if" && weightOf(weight, context) !== 1)
      refuse(context, 'a weighted if under "best"', loc, "move its condition into the weight");
  }
  let lines: Line[];
  if (node.type === "option") lines = node.items.flatMap((item) => linesOfOption(item, 1, context));
  else if (node.type === "roulette")
    lines = node.items.flatMap(({ weight, value }) => linesOfOption(value, weightOf(weight, context), context));
  else lines = linesOfOption(node, 1, context);
  if (lines.length === 0) return [{ source: "", weight: 1 }];
  return pick || context.naming.countsOptions ? lines : withRepeatsAsWeights(lines);
}

function withRepeatsAsWeights(lines: Line[]): Line[] {
  const firsts = new Map<string, { weight: number }>();
  const kept = lines.filter((line) => {
    if (typeof line.weight !== "number" || line.children) return true;
    const first = firsts.get(line.source);
    if (first) first.weight += line.weight;
    else firsts.set(line.source, line as { weight: number });
    return !first;
  });
  if (kept.length === 1 && typeof kept[0].weight === "number" && kept[0].weight > 0) kept[0].weight = 1;
  return kept;
}

function linesOfOption(node: Node, weight: number | string, context: Context): Line[] {
  if (node.type === "if") return weight === 1 ? chainLines(node, context) : weightedChain(node, weight, context);
  if (node.type === "layer" && mustStayInPlace(node, context)) return [templateWithItems(node, weight, context)];
  if (node.type === "layer" && !(context.inHelper && node.name !== undefined))
    return [{ ...layerLine(node, context), weight }];
  return [templateLine(node, weight, context)];
}

/** A layer without a name is no call, so where `#finish` would count one it cannot become a generator. */
function mustStayInPlace(node: Node, { naming }: Context): boolean {
  const isNameless = node.type === "layer" && !naming.scopes.of(node).generator;
  return isNameless && naming.scopes.module.finish !== undefined && naming.mayRecurse(node);
}

function templateWithItems(layer: Layer, weight: number | string, outer: Context): Line {
  const context = within(outer.naming.scopes.of(layer), outer.stem, outer);
  const declarations = declarationLines(layer, context);
  const source = wholeLine(templateOf(layer.items, "", context), true);
  if (layer.pick || outer.naming.isCalledAsLine(context.scope)) refuseExtraCall(layer, outer);
  return { source, weight, children: [...declarations, ...context.members] };
}

function templateLine(node: Node, weight: number | string, context: Context): Line {
  const helpers: Line[] = [];
  const source = templateOf(node, "", { ...context, helpers: context.helpers && helpers });
  return { source: wholeLine(source, helpers.length > 0), weight, children: helpers.length > 0 ? helpers : undefined };
}

function chainLines({ branch }: If, context: Context): Line[] {
  const last = branch.findIndex(({ cond }) => !cond);
  // A condition has no children to be its helpers.
  const pure = { ...context, pure: true, helpers: context.helpers && context.members };
  return branch.slice(0, last < 0 ? undefined : last + 1).map(({ cond, value }, i) => {
    const test = cond ? `#${i === 0 ? "if" : "elif"} ${expression(cond, pure)}` : i === 0 ? "#if true" : "#else";
    const children =
      value.type === "layer" && mustStayInPlace(value, context)
        ? namedLayerLine(value, context.stem, context).children
        : optionLines(value, context);
    return { source: test, children };
  });
}

/** A block cannot have a weight, so the conditions go into the weight of a line. */
function weightedChain(node: If, weight: number | string, context: Context): Line[] {
  const conditions = node.branch.flatMap(({ cond }) => cond ?? []);
  if (conditions.length < node.branch.length) return [templateLine(node, weight, context)];
  if (conditions.length > 1 && !conditions.every((condition) => isSteady(condition, context)))
    refuse(context, "a weighted if whose conditions may change", node.loc, "add a branch without a condition");
  const pure = { ...context, pure: true, helpers: context.helpers && context.members };
  const holds = conditions.map((condition) => expression(condition, pure, "and")).join(" or ") || "false";
  const share =
    typeof weight === "number"
      ? expression({ type: "literal", value: weight, loc: node.loc }, pure)
      : `(${weight.slice(1, -1)})`;
  return [templateLine(conditions.length === 1 ? node.branch[0].value : node, `[${holds} ? ${share} : 0]`, context)];
}
