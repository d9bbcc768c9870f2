/** The samples, in which each span can be selected and rolled again, by pointer or by keyboard. */
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { Run } from "../worker/run.js";
import type { Sample, ShownSpan } from "../worker/samples.js";
import { byId, element, problemText, toast } from "./dom.js";
import { Lane } from "./lane.js";

const AT_A_TIME = 8;
const MOST_SAMPLES = 96;

/** As many as style.css has. */
const TINTS = 5;

const HELP = "Click any part of a sample to roll it again. By keyboard, move with the arrows and press Enter.";

interface Part {
  span: ShownSpan;
  node: HTMLElement;
  parent?: Part;
}

/** A sample on the page. Its parts are in reading order, each before those within it. */
interface Row {
  index: number;
  sample: Sample;
  node: HTMLElement;
  parts: Part[];
}

const tintOf = (name: string) => [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, 0) % TINTS;

/** Fills a row's node with its text, in which each span is an element. */
function draw(row: Row): void {
  const { text, spans, problem } = row.sample;
  const fill = (node: HTMLElement, children: ShownSpan[], start: number, end: number, parent?: Part) => {
    let at = start;
    for (const span of children) {
      const kind = span.children.length === 0 && parent ? ` leaf tint-${tintOf(span.name)}` : "";
      const part = { span, parent, node: element("span", { className: `span${kind}` }) };
      part.node.dataset.name = span.name;
      row.parts.push(part);
      fill(part.node, span.children, span.start, span.end, part);
      node.append(text.slice(at, span.start), part.node);
      at = span.end;
    }
    node.append(text.slice(at, end));
  };
  row.parts = [];
  row.node.replaceChildren();
  row.node.classList.toggle("rolled", row.sample.rerolls.length > 0);
  row.node.classList.toggle("blank", !problem && text === "");
  if (problem) row.node.append(problemText(problem));
  else fill(row.node, spans, 0, text.length);
}

export class SamplesView {
  readonly #lane = new Lane(byId("samples"));
  readonly #inspector = byId("inspector");
  #run?: Run;
  #count = AT_A_TIME;
  #rows: Row[] = [];
  #selected?: Part;

  /** `onFailures` hears why samples failed. */
  constructor(private readonly onFailures: (problems: Diagnostic[]) => void) {
    byId("more").onclick = () => {
      this.#count = Math.min(this.#rows.length + AT_A_TIME, MOST_SAMPLES);
      this.#generate(this.#rows);
    };
  }

  /** Without a run, the last samples stay, but can no longer be rolled. */
  show(run: Run | undefined): void {
    this.#run = run;
    this.#count = AT_A_TIME;
    if (run) this.#generate([]);
    else this.#lane.cancel();
  }

  #generate(kept: Row[]): void {
    if (!this.#run) return;
    this.#lane.ask("samples", { run: this.#run, count: this.#count }, ({ value, problem }) => {
      const samples = value ?? [{ text: "", spans: [], rerolls: [], problem }];
      this.#rows = samples.map((sample, index) => (value && kept[index]) || this.#newRow(sample, index));
      byId("samples").replaceChildren(...this.#rows.map(({ node }) => element("li", {}, node)));
      byId("more").hidden = !value || this.#count === MOST_SAMPLES;
      this.#select();
      if (kept.length > 0) this.#rows[kept.length]?.node.focus();
      this.onFailures(samples.flatMap((sample) => sample.problem ?? []));
    });
  }

  #newRow(sample: Sample, index: number): Row {
    const node = element("div", { className: "sample", tabIndex: index === 0 ? 0 : -1, role: "group", dir: "auto" });
    const row: Row = { index, sample, node, parts: [] };
    node.ariaLabel = `Sample ${index}`;
    node.onclick = ({ target }) => {
      const part = row.parts.find((each) => each.node === target);
      // A drag that selects text is for copying it.
      if (part && getSelection()?.isCollapsed) this.#reroll(row, part);
    };
    // One click after another would otherwise select a word.
    node.onmousedown = (event) => {
      if (event.detail > 1) event.preventDefault();
    };
    node.onfocus = () => {
      for (const other of this.#rows) other.node.tabIndex = other === row ? 0 : -1;
    };
    node.onkeydown = (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.#press(row, event.key)) event.preventDefault();
    };
    draw(row);
    return row;
  }

  /** Tells whether the key means something here. */
  #press(row: Row, key: string): boolean {
    const at = row.parts.indexOf(this.#selected as Part);
    if (key === "ArrowRight") this.#select(row, row.parts[at + 1] ?? row.parts[0]);
    else if (key === "ArrowLeft") this.#select(row, row.parts[at - 1] ?? row.parts.at(-1));
    else if (key === "Escape") this.#select();
    else if (key === "Enter" || key === " ") this.#reroll(row, row.parts[at] ?? row.parts[0]);
    else if (key === "ArrowDown" || key === "ArrowUp") {
      this.#rows[row.index + (key === "ArrowDown" ? 1 : -1)]?.node.focus();
      this.#select();
    } else return false;
    return true;
  }

  #reroll(row: Row, part: Part | undefined): void {
    if (!part || !this.#run || this.#lane.isBusy) return;
    const { id } = part.span;
    const twins = () => row.parts.filter(({ span }) => span.id === id);
    const twin = twins().indexOf(part);
    const request = { run: this.#run, index: row.index, earlier: row.sample.rerolls, span: id };
    this.#lane.ask("reroll", request, ({ value, problem }) => {
      if (!value) return toast(`That roll failed: ${problem.message}.`);
      const hadFocus = this.#inspector.contains(document.activeElement);
      row.sample = value;
      draw(row);
      for (const { node } of twins()) node.classList.add("fresh");
      this.#select(row, twins()[twin]);
      if (hadFocus) this.#inspector.querySelector<HTMLElement>("button:last-child")?.focus();
    });
  }

  #select(row?: Row, part?: Part): void {
    this.#selected?.node.classList.remove("selected");
    this.#selected = part;
    if (!row || !part) {
      this.#inspector.replaceChildren(HELP);
      return;
    }
    part.node.classList.add("selected");
    const path = element("div", { className: "path" });
    for (let step: Part | undefined = part; step; step = step.parent) {
      const outer = step;
      path.prepend(
        element("button", { title: "Roll this again", onclick: () => this.#reroll(row, outer) }, outer.span.name),
      );
    }
    const variables = part.span.variables.map(([name, value]) =>
      element("span", {}, element("span", { className: "token-variable" }, `$${name}`), ` = ${value}`),
    );
    const spoken = element("span", { className: "unseen" }, part.node.textContent ?? "");
    this.#inspector.replaceChildren(path, spoken, element("div", { className: "variables" }, ...variables));
  }
}
