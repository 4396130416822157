// The requests and replies of ../generator. Offsets count units of UTF-16, as the editors do.

export interface Range {
  from: number;
  to: number;
}

export interface Finding extends Range {
  line: number;
  severity: "error" | "warning" | "info";
  name: string | null;
  message: string;
  details: string[];
  replacement: string | null;
}

export interface Highlight extends Range {
  kind: string;
}

export interface Rule {
  pattern: string;
  token: string | null;
  isSkipped: boolean;
}

export interface Match extends Range {
  /** Rules count from 1. Unmatched input is rule 0. */
  rule: number;
  mode: number;
  place: string;
  text: string;
  captures: { name: string; text: string | null }[];
  failure: string | null;
}

export interface Scan {
  rules: Rule[];
  matches: Match[];
  note: string | null;
}

export interface Analysis {
  findings: Finding[];
  highlights: Highlight[];
  definitions: string[];
  modes: string[];
  scan: Scan | null;
}

export interface Part {
  kind: "definition" | "mode";
  name: string;
}

export const STAGES = ["nfa", "subsets", "dfa", "minimal"] as const;

/** Which automaton to show, and the text to step through. */
export interface Choice {
  part: Part;
  stage: (typeof STAGES)[number];
  text: string;
  /** The index of a match in the sample text, to step through in place of `text`. */
  matchIndex: number | null;
}

export interface Drawing {
  title: string;
  isSvg: boolean;
  text: string;
}

export interface Marks {
  states: number[];
  arrows: { from: number; to: number }[];
  /** If the automaton is being built, the number of its states so far. */
  built: number | null;
}

export interface Step {
  caption: string;
  /** One for each drawing. */
  marks: Marks[];
}

export interface Automata {
  drawings: Drawing[];
  steps: Step[];
}

export type Request = { spec: string; sample: string } & (
  | { kind: "scan" }
  | ({ kind: "automaton" } & Choice)
  | { kind: "rust" }
);

/** The reply to each kind of request. */
export interface Replies {
  scan: Analysis;
  automaton: Automata;
  rust: string;
}

export type Outcome<T> = { reply: T } | { error: string };

/** What the page posts to a worker. */
export interface Job {
  module: WebAssembly.Module;
  request: Request;
}
