// One automaton on the page, as a picture or as a table, in which states can be lit.

import { element } from "./dom";
import type { Drawing, Marks } from "./protocol";

export class Figure {
  readonly element: HTMLElement;
  private readonly scroller: HTMLDivElement;

  constructor(readonly drawing: Drawing) {
    this.scroller = element("div", "scroller", drawing.isSvg ? picture(drawing) : table(drawing));
    // With this, the arrow keys can scroll it.
    this.scroller.tabIndex = 0;
    this.element = element("figure", "", element("figcaption", "", drawing.title), this.scroller);
  }

  /** Lights what the last of `marks` names. If the automaton is being built, what is yet to come is faint. */
  mark(marks: (Marks | undefined)[]): void {
    const now = marks.at(-1);
    const built = now?.built ?? Infinity;
    const litStates = new Set(now?.states);
    for (const node of this.scroller.querySelectorAll<HTMLElement | SVGElement>("[data-state]")) {
      const state = Number(node.dataset.state);
      node.classList.toggle("lit", litStates.has(state));
      node.classList.toggle("unbuilt", state >= built);
    }
    const arrowKeys = (step?: Marks): string[] => step?.arrows.map(({ from, to }) => `${from} ${to}`) ?? [];
    const litArrows = new Set(arrowKeys(now));
    const builtArrows = built === Infinity ? null : new Set(marks.flatMap(arrowKeys));
    for (const arrow of this.scroller.querySelectorAll<SVGElement>("[data-from]")) {
      const key = `${arrow.dataset.from} ${arrow.dataset.to}`;
      arrow.classList.toggle("lit", litArrows.has(key));
      arrow.classList.toggle("unbuilt", builtArrows !== null && !builtArrows.has(key));
    }
    this.scrollToLitState();
  }

  /** Scrolls the figure alone, so that the buttons for stepping stay where they are. */
  private scrollToLitState(): void {
    const lit = this.scroller.querySelector("[data-state].lit")?.getBoundingClientRect();
    if (lit === undefined) {
      return;
    }
    const view = this.scroller.getBoundingClientRect();
    if (this.drawing.isSvg && (lit.left < view.left || lit.right > view.right)) {
      this.scroller.scrollLeft += lit.left - view.left - (view.width - lit.width) / 2;
    }
    if (lit.top < view.top || lit.bottom > view.bottom) {
      this.scroller.scrollTop += lit.top - view.top - (view.height - lit.height) / 2;
    }
  }
}

/** The generator has escaped all the user's text in the SVG. */
function picture({ text, title }: Drawing): Element {
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  // The page's style sheet has colours for both light and dark, in place of the file's own.
  svg.querySelector("style")?.remove();
  svg.querySelector("rect")?.remove();
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", title);
  return svg;
}

function table({ text }: Drawing): Element {
  const [heading = "", ...lines] = text.trimEnd().split("\n");
  const made = element("pre", "", element("div", "heading", heading));
  for (const [state, line] of lines.entries()) {
    const row = made.appendChild(element("div", "", line));
    row.dataset.state = String(state);
  }
  return made;
}
