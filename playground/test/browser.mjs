// Serves the built page on loopback, and opens it in the Chromium on the path, or the one that CHROMIUM names.

import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";

import { context } from "esbuild";
import { chromium } from "playwright-core";

export const DIST = fileURLToPath(new URL("../dist", import.meta.url));

export async function start() {
  const server = await context({});
  const { port } = await server.serve({ servedir: DIST, host: "127.0.0.1", port: 0 });
  const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });
  const stop = () => Promise.all([browser.close(), server.dispose()]);
  return { browser, address: `http://127.0.0.1:${port}/`, stop };
}

export async function settled(page) {
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });
}

export async function openExample(page, title) {
  const label = await page.locator("#examples option", { hasText: title }).textContent();
  await page.getByLabel("Example").selectOption({ label });
  await page.getByRole("button", { name: "Open" }).click();
  await settled(page);
}

export function editor(page, name) {
  return page.getByRole("textbox", { name, exact: true });
}
