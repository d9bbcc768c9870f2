/** Finds the call that is being typed, from the text before the cursor, and says what it takes. */
import type { SignatureHelp } from "vscode-languageserver";
import { toAscii } from "../../compiler/front-ends/genlang/characters.js";
import { lookUp, parametersOf, type Target } from "../../compiler/genson/lookup.js";
import { parsePath } from "../../compiler/genson/path.js";
import type { GeneratorBinding, Scope } from "../../compiler/genson/scope.js";
import type { Analysis } from "../../compiler/link.js";
import type { Page } from "./page.js";

const LONGEST_CONTEXT = 400;

/** The end of the line that the cursor is on, up to the cursor. */
export const lineBefore = ({ file }: Page, offset: number): string =>
  /[^\r\n]*$/.exec(file.text.slice(Math.max(0, offset - LONGEST_CONTEXT), offset))?.[0] ?? "";

export const scopeOfLine = (page: Page, offset: number, line: string): Scope =>
  page.scopeAt(offset - line.length + line.trimEnd().length);

export interface OpenCall {
  target: Target;
  /** How many arguments are complete. */
  position: number;
  /** What has been typed of the next. */
  typed: string;
}

const CALLEE = /(?:(?:[\p{L}\p{M}\p{N}_-]+|[~^]|"[^"]*")\.)*(?:[\p{L}\p{M}\p{N}_-]+|"[^"]*")$/u;

/** The innermost parenthesis that is open at the end of `line`, if it follows the name of a generator or a table. */
export function openCall(line: string, scope: Scope): OpenCall | undefined {
  const code = toAscii(line);
  const open: { start: number; position: number; from: number }[] = [];
  const marks = /\\.|[()[\]{},]|["“]/g;
  for (let mark = marks.exec(code); mark; mark = marks.exec(code)) {
    const { 0: sign, index } = mark;
    const innermost = open.at(-1);
    if ("([{".includes(sign)) open.push({ start: index, position: 0, from: index + 1 });
    else if (")]}".includes(sign)) open.pop();
    else if (sign === "," && innermost) Object.assign(innermost, { position: innermost.position + 1, from: index + 1 });
    // Outside brackets a quote is text.
    else if (sign.length === 1 && innermost)
      marks.lastIndex += /^(?:\\.|[^"”])*["”]?/.exec(code.slice(index + 1))?.[0].length ?? 0;
  }
  const call = open.at(-1);
  const path = call && code[call.start] === "(" ? CALLEE.exec(line.slice(0, call.start))?.[0] : undefined;
  const found = path ? lookUp(scope, parsePath(path.replaceAll('"', "")).steps, "generator") : undefined;
  const target = found?.rest.length === 0 ? found.trail.at(-1) : undefined;
  return call && target && { target, position: call.position, typed: code.slice(call.from) };
}

/** The parameters of a generator, as GenLang declares them. */
export function parameterLabels({ facts }: Analysis, generator: GeneratorBinding): string[] {
  const unit = facts.units.find(({ scopes }) => scopes === generator.owner.scopes);
  return (parametersOf(generator) ?? []).map(({ name, varType, value, loc }) =>
    unit?.format === "genlang"
      ? unit.reporter.file.text.slice(loc.start, loc.end).replace(/\\\s*[\r\n]\s*/g, "")
      : `${name}${varType ? ` : ${varType}` : ""}${value ? " = …" : ""}`,
  );
}

export function signatureOf(analysis: Analysis, generator: GeneratorBinding): string {
  const labels = parameterLabels(analysis, generator);
  return labels.length > 0 ? `(${labels.join(", ")})` : "";
}

export function signatureHelp(page: Page, offset: number): SignatureHelp | undefined {
  const line = lineBefore(page, offset);
  const call = page.unit.format === "genlang" ? openCall(line, scopeOfLine(page, offset, line)) : undefined;
  if (call?.target.kind !== "generator" || !parametersOf(call.target)) return undefined;
  const label = call.target.name + signatureOf(page.analysis, call.target);
  const parameters = parameterLabels(page.analysis, call.target).map((label) => ({ label }));
  return { signatures: [{ label, parameters }], activeSignature: 0, activeParameter: call.position };
}
