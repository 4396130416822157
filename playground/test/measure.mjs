// Prints how long an edit to the C example takes to show, and the size of the download.

import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { DIST, editor, openExample, settled, start } from "./browser.mjs";

const EDITS = 30;

const { browser, address, stop } = await start();
const page = await browser.newPage();
await page.goto(address);
await settled(page);
await openExample(page, "of C");

// Each key makes the first keyword longer, and so changes the automaton.
await editor(page, "Spec").getByText("auto").click();
await page.keyboard.press("Home");
const times = [];
for (let edit = 0; edit < EDITS; edit++) {
  await page.evaluate(() => {
    window.shown = new Promise((resolve) => {
      addEventListener("keydown", ({ timeStamp }) => {
        const afterPainting = () => setTimeout(() => resolve(performance.now() - timeStamp));
        const rows = document.getElementById("match-rows");
        new MutationObserver(() => requestAnimationFrame(afterPainting)).observe(rows, { childList: true });
      }, { once: true, capture: true });
    });
  });
  await page.keyboard.press("x");
  times.push(Math.round(await page.evaluate(() => window.shown)));
}
await stop();

const sorted = times.toSorted((a, b) => a - b);
console.log(`from a key to the painted matches: first ${times[0]} ms, median ${sorted[EDITS / 2]} ms, worst ${sorted.at(-1)} ms`);
for (const name of readdirSync(DIST)) {
  console.log(`${name}: ${gzipSync(readFileSync(`${DIST}/${name}`)).length} bytes with gzip`);
}
