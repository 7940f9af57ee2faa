// The map of the network: what it shows, where it looks, and which station is chosen.

import { byId, html, render, svg } from './dom.js';
import { fixed, plural } from './format.js';
import { listen, press } from './gestures.js';
import { drawGround, drawScale, loadLand } from './ground.js';
import { ROTI_STEPS, drawLabels, drawRegions, drawStations, ranked } from './markers.js';
import { Projection, rim } from './projection.js';
import { STATES, badge, reasons, stationAddress, stationLink } from './states.js';

const MOUSE_REACH_PIXELS = 10;
const FINGER_REACH_PIXELS = 22;

const LEGEND_SHAPES = {
  down: 'M2 2h8v8H2z',
  stale: 'M6 .5L11.5 6L6 11.5L.5 6z',
  degraded: 'M6 1l5.5 10H.5z',
  ended: 'M2.5 2.5h7v7h-7z',
};
const LEGEND_DISC = 'M6 2a4 4 0 1 0 0 8a4 4 0 1 0 0-8z';

const element = byId('map');
const view = new Projection();
let scene = { stations: [], matching: new Set(), incidents: [], focus: null };
let layer = 'state';
let points = [];
let chosen = null;
let hovered = null;
/** Until the user moves it, the map keeps all that it is about in view. */
let follows = true;
let frame = 0;
let landAsked = false;

const isPlaced = (station) => station.latitudeDegrees != null;

function subjects() {
  const { stations, focus } = scene;
  const hit = new Set(focus?.stations);
  const edge = focus?.region ? rim(focus.region).map(([longitudeDegrees, latitudeDegrees]) => ({ longitudeDegrees, latitudeDegrees })) : [];
  const places = [...stations.filter((station) => isPlaced(station) && hit.has(station.station)), ...edge];
  return places.length > 0 ? places : stations.filter(isPlaced);
}

/** Those that the filters leave, the most pressing first, and then the others. */
function inOrder() {
  const all = ranked(scene.stations.filter(isPlaced), layer);
  return [all.filter((station) => scene.matching.has(station)), all.filter((station) => !scene.matching.has(station))];
}

function draw() {
  frame = 0;
  if (element.clientWidth === 0) return;
  [view.width, view.height] = [element.clientWidth, element.clientHeight];
  if (follows) view.fit(subjects());
  else view.pan(0, 0);
  points = inOrder().flatMap((stations, group) => stations
    .map((station) => ({ station, x: view.x(station.longitudeDegrees), y: view.y(station.latitudeDegrees), dimmed: group > 0 })))
    .filter(({ x, y }) => view.shows(x, y, -10));
  [element.width, element.height] = [view.width, view.height].map((pixels) => Math.round(pixels * devicePixelRatio));
  const canvas = element.getContext('2d');
  canvas.scale(devicePixelRatio, devicePixelRatio);
  canvas.textBaseline = 'middle';
  canvas.lineJoin = 'round';
  canvas.save();
  drawGround(canvas, view);
  drawRegions(canvas, view, scene.incidents.filter((incident) => incident.region));
  canvas.restore();
  drawStations(canvas, points, layer, hovered ?? chosen);
  drawLabels(canvas, view, points, layer);
  drawScale(canvas, view);
  showCard(points.find(({ station }) => station.station === (hovered ?? chosen)));
}

function redraw() {
  frame ||= requestAnimationFrame(draw);
}

function near({ x, y }, reachPixels) {
  const distance = (point) => Math.hypot(point.x - x, point.y - y);
  // Of markers that hide each other, the one on top is meant.
  return points.filter((point) => distance(point) <= reachPixels)
    .sort((a, b) => Math.floor(distance(a) / 6) - Math.floor(distance(b) / 6));
}

function showCard(point) {
  const card = byId('map-card');
  card.hidden = !point;
  if (!point) return;
  const { station, x, y } = point;
  const hidden = near(point, 3).length - 1;
  render(card,
    html('div', { class: 'heading' }, stationLink(station.station), badge(station.state)),
    reasons(station).map((reason) => html('p', {}, reason)),
    layer === 'roti' && html('p', {}, station.rotiTecuPerMinute == null ? 'ROTI is not known' : `ROTI ${fixed(station.rotiTecuPerMinute, 2)} TECU/min`),
    hidden > 0 && html('small', {}, `${plural(hidden, 'more station')} at this spot`));
  card.classList.toggle('passing', hovered != null);
  const top = y - card.offsetHeight - 16;
  card.style.left = `${Math.max(6, Math.min(view.width - card.offsetWidth - 6, x - card.offsetWidth / 2))}px`;
  card.style.top = `${top >= 6 ? top : y + 16}px`;
}

function legend() {
  const key = (tone, outline, label) =>
    html('li', { class: tone }, svg('svg', { viewBox: '0 0 12 12', 'aria-hidden': true }, svg('path', { d: outline })), label);
  if (layer === 'state') {
    return Object.keys(STATES).filter((state) => scene.stations.some((station) => station.state === state))
      .map((state) => key(state, LEGEND_SHAPES[state] ?? LEGEND_DISC, STATES[state].label));
  }
  const label = (least, step) => (step + 1 < ROTI_STEPS.length ? `< ${ROTI_STEPS[step + 1]}` : `≥ ${least} TECU/min`);
  return [ROTI_STEPS.map((least, step) => key(`roti-${step}`, LEGEND_DISC, label(least, step))), key('ended', LEGEND_DISC, 'Not known')];
}

function showFrame() {
  const unplaced = scene.stations.filter((station) => !isPlaced(station)).length;
  render(byId('map-legend'), legend(), unplaced > 0 && html('li', {}, `Not shown: ${plural(unplaced, 'station')} without a position`));
  for (const button of byId('map-layers').children) button.setAttribute('aria-pressed', button.dataset.layer === layer);
  redraw();
}

function moved(change) {
  follows = false;
  hovered = null;
  change();
  redraw();
}

const controls = {
  pan: (right, down) => moved(() => view.pan(right, down)),
  zoom: (factor, x, y) => moved(() => view.zoom(factor, x, y)),

  fit() {
    follows = true;
    redraw();
  },

  choose(name) {
    [chosen, hovered] = [name, null];
    redraw();
  },

  hover(spot) {
    const name = (spot && near(spot, MOUSE_REACH_PIXELS)[0]?.station.station) ?? null;
    element.classList.toggle('pointing', name != null);
    if (name !== hovered) redraw();
    hovered = name;
  },

  /** A click opens a station. A finger cannot hover, so it gets the card, and then the next station there. */
  tap(spot, byMouse) {
    const names = near(spot, byMouse ? MOUSE_REACH_PIXELS : FINGER_REACH_PIXELS).map(({ station }) => station.station);
    if (byMouse && names.length > 0) location.hash = stationAddress(names[0]);
    controls.choose(byMouse ? null : names[names.indexOf(chosen) + 1] ?? names[0] ?? null);
  },

  step(direction) {
    const [stations] = inOrder();
    const index = stations.findIndex(({ station }) => station === chosen);
    const next = stations.at((index < 0 ? Math.min(0, direction) : index + direction) % stations.length);
    if (!next) return;
    if (!view.shows(view.x(next.longitudeDegrees), view.y(next.latitudeDegrees), 8)) {
      moved(() => Object.assign(view, { longitude: next.longitudeDegrees, latitude: next.latitudeDegrees }));
    }
    controls.choose(next.station);
  },

  open() {
    if (chosen != null) location.hash = stationAddress(chosen);
  },
};

listen(element, controls);
new ResizeObserver(redraw).observe(element);
byId('map-frame').addEventListener('click', ({ target }) => {
  const { key, layer: wanted } = target.closest('button')?.dataset ?? {};
  if (key) press(key, controls);
  layer = wanted ?? layer;
  if (wanted) showFrame();
});

/** `matching` are the stations that the filters leave, and `focus` is the chosen incident, if any. */
export function showMap(next) {
  follows ||= next.focus?.incident !== scene.focus?.incident;
  scene = next;
  if (!landAsked) {
    landAsked = true;
    loadLand().then(redraw, () => { landAsked = false; });
  }
  showFrame();
}
