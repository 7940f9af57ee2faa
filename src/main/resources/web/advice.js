// Shows what to do about a problem, an incident or a failed grade. The words come from the API, which has them from
// the same source as the runbook and the notifications.

import { find, html, required } from './dom.js';

const COPIED_MILLIS = 1500;

/**
 * The advice, with its command and a button that copies it.
 * @param {Api.Advice | null | undefined} advice
 */
export const adviceText = (advice) =>
  advice &&
  html(
    'small',
    { class: 'advice' },
    advice.text,
    advice.command &&
      html(
        'span',
        { class: 'command' },
        html('code', {}, advice.command),
        html('button', { type: 'button', class: 'button copy', 'aria-live': 'polite' }, 'Copy'),
      ),
  );

/**
 * The reasons for which a span fails, as list items, each with its advice.
 * @param {Api.Failure[]} failures
 */
export const failureItems = (failures) => failures.map(({ text, advice }) => html('li', {}, text, adviceText(advice)));

/**
 * Copies an element's text, and leaves it selected. Returns whether that worked.
 * @param {HTMLElement} element
 */
async function copy(element) {
  getSelection()?.selectAllChildren(element);
  try {
    await navigator.clipboard.writeText(element.textContent);
    return true;
  } catch {
    // Browsers offer the clipboard only on HTTPS and localhost, and a monitor is often on neither.
    return document.execCommand('copy');
  }
}

document.addEventListener('click', async ({ target }) => {
  if (!(target instanceof HTMLElement && target.matches('.copy'))) return;
  target.textContent = (await copy(find('code', HTMLElement, required(target.parentElement)))) ? 'Copied' : 'Selected';
  setTimeout(() => target.replaceChildren('Copy'), COPIED_MILLIS);
});
