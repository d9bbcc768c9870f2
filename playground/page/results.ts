/** The tabs beside the editor. Samples always follow the grammar, and each other tab only while it is open. */

import type { Column } from "../../bytecode/column-types.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { Project } from "../../tools/project.js";
import type { Chances } from "../worker/chances.js";
import type { Run } from "../worker/run.js";
import { drawChart, isFlat } from "./chart.js";
import { assemblyColours, jsonColours } from "./colours.js";
import { byId, element, fillSelect } from "./dom.js";
import { listing } from "./editor.js";
import { type Answer, Lane } from "./lane.js";
import { SamplesView } from "./samples.js";
import { SYNTAX } from "./syntax.js";
import { TableView } from "./table.js";

interface Subject {
  project: Project;
  run: Run;
  generators: string[];
  /** The generator that samples start from. */
  start?: string;
  /** Present when the entry is a record. */
  columns?: readonly Column[];
}

const labelOf = ({ name }: Column): string => `column ${name}`;

const textOf = ({ value, problem }: Answer<string>): string => value ?? `${problem.code}: ${problem.message}`;

function sheetEntry({ title, link, says, source }: (typeof SYNTAX)[number]): HTMLElement {
  const heading = element("h2", {}, element("a", { href: `docs/${link}`, target: "_blank" }, title));
  return element("article", {}, element("div", {}, heading, element("p", {}, says)), element("pre", {}, source));
}

export class Results {
  readonly #tabs = [...byId("tabs").querySelectorAll("button")];
  readonly #by = byId<HTMLSelectElement>("by");
  readonly #lane = new Lane(byId("views"));
  readonly #showGenson = listing(byId("genson-view"), "Genson", jsonColours);
  readonly #showBytecode = listing(byId("bytecode-view"), "Bytecode", assemblyColours);
  readonly #samples: SamplesView;
  readonly #table: TableView;
  #open = this.#tabs[0];
  #subject?: Subject;
  #hasChosenBy = false;

  constructor(onFailures: (problems: Diagnostic[]) => void) {
    this.#samples = new SamplesView(onFailures);
    this.#table = new TableView(onFailures);
    byId("syntax-view").append(...SYNTAX.map(sheetEntry));
    this.#by.onchange = () => {
      this.#hasChosenBy = true;
      this.#refresh();
    };
    for (const [index, tab] of this.#tabs.entries()) {
      tab.onclick = () => this.#choose(tab);
      tab.onkeydown = ({ key }) => {
        const wanted = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[key];
        if (wanted !== undefined) this.#choose(this.#tabs.at(wanted % this.#tabs.length) as HTMLButtonElement);
      };
    }
  }

  /** Without a subject, what is shown stays, and no more is worked out. */
  show(subject: Subject | undefined): void {
    this.#subject = subject;
    const columns = subject?.columns;
    if (subject) {
      const names = [...(columns?.map(labelOf) ?? []), ...subject.generators];
      fillSelect(this.#by, columns ? "whole rows" : "whole texts", names, this.#by.value);
      byId("table-view").hidden = !columns;
    }
    this.#samples.show(columns ? undefined : subject?.run);
    if (columns) this.#table.show(subject.run, columns);
    else this.#table.stop();
    this.#refresh();
  }

  #choose(chosen: HTMLButtonElement): void {
    this.#open = chosen;
    for (const tab of this.#tabs) {
      tab.ariaSelected = `${tab === chosen}`;
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(`${tab.id}-view`).hidden = tab !== chosen;
    }
    chosen.focus();
    this.#refresh();
  }

  /** When the likeliest texts say little, the chart opens on the options of the entry instead. */
  #chart(answer: Answer<Chances>, { start = "", generators, columns }: Subject): void {
    const isOurs = !this.#hasChosenBy && !this.#by.value && !columns && generators.includes(start);
    const { value } = answer;
    if (isOurs && value && value.rest > 0.5 && isFlat(value)) {
      this.#by.value = start;
      this.#refresh();
    } else drawChart(answer);
  }

  #refresh(): void {
    this.#lane.cancel();
    const subject = this.#subject;
    if (!subject) return;
    const { project, run, columns } = subject;
    const by = columns?.find((column) => labelOf(column) === this.#by.value) ?? (this.#by.value || undefined);
    const { id } = this.#open;
    if (id === "odds") this.#lane.ask("chances", { run, by }, (answer) => this.#chart(answer, subject));
    if (id === "genson") this.#lane.ask("genson", project, (answer) => this.#showGenson(textOf(answer)));
    if (id === "bytecode") this.#lane.ask("disassemble", run.bytecode, (answer) => this.#showBytecode(textOf(answer)));
  }
}
