/**
 * Observes plain code, and follows each generator's text to where it is printed. Beside the output it keeps the same text
 * with marks, and beside each register a twin: the same value, with marks in its text.
 */
import { eachOperand, type Instruction, type Opcode, operandOf } from "../../bytecode/opcodes.js";
import { BUILTINS } from "../../runtime-lib/builtins.js";
import type { Builtin, Context } from "../../runtime-lib/context.js";
import type { Fault } from "../../runtime-lib/fault.js";
import { print } from "../../runtime-lib/printing.js";
import { checkSize } from "../../runtime-lib/sizes.js";
import { STORED_FILTERS } from "../../runtime-lib/stored-filters.js";
import { applyUpdate } from "../../runtime-lib/updates.js";
import { List, type Value } from "../../runtime-lib/values.js";
import type { Entry } from "../engine/framing.js";
import type { Handler, Machine } from "../engine/machine.js";
import { ObservedRun, type Observer, type WatchList } from "../engine/observed-run.js";
import { carryMarks, hasMarks, mark, unmark } from "./marks.js";

/** The built-in functions that only move text about, and those that may leave a value printing as it did. */
const MOVES = /^(\+|join|list|map|index|element|choose|toList)$/;
const CONVERTS = /^(str|num|toBool|toDomain|inDomain|keepDomain)$/;

type Twin = Value | undefined;

/** A call of a function in which some argument has a twin. */
interface TwinCall {
  name: string;
  values: Value[];
  /** The values, with twins in place of those that the function may move. */
  args: Value[];
  /** The twin of the list or map that an update changes. */
  updated: Twin;
}

const isRegionEdge = ({ opens, closes }: Opcode): boolean => (opens ?? closes ?? "loop") !== "loop";

/** Whether the instruction deals with the marked output, which must then be up to date. */
const touchesOutput = (opcode: Opcode): boolean =>
  isRegionEdge(opcode) || (opcode.copies === true && opcode.operands[0] !== "result");

/** Whether a follower has to watch the instruction. What any other prints is copied later, without marks. */
export const canMoveText = ({ opcode }: Instruction): boolean =>
  touchesOutput(opcode) || opcode.operands.includes("result") || opcode.list === "result";

/** With an instruction whose entry in the table says nothing, the text is right, and only spans inside it are lost. */
export abstract class Follower implements Observer {
  protected readonly run: ObservedRun;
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

  #call: TwinCall | undefined;

  constructor(
    protected readonly machine: Machine,
    watched: WatchList,
  ) {
    this.run = new ObservedRun(machine, watched, this);
    machine.recorder = { decided: (outcome) => (this.#drawn = outcome), picked() {} };
  }

  /** Gives the number of a new span, or 0 to leave it unmarked. */
  protected abstract enter(label: number): number;

  /** Runs a sample, and gives its fault if it has one. */
  protected follow(entry: Entry): Fault | undefined {
    this.marked = "";
    this.copied = this.span = 0;
    if (this.#savedTwins.length > 0) this.#savedTwins.length = 0;
    if (this.#twins.length > 0) this.#twins.fill(undefined, this.machine.program.lasting);
    return this.run.sample(entry);
  }

  /** The output that `marked` does not have yet. */
  protected newText(): string {
    const start = this.copied;
    this.copied = this.machine.out;
    return this.machine.textBetween(start);
  }

  #restoreTwins(): void {
    while ((this.#savedTwins.at(-1)?.[0] ?? -1) >= this.machine.savedSize)
      for (const [register, twin] of this.#savedTwins.pop()?.[1] ?? []) this.#twins[register] = twin;
  }

  /** The twin's text, if that is `text` with marks. */
  #printed(twin: Twin, text: string): string | undefined {
    const marked = twin === undefined ? "" : print(twin, this.#context);
    return marked !== text && unmark(marked) === text ? marked : undefined;
  }

  before(instruction: Instruction): void {
    const { machine } = this;
    const { opcode, list } = instruction;
    if (!touchesOutput(opcode)) {
      this.#call = this.#twinCall(instruction);
      return;
    }
    const marked = this.marked + this.newText();
    checkSize(marked.length, this.#context);
    this.marked = marked;
    if (opcode.opens === "save")
      this.#savedTwins.push([machine.savedSize, Array.from(list, (kept) => [kept, this.#twins[kept]])]);
    else if (opcode.opens) this.#outside[machine.stackSize] = [marked, this.span];
  }

  after(instruction: Instruction): void {
    const { opcode, operands } = instruction;
    const twins = this.#twins;
    if (isRegionEdge(opcode)) this.#crossEdge(instruction);
    else if (touchesOutput(opcode)) {
      const text = this.newText();
      this.marked += this.#printed(twins[operands[0]], text) ?? text;
    } else if (opcode.copies) twins[operands[0]] = twins[operands[1]];
    else if (this.#call) twins[operands[0]] = this.#twinOfResult(instruction, this.#call);
    else
      eachOperand(instruction, (kind, register) => {
        if (kind === "result") twins[register] = undefined;
      });
  }

  caught({ result }: Handler): void {
    this.#restoreTwins();
    this.#twins[result] = undefined;
    [this.marked, this.span] = this.#outside[this.machine.stackSize];
    this.copied = this.machine.out;
  }

  #crossEdge(instruction: Instruction): void {
    const { opens, closes } = instruction.opcode;
    if (opens === "text") this.marked = "";
    else if (closes === "text") this.#closeText(instruction);
    else if (closes === "save") this.#restoreTwins();
    else if (opens === "span") {
      this.span = this.enter(instruction.operands[0]);
      if (this.span) this.marked += mark(this.span);
    } else if (closes === "span") {
      if (this.span) this.marked += mark(-this.span);
      this.span = this.#outside[this.machine.stackSize][1];
    }
  }

  /** The text of the region has been rewritten in place, or moved to a register. */
  #closeText(instruction: Instruction): void {
    const { stack, stackSize, program } = this.machine;
    const inside = this.marked;
    this.copied = stack[stackSize];
    const text = this.newText();
    const filter = program.frame.callables[operandOf(instruction, "filter") ?? -1];
    const result = operandOf(instruction, "result");
    this.marked =
      this.#outside[stackSize][0] + (filter ? this.#filtered(inside, text, filter.name, filter.args) : text);
    if (result !== undefined) this.#twins[result] = instruction.opcode.copies && hasMarks(inside) ? inside : undefined;
  }

  #filtered(marked: string, text: string, name: string, args?: string[]): string {
    if (!hasMarks(marked)) return text;
    return carryMarks(
      marked,
      text,
      name,
      args && ((piece) => STORED_FILTERS.get(name)?.apply(piece, args, this.#context) ?? ""),
    );
  }

  /** Gives nothing unless the instruction calls a function with an argument that has a twin. */
  #twinCall(instruction: Instruction): TwinCall | undefined {
    const { machine } = this;
    const twins = this.#twins;
    const { opcode, operands } = instruction;
    const sources = opcode.updates ? [operands[0]] : [];
    eachOperand(instruction, (kind, register) => kind === "source" && sources.push(register));
    if (sources.every((source) => twins[source] === undefined)) return undefined;
    const update = operandOf(instruction, "update");
    const callable = update ?? operandOf(instruction, "builtin") ?? operandOf(instruction, "host");
    const name = callable === undefined ? opcode.builtin : machine.program.frame.callables[callable].name;
    if (name === undefined) return undefined;

    const values = sources.map((source) => machine.peek(source));
    // A key or an index is looked at rather than moved.
    const isKey = (i: number) =>
      name === "map"
        ? i % 2 === 0
        : i > 0 && (update !== undefined ? name === "pop" || i < values.length - 1 : /^(index|element)$/.test(name));
    const args = values.map((value, i) => (isKey(i) ? value : (twins[sources[i]] ?? value)));
    if (update === undefined) return { name, values, args, updated: undefined };
    // The twin changes first, since the instruction may change in place a part that the two share.
    const [target, ...path] = args;
    const isOwned = machine.isOwned(operands[0]) && target !== values[0];
    const given = name === "pop" ? [] : path.splice(-1);
    return { name, values, args, updated: applyUpdate(name as "set", target, path, given, isOwned, this.#context) };
  }

  /** Does to the twins what the instruction did to the values, if that keeps their text. */
  #twinOfResult({ opcode, operands }: Instruction, { name, values, args, updated }: TwinCall): Twin {
    const context = this.#context;
    const value = this.machine.peek(operands[0]);
    const isHost = opcode.operands.includes("host");
    if (isHost ? name === "filter" : STORED_FILTERS.has(name)) {
      const [before, ...rest] = values.map((given) => print(given, context));
      const marked = this.#printed(args[0], before);
      const given = rest.length > 0 ? rest : this.machine.program.frame.callables[operands[1]].args;
      if (marked && typeof value === "string") return this.#filtered(marked, value, name, isHost ? undefined : given);
    } else if (CONVERTS.test(name)) return this.#printed(args[name === "keepDomain" ? 1 : 0], print(value, context));
    else if (MOVES.test(name) && (name !== "+" || typeof value === "string" || value instanceof List))
      return (BUILTINS.get(name) as Builtin).run(args, context);
    return updated;
  }
}
