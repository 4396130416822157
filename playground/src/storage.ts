// Keeps the state for as long as the browser's tab lasts, so that reloading the page loses nothing.

import { type State, isState } from "./state";

const KEY = "lexgen-playground";

/** Returns false if the browser will not keep the state, because it is too large or storage is off. */
export function saveState(state: State): boolean {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(state));
    return true;
  } catch {
    return false;
  }
}

export function savedState(): State | null {
  try {
    const state: unknown = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
    return isState(state) ? state : null;
  } catch {
    return null;
  }
}
