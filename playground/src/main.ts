// Starts the page, and handles its header: the examples and the links.

import { button, byId, element } from "./dom";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples";
import { type State, fromFragment, toFragment } from "./state";
import { saveState, savedState } from "./storage";
import { Workspace } from "./workspace";

const notice = byId("notice", HTMLParagraphElement);
const exampleMenu = byId("examples", HTMLSelectElement);

/** As JSON, the state that the page had when its address was last opened or shared. */
let stateAtLink: string | null = null;

function showError(message: string): void {
  notice.replaceChildren(element("strong", "error", message));
}

function onChange(state: State): void {
  if (!saveState(state)) {
    showError("The browser will not keep this text, so reloading the page would lose it.");
  }
  // A link that no longer tells the truth is taken out of the address, or a reload would bring it back.
  if (stateAtLink !== null && stateAtLink !== JSON.stringify(state)) {
    stateAtLink = null;
    history.replaceState(null, "", location.pathname + location.search);
  }
}

/** Returns the state in the page's address, or null if there is none that can be used. */
async function linkedState(): Promise<State | null> {
  stateAtLink = null;
  if (location.hash === "") {
    return null;
  }
  const state = await fromFragment(location.hash.slice(1));
  if (state === null) {
    showError("This link is damaged, so it was not opened. It may have been cut short when it was copied.");
  }
  return state;
}

/** Opens another state, and offers the way back if that replaces any text. */
function open(state: State): void {
  const before = workspace.state;
  workspace.state = state;
  notice.replaceChildren();
  if (before.spec !== state.spec || before.sample !== state.sample) {
    notice.append(button("Bring back the text that was here", () => open(before)));
  }
}

async function share(): Promise<void> {
  const state = workspace.state;
  history.replaceState(null, "", `#${await toFragment(state)}`);
  stateAtLink = JSON.stringify(state);
  try {
    await navigator.clipboard.writeText(location.href);
    notice.replaceChildren("The link is copied. It holds the spec and the sample text, and no server stores them.");
  } catch {
    notice.replaceChildren("The link is in the address bar: copy it from there.");
  }
}

const restored = (await linkedState()) ?? savedState();
const workspace = new Workspace(restored ?? FIRST_EXAMPLE.state, onChange);
stateAtLink = JSON.stringify(workspace.state);
if (restored === null) {
  workspace.scrollSpecTo(FIRST_EXAMPLE.topLine);
}

addEventListener("hashchange", async () => {
  const state = await linkedState();
  if (state !== null) {
    open(state);
  }
  stateAtLink = JSON.stringify(workspace.state);
});

exampleMenu.append(...EXAMPLES.map(({ title }) => new Option(title)));
byId("open-example", HTMLButtonElement).addEventListener("click", () => {
  const { state, topLine } = EXAMPLES[exampleMenu.selectedIndex] ?? FIRST_EXAMPLE;
  open(state);
  workspace.scrollSpecTo(topLine);
  if (state.tab === "automata") {
    workspace.scrollToResults();
  }
});

byId("share", HTMLButtonElement).addEventListener("click", () => {
  share().catch((error: Error) => showError(error.message));
});
