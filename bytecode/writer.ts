import { checksum } from "./checksum.js";
import { type Bytecode, FORMAT_VERSION, Header, MAGIC, Section, type StoredUnit, UNIT_SECTIONS } from "./format.js";

/** Each section starts at a multiple of eight bytes. */
export const align = (offset: number): number => Math.ceil(offset / 8) * 8;

const bytesOf = (part: object): Uint8Array =>
  ArrayBuffer.isView(part)
    ? new Uint8Array(part.buffer, part.byteOffset, part.byteLength)
    : new TextEncoder().encode(JSON.stringify(part));

export function writeBytecode({ manifest, fast, side }: Bytecode): Uint8Array {
  const sections = new Map<number, Uint8Array>();
  const add = (id: number, part: object) => sections.set(id, bytesOf(part));
  const addUnit = (firstId: number, unit: StoredUnit) => {
    for (const [i, name] of UNIT_SECTIONS.entries()) add(firstId + i, unit[name]);
  };

  add(Section.manifest, manifest);
  addUnit(Section.fast, fast);
  if (side) {
    addUnit(Section.plain, side.plain);
    add(Section.notes, side.notes);
    add(Section.sites, side.sites);
    add(Section.picks, side.picks);
  }

  const directory: number[] = [];
  let length = align(4 * (Header.words + 3 * sections.size));
  for (const [id, section] of sections) {
    directory.push(id, length, section.length);
    length = align(length + section.length);
  }

  const bytes = new Uint8Array(length);
  for (const [i, section] of [...sections.values()].entries()) bytes.set(section, directory[3 * i + 1]);
  const words = new Int32Array(bytes.buffer);
  words.set([MAGIC, FORMAT_VERSION, 0, length, sections.size, ...directory]);
  words[Header.checksum] = checksum(words.subarray(Header.checksum + 1));
  return bytes;
}
