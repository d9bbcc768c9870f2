import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { CompileError, load } from "genvm";
import { compileFile } from "genvm/node";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { decodeSource } from "../../node/files/decode.ts";
import { readBytes } from "../../node/files/read.ts";
import { MAX_SOURCE_BYTES } from "../../runtime-lib/limits.ts";
import { folderWith, genvm } from "./genvm.js";

const test = suite("reading files");

const SURE = [
  ["gbk", "名字\n  小明去了北京\n", "c3fbd7d60a2020d0a1c3f7c8a5c1cbb1b1bea90a"],
  ["big5", "寶劍\n盾牌\n長弓\n", "c45fbc430aacdeb5500aaaf8a47d0a"],
  ["shift_jis", "勇者は剣を見つけた。", "97458ed282cd8c9582f08ca982c282af82bd8142"],
  ["cp1252", "It’s the “old” café", "497492732074686520936f6c649420636166e9"],
  [
    "cp1252",
    "¿Él no está en la casa? ¡Qué pena!",
    "bfc96c206e6f20657374e120656e206c6120636173613f20a15175e92070656e6121",
  ],
];
const UNSURE = [
  ["gbk", "你好", "c4e3bac3"],
  ["cp1250", "kuća čaj", "6b75e66120e8616a"],
  ["cp1250", "Już aktualne.", "4a75bf20616b7475616c6e652e"],
  ["cp949", "오류: %lu", "bfc0b7f93a20256c75"],
  ["cp1251", "РЫЦАРЬ ДРАКОН", "d0dbd6c0d0dc20c4d0c0cacecd"],
  ["koi8-r", "рыцарь дракон", "d2d9c3c1d2d820c4d2c1cbcfce"],
  ["macintosh", "It’s the café", "4974d57320746865206361668e"],
];

const hex = (digits) => Buffer.from(digits, "hex");
const sampleOf = (path, options) => load(compileFile(path, options).bytecode).sampler().next();
const importing = (path) => `#import "${path}" as other\nmain\n    #other\n`;

function assertRefused(path, code, pattern, options) {
  assert.throws(
    () => compileFile(path, options),
    (error) => error instanceof CompileError && error.diagnostics[0].code === code && pattern.test(error.message),
    `${path} must give ${code} and ${pattern}`,
  );
}

test("Unicode is read with or without a byte-order mark", () => {
  for (const text of ["main\n\u3000一 😀 é\n", "一二\n", "word"]) {
    for (const mark of ["", "\ufeff"]) {
      const little = Buffer.from(mark + text, "utf16le");
      for (const bytes of [Buffer.from(mark + text), little, Buffer.from(little).swap16()]) {
        assert.is(decodeSource(bytes, "f"), text);
      }
    }
  }
});

test("a legacy encoding is read when it is sure", () => {
  for (const [, text, digits] of SURE) assert.is(decodeSource(hex(digits), "f"), text);
});

test("one that is not sure must be named", () => {
  for (const [encoding, text, digits] of UNSURE) {
    assert.throws(() => decodeSource(hex(digits), "f"), /line 1 of f is not valid UTF-8.*--encoding/);
    assert.is(decodeSource(hex(digits), "f", encoding), text);
  }
});

test("damaged, mixed and binary files are refused with the cause", () => {
  const mixed = Buffer.concat([Buffer.from("the café\rand the crème\r\nof the "), Buffer.from("hôtel", "latin1")]);
  assert.throws(() => decodeSource(mixed, "f"), /line 3 .*mix encodings/);
  assert.throws(() => decodeSource(hex("fffe610062"), "f"), /not valid utf-16le/);
  assert.throws(() => decodeSource(hex("fffe000061000000"), "f"), /UTF-32/);
  assert.throws(() => decodeSource(hex("504b030400000800"), "f"), /no text file/);
  for (const stray of ["名字 \0\n    小明\n", "main \0\n  word\n"]) {
    for (const padding of ["", " "]) assert.throws(() => decodeSource(Buffer.from(stray + padding), "f"), /zero bytes/);
  }
  assert.throws(() => decodeSource(hex("610a8120"), "f", "gbk"), /line 2 of f is not valid gb18030/);
});

test("--encoding reaches imports, and leaves UTF-8 alone", () => {
  const folder = folderWith({ "q.gl": '#import "./w.txt" as w\nmain\n    说：#w\n', "w.txt": hex(UNSURE[0][2]) });
  assertRefused(join(folder, "q.gl"), "IMPORT_ERROR", /w\.txt.*--encoding/);
  assert.is(genvm(folder, "run q.gl --encoding GBK").stdout, "说：你好\n");
});

test("an import is relative to its file, and two ways to one file give one module", () => {
  const folder = folderWith({
    "q.gl": '#import "./lib/a.gl" as a\n#import "./link.gl" as b\nmain\n    #a#b\n',
    "lib/a.gl": importing("../..count.gl"),
    "..count.gl": "$n = 0\nmain\n    #{n++}$n\n",
  });
  symlinkSync("..count.gl", join(folder, "link.gl"));
  assert.is(sampleOf(join(folder, "q.gl")), "12");
});

test("an import cannot leave the root, unless a wider one is named", () => {
  const folder = folderWith({
    "mod-notes/notes.txt": "private\n",
    "mod/up.gl": importing("../mod-notes/notes.txt"),
    "mod/absent.gl": importing("../absent.txt"),
    "mod/linked.gl": importing("./link/notes.txt"),
    "mod/url.gl": importing("file:///notes.txt"),
    "mod/folder.gl": importing("."),
  });
  symlinkSync("../mod-notes", join(folder, "mod/link"));
  const path = (name) => join(folder, "mod", name);
  assertRefused(path("up.gl"), "IMPORT_ERROR", /outside the root/);
  assertRefused(path("absent.gl"), "IMPORT_ERROR", /outside the root/);
  assertRefused(path("linked.gl"), "IMPORT_ERROR", /link that leaves the root/);
  assertRefused(path("url.gl"), "IMPORT_ERROR", /URL/);
  assertRefused(path("folder.gl"), "IMPORT_ERROR", /not a file/);
  for (const name of ["up.gl", "linked.gl"]) assert.is(sampleOf(path(name), { root: folder }), "private");
});

test("a source file may be as large as the limit, and no larger", () => {
  const path = join(folderWith({ "q.gl": "" }), "q.gl");
  truncateSync(path, MAX_SOURCE_BYTES);
  assert.is(readBytes(path).length, MAX_SOURCE_BYTES);
  truncateSync(path, MAX_SOURCE_BYTES + 1);
  assertRefused(path, "SOURCE_SIZE_LIMIT", /64 MB/);
  assertRefused(`${path}x`, "READ_ERROR", /no such file/);
});

test.run();
