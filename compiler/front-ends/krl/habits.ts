/** Hints for what other languages allow and KRL does not. The parser stops some tokens after such a slip, so they look back. */
import { ahead, position } from "./position.js";

const BEFORE_EVENT = /^(when|or|and|before|then|after)$/;

/** The text of the token so many before the one that did not fit. */
const back = (count: number): string => (count <= position.next ? ahead(-count).text : "");

/** The token just before may be a keyword that was taken for the type of an event. */
function isInSelect(): boolean {
  for (let count = 2; count <= position.next - position.first; count++) {
    if (back(count) === "when") return back(count + 1) === "select";
    if (/^(if|pre|foreach|fired|notfired|always)$/.test(back(count))) return false;
  }
  return false;
}

function selectionHint(text: string): string | undefined {
  if (/^(and|or)$/.test(back(4)) && /^(event|ent)$/.test(back(3)) && back(2) === ":")
    return `${back(4)} joins events; within a test, write ${back(4) === "and" ? "&&" : "||"}`;
  if (/^[-.]$/.test(text) && [2, 3].some((count) => BEFORE_EVENT.test(back(count))))
    return "an event is named by two words of letters, digits and _, as in door forced_open";
  if (/^[({]$/.test(text) && BEFORE_EVENT.test(back(3)))
    return "each event has a domain and a type, as in player steal";
  return undefined;
}

export function habitHint(expected: Set<string>): string | undefined {
  const { text, type } = ahead();
  if ((text === "=" && /^[-+*/]$/.test(back(1))) || (/^[-+]$/.test(back(1)) && back(2) === back(1)))
    return "write the change in full, as in ent:count := ent:count.defaultsTo(0) + 1";
  if (text === "=" && /^[=!]=$/.test(back(1))) return `write ${back(1)}, which converts nothing`;
  if (back(1) === "if" && expected.has('"="'))
    return "in a postlude the test comes last, as in ent:seen := true if near";
  if (expected.has('"event"') && expected.size <= 2) return 'an event is sent as in raise guard event "calm"';
  if (expected.has('"at"') && expected.has('"repeat"'))
    return 'for a delay, write at time:add(time:now(), {"seconds": 5})';
  if (/^(ms|milliseconds?)$/.test(text) && expected.has('"seconds"')) return "write a fraction, as in 0.5 seconds";
  if (text === "#") return "a comment starts with //";
  if (!isInSelect()) return undefined;
  if (type === "string" && expected.has("regexp")) return `write where event:attrs{"${back(1)}"} == "…"`;
  return selectionHint(text);
}
