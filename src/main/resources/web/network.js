// The main view: the network's incidents, its map, the table of stations with its filters, and recent changes.

import { parameter, setParameters } from './address.js';
import { get } from './api.js';
import { COLUMNS } from './columns.js';
import { byId, clickedData, find, parentOf, render, showText } from './dom.js';
import { eventItems } from './events.js';
import { plural } from './format.js';
import { incidentCard, isOpen, pastIncident } from './incidents.js';
import { showMap } from './map.js';
import { showOverview } from './overview.js';
import { causeName, causesOf, needsAttention, reasons, STATES } from './states.js';
import { stationTable } from './table.js';

/** How many incidents are listed at first. More would push the stations off the screen. */
const FIRST_INCIDENTS = 3;
const PAST_INCIDENTS = 8;

const searchInput = find('#search', HTMLInputElement);
/** @type {Page.Filter} */
const filter = { state: null, search: '' };
/** @type {Api.Network} */
let network;
/** @type {Api.Incidents} */
let incidents;
/** @type {string | undefined} */
let focusId;
let listsAllIncidents = false;

const table = stationTable(find('#stations', HTMLTableElement), COLUMNS, {
  rowClass: (station) =>
    `${station.state === 'ok' && station.coordinateProblem ? 'degraded' : station.state}${needsAttention(station) ? ' attention' : ''}`,
  redraw: draw,
});

/**
 * @param {Api.Station[]} stations
 * @param {Api.Incident | undefined} focus
 */
function matching(stations, focus) {
  const terms = filter.search.toLowerCase().split(/\s+/).filter(Boolean);
  const hit = focus && new Set(focus.stations);
  /** @param {Api.Station} station */
  const text = (station) =>
    [
      station.station,
      STATES[station.state].label,
      station.caster,
      station.receiver,
      station.antenna,
      ...reasons(station),
      ...causesOf(station).map(causeName),
    ]
      .join(' ')
      .toLowerCase();
  return stations.filter(
    (station) =>
      (!hit || hit.has(station.station)) &&
      (!filter.state || station.state === filter.state) &&
      terms.every((term) => text(station).includes(term)),
  );
}

/**
 * @param {Api.Incident[]} open
 * @param {Api.Incident | undefined} focus
 */
function showIncidents(open, focus) {
  const listed = focus ? [focus] : open.slice(0, listsAllIncidents ? undefined : FIRST_INCIDENTS);
  const past = incidents.incidents.filter((incident) => !isOpen(incident)).slice(0, PAST_INCIDENTS);
  render(
    byId('incidents'),
    listed.map((incident) => incidentCard(incident, network.time, incident === focus)),
  );
  showText(
    byId('more-incidents'),
    !focus && open.length > listed.length && `Show ${plural(open.length - listed.length, 'more incident')}`,
  );
  showText(
    byId('incidents-caveat'),
    incidents.current
      ? focusId != null && !focus && 'That incident is no longer kept. All stations are shown.'
      : network.ready &&
          network.stations.length > 2 &&
          'Stations are not being compared just now, so incidents may be missing or over. Each station speaks for itself.',
  );
  render(
    byId('past-incidents'),
    past.map((incident) => pastIncident(incident, network.time)),
  );
  parentOf('past-incidents').hidden = past.length === 0;
}

function draw() {
  const open = incidents.incidents.filter(isOpen);
  const focus = incidents.incidents.find(({ incident }) => incident === focusId);
  const found = matching(network.stations, focus);
  showOverview(network, filter, incidents.current ? open : []);
  showIncidents(open, focus);
  showMap({ stations: network.stations, matching: new Set(found), incidents: focus ? [focus] : open, focus });
  table.show(found, network.stations.length, {
    mixed: network.stations.some((station) => !station.simulated),
    incidents: open,
  });
}

/** @param {Partial<Page.Filter>} change */
function setFilter(change) {
  Object.assign(filter, change);
  searchInput.value = filter.search;
  setParameters({ ...filter });
  table.restart();
}

function readFilter() {
  filter.state = Object.keys(STATES).find((state) => state === parameter('state')) ?? null;
  filter.search = parameter('search') ?? '';
  if (searchInput.value !== filter.search) searchInput.value = filter.search;
}

byId('summary').addEventListener('click', (event) => {
  const { state, search } = clickedData(event);
  if (state) setFilter({ state: state === filter.state ? null : state });
  else if (search) setFilter({ search: search === filter.search ? '' : search, state: null });
});
searchInput.addEventListener('input', () => setFilter({ search: searchInput.value }));
byId('more-incidents').addEventListener('click', () => {
  listsAllIncidents = true;
  draw();
});

/**
 * The view of the whole network, or with `incidentId` of that incident's stations only.
 * @param {string | undefined} incidentId
 * @returns {Page.View}
 */
export const networkView = (incidentId) => ({
  id: 'network',
  async load() {
    /** @type {[Api.Network, Api.Incidents, Api.Events]} */
    const answers = await Promise.all([
      get('stations'),
      get('incidents'),
      get('events?type=health,metadata,displacement&limit=12'),
    ]);
    return () => {
      [network, incidents] = answers;
      focusId = incidentId;
      readFilter();
      draw();
      render(byId('changes'), eventItems(answers[2].events, network.time, true));
      const troubled = network.stations.filter(needsAttention).length;
      const { stale } = network.counts;
      return {
        answer: network,
        title: troubled > 0 ? `(${troubled}) Epochwatch` : 'Epochwatch',
        stale: stale > 0 && stale === network.stations.length,
        warning:
          stale > 0 &&
          `The data of ${plural(stale, 'station')} is stale: an ingester has stopped, or a processor or Kafka is behind.`,
      };
    };
  },
});
