// The player. Every step waits for a state of the page, never for a time.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import {
  eventually,
  folderOf,
  launch,
  listen,
  pageFor,
  pasta,
  picture,
  repository,
} from "./support.js";

const browser = await launch();
const folders = [];
after(async () => {
  await browser.close();
  for (const folder of folders) rmSync(folder, { recursive: true, maxRetries: 5 });
});
const chime = readFileSync(join(repository, "templates/story/se/chime.wav"));
const plain = (width, height) => picture(width, height, () => [200, 120, 90]);

function workshop(files) {
  const made = folderOf(files);
  folders.push(made.folder);
  return made;
}

/** Notes what is heard and what is animated. */
function record() {
  const note = (type, method, list, describe) => {
    const original = type.prototype[method];
    window[list] ??= [];
    type.prototype[method] = function (...args) {
      window[list].push(describe(this, ...args));
      return original.apply(this, args);
    };
  };
  note(AudioBufferSourceNode, "start", "heard", (source) => (source.loop ? "loop" : "once"));
  note(AudioParam, "linearRampToValueAtTime", "heard", (_, gain) => `fade to ${gain}`);
  note(
    Element,
    "animate",
    "acted",
    (element, frames) => `${element.className} ${JSON.stringify(frames)}`,
  );
}

async function reader(t, served, options) {
  const page = await pageFor(t, browser, served, options);
  await page.addInitScript(record);
  await page.goto(served.url);
  await page.waitForSelector("#title");
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  /** The story waits at this text. */
  const waits = (text, state = "click") => {
    const read = () =>
      page.evaluate(
        () =>
          `${document.querySelector("#game").dataset.state} ${document.querySelector(".said").textContent}`,
      );
    return eventually(read, new RegExp(`^${state} .*${text}`, "s"));
  };
  const next = async (...expected) => {
    await page.keyboard.press("Enter");
    await waits(...expected);
  };
  const shown = (root = "#scenery") =>
    page.locator(`${root} img`).evaluateAll((all) => all.map((it) => it.naturalWidth && it.alt));
  return { page, press, waits, next, shown, server: served.server };
}

const OPTIONS = ["--port", "0", "--no-browser"];
const play = async (t, folder, options) =>
  reader(t, await listen(pasta, ["play", folder, "--lang", "en", ...OPTIONS]), options);

/** Only the unpacked copy is left. Gives its launcher. */
function unpackedGame(...options) {
  const { folder } = workshop({});
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder });
  run(pasta, "new", "tale", "--story", ...options);
  run(pasta, "pack", "tale", "-o", "game.zip");
  rmSync(join(folder, "tale"), { recursive: true });
  run("unzip", "-q", "game.zip", "-d", "it's here");
  return join(folder, "it's here/tale/play.sh");
}

test("a packed KNF story is played to its end through save, quit and load", async (t) => {
  const launcher = unpackedGame("knf", "--lang", "en");
  const first = await reader(t, await listen(launcher, OPTIONS));
  assert.equal(await first.page.isVisible("#continue"), false);
  await first.press("New game");
  await first.waits("within the hour");
  await first.next("fell off the sky");
  await first.press("Save");
  await first.page.click('[data-slot="3"] button');
  await first.page.waitForSelector('[data-slot="3"] .delete');
  await first.press("Close");
  await first.next("say to a star");
  await first.press("Title");
  const exit = once(first.server, "exit");
  await first.press("Quit");
  assert.deepEqual(await exit, [0, null]);
  await first.page.waitForSelector("#farewell");

  const { page, press, waits, next, shown } = await reader(t, await listen(launcher, OPTIONS));
  await press("Load");
  const stage = ["dusk", "nagi calm", "kira sad"];
  for (const slot of ["3", "auto"]) await eventually(() => shown(`[data-slot="${slot}"]`), stage);
  assert.match(await page.textContent('[data-slot="3"]'), /\d{4}-\d\d-\d\d \d\d:\d\dKira: Ouch/);
  await page.click('[data-slot="3"] button');
  await waits("fell off the sky");
  await eventually(shown, stage);
  await eventually(() => page.evaluate(() => window.heard), ["loop"]);
  await press("Backlog");
  await eventually(() => page.locator("#backlog b").allTextContents(), ["Nagi", "Kira"]);
  await page.keyboard.press("Escape");
  await next("say to a star");
  await next("", "choice");
  await page.keyboard.press("1");
  await waits("Race you");
  await next("Seven boats");
  await eventually(shown, ["night", "nagi smile"]);
  await next("", "end");
  await press("The End");
  await page.waitForSelector("#title");
});

test("a packed ADV story is played by touch in Japanese, and outlives being killed", async (t) => {
  const launcher = unpackedGame("adv", "--lang", "ja");
  const phone = { viewport: { width: 390, height: 800 }, hasTouch: true };
  const first = await reader(t, await listen(launcher, OPTIONS), phone);
  await first.page.tap("#start");
  await first.waits("最後");
  await first.page.tap('[data-action="quickSave"]');
  await eventually(() => first.page.textContent("#toast"), "セーブしました");
  await first.page.tap("#scenery");
  await first.waits("帰ってくるのに");
  first.server.kill("SIGKILL");
  await once(first.server, "exit");
  await first.page.tap("#scenery");
  await eventually(() => first.page.textContent("#farewell"), /もう一度起動/);

  const { page, press, waits } = await reader(t, await listen(launcher, OPTIONS), phone);
  const tap = (...expected) => page.tap("#window").then(() => waits(...expected));
  await press("つづきから");
  await waits("帰ってくるのに");
  await press("Qロード");
  await press("はい");
  await waits("最後。$");
  await tap("帰ってくるのに");
  await tap("落ちちゃった");
  await tap("声をかけよう", "choice");
  await page.tap(".choice:last-child");
  await waits("競争ね");
  await tap("おやすみ");
  await page.tap("#scenery");
  await press("おわり");
  await page.waitForSelector("#title");
});

test("skipping stops at unread text, auto mode at a choice, and settings are kept", async (t) => {
  const { folder } = workshop({
    "main.adv": '"<b>one/" "two/" "three/" "four/" select("five") {"a" }',
  });
  const { page, press, waits, next } = await play(t, folder);
  await press("New game");
  await waits("<b>one");
  await next("two");
  await press("Title");
  await press("New game");
  await press("Yes");
  await waits("one");
  await press("Skip");
  await waits("three");
  assert.equal(await page.getAttribute("#skip", "aria-pressed"), "false");
  await page.keyboard.press("a");
  await waits("five", "choice");

  await page.keyboard.press("Escape");
  await page.fill("#musicVolume", "2");
  await eventually(
    () => JSON.parse(readFileSync(join(folder, "profile/player.json"))).musicVolume,
    2,
  );
  await page.selectOption("#language", "ja");
  await eventually(() => readFileSync(join(folder, "profile/player.json"), "utf8"), /"ja"/);
  await page.reload();
  await press("設定");
  assert.equal(await page.inputValue("#musicVolume"), "2");
});

test("pictures keep their proportions, and every effect and sound of ADV is acted out", async (t) => {
  const ways = ["SCROLL", "SHUTTER"].flatMap((kind) =>
    [..."LRUD"].map((way) => `EF_${kind}_${way}`),
  );
  const { folder } = workshop({
    "main.adv": `draw_bg(1) draw_ch(1, l, EF_SEPIA) draw_ch_pos(2, 100, 30, EF_NEGA) play_bgm(1, 0, 500) "one/"
      ${ways.map((way, n) => `draw_bg(#00000${n}, ${way})`).join(" ")} shake(100, 5) play_se(1, 0) "two/"
      stop_se(1) stop_bgm(500) play_se(1) erase_ch(l, EF_SHUTTER_L) "three/"`,
    "bg/1.png": plain(400, 300),
    "ch/1.png": plain(50, 150),
    "ch/2.png": plain(20, 10),
    "bgm/1.wav": chime,
    "se/1.wav": chime,
  });
  const { page, press, waits, next } = await play(t, folder, {
    viewport: { width: 1000, height: 600 },
  });
  const heard = (expected) => eventually(() => page.evaluate(() => window.heard.join()), expected);
  await press("New game");
  await waits("one");
  const boxes = () =>
    page.locator("#scenery img").evaluateAll((all) =>
      all.map((it) => {
        const { x, y, width, height } = it.getBoundingClientRect();
        return [
          ...[x, y, width, height].map(Math.round),
          getComputedStyle(it.parentElement).filter,
        ].join();
      }),
    );
  await eventually(boxes, [
    "100,0,800,600,none",
    "226,300,100,300,sepia(1)",
    "300,60,40,20,invert(1)",
  ]);
  await heard("fade to 1,loop");
  await next("two");
  const acted = await page.evaluate(() => window.acted);
  const arrivals = acted.filter((it) => /black 0 var|\(0cqw, 0cqh\)"}]$/.test(it));
  assert.equal(new Set(arrivals).size, ways.length);
  assert.match(acted.at(-1), /^layer .*translate/);
  await eventually(() => page.locator("#scenery .background").count(), 1);
  await heard("fade to 1,loop,loop");
  await next("three");
  await heard("fade to 1,loop,loop,fade to 0,fade to 0,once");
  await eventually(() => page.locator("#scenery .character").count(), 1);
});

test("a timeline plays its cues and leaves nothing behind, and a click cuts one short", async (t) => {
  const { folder } = workshop({
    "main.knf":
      'ch("mio", "a")\ntimeline("all")\n#mio\none\n#\ntimeline("long")\nch_move("mio", "30", 99999999)\n#mio\ntwo\n#\n',
    "timelines/all.json": JSON.stringify([
      { at: 20, do: "picture", name: "moon", ms: 50, frames: [{ opacity: 0 }, {}] },
      { do: "sound", name: "bell" },
      { at: 10, do: "animate", target: "mio", ms: 50, frames: [{ y: -9 }] },
    ]),
    "timelines/long.json": '[{ "do": "flash", "ms": 99999999 }]',
    "moon.png": plain(4, 3),
    "bell.wav": chime,
  });
  const { page, press, waits, next, shown } = await play(t, folder);
  await press("New game");
  await waits("one");
  assert.match(
    await page.evaluate(() => window.acted.join("\n")),
    /^character card .*-9.*\nlayer .*"opacity":0/,
  );
  await eventually(() => page.evaluate(() => window.heard), ["once"]);
  await eventually(shown, []);
  await page.keyboard.press("Enter");
  await page.waitForSelector(".flash");
  await next("two");
  await page.waitForSelector(".flash", { state: "detached" });
  assert.equal(await page.locator(".character").evaluate((it) => it.style.left), "30%");
});

test("play opens the browser, and serves only its own page and the story's media", async (t) => {
  const { folder } = workshop({
    "main.adv": '"one/"',
    "se/1.wav": chime,
    "xdg-open": '#!/bin/sh\nprintf %s "$1" > "${0%/*}/opened"\n',
  });
  chmodSync(join(folder, "xdg-open"), 0o755);
  const { server, url } = await listen(pasta, ["play", folder, "--port", "0"], { PATH: folder });
  t.after(() => server.kill());
  await eventually(() => readFileSync(join(folder, "opened"), "utf8"), url);
  const status = async (path, options) => (await fetch(url + path, options)).status;
  assert.equal(await status("sound/se/1.wav"), 200);
  for (const path of ["sound/main.adv", "picture/se/1.wav"]) assert.equal(await status(path), 404);
  const foreign = { method: "POST", body: '{"do":"quit"}', headers: { Origin: "null" } };
  for (const path of ["api", "assets"]) assert.equal(await status(path, foreign), 403);
});

test("a save opens after a patch, and one whose place is gone is offered a label", async (t) => {
  const said = (text) => `#mio\n${text}\n#\n`;
  const story = `*port\n${said("one")}load_scene("two")\n`;
  const { folder, write } = workshop({ "main.knf": story, "two.knf": said("tow") });
  const restart = async ({ server }) => {
    server.kill();
    await once(server, "exit");
    const again = await play(t, folder);
    await again.press("Continue");
    return again;
  };
  const first = await play(t, folder);
  await first.press("New game");
  await first.waits("one");
  await first.next("tow");
  write("two.knf", said("two"));
  const second = await restart(first);
  await second.waits("two");
  rmSync(join(folder, "two.knf"));
  write("main.knf", `*port\n${said("anew")}`);
  const third = await restart(second);
  await third.press("Yes");
  await third.waits("anew");
});
