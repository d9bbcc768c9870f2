/** The operators on two numbers, by opcode. Each is small enough for V8 to inline into the hot loop. */
import type { Op } from "../../../bytecode/opcodes.js";

export function calculate(op: number, x: number, y: number): number {
  if (op === (26 satisfies Op<"Add">)) return x + y;
  if (op === (27 satisfies Op<"Subtract">)) return x - y;
  if (op === (28 satisfies Op<"Multiply">)) return x * y;
  if (op === (29 satisfies Op<"Divide">)) return x / y;
  if (op === (37 satisfies Op<"Min">)) return Math.min(x, y);
  if (op === (38 satisfies Op<"Max">)) return Math.max(x, y);
  // The remainder of floats is a call into C.
  return x > 0 && x === (x | 0) && y === (y | 0) ? ((x | 0) % (y | 0)) | 0 : x % y;
}

export function compare(op: number, x: number, y: number): boolean {
  if (op === (35 satisfies Op<"Equal">)) return x === y;
  if (op === (31 satisfies Op<"Less">)) return x < y;
  if (op === (33 satisfies Op<"Greater">)) return x > y;
  if (op === (32 satisfies Op<"LessOrEqual">)) return x <= y;
  return op === (34 satisfies Op<"GreaterOrEqual">) ? x >= y : x !== y;
}
