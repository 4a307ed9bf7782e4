// The panels around the stage, and what a save does.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { eventually, launch, preview } from "./support.js";

const browser = await launch();
after(() => browser.close());
const FILE = "dic/talk.pasta";

test("saving replays the current label, and shows and clears its problems", async (t) => {
  const script = (line) => `*OnBoot\n A: first\n\n*OnBoot\n ${line}\n`;
  const { page, write, hears } = await preview(t, browser, { [FILE]: script("A: second") });
  await hears("first");
  await page.getByRole("option", { name: "second" }).click();
  await hears("second");
  await eventually(() => page.locator("#source .marked .text").allTextContents(), [" A: second"]);
  assert.match((await page.locator("#rune .marked").allTextContents()).join(), /yield "second"/);

  write(FILE, script("A: edited\n >nowhere"));
  await hears("edited");
  await eventually(() => page.textContent("#problem-count"), "1");
  await page.getByRole("button", { name: /nowhere.*talk\.pasta:6/ }).click();
  await eventually(
    () => page.locator("#source .marked .remark").allTextContents().then(String),
    /nowhere/,
  );

  write("dic/more.pasta", "*nowhere\n A: found\n");
  await hears("edited\nfound");
  assert.equal(await page.textContent("#problem-count"), "");
});

test("10,000 labels are searched and scrolled with a screenful of rows", async (t) => {
  const labels = Array.from(
    { length: 10_000 },
    (_, n) => `＊会話${n}\n　Ａ：${n === 7777 ? "プリン" : "話"}${n}\n`,
  );
  const { page, hears } = await preview(t, browser, { [FILE]: labels.join("") });
  assert.equal(await page.textContent("#label-count"), "10000");
  await page.locator("#labels").evaluate((list) => (list.scrollTop = list.scrollHeight));
  await page.getByRole("option", { name: "会話9999" }).click();
  await hears("話9999");
  assert.ok((await page.locator(".label").count()) < 50);

  await page.fill("#search", "ぷりん");
  assert.equal(await page.textContent("#label-count"), "1 / 10000");
  await page.press("#search", "Enter");
  await hears("プリン7777");
  await page.fill("#search", "会話１２３");
  await page.press("#search", "ArrowDown");
  await page.press("#search", "Enter");
  await hears("話1230");
});

test("variables, counters, the clock and arguments are the author's to set", async (t) => {
  const script =
    "*init\n n: 1\n*OnTalk\n $twice=$*n*2\n A: $twice\n*OnOwn\n A: $*who $hour %minute $boot_count $1\n";
  const { page, hears, press } = await preview(t, browser, { [FILE]: script });
  const enter = async (label, text) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  await hears("2");
  await enter("n", "21");
  await press("↻ Replay");
  await hears("42");

  await page.fill("#new-name", "who");
  await enter("Value", "Ann");
  await enter("Boots", "9");
  await page.fill("#clock", "2026-12-24T23:45");
  await page.fill("#references", "a, b");
  await press("OnOwn");
  await hears("Ann 23 45 9 b");

  await enter("Another event", "OnNothing");
  await eventually(() => page.textContent("#notice"), "No label takes OnNothing");
  await press("Start over");
  await hears("2");
  assert.equal(await page.getByLabel("who", { exact: true }).count(), 0);
  assert.ok(await page.isHidden("#clock-run"));
});

test("the page and the diagnostics speak Japanese too", async (t) => {
  const { page, press } = await preview(t, browser, { [FILE]: "*OnTalk\n >nowhere\n" });
  await eventually(() => page.textContent("#problems"), /^error[\x20-\x7e“”]+/);
  await press("日本語");
  await eventually(() => page.textContent("#problems"), /^エラー.*ラベル/);
  assert.equal(await page.textContent("#replay"), "↻ もう一度");
});

test("the page says when the preview has ended", async (t) => {
  const { page, server, press } = await preview(t, browser, { [FILE]: "*OnTalk\n A: hi\n" });
  server.kill();
  await eventually(() => page.textContent("#connection"), "pasta preview is not running");
  await press("Boot");
  await eventually(() => page.textContent("#notice"), "pasta preview is not running");
});

test("the Rune can be hidden, and stays so", async (t) => {
  const { page } = await preview(t, browser, { "main.adv": '"あ/"' });
  await page.waitForSelector("#rune");
  await page.getByLabel("Show Rune").uncheck();
  await page.reload();
  await page.waitForSelector("#source .line");
  assert.equal(await page.isVisible("#rune"), false);
});
