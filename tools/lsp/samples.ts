/** Runs a generator a few times, for a hover. */
import { generateBytecode } from "../../compiler/codegen/index.js";
import type { GeneratorBinding } from "../../compiler/genson/scope.js";
import { RunError } from "../../vm/index.js";
import { loadProgram } from "../../vm/libraries-on-demand.js";
import type { Page } from "./page.js";
import { lineKey } from "./positions.js";
import type { Overlay, Workspace } from "./workspace.js";

const MOST_SHOWN = 5;
const TRIES = 15;

/** A hover must come at once, whatever the grammar does. */
const LIMITS = { maxSteps: 100_000, maxOutput: 100_000 };

/** Markup, so that a line with children stays a template. */
const STAND_IN = "#(…)";

/** The first round puts in stand-ins. Later ones drop the lines where no text may stand, and what depended on them. */
const ROUNDS = 4;

/** The program with its faulty lines mended. Every line keeps its number. */
function mended(workspace: Workspace, program: Page[]): Page[] {
  const overlay: Overlay = new Map();
  let current = program;
  for (let round = 0; round < ROUNDS && !current[0].analysis.tree; round++) {
    for (const { file, faultyLines, unit } of current) {
      if (unit.format !== "genlang" || faultyLines.size === 0) continue;
      const mend = (line: string) => (round === 0 ? line.replace(/\S.*/, STAND_IN) : "//");
      overlay.set(
        file.name,
        file.text
          .split(/\r\n?|\n/)
          .map((line, i) => (faultyLines.has(i + 1) ? mend(line) : line))
          .join("\n"),
      );
    }
    current = workspace.analyze(program[0].file.name, overlay);
  }
  return current;
}

/** Distinct samples, and the failure of the first that has one. They are the same each time. */
export async function samplesOf(
  workspace: Workspace,
  program: Page[],
  generator: GeneratorBinding,
): Promise<{ texts: string[]; failure?: string }> {
  const place = lineKey(program[0].analysis.facts.reporter(generator.owner).file, generator.loc.start);
  const sound = mended(workspace, program);
  const [same] = sound.flatMap(({ file, bindings }) =>
    bindings.filter(({ name, loc }) => name === generator.name && lineKey(file, loc.start) === place),
  );
  const tree = same?.kind === "generator" && sound[0].analysis.treeOf?.(same);
  if (!tree) return { texts: [], failure: "the file has errors" };

  const loaded = await loadProgram(generateBytecode(tree, { optimize: false, strip: true }));
  // The host's filters are not at hand, so they leave their text as it is.
  const filters = Object.fromEntries(workspace.settings.filters?.map((name) => [name, (text: unknown) => text]) ?? []);
  const texts = new Set<string>();
  let failure: string | undefined;
  for (let seed = 0; seed < TRIES && texts.size < MOST_SHOWN; seed++) {
    try {
      texts.add(loaded.sampler({ seed, filters, limits: LIMITS, engine: "vm" }).next());
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      const isOurLimit = error.code === "STEP_LIMIT" || error.code === "OUTPUT_SIZE_LIMIT";
      failure ??= isOurLimit ? "too long for a preview" : `${error.code}: ${error.diagnostic.message}`;
    }
  }
  return { texts: [...texts], failure };
}
