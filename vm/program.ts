import { BytecodeError, type StoredVariable } from "../bytecode/format.js";
import type { Domain } from "../runtime-lib/values.js";
import { Image, images } from "./image.js";
import { inputsOf } from "./inputs.js";
import type { AnyTypes, LoadOptions, ProgramTypes, SamplerOptions } from "./options.js";
import { Sampler } from "./sampler.js";

/** A variable that the host can set or read. */
export interface VariableInfo {
  name: string;
  type?: "num" | "str" | "bool" | "list" | Domain;
}

/** Verified bytecode. It never changes, and any number of samplers can share it. */
export class Program<Types extends ProgramTypes = AnyTypes> {
  /** The names that `next` and its kin take. */
  readonly entries: readonly Types["entry"][];
  readonly inputs: readonly VariableInfo[];
  /** The variables declared under `#prop`, as `Generator.name`. */
  readonly props: readonly VariableInfo[];
  /** Whether one sample can affect the next, through `once`. Such a program has no random access. */
  readonly stateful: boolean;

  constructor(bytecode: Uint8Array | ArrayBuffer, options?: LoadOptions) {
    const bytes = ArrayBuffer.isView(bytecode)
      ? new Uint8Array(bytecode.buffer, bytecode.byteOffset, bytecode.byteLength)
      : bytecode?.byteLength !== undefined && new Uint8Array(bytecode);
    if (!bytes) throw new BytecodeError("NOT_BYTECODE", "load() takes the bytes of a .glbc file");
    const image = new Image(bytes, options);
    const { entries, variables, domains } = image.manifest;
    const describe = ({ name, type }: StoredVariable): VariableInfo =>
      type === undefined ? { name } : { name, type: typeof type === "number" ? structuredClone(domains[type]) : type };
    images.set(this, image);
    this.entries = [...entries];
    this.inputs = inputsOf(image.manifest).map(describe);
    this.props = variables.filter((variable) => variable.public && variable.lifetime !== "input").map(describe);
    this.stateful = image.fast.isStateful;
  }

  sampler(options?: SamplerOptions<Types>): Sampler<Types> {
    return new Sampler<Types>(this, options as SamplerOptions);
  }
}

/** Verifies a `.glbc` file. Throws `BytecodeError`. */
export const load = <Types extends ProgramTypes = AnyTypes>(
  bytecode: Uint8Array | ArrayBuffer,
  options?: LoadOptions,
): Program<Types> => new Program(bytecode, options);
