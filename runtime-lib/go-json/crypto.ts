import { hmac } from "@noble/hashes/hmac.js";
import { md5 } from "@noble/hashes/legacy.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Builtin, Context } from "../context.js";
import { toBytes } from "../utf8.js";
import type { Value } from "../values.js";
import { asString, describeValue, ENTRY_COST, invalid } from "./define.js";

const HASHES = { md5, sha256, sha512 };

/** A hash works on whole blocks, however short its text is. */
const BLOCK_SIZE = 128;

export function bytesOf(text: Value, context: Context): Uint8Array {
  context.charge((asString(text).length + BLOCK_SIZE) * ENTRY_COST);
  return toBytes(asString(text));
}

export function digest(name: keyof typeof HASHES): Builtin["run"] {
  return ([text], context) => bytesToHex(HASHES[name](bytesOf(text, context)));
}

export function sign([text, key, algorithm = "sha256"]: Value[], context: Context): string {
  if (algorithm !== "sha256" && algorithm !== "sha512") {
    throw invalid(`the algorithm is "sha256" or "sha512", not ${describeValue(algorithm)}`);
  }
  return bytesToHex(hmac(HASHES[algorithm], bytesOf(key, context), bytesOf(text, context)));
}

/** Of version 4. It comes from the sample's stream, so it is no secret. */
export function uuid(_: Value[], context: Context): string {
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(/[xy]/g, (digit) =>
    (digit === "x" ? context.below(16) : 8 + context.below(4)).toString(16),
  );
}
