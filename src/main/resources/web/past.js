// A station's history: its grades, the timeline of its health, and its figures by hour or day.

import { chartsIn } from './chart.js';
import { byId, html, render, say, svg } from './dom.js';
import { clock, duration, plural } from './format.js';
import { GRADES, gradedFigure, share, verdictBadge } from './grades.js';
import { caveat, spanPicker } from './span.js';
import { STATES, badge, causeName } from './states.js';

const WIDTH = 1000;
/** A minute's outage in a month must still show. */
const LEAST_WIDTH = 2;
const FIRST_EPISODES = 6;
const MOST_EPISODES = 200;
/** A restart of the monitor shows in the bar, and is not worth a line. */
const LEAST_LISTED_UNKNOWN_SECONDS = 300;

const OTHER_STATES = { unknown: 'Not watched', receiving: 'Health not on record' };

const showSpan = spanPicker(byId('past-span'), { withSteps: true });

const drawCharts = chartsIn(byId('past-charts'), [
  { title: 'Availability, %', grade: 'availability', decimals: 2, span: 2, ceiling: 100, series: { availabilityPercent: 'Epochs' } },
  { title: 'Completeness, %', grade: 'completeness', decimals: 2, span: 8, ceiling: 100, series: { completenessPercent: 'Signals' } },
  { title: 'Cycle slips in 1,000', grade: 'slips', decimals: 2, span: 1.2, counts: true, series: { slipsPerThousand: 'Graded' } },
  { title: 'Multipath, m', grade: 'multipath', decimals: 2, span: 0.4, series: { multipathMeters: 'Worst signal' } },
  { title: 'C/N0, dB-Hz', decimals: 1, span: 8, floating: true, series: { upperCn0DbHz: 'L1', lowerCn0DbHz: 'Others' } },
  { title: 'Latency, s', grade: 'latency', decimals: 2, span: 1, series: { latencySeconds: 'Mean' } },
]);

let shown = {};
let listsAll = false;

const stateName = (state) => STATES[state]?.label ?? OTHER_STATES[state] ?? state;

const seconds = ({ from, to }) => (Date.parse(to) - Date.parse(from)) / 1000;

const minute = (time, now) => clock(time, now).slice(0, -3);

const isTrouble = ({ state }) => state === 'down' || state === 'degraded';

function grades(history) {
  const fact = (name, value, detail) => html('div', {}, html('dt', {}, name), html('dd', {}, value, html('small', {}, detail)));
  return [
    fact('Verdict', verdictBadge(history.verdict)),
    GRADES.map((grade) => fact(grade.label, gradedFigure(history, grade), grade.limit(history.limits[grade.grade]))),
    fact('Watched', share(history.watchedPercent, 1), history.unwatchedSeconds > 0 && `${duration(history.unwatchedSeconds)} unknown`),
  ];
}

/** Trouble is drawn last and tallest, so that nothing hides it. */
function bar(timeline, now) {
  const span = { from: timeline[0].from, to: timeline.at(-1).to };
  const x = (time) => (WIDTH * seconds({ from: span.from, to: time })) / seconds(span);
  // A station that keeps flapping has more stretches than the bar has pixels.
  const drawn = new Set();
  const isNew = (key) => !drawn.has(key) && drawn.add(key);
  const visible = timeline.filter(({ state, from, to }) => isNew(`${state} ${Math.round(x(from))} ${Math.round(x(to))}`));
  const piece = (stretch) => {
    const height = { down: 28, degraded: 22, unknown: 6 }[stretch.state] ?? 14;
    const width = Math.max(isTrouble(stretch) ? LEAST_WIDTH : 0, x(stretch.to) - x(stretch.from));
    const why = stretch.causes.length > 0 ? `: ${stretch.causes.map(causeName).join(', ')}` : '';
    return svg('rect', { class: stretch.state in STATES || stretch.state === 'unknown' ? stretch.state : 'ended', x: Math.min(x(stretch.from), WIDTH - width), y: 14 - height / 2, width, height },
      svg('title', {}, `${stateName(stretch.state)}${why}, from ${minute(stretch.from, now)} for ${duration(seconds(stretch))}`));
  };
  return [
    svg('svg', { class: 'strip', viewBox: `0 0 ${WIDTH} 28`, preserveAspectRatio: 'none', role: 'img', 'aria-label': 'Health over the span' },
      visible.filter((stretch) => !isTrouble(stretch)).map(piece), visible.filter(isTrouble).map(piece)),
    html('div', { class: 'ends' }, html('time', {}, minute(span.from, now)), legend(timeline), html('time', {}, minute(span.to, now))),
  ];
}

function legend(timeline) {
  const total = (state) => timeline.filter((stretch) => stretch.state === state).reduce((sum, stretch) => sum + seconds(stretch), 0);
  return html('ul', { class: 'legend' }, [...Object.keys(STATES), ...Object.keys(OTHER_STATES)].filter((state) => total(state) > 0).map((state) =>
    html('li', { class: state === 'receiving' ? 'ended' : state }, html('i'), `${stateName(state)} ${duration(total(state))}`)));
}

function episode(stretch) {
  const causes = stretch.causes.map(causeName).join(', ');
  const text = stretch.state === 'unknown' ? 'The monitor was not running, or did not have this station' : stretch.text;
  return html('li', {},
    html('time', { datetime: stretch.from }, minute(stretch.from, '')),
    html('span', { class: 'kind' }, isTrouble(stretch) ? badge(stretch.state) : stateName(stretch.state)),
    html('span', { class: 'length' }, duration(seconds(stretch))),
    html('span', { class: 'text' }, causes && html('b', {}, causes), text));
}

function listEpisodes({ timeline }) {
  const all = timeline.filter((stretch) => isTrouble(stretch) || (stretch.state === 'unknown' && seconds(stretch) >= LEAST_LISTED_UNKNOWN_SECONDS)).reverse();
  const listed = all.slice(0, listsAll ? MOST_EPISODES : FIRST_EPISODES);
  render(byId('episodes'), listed.map(episode));
  const left = plural(all.length - listed.length, 'earlier episode');
  say(byId('more-episodes'), all.length > listed.length && (listsAll ? `${left}: choose a shorter span` : `Show ${left}`));
}

byId('more-episodes').addEventListener('click', () => {
  listsAll = true;
  listEpisodes(shown.history);
});

export function showPast(path, history, now) {
  showSpan(path, history, now);
  say(byId('past-caveat'), caveat(history));
  byId('past-body').hidden = Boolean(history.error);
  if (history.error) return;
  if (history !== shown.history) {
    listsAll &&= path === shown.path;
    shown = { path, history };
    render(byId('past-grades'), grades(history));
    render(byId('timeline'), bar(history.timeline, now));
    listEpisodes(history);
  }
  // Each step stands at its own hour or day of GPS time, which the axis reads as if it were UTC.
  const { steps, stepSeconds, limits } = history;
  const starts = steps.map(({ from }) => Math.floor(Date.parse(`${from}Z`) / 1000 / stepSeconds) * stepSeconds);
  drawCharts(starts, (key) => steps.map((step) => step[key]), { leastSeconds: 6 * stepSeconds, byDay: stepSeconds > 3600, limits });
}
