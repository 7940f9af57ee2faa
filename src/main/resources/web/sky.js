// Draws the satellites of the last epoch: a sky plot of their directions, and bars of their C/N0.

import { empty, html, required, svg } from './dom.js';
import { fixed } from './format.js';

const RADIUS = 178;
const MARKER_RADIUS = 12;
const SPREAD_ROUNDS = 8;
const WEDGE_DEGREES = 12;
const WEAK_DBHZ = 35;
const BAR_FLOOR_DBHZ = 20;
const BAR_PIXELS_PER_DB = 1.6;

/** @param {Api.Satellite} entry */
const systemClass = ({ satellite }) => `system-${satellite[0]}`;

/** @param {Api.Satellite} satellite */
const isWeak = ({ cn0DbHz }) => cn0DbHz != null && cn0DbHz < WEAK_DBHZ;

/**
 * The position of a direction in the sky plot. North is up, and the zenith is in the centre.
 * @param {number} azimuthDegrees
 * @param {number} elevationDegrees
 */
export function place(azimuthDegrees, elevationDegrees) {
  const distance = RADIUS * (1 - Math.max(0, elevationDegrees) / 90);
  const angle = (azimuthDegrees * Math.PI) / 180;
  return { x: distance * Math.sin(angle), y: -distance * Math.cos(angle) };
}

/**
 * Moves markers that would hide each other just far enough apart to be read.
 * @param {Page.Point[]} points
 */
function spread(points) {
  for (let round = 0; round < SPREAD_ROUNDS; round++) {
    for (const [index, a] of points.entries()) {
      for (const b of points.slice(index + 1)) {
        const push = Math.max(0, MARKER_RADIUS - Math.hypot(b.x - a.x, b.y - a.y) / 2);
        const angle = Math.atan2(b.y - a.y, b.x - a.x);
        a.x -= push * Math.cos(angle);
        a.y -= push * Math.sin(angle);
        b.x += push * Math.cos(angle);
        b.y += push * Math.sin(angle);
      }
    }
  }
  return points;
}

/**
 * Draws the sky plot's disc, then `painted`, then the elevation rings and the compass points.
 * @param {Page.Child} painted
 */
export function grid(painted) {
  const edge = RADIUS + 22;
  return [
    svg('circle', { class: 'dome', r: RADIUS }),
    painted,
    [30, 60].map((elevation) => [
      svg('circle', { class: 'rule', r: RADIUS * (1 - elevation / 90) }),
      svg('text', { class: 'scale', x: 13, y: -RADIUS * (1 - elevation / 90) - 8 }, `${elevation}°`),
    ]),
    svg('path', { class: 'rule', d: `M${-RADIUS} 0H${RADIUS}M0 ${-RADIUS}V${RADIUS}` }),
    [
      ['N', 0, -edge],
      ['E', edge, 0],
      ['S', 0, edge],
      ['W', -edge, 0],
    ].map(([name, x, y]) => svg('text', { class: 'compass', x, y }, name)),
  ];
}

/** @param {Api.Satellite} entry */
const describe = (entry) =>
  `${entry.satellite}: azimuth ${fixed(entry.azimuthDegrees, 0, '°')}, elevation ${fixed(entry.elevationDegrees, 0, '°')}, ` +
  `C/N0 ${fixed(entry.cn0DbHz, 1, ' dB-Hz')}, multipath ${fixed(entry.multipathMeters, 2, ' m')}`;

/**
 * @param {Api.Satellite} entry
 * @param {Page.Point} point
 */
function marker(entry, { x, y }) {
  return svg(
    'g',
    {
      class: `satellite ${systemClass(entry)}${isWeak(entry) ? ' weak' : ''}`,
      transform: `translate(${Math.round(x)} ${Math.round(y)})`,
    },
    svg('title', {}, describe(entry)),
    svg('circle', { r: MARKER_RADIUS }),
    svg('text', {}, entry.satellite),
  );
}

/**
 * Points from the zenith towards an obstruction.
 * @param {number} azimuthDegrees
 */
function wedge(azimuthDegrees) {
  const [left, right] = [-WEDGE_DEGREES, WEDGE_DEGREES].map((turn) => place(azimuthDegrees + turn, 0));
  return svg(
    'path',
    { class: 'wedge', d: `M0 0L${left.x} ${left.y}A${RADIUS} ${RADIUS} 0 0 1 ${right.x} ${right.y}z` },
    svg('title', {}, `The obstruction lies towards ${azimuthDegrees}°`),
  );
}

/**
 * @param {Api.Satellite[]} satellites
 * @param {Api.Problem[]} problems
 */
export function skyPlot(satellites, problems) {
  const directions = problems.map((problem) => problem.azimuthDegrees).filter((degrees) => degrees != null);
  const placed = satellites.filter((entry) => entry.azimuthDegrees != null && entry.elevationDegrees != null);
  const unplaced = satellites.length - placed.length;
  if (placed.length === 0) return empty('No orbits or no position yet, so the satellites cannot be placed.');
  const points = spread(placed.map((entry) => place(required(entry.azimuthDegrees), required(entry.elevationDegrees))));
  return [
    svg(
      'svg',
      { viewBox: '-210 -210 420 420', role: 'img', 'aria-label': `Sky plot of ${placed.length} satellites` },
      grid(directions.map(wedge)),
      placed.map((entry, index) => marker(entry, points[index])),
    ),
    html(
      'p',
      { class: 'caption' },
      `Hollow: below ${WEAK_DBHZ} dB-Hz. Close neighbours are moved apart.`,
      directions.length > 0 && ' Shaded: towards the obstruction.',
      unplaced > 0 && ` ${unplaced} more without an orbit.`,
    ),
  ];
}

/** @param {Api.Satellite[]} satellites */
export function strengthBars(satellites) {
  return satellites.map((entry) => {
    const height = Math.min(60, Math.max(2, ((entry.cn0DbHz ?? 0) - BAR_FLOOR_DBHZ) * BAR_PIXELS_PER_DB));
    return svg(
      'svg',
      { class: `bar ${systemClass(entry)}${isWeak(entry) ? ' weak' : ''}`, viewBox: '0 0 28 94' },
      svg('title', {}, describe(entry)),
      svg('text', { x: 14, y: 70 - height }, fixed(entry.cn0DbHz, 0)),
      svg('rect', { x: 5, y: 76 - height, width: 18, height, rx: 2 }),
      svg('text', { x: 14, y: 90 }, entry.satellite),
    );
  });
}
