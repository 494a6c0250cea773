// Making elements and words. Text from results enters the page only as text nodes and attributes.

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {Child | Child[]} Children */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/**
 * @template {Element} E
 * @param {E} node
 * @param {Attributes} attributes
 * @param {Children[]} children
 * @returns {E}
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, String(value));
  }
  for (const child of children.flat()) {
    if (child instanceof Node) node.append(child);
    else if (child || child === 0) node.append(visible(String(child)));
  }
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes | string} attributes a string is the class
 * @param {Children[]} children
 * @returns {HTMLElementTagNameMap[T]}
 */
export function h(tag, attributes = {}, ...children) {
  const named = typeof attributes === "string" ? { class: attributes || undefined } : attributes;
  return fill(document.createElement(tag), named, children);
}

/** @type {(tag: string, attributes: Attributes, ...children: Children[]) => SVGElement} */
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// The same characters as in safe_text.c.
const HIDDEN =
  /([\p{Cc}\xa0\xad\u061c\u1680\u180e\u2000-\u200f\u2028-\u202f\u205f-\u206f\u3000\ufeff\ufff9-\ufffb\ufffe\uffff\u{e0000}-\u{e007f}])/gu;

/** @type {Record<string, string>} */
const SHORT_ESCAPES = { "\n": "\\n", "\t": "\\t", "\r": "\\r" };

/** @type {(character: string) => string} */
const spelling = (character) =>
  SHORT_ESCAPES[character] ??
  character.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** @type {(text: string) => string} */
export const visible = (text) => text.replace(HIDDEN, spelling);

/**
 * Like `visible`, but a hidden character looks unlike an escape that was typed.
 * @type {(text: string) => Child[]}
 */
export const exactly = (text) =>
  text
    .split(HIDDEN)
    .map((part, i) =>
      i % 2 ? h("span", { class: "hidden", title: "One invisible character" }, part) : part,
    );

/** @type {(number: number) => string} */
export const count = (number) => number.toLocaleString("en-US");

/** @type {(number: number, noun: string) => string} */
export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @type {(ms: number) => string} */
export function duration(ms) {
  if (ms < 1000) return `${ms} ms`;
  if (ms < 120000) return `${+(ms / 1000).toFixed(1)} s`;
  return ms < 7200000 ? `${+(ms / 60000).toFixed(1)} min` : `${+(ms / 3600000).toFixed(1)} h`;
}

/**
 * @template T, K
 * @param {Iterable<T>} items
 * @param {(item: T) => K} keyOf
 * @returns {Map<K, T[]>}
 */
export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key).push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** @typedef {Record<string, string | undefined>} Place the view and its filters */

/** @type {(place: Place) => string} */
export const address = (place) =>
  `#${new URLSearchParams(Object.entries(place).flatMap(([k, v]) => (v ? [[k, v]] : [])))}`;

/** @type {(place: Place, ...children: Children[]) => HTMLAnchorElement} */
export const link = (place, ...children) => h("a", { href: address(place) }, ...children);
