// Rough syntax colours, a line at a time. Each named group is a class in code.css.

import { make } from "../dom.js";

const NAME = String.raw`[\p{XID_Continue}]+`;
const PASTA = patternOf(
  String.raw`(?<comment>^\s*[#＃].*)`,
  String.raw`(?<heading>^[*＊%％]\S*|^\s+[・･ー－−ｰ-]${NAME}\s*$)`,
  String.raw`(?<keyword>^\s+[!！>＞?？&＆](?:[*＊]?${NAME})|[@＠][?？]${NAME})`,
  String.raw`(?<speaker>^\s+[^\s:：\\@＠$＄]+(?=[:：]))`,
  String.raw`(?<word>[@＠]${NAME})`,
  String.raw`(?<value>[$＄][*＊]?${NAME})`,
  String.raw`(?<string>\\_*[\w!&*+-](?:\[[^\]]*\])?)`,
);
const CODE = patternOf(
  String.raw`(?<comment>//.*|^\s*# .*)`,
  // The labels and speakers of KNF and ADV.
  String.raw`(?<heading>^\s*[*＊]${NAME}\s*$|^${NAME}:(?!\S))`,
  String.raw`(?<speaker>^\s*[#＃](?:${NAME})?\s*$)`,
  String.raw`(?<string>"(?:[^"\\]|\\.)*")`,
  String.raw`(?<keyword>\b(?:pub|fn|let|yield|if|elif|else|while|for|in|loop|match|break|continue|return|use|mod|def|sub|goto|select|choice)\b)`,
  String.raw`(?<value>\b\d+\b)`,
  String.raw`(?<word>(?<!\w)\w+(?=\())`,
);

/** @param {string[]} alternatives */
function patternOf(...alternatives) {
  return new RegExp(alternatives.join("|"), "gu");
}

/**
 * @param {string} line
 * @param {RegExp} pattern
 */
function colour(line, pattern) {
  const pieces = [];
  let done = 0;
  for (const match of line.matchAll(pattern)) {
    const [kind = ""] =
      Object.entries(match.groups ?? {}).find(([, text]) => text !== undefined) ?? [];
    pieces.push(line.slice(done, match.index), make("span", kind, match[0]));
    done = match.index + match[0].length;
  }
  return [...pieces, line.slice(done)];
}

/**
 * @param {string} line
 * @param {string} file
 */
export function colourSource(line, file) {
  return colour(line, /\.pasta$/i.test(file) ? PASTA : CODE);
}

/** @param {string} line */
export function colourRune(line) {
  return colour(line, CODE);
}
