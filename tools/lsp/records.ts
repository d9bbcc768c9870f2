/** What the editor knows of records: the types of their columns, and the row that a typed path leads to. */
import { toAscii } from "../../compiler/front-ends/genlang/characters.js";
import { inside, lookUp } from "../../compiler/genson/lookup.js";
import { normalName, parsePath } from "../../compiler/genson/path.js";
import { COLUMN_WORDS, isRecord, typeText } from "../../compiler/genson/records.js";
import type { Binding, Scope, VariableBinding } from "../../compiler/genson/scope.js";
import type { Facts } from "../../compiler/resolve/facts.js";
import { RecordReads } from "../../compiler/resolve/mistakes/record-reads.js";
import { storedType } from "../../compiler/resolve/records/columns.js";
import type { Shape } from "../../compiler/resolve/records/shape.js";

const known = new WeakMap<Facts, RecordReads>();

/** Absent in a program without records. */
export function recordReadsOf(facts: Facts): RecordReads | undefined {
  if (facts.printed && !known.has(facts)) known.set(facts, new RecordReads(facts));
  return known.get(facts);
}

export const namesRecord = (binding: Binding | { kind: "column" }): boolean =>
  binding.kind === "generator" && isRecord(binding.scope);

/** A settled type has lost the names of its records, which a shape still has. */
function rowsText(shape: Shape | undefined): string | undefined {
  if (shape?.kind === "record") return shape.records.map(({ generator }) => generator?.name).join(" or ");
  const of = shape?.kind === "list" ? rowsText(shape.of) : undefined;
  return of && `list(${of})`;
}

/** The settled type of a record's variable, or the records whose rows any variable holds. */
export function recordTypeOf(facts: Facts, variable: VariableBinding): string | undefined {
  const settled = facts.variable(variable).column?.type;
  return rowsText(recordReadsOf(facts)?.ofVariable(variable)) ?? (settled && typeText(storedType(settled)));
}

const TYPE_PLACE = /^\s*\$[^\s:=]+\s*:\s*(?:(?:const|once)\s+)*((?:list\s*\(\s*)*)#?(?:[\p{L}\p{M}\p{N}_-]+\.)*$/u;

/** Whether a column's type is typed next, after `before` on a line of `scope`. */
export const expectsColumnType = (scope: Scope, before: string): boolean =>
  isRecord(scope) && TYPE_PLACE.test(toAscii(before));

export const TYPE_WORDS = [...COLUMN_WORDS, "decimal(2)"];

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*(?:-[\p{L}\p{M}\p{N}_]+)*`;
const PATH = new RegExp(String.raw`([#$]?)(${NAME}(?:\.${NAME}|\.at\(\)|\[\])*)\.$`, "u");

/** Leaves each closed bracket empty, as in `customer.at().`, with marks that no source holds in the meantime. */
function withoutArguments(code: string): string {
  const emptied = code
    .replace(/"[^"]*"(?=[^"]*[)\]])/g, "")
    .replace(/\([^()[\]]*\)/g, "\u{e000}")
    .replace(/\[[^()[\]]*\]/g, "\u{e001}");
  return emptied === code ? code.replaceAll("\u{e000}", "()").replaceAll("\u{e001}", "[]") : withoutArguments(emptied);
}

/** What may follow the dot that ends `before`, if it stands after a row. `hasAt` says that the record itself is named. */
export function rowBefore(
  facts: Facts,
  scope: Scope,
  before: string,
  isCode: boolean,
): { columns: VariableBinding[]; hasAt: boolean } | undefined {
  const reads = recordReadsOf(facts);
  const [, sigil, path] = (reads && PATH.exec(withoutArguments(toAscii(before)))) || [];
  if (!reads || !path || !(sigil || isCode)) return undefined;
  const steps = path.split(/\.|(?=\[)/).map(normalName);
  const firstCall = steps.findIndex((step) => /[([]/.test(step));
  const names = firstCall < 0 ? steps : steps.slice(0, firstCall);
  const wanted = sigil === "#" ? "generator" : sigil ? "variable" : "nearest";
  // A hyphen may be a minus, as in `total-buyer.`, so shorter names are tried too.
  const spellings = names[0].split("-").map((_, i, parts) => [parts.slice(i).join("-"), ...names.slice(1)].join("."));
  const found = spellings.map((spelt) => lookUp(scope, parsePath(spelt).steps, wanted)).find(Boolean);
  const target = found?.trail.at(-1);
  if (!found || !target) return undefined;

  const record = inside(target);
  const isNamed = record !== undefined && isRecord(record);
  let shape: Shape | undefined = isNamed ? { kind: "record", records: [record] } : undefined;
  if (target.kind === "variable") shape = reads.ofVariable(target);
  const rest = steps.slice(found.trail.length);
  for (const [i, step] of rest.entries()) {
    if (step === "[]") shape = shape?.kind === "list" ? shape.of : undefined;
    else if (step !== "at()" || i > 0 || !isNamed) shape = reads.under(shape, step);
  }
  if (shape?.kind !== "record") return undefined;
  const columns = [...reads.columns(shape).values()].map(([column]) => column);
  return { columns, hasAt: isNamed && rest.length === 0 && sigil !== "$" };
}
