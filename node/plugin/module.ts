/** The JavaScript module that stands for a grammar in a bundle. It uses nothing beyond ECMAScript. */
import { imageOf } from "../../vm/image.js";
import type { Program } from "../../vm/index.js";

const FAST_VALUES: [string, string] = ["values", "fastValues"];
const CALLED_LIBRARIES = Object.entries({ "go-json": "goJson", krl: "krl" });

/** The libraries that a program needs or gains by, each as its entry and its name. A bundle leaves out the others. */
function librariesFor(program: Program): [entry: string, name: string][] {
  const { fast, side } = imageOf(program);
  const hasValues = fast.frame.registers > 0 || fast.uses.has("Filter");
  // The optimiser may have removed every call of a library that the plain unit still needs.
  const called = [...fast.frame.callables, ...(side?.plain.frame.callables ?? [])];
  const isCalled = ([entry]: [string, string]) => called.some(({ name }) => name.startsWith(`${entry}:`));
  return [...(hasValues ? [FAST_VALUES] : []), ...CALLED_LIBRARIES.filter(isCalled)];
}

export function moduleOf(bytecode: Uint8Array, program: Program, runtime: string): string {
  const libraries = librariesFor(program);
  return `import { load } from "${runtime}/vm";
${libraries.map(([entry, name]) => `import { ${name} } from "${runtime}/${entry}";\n`).join("")}
const base64 = "${Buffer.from(bytecode).toString("base64").replaceAll("=", "")}";
const digits = new Uint8Array(128);
for (let i = 0; i < 64; i++) digits["ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/".charCodeAt(i)] = i;
export const bytecode = new Uint8Array(${bytecode.length});
for (let i = 0, at = 0, bits = 0; i < base64.length; i++) {
  bits = (bits << 6) | digits[base64.charCodeAt(i)];
  if (i & 3) bytecode[at++] = bits >> (6 - 2 * (i & 3));
}
export default load(bytecode, { libraries: [${libraries.map(([, name]) => name).join(", ")}] });
`;
}
