// The network table's columns: what each shows and what it sorts by.

import { html } from './dom.js';
import { duration, fixed, NONE, percent } from './format.js';
import { incidentLink } from './incidents.js';
import { silencedTag } from './silences.js';
import { badge, reasons, STATES, simulatedTag, stationLink } from './states.js';

const RANKS = Object.keys(STATES);

/**
 * The column that is highlighted when a station has a problem with this cause.
 * @type {Record<string, Api.StationFigure>}
 */
const COLUMN_OF_CAUSE = {
  few_satellites: 'satellites',
  system_lost: 'satellites',
  cn0_drop_all: 'upperCn0DbHz',
  multipath_rise: 'multipathMeters',
  latency: 'latencySeconds',
};

/**
 * @param {Api.Station} station
 * @param {Api.StationFigure} key
 */
const showsProblem = ({ problems }, key) =>
  problems.some(
    ({ cause, subject }) =>
      key === COLUMN_OF_CAUSE[cause === 'cn0_drop_band' && subject === 'L1' ? 'cn0_drop_all' : cause],
  );

/**
 * @param {Api.StationFigure} key
 * @param {string} label
 * @param {string} hint
 * @param {number} worst
 * @param {(value: Api.Figure) => string} text
 * @returns {Page.Column<Api.Station, Page.NetworkContext>}
 */
const figureColumn = (key, label, hint, worst, text) => ({
  key,
  label,
  hint,
  worst,
  figure: true,
  value: (station) => station[key],
  cell: (station) =>
    station[key] != null && showsProblem(station, key) ? html('mark', {}, text(station[key])) : text(station[key]),
});

/**
 * The short window stands in until the long one has filled. Its figure is lower, and is shown in grey.
 * @returns {Page.Column<Api.Station, Page.NetworkContext>}
 */
function multipathColumn() {
  const hint = 'Mean of all codes over 10 minutes';
  const column = figureColumn('multipathMeters', 'Multipath', hint, -1, (value) => fixed(value, 2, ' m'));
  const title = 'Over 20 epochs only, until there are 10 minutes of data';
  return {
    ...column,
    cell: (station, context) =>
      station.multipathMeters != null && station.longMultipathMeters == null
        ? html('span', { class: 'soft', title }, column.cell(station, context))
        : column.cell(station, context),
  };
}

/**
 * A station's place in "worst first". Those with a critical problem of their own lead, and the stale ones follow.
 * Then come warnings, and then the problems that an incident explains. Within each group, the state decides.
 * @param {Api.Station} station
 */
function rank({ state, problems, coordinateProblem }) {
  const own = problems.filter((problem) => !problem.incident);
  const group = [
    own.some(({ severity }) => severity === 'critical'),
    state === 'stale',
    own.length > 0 || coordinateProblem != null,
    problems.length > 0,
    true,
  ].indexOf(true);
  return group * RANKS.length + RANKS.indexOf(state);
}

/** @type {Page.Column<Api.Station, Page.NetworkContext>[]} */
export const COLUMNS = [
  {
    key: 'state',
    label: 'State',
    worst: 1,
    option: 'Worst first',
    value: rank,
    cell: ({ state }) => badge(state),
  },
  {
    key: 'station',
    label: 'Station',
    worst: 1,
    value: ({ station }) => station,
    // Simulated stations are tagged only if the network also has real ones.
    cell: (station, { mixed }) => [stationLink(station.station), mixed && simulatedTag(station), silencedTag(station)],
  },
  {
    key: 'cause',
    label: 'Cause',
    worst: 1,
    value: (station) => reasons(station)[0],
    cell: (station, { incidents }) => [
      reasons(station).map((reason, index) =>
        html(
          'div',
          { title: station.problems[index]?.incident ? null : station.problems[index]?.advice.text },
          reason,
          incidentLink(station.problems[index]?.incident, incidents),
        ),
      ),
      station.missing.includes('orbits') && html('div', { class: 'soft' }, 'No orbits, so some checks are off'),
    ],
  },
  {
    key: 'since',
    label: 'For',
    option: 'Newest',
    hint: 'Time in this state',
    worst: 1,
    value: ({ stateSeconds }) => stateSeconds,
    cell: ({ stateSeconds }) => (stateSeconds == null ? NONE : duration(stateSeconds)),
  },
  figureColumn('satellites', 'Sats', 'Satellites in the last epoch', 1, (value) => fixed(value, 0)),
  figureColumn('upperCn0DbHz', 'L1 C/N0', 'Mean of the L1 band, in dB-Hz', 1, (value) => fixed(value, 1)),
  multipathColumn(),
  figureColumn('completeness', 'Complete', 'Observed over expected signals', 1, percent),
  figureColumn('latencySeconds', 'Latency', 'Of the last epoch', -1, (value) => fixed(value, 2, ' s')),
];
