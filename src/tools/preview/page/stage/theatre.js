// Draws a scene in its own proportions, as large as there is room for, and acts out its changes.

import { make } from "../dom.js";
import { assetOf, pictureOf, usualSize } from "./assets.js";
import { scaled, shake, transitionOf } from "./effects.js";
import { applyCommand, emptyScene } from "./scene.js";
import { runTimeline } from "./timeline.js";

/** @import { Pace } from "./pace.js" */
/** @import { Actor, Scene } from "./scene.js" */

/** Percent from the left. */
const PLACES = new Map(Object.entries({ left: 22, l: 22, 左: 22, right: 78, r: 78, 右: 78 }));
/** No character has this key. */
const BACKGROUND = Symbol();

export class Theatre {
  scene = emptyScene();
  /**
   * The stage's width and height, if pasta.toml gives them.
   * @type {number[] | null}
   */
  size = null;
  /** @type {(file: string) => void} */
  playSound = () => {};

  #backdrop = make("div", "layer");
  #cast = make("div", "layer");
  /** All that a shake moves. */
  set = make("div", "layer", this.#backdrop, this.#cast);
  #frame = make("div", "frame", this.set);
  /** @type {Map<string | symbol, { look: string, element: HTMLElement }>} */
  #drawn = new Map();

  /** @param {HTMLElement} room */
  constructor(room) {
    room.classList.add("theatre");
    room.prepend(this.#frame);
  }

  /**
   * At once. Its assets have been loaded.
   * @param {Scene} scene
   */
  show(scene) {
    this.scene = scene;
    const [width, height] = this.size ?? usualSize();
    this.#frame.parentElement?.style.setProperty("--width", String(width));
    this.#frame.parentElement?.style.setProperty("--height", String(height));
    for (const { old } of this.#redraw()) old?.remove();
  }

  /**
   * @param {Command} command
   * @param {Pace} pace
   * @returns {Promise<void> | undefined} for a command that the story waits for
   */
  obey(command, pace) {
    const { name, args } = command;
    if (name === "timeline") return runTimeline(assetOf(command)?.cues ?? [], this, pace);
    if (name === "shake") {
      shake(this.set, pace.lengthOf(Number(args[0] ?? 300) || 0), Number(args[1] ?? 5) || 0);
    }
    const mover = name === "ch_move" ? this.find(String(args[0])) : undefined;
    const from = mover?.style.left;
    applyCommand(this.scene, command);
    const changes = this.#redraw();
    if (mover) {
      const ms = Math.max(Number(args[2]) || 0, 0);
      const timing = { duration: pace.lengthOf(ms), easing: "ease-in-out" };
      return pace.watch([mover.animate([{ left: from }, { left: mover.style.left }], timing)], ms);
    }
    const hasEffect = name === "bg" ? args.length > 1 : /^(draw|erase)_/.test(name);
    const transition = hasEffect ? transitionOf(String(args.at(-1))) : undefined;
    const duration = transition ? pace.lengthOf(transition.ms) : 0;
    if (!transition || !duration || !changes.length) {
      for (const { old } of changes) old?.remove();
      return undefined;
    }
    const animations = changes.flatMap(({ old, fresh }) => {
      // A background that fades out while another fades in would let the dark show through.
      const stays = transition.covers && fresh?.classList.contains("background");
      const going = old?.animate(stays ? [] : transition.going, { duration, fill: "forwards" });
      going?.finished.then(() => old?.remove());
      return [going, fresh?.animate(transition.coming, duration)].filter((it) => it !== undefined);
    });
    return pace.watch(animations, transition.ms);
  }

  /** @param {string} target `stage`, `background` or a character */
  find(target) {
    const part =
      target === "stage" ? this.set : target === "background" ? this.#backdrop : undefined;
    return this.#drawn.get(target)?.element ?? part;
  }

  /** Draws what has changed, above what it replaces. The caller takes that away. */
  #redraw() {
    /** @type {Map<string | symbol, Actor>} */
    const wanted = new Map(this.scene.actors);
    if (this.scene.background) wanted.set(BACKGROUND, this.scene.background);
    /** @type {{ old?: HTMLElement, fresh?: HTMLElement }[]} */
    const changes = [];
    for (const [key, { element }] of this.#drawn) {
      if (!wanted.has(key) && this.#drawn.delete(key)) changes.push({ old: element });
    }
    for (const [key, sight] of wanted) {
      const picture = pictureOf(assetOf(sight.command)?.file);
      const look = JSON.stringify([sight.name, sight.pose, sight.look, picture]);
      let drawn = this.#drawn.get(key);
      if (drawn?.look !== look) {
        const old = drawn?.element;
        const fresh = depict(key === BACKGROUND ? "background" : "character", sight, picture);
        if (old) old.after(fresh);
        else (key === BACKGROUND ? this.#backdrop : this.#cast).append(fresh);
        this.#drawn.set(key, (drawn = { look, element: fresh }));
        changes.push({ old, fresh });
      }
      if (key !== BACKGROUND) place(drawn.element, sight);
    }
    return changes;
  }
}

/**
 * @param {HTMLElement} element
 * @param {Actor} actor
 */
function place(element, { place = "", x, y = 0 }) {
  element.classList.toggle("pinned", x !== undefined);
  const percent = PLACES.get(place.toLowerCase()) ?? Number.parseFloat(place);
  element.style.left = x === undefined ? `${Number.isFinite(percent) ? percent : 50}%` : scaled(x);
  element.style.top = x === undefined ? "" : scaled(y);
}

/**
 * A card with its name stands in for a missing picture.
 * @param {"background" | "character"} kind
 * @param {Actor} sight
 * @param {import("./assets.js").Picture | undefined} picture
 */
function depict(kind, { name, pose = "", look = "" }, picture) {
  const element = make("div", kind);
  element.dataset.effect = look;
  if (picture) {
    const alt = `${name} ${pose}`.trim();
    element.append(Object.assign(make("img", ""), { src: picture.url, alt, draggable: false }));
    element.style.setProperty("--picture-height", String(picture.height));
  } else if (/^#[\da-f]{6}$/i.test(name)) {
    element.classList.add("card");
    element.style.background = element.ariaLabel = name;
  } else {
    element.classList.add("card");
    element.append(make("span", "", make("b", "", name), ` ${pose}`));
    const hue = [...name].reduce((sum, letter) => sum * 31 + letter.charCodeAt(0) * 47, 0) % 360;
    element.style.setProperty("--hue", String(hue || 0));
  }
  return element;
}
