/** Prints a Genson module as GenLang with the same distribution. */
import { binary } from "../../compiler/genson/build.js";
import type { Item, Module, Node } from "../../compiler/genson/nodes.js";
import { normalName } from "../../compiler/genson/path.js";
import { Reporter } from "../../compiler/source.js";
import { declarationLines, namedLayerLine, optionLines, refuseExtraCall, weightOf, within } from "./blocks.js";
import { type Context, type Line, refuse } from "./context.js";
import { expression } from "./expressions.js";
import { generatorMarkup } from "./markup.js";
import { Naming } from "./naming.js";
import { heading, numeral } from "./spelling.js";

const INDENT = "    ";

function generatorLine(name: string, body: Node, outer: Context, scope = outer.scope): Line {
  if (body.type === "layer") return namedLayerLine(body, name, outer);
  // What a nameless item declares is declared at the top level.
  const context = scope === outer.scope ? { ...outer, stem: name, inHelper: true } : within(scope, name, outer);
  const variables =
    scope === outer.scope ? [] : declarationLines({ type: "layer", items: body, loc: body.loc }, context);
  const options = optionLines(body, context);
  return {
    source: heading(name),
    children: [...variables, ...options, ...(scope === outer.scope ? [] : context.members)],
  };
}

function itemLine(item: Item, context: Context): Line {
  const { naming, scope: top } = context;
  const { value, loc } = item;
  const given = item.name ?? (value.type === "layer" ? value.name : undefined);
  const binding = given === undefined ? undefined : top.generators.get(normalName(given));
  const name = binding ? naming.nameOf(binding) : naming.fresh("item");
  const weight = item.weight ? weightOf(item.weight, context) : 1;
  if (value.type === "layer" && value.params?.length && item.else)
    refuse(context, "a generator with parameters that has an else", loc);
  if (value.type === "text" && value.text === name && !item.else) return { source: heading(name), weight };
  if (!item.else) return { ...generatorLine(name, value, context, naming.scopes.of(item)), weight };
  const attempt: Node = value.type === "layer" ? value : { type: "sequence", items: [value], loc };
  const scope = naming.scopes.of(item);
  if (value.type !== "layer")
    return { ...generatorLine(name, binary("else", attempt, item.else, loc), context, scope), weight };
  refuseExtraCall(value, context);
  const inner = naming.fresh(`${name}_attempt`);
  const call: Node = { type: "ref", to: inner, generator: true, loc };
  const line = generatorLine(name, binary("else", call, item.else, loc), context);
  line.children?.push({ ...generatorLine(inner, value, context), weight: 0 });
  return { ...line, weight };
}

/** `main`, unless GenLang would start at the right place without it. */
function mainLines({ entry, default: start }: Module, context: Context): Line[] {
  const { naming, scope } = context;
  if (entry === undefined)
    return start ? [generatorLine("main", start, context, start.type === "layer" ? undefined : scope)] : [];
  const binding = scope.generators.get(normalName(entry));
  const name = binding ? naming.nameOf(binding) : entry;
  return name === "main" ? [] : [{ source: "main", children: [{ source: generatorMarkup([name]).source }] }];
}

function render({ source, weight = 1, children = [] }: Line, indent: string, output: string[]): void {
  const prefix = weight === 1 ? "" : `^${typeof weight === "number" ? numeral(weight) : weight}`;
  output.push(indent + ([prefix, source].filter(Boolean).join(" ") || '""'));
  for (const child of children) render(child, indent + INDENT, output);
}

function print(module: Module, naming: Naming, reporter: Reporter): string {
  const context = within(naming.scopes.top, "main", { naming, reporter });
  const declarations = declarationLines(module, context);
  const main = mainLines(module, context);
  const items = module.items.map((item) => itemLine(item, context));
  const hasEntry = module.entry !== undefined || module.default !== undefined;
  const members = context.members.map((line) => (hasEntry ? { ...line, weight: undefined } : line));

  const output: string[] = [];
  if (naming.keepsSpaces) output.push("#spacing keep");
  for (const [measure, figure] of Object.entries(module.finish ?? {}))
    if (figure !== undefined) output.push(`#finish ${measure} ${figure}`);
  if (naming.scratch) output.push(`${naming.scratch} = nil`);
  for (const [{ item }, name] of naming.data) output.push(`$${name} = ${expression((item as Item).value, context)}`);
  let wasBlock = false;
  for (const section of [declarations, [...main, ...items, ...members]]) {
    for (const line of section) {
      if (output.length > 0 && (wasBlock || line.children)) output.push("");
      wasBlock = line.children !== undefined;
      render(line, "", output);
    }
    wasBlock = true;
  }
  return `${output.join("\n")}\n`;
}

/** Reports each node that GenLang cannot express. The text is then of no use. */
export function printGenLang(module: Module, reporter: Reporter): string {
  const naming = new Naming(module);
  const { renamings } = naming;
  const draft = new Reporter(reporter.file);
  const text = print(module, naming, draft);
  for (const diagnostic of draft.diagnostics) reporter.diagnostics.push(diagnostic);
  if (naming.renamings === renamings) return text;
  naming.restart();
  return print(module, naming, draft);
}
