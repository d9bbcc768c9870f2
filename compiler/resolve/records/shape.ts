/** What is known of a value while the types of columns are worked out, and how two such findings combine. */
import type { Scope, TableBinding } from "../../genson/scope.js";

export type Shape =
  /** It agrees with every other shape. */
  | { kind: "nil" }
  | { kind: "int" | "num" | "bool" | "date" | "timestamp" }
  | { kind: "decimal"; places: number }
  | {
      kind: "str";
      /** The kind of number that it always spells, or `maybe` if it could spell one. */
      spells?: "int" | "num" | "maybe";
      /** Whether `+` joins it, even where it spells a number. */
      isText?: boolean;
      /** It is a row of this table, which prints as its first cell. */
      table?: TableBinding;
    }
  | { kind: "list"; of?: Shape }
  /** `members` is present when it always has these keys. */
  | { kind: "map"; members?: Map<string, Shape | undefined> }
  /** A row of one of these records. */
  | { kind: "record"; records: Scope[] };

export type ShapeOf<Kind extends Shape["kind"]> = Extract<Shape, { kind: Kind }>;

export const [NIL_SHAPE, INT, NUMBER, BOOLEAN] = (["nil", "int", "num", "bool"] as const).map(
  (kind): Shape => ({ kind }),
);

export const TEXT: Shape = { kind: "str", isText: true };

export const ofNumber = (number: number): Shape => (Number.isSafeInteger(number) ? INT : NUMBER);

const isNumeric = ({ kind }: Shape): boolean => kind === "int" || kind === "num" || kind === "decimal";

const isWritten = ({ kind }: Shape): boolean => kind === "str" || kind === "date" || kind === "timestamp";

const placesOf = (shape: Shape): number => (shape.kind === "decimal" ? shape.places : 0);

/** The narrowest kind of number that holds both. */
function wider(one: Shape, other: Shape): Shape {
  if (one.kind === "num" || other.kind === "num") return NUMBER;
  return other.kind === "int" || (one.kind === "decimal" && placesOf(one) > placesOf(other)) ? one : other;
}

function uniteTexts(one: ShapeOf<"str">, other: ShapeOf<"str">): Shape {
  const spellings = [one.spells, other.spells];
  const spells =
    one.spells === other.spells ? one.spells : spellings.every((kind) => kind && kind !== "maybe") ? "num" : "maybe";
  const table = one.table === other.table ? one.table : undefined;
  return { kind: "str", spells, isText: one.isText && other.isText, table };
}

function uniteMaps({ members: one }: ShapeOf<"map">, { members: other }: ShapeOf<"map">): Shape {
  if (!one || !other || String([...one.keys()]) !== String([...other.keys()])) return { kind: "map" };
  return { kind: "map", members: new Map([...one].map(([key, shape]) => [key, unite([shape, other.get(key)])])) };
}

function uniteTwo(one: Shape | undefined, other: Shape | undefined): Shape | undefined {
  if (!one || !other) return undefined;
  if (one.kind === "nil" || other.kind === "nil") return one.kind === "nil" ? other : one;
  if (isNumeric(one) && isNumeric(other)) return wider(one, other);
  if (one.kind === "str" && other.kind === "str") return uniteTexts(one, other);
  if (one.kind === "list" && other.kind === "list") return { kind: "list", of: uniteTwo(one.of, other.of) };
  if (one.kind === "map" && other.kind === "map") return uniteMaps(one, other);
  if (one.kind === "record" && other.kind === "record")
    return { kind: "record", records: [...new Set([...one.records, ...other.records])] };
  if (one.kind === other.kind) return one;
  return isWritten(one) && isWritten(other) ? TEXT : undefined;
}

/** The one shape of a value that may have any of these. Undefined stands for a shape that is unknown. */
export const unite = (shapes: (Shape | undefined)[]): Shape | undefined => shapes.reduce(uniteTwo, NIL_SHAPE);

/** What arithmetic takes a value for. */
export function asNumber(shape: Shape | undefined): Shape {
  if (shape?.kind === "str") return shape.spells === "int" ? INT : NUMBER;
  if (shape?.kind === "nil" || shape?.kind === "bool") return INT;
  return shape && isNumeric(shape) ? shape : NUMBER;
}

const joins = (shape: Shape | undefined): boolean =>
  shape !== undefined && isWritten(shape) && (shape.kind !== "str" || Boolean(shape.isText) || !shape.spells);

export function ofArithmetic(op: string, left: Shape | undefined, right: Shape | undefined): Shape | undefined {
  if (op === "+") {
    if (joins(left) || joins(right)) return TEXT;
    if (left?.kind === "list" || right?.kind === "list") return unite([left, right]);
    const mayJoin = (shape: Shape | undefined) => !shape || (shape.kind === "str" && shape.spells === "maybe");
    if (mayJoin(left) || mayJoin(right)) return undefined;
  }
  const [one, other] = [left, right].map(asNumber);
  const gainsPlaces = op === "/" || (op === "*" && one.kind === "decimal" && other.kind === "decimal");
  return gainsPlaces ? NUMBER : wider(one, other);
}
