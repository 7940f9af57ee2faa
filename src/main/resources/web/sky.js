// The satellites of the last epoch: where they stand and how strong they are.

import { empty, html, svg } from './dom.js';
import { fixed } from './format.js';

const RADIUS = 178;
const MARKER_RADIUS = 12;
const SPREAD_ROUNDS = 8;
const WEDGE_DEGREES = 12;
const WEAK_DBHZ = 35;
const BAR_FLOOR_DBHZ = 20;
const BAR_PIXELS_PER_DB = 1.6;

const systemClass = ({ satellite }) => `system-${satellite[0]}`;

const isWeak = ({ cn0DbHz }) => cn0DbHz != null && cn0DbHz < WEAK_DBHZ;

/** North is up and the zenith in the middle. */
export function place(azimuthDegrees, elevationDegrees) {
  const distance = RADIUS * (1 - Math.max(0, elevationDegrees) / 90);
  const angle = (azimuthDegrees * Math.PI) / 180;
  return { x: distance * Math.sin(angle), y: -distance * Math.cos(angle) };
}

/** Moves markers that would hide each other just far enough apart to be read. */
function spread(points) {
  for (let round = 0; round < SPREAD_ROUNDS; round++) {
    points.forEach((a, index) => points.slice(index + 1).forEach((b) => {
      const push = Math.max(0, MARKER_RADIUS - Math.hypot(b.x - a.x, b.y - a.y) / 2);
      const angle = Math.atan2(b.y - a.y, b.x - a.x);
      a.x -= push * Math.cos(angle);
      a.y -= push * Math.sin(angle);
      b.x += push * Math.cos(angle);
      b.y += push * Math.sin(angle);
    }));
  }
  return points;
}

/** The dome with its rings and compass, over whatever is `painted` on it. */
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
    [['N', 0, -edge], ['E', edge, 0], ['S', 0, edge], ['W', -edge, 0]]
      .map(([name, x, y]) => svg('text', { class: 'compass', x, y }, name)),
  ];
}

const describe = (one) =>
  `${one.satellite}: azimuth ${fixed(one.azimuthDegrees, 0, '°')}, elevation ${fixed(one.elevationDegrees, 0, '°')}, ` +
  `C/N0 ${fixed(one.cn0DbHz, 1, ' dB-Hz')}, multipath ${fixed(one.multipathMeters, 2, ' m')}`;

function marker(one, { x, y }) {
  return svg('g', { class: `satellite ${systemClass(one)}${isWeak(one) ? ' weak' : ''}`, transform: `translate(${Math.round(x)} ${Math.round(y)})` },
    svg('title', {}, describe(one)), svg('circle', { r: MARKER_RADIUS }), svg('text', {}, one.satellite));
}

/** Points from the zenith towards an obstruction. */
function wedge(azimuthDegrees) {
  const [left, right] = [-WEDGE_DEGREES, WEDGE_DEGREES].map((turn) => place(azimuthDegrees + turn, 0));
  return svg('path', { class: 'wedge', d: `M0 0L${left.x} ${left.y}A${RADIUS} ${RADIUS} 0 0 1 ${right.x} ${right.y}z` },
    svg('title', {}, `The obstruction lies towards ${azimuthDegrees}°`));
}

export function skyPlot(satellites, problems) {
  const directions = problems.map((problem) => problem.azimuthDegrees).filter((degrees) => degrees != null);
  const placed = satellites.filter((one) => one.azimuthDegrees != null && one.elevationDegrees != null);
  const unplaced = satellites.length - placed.length;
  if (placed.length === 0) return empty('No orbits or no position yet, so the satellites cannot be placed.');
  const points = spread(placed.map((one) => place(one.azimuthDegrees, one.elevationDegrees)));
  return [
    svg('svg', { viewBox: '-210 -210 420 420', role: 'img', 'aria-label': `Sky plot of ${placed.length} satellites` },
      grid(directions.map(wedge)), placed.map((one, index) => marker(one, points[index]))),
    html('p', { class: 'caption' }, `Hollow: below ${WEAK_DBHZ} dB-Hz. Close neighbours are moved apart.`,
      directions.length > 0 && ' Shaded: towards the obstruction.', unplaced > 0 && ` ${unplaced} more without an orbit.`),
  ];
}

export function strengthBars(satellites) {
  return satellites.map((one) => {
    const height = Math.min(60, Math.max(2, ((one.cn0DbHz ?? 0) - BAR_FLOOR_DBHZ) * BAR_PIXELS_PER_DB));
    return svg('svg', { class: `bar ${systemClass(one)}${isWeak(one) ? ' weak' : ''}`, viewBox: '0 0 28 94' },
      svg('title', {}, describe(one)),
      svg('text', { x: 14, y: 70 - height }, fixed(one.cn0DbHz, 0)),
      svg('rect', { x: 5, y: 76 - height, width: 18, height, rx: 2 }),
      svg('text', { x: 14, y: 90 }, one.satellite));
  });
}
