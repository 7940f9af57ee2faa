// Formats numbers, durations and times for display.

/** Shown in place of an unknown value. */
export const NONE = '–';

/**
 * @param {Api.Figure | undefined} value
 * @param {number} decimals
 * @param {string} [unit]
 */
export const fixed = (value, decimals, unit = '') => (value == null ? NONE : value.toFixed(decimals) + unit);

/** @param {Api.Figure} ratio */
export const percent = (ratio) => fixed(ratio == null ? null : 100 * ratio, 1, '%');

/** @param {number} value */
export const formatInteger = (value) => value.toLocaleString('en');

/**
 * @param {number} count
 * @param {string} noun
 */
export const plural = (count, noun) => `${formatInteger(count)} ${noun}${count === 1 ? '' : 's'}`;

/** @param {string} key */
export const words = (key) => key.replaceAll('_', ' ');

/** @param {string} text */
export const capitalize = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 90) return `${Math.max(0, Math.round(seconds))} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} d`;
}

/**
 * The time of day, with the date unless that is the date of `now`. Both are ISO 8601 in UTC.
 * @param {string} time
 * @param {string} now
 */
export const formatTime = (time, now) =>
  time.slice(time.slice(0, 10) === now.slice(0, 10) ? 11 : 0, 19).replace('T', ' ');
