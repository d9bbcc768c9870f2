import { deepStrictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import { folderWith, genvm } from "../cli/genvm.js";
import { CHECKOUT } from "./project.js";

const QUESTS = String.raw`#domain Mood 1=calm 2="*/ \" | any"
extern $hp : num = 10
extern $mood : Mood
extern $名字
$visits : once num = 0
$bag : list = []
main
  $hp $mood $名字 $visits $bag
greet($who : str, $hp : Mood = "calm")
  $who $hp
"; */ export const x = \"1\u{2028}"
  odd
`;

const USE = `
import { load, type Program } from "genvm/vm";
import { esbuildPlugin, vitePlugin } from "genvm/plugin";
import type { Plugin as EsbuildPlugin } from "esbuild";
import type { Plugin as VitePlugin } from "vite";
import guard, { type SelectedEvent } from "./guard.krl";
import bare from "./bare.gl";
import quests, { bytecode, type Types } from "./quests.gl";

export const plugins: [EsbuildPlugin, VitePlugin] = [esbuildPlugin(), vitePlugin({ dts: true })];
export const untyped: Program = quests;
class Game { weather() { return "rain"; } }
const sampler = load<Types>(bytecode).sampler({ inputs: { hp: 3, mood: "calm", 名字: [1] }, modules: { game: new Game() } });
sampler.next("main");
sampler.next("greet", { who: "Ada", hp: "calm", mood: 1 });
sampler.next(undefined, { hp: 1 });
sampler.take(2, "main", { hp: 1 });
sampler.available("greet", { who: "Ada" });
sampler.available("greet");
load(bytecode).sampler().trace("any", { thing: 1 });
sampler.set("visits", 2);
export const order: string = guard.sampler().signal("a", "b", { x: 1 }, { time: 5 })[0].name;
guard.sampler().get("ent:seen");
const send = (...event: SelectedEvent) => guard.sampler().signal(...event);
send("a", "b");
export const hp: number | undefined = sampler.get("hp");
load(bytecode).sampler({ inputs: { any: 1 } }).set("thing", [sampler.next(quests.entries[0])]);
${[
  'sampler.next("mian")',
  'sampler.take(2, "mian")',
  'sampler.trace("mian")',
  'sampler.next("greet")',
  'sampler.available("greet", { who: 1 })',
  'sampler.next("greet", { who: 1 })',
  'sampler.traceAt(0, "greet", { hp: "calm" })',
  'sampler.at(0, "greet", { who: "Ada", woh: 1 })',
  'sampler.next("main", { who: "Ada" })',
  'bare.sampler().next("main", { hp: 1 })',
  'sampler.set("hp", "3")',
  'sampler.set("mood", "cross")',
  'sampler.set("bag", [])',
  'sampler.get("hq")',
  'send("a", "c")',
  'guard.sampler().get("ent:sen")',
  'sampler.get("bag")?.toFixed()',
  "quests.sampler({ inputs: { visits: 1 } })",
  "quests.sampler({ inputs: { hp: true } })",
  "bare.sampler({ inputs: { hp: 1 } })",
]
  .map((wrong) => `// @ts-expect-error\n${wrong};`)
  .join("\n")}
`;

test("the declarations accept a program's own names and types, and no others", () => {
  const source = (path) => [join(CHECKOUT, path)];
  const paths = {
    "genvm/vm": source("vm/index.ts"),
    "genvm/plugin": source("node/plugin.ts"),
    esbuild: source("node_modules/esbuild/lib/main.d.ts"),
    vite: source("node_modules/vite/dist/node/index.d.ts"),
  };
  const compilerOptions = {
    paths,
    module: "esnext",
    moduleResolution: "bundler",
    typeRoots: source("node_modules/@types"),
    rootDir: "/",
    noEmit: true,
  };
  const config = { extends: join(CHECKOUT, "tsconfig.json"), compilerOptions, include: ["*.ts"] };
  const folder = folderWith({
    "quests.gl": QUESTS,
    "bare.gl": "main\n  hi",
    "guard.krl": "ruleset g { rule r { select when a b always { ent:seen := true } } }",
    "use.ts": USE,
    "tsconfig.json": JSON.stringify(config),
  });
  for (const file of ["quests.gl", "bare.gl", "guard.krl"])
    deepStrictEqual(genvm(folder, `build ${file} --emit dts -o ${file}.d.ts`).code, 0);
  const { status, stdout } = spawnSync(join(CHECKOUT, "node_modules/.bin/tsc"), { cwd: folder, encoding: "utf8" });
  deepStrictEqual([status, stdout], [0, ""]);
});

test.run();
