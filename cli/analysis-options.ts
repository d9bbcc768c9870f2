// What `count`, `odds` and `list` share.
import type { Command } from "commander";
import type { AnalysisOptions } from "../analysis/subject.js";
import { importModules } from "../node/batch/host-modules.js";
import { QUIET_SERVICES } from "../node/batch/services.js";
import type { Program } from "../vm/index.js";
import type { SourceFlags } from "./load.js";
import { addSourceOptions, countBetween } from "./options.js";
import { addSamplerOptions, type SamplerFlags, samplerSettings } from "./sampler-options.js";

export interface AnalysisFlags extends SourceFlags, SamplerFlags {
  budget?: number;
}

/** Beyond this, the tables of states would pass what a JavaScript map can hold. */
const MOST_BUDGET = 1e9;

export function addAnalysisOptions(command: Command): Command {
  const description = "the work allowed for an exact answer (default: 50e6)";
  command.option("--budget <steps>", description, countBetween(1, MOST_BUDGET));
  return addSourceOptions(addSamplerOptions(command));
}

/** The program may be run many thousands of times, so it gets no log and no clock. */
export async function analysisSettings(flags: AnalysisFlags, program: Program): Promise<AnalysisOptions> {
  const { moduleFiles, ...settings } = samplerSettings(flags, program);
  return { ...settings, budget: flags.budget, modules: { ...QUIET_SERVICES, ...(await importModules(moduleFiles)) } };
}
