// The view of one station: its problems, equipment, sky, signals, coordinates, trends, history and events.

import { adviceText, failureItems } from './advice.js';
import { get, getCached } from './api.js';
import { showCoordinates } from './coordinates.js';
import { byId, html, parentOf, render, required } from './dom.js';
import { eventItems } from './events.js';
import { capitalize, duration, fixed, formatInteger, formatTime, NONE, plural } from './format.js';
import { incidentLink, isOpen } from './incidents.js';
import { signalTable } from './signals.js';
import { silencedTag, silenceText } from './silences.js';
import { skyPlot, strengthBars } from './sky.js';
import { showSkyBaseline } from './sky-baseline.js';
import { loadHistory } from './span.js';
import { badge, linkName, reasons, simulatedTag } from './states.js';
import { showStationHistory } from './station-history.js';
import { bitRate, broadcastTable, messageTable } from './stream.js';
import { showTrends } from './trends.js';

/**
 * @param {number} value
 * @param {string} positive
 * @param {string} negative
 */
const degrees = (value, positive, negative) => `${Math.abs(value).toFixed(4)}° ${value < 0 ? negative : positive}`;

/**
 * @param {Api.Status['place']} place
 * @param {boolean} current
 */
function position(place, current) {
  if (!place) return [NONE];
  const offset = current && place.offsetMeters;
  return [
    `${degrees(place.latitudeDegrees, 'N', 'S')}, ${degrees(place.longitudeDegrees, 'E', 'W')}`,
    offset ? `${Math.hypot(offset.east, offset.north, offset.up).toFixed(1)} m from the declared one` : '',
  ];
}

/** @param {Api.StationDetail} stationDetail */
function facts({ status, state, time, current, latencySeconds, rotiTecuPerMinute }) {
  const { equipment, link, totals, lastEpoch, intervalSeconds } = status;
  const cadence = [
    intervalSeconds && `every ${intervalSeconds} s`,
    latencySeconds != null && `${fixed(latencySeconds, 2)} s late`,
  ];
  return [
    ['Link', state === 'stale' ? 'Unknown' : linkName(link.state), link.caster],
    ['Last epoch', lastEpoch ? formatTime(lastEpoch, time) : NONE, cadence.filter(Boolean).join(', ')],
    [
      'Epochs',
      formatInteger(totals.epochs),
      `${formatInteger(totals.missedEpochs)} missed, ${plural(link.counts.crcErrors, 'CRC error')}`,
    ],
    [
      'Receiver',
      equipment.receiverType || NONE,
      equipment.receiverFirmware && `firmware ${equipment.receiverFirmware}`,
    ],
    ['Antenna', equipment.antennaType || NONE, equipment.antennaSerial && `serial ${equipment.antennaSerial}`],
    [
      'Ionosphere',
      rotiTecuPerMinute == null ? NONE : capitalize(required(status.ionosphere).level),
      rotiTecuPerMinute != null && `ROTI ${fixed(rotiTecuPerMinute, 2)} TECU/min`,
    ],
    ['Position', ...position(status.place, current)],
  ].map(([name, value, detail]) =>
    html('div', {}, html('dt', {}, name), html('dd', {}, value, html('small', {}, detail))),
  );
}

/**
 * What to do about a problem. One that an incident explains has that incident's advice instead.
 * @param {Api.Problem | undefined} problem
 * @param {Api.Incident[]} incidents
 */
const problemAdvice = (problem, incidents) =>
  (incidents.find(({ incident }) => incident === problem?.incident) ?? problem)?.advice;

/**
 * A critical problem gets the colour of an outage, whatever the station's state.
 * @param {Api.Problem | undefined} problem
 * @param {string} state
 */
const problemTone = (problem, state) => (problem?.severity === 'critical' ? 'down' : state);

/**
 * Says that a station which is `ok` fails its grades. Health compares a station with its own past, so one that has
 * always been poor is `ok`.
 * @param {Api.StationDetail} station
 * @param {Api.StationHistory} lastDay
 */
function showFailedGrades({ state, coordinateProblem }, lastDay) {
  // Wrong coordinates are listed with the problems for as long as they last.
  const failures = lastDay.failures.filter(({ name }) => name !== 'coordinates' || !coordinateProblem);
  byId('failing').hidden = state !== 'ok' || failures.length === 0;
  render(byId('failing-grades'), failureItems(failures));
}

/**
 * Lists the station's problems, the checks that are off,
 * the incidents that include it without causing a problem, and its link's notices.
 * @param {Api.StationDetail} station
 * @param {Api.Incident[]} incidents
 */
function problemItems(station, incidents) {
  const { state, problems } = station;
  const recurring = (station.status.health.recurring ?? []).filter(({ cause, subject }) =>
    problems.every((problem) => problem.cause !== cause || problem.subject !== subject),
  );
  const others = incidents.filter(
    ({ incident, stations }) =>
      stations.includes(station.station) && problems.every((problem) => problem.incident !== incident),
  );
  return [
    reasons(station).map((reason, index) =>
      html(
        'li',
        { class: reason === station.coordinateProblem ? 'degraded' : problemTone(problems[index], state) },
        reason,
        incidentLink(problems[index]?.incident, incidents),
        adviceText(
          reason === station.coordinateProblem ? station.coordinateAdvice : problemAdvice(problems[index], incidents),
        ),
      ),
    ),
    station.silence && html('li', { class: 'silenced' }, silenceText(station.silence, station.time)),
    station.checksOff.map(({ text, remedy }) =>
      html('li', { class: 'ended' }, text, adviceText({ text: remedy, command: null })),
    ),
    recurring.map(({ text }) => html('li', { class: 'info' }, `Not at present: ${text}`)),
    others.map(({ incident, text }) => html('li', { class: 'info' }, text, incidentLink(incident, incidents))),
    station.status.link.counts.notices
      .filter((notice) => problems.every(({ text }) => !text.includes(notice)))
      .map((notice) => html('li', { class: 'ended' }, capitalize(notice))),
  ];
}

/**
 * @param {Api.StationDetail} station
 * @param {Api.Incident[]} incidents
 */
function showStation(station, incidents) {
  const { state, stateSeconds, status, current } = station;
  render(
    byId('station-heading'),
    html('h1', {}, station.station),
    badge(state),
    stateSeconds != null && html('span', { class: 'soft' }, `for ${duration(stateSeconds)}`),
    simulatedTag(station),
    silencedTag(station),
  );
  render(byId('problems'), problemItems(station, incidents));
  // The notices are shown with the problems.
  const notes = station.notes.filter((note) => !status.link.counts.notices.includes(note));
  render(
    byId('notes'),
    notes.map((note) => html('li', {}, note)),
  );
  parentOf('notes').hidden = notes.length === 0;
  render(byId('bit-rate'), bitRate(station));
  render(byId('messages'), messageTable(station));
  render(byId('broadcast'), broadcastTable(station));
  parentOf('messages').hidden = Object.keys(status.link.counts.messages).length === 0;
  byId('stream').hidden = parentOf('messages').hidden;
  render(byId('facts'), facts(station));
  render(byId('sky'), skyPlot(status.satellites, station.problems));
  render(byId('signals'), signalTable(status.systems));
  render(byId('strength'), strengthBars(status.satellites));
  for (const id of ['sky', 'signals']) parentOf(id).hidden = !current;
  byId('strength-card').hidden = !current || status.satellites.every((one) => one.cn0DbHz == null);
}

/**
 * @param {string} name
 * @returns {Page.View}
 */
export function stationView(name) {
  const path = `stations/${encodeURIComponent(name)}`;
  return {
    id: 'station',
    missing: `There is no station named “${name}”. It may have been removed.`,
    async load() {
      /** @type {Promise<Api.StationHistory | Api.Refusal>} */
      const cachedHistory = loadHistory(`${path}/history`);
      /** @type {Promise<Api.Coordinates>} */
      const cachedCoordinates = getCached(`${path}/coordinates`);
      /** @type {Promise<Api.StationHistory>} */
      const cachedLastDay = getCached(`${path}/history?days=1`);
      /** @type {[Api.StationDetail, Api.Trends, Api.Events, Api.Incidents, Api.Sky, Api.StationHistory | Api.Refusal, Api.Coordinates, Api.StationHistory]} */
      const [station, trends, { events }, { incidents, current }, { memory }, history, coordinates, lastDay] =
        await Promise.all([
          get(path),
          get(`${path}/trends`),
          get(`${path}/events`),
          get('incidents'),
          getCached(`${path}/sky`),
          cachedHistory,
          cachedCoordinates,
          cachedLastDay,
        ]);
      return () => {
        showStation(station, current ? incidents.filter(isOpen) : []);
        showFailedGrades(station, lastDay);
        showSkyBaseline(memory);
        parentOf('memory').hidden = !memory && !station.current;
        showStationHistory(`${path}/history`, history, station.time);
        showCoordinates(coordinates);
        showTrends(trends);
        render(byId('events'), eventItems(events, station.time, false));
        const stale = station.state === 'stale';
        return {
          answer: station,
          title: `${name} · Epochwatch`,
          stale,
          warning: stale && 'The data of this station is stale.',
        };
      };
    },
  };
}
