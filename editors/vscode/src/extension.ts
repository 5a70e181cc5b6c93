// Starts `desvc lsp` for .des files.

import { window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(): Promise<void> {
  const settings = workspace.getConfiguration("desvc");
  const command = settings.get<string>("path", "desvc");
  const args = ["lsp", "--timeout", String(settings.get<number>("timeout", 60))];
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "des" }));
  client = new LanguageClient("desvc", "desvc", { command, args }, { documentSelector });
  try {
    await client.start();
  } catch {
    client = undefined;
    void window.showErrorMessage(`"${command}" does not start. Install desvc, or set desvc.path to its executable.`);
  }
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
