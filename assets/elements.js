// Elements and tables. Text only ever enters the page as text nodes, so users' ids cannot become markup.
"use strict";

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, unknown>} Row */

/** Okabe and Ito's colours, which people with any common colour blindness can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const ROWS_AT_FIRST = 25;

/** @param {Element} element @param {Record<string, any>} attributes @param {(Child | Child[])[]} children @returns {any} */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/** @param {string} tag @param {Record<string, any>} attributes @param {...(Child | Child[])} children @returns {HTMLElement} */
function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Record<string, any>} attributes @param {...(Child | Child[])} children @returns {SVGElement} */
function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const LARGE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SMALL = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

/** @param {number} value @returns {string} */
function number(value) {
  return (Math.abs(value) >= 1000 ? LARGE : SMALL).format(value + 0);
}

/** @param {string} name @returns {string} */
function heading(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

/** @param {number} share @param {string} label @returns {HTMLElement} */
function bar(share, label) {
  const width = `width:${100 * Math.min(1, Math.abs(share))}%`;
  return html("span", { class: "bar" }, html("span", { class: "track" }, html("span", { style: width })), label);
}

/** @param {string} column @param {unknown} value @returns {HTMLElement} */
function cell(column, value) {
  if (value instanceof Node) return html("td", {}, value);
  if (typeof value !== "number") return html("td", {}, value === null || value === undefined ? "–" : String(value));
  if (column === "use" || column.endsWith("share")) return html("td", {}, bar(value, `${(100 * value).toFixed(1)}%`));
  return html("td", { class: "number" }, column === "gap" ? `${(100 * value).toPrecision(2)}%` : number(value));
}

/** A table that shows its first rows, and the rest on request or on paper. @param {Row[]} rows @returns {HTMLElement} */
function table(rows) {
  const filled = (/** @type {string} */ name) => rows.some((row) => row[name] !== null && row[name] !== undefined && row[name] !== "");
  const names = [...new Set(rows.flatMap(Object.keys))].filter(filled);
  const numeric = (/** @type {string} */ name) => name !== "use" && !name.endsWith("share") && rows.some((row) => typeof row[name] === "number");
  const head = html("tr", {}, names.map((name) => html("th", { class: numeric(name) ? "number" : "" }, heading(name))));
  const body = rows.map((row, position) => html("tr", { class: position < ROWS_AT_FIRST ? "" : "more" }, names.map((name) => cell(name, row[name]))));
  const box = html("div", { class: "table" }, html("table", {}, html("thead", {}, head), html("tbody", {}, body)));
  if (rows.length > ROWS_AT_FIRST) box.append(html("button", { onclick: () => box.classList.add("all") }, `Show all ${rows.length} rows`));
  return box;
}

/** @param {string} title @param {...(Child | Child[])} content @returns {HTMLElement} */
function section(title, ...content) {
  return html("section", {}, html("h2", {}, title), ...content);
}

/** @param {[string, string][]} entries each a style for its swatch, and a label @returns {HTMLElement} */
function legend(entries) {
  return html("ul", { class: "legend" }, entries.map(([style, label]) => html("li", {}, html("i", { style }), label)));
}
