/** `genvm/values`: lets the register VM work on text, lists, maps and domains in memory, several times as fast. */
import type { Library } from "../executable.js";
import { ShortCuts } from "./instructions.js";

export const fastValues: Library = { name: "values", builtins: {}, shortCutsFor: (machine) => new ShortCuts(machine) };
