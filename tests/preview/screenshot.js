// Retakes docs/images/preview.png: node tests/preview/screenshot.js

import { join } from "node:path";

import { launch, serve, repository } from "./support.js";

const { server, url } = await serve(repository);
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(url);
  await page.selectOption("#speed", "Infinity");
  await page.locator(".label", { hasText: "起動の挨拶" }).first().click();
  await page.waitForSelector('#stage[data-state="idle"]');
  await page.evaluate(() => (document.getElementById("ghost-name").textContent = "pasta-rune"));
  await page.selectOption("#speed", "1");
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1000);
  await page.screenshot({ path: join(repository, "docs/images/preview.png") });
} finally {
  await browser.close();
  server.kill();
}
