/** Generators that a module only names, and whose steps its supplier writes for the arguments of each use. */
import type { Loc, Node } from "../genson/nodes.js";
import type { Scope, ScopeNode } from "../genson/scope.js";
import { Refusal } from "../refusal.js";
import { didYouMean } from "../suggest.js";
import { after, assign, constant, read } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { cached, type Facts } from "./facts.js";
import { type Lowering, newLocal } from "./lowering.js";
import { signature } from "./parameters.js";

/** Gives a call of a routine that has no places, so that a fault in it takes the place of the author's call. */
export type Supply = (generator: ScopeNode, args: Expression[]) => Step | Refusal;

export interface Supplier {
  /** Any other line of the module only groups names, and cannot run. */
  isGenerator(node: ScopeNode): boolean;
  /** Each tree needs routines of its own, which the calls of one `Supply` share. */
  begin(): Supply;
}

const MOST_LISTED = 6;

function membersOf({ generators }: Scope): string {
  const names = [...generators.keys()].slice(0, MOST_LISTED).join(", ");
  return `it holds ${names}${generators.size > MOST_LISTED ? " and more" : ""}`;
}

/** The word that follows a name and a dot in the source, which was read as text since it names no member. */
function wordAfter(facts: Facts, from: Scope, { end }: Loc): string | undefined {
  return /^\.(\p{L}[\p{L}\p{N}_]*)/u.exec(facts.reporter(from).file.text.slice(end, end + 100))?.[1];
}

function argumentOf(node: Node): Expression {
  if (node.type === "text") return constant(node.text);
  return node.type === "literal" ? constant(node.value) : read(newLocal());
}

/** Why a supplied generator cannot run with these arguments, if it cannot. */
export function refusalOf(facts: Facts, scope: Scope, args: Node[] = []): Omit<Refusal, "loc" | "name"> | undefined {
  const supplier = facts.suppliers.get(scope.scopes);
  if (!supplier) return undefined;
  const name = scope.generator?.name ?? facts.reporter(scope).file.name;
  if (!supplier.isGenerator(scope.node)) {
    const message = `"${name}" is a group of generators, so name one of them`;
    return { code: "UNDEFINED_NAME", message, hint: membersOf(scope) };
  }
  if (args.some(({ type }) => type === "map" || type === "vec")) {
    const message = `"${name}" takes plain arguments by position, and no map or list`;
    return { code: "INVALID_ARGUMENT", message, hint: `it is declared as ${signature(name, scope)}` };
  }
  const result = cached(facts.trials, supplier, () => supplier.begin())(scope.node, args.map(argumentOf));
  return result instanceof Refusal ? result : undefined;
}

/** Reports a use of a supplied generator that cannot run, or whose path goes on with a misspelt name. */
export function checkSupplied(facts: Facts, scope: Scope, args: Node[], from: Scope, loc: Loc): void {
  if (!facts.suppliers.has(scope.scopes)) return;
  const reporter = facts.reporter(from);
  const word = scope.generators.size > 0 && args.length === 0 && wordAfter(facts, from, loc);
  if (word) {
    const path = reporter.file.text.slice(loc.start, loc.end).replace(/^[#$]/, "");
    const hint = didYouMean(word, scope.generators.keys()) ?? membersOf(scope);
    const whole = { start: loc.start, end: loc.end + word.length + 1 };
    reporter.error("UNDEFINED_NAME", `"${path}" holds nothing named "${word}"`, whole, hint);
    return;
  }
  const refusal = refusalOf(facts, scope, args);
  if (refusal) reporter.error(refusal.code, refusal.message, loc, refusal.hint);
}

/** The step that runs a generator, if it is supplied. */
export function suppliedStep(
  lowering: Lowering,
  scope: Scope,
  args: Expression[],
  node: { loc: Loc },
): Step | undefined {
  const supplier = lowering.facts.suppliers.get(scope.scopes);
  if (!supplier) return undefined;
  const supply = lowering.once("supply", supplier, () => supplier.begin());
  let call = supply(scope.node, args);
  // Binding knew these arguments only as expressions, so a bad one is left for the sample to refuse.
  if (call instanceof Refusal) {
    const opaque = (arg: Expression) => {
      const variable = lowering.temporary();
      return after([assign(variable, arg)], read(variable));
    };
    call = supply(
      scope.node,
      args.map((arg) => (arg.kind === "constant" && arg.value === null ? arg : opaque(arg))),
    );
  }
  if (call instanceof Refusal) throw call;
  const at = lowering.site(node);
  return { kind: "span", name: lowering.paths.of(scope), body: { ...call, at }, at };
}
