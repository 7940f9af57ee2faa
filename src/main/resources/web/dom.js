// Helpers that find, build and update elements. Strings only ever become text nodes, so text from a station cannot
// inject markup.

/**
 * Returns a value that must exist. It throws if the value is missing, which is a bug in the page.
 * @template T
 * @param {T | null | undefined} value
 * @returns {T}
 */
export function required(value) {
  if (value == null) throw new TypeError('A required value is missing');
  return value;
}

/**
 * Finds an element that must exist and be of the given class.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [parent]
 * @returns {T}
 */
export function find(selector, type, parent = document) {
  const element = parent.querySelector(selector);
  if (!(element instanceof type)) throw new TypeError(`${selector} is not a ${type.name}`);
  return element;
}

/** @param {string} id */
export const byId = (id) => required(document.getElementById(id));

/** @param {string} id */
export const parentOf = (id) => required(byId(id).parentElement);

/**
 * The data attributes of the button that was clicked. Empty if the click was not on a button.
 * @param {Event} event
 * @returns {DOMStringMap}
 */
export const clickedData = ({ target }) => (target instanceof Element && target.closest('button')?.dataset) || {};

/**
 * @template {Element} T
 * @param {T} element
 * @param {Page.Attributes} attributes
 * @param {Page.Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null) element.setAttribute(name, String(value));
  }
  element.append(...toNodes(children));
  return element;
}

/**
 * @param {Page.Child} child
 * @returns {Node[]}
 */
function toNodes(child) {
  if (Array.isArray(child)) return child.flatMap(toNodes);
  if (child == null || child === false) return [];
  return [child instanceof Node ? child : new Text(String(child))];
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Page.Attributes} [attributes]
 * @param {...Page.Child} children
 */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/**
 * @param {string} tag
 * @param {Page.Attributes} [attributes]
 * @param {...Page.Child} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/**
 * Replaces the children of `parent`. It changes only the nodes that differ, so focus and selection survive.
 * @param {Element} parent
 * @param {...Page.Child} children
 */
export function render(parent, ...children) {
  const wanted = toNodes(children);
  wanted.forEach((node, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(node);
    else if (old.nodeName !== node.nodeName) old.replaceWith(node);
    else if (!old.isEqualNode(node)) update(old, node);
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/**
 * Makes `old` equal to `node`, which has the same node name.
 * @param {Node} old
 * @param {Node} node
 */
function update(old, node) {
  if (!(old instanceof Element && node instanceof Element)) {
    old.nodeValue = node.nodeValue;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!node.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of node.attributes) old.setAttribute(name, value);
  render(old, ...node.childNodes);
}

/**
 * Shows the element with this text, or hides it if there is no text.
 * @param {HTMLElement} element
 * @param {Page.OptionalText} text
 */
export function showText(element, text) {
  element.hidden = !text;
  render(element, text || null);
}

/**
 * The message that is shown in place of missing content.
 * @param {string} text
 * @param {'p' | 'li'} [tag]
 */
export const empty = (text, tag = 'p') => html(tag, { class: 'empty' }, text);
