// The tab with the generated scanner.

import { rust } from "@codemirror/lang-rust";
import { syntaxHighlighting } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import { byId, element } from "./dom";
import type { Outcome } from "./protocol";

const view = new EditorView({ parent: byId("rust-code", HTMLDivElement) });
const downloadButton = byId("download", HTMLButtonElement);

const extensions = [
  lineNumbers(),
  rust(),
  syntaxHighlighting(classHighlighter),
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ "aria-label": "Generated Rust" }),
];

export function showRust(outcome: Outcome<string>): void {
  view.setState(EditorState.create({ doc: "reply" in outcome ? outcome.reply : "", extensions }));
  byId("rust-message", HTMLParagraphElement).textContent = "error" in outcome ? outcome.error : "";
  downloadButton.disabled = "error" in outcome;
}

/** Keeps the scanner of an earlier spec from being downloaded. */
export function markRustStale(): void {
  downloadButton.disabled = true;
}

downloadButton.addEventListener("click", () => {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([view.state.doc.toString()], { type: "text/x-rust" }));
  link.download = "lexer.rs";
  link.click();
  URL.revokeObjectURL(link.href);
});
