// Starts the page, and handles its header: the examples and the links.

import { byId, element } from "./dom";
import { EXAMPLES, type Example, FIRST_EXAMPLE } from "./examples";
import { type State, fromFragment, toFragment } from "./state";
import { Workspace } from "./workspace";

const notice = byId("notice", HTMLParagraphElement);
const exampleMenu = byId("examples", HTMLSelectElement);

/** Browsers limit how often an address can be changed, so the page waits for a pause in the typing. */
const ADDRESS_DELAY_MS = 500;
let addressTimer: number | undefined;

/** Once anything has changed, the address follows the state, so that reloading the page loses nothing. */
function updateAddressSoon(state: State): void {
  clearTimeout(addressTimer);
  if (location.hash === "" && JSON.stringify(state) === JSON.stringify(FIRST_EXAMPLE.state)) {
    return;
  }
  // If the state is too long for a link, the address keeps the last one that was not.
  addressTimer = setTimeout(() => updateAddress(state).catch(() => {}), ADDRESS_DELAY_MS);
}

async function updateAddress(state: State): Promise<void> {
  history.replaceState(null, "", `#${await toFragment(state)}`);
}

/** Returns the state in the page's address, or null if there is none that can be used. */
async function linkedState(): Promise<State | null> {
  clearTimeout(addressTimer);
  notice.replaceChildren();
  if (location.hash === "") {
    return null;
  }
  const state = await fromFragment(location.hash.slice(1));
  if (state === null) {
    const message = "This link is damaged, so it was not opened. It may have been cut short when it was copied.";
    notice.append(element("strong", "error", message));
  }
  return state;
}

async function share(state: State): Promise<void> {
  await updateAddress(state);
  try {
    await navigator.clipboard.writeText(location.href);
    notice.replaceChildren("The link is copied. It holds the spec and the sample text, and no server stores them.");
  } catch {
    notice.replaceChildren("The link is in the address bar: copy it from there.");
  }
}

function openExample({ state, topLine }: Example): void {
  workspace.state = state;
  workspace.scrollSpecTo(topLine);
}

const linked = await linkedState();
const workspace = new Workspace(linked ?? FIRST_EXAMPLE.state, updateAddressSoon);
if (linked === null) {
  workspace.scrollSpecTo(FIRST_EXAMPLE.topLine);
}

addEventListener("hashchange", async () => {
  const state = await linkedState();
  if (state !== null) {
    workspace.state = state;
  }
});

exampleMenu.append(...EXAMPLES.map(({ title }) => new Option(title)));
byId("open-example", HTMLButtonElement).addEventListener("click", () => {
  openExample(EXAMPLES[exampleMenu.selectedIndex] ?? FIRST_EXAMPLE);
  notice.replaceChildren();
});

byId("share", HTMLButtonElement).addEventListener("click", () => {
  share(workspace.state).catch((error: Error) => notice.replaceChildren(element("strong", "error", error.message)));
});
