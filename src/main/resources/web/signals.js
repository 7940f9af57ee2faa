// A station's table of systems and signals.

import { html } from './dom.js';
import { fixed, NONE, percent, plural } from './format.js';

/** @type {Record<string, string>} */
const LETTERS = { GPS: 'G', GLONASS: 'R', Galileo: 'E', BeiDou: 'C', QZSS: 'J', SBAS: 'S', NavIC: 'I' };
const HEADS = [['Signal'], ['Sats'], ['C/N0', 'dB-Hz'], ['Multipath', '20 epochs'], ['Multipath', '600 s']];

/** @param {Api.System} summary */
function systemRow({ system, satellites, completeness, slips }) {
  const facts = [
    satellites === 0 && 'no satellites',
    completeness != null && `${percent(completeness)} complete`,
    plural(slips, 'slip'),
  ];
  return html(
    'tr',
    { class: 'system' },
    html(
      'th',
      { colspan: HEADS.length, scope: 'rowgroup' },
      system,
      html('small', {}, facts.filter(Boolean).join(' · ')),
    ),
  );
}

/** @param {Api.Signal} summary */
function signalRow({ signal, satellites, cn0DbHz, shortMultipathMeters, longMultipathMeters }) {
  const strength =
    cn0DbHz == null ? NONE : [html('progress', { max: 55, value: cn0DbHz, 'aria-hidden': true }), cn0DbHz.toFixed(1)];
  const cells = [satellites, strength, fixed(shortMultipathMeters, 2, ' m'), fixed(longMultipathMeters, 2, ' m')];
  return html(
    'tr',
    { class: satellites === 0 ? 'soft' : null },
    html('th', { scope: 'row' }, signal),
    cells.map((cell) => html('td', {}, cell)),
  );
}

/** @param {Api.System[]} systems */
export const signalTable = (systems) =>
  html(
    'table',
    {},
    html(
      'thead',
      {},
      html(
        'tr',
        {},
        HEADS.map(([name, unit]) => html('th', { scope: 'col' }, name, unit && html('small', {}, unit))),
      ),
    ),
    systems.map((system) =>
      html('tbody', { class: `system-${LETTERS[system.system]}` }, systemRow(system), system.signals.map(signalRow)),
    ),
  );
