// Turns the API's events into list items that a person can read.

import { empty, html } from './dom.js';
import { capitalize, duration, fixed, formatInteger, formatTime, plural, words } from './format.js';
import { badge, linkName, STATES, stationLink } from './states.js';

/** @param {number} value */
const signed = (value) => (value > 0 ? `+${value}` : `${value}`);

/**
 * @param {number} meters
 * @param {string} positive
 * @param {string} negative
 */
const toward = (meters, positive, negative) =>
  `${fixed(100 * Math.abs(meters), 1)} cm ${meters < 0 ? negative : positive}`;

/** @param {Api.SlipEvent} slipEvent */
function slip({ satellite, cycles, flagged }) {
  const sizes = Object.entries(cycles).map(([signal, size]) =>
    size == null ? `L${signal}` : `L${signal} ${signed(size)}`,
  );
  return `${satellite} slipped on ${sizes.join(', ')}${flagged ? ' (flagged by the receiver)' : ''}`;
}

/** @param {Api.HealthEvent} healthEvent */
function health({ problems, state, previous }) {
  if (problems.length > 0) return problems.map((problem) => problem.text).join('; ');
  if (state !== 'ok') return 'Learning what is normal';
  return previous === 'warming_up' ? 'Warmed up' : 'Back to normal';
}

/**
 * The event as a sentence. Null for a type that the page does not know.
 * @param {Api.Event} event
 */
function describe(event) {
  switch (event.type) {
    case 'slip':
      return slip(event);
    case 'health':
      return health(event);
    case 'gap':
      return `${plural(event.missedEpochs, 'epoch')} missed in ${duration(event.seconds)}`;
    case 'clock_jump':
      return `The receiver clock jumped by ${signed(event.milliseconds)} ms`;
    case 'displacement':
      return `The antenna moved ${toward(event.east, 'east', 'west')}, ${toward(event.north, 'north', 'south')} and ${toward(event.up, 'up', 'down')}`;
    case 'link':
      return linkName(event.state) + (event.detail ? `: ${event.detail}` : '');
    case 'metadata':
      return Object.entries(event.changes)
        .map(
          ([field, { from, to }]) =>
            `${capitalize(field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`))} changed from “${from}” to “${to}”`,
        )
        .join('; ');
    case 'ionosphere':
      return `The ionosphere is ${event.level}: ROTI ${fixed(event.rotiTecuPerMinute, 2)} TECU/min`;
    case 'summary': {
      const share = `${formatInteger(event.epochs)} of ${plural(event.expectedEpochs, 'epoch')} in the ${event.period}`;
      const early = event.epochsBeforeStart;
      return early ? `${share}; ${formatInteger(early)} were due before monitoring began` : share;
    }
    default:
      return null;
  }
}

/**
 * @param {Api.Event} event
 * @param {string} now
 * @param {boolean} withStation
 */
function item(event, now, withStation) {
  const isVerdict = event.type === 'health' && event.state in STATES;
  return html(
    'li',
    {},
    html('time', { datetime: event.time }, formatTime(event.time, now)),
    html('span', { class: 'kind' }, isVerdict ? badge(event.state) : capitalize(words(event.type))),
    withStation && stationLink(event.station),
    html('span', { class: 'text' }, describe(event)),
  );
}

/**
 * @param {Api.Event[]} events
 * @param {string} now
 * @param {boolean} withStation
 */
export const eventItems = (events, now, withStation) =>
  events.length === 0
    ? empty('Nothing has happened lately.', 'li')
    : events.map((event) => item(event, now, withStation));
