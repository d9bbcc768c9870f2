import type { Column } from "../bytecode/column-types.js";
import { BytecodeError, type Manifest, Root, type StoredVariable } from "../bytecode/format.js";
import type { Domain } from "../runtime-lib/values.js";
import { Image, imageOf, images } from "./image.js";
import { inputsOf } from "./inputs.js";
import type { AnyTypes, LoadOptions, ProgramTypes, SamplerOptions } from "./options.js";
import { Sampler } from "./sampler.js";

/** A variable that the host can set or read. */
export interface VariableInfo {
  name: string;
  type?: "num" | "str" | "bool" | "list" | Domain;
}

export interface ParameterInfo extends VariableInfo {
  /** Whether it has no default. */
  required: boolean;
}

function describe({ domains }: Manifest, { name, type }: Pick<StoredVariable, "name" | "type">): VariableInfo {
  return type === undefined
    ? { name }
    : { name, type: typeof type === "number" ? JSON.parse(JSON.stringify(domains[type])) : type };
}

/** Verified bytecode. It never changes, and any number of samplers can share it. */
export class Program<Types extends ProgramTypes = AnyTypes> {
  /** The names that `next` and its kin take. */
  readonly entries: readonly Types["entry"][];
  readonly inputs: readonly VariableInfo[];
  /** The variables declared under `#prop`, as `Generator.name`. */
  readonly props: readonly VariableInfo[];
  /** The columns of each entry that is a record. */
  readonly records: Readonly<Record<string, readonly Column[]>>;
  /** Whether one sample can affect the next, through `once`. Such a program has no random access. */
  readonly stateful: boolean;
  readonly #samplerClass: typeof Sampler;

  constructor(bytecode: Uint8Array | ArrayBuffer, options?: LoadOptions) {
    const bytes = ArrayBuffer.isView(bytecode)
      ? new Uint8Array(bytecode.buffer, bytecode.byteOffset, bytecode.byteLength)
      : bytecode?.byteLength !== undefined && new Uint8Array(bytecode);
    if (!bytes) throw new BytecodeError("NOT_BYTECODE", "load() takes the bytes of a .glbc file");
    const image = new Image(bytes, options);
    const { manifest } = image;
    images.set(this, image);
    this.entries = [...manifest.entries];
    this.inputs = inputsOf(manifest).map((input) => describe(manifest, input));
    this.props = manifest.variables
      .filter((variable) => variable.public && variable.lifetime !== "input")
      .map((prop) => describe(manifest, prop));
    const records = manifest.records?.filter(({ root }) => root > Root.main) ?? [];
    this.records = Object.fromEntries(records.map(({ root, columns }) => [this.entries[root - Root.entries], columns]));
    const extended = options?.libraries?.map((library) => library.samplerFor?.(image)).find(Boolean);
    this.#samplerClass = (extended as typeof Sampler) ?? Sampler;
    this.stateful = image.fast.isStateful || Boolean(extended);
  }

  /** The parameters of an entry, or of the default one, in order. */
  parameters(entry?: Types["entry"]): ParameterInfo[] {
    const image = imageOf(this);
    return image.entry(entry).parameters.map((one) => ({ ...describe(image.manifest, one), required: !!one.required }));
  }

  sampler(options?: SamplerOptions<Types>): Sampler<Types> {
    return new this.#samplerClass<Types>(this, options as SamplerOptions);
  }
}

/** Verifies a `.glbc` file. Throws `BytecodeError`. */
export const load = <Types extends ProgramTypes = AnyTypes>(
  bytecode: Uint8Array | ArrayBuffer,
  options?: LoadOptions,
): Program<Types> => new Program(bytecode, options);
