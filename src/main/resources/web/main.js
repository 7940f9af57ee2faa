// The page's entry point. It picks the view from the URL, refreshes it on a timer, and shows a banner when the data is
// stale or the server does not answer.

import { pathOf } from './address.js';
import { ApiError, forgetToken, hasToken, onTokenChange, saveToken } from './api.js';
import { byId, find, parentOf, render, showText } from './dom.js';
import { formatTime } from './format.js';
import { historyView } from './history.js';
import { focusView } from './keyboard.js';
import { networkView } from './network.js';
import { stationView } from './station.js';
import { setUpTheme } from './theme.js';

const REFRESH_MILLIS = 3000;
const HIDDEN_REFRESH_MILLIS = 30000;

const main = find('main', HTMLElement);
const tokenInput = find('#token', HTMLInputElement);

let timer = 0;
let latestRequest = 0;
/** @type {string | undefined} */
let lastAnswerTime;
/**
 * The scroll position of each list when the user opened a station from it, by the list's URL hash.
 * @type {Map<string, number>}
 */
const scrolls = new Map();

/** @param {string} text */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // Typed with a bare percent sign.
  }
}

function currentView() {
  const path = pathOf(location.hash);
  const [, kind, name] = path.match(/^#\/(station|incident)\/(.+)$/) ?? [];
  if (kind === 'station') return stationView(decoded(name));
  return path === '#/history' ? historyView : networkView(name && decoded(name));
}

/** @param {string} id */
function showSection(id) {
  for (const section of main.children) section.toggleAttribute('hidden', section.id !== id);
  for (const link of find('nav', HTMLElement).querySelectorAll('a'))
    link.ariaCurrent = link.dataset.view === id ? 'page' : null;
}

/**
 * @param {string} connection
 * @param {string} pulse
 * @param {Page.OptionalText} [warning]
 */
function showConnection(connection, pulse, warning) {
  document.body.dataset.connection = connection;
  showText(byId('pulse'), pulse);
  showText(byId('banner'), warning);
}

/**
 * @param {Page.View} view
 * @param {() => Page.Shown} draw
 */
function show(view, draw) {
  showSection(view.id);
  const { answer, title, stale, warning } = draw();
  const { time, ready, refusedEdit } = answer;
  document.title = title;
  lastAnswerTime = time;
  byId('links').hidden = hasToken(); // A link cannot carry the token.
  byId('forget').hidden = !hasToken();
  byId('refused').hidden = !refusedEdit;
  render(byId('refused-reason'), refusedEdit);
  if (stale) showConnection('stale', 'Stale', warning);
  else if (!ready)
    showConnection(
      'waiting',
      'Catching up',
      'The server is starting or waiting for Kafka. What is shown may be incomplete.',
    );
  else showConnection('live', `Live · ${formatTime(time, time)} UTC`, warning);
}

function askForToken() {
  showSection('login');
  showConnection('waiting', 'Locked');
  showText(byId('login-hint'), hasToken() ? 'That token was refused.' : 'This browser will remember it.');
  byId('refused').hidden = true;
  tokenInput.focus();
}

/**
 * @param {Page.View} view
 * @param {number | undefined} status
 */
function showFailure(view, status) {
  if (status === 404 && view.missing) {
    showSection('missing');
    showText(byId('missing-text'), view.missing);
    showConnection('live', 'Live');
    return;
  }
  const cause = status ? `The server answers with HTTP ${status}.` : 'The server does not answer.';
  const age = lastAnswerTime
    ? ` What is shown is from ${formatTime(lastAnswerTime, new Date().toISOString())} UTC and may no longer be true.`
    : '';
  document.title = 'Offline · Epochwatch';
  showConnection('lost', 'Offline', `${cause}${age} Trying again.`);
}

async function refresh() {
  clearTimeout(timer);
  const request = ++latestRequest;
  const view = currentView();
  const [result] = await Promise.allSettled([view.load()]);
  if (request !== latestRequest) return; // A newer refresh has started meanwhile.
  const status = result.status === 'rejected' && result.reason instanceof ApiError ? result.reason.status : undefined;
  if (status === 401) {
    askForToken();
    return;
  }
  timer = setTimeout(refresh, document.hidden ? HIDDEN_REFRESH_MILLIS : REFRESH_MILLIS);
  if (result.status === 'rejected') showFailure(view, status);
  else show(view, result.value);
}

/** Refreshes after an action of the user, and marks the page as busy meanwhile. */
async function refreshWithProgress() {
  main.ariaBusy = 'true';
  await refresh();
  main.ariaBusy = null;
}

/**
 * Shows the view of a new address, and moves the scroll position and the focus to it.
 * @param {string} previous the hash of the address before
 */
async function navigate(previous) {
  const isStation = location.hash.startsWith('#/station/');
  const fromHistory = pathOf(previous) === '#/history';
  scrolls.set(previous, isStation ? scrollY : 0);
  if (!previous.startsWith('#/station/')) {
    render(byId('back'), fromHistory ? '← History of all stations' : '← All stations');
    find('#back', HTMLAnchorElement).href = previous;
  }
  await refreshWithProgress();
  if (isStation && fromHistory) {
    parentOf('past-span').scrollIntoView();
    focusView(previous, byId('past-heading'));
  } else {
    scrollTo(0, isStation ? 0 : (scrolls.get(location.hash || '#/') ?? 0));
    focusView(previous);
  }
}

byId('login').addEventListener('submit', (event) => {
  event.preventDefault();
  saveToken(tokenInput.value.trim());
  tokenInput.value = '';
  refresh();
});
byId('forget').addEventListener('click', forgetToken);
onTokenChange(refresh);
history.scrollRestoration = 'manual';
addEventListener('hashchange', ({ oldURL }) => navigate(new URL(oldURL).hash || '#/'));
addEventListener('spanchange', refreshWithProgress);
document.addEventListener('visibilitychange', () => document.hidden || refresh());
setUpTheme(byId('theme'), refresh);
