// The top of the network view: how many stations need attention, and for what.

import { byId, html, render, say } from './dom.js';
import { plural, whole } from './format.js';
import { STATES, causeName, icon, needsAttention } from './states.js';

const ALWAYS_COUNTED = ['down', 'degraded', 'warming_up', 'ok'];

function headline({ stations, counts, ready }, incidents) {
  const total = stations.length;
  const troubled = stations.filter(needsAttention).length;
  if (!ready && troubled === 0) return 'Catching up';
  if (total === 0) return 'No stations yet';
  if (counts.stale === total) return 'No station is being checked';
  if (troubled > 0) return `${whole(troubled)} of ${plural(total, 'station')} ${troubled === 1 ? 'needs' : 'need'} attention`;
  if (incidents.length > 0) return `${plural(incidents.length, 'incident')}, and no station at fault`;
  if (counts.ok === total) return total === 1 ? 'The station is healthy' : `All ${whole(total)} stations are healthy`;
  return counts.warming_up > 0 ? `${plural(counts.warming_up, 'station')} warming up` : 'No station needs attention';
}

function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0].localeCompare(b[0]));
}

function causes(stations, search) {
  const chip = (label, count, tone) =>
    html('button', { type: 'button', class: `chip ${tone}`, 'data-search': label, 'aria-pressed': search === label },
      html('b', {}, whole(count)), label);
  const byCause = tally(stations.flatMap((station) => [...new Set(station.problems.map((problem) => problem.cause))]));
  return byCause.map(([cause, count]) => chip(causeName(cause), count, cause === 'stream_down' ? 'down' : 'degraded'));
}

function tile(state, count, chosen) {
  return html('button',
    { type: 'button', class: `tile ${count > 0 ? state : 'zero'}`, 'data-state': state, 'aria-pressed': chosen === state },
    html('span', {}, icon(state), STATES[state].label), html('b', {}, whole(count)));
}

export function showOverview(network, filter, incidents) {
  const { stations, counts } = network;
  const simulated = stations.filter((station) => station.simulated).length;
  render(byId('headline'), headline(network, incidents));
  say(byId('network-simulated'),
    simulated > 0 && (simulated === stations.length ? 'simulated network' : `${whole(simulated)} simulated`));
  render(byId('causes'), causes(stations, filter.search));
  render(byId('counts'), Object.keys(STATES)
    .filter((state) => counts[state] > 0 || ALWAYS_COUNTED.includes(state) || filter.state === state)
    .map((state) => tile(state, counts[state], filter.state)));
}
