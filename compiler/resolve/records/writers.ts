/** The steps that print a row as JSON, or as the cells of CSV or TSV. None of them draws. */
import { COMMA, ESCAPED, LINE_BREAK, QUOTE, TAB } from "../../library/cells.js";
import type { Site } from "../../source.js";
import { assign, builtin, constant, NOTHING, read, sequence, text } from "../../tree/build.js";
import type { Expression, Routine, Step, Variable } from "../../tree/nodes.js";
import { newLocal } from "../lowering.js";
import { capture, when } from "../shapes.js";
import { ANY } from "../types.js";
import { type Alphabet, ANY_TEXT } from "./alphabet.js";
import type { Member, Settled } from "./columns.js";
import { fit } from "./fit.js";

/** A value that fits its type, and may be read again and again. */
export interface Field {
  name: string;
  value: Expression;
  type?: Settled;
  mayBeNil: boolean;
  alphabet: Alphabet;
  at: Site;
}

const print = (value: Expression): Step => ({ kind: "print", value });

const between = (separator: string, steps: Step[]): Step[] =>
  steps.flatMap((step, i) => (i ? [text(separator), step] : step));

const unlessNil = ({ value, mayBeNil }: Field, step: Step, nil: Step): Step =>
  mayBeNil ? when(builtin("isNil", [value]), nil, step) : step;

/** A number, a boolean or a date, none of which needs quotes or escapes. */
const printPlain = ({ value, type, at }: Field): Step =>
  print(type?.kind === "decimal" ? builtin("fixed", [value, constant(type.places)], at) : value);

export class Writer {
  /** The routine that the steps are for, which owns their variables. */
  constructor(private readonly routine: Routine) {}

  json(fields: Field[]): Step {
    const members = fields.map((field) => sequence([text(`${JSON.stringify(field.name)}:`), this.jsonOf(field)]));
    return sequence([text("{"), ...between(",", members), text("}")]);
  }

  /** `isGuarded` says whether text that a spreadsheet would run gets an apostrophe. */
  cells(fields: Field[], separator: "," | "\t", isGuarded: Expression): Step {
    const quoted = QUOTE | LINE_BREAK | (separator === "," ? COMMA : TAB);
    const cell = (value: Expression, holds: number, guard: boolean): Step =>
      print(builtin("cell.delimited", [value, constant(holds), constant(guard)]));
    const cellOf = (field: Field): Step => {
      const { value, type, alphabet } = field;
      if (type?.kind === "list" || type?.kind === "map" || type?.kind === "record")
        return cell(capture(this.jsonOf({ ...field, mayBeNil: false }), false), quoted, false);
      if (type?.kind !== "str") return printPlain(field);
      const holds = alphabet.holds & quoted;
      const bare = alphabet.mayBeEmpty
        ? when(builtin("==", [value, constant("")]), text('""'), print(value))
        : print(value);
      const unguarded = holds ? cell(value, holds, false) : bare;
      return alphabet.isSuspect ? when(isGuarded, cell(value, holds, true), unguarded) : unguarded;
    };
    return sequence(
      between(
        separator,
        fields.map((field) => unlessNil(field, cellOf(field), NOTHING)),
      ),
    );
  }

  private jsonOf(field: Field): Step {
    return field.type ? unlessNil(field, this.typedJson(field, field.type), text("null")) : this.anyJson(field);
  }

  private anyJson({ value, at }: Field): Step {
    return print(builtin("json", [value], at));
  }

  private typedJson(field: Field, type: Settled): Step {
    const { value, alphabet } = field;
    const quote = (inner: Expression) => sequence([text('"'), print(inner), text('"')]);
    switch (type.kind) {
      case "str":
        return quote(alphabet.holds & (QUOTE | ESCAPED) ? builtin("cell.escaped", [value]) : value);
      case "date":
      case "timestamp":
        return quote(value);
      case "int":
      case "num":
      case "decimal":
      case "bool":
        return printPlain(field);
      case "list":
        return type.of ? this.listJson(field, type.of) : this.anyJson(field);
      case "map": {
        const members = type.members?.map((member) => ({ ...member, type: type.of ?? member.type }));
        return members ? this.membersJson(field, members) : this.anyJson(field);
      }
      case "record":
        return this.membersJson(field, type.columns);
    }
  }

  private local(): Variable {
    return this.routine.locals[this.routine.locals.push(newLocal()) - 1];
  }

  /** A member may have come from anywhere, so it is checked as it is written. */
  private memberOf(whole: Field, key: Expression, { name, type }: Member, steps: Step[]): Field {
    const variable = this.local();
    const member = builtin("index", [whole.value, key], whole.at);
    steps.push(assign(variable, type ? fit(member, ANY, type, whole.name, whole.at) : member));
    return { name, value: read(variable), type, mayBeNil: true, alphabet: ANY_TEXT, at: whole.at };
  }

  private membersJson(whole: Field, members: Member[]): Step {
    const steps: Step[] = [];
    const fields = members.map((member) => this.memberOf(whole, constant(member.name), member, steps));
    return sequence([...steps, this.json(fields)]);
  }

  private listJson(list: Field, type: Settled): Step {
    const index = this.local();
    const steps = [when(builtin(">", [read(index), constant(1)]), text(","))];
    const member = this.memberOf(list, builtin("-", [read(index), constant(1)]), { name: list.name, type }, steps);
    const body = sequence([...steps, this.jsonOf(member)]);
    return sequence([text("["), { kind: "repeat", count: builtin("len", [list.value]), index, body }, text("]")]);
  }
}
