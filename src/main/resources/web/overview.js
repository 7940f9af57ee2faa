// The top of the network view: how many stations need attention, and for what.

import { byId, html, render, showText } from './dom.js';
import { formatInteger, plural } from './format.js';
import { causeName, causesOf, icon, needsAttention, STATES } from './states.js';

const ALWAYS_COUNTED = ['down', 'degraded', 'warming_up', 'ok'];

/**
 * @param {Api.Network} network
 * @param {Api.Incident[]} incidents
 */
function headline({ stations, counts, ready }, incidents) {
  const total = stations.length;
  const troubled = stations.filter(needsAttention).length;
  if (!ready && troubled === 0) return 'Catching up';
  if (total === 0) return 'No stations yet';
  if (counts.stale === total) return 'No station is being checked';
  if (troubled > 0)
    return `${formatInteger(troubled)} of ${plural(total, 'station')} ${troubled === 1 ? 'needs' : 'need'} attention`;
  if (incidents.length > 0) return `${plural(incidents.length, 'incident')}, and no station at fault`;
  if (counts.ok === total)
    return total === 1 ? 'The station is healthy' : `All ${formatInteger(total)} stations are healthy`;
  return counts.warming_up > 0 ? `${plural(counts.warming_up, 'station')} warming up` : 'No station needs attention';
}

/** @param {string[]} keys */
function countByFrequency(keys) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0].localeCompare(b[0]));
}

/**
 * @param {Api.Station[]} stations
 * @param {string} search
 */
function causes(stations, search) {
  /**
   * @param {string} label
   * @param {number} count
   * @param {string} tone
   */
  const chip = (label, count, tone) =>
    html(
      'button',
      { type: 'button', class: `chip ${tone}`, 'data-search': label, 'aria-pressed': search === label },
      html('b', {}, formatInteger(count)),
      label,
    );
  const byCause = countByFrequency(stations.flatMap((station) => [...new Set(causesOf(station))]));
  return byCause.map(([cause, count]) => chip(causeName(cause), count, cause === 'stream_down' ? 'down' : 'degraded'));
}

/**
 * @param {string} state
 * @param {number} count
 * @param {string | null} chosen
 */
function tile(state, count, chosen) {
  return html(
    'button',
    {
      type: 'button',
      class: `tile ${count > 0 ? state : 'zero'}`,
      'data-state': state,
      'aria-pressed': chosen === state,
    },
    html('span', {}, icon(state), STATES[state].label),
    html('b', {}, formatInteger(count)),
  );
}

/**
 * @param {Api.Network} network
 * @param {Page.Filter} filter
 * @param {Api.Incident[]} incidents
 */
export function showOverview(network, filter, incidents) {
  const { stations, counts } = network;
  const simulated = stations.filter((station) => station.simulated).length;
  render(byId('headline'), headline(network, incidents));
  showText(
    byId('network-simulated'),
    simulated > 0 && (simulated === stations.length ? 'simulated network' : `${formatInteger(simulated)} simulated`),
  );
  render(byId('causes'), causes(stations, filter.search));
  render(
    byId('counts'),
    Object.keys(STATES)
      .filter((state) => counts[state] > 0 || ALWAYS_COUNTED.includes(state) || filter.state === state)
      .map((state) => tile(state, counts[state], filter.state)),
  );
}
