// Draws the pictures and synthesises the sounds of `pasta new --story` into templates/story.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { launch, repository } from "./support.js";

const write = (name, bytes) => writeFileSync(join(repository, "templates/story", name), bytes);
const times = (count, draw) => Array.from({ length: count }, (_, index) => draw(index)).join("");
/** Evenly scattered between 0 and 1, and the same on every run. */
const scatter = (index, step) => (index * index * step) % 1;

function shore({ sky, sea, land, wall, stars, isLit, orb }) {
  const stops = sky.map((it, n) => `<stop offset="${n / (sky.length - 1)}" stop-color="${it}"/>`);
  const star = (n) =>
    `<circle cx="${scatter(n, 0.618) * 1280}" cy="${scatter(n, 0.377) * 360}" r="${1 + (n % 3) * 0.7}" fill="#fff" opacity=".8"/>`;
  const ripple = (n) =>
    `<rect x="${scatter(n, 0.731) * 1200}" y="${442 + n * 5}" width="${40 + n * 3}" height="3" rx="2" fill="#fff" opacity=".16"/>`;
  const boat = (n) =>
    `<path transform="translate(${440 + n * 52} ${446 + (n % 3) * 14})" d="M0 0h30l-6 7H6zM14-2v-24l13 24z" fill="#ffeebb"/>`;
  return `<linearGradient id="sky" y2="1" x2="0">${stops.join("")}</linearGradient>
    <linearGradient id="beam"><stop stop-color="#ffeaa0" stop-opacity="0"/><stop offset="1" stop-color="#ffeaa0" stop-opacity=".75"/></linearGradient>
    <rect width="1280" height="432" fill="url(#sky)"/>${times(stars, star)}${orb}
    <rect y="430" width="1280" height="290" fill="${sea}"/>${times(34, ripple)}
    ${isLit ? `${times(7, boat)}<path d="M1040 160L60 30V330z" fill="url(#beam)"/>` : ""}
    <path d="M1280 400Q1060 360 930 430T720 580Q360 640 0 600V720H1280z" fill="${land}"/>
    <path d="M1000 410l16-220h48l16 220z" fill="${wall}"/>
    <path d="M1012 245h56l3 42h-62zM1006 328h68l3 42h-74zM1012 140l28-30 28 30z" fill="#b5484d"/>
    <rect x="1020" y="140" width="40" height="42" fill="${isLit ? "#fff3b8" : "#3d3558"}"/>
    <rect x="1006" y="180" width="68" height="11" rx="3" fill="#2b2540"/>`;
}

const INK = `fill="none" stroke="#3a3040" stroke-width="7" stroke-linecap="round"`;
const eyes = (x, gap, y, areShut) =>
  times(2, (n) =>
    areShut
      ? `<path d="M${x + n * gap - 16} ${y + 5}q16-22 32 0" ${INK}/>`
      : `<ellipse cx="${x + n * gap}" cy="${y}" rx="11" ry="16" fill="#3a3040"/><circle cx="${x + n * gap + 4}" cy="${y - 6}" r="4" fill="#fff"/>`,
  ) +
  times(
    2,
    (n) =>
      `<ellipse cx="${x - 22 + n * (gap + 44)}" cy="${y + 32}" rx="17" ry="10" fill="#f58f8f" opacity=".6"/>`,
  );

const cat = (isSmiling) => `
  <path d="M290 520q80-20 56-130" fill="none" stroke="#e3a35f" stroke-width="32" stroke-linecap="round"/>
  <path d="M70 560q0-270 120-270t120 270z" fill="#35608f"/>
  ${times(3, (n) => `<circle cx="190" cy="${390 + n * 55}" r="9" fill="#f4d27a"/>`)}
  <path d="M72 170L78 40l90 66zM308 170L302 40l-90 66z" fill="#e3a35f" stroke="#e3a35f" stroke-width="16" stroke-linejoin="round"/>
  <path d="M90 130l3-62 44 36zM290 130l-3-62-44 36z" fill="#f7c6bd"/>
  <path d="M105 290h170v34q-85 34-170 0zM228 320l42-6 12 90-40 6z" fill="#c9504f"/>
  <ellipse cx="190" cy="198" rx="134" ry="112" fill="#fbeedb"/>
  <path d="M190 92v34M162 96l4 24M218 96l-4 24" stroke="#e3a35f" stroke-width="12" stroke-linecap="round"/>
  ${eyes(138, 104, 196, isSmiling)}<path d="M181 218h18l-9 11z" fill="#d9767a"/>
  <path d="M166 238q12 14 24-2q12 16 24 2" ${INK}/>`;

const fallenStar = (isSmiling) => `
  <path d="M190 50l47 92 102 16-73 73 16 102-92-47-92 47 16-102-73-73 102-16z" fill="#ffdf6e" stroke="#ffdf6e" stroke-width="52" stroke-linejoin="round"/>
  ${eyes(152, 76, 192, isSmiling)}
  <path d="M174 ${isSmiling ? "226q16 24" : "240q16-18"} 32 0" ${INK}/>
  ${isSmiling ? "" : `<path d="M240 212q-16 26 0 28q16-2 0-28" fill="#7cc4f0"/>`}`;

const night = { sea: "#16284d", land: "#0f1730", wall: "#c4c8e0", stars: 90 };
const moon = `<path d="M250 70a52 52 0 1 0 46 78a46 46 0 0 1-46-78" fill="#fdf3cf"/>`;
const PICTURES = {
  "bg/dusk": shore({
    sky: ["#4a4683", "#c9759a", "#ffc78a"],
    sea: "#595a96",
    land: "#352c4d",
    wall: "#f8e3d8",
    stars: 12,
    orb: `<circle cx="400" cy="425" r="64" fill="#fff0c4"/>`,
  }),
  "bg/night": shore({ ...night, sky: ["#0b1230", "#2c4278"], isLit: true, orb: moon }),
  "bg/title": shore({ ...night, sky: ["#101740", "#3c4484", "#a9709a"], orb: moon }),
  "ch/nagi/calm": cat(false),
  "ch/nagi/smile": cat(true),
  "ch/kira/sad": fallenStar(false),
  "ch/kira/smile": fallenStar(true),
};

const browser = await launch();
const page = await browser.newPage();
for (const [name, shapes] of Object.entries(PICTURES)) {
  const [width, height] = name.startsWith("bg/") ? [1280, 720] : [380, 560];
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${shapes}</svg>`;
  const url = await page.evaluate(async (source) => {
    const image = Object.assign(new Image(), { src: `data:image/svg+xml;base64,${btoa(source)}` });
    await image.decode();
    const { width, height } = image;
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    canvas.getContext("2d").drawImage(image, 0, 0);
    return canvas.toDataURL("image/webp", 0.9);
  }, svg);
  write(`${name}.webp`, Buffer.from(url.split(",")[1], "base64"));
}
await browser.close();

/** A music box. Notes are [seconds, MIDI number]; what rings past the end wraps, so it loops. */
function wav(seconds, ring, notes) {
  const RATE = 8000;
  const samples = new Float64Array(seconds * RATE);
  for (const [start, note] of notes) {
    const speed = 2 * Math.PI * 440 * 2 ** ((note - 69) / 12);
    for (let n = 0; n < ring * RATE; n += 1) {
      const t = n / RATE;
      const tone = Math.sin(speed * t) + 0.25 * Math.sin(2 * speed * t) * Math.exp(-6 * t);
      const loudness = Math.min(1, t * 200) * (1 - t / ring) ** 4;
      samples[(Math.round(start * RATE) + n) % samples.length] += 0.17 * tone * loudness;
    }
  }
  const sound = Buffer.from(Int16Array.from(samples, (it) => it * 32767).buffer);
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const format = words(16, 0x10001, RATE, 2 * RATE, 0x100002);
  const parts = ["RIFF", words(36 + sound.length), "WAVEfmt ", format, "data", words(sound.length)];
  return Buffer.concat([...parts.map((it) => Buffer.from(it)), sound]);
}

const BARS = [
  [53, 69, 72, 76, 72],
  [48, 67, 72, 79, 76],
  [50, 69, 74, 77, 74],
  [55, 67, 71, 74, 71],
];
const tune = BARS.flatMap((bar, n) =>
  bar.map((note, beat) => [n * 2 + Math.max(0, beat - 1) / 2, note]),
);
write("bgm/tide.wav", wav(8, 2.5, tune));
const chime = [91, 88, 84, 79].map((note, n) => [n * 0.07, note]);
write("se/chime.wav", wav(1, 0.75, chime));
