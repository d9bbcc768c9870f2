import { normalName } from "../../genson/path.js";

/** Gives out names that differ in NFC, as Genson's must. Tracery's need only differ in their code units. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly lastSuffix = new Map<string, number>();

  claim(wanted: string): string {
    const stem = normalName(wanted) || "_";
    let name = stem;
    let suffix = this.lastSuffix.get(stem) ?? 1;
    while (this.taken.has(name)) name = `${stem}_${++suffix}`;
    if (suffix > 1) this.lastSuffix.set(stem, suffix);
    this.taken.add(name);
    return name;
  }

  /** A variable's name, with its `$`, which GenLang can spell. */
  claimVariable(wanted: string): string {
    const word = wanted.replace(/[^\p{L}\p{M}\p{N}_]+/gu, "_");
    return this.claim(/^[\p{L}_]/u.test(word) ? `$${word}` : `$_${word}`);
  }
}
