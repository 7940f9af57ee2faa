// The part of the page's address after the #: a path that names the view, and the view's search and filter, as in
// #/?search=jam&state=degraded. So a search survives a reload, and can be bookmarked or sent to someone.

/** @param {string} hash */
export const pathOf = (hash) => hash.split('?')[0] || '#/';

/** @param {string} name */
export const parameter = (name) => new URLSearchParams(location.hash.slice(pathOf(location.hash).length)).get(name);

/**
 * Replaces the parameters, and leaves out the empty ones. It adds no step to the browser's history.
 * @param {Record<string, Page.OptionalText>} parameters
 */
export function setParameters(parameters) {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) if (value) query.set(name, value);
  history.replaceState(null, '', `${pathOf(location.hash)}${query.size > 0 ? '?' : ''}${query}`);
}
