import { type Command, Option } from "commander";

export function define(command: Command): void {
  command
    .description("Serve an editor over standard input and output, by the Language Server Protocol.")
    // Editors add these of their own accord.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => (await import("../../tools/lsp/server.js")).serve());
}
