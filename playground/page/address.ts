/** Keeps what the page shows in the fragment of its address, so that reloading, Back and a copied link all work. */
import type { Project } from "../../tools/project.js";
import { toast } from "./dom.js";
import { STARTERS } from "./examples.js";
import { pack, unpack } from "./link.js";

export interface Place {
  project: Project;
  /** The key in `STARTERS` of a project that has not been edited. */
  starter?: string;
  seed: string;
  entry: string;
}

/** Some browsers refuse an address of more than a megabyte. */
export const isTooLong = (address: string): boolean => address.length > 1_000_000;

export const newSeed = (): string => `${Math.floor(Math.random() * 1e6)}`;

export async function readAddress(): Promise<Place> {
  const fields = new URLSearchParams(location.hash.slice(1));
  const settings = { seed: fields.get("seed") ?? newSeed(), entry: fields.get("entry") ?? "" };
  const packed = fields.get("source");
  try {
    if (packed !== null) return { ...settings, project: await unpack(packed) };
  } catch {
    toast("The link is damaged, cut short or too large, so its grammar cannot be shown.");
  }
  const [first] = STARTERS;
  const [starter, { project }] = [...STARTERS].find(([key]) => key === fields.get("open")) ?? first;
  return { ...settings, project, starter };
}

export async function addressOf({ project, starter, seed, entry }: Place): Promise<string> {
  const fields = new URLSearchParams(entry ? { seed, entry } : { seed });
  if (starter === undefined) fields.set("source", await pack(project));
  else fields.set("open", starter);
  return new URL(`#${fields}`, location.href).href;
}
