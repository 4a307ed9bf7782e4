// A shell in motion: animations, dress-up, drawing methods, regions and the gallery.
// Every animation here comes to rest, and the tests look only at where it does.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { eventually, launch, picture, preview } from "./support.js";

const browser = await launch();
after(() => browser.close());

const COLOURS = { w: [255, 255, 255], r: [255, 0, 0], g: [0, 255, 0], b: [0, 0, 255] };
Object.assign(COLOURS, { k: [0, 0, 0], y: [255, 255, 0], c: [0, 255, 255], ".": [0, 0, 0, 0] });
const CELL = 20;
const TALK = "dic/talk.pasta";
/** A GIF of one square in two frames: blue, and then green. */
const BLINK = Buffer.from(
  "R0lGODlhFAAUAPAAAAAA/wAAACH5BAACAAAAIf8LTkVUU0NBUEUyLjADAQAAACwAAAAAFAAUAAACEYSPqcvtD6OctNqLs968+68VACH5BAACAAAALAAAAAAUABQAgAD/AAAAAAIRhI+py+0Po5y02ouz3rz7rxUAOw==",
  "base64",
);

/** A row of squares, one for each letter. */
const strip = (letters) =>
  picture(CELL * letters.length, CELL, (x) =>
    [...COLOURS[letters[Math.floor(x / CELL)]], 255].slice(0, 4),
  );

/** Surface 0 is four white squares and a clear one; 101, 102 and 103 are red, green and blue. */
function ghost(talk, surfaces, descript = "", more = {}) {
  const shell = {
    "descript.txt": `seriko.use_self_alpha,full\n${descript}`,
    "surfaces.txt": surfaces,
    "surface0.png": strip("wwww."),
    "surface101.png": strip("r"),
    "surface102.png": strip("g"),
    "surface103.png": strip("b"),
    ...more,
  };
  const files = Object.entries(shell).map(([name, content]) => [`shell/master/${name}`, content]);
  return { [TALK]: talk, ...Object.fromEntries(files) };
}

/** Waits until the main character is this row of squares. */
function shows(page, expected) {
  const read = async () => {
    const cells = await page.locator('figure[data-spot="0"] canvas').evaluate((canvas, cell) => {
      const at = (_, n) => [...canvas.getContext("2d").getImageData(cell * n + 9, 9, 1, 1).data];
      return Array.from({ length: canvas.width / cell }, at);
    }, CELL);
    const isOf = (cell) => (letter) => `${[...COLOURS[letter], 255].slice(0, 4)}` === `${cell}`;
    return cells.map((cell) => Object.keys(COLOURS).find(isOf(cell)) ?? `(${cell})`).join("");
  };
  return eventually(read, expected);
}

test("animations run by themselves, on speech and on \\i, in both syntaxes", async (t) => {
  const surfaces = `surface0
{
0interval,runonce
0pattern0,103,1,overlay,0,0
0pattern1,101,1,overlay,0,0
1interval,talk,1
1pattern0,102,0,overlay,20,0
2interval,yen-e
2pattern0,103,0,overlay,40,0
}
surface1
{
element0,base,surface0.png,0,0
animation5.interval,never
animation5.name,wave
animation5.pattern0,overlay,101,10,0,0
animation5.pattern1,overlay,sky,10,20,0
animation6.interval,never
animation6.pattern0,base,2,0
animation6.pattern1,move,0,0,10,-5
animation7.interval,never
animation7.pattern0,import,blink.gif,0,40,0
}
surface103
{
name,sky
}`;
  const more = { "surface2.png": strip("kkk"), "blink.gif": BLINK };
  const { page, write, hears } = await preview(
    t,
    browser,
    ghost("*OnTalk\n A: a\n", surfaces, "", more),
  );
  await shows(page, "rgbw.");
  for (const [tags, expected] of [
    ["\\i[wave,wait]", "wbww."],
    ["\\i[5]\\__w[animation,5]\\![anim,offset,5,60,0]", "wwwwb"],
    ["\\i[5]\\![anim,clear,5]\\i[7]", "wwgw."],
    ["\\i[5]\\i[6]", "kbk"],
  ]) {
    write(TALK, `*OnTalk\n A: \\s[1]${tags}${expected}\n`);
    await hears(expected);
    await shows(page, expected);
  }
  const canvas = page.locator("figure canvas");
  await eventually(() => canvas.evaluate((it) => it.style.translate), /^16\.6\d*% -25%$/);
  write(TALK, "*OnTalk\n A: \\i[5]a\n");
  await eventually(() => page.textContent("#log"), /This surface has no animation 5/);
});

const WARDROBE = `surface0
{
animation1.interval,bind
animation1.pattern0,add,101,0,0,0
animation1.pattern1,insert,9
animation1.pattern2,add,101,0,20,0
animation2.interval,bind
animation2.pattern0,bind,102,0,0,0
animation3.interval,bind
animation3.option,background
animation3.pattern0,add,104,0,60,0
animation3.collisionex0,Cape,rect,60,0,100,20
animation9.interval,bind
animation9.pattern0,add,105,0,0,0
collision0,0,0,80,20,Body
}
surface104
{
animation2.interval,bind
animation2.pattern0,add,102,0,40,0
animation2.pattern1,add,104,0,0,0
}`;
const PARTS = `sakura.bindgroup1.name,服,コート
sakura.bindgroup1.default,1
sakura.bindgroup1.addid,9
sakura.bindgroup2.name,服,シャツ
sakura.bindgroup3.name,背中,マント`;
const CLOTHES = { "surface104.png": strip("yy"), "surface105.png": strip("bbb") };

test("dress-up starts from the defaults and follows \\![bind]", async (t) => {
  const talk = `*OnTalk\n A: a\n*OnChange\n A: \\![bind,服,シャツ,1]\\![bind,背中,マント]b
*OnQuiet\n A: \\![bind-noevent,服,,0]\\![bind,服,靴,1]c
*OnDressupChanged\n A: $0/$1/$2/$3/$4\n`;
  const { page, hears, press } = await preview(t, browser, ghost(talk, WARDROBE, PARTS, CLOTHES));
  await shows(page, "brbw.");
  await press("OnChange");
  await hears("0/マント/1/背中/script");
  await shows(page, "gwwwyg");
  await press("OnQuiet");
  await hears("c");
  await shows(page, "wwwwy");
  assert.match(await page.textContent("#log"), /no dress-up part 服,靴/);
  await press("↻ Replay");
  await shows(page, "wwww.");
});

test("the author tries clothes on, and they stay through a reload", async (t) => {
  const talk = "*OnTalk\n A: a\n*OnMouseDoubleClick\n A: <$region>\n";
  const { page, write, hears, press } = await preview(
    t,
    browser,
    ghost(talk, WARDROBE, PARTS, CLOTHES),
  );
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  const poke = () => page.locator("figure canvas").dblclick({ position: { x: 70, y: 10 } });
  await shows(page, "brbw.");
  await page.getByRole("tab", { name: "Dress-up" }).click();
  await press("マント");
  await shows(page, "brbwy");
  await eventually(
    () => page.evaluate(() => navigator.clipboard.readText()),
    "\\![bind,背中,マント,1]",
  );
  await poke();
  await hears("<Body>");
  write("shell/master/surfaces.txt", WARDROBE.replace("animation3.option,background", ""));
  await shows(page, "brbyy");
  await poke();
  await hears("<Cape>");
  assert.deepEqual(await page.locator("[aria-pressed=true]").allTextContents(), [
    "コート",
    "マント",
  ]);
  await press("Start over");
  await shows(page, "brbw.");
});

test("each drawing method lays its picture in its own way", async (t) => {
  const cases = [
    ["overlay,top.png,0,0", "cyc."],
    ["overlayfast,top.png,0,0", "cy.."],
    ["interpolate,top.png,0,0", "yyc."],
    ["replace,top.png,0,0", "c.c."],
    ["reduce,top.png,0,0", "y..."],
    ["asis,top.png,0,0", "ckc."],
    ["blend-multiply,top.png,0,0", "gyc."],
    ["overlaymultiply,top.png,0,0", "gy.."],
    ["blend-subtract,top.png,0,0", "ryc."],
    ["blend-add-fast,top.png,0,0", "wy.."],
    ["blend-add-fast,top.png,2147483647,-2147483648", "yy.."],
    ["overlay,top.png,60,0", "yy.c.c"],
    ["overlay,top.png,0,0,--alpha,0", "yy.."],
    ["overlay,top.png,0,0,--clipping,0,0,40,20,--scaling,-200%,20", "yycc"],
  ];
  const blocks = cases.map(
    ([line], at) => `surface${at + 1}\n{\nelement0,base,low,0,0\nelement1,${line}\n}`,
  );
  const more = { "low.png": strip("yy.."), "top.png": strip("c.c") };
  const talk = '*OnTalk\n A: a\n*OnShow\n A: @tag("s" $0)shown $0\n';
  const { page, press } = await preview(t, browser, ghost(talk, blocks.join("\n"), "", more));
  for (const [at, [, expected]] of cases.entries()) {
    await page.fill("#references", String(at + 1));
    await press("OnShow");
    await eventually(() => page.textContent("figcaption code"), `\\s[${at + 1}]`);
    await shows(page, expected);
  }
});

test("a region may be any shape, or a colour of a picture", async (t) => {
  const surfaces = `surface0
{
collisionex0,Oval,ellipse,0,0,20,20
collisionex1,Wedge,polygon,20,0,40,0,20,20
collisionex2,Red,region,map.png,255,0,0
collisionex3,NotGreen,region,map.png,0,255,0,true
}`;
  const talk = "*OnTalk\n A: a\n*OnMouseDoubleClick\n A: <$region>\n";
  const files = ghost(talk, surfaces, "", { "map.png": strip("bgrb") });
  const { page, hears } = await preview(t, browser, files);
  await shows(page, "wwww.");
  for (const [x, y, region] of [
    [10, 10, "Oval"],
    [1, 1, "NotGreen"],
    [24, 4, "Wedge"],
    [36, 16, ""],
    [50, 10, "Red"],
    [90, 10, ""],
  ]) {
    await page.locator("figure canvas").dblclick({ position: { x, y } });
    await hears(`<${region}>`);
  }
});

test("the gallery shows a surface on the stage and copies its tag", async (t) => {
  const surfaces = `surface5
{
element0,base,surface0.png,0,0
animation0.interval,runonce
animation0.pattern0,overlay,101,50,40,0
}
sakura.surface.alias
{
<b>],[5]
}`;
  const more = { "surfacetable.txt": "5,笑顔\n102,__parts\n103,__parts" };
  const { page } = await preview(t, browser, ghost("*OnTalk\n A: a\n", surfaces, "", more));
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByRole("tab", { name: "Surfaces" }).click();
  const lists = (...tags) => eventually(() => page.locator(".tile code").allTextContents(), tags);
  await lists("\\s[0]", "\\s[5]", "\\s[<b>\\]]");
  const middle = (canvas) => [...canvas.getContext("2d").getImageData(88, 88, 1, 1).data];
  await eventually(() => page.locator(".tile canvas").nth(1).evaluate(middle), [255, 0, 0, 255]);
  await page.locator(".tile").last().click();
  await shows(page, "wwrw.");
  await eventually(() => page.evaluate(() => navigator.clipboard.readText()), "\\s[<b>\\]]");
  await page.fill("#gallery-search", "笑");
  await lists("\\s[5]");
  await page.fill("#gallery-search", "１０");
  await page.check("#gallery-parts");
  await lists("\\s[101]", "\\s[102]", "\\s[103]");
});

test("the ghost's descript.txt names the surface that a character starts with", async (t) => {
  const files = ghost("*OnTalk\n A: a\n", "");
  const { page } = await preview(t, browser, {
    ...files,
    "descript.txt": "sakura.seriko.defaultsurface,102",
  });
  await shows(page, "g");
});
