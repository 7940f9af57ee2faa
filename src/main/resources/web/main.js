// Chooses the view by the address, keeps it up to date, and says when it is not.

import { hasToken, useToken } from './api.js';
import { byId, render, say } from './dom.js';
import { clock } from './format.js';
import { historyView } from './history.js';
import { networkView } from './network.js';
import { stationView } from './station.js';
import { setUpTheme } from './theme.js';

const REFRESH_MILLIS = 3000;
const HIDDEN_REFRESH_MILLIS = 30000;

let timer;
let turn = 0;
let lastAnswer;
/** How far each list was scrolled when the user left it for a station, by its address. */
const scrolls = new Map();

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // Typed with a bare percent sign.
  }
}

function currentView() {
  const [, kind, name] = location.hash.match(/^#\/(station|incident)\/(.+)$/) ?? [];
  if (kind === 'station') return stationView(decoded(name));
  return location.hash === '#/history' ? historyView : networkView(name && decoded(name));
}

function reveal(id) {
  for (const section of document.querySelector('main').children) section.hidden = section.id !== id;
  for (const link of document.querySelector('nav').children) link.ariaCurrent = link.dataset.view === id ? 'page' : null;
}

function report(connection, pulse, warning) {
  document.body.dataset.connection = connection;
  say(byId('pulse'), pulse);
  say(byId('banner'), warning);
}

function show(view, answers) {
  const { time, ready } = answers[0];
  reveal(view.id);
  const { title, stale, warning } = view.show(answers);
  document.title = title;
  lastAnswer = time;
  byId('links').hidden = hasToken(); // A link cannot carry the token.
  if (stale) report('stale', 'Stale', warning);
  else if (!ready) report('waiting', 'Catching up', 'The server is starting or waiting for Kafka. What is shown may be incomplete.');
  else report('live', `Live · ${clock(time, time)} UTC`, warning);
}

function askForToken() {
  reveal('login');
  report('waiting', 'Locked');
  say(byId('login-hint'), hasToken() ? 'That token was refused.' : 'It is kept in this tab only.');
  byId('token').focus();
}

function showFailure(view, { status }) {
  if (status === 404 && view.missing) {
    reveal('missing');
    say(byId('missing-text'), view.missing);
    report('live', 'Live');
    return;
  }
  const cause = status ? `The server answers with HTTP ${status}.` : 'The server does not answer.';
  const age = lastAnswer ? ` What is shown is from ${clock(lastAnswer, new Date().toISOString())} UTC and may no longer be true.` : '';
  document.title = 'Offline · Epochwatch';
  report('lost', 'Offline', `${cause}${age} Trying again.`);
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++turn;
  const view = currentView();
  const { answers, failure } = await view.load().then((answers) => ({ answers }), (failure) => ({ failure }));
  if (mine !== turn) return; // The user has moved on meanwhile.
  if (failure?.status === 401) {
    askForToken();
    return;
  }
  timer = setTimeout(refresh, document.hidden ? HIDDEN_REFRESH_MILLIS : REFRESH_MILLIS);
  if (failure) showFailure(view, failure);
  else show(view, answers);
}

/** A refresh that the user is waiting for. */
async function turnTo() {
  document.querySelector('main').ariaBusy = true;
  await refresh();
  document.querySelector('main').ariaBusy = null;
}

byId('login').addEventListener('submit', (event) => {
  event.preventDefault();
  useToken(byId('token').value.trim());
  byId('token').value = '';
  refresh();
});
history.scrollRestoration = 'manual';
addEventListener('hashchange', async ({ oldURL }) => {
  const isStation = location.hash.startsWith('#/station/');
  scrolls.set(new URL(oldURL).hash || '#/', isStation ? scrollY : 0);
  const fromHistory = oldURL.endsWith('#/history');
  await turnTo();
  render(byId('back'), fromHistory ? '← History of all stations' : '← All stations');
  byId('back').href = fromHistory ? '#/history' : '#/';
  if (isStation && fromHistory) byId('past-span').parentElement.scrollIntoView();
  else scrollTo(0, isStation ? 0 : scrolls.get(location.hash || '#/') ?? 0);
});
addEventListener('spanchange', turnTo);
document.addEventListener('visibilitychange', () => document.hidden || refresh());
setUpTheme(byId('theme'), refresh);
