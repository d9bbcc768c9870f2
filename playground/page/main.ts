/** The page's entry. An edit leads to a build, a build to a run, and each to a new address. */

import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { grouped } from "../../tools/display.js";
import type { Build } from "../worker/build.js";
import { addressOf, isTooLong, newSeed, type Place, readAddress } from "./address.js";
import { byId, download, fillSelect, toast } from "./dom.js";
import { Editor } from "./editor.js";
import { STARTERS } from "./examples.js";
import { inputsFor, inputTexts, showInputs } from "./inputs.js";
import { Lane } from "./lane.js";
import { Results } from "./results.js";
import { setUpTheme } from "./theme.js";

/** Browsers refuse to change the address many times a second. */
const ADDRESS_DELAY = 300;

const starters = byId<HTMLSelectElement>("starters");
const filename = byId<HTMLInputElement>("filename");
const seed = byId<HTMLInputElement>("seed");
const entry = byId<HTMLSelectElement>("entry");
const downloadButton = byId<HTMLButtonElement>("download");

const compiler = new Lane(byId("source"));
const editor = new Editor(edit, () => place.project);
const results = new Results(showProblems);

let place: Place;
/** Absent until the text as it is now has been compiled. */
let build: Build | undefined;
let addressTimer = 0;

/** Packing takes time, so an address is dropped when the page has moved on meanwhile. */
async function writeAddress(): Promise<void> {
  const [written, before] = [place, location.hash];
  const { hash } = new URL(await addressOf(written));
  if (written === place && before === location.hash && !isTooLong(hash)) history.replaceState(null, "", hash);
}

function change(changes: Partial<Place>): void {
  place = { ...place, ...changes };
  starters.value = place.starter ?? "";
  clearTimeout(addressTimer);
  addressTimer = window.setTimeout(writeAddress, ADDRESS_DELAY);
}

function showProblems(failures: Diagnostic[]): void {
  const distinct = new Map(failures.map((failure) => [`${failure.code} ${failure.span?.start}`, failure]));
  const placed = [...distinct.values()].filter(({ span }) => span);
  editor.showProblems([...placed, ...(build?.diagnostics ?? [])], place.project.filename);
}

function run(): void {
  if (!build?.built) return;
  const { bytecode, generators, records, start } = build.built;
  const inputs = inputsFor(build.built, entry.value);
  showInputs(inputs, run);
  const settings = { bytecode, seed: place.seed, entry: entry.value || undefined, inputs: inputTexts(inputs) };
  // A record has no options to chart.
  const charted = generators.filter((name) => !records.has(name));
  results.show({
    project: place.project,
    run: settings,
    generators: charted,
    start: entry.value || start,
    columns: records.get(entry.value),
  });
}

function compile(): void {
  build = undefined;
  results.show(undefined);
  compiler.ask("build", place.project, ({ value, problem }) => {
    build = value ?? { isJson: false, highlights: [], diagnostics: [problem] };
    const { built } = build;
    editor.colour(build);
    showProblems([]);
    downloadButton.disabled = !built;
    byId("results").classList.toggle("stale", !built);
    byId("status").textContent = built ? `${grouped(built.bytecode.length)} bytes of bytecode` : "does not compile";
    if (!built) return;
    const { entries, records, firstRecord } = built;
    const names = new Set([firstRecord ?? [], ...records.keys(), ...entries].flat());
    fillSelect(entry, firstRecord ? undefined : "default", [...names], place.entry);
    run();
  });
}

function edit(): void {
  const project = { ...place.project, filename: filename.value || "untitled", source: editor.source };
  change({ project, starter: undefined });
  compile();
}

/** Shows a place. The address is left alone, since a write that meets a press of Back can undo it. */
function open(opened: Place): void {
  clearTimeout(addressTimer);
  starters.value = opened.starter ?? "";
  editor.open(opened.project.source);
  filename.value = opened.project.filename;
  seed.value = opened.seed;
  // The editor evens out line endings, and the compiler's offsets must be the editor's.
  place = { ...opened, project: { ...opened.project, source: editor.source } };
  compile();
}

function reseed(text: string): void {
  seed.value = text;
  change({ seed: text });
  run();
}

/** Opens an example as a new step in the history, so that Back returns to what was being written. */
async function openStarter(starter: string): Promise<void> {
  const project = STARTERS.get(starter)?.project;
  if (!project) return;
  clearTimeout(addressTimer);
  await writeAddress();
  const opened = { project, starter, seed: place.seed, entry: "" };
  const url = new URL(await addressOf(opened));
  url.search = "";
  history.pushState(null, "", url);
  open(opened);
}

async function copyLink(): Promise<void> {
  const link = await addressOf({ ...place, starter: undefined });
  if (isTooLong(link)) return toast("The grammar is too large for a link. Save it, and send the file.");
  try {
    await navigator.clipboard.writeText(link);
    toast("The link is copied. It carries the grammar, the seed and the inputs.");
  } catch {
    change({ starter: undefined });
    await writeAddress();
    toast("The link is in the address bar. Copy it from there.");
  }
}

async function start(): Promise<void> {
  setUpTheme();
  starters.append(...[...STARTERS].map(([key, { title }]) => new Option(title, key)));
  open(await readAddress());
  // A reload then keeps the seed.
  if (!location.hash) writeAddress();

  starters.onchange = () => openStarter(starters.value);
  filename.oninput = edit;
  seed.oninput = () => reseed(seed.value);
  entry.onchange = () => {
    change({ entry: entry.value });
    run();
  };
  byId("shuffle").onclick = () => reseed(newSeed());
  byId("share").onclick = copyLink;
  byId("save").onclick = () => download(place.project.filename, place.project.source);
  downloadButton.onclick = () => {
    if (build?.built) download(`${place.project.filename.replace(/\.\w+$/, "")}.glbc`, build.built.bytecode);
  };
  addEventListener("popstate", async () => {
    clearTimeout(addressTimer);
    open(await readAddress());
  });
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) reseed(newSeed());
  });
}

start();
