// What the stage commands so far have put up.

/**
 * A background or a character. ADV's `effect` may leave it grey, sepia, negative or faint.
 * @typedef {{ name: string, pose?: string, effect?: string }} Sight
 * @typedef {Sight & { place?: string, x?: number, y?: number }} Actor
 * @typedef {{ background?: Sight, music?: string, actors: Map<string, Actor> }} Scene
 */

/** @returns {Scene} */
export function emptyScene() {
  return { actors: new Map() };
}

/**
 * KNF knows a character by its name, and ADV by where it stands.
 * @param {Scene} scene
 * @param {Command} command
 */
export function applyCommand(scene, { name, args }) {
  const [first = "", second = "", third = "", fourth = ""] = args.map((it) => String(it ?? ""));
  const { actors } = scene;
  switch (name) {
    case "bg":
    case "draw_bg":
      scene.background = { name: first, effect: second };
      break;
    case "erase_bg":
      scene.background = undefined;
      break;
    case "ch":
      actors.set(first, { name: first, pose: second, place: third || actors.get(first)?.place });
      break;
    case "ch_move":
      Object.assign(actors.get(first) ?? {}, { place: second });
      break;
    case "draw_ch":
      actors.set(second, { name: first, place: second, effect: third });
      break;
    case "draw_ch_pos":
      actors.set(`${second},${third}`, {
        name: first,
        x: Number(second),
        y: Number(third),
        effect: fourth,
      });
      break;
    case "ch_hide":
    case "erase_ch":
      actors.delete(first);
      break;
    case "bgm":
    case "play_bgm":
      scene.music = first;
      break;
    case "bgm_stop":
    case "bgm_fade":
    case "stop_bgm":
      scene.music = undefined;
      break;
  }
}
