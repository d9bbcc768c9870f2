/**
 * Writes source text from families of rules. A family lists rules by category, simplest first. A rule is a template,
 * a function of the writer, or `[weight, rule]`. A template has these holes:
 *
 *   <number>         any rule of that category
 *   <number{1,3}, >  one to three of them, with ", " between
 *   <@list>          a name of that sort which is in scope; without one, the rule is not used
 *   <?loop>          nothing; the rule is used only where a name of that sort is in scope
 *
 * The further lines of what fills a hole get the indent of the hole's line.
 */

const HOLE = /<([@?]?)(\w+)(?:\{(\d+),(\d+)\}([^>]*))?>/g;

/** A rule that writes `template` with more names in scope. */
export const seeing = (names, template) =>
  Object.assign((writer) => writer.with(names).fill(template), { template, provides: Object.keys(names) });

export function grammarOf(...families) {
  const grammar = new Map();
  for (const [category, rules] of families.flatMap(Object.entries)) {
    const parsed = rules.map((entry) => {
      const [weight, rule] = Array.isArray(entry) ? entry : [1, entry];
      const holes = [...(typeof rule === "string" ? rule : (rule.template ?? "")).matchAll(HOLE)];
      const needs = holes.filter(([, mark, sort]) => mark && !rule.provides?.includes(sort)).map((hole) => hole[2]);
      return { weight, rule, needs, uses: holes.filter(([, mark]) => !mark).map((hole) => hole[2]) };
    });
    grammar.set(category, [...(grammar.get(category) ?? []), ...parsed]);
  }
  const isWordList = (category) => {
    if (!grammar.has(category)) throw new Error(`no family has the category "${category}"`);
    return grammar.get(category).every(({ uses }) => uses.length === 0);
  };
  for (const rule of [...grammar.values()].flat()) rule.nests = !rule.uses.map(isWordList).every(Boolean);
  return grammar;
}

export class Writer {
  /** `names` lists the names in scope by sort. `depth` is how much further rules may nest. */
  constructor(dice, grammar, names, depth) {
    Object.assign(this, { dice, grammar, names, depth });
  }

  /** With further names in scope. */
  with(more, depth = this.depth) {
    const names = { ...this.names };
    for (const [sort, added] of Object.entries(more))
      if (added.length > 0) names[sort] = [...(names[sort] ?? []), ...added];
    return new Writer(this.dice, this.grammar, names, depth);
  }

  write(category) {
    const usable = this.grammar.get(category).filter(({ needs }) => needs.every((sort) => this.names[sort]));
    const flat = usable.filter(({ nests }) => !nests);
    // A category with no flat rule only passes on to others, so it uses up no depth.
    const rules = this.depth > 0 || flat.length === 0 ? usable : flat;
    const inner = flat.length > 0 ? new Writer(this.dice, this.grammar, this.names, this.depth - 1) : this;
    return this.dice.part(category, () => {
      const { rule } = this.dice.pick(rules.flatMap((each) => Array(each.weight).fill(each)));
      return typeof rule === "string" ? inner.fill(rule) : rule(inner);
    });
  }

  fill(template) {
    return template.replace(HOLE, (_, mark, name, fewest, most, separator, offset) => {
      if (mark) return mark === "@" ? this.dice.pick(this.names[name]) : "";
      const one = () => this.write(name);
      const text = fewest ? this.dice.some(Number(fewest), Number(most), one).join(separator) : one();
      const [indent] = /^ */.exec(template.slice(template.lastIndexOf("\n", offset) + 1));
      return text.replaceAll("\n", `\n${indent}`);
    });
  }
}
