// Inputs that arrive as text, from `--set` or from the playground's address.
import { misuse } from "../vm/errors.js";
import type { HostValue, Program } from "../vm/index.js";

/** A number, `true` or `false`, or else the text. Identifiers such as 007 or twenty digits keep every character. */
function guessValue(text: string): HostValue {
  if (text === "true" || text === "false") return text === "true";
  const isNumber = /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER;
  return isNumber ? Number(text) : text;
}

function parseList(name: string, text: string): HostValue {
  if (text.trim() === "") return [];
  if (!text.trimStart().startsWith("[")) return text.split(/[,，]/).map((item) => guessValue(item.trim()));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw misuse("TYPE_MISMATCH", `the input "${name}" is not a valid JSON list: ${(error as SyntaxError).message}`);
  }
}

/** Text that does not fit the type passes unchanged, so that the VM's own check reports it. */
export function inputValue(name: string, text: string, program: Program, entry?: string): HostValue {
  const type = [...program.parameters(entry), ...program.inputs].find((input) => input.name === name)?.type;
  if (type === "list") return parseList(name, text);
  if (type === "str" || type === "num") return text;
  if (type === "bool" && text !== "true" && text !== "false") return text;
  return guessValue(text);
}
