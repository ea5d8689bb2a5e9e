// Elements. Text only ever enters the page as text nodes, so users' ids cannot become markup.
"use strict";

/** @typedef {Node | string | null | undefined | false} Child */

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

/** @param {string} text @returns {string} */
function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The words between backticks are what one types, and no line ends between a currency and its figure.
 * @param {string} text @returns {Child[]} */
function typeset(text) {
  const unbroken = (/** @type {string} */ words) => words.split(/((?:[€£₹₩]|US\$|\b[A-Z]{3}) -?\d[\d,.]*)/).map((part, at) => (at % 2 ? html("span", { class: "unbroken" }, part) : part));
  return text.split(/`([^`]+)`/).flatMap((part, at) => (at % 2 ? [html("code", {}, part)] : unbroken(part)));
}

/** @param {string[]} sentences @returns {HTMLElement[]} */
function paragraphs(sentences) {
  return sentences.map((sentence) => html("p", {}, typeset(sentence)));
}

/** @param {string} title @param {...(Child | Child[])} content @returns {HTMLElement} */
function section(title, ...content) {
  return html("section", {}, html("h2", {}, title), ...content);
}

/** @param {[Child, string][]} entries each a swatch and its label @returns {HTMLElement} */
function legend(entries) {
  return html("ul", { class: "legend" }, entries.map(([swatch, label]) => html("li", {}, swatch, label)));
}

/** @param {string} shape a class of the style sheet @param {string} colour @returns {HTMLElement} */
function swatch(shape, colour) {
  return html("i", { class: `swatch ${shape}`, style: `--colour:${colour}` });
}

/** The file is made on request, as a front has hundreds.
 * @param {string} label @param {string} file @param {() => Blob} content @returns {HTMLElement} */
function download(label, file, content) {
  const link = html("a", { class: "button", href: "#", download: file }, label);
  link.addEventListener("click", () => link.setAttribute("href", URL.createObjectURL(content())));
  return link;
}

/** Okabe and Ito's colours and then some of Tol's, which people with any common colour blindness can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#999933", "#332288", "#8c564b"];
/** Hues that follow each other by this many degrees never repeat. */
const GOLDEN_ANGLE = 137.5;

/** @param {number} position @returns {string} */
function colourAt(position) {
  return COLOURS[position] ?? `hsl(${(GOLDEN_ANGLE * position) % 360} 62% ${position % 2 ? 36 : 50}%)`;
}
