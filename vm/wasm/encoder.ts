/** Writes WebAssembly's binary format. Code is a nest of bytes, in which branches name their blocks. */

export type Code = number | Marker | readonly Code[];

/** Anything that tells one block from another. */
export type BlockName = object | string | number;

type Marker = { opens: BlockName } | { depthOf: BlockName } | { closes: true };

export const Type = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b } as const;

export function unsigned(value: number): number[] {
  const bytes = [];
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

export function signed(value: bigint): number[] {
  const bytes = [];
  let rest = value;
  for (; rest < -0x40n || rest >= 0x40n; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  bytes.push(Number(rest & 0x7fn));
  return bytes;
}

function flatten(code: Code): number[] {
  const bytes: number[] = [];
  const levels = new Map<BlockName, number | undefined>();
  /** Each open block, with the level of the outer block whose name it hides. */
  const open: [BlockName, number | undefined][] = [];
  const add = (part: Code): void => {
    if (typeof part === "number") bytes.push(part);
    else if (Array.isArray(part)) part.forEach(add);
    else if ("opens" in part) levels.set(part.opens, open.push([part.opens, levels.get(part.opens)]));
    else if ("depthOf" in part) add(unsigned(open.length - (levels.get(part.depthOf) as number)));
    else levels.set(...(open.pop() as (typeof open)[number]));
  };
  add(code);
  return bytes;
}

const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => vector([...text].map((letter) => letter.charCodeAt(0)));

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

export interface Signature {
  parameters: number[];
  results: number[];
}

export interface WasmFunction extends Signature {
  locals: number[];
  body: Code;
}

/**
 * A module that imports `vm.memory` and the given functions from `vm`. Its own functions are numbered after those,
 * and the last is exported as `run`.
 */
export function encodeModule(imports: Record<string, Signature>, functions: WasmFunction[]): Uint8Array<ArrayBuffer> {
  const signatures = [...Object.values(imports), ...functions];
  const section = (id: number, items: Code[]): Code => [id, sized(vector(items))];
  const imported = Object.keys(imports).map((key, i): Code => [name("vm"), name(key), 0x00, i]);
  const types = signatures.map(({ parameters, results }): Code => [0x60, vector(parameters), vector(results)]);
  const declared = functions.map((_, i) => unsigned(imported.length + i));
  const bodies = functions.map(({ locals, body }) => sized([vector(locals.map((type) => [1, type])), body, 0x0b]));
  return Uint8Array.from(
    flatten([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, types),
      section(2, [...imported, [name("vm"), name("memory"), 0x02, 0x00, 0]]),
      section(3, declared),
      section(7, [[name("run"), 0x00, unsigned(signatures.length - 1)]]),
      section(10, bodies),
    ]),
  );
}
