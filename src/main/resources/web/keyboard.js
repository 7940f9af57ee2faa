// Moves the keyboard's focus: into each view that opens, and by a key to the table of stations or its search.

import { byId } from './dom.js';

const FIRST_STATION = '.stations tbody a';

/** @type {Record<string, string | undefined>} */
const TARGETS = { t: FIRST_STATION, '/': 'input[type="search"]' };

/**
 * The matches in the view that is shown.
 * @param {string} selector
 */
const shown = (selector) =>
  [...document.querySelectorAll(`main > :not([hidden]) :is(${selector})`)].filter(
    (element) => element instanceof HTMLElement,
  );

/**
 * Focuses the link in the table by which the user left this view, or else its heading. A screen reader then says
 * where the user is, and Tab goes on from there.
 * @param {string} previousPath
 * @param {HTMLElement} [heading] in place of the view's first
 */
export function focusView(previousPath, heading = shown('h1, #missing-text')[0]) {
  const link = shown('.stations a.name').find((each) => each.getAttribute('href') === previousPath);
  if (!link) heading?.setAttribute('tabindex', '-1');
  (link ?? heading)?.focus({ preventScroll: true });
}

/**
 * Moves to the next or previous row of the table. Returns the link there, if there is one.
 * @param {Element} from
 * @param {string} key
 */
function neighbour(from, key) {
  const row = from.closest('.stations tbody tr');
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[key];
  return next?.querySelector('a');
}

addEventListener('keydown', (event) => {
  const { target, key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || !(target instanceof Element)) return;
  const leavesSearch = key === 'Enter' && target.matches('[type="search"]');
  if (target.matches('input, select') && !leavesSearch) return;
  const selector = leavesSearch ? FIRST_STATION : TARGETS[key.toLowerCase()];
  const next = selector ? shown(selector)[0] : neighbour(target, key);
  if (!next) return;
  event.preventDefault();
  next.focus();
});

byId('skip').addEventListener('click', () => shown(FIRST_STATION)[0]?.focus());
