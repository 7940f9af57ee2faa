// Draws the map's background: land, meridians, parallels and the scale bar.

import { required } from './dom.js';
import { formatInteger } from './format.js';
import { KILOMETERS_PER_DEGREE } from './projection.js';
import { themeColour } from './theme.js';

/** @import { Projection } from './projection.js' */

const GRID_DEGREES = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];
const LEAST_GRID_PIXELS = 90;
const MOST_BAR_PIXELS = 110;

/** @type {ReturnType<typeof shape>[]} */
let lands = [];

/**
 * Joins polygon rings of [longitude, latitude] into one path, and finds its bounding box.
 * @param {number[][][]} rings
 */
export function shape(rings) {
  const path = new Path2D();
  const bounds = { west: Infinity, east: -Infinity, south: Infinity, north: -Infinity };
  for (const ring of rings) {
    ring.forEach(([longitude, latitude], index) => {
      path[index === 0 ? 'moveTo' : 'lineTo'](longitude, latitude);
      bounds.west = Math.min(bounds.west, longitude);
      bounds.east = Math.max(bounds.east, longitude);
      bounds.south = Math.min(bounds.south, latitude);
      bounds.north = Math.max(bounds.north, latitude);
    });
    path.closePath();
  }
  return { path, ...bounds };
}

/**
 * Projects the visible shapes into one path in pixels.
 * @param {Projection} view
 * @param {ReturnType<typeof shape>[]} shapes
 */
export function projected(view, shapes) {
  const all = new Path2D();
  for (const { path, west, east, south, north } of shapes) {
    if (view.y(south) >= 0 && view.y(north) <= view.height) {
      for (const placement of view.placements(west, east)) all.addPath(path, placement);
    }
  }
  return all;
}

export async function loadLand() {
  /** @type {{ features: { geometry: { type: 'Polygon', coordinates: number[][][] } | { type: 'MultiPolygon', coordinates: number[][][][] } }[] }} */
  const { features } = await (await fetch('assets/world.json')).json();
  lands = features
    .flatMap(({ geometry: { type, coordinates } }) => (type === 'Polygon' ? [coordinates] : coordinates))
    .map(shape);
}

/** @param {Projection} view */
function grid(view) {
  const step =
    GRID_DEGREES.find((degrees) => degrees * view.scale >= LEAST_GRID_PIXELS) ?? required(GRID_DEGREES.at(-1));
  const lines = new Path2D();
  /**
   * @param {number} middle
   * @param {number} reach
   * @param {(degrees: number) => void} draw
   */
  const each = (middle, reach, draw) => {
    for (let index = Math.ceil((middle - reach) / step); index * step <= middle + reach; index++) draw(index * step);
  };
  each(view.longitude, Math.min(180, view.width / 2 / view.eastScale), (longitude) => {
    lines.moveTo(view.x(longitude), 0);
    lines.lineTo(view.x(longitude), view.height);
  });
  each(view.latitude, view.height / 2 / view.scale, (latitude) => {
    lines.moveTo(0, view.y(latitude));
    lines.lineTo(view.width, view.y(latitude));
  });
  return lines;
}

/**
 * Draws the grid and the land. It leaves the canvas clipped to 360° of longitude.
 * @param {CanvasRenderingContext2D} canvas
 * @param {Projection} view
 */
export function drawBasemap(canvas, view) {
  const world = new Path2D();
  world.rect(view.width / 2 - 180 * view.eastScale, view.y(90), 360 * view.eastScale, 180 * view.scale);
  canvas.clip(world);
  canvas.lineWidth = 0.6;
  canvas.strokeStyle = themeColour('--meridian');
  canvas.stroke(grid(view));
  const land = projected(view, lands);
  canvas.fillStyle = themeColour('--land');
  canvas.fill(land);
  canvas.strokeStyle = themeColour('--shore');
  canvas.stroke(land);
}

/**
 * Draws the scale bar, which is correct at the map's centre. It is left out when zoomed out so far that it would
 * mislead.
 * @param {CanvasRenderingContext2D} canvas
 * @param {Projection} view
 */
export function drawScale(canvas, view) {
  const most = (MOST_BAR_PIXELS / view.scale) * KILOMETERS_PER_DEGREE;
  if (most > 1500) return;
  const power = 10 ** Math.floor(Math.log10(most));
  const kilometers = [5, 2, 1].map((digit) => digit * power).find((round) => round <= most) ?? power;
  canvas.fillStyle = themeColour('--soft');
  canvas.fillRect(12, view.height - 12, (MOST_BAR_PIXELS * kilometers) / most, 2);
  canvas.font = '11px system-ui, sans-serif';
  canvas.fillText(`${formatInteger(kilometers)} km`, 12, view.height - 22);
}
