/**
 * Runs plain code, and follows each generator's text to where it is printed. Beside the output it keeps the same text
 * with marks, and beside each register a twin: the same value, with marks in its text.
 */
import { BY_CODE, decode, type OpName } from "../../bytecode/opcodes.js";
import { functionStart } from "../../bytecode/unit.js";
import { BUILTINS } from "../../runtime-lib/builtins.js";
import type { Builtin, Context } from "../../runtime-lib/context.js";
import { FILTERS } from "../../runtime-lib/filters.js";
import { print } from "../../runtime-lib/printing.js";
import { checkSize } from "../../runtime-lib/sizes.js";
import { applyUpdate } from "../../runtime-lib/updates.js";
import { List, type Value } from "../../runtime-lib/values.js";
import type { Entry } from "../engine/framing.js";
import { Tag } from "../engine/layout.js";
import type { Machine } from "../engine/machine.js";
import { recover, step } from "../engine/step.js";
import { decodeText } from "../engine/utf8.js";
import { carryMarks, mark, unmark } from "./marks.js";
import { attempt } from "./replay.js";

/** The built-in functions that only move text about, and those that may leave a value printing as it did. */
const MOVES = /^(\+|join|list|map|index|element|choose|toList)$/;
const CONVERTS = /^(str|num|toBool|toDomain|inDomain|keepDomain)$/;

/** The instructions that call them. */
const CARRIERS = new Set<OpName>(["Add", "Builtin", "Update", "Host"]);

type Twin = Value | undefined;

export abstract class Follower {
  /** The output since the innermost `Begin`, up to the byte `copied`. */
  protected marked = "";
  protected copied = 0;
  #drawn = 0;
  readonly #twins: Twin[] = [];
  readonly #savedTwins: [number, [number, Twin][]][] = [];
  /** By place on the stack: what was in hand when the region opened. */
  readonly #outside: [string, number][] = [];
  /** Marks take room and time that the program should not pay for. */
  readonly #context = { maxOutput: 2 ** 27, charge() {}, below: () => this.#drawn } as unknown as Context;
  /** The number of the innermost span. */
  protected span = 0;

  constructor(protected readonly machine: Machine) {
    machine.recorder = { decided: (outcome) => (this.#drawn = outcome), picked() {} };
  }

  /** Gives the number of a new span, or 0 to leave it unmarked. */
  protected abstract enter(label: number): number;

  /** Runs a sample and gives its marked text. Throws `Fault`. */
  protected follow(entry: Entry): string {
    const { machine } = this;
    this.marked = "";
    this.copied = this.span = this.#savedTwins.length = 0;
    this.#twins.fill(undefined, machine.program.lasting);
    const fault = attempt(machine, entry, (_, index) => {
      machine.push(0);
      for (let pc = functionStart(machine.program, index); machine.stackSize > 0; ) {
        try {
          pc = this.step(pc);
        } catch (fault) {
          const handler = machine.handlers.at(-1);
          pc = recover(machine, fault);
          this.#restoreTwins();
          if (handler) this.#twins[handler.result] = undefined;
          [this.marked, this.span] = this.#outside[machine.stackSize];
          this.copied = machine.out;
        }
      }
    });
    if (fault) throw fault;
    return this.marked + this.#newText();
  }

  #newText(): string {
    const start = this.copied;
    this.copied = this.machine.out;
    return decodeText(this.machine.output, start, this.copied);
  }

  #restoreTwins(): void {
    while ((this.#savedTwins.at(-1)?.[0] ?? -1) >= this.machine.saved.length)
      for (const [register, twin] of this.#savedTwins.pop()?.[1] ?? []) this.#twins[register] = twin;
  }

  /** The twin's text, if that is `text` with marks. */
  #printed(twin: Twin, text: string): string | undefined {
    const marked = twin === undefined ? "" : print(twin, this.#context);
    return marked !== text && unmark(marked) === text ? marked : undefined;
  }

  protected step(pc: number): number {
    const { machine } = this;
    const { code, frame } = machine.program;
    const { name, opens, closes, operands } = BY_CODE[code[pc] & 0xff];
    const a = code[pc] >>> 8;
    const twins = this.#twins;
    const isRegion = (opens ?? closes ?? "loop") !== "loop";
    if (!isRegion && name !== "Print") {
      if (CARRIERS.has(name)) return this.#compute(pc);
      const next = step(machine, pc);
      if (operands[0] === "result") twins[a] = name === "Move" ? twins[code[pc + 1]] : undefined;
      return next;
    }

    const marked = this.marked + this.#newText();
    checkSize(marked.length, this.#context);
    this.marked = marked;
    if (name === "Save")
      this.#savedTwins.push([machine.saved.length, Array.from(decode(code, pc).list, (kept) => [kept, twins[kept]])]);
    else if (opens) this.#outside[machine.stackSize] = [marked, this.span];
    const next = step(machine, pc);
    const outside = this.#outside[machine.stackSize];

    if (closes === "text") {
      this.copied = machine.stack[machine.stackSize];
      const text = this.#newText();
      this.marked = outside[0];
      if (name === "Filter") {
        const { name: filter, args } = frame.callables[a];
        this.marked += this.#filtered(marked, text, filter, args);
      } else twins[a] = marked.includes("\udc00") ? marked : undefined;
    } else if (name === "Print") {
      const text = this.#newText();
      this.marked += this.#printed(twins[a], text) ?? text;
    } else if (name === "Enter") {
      this.span = this.enter(a);
      if (this.span) this.marked += mark(this.span);
    } else if (name === "Leave") {
      if (this.span) this.marked += mark(-this.span);
      this.span = outside[1];
    } else if (name === "Begin") this.marked = "";
    else if (name === "Restore") this.#restoreTwins();
    return next;
  }

  #filtered(marked: string, text: string, name: string, args?: string[]): string {
    if (!marked.includes("\udc00")) return text;
    return carryMarks(
      marked,
      text,
      name,
      args && ((piece) => FILTERS.get(name)?.apply(piece, args, this.#context) ?? ""),
    );
  }

  /** Runs one of the carriers, and does the same to the twins if that keeps their text. */
  #compute(pc: number): number {
    const { machine } = this;
    const context = this.#context;
    const twins = this.#twins;
    const { opcode, operands, list } = decode(machine.program.code, pc);
    const [result, callable] = operands;
    const isUpdate = opcode.name === "Update";
    const sources = opcode.list ? [...list] : operands.slice(1);
    if (isUpdate) sources.unshift(result);
    let twin: Twin;
    if (sources.every((source) => twins[source] === undefined)) {
      const next = step(machine, pc);
      twins[result] = twin;
      return next;
    }

    const name = opcode.builtin ?? machine.program.frame.callables[callable].name;
    const values = sources.map((source) => machine.peek(source));
    // A key or an index is looked at rather than moved.
    const isKey = (i: number) =>
      name === "map"
        ? i % 2 === 0
        : i > 0 && (isUpdate ? name === "pop" || i < values.length - 1 : /^(index|element)$/.test(name));
    const args = values.map((value, i) => (isKey(i) ? value : (twins[sources[i]] ?? value)));
    if (isUpdate) {
      const [target, ...path] = args;
      const isOwned = machine.tags[result] === Tag.owned && target !== values[0];
      twin = applyUpdate(name as "set", target, path, name === "pop" ? [] : path.splice(-1), isOwned, context);
    }
    const next = step(machine, pc);
    const value = machine.peek(result);
    const isHost = opcode.name === "Host";

    if (isHost ? name === "filter" : FILTERS.has(name)) {
      const [before, ...rest] = values.map((given) => print(given, context));
      const marked = this.#printed(args[0], before);
      if (marked && typeof value === "string") twin = this.#filtered(marked, value, name, isHost ? undefined : rest);
    } else if (CONVERTS.test(name)) twin = this.#printed(args[name === "keepDomain" ? 1 : 0], print(value, context));
    else if (MOVES.test(name) && (name !== "+" || typeof value === "string" || value instanceof List))
      twin = (BUILTINS.get(name) as Builtin).run(args, context);
    twins[result] = twin;
    return next;
  }
}
