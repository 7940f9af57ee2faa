// Events as lines of plain words.

import { empty, html } from './dom.js';
import { capital, clock, duration, fixed, plural, whole, words } from './format.js';
import { STATES, badge, linkName, stationLink } from './states.js';

const signed = (value) => (value > 0 ? `+${value}` : `${value}`);

const toward = (meters, positive, negative) => `${fixed(100 * Math.abs(meters), 1)} cm ${meters < 0 ? negative : positive}`;

function slip({ satellite, cycles, flagged }) {
  const sizes = Object.entries(cycles).map(([signal, size]) => (size == null ? `L${signal}` : `L${signal} ${signed(size)}`));
  return `${satellite} slipped on ${sizes.join(', ')}${flagged ? ' (flagged by the receiver)' : ''}`;
}

function health({ problems, state, previous }) {
  if (problems.length > 0) return problems.map((problem) => problem.text).join('; ');
  if (state !== 'ok') return 'Learning what is normal';
  return previous === 'warming_up' ? 'Warmed up' : 'Back to normal';
}

const TEXTS = {
  slip,
  health,
  gap: ({ seconds, missedEpochs }) => `${plural(missedEpochs, 'epoch')} missed in ${duration(seconds)}`,
  clock_jump: ({ milliseconds }) => `The receiver clock jumped by ${signed(milliseconds)} ms`,
  displacement: ({ east, north, up }) =>
    `The antenna moved ${toward(east, 'east', 'west')}, ${toward(north, 'north', 'south')} and ${toward(up, 'up', 'down')}`,
  link: ({ state, detail }) => linkName(state) + (detail ? `: ${detail}` : ''),
  metadata: ({ changes }) =>
    Object.entries(changes).map(([field, { from, to }]) =>
      `${capital(field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`))} changed from “${from}” to “${to}”`).join('; '),
  ionosphere: ({ level, rotiTecuPerMinute }) => `The ionosphere is ${level}: ROTI ${fixed(rotiTecuPerMinute, 2)} TECU/min`,
  summary: ({ period, epochs, expectedEpochs }) => `${whole(epochs)} of ${plural(expectedEpochs, 'epoch')} in the ${period}`,
};

function item(event, now, withStation) {
  const isVerdict = event.type === 'health' && event.state in STATES;
  return html('li', {},
    html('time', { datetime: event.time }, clock(event.time, now)),
    html('span', { class: 'kind' }, isVerdict ? badge(event.state) : capital(words(event.type))),
    withStation && stationLink(event.station),
    html('span', { class: 'text' }, TEXTS[event.type]?.(event)));
}

export const eventItems = (events, now, withStation) =>
  (events.length === 0 ? empty('Nothing has happened lately.', 'li') : events.map((event) => item(event, now, withStation)));
