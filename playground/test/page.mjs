// Drives the built page in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";

import { DIST, editor, openExample, settled, start } from "./browser.mjs";

const { browser, address, stop } = await start();
after(stop);

/** A test with a fresh page, which may throw no error and may fetch nothing but its own files. */
function testPage(name, run, options = {}) {
  test(name, async () => {
    const page = await browser.newPage(options);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on("request", (request) => {
      const path = request.url().replace(address, "");
      if (request.method() !== "GET" || !["", ...readdirSync(DIST)].includes(path)) {
        faults.push(request.url());
      }
    });
    await page.goto(address);
    await settled(page);
    await run(page);
    assert.deepEqual(faults, []);
    await page.close();
  });
}

async function replaceText(page, name, text) {
  await editor(page, name).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function enter(page, spec, sample) {
  await replaceText(page, "Sample text", sample);
  await replaceText(page, "Spec", `%option token=u8\n${spec}`);
  await settled(page);
}

async function openTab(page, name) {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

async function choose(page, menu, label) {
  await page.locator(menu).selectOption({ label });
  await settled(page);
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const column = (page, number) => texts(page, `#match-rows td:nth-child(${number})`);
const litStates = (page, figure = 1) =>
  page.locator(`figure:nth-child(${figure}) .lit[data-state]`).evaluateAll((all) => all.map((node) => +node.dataset.state));
const linkTo = (json) => `${address}#1.${gzipSync(json).toString("base64url")}`;

test("the download is at most 1.5 MB", () => {
  const sizes = readdirSync(DIST).map((name) => gzipSync(readFileSync(join(DIST, name))).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) <= 1_500_000, sizes.join());
});

testPage("it opens on FLOAT, with the text coloured by rule", async (page) => {
  assert.deepEqual(await texts(page, "#sample .rule-0"), ["3.14159", "2.998E8", "-273.15", "1.5"]);
  assert.deepEqual((await column(page, 4)).slice(0, 5), ["Name", "none", "Equals", "none", "Float"]);
  assert.equal(await page.textContent("#summary"), "None");
});

testPage("places are right after wide characters, and captures are listed", async (page) => {
  await enter(page, '/* 😀é */\n%%\n(?<word>[a-z]+)(?<mark>!)? 1\nif 2\n"😀" 3', "😀é hi!");
  assert.deepEqual(await texts(page, "#spec .cm-lintRange-warning"), ["word", "mark", "if"]);
  assert.deepEqual(await texts(page, "#sample .match"), ["😀", "é", " ", "hi!"]);
  assert.deepEqual(await texts(page, "#sample .unmatched"), ["é", " "]);
  assert.deepEqual(await texts(page, "#match-rows td div"), ['word = "hi"', 'mark = "!"']);
  await enter(page, "%option bytes\n%%\n. 1", "é😀a");
  assert.equal((await column(page, 2)).length, 7);
});

testPage("an error is shown at its place, and its fix can be applied", async (page) => {
  await enter(page, "DIGIT [0-9]\n%%\n{DIGT}+ 1", "12");
  assert.equal(await page.textContent("#summary"), "1 error");
  assert.match(await page.textContent("#matches-message"), /until the errors/);
  await page.getByRole("button", { name: /Change it to/ }).click();
  await settled(page);
  assert.deepEqual(await column(page, 2), ['"12"']);
  await enter(page, '%include "other.l"\n%%\na 1', "");
  assert.match(await page.textContent("#findings"), /no other files/);
});

testPage("the steps of the subset construction are the textbook's", async (page) => {
  await openExample(page, "subset");
  assert.deepEqual(await texts(page, "figcaption"), ["ε-NFA, 11 states", "DFA, 5 states"]);
  assert.deepEqual([await litStates(page, 1), await litStates(page, 2)], [[0, 1, 2, 4, 7], [0]]);
  await page.click("#next");
  assert.match(await page.textContent("#caption"), /On a.* move to \{3,8\}.* a new state, 1/);
  assert.deepEqual([await litStates(page, 1), await litStates(page, 2)], [[1, 2, 3, 4, 6, 7, 8], [1]]);
  assert.equal(await page.locator(".node.unbuilt").count(), 3);
  await page.locator("#step").press("End");
  assert.equal(await page.locator(".unbuilt").count(), 0);
});

testPage("a match is stepped through at each stage", async (page) => {
  await openExample(page, "subset");
  for (const [stage, title, last] of [
    ["an ε-NFA", "ε-NFA, 11 states", [1, 2, 4, 5, 6, 7, 10]],
    ["a DFA", "DFA, 5 states", [4]],
    ["a minimal DFA", "Minimal DFA, 4 states", [3]],
  ]) {
    await choose(page, "#stage", stage);
    await page.locator("#step").press("End");
    assert.deepEqual([await texts(page, "figcaption"), await litStates(page)], [[title], last]);
    assert.match(await page.textContent("#caption"), /accepted is "babb"/);
  }
});

testPage("stepping through a match in the table ends as the table does", async (page) => {
  for (const [spec, sample] of [
    ["%option skip-bom\n%%\n^ab 1\nab 2\n\\n 3", "\uFEFFabab\nab"],
    ['%%\n[0-9]+"."(?![.]) 1\n[0-9] 2\n"."$ 3\n. 4', "1.."],
    ["%option bytes\n%%\n[\\x80-\\xbf]a 1\n(?s:.) 2", "éa"],
    ["%x B\n%%\na+/b*c { lex.begin(Mode::B); 1 }\n<B>b+c 2", `aa${"b".repeat(50)}c`],
  ]) {
    await enter(page, spec, sample);
    const [matches, rules] = [await column(page, 2), await column(page, 3)];
    assert.ok(matches.length > 1);
    for (const [row, text] of matches.entries()) {
      await page.getByRole("button", { name: "Step through" }).nth(row).click();
      await settled(page);
      await page.locator("#step").press("End");
      const caption = await page.textContent("#caption");
      assert.ok(caption.includes(`Rule ${parseInt(rules[row])} wins`) && caption.endsWith(`The match is ${text}.`), caption);
      await openTab(page, "Matches");
    }
  }
});

testPage("an automaton that is too large to draw is a table, in which a row is lit", async (page) => {
  await enter(page, "%%\n(a|b)*a(a|b){7} 1", "");
  await openTab(page, "Automata");
  assert.match(await page.textContent("figcaption"), /256 states: too large to draw/);
  assert.match(await page.textContent("figure .lit"), /^→ +0 /);
});

testPage("each example's Rust can be downloaded, and compiles", async (page) => {
  const folder = mkdtempSync(join(tmpdir(), "playground-"));
  for (const title of await texts(page, "#examples option")) {
    await openExample(page, title);
    assert.equal((await page.textContent("#summary")) === "None", !title.includes("mistakes"), title);
    await openTab(page, "Rust");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    await download.saveAs(join(folder, download.suggestedFilename()));
    execFileSync("rustc", ["lexer.rs", "--edition=2024", "--crate-type=lib", "--emit=metadata", "-Dwarnings"], { cwd: folder });
  }
  rmSync(folder, { recursive: true });
});

testPage("a slow spec is cancelled, by an edit or after a while", async (page) => {
  const slow = "%option max-work=2000000000 max-dfa-states=1000000\n%%\n(.{1,3000}a){1,20} ;";
  await page.clock.install();
  await replaceText(page, "Spec", slow);
  const workerHasEnded = page.workers()[0].waitForEvent("close");
  await enter(page, "%%\na 1", "a");
  await workerHasEnded;
  assert.deepEqual(await column(page, 2), ['"a"']);
  await replaceText(page, "Spec", slow);
  await page.clock.runFor(5000);
  assert.match(await page.textContent("#findings"), /cancelled after 5 seconds/);
  await enter(page, "%%\nb 1", "b");
  assert.deepEqual(await column(page, 2), ['"b"']);
});

testPage("a spec can nest as deeply as the command allows", async (page) => {
  const nested = (open, middle, close) => open.repeat(190) + middle + close.repeat(190);
  await enter(page, `%%\n${nested("(a", "", ")*")}b ${nested("{", "1", "}")}`, "aab");
  assert.deepEqual(await column(page, 2), ['"aab"']);
});

testPage("a user's text stays text", async (page) => {
  const markup = "<b id=x>&lt;";
  await enter(page, `%%\n"${markup}" 1\n"${markup}" 2\n(?<all>"</text><script>alert(1)</script>") 3`, `${markup}</text><script>alert(1)</script>`);
  assert.equal((await column(page, 2))[0], `"${markup}"`);
  for (const tab of ["Automata", "Rust"]) {
    await openTab(page, tab);
  }
  assert.ok((await texts(page, "svg text")).includes(`rule 1: "${markup}"`));
  assert.equal(await page.locator("#x, body script").count(), 0);
});

testPage("a link brings back the state", async (page) => {
  await enter(page, "WORD [a-zé]+\n%%\n{WORD} 1", "été");
  await openTab(page, "Automata");
  await choose(page, "#part", "definition WORD");
  await choose(page, "#stage", "an ε-NFA");
  await page.click("#share");
  await page.getByText("The link is copied").waitFor();
  const other = await browser.newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await settled(other);
  for (const selector of ["#spec .cm-line", "#sample .cm-line", "svg text"]) {
    assert.deepEqual(await texts(other, selector), await texts(page, selector));
  }
  await other.close();
}, { permissions: ["clipboard-read", "clipboard-write"] });

testPage("neither reloading nor opening an example loses the text", async (page) => {
  await page.click("#share");
  await page.waitForURL(/#1/);
  await replaceText(page, "Sample text", "mine");
  await page.waitForURL(address);
  await page.reload();
  await settled(page);
  await openExample(page, "of C");
  await page.getByRole("button", { name: "Bring back" }).click();
  await settled(page);
  assert.deepEqual([await column(page, 2), await column(page, 4)], [['"mine"'], ["Name"]]);
});

testPage("a damaged link gets a message, and changes nothing", async (page) => {
  const choice = { part: { kind: "mode", name: "INITIAL" }, stage: "dfa", text: "", matchIndex: null };
  const state = { spec: "%%\nz ;", sample: "z", tab: "matches", choice };
  const whole = linkTo(JSON.stringify(state));
  for (const link of [
    whole.slice(0, -5),
    `${whole.slice(0, -20)}AAAA${whole.slice(-16)}`,
    `${address}#%ZZ`,
    linkTo("null"),
    linkTo(JSON.stringify({ ...state, choice: { ...choice, stage: "other" } })),
    linkTo(JSON.stringify({ ...state, sample: "z".repeat(20_000_000) })),
  ]) {
    await page.goto(whole);
    await page.getByText("This link is damaged").waitFor({ state: "hidden" });
    await page.locator("#sample", { hasText: /z$/ }).waitFor();
    await page.goto(link);
    await page.getByText("This link is damaged").waitFor();
    assert.deepEqual(await texts(page, "#sample .cm-line"), ["z"]);
  }
});

testPage("the keyboard reaches the editors, the tabs and the steps", async (page) => {
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.id);
  const stops = [];
  while (stops.at(-1) !== "matches-tab" && stops.length < 12) {
    await page.keyboard.press("Tab");
    stops.push(await focused());
  }
  assert.deepEqual(stops, ["Example", "open-example", "share", "Spec", "Sample text", "matches-tab"]);
  await page.keyboard.press("ArrowRight");
  await settled(page);
  for (const key of [...Array(6).fill("Tab"), "Enter", "Enter"]) {
    await page.keyboard.press(key);
  }
  assert.equal(await page.textContent("#step-count"), "Step 3 of 8");
});

testPage("it fits a phone, and is dark if the system is", async (page) => {
  for (const tab of ["Matches", "Automata", "Rust"]) {
    await openTab(page, tab);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  }
  const red = async (property) => +(await page.evaluate((name) => getComputedStyle(document.body)[name], property)).match(/\d+/);
  assert.ok((await red("backgroundColor")) < 60 && (await red("color")) > 200);
}, { viewport: { width: 340, height: 700 }, colorScheme: "dark" });
