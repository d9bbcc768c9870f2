// A client of `genvm lsp`, on the protocol's own library.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { folderWith, start } from "../cli/genvm.js";

/** Marks the cursor in a text. */
const CURSOR = "‸";

export class Editor {
  #documents = new Map();
  #waiting = new Map();

  static async start(files) {
    const editor = new Editor(folderWith(files));
    const { capabilities } = await editor.connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: pathToFileURL(editor.folder).href,
      capabilities: {},
      initializationOptions: { filters: ["shout"] },
    });
    await editor.connection.sendNotification("initialized", {});
    return Object.assign(editor, { capabilities });
  }

  constructor(folder) {
    this.folder = folder;
    this.server = start(folder, "lsp --stdio");
    this.connection = createProtocolConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", ({ uri, version, diagnostics }) => {
      if (version === this.#documents.get(uri)?.version) this.#waiting.get(uri)?.(diagnostics);
    });
    this.connection.listen();
  }

  uriOf(name) {
    return name.includes(":") ? name : pathToFileURL(join(this.folder, name)).href;
  }

  #documentOf(uri) {
    return this.#documents.get(uri) ?? TextDocument.create(uri, "", 0, readFileSync(fileURLToPath(uri), "utf8"));
  }

  /** Opens a file with a text, or replaces the text of an open one. Requests then go to its cursor. */
  type(marked, name = "main.gl") {
    const uri = this.uriOf(name);
    const text = marked.replace(CURSOR, "");
    const version = (this.#documents.get(uri)?.version ?? 0) + 1;
    const document = TextDocument.create(uri, "genlang", version, text);
    this.#documents.set(uri, document);
    this.cursor = { textDocument: { uri }, position: document.positionAt(marked.indexOf(CURSOR)) };
    const textDocument = { uri, version, languageId: "genlang", text };
    this.connection.sendNotification(`textDocument/${version === 1 ? "didOpen" : "didChange"}`, {
      textDocument,
      contentChanges: [{ text }],
    });
    return this;
  }

  close(name) {
    this.#documents.delete(this.uriOf(name));
    this.connection.sendNotification("textDocument/didClose", { textDocument: { uri: this.uriOf(name) } });
  }

  ask(method, more) {
    return this.connection.sendRequest(`textDocument/${method}`, { ...this.cursor, ...more });
  }

  /** The next diagnostics of a file. */
  diagnostics(name = "main.gl") {
    return new Promise((resolve) => this.#waiting.set(this.uriOf(name), resolve));
  }

  /** A location as its file, line and text. */
  show({ uri, range }) {
    return `${relative(this.folder, fileURLToPath(uri))}:${range.start.line + 1}:${this.#documentOf(uri).getText(range)}`;
  }

  /** The texts that a rename leaves, by file. */
  async rename(newName) {
    const { changes } = await this.ask("rename", { newName });
    const edited = ([uri, edits]) => [
      relative(this.folder, fileURLToPath(uri)),
      TextDocument.applyEdits(this.#documentOf(uri), edits),
    ];
    return Object.fromEntries(Object.entries(changes).map(edited));
  }

  /** Gives the server's exit code. */
  async stop() {
    const exit = new Promise((resolve) => this.server.on("exit", resolve));
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    return exit.finally(() => this.connection.dispose());
  }
}
