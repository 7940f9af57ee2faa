// Small charts over time, drawn by uPlot.

import { html } from './dom.js';
import { fixed } from './format.js';
import { themed } from './theme.js';
import uPlot from './uplot.js';

const HEIGHT = 140;
const MINUTE = 60;
const HOUR = 3600;
const DAY = 86400;
const TIME_STEPS = [MINUTE, 2 * MINUTE, 5 * MINUTE, 10 * MINUTE, 15 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR,
  DAY, 2 * DAY, 4 * DAY, 7 * DAY, 14 * DAY, 28 * DAY];

/** Asked at each drawing, so that the charts follow the theme. */
const colour = (name) => () => themed(name);

const iso = (seconds) => new Date(seconds * 1000).toISOString();

const tickLabel = (seconds) => (seconds % DAY === 0 ? iso(seconds).slice(5, 10) : iso(seconds).slice(11, 16));

function timeRange(times, leastSeconds) {
  const last = times?.at(-1);
  return last == null ? [null, null] : [Math.min(times[0], last - leastSeconds), last];
}

function valueRange({ span, floating, ceiling }, min, max) {
  if (ceiling) return [Math.max(0, Math.floor(Math.min(ceiling - span, (min ?? ceiling) - span / 10))), ceiling];
  if (min == null) return [0, span];
  if (!floating) return [Math.min(0, min), Math.max(span, 1.15 * max)];
  const margin = Math.max(1, (span - (max - min)) / 2);
  return [Math.floor(min - margin), Math.ceil(max + margin)];
}

/** The values that have no neighbour to draw a line to. */
const loners = (plot, series) => plot.data[series].flatMap((value, at, all) =>
  (value != null && all[at - 1] == null && all[at + 1] == null ? [at] : []));

function line(chart, label, index) {
  const tone = colour(index === 0 ? '--accent' : '--second');
  const shape = chart.counts
    ? { paths: uPlot.paths.bars({ size: [0.8, 8] }), fill: tone, width: 0, points: { show: false } }
    : { width: 2, points: { show: false, filter: loners, size: 6, fill: tone } };
  return {
    label, stroke: tone, dash: index === 0 ? undefined : [6, 4], ...shape,
    value: (plot, value, series, at) => fixed(at == null ? plot.data[series]?.at(-1) : value, chart.decimals),
  };
}

function drawLimit({ ctx, bbox, valToPos }, limit) {
  const y = valToPos(limit, 'y', true);
  if (y < bbox.top || y > bbox.top + bbox.height) return;
  ctx.fillStyle = themed('--down');
  for (let x = 0; x < bbox.width; x += 6 * devicePixelRatio) ctx.fillRect(bbox.left + x, y, 2 * devicePixelRatio, devicePixelRatio);
}

function options(chart, frame) {
  const axis = { stroke: colour('--soft'), font: '11px system-ui, sans-serif', ticks: { show: false }, grid: { stroke: colour('--rule'), width: 1 } };
  const timeLabel = (plot, value) => (plot.data[0]?.length > 0 ? iso(value ?? plot.data[0].at(-1)).slice(5, frame.byDay ? 10 : 16).replace('T', ' ') : '');
  return {
    width: 300,
    height: HEIGHT,
    padding: [8, 16, 0, 0],
    cursor: { y: false, drag: { x: false }, sync: { key: frame.key } },
    scales: {
      x: { time: false, range: ({ data }) => timeRange(data[0], frame.leastSeconds) },
      y: { range: (plot, min, max) => valueRange(chart, min, max) },
    },
    axes: [
      { ...axis, size: 24, space: 56, incrs: TIME_STEPS, values: (plot, ticks) => ticks.map(tickLabel) },
      { ...axis, size: 40, space: 24, ...(chart.decimals === 0 && { incrs: [1, 2, 5, 10, 20, 50, 100, 500, 1e3, 1e4, 1e5] }) },
    ],
    series: [{ label: ' ', value: timeLabel }, ...Object.values(chart.series).map((label, index) => line(chart, label, index))],
    hooks: { drawAxes: [(plot) => frame.limits?.[chart.grade] != null && drawLimit(plot, frame.limits[chart.grade])] },
  };
}

function create(parent, chart, frame) {
  const figure = html('figure', {}, html('figcaption', {}, chart.title));
  parent.append(figure);
  const plot = new uPlot(options(chart, frame), null, figure);
  new ResizeObserver(() => figure.clientWidth > 0 && plot.setSize({ width: figure.clientWidth, height: HEIGHT })).observe(figure);
  return plot;
}

/**
 * Returns a function that draws the charts in `parent`. A chart's `span` is the least height of its scale, so that noise does not
 * look like a fault. The function takes the times, what gives the values of a series, and the `leastSeconds` of the time axis
 * with any `limits` of the grades.
 */
export function chartsIn(parent, charts) {
  const frame = { key: parent.id };
  let plots;
  return (unixSeconds, valuesOf, settings) => {
    Object.assign(frame, settings);
    plots ??= charts.map((chart) => create(parent, chart, frame));
    charts.forEach((chart, index) => plots[index].setData([unixSeconds, ...Object.keys(chart.series).map(valuesOf)]));
  };
}
