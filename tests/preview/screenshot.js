// Retakes docs/images/preview.png: node tests/preview/screenshot.js
// With the argument `ja` it retakes docs/images/preview.ja.png.
// `pngquant --force --ext .png docs/images/preview.png` then makes it a third of the size.

import { join } from "node:path";

import { launch, serve, repository } from "./support.js";

const japanese = process.argv[2] === "ja";
const picture = japanese ? "docs/images/preview.ja.png" : "docs/images/preview.png";
const { server, url } = await serve(repository, japanese ? "ja" : "en");
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(url);
  await page.waitForSelector("#stage[data-state]");
  await page.locator("#labels").evaluate((list) => (list.scrollTop = 0));
  await page.locator(".label", { hasText: "起動の挨拶" }).first().click();
  await page.getByText("ちょうどそうじゃったな。").and(page.locator(".said span")).waitFor();
  await page.evaluate(() => (document.getElementById("ghost-name").textContent = "pasta-rune"));
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(repository, picture) });
} finally {
  await browser.close();
  server.kill();
}
