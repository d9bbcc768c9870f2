import { GO_JSON_HIGHEST, LIMIT_NAMES, type LimitName } from "../../../runtime-lib/go-json/limits.js";
import type { StatedLimits } from "../../genson/procedures.js";
import type { Json, JsonObject } from "../../json/parse.js";
import type { Unit } from "./unit.js";

const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const BYTES: Record<string, number> = { b: 1, kb: 2 ** 10, mb: 2 ** 20, gb: 2 ** 30 };
const AMOUNT = /(\d{1,16}(?:\.\d{1,16})?) ?([a-z]{1,2})/g;

/** A number, or text such as `1m30s` for a time and `10MB` for a size. */
function amountOf(name: LimitName, json: Json): number {
  if (json.kind === "number") return json.value;
  if (json.kind !== "string") return Number.NaN;
  const units = name === "timeout" ? MILLISECONDS : name.endsWith("_size") ? BYTES : {};
  let total = 0;
  const rest = json.value.toLowerCase().replace(AMOUNT, (_, count, unit) => {
    total += count * units[unit];
    return "";
  });
  return rest === "" ? total : Number.NaN;
}

/** The `limits` of a program or a step. One above its hard maximum is taken as that maximum. */
export function readLimits(unit: Unit, owner: JsonObject): StatedLimits {
  const limits: StatedLimits = {};
  const object = unit.optional("object", owner, "limits");
  if (object) unit.warnOfStrays(object, LIMIT_NAMES, '"limits"');
  for (const { key, value } of object?.members ?? []) {
    const name = LIMIT_NAMES.find((candidate) => candidate === key.value);
    if (!name) continue;
    const amount = Math.ceil(amountOf(name, value));
    const example = name === "timeout" ? ', or a time such as "5s"' : "";
    if (amount > 0) limits[name] = Math.min(amount, GO_JSON_HIGHEST[name] ?? Number.MAX_SAFE_INTEGER);
    else unit.error("SYNTAX", `"${name}" must be a number above 0${example}`, value.loc);
  }
  return limits;
}
