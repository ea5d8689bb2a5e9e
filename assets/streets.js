// The streets beneath a plan, and the ways along them.
"use strict";

/** @typedef {[number, number]} LatLng */
/** @typedef {{credit: string, major: number[][], minor: number[][], pieces: number[][], steps: [number, number | null][], ways: [number, number, number][]}} StreetData */

const PER_DEGREE = 1e5;
const COPYRIGHT_PAGE = "https://www.openstreetmap.org/copyright";

/** From a first point and the steps after it. @param {number[]} numbers @returns {LatLng[]} */
function unpack(numbers) {
  /** @type {LatLng[]} */ const points = [];
  let [lon, lat] = [0, 0];
  for (let at = 0; at < numbers.length; at += 2) {
    lon += numbers[at];
    lat += numbers[at + 1];
    points.push([lat / PER_DEGREE, lon / PER_DEGREE]);
  }
  return points;
}

/** They get a canvas of their own, so that another plan does not draw them again.
 * @param {StreetData} data @param {any} map @param {any} credit */
function drawStreets(data, map, credit) {
  map.createPane("streets").style.zIndex = 300;
  const style = { renderer: L.canvas({ pane: "streets" }), interactive: false };
  L.polyline(data.minor.map(unpack), { ...style, color: "#dde1e6", weight: 1 }).addTo(map);
  L.polyline(data.major.map(unpack), { ...style, color: "#cbd1d8", weight: 2 }).addTo(map);
  credit.addAttribution(html("a", { href: COPYRIGHT_PAGE }, data.credit).outerHTML);
}

class Streets {
  /** @param {StreetData} data */
  constructor(data) {
    this.data = data;
    this.pieces = data.pieces.map(unpack);
    this.firstSteps = new Map(data.ways.map(([from, to, step]) => [`${from} ${to}`, step]));
  }

  /** The steps from one mark to another; none if that way is straight. @param {number} from @param {number} to @returns {number[]} */
  steps(from, to) {
    const steps = [];
    for (let step = this.firstSteps.get(`${from} ${to}`) ?? null; step !== null; step = this.data.steps[step][1]) steps.push(step);
    return steps;
  }

  /** @param {number} step @returns {LatLng[]} */
  shape(step) {
    return this.pieces[this.data.steps[step][0]];
  }

  /** A trip through these marks. @param {number[]} path @param {LatLng[]} points @returns {LatLng[]} */
  route(path, points) {
    const between = (/** @type {number} */ at) => (at ? this.steps(path[at - 1], path[at]).flatMap((step) => this.shape(step)) : []);
    return path.flatMap((mark, at) => [...between(at), points[mark]]);
  }
}

/** Flows of one kind along the streets. Where they share their way to a place, they are one line of their sum. */
class Traffic {
  /** @param {Streets} streets */
  constructor(streets) {
    this.streets = streets;
    /** @type {Map<number, number>} */ this.amounts = new Map();
  }

  /** Returns what is left to draw of the flow: from its ends to their roads.
   * @param {number[]} path @param {number} amount @param {LatLng[]} points @returns {LatLng[][]} */
  add([from, to], amount, points) {
    const steps = this.streets.steps(from, to);
    if (!steps.length) return [[points[from], points[to]]];
    for (const step of steps) this.amounts.set(step, (this.amounts.get(step) ?? 0) + amount);
    const [first, last] = [this.streets.shape(steps[0]), this.streets.shape(steps[steps.length - 1])];
    return [[points[from], first[0]], [last[last.length - 1], points[to]]];
  }

  /** One layer for each half pixel of width, as a layer for each street would be slow.
   * @param {any} layers @param {(amount: number) => number} width @param {object} style */
  drawOn(layers, width, style) {
    /** @type {Map<number, LatLng[][]>} */ const byWidth = new Map();
    for (const [step, amount] of this.amounts) {
      const weight = Math.round(2 * width(amount)) / 2;
      if (!byWidth.has(weight)) byWidth.set(weight, []);
      byWidth.get(weight)?.push(this.streets.shape(step));
    }
    for (const [weight, shapes] of byWidth) L.polyline(shapes, { ...style, weight, interactive: false }).addTo(layers);
  }
}
