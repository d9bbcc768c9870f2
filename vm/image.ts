/** A loaded program as the rest of the VM sees it. `Program` is its public face. */
import { Header, type Manifest, NO_FUNCTION, Root, type Side } from "../bytecode/format.js";
import { readBytecode } from "../bytecode/reader.js";
import { Engines } from "./engine/engines.js";
import { type Executable, link } from "./engine/executable.js";
import type { Entry } from "./engine/framing.js";
import { misuse } from "./errors.js";
import type { LoadOptions, WasmSupport } from "./options.js";

export class Image {
  readonly manifest: Manifest;
  /** Tells this bytecode from any other. */
  readonly checksum: number;
  readonly fast: Executable;
  readonly side?: Side<Executable>;
  readonly engines: Engines;
  readonly wasm?: WasmSupport;
  /** Whether a sample can be made again, or ahead of time, without anyone noticing. */
  readonly isRepeatable: boolean;
  #entries?: Map<string | undefined, Entry>;

  constructor(bytes: Uint8Array, { libraries = [], wasm }: LoadOptions = {}) {
    const { manifest, fast, side } = readBytecode(bytes);
    this.manifest = manifest;
    this.checksum = new DataView(bytes.buffer, bytes.byteOffset).getInt32(Header.checksum * 4, true);
    this.fast = link(fast, manifest, libraries);
    this.side = side && { ...side, plain: link(side.plain, manifest, libraries) };
    this.engines = new Engines(this.fast, wasm);
    this.wasm = wasm;
    this.isRepeatable = !this.fast.isStateful && !this.fast.frame.callables.some(({ role }) => role === "host");
  }

  entry(name: string | undefined): Entry {
    this.#entries ??= entriesOf(this.manifest);
    const entry = this.#entries.get(name) ?? this.#entries.get(String(name).normalize());
    if (entry && (name !== undefined || this.fast.roots[Root.main] !== NO_FUNCTION)) return entry;
    const { entries, records } = this.manifest;
    const lack = entry
      ? records
        ? "several records, so name one"
        : "nothing to generate"
      : `no entry named ${JSON.stringify(name)}`;
    throw misuse(
      "NO_ENTRY",
      `the program has ${lack}`,
      entry && !records ? undefined : choicesHint("entries", entries),
    );
  }
}

/** The default entry goes by `undefined`. */
function entriesOf({ entries, parameters = [], records }: Manifest): Map<string | undefined, Entry> {
  const names = [undefined, ...entries];
  const all = names.map((name = "", i): Entry => ({ root: Root.main + i, name, parameters: [] }));
  for (const { root, columns } of records ?? []) Object.assign(all[root - Root.main] ?? {}, { columns });
  for (const parameter of parameters) all[parameter.root - Root.main]?.parameters.push(parameter);
  return new Map(all.map((entry, i) => [names[i], entry]));
}

/** A `Program`, whatever its types. */
export interface AnyProgram {
  readonly entries: readonly string[];
  readonly stateful: boolean;
}

/** The image behind each `Program`. It is no member, so that it stays out of the public interface. */
export const images = new WeakMap<AnyProgram, Image>();

export const imageOf = (program: AnyProgram): Image => images.get(program) as Image;

const MOST_LISTED = 12;

export function choicesHint(kind: string, names: string[]): string {
  const listed = names.slice(0, MOST_LISTED).map((name) => JSON.stringify(name));
  if (names.length > MOST_LISTED) listed.push("…");
  return names.length > 0 ? `its ${kind} are ${listed.join(", ")}` : `it has no ${kind}`;
}
