/** Binds what a record declares, and reads the types that only its variables can have. */
import { type Found, lookUp } from "../../genson/lookup.js";
import type { Layer, Ref, Var } from "../../genson/nodes.js";
import { escapeName, parsePath } from "../../genson/path.js";
import { COLUMN_WORDS, columnsOfRecord, DECIMAL_DIGITS, isRecord } from "../../genson/records.js";
import type { Scope, VariableBinding } from "../../genson/scope.js";
import { replace } from "../../genson/walk.js";
import { didYouMean } from "../../suggest.js";
import type { Facts } from "../facts.js";
import { last } from "../found.js";
import { USUAL_COLUMN_TYPES, usual } from "../habits.js";
import type { Names } from "../names.js";
import { type Shape, TEXT } from "./shape.js";

/** What is wrong with a type that starts as a column's does. */
class BadType {
  constructor(
    readonly message: string,
    readonly hint: string,
  ) {}
}

export const TYPES_HINT =
  "a column is str, int, num, decimal(2), bool, date, timestamp, list, list(str), map, or the name of a record";

function readDecimal(places: string | undefined): Shape | BadType {
  if (places && /^\d+$/.test(places) && Number(places) < DECIMAL_DIGITS)
    return { kind: "decimal", places: Number(places) };
  const [, scale] = /^\d+\s*,\s*(\d+)$/.exec(places ?? "") ?? [];
  if (scale) return new BadType("a decimal takes only its places, and no precision", `write decimal(${scale})`);
  return new BadType(`a decimal has from 0 to ${DECIMAL_DIGITS - 1} places`, "write them as in decimal(2)");
}

/** Gives nothing for any other name, such as a domain's. */
function readColumnType(text: string, scope: Scope, use: (found: Found) => void): Shape | BadType | undefined {
  const [, word = text, within] = /^([^()]*)\((.*)\)$/s.exec(text) ?? [];
  if (word === "decimal") return readDecimal(within);
  if (within !== undefined) {
    const of = word === "list" ? readColumnType(within, scope, use) : undefined;
    if (!of) return new BadType(`there is no type "${text}"`, TYPES_HINT);
    return of instanceof BadType ? of : { kind: "list", of };
  }
  const kind = COLUMN_WORDS.find((known) => known === word);
  if (kind) return kind === "str" ? TEXT : { kind };
  const found = lookUp(scope, parsePath(word).steps, "generator");
  const target = found?.rest.length === 0 ? last(found) : undefined;
  if (!found || target?.kind !== "generator" || !target.scope || !isRecord(target.scope)) return undefined;
  use(found);
  return { kind: "record", records: [target.scope] };
}

/** Notes the column type that a variable of a record declares. Gives false if it declares none, or another kind of type. */
export function declareColumn(facts: Facts, names: Names, variable: VariableBinding): boolean {
  const { owner, loc } = variable;
  const { varType, value } = variable.declaration as Var;
  // A column is drawn once, so a bare name runs its generator and does not hold it.
  if (value?.type === "expression" && value.op === "hold") replace(value, value.left);
  if (varType === undefined) return false;
  let shape = readColumnType(varType, owner, (found) => names.record(found, owner, loc));
  const { steps } = parsePath(varType);
  if (!shape && !lookUp(owner, steps, "function") && !lookUp(owner, steps, "generator"))
    shape = new BadType(
      `there is no type named "${varType}"`,
      usual(USUAL_COLUMN_TYPES, varType.toLowerCase()) ?? didYouMean(varType, COLUMN_WORDS) ?? TYPES_HINT,
    );
  if (shape instanceof BadType) facts.reporter(owner).error("COLUMN_TYPE", shape.message, loc, shape.hint);
  if (shape) facts.declaredShapes.set(variable, shape instanceof BadType ? TEXT : shape);
  return shape !== undefined;
}

/** Turns the path `#customer.email` into a member of a new row. Says whether it was such a path. */
export function splitColumn(ref: Ref, scope: Scope): boolean {
  if (!ref.generator || !ref.to.includes(".")) return false;
  const found = lookUp(scope, parsePath(ref.to).steps, "generator");
  const name = found?.rest.length === 1 ? found.rest[0].name : "";
  const suffix = `.${escapeName(name)}`;
  if (!found || !ref.to.endsWith(suffix) || !columnsOfRecord(last(found))?.includes(name)) return false;
  const { to, loc } = ref;
  const left = { ...ref, to: to.slice(0, -suffix.length) };
  replace(ref, { type: "expression", op: "index", left, right: { type: "text", text: name, loc }, loc });
  return true;
}

export function bindRecord(facts: Facts, scope: Scope, { params, pick, items, prop = {}, loc }: Layer): void {
  const refuse = (message: string, hint?: string) => facts.reporter(scope).error("SYNTAX", message, loc, hint);
  const item = scope.generator?.item;
  facts.records.push(scope);
  if (!item) refuse("a record can be declared only at the top level", "move it there, and refer to it by its name");
  const hasOptions = items.type === "text" ? items.text !== "" : !("items" in items && String(items.items) === "");
  if (params?.length || pick || item?.else || hasOptions || Object.values(prop).some((variable) => variable.public))
    refuse("a record has only variables: no options, parameters, props, pick or else");
}
