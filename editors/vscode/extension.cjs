const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("genvm");
  // On Windows npm installs a command as a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  const path = settings.get("path");
  const server = { command: shell && path.includes(" ") ? `"${path}"` : path, args: ["lsp"], options: { shell } };
  client = new LanguageClient("genvm", "genvm", server, {
    documentSelector: [{ language: "genlang" }, { language: "krl", scheme: "file" }],
    initializationOptions: { filters: settings.get("filters"), ignore: settings.get("ignore") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
