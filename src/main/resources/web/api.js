// Reads the JSON API, with the token if the user has given one.

const TIMEOUT_MILLIS = 8000;
const SLOW_TIMEOUT_MILLIS = 60000;
const KEEP_MILLIS = 60000;
const TOKEN = 'epochwatch.token';

const kept = new Map();

export class Refusal extends Error {
  constructor(status, reason) {
    super(`HTTP ${status}`);
    this.status = status;
    this.reason = reason;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;

export const useToken = (token) => sessionStorage.setItem(TOKEN, token);

async function ask(path, timeoutMillis) {
  const response = await fetch(`api/v1/${path}`, {
    headers: hasToken() ? { Authorization: `Bearer ${sessionStorage.getItem(TOKEN)}` } : {},
    signal: AbortSignal.timeout(timeoutMillis),
  });
  if (!response.ok) throw new Refusal(response.status, await response.json().then(({ error }) => error, () => undefined));
  return response;
}

export const get = async (path, timeoutMillis = TIMEOUT_MILLIS) => (await ask(path, timeoutMillis)).json();

/** As `get`, for what changes slowly and is dear to ask for. An answer is used again for a minute, unless it is incomplete. */
export function getRarely(path) {
  if (!kept.has(path)) {
    const answer = get(path, SLOW_TIMEOUT_MILLIS);
    kept.set(path, answer);
    answer.then(({ complete }) => (complete === false ? 0 : KEEP_MILLIS), () => 0).then((millis) => setTimeout(() => kept.delete(path), millis));
  }
  return kept.get(path);
}

/** Saves an answer as a file. A plain link could not carry the token. */
export async function download(path, name) {
  const href = URL.createObjectURL(await (await ask(path, SLOW_TIMEOUT_MILLIS)).blob());
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLIS);
}
