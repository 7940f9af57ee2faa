// A station's recent trends, drawn by uPlot.

import { byId, html } from './dom.js';
import { fixed } from './format.js';
import uPlot from './uplot.js';

const HEIGHT = 140;
const LEAST_SPAN_SECONDS = 120;

/** `span` is the least height of the scale, so that noise does not look like a fault. */
const CHARTS = [
  { title: 'C/N0, dB-Hz', decimals: 1, span: 8, floating: true, series: { upperCn0DbHz: 'L1 band', lowerCn0DbHz: 'Other bands' } },
  { title: 'Satellites', decimals: 0, span: 10, series: { satellites: 'Tracked' } },
  { title: 'Multipath, m', decimals: 2, span: 0.4, series: { multipathMeters: 'All codes' } },
  { title: 'Cycle slips', decimals: 0, span: 4, counts: true, series: { slips: 'In 10 s' } },
  { title: 'Missed epochs', decimals: 0, span: 4, counts: true, series: { missedEpochs: 'In 10 s' } },
  { title: 'Latency, s', decimals: 2, span: 1, series: { latencySeconds: 'Last epoch' } },
];

/** Asked at each drawing, so that the charts follow the theme. */
const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name);

const timeOfDay = (seconds, length) => new Date(seconds * 1000).toISOString().substring(11, 11 + length);

function valueRange({ span, floating }, min, max) {
  if (min == null) return [0, span];
  if (!floating) return [Math.min(0, min), Math.max(span, 1.15 * max)];
  const margin = Math.max(1, (span - (max - min)) / 2);
  return [Math.floor(min - margin), Math.ceil(max + margin)];
}

function line(chart, label, index) {
  const tone = colour(index === 0 ? '--accent' : '--second');
  const shape = chart.counts ? { paths: uPlot.paths.bars({ size: [0.8, 8] }), fill: tone, width: 0 } : { width: 2 };
  return {
    label, stroke: tone, dash: index === 0 ? undefined : [6, 4], points: { show: false }, ...shape,
    value: (plot, value, series, at) => fixed(at == null ? plot.data[series]?.at(-1) : value, chart.decimals),
  };
}

function options(chart) {
  const axis = { stroke: colour('--soft'), font: '11px system-ui, sans-serif', ticks: { show: false }, grid: { stroke: colour('--rule'), width: 1 } };
  return {
    width: 300,
    height: HEIGHT,
    padding: [8, 16, 0, 0],
    cursor: { y: false, drag: { x: false }, sync: { key: 'trends' } },
    scales: {
      x: { time: false, range: (plot, min, max) => [Math.min(min, max - LEAST_SPAN_SECONDS), max] },
      y: { range: (plot, min, max) => valueRange(chart, min, max) },
    },
    axes: [
      { ...axis, size: 24, space: 56, incrs: [60, 120, 300, 600, 900], values: (plot, ticks) => ticks.map((tick) => timeOfDay(tick, 5)) },
      { ...axis, size: 36, space: 24, ...(chart.decimals === 0 && { incrs: [1, 2, 5, 10, 20, 50, 100, 500, 1e3, 1e4, 1e5] }) },
    ],
    series: [{}, ...Object.values(chart.series).map((label, index) => line(chart, label, index))],
  };
}

function create(chart) {
  const frame = html('figure', {}, html('figcaption', {}, chart.title));
  byId('trends').append(frame);
  const plot = new uPlot(options(chart), null, frame);
  new ResizeObserver(() => frame.clientWidth > 0 && plot.setSize({ width: frame.clientWidth, height: HEIGHT })).observe(frame);
  return plot;
}

let plots;

export function showTrends(trends) {
  plots ??= CHARTS.map(create);
  CHARTS.forEach((chart, index) =>
    plots[index].setData([trends.unixSeconds, ...Object.keys(chart.series).map((key) => trends[key])]));
}
