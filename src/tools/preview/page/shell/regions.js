// The regions of a surface: which one a point is in, and where they lie.

import { drawingOf } from "./drawing.js";

const ruler = drawingOf(1, 1);

/** @param {Region} region */
function outlineOf({ shape, coordinates }) {
  const [a, b, c, d] = coordinates;
  const path = new Path2D();
  if (shape === "rect") path.rect(a, b, c - a, d - b);
  if (shape === "circle") path.arc(a, b, Math.abs(c), 0, 2 * Math.PI);
  if (shape === "ellipse") {
    const radii = /** @type {const} */ ([Math.abs(c - a) / 2, Math.abs(d - b) / 2]);
    path.ellipse((a + c) / 2, (b + d) / 2, ...radii, 0, 0, 2 * Math.PI);
  }
  for (let at = 0; shape === "polygon" && at < coordinates.length; at += 2) {
    path.lineTo(coordinates[at], coordinates[at + 1]);
  }
  path.closePath();
  return path;
}

/**
 * @param {Region} region
 * @param {number} x
 * @param {number} y
 */
function holds(region, x, y) {
  const { map, coordinates: colour, is_inverted } = region;
  if (!map) return ruler.isPointInPath(outlineOf(region), x, y, "evenodd");
  if (x < 0 || y < 0 || x >= map.width || y >= map.height) return false;
  const at = 4 * (y * map.width + x);
  return colour.every((value, channel) => map.data[at + channel] === value) !== is_inverted;
}

/**
 * @param {Region[]} regions from the front
 * @param {number} x
 * @param {number} y
 */
export function regionAt(regions, x, y) {
  return regions.find((region) => holds(region, x, y))?.name ?? "";
}

/**
 * Left, top, right and bottom. A region that is a colour has none.
 * @param {Pick<Region, "shape" | "coordinates">} region
 */
export function boundsOf({ shape, coordinates }) {
  if (shape === "region") return undefined;
  const [x, y, radius] = coordinates;
  if (shape === "circle") return [x - radius, y - radius, x + radius, y + radius];
  const [xs, ys] = [0, 1].map((axis) => coordinates.filter((_, at) => at % 2 === axis));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** Dots stand for a region that is a colour. */
const DOT_SPACING = 4;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Region[]} regions
 * @param {number} unit the pixels of the canvas to one of the screen
 */
export function markRegions(context, regions, unit) {
  context.font = `${10 * unit}px sans-serif`;
  context.textBaseline = "top";
  context.lineJoin = "round";
  const names = regions.map(({ name }) => name);
  regions.forEach((region, index) => {
    const first = names.indexOf(region.name);
    context.strokeStyle = context.fillStyle = `hsl(${(first * 137) % 360} 90% 35%)`;
    context.lineWidth = 1.5 * unit;
    context.stroke(outlineOf(region));
    let corner = boundsOf(region);
    for (let y = 0; y < (region.map?.height ?? 0); y += DOT_SPACING) {
      for (let x = 0; x < (region.map?.width ?? 0); x += DOT_SPACING) {
        if (!holds(region, x, y)) continue;
        context.fillRect(x, y, DOT_SPACING / 2, DOT_SPACING / 2);
        corner ??= [x, y];
      }
    }
    if (!corner || index !== first) return;
    [context.strokeStyle, context.lineWidth] = ["white", 3 * unit];
    context.strokeText(region.name, corner[0] + unit, corner[1] + unit);
    context.fillText(region.name, corner[0] + unit, corner[1] + unit);
  });
}
