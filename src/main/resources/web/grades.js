// Shows graded figures and their pass, fail or unknown verdicts, for the network's history and for a station's.

import { html } from './dom.js';
import { fixed, NONE } from './format.js';
import { icon } from './states.js';

/**
 * Formats a percentage rounded down, so that 99.999% is not shown as 100%.
 * @param {Api.Figure} percent
 * @param {number} [decimals]
 */
export const percentDown = (percent, decimals = 2) =>
  percent == null ? NONE : fixed(Math.floor(percent * 10 ** decimals + 1e-6) / 10 ** decimals, decimals, '%');

/**
 * `worst` is 1 where low values are the bad ones.
 * @type {Page.Grade[]}
 */
export const GRADES = [
  {
    grade: 'availability',
    key: 'availabilityPercent',
    label: 'Availability',
    worst: 1,
    text: percentDown,
    limit: (value) => `at least ${value}%`,
  },
  {
    grade: 'completeness',
    key: 'completenessPercent',
    label: 'Complete',
    worst: 1,
    text: percentDown,
    limit: (value) => `over ${value}%`,
  },
  {
    grade: 'slips',
    key: 'slipsPerThousand',
    label: 'Slips',
    worst: -1,
    text: (value) => fixed(value, 2, '‰'),
    limit: (value) => `under ${value} in 1,000`,
  },
  {
    grade: 'multipath',
    key: 'multipathMeters',
    label: 'Multipath',
    worst: -1,
    text: (value) => fixed(value, 2, ' m'),
    limit: (value) => `under ${value} m`,
  },
  {
    grade: 'latency',
    key: 'latencySeconds',
    label: 'Latency',
    worst: -1,
    text: (value) => fixed(value, 2, ' s'),
    limit: (value) => `at most ${value} s`,
  },
  {
    grade: 'coordinates',
    key: 'coordinateOffsetMeters',
    label: 'Coordinates',
    worst: -1,
    text: (value) => fixed(value, 3, ' m'),
    limit: () => 'as the neighbours measure them',
  },
];

/**
 * The verdicts, worst first. `tone` is the CSS class, and `shape` the station state whose icon is used.
 * @type {Record<string, { label: string, tone: string, shape: string }>}
 */
export const VERDICTS = {
  fail: { label: 'Fail', tone: 'fail', shape: 'degraded' },
  unknown: { label: 'Unknown', tone: 'ended', shape: 'stale' },
  pass: { label: 'Pass', tone: 'ok', shape: 'ok' },
};

/** @param {Api.Verdict} verdict */
export const verdictBadge = (verdict) =>
  html('span', { class: `badge ${VERDICTS[verdict].tone}` }, icon(VERDICTS[verdict].shape), VERDICTS[verdict].label);

/**
 * A figure, highlighted if it fails its grade and grey if its grade is unknown.
 * @param {Api.Graded} row
 * @param {Page.Grade} grade
 */
export function gradedFigure(row, { grade, key, text }) {
  if (row.grades[grade] === 'fail') {
    const failure = row.failures.find(({ name }) => name === (grade === 'availability' ? 'epochs' : grade));
    return html('mark', { class: 'fail', title: failure?.advice?.text }, text(row[key]));
  }
  return row.grades[grade] === 'pass'
    ? text(row[key])
    : html('span', { class: 'soft', title: 'Too little could be checked for a grade' }, text(row[key]));
}
