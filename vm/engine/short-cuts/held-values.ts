/** The values that lie in a machine's memory: how constants and variables get there, and how `step` gets them back. */
import { fromGenerated } from "../../../runtime-lib/printing.js";
import { Dict, type Domain, DomainValue, List, type Value } from "../../../runtime-lib/values.js";
import { Header, Slot, Tag, UNSHARED, Word } from "../layout.js";
import type { LastingState, Machine, ValuesInMemory } from "../machine.js";
import { decodeText } from "../utf8.js";
import { PlacedInputs } from "./placed-inputs.js";
import { type Memory, Placer } from "./placer.js";

/** An owned list or map with this many members stays an object once it has had to become one. */
const LONG_COLLECTION = 16;

type AnyPlacer = Pick<Placer, "place">;

export class HeldValues implements ValuesInMemory, Memory {
  readonly words: Int32Array;
  readonly floats: Float64Array;
  readonly bytes: Uint8Array;
  /** By address, the lists and maps in memory that are known as objects too. */
  readonly collections = new Map<number, List | Dict>();
  readonly domainTags = new Map<Domain, number>();
  private readonly inputs: PlacedInputs;

  constructor(private readonly machine: Machine) {
    const { program, layout } = machine;
    ({ words: this.words, floats: this.floats, bytes: this.bytes } = machine);
    this.inputs = new PlacedInputs(this, layout.inputs);
    this.bytes.set([0x2c, 0x20], 4 * Word.comma);
    const placer = new Placer(this, layout.constants);
    placer.placeDomains(program.manifest.domains, layout.domains);
    for (const [i, constant] of program.constants.entries()) this.preset(placer, program.frame.registers + i, constant);
  }

  private preset(placer: AnyPlacer, register: number, value: Value | undefined): void {
    const { tags, objects, payloads } = this.machine;
    tags[register] = value === undefined ? Tag.unset : placer.place(value, payloads + 2 * register);
    objects[register] = value ?? null;
  }

  private presetAll(values: LastingState["values"], lifetime: "input" | "sampler", placer: AnyPlacer): void {
    const { variables } = this.machine.program.manifest;
    for (let i = 0; i < values.length; i++) if (variables[i].lifetime === lifetime) this.preset(placer, i, values[i]);
  }

  load(values: LastingState["values"]): void {
    const { inputs } = this;
    this.presetAll(values, "sampler", new Placer(this, this.machine.layout.once));
    this.presetAll(values, "input", inputs);
    if (!inputs.takeRefusal()) return;
    inputs.clear();
    this.presetAll(values, "input", inputs);
    // What does not fit even now stays an object.
    inputs.takeRefusal();
  }

  peek(register: number): Value {
    const { machine, words } = this;
    const tag = machine.tags[register];
    const word = machine.payloads + 2 * register;
    if (tag < UNSHARED) return this.read(tag, word);
    const collection = this.build(tag - UNSHARED, words[word]);
    // Building it again after each change would take quadratic time.
    if (words[(words[word] >> 2) + Header.count] >= LONG_COLLECTION) machine.setOwned(register, collection);
    return collection;
  }

  /** The value in the two words of a register or a member. */
  private read(tag: number, word: number): Value {
    const { words } = this;
    if (tag < Tag.number) return tag <= Tag.nil ? null : tag === Tag.true;
    if (tag === Tag.number) return this.floats[word >> 1];
    if (tag >= Tag.domain)
      return new DomainValue(this.machine.program.manifest.domains[tag - Tag.domain], this.floats[word >> 1]);
    const address = words[word];
    if (tag < Tag.list) {
      const text = decodeText(this.bytes, address, address + words[word + 1]);
      return tag === Tag.text ? text : fromGenerated(text);
    }
    if (!words[(address >> 2) + Header.isKnown]) this.collections.set(address, this.build(tag, address));
    words[(address >> 2) + Header.isKnown] ||= 1;
    return this.collections.get(address) as Value;
  }

  private build(tag: number, address: number): List | Dict {
    const { words, bytes } = this;
    const first = words[(address >> 2) + Header.slots] >> 2;
    const end = first + words[(address >> 2) + Header.count] * (Slot.bytes >> 2);
    const items: Value[] = [];
    const entries = tag === Tag.map ? new Map<string, Value>() : undefined;
    for (let slot = first; slot < end; slot += Slot.bytes >> 2) {
      const member = this.read(words[slot + Slot.tag] & 0xff, slot);
      const key = words[slot + Slot.key];
      if (entries) entries.set(decodeText(bytes, key, key + (words[slot + Slot.tag] >> 8)), member);
      else items.push(member);
    }
    return entries ? new Dict(entries) : new List(items);
  }
}
