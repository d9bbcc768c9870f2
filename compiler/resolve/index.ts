/**
 * Turns the Genson of a program into a tree, in four stages:
 *
 * 1. `bind.ts` gives each name its meaning, and reports every fault.
 * 2. `records/` settles the types of columns, and `flow.ts` works out what may fail, who reads the index, and what is read before it is set up.
 * 3. `types.ts` infers types, and `mistakes/` warns of what is valid but unlikely to be meant.
 * 4. `steps.ts` and `values.ts` lower what the entries can reach.
 */

import type { Node } from "../genson/nodes.js";
import type { GeneratorBinding, Scope, VariableBinding } from "../genson/scope.js";
import type { Site } from "../source.js";
import { sequence } from "../tree/build.js";
import type { Routine, Step, Tree } from "../tree/nodes.js";
import { bind } from "./bind.js";
import { checkConstantArguments } from "./constant-arguments.js";
import { findEntries, hostedScopes, lowerEntries } from "./entries.js";
import { Facts, isHoisted, known, type Runnable, routeTo, type Unit, type Use } from "./facts.js";
import { findEarlyReads, findEscapes, setupOrder, spreadToCallers } from "./flow.js";
import { exposeByName } from "./generators.js";
import { Lowering } from "./lowering.js";
import { checkCounts } from "./missing-arguments.js";
import { warnOfMistakes } from "./mistakes/index.js";
import { withPickedImports } from "./picked-imports.js";
import { settleColumns } from "./records/columns.js";
import { checkUniqueRanges } from "./records/keys.js";
import { recordsOf } from "./records/lower.js";
import { PrintedRecords } from "./records/printed.js";
import { DOMAIN, NUM, STR, Types, typeName } from "./types.js";
import { before, clear, initialize } from "./variables.js";

export type { Unit, Use };

/** Each type is a domain's name, `any`, or kinds such as `num` and `num|str`. */
export interface InferredTypes {
  variables: { name: string; type: string; at: Site }[];
  /** The type that a node has where its value is needed. */
  of(node: Node): string;
}

export interface Resolution {
  facts: Facts;
  types: InferredTypes;
  /**
   * Only for a program without errors, though it may report some. `isFinished` says that `#finish` will apply. With a
   * generator, that is the tree's one entry.
   */
  lower(isFinished: boolean, only?: GeneratorBinding): Tree;
}

/** `files` are those of a program, each after those that it imports. `entries` names the ones to keep, if not all. */
export function resolve(files: Unit[], entries: string[]): Resolution {
  const facts = new Facts(withPickedImports(files));
  const { units } = facts;
  for (const { scopes } of units) bind(facts, scopes.top);
  checkCounts(facts);
  checkConstantArguments(facts);
  if (facts.records.length > 0) {
    facts.printed = new PrintedRecords(facts);
    settleColumns(facts, facts.printed);
  }
  checkUniqueRanges(facts);
  const kept = findEntries(facts, entries);

  spreadToCallers(facts);
  findEscapes(facts);
  const orders = new Map(units.map(({ scopes }) => [scopes.top, setupOrder(facts, scopes.top)]));
  for (const scope of allScopes(facts)) {
    const own = [...scope.variables.values()].filter((variable) => variable.declaration && !isHoisted(variable));
    const order = orders.get(scope) ?? own;
    if (!("req" in scope.node) && order.length + scope.variables.size > 0) findEarlyReads(facts, scope, order);
  }
  const types = new Types(facts, hostedScopes(facts, kept));
  warnOfMistakes(facts, types);
  const alone = (generator: GeneratorBinding) => {
    const route = routeTo(generator);
    facts.noteRoute(route);
    return new Map([[generator.name, route]]);
  };
  return {
    facts,
    types: describe(facts, types),
    lower(isFinished, only) {
      const lowering = new Lowering(facts, types);
      const tree = lower(lowering, only ? alone(only) : kept, orders);
      if (facts.printed) recordsOf(lowering).complete(tree, isFinished);
      return tree;
    },
  };
}

const allScopes = (facts: Facts): Scope[] => facts.units.flatMap(({ scopes }) => [...scopes.all.values()]);

function describe(facts: Facts, types: Types): InferredTypes {
  const variables = [...allScopes(facts).flatMap((scope) => [...scope.variables.values()]), ...facts.undeclared];
  return {
    variables: variables.map((variable) => {
      const declared = facts.variable(variable).type;
      const type = typeof declared === "object" ? declared.name : typeName(types.ofVariable(variable));
      return { name: variable.name, type, at: facts.site(variable.owner, variable.loc) };
    }),
    of: (node) => typeName(types.of(node)),
  };
}

function lower(lowering: Lowering, kept: Map<string, Runnable>, orders: Map<Scope, VariableBinding[]>): Tree {
  const { facts, types } = lowering;
  const named = new Set<Scope>();
  for (const [node, top] of facts.dereferences) if (types.of(node) & (STR | NUM | DOMAIN)) named.add(top);
  for (const top of [...named].reverse()) exposeByName(lowering, top);
  const setup = lowerSetup(lowering, orders);
  const entries = lowerEntries(lowering, kept);
  lowering.finish();

  // What escapes may use the variables of a generator that is never run, and so has no routine to own them.
  for (const variable of escaping(facts))
    for (const local of lowering.storage.claim(variable)) setup.locals.push(local);
  return { setup, ...entries, references: lowering.references, variables: lowering.storage.variables };
}

const escaping = (facts: Facts): VariableBinding[] =>
  allScopes(facts).flatMap((scope) => (facts.scope(scope).escapes ? [...scope.variables.values()] : []));

/** Each module is set up after those that it imports. Locals that escape are cleared, so no sample sees another's. */
function lowerSetup(lowering: Lowering, orders: Map<Scope, VariableBinding[]>): Routine {
  const { facts } = lowering;
  const { root } = facts;
  const moduleSetup = (top: Scope): Step =>
    sequence([...known(orders, top).map((variable) => initialize(lowering, variable)), before(lowering, top)]);
  return lowering.routine("", root, root.node.loc, () => {
    const cleared = escaping(facts).map((variable) => clear(lowering, variable));
    return sequence([...cleared, ...[...orders.keys()].map((top) => lowering.inModule(top, moduleSetup))]);
  });
}
