// Shows incidents: faults that affect several stations at once, such as a jammer or a failing satellite.

import { html, svg } from './dom.js';
import { duration, formatInteger, formatTime, plural } from './format.js';
import { stationLink } from './states.js';

const MOST_NAMES = 8;

/**
 * The SVG icon of each kind.
 * @type {Record<string, string | undefined>}
 */
const SHAPES = {
  satellite:
    'M8 5.2L10.8 8L8 10.8L5.2 8zM1.3 4L4 1.3L6 3.3L3.3 6zM10 12.7l2.7-2.7l2 2l-2.7 2.7zM4.7 4.7l1.9 1.9m2.8 2.8l1.9 1.9',
  interference:
    'M8 7v7M5.4 9.2a3.6 3.6 0 0 1 0-5m5.2 0a3.6 3.6 0 0 1 0 5M3.2 11.3a6.6 6.6 0 0 1 0-9.2m9.6 0a6.6 6.6 0 0 1 0 9.2',
  ionosphere: 'M1.5 4.5q2.2-3 4.3 0t4.4 0t4.3 0M1.5 8q2.2-3 4.3 0t4.4 0t4.3 0M1.5 11.5q2.2-3 4.3 0t4.4 0t4.3 0',
  sun: 'M8 5a3 3 0 1 0 0 6a3 3 0 1 0 0-6zM8 1v1.5m0 11V15M1 8h1.5m11 0H15M3 3l1 1m8 8l1 1M3 13l1-1m8-8l1-1',
  caster: 'M2 2.5h12v4.5H2zM2 9h12v4.5H2zM4.5 4.7v.1m0 6.4v.1',
};

/** @type {Record<string, string | undefined>} */
const TONES = { critical: 'down', warning: 'degraded' };

/** @param {Api.Incident} incident */
export const isOpen = (incident) => incident.state !== 'closed';

/**
 * The name of the incident's colour. It is both a CSS class and a CSS variable.
 * @param {Api.Incident} incident
 */
export const incidentTone = (incident) => (isOpen(incident) ? (TONES[incident.severity] ?? 'info') : 'soft');

/** @param {string} id */
const incidentAddress = (id) => `#/incident/${encodeURIComponent(id)}`;

/** @param {Api.Incident} incident */
const kindIcon = ({ kind }) =>
  svg('svg', { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': true }, svg('path', { d: SHAPES[kind] }));

/**
 * When the incident began, and how long it has lasted. A closed incident states its duration in its own text. An open
 * one in a recording gets none, because it cannot be compared with the present time.
 * @param {Api.Incident} incident
 * @param {string} now
 */
function timeText(incident, now) {
  const since = formatTime(incident.since, now);
  if (!isOpen(incident)) return `began ${since}`;
  const seconds = (Date.parse(now) - Date.parse(incident.since)) / 1000;
  return incident.realm === 'recorded' ? `since ${since}` : `since ${since}, for ${duration(seconds)}`;
}

/**
 * A link from a station's problem to the incident that explains it, if there is one.
 * @param {string | undefined} id
 * @param {Api.Incident[]} incidents
 */
export function incidentLink(id, incidents) {
  const incident = incidents.find((candidate) => candidate.incident === id);
  return (
    incident && [
      ' ',
      html(
        'a',
        { class: `part-of ${incidentTone(incident)}`, href: incidentAddress(incident.incident) },
        kindIcon(incident),
        incident.title,
      ),
    ]
  );
}

/**
 * @param {Api.Incident} incident
 * @param {string} now
 * @param {boolean} isChosen
 */
export function incidentCard(incident, now, isChosen) {
  const { stations } = incident;
  return html(
    'li',
    { class: `incident ${incidentTone(incident)}`, 'aria-current': isChosen || null },
    kindIcon(incident),
    html(
      'div',
      {},
      html('h2', {}, incident.title, html('small', {}, timeText(incident, now))),
      html('p', {}, `${incident.text}. `, isOpen(incident) && html('span', { class: 'soft' }, incident.advice.text)),
      html(
        'p',
        { class: 'names' },
        stations.slice(0, MOST_NAMES).map(stationLink),
        stations.length > MOST_NAMES &&
          html('span', { class: 'soft' }, `and ${formatInteger(stations.length - MOST_NAMES)} more`),
      ),
    ),
    html(
      'a',
      { class: 'button', href: isChosen ? '#/' : incidentAddress(incident.incident) },
      isChosen ? 'Show all stations' : `Show ${plural(stations.length, 'station')}`,
    ),
  );
}

/**
 * @param {Api.Incident} incident
 * @param {string} now
 */
export const pastIncident = (incident, now) =>
  html(
    'li',
    {},
    html('time', { datetime: incident.since }, formatTime(incident.since, now)),
    html('span', { class: 'kind' }, plural(incident.stations.length, 'station')),
    html('a', { class: 'name', href: incidentAddress(incident.incident) }, incident.title),
    html('span', { class: 'text' }, incident.text),
  );
