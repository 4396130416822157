// Shows a spec's findings at their places in its editor, and as a list.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";

import { button, byId, element } from "./dom";
import type { Editor } from "./editor";
import type { Finding } from "./protocol";

const MAX_SHOWN = 100;

const list = byId("findings", HTMLUListElement);
const summary = byId("summary", HTMLSpanElement);

export function showFindings(findings: Finding[], editor: Editor): void {
  const shown = findings.slice(0, MAX_SHOWN);
  editor.view.dispatch(setDiagnostics(editor.view.state, shown.map(asDiagnostic)));
  list.replaceChildren(...shown.map((finding) => listItem(finding, editor)));
  list.inert = false;
  summary.textContent = summarize(findings);
}

/** The list's places and fixes are for the text as it was, so it cannot be used until it is renewed. */
export function markFindingsStale(): void {
  list.inert = true;
}

export function showFailure(message: string, editor: Editor): void {
  showFindings([], editor);
  list.append(element("li", "error", message));
  summary.textContent = "Not checked";
}

function summarize(findings: Finding[]): string {
  const count = (severity: Finding["severity"], noun: string): string[] => {
    const number = findings.filter((finding) => finding.severity === severity).length;
    return number === 0 ? [] : [`${number} ${noun}${number === 1 ? "" : "s"}`];
  };
  return [...count("error", "error"), ...count("warning", "warning"), ...count("info", "note")].join(", ") || "None";
}

function asDiagnostic({ from, to, severity, message, details }: Finding): Diagnostic {
  return { from, to, severity, message: [message, ...details].join("\n") };
}

/** Sets what is between backticks as code, unless a backtick of the user's own leaves them unpaired. */
function withCode(text: string): (Node | string)[] {
  const parts = text.split("`");
  if (parts.length % 2 === 0) {
    return [text];
  }
  return parts.map((part, index) => (index % 2 === 0 ? part : element("code", "", part)));
}

function listItem(finding: Finding, editor: Editor): HTMLLIElement {
  const { from, to, line, severity, name, message, details, replacement } = finding;
  const item = element("li", severity);
  item.append(button(`Line ${line}`, () => editor.select(finding)), " ", element("strong", "", ...withCode(message)));
  if (name !== null) {
    item.append(" ", element("span", "faint", name));
  }
  item.append(...details.map((detail) => element("div", "", ...withCode(detail))));
  if (replacement !== null) {
    const fix = (): void => {
      editor.view.dispatch({ changes: { from, to, insert: replacement } });
      editor.select({ from, to: from + replacement.length });
    };
    item.append(element("div", "", button(replacement === "" ? "Remove it" : `Change it to ${replacement}`, fix)));
  }
  return item;
}
