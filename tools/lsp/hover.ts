import { type Hover, MarkupKind } from "vscode-languageserver";
import type { Loc } from "../../compiler/genson/nodes.js";
import type { Binding } from "../../compiler/genson/scope.js";
import { probabilities } from "../../compiler/tree/options.js";
import { printable, shortened } from "../display.js";
import { choicesOf } from "../lint/choices.js";
import { Constants } from "../lint/constants.js";
import type { Page } from "./page.js";
import { rangeOf } from "./positions.js";
import { samplesOf } from "./samples.js";
import type { Workspace } from "./workspace.js";

const LONGEST_SAMPLE = 200;

const literal = (text: string): string => text.replace(/[\\`*_[\]<>&~|$]/g, "\\$&");

const percentage = (chance: number): string => `${Number((100 * chance).toPrecision(3))}%`;

const shown = (sample: string): string => printable(shortened(sample, LONGEST_SAMPLE)) || '""';

async function describeName(workspace: Workspace, program: Page[], binding: Binding): Promise<string[]> {
  const { facts, types } = program[0].analysis;
  const { file } = facts.reporter(binding.owner);
  if (binding.kind === "variable") {
    const { type } =
      types.variables.find(
        ({ name, at }) => at.file === file && at.start === binding.loc.start && name === binding.name,
      ) ?? {};
    return [
      `${facts.isInput(binding) ? "input" : "variable"} **${literal(`$${binding.name}`)}**: ${literal(type ?? "any")}`,
    ];
  }
  const title = `${binding.kind} **${literal(binding.name)}**`;
  if (binding.kind !== "generator") return [title];
  const { texts, failure } = await samplesOf(workspace, program, binding);
  return [
    title,
    // An indented block needs no fence, so no sample can end it.
    texts.map((text) => `    ${shown(text)}`).join("\n"),
    failure ? `${texts.length > 0 ? "Some samples are left out" : "No samples"}: ${literal(failure)}` : "",
  ];
}

/** The odds of the innermost option at an offset: within its choice, and within the top-level generator. */
function describeOption({ analysis, unit, file }: Page, offset: number): { text: string; loc: Loc } | undefined {
  const constants = new Constants(analysis);
  const levels = choicesOf(analysis.facts, unit.scopes).flatMap(({ options, pick, isTopLevel }) => {
    const index = options.findIndex(({ loc }) => loc.start <= offset && offset < loc.end);
    if (index < 0) return [];
    const weights = options.map((option) => constants.weightOf(option));
    const known = weights.includes(undefined) || pick?.mode === "cycle" ? undefined : (weights as number[]);
    const chance = weights[index] === 0 ? 0 : known && probabilities(known)[index];
    const { loc, value } = options[index];
    return { loc, value, chance, pick, isTopLevel, count: options.length };
  });
  const innermost = levels.at(-1);
  if (!innermost || unit.format === "go-json" || innermost.count === 1) return undefined;
  const { loc, chance, pick, count } = innermost;
  // The lines under an option are not the option.
  if (/[\r\n]/.test(file.text.slice(loc.start, offset))) return undefined;

  const among = `One of ${count} options`;
  if (pick?.mode === "cycle") return { loc, text: `${among}, taken in turn` };
  if (chance === undefined)
    return { loc, text: `${among}, whose odds depend on what the sample has done or the host has set` };
  let text = `${among}: **${percentage(chance)}**${pick ? " at the first draw" : ""}`;
  const inner = levels.filter(({ isTopLevel }) => !isTopLevel);
  // Through a template or a condition, the chances do not simply multiply.
  const isNested = inner
    .slice(0, -1)
    .every(
      ({ value }) =>
        value.type === "roulette" || value.type === "option" || (value.type === "layer" && value.name !== undefined),
    );
  const overall = inner.reduce((product, level) => product * (level.chance ?? Number.NaN), 1);
  if (isNested && overall < chance) text += `, and **${percentage(overall)}** with the choices that enclose it`;
  return { loc, text };
}

export async function hoverAt(workspace: Workspace, program: Page[], offset: number): Promise<Hover | undefined> {
  const [page] = program;
  const occurrence = page.occurrenceAt(offset);
  const option = describeOption(page, offset);
  const paragraphs = [...(occurrence ? await describeName(workspace, program, occurrence.binding) : []), option?.text];
  const loc = occurrence?.token ?? option?.loc;
  const value = paragraphs.filter(Boolean).join("\n\n");
  return loc && { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(page.file, loc) };
}
