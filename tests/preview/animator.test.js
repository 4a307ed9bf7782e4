// The rules of SERIKO and of dress-up, with the time and the dice in the test's hands.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { repository } from "./support.js";

/** Node would not take the page's files for modules by their names. */
function importFromPage(name) {
  const source = readFileSync(join(repository, "src/tools/preview/page", name), "base64");
  return import(`data:text/javascript;base64,${source}`);
}
const { Animator } = await importFromPage("shell/animator.js");
const { Wardrobe } = await importFromPage("shell/wardrobe.js");

const frame = (surface, least, most = least) => ({
  method: "overlay",
  surface,
  targets: [],
  wait: [least, most],
});
const clear = (ms) => ({ ...frame(null, ms), method: "clear" });
const order = (method, ...targets) => ({ method, targets: targets.map(String), wait: [0, 0] });

function animation(id, interval, patterns, more = {}) {
  const [intervals, period = 0] = interval.split(",");
  const usual = { name: null, options: [], excluded: [] };
  return {
    id,
    intervals: intervals.split("+"),
    period: Number(period),
    patterns,
    ...usual,
    ...more,
  };
}

/** `after` lets each of some times pass, and tells what shows at the end of each. */
function start(animations, { worn = [], dice = 0.99, previous } = {}) {
  const animator = new Animator(animations, new Set(worn), { random: () => dice, previous });
  const after = (...times) =>
    times.map((ms) => {
      animator.advance(ms);
      return animations.flatMap((it) => animator.poses.get(it)?.frame?.surface ?? []).join("");
    });
  return { animator, after };
}

test("a frame comes after its wait, and the last one stays", () => {
  const patterns = [frame("a", 100), clear(50), frame("b", 100, 300)];
  const { animator, after } = start([animation(0, "runonce", patterns)], { dice: 0.5 });
  assert.equal(animator.timeLeft(animator.find("0")), 350);
  assert.deepEqual(after(99, 1, 50, 199, 1, 60_000), ["", "a", "", "", "b", "b"]);
});

test("each second, chance or a period starts an animation", () => {
  const intervals = ["sometimes", "rarely", "random,10", "periodic,3", "never", "random,0"];
  const all = intervals.map((interval, id) => animation(id, interval, [frame(id, 0), clear(500)]));
  assert.deepEqual(start(all, { dice: 0 }).after(999, 1, 500), ["", "012", ""]);
  assert.deepEqual(start(all, { dice: 0.1 }).after(1000), ["01"]);
  assert.deepEqual(start(all, { dice: 0.25 }).after(1000), ["0"]);
  assert.deepEqual(start(all, { dice: 0.5 }).after(2000, 1000, 2000, 1000), ["", "3", "", "3"]);
});

test("speech starts talk, starttalk, endtalk and yen-e", () => {
  const intervals = ["talk,3", "starttalk", "endtalk", "yen-e"];
  const all = intervals.map((interval, id) => animation(id, interval, [frame(id, 0), clear(10)]));
  const { animator, after } = start(all);
  const speak = () => animator.speak(1);
  const [endTurn, endScript] = [() => animator.endTurn(), () => animator.endScript()];
  const shown = [endTurn, speak, speak, speak, speak, endTurn, speak, endScript].map((action) => {
    action();
    return after(0, 10)[0];
  });
  assert.deepEqual(shown, ["", "01", "", "", "0", "2", "01", "23"]);
});

test("patterns start and stop other animations", () => {
  const others = [1, 2, 3].map((id) => animation(id, "never", [frame(id, 0), clear(900)]));
  others[2].name = "wink";
  const shown = (...orders) => start([animation(0, "runonce", orders), ...others]).after(10)[0];
  const all = [order("parallelstart", 1, 2, "wink"), clear(5)];
  assert.equal(shown(order("start", "wink")), "3");
  assert.equal(shown(order("alternativestart", 1, 2)), "2");
  assert.equal(shown(...all), "123");
  assert.equal(shown(...all, order("stop", 1)), "23");
  assert.equal(shown(...all, order("alternativestop", 1, 2)), "13");
  assert.equal(shown(...all, order("parallelstop", 1, 2, 99)), "3");
  assert.equal(shown(...all, order("stop-others")), "");
});

test("loops without waits leave time to pass", () => {
  const { animator, after } = start([
    animation(0, "always", [frame("a", 0)]),
    animation(1, "runonce", [frame("b", 0), order("parallelstart", 1, 2)]),
    animation(2, "never", [order("parallelstart", 1, 2)]),
  ]);
  assert.deepEqual(after(5000), ["ab"]);
  assert.ok(animator.timeToNext > 0);
});

test("an exclusive animation holds the others back until it ends", () => {
  const loops = [0, 1].map((id) => animation(id, "always", [frame(id, 0), frame(id, 30)]));
  for (const [excluded, during] of [
    [[], "x"],
    [["1"], "0x"],
  ]) {
    const options = ["exclusive"];
    const alone = animation(2, "never", [frame("x", 0), clear(100)], { options, excluded });
    const { animator, after } = start([...loops, alone]);
    assert.deepEqual(after(10), ["01"]);
    animator.play(alone);
    animator.play(loops[1]);
    assert.deepEqual(after(99, 1), [during, "01"]);
  }
});

test("an animation pauses, and with shared-index outlasts its surface", () => {
  const walk = (steps, options) =>
    animation(
      4,
      "always",
      [...steps].map((it) => frame(it, 10)),
      { options },
    );
  const { animator, after } = start([walk("abc", ["shared-index"])]);
  assert.deepEqual(after(15), ["a"]);
  animator.pause(animator.find("4"));
  assert.deepEqual(after(510), ["a"]);
  animator.resume(animator.find("4"));
  assert.deepEqual(after(4, 1), ["a", "b"]);
  const previous = animator;
  assert.deepEqual(start([walk("ABC", ["shared-index"])], { previous }).after(0, 10), ["B", "C"]);
  assert.deepEqual(start([walk("ABC", [])], { previous }).after(0, 10), ["", "A"]);
});

test("an animation of a dress-up part runs only while that is worn", () => {
  const { animator, after } = start([animation(7, "bind+runonce", [frame("a", 0), frame("b", 9)])]);
  assert.deepEqual(after(20), [""]);
  animator.wear(new Set([7]));
  assert.deepEqual(after(0, 20), ["a", "b"]);
  animator.wear(new Set([7, 8]));
  assert.deepEqual(after(0), ["b"]);
  animator.wear(new Set());
  assert.deepEqual(after(0), [""]);
});

test("a category holds one part, unless it says otherwise", () => {
  const part = (id, category, more) => ({ id, category, name: `p${id}`, added: [], ...more });
  const wardrobe = new Wardrobe([
    part(1, "hat", { added: [9] }),
    part(2, "hat"),
    part(3, "coat", { is_required: true, is_default: true }),
    part(4, "coat", { is_required: true }),
    part(5, "pin", { allows_others: true }),
    part(6, "pin", { allows_others: true }),
    part(9, "", { added: [1, 8] }),
  ]);
  for (const [change, worn] of [
    [["hat", "p1", true], "1389"],
    [["hat", "p2"], "23"],
    [["hat", "p2"], "3"],
    [["coat", "p3", false], "3"],
    [["coat", "p4", true], "4"],
    [["coat", "", false], "4"],
    [["pin", "p5", true], "45"],
    [["pin", "", true], "456"],
    [["pin", ""], "4"],
  ]) {
    wardrobe.change(...change);
    assert.equal([...wardrobe.worn].sort().join(""), worn, change.join());
  }
  assert.equal(wardrobe.change("hat", "p3"), undefined);
});
