// Plots: a front with its band, and a sweep's lines.
"use strict";

const WIDTH = 440;
const HEIGHT = 340;
const MARGIN = { left: 52, right: 22, top: 30, bottom: 46 };
const BAND_COLOUR = "#f3cf80";
/** A sweep's axis names each value, if no two stand closer than this many pixels. */
const TICK_ROOM = 36;

/** @typedef {{at: (value: number) => number, ticks: number[], low: number, high: number}} Scale */
/** @typedef {{scale: Scale, title: string, label: (tick: number) => string}} DrawnAxis */

/** @param {number[]} values @param {number} from @param {number} to @returns {Scale} */
function scale(values, from, to) {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const pad = 0.06 * (most - least > 1e-9 * Math.abs(most) ? most - least : Math.abs(most) || 1);
  const [low, high] = [least - pad, most + pad];
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const steps = [1, 2, 5, 10].map((factor) => factor * power).filter((step) => step >= 1 || !values.every(Number.isInteger));
  const step = steps.find((step) => (high - low) / step <= 6) ?? 1;
  const ticks = [];
  for (let tick = Math.ceil(low / step); tick * step <= high; tick++) ticks.push(tick * step);
  return { at: (value) => from + ((value - low) / (high - low)) * (to - from), ticks, low, high };
}

/** Millions and their like go into the title. @param {Scale} scale @param {Column} column @returns {DrawnAxis} */
function axisOf(scale, { label, unit }) {
  const [size, word] = magnitude(Math.max(Math.abs(scale.low), Math.abs(scale.high)));
  const heading = unitHeading(unit, word);
  return { scale, title: heading ? `${label} (${heading})` : label, label: (tick) => ALL_DIGITS.format(tick / size + 0) };
}

/** @param {number[]} values @param {Column} column @returns {DrawnAxis} */
function upwards(values, column) {
  return axisOf(scale(values, HEIGHT - MARGIN.bottom, MARGIN.top), column);
}

/** The left margin grows with the labels. @param {number[]} values @param {DrawnAxis} y @returns {Scale} */
function sideways(values, y) {
  const letters = Math.max(0, ...y.scale.ticks.map((tick) => y.label(tick).length));
  return scale(values, Math.max(MARGIN.left, 12 + 7 * letters), WIDTH - MARGIN.right);
}

/** @param {DrawnAxis} x @param {DrawnAxis} y @returns {SVGElement} */
function axes(x, y) {
  const [left, bottom] = [x.scale.at(x.scale.low), HEIGHT - MARGIN.bottom];
  const title = (/** @type {string} */ text, /** @type {object} */ place) =>
    svg("text", { ...place, class: "title", ...(text.length > 60 ? { textLength: WIDTH - 4, lengthAdjust: "spacingAndGlyphs" } : {}) }, text);
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "chart", role: "group", "aria-label": `${y.title} against ${x.title}` },
    x.scale.ticks.flatMap((tick) => [
      svg("line", { x1: x.scale.at(tick), x2: x.scale.at(tick), y1: MARGIN.top, y2: bottom, class: "grid" }),
      svg("text", { x: x.scale.at(tick), y: bottom + 17, "text-anchor": "middle", class: "across" }, x.label(tick)),
    ]),
    y.scale.ticks.flatMap((tick) => [
      svg("line", { x1: left, x2: WIDTH - MARGIN.right, y1: y.scale.at(tick), y2: y.scale.at(tick), class: "grid" }),
      svg("text", { x: left - 6, y: y.scale.at(tick) + 4, "text-anchor": "end" }, y.label(tick)),
    ]),
    title(x.title, { x: WIDTH - 2, y: HEIGHT - 6, "text-anchor": "end" }),
    title(y.title, { x: 2, y: 15 }),
  );
}

/** @typedef {Column & {is_maximised: boolean, tolerance: number | null}} Axis */
/** @typedef {{values: number[], sentences: string[]}} Point */

/** @param {Axis[]} all @param {Point} point @returns {string} */
function describePoint(all, point) {
  return all.map((axis, at) => `${axis.label.toLowerCase()} ${figure(axis.unit, point.values[at])}`).join(", ");
}

/** From dark for the best to light for the worst. @param {number} share @returns {string} */
function shade(share) {
  return `hsl(205 80% ${18 + 52 * share}%)`;
}

/** The front in two of its objectives. Seen in any two, no plan lies beyond the band. A third gives the shades.
 * @param {Axis[]} all @param {Point[]} front @param {number[]} pair @param {(position: number) => void} choose @returns {HTMLElement} */
function frontPlot(all, front, pair, choose) {
  const [across, up] = pair.map((at) => all[at]);
  const [signX, signY] = [across, up].map((axis) => (axis.is_maximised ? -1 : 1));
  const [shiftX, shiftY] = [signX * (across.tolerance ?? 0), signY * (up.tolerance ?? 0)];
  const points = front.map((point) => pair.map((at) => point.values[at]));
  const vertical = upwards(points.flatMap(([, value]) => [value, value - shiftY]), up);
  const [x, y] = [sideways(points.flatMap(([value]) => [value, value - shiftX]), vertical), vertical.scale];
  const chart = axes(axisOf(x, across), vertical);

  /** @type {number[][]} */ const corners = [];
  for (const point of [...points].sort((a, b) => signX * (a[0] - b[0]) || signY * (a[1] - b[1]))) {
    if (!corners.length || signY * point[1] < signY * corners[corners.length - 1][1]) corners.push(point);
  }
  const [worstX, worstY] = [signX > 0 ? x.high : x.low, signY > 0 ? y.high : y.low];
  const stairs = (/** @type {number} */ dx, /** @type {number} */ dy) => {
    const steps = corners.map(([a, b]) => `H${x.at(a - dx)}V${y.at(b - dy)}`).join("");
    return `M${x.at(worstX)},${y.at(worstY)}${steps}H${x.at(worstX)}Z`;
  };
  const hasBand = across.tolerance !== null;
  if (hasBand) chart.append(svg("path", { d: stairs(shiftX, shiftY) + stairs(0, 0), class: "band", fill: BAND_COLOUR, "fill-rule": "evenodd" }));

  const third = all.length === 3 ? 3 - pair[0] - pair[1] : null;
  const thirds = third === null ? [] : front.map((point) => point.values[third]).sort((a, b) => (all[third].is_maximised ? b - a : a - b));
  const [best, worst] = [thirds[0], thirds[thirds.length - 1]];
  points.forEach(([a, b], position) => {
    const fill = third === null ? COLOURS[0] : shade((front[position].values[third] - best) / (worst - best) || 0);
    const attributes = { cx: x.at(a), cy: y.at(b), r: points.length > 80 ? 3 : 4.5, fill, class: "point", "data-point": position, onclick: () => choose(position) };
    chart.append(svg("circle", attributes, svg("title", {}, `Plan ${position + 1}: ${describePoint(all, front[position])}`)));
  });

  const better = `${signY > 0 ? "bottom" : "top"} ${signX > 0 ? "left" : "right"}`;
  /** @type {[Child, string][]} */ const key = [[swatch("dot", COLOURS[0]), `a plan, better towards the ${better}; choose one`]];
  if (third !== null && best !== worst) key.push(...[best, worst].map((value, at) => /** @type {[Child, string]} */ ([swatch("dot", shade(at)), `${all[third].label.toLowerCase()} of ${figure(all[third].unit, value)}`])));
  if (shiftX || shiftY) key.push([swatch("area", BAND_COLOUR), "where a better plan could still lie"]);
  return html("figure", {}, chart, legend(key));
}

/** 120 for "120%". @param {Cell} value @returns {number} */
function percentage(value) {
  return typeof value === "string" && /^.+%$/.test(value) ? Number(value.slice(0, -1)) : NaN;
}

/** It is to scale if all values are numbers, or all are percentages. Returns it with each value's position.
 * @param {Cell[]} values @param {Column} key @param {DrawnAxis} y @returns {[DrawnAxis, (value: Cell) => number]} */
function sweepAxis(values, key, y) {
  const arePercentages = values.every((value) => Number.isFinite(percentage(value)));
  if (!arePercentages && values.some((value) => typeof value !== "number")) {
    const across = sideways(values.map((_, at) => at), y);
    return [{ scale: across, title: key.label, label: (tick) => textOf(key, values[tick] ?? "") }, (value) => values.indexOf(value)];
  }
  const number = arePercentages ? percentage : Number;
  const numbers = values.map(number).sort((a, b) => a - b);
  const across = sideways(numbers, y);
  const haveRoom = numbers.every((value, at) => !at || across.at(value) - across.at(numbers[at - 1]) >= TICK_ROOM + 4 * String(value).length);
  const axis = axisOf({ ...across, ticks: haveRoom ? numbers : across.ticks }, key);
  return [arePercentages ? { ...axis, label: (tick) => `${ALL_DIGITS.format(tick)}%` } : axis, number];
}

/** One objective against one varied key, with a line for each combination of the other keys.
 * @param {Table} runs @param {number} keys how many of the first columns they are @param {number} key @param {number} objective @returns {HTMLElement} */
function sweepPlot({ columns, rows }, keys, key, objective) {
  const solved = rows.filter((row) => typeof row[objective] === "number");
  const y = upwards(solved.map((row) => Number(row[objective])), columns[objective]);
  const [x, position] = sweepAxis([...new Set(rows.map((row) => row[key]))], columns[key], y);
  const chart = axes(x, y);
  const setting = (/** @type {Cell[]} */ row, /** @type {number} */ at) => `${columns[at].label}: ${textOf(columns[at], row[at])}`;
  const others = (/** @type {Cell[]} */ row) => [...Array(keys).keys()].filter((at) => at !== key).map((at) => setting(row, at)).join("; ");
  const series = [...new Set(solved.map(others))];
  series.forEach((label, at) => {
    const own = rows.filter((row) => others(row) === label).sort((a, b) => position(a[key]) - position(b[key]));
    const places = own.map((row) => (solved.includes(row) ? [x.scale.at(position(row[key])), y.scale.at(Number(row[objective]))] : null));
    // A run without a plan breaks the line.
    const d = places.map((place, step) => (place ? `${places[step - 1] ? "L" : "M"}${place}` : "")).join("");
    chart.append(svg("path", { d, fill: "none", stroke: colourAt(at), "stroke-width": 2 }));
    places.forEach((place, step) => {
      const title = svg("title", {}, `${joined(setting(own[step], key), label)} → ${figure(columns[objective].unit, Number(own[step][objective]))}`);
      if (place) chart.append(svg("circle", { cx: place[0], cy: place[1], r: 4, fill: colourAt(at) }, title));
    });
  });
  const hopeless = [...new Set(rows.map((row) => row[key]))].filter((value) => solved.every((row) => row[key] !== value));
  for (const value of hopeless) chart.append(svg("text", { x: x.scale.at(position(value)), y: HEIGHT - MARGIN.bottom - 6, "text-anchor": "middle", class: "none" }, "×"));
  /** @type {[Child, string][]} */ const entries = keys > 1 && series.length <= COLOURS.length ? series.map((label, at) => [swatch("dot", colourAt(at)), label]) : [];
  if (hopeless.length) entries.push([null, "× no plan"]);
  return html("figure", {}, chart, legend(entries));
}
