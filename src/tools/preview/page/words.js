// Everything that the page says itself, in English and in Japanese.

const WORDS = {
  otherLanguage: ["日本語", "English"],
  watching: ["Replays when you save", "保存すると再生します"],
  disconnected: ["pasta preview is not running", "pasta preview が止まっています"],
  reloaded: ["Reloaded", "読み込み直しました"],
  labelMissing: [
    "Reloaded, but the label is no longer there",
    "読み込み直しましたが、ラベルが見つかりません",
  ],
  nothingToPlay: ["There is no label to play", "再生できるラベルがありません"],
  unanswered: ["No label takes {}", "{} に応じるラベルはありません"],
  ghostQuits: ["The ghost quits here", "ここでゴーストが終了します"],
  storyEnds: ["The story ends here", "ここで物語が終わります"],
  noSurface: ["The shell has no surface {}", "シェルにサーフェス {} がありません"],
  noAnimation: [
    "This surface has no animation {}",
    "このサーフェスにアニメーション {} はありません",
  ],
  noDressUpPart: [
    "This character has no dress-up part {}",
    "このキャラクターに着せ替え {} はありません",
  ],
  alphaIgnored: [
    "A baseware ignores the transparency of {} unless the shell's descript.txt says seriko.use_self_alpha,1",
    "{} の透明度を使うには、シェルの descript.txt に seriko.use_self_alpha,1 と書いてください",
  ],
  leftOut: [
    "This is a link to a file outside the ghost, so the preview does not read it.",
    "ゴーストの外のファイルへのリンクなので、プレビューでは読み込みません。",
  ],
  replay: ["↻ Replay", "↻ もう一度"],
  skip: ["Skip", "スキップ"],
  speed: ["Typing speed", "表示の速さ"],
  realSpeed: ["Real speed", "実際の速さ"],
  fast: ["3× speed", "3倍速"],
  atOnce: ["At once", "一度に表示"],
  click: ["▼ Click to go on", "▼ クリックで続く"],
  pause: ["▶ Go on, as the next random talk would", "▶ 次のランダムトークで続きます"],
  peer: ["… Waiting for a plug-in or a server", "… プラグインやサーバーの応答を待っています"],
  send: ["OK", "決定"],
  cancel: ["Cancel", "キャンセル"],
  source: ["Source", "ソース"],
  generatedRune: ["Generated Rune", "生成された Rune"],
  problems: ["Problems", "問題"],
  noProblems: ["No problems found.", "問題は見つかりませんでした。"],
  moreProblems: [
    "{} more: pasta check lists them all.",
    "ほかに {} 件あります。pasta check ですべて表示できます。",
  ],
  error: ["error", "エラー"],
  warning: ["warning", "警告"],
  log: ["Log", "ログ"],
  surfaces: ["Surfaces", "サーフェス"],
  searchSurfaces: ["Search numbers and names", "番号や名前で検索"],
  character: ["Whose surfaces", "誰のサーフェスか"],
  anyCharacter: ["Everyone", "全員"],
  withParts: ["Parts too", "パーツも表示"],
  withRegions: ["Show regions", "当たり判定を表示"],
  noSurfaces: ["No surface matches.", "該当するサーフェスはありません。"],
  moreSurfaces: ["{} more: search to find them.", "ほかに {} 件あります。検索で絞り込めます。"],
  dressUp: ["Dress-up", "着せ替え"],
  copied: ["Copied {}", "{} をコピーしました"],
  notCopied: ["The browser would not copy {}", "ブラウザーが {} のコピーを許可しませんでした"],
  labels: ["Labels", "ラベル"],
  search: ["Search names and speech", "名前やセリフで検索"],
  noLabels: ["No label matches.", "該当するラベルはありません。"],
  events: ["Events", "イベント"],
  eventId: ["Another event", "ほかのイベント"],
  fire: ["Fire", "送る"],
  references: ["Arguments: $0, $1, …", "引数（＄０, ＄１, …）"],
  OnTalk: ["Random talk", "ランダムトーク"],
  OnFirstBoot: ["First boot", "初回起動"],
  OnBoot: ["Boot", "起動"],
  OnClose: ["Close", "終了"],
  OnMouseDoubleClick: ["Double click", "ダブルクリック"],
  OnStroke: ["Stroke", "なでる"],
  OnHour: ["Hour", "時報"],
  timer: ["Next timer", "次のタイマー"],
  noTimer: ["No timer is set", "タイマーはセットされていません"],
  clock: ["Clock", "時計"],
  runClock: ["Back to now", "現在時刻に戻す"],
  variables: ["Variables", "変数"],
  reset: ["Start over", "最初に戻す"],
  name: ["Name", "名前"],
  value: ["Value", "値"],
  add: ["Add the variable", "変数を追加"],
  unset: ["Reset {}", "{} を最初の状態に戻す"],
  bootCount: ["Boots", "起動回数"],
  talkCount: ["Talks", "会話回数"],
  notSaved: ["The ghost's save is never touched.", "セーブデータには触れません。"],
};

/** @typedef {keyof typeof WORDS} Word */

/**
 * @param {Word} word
 * @param {string | number} [detail] takes the place of `{}`
 */
export function say(word, detail = "") {
  const text = WORDS[word][document.documentElement.lang === "ja" ? 1 : 0];
  return text.replace("{}", () => String(detail));
}

/** @param {"en" | "ja"} language */
export function speak(language) {
  document.documentElement.lang = language;
  for (const element of document.querySelectorAll("[data-text]")) {
    element.textContent = say(/** @type {Word} */ (element.getAttribute("data-text")));
  }
  for (const element of document.querySelectorAll("[data-label]")) {
    const label = say(/** @type {Word} */ (element.getAttribute("data-label")));
    element.ariaLabel = label;
    if (element instanceof HTMLInputElement) element.placeholder = label;
  }
}
