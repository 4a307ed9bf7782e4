// Music and sounds. They are decoded whole, so a loop has no gap.

import { soundUrl } from "../api.js";
import { Cache } from "../shell/cache.js";
import { assetOf } from "../stage/assets.js";
import { changed, gainOf } from "./settings.js";

/** A stop without any fade would click. */
const MIN_FADE_MS = 20;

const context = new AudioContext();
/** Decoded music takes some 20 MB a minute. */
const MUSIC = { volume: new GainNode(context), buffers: new Cache(2) };
const SOUNDS = { volume: new GainNode(context), buffers: new Cache(24) };
for (const { volume } of [MUSIC, SOUNDS]) volume.connect(context.destination);
changed.watch(({ musicVolume, soundVolume }) => {
  MUSIC.volume.gain.value = gainOf(musicVolume);
  SOUNDS.volume.gain.value = gainOf(soundVolume);
});
// A browser is silent until the page has been touched.
for (const type of ["pointerup", "keydown"]) addEventListener(type, () => context.resume(), true);

/** @type {Set<Track>} */
const tracks = new Set();

/**
 * Nothing if the browser cannot read it.
 * @param {string} file
 */
function decode(file) {
  return fetch(soundUrl(file))
    .then((response) => response.arrayBuffer())
    .then((bytes) => context.decodeAudioData(bytes))
    .catch((error) => console.warn(file, error));
}

class Track {
  #fader = new GainNode(context);
  /** @type {AudioBufferSourceNode | undefined} */
  #source;

  /**
   * @param {typeof MUSIC} channel
   * @param {string} file
   * @param {{ id?: string, times: number, fadeMs?: number }} how 0 times is for ever
   */
  constructor(channel, file, { id, times, fadeMs = 0 }) {
    this.channel = channel;
    this.file = file;
    this.id = id;
    this.isEndless = times <= 0;
    tracks.add(this);
    channel.buffers
      .get(file, () => decode(file))
      .then((/** @type {AudioBuffer | void} */ buffer) => {
        if (!buffer || !tracks.has(this)) return void tracks.delete(this);
        const source = new AudioBufferSourceNode(context, { buffer, loop: times !== 1 });
        source.connect(this.#fader).connect(channel.volume);
        source.addEventListener("ended", () => {
          tracks.delete(this);
          this.#fader.disconnect();
        });
        if (fadeMs > 0) this.#fade(0, 1, fadeMs);
        source.start();
        if (times > 1) source.stop(context.currentTime + times * buffer.duration);
        this.#source = source;
      });
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {number} ms
   */
  #fade(from, to, ms) {
    const now = context.currentTime;
    this.#fader.gain.cancelScheduledValues(now).setValueAtTime(from, now);
    this.#fader.gain.linearRampToValueAtTime(to, now + ms / 1000);
  }

  stop(fadeMs = 0) {
    tracks.delete(this);
    const ms = Math.max(fadeMs, MIN_FADE_MS);
    this.#fade(this.#fader.gain.value, 0, ms);
    this.#source?.stop(context.currentTime + ms / 1000);
  }
}

/**
 * @param {(track: Track) => boolean} isMeant
 * @param {number} [fadeMs]
 */
function stop(isMeant, fadeMs) {
  for (const track of tracks) if (isMeant(track)) track.stop(fadeMs);
}

export const stopAll = () => stop(() => true);

/** @param {string} file */
export const playOnce = (file) => new Track(SOUNDS, file, { times: 1 });

/**
 * @param {Command} command
 * @param {boolean} isHurried then only what goes on for ever is started
 */
export function obey(command, isHurried) {
  const { name, args } = command;
  const [id, file] = [String(args[0]), assetOf(command)?.file];
  const number = (/** @type {number} */ index) => Number(args[index]) || 0;
  const isMusic = (/** @type {Track} */ track) => track.channel === MUSIC;
  switch (name) {
    case "bgm":
    case "play_bgm": {
      const [times, fadeMs] = [number(1), number(2)];
      const goesOn = [...tracks].some((it) => isMusic(it) && it.file === file && it.isEndless);
      if (goesOn && times <= 0) return;
      stop(isMusic, fadeMs);
      return void (file && new Track(MUSIC, file, { times, fadeMs }));
    }
    case "bgm_stop":
    case "bgm_fade":
    case "stop_bgm":
      return stop(isMusic, number(0));
    case "se":
    case "play_se": {
      const times = name === "se" ? 1 : number(1);
      if (times <= 0) stop((track) => track.id === id);
      return void (file && (times <= 0 || !isHurried) && new Track(SOUNDS, file, { id, times }));
    }
    case "stop_se":
      return stop((track) => track.id === id);
  }
}
