// Shows the matches in the sample text: as colours there, and as a table.

import { button, byId, element } from "./dom";
import type { Editor } from "./editor";
import type { Match, Rule, Scan } from "./protocol";

/** The number of the classes `rule-0`, `rule-1` and so on in the style sheet. */
const COLOUR_COUNT = 8;
const MAX_ROWS = 300;
const MAX_TEXT_SHOWN = 80;

const rows = byId("match-rows", HTMLTableSectionElement);
const message = byId("matches-message", HTMLParagraphElement);

/** `stepThrough` is called when the user wants to follow a match through its mode's automaton. */
export function showMatches(scan: Scan, modes: string[], editor: Editor, stepThrough: (index: number, mode: string) => void): void {
  const ruleOf = (match: Match): Rule | undefined => scan.rules[match.rule - 1];
  editor.colour(
    scan.matches.map((match) => {
      const rule = ruleOf(match);
      const title = rule ? `rule ${match.rule}: ${rule.pattern}` : "no rule matches this";
      return { from: match.from, to: match.to, className: colourOf(match, rule), title };
    }),
  );

  const row = (match: Match, index: number): HTMLTableRowElement => {
    const rule = ruleOf(match);
    const mode = modes[match.mode] ?? "";
    const cells = [
      element("td", "faint", match.place),
      element("td", "", element("span", colourOf(match, rule), shortened(match.text))),
      rule
        ? element("td", "", element("span", "faint", `${match.rule} `), rule.pattern)
        : element("td", "error", match.failure === null ? "unmatched" : `unmatched: ${match.failure}`),
      rule?.isSkipped ? element("td", "faint", "none") : element("td", "", rule?.token ?? ""),
      element("td", "", ...match.captures.map(captureLine)),
      element("td", "", mode),
      element("td", "", button("Step through", () => stepThrough(index, mode))),
    ];
    return element("tr", "", ...cells);
  };
  rows.replaceChildren(...scan.matches.slice(0, MAX_ROWS).map(row));

  const notes = [scan.note];
  if (scan.matches.length > MAX_ROWS) {
    notes.push(`The table has only the first ${MAX_ROWS} matches.`);
  } else if (scan.matches.length === 0 && scan.note === null) {
    notes.push("There is no match yet. Type some sample text.");
  }
  message.textContent = notes.join(" ").trim();
}

export function showNoMatches(reason: string, editor: Editor): void {
  editor.colour([]);
  rows.replaceChildren();
  message.textContent = reason;
}

function colourOf(match: Match, rule: Rule | undefined): string {
  if (rule === undefined) {
    return "match unmatched";
  }
  return rule.isSkipped ? "match skipped" : `match rule-${(match.rule - 1) % COLOUR_COUNT}`;
}

function captureLine({ name, text }: Match["captures"][number]): HTMLDivElement {
  return text === null ? element("div", "faint", `${name} is not set`) : element("div", "", `${name} = ${shortened(text)}`);
}

function shortened(text: string): string {
  const characters = [...text.slice(0, 2 * MAX_TEXT_SHOWN + 1)];
  return characters.length > MAX_TEXT_SHOWN ? `${characters.slice(0, MAX_TEXT_SHOWN).join("")}…` : text;
}
