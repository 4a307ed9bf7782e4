// Asks for talks and plays their steps on the stage.

import { ask } from "../api.js";
import { button, byId, field } from "../dom.js";
import { notify } from "../notice.js";
import { showLine } from "../panels/listing.js";
import { log, logCommand } from "../panels/log.js";
import { clearReports, report } from "../panels/problems.js";
import { currentLabel, overview, status } from "../state.js";
import { say } from "../words.js";
import * as cast from "./cast.js";
import { closeInputBox } from "./inputbox.js";
import { showsAnything, upcomingText } from "./lookahead.js";
import { obeyMotion } from "./motion.js";
import { takeDressUpEvent } from "./outfits.js";
import { Pace } from "./pace.js";
import * as scenery from "./scenery.js";
import { obeyTag } from "./tags.js";
import { Voice } from "./voice.js";

const PEER_POLL_MS = 100;

const stage = byId("stage");
const skipButton = /** @type {HTMLButtonElement} */ (byId("skip"));

/** @type {{ stretch: Stretch, pace: Pace } | undefined} */
let playing;
let voice = new Voice();
/** @type {HTMLButtonElement[]} */
let choices = [];
/** How many talks the author has asked for that have yet to arrive. */
let awaited = 0;

/** @param {"typing" | "click" | "choice" | "pause" | "peer" | "idle"} state */
function setState(state) {
  stage.dataset.state = state;
  skipButton.disabled = state !== "typing";
}

export function isIdle() {
  return stage.dataset.state === "idle";
}

/** What a click on the stage does: it hurries the text, or goes on after it. */
export function proceed() {
  if (stage.dataset.state === "typing") playing?.pace.skip();
  else if (stage.dataset.state === "click") goOn();
}

/** @param {Promise<Stretch | null>} asked */
function forAuthor(asked) {
  awaited += 1;
  return asked.finally(() => (awaited -= 1));
}

/**
 * @param {Label} label
 * @param {string[]} references
 */
export async function playLabel({ id }, references) {
  const stretch = await forAuthor(
    ask("label", { version: overview.value?.version ?? 0, id, references }),
  );
  scenery.clear();
  return begin(stretch, "afresh");
}

export async function replay() {
  const stretch = await forAuthor(ask("replay", {}));
  scenery.rewind(stretch?.status.current ?? null, stretch?.sets_stage);
  return begin(stretch, "afresh");
}

/**
 * For events that come by themselves. They give way to the author, or a ghost that keeps raising
 * one could not be stopped.
 * @param {GhostEvent[]} events
 */
export async function offer(...events) {
  return awaited === 0 && begin(await ask("events", { events }), "as it stands");
}

/**
 * Fires the events in turn until a label takes one. False if none did.
 * @param {GhostEvent[]} events
 */
export async function fire(...events) {
  const isTaken = begin(await forAuthor(ask("events", { events })), "as it stands");
  if (!isTaken) notify(say("unanswered", events.map(({ id }) => id).join(" / ")));
  return isTaken;
}

export async function fireTimer() {
  if (!begin(await forAuthor(ask("timer", {})), "as it stands")) notify(say("noTimer"));
}

/**
 * @param {Stretch | null} stretch
 * @param {"afresh" | "as it stands"} stageSetting
 */
function begin(stretch, stageSetting) {
  if (!stretch && stageSetting !== "afresh") return false;
  if (stageSetting === "afresh") cast.restoreSurfaces();
  cast.clearBalloons();
  closeInputBox();
  clearReports();
  takeDressUpEvent();
  playing?.pace.skip();
  [playing, voice, choices] = [undefined, new Voice(), []];
  setState("idle");
  if (!stretch) return false;
  status.set(stretch.status);
  if (currentLabel.value) showLine(currentLabel.value.file, currentLabel.value.line);
  play(stretch);
  return true;
}

/** @param {number} [choice] */
async function goOn(choice) {
  if (!playing) return;
  const { stretch, pace } = playing;
  playing = undefined;
  pace.skip();
  setState("idle");
  stage.querySelector(".prompt")?.remove();
  const next = await ask("continue", { talk: stretch.talk, choice });
  if (!next) return;
  if (choice !== undefined) choices = [];
  // A ghost's click empties the balloons; a story turns its own pages.
  if (stretch.awaits !== "click" || !overview.value?.is_story) cast.clearBalloons();
  status.set(next.status);
  await play(next);
}

/**
 * Goes on in the same balloons once a background call is answered, unless another talk has begun.
 * @param {Stretch} stretch
 */
async function awaitPeer(stretch) {
  const note = Object.assign(
    button("prompt", say("peer"), () => {}),
    { disabled: true },
  );
  voice.addPrompt(note);
  const isOnStage = () => playing?.stretch === stretch;
  while (isOnStage()) {
    // A reload or the author's next talk ends this one, which the server then refuses.
    const next = await ask("continue", { talk: stretch.talk }).catch(() => undefined);
    if (!isOnStage()) return;
    if (next === null) {
      await new Promise((resolve) => setTimeout(resolve, PEER_POLL_MS));
      continue;
    }
    note.remove();
    if (!next) return setState("idle");
    status.set(next.status);
    return play(next);
  }
}

/**
 * @param {Stretch} stretch
 * @returns {Promise<void>}
 */
async function play(stretch) {
  const mine = (playing = { stretch, pace: new Pace(() => Number(field("speed").value)) });
  setState("typing");
  scenery.remember(stretch.status.current);
  report(stretch.reports);
  if (stretch.script && !overview.value?.is_story) log("script", stretch.script);
  await Promise.all([cast.prepare(stretch.steps, voice.spot), scenery.prepare(stretch.steps)]);
  mine.pace.start();
  for (const index of stretch.steps.keys()) {
    if (playing !== mine) return;
    const unfinished = perform(stretch, index, mine.pace);
    if (unfinished) await unfinished;
  }
  if (playing !== mine) return;
  if (stretch.awaits === "choice") {
    // A click or a clear may have wiped choices that are still open.
    for (const choice of choices) if (!choice.isConnected) voice.addRow(choice);
  } else if (stretch.awaits === "peer") {
    setState("peer");
    return awaitPeer(stretch);
  } else if (stretch.awaits) {
    voice.addPrompt(button("prompt", say(stretch.awaits), () => goOn()));
  } else if (overview.value?.is_story && !stretch.reports.length) {
    notify(say("storyEnds"));
  }
  setState(stretch.awaits ?? "idle");
  if (stretch.awaits !== "click") cast.endScript();
  const dressUpEvent = !stretch.awaits && takeDressUpEvent();
  if (dressUpEvent) await offer(dressUpEvent);
}

/**
 * @param {Stretch} stretch
 * @param {number} index
 * @param {Pace} pace
 * @returns {Promise<unknown> | void}
 */
function perform({ steps }, index, pace) {
  const step = steps[index];
  switch (step.type) {
    case "at":
      return showsAnything(steps, index + 1) ? showLine(step.file, step.line) : undefined;
    case "speaker":
      return voice.turnTo(step.spot, step.name);
    case "text":
      return voice.write(step.text, upcomingText(steps, index + 1));
    case "wait":
      return voice.isQuick ? undefined : pace.wait(step.ms);
    case "surface":
      return cast.showSurface(voice.spot, step.id);
    case "newline":
      return voice.breakLine();
    case "clear":
      return voice.clear();
    case "sync_begin":
      return voice.speakTogether(step.spots);
    case "sync_end":
      return voice.speakTogether([]);
    case "choice":
      return addChoice(step.text, step.index);
    case "command":
      logCommand(step);
      return scenery.obey(step, pace);
    case "tag":
      return (
        obeyMotion(step, voice.spot)?.then((ms) => pace.wait(ms)) ??
        obeyTag(step, voice, { fire, offer })
      );
    case "error":
      log("error", `${step.file}:${step.line} ${step.message}`);
      return notify(step.message, "trouble");
  }
}

/**
 * @param {string} text
 * @param {number} index
 */
function addChoice(text, index) {
  const choice = button("choice", text, () => playing?.stretch.awaits === "choice" && goOn(index));
  choices.push(choice);
  voice.addRow(choice);
}
