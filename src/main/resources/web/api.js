// Reads the JSON API, with the token if the user has given one.

const TIMEOUT_MILLIS = 8000;
const TOKEN = 'epochwatch.token';

export class Refusal extends Error {
  constructor(status) {
    super(`HTTP ${status}`);
    this.status = status;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;

export const useToken = (token) => sessionStorage.setItem(TOKEN, token);

export async function get(path) {
  const response = await fetch(`api/v1/${path}`, {
    headers: hasToken() ? { Authorization: `Bearer ${sessionStorage.getItem(TOKEN)}` } : {},
    signal: AbortSignal.timeout(TIMEOUT_MILLIS),
  });
  if (!response.ok) throw new Refusal(response.status);
  return response.json();
}
