/** How generated code reaches the machine's state and calls back into the VM. */
import type { Executable } from "../engine/executable.js";
import { type Layout, Word } from "../engine/layout.js";
import { type Signature, Type, type WasmFunction } from "./encoder.js";
import {
  block,
  branch,
  branchIf,
  call,
  int,
  long,
  OUT,
  S0,
  S1,
  type Statement,
  type Term,
  UNREACHABLE,
  when,
} from "./instructions.js";
import type { Addresses } from "./memory.js";

/** What one module is translated from. */
export interface Target {
  program: Executable;
  layout: Layout;
  addresses: Addresses;
  /** The tags of the registers. Those of constants never change. */
  tags: Uint8Array;
}

/** Each takes the output position and two more numbers, and gives the new output position. */
const CALLBACKS = ["step", "restore", "caught", "pick", "dealRest", "escape", "fail"] as const;

export type Callback = (typeof CALLBACKS)[number];

const CALLBACK_SIGNATURE: Signature = { parameters: [Type.i32, Type.i32, Type.i32], results: [Type.i32] };

export const IMPORTS = Object.fromEntries(CALLBACKS.map((name) => [name, CALLBACK_SIGNATURE]));

export const STATE_TYPES = [Type.i32, Type.i64, Type.i64];

export const getWord = (word: number): Statement => int.load(4 * word);
export const setWord = (word: number, value: Term): Statement => int.store(4 * word, 0, value);
export const addToWord = (word: number, amount: Term): Statement => setWord(word, int.add(getWord(word), amount));

/** One for each callback. It passes the random state through memory, so that callers keep nothing across the call. */
export const WRAPPERS = CALLBACKS.map(
  (_, index): WasmFunction => ({
    parameters: [...STATE_TYPES, Type.i32, Type.i32],
    results: STATE_TYPES,
    locals: [],
    body: [
      long.store(0, 0, S0),
      long.store(8, 0, S1),
      call(index, OUT, [0x20, 3], [0x20, 4]),
      long.load(0),
      long.load(8),
    ],
  }),
);

export const FIRST_FUNCTION = CALLBACKS.length + WRAPPERS.length;

export const callWithState = (index: number, ...args: Term[]): Statement => [
  call(index, OUT, S0, S1, ...args),
  [S1, S0, OUT].map((local) => local.set([])),
];

export const callBack = (name: Callback, first: Term, second: Term = 0): Statement =>
  callWithState(CALLBACKS.length + CALLBACKS.indexOf(name), first, second);

const fail = (position: Term, steps: number): Statement => [
  call(CALLBACKS.indexOf("fail"), position, steps, 0),
  UNREACHABLE,
];

export const checkOutput = (position: Term): Statement =>
  when(int.greater(position, getWord(Word.end)), fail(position, 0));

/** The checks within `body` share one call to fail, which keeps it out of the code that runs. It looks at the output first. */
export const withinLimits = (body: Statement): Statement =>
  block("within", block("limit", body, branch("within")), fail(OUT, 1));

export const CHECK_OUTPUT: Statement = branchIf(int.greater(OUT, getWord(Word.end)), "limit");

export const TAKE_STEP: Statement = [branchIf(int.isZero(getWord(Word.steps)), "limit"), addToWord(Word.steps, -1)];
