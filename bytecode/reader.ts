import { checksum } from "./checksum.js";
import {
  type Bytecode,
  BytecodeError,
  check,
  FORMAT_VERSION,
  Header,
  isBytecode,
  type Manifest,
  Section,
  type Side,
  type StoredUnit,
  UNIT_SECTIONS,
} from "./format.js";
import { FRAME, MANIFEST, NOTES, type Shape } from "./shapes.js";
import { openUnit, type Unit } from "./unit.js";
import { checkedUtf8 } from "./utf8.js";
import { verifyCode, verifyManifest } from "./verifier.js";

function readSections(source: Uint8Array): { version: number; sections: Map<number, Uint8Array> } {
  if (!isBytecode(source)) throw new BytecodeError("NOT_BYTECODE", "this is not a .glbc file");
  // A copy is aligned, and nobody can change it once it is verified.
  const { buffer } = new Uint8Array(source);
  const words = new Int32Array(buffer, 0, source.length >>> 2);
  const version = words[Header.version];
  if (version < 1 || version > FORMAT_VERSION) {
    const known = `this release of genvm reads versions 1 to ${FORMAT_VERSION}`;
    throw new BytecodeError("UNKNOWN_VERSION", `the bytecode has format version ${version}, and ${known}`);
  }
  check(words[Header.length] === source.length && source.length % 8 === 0, "it has been cut short or added to");
  check(words[Header.checksum] === checksum(words.subarray(Header.checksum + 1)), "its checksum is wrong");

  const sections = new Map<number, Uint8Array>();
  let end = 4 * (Header.words + 3 * words[Header.sections]);
  for (let i = 0; i < words[Header.sections]; i++) {
    const [id, start, length] = words.subarray(Header.words + 3 * i);
    check(start >= end && start % 8 === 0 && length >= 0 && start + length <= source.length, "a section is misplaced");
    sections.set(id, new Uint8Array(buffer, start, length));
    end = start + length;
  }
  return { version, sections };
}

/** Reads and verifies a `.glbc` file, in time linear in its size. */
export function readBytecode(source: Uint8Array): Bytecode<Unit> {
  const { version, sections } = readSections(source);
  const bytes = (id: number, multiple = 1): Uint8Array => {
    const section = sections.get(id);
    check(section && section.length % multiple === 0, `section ${id} is missing or incomplete`);
    return section;
  };
  const json = <Value>(id: number, shape: Shape): Value => {
    let value: unknown;
    try {
      value = JSON.parse(checkedUtf8(bytes(id)) ?? "");
    } catch {
      // The shape refuses `undefined`.
    }
    check(shape(value), `section ${id} is malformed`);
    return value as Value;
  };
  const words = (id: number) => new Int32Array(bytes(id, 4).buffer, bytes(id).byteOffset, bytes(id).length / 4);
  const floats = (id: number) => new Float64Array(bytes(id, 8).buffer, bytes(id).byteOffset, bytes(id).length / 8);

  const manifest = json<Manifest>(Section.manifest, MANIFEST);
  verifyManifest(manifest, source.length);

  const readUnit = (firstId: number, labels: number): Unit => {
    const id = (name: keyof StoredUnit) => firstId + UNIT_SECTIONS.indexOf(name);
    const stored: StoredUnit = {
      frame: json(id("frame"), FRAME),
      code: words(id("code")),
      functions: words(id("functions")),
      roots: words(id("roots")),
      tables: words(id("tables")),
      numbers: floats(id("numbers")),
      lengths: bytes(id("lengths")),
      pool: bytes(id("pool")),
    };
    const unit = openUnit(stored, version);
    verifyCode(unit, manifest, labels);
    return unit;
  };

  const fast = readUnit(Section.fast, 0);
  if (!sections.has(Section.notes)) return { manifest, fast };
  const notes = json<Side<Unit>["notes"]>(Section.notes, NOTES);
  const plain = readUnit(Section.plain, notes.labels.length);
  check(
    plain.tables.every((table) => table.weights >= 0 || table.aliases < 0) &&
      notes.locals.every(([register]) => register < plain.frame.registers),
    "its sections disagree",
  );
  return { manifest, fast, side: { plain, notes, sites: bytes(Section.sites), picks: bytes(Section.picks) } };
}
