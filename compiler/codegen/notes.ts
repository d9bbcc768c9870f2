/** What the plain unit knows of the source: places, and the names of generators, options and local variables. */
import type { Side } from "../../bytecode/format.js";
import { packVarints } from "../../bytecode/varints.js";
import { WordList } from "../../bytecode/word-list.js";
import type { Site } from "../source.js";

function numberIn(names: Map<string, number>, name: string): number {
  return names.get(name) ?? names.set(name, names.size).size - 1;
}

export class Notes {
  readonly options: [number, string[]][] = [];
  readonly locals: [number, string][] = [];
  private readonly files = new Map<string, number>();
  private readonly labels = new Map<string, number>();
  private readonly sites = new WordList();
  private lastPlaced = 0;

  label(name: string): number {
    return numberIn(this.labels, name);
  }

  place(pc: number, site: Site): void {
    const { file, start, end, line, column } = site.file.span(site);
    this.sites.append([pc - this.lastPlaced, numberIn(this.files, file), start, end - start, line, column]);
    this.lastPlaced = pc;
  }

  finish(): Pick<Side<never>, "notes" | "sites"> {
    const { options, locals } = this;
    const notes = { files: [...this.files.keys()], labels: [...this.labels.keys()], options, locals };
    return { notes, sites: packVarints(this.sites.view()) };
  }
}
