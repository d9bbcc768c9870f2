/** The grammar compiled straight to C: a function for each rule, a padded table for each list of words. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Part, type Rule, repeated } from "../rules.js";

const bytesOf = (text: string): number => Buffer.byteLength(text);

const literal = (text: string): string =>
  `"${Array.from(Buffer.from(text), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;

const statement = (part: Part): string =>
  typeof part === "number"
    ? `out = rule${part}(out);`
    : `memcpy(out, ${literal(part)}, ${bytesOf(part)}); out += ${bytesOf(part)};`;

function ruleBody(options: Part[][]): string {
  if (options.length === 1) return `${options[0].map(statement).join(" ")} return out;`;
  const texts = options.map((parts) => parts.join(""));
  // The last byte of each padded row holds its length.
  const width = Math.ceil((texts.reduce((most, text) => Math.max(most, bytesOf(text)), 0) + 1) / 16) * 16;
  if (width > 128 || options.some((parts) => parts.some((part) => typeof part === "number"))) {
    const cases = options.map((parts, i) => `case ${i}: ${parts.map(statement).join(" ")} break;`);
    return `switch (pick(${options.length})) { ${cases.join("\n")} } return out;`;
  }
  const row = (text: string) =>
    literal(text + "\0".repeat(width - 1 - bytesOf(text)) + String.fromCharCode(bytesOf(text)));
  return `static const char table[] = ${texts.map(row).join("\n")};
    const char *row = table + (size_t)pick(${texts.length}) * ${width};
    memcpy(out, row, ${width}); return out + row[${width - 1}];`;
}

/** With "show" it prints samples, each ended by a zero byte. Otherwise it prints samples per second. */
const programFor = (rules: Rule[]): string => `
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
static uint64_t first, second;
static char buffer[1 << 24];
static inline uint64_t rotate(uint64_t word, int by) { return word << by | word >> (64 - by); }
static inline uint32_t pick(uint32_t count) {
  uint32_t bits = first + second;
  second ^= first;
  first = rotate(first, 24) ^ second ^ second << 16;
  second = rotate(second, 37);
  return (uint64_t)bits * count >> 32;
}
static inline uint64_t scramble(uint64_t word) {
  word = (word ^ word >> 32) * 0xd6e8feb86659fd93;
  word = (word ^ word >> 32) * 0xd6e8feb86659fd93;
  return word ^ word >> 32;
}
${rules.map((_, i) => `static char *rule${i}(char *out);`).join("\n")}
${rules.map((rule, i) => `static char *rule${i}(char *out) { ${ruleBody(repeated(rule))} }`).join("\n")}
static inline char *sample(char *out, uint64_t index) {
  first = scramble(2 * index + 1);
  second = scramble(2 * index + 2);
  out = rule0(out);
  *out = 0;
  return out + 1;
}
int main(int count, char **words) {
  uint64_t index = 0;
  if (!strcmp(words[1], "show")) {
    while (index < strtoull(words[2], 0, 10)) fwrite(buffer, 1, sample(buffer, index++) - buffer, stdout);
    return 0;
  }
  double seconds = 0;
  for (clock_t start = clock(); seconds < atof(words[2]); seconds = (double)(clock() - start) / CLOCKS_PER_SEC) {
    for (char *out = buffer; out < buffer + 131072;) out = sample(out, index++);
    __asm__ volatile("" : : "r"(buffer) : "memory");
  }
  printf("%f", index / seconds);
}`;

/** Gives nothing when there is no C compiler. */
export function runInC(rules: Rule[], shown: number, seconds: number): { texts: string[]; rate: number } | undefined {
  const folder = mkdtempSync(join(tmpdir(), "genvm-bench-"));
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  try {
    writeFileSync(join(folder, "grammar.c"), programFor(rules));
    const built = spawnSync("cc", ["-O3", "-march=native", "-w", "grammar.c", "-o", "grammar"], options);
    if (built.error) return undefined;
    if (built.status !== 0) throw new Error(built.stderr);
    const run = (...args: string[]) => spawnSync(join(folder, "grammar"), args, options).stdout;
    return { texts: run("show", `${shown}`).split("\0").slice(0, -1), rate: Number(run("time", `${seconds}`)) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
