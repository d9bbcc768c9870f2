/** The resolved tree as Sexy data: a set of declarations, each with a label, and links to them. */

import type { Site } from "../../compiler/source.js";
import type { Deck, Expression, Routine, Step, Tree, Variable } from "../../compiler/tree/nodes.js";
import { Dict, type Domain, DomainValue, List as ListValue, Reference, type Value } from "../../runtime-lib/values.js";
import { array, atom, type Datum, type List, list, map, number, place, set, string, symbol } from "./data.js";

type Part = Datum | undefined;

const placeOf = (site?: Site) => (site ? place(site.file, site) : {});

const link = (target: List): Datum => ({ kind: "link", target });

const pair = (first: Datum, second: Datum): Datum => ({ kind: "list", items: [first, second], meta: new Map() });

class Renderer {
  readonly declarations = new Map<Routine | Variable | Domain | Deck, List>();
  readonly variables: Variable[] = [];
  readonly roots: Datum[];
  private readonly routines: Routine[] = [];
  private readonly blocks = new Map<symbol, List>();
  /** Passes share nodes, so each is rendered once. */
  private readonly rendered = new Map<Step | Expression, Datum>();

  constructor(tree: Tree) {
    const linkTo = (routine?: Routine) => routine && this.routine(routine);
    this.roots = [
      ...(tree.main ? [list("main", [linkTo(tree.main)])] : []),
      list("setup", [linkTo(tree.setup)]),
      ...tree.entries.map(({ name, routine }) => list("entry", [string(name), linkTo(routine)])),
      ...[...tree.references].map(([name, routine]) => list("reference", [string(name), linkTo(routine)])),
    ];
    for (const variable of tree.variables) this.variable(variable);
    // The list grows meanwhile, so that a long chain of calls needs no recursion.
    for (const routine of this.routines) {
      const { items, meta } = this.declarations.get(routine) as List;
      if (routine.parameters.length > 0) items.push(array(routine.parameters.map((each) => this.variable(each))));
      items.push(this.step(routine.body));
      meta.set("locals", array(routine.locals.map((each) => this.variable(each))));
    }
  }

  private declare(thing: Routine | Variable | Domain | Deck, render: () => List): Datum {
    if (!this.declarations.has(thing)) this.declarations.set(thing, { ...render(), label: thing.name });
    return link(this.declarations.get(thing) as List);
  }

  private routine(routine: Routine): Datum {
    return this.declare(routine, () => {
      this.routines.push(routine);
      return list("routine", [string(routine.name)], placeOf(routine.at));
    });
  }

  private variable(variable: Variable): Datum {
    return this.declare(variable, () => {
      this.variables.push(variable);
      const meta = { ...placeOf(variable.at), type: this.typeOf(variable), public: atom(variable.public === true) };
      return list("variable", [string(variable.name), symbol(variable.lifetime)], meta);
    });
  }

  typeOf({ type }: Variable): Datum {
    return typeof type === "object" ? this.domain(type) : symbol(type ?? "any");
  }

  private domain(domain: Domain): Datum {
    return this.declare(domain, () => {
      const ranges = domain.ranges.map(({ low, high, label }) => list("range", [low, high, label].map(atom)));
      return list("domain", [string(domain.name), array(ranges)]);
    });
  }

  private deck(deck: Deck): Datum {
    const count = deck.count ? this.value(deck.count) : undefined;
    const once = deck.once ? symbol("once") : undefined;
    return this.declare(deck, () => list("deck", [string(deck.name), symbol(deck.mode), count, once]));
  }

  private value(value: Value): Datum {
    if (value instanceof ListValue) return array(value.items.map((item) => this.value(item)));
    if (value instanceof DomainValue) return list("member", [this.domain(value.domain), number(value.number)]);
    if (value instanceof Reference) return list("reference", [string(value.name)]);
    if (!(value instanceof Dict)) return atom(value);
    const entries = [...value.entries].map(([key, member]) => pair(string(key), this.value(member)));
    return list("map", entries);
  }

  private step(step: Step): Datum {
    return this.node(step, () => this.stepParts(step));
  }

  private expression(expression: Expression): Datum {
    return this.node(expression, () => this.expressionParts(expression));
  }

  private expressions(expressions: Expression[]): Datum[] {
    return expressions.map((expression) => this.expression(expression));
  }

  private node(node: Step | Expression, parts: () => Part[]): Datum {
    const known = this.rendered.get(node);
    if (known) return known;
    const datum = list(node.kind, [], placeOf(node.at));
    if (node.kind === "choice") datum.meta.set("rows", atom(node.rows === true));
    if (node.kind === "block") this.blocks.set(node.label, Object.assign(datum, { label: "block" }));
    for (const part of parts()) if (part) datum.items.push(part);
    this.rendered.set(node, datum);
    return datum;
  }

  private stepParts(step: Step): Part[] {
    switch (step.kind) {
      case "text":
        return [string(step.text)];
      case "sequence":
        return step.items.map((item) => this.step(item));
      case "choice":
        return step.options.map(({ weight, body }) => pair(number(weight), this.step(body)));
      case "weighted":
        return [
          step.deck && this.deck(step.deck),
          ...step.options.map(({ weight, body }) => pair(this.expression(weight), this.step(body))),
        ];
      case "call":
        return [this.routine(step.routine), ...this.expressions(step.args)];
      case "generate":
        return [this.expression(step.target)];
      case "span":
        return [string(step.name), this.step(step.body)];
      case "filter":
        return [string(step.name), ...step.args.map(string), this.step(step.body)];
      case "print":
      case "evaluate":
        return [this.expression(step.value)];
      case "assign":
        return [this.variable(step.variable), this.expression(step.value)];
      case "update": {
        const path = array(this.expressions(step.path));
        return [string(step.name), this.variable(step.variable), path, ...this.expressions(step.args)];
      }
      case "if":
        return [this.expression(step.condition), this.step(step.yes), this.step(step.no)];
      case "repeat":
        return [this.expression(step.count), this.variable(step.index), this.step(step.body)];
      case "loop":
      case "block":
        return [this.step(step.body)];
      case "exit":
        return [link(this.blocks.get(step.label) as List)];
      case "try":
        return [this.step(step.body), this.step(step.handler), step.error && map({ error: this.variable(step.error) })];
    }
  }

  private expressionParts(expression: Expression): Part[] {
    switch (expression.kind) {
      case "constant":
        return [this.value(expression.value)];
      case "read":
      case "isSet":
        return [this.variable(expression.variable)];
      case "capture":
        return [symbol(expression.numeric ? "numeric" : "text"), this.step(expression.body)];
      case "after":
        return [this.step(expression.step), this.expression(expression.value)];
      case "conditional":
        return this.expressions([expression.condition, expression.yes, expression.no]);
      case "builtin":
        return [string(expression.name), ...this.expressions(expression.args)];
      case "available":
        return [this.deck(expression.deck), ...this.expressions(expression.weights)];
      case "host":
        return [symbol(expression.role), string(expression.path.join(".")), ...this.expressions(expression.args)];
    }
  }
}

/** For `ast-sym` and `optimized` fences. */
export function renderTree(tree: Tree): Datum {
  const { roots, declarations } = new Renderer(tree);
  return set([...roots, ...declarations.values()]);
}

/** For `types` fences: the author's variables, each with its type, and the domains among those types. */
export function renderTypes(tree: Tree): Datum {
  const renderer = new Renderer(tree);
  const domains = new Set<Datum>();
  const variables = renderer.variables
    .filter(({ name, lifetime }) => name !== "" && lifetime !== "input")
    .map((variable) => {
      const type = renderer.typeOf(variable);
      if (type.kind === "link") domains.add(type.target);
      const meta = { ...placeOf(variable.at), lifetime: symbol(variable.lifetime) };
      return list("variable", [string(variable.name), type], meta);
    });
  return set([...domains, ...variables]);
}
