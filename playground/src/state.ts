// All that a link holds, and its form there: `1.` and then JSON, compressed by gzip, in base64url.
// A browser sends no server the part of an address after `#`.

import { type Choice, STAGES } from "./protocol";
import { TAB_NAMES, type TabName } from "./tabs";

export interface State {
  spec: string;
  sample: string;
  tab: TabName;
  choice: Choice;
}

const VERSION_PREFIX = "1.";
/** A short link can unpack to gigabytes, so unpacking stops here. */
const MAX_JSON_BYTES = 1 << 20;

export async function toFragment(state: State): Promise<string> {
  const json = new Blob([JSON.stringify(state)]);
  if (json.size > MAX_JSON_BYTES) {
    throw new Error("The spec and the sample text are too long for a link: together they can have 1 MB.");
  }
  const packed = new Response(json.stream().pipeThrough(new CompressionStream("gzip")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return VERSION_PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Returns null if the fragment is damaged. Gzip's checksum shows any change to it. */
export async function fromFragment(fragment: string): Promise<State | null> {
  if (!fragment.startsWith(VERSION_PREFIX)) {
    return null;
  }
  try {
    const base64 = fragment.slice(VERSION_PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    const state: unknown = await new Response(unpacked.pipeThrough(sizeLimit())).json();
    return isState(state) ? state : null;
  } catch {
    return null;
  }
}

function sizeLimit(): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > MAX_JSON_BYTES) {
        throw new RangeError("the link holds too much");
      }
      controller.enqueue(chunk);
    },
  });
}

export function isState(value: unknown): value is State {
  const { spec, sample, tab, choice } = Object(value) as Partial<State>;
  const { part, stage, text, matchIndex } = Object(choice) as Partial<Choice>;
  return (
    [spec, sample, text, part?.name].every((field) => typeof field === "string") &&
    TAB_NAMES.some((name) => name === tab) &&
    STAGES.some((name) => name === stage) &&
    (part?.kind === "mode" || part?.kind === "definition") &&
    (matchIndex === null || (Number.isInteger(matchIndex) && Number(matchIndex) >= 0))
  );
}
