// The view of one station.

import { get, getRarely } from './api.js';
import { byId, html, render } from './dom.js';
import { eventItems } from './events.js';
import { NONE, capital, clock, duration, fixed, plural, whole } from './format.js';
import { incidentLink, isOpen } from './incidents.js';
import { showMemory } from './memory.js';
import { showPast } from './past.js';
import { signalTable } from './signals.js';
import { skyPlot, strengthBars } from './sky.js';
import { loadHistory } from './span.js';
import { badge, linkName, reasons, simulatedTag } from './states.js';
import { showTrends } from './trends.js';

const degrees = (value, positive, negative) => `${Math.abs(value).toFixed(4)}° ${value < 0 ? negative : positive}`;

function position(place, current) {
  if (!place) return [NONE];
  const offset = current && place.offsetMeters;
  return [
    `${degrees(place.latitudeDegrees, 'N', 'S')}, ${degrees(place.longitudeDegrees, 'E', 'W')}`,
    offset ? `${Math.hypot(offset.east, offset.north, offset.up).toFixed(1)} m from the declared one` : '',
  ];
}

function facts({ status, state, time, current, latencySeconds, rotiTecuPerMinute }) {
  const { equipment, link, totals, lastEpoch, intervalSeconds } = status;
  const cadence = [intervalSeconds && `every ${intervalSeconds} s`, latencySeconds != null && `${fixed(latencySeconds, 2)} s late`];
  return [
    ['Link', state === 'stale' ? 'Unknown' : linkName(link.state), link.caster],
    ['Last epoch', lastEpoch ? clock(lastEpoch, time) : NONE, cadence.filter(Boolean).join(', ')],
    ['Epochs', whole(totals.epochs), `${whole(totals.missedEpochs)} missed, ${plural(link.counts.crcErrors, 'CRC error')}`],
    ['Receiver', equipment.receiverType || NONE, equipment.receiverFirmware && `firmware ${equipment.receiverFirmware}`],
    ['Antenna', equipment.antennaType || NONE, equipment.antennaSerial && `serial ${equipment.antennaSerial}`],
    ['Ionosphere', rotiTecuPerMinute == null ? NONE : capital(status.ionosphere.level), rotiTecuPerMinute != null && `ROTI ${fixed(rotiTecuPerMinute, 2)} TECU/min`],
    ['Position', ...position(status.place, current)],
  ].map(([name, value, detail]) => html('div', {}, html('dt', {}, name), html('dd', {}, value, html('small', {}, detail))));
}

/** An incident can hit a station without degrading it, and then no problem leads to it. */
function troubles(station, incidents) {
  const { state, problems } = station;
  const others = incidents.filter(({ incident, stations }) =>
    stations.includes(station.station) && problems.every((problem) => problem.incident !== incident));
  return [
    reasons(station).map((reason, index) => html('li', { class: state }, reason, incidentLink(problems[index]?.incident, incidents))),
    others.map(({ incident, text }) => html('li', { class: 'info' }, text, incidentLink(incident, incidents))),
    station.status.link.counts.notices.map((notice) => html('li', { class: 'ended' }, notice)),
  ];
}

function showStation(station, incidents) {
  const { state, stateSeconds, status, current } = station;
  render(byId('station-heading'),
    html('h1', {}, station.station), badge(state),
    stateSeconds != null && html('span', { class: 'soft' }, `for ${duration(stateSeconds)}`),
    simulatedTag(station));
  render(byId('problems'), troubles(station, incidents));
  render(byId('notes'), station.notes.map((note) => html('li', {}, note)));
  byId('notes').parentElement.hidden = station.notes.length === 0;
  render(byId('facts'), facts(station));
  render(byId('sky'), skyPlot(status.satellites, station.problems));
  render(byId('signals'), signalTable(status.systems));
  render(byId('strength'), strengthBars(status.satellites));
  for (const id of ['sky', 'signals']) byId(id).parentElement.hidden = !current;
  byId('strength-card').hidden = !current || status.satellites.every((one) => one.cn0DbHz == null);
}

export function stationView(name) {
  const path = `stations/${encodeURIComponent(name)}`;
  return {
    id: 'station',
    missing: `There is no station named “${name}”. It may have been removed.`,
    load: () => Promise.all([get(path), get(`${path}/trends`), get(`${path}/events`), get('incidents'), getRarely(`${path}/sky`),
      loadHistory(`${path}/history`)]),

    show([station, trends, { events }, { incidents, current }, { memory }, history]) {
      showStation(station, current ? incidents.filter(isOpen) : []);
      showMemory(memory);
      byId('memory').parentElement.hidden = !memory && !station.current;
      showPast(`${path}/history`, history, station.time);
      showTrends(trends);
      render(byId('events'), eventItems(events, station.time, false));
      const stale = station.state === 'stale';
      return { title: `${name} · Epochwatch`, stale, warning: stale && 'The data of this station is stale.' };
    },
  };
}
