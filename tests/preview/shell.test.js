// Characters: surfaces from the shell, the stand-in, and the mouse.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { eventually, launch, picture, preview } from "./support.js";

const browser = await launch();
after(() => browser.close());

const [RED, GREEN, BLUE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
];
const CLEAR = [0, 0, 0, 0];
const framed = (inside, frame) => picture(80, 80, (x, y) => (Math.min(x, y) < 10 ? frame : inside));

/** The pixels at the corner, in the body, and where the element lies. */
function pixels(page, spot) {
  return page
    .locator(`figure[data-spot="${spot}"] canvas`)
    .evaluate((canvas) =>
      [0, 20, 55].map((at) => [...canvas.getContext("2d").getImageData(at, at, 1, 1).data]),
    );
}

test("an installed ghost's surfaces are cut out, aliased and composed", async (t) => {
  const talk = (id) => `＊OnTalk\n　Ａ：\\s[${id}]あ\n　Ｂ：い\n`;
  const file = "ghost/master/dic/talk.pasta";
  const files = {
    [file]: talk("0"),
    "shell/master/descript.txt": "seriko.use_self_alpha,1",
    "shell/master/surface0000.png": framed(RED, GREEN),
    "shell/master/Surface10.PNG": framed([...GREEN, 0], [...BLUE, 255]),
    "shell/master/surface2.png": framed(RED, GREEN),
    "shell/master/surface2.pna": framed([128, 128, 128], [64, 64, 64]),
    "shell/master/parts/目 #1.png": picture(10, 10, (x) => (x ? BLUE : GREEN)),
    "shell/master/surfaces.txt": `surface5
{
element0,base,surface0000.png,0,0
element1,overlay,parts\\目 #1.png,50,50
}
sakura.surface.alias
{
照れ,[5]
}`,
  };
  const { page, write } = await preview(t, browser, files, { path: "ghost/master" });
  const [red, blue] = [
    [...RED, 255],
    [...BLUE, 255],
  ];
  await eventually(() => pixels(page, 0), [CLEAR, red, red]);
  await eventually(() => pixels(page, 1), [blue, CLEAR, CLEAR]);
  write(file, talk("照れ"));
  await eventually(() => pixels(page, 0), [CLEAR, red, blue]);
  write("shell/master/surface0000.png", framed(GREEN, RED));
  await eventually(() => pixels(page, 0), [CLEAR, [...GREEN, 255], blue]);
  write(file, talk("2"));
  const shadow = [0, 0, 0, 64];
  await eventually(() => pixels(page, 0), [shadow, [...RED, 128], [...RED, 128]]);
  write("shell/master/descript.txt", "seriko.paint_transparent_region_black,0");
  await eventually(async () => (await pixels(page, 0))[0], [...GREEN, 64]);
  await eventually(() => pixels(page, 1).then(([corner, body]) => [corner, body[3]]), [CLEAR, 255]);
  await eventually(() => page.textContent("#log"), /ignores the transparency of .*Surface10\.PNG/);
  write(file, talk("-1"));
  await eventually(() => page.locator("figure canvas:visible").count(), 1);
  write(file, talk("999"));
  await eventually(() => page.textContent("#log"), /The shell has no surface 999/);
});

test("without a shell every speaker has a stand-in", async (t) => {
  const files = { "one.pasta": "*talk\n A: \\s[smile]a\n B: b\n C: c\n" };
  const { page, hears } = await preview(t, browser, files, { path: "one.pasta" });
  await hears("c", 2);
  assert.equal(await page.locator(".stand-in:visible").count(), 3);
  assert.equal(await page.textContent('figure[data-spot="0"] figcaption'), "A\\s[smile]");
});

test("a character feels double clicks and strokes on its regions", async (t) => {
  const files = {
    "dic/talk.pasta": "*OnMouseDoubleClick\n A: $spot $region\n*OnStroke\n A: purr $region\n",
    "shell/master/surface0.png": picture(400, 1000, (x) => (x ? RED : GREEN)),
    "shell/master/surfaces.txt":
      "surface0\n{\ncollision0,0,0,400,200,Head\ncollisionex1,Foot,circle,200,900,90\n}",
  };
  const { page, hears } = await preview(t, browser, files);
  await eventually(() => page.locator("figure canvas").evaluate((it) => it.height), 1000);
  const { x, y, width, height } = await page.locator("figure canvas").boundingBox();
  assert.ok(height < 500);
  await page.mouse.dblclick(x + width / 2, y + 0.9 * height);
  await hears("0 Foot");
  let moves = 0;
  await eventually(async () => {
    await page.mouse.move(x + width / 2 + (moves++ % 9), y + 0.1 * height);
    return page.textContent(".said");
  }, "purr Head");
});
