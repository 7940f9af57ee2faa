// The charts of a station's last half hour.

import { createCharts } from './chart.js';
import { byId } from './dom.js';

const draw = createCharts(byId('trends'), [
  {
    title: 'C/N0, dB-Hz',
    decimals: 1,
    span: 8,
    floating: true,
    series: { upperCn0DbHz: 'L1 band', lowerCn0DbHz: 'Other bands' },
  },
  { title: 'Satellites', decimals: 0, span: 10, series: { satellites: 'Tracked' } },
  {
    title: 'Multipath, m',
    decimals: 2,
    span: 0.4,
    series: { longMultipathMeters: '10 min', shortMultipathMeters: '20 epochs' },
  },
  { title: 'Cycle slips', decimals: 0, span: 4, counts: true, series: { slips: 'In 10 s' } },
  { title: 'Missed epochs', decimals: 0, span: 4, counts: true, series: { missedEpochs: 'In 10 s' } },
  { title: 'Latency, s', decimals: 2, span: 1, series: { latencySeconds: 'Last epoch' } },
]);

/** @param {Api.Trends} trends */
export const showTrends = (trends) => draw(trends.unixSeconds, (key) => trends[key], { leastSeconds: 120 });
