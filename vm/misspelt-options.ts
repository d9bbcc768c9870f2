/** Refuses an option that was nearly spelt, which would otherwise be ignored. Other keys may be the host's own. */
import { DEFAULT_LIMITS } from "../runtime-lib/limits.js";
import { misuse } from "./errors.js";
import type { SamplerOptions } from "./options.js";

/** Each option, and the other words that one might try for it. */
const OPTIONS: Record<keyof SamplerOptions, string[]> = {
  seed: ["randomSeed"],
  inputs: ["vars", "variables"],
  modules: [],
  hooks: [],
  filters: [],
  limits: [],
  engine: [],
};

const LIMITS = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, [name.replace("max", "")]]));

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

/** Whether they differ by no more than case, `_`, `-`, and one letter or one swap of neighbours. */
function isNear(given: string, known: string): boolean {
  const [a, b] = [plain(given), plain(known)];
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const agreeFrom = (inA: number, inB: number) => a.slice(i + inA) === b.slice(i + inB);
  const isSwap = a[i] === b[i + 1] && a[i + 1] === b[i] && agreeFrom(2, 2);
  return agreeFrom(1, 1) || agreeFrom(0, 1) || agreeFrom(1, 0) || isSwap;
}

function check(given: object, known: Record<string, string[]>, what: string): void {
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || Object.hasOwn(known, key)) continue;
    // Beside the option itself, a word such as `speed` is no slip for it.
    const meant = Object.keys(known).find(
      (name) => !(name in given) && (isNear(key, name) || known[name].some((word) => plain(word) === plain(key))),
    );
    if (meant) throw misuse("INVALID_OPTION", `there is no ${what} "${key}"`, `did you mean "${meant}"?`);
  }
}

export function refuseMisspeltOptions(options: SamplerOptions | undefined): void {
  if (options === undefined) return;
  if (typeof options !== "object" || options === null)
    throw misuse("INVALID_OPTION", "the options of a sampler are an object", "write sampler({ seed })");
  check(options, OPTIONS, "option");
  check(options.limits ?? {}, LIMITS, "limit");
  const stray = Object.keys(LIMITS).find((name) => Reflect.get(options, name) !== undefined && !options.limits);
  if (stray) throw misuse("INVALID_OPTION", `"${stray}" is a limit, and no option`, `write limits: { ${stray} }`);
}
