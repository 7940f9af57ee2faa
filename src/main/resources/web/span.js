// The span that the history is shown for. It is one choice for the network and for every station.

import { download, getRarely } from './api.js';
import { html, render, say } from './dom.js';

const DAY_MILLIS = 86400000;

const date = (millis) => new Date(millis).toISOString().slice(0, 10);

function lastMonth(now) {
  const today = new Date(now);
  const first = (back) => date(Date.UTC(today.getUTCFullYear(), today.getUTCMonth() - back));
  return { from: first(1), to: first(0) };
}

const PRESETS = {
  '24 h': () => ({ days: 1 }),
  '7 days': () => ({ days: 7, step: 'hour' }),
  '30 days': () => ({ days: 30 }),
  'Last month': lastMonth,
  'So far': () => ({}),
};

let choice = { preset: 'So far', parameters: {} };

/** The network's table has no room for the hours of more than two days. */
function query(path, more = {}) {
  const { step, ...rest } = choice.parameters;
  return new URLSearchParams({ ...rest, ...(step && path !== 'history' && { step }), ...more });
}

/** The history at this path, or its `error`. A span that the server refuses must not make the page look offline. */
export const loadHistory = (path) =>
  getRarely(`${path}?${query(path)}`).catch((failure) => (failure.status === 400 ? { error: failure.reason } : Promise.reject(failure)));

/** The first and the last day that an answer covers. */
const daysOf = ({ from, to }) => [from.slice(0, 10), date(Date.parse(`${to}Z`) - 1)];

/** Fills `parent` with the controls. Returns a function that sets them to an answer. */
export function spanPicker(parent, { withSteps }) {
  const dates = ['First day', 'Last day'].map((label) => html('input', { type: 'date', 'aria-label': label }));
  const presets = html('div', { class: 'switch', role: 'group', 'aria-label': 'Span' });
  const steps = html('div', { class: 'switch', role: 'group', 'aria-label': 'Step' });
  const csv = html('button', { type: 'button', class: 'button csv' }, 'Download CSV');
  const failure = html('span', { class: 'failure', role: 'alert', hidden: '' });
  parent.append(presets, html('div', { class: 'dates' }, dates[0], 'to', dates[1]), ...(withSteps ? [steps] : []), failure, csv);
  let shown;

  const choose = (preset, parameters) => {
    choice = { preset, parameters };
    dispatchEvent(new Event('spanchange'));
  };
  parent.addEventListener('click', ({ target: { dataset: { preset, step } } }) => {
    if (preset) choose(preset, PRESETS[preset](shown.now));
    if (step) choose(choice.preset, { ...choice.parameters, step });
  });
  parent.addEventListener('change', () => {
    const [first, last] = dates.map((input) => input.valueAsNumber);
    // A year is still being typed.
    if (first > 0 && last > 0 && dates.every(({ value }) => value.length === 10)) choose(null, { from: date(first), to: date(last + DAY_MILLIS) });
  });
  csv.addEventListener('click', () => {
    // Where people write a decimal comma, their spreadsheets expect one, and semicolons between the cells.
    const decimal = (1.5).toLocaleString().includes(',') ? 'comma' : 'point';
    const name = [shown.answer.station ?? 'network', ...daysOf(shown.answer)].join('_');
    say(failure, null);
    download(`${shown.path}.csv?${query(shown.path, { decimal })}`, `${name}.csv`)
      .catch(({ reason }) => say(failure, `No file: ${reason ?? 'the server does not answer'}.`));
  });

  return (path, answer, now) => {
    shown = { path, answer, now };
    const button = (name, value, label, pressed) => html('button', { type: 'button', [name]: value, 'aria-pressed': pressed }, label);
    render(presets, Object.keys(PRESETS).map((preset) => button('data-preset', preset, preset, preset === choice.preset)));
    render(steps, [['hour', 'By hour', 3600], ['day', 'By day', 86400]]
      .map(([step, label, seconds]) => button('data-step', step, label, answer.stepSeconds === seconds)));
    csv.disabled = !answer.complete;
    if (!answer.error && !dates.includes(document.activeElement)) daysOf(answer).forEach((day, index) => { dates[index].value = day; });
  };
}

/** What a reader must know before trusting an answer; false if nothing. */
export function caveat({ error, complete, unreadableRecords }) {
  if (error) return `This span cannot be shown: ${error}.`;
  if (!complete) return 'The history is still being read from Kafka, so parts of it may be missing.';
  return unreadableRecords > 0 && `Records that cannot be read, and are left out: ${unreadableRecords}.`;
}
