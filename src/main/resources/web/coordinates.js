// A station's coordinates as its neighbours measure them: the verdict, the measured position and the series of offsets.

import { createCharts } from './chart.js';
import { byId, html, render, showText } from './dom.js';
import { duration, formatTime } from './format.js';
import { VERDICTS, verdictBadge } from './grades.js';

const CENTIMETRES_PER_METRE = 100;
const DAY_SECONDS = 86400;

/** @type {(keyof Api.Offset)[]} */
const AXES = ['east', 'north', 'up'];

const draw = createCharts(byId('coordinate-charts'), [
  { title: 'Offset east, cm', decimals: 1, span: 6, aroundZero: true, series: { east: 'East' } },
  { title: 'Offset north, cm', decimals: 1, span: 6, aroundZero: true, series: { north: 'North' } },
  { title: 'Offset up, cm', decimals: 1, span: 12, aroundZero: true, series: { up: 'Up' } },
]);

/** @param {number} meters */
const centimetres = (meters) => (CENTIMETRES_PER_METRE * meters).toFixed(1).replace('-0.0', '0.0');

/**
 * @param {string} name
 * @param {Page.Child} value
 * @param {Page.Child} [detail]
 */
const fact = (name, value, detail) =>
  html('div', {}, html('dt', {}, name), html('dd', {}, value, html('small', {}, detail)));

/**
 * @param {Api.Solution} solution
 * @param {Api.Verdict} verdict
 * @param {string} now
 */
function facts({ time, hours, offsetMeters, sigmaMeters, toleranceMeters, stated }, verdict, now) {
  return [
    fact('Verdict', verdictBadge(verdict), `at ${formatTime(time, now)}`),
    offsetMeters &&
      sigmaMeters &&
      toleranceMeters &&
      AXES.map((axis) =>
        fact(
          `Offset ${axis}`,
          `${centimetres(offsetMeters[axis])} ± ${centimetres(sigmaMeters[axis])} cm`,
          `tolerance ${centimetres(toleranceMeters[axis])} cm`,
        ),
      ),
    offsetMeters && fact('Offsets are', `measured − ${stated}`),
    hours != null && fact('Data', duration(3600 * hours)),
  ];
}

/**
 * A position in both forms that receivers ask for. One click selects a value, for copying.
 * @param {string} title
 * @param {string} hint
 * @param {Api.MeasuredPosition} position
 */
function positionRows(title, hint, { latitude, longitude, heightMeters, ecefMeters }) {
  const values = [
    ['Latitude, °', latitude.toFixed(9)],
    ['Longitude, °', longitude.toFixed(9)],
    ['Ellipsoidal height, m', heightMeters.toFixed(3)],
    ...['X', 'Y', 'Z'].map((axis, index) => [`ECEF ${axis}, m`, ecefMeters[index].toFixed(3)]),
  ];
  return [
    html('h3', {}, title, html('small', {}, hint)),
    html(
      'dl',
      { class: 'facts' },
      values.map(([name, value]) => fact(name, html('code', {}, value))),
    ),
  ];
}

/** @param {Api.Solution} solution */
function positions({ referencePoint, marker }) {
  if (!referencePoint || !marker) return [];
  const apart = marker.ecefMeters.some((meters, index) => meters !== referencePoint.ecefMeters[index]);
  return [
    positionRows(
      'Measured antenna reference point',
      'in the neighbours’ frame; for a receiver whose antenna height is set to zero',
      referencePoint,
    ),
    apart && positionRows('Measured marker', 'for a receiver that adds the antenna height itself', marker),
  ];
}

/** @param {Api.Coordinates} coordinates */
function showSeries({ unixSeconds, offsetMeters, verdicts }) {
  // The first rough solutions of a station would set the scale for months, so they are left out once it has a verdict.
  const settled = verdicts.findIndex((verdict) => verdict !== 'unknown');
  const shown = unixSeconds.flatMap((_, index) => (index >= settled && offsetMeters.up[index] != null ? [index] : []));
  byId('coordinate-charts').hidden = shown.length < 2;
  if (shown.length < 2) return;
  const times = shown.map((index) => unixSeconds[index]);
  draw(times, (axis) => shown.map((index) => CENTIMETRES_PER_METRE * (offsetMeters[axis][index] ?? 0)), {
    leastSeconds: 3600,
    byDay: times[times.length - 1] - times[0] > 60 * DAY_SECONDS,
  });
}

/** @param {Api.Coordinates} coordinates */
export function showCoordinates(coordinates) {
  const { latest, outdated, time } = coordinates;
  const verdict = latest && latest.verdict in VERDICTS ? latest.verdict : 'unknown';
  showText(byId('coordinate-text'), latest?.text ?? 'No solution yet. The first comes a few minutes after the data.');
  showText(
    byId('coordinate-caveat'),
    outdated && 'This solution is hours older than the data. Check the processors’ log, and the station’s time tags.',
  );
  byId('coordinate-facts').hidden = !latest;
  render(byId('coordinate-facts'), latest && facts(latest, outdated && verdict === 'pass' ? 'unknown' : verdict, time));
  render(byId('coordinate-positions'), latest && positions(latest));
  showSeries(coordinates);
}
