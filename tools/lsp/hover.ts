import { type Hover, MarkupKind } from "vscode-languageserver";
import { tableOf } from "../../compiler/genson/lookup.js";
import type { Loc } from "../../compiler/genson/nodes.js";
import { columnsOf, isColumn } from "../../compiler/genson/records.js";
import type { GeneratorBinding, Scope, TableBinding } from "../../compiler/genson/scope.js";
import { isParameter, needsArguments } from "../../compiler/resolve/parameters.js";
import { storedType } from "../../compiler/resolve/records/columns.js";
import { refusalOf } from "../../compiler/resolve/supplied.js";
import { printCell } from "../../compiler/resolve/table-rows.js";
import { probabilities } from "../../compiler/tree/options.js";
import { printable, shortened } from "../display.js";
import { choicesOf } from "../lint/choices.js";
import { Constants } from "../lint/constants.js";
import { compactJson } from "../row-text.js";
import { signatureOf } from "./calls.js";
import type { Column, Named } from "./columns.js";
import type { Page } from "./page.js";
import { rangeOf } from "./positions.js";
import { namesRecord, recordTypeOf } from "./records.js";
import { samplesOf } from "./samples.js";
import type { Workspace } from "./workspace.js";

const LONGEST_SAMPLE = 200;
const MOST_ROWS = 5;

const literal = (text: string): string => text.replace(/[\\`*_[\]<>&~|$]/g, "\\$&");

const percentage = (chance: number): string => `${Number((100 * chance).toPrecision(3))}%`;

const shown = (sample: string): string => printable(shortened(sample, LONGEST_SAMPLE)) || '""';

/** An indented block needs no fence, so no text can end it. */
const block = (lines: string[]): string => lines.map((line) => `    ${shown(line)}`).join("\n");

function describeTable(title: string, { node: { columns, rows } }: TableBinding): string[] {
  const lines = [columns, ...rows.slice(0, MOST_ROWS)].map((cells) =>
    cells.map((cell) => printCell(cell ?? "")).join(" | "),
  );
  return [`${title}: ${rows.length} ${rows.length === 1 ? "row" : "rows"}`, block(lines)];
}

function describeColumn({ name, table, position }: Column): string[] {
  const cells = [...new Set(table.node.rows.map((row) => row[position]))];
  const type = cells.some((cell) => typeof cell === "string") ? "str" : cells.includes(null) ? "num or nil" : "num";
  return [
    `column **${literal(name)}** of ${literal(table.name)}: ${type}`,
    block(cells.slice(0, MOST_ROWS).map(printCell)),
  ];
}

/** Each column with its type, and with its value in one row. */
async function describeRecord(workspace: Workspace, program: Page[], record: GeneratorBinding): Promise<string[]> {
  const { facts } = program[0].analysis;
  const { texts, failure } = await samplesOf(workspace, program, record);
  const row: Record<string, unknown> = JSON.parse(texts[0] ?? "{}");
  const lines = columnsOf(record.scope as Scope).map((column) => {
    const [type, settled] = [recordTypeOf(facts, column), facts.variable(column).column?.type];
    const value = Object.hasOwn(row, column.name) ? row[column.name] : undefined;
    const cell = value === null ? "nil" : compactJson(value, settled && storedType(settled));
    return `${column.name}${type ? ` : ${type}` : ""}${value === undefined ? "" : ` = ${cell}`}`;
  });
  return [
    `record **${literal(record.name)}**`,
    block(lines),
    failure && texts.length === 0 ? `No sample row: ${literal(failure)}` : "",
  ];
}

async function describeName(workspace: Workspace, program: Page[], binding: Named): Promise<string[]> {
  if (binding.kind === "column") return describeColumn(binding);
  const { facts, types } = program[0].analysis;
  const { file } = facts.reporter(binding.owner);
  if (binding.kind === "variable") {
    const recordType = recordTypeOf(facts, binding);
    if (isColumn(binding)) {
      const title = `column **${literal(binding.name)}** of ${literal(binding.owner.generator?.name ?? "")}`;
      return [recordType ? `${title}: ${literal(recordType)}` : title];
    }
    const { type } =
      types.variables.find(
        ({ name, at }) => at.file === file && at.start === binding.loc.start && name === binding.name,
      ) ?? {};
    const role = isParameter(binding) ? "parameter" : facts.isInput(binding) ? "input" : "variable";
    return [`${role} **${literal(`$${binding.name}`)}**: ${literal(recordType ?? type ?? "any")}`];
  }
  if (binding.kind === "generator" && namesRecord(binding)) return describeRecord(workspace, program, binding);
  const signature = binding.kind === "generator" ? signatureOf(program[0].analysis, binding) : "";
  const title = `${binding.kind} **${literal(binding.name)}**${literal(signature)}`;
  const table = tableOf(binding);
  if (table) return describeTable(title, table);
  if (binding.kind !== "generator") return [title];
  if (binding.scope?.layer?.type === "layer" && needsArguments(binding.scope.layer)) return [title];
  const refusal = binding.scope && refusalOf(facts, binding.scope);
  if (refusal) return [title, literal(refusal.hint ?? refusal.message)];
  const { texts, failure } = await samplesOf(workspace, program, binding);
  return [
    title,
    block(texts),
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
    const known =
      weights.includes(undefined) || pick?.best || pick?.mode === "cycle" ? undefined : (weights as number[]);
    const chance = weights[index] === 0 ? 0 : known && probabilities(known)[index];
    const { loc, value } = options[index];
    return { loc, value, chance, pick, isTopLevel, count: options.length };
  });
  const innermost = levels.at(-1);
  if (!innermost || unit.format === "go-json" || unit.format === "krl" || innermost.count === 1) return undefined;
  const { loc, chance, pick, count } = innermost;
  // The lines under an option are not the option.
  if (/[\r\n]/.test(file.text.slice(loc.start, offset))) return undefined;

  const among = `One of ${count} options`;
  if (pick?.best) return { loc, text: `${among}, of which only the most specific that fit are drawn` };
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
