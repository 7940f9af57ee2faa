// What lies under the stations on the map: land, meridians and parallels, and the scale.

import { whole } from './format.js';
import { KILOMETERS_PER_DEGREE } from './projection.js';
import { themed } from './theme.js';

const GRID_DEGREES = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];
const LEAST_GRID_PIXELS = 90;
const MOST_BAR_PIXELS = 110;

let lands = [];

/** Rings of longitudes and latitudes as one path, with its bounds. */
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

/** Those parts of the shapes that show, in pixels. */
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
  const { features } = await (await fetch('assets/world.json')).json();
  lands = features.flatMap(({ geometry: { type, coordinates } }) => (type === 'Polygon' ? [coordinates] : coordinates)).map(shape);
}

function grid(view) {
  const step = GRID_DEGREES.find((degrees) => degrees * view.scale >= LEAST_GRID_PIXELS) ?? GRID_DEGREES.at(-1);
  const lines = new Path2D();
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

/** Leaves the canvas clipped to one turn of the world. */
export function drawGround(canvas, view) {
  const world = new Path2D();
  world.rect(view.width / 2 - 180 * view.eastScale, view.y(90), 360 * view.eastScale, 180 * view.scale);
  canvas.clip(world);
  canvas.lineWidth = 0.6;
  canvas.strokeStyle = themed('--meridian');
  canvas.stroke(grid(view));
  const land = projected(view, lands);
  canvas.fillStyle = themed('--land');
  canvas.fill(land);
  canvas.strokeStyle = themed('--shore');
  canvas.stroke(land);
}

/** True at the middle of the frame, and left out where the frame spans too much for that to help. */
export function drawScale(canvas, view) {
  const most = (MOST_BAR_PIXELS / view.scale) * KILOMETERS_PER_DEGREE;
  if (most > 1500) return;
  const power = 10 ** Math.floor(Math.log10(most));
  const kilometers = [5, 2, 1].map((digit) => digit * power).find((round) => round <= most);
  canvas.fillStyle = themed('--soft');
  canvas.fillRect(12, view.height - 12, (MOST_BAR_PIXELS * kilometers) / most, 2);
  canvas.font = '11px system-ui, sans-serif';
  canvas.fillText(`${whole(kilometers)} km`, 12, view.height - 22);
}
