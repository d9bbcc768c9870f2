// The functions that stand in for the platform's must give what the platform gives.
import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { checkedUtf8 } from "../../bytecode/utf8.js";
import { isIpVersion6, isUrl } from "../../runtime-lib/go-json/addresses.js";
import { textFromBase64, toBase64 } from "../../runtime-lib/go-json/base64.js";
import { byteString } from "../../runtime-lib/utf8.js";

const test = suite("stand-ins for the platform");

const RUNS = 5000 * Number(process.env.FUZZ_SCALE ?? 1);

function orNothing(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function agree(arbitrary, ours, theirs) {
  const same = (input) =>
    assert.is(
      orNothing(() => ours(input)),
      orNothing(() => theirs(input)),
    );
  fc.assert(fc.property(arbitrary, same), { seed: 1, numRuns: RUNS });
}

const joined = (parts, maxLength, separator = "") =>
  fc.array(fc.constantFrom(...parts), { maxLength, size: "max" }).map((some) => some.join(separator));

/** The edges of each range of UTF-8, with U+FFFD and the byte order mark. */
const EDGES = "00 41 25 7f 80 8f 90 9f a0 bf c1 c2 df e0 e1 ed ef f0 f1 f4 f5 ff efbbbf efbfbd e5a5bd f09f9880".split(
  " ",
);
const bytes = joined(EDGES, 6).map((hex) => Buffer.from(hex, "hex"));

test("UTF-8", () => {
  agree(bytes, checkedUtf8, (some) => new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(some));
  const texts = joined(["a", "%", "\0", "é", "好", "\ud83d", "\ude00", "\ufeff"], 6);
  agree(texts, byteString, (text) => Buffer.from(text).toString("latin1"));
});

test("Base64", () => {
  agree(
    bytes.map((some) => some.toString("latin1")),
    toBase64,
    btoa,
  );
  const decode = (text) => new TextDecoder().decode(Buffer.from(atob(text), "latin1"));
  agree(
    bytes.map((some) => some.toString("base64")),
    textFromBase64,
    decode,
  );
  agree(joined(["A", "QQ", "5aW9", "/", "+", "=", "==", " ", "\n", "-", "é"], 5), textFromBase64, decode);
});

test("addresses of version 6", () => {
  const groups = [
    "1",
    "0",
    "fF",
    "abcd",
    "1:2:3",
    "4:5:6",
    "",
    "",
    "12345",
    "1.2.3.4",
    "1.2.3",
    "01.2.3.4",
    "1.2.3.256",
  ];
  const platform = (text) => orNothing(() => new URL(`x://[${text}]`)) !== undefined;
  agree(joined(groups, 6, ":"), isIpVersion6, platform);
});

test("URLs", () => {
  const starts = [
    "http://",
    "HTTPS://",
    "ws:",
    "ftp:/\\",
    "file://",
    "file:",
    "x+y://",
    "x:",
    "1a://",
    "\x01http://",
    "",
  ];
  const parts = [
    ..."a b.example . . 1 255 256 0x 0xfF 08 017 4294967296 : :80 :65536 @ / \\ ? # % %41 %2e %ff [ ] [::1]".split(" "),
    ..."^ | < _ * ~ { localhost c: :// \0 \x01 \x7f 好 é xn-- xn--9ca ：".split(" "),
  ];
  const urls = fc.tuple(fc.constantFrom(...starts), joined(parts, 5)).map((both) => both.join(""));
  agree(urls, isUrl, (text) => text.includes("://") && Boolean(orNothing(() => new URL(text).host)));
});

test.run();
