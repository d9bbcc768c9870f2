/** Recursion that can end, but goes on so readily that samples hit the depth limit. */

import type { Site } from "../../compiler/source.js";
import type { Component } from "../../compiler/tree/calls.js";
import { depthChances, eitherOf } from "./recursion/depth.js";
import type { Process } from "./recursion/model.js";
import type { Lint } from "./subject.js";

/** A dataset has millions of samples, and one failure stops it. */
const WORTH_REPORTING = 1e-6;

const HINT =
  "make the options that end it likelier, or add #finish depth 12 (--finish-depth 12) to end it from that depth on";

function percentage(chance: number): string {
  const rounded = Number((100 * chance).toPrecision(3));
  return rounded === 100 && chance < 1 - 1e-9 ? "over 99.9%" : `${rounded}%`;
}

/** All that may run, nearest first. */
function reachableFrom(starts: Process[]): Set<Process> {
  const reached = new Set(starts);
  for (const { terms } of reached) for (const { callee } of terms) if (callee) reached.add(callee);
  return reached;
}

/** Whether the model had to guess, in which case its chance is the least that the true one can be. */
const isGuessed = (processes: Iterable<Process>): boolean =>
  [...processes].some(({ terms }) => terms.some(({ kind }) => kind === "either"));

export const explosiveRecursion: Lint = (subject) => {
  const model = subject.recursion;
  const limit = subject.maxDepth;
  const overall = depthChances(model, limit, false);
  if (model.processes.every((process) => overall(process) < WORTH_REPORTING)) return;
  const isOneCycle =
    new Set(model.processes.flatMap(({ component }) => (component.isCycle ? [component] : []))).size === 1;
  const own = isOneCycle ? overall : depthChances(model, limit, true);
  const { endless } = model;
  const doomed = new Set(model.processes.filter(({ body }) => endless.has(body)).map(({ component }) => component));

  // Each cycle is blamed once, at its first line that is at fault.
  const culprits = new Map<Component, Process>();
  const start = ({ routine }: Process) => routine.at?.start ?? Infinity;
  for (const process of model.processes) {
    const { component, isGuarded } = process;
    if (!component.isCycle || doomed.has(component) || isGuarded || own(process) < WORTH_REPORTING) continue;
    if (start(process) <= start(culprits.get(component) ?? process)) culprits.set(component, process);
  }

  const reached = reachableFrom(model.sample);
  const chance = model.sample.map(overall).reduce(eitherOf, 0);
  const cycles = [...reached].filter(({ component }) => component.isCycle);
  const faulty = new Set(
    cycles.map(({ component }) => component).filter((each) => culprits.has(each) || doomed.has(each)),
  );
  if (chance >= WORTH_REPORTING && faulty.size === 0) {
    // No cycle is at fault alone: it is run very often, or many are open at once.
    const worst = cycles.reduce((most, process) => (own(process) > own(most) ? process : most));
    culprits.set(worst.component, worst);
    faulty.add(worst.component);
  }

  const sampled = `${isGuessed(reached) ? "at least " : ""}${percentage(chance)} of samples`;
  const guessed = new Set<Component>();
  for (const process of model.processes) {
    if (isGuessed([process]) || process.terms.some(({ callee }) => callee && guessed.has(callee.component)))
      guessed.add(process.component);
  }
  for (const [component, process] of culprits) {
    const { name, at } = process.routine;
    const isSampled = chance >= WORTH_REPORTING && faulty.has(component);
    const started = `${guessed.has(component) ? "at least " : ""}${percentage(overall(process))} of samples that start from it`;
    const where = isSampled && faulty.size > 1 ? ", here or in other recursion" : "";
    const message = `"${name}" recurses too readily: ${isSampled ? sampled : started} hit the depth limit of ${limit}${where}`;
    subject.warning("EXPLOSIVE_RECURSION", message, (at as Site).file, at as Site, HINT);
  }
};
