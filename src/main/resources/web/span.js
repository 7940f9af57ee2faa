// The controls that select the history's time span and download its CSV. The network and all stations share one
// selection.

import { ApiError, download, getCached } from './api.js';
import { clickedData, html, render, showText } from './dom.js';

const DAY_MILLIS = 86400000;

/** @param {number} millis */
const date = (millis) => new Date(millis).toISOString().slice(0, 10);

/** @param {string} now */
function lastMonth(now) {
  const today = new Date(now);
  /** @param {number} back */
  const first = (back) => date(Date.UTC(today.getUTCFullYear(), today.getUTCMonth() - back));
  return { from: first(1), to: first(0) };
}

/** @type {Record<string, (now: string) => Record<string, string>>} */
const PRESETS = {
  '24 h': () => ({ days: '1' }),
  '7 days': () => ({ days: '7', step: 'hour' }),
  '30 days': () => ({ days: '30' }),
  'Last month': lastMonth,
  '12 months': () => ({ days: '365' }),
  'So far': () => ({}),
};

/** @type {{ preset: string | null, parameters: Record<string, string> }} */
let choice = { preset: 'So far', parameters: {} };

/**
 * The query string for the selection. The network's history ignores the step, since its table has no room for more
 * than two days of hours.
 * @param {string} path
 * @param {Record<string, string>} [more]
 */
function query(path, more = {}) {
  const { step, ...rest } = choice.parameters;
  return new URLSearchParams({ ...rest, ...(step && path !== 'history' && { step }), ...more });
}

/**
 * Fetches the history at this path. If the server refuses the span, it returns the reason, so that the page does
 * not look offline.
 * @template {Api.History} T
 * @param {string} path
 * @returns {Promise<T | Api.Refusal>}
 */
export const loadHistory = (path) =>
  /** @type {Promise<T>} */ (getCached(`${path}?${query(path)}`)).catch((failure) =>
    failure instanceof ApiError && failure.status === 400
      ? { error: failure.reason ?? failure.message }
      : Promise.reject(failure),
  );

/**
 * The first and the last day that an answer covers.
 * @param {Api.History} history
 */
const daysOf = ({ from, to }) => [from.slice(0, 10), date(Date.parse(`${to}Z`) - 1)];

/**
 * Adds the controls to `parent`. Returns a function that updates them from an answer of the API.
 * @param {HTMLElement} parent
 * @param {{ withSteps: boolean }} options
 * @returns {(path: string, answer: Api.History | Api.Refusal, now: string) => void}
 */
export function spanPicker(parent, { withSteps }) {
  const dates = ['First day', 'Last day'].map((label) => html('input', { type: 'date', 'aria-label': label }));
  const presets = html('div', { class: 'switch', role: 'group', 'aria-label': 'Span' });
  const steps = html('div', { class: 'switch', role: 'group', 'aria-label': 'Step' });
  const csv = html('button', { type: 'button', class: 'button csv' }, 'Download CSV');
  const failure = html('span', { class: 'failure', role: 'alert', hidden: '' });
  parent.append(
    presets,
    html('div', { class: 'dates' }, dates[0], 'to', dates[1]),
    ...(withSteps ? [steps] : []),
    failure,
    csv,
  );
  /** @type {{ path: string, answer: Api.History | Api.Refusal, now: string }} */
  let shown;

  /**
   * @param {string | null} preset
   * @param {Record<string, string>} parameters
   */
  const choose = (preset, parameters) => {
    choice = { preset, parameters };
    dispatchEvent(new Event('spanchange'));
  };
  parent.addEventListener('click', (event) => {
    const { preset, step } = clickedData(event);
    if (preset) choose(preset, PRESETS[preset](shown.now));
    if (step) choose(choice.preset, { ...choice.parameters, step });
  });
  parent.addEventListener('change', () => {
    const [first, last] = dates.map((input) => input.valueAsNumber);
    // Ignore a date whose year is still being typed.
    if (first > 0 && last > 0 && dates.every(({ value }) => value.length === 10))
      choose(null, { from: date(first), to: date(last + DAY_MILLIS) });
  });
  csv.addEventListener('click', () => {
    if ('error' in shown.answer) return;
    // Where people write a decimal comma, their spreadsheets expect one, and semicolons between the cells.
    const decimal = (1.5).toLocaleString().includes(',') ? 'comma' : 'point';
    const name = [shown.answer.station ?? 'network', ...daysOf(shown.answer)].join('_');
    showText(failure, null);
    download(`${shown.path}.csv?${query(shown.path, { decimal })}`, `${name}.csv`).catch(({ reason }) =>
      showText(failure, `No file: ${reason ?? 'the server does not answer'}.`),
    );
  });

  return (path, answer, now) => {
    shown = { path, answer, now };
    const history = 'error' in answer ? null : answer;
    /**
     * @param {string} name
     * @param {string} value
     * @param {string} label
     * @param {boolean} pressed
     */
    const button = (name, value, label, pressed) =>
      html('button', { type: 'button', [name]: value, 'aria-pressed': pressed }, label);
    render(
      presets,
      Object.keys(PRESETS).map((preset) => button('data-preset', preset, preset, preset === choice.preset)),
    );
    render(
      steps,
      [
        { step: 'hour', label: 'By hour', seconds: 3600 },
        { step: 'day', label: 'By day', seconds: 86400 },
      ].map(({ step, label, seconds }) => button('data-step', step, label, history?.stepSeconds === seconds)),
    );
    csv.disabled = !history?.complete;
    if (history && dates.every((input) => input !== document.activeElement))
      daysOf(history).forEach((day, index) => {
        dates[index].value = day;
      });
  };
}

/**
 * A warning that the history is missing or incomplete, or false if it is whole.
 * @param {Api.History | Api.Refusal} answer
 */
export function caveat(answer) {
  if ('error' in answer) return `This span cannot be shown: ${answer.error}.`;
  const { complete, unreadableRecords } = answer;
  if (!complete) return 'The history is still being read from Kafka, so parts of it may be missing.';
  if (answer.hoursExpired && answer.stepSeconds === 3600)
    return 'The hours of older days are no longer kept. Choose “By day” to see those days.';
  return unreadableRecords > 0 && `Records that cannot be read, and are left out: ${unreadableRecords}.`;
}
