/**
 * Top-level generators and tables that no sample can reach. Of a group that only use each other, just the head is reported, so
 * that naming it as an entry, or silencing it, settles the whole group. An imported file is a library, and is left alone.
 */
import { normalName, parsePath } from "../../compiler/genson/path.js";
import { isRecord } from "../../compiler/genson/records.js";
import type { GeneratorBinding, Scope, TableBinding } from "../../compiler/genson/scope.js";
import type { Analysis } from "../../compiler/link.js";
import { generatorOfItem, statedEntry, unmentioned } from "../../compiler/resolve/entries.js";
import { cached, type Facts } from "../../compiler/resolve/facts.js";
import { countUpTo } from "../../compiler/source.js";
import { hasStatedEntry } from "./choices.js";
import type { Lint } from "./subject.js";

type Named = GeneratorBinding | TableBinding;

/** What each generator mentions. The declarations and the unnamed lines, which count as used, go by `undefined`. */
type Mentions = Map<Named | undefined, Named[]>;

/** `generators` are in source order. */
function findMentions({ uses, root }: Facts, generators: Named[]): Mentions {
  const starts = generators.map(({ loc }) => loc.start);
  const mentions: Mentions = new Map();
  for (const { at, binding } of uses) {
    if ((binding.kind !== "generator" && binding.kind !== "table") || binding.owner !== root) continue;
    const nearest = generators[countUpTo(starts, at.start) - 1];
    cached(mentions, nearest && at.start < nearest.loc.end ? nearest : undefined, () => []).push(binding);
  }
  return mentions;
}

/** What a sample may start from when the caller names no entry. */
function defaultEntries(facts: Facts): (GeneratorBinding | undefined)[] {
  const { root } = facts;
  if (hasStatedEntry(root.scopes)) return [statedEntry(root)];
  // One that needs arguments is never picked, but a file without an entry has it for the host.
  const free = unmentioned(facts, root);
  return (free.length > 0 ? free : root.scopes.module.items.slice(0, 1)).map((item) => generatorOfItem(root, item));
}

/** Whether an `&text` may name any top-level generator of a module while a sample runs. */
export const isNamedByText = ({ facts, types }: Analysis, module: Scope): boolean =>
  [...facts.dereferences].some(([node, top]) => top === module && types.of(node) !== "reference");

export const unusedGenerators: Lint = (subject) => {
  const { facts } = subject.analysis;
  const { root } = facts;
  const unit = subject.grammars.find(({ scopes }) => scopes.top === root);
  // A Tracery grammar without its origin has had its warning, and is meant to be started elsewhere.
  if (!unit || isNamedByText(subject.analysis, root) || (unit.format === "tracery" && !statedEntry(root))) return;

  const generators = [...root.generators.values()].filter((binding) => binding.kind !== "import");
  generators.sort((a, b) => a.loc.start - b.loc.start);
  // Those without an item are the helpers of a Tracery translation, whose places lie within the author's rules.
  const written =
    unit.format === "tracery" ? generators.filter((named) => named.kind === "generator" && named.item) : generators;
  const mentions = findMentions(facts, written);
  const reach = (start: Named | undefined, reached: Set<Named | undefined>): boolean => {
    if (reached.has(start)) return false;
    const pending = [start];
    reached.add(start);
    for (const from of pending) {
      for (const next of mentions.get(from) ?? []) if (reached.size < reached.add(next).size) pending.push(next);
    }
    return true;
  };

  const used = new Set<Named | undefined>();
  const hosted = new Set(subject.options.entries?.flatMap((name) => [normalName(name), parsePath(name).steps[0].name]));
  // Tracery needs no rules for a symbol that is always pushed, but authors list a placeholder.
  const isPushed = (name: string) => unit.format === "tracery" && root.variables.has(name);
  const kept = written.filter(({ name }) => hosted.has(name) || isPushed(name));
  // Each record is a table to write.
  kept.push(...written.filter((named) => named.kind === "generator" && isRecord(named.scope)));
  for (const start of [undefined, ...defaultEntries(facts), ...kept]) reach(start, used);

  // A later start may reach an earlier one, but never the reverse. So a second sweep, backwards, leaves the heads.
  const swept = new Set(used);
  const starts = written.filter((generator) => reach(generator, swept));
  for (const head of starts.reverse().filter((generator) => reach(generator, used))) {
    const { name, loc } = head;
    const hint =
      head.kind === "table" || head.scope
        ? "use it or delete it; if the host runs it by name, say so with --entry or a genvm-ignore comment"
        : "indent it under a generator, or delete it";
    subject.warning("UNUSED_GENERATOR", `no sample uses "${name}"`, unit.reporter.file, loc, hint);
  }
};
