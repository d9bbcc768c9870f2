/** The language server: it answers an editor on standard input and output. */
import {
  createConnection,
  DidChangeWatchedFilesNotification,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { signatureHelp } from "./calls.js";
import { complete } from "./completion.js";
import { diagnosticsOf } from "./diagnostics.js";
import { hoverAt } from "./hover.js";
import { outlineOf } from "./outline.js";
import type { Page } from "./page.js";
import { offsetOf, rangeOf } from "./positions.js";
import { definitionOf, referencesTo } from "./references.js";
import { rename, requireRenamable } from "./rename.js";
import { LEGEND, tokensOf } from "./tokens.js";
import { type Disk, Workspace } from "./workspace.js";

/** How long typing must pause before the diagnostics follow, in milliseconds. */
const PAUSE = 150;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  completionProvider: { triggerCharacters: ["#", "$", "|", ".", "("] },
  signatureHelpProvider: { triggerCharacters: ["(", "（", ",", "，"] },
  documentSymbolProvider: true,
  hoverProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
};

const textsIn = (list: unknown): string[] =>
  Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];

export function serve(disk: Disk): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(disk);
  const filenameOf = (uri: string) => workspace.filenameOf(uri);
  const programOf = ({ uri }: { uri: string }) => workspace.program(filenameOf(uri));

  function cursorOf({ textDocument, position }: TextDocumentPositionParams) {
    const program = programOf(textDocument);
    const [page] = program;
    const offset = offsetOf(page.file, position);
    return { program, page, offset, found: () => page.occurrenceAt(offset) };
  }

  const published = new WeakSet<Page>();
  let timer: NodeJS.Timeout | undefined;
  function publish(): void {
    for (const { uri, version } of documents.all()) {
      try {
        const [page] = programOf({ uri });
        if (!published.has(page))
          connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsOf(page, workspace) });
        published.add(page);
      } catch (error) {
        connection.console.error(`cannot check ${uri}: ${error}`);
      }
    }
  }
  function changed(uri: string): void {
    workspace.change(filenameOf(uri), documents.get(uri));
    clearTimeout(timer);
    timer = setTimeout(publish, PAUSE);
  }

  let mayWatch = false;
  connection.onInitialize(({ workspaceFolders, rootUri, initializationOptions: given, capabilities }) => {
    workspace.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(filenameOf);
    workspace.settings = { filters: textsIn(given?.filters), ignore: textsIn(given?.ignore) };
    mayWatch = Boolean(capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration);
    return { capabilities: CAPABILITIES, serverInfo: { name: "genvm" } };
  });
  connection.onInitialized(() => {
    const watchers = [{ globPattern: "**/*.{gl,genlang,krl,genson,json,jsonc,json5,txt,csv,tsv}" }];
    // A client that declines is still served.
    if (mayWatch) connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) if (!workspace.isOpen(filenameOf(uri))) changed(uri);
  });
  documents.onDidChangeContent(({ document }) => changed(document.uri));
  documents.onDidSave(({ document }) => changed(document.uri));
  documents.onDidClose(({ document: { uri } }) => {
    changed(uri);
    connection.sendDiagnostics({ uri, diagnostics: [] });
  });

  connection.onDefinition((params) => {
    const { program, found } = cursorOf(params);
    const occurrence = found();
    return occurrence && definitionOf(workspace, program, occurrence);
  });
  connection.onReferences((params) => {
    workspace.forget();
    const { page, found } = cursorOf(params);
    const binding = found()?.binding;
    return binding && referencesTo(workspace, page, binding, params.context?.includeDeclaration ?? true);
  });
  connection.onPrepareRename((params) => {
    const { page, found } = cursorOf(params);
    const occurrence = found();
    if (occurrence) requireRenamable(page, occurrence.binding);
    return occurrence && { range: rangeOf(page.file, occurrence), placeholder: occurrence.binding.name };
  });
  connection.onRenameRequest((params) => {
    workspace.forget();
    const { page, found } = cursorOf(params);
    const binding = found()?.binding;
    return binding && rename(workspace, page, binding, params.newName);
  });
  connection.onCompletion((params) => {
    const { page, offset } = cursorOf(params);
    return complete(page, offset);
  });
  connection.onSignatureHelp((params) => {
    const { page, offset } = cursorOf(params);
    return signatureHelp(page, offset);
  });
  connection.onHover((params) => {
    const { program, offset } = cursorOf(params);
    return hoverAt(workspace, program, offset);
  });
  connection.onDocumentSymbol(({ textDocument }) => outlineOf(programOf(textDocument)[0]));
  connection.languages.semanticTokens.on(({ textDocument }) => tokensOf(programOf(textDocument)[0]));

  documents.listen(connection);
  connection.listen();
}
