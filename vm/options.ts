import type { Limits } from "../runtime-lib/limits.js";
import type { Executable, Library } from "./engine/executable.js";
import type { WasmTier } from "./wasm/tier.js";

/** What passes between a program and its host. */
export type HostValue = null | boolean | number | string | HostValue[] | { [key: string]: HostValue };

// biome-ignore lint/suspicious/noExplicitAny: each host function states its own parameter types.
export type HostFunction = (...args: any[]) => unknown;

/** What a rule tells the host to do. */
export interface Directive {
  name: string;
  options: { [key: string]: HostValue };
}

/** Functions, values and further modules by name. It may be an instance of a class. */
export type HostModule = object;

/** `auto` starts on the register VM and moves to WebAssembly once the work done would repay the translation. */
export type Engine = "auto" | "vm" | "wasm";

/** The names that a program has, and their types. `genvm build --emit dts` writes them. */
export interface ProgramTypes {
  entry: string;
  inputs: object;
  /** The inputs and the `once` variables. */
  settable: object;
  variables: object;
  /** By entry, for those that have any. The default entry goes by `""`. */
  parameters?: object;
  /** The row of each entry that is a record. The default entry goes by `""`. */
  rows?: object;
}

/** What `record` gives for an entry. */
export type RowOf<Types extends ProgramTypes, Name> = (Name extends undefined ? "" : Name) extends infer Key
  ? Key extends keyof Types["rows"]
    ? Types["rows"][Key]
    : Record<string, HostValue>
  : never;

type ParametersOf<Types extends ProgramTypes, Name> = (Name extends undefined ? "" : Name) extends infer Key
  ? Key extends keyof Types["parameters"]
    ? Types["parameters"][Key]
    : Record<never, never>
  : never;

/** An entry's parameters, and the inputs that they do not hide. */
type Given<Types extends ProgramTypes, Own> = [keyof Own | keyof Types["inputs"]] extends [never]
  ? Record<string, never>
  : Own & Partial<Omit<Types["inputs"], keyof Own>>;

/** The last arguments of `next` and its kin: an entry, and values for that call alone. Some entries need values. */
export type EntryArguments<Types extends ProgramTypes, Name> =
  Record<never, never> extends ParametersOf<Types, Name>
    ? [entry?: Name, values?: Given<Types, ParametersOf<Types, Name>>]
    : [entry: Name, values: Given<Types, ParametersOf<Types, Name>>];

/** For a program whose types are not known. */
export interface AnyTypes extends ProgramTypes {
  inputs: Record<string, HostValue>;
  settable: Record<string, HostValue>;
  variables: Record<string, HostValue>;
}

export interface SamplerOptions<Types extends ProgramTypes = AnyTypes> {
  /** A string or a safe integer; `42` and `"42"` are one seed. Without it, one is picked at random. */
  seed?: string | number;
  inputs?: keyof Types["inputs"] extends never ? Record<string, never> : Partial<Types["inputs"]>;
  /** What `#import "ext:name"` refers to, by name. */
  modules?: Record<string, HostModule>;
  /** What `#@name(…)` calls. */
  hooks?: Record<string, HostFunction>;
  /** The filters that were named in the `filters` option of `compile`. */
  filters?: Record<string, HostFunction>;
  limits?: Partial<Limits>;
  engine?: Engine;
}

/** What `genvm/wasm` exports. */
export interface WasmSupport {
  readonly name: "wasm";
  /** @internal */
  tierFor(program: Executable): WasmTier;
}

export interface LoadOptions {
  libraries?: Library[];
  /** Without it every sample runs on the register VM. */
  wasm?: WasmSupport;
}
