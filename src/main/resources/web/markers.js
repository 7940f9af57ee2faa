// Draws stations, their labels and the regions of incidents on the map. Each state has a shape as well as a colour.

import { projected, shape } from './basemap.js';
import { incidentTone } from './incidents.js';
import { KILOMETERS_PER_DEGREE, regionOutline } from './projection.js';
import { needsAttention, STATES } from './states.js';
import { themeColour } from './theme.js';

/** @import { Projection } from './projection.js' */

/** @typedef {(canvas: CanvasRenderingContext2D, x: number, y: number, radius: number) => void} Outline */
/** @typedef {{ outline: Outline, tone: string, hollow?: boolean, glows?: boolean }} MarkerStyle */

const RANKS = Object.keys(STATES);
const MOST_LABELS = 60;
const MOST_LABELS_IN_A_CROWD = 20;
/** The least radius of a region. Zoomed out, it would otherwise be smaller than its stations' markers. */
const LEAST_REGION_PIXELS = 17;
const LABEL_PIXELS = 14;
const LONGEST_LABEL = 18;

/** The lower edges of the ROTI colour classes, in TECU/min. Calm days stay in the first, and storms reach the last. */
export const ROTI_STEPS = [0, 0.25, 0.5, 1];

/** @param {number} roti */
const rotiStep = (roti) => ROTI_STEPS.findLastIndex((least) => roti >= least);

/**
 * @param {number} corners
 * @param {number} turn
 * @param {number} size
 * @returns {Outline}
 */
const polygon = (corners, turn, size) => (canvas, x, y, radius) => {
  for (let corner = 0; corner < corners; corner++) {
    const angle = 2 * Math.PI * (corner / corners + turn);
    canvas.lineTo(x + size * radius * Math.sin(angle), y - size * radius * Math.cos(angle));
  }
  canvas.closePath();
};

/** @type {Outline} */
const circle = (canvas, x, y, radius) => canvas.arc(x, y, radius, 0, 2 * Math.PI);

/** @type {Record<Api.State, MarkerStyle>} */
const SYMBOLS = {
  down: { outline: polygon(4, 1 / 8, 1.35), tone: '--down' },
  stale: { outline: polygon(4, 0, 1.3), tone: '--stale' },
  degraded: { outline: polygon(3, 0, 1.45), tone: '--degraded-mark' },
  warming_up: { outline: circle, tone: '--warming', hollow: true },
  ok: { outline: circle, tone: '--ok' },
  ended: { outline: polygon(4, 1 / 8, 1.2), tone: '--soft', hollow: true },
};

/**
 * @param {Api.Station} station
 * @param {string} layer
 * @returns {MarkerStyle}
 */
function markerStyle({ state, rotiTecuPerMinute }, layer) {
  if (layer === 'state') return SYMBOLS[state];
  if (rotiTecuPerMinute == null) return { outline: circle, tone: '--soft', hollow: true };
  const step = rotiStep(rotiTecuPerMinute);
  return { outline: circle, tone: `--roti-${step}`, glows: step > 0 };
}

/**
 * @param {Api.Station} station
 * @param {string} layer
 */
const isNotable = (station, layer) =>
  layer === 'state' ? needsAttention(station) : (station.rotiTecuPerMinute ?? 0) >= ROTI_STEPS[1];

/**
 * Sorts stations worst first, by state or by ROTI as the layer says.
 * @param {Page.PlacedStation[]} stations
 * @param {string} layer
 */
export function ranked(stations, layer) {
  /** @type {(station: Api.Station) => number} */
  const rank =
    layer === 'state' ? ({ state }) => RANKS.indexOf(state) : ({ rotiTecuPerMinute }) => -(rotiTecuPerMinute ?? -1);
  return [...stations].sort((a, b) => rank(a) - rank(b));
}

/**
 * @param {CanvasRenderingContext2D} canvas
 * @param {Projection} view
 * @param {Api.Incident[]} incidents
 */
export function drawRegions(canvas, view, incidents) {
  for (const incident of incidents) {
    if (!incident.region) continue;
    const leastKilometers = (LEAST_REGION_PIXELS / view.scale) * KILOMETERS_PER_DEGREE;
    const path = projected(view, [
      shape([
        regionOutline({
          ...incident.region,
          radiusKilometers: Math.max(leastKilometers, incident.region.radiusKilometers),
        }),
      ]),
    ]);
    canvas.fillStyle = canvas.strokeStyle = themeColour(`--${incidentTone(incident)}`);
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

/**
 * Draws the markers, which come worst first, so that the worst end up on top. The chosen station gets a ring.
 * @param {CanvasRenderingContext2D} canvas
 * @param {Page.Marker[]} points
 * @param {string} layer
 * @param {string | null} chosen
 */
export function drawStations(canvas, points, layer, chosen) {
  /** @type {Map<string, string>} */
  const tones = new Map();
  /** @param {string} name */
  const tone = (name) => {
    const colour = tones.get(name) ?? themeColour(name);
    tones.set(name, colour);
    return colour;
  };
  const baseRadius = points.length > 600 ? 2.4 : points.length > 120 ? 3.4 : 5;
  for (const { station, x, y, dimmed } of [...points].reverse()) {
    const { outline, tone: name, hollow, glows } = markerStyle(station, layer);
    const radius = isNotable(station, layer) && !dimmed ? baseRadius + 1.4 : baseRadius;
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
    canvas.lineWidth = baseRadius > 4 ? 1.5 : 0.8;
    canvas.fill();
    canvas.stroke();
  }
  canvas.globalAlpha = 1;
  const ringed = points.find(({ station }) => station.station === chosen);
  if (ringed) {
    canvas.beginPath();
    circle(canvas, ringed.x, ringed.y, baseRadius + 7);
    canvas.strokeStyle = tone('--ink');
    canvas.lineWidth = 2;
    canvas.stroke();
  }
}

/**
 * Labels as many stations as fit without covering another label or a labelled marker.
 * @param {CanvasRenderingContext2D} canvas
 * @param {Projection} view
 * @param {Page.Marker[]} points
 * @param {string} layer
 */
export function drawLabels(canvas, view, points, layer) {
  const undimmed = points.filter(({ dimmed }) => !dimmed);
  const named = undimmed.length <= MOST_LABELS ? undimmed : undimmed.filter(({ station }) => isNotable(station, layer));
  if (named.length < undimmed.length && named.length > MOST_LABELS_IN_A_CROWD) return;
  const taken = named.map(({ x, y }) => ({ left: x - 7, right: x + 7, y }));
  /** @param {{ left: number, right: number, y: number }} box */
  const isFree = (box) =>
    box.left > 2 &&
    box.right < view.width - 2 &&
    taken.every(({ left, right, y }) => box.left >= right || box.right <= left || Math.abs(box.y - y) >= LABEL_PIXELS);
  canvas.strokeStyle = themeColour('--land');
  canvas.lineWidth = 3;
  for (const { station, x, y } of named) {
    const notable = isNotable(station, layer);
    const name =
      station.station.length > LONGEST_LABEL ? `${station.station.slice(0, LONGEST_LABEL - 1)}…` : station.station;
    canvas.font = `${notable ? 600 : 400} 11px system-ui, sans-serif`;
    const { width } = canvas.measureText(name);
    const box = [
      [x + 11, y],
      [x - 11 - width, y],
      [x - width / 2, y + 16],
      [x - width / 2, y - 16],
      [x + 9, y - 14],
      [x - 9 - width, y - 14],
      [x + 9, y + 14],
      [x - 9 - width, y + 14],
    ]
      .map(([left, middle]) => ({ left, right: left + width, y: middle }))
      .find(isFree);
    if (box) {
      taken.push(box);
      canvas.fillStyle = themeColour(notable ? '--ink' : '--soft');
      canvas.strokeText(name, box.left, box.y);
      canvas.fillText(name, box.left, box.y);
    }
  }
}
