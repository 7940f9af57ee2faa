// The history of the network: availability and grades by station over a span.

import { get } from './api.js';
import { byId, html, render, say, svg } from './dom.js';
import { plural, whole } from './format.js';
import { GRADES, VERDICTS, gradedFigure, share, verdictBadge } from './grades.js';
import { caveat, loadHistory, spanPicker } from './span.js';
import { icon, stationLink } from './states.js';
import { stationTable } from './table.js';

const RANKS = Object.keys(VERDICTS);
/** Below its limit, a step is an outage and no longer a blemish at this availability. */
const POOR_PERCENT = 90;

const showSpan = spanPicker(byId('history-span'), { withSteps: false });
let answer;
let chosenVerdict = null;

function stepTone(percent, watchedPercent) {
  if (percent != null && percent < answer.limits.availability) return percent >= POOR_PERCENT ? 'degraded' : 'down';
  return percent != null && watchedPercent >= answer.limits.watched ? 'ok' : 'unknown';
}

const stepName = (index) => answer.steps[index].slice(0, answer.stepSeconds === 3600 ? 16 : 10).replace('T', ' ');

/** A bad step is taller as well as of another colour. */
function strip({ availabilityByStep, watchedByStep }) {
  const bars = availabilityByStep.map((percent, index) => {
    const tone = stepTone(percent, watchedByStep[index]);
    const height = { ok: 10, unknown: 4 }[tone] ?? (tone === 'down' ? 18 : 14);
    return svg('rect', { class: tone, x: 10 * index, y: 9 - height / 2, width: 8.5, height },
      svg('title', {}, `${stepName(index)}: ${percent == null ? 'not known' : `${share(percent)}, watched for ${share(watchedByStep[index], 0)}`}`));
  });
  return svg('svg', { class: 'strip', viewBox: `0 0 ${10 * Math.max(24, bars.length)} 18`, preserveAspectRatio: 'none', 'aria-hidden': true }, bars);
}

const COLUMNS = [
  {
    key: 'verdict', label: 'Verdict', worst: 1,
    value: ({ verdict, availabilityPercent }) => RANKS.indexOf(verdict) + Math.min(availabilityPercent ?? 0, answer.limits.availability) / 101,
    cell: ({ verdict }) => verdictBadge(verdict),
  },
  {
    key: 'station', label: 'Station', worst: 1,
    value: ({ station }) => station,
    cell: ({ station, removed }) => (removed ? [html('b', {}, station), html('span', { class: 'tag' }, 'removed')] : stationLink(station)),
  },
  { key: 'steps', label: 'Availability over time', option: 'Time down', hint: 'Sorts by the time down', worst: -1, value: ({ downSeconds }) => downSeconds, cell: strip },
  ...GRADES.map((grade) => ({ ...grade, figure: true, value: (row) => row[grade.key], cell: (row) => gradedFigure(row, grade) })),
  {
    key: 'watchedPercent', label: 'Watched', hint: 'The share of the span for which the monitor watched the station', worst: 1, figure: true,
    value: ({ watchedPercent }) => watchedPercent,
    cell: ({ watchedPercent }) => html('span', { class: 'soft' }, share(watchedPercent, 1)),
  },
];

const table = stationTable(byId('grades'), COLUMNS, { rowClass: ({ verdict }) => VERDICTS[verdict].tone, redraw: draw });

function headline(counts, total) {
  if (total === 0) return 'No history yet';
  if (counts.unknown === total) return 'Too little is known to grade this span';
  if (counts.pass === 0) return `${whole(counts.fail)} of ${plural(total, 'station')} ${counts.fail === 1 ? 'fails' : 'fail'} a grade`;
  if (counts.pass === total) return total === 1 ? 'The station passes every grade' : `All ${whole(total)} stations pass every grade`;
  return `${whole(counts.pass)} of ${plural(total, 'station')} ${counts.pass === 1 ? 'passes' : 'pass'} every grade`;
}

function tiles(counts, stations) {
  const known = stations.filter(({ availabilityPercent }) => availabilityPercent != null);
  const mean = known.length > 0 ? known.reduce((sum, { availabilityPercent }) => sum + availabilityPercent, 0) / known.length : null;
  return [
    RANKS.map((verdict) => html('button',
      { type: 'button', class: `tile ${counts[verdict] > 0 ? VERDICTS[verdict].tone : 'zero'}`, 'data-verdict': verdict, 'aria-pressed': chosenVerdict === verdict },
      html('span', {}, icon(VERDICTS[verdict].shape), VERDICTS[verdict].label), html('b', {}, whole(counts[verdict])))),
    html('div', { class: 'tile plain', title: 'The mean over the stations' }, html('span', {}, 'Availability'), html('b', {}, share(mean))),
  ];
}

function draw() {
  const stations = answer.stations ?? [];
  const counts = Object.fromEntries(RANKS.map((verdict) => [verdict, stations.filter((row) => row.verdict === verdict).length]));
  const term = byId('history-search').value.trim().toLowerCase();
  render(byId('history-headline'), answer.error ? 'History' : headline(counts, stations.length));
  render(byId('verdicts'), tiles(counts, stations));
  say(byId('history-caveat'), caveat(answer));
  table.show(stations.filter((row) => (!chosenVerdict || row.verdict === chosenVerdict) && row.station.toLowerCase().includes(term)), stations.length);
  say(byId('limits'), answer.limits &&
    `To pass: ${GRADES.map(({ grade, limit }) => `${grade} ${limit(answer.limits[grade])}`).join(', ')}. ` +
    `What was measured for less than ${answer.limits.watched}% of the span is grey: it can fail but not pass. Hours and days are those of GPS time.`);
}

byId('history-search').addEventListener('input', () => table.restart());
byId('verdicts').addEventListener('click', ({ target }) => {
  const verdict = target.closest('button')?.dataset.verdict;
  chosenVerdict = verdict === chosenVerdict ? null : verdict;
  table.restart();
});

export const historyView = {
  id: 'history',
  // The history is kept for a minute, so something small must show that the server still answers.
  load: () => Promise.all([get('events?limit=1&type=none'), loadHistory('history')]),

  show([{ time }, history]) {
    showSpan('history', history, time);
    if (history !== answer) {
      answer = history;
      draw();
    }
    return { title: 'History · Epochwatch' };
  },
};
