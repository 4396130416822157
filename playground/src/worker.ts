// Runs the generator off the page's thread. Bytes pass as the crate wasm-minimal-protocol has them pass.

import type { Job, Outcome } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  /** Takes the length of the request, and returns 0 unless its reply is an error's message. */
  answer: (length: number) => number;
}

/** Each request gets a fresh instance, so that none can leave memory or damage behind for the next. */
function answer({ module, request }: Job): Outcome<unknown> {
  // JSON can hold half of a surrogate pair, but Rust's strings cannot.
  const wellFormed = (_: string, value: unknown): unknown =>
    typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
  const bytes = new TextEncoder().encode(JSON.stringify(request, wellFormed));
  let reply = "";
  const instance = new WebAssembly.Instance(module, {
    typst_env: {
      wasm_minimal_protocol_write_args_to_buffer(address: number): void {
        new Uint8Array(generator.memory.buffer, address).set(bytes);
      },
      wasm_minimal_protocol_send_result_to_host(address: number, length: number): void {
        reply = new TextDecoder().decode(new Uint8Array(generator.memory.buffer, address, length));
      },
    },
  });
  const generator = instance.exports as unknown as Exports;
  return generator.answer(bytes.length) === 0 ? { reply: JSON.parse(reply) } : { error: reply };
}

self.onmessage = (event: MessageEvent<Job>): void => {
  try {
    self.postMessage(answer(event.data));
  } catch (cause) {
    const error = `The generator stopped, most likely for lack of memory or stack in the browser (${String(cause)}).`;
    self.postMessage({ error });
  }
};
