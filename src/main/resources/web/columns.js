// The network table's columns: what each shows and what it sorts by.

import { html } from './dom.js';
import { NONE, duration, fixed, percent } from './format.js';
import { incidentLink } from './incidents.js';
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
    // Where only some stations are simulated, each of them has to say so.
    cell: (station, { mixed }) => [stationLink(station.station), mixed && simulatedTag(station)],
  },
  {
    key: 'cause', label: 'Cause', worst: 1,
    value: (station) => reasons(station)[0],
    cell: (station, { incidents }) =>
      reasons(station).map((reason, index) => html('div', {}, reason, incidentLink(station.problems[index]?.incident, incidents))),
  },
  {
    key: 'since', label: 'For', option: 'Newest', hint: 'Time in this state', worst: 1,
    value: ({ stateSeconds }) => stateSeconds,
    cell: ({ stateSeconds }) => (stateSeconds == null ? NONE : duration(stateSeconds)),
  },
  figure('satellites', 'Sats', 'Satellites in the last epoch', 1, (value) => fixed(value, 0)),
  figure('upperCn0DbHz', 'L1 C/N0', 'Mean of the L1 band, in dB-Hz', 1, (value) => fixed(value, 1)),
  figure('multipathMeters', 'Multipath', 'Mean of all codes', -1, (value) => fixed(value, 2, ' m')),
  figure('completeness', 'Complete', 'Observed over expected signals', 1, percent),
  figure('latencySeconds', 'Latency', 'Of the last epoch', -1, (value) => fixed(value, 2, ' s')),
];
