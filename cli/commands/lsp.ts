import { readdirSync, realpathSync } from "node:fs";
import { type Command, Option } from "commander";
import { decodeSource } from "../../node/files/decode.js";
import { importFaker } from "../../node/files/faker.js";
import { createImporter } from "../../node/files/importer.js";
import { readBytes } from "../../node/files/read.js";
import { serve } from "../../tools/lsp/server.js";
import type { Disk } from "../../tools/lsp/workspace.js";

const DISK: Disk = {
  read: (filename) => decodeSource(readBytes(filename), filename),
  list: (folder) => readdirSync(folder, { withFileTypes: true }),
  realPath: realpathSync.native,
  importerFor: (main, root) => createImporter(main, { root }),
  importFaker,
};

export function define(command: Command): void {
  command
    .description("Serve an editor over standard input and output, by the Language Server Protocol.")
    // Editors add these of their own accord.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(() => serve(DISK));
}
