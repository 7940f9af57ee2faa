// How a station's state is named, drawn and explained. Each state has a shape as well as a colour.

import { html, svg } from './dom.js';
import { capitalize, duration, words } from './format.js';

const RING = 'M8 1.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 1 0 0-13z';

/**
 * The label and the SVG icon of each state, worst first.
 * @type {Record<string, { label: string, shape: string }>}
 */
export const STATES = {
  down: { label: 'Down', shape: 'M5.3 1.5h5.4l3.8 3.8v5.4l-3.8 3.8H5.3l-3.8-3.8V5.3zM5.8 5.8l4.4 4.4m0-4.4l-4.4 4.4' },
  stale: { label: 'Stale', shape: 'M3.5 1.5h9m-9 13h9M4.5 1.5c0 6 7 7 7 13M11.5 1.5c0 6-7 7-7 13' },
  degraded: { label: 'Degraded', shape: 'M8 1.8l6.8 12.2H1.2zM8 6.5v3m0 2.2v.1' },
  warming_up: { label: 'Warming up', shape: `${RING}M8 4.5V8l2.3 1.5` },
  ok: { label: 'OK', shape: `${RING}M5.2 8.2l2 2l3.6-4.2` },
  ended: { label: 'Ended', shape: 'M3 3h10v10H3z' },
};

/** @type {Record<string, string | undefined>} */
export const CAUSES = {
  stream_down: 'Stream down',
  missing_epochs: 'Missing epochs',
  latency: 'Late data',
  system_lost: 'System lost',
  signal_lost: 'Signal lost',
  few_satellites: 'Few satellites',
  cn0_drop_band: 'Weak band',
  cn0_drop_all: 'Weak signals',
  obstruction: 'Obstruction',
  multipath_rise: 'Multipath',
  slip_burst: 'Cycle slips',
  position_shift: 'Position shift',
  wrong_position: 'Wrong position',
  unusable_stream: 'Unusable for rovers',
  metadata_change: 'Metadata change',
  corrupt_frames: 'Corrupt frames',
  mixed_sources: 'Two sources',
  frozen: 'Frozen values',
};

/** @param {string} cause */
export const causeName = (cause) => CAUSES[cause] ?? capitalize(words(cause));

/** @param {string} state */
export const linkName = (state) => (state === 'tls_failed' ? 'TLS failed' : capitalize(words(state)));

/** @param {Api.Station} station */
export const needsAttention = ({ state, coordinateProblem }) =>
  ['down', 'stale', 'degraded'].includes(state) || coordinateProblem != null;

/** @param {string} state */
export const icon = (state) =>
  svg('svg', { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': true }, svg('path', { d: STATES[state].shape }));

/** @param {string} state */
export const badge = (state) => html('span', { class: `badge ${state}` }, icon(state), STATES[state].label);

/** @param {Api.Station} station */
export const simulatedTag = (station) => station.simulated && html('span', { class: 'tag' }, 'simulated');

/** @param {string} name */
export const stationAddress = (name) => `#/station/${encodeURIComponent(name)}`;

/** @param {string} name */
export const stationLink = (name) => html('a', { class: 'name', href: stationAddress(name) }, name);

/**
 * The causes of a station's problems. Wrong coordinates are listed like one.
 * @param {Api.Station} station
 */
export const causesOf = ({ problems, coordinateProblem }) => [
  ...problems.map((problem) => problem.cause),
  ...(coordinateProblem ? ['wrong_coordinates'] : []),
];

/**
 * Why the station is in its state, and then what is wrong with its coordinates, which leave its state alone.
 * @param {Api.Station} station
 */
export const reasons = (station) =>
  station.coordinateProblem ? [...stateReasons(station), station.coordinateProblem] : stateReasons(station);

/**
 * Why a station is in its state, in sentences; none for a healthy one.
 * @param {Api.Station} station
 */
function stateReasons({ state, problems, ageSeconds, link, linkDetail }) {
  if (state === 'stale') {
    const age = ageSeconds == null ? 'yet' : `for ${duration(ageSeconds)}`;
    return [`No status ${age}: check the ingester and the processor`];
  }
  if (state === 'ended') return ['The recording has been read to its end'];
  if (problems.length > 0) return problems.map((problem) => problem.text);
  if (link !== 'up') return [linkName(link) + (linkDetail ? `: ${linkDetail}` : '')];
  return state === 'warming_up' ? ['Learning what is normal for this station'] : [];
}
