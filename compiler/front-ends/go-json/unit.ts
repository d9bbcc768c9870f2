/** What one go-json file declares, and the checks on its JSON that every part of the front end uses. */
import { GO_JSON_DEFAULTS } from "../../../runtime-lib/go-json/limits.js";
import type { Kind } from "../../../runtime-lib/go-json/objects.js";
import type { Loc } from "../../genson/nodes.js";
import { escapeName, normalName } from "../../genson/path.js";
import type { FunctionNode, StatedLimits } from "../../genson/procedures.js";
import type { Scope } from "../../genson/scope.js";
import {
  describeJson,
  type Json,
  type JsonMember,
  type JsonObject,
  type JsonString,
  member,
} from "../../json/parse.js";
import type { Reporter } from "../../source.js";
import { Suggester } from "../../suggest.js";
import { parseExpression } from "./parse.js";
import { isName, type Syntax, type Word } from "./syntax.js";

export type Signature = Pick<FunctionNode, "role" | "params" | "returns">;

/** A function or a struct, and the path by which this file reaches it. */
export interface Callee {
  path: string;
  signature: Signature;
}

export interface Type {
  /** In the form that the library checks, such as `?[]int`. */
  text: string;
  /** Set for `Name` and `?Name`. */
  struct?: Callee;
}

/** The `scope` of a file is absent when it could not be loaded. */
export type Imported = { kind: "file"; scope?: Scope } | { kind: "host" | "stdlib"; name: string };

export const wordFrom = ({ value, loc }: JsonString): Word => ({ name: value, loc });

/** `_c` holds a comment, wherever it stands among keys that the author does not choose. */
export const COMMENT = "_c";

export class Unit {
  readonly signatures = new Map<string, Signature>();
  /** An enum has `members`. */
  readonly constants = new Map<string, { kind?: Kind; members?: Set<string> }>();
  readonly imports = new Map<string, Imported>();
  readonly functions: FunctionNode[] = [];
  limits: StatedLimits = {};
  private nodes = 0;
  private readonly suggester = new Suggester();

  constructor(
    readonly reporter: Reporter,
    readonly name: string,
  ) {}

  error(code: string, message: string, loc: Loc, hint?: string): undefined {
    this.reporter.error(code, message, loc, hint);
    return undefined;
  }

  suggest(name: string, candidates: Iterable<string>): string | undefined {
    return this.suggester.hint(name, candidates);
  }

  /** The JSON, if it is there and of this kind. Any other kind is reported. */
  expect<Kind extends Json["kind"]>(kind: Kind, json: Json | undefined, subject: string) {
    if (!json || json.kind === kind) return json as Extract<Json, { kind: Kind }> | undefined;
    const wanted = describeJson({ kind } as Json);
    return this.error("SYNTAX", `${subject} must be ${wanted}, but this is ${describeJson(json)}`, json.loc);
  }

  /** A key that may be left out. */
  optional<Kind extends Json["kind"]>(kind: Kind, object: JsonObject, key: string) {
    return this.expect(kind, member(object, key), `"${key}"`);
  }

  required(object: JsonObject, key: string): Json | undefined {
    return member(object, key) ?? this.error("SYNTAX", `this needs "${key}"`, object.loc);
  }

  /** The entries of the object under a key, less comments. */
  entries(object: JsonObject, key: string): JsonMember[] {
    return this.optional("object", object, key)?.members.filter((entry) => entry.key.value !== COMMENT) ?? [];
  }

  /** One of a few words. The first is the default. */
  oneOf<Choice extends string>(object: JsonObject, key: string, choices: Choice[]): Choice {
    const json = this.optional("string", object, key);
    const choice = choices.find((candidate) => candidate === (json?.value ?? candidate));
    if (json && !choice) this.error("SYNTAX", `"${key}" is one of ${choices.join(", ")}`, json.loc);
    return choice ?? choices[0];
  }

  warnOfStrays({ members }: JsonObject, keys: string[], subject: string): void {
    for (const { value, loc } of members.map(({ key }) => key)) {
      if (keys.includes(value) || value === COMMENT) continue;
      this.reporter.warning("UNKNOWN_FIELD", `${subject} has no use for "${value}"`, loc, this.suggest(value, keys));
    }
  }

  /** The name of a variable. */
  word(json: Json | undefined, subject: string): Word | undefined {
    const string = this.expect("string", json, subject);
    if (!string || isName(string.value)) return string && wordFrom(string);
    return this.error("SYNTAX", "a name is letters, digits and _, and starts with no digit", string.loc);
  }

  /** A string is an expression, and any other JSON is itself. */
  syntax(json: Json): Syntax {
    if (json.kind !== "string") return { kind: "data", json, loc: json.loc };
    const [[syntax], nodes] = parseExpression(json, GO_JSON_DEFAULTS.max_nodes, this.reporter);
    this.count(nodes, json.loc);
    return syntax ?? { kind: "data", json: { kind: "array", items: [], loc: json.loc }, loc: json.loc };
  }

  /** Counts nodes against the limit that the program states for itself. */
  count(nodes: number, loc: Loc): void {
    const most = this.limits.max_nodes ?? Number.POSITIVE_INFINITY;
    const wasWithin = this.nodes <= most;
    this.nodes += nodes;
    if (wasWithin && this.nodes > most) this.error("NODE_LIMIT", `this program has more than ${most} nodes`, loc);
  }

  /** The function or struct that a path names, here or through imports. */
  callee(names: string[]): Callee | undefined {
    const path = names.map(escapeName).join(".");
    const last = normalName(names[names.length - 1]);
    const signature = names.length === 1 ? this.signatures.get(last) : this.scopeOf(names)?.functions.get(last)?.node;
    if (!signature || !("params" in signature) || (signature.role ?? "struct") !== "struct") return undefined;
    return { path, signature };
  }

  /** The names that could stand last in such a path. */
  siblings(names: string[]): Iterable<string> {
    return (names.length === 1 ? this.signatures : this.scopeOf(names)?.functions)?.keys() ?? [];
  }

  /** Whether the path leads into a file that failed to load, which has been reported already. */
  isLost([alias]: string[]): boolean {
    const imported = this.imports.get(alias);
    return imported?.kind === "file" && !imported.scope;
  }

  private scopeOf([alias, ...rest]: string[]): Scope | undefined {
    const imported = this.imports.get(alias);
    let scope = imported?.kind === "file" ? imported.scope : undefined;
    for (const name of rest.slice(0, -1)) {
      const binding = scope?.generators.get(normalName(name));
      scope = binding?.kind === "import" ? binding.module : undefined;
    }
    return scope;
  }
}
