/** WebAssembly functions that short cuts call, for work too long to repeat at each instruction. */
import { assemble, Type, type WasmFunction } from "./encoder.js";
import { call, give, type Local, localAt, type Statement, type Term, when } from "./instructions.js";
import type { Target } from "./runtime.js";

const TYPES: Record<string, number> = { i: Type.i32, l: Type.i64, f: Type.f64 };

/** `body` is given its parameters and then its other locals, and ends with an i32. */
export interface Procedure {
  parameters: number[];
  locals: number[];
  body(module: Procedures, ...locals: Local[]): Statement;
}

/** Each letter is the type of one local: `i` for i32, `l` for i64 and `f` for f64. */
export const procedure = (parameters: string, locals: string, body: Procedure["body"]): Procedure => ({
  parameters: [...parameters].map((letter) => TYPES[letter]),
  locals: [...locals].map((letter) => TYPES[letter]),
  body,
});

export const giveIf = (condition: Term, result: Term): Statement => when(condition, give(result));

/** The procedures of one module. It holds only those that are called. */
export class Procedures {
  private readonly indexes = new Map<Procedure, number>();

  constructor(
    readonly target: Target,
    private readonly firstIndex: number,
  ) {}

  call(callee: Procedure, ...args: Term[]): Statement {
    if (!this.indexes.has(callee)) this.indexes.set(callee, this.firstIndex + this.indexes.size);
    return call(this.indexes.get(callee) as number, ...args);
  }

  finish(): WasmFunction[] {
    const functions: WasmFunction[] = [];
    for (const { parameters, locals, body } of this.indexes.keys()) {
      const all = [...parameters, ...locals].map((type, index) => localAt(index, type));
      functions.push({ parameters, results: [Type.i32], locals, body: assemble(body(this, ...all)) });
    }
    return functions;
  }
}
