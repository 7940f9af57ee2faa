// A station's history: its grades, the timeline of its health, and its figures by hour or day.

import { failureItems } from './advice.js';
import { createCharts } from './chart.js';
import { byId, html, render, required, showText, svg } from './dom.js';
import { duration, formatTime, plural } from './format.js';
import { GRADES, gradedFigure, percentDown, verdictBadge } from './grades.js';
import { caveat, spanPicker } from './span.js';
import { badge, causeName, STATES } from './states.js';

const WIDTH = 1000;
/** The least width of an outage in the timeline, so that one minute in a month is still visible. */
const LEAST_WIDTH = 2;
const FIRST_EPISODES = 6;
const MOST_EPISODES = 200;
/** Shorter unwatched times, such as a restart of the monitor, appear in the timeline but not in the list. */
const LEAST_LISTED_UNKNOWN_SECONDS = 300;

/** @type {Record<string, string>} */
const OTHER_STATES = { unknown: 'Not watched', receiving: 'Health not on record', silenced: 'Silenced' };

/** @type {Record<string, number | undefined>} */
const BAR_HEIGHTS = { down: 28, degraded: 22, unknown: 6, silenced: 4 };

const showSpan = spanPicker(byId('past-span'), { withSteps: true });

const drawCharts = createCharts(byId('past-charts'), [
  {
    title: 'Availability, %',
    grade: 'availability',
    decimals: 2,
    span: 2,
    ceiling: 100,
    series: { availabilityPercent: 'Epochs' },
  },
  {
    title: 'Completeness, %',
    grade: 'completeness',
    decimals: 2,
    span: 8,
    ceiling: 100,
    series: { completenessPercent: 'Signals' },
  },
  {
    title: 'Cycle slips in 1,000',
    grade: 'slips',
    decimals: 2,
    span: 1.2,
    counts: true,
    series: { slipsPerThousand: 'Graded' },
  },
  { title: 'Multipath, m', grade: 'multipath', decimals: 2, span: 0.4, series: { multipathMeters: 'Worst signal' } },
  {
    title: 'C/N0, dB-Hz',
    decimals: 1,
    span: 8,
    floating: true,
    series: { upperCn0DbHz: 'L1', lowerCn0DbHz: 'Others' },
  },
  { title: 'Latency, s', grade: 'latency', decimals: 2, span: 1, series: { latencySeconds: 'Mean' } },
]);

/** @type {{ path?: string, history?: Api.StationHistory }} */
let shown = {};
let listsAll = false;

/** @param {string} state */
const stateName = (state) => STATES[state]?.label ?? OTHER_STATES[state] ?? state;

/** @param {Api.Interval} interval */
const lengthSeconds = ({ from, to }) => (Date.parse(to) - Date.parse(from)) / 1000;

/**
 * @param {string} time
 * @param {string} now
 */
const formatMinute = (time, now) => formatTime(time, now).slice(0, -3);

/** @param {Api.Stretch} stretch */
const isTrouble = ({ state }) => state === 'down' || state === 'degraded';

/**
 * The station's silences as stretches, which overlap those of its health.
 * @param {Api.StationHistory} history
 * @returns {Api.Stretch[]}
 */
const silencedStretches = ({ silences }) =>
  silences.map(({ from, to, reason }) => ({ from, to, state: 'silenced', causes: [], text: reason }));

/** @param {Api.StationHistory} history */
function grades(history) {
  /**
   * @param {string} name
   * @param {Page.Child} value
   * @param {Page.Child} [detail]
   */
  const fact = (name, value, detail) =>
    html('div', {}, html('dt', {}, name), html('dd', {}, value, html('small', {}, detail)));
  return [
    fact('Verdict', verdictBadge(history.verdict)),
    GRADES.map((grade) => fact(grade.label, gradedFigure(history, grade), grade.limit(history.limits[grade.grade]))),
    fact(
      'Watched',
      percentDown(history.watchedPercent, 1),
      history.unwatchedSeconds > 0 && `${duration(history.unwatchedSeconds)} unknown`,
    ),
  ];
}

/**
 * Draws the station's health over time. Down and degraded times are drawn last and tallest, so that nothing hides
 * them. Silences are a thin line under them.
 * @param {Api.Stretch[]} timeline
 * @param {Api.Stretch[]} silenced
 * @param {string} now
 */
function timelineBar(timeline, silenced, now) {
  const span = { from: timeline[0].from, to: required(timeline.at(-1)).to };
  /** @param {string} time */
  const x = (time) => (WIDTH * lengthSeconds({ from: span.from, to: time })) / lengthSeconds(span);
  // A station that keeps flapping has more stretches than the bar has pixels.
  /** @type {Set<string>} */
  const drawn = new Set();
  /** @param {string} key */
  const isNew = (key) => !drawn.has(key) && drawn.add(key);
  const visible = timeline.filter(({ state, from, to }) =>
    isNew(`${state} ${Math.round(x(from))} ${Math.round(x(to))}`),
  );
  /** @param {Api.Stretch} stretch */
  const piece = (stretch) => {
    const isSilence = stretch.state === 'silenced';
    const height = BAR_HEIGHTS[stretch.state] ?? 14;
    const width = Math.max(isTrouble(stretch) || isSilence ? LEAST_WIDTH : 0, x(stretch.to) - x(stretch.from));
    const why = stretch.causes.length > 0 ? `: ${stretch.causes.map(causeName).join(', ')}` : '';
    return svg(
      'rect',
      {
        class: stretch.state in STATES || stretch.state === 'unknown' || isSilence ? stretch.state : 'ended',
        x: Math.min(x(stretch.from), WIDTH - width),
        y: isSilence ? 30 : 14 - height / 2,
        width,
        height,
      },
      svg(
        'title',
        {},
        `${stateName(stretch.state)}${why}, from ${formatMinute(stretch.from, now)} for ${duration(lengthSeconds(stretch))}`,
      ),
    );
  };
  return [
    svg(
      'svg',
      {
        class: 'strip',
        viewBox: `0 0 ${WIDTH} 34`,
        preserveAspectRatio: 'none',
        role: 'img',
        'aria-label': 'Health over the span',
      },
      visible.filter((stretch) => !isTrouble(stretch)).map(piece),
      visible.filter(isTrouble).map(piece),
      silenced.map(piece),
    ),
    html(
      'div',
      { class: 'ends' },
      html('time', {}, formatMinute(span.from, now)),
      legend([...timeline, ...silenced]),
      html('time', {}, formatMinute(span.to, now)),
    ),
  ];
}

/** @param {Api.Stretch[]} timeline */
function legend(timeline) {
  /** @param {string} state */
  const total = (state) =>
    timeline.filter((stretch) => stretch.state === state).reduce((sum, stretch) => sum + lengthSeconds(stretch), 0);
  return html(
    'ul',
    { class: 'legend' },
    [...Object.keys(STATES), ...Object.keys(OTHER_STATES)]
      .filter((state) => total(state) > 0)
      .map((state) =>
        html(
          'li',
          { class: state === 'receiving' ? 'ended' : state },
          html('i'),
          `${stateName(state)} ${duration(total(state))}`,
        ),
      ),
  );
}

/** @param {Api.Stretch} stretch */
function episode(stretch) {
  const causes = stretch.causes.map(causeName).join(', ');
  const text = stretch.state === 'unknown' ? 'The monitor was not running, or did not have this station' : stretch.text;
  return html(
    'li',
    {},
    html('time', { datetime: stretch.from }, formatMinute(stretch.from, '')),
    html('span', { class: 'kind' }, isTrouble(stretch) ? badge(stretch.state) : stateName(stretch.state)),
    html('span', { class: 'length' }, duration(lengthSeconds(stretch))),
    html('span', { class: 'text' }, causes && html('b', {}, causes), text),
  );
}

/** @param {Api.StationHistory} stationHistory */
function listEpisodes(stationHistory) {
  const all = stationHistory.timeline
    .filter(
      (stretch) =>
        isTrouble(stretch) || (stretch.state === 'unknown' && lengthSeconds(stretch) >= LEAST_LISTED_UNKNOWN_SECONDS),
    )
    .concat(silencedStretches(stationHistory))
    .sort((one, other) => Date.parse(other.from) - Date.parse(one.from));
  const listed = all.slice(0, listsAll ? MOST_EPISODES : FIRST_EPISODES);
  render(byId('episodes'), listed.map(episode));
  const left = plural(all.length - listed.length, 'earlier episode');
  showText(
    byId('more-episodes'),
    all.length > listed.length && (listsAll ? `${left}: choose a shorter span` : `Show ${left}`),
  );
}

byId('more-episodes').addEventListener('click', () => {
  listsAll = true;
  listEpisodes(required(shown.history));
});

/**
 * @param {string} path
 * @param {Api.StationHistory | Api.Refusal} history
 * @param {string} now
 */
export function showStationHistory(path, history, now) {
  showSpan(path, history, now);
  showText(byId('past-caveat'), caveat(history));
  byId('past-body').hidden = 'error' in history;
  if ('error' in history) return;
  if (history !== shown.history) {
    listsAll &&= path === shown.path;
    shown = { path, history };
    render(byId('past-grades'), grades(history));
    render(
      byId('past-reason'),
      history.failures.length > 0 ? failureItems(history.failures) : html('li', {}, history.verdictReason),
    );
    render(byId('timeline'), timelineBar(history.timeline, silencedStretches(history), now));
    listEpisodes(history);
  }
  // The steps are in GPS time. They are parsed as UTC so that the axis shows whole hours and days.
  const { steps, stepSeconds, limits } = history;
  const starts = steps.map(({ from }) => Math.floor(Date.parse(`${from}Z`) / 1000 / stepSeconds) * stepSeconds);
  drawCharts(starts, (key) => steps.map((step) => step[key]), {
    leastSeconds: 6 * stepSeconds,
    byDay: stepSeconds > 3600,
    limits,
  });
}
