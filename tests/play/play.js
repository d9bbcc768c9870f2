import { spawn } from "node:child_process";
import { CLI } from "../cli/genvm.js";

const servers = new Set();
process.on("exit", () => {
  for (const server of servers) server.kill();
});

/** Starts `genvm play` on a free port, and gives its address. It is stopped on exit at the latest. */
export async function play(cwd, file, cli = CLI) {
  const words = [cli, "play", ...(file ? [file] : []), "--port", "0"];
  const server = spawn(process.execPath, words, { cwd, stdio: ["ignore", "pipe", "ignore"] });
  servers.add(server);
  for await (const line of server.stdout) {
    server.unref();
    return { url: String(line).trim(), stop: () => server.kill() };
  }
  throw new Error("genvm play ended without giving an address");
}
