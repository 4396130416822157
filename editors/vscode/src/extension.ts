// Starts `lexgen lsp` for the specs that are open.

import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

export async function activate(context: ExtensionContext): Promise<void> {
  const command: string = workspace.getConfiguration("lexgen").get("path", "lexgen");
  const client: LanguageClient = new LanguageClient(
    "lexgen",
    { command, args: ["lsp"] },
    { documentSelector: [{ language: "lexgen" }] },
  );
  context.subscriptions.push(client);
  await client.start();
}
