import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../cli/genvm.js";

export const CHECKOUT = join(import.meta.dirname, "../..");

/** A folder with `files`, in which "genvm" is the built package. */
export function projectWith(files) {
  const folder = folderWith({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(CHECKOUT, join(folder, "node_modules/genvm"), "junction");
  return folder;
}
