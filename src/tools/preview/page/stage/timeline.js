// Plays the cues of a timeline. None leaves anything behind.

import { make } from "../dom.js";
import { pictureOf } from "./assets.js";
import { prefersStillness, scaled, shake } from "./effects.js";

/**
 * @param {Cue[]} cues
 * @param {import("./theatre.js").Theatre} theatre
 * @param {import("./pace.js").Pace} pace
 */
export async function runTimeline(cues, theatre, pace) {
  const animations = [];
  let [now, end] = [0, 0];
  for (const cue of cues.toSorted((a, b) => a.at - b.at)) {
    await pace.wait(cue.at - now);
    if (pace.isSkipped) break;
    now = cue.at;
    end = Math.max(end, now + (cue.ms ?? 0));
    const animation = begin(cue, theatre, pace.lengthOf(cue.ms ?? 0));
    if (animation) animations.push(animation);
  }
  await pace.watch(animations, end - now);
}

/**
 * @param {Cue} cue
 * @param {import("./theatre.js").Theatre} theatre
 * @param {number} duration
 */
function begin(cue, theatre, duration) {
  /**
   * @param {HTMLElement} element
   * @param {Keyframe[]} frames
   */
  const overlay = (element, frames) => {
    theatre.set.append(element);
    const animation = element.animate(frames, { duration, fill: "forwards" });
    animation.finished.then(() => element.remove());
    return animation;
  };
  switch (cue.do) {
    case "sound":
      return void (cue.file && theatre.playSound(cue.file));
    case "shake":
      return shake(theatre.set, duration, cue.pixels);
    case "flash": {
      const light = make("div", "layer flash");
      light.style.backgroundColor = cue.color ?? "";
      return overlay(light, [{ opacity: prefersStillness() ? 0.3 : 1 }, { opacity: 0 }]);
    }
    case "animate":
      return theatre.find(cue.target)?.animate(keyframes(cue.frames), duration);
    case "picture": {
      const src = pictureOf(cue.file)?.url;
      const image = src && Object.assign(make("img", "layer"), { src, alt: cue.name });
      return image ? overlay(image, keyframes(cue.frames)) : undefined;
    }
  }
}

/**
 * A single frame holds for the whole time.
 * @param {Frame[]} frames
 */
function keyframes(frames) {
  return (frames.length === 1 ? [...frames, ...frames] : frames).map((frame) => ({
    transform: `translate(${scaled(frame.x)}, ${scaled(frame.y)}) rotate(${frame.rotate}deg) scale(${frame.scale})`,
    opacity: frame.opacity,
    easing: "ease-in-out",
  }));
}
