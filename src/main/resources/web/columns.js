// The network table's columns: what each shows and what it sorts by.

import { html } from './dom.js';
import { NONE, duration, fixed, percent } from './format.js';
import { STATES, badge, reasons, simulatedTag, stationLink } from './states.js';

const RANKS = Object.keys(STATES);

/** The figure in which a cause shows. */
const EVIDENCE = {
  few_satellites: 'satellites',
  system_lost: 'satellites',
  cn0_drop_all: 'upperCn0DbHz',
  multipath_rise: 'multipathMeters',
  latency: 'latencySeconds',
};

const isEvidence = ({ problems }, key) =>
  problems.some(({ cause, subject }) => key === EVIDENCE[cause === 'cn0_drop_band' && subject === 'L1' ? 'cn0_drop_all' : cause]);

/** `worst` is the direction of the first click: 1 where low values are the bad ones. */
const figure = (key, label, hint, worst, text) => ({
  key, label, hint, worst, figure: true,
  value: (station) => station[key],
  cell: (station) => (station[key] != null && isEvidence(station, key) ? html('mark', {}, text(station[key])) : text(station[key])),
});

export const COLUMNS = [
  { key: 'state', label: 'State', worst: 1, value: ({ state }) => RANKS.indexOf(state), cell: ({ state }) => badge(state) },
  {
    key: 'station', label: 'Station', worst: 1,
    value: ({ station }) => station,
    cell: (station, mixed) => [stationLink(station.station), mixed && simulatedTag(station)],
  },
  {
    key: 'cause', label: 'Cause', worst: 1,
    value: (station) => reasons(station)[0],
    cell: (station) => reasons(station).map((reason) => html('div', {}, reason)),
  },
  {
    key: 'since', label: 'For', hint: 'Time in this state', worst: 1,
    value: ({ stateSeconds }) => stateSeconds,
    cell: ({ stateSeconds }) => (stateSeconds == null ? NONE : duration(stateSeconds)),
  },
  figure('satellites', 'Sats', 'Satellites in the last epoch', 1, (value) => fixed(value, 0)),
  figure('upperCn0DbHz', 'L1 C/N0', 'Mean of the L1 band, in dB-Hz', 1, (value) => fixed(value, 1)),
  figure('multipathMeters', 'Multipath', 'Mean of all codes', -1, (value) => fixed(value, 2, ' m')),
  figure('completeness', 'Complete', 'Observed over expected signals', 1, percent),
  figure('latencySeconds', 'Latency', 'Of the last epoch', -1, (value) => fixed(value, 2, ' s')),
];

const names = new Intl.Collator('en', { numeric: true });

/** Stations without a value come last in either direction, and ties go by name. */
export function sorted(stations, column, direction) {
  const compare = (a, b) => {
    if (a == null || b == null) return (a == null) - (b == null);
    return direction * (typeof a === 'string' ? names.compare(a, b) : a - b);
  };
  return stations
    .map((station) => ({ station, value: column.value(station) }))
    .sort((a, b) => compare(a.value, b.value) || names.compare(a.station.station, b.station.station))
    .map(({ station }) => station);
}
