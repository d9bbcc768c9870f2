// Shows the game that ferry.gl describes. It needs only the VM, and no compiler.
import { load } from "genvm/vm";

const SAVE_KEY = "night-ferry";
const METERS = ["oil", "hull", "silver"];

const byId = (id) => document.getElementById(id);
const program = load(await (await fetch("ferry.glbc")).arrayBuffer());

let sampler;
/** What is on the screen: the entry that was generated last, its text, and what it did to the meters. */
let scene;

function play(entry) {
  const before = METERS.map((name) => sampler.get(name));
  const text = sampler.next(entry);
  const changes = METERS.map((name, i) => sampler.get(name) - (before[i] ?? sampler.get(name)));
  scene = { entry, text, changes };
  draw();
}

function begin(seed) {
  sampler = program.sampler({ seed });
  play("dusk");
}

function choose(index) {
  sampler.set("choice", index);
  play("dawn");
}

function actions() {
  if (sampler.get("fate")) return [{ label: "Play again", act: () => begin() }];
  if (scene.entry === "dawn") return [{ label: "Wait for nightfall", act: () => play("dusk") }];
  return sampler.get("choices").map(({ label, price }, index) => ({
    label: price > 0 ? `${label} (${price} silver)` : label,
    disabled: price > sampler.get("silver"),
    act: () => choose(index),
  }));
}

function buttonFor({ label, disabled, act }) {
  return Object.assign(document.createElement("button"), { textContent: label, disabled, onclick: act });
}

function draw() {
  const { dataset, style } = document.body;
  dataset.time = scene.entry;
  dataset.fate = sampler.get("fate");
  for (const [i, name] of METERS.entries()) {
    const change = scene.changes[i];
    byId(name).textContent = sampler.get(name);
    byId(name).dataset.change = change > 0 ? `+${change}` : change || "";
    style.setProperty(`--${name}`, sampler.get(name));
  }
  byId("night").textContent = sampler.get("night");
  byId("story").textContent = scene.text;
  byId("notice").textContent = "";
  const hadFocus = byId("actions").contains(document.activeElement);
  byId("actions").replaceChildren(...actions().map(buttonFor));
  if (hadFocus) byId("actions").querySelector(":enabled").focus();
}

function save() {
  localStorage.setItem(SAVE_KEY, JSON.stringify({ state: sampler.save(), scene }));
  return "Saved.";
}

function restore() {
  const saved = JSON.parse(localStorage.getItem(SAVE_KEY));
  if (!saved) return "Nothing is saved yet.";
  // A damaged save throws here, before the game in hand is given up.
  const restored = program.sampler();
  const gone = restored.restore(saved.state);
  sampler = restored;
  scene = saved.scene;
  draw();
  return gone.length > 0 ? `Loaded, without ${gone.map(({ name }) => name).join(", ")}.` : "Loaded.";
}

for (const [id, action] of Object.entries({ save, restore })) {
  byId(id).onclick = () => {
    try {
      byId("notice").textContent = action();
    } catch (error) {
      byId("notice").textContent = `That did not work: ${error.message}`;
    }
  };
}

addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  if (/^[1-9]$/.test(key) && !ctrlKey && !metaKey && !altKey) byId("actions").children[key - 1]?.click();
});

// With ?seed=… in the address, the same choices give the same game.
begin(new URLSearchParams(location.search).get("seed") ?? undefined);
