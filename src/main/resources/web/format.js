// Numbers and times in words.

export const NONE = '–';

export const fixed = (value, decimals, unit = '') => (value == null ? NONE : value.toFixed(decimals) + unit);

export const percent = (ratio) => fixed(ratio == null ? null : 100 * ratio, 1, '%');

export const whole = (value) => value.toLocaleString('en');

export const plural = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

export const words = (key) => key.replaceAll('_', ' ');

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export function duration(seconds) {
  if (seconds < 90) return `${Math.max(0, Math.round(seconds))} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} d`;
}

/** The time of day, with the date unless that is the date of `now`. Both are ISO 8601 in UTC. */
export const clock = (time, now) => time.slice(time.slice(0, 10) === now.slice(0, 10) ? 11 : 0, 19).replace('T', ' ');
