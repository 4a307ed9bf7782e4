// KNF and ADV stories: one window, and a stage set by commands.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { eventually, launch, picture, preview } from "./support.js";

const browser = await launch();
after(() => browser.close());
const anyPicture = picture(30, 60, () => [200, 120, 90]);

/** Each thing on the stage: its picture once that has loaded, or its name; and where it stands. */
function sights(page) {
  return page.locator(".background, .character").evaluateAll((all) =>
    all.map((sight) => {
      const image = sight.querySelector("img");
      const file = image?.naturalWidth && decodeURI(new URL(image.src).pathname);
      return `${file ? file.replace("/picture/", "") : (sight.ariaLabel ?? sight.textContent.trim())} ${sight.style.left}`.trim();
    }),
  );
}

test("a KNF story shows pictures and names, keeps its place, and replays its label", async (t) => {
  const story = (line) => `*港
bg("port")
ch("mio", "smile", "left")
ch("ken", "calm", "right")
#mio
乗る？
#
choice {
  "乗る" {
    jump("船")
  }
}
*船
trips += 1
#ken
${line} {trips}
#
bg("sea")
ch_hide("ken")
#ken
さよなら
#
`;
  const files = {
    "main.knf": story("出航だ"),
    "bg/port.png": anyPicture,
    "bg/air_port.png": anyPicture,
    "立ち絵/mio_smile.png": anyPicture,
  };
  const { page, write, hears, press } = await preview(t, browser, files);
  await hears("乗る？");
  assert.equal(await page.textContent(".balloon .name"), "mio");
  await eventually(() => sights(page), ["bg/port.png", "立ち絵/mio_smile.png 22%", "ken calm 78%"]);
  assert.deepEqual(await page.locator(".label b").allTextContents(), ["main.knf", "港", "船"]);
  assert.equal(await page.locator("figure").count(), 0);
  await page.click(".prompt");
  await press("乗る");
  await hears("出航だ 1");
  await page.click(".prompt");
  await hears("さよなら");
  await eventually(() => sights(page), ["sea", "立ち絵/mio_smile.png 22%"]);

  write("main.knf", story("いざ出航だ").replace("さよなら", "さようなら"));
  await hears("さようなら");
  await eventually(() => sights(page), ["sea", "立ち絵/mio_smile.png 22%"]);
  await press("↻ Replay");
  await hears("いざ出航だ 1");
  await eventually(() => sights(page), ["bg/port.png", "立ち絵/mio_smile.png 22%", "ken calm 78%"]);
});

test("an ADV story keeps its page over a click, and starts over with clean variables", async (t) => {
  const story = `draw_bg(1)
draw_ch(1, l)
draw_ch(#336699, r, EF_GRAY)
$1 += 1
"あ$1@"
"#ff0000い/"
erase_ch(l)
select("どれ")
{"甲"
  "甲だ"
}
{"乙"
  "乙だ"
}
`;
  const files = { "tale.adv": story, "bg001.png": anyPicture, "ch/01.png": anyPicture };
  const { page, hears, press } = await preview(t, browser, files, { path: "tale.adv" });
  await hears("あ1");
  await eventually(() => sights(page), ["bg001.png", "ch/01.png 22%", "#336699 78%"]);
  await page.click(".prompt");
  await hears("あ1\nい");
  assert.equal(
    await page
      .locator(".said span")
      .last()
      .evaluate((it) => it.style.color),
    "rgb(255, 0, 0)",
  );
  await page.click(".prompt");
  await press("乙");
  await hears("乙だ\n");
  await eventually(() => sights(page), ["bg001.png", "#336699 78%"]);
  await page.getByRole("option", { name: "tale.adv" }).click();
  await hears("あ1");
});
