// Plays the story's stretches, and goes on by a click, by itself or by skipping.

import { ask } from "../api.js";
import { byId } from "../dom.js";
import * as assets from "../stage/assets.js";
import { Pace } from "../stage/pace.js";
import { emptyScene } from "../stage/scene.js";
import { Theatre } from "../stage/theatre.js";
import { Watched } from "../state.js";
import { confirm, isAnyOpen, tell, tellOnce, toast } from "./dialogs.js";
import { readingMs, settings, typingSpeed } from "./settings.js";
import * as sound from "./sound.js";
import * as messageWindow from "./window.js";
import { say } from "./words.js";

/** @typedef {"manual" | "auto" | "skip"} Mode */

/** Skipped text stays just long enough to be seen going by. */
const SKIP_MS = 30;

export const theatre = new Theatre(byId("scenery"));
theatre.playSound = sound.playOnce;
/**
 * Set when the reader leaves the story.
 * @type {Watched<void>}
 */
export const left = new Watched();

const game = byId("game");
/** @type {{ passage: Passage, pace: Pace } | undefined} */
let playing;
/** @type {Mode} */
let mode = "manual";
let timer = 0;

/** @param {"title" | "typing" | "click" | "choice" | "asking" | "end"} state */
function setState(state) {
  game.dataset.state = state;
  schedule();
}

export const isReading = () => playing !== undefined;
export const currentTalk = () => playing?.passage.talk ?? 0;

/** Leaves an empty, silent stage. */
export function reset() {
  playing?.pace.skip();
  playing = undefined;
  setMode("manual");
  setState("title");
  messageWindow.clear();
  sound.stopAll();
  theatre.show(emptyScene());
}

/** @param {Promise<Passage | Offer>} asked a new game or a save */
export async function open(asked) {
  let passage = await asked;
  if ("offer" in passage) {
    if (!(await confirm(say("askNearest", passage.offer)))) return;
    passage = await ask("nearest", {});
    if ("offer" in passage) return void tell(passage.offer);
  }
  reset();
  for (const menu of document.querySelectorAll("dialog")) if (menu.id !== "question") menu.close();
  byId("title").hidden = true;
  byId("reading").hidden = false;
  await play(passage);
}

/** What a click does: it hurries the text, or goes on after it. */
export function proceed() {
  if (mode !== "manual") setMode("manual");
  else if (game.dataset.state === "typing") playing?.pace.skip();
  else if (game.dataset.state === "click") advance();
}

/** @param {Mode} wanted */
export const toggleMode = (wanted) => setMode(mode === wanted ? "manual" : wanted);

export const stopSkipping = () => mode === "skip" && setMode("manual");

/** @param {Mode} wanted */
export function setMode(wanted) {
  if (mode === "skip" && wanted !== "skip") ask("rest", {}).catch((it) => tellOnce([it.message]));
  mode = wanted;
  for (const id of ["auto", "skip"]) byId(id).ariaPressed = String(mode === id);
  if (game.dataset.state === "typing") skipIfRead();
  schedule();
}

function skipIfRead() {
  if (mode !== "skip" || !playing) return;
  const hasText = playing.passage.steps.some(({ type }) => type === "text");
  if (playing.passage.was_read || !hasText || settings.skipsUnread) return playing.pace.skip();
  setMode("manual");
  toast(say("unread"));
}

/** In auto mode or while skipping, the next click comes by itself. A menu puts it off. */
function schedule() {
  clearTimeout(timer);
  if (mode === "manual" || game.dataset.state !== "click") return;
  const letters = playing?.passage.steps.filter(({ type }) => type === "text").length ?? 0;
  const goOn = () => (isAnyOpen() || document.hidden ? schedule() : advance());
  timer = setTimeout(goOn, mode === "skip" ? SKIP_MS : readingMs(letters));
}

/** @param {number} [choice] */
async function advance(choice) {
  const before = playing;
  if (!before) return;
  setState("asking");
  messageWindow.offer([]);
  const asked = ask("advance", { talk: before.passage.talk, choice, is_skipping: mode === "skip" });
  const next = await asked.catch((refusal) => {
    if (playing === before) left.set();
    throw refusal;
  });
  if (playing === before) await play(next);
}

/** @param {Passage} passage */
async function play(passage) {
  const { steps, awaits } = passage;
  const mine = (playing = { passage, pace: new Pace(() => 1) });
  setState("typing");
  tellOnce(passage.notes);
  skipIfRead();
  // Without the server the next click says so.
  await assets.load(steps).catch(console.warn);
  if (playing !== mine) return;
  theatre.show(theatre.scene);
  messageWindow.announce(steps);
  mine.pace.start();
  for (const index of steps.keys()) {
    const unfinished = perform(steps, index, mine.pace);
    if (unfinished) await unfinished;
    if (playing !== mine) return;
  }
  if (awaits === "choice") {
    const choices = steps.filter((step) => step.type === "choice");
    messageWindow.offer(choices.map(({ text, index }) => [text, () => advance(index)]));
  } else if (!awaits) {
    const hasFailed = steps.some(({ type }) => type === "error");
    messageWindow.offer([[say(hasFailed ? "toTitle" : "theEnd"), () => left.set()]]);
  }
  if (awaits !== "click") stopSkipping();
  setState(awaits ?? "end");
}

/**
 * @param {Step[]} steps
 * @param {number} index
 * @param {Pace} pace
 */
function perform(steps, index, pace) {
  const step = steps[index];
  switch (step.type) {
    case "wait":
      return pace.wait(step.kind === "explicit" ? step.ms : step.ms / typingSpeed());
    case "command":
      sound.obey(step, mode === "skip");
      return theatre.obey(step, pace);
    case "error":
      return void tell(`${step.file}:${step.line}\n${step.message}`);
    default:
      return messageWindow.show(steps, index);
  }
}
