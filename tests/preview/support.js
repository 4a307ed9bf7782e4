// Starts `pasta preview` on a ghost and opens its page in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";
import { PNG } from "pngjs";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const pasta = join(repository, "target/debug/pasta");
const PATIENCE_MS = 60_000;
/** The server seems this slow, so a test that counts on a quick answer fails on every machine. */
const LAG_MS = Number(process.env.LAG_MS ?? 100);

export function launch() {
  const onPath = () => execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

export function serve(path, language = "en") {
  return listen(pasta, ["preview", path, "--port", "0", "--lang", language]);
}

/** Starts a command that prints its address. */
export async function listen(command, args, env = process.env) {
  const server = spawn(command, args, { env, stdio: ["ignore", "pipe", "ignore"] });
  const [url] = await once(createInterface(server.stdout), "line", {
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  return { server, url };
}

/** Retries until `read` gives the expected value, or one that matches it. */
export async function eventually(read, expected) {
  const check = expected instanceof RegExp ? assert.match : assert.deepEqual;
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(25)) {
    try {
      return check(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** A new folder with `files` in it. */
export function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), "ゴースト [1] "));
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { folder, write };
}

/**
 * A page for the server until the test ends. The test fails if the page throws, breaks its policy
 * or asks anything of another server.
 */
export async function pageFor(test, browser, { server, url }, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...options });
  page.setDefaultTimeout(PATIENCE_MS);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => /Policy|Trusted/.test(message.text()) && faults.push(message.text()),
  );
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  test.after(async () => {
    await page.close();
    server.kill();
    assert.deepEqual(faults, []);
  });
  await page.route(
    (address) => /^\/(api$|assets$|picture\/)/.test(address.pathname),
    (route) => sleep(LAG_MS).then(() => route.continue()),
  );
  return page;
}

/** Previews a ghost made of `files` until the test ends. */
export async function preview(test, browser, files, { path = "", before } = {}) {
  const { folder, write } = folderOf(files);
  const { server, url } = await serve(path === repository ? path : join(folder, path));
  const page = await pageFor(test, browser, { server, url });
  test.after(() => rmSync(folder, { recursive: true }));
  await before?.(page);
  await page.goto(url);
  if (!before) await page.selectOption("#speed", "Infinity");
  await page.waitForSelector("#stage[data-state]");

  const said = async (spot = 0) =>
    (await page.locator(`.balloon[data-spot="${spot}"] .said`).allTextContents()).join("");
  const hears = (expected, spot) => eventually(() => said(spot), expected);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  return { page, server, write, said, hears, press };
}

/** A PNG whose pixels `colourAt` gives as [r, g, b], or with alpha as [r, g, b, a]. */
export function picture(width, height, colourAt) {
  const png = new PNG({ width, height });
  for (let at = 0; at < width * height; at += 1) {
    const [r, g, b, a = 255] = colourAt(at % width, Math.floor(at / width));
    png.data.set([r, g, b, a], 4 * at);
  }
  return PNG.sync.write(png, { colorType: colourAt(0, 0).length === 4 ? 6 : 2 });
}
