// Starts the language server, and offers the preview.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { projectOf, startWatch } = require("./preview");

let client;
const previews = new Map(); // by project

function activate(context) {
  const settings = vscode.workspace.getConfiguration("calcpkg");
  const library = settings.get("library") ? ["--library", settings.get("library")] : [];
  // Windows looks for a program in the current folder first, so that is never the project's.
  const program = { command: settings.get("program"), options: { cwd: context.extensionPath } };
  const files = vscode.workspace.createFileSystemWatcher("**/{project.toml,inputs/**,report/**,sheets/**,data/**}");
  client = new LanguageClient(
    "calcpkg",
    { ...program, args: ["lsp", ...library] },
    {
      documentSelector: [
        { scheme: "file", pattern: "**/*.md" },
        { scheme: "file", pattern: "**/*.toml" },
      ],
      synchronize: { fileEvents: files },
    },
  );
  context.subscriptions.push(
    files,
    vscode.commands.registerCommand("calcpkg.preview", () => openPreview(program, library)),
  );
  client.start().catch(() => {
    vscode.window.showErrorMessage(`${program.command} did not start. Give its full path in the setting calcpkg.program.`);
  });
}

async function openPreview(program, library) {
  const file = vscode.window.activeTextEditor?.document.uri;
  if (file?.scheme !== "file") {
    vscode.window.showErrorMessage("Open a file of a calcpkg project first.");
    return;
  }
  const project = projectOf(file.fsPath);
  if (!previews.has(project)) {
    const watch = startWatch(program, [project, ...library]);
    watch.child.on("close", () => previews.delete(project));
    previews.set(project, watch);
  }
  try {
    const address = await vscode.env.asExternalUri(vscode.Uri.parse(await previews.get(project).address));
    await vscode.commands.executeCommand("simpleBrowser.api.open", address, { viewColumn: vscode.ViewColumn.Beside });
  } catch (error) {
    vscode.window.showErrorMessage(error.message);
  }
}

function deactivate() {
  previews.forEach((watch) => watch.child.kill());
  return client?.isRunning() ? client.stop() : undefined;
}

module.exports = { activate, deactivate };
