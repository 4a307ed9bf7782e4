// What the stage commands so far have put up.

/**
 * A background or a character. ADV's `look` may leave it grey, sepia, negative or faint.
 * @typedef {{ name: string, pose?: string, look?: string, command: Command }} Sight
 * @typedef {Sight & { place?: string, x?: number, y?: number }} Actor
 * @typedef {{ background?: Sight, music?: string, actors: Map<string, Actor> }} Scene
 */

/** @returns {Scene} */
export function emptyScene() {
  return { actors: new Map() };
}

/**
 * Those that named its pictures.
 * @param {Scene} scene
 */
export function commandsOf({ background, actors }) {
  return [...(background ? [background] : []), ...actors.values()].map((sight) => sight.command);
}

/**
 * KNF knows a character by its name, and ADV by where it stands.
 * @param {Scene} scene
 * @param {Command} command
 */
export function applyCommand(scene, command) {
  const { name, args } = command;
  const [first = "", second = "", third = "", fourth = ""] = args.map((it) => String(it ?? ""));
  const { actors } = scene;
  switch (name) {
    case "bg":
    case "draw_bg":
      scene.background = { name: first, look: name === "bg" ? "" : second, command };
      break;
    case "erase_bg":
      scene.background = undefined;
      break;
    case "ch":
      actors.set(first, {
        name: first,
        pose: second,
        place: third || actors.get(first)?.place,
        command,
      });
      break;
    case "ch_move":
      Object.assign(actors.get(first) ?? {}, { place: second });
      break;
    case "draw_ch":
      actors.set(second, { name: first, place: second, look: third, command });
      break;
    case "draw_ch_pos":
      actors.set(`${second},${third}`, {
        name: first,
        x: Number(second),
        y: Number(third),
        look: fourth,
        command,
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
