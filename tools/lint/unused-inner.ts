/** Tables within a generator, and generators there that need arguments. Neither is an option, so only a use runs one. */
import { normalName, parsePath } from "../../compiler/genson/path.js";
import type { Binding } from "../../compiler/genson/scope.js";
import { argumentRange } from "../../compiler/resolve/parameters.js";
import type { Lint } from "./subject.js";

/** The compiler has warned of the inner items that a template cannot reach. */
const isOnlyName = (binding: Binding): boolean =>
  binding.kind === "table" ||
  (binding.kind === "generator" && !!binding.owner.generator && !!binding.scope && argumentRange(binding.scope)[0] > 0);

export const unusedInner: Lint = (subject) => {
  const { facts } = subject.analysis;
  const { root } = facts;
  const inner = [...root.scopes.all.values()].flatMap((scope) =>
    scope === root ? [] : [...scope.generators.values()].filter(isOnlyName),
  );
  if (inner.length === 0) return;
  const used = new Set<Binding>();
  for (const { at, binding, target } of facts.uses) {
    const isOwn = at.file === target.at.file && at.start >= target.at.start && at.start < target.at.end;
    if (!isOwn) used.add(binding);
  }
  const hosted = new Set(subject.options.entries?.map((name) => normalName(parsePath(name).steps.at(-1)?.name ?? "")));
  for (const binding of inner) {
    if (used.has(binding) || hosted.has(binding.name)) continue;
    const hint =
      binding.kind === "table" ? "use it or delete it" : "it needs arguments, so it is no option; call it or delete it";
    subject.warning(
      "UNUSED_GENERATOR",
      `no sample uses "${binding.name}"`,
      facts.reporter(root).file,
      binding.loc,
      hint,
    );
  }
};
