// How a silence is shown: a span of time in which a station's alerts are held back for planned work.

import { html } from './dom.js';
import { duration, formatTime } from './format.js';

/**
 * @param {Api.Silence} silence
 * @param {string} now
 */
export const silenceText = ({ to, reason }, now) =>
  `Alerts are silenced until ${formatTime(to, now).slice(0, -3)} UTC${reason ? `: ${reason}` : ''}`;

/** @param {Api.Station} station */
export const silencedTag = ({ silence }) =>
  silence && html('span', { class: 'tag silenced', title: silenceText(silence, new Date().toISOString()) }, 'silenced');

/**
 * Says how long a station was silenced in a span of its history.
 * @param {Api.Silence[]} silences
 */
export function silencedForTag(silences) {
  const seconds = silences.reduce((sum, { from, to }) => sum + (Date.parse(to) - Date.parse(from)) / 1000, 0);
  return silences.length > 0 && html('span', { class: 'tag silenced' }, `silenced ${duration(seconds)}`);
}
