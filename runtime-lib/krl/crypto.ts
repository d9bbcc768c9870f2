/** The hashes and encodings of the `math:` module, and identifiers. */
import { hmac } from "@noble/hashes/hmac.js";
import { md5, sha1 } from "@noble/hashes/legacy.js";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { bytesToHex, type CHash } from "@noble/hashes/utils.js";
import type { Builtin, Context } from "../context.js";
import { toBase64 } from "../go-json/base64.js";
import { bytesOf, uuid } from "../go-json/crypto.js";
import { invalid } from "../go-json/define.js";
import { STRING_FUNCTIONS } from "../go-json/strings.js";
import { List, type Value } from "../values.js";
import { asString, describeValue } from "./checks.js";
import { currentTurn, type Turn } from "./turn.js";
import { isTrue, toText } from "./values.js";

const HASHES = new Map<Value, CHash>(Object.entries({ md5, sha1, sha224, sha256, sha384, sha512 }));

function hashNamed(name: Value): CHash {
  const hash = HASHES.get(name);
  if (hash) return hash;
  throw invalid(`the algorithm is one of ${[...HASHES.keys()].join(", ")}, not ${describeValue(name)}`);
}

function written(digest: Uint8Array, encoding: Value): string {
  if (encoding === "hex" || !isTrue(encoding)) return bytesToHex(digest);
  if (encoding === "base64") return toBase64(String.fromCharCode(...digest));
  throw invalid(`the encoding is "hex" or "base64", not ${describeValue(encoding)}`);
}

function checkUtf8(encoding: Value): void {
  if (encoding !== null && encoding !== "utf8" && encoding !== "utf-8")
    throw invalid(`the encoding can only be "utf8", not ${describeValue(encoding)}`);
}

const turnIds = new WeakMap<Turn, string>();

/** It is drawn when it is first asked for, so a ruleset that never asks draws nothing. */
function turnId(_: Value[], context: Context): string {
  const turn = currentTurn();
  const id = turnIds.get(turn) ?? uuid([], context);
  turnIds.set(turn, id);
  return id;
}

export const HASHING = {
  "math.hashAlgorithms": () => new List([...HASHES.keys()]),
  "math.hash": ([name, value, encoding], context) =>
    written(hashNamed(name)(bytesOf(toText(value), context)), encoding),
  "math.hmac": ([name, key, value, encoding], context) =>
    written(hmac(hashNamed(name), bytesOf(asString(key), context), bytesOf(toText(value), context)), encoding),
  "math.base64encode"([value, encoding], context) {
    checkUtf8(encoding);
    return STRING_FUNCTIONS.toBase64.run([toText(value)], context);
  },
  "math.base64decode"([value, encoding], context) {
    checkUtf8(encoding);
    // The alphabet for URLs is read too.
    return STRING_FUNCTIONS.fromBase64.run([toText(value).replaceAll("-", "+").replaceAll("_", "/")], context);
  },
} satisfies Record<string, Builtin["run"]>;

export const IDENTIFIERS = { "random.uuid": uuid, "turn.id": turnId };
