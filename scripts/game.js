// Builds examples/game into out/game, as a game's own build would. With --serve it then serves it on loopback.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { build } from "esbuild";
import { serve } from "../cli/play/server.ts";

const OUT = "out/game";
const PORT = 4361;

await build({
  entryPoints: ["index.html", "style.css", "game.js"].map((name) => `examples/game/${name}`),
  outdir: OUT,
  bundle: true,
  format: "esm",
  minify: true,
  loader: { ".html": "copy" },
  logLevel: "warning",
});
const words = ["dist/genvm.js", "build", "examples/game/ferry.gl", "--strict", "--strip", "-o", `${OUT}/ferry.glbc`];
execFileSync(process.execPath, words, { stdio: "inherit" });

if (process.argv.includes("--serve")) {
  const site = new Map(readdirSync(OUT).map((name) => [name, () => readFileSync(`${OUT}/${name}`)]));
  console.log((await serve(site, [PORT, 0])).url);
}
