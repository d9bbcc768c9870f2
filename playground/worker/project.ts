/** Analyses a project, whose imports are the files that came with it. */
import { FAKER_PREFIX } from "../../compiler/faker/source.js";
import { type Analysis, analyze } from "../../compiler/link.js";
import { importKey, type Project } from "../../tools/project.js";

export function analyzeProject({ filename, source, imports, options }: Project): Analysis {
  const files = new Map(imports);
  const importer = (path: string, from: string) => {
    const file = files.get(importKey(path, from));
    if (file) return file;
    if (path.startsWith(FAKER_PREFIX))
      throw new Error("the playground has a locale of Faker only if FILE imported it when `genvm play FILE` read it");
    throw new Error("the playground has only the files that were imported when `genvm play FILE` read the grammar");
  };
  return analyze(source, { ...options, filename, importer });
}
