// Talks on the stage: typing, answering, and text that stays text.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { eventually, launch, preview, repository } from "./support.js";

const browser = await launch();
after(() => browser.close());
const script = (text) => ({ "dic/talk.pasta": text });

/** The page's time stands still, except when the test moves it. */
async function stopTime(page) {
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(3_600_000);
}

test("text is typed at the waits of the engine", async (t) => {
  const files = script("＊OnTalk\n　Ａ：あがぱ…＠W（1000）ん\n　Ｂ：はい\n");
  const { page, said, hears } = await preview(t, browser, files, { before: stopTime });
  await hears("あ");
  for (const [wait, text] of [
    [50, "あが"],
    [100, "あがぱ"],
    [150, "あがぱ…"],
    [1200, "あがぱ…ん"],
  ]) {
    await page.clock.runFor(wait - 1);
    assert.equal(await said(), text.slice(0, -1));
    await page.clock.runFor(1);
    await hears(text);
  }
  assert.equal(await said(1), "");
  await page.click("#skip");
  await hears("はい", 1);
});

test("a background call is waited for in the balloon, and gives way to the next talk", async (t) => {
  const { page, hears, write } = await preview(t, browser, {
    ...script("＊OnTalk\n　Ａ：答えは＠slow（）です\n"),
    "pasta.toml": `[saori.slow]
      program = "/bin/sh"
      args = ["-c", "until [ -e go ]; do sleep 0.05; done; echo 42"]
      background = true
      timeout = 600000`,
  });
  // More often than talks may wait at once.
  for (let round = 0; round < 10; round += 1) {
    await page.waitForSelector("#stage[data-state=peer] .prompt:disabled");
    await hears("答えは");
    const replayed = page.waitForResponse((it) => it.request().postData()?.includes("replay"));
    await page.click("#replay");
    await replayed;
  }
  write("go", "");
  await hears("答えは42です");
  assert.equal(await page.locator(".prompt").count(), 0);
});

test("lines obey kinsoku, and no character moves once it is typed", async (t) => {
  const text = Array.from(
    { length: 9 },
    (_, n) => `${"あ".repeat(n % 4)}「ちょっと、ケーキ。」`,
  ).join("");
  const { page, hears } = await preview(t, browser, script(`＊OnTalk\n　Ａ：${text}\n`), {
    before: stopTime,
  });
  const linesAt = (width) =>
    page.evaluate((width) => {
      document.getElementById("balloons").style.flexBasis = `${width}px`;
      const node = document.querySelector(".said span").firstChild;
      const [lines, range] = [new Map(), new Range()];
      [...node.data].forEach((letter, at) => {
        range.setStart(node, at);
        range.setEnd(node, at + 1);
        const { top } = range.getBoundingClientRect();
        lines.set(top, (lines.get(top) ?? "") + letter);
      });
      return [...lines.values()];
    }, width);
  await hears("「");
  const typed = [];
  while (typed.at(-1)?.replaceAll("\n", "") !== text) {
    await page.clock.runFor(50);
    typed.push((await linesAt(300)).join("\n"));
  }
  assert.deepEqual(
    typed.filter((early) => !typed.at(-1).startsWith(early)),
    [],
  );
  for (let width = 200; width <= 400; width += 10) {
    const lines = await linesAt(width);
    assert.ok(lines.length > 3);
    assert.deepEqual(
      lines.filter((line) => /^[、。」ーょっ]|「$/.test(line)),
      [],
      `at ${width}px`,
    );
  }
});

test("clicks, pauses, choices and speaking together", async (t) => {
  const files = script(`*OnTalk
 A: one\\xtwo
 >yield
 A: three
 B: four
 A&B: both
 @?no "No"
 @?yes "Yes"
 -no
 A: wrong
 -yes
 B: right
`);
  const { page, said, hears, press } = await preview(t, browser, files);
  await hears("one");
  await page.waitForSelector('#stage[data-state="click"]');
  await page.click("#stage", { position: { x: 10, y: 100 } });
  await hears("two");
  await page.click(".prompt");
  await hears("three\nbothNoYes");
  assert.equal(await said(1), "four\nboth");
  await press("Yes");
  await hears("right", 1);
  assert.equal(await said(0), "");
});

test("the input box, raw choices, anchors and raised events reach the ghost", async (t) => {
  const files = script(`*OnTalk
 A: \\![open,inputbox,nick,0,Bo]\\q[Pick,item,extra] \\_a[OnLink,7]\\f[color,255,0,0]here\\_a
*OnUserInput
 A: $0=$1
*OnUserInputCancel
 A: \\![raise,OnRaised,$0]\\![raise,OnRaised,late]
*OnRaised
 A: raised
*OnChoiceSelect
 A: chose $0
*OnLink
 A: link $0
`);
  const { page, hears, press } = await preview(t, browser, files);
  const box = page.locator("#inputbox-text");
  await eventually(() => box.inputValue(), "Bo");
  await box.fill("\\![vanishbymyself]");
  await box.press("Enter");
  await hears("nick=\\![vanishbymyself]");
  await press("Random talk");
  await box.waitFor();
  await box.press("Escape");
  await hears("raised");
  await press("Random talk");
  await page.getByRole("link", { name: "Pick" }).click();
  await hears("chose item");
  await press("Random talk");
  const anchor = page.getByRole("link", { name: "here" });
  assert.equal(await anchor.evaluate((it) => getComputedStyle(it).color), "rgb(255, 0, 0)");
  await anchor.click();
  await hears("link 7");
});

test("a ghost that keeps raising an event gives way to the author", async (t) => {
  const files = script("*OnTalk\n A: \\![raise,OnTalk]\n*OnBoot\n A: calm\n");
  const { page, hears, press } = await preview(t, browser, files);
  await eventually(async () => (await page.locator(".entry").count()) > 3, true);
  await press("Boot");
  await hears("calm");
  await page.waitForSelector('#stage[data-state="idle"]');
});

test("a ghost's text is never HTML, wherever it shows", async (t) => {
  const markup = "<img/src=x/onerror=alert(1)><u>";
  const { page, hears } = await preview(
    t,
    browser,
    script(`*init
 v: "${markup}"
*OnTalk
 ${markup}: ${markup}\\s[${markup}]\\![${markup}]\\![open,inputbox,${markup}]
 !bg("${markup}")
 !ch("${markup}" "${markup}")
 $x=1/"${markup}"
 @?OnTalk "${markup}"
`),
  );
  await hears(markup + markup);
  for (const part of [
    ".name",
    "figcaption",
    ".choice",
    "#inputbox",
    ".background",
    ".character",
    "#source",
    "#rune",
    "#log",
    "#problems",
    "#labels",
  ]) {
    await eventually(
      async () => (await page.locator(part).allTextContents()).join().includes(markup) || part,
      true,
    );
  }
  assert.equal(await page.getByLabel("v", { exact: true }).inputValue(), markup);
  assert.equal(await page.locator("u, [onerror], img:not([src='icon.svg'])").count(), 0);
});

test("the sample ghost asks a name and fits a narrow window", async (t) => {
  const { page, hears, press } = await preview(t, browser, {}, { path: repository });
  await press("First boot");
  await page.fill("#inputbox-text", "みお");
  await press("OK");
  await hears(/みお/);
  assert.equal(await page.locator("figure canvas:visible").count(), 2);
  assert.equal(await page.textContent("#problem-count"), "");
  for (const width of [1366, 900, 600, 360]) {
    await page.setViewportSize({ width, height: 700 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  }
});

test("spot_newlines leaves a gap, and an anchor plays its label", async (t) => {
  const files = {
    ...script("＊会話\n　Ａ：一\n　Ｂ：二\n　Ａ：紅茶\n"),
    "dic/terms.pasta": "＊紅茶\n　Ａ：飲み物\n",
    "pasta.toml": '[ghost]\nspot_newlines = 2\nanchors = ["dic/terms.pasta"]\n',
  };
  const { page, hears } = await preview(t, browser, files);
  await hears("一紅茶");
  const first = await page.locator(".said span", { hasText: "一" }).boundingBox();
  const link = page.locator(".said").getByRole("link", { name: "紅茶" });
  assert.ok((await link.boundingBox()).y - first.y >= 2 * first.height);
  await link.click();
  await hears("飲み物");
});
