// The tabs above the results. As WAI-ARIA's pattern has it, the arrow keys move between them.

import { byId } from "./dom";

export const TAB_NAMES = ["matches", "automata", "rust"] as const;
export type TabName = (typeof TAB_NAMES)[number];

const STEP_OF_KEY: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

function tabButton(name: TabName): HTMLButtonElement {
  return byId(`${name}-tab`, HTMLButtonElement);
}

export class Tabs {
  private current: TabName = "matches";

  constructor(private readonly onSelect: () => void) {
    for (const [index, name] of TAB_NAMES.entries()) {
      tabButton(name).addEventListener("click", () => this.select(name));
      tabButton(name).addEventListener("keydown", ({ key }) => {
        const step = STEP_OF_KEY[key];
        const neighbour = step === undefined ? undefined : TAB_NAMES.at((index + step) % TAB_NAMES.length);
        if (neighbour !== undefined) {
          this.select(neighbour);
          tabButton(neighbour).focus();
        }
      });
    }
  }

  get selected(): TabName {
    return this.current;
  }

  select(selected: TabName): void {
    this.current = selected;
    for (const name of TAB_NAMES) {
      tabButton(name).setAttribute("aria-selected", String(name === selected));
      tabButton(name).tabIndex = name === selected ? 0 : -1;
      byId(name, HTMLDivElement).hidden = name !== selected;
    }
    this.onSelect();
  }
}
