// The network map. It holds the viewport, the layer and the selected station, and redraws the canvas when one of them
// changes.

import { drawBasemap, drawScale, loadLand } from './basemap.js';
import { byId, clickedData, find, html, render, required, svg } from './dom.js';
import { fixed, plural } from './format.js';
import { listen, press } from './gestures.js';
import { drawLabels, drawRegions, drawStations, ROTI_STEPS, ranked } from './markers.js';
import { Projection, regionOutline } from './projection.js';
import { badge, reasons, STATES, stationAddress, stationLink } from './states.js';

const MOUSE_REACH_PIXELS = 10;
const FINGER_REACH_PIXELS = 22;

/** @type {Record<string, string | undefined>} */
const LEGEND_SHAPES = {
  down: 'M2 2h8v8H2z',
  stale: 'M6 .5L11.5 6L6 11.5L.5 6z',
  degraded: 'M6 1l5.5 10H.5z',
  ended: 'M2.5 2.5h7v7h-7z',
};
const LEGEND_DISC = 'M6 2a4 4 0 1 0 0 8a4 4 0 1 0 0-8z';

const element = find('#map', HTMLCanvasElement);
const view = new Projection();
/** @type {Page.Scene} */
let scene = { stations: [], matching: new Set(), incidents: [] };
let layer = 'state';
/** @type {Page.Marker[]} */
let markers = [];
/** @type {string | null} */
let chosen = null;
/** @type {string | null} */
let hovered = null;
/** The map keeps its stations in view until the user pans or zooms. */
let autoFit = true;
let pendingFrame = 0;
let landRequested = false;

/**
 * @param {Api.Station} station
 * @returns {station is Page.PlacedStation}
 */
const isPlaced = (station) => station.latitudeDegrees != null;

/** The selected incident's stations and region, or else all stations. */
function placesToFit() {
  const { stations, focus } = scene;
  const hit = new Set(focus?.stations);
  const edge = focus?.region
    ? regionOutline(focus.region).map(([longitudeDegrees, latitudeDegrees]) => ({ longitudeDegrees, latitudeDegrees }))
    : [];
  const places = [...stations.filter(isPlaced).filter((station) => hit.has(station.station)), ...edge];
  return places.length > 0 ? places : stations.filter(isPlaced);
}

/** Two lists, each worst first: the stations that pass the filters, and the others. */
function inOrder() {
  const all = ranked(scene.stations.filter(isPlaced), layer);
  return [all.filter((station) => scene.matching.has(station)), all.filter((station) => !scene.matching.has(station))];
}

function draw() {
  pendingFrame = 0;
  if (element.clientWidth === 0) return;
  [view.width, view.height] = [element.clientWidth, element.clientHeight];
  if (autoFit) view.fit(placesToFit());
  else view.pan(0, 0);
  markers = inOrder()
    .flatMap((stations, group) =>
      stations.map((station) => ({
        station,
        x: view.x(station.longitudeDegrees),
        y: view.y(station.latitudeDegrees),
        dimmed: group > 0,
      })),
    )
    .filter(({ x, y }) => view.shows(x, y, -10));
  [element.width, element.height] = [view.width, view.height].map((pixels) => Math.round(pixels * devicePixelRatio));
  const canvas = required(element.getContext('2d'));
  canvas.scale(devicePixelRatio, devicePixelRatio);
  canvas.textBaseline = 'middle';
  canvas.lineJoin = 'round';
  canvas.save();
  drawBasemap(canvas, view);
  drawRegions(canvas, view, scene.incidents);
  canvas.restore();
  drawStations(canvas, markers, layer, hovered ?? chosen);
  drawLabels(canvas, view, markers, layer);
  drawScale(canvas, view);
  showCard(markers.find(({ station }) => station.station === (hovered ?? chosen)));
}

function redraw() {
  if (pendingFrame === 0) pendingFrame = requestAnimationFrame(draw);
}

/**
 * @param {Page.Point} point
 * @param {number} reachPixels
 */
function markersNear({ x, y }, reachPixels) {
  /** @param {Page.Point} point */
  const distance = (point) => Math.hypot(point.x - x, point.y - y);
  // Distances are rounded, so that among overlapping markers the top one comes first.
  return markers
    .filter((point) => distance(point) <= reachPixels)
    .sort((a, b) => Math.floor(distance(a) / 6) - Math.floor(distance(b) / 6));
}

/** @param {Page.Marker | undefined} point */
function showCard(point) {
  const card = byId('map-card');
  card.hidden = !point;
  if (!point) return;
  const { station, x, y } = point;
  const hidden = markersNear(point, 3).length - 1;
  render(
    card,
    html('div', { class: 'heading' }, stationLink(station.station), badge(station.state)),
    reasons(station).map((reason) => html('p', {}, reason)),
    layer === 'roti' &&
      html(
        'p',
        {},
        station.rotiTecuPerMinute == null
          ? 'ROTI is not known'
          : `ROTI ${fixed(station.rotiTecuPerMinute, 2)} TECU/min`,
      ),
    hidden > 0 && html('small', {}, `${plural(hidden, 'more station')} at this spot`),
  );
  card.classList.toggle('passing', hovered != null);
  const top = y - card.offsetHeight - 16;
  card.style.left = `${Math.max(6, Math.min(view.width - card.offsetWidth - 6, x - card.offsetWidth / 2))}px`;
  card.style.top = `${top >= 6 ? top : y + 16}px`;
}

function legend() {
  /**
   * @param {string} tone
   * @param {string} outline
   * @param {string} label
   */
  const key = (tone, outline, label) =>
    html(
      'li',
      { class: tone },
      svg('svg', { viewBox: '0 0 12 12', 'aria-hidden': true }, svg('path', { d: outline })),
      label,
    );
  if (layer === 'state') {
    return Object.keys(STATES)
      .filter((state) => scene.stations.some((station) => station.state === state))
      .map((state) => key(state, LEGEND_SHAPES[state] ?? LEGEND_DISC, STATES[state].label));
  }
  /**
   * @param {number} least
   * @param {number} step
   */
  const label = (least, step) => (step + 1 < ROTI_STEPS.length ? `< ${ROTI_STEPS[step + 1]}` : `≥ ${least} TECU/min`);
  return [
    ROTI_STEPS.map((least, step) => key(`roti-${step}`, LEGEND_DISC, label(least, step))),
    key('ended', LEGEND_DISC, 'Not known'),
  ];
}

function showControls() {
  const unplaced = scene.stations.filter((station) => !isPlaced(station)).length;
  render(
    byId('map-legend'),
    legend(),
    unplaced > 0 && html('li', {}, `Not shown: ${plural(unplaced, 'station')} without a position`),
  );
  for (const button of byId('map-layers').querySelectorAll('button'))
    button.setAttribute('aria-pressed', String(button.dataset.layer === layer));
  redraw();
}

/** @param {() => void} change */
function moveByUser(change) {
  autoFit = false;
  hovered = null;
  change();
  redraw();
}

/** @type {Page.MapControls} */
const controls = {
  pan: (right, down) => moveByUser(() => view.pan(right, down)),
  zoom: (factor, x, y) => moveByUser(() => view.zoom(factor, x, y)),

  fit() {
    autoFit = true;
    redraw();
  },

  choose(name) {
    [chosen, hovered] = [name, null];
    redraw();
  },

  hover(spot) {
    const name = (spot && markersNear(spot, MOUSE_REACH_PIXELS)[0]?.station.station) ?? null;
    element.classList.toggle('pointing', name != null);
    if (name !== hovered) redraw();
    hovered = name;
  },

  /** A click opens a station. A touch shows its card instead, and another touch that of the next station there. */
  tap(spot, byMouse) {
    const names = markersNear(spot, byMouse ? MOUSE_REACH_PIXELS : FINGER_REACH_PIXELS).map(
      ({ station }) => station.station,
    );
    if (byMouse && names.length > 0) location.hash = stationAddress(names[0]);
    controls.choose(byMouse ? null : (names[(chosen == null ? -1 : names.indexOf(chosen)) + 1] ?? names[0] ?? null));
  },

  step(direction) {
    const [stations] = inOrder();
    const index = stations.findIndex(({ station }) => station === chosen);
    const next = stations.at((index < 0 ? Math.min(0, direction) : index + direction) % stations.length);
    if (!next) return;
    if (!view.shows(view.x(next.longitudeDegrees), view.y(next.latitudeDegrees), 8)) {
      moveByUser(() => Object.assign(view, { longitude: next.longitudeDegrees, latitude: next.latitudeDegrees }));
    }
    controls.choose(next.station);
  },

  open() {
    if (chosen != null) location.hash = stationAddress(chosen);
  },
};

listen(element, controls);
new ResizeObserver(redraw).observe(element);
byId('map-frame').addEventListener('click', (event) => {
  const { key, layer: wanted } = clickedData(event);
  if (key) press(key, controls);
  layer = wanted ?? layer;
  if (wanted) showControls();
});

/**
 * Draws the map with new data.
 * @param {Page.Scene} next
 */
export function showMap(next) {
  autoFit ||= next.focus?.incident !== scene.focus?.incident;
  scene = next;
  if (!landRequested) {
    landRequested = true;
    loadLand().then(redraw, () => {
      landRequested = false;
    });
  }
  showControls();
}
