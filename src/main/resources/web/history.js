// The history view: each station's availability and grades over the selected time span.

import { parameter, setParameters } from './address.js';
import { adviceText } from './advice.js';
import { get } from './api.js';
import { byId, clickedData, find, html, parentOf, render, showText, svg } from './dom.js';
import { capitalize, formatInteger, plural } from './format.js';
import { GRADES, gradedFigure, percentDown, VERDICTS, verdictBadge } from './grades.js';
import { silencedForTag } from './silences.js';
import { caveat, loadHistory, spanPicker } from './span.js';
import { icon, stationLink } from './states.js';
import { stationTable } from './table.js';

const RANKS = Object.keys(VERDICTS);
/** An hour or day that misses the availability limit is drawn as degraded, or as down if it is below this. */
const POOR_PERCENT = 90;

const showSpan = spanPicker(byId('history-span'), { withSteps: false });
const search = find('#history-search', HTMLInputElement);
/** @type {Api.NetworkHistory | Api.Refusal} */
let answer;
/** @type {string | null | undefined} */
let chosenVerdict = null;

/**
 * The CSS class of one hour or day in the availability strip.
 * @param {Api.Figure} percent
 * @param {number} watchedPercent
 * @param {Record<string, number>} limits
 */
function stepTone(percent, watchedPercent, limits) {
  if (percent != null && percent < limits.availability) return percent >= POOR_PERCENT ? 'degraded' : 'down';
  return percent != null && watchedPercent >= limits.watched ? 'ok' : 'unknown';
}

/**
 * @param {Api.NetworkHistory} history
 * @param {number} index
 */
const stepName = (history, index) =>
  history.steps[index].slice(0, history.stepSeconds === 3600 ? 16 : 10).replace('T', ' ');

/**
 * Draws a bar for each hour or day. A bad one is taller, so that colour is not the only sign.
 * @param {Api.HistoryRow} row
 * @param {Api.NetworkHistory} history
 */
function strip({ availabilityByStep, watchedByStep }, history) {
  const bars = availabilityByStep.map((percent, index) => {
    const tone = stepTone(percent, watchedByStep[index], history.limits);
    const height = { ok: 10, unknown: 4, degraded: 14, down: 18 }[tone];
    return svg(
      'rect',
      { class: tone, x: 10 * index, y: 9 - height / 2, width: 8.5, height },
      svg(
        'title',
        {},
        `${stepName(history, index)}: ${percent == null ? 'not known' : `${percentDown(percent)}, watched for ${percentDown(watchedByStep[index], 0)}`}`,
      ),
    );
  });
  return svg(
    'svg',
    {
      class: 'strip',
      viewBox: `0 0 ${10 * Math.max(24, bars.length)} 18`,
      preserveAspectRatio: 'none',
      'aria-hidden': true,
    },
    bars,
  );
}

/** @type {Page.Column<Api.HistoryRow, Api.NetworkHistory>[]} */
const COLUMNS = [
  {
    key: 'verdict',
    label: 'Verdict',
    worst: 1,
    value: ({ verdict, availabilityPercent }) =>
      RANKS.indexOf(verdict) +
      Math.min(availabilityPercent ?? 0, 'error' in answer ? 0 : answer.limits.availability) / 101,
    cell: ({ verdict }) => verdictBadge(verdict),
  },
  {
    key: 'station',
    label: 'Station',
    worst: 1,
    value: ({ station }) => station,
    cell: ({ station, removed, silences, verdict, verdictReason }) => [
      removed ? [html('b', {}, station), html('span', { class: 'tag' }, 'removed')] : stationLink(station),
      silencedForTag(silences),
      verdict !== 'pass' && html('small', { class: 'reason' }, verdictReason),
    ],
  },
  {
    key: 'steps',
    label: 'Availability over time',
    option: 'Time down',
    hint: 'Sorts by the time down',
    worst: -1,
    value: ({ downSeconds }) => downSeconds,
    cell: strip,
  },
  ...GRADES.map(gradeColumn),
  {
    key: 'watchedPercent',
    label: 'Watched',
    hint: 'The share of the span for which the monitor watched the station',
    worst: 1,
    figure: true,
    value: ({ watchedPercent }) => watchedPercent,
    cell: ({ watchedPercent }) => html('span', { class: 'soft' }, percentDown(watchedPercent, 1)),
  },
];

/**
 * @param {Page.Grade} grade
 * @returns {Page.Column<Api.HistoryRow, Api.NetworkHistory>}
 */
function gradeColumn(grade) {
  return { ...grade, figure: true, value: (row) => row[grade.key], cell: (row) => gradedFigure(row, grade) };
}

const table = stationTable(find('#grades', HTMLTableElement), COLUMNS, {
  rowClass: ({ verdict }) => VERDICTS[verdict].tone,
  redraw: draw,
});

/**
 * @param {Record<string, number>} counts
 * @param {number} total
 */
function headline(counts, total) {
  if (total === 0) return 'No history yet';
  if (counts.unknown === total) return 'Too little is known to grade this span';
  if (counts.pass === 0)
    return `${formatInteger(counts.fail)} of ${plural(total, 'station')} ${counts.fail === 1 ? 'fails' : 'fail'} a grade`;
  if (counts.pass === total) return total === 1 ? 'The station passes' : `All ${formatInteger(total)} stations pass`;
  return `${formatInteger(counts.pass)} of ${plural(total, 'station')} ${counts.pass === 1 ? 'passes' : 'pass'}`;
}

/**
 * @param {Record<string, number>} counts
 * @param {Api.HistoryRow[]} stations
 */
function tiles(counts, stations) {
  const known = stations.flatMap(({ availabilityPercent }) => availabilityPercent ?? []);
  const mean = known.length > 0 ? known.reduce((sum, percent) => sum + percent, 0) / known.length : null;
  return [
    RANKS.map((verdict) =>
      html(
        'button',
        {
          type: 'button',
          class: `tile ${counts[verdict] > 0 ? VERDICTS[verdict].tone : 'zero'}`,
          'data-verdict': verdict,
          'aria-pressed': chosenVerdict === verdict,
        },
        html('span', {}, icon(VERDICTS[verdict].shape), VERDICTS[verdict].label),
        html('b', {}, formatInteger(counts[verdict])),
      ),
    ),
    html(
      'div',
      { class: 'tile plain', title: 'The mean over the stations' },
      html('span', {}, 'Availability'),
      html('b', {}, percentDown(mean)),
    ),
  ];
}

/**
 * Gives the advice once for each grade that these stations fail.
 * @param {Api.HistoryRow[]} stations
 */
function showAdvice(stations) {
  const failures = stations.flatMap((row) => row.failures).filter(({ advice }) => advice);
  parentOf('grade-advice').hidden = failures.length === 0;
  render(
    byId('grade-advice'),
    [...new Map(failures.map(({ name, advice }) => [name, advice]))].map(([name, advice]) =>
      html('li', {}, html('b', {}, name === 'epochs' ? 'Availability' : capitalize(name)), adviceText(advice)),
    ),
  );
}

function draw() {
  const history = 'error' in answer ? null : answer;
  const stations = history?.stations ?? [];
  const counts = Object.fromEntries(
    RANKS.map((verdict) => [verdict, stations.filter((row) => row.verdict === verdict).length]),
  );
  const term = search.value.trim().toLowerCase();
  render(byId('history-headline'), history ? headline(counts, stations.length) : 'History');
  render(byId('verdicts'), tiles(counts, stations));
  showText(byId('history-caveat'), caveat(answer));
  const found = stations.filter(
    (row) => (!chosenVerdict || row.verdict === chosenVerdict) && row.station.toLowerCase().includes(term),
  );
  table.show(found, stations.length, history);
  showAdvice(found);
  showText(
    byId('limits'),
    history &&
      `To pass: no moved antenna, wrong position or unusable stream; ${GRADES.map(({ grade, limit }) => `${grade} ${limit(history.limits[grade])}`).join(', ')}. ` +
        `What was measured for less than ${history.limits.watched}% of the span is grey: it can fail but not pass. Hours and days are those of GPS time.`,
  );
}

function filterChanged() {
  setParameters({ search: search.value, verdict: chosenVerdict });
  table.restart();
}

/** Takes the filter from the address. Returns whether that changed it. */
function readFilter() {
  const verdict = RANKS.find((each) => each === parameter('verdict')) ?? null;
  const term = parameter('search') ?? '';
  if (verdict === chosenVerdict && term === search.value) return false;
  chosenVerdict = verdict;
  search.value = term;
  return true;
}

search.addEventListener('input', filterChanged);
byId('verdicts').addEventListener('click', (event) => {
  const { verdict } = clickedData(event);
  chosenVerdict = verdict === chosenVerdict ? null : verdict;
  filterChanged();
});

/** @type {Page.View} */
export const historyView = {
  id: 'history',
  async load() {
    /** @type {Promise<Api.NetworkHistory | Api.Refusal>} */
    const cachedHistory = loadHistory('history');
    // The history is cached for a minute, so a small request checks that the server still answers.
    /** @type {[Api.Answer, Api.NetworkHistory | Api.Refusal]} */
    const [probe, history] = await Promise.all([get('events?limit=1&type=none'), cachedHistory]);
    return () => {
      showSpan('history', history, probe.time);
      if (readFilter() || history !== answer) {
        answer = history;
        draw();
      }
      return { answer: probe, title: 'History · Epochwatch' };
    };
  },
};
