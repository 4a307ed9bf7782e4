// What the steps that are yet to be played hold.

/**
 * Enough of the rest of the line to know where it will break.
 * @param {Step[]} steps
 * @param {number} from
 */
export function upcomingText(steps, from) {
  let text = "";
  for (const step of steps.slice(from, from + 40)) {
    if (step.type === "text") text += step.text;
    else if (["speaker", "newline", "clear", "choice", "sync_end"].includes(step.type)) break;
  }
  return text;
}

/**
 * A line that only changes a face is not worth turning the source pane to.
 * @param {Step[]} steps
 * @param {number} from
 */
export function showsAnything(steps, from) {
  for (let at = from; at < steps.length && steps[at].type !== "at"; at += 1) {
    if (["text", "choice", "command"].includes(steps[at].type)) return true;
  }
  return false;
}
