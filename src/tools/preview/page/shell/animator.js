// SERIKO: which frame each animation of a surface shows. It is told the time, and draws nothing.

const SECOND_MS = 1000;
/** A loop without waits would never let go. */
const MIN_LOOP_MS = 16;
/** Each second, these start once in so many times. */
const ODDS = new Map([
  ["sometimes", 2],
  ["rarely", 4],
]);

/**
 * @typedef {{ index: number, due: number, waits: number[], pausedWith?: number }} Run
 * @typedef {{ frame?: Pattern, move?: Pattern, scaling?: Pattern }} Pose
 */

/**
 * A dress-up part, whose patterns all show at once.
 * @param {SurfaceAnimation} animation
 */
export function isStill({ intervals }) {
  return intervals.length === 1 && intervals[0] === "bind";
}

/**
 * @param {SurfaceAnimation} animation
 * @param {Set<number>} worn
 */
export function isAvailable({ id, intervals }, worn) {
  return !intervals.includes("bind") || worn.has(id);
}

/**
 * @param {SurfaceAnimation} animation
 * @param {string} target a number or a name
 */
export function isNamed({ id, name }, target) {
  return target === name || (/^\d+$/.test(target) && Number(target) === id);
}

export class Animator {
  /**
   * What each animation has last drawn. It stays after the end, until a pattern clears it.
   * @type {Map<SurfaceAnimation, Pose>}
   */
  poses = new Map();
  /** @type {Map<SurfaceAnimation, number[]>} */
  offsets = new Map();
  /** Counts the changes to the two above. */
  revision = 0;
  #animations;
  #random;
  /** @type {SurfaceAnimation[]} */
  #playable = [];
  /** @type {Map<SurfaceAnimation, Run>} */
  #runs = new Map();
  /** @type {Map<SurfaceAnimation, number>} */
  #startTimes = new Map();
  /** @type {Set<SurfaceAnimation>} the loops that wait for an exclusive animation to end */
  #displaced = new Set();
  #now = 0;
  #seconds = 0;
  /** @type {number | undefined} the characters of this turn, while it lasts */
  #spoken;

  /**
   * @param {SurfaceAnimation[]} animations
   * @param {Set<number>} worn
   * @param {{ previous?: Animator, random?: () => number }} [options]
   */
  constructor(animations, worn, { previous, random = Math.random } = {}) {
    this.#animations = animations;
    this.#random = random;
    this.wear(worn);
    if (previous) this.#takeOver(previous);
  }

  /** @param {Animator} previous that of the surface before */
  #takeOver(previous) {
    this.#spoken = previous.#spoken;
    const isShared = (/** @type {SurfaceAnimation} */ it) => it.options.includes("shared-index");
    for (const [before, { index }] of previous.#runs) {
      const animation = this.#playable.find(({ id }) => id === before.id);
      if (!animation?.patterns[index] || !isShared(before) || !isShared(animation)) continue;
      const run = this.#start(animation);
      if (run) Object.assign(run, { index: Math.max(index - 1, 0), due: this.#now });
    }
  }

  /** @param {Set<number>} worn */
  wear(worn) {
    const before = this.#playable;
    this.#playable = this.#animations.filter(
      (it) => it.patterns.length && !isStill(it) && isAvailable(it, worn),
    );
    for (const animation of before) if (!this.#playable.includes(animation)) this.#stop(animation);
    this.#trigger(
      (it, interval) => ["always", "runonce"].includes(interval) && !before.includes(it),
    );
    this.revision += 1;
  }

  /** The milliseconds until `advance` has something to do. */
  get timeToNext() {
    const dues = [...this.#runs.values()].map(({ due }) => due);
    return Math.min((this.#seconds + 1) * SECOND_MS, ...dues) - this.#now;
  }

  /** @param {number} ms */
  advance(ms) {
    const end = this.#now + ms;
    for (;;) {
      let [next, due] = [() => this.#tick(), (this.#seconds + 1) * SECOND_MS];
      for (const [animation, run] of this.#runs) {
        if (run.due < due) [next, due] = [() => this.#step(animation, run), run.due];
      }
      this.#now = Math.min(due, end);
      if (due > end) return;
      next();
    }
  }

  /** @param {number} characters that have just appeared in the balloon */
  speak(characters) {
    const before = this.#spoken ?? 0;
    const after = before + characters;
    this.#trigger(({ period }, interval) => {
      const turns = (/** @type {number} */ count) => Math.ceil(count / Math.max(period, 1));
      if (interval === "talk") return turns(after) > turns(before);
      return interval === "starttalk" && this.#spoken === undefined;
    });
    this.#spoken = after;
  }

  endTurn() {
    if (this.#spoken !== undefined) this.#trigger((_, interval) => interval === "endtalk");
    this.#spoken = undefined;
  }

  endScript() {
    this.endTurn();
    this.#trigger((_, interval) => interval === "yen-e");
  }

  /** @param {string} target */
  find(target) {
    return this.#animations.find((animation) => isNamed(animation, target));
  }

  /** @param {SurfaceAnimation} animation */
  isRunning(animation) {
    return this.#runs.has(animation);
  }

  /**
   * Until the end of this round, for one that loops.
   * @param {SurfaceAnimation} animation
   */
  timeLeft(animation) {
    const run = this.#runs.get(animation);
    if (!run || run.pausedWith !== undefined) return 0;
    return run.waits.slice(run.index + 1).reduce((sum, ms) => sum + ms, run.due - this.#now);
  }

  /** @param {SurfaceAnimation} animation */
  play(animation) {
    this.#start(animation);
  }

  /** @param {SurfaceAnimation} animation */
  stop(animation) {
    this.#stop(animation);
    this.#resumeLoops();
  }

  /** @param {SurfaceAnimation} animation */
  pause(animation) {
    const run = this.#runs.get(animation);
    if (!run || run.pausedWith !== undefined) return;
    [run.pausedWith, run.due] = [run.due - this.#now, Infinity];
  }

  /** @param {SurfaceAnimation} animation */
  resume(animation) {
    const run = this.#runs.get(animation);
    if (run?.pausedWith === undefined) return;
    [run.due, run.pausedWith] = [this.#now + run.pausedWith, undefined];
  }

  /**
   * @param {SurfaceAnimation} animation
   * @param {number[]} offset
   */
  shift(animation, offset) {
    this.offsets.set(animation, offset);
    this.revision += 1;
  }

  #tick() {
    this.#seconds += 1;
    this.#trigger(({ period }, interval) => {
      if (interval === "periodic") return this.#seconds % period === 0;
      const odds = interval === "random" ? period : ODDS.get(interval);
      return odds ? this.#random() * odds < 1 : false;
    });
  }

  /** @param {(animation: SurfaceAnimation, interval: string) => boolean} isDue */
  #trigger(isDue) {
    for (const animation of this.#playable) {
      if (this.#runs.has(animation)) continue;
      if (animation.intervals.some((it) => isDue(animation, it))) this.#start(animation);
    }
  }

  /**
   * @param {SurfaceAnimation} animation
   * @param {SurfaceAnimation} [starter] does not shut out what it starts itself
   */
  #start(animation, starter) {
    if (!this.#playable.includes(animation)) return undefined;
    const others = [...this.#runs.keys()].filter((it) => it !== animation && it !== starter);
    if (others.some((other) => shutsOut(other, animation))) return void this.#displace(animation);
    for (const other of others) if (shutsOut(animation, other)) this.#displace(other);
    const waits = animation.patterns.map(({ wait: [least, most] }) => {
      return Math.round(least + this.#random() * (most - least));
    });
    const isAgain = this.#startTimes.get(animation) === this.#now;
    const run = { index: 0, due: this.#now + (waits[0] || (isAgain ? MIN_LOOP_MS : 0)), waits };
    this.#startTimes.set(animation, this.#now);
    this.#runs.set(animation, run);
    return run;
  }

  /** @param {SurfaceAnimation} animation */
  #stop(animation) {
    this.#runs.delete(animation);
    this.#displaced.delete(animation);
    this.poses.delete(animation);
    this.revision += 1;
  }

  /** @param {SurfaceAnimation} animation */
  #displace(animation) {
    if (this.#runs.has(animation)) this.#stop(animation);
    if (animation.intervals.includes("always")) this.#displaced.add(animation);
  }

  #resumeLoops() {
    const waiting = this.#displaced;
    this.#displaced = new Set();
    this.#trigger((animation) => waiting.has(animation));
  }

  /**
   * @param {SurfaceAnimation} animation
   * @param {Run} run
   */
  #step(animation, run) {
    const pattern = animation.patterns[run.index];
    run.index += 1;
    run.due += run.waits[run.index] ?? 0;
    this.#obey(animation, pattern);
    if (run.index < run.waits.length || this.#runs.get(animation) !== run) return;
    this.#runs.delete(animation);
    if (animation.intervals.includes("always")) this.#start(animation);
    this.#resumeLoops();
  }

  /**
   * @param {SurfaceAnimation} animation
   * @param {Pattern} pattern
   */
  #obey(animation, pattern) {
    const { method, targets } = pattern;
    const chosen = method.startsWith("alternative")
      ? [targets[Math.floor(this.#random() * targets.length)]]
      : targets;
    const named = chosen.flatMap((target) => this.find(target) ?? []);
    if (method.endsWith("start")) {
      for (const other of named) this.#start(other, animation);
    } else if (method.endsWith("stop")) {
      for (const other of named) this.stop(other);
    } else if (method === "stop-others") {
      for (const other of [...this.#runs.keys()]) if (other !== animation) this.#stop(other);
    } else if (method === "clear") {
      this.poses.delete(animation);
    } else if (method !== "insert") {
      const slot = method === "move" || method === "scaling" ? method : "frame";
      this.poses.set(animation, { ...this.poses.get(animation), [slot]: pattern });
    }
    this.revision += 1;
  }
}

/**
 * @param {SurfaceAnimation} animation
 * @param {SurfaceAnimation} other
 */
function shutsOut({ options, excluded }, other) {
  if (!options.includes("exclusive")) return false;
  return !excluded.length || excluded.some((target) => isNamed(other, target));
}
