/** Tells the format of a source file, and reads it into Genson. */
import { checkpoint } from "../checkpoint.js";
import type { Module, Node } from "../genson/nodes.js";
import { readGenson } from "../genson/read.js";
import type { Environment } from "../genson/scope.js";
import { jsonFormat, parseJson } from "../json/parse.js";
import type { Format, Reporter } from "../source.js";
import { readFuzzerGrammar } from "./fuzzer/read.js";
import { parseGenLang } from "./genlang/parse.js";
import { readGoJson } from "./go-json/read.js";
import { readKrl } from "./krl/read.js";
import { readSpreadsheet } from "./table/read.js";
import { Sheet } from "./table/sheet.js";
import { readTracery } from "./tracery/read.js";

/** A key and its colon, or an empty object. No line of GenLang is likely to start so. */
const JSON_OBJECT = /^\{\s*(\}\s*$|\/[/*]|("([^"\\\n]|\\.)*"|'[^'\n]*'|[\w$]+)\s*:)/;

const RULESET = /^ruleset\s+[^\s{]+\s*\{/;

/** What follows the spaces and comments at the top of a file. */
function opening(text: string): { head: string; start: number } {
  const gap = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
  let start = 0;
  while (gap.test(text)) start = gap.lastIndex;
  return { head: text.slice(start, start + 4096), start };
}

/** Such text is valid GenLang, so only the file's name or the host can say that it is KRL. */
function warnOfRuleset(reporter: Reporter): void {
  const { head, start } = opening(reporter.file.text);
  if (!RULESET.test(head)) return;
  const hint = 'give the file the extension .krl, or compile it with format: "krl"';
  const loc = { start, end: start + "ruleset".length };
  reporter.warning("FOREIGN_MARKUP", "this looks like a ruleset, but is read as GenLang", loc, hint);
}

/** The extension decides, and the content when the extension is not one of ours. */
function detect({ name, text }: Reporter["file"]): Format | "json" {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase();
  if (extension === "gl" || extension === "genlang") return "genlang";
  if (extension === "krl") return "krl";
  if (extension === "txt") return "words";
  const isJson = ["json", "jsonc", "json5", "genson"].includes(extension ?? "");
  return isJson || JSON_OBJECT.test(opening(text).head) ? "json" : "genlang";
}

/** Each line that is not blank is one literal option. */
function readWords({ file }: Reporter): Module {
  const items: Node[] = [];
  for (const line of file.text.matchAll(/\S[^\r\n]*/g)) {
    checkpoint();
    const text = line[0].trimEnd();
    items.push({ type: "text", text, loc: { start: line.index, end: line.index + text.length } });
  }
  const loc = { start: 0, end: file.text.length };
  return { type: "module", ...(items.length > 0 ? { default: { type: "option", items, loc } } : {}), items: [], loc };
}

/** Gives nothing when the file is too broken to have a tree, and has then reported why. */
export function readModule(
  reporter: Reporter,
  environment: Environment,
  isImported: boolean,
  given?: Format,
): { module: Module; format: Format } | undefined {
  // A spreadsheet with one column has no delimiter, and is read as a file with any other name is.
  const sheet = (given ? given === "table" : /\.[ct]sv$/i.test(reporter.file.name)) && Sheet.read(reporter);
  if (sheet) {
    const module = readSpreadsheet(sheet, { start: 0, end: reporter.file.text.length });
    return module && { module, format: "table" };
  }
  const stated = given && given !== "table" ? given : detect(reporter.file);
  if (stated === "genlang" && !given) warnOfRuleset(reporter);
  if (stated === "genlang") return { module: parseGenLang(reporter, environment), format: stated };
  if (stated === "krl") {
    const module = readKrl(reporter, environment, isImported);
    return module && { module, format: stated };
  }
  if (stated === "words") return { module: readWords(reporter), format: stated };
  const json = parseJson(reporter);
  if (!json) return undefined;
  // Both are objects of rule lists, and only their keys tell a fuzzer's grammar from Tracery.
  const isOpen = stated === "json" || (stated === "tracery" && jsonFormat(json) === "fuzzer");
  const format = isOpen ? jsonFormat(json) : stated;
  if (format === "fuzzer") return { module: readFuzzerGrammar(json, reporter), format };
  if (format === "tracery") return { module: readTracery(json, reporter, isImported ? "repeated" : "any"), format };
  return {
    module: format === "go-json" ? readGoJson(json, reporter, environment) : readGenson(json, reporter),
    format,
  };
}
