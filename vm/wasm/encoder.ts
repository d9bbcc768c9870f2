/** Writes WebAssembly's binary format. Code is a nest of bytes, in which branches name their blocks. */

export type Code = number | Marker | Uint8Array | readonly Code[];

/** Anything that tells one block from another. */
export type BlockName = object | string | number;

type Marker = { opens: BlockName } | { depthOf: BlockName } | { closes: true };

export const Type = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b } as const;

export function unsigned(value: number): number[] {
  if (value <= 0x7f) return [value];
  const low = (value & 0x7f) | 0x80;
  return value <= 0x3fff ? [low, value >>> 7] : [low, ...unsigned(value >>> 7)];
}

export function signed(value: bigint): number[] {
  const bytes = [];
  let rest = value;
  for (; rest < -0x40n || rest >= 0x40n; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  bytes.push(Number(rest & 0x7fn));
  return bytes;
}

/** As `signed`, for 32 bits. Most of a module's constants come here, and a `bigint` for each would be slow. */
export function signedInt(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signedInt(value >> 7)];
}

class Assembler {
  private bytes = new Uint8Array(1024);
  private length = 0;
  private readonly levels = new Map<BlockName, number | undefined>();
  /** Each open block, with the level of the outer block whose name it hides. */
  private readonly open: [BlockName, number | undefined][] = [];

  take(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }

  add(parts: readonly Code[]): void {
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (typeof part === "number") {
        if (this.length === this.bytes.length) this.reserve(1);
        this.bytes[this.length++] = part;
      } else if (Array.isArray(part)) this.add(part);
      else if (part instanceof Uint8Array) {
        this.reserve(part.length);
        this.bytes.set(part, this.length);
        this.length += part.length;
      } else this.mark(part as Marker);
    }
  }

  private mark(marker: Marker): void {
    const { levels, open } = this;
    if ("opens" in marker) levels.set(marker.opens, open.push([marker.opens, levels.get(marker.opens)]));
    else if ("depthOf" in marker) this.add(unsigned(open.length - (levels.get(marker.depthOf) as number)));
    else levels.set(...(open.pop() as (typeof open)[number]));
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** The bytes of code whose blocks are all closed. They take far less memory than the nest, and can stand for it. */
export function assemble(...code: Code[]): Uint8Array<ArrayBuffer> {
  const assembler = new Assembler();
  assembler.add(code);
  return assembler.take();
}

const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => vector([...text].map((letter) => letter.charCodeAt(0)));

function sized(code: Code): Code {
  const bytes = assemble(code);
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
  return assemble(
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, types),
    section(2, [...imported, [name("vm"), name("memory"), 0x02, 0x00, 0]]),
    section(3, declared),
    section(7, [[name("run"), 0x00, unsigned(signatures.length - 1)]]),
    section(10, bodies),
  );
}
