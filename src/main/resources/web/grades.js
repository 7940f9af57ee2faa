// The graded figures of a span, as the network's history and a station's both show them.

import { html } from './dom.js';
import { NONE, fixed } from './format.js';
import { icon } from './states.js';

/** Rounded down, so that only all of it reads as 100%. */
export const share = (percent, decimals = 2) =>
  (percent == null ? NONE : fixed(Math.floor(percent * 10 ** decimals + 1e-6) / 10 ** decimals, decimals, '%'));

/** `worst` is 1 where low values are the bad ones. */
export const GRADES = [
  { grade: 'availability', key: 'availabilityPercent', label: 'Availability', worst: 1, text: share, limit: (value) => `at least ${value}%` },
  { grade: 'completeness', key: 'completenessPercent', label: 'Complete', worst: 1, text: share, limit: (value) => `over ${value}%` },
  { grade: 'slips', key: 'slipsPerThousand', label: 'Slips', worst: -1, text: (value) => fixed(value, 2, '‰'), limit: (value) => `under ${value} in 1,000` },
  { grade: 'multipath', key: 'multipathMeters', label: 'Multipath', worst: -1, text: (value) => fixed(value, 2, ' m'), limit: (value) => `under ${value} m` },
  { grade: 'latency', key: 'latencySeconds', label: 'Latency', worst: -1, text: (value) => fixed(value, 2, ' s'), limit: (value) => `at most ${value} s` },
];

/** Worst first, each with the state whose colour and shape it borrows. */
export const VERDICTS = {
  fail: { label: 'Fail', tone: 'fail', shape: 'degraded' },
  unknown: { label: 'Unknown', tone: 'ended', shape: 'stale' },
  pass: { label: 'Pass', tone: 'ok', shape: 'ok' },
};

export const verdictBadge = (verdict) =>
  html('span', { class: `badge ${VERDICTS[verdict].tone}` }, icon(VERDICTS[verdict].shape), VERDICTS[verdict].label);

export function gradedFigure(row, { grade, key, text }) {
  if (row.grades[grade] === 'fail') return html('mark', { class: 'fail', title: 'Beyond its limit' }, text(row[key]));
  return row.grades[grade] === 'pass' ? text(row[key]) : html('span', { class: 'soft', title: 'Measured for too little of the span' }, text(row[key]));
}
