// Stations and incidents on the map. Each state has a shape as well as a colour.

import { projected, shape } from './ground.js';
import { incidentTone } from './incidents.js';
import { KILOMETERS_PER_DEGREE, rim } from './projection.js';
import { STATES, needsAttention } from './states.js';
import { themed } from './theme.js';

const RANKS = Object.keys(STATES);
const MOST_LABELS = 60;
const MOST_LABELS_IN_A_CROWD = 20;
/** From afar, a region would be smaller than its stations' markers. */
const LEAST_REGION_PIXELS = 17;
const LABEL_PIXELS = 14;
const LONGEST_LABEL = 18;

/** The steps of ROTI, in TECU per minute. Calm days stay in the first, and storms reach the last. */
export const ROTI_STEPS = [0, 0.25, 0.5, 1];

const rotiStep = (roti) => ROTI_STEPS.findLastIndex((least) => roti >= least);

const polygon = (corners, turn, size) => (canvas, x, y, radius) => {
  for (let corner = 0; corner < corners; corner++) {
    const angle = 2 * Math.PI * (corner / corners + turn);
    canvas.lineTo(x + size * radius * Math.sin(angle), y - size * radius * Math.cos(angle));
  }
  canvas.closePath();
};

const circle = (canvas, x, y, radius) => canvas.arc(x, y, radius, 0, 2 * Math.PI);

const SYMBOLS = {
  down: { outline: polygon(4, 1 / 8, 1.35), tone: '--down' },
  stale: { outline: polygon(4, 0, 1.3), tone: '--stale' },
  degraded: { outline: polygon(3, 0, 1.45), tone: '--degraded-mark' },
  warming_up: { outline: circle, tone: '--warming', hollow: true },
  ok: { outline: circle, tone: '--ok' },
  ended: { outline: polygon(4, 1 / 8, 1.2), tone: '--soft', hollow: true },
};

function symbol({ state, rotiTecuPerMinute }, layer) {
  if (layer === 'state') return SYMBOLS[state];
  if (rotiTecuPerMinute == null) return { outline: circle, tone: '--soft', hollow: true };
  const step = rotiStep(rotiTecuPerMinute);
  return { outline: circle, tone: `--roti-${step}`, glows: step > 0 };
}

const isNotable = (station, layer) => (layer === 'state' ? needsAttention(station) : station.rotiTecuPerMinute >= ROTI_STEPS[1]);

/** The most pressing first. */
export function ranked(stations, layer) {
  const rank = layer === 'state' ? ({ state }) => RANKS.indexOf(state) : ({ rotiTecuPerMinute }) => -(rotiTecuPerMinute ?? -1);
  return [...stations].sort((a, b) => rank(a) - rank(b));
}

export function drawRegions(canvas, view, incidents) {
  for (const incident of incidents) {
    const leastKilometers = (LEAST_REGION_PIXELS / view.scale) * KILOMETERS_PER_DEGREE;
    const path = projected(view, [shape([rim({ ...incident.region, radiusKilometers: Math.max(leastKilometers, incident.region.radiusKilometers) })])]);
    canvas.fillStyle = canvas.strokeStyle = themed(`--${incidentTone(incident)}`);
    canvas.globalAlpha = 0.16;
    canvas.fill(path);
    canvas.globalAlpha = 0.8;
    canvas.lineWidth = 1.2;
    canvas.setLineDash([5, 4]);
    canvas.stroke(path);
  }
  canvas.setLineDash([]);
  canvas.globalAlpha = 1;
}

/** `points` are the stations in the frame with their pixels, the most pressing first. */
export function drawStations(canvas, points, layer, chosen) {
  const tones = new Map();
  const tone = (name) => tones.get(name) ?? tones.set(name, themed(name)).get(name);
  const crowd = points.length > 600 ? 2.4 : points.length > 120 ? 3.4 : 5;
  for (const { station, x, y, dimmed } of [...points].reverse()) {
    const { outline, tone: name, hollow, glows } = symbol(station, layer);
    const radius = isNotable(station, layer) && !dimmed ? crowd + 1.4 : crowd;
    canvas.fillStyle = tone(name);
    if (glows && !dimmed) {
      canvas.globalAlpha = 0.16;
      canvas.beginPath();
      circle(canvas, x, y, 3 * radius);
      canvas.fill();
    }
    canvas.globalAlpha = dimmed ? 0.25 : 1;
    canvas.beginPath();
    outline(canvas, x, y, hollow ? radius - 1 : radius);
    canvas.fillStyle = tone(hollow ? '--card' : name);
    canvas.strokeStyle = tone(hollow ? name : '--card');
    canvas.lineWidth = crowd > 4 ? 1.5 : 0.8;
    canvas.fill();
    canvas.stroke();
  }
  canvas.globalAlpha = 1;
  const ringed = points.find(({ station }) => station.station === chosen);
  if (ringed) {
    canvas.beginPath();
    circle(canvas, ringed.x, ringed.y, crowd + 7);
    canvas.strokeStyle = tone('--ink');
    canvas.lineWidth = 2;
    canvas.stroke();
  }
}

/** Names as many stations as there is room for, without hiding a marker that matters. */
export function drawLabels(canvas, view, points, layer) {
  const lit = points.filter(({ dimmed }) => !dimmed);
  const named = lit.length <= MOST_LABELS ? lit : lit.filter(({ station }) => isNotable(station, layer));
  if (named.length < lit.length && named.length > MOST_LABELS_IN_A_CROWD) return;
  const taken = named.map(({ x, y }) => ({ left: x - 7, right: x + 7, y }));
  const isFree = (box) => box.left > 2 && box.right < view.width - 2 &&
    taken.every(({ left, right, y }) => box.left >= right || box.right <= left || Math.abs(box.y - y) >= LABEL_PIXELS);
  canvas.strokeStyle = themed('--land');
  canvas.lineWidth = 3;
  for (const { station, x, y } of named) {
    const notable = isNotable(station, layer);
    const name = station.station.length > LONGEST_LABEL ? `${station.station.slice(0, LONGEST_LABEL - 1)}…` : station.station;
    canvas.font = `${notable ? 600 : 400} 11px system-ui, sans-serif`;
    const { width } = canvas.measureText(name);
    const box = [[x + 11, y], [x - 11 - width, y], [x - width / 2, y + 16], [x - width / 2, y - 16],
      [x + 9, y - 14], [x - 9 - width, y - 14], [x + 9, y + 14], [x - 9 - width, y + 14]]
      .map(([left, middle]) => ({ left, right: left + width, y: middle })).find(isFree);
    if (box) {
      taken.push(box);
      canvas.fillStyle = themed(notable ? '--ink' : '--soft');
      canvas.strokeText(name, box.left, box.y);
      canvas.fillText(name, box.left, box.y);
    }
  }
}
