// Hands the author a tag to paste.

import { notify } from "../notice.js";
import { say } from "../words.js";

/** @param {string | null} tag */
export async function copyTag(tag) {
  if (!tag) return;
  try {
    await navigator.clipboard.writeText(tag);
    notify(say("copied", tag));
  } catch {
    notify(say("notCopied", tag), "trouble");
  }
}
