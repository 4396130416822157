// The examples in the menu.

import c from "../../examples/c/c.l";
import float from "../../examples/float/float.l";
import dates from "../examples/dates.l";
import mistakes from "../examples/mistakes.l";
import strings from "../examples/strings.l";
import textbook from "../examples/textbook.l";
import type { Choice, Part } from "./protocol";
import type { State } from "./state";

export interface Example {
  title: string;
  /** The line of the spec that is scrolled to the top, so that the rules are in sight. */
  topLine: number;
  state: State;
}

function choice(kind: Part["kind"], name: string, text: string, stage: Choice["stage"] = "minimal"): Choice {
  return { part: { kind, name }, stage, text, matchIndex: null };
}

const C_SAMPLE = `/* Counts the lines of a string. */
static int count_lines(const char *text) {
    int lines = 0;
    for (; *text != '\\0'; text++)
        lines += *text == '\\n';
    printf("%d lines, or %.1e\\n", lines, lines * 1.0);
    return lines;
}
`;

export const FIRST_EXAMPLE: Example = {
  title: "FLOAT: numbers and names",
  topLine: 12,
  state: {
    spec: float,
    sample: "pi = 3.14159\nlight = 2.998E8 /* metres a second */\ncold = -273.15\nodd = 1.5E\n",
    tab: "matches",
    choice: choice("definition", "FLOAT", "-1.5E3"),
  },
};

export const EXAMPLES: Example[] = [
  FIRST_EXAMPLE,
  {
    title: "The subset construction",
    topLine: 1,
    state: {
      spec: textbook,
      sample: "abb babb abab\n",
      tab: "automata",
      choice: choice("definition", "ABB", "babb", "subsets"),
    },
  },
  {
    title: "Captures: dates",
    topLine: 1,
    state: {
      spec: dates,
      sample: "2026-03-01T10:30 user=ada\n1999-12-31 status=404\n",
      tab: "matches",
      choice: choice("definition", "DATE", "1999-12-31"),
    },
  },
  {
    title: "Modes: strings with code inside",
    topLine: 1,
    state: {
      spec: strings,
      sample: 'greeting + "Hello, {name + "!"}\\n"\n',
      tab: "matches",
      choice: choice("mode", "STRING", "\\n"),
    },
  },
  {
    title: "The tokens of C",
    topLine: 14,
    state: { spec: c, sample: C_SAMPLE, tab: "matches", choice: choice("definition", "NUMBER", "1.5e+3f") },
  },
  {
    title: "Warnings: a spec with mistakes",
    topLine: 1,
    state: { spec: mistakes, sample: "if a^b + 12, c\n", tab: "matches", choice: choice("mode", "INITIAL", "if") },
  },
];
