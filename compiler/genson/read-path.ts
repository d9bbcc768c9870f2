/** Reads the paths of `ref` and `set`, which may hold indexes and calls: `v[1]`, `mood.soften(guest.rank)`. */
import { FUNCTION_NAMES } from "../callables.js";
import { type JsonObject, type JsonString, locWithin, member } from "../json/parse.js";
import { binary, literal, ref, text } from "./build.js";
import type { Loc, Node } from "./nodes.js";
import type { Reader } from "./reader.js";

const NUMBER = /-?\d+(?:\.\d+)?(?=\s*[\]),])/y;
const QUOTED = /"[^"]*"|'[^']*'/y;
const METHOD = /(\.|->)([\p{L}\p{M}\p{N}_]+)\(/uy;
const MEMBER = /\.[^.[\](),]+/y;
const SPACE = /\s*/y;

class Malformed {
  constructor(readonly wanted?: string) {}
}

class PathParser {
  at = 0;
  private steps = 0;
  private hasUnknownCall = false;

  constructor(
    private readonly reader: Reader,
    private readonly source: JsonString,
  ) {}

  /** At the top, a name may hold commas and closing brackets. */
  path(isInner: boolean): Node {
    const { value } = this.source;
    const start = this.at;
    while (
      this.at < value.length &&
      value[this.at] !== "[" &&
      !(isInner && "]),".includes(value[this.at])) &&
      !this.method(isInner)
    )
      this.at += value[this.at] === "\\" ? 2 : 1;
    const name = value.slice(start, this.at);
    if (name === "") throw new Malformed("a name");
    // A call of a function that nothing declares is one undefined name, and no member of a value.
    const to =
      this.hasUnknownCall && !isInner ? name.replace(/\\.|\./gs, (mark) => (mark === "." ? "\\." : mark)) : name;
    let node: Node = ref(isInner ? to.trimEnd() : to, this.since(start));
    for (let next = this.step(node, start); next; next = this.step(node, start)) node = next;
    return node;
  }

  /** The call that starts here. A name may hold parentheses too, so it takes a function that is known. */
  private method(isInner: boolean): RegExpExecArray | undefined {
    const { value } = this.source;
    if (value[this.at] !== "." && value[this.at] !== "-") return undefined;
    METHOD.lastIndex = this.at;
    const found = METHOD.exec(value) ?? undefined;
    if (!found || isInner) return found;
    const isKnown = FUNCTION_NAMES.has(found[2]) || ["append", "pop", "add", "sub"].includes(found[2]);
    if (isKnown || this.reader.names.functions.has(found[2]) || this.isImport(value.slice(0, 200).split(".")[0]))
      return found;
    this.hasUnknownCall = true;
    return undefined;
  }

  private isImport(name: string): boolean {
    return this.reader.names.modules.has(name);
  }

  private step(left: Node, start: number): Node | undefined {
    const method = this.method(true);
    const opensIndex = this.source.value[this.at] === "[";
    const name = method || opensIndex ? undefined : this.match(MEMBER);
    if (!method && !opensIndex && !name) return undefined;
    if (!this.reader.fits(++this.steps, this.source.loc)) throw new Malformed();
    if (name) return binary("index", left, text(name.slice(1), this.since(this.at - name.length)), this.since(start));
    if (method) return this.call(left, method, start);
    this.at++;
    const index = this.argument();
    this.expect("]");
    return binary("index", left, index, this.since(start));
  }

  private call(left: Node, [opening, link, name]: RegExpExecArray, start: number): Node {
    const right = ref(name, locWithin(this.source, this.at + link.length, this.at + opening.length - 1));
    this.at += opening.length;
    const args: Node[] = [];
    this.match(SPACE);
    while (this.source.value[this.at] !== ")") {
      if (args.length > 0) this.expect(",", '"," or ")"');
      args.push(this.argument());
    }
    this.at++;
    const loc = this.since(start);
    if (left.type === "ref" && this.isImport(left.to.split(".")[0]))
      return { type: "call", path: `${left.to}.${name}`, args, loc };
    return { type: "expression", op: link === "." ? "match" : "match_mut", left, right, args, loc };
  }

  private argument(): Node {
    this.match(SPACE);
    const start = this.at;
    const number = this.match(NUMBER);
    const quoted = number ? undefined : this.match(QUOTED);
    let node: Node;
    if (number)
      node = literal(
        this.reader.finite({ kind: "number", value: Number(number), loc: this.since(start) }),
        this.since(start),
      );
    else node = quoted ? text(quoted.slice(1, -1), this.since(start)) : this.path(true);
    this.match(SPACE);
    return node;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source.value)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private expect(mark: string, wanted = `"${mark}"`): void {
    if (this.source.value[this.at] !== mark) throw new Malformed(wanted);
    this.at++;
  }

  private since(start: number): Loc {
    return locWithin(this.source, start, this.at);
  }
}

export function readPath(reader: Reader, source: JsonString, loc: Loc): Node {
  const parser = new PathParser(reader, source);
  try {
    const node = parser.path(false);
    if (parser.at < source.value.length) throw new Malformed("nothing more");
    return { ...node, loc };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    if (!error.wanted) return text("", loc);
    const hint = source.value.includes("[") ? "a [ that is part of a name needs \\\\ before it" : undefined;
    return reader.fault(`expected ${error.wanted} in this path`, locWithin(source, parser.at, parser.at + 1), hint);
  }
}

export function readReference(reader: Reader, json: JsonObject): Node | undefined {
  const node = reader.shaped("ref", json);
  const source = member(json, "to") ?? member(json, "path");
  if (!node || source?.kind !== "string") return undefined;
  if (node.generator && node.to === "") return node;
  const read = readPath(reader, source, node.loc);
  if (read.type !== "ref") return read;
  return node.generator ? node : { ...node, to: read.to };
}

export function readAssignment(reader: Reader, json: JsonObject): Node | undefined {
  const node = reader.shaped("set", json);
  const source = member(json, "path");
  if (!node || source?.kind !== "string") return undefined;
  const index: Node[] = [];
  let target = readPath(reader, source, source.loc);
  for (; target.type === "expression" && target.op === "index"; target = target.left) index.unshift(target.right);
  if (target.type === "text") return undefined;
  if (target.type !== "ref") return reader.fault("only a variable or an element of one can be assigned", source.loc);
  node.path = target.to.startsWith("$") ? target.to : `$${target.to}`;
  if (index.length > 0) node.index = [...index, ...(node.index ?? [])];
  return node;
}
