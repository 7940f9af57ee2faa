// The network view: its filters, its table and its recent changes.

import { get } from './api.js';
import { COLUMNS, sorted } from './columns.js';
import { byId, html, render, say } from './dom.js';
import { eventItems } from './events.js';
import { plural, whole } from './format.js';
import { showOverview } from './overview.js';
import { STATES, causeName, needsAttention, reasons } from './states.js';

/** Rows are added on request, so that thousands of stations cost no more to draw than fifty. */
const PAGE_ROWS = 50;

const filter = { state: null, search: '' };
const order = { column: COLUMNS[0], direction: 1 };
let rowLimit = PAGE_ROWS;
let network;

function matching(stations) {
  const terms = filter.search.toLowerCase().split(/\s+/).filter(Boolean);
  const text = (station) => [
    station.station, STATES[station.state].label, station.caster, station.receiver, station.antenna,
    ...reasons(station), ...station.problems.map((problem) => causeName(problem.cause)),
  ].join(' ').toLowerCase();
  return stations.filter((station) =>
    (!filter.state || station.state === filter.state) && terms.every((term) => text(station).includes(term)));
}

const cellClass = (column) => `${column.key}${column.figure ? ' figure' : ''}`;

function header(column) {
  const sort = order.direction > 0 ? 'ascending' : 'descending';
  return html('th', { class: cellClass(column), scope: 'col', 'aria-sort': column === order.column ? sort : null },
    html('button', { type: 'button', 'data-column': column.key, title: column.hint }, column.label));
}

/** `mixed`: only some stations are simulated, so each of them has to say so. */
function row(station, mixed) {
  return html('tr', { class: `${station.state}${needsAttention(station) ? ' attention' : ''}` },
    COLUMNS.map((column) =>
      html('td', { class: cellClass(column), 'data-label': column.label }, column.cell(station, mixed))));
}

function draw() {
  const total = network.stations.length;
  const found = sorted(matching(network.stations), order.column, order.direction);
  const beyond = found.length - rowLimit;
  const mixed = network.stations.some((station) => !station.simulated);
  showOverview(network, filter);
  render(byId('stations').tHead, html('tr', {}, COLUMNS.map(header)));
  render(byId('stations').tBodies[0], found.slice(0, rowLimit).map((station) => row(station, mixed)));
  render(byId('shown'), (found.length < total ? `${whole(found.length)} of ` : '') + plural(total, 'station'));
  say(byId('no-match'),
    found.length === 0 && (total > 0 ? 'No station matches.' : 'Stations appear here a few seconds after they start.'));
  say(byId('more'), beyond > 0 && `Show more (${whole(beyond)} left)`);
}

function setFilter(change) {
  Object.assign(filter, change);
  byId('search').value = filter.search;
  rowLimit = PAGE_ROWS;
  draw();
}

function sortBy(key) {
  const column = COLUMNS.find((candidate) => candidate.key === key);
  order.direction = column === order.column ? -order.direction : column.worst;
  order.column = column;
  byId('order').value = key;
  draw();
}

function clicked({ target }) {
  const { state, search, column } = target.closest('button')?.dataset ?? {};
  if (state) setFilter({ state: state === filter.state ? null : state });
  else if (search) setFilter({ search: search === filter.search ? '' : search, state: null });
  else if (column) sortBy(column);
  else if (!target.closest('a') && getSelection().isCollapsed) target.closest('tr')?.querySelector('a')?.click();
}

render(byId('order'), COLUMNS.map(({ key, label }) => html('option', { value: key }, key === 'since' ? 'Newest' : label)));
byId('order').addEventListener('change', ({ target }) => sortBy(target.value));
byId('network').addEventListener('click', clicked);
byId('search').addEventListener('input', ({ target }) => setFilter({ search: target.value }));
byId('more').addEventListener('click', () => {
  rowLimit += 10 * PAGE_ROWS;
  draw();
});

export const networkView = {
  id: 'network',
  load: () => Promise.all([get('stations'), get('events?type=health,metadata,displacement&limit=12')]),

  /** Returns the page's title, whether all its data is stale, and any warning about it. */
  show([stations, { events }]) {
    network = stations;
    draw();
    render(byId('changes'), eventItems(events, network.time, true));
    const troubled = network.stations.filter(needsAttention).length;
    const { stale } = network.counts;
    return {
      title: troubled > 0 ? `(${troubled}) Epochwatch` : 'Epochwatch',
      stale: stale > 0 && stale === network.stations.length,
      warning: stale > 0 &&
        `The data of ${plural(stale, 'station')} is stale: an ingester has stopped, or a processor or Kafka is behind.`,
    };
  },
};
