// Plots a station's sky baseline: its usual C/N0, tracking, slips and multipath in each direction.

import { byId, clickedData, empty, html, render, required, svg } from './dom.js';
import { fixed, percent } from './format.js';
import { grid, place } from './sky.js';

/** @typedef {{ label: string, steps: number[], scale?: number, unit: string, text: (value: Api.Figure) => string, about: string }} Quantity */

/** @param {Api.Figure} value */
const signedDb = (value) => `${(value ?? 0) > 0 ? '+' : ''}${fixed(value, 1)} dB`;

/**
 * What the plot can show. `steps` are the values at which a cell gets a darker shade, from good to bad.
 * @type {Record<Api.SkyQuantity, Quantity>}
 */
const QUANTITIES = {
  cn0OffsetDb: {
    label: 'C/N0',
    steps: [-1.5, -3, -6],
    unit: ' dB',
    text: signedDb,
    about: 'Against the station’s normal at that elevation.',
  },
  seenShare: {
    label: 'Tracked',
    steps: [0.95, 0.8, 0.5],
    scale: 100,
    unit: '%',
    text: percent,
    about: 'How often a satellite that stands there is tracked.',
  },
  slipsPerThousand: {
    label: 'Slips',
    steps: [1, 5, 20],
    unit: '‰',
    text: (value) => fixed(value, 1, '‰'),
    about: 'The normal rate of cycle slips.',
  },
  multipathRatio: {
    label: 'Multipath',
    steps: [1.25, 1.5, 2],
    unit: '×',
    text: (value) => fixed(value, 2, '×'),
    about: 'Against the station’s normal at that elevation.',
  },
  lossDb: {
    label: 'New loss',
    steps: [2, 4, 8],
    unit: ' dB',
    text: (value) => fixed(value, 1, ' dB'),
    about: 'How far the latest passes were below their normal.',
  },
};

const KEYS = /** @type {Api.SkyQuantity[]} */ (Object.keys(QUANTITIES));

/** @type {Api.SkyQuantity | undefined} */
let picked;
/** @type {Api.SkyCell[]} */
let cells = [];

/** @param {Quantity} quantity */
const lowerIsWorse = ({ steps }) => steps[1] < steps[0];

/**
 * @param {Quantity} quantity
 * @param {number} value
 */
const shade = (quantity, value) =>
  quantity.steps.filter((step) => (lowerIsWorse(quantity) ? value <= step : value >= step)).length;

/** @param {Api.SkyCell} skyCell */
function outline({ azimuthFrom, azimuthTo, elevationFrom, elevationTo }) {
  /** @param {number} elevation */
  const arc = (elevation) =>
    Array.from({ length: 13 }, (_, index) => place(azimuthFrom + ((azimuthTo - azimuthFrom) * index) / 12, elevation));
  return [...arc(elevationFrom), ...arc(elevationTo).reverse()]
    .map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`)
    .join(' ');
}

/** @param {Api.SkyCell} cell */
function describe(cell) {
  const known = KEYS.filter((key) => cell[key] != null).map(
    (key) => `${QUANTITIES[key].label} ${QUANTITIES[key].text(cell[key])}`,
  );
  return `Azimuth ${cell.azimuthFrom}° to ${cell.azimuthTo}°, elevation ${cell.elevationFrom}° to ${cell.elevationTo}°: ${known.join(', ')}`;
}

/** @param {Quantity} quantity */
function legend(quantity) {
  /** @param {number} step */
  const label = (step) =>
    `${lowerIsWorse(quantity) ? '≤' : '≥'} ${Math.round(100 * step * (quantity.scale ?? 1)) / 100}${quantity.unit}`;
  return html(
    'ul',
    { class: 'legend' },
    ['Good', ...quantity.steps.map(label)].map((text, index) =>
      html('li', { class: `shade-${index}` }, html('i'), text),
    ),
  );
}

function draw() {
  const obstructed = cells.filter((cell) => cell.obstructed);
  const chosen = picked ?? (obstructed.length > 0 ? 'lossDb' : 'cn0OffsetDb');
  const quantity = QUANTITIES[chosen];
  render(
    byId('memory'),
    cells.length === 0
      ? empty('The sky is learnt as satellites cross it. That needs orbits, and fills in over a day.')
      : [
          svg(
            'svg',
            { viewBox: '-210 -210 420 420', role: 'img', 'aria-label': `Sky baseline: ${quantity.label}` },
            grid(
              cells
                .filter((cell) => cell[chosen] != null)
                .map((cell) =>
                  svg(
                    'polygon',
                    { class: `patch shade-${shade(quantity, required(cell[chosen]))}`, points: outline(cell) },
                    svg('title', {}, describe(cell)),
                  ),
                ),
            ),
            obstructed.map((cell) => svg('polygon', { class: 'obstructed', points: outline(cell) })),
          ),
          html(
            'div',
            { class: 'switch', role: 'group', 'aria-label': 'Quantity' },
            Object.entries(QUANTITIES).map(([key, { label }]) =>
              html('button', { type: 'button', 'data-quantity': key, 'aria-pressed': key === chosen }, label),
            ),
          ),
          legend(quantity),
          html(
            'p',
            { class: 'caption' },
            quantity.about,
            ' Blank: not known.',
            obstructed.length > 0 && ' Outlined: a new obstruction.',
          ),
        ],
  );
}

byId('memory').addEventListener('click', (event) => {
  picked = KEYS.find((key) => key === clickedData(event).quantity) ?? picked;
  draw();
});

/** @param {Api.Sky['memory']} memory */
export function showSkyBaseline(memory) {
  cells = (memory?.cells ?? []).filter((cell) => KEYS.some((key) => cell[key] != null));
  draw();
}
