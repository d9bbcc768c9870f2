// Runs scripts in QuickJS, which has ECMAScript and nothing else, and in Node for comparison.
import { runInThisContext } from "node:vm";
import { getQuickJS } from "quickjs-emscripten";

/** Each takes a script that sets `globalThis.result` to text, and gives that. */
export async function inQuickJs(script) {
  return (await getQuickJS()).evalCode(`${script};globalThis.result`);
}

export function inNode(script) {
  runInThisContext(script);
  const { result } = globalThis;
  delete globalThis.result;
  return result;
}
