// Small time-series charts, drawn with uPlot.

import { html, required } from './dom.js';
import { fixed } from './format.js';
import { themeColour } from './theme.js';
import uPlot from './uplot.js';

/** @typedef {Page.ChartSettings & { key: string }} Settings Charts with the same `key` share a cursor. */

const HEIGHT = 140;
const MINUTE = 60;
const HOUR = 3600;
const DAY = 86400;
const TIME_STEPS = [
  MINUTE,
  2 * MINUTE,
  5 * MINUTE,
  10 * MINUTE,
  15 * MINUTE,
  HOUR,
  2 * HOUR,
  3 * HOUR,
  6 * HOUR,
  12 * HOUR,
  DAY,
  2 * DAY,
  4 * DAY,
  7 * DAY,
  14 * DAY,
  28 * DAY,
  91 * DAY,
  182 * DAY,
];

/**
 * Returns a function, which uPlot calls at each redraw, so that the charts follow the theme.
 * @param {string} name
 */
const colour = (name) => () => themeColour(name);

/** @param {number} seconds */
const iso = (seconds) => new Date(seconds * 1000).toISOString();

/** @param {number} seconds */
const tickLabel = (seconds) => (seconds % DAY === 0 ? iso(seconds).slice(5, 10) : iso(seconds).slice(11, 16));

/**
 * @param {ArrayLike<number> | undefined} times
 * @param {number} leastSeconds
 * @returns {uPlot.Range.MinMax}
 */
function timeRange(times, leastSeconds) {
  const last = times?.[times.length - 1];
  return times == null || last == null ? [null, null] : [Math.min(times[0], last - leastSeconds), last];
}

/**
 * @param {Page.Chart} chart
 * @param {Api.Figure} min
 * @param {number} max
 * @returns {uPlot.Range.MinMax}
 */
function valueRange({ span, floating, ceiling, aroundZero }, min, max) {
  if (aroundZero) return [Math.min(-span / 2, 1.15 * (min ?? 0)), Math.max(span / 2, 1.15 * max)];
  if (ceiling) return [Math.max(0, Math.floor(Math.min(ceiling - span, (min ?? ceiling) - span / 10))), ceiling];
  if (min == null) return [0, span];
  if (!floating) return [Math.min(0, min), Math.max(span, 1.15 * max)];
  const margin = Math.max(1, (span - (max - min)) / 2);
  return [Math.floor(min - margin), Math.ceil(max + margin)];
}

/**
 * The indices of the values that have no neighbour to draw a line to. They are drawn as dots.
 * @param {uPlot} plot
 * @param {number} series
 */
const isolatedPoints = (plot, series) =>
  Array.from(plot.data[series]).flatMap((value, at, all) =>
    value != null && all[at - 1] == null && all[at + 1] == null ? [at] : [],
  );

/**
 * @param {Page.Chart} chart
 * @param {string | undefined} label
 * @param {number} index
 * @returns {uPlot.Series}
 */
function lineOptions(chart, label, index) {
  const tone = colour(index === 0 ? '--accent' : '--second');
  const shape = chart.counts
    ? { paths: uPlot.paths.bars?.({ size: [0.8, 8] }), fill: tone, width: 0, points: { show: false } }
    : { width: 2, points: { show: false, filter: isolatedPoints, size: 6, fill: tone } };
  return {
    label,
    stroke: tone,
    dash: index === 0 ? undefined : [6, 4],
    ...shape,
    value: (plot, value, series, at) => fixed(at == null ? plot.data[series]?.at(-1) : value, chart.decimals),
  };
}

/**
 * Draws the limit of a grade as a dotted line.
 * @param {uPlot} uPlot
 * @param {number} limit
 */
function drawLimit({ ctx, bbox, valToPos }, limit) {
  const y = valToPos(limit, 'y', true);
  if (y < bbox.top || y > bbox.top + bbox.height) return;
  ctx.fillStyle = themeColour('--down');
  for (let x = 0; x < bbox.width; x += 6 * devicePixelRatio)
    ctx.fillRect(bbox.left + x, y, 2 * devicePixelRatio, devicePixelRatio);
}

/**
 * @param {Page.Chart} chart
 * @param {Settings} settings
 * @returns {uPlot.Options}
 */
function options(chart, settings) {
  const axis = {
    stroke: colour('--soft'),
    font: '11px system-ui, sans-serif',
    ticks: { show: false },
    grid: { stroke: colour('--rule'), width: 1 },
  };
  /**
   * @param {uPlot} plot
   * @param {Api.Figure} value
   */
  const timeLabel = (plot, value) =>
    plot.data[0]?.length > 0
      ? iso(value ?? required(plot.data[0].at(-1)))
          .slice(5, settings.byDay ? 10 : 16)
          .replace('T', ' ')
      : '';
  return {
    width: 300,
    height: HEIGHT,
    padding: [8, 16, 0, 0],
    cursor: { y: false, drag: { x: false }, sync: { key: settings.key } },
    scales: {
      x: { time: false, range: ({ data }) => timeRange(data[0], settings.leastSeconds) },
      y: { range: (_plot, min, max) => valueRange(chart, min, max) },
    },
    axes: [
      { ...axis, size: 24, space: 56, incrs: TIME_STEPS, values: (_plot, ticks) => ticks.map(tickLabel) },
      {
        ...axis,
        size: 40,
        space: 24,
        ...(chart.decimals === 0 && { incrs: [1, 2, 5, 10, 20, 50, 100, 500, 1e3, 1e4, 1e5] }),
      },
    ],
    series: [
      { label: ' ', value: timeLabel },
      ...Object.values(chart.series).map((label, index) => lineOptions(chart, label, index)),
    ],
    hooks: {
      drawAxes: [
        (plot) => {
          const limit = chart.grade ? settings.limits?.[chart.grade] : null;
          if (limit != null) drawLimit(plot, limit);
        },
      ],
    },
  };
}

/**
 * @param {HTMLElement} parent
 * @param {Page.Chart} chart
 * @param {Settings} settings
 */
function create(parent, chart, settings) {
  const figure = html('figure', {}, html('figcaption', {}, chart.title));
  parent.append(figure);
  const plot = new uPlot(options(chart, settings), undefined, figure);
  new ResizeObserver(
    () => figure.clientWidth > 0 && plot.setSize({ width: figure.clientWidth, height: HEIGHT }),
  ).observe(figure);
  return plot;
}

/**
 * Returns a function that draws or updates these charts in `parent`.
 * @template {string} Key
 * @param {HTMLElement} parent
 * @param {Page.Chart<Key>[]} charts
 * @returns {(unixSeconds: number[], valuesOf: (key: Key) => Api.Figure[], settings: Page.ChartSettings) => void}
 */
export function createCharts(parent, charts) {
  const settings = { key: parent.id, leastSeconds: 0 };
  /** @type {uPlot[]} */
  let plots = [];
  return (unixSeconds, valuesOf, newSettings) => {
    Object.assign(settings, newSettings);
    if (plots.length === 0) plots = charts.map((chart) => create(parent, chart, settings));
    charts.forEach((chart, index) => {
      const keys = /** @type {Key[]} */ (Object.keys(chart.series));
      plots[index].setData([unixSeconds, ...keys.map(valuesOf)]);
    });
  };
}
