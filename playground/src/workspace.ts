// The two editors and the results, kept up to date with each other.

import { lintGutter } from "@codemirror/lint";
import { EditorView } from "@codemirror/view";

import { AutomataTab } from "./automata";
import { byId } from "./dom";
import { Editor } from "./editor";
import { markFindingsStale, showFailure, showFindings } from "./findings";
import { Generator } from "./generator";
import { showMatches, showNoMatches } from "./matches";
import type { Analysis, Outcome } from "./protocol";
import { markRustStale, showRust } from "./rust";
import type { State } from "./state";
import { Tabs } from "./tabs";

function setBusy(id: string, isBusy: boolean): void {
  byId(id, HTMLElement).ariaBusy = String(isBusy);
}

export class Workspace {
  private readonly spec = new Editor("spec", "Spec", () => this.analyse(), lintGutter());
  private readonly sample = new Editor("sample", "Sample text", () => this.analyse(), EditorView.lineWrapping);
  private readonly tabs = new Tabs(() => this.updateTab());
  private readonly automata: AutomataTab;
  /** The tabs have their own generator, so that a slow picture does not hold up the findings. */
  private readonly analyser = new Generator();
  private readonly tabGenerator = new Generator();

  /** `onChange` is called after each change of the state. */
  constructor(
    state: State,
    private readonly onChange: (state: State) => void,
  ) {
    this.automata = new AutomataTab(state.choice, () => this.updateTab());
    this.state = state;
  }

  get state(): State {
    return { spec: this.spec.text, sample: this.sample.text, tab: this.tabs.selected, choice: this.automata.choice };
  }

  set state({ spec, sample, tab, choice }: State) {
    this.automata.choice = choice;
    this.spec.text = spec;
    this.sample.text = sample;
    this.tabs.select(tab);
    this.analyse();
  }

  /** Scrolls the spec so that this line, counted from 1, is at the top. */
  scrollSpecTo(line: number): void {
    // The editor's own way to scroll a line into view would scroll the page too.
    this.spec.view.requestMeasure({
      read: (view) => view.lineBlockAt(view.state.doc.line(Math.min(line, view.state.doc.lines)).from).top,
      write: (top, view) => view.scrollDOM.scrollTo(0, top),
    });
  }

  scrollToResults(): void {
    byId("results", HTMLElement).scrollIntoView();
  }

  private analyse(): void {
    markFindingsStale();
    markRustStale();
    this.tabGenerator.cancel();
    setBusy("findings-pane", true);
    setBusy("results", true);
    this.analyser.ask({ kind: "scan", spec: this.spec.text, sample: this.sample.text }, (outcome) => {
      this.showAnalysis(outcome);
      setBusy("findings-pane", false);
      this.updateTab();
    });
    this.onChange(this.state);
  }

  private showAnalysis(outcome: Outcome<Analysis>): void {
    if ("error" in outcome) {
      showFailure(outcome.error, this.spec);
      showNoMatches(outcome.error, this.sample);
      return;
    }
    const { findings, highlights, modes, scan } = outcome.reply;
    showFindings(findings, this.spec);
    this.spec.colour(highlights.map(({ from, to, kind }) => ({ from, to, className: `spec-${kind}` })));
    this.automata.offerParts(outcome.reply);
    if (scan === null) {
      showNoMatches("There are no matches until the errors in the spec are fixed.", this.sample);
    } else {
      showMatches(scan, modes, this.sample, (index, mode) => this.stepThrough(index, mode));
    }
  }

  /** Only the tab that is open is worked out. */
  private updateTab(): void {
    const texts = { spec: this.spec.text, sample: this.sample.text };
    setBusy("results", this.tabs.selected !== "matches");
    if (this.tabs.selected === "automata") {
      this.tabGenerator.ask({ kind: "automaton", ...texts, ...this.automata.choice }, (outcome) => {
        this.automata.show(outcome);
        setBusy("results", false);
      });
    } else if (this.tabs.selected === "rust") {
      this.tabGenerator.ask({ kind: "rust", ...texts }, (outcome) => {
        showRust(outcome);
        setBusy("results", false);
      });
    } else {
      this.tabGenerator.cancel();
    }
    this.onChange(this.state);
  }

  private stepThrough(index: number, mode: string): void {
    this.automata.followMatch(index, mode);
    this.tabs.select("automata");
    this.automata.focus();
    this.scrollToResults();
  }
}
