// V8 tells only the sum of its two generations, and a compiler's data can fill only the old one.

export const MEGABYTE = 2 ** 20;

export interface Runtime {
  /** `heap_size_limit`, which is both generations. */
  heapLimit: number;
  /** Node's options, from `NODE_OPTIONS` and then from its command line. */
  options: string;
  v8Version: string;
  /** What the machine or the container has. */
  memory: number;
}

/** The young generation is three semi-spaces. */
const SEMI_SPACES = 3;

function lastValue(options: string, name: string): number {
  const given = options.replaceAll("_", "-").matchAll(new RegExp(`--${name}[= ]"?([\\d.]+)`, "g"));
  return Number([...given].at(-1)?.[1] ?? 0);
}

export function oldGenerationLimit({ heapLimit, options, v8Version, memory }: Runtime): number {
  const stated =
    (lastValue(options, "max-old-space-size-percentage") / 100) * memory ||
    lastValue(options, "max-old-space-size") * MEGABYTE;
  if (stated > 0 && stated < heapLimit) return stated;
  const semiSpace = lastValue(options, "max-semi-space-size");
  if (semiSpace > 0) return heapLimit - SEMI_SPACES * 2 ** Math.ceil(Math.log2(semiSpace)) * MEGABYTE;
  // By default a semi-space grows with the heap, up to 16 MB. From V8 13, which Node 24 has, it is four times that.
  const largest = (Number.parseInt(v8Version, 10) >= 13 ? 64 : 16) * MEGABYTE;
  return heapLimit - SEMI_SPACES * largest * Math.min(1, heapLimit / (1024 * MEGABYTE));
}
