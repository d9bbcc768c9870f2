// Holds whole repertoires against GNU iconv, an independent decoder. Without that program they are skipped.
import { spawnSync } from "node:child_process";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { decodeSource } from "../../node/files/decode.ts";
import { folderWith, genvm } from "./genvm.js";

const test = suite("legacy encodings");

const hasIconv = /glibc|GNU libc/i.test(spawnSync("iconv", ["--version"]).stdout ?? "");
const iconv = (from, to, input) =>
  spawnSync("iconv", ["-c", "-f", from, "-t", to], { input, maxBuffer: 1 << 26 }).stdout;
const hex = (digits) => Buffer.from(digits, "hex");

/** Our label, iconv's name, and the characters for whose bytes the Encoding Standard has another reading, or none. */
const REPERTOIRES = [
  ["cp949", "CP949"],
  ["euc-kr", "EUC-KR", "㉾"],
  ["big5-hkscs", "BIG5-HKSCS", "¢£¥•‾∼☉♁／＼､"],
  ["cp950", "CP950", "▓"],
  ["gbk", "GBK"],
  ["gb18030", "GB18030", "𠂇𠂉𠃌𡗗𢦏𤇾"],
  ["cp932", "CP932"],
  ["euc-jp", "EUC-JP", "¢£¬‖−〜"],
  ["iso-2022-jp", "ISO-2022-JP", "¢£¬‖−〜"],
  ["koi8-r", "KOI8-R"],
  ["koi8-u", "KOI8-U", "╝╬"],
  ["ibm866", "IBM866"],
  ["macintosh", "MACINTOSH", "Δ"],
  ["x-mac-cyrillic", "MAC-CYRILLIC", "¤"],
  ["windows-1258", "CP1258", "ṌṍṎṏṸṹ"],
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257].map((page) => [`windows-${page}`, `CP${page}`]),
  ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15, 16].map((part) => [`iso-8859-${part}`, `ISO-8859-${part}`]),
];

const CHARACTERS = Array.from({ length: 0x30000 - 0xa0 }, (_, i) => String.fromCodePoint(0xa0 + i)).filter(
  (character) => !/[\p{Cs}\p{Co}]/u.test(character),
);

/** iconv joins a letter and its accents in Hebrew and Vietnamese, where the standard leaves them apart. */
const comparable = (text, label) => (/125[58]/.test(label) ? text.normalize("NFD") : text);

for (const [label, name, departures = ""] of REPERTOIRES) {
  (hasIconv ? test : test.skip)(`every character of ${name} reads as iconv wrote it`, () => {
    const throughIconv = String(iconv(name, "UTF-8", iconv("UTF-8", name, CHARACTERS.join("\n")))).split("\n");
    const held = CHARACTERS.filter((character, i) => throughIconv[i] === character && !departures.includes(character));
    assert.ok(held.length > 50, `iconv holds only ${held.length} characters`);
    const read = decodeSource(iconv("UTF-8", name, held.join("\n")), "f", label).split("\n");
    const wrong = held.filter((character, i) => comparable(read[i], label) !== comparable(character, label));
    assert.is(wrong.slice(0, 20).join(""), "");
  });
}

test("the extensions of Korean and Hong Kong reach the samples", () => {
  const folder = folderWith({ "k.txt": hex("8c63b9e6b0a2c7cf"), "h.txt": hex("a7da925d") });
  assert.is(genvm(folder, "run k.txt --encoding cp949").stdout, "똠방각하\n");
  const { stdout, stderr } = genvm(folder, "run h.txt --encoding big5-hkscs");
  assert.equal([stdout, stderr], ["我哋\n", ""]);
});

test("a detected encoding keeps its extensions too", () => {
  for (const [text, digits] of [
    [
      "우리는 오늘 저녁에 똠방각하를 다시 보았다",
      "bfecb8aeb4c220bfc0b4c320c0fab3e1bfa1208c63b9e6b0a2c7cfb8a620b4d9bdc320bab8bed2b4d9",
    ],
    ["我哋今日下午一齊去公園行山食飯", "a7da925da4b5a4e9a455a4c8a440bbf4a568a4bdb6e9a6e6a473adb9b6ba"],
  ]) {
    assert.is(decodeSource(hex(digits), "f"), text);
  }
});

test("bytes that an encoding lacks are refused with their line", () => {
  assert.throws(() => decodeSource(hex("b0a10ac9a1"), "f", "cp949"), /line 2 of f is not valid euc-kr/);
  assert.throws(() => decodeSource(hex("a4400a8140"), "f", "big5"), /line 2 of f is not valid big5/);
});

test("a label that gives no text is unknown", () => {
  for (const label of ["iso-2022-kr", "x-user-defined", "ebcdic", ""]) {
    assert.throws(() => decodeSource(hex("e9"), "f", label), /no encoding is named/);
  }
});

test.run();
