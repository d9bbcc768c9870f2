import type { Functions } from "../go-json/define.js";
import { CALL_SUPPORT } from "./calls.js";
import { COLLECTION_OPERATORS } from "./collections.js";
import { CONVERTING_OPERATORS } from "./conversions.js";
import { EVENT_SUPPORT } from "./events.js";
import { LOOP_SUPPORT } from "./higher-order.js";
import { NUMBERS } from "./numbers.js";
import { OPERATORS } from "./operators.js";
import { PATH_OPERATORS } from "./paths.js";
import { SCHEDULE } from "./schedule.js";
import { SELECTING } from "./selecting.js";
import { TEXT_OPERATORS } from "./strings.js";
import { TIME } from "./time.js";

/** All of the library that needs no large package. */
export const CORE: Functions = {
  ...EVENT_SUPPORT,
  ...SELECTING,
  ...CALL_SUPPORT,
  ...LOOP_SUPPORT,
  ...OPERATORS,
  ...PATH_OPERATORS,
  ...COLLECTION_OPERATORS,
  ...CONVERTING_OPERATORS,
  ...TEXT_OPERATORS,
  ...NUMBERS,
  ...SCHEDULE,
  ...TIME,
};

/** The functions that run regular expressions or hashes. They are listed apart so that the compiler loads neither. */
export const HEAVY_ARITIES = {
  pattern: [2, 2],
  captures: [2, 2],
  like: [2, 2],
  "op.match": [2, 2],
  "op.extract": [1, 2],
  "op.split": [2, 2],
  "op.replace": [1, 3],
  "each.matches": [2, 2],
  "each.replace": [3, 3],
  "math.hashAlgorithms": [0, 0],
  "math.hash": [3, 3],
  "math.hmac": [4, 4],
  "math.base64encode": [2, 2],
  "math.base64decode": [2, 2],
  "random.uuid": [0, 0],
  "turn.id": [0, 0],
} satisfies Record<string, [number, number]>;

const HEAVY = new Map(Object.entries(HEAVY_ARITIES));

export const arityOf = (name: string): number[] | undefined =>
  Object.hasOwn(CORE, name) ? CORE[name].arity : HEAVY.get(name);
