// Reads the monitor's JSON API, and sends the access token if the user has entered one.

const TIMEOUT_MILLIS = 8000;
const SLOW_TIMEOUT_MILLIS = 60000;
const CACHE_MILLIS = 60000;
// Several monitors behind one proxy share the browser's storage, so the key names the path.
const TOKEN_KEY = `epochwatch.token${location.pathname}`;

/** @type {Map<string, Promise<unknown>>} */
const cache = new Map();

/** An HTTP error from the API, with the reason that the server gave, if any. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string | undefined} reason
   */
  constructor(status, reason) {
    super(`HTTP ${status}`);
    this.status = status;
    this.reason = reason;
  }
}

export const hasToken = () => localStorage.getItem(TOKEN_KEY) !== null;

/** @param {string} token */
export const saveToken = (token) => localStorage.setItem(TOKEN_KEY, token);

export function forgetToken() {
  localStorage.removeItem(TOKEN_KEY);
  location.reload(); // Also drops what the page has cached.
}

/** @param {() => void} listener Called when another tab saves or forgets the token. */
export const onTokenChange = (listener) => addEventListener('storage', ({ key }) => key === TOKEN_KEY && listener());

/**
 * @param {string} path
 * @param {number} timeoutMillis
 */
async function request(path, timeoutMillis) {
  const response = await fetch(`api/v1/${path}`, {
    headers: hasToken() ? { Authorization: `Bearer ${localStorage.getItem(TOKEN_KEY)}` } : {},
    signal: AbortSignal.timeout(timeoutMillis),
  });
  if (!response.ok)
    throw new ApiError(
      response.status,
      await response.json().then(
        ({ error }) => error,
        () => undefined,
      ),
    );
  return response;
}

/**
 * Fetches a path under /api/v1. The caller states the type of the answer.
 * @template T
 * @param {string} path
 * @param {number} [timeoutMillis]
 * @returns {Promise<T>}
 */
export const get = async (path, timeoutMillis = TIMEOUT_MILLIS) => (await request(path, timeoutMillis)).json();

/**
 * Like `get`, for answers that are expensive and change slowly. A complete answer is reused for a minute.
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
export function getCached(path) {
  if (!cache.has(path)) {
    /** @type {Promise<{ complete?: boolean }>} */
    const answer = get(path, SLOW_TIMEOUT_MILLIS);
    cache.set(path, answer);
    answer
      .then(
        ({ complete }) => (complete === false ? 0 : CACHE_MILLIS),
        () => 0,
      )
      .then((millis) => setTimeout(() => cache.delete(path), millis));
  }
  return /** @type {Promise<T>} */ (cache.get(path));
}

/**
 * Saves an answer as a file. A plain link could not carry the token.
 * @param {string} path
 * @param {string} name
 */
export async function download(path, name) {
  const href = URL.createObjectURL(await (await request(path, SLOW_TIMEOUT_MILLIS)).blob());
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), CACHE_MILLIS);
}
