/** What writes the text of a column as JSON, or as a cell of CSV. */
import { BLANKS, FORMULA_SIGNS, LONGEST_NUMBER } from "../../runtime-lib/formulas.js";
import {
  all,
  any,
  atMost,
  type Code,
  call,
  type Definition,
  either,
  equal,
  knownValue,
  not,
  type Term,
} from "./code.js";
import { replacing, WITHOUT_DIGITS } from "./spellings.js";

/** The characters that some form of row cannot write as they are. A set of them is bits, in this order. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON escapes these.
export const AWKWARD = [/"/, /,/, /\t/, /[\r\n]/, /[\\\0-\x1f]/];

export const [QUOTE, COMMA, TAB, LINE_BREAK, ESCAPED] = AWKWARD.map((_, i) => 1 << i);

const fullWidth = (sign: string): string => String.fromCharCode(sign.charCodeAt(0) + 0xfee0);

/** Text that starts with none of these needs no formula guard. */
export const FORMULA_STARTS = FORMULA_SIGNS + FORMULA_SIGNS.replace(/./g, fullWidth) + BLANKS;

const JSON_ESCAPES = replacing(
  [...Array(0x20).keys(), 0x22, 0x5c].map((code) => [code, JSON.stringify(String.fromCharCode(code)).slice(1, -1)]),
);
const DOUBLED_QUOTES = replacing([[0x22, '""']]);

const firstOf = (text: Term): Term => call("slice", text, 0, 1);
const withoutDigits = (text: Term): Term => call("translate", text, WITHOUT_DIGITS, "");

/** A negative number, such as `-12.5`, is no formula. */
function isFormula(code: Code, text: Term): Term {
  const first = code.variable(firstOf(text));
  const verdict = code.variable(false);
  code.if(call("contains", FORMULA_STARTS, first), () => {
    const rest = code.variable(text);
    code.while(equal(first, " "), () => {
      code.set(rest, call("slice", rest, 1));
      code.set(first, firstOf(rest));
    });
    const marks = code.let(withoutDigits(rest));
    const ends = [call("slice", rest, 1, 2), call("slice", rest, -1)].map((end) => equal(withoutDigits(end), ""));
    const isShort = atMost(call("len", rest), LONGEST_NUMBER);
    const isNumber = all(equal(first, "-"), isShort, any(equal(marks, "-"), equal(marks, "-.")), ...ends);
    code.set(verdict, all(not(equal(first, "")), call("contains", FORMULA_STARTS, first), not(isNumber)));
  });
  return verdict;
}

/** Quotes text only if it is empty or holds one of the characters in `holds`, a set of `AWKWARD`. */
const delimited: Definition = {
  gives: "text",
  settings: [1, 2],
  isSmall: true,
  write(code, value, holds, isGuarded) {
    const text = code.let(call("str", value));
    const bits = knownValue(holds);
    const has = (bit: number, ...characters: string[]): Term => {
      const isWanted = typeof bits === "number" ? (bits & bit) > 0 : call("%", call("floor", call("/", holds, bit)), 2);
      return all(isWanted, any(...characters.map((character) => call("contains", text, character))));
    };
    const guard = code.variable("");
    code.if(isGuarded, () => code.set(guard, either(isFormula(code, text), "'", "")));
    code.if(has(QUOTE, '"'), () => {
      code.print('"', guard, call("translate", text, DOUBLED_QUOTES, ""), '"');
      code.stop();
    });
    code.if(
      any(equal(text, ""), has(COMMA, ","), has(TAB, "\t"), has(LINE_BREAK, "\n", "\r")),
      () => code.print('"', guard, text, '"'),
      () => code.print(guard, text),
    );
  },
};

export const CELLS: Record<string, Definition> = {
  "cell.delimited": delimited,
  /** What stands between the quotes of a JSON string. */
  "cell.escaped": { gives: "value", write: (code, text) => code.give(call("translate", text, JSON_ESCAPES, "")) },
};
