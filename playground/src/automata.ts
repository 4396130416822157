// The tab that draws a definition or a mode, and steps through it.

import { byId } from "./dom";
import { Figure } from "./figure";
import { type Analysis, type Automata, type Choice, type Outcome, type Part, STAGES, type Step } from "./protocol";

const partMenu = byId("part", HTMLSelectElement);
const stageMenu = byId("stage", HTMLSelectElement);
const textField = byId("text", HTMLInputElement);
const fitBox = byId("fit", HTMLInputElement);
const slider = byId("step", HTMLInputElement);
const caption = byId("caption", HTMLParagraphElement);
const message = byId("automata-message", HTMLParagraphElement);
const drawings = byId("drawings", HTMLDivElement);
const nextButton = byId("next", HTMLButtonElement);

export class AutomataTab {
  private parts: Part[] = [];
  private figures: Figure[] = [];
  private steps: Step[] = [];

  /** `onChoose` is called when the user has changed the choice. */
  constructor(
    private current: Choice,
    onChoose: () => void,
  ) {
    const change = (changes: Partial<Choice>): void => {
      this.choice = { ...this.current, ...changes };
      onChoose();
    };
    partMenu.addEventListener("change", () => change({ part: this.parts[partMenu.selectedIndex], matchIndex: null }));
    stageMenu.addEventListener("change", () => change({ stage: STAGES[stageMenu.selectedIndex] }));
    textField.addEventListener("input", () => change({ text: textField.value, matchIndex: null }));
    fitBox.addEventListener("change", () => drawings.classList.toggle("fitted", fitBox.checked));
    slider.addEventListener("input", () => this.goTo(slider.valueAsNumber));
    byId("back", HTMLButtonElement).addEventListener("click", () => this.goTo(slider.valueAsNumber - 1));
    nextButton.addEventListener("click", () => this.goTo(slider.valueAsNumber + 1));
  }

  get choice(): Choice {
    return this.current;
  }

  set choice(choice: Choice) {
    this.current = choice;
    partMenu.selectedIndex = this.indexOfChosenPart();
    stageMenu.value = choice.stage;
    if (textField.value !== choice.text) {
      textField.value = choice.text;
    }
    textField.placeholder = choice.matchIndex === null ? "" : `match ${choice.matchIndex + 1} of the sample`;
    byId("text-label", HTMLLabelElement).hidden = choice.stage === "subsets";
    slider.valueAsNumber = 0;
  }

  /** Fills the menu with the spec's parts, and keeps the choice to what a sound spec and the sample still have. */
  offerParts({ modes, definitions, scan }: Analysis): void {
    this.parts = [
      ...modes.map((name): Part => ({ kind: "mode", name })),
      ...definitions.map((name): Part => ({ kind: "definition", name })),
    ];
    partMenu.replaceChildren(...this.parts.map(({ kind, name }) => new Option(`${kind} ${name}`)));
    if (scan !== null && this.current.matchIndex !== null) {
      const name = modes[scan.matches[this.current.matchIndex]?.mode ?? -1];
      this.choice = { ...this.current, ...(name === undefined ? { matchIndex: null } : { part: { kind: "mode", name } }) };
    }
    const [first] = this.parts;
    if (this.indexOfChosenPart() < 0 && scan !== null && first !== undefined) {
      this.choice = { ...this.current, part: first };
    }
    partMenu.selectedIndex = this.indexOfChosenPart();
  }

  show(outcome: Outcome<Automata>): void {
    const automata = "reply" in outcome ? outcome.reply : { drawings: [], steps: [] };
    message.textContent = "error" in outcome ? outcome.error : "";
    // A figure that has not changed stays on the page, and so keeps its scrolling.
    const isUnchanged =
      automata.drawings.length === this.figures.length &&
      automata.drawings.every((drawing, index) => drawing.text === this.figures[index]?.drawing.text);
    if (!isUnchanged) {
      this.figures = automata.drawings.map((drawing) => new Figure(drawing));
      drawings.replaceChildren(...this.figures.map((figure) => figure.element));
    }
    this.steps = automata.steps;
    slider.max = String(Math.max(0, this.steps.length - 1));
    this.goTo(slider.valueAsNumber);
  }

  /** Goes on to the match of the sample with this index, which is in `mode`. */
  followMatch(matchIndex: number, mode: string): void {
    const stage = this.current.stage === "subsets" ? "dfa" : this.current.stage;
    this.choice = { part: { kind: "mode", name: mode }, stage, text: "", matchIndex };
  }

  focus(): void {
    nextButton.focus({ preventScroll: true });
  }

  private indexOfChosenPart(): number {
    return this.parts.findIndex(({ kind, name }) => kind === this.current.part.kind && name === this.current.part.name);
  }

  private goTo(wanted: number): void {
    // The slider keeps its value within the steps that there are.
    slider.valueAsNumber = wanted;
    const stepsSoFar = this.steps.slice(0, slider.valueAsNumber + 1);
    byId("step-count", HTMLSpanElement).textContent = `Step ${stepsSoFar.length} of ${this.steps.length}`;
    caption.textContent = stepsSoFar.at(-1)?.caption ?? "";
    for (const [index, figure] of this.figures.entries()) {
      figure.mark(stepsSoFar.map((step) => step.marks[index]));
    }
  }
}
