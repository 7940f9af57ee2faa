// The view of one station.

import { get } from './api.js';
import { byId, html, render } from './dom.js';
import { eventItems } from './events.js';
import { NONE, clock, duration, fixed, plural, whole } from './format.js';
import { signalTable } from './signals.js';
import { skyPlot, strengthBars } from './sky.js';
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

function facts({ status, state, time, current, latencySeconds }) {
  const { equipment, link, totals, lastEpoch, intervalSeconds } = status;
  const cadence = [intervalSeconds && `every ${intervalSeconds} s`, latencySeconds != null && `${fixed(latencySeconds, 2)} s late`];
  return [
    ['Link', state === 'stale' ? 'Unknown' : linkName(link.state), link.caster],
    ['Last epoch', lastEpoch ? clock(lastEpoch, time) : NONE, cadence.filter(Boolean).join(', ')],
    ['Epochs', whole(totals.epochs), `${whole(totals.missedEpochs)} missed, ${plural(link.counts.crcErrors, 'CRC error')}`],
    ['Receiver', equipment.receiverType || NONE, equipment.receiverFirmware && `firmware ${equipment.receiverFirmware}`],
    ['Antenna', equipment.antennaType || NONE, equipment.antennaSerial && `serial ${equipment.antennaSerial}`],
    ['Position', ...position(status.place, current)],
  ].map(([name, value, detail]) => html('div', {}, html('dt', {}, name), html('dd', {}, value, html('small', {}, detail))));
}

function showStation(station) {
  const { state, stateSeconds, status, current } = station;
  render(byId('station-heading'),
    html('h1', {}, station.station), badge(state),
    stateSeconds != null && html('span', { class: 'soft' }, `for ${duration(stateSeconds)}`),
    simulatedTag(station));
  render(byId('problems'),
    reasons(station).map((reason) => html('li', { class: state }, reason)),
    status.link.counts.notices.map((notice) => html('li', { class: 'ended' }, notice)));
  render(byId('facts'), facts(station));
  render(byId('sky'), skyPlot(status.satellites));
  render(byId('signals'), signalTable(status.systems));
  render(byId('strength'), strengthBars(status.satellites));
  byId('last-epoch').hidden = !current;
  byId('strength-card').hidden = !current || status.satellites.every((one) => one.cn0DbHz == null);
}

export function stationView(name) {
  const path = `stations/${encodeURIComponent(name)}`;
  return {
    id: 'station',
    missing: `There is no station named “${name}”. It may have been removed.`,
    load: () => Promise.all([get(path), get(`${path}/trends`), get(`${path}/events`)]),

    show([station, trends, { events }]) {
      showStation(station);
      showTrends(trends);
      render(byId('events'), eventItems(events, station.time, false));
      const stale = station.state === 'stale';
      return { title: `${name} · Epochwatch`, stale, warning: stale && 'The data of this station is stale.' };
    },
  };
}
