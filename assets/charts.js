// Plots: a front with its band, a sweep's lines, and the trucks' timelines.
"use strict";

const WIDTH = 440;
const HEIGHT = 320;
const MARGIN = { left: 66, right: 14, top: 12, bottom: 44 };

/** @typedef {{at: (value: number) => number, ticks: number[], low: number, high: number}} Scale */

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

const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 5 });

/** @param {Scale} x @param {Scale} y @param {[string, string]} titles @param {string[] | null} names for the x axis's ticks @returns {SVGElement} */
function axes(x, y, titles, names = null) {
  const bottom = HEIGHT - MARGIN.bottom;
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "chart", role: "group", "aria-label": `${titles[1]} against ${titles[0]}` },
    x.ticks.flatMap((tick) => [
      svg("line", { x1: x.at(tick), x2: x.at(tick), y1: MARGIN.top, y2: bottom, class: "grid" }),
      svg("text", { x: x.at(tick), y: bottom + 16, "text-anchor": "middle" }, names ? names[tick] : SHORT.format(tick + 0)),
    ]),
    y.ticks.flatMap((tick) => [
      svg("line", { x1: MARGIN.left, x2: WIDTH - MARGIN.right, y1: y.at(tick), y2: y.at(tick), class: "grid" }),
      svg("text", { x: MARGIN.left - 6, y: y.at(tick) + 4, "text-anchor": "end" }, SHORT.format(tick + 0)),
    ]),
    svg("text", { x: (MARGIN.left + WIDTH) / 2, y: HEIGHT - 6, "text-anchor": "middle", class: "title" }, titles[0]),
    svg("text", { transform: `translate(12 ${bottom / 2}) rotate(-90)`, "text-anchor": "middle", class: "title" }, titles[1]),
  );
}

/** @typedef {{objectives: Record<string, number>, proved: boolean, open: string[], plan: object}} FrontPoint */
/** @typedef {{senses: Record<string, string>, tolerance: Record<string, number> | null, points: FrontPoint[], highlights: Record<string, number>}} Front */

/** The front in two of its objectives. Seen in any two, no plan lies beyond the band.
 * @param {Front} front @param {string} across @param {string} up @param {(position: number) => void} choose @returns {SVGElement} */
function frontPlot(front, across, up, choose) {
  const [signX, signY] = [across, up].map((name) => (front.senses[name] === "max" ? -1 : 1));
  const [shiftX, shiftY] = [signX * (front.tolerance?.[across] ?? 0), signY * (front.tolerance?.[up] ?? 0)];
  const points = front.points.map((point) => [point.objectives[across], point.objectives[up]]);
  const x = scale(points.flatMap(([value]) => [value, value - shiftX]), MARGIN.left, WIDTH - MARGIN.right);
  const y = scale(points.flatMap(([, value]) => [value, value - shiftY]), HEIGHT - MARGIN.bottom, MARGIN.top);
  const chart = axes(x, y, [`${across} (${signX > 0 ? "less" : "more"} is better)`, `${up} (${signY > 0 ? "less" : "more"} is better)`]);

  /** @type {number[][]} */ const corners = [];
  for (const point of [...points].sort((a, b) => signX * (a[0] - b[0]) || signY * (a[1] - b[1]))) {
    if (!corners.length || signY * point[1] < signY * corners[corners.length - 1][1]) corners.push(point);
  }
  const [worstX, worstY] = [signX > 0 ? x.high : x.low, signY > 0 ? y.high : y.low];
  const stairs = (/** @type {number} */ dx, /** @type {number} */ dy) => {
    const steps = corners.map(([a, b]) => `H${x.at(a - dx)}V${y.at(b - dy)}`).join("");
    return `M${x.at(worstX)},${y.at(worstY)}${steps}H${x.at(worstX)}Z`;
  };
  if (front.tolerance) chart.append(svg("path", { d: stairs(shiftX, shiftY) + stairs(0, 0), class: "band", "fill-rule": "evenodd" }));
  points.forEach(([a, b], position) => {
    const label = Object.entries(front.points[position].objectives).map(([name, value]) => `${name} ${number(value)}`).join(", ");
    const attributes = { cx: x.at(a), cy: y.at(b), r: points.length > 80 ? 3 : 4.5, class: "point", "data-point": position, onclick: () => choose(position) };
    chart.append(svg("circle", attributes, svg("title", {}, `Plan ${position}: ${label}`)));
  });
  return chart;
}

/** One objective against one varied key, with a line for each combination of the other keys.
 * @param {Row[]} rows @param {string[]} keys @param {string} key @param {string} objective @returns {HTMLElement} */
function sweepPlot(rows, keys, key, objective) {
  const solved = rows.filter((row) => typeof row[objective] === "number");
  const names = rows.every((row) => typeof row[key] === "number") ? null : [...new Set(rows.map((row) => String(row[key])))];
  const across = (/** @type {Row} */ row) => (names ? names.indexOf(String(row[key])) : Number(row[key]));
  const x = scale(rows.map(across), MARGIN.left, WIDTH - MARGIN.right);
  const y = scale(solved.map((row) => Number(row[objective])), HEIGHT - MARGIN.bottom, MARGIN.top);
  const chart = axes(x, y, [key, objective], names);
  const others = (/** @type {Row} */ row) => keys.filter((other) => other !== key).map((other) => `${other} = ${row[other]}`).join(", ");
  const series = [...new Set(solved.map(others))];
  series.forEach((label, position) => {
    const colour = COLOURS[position % COLOURS.length];
    const own = solved.filter((row) => others(row) === label).sort((a, b) => across(a) - across(b));
    const places = own.map((row) => [x.at(across(row)), y.at(Number(row[objective]))]);
    chart.append(svg("polyline", { points: places.join(" "), fill: "none", stroke: colour, "stroke-width": 2 }));
    places.forEach(([cx, cy], at) => chart.append(svg("circle", { cx, cy, r: 4, fill: colour }, svg("title", {}, `${key} = ${own[at][key]} ${label}: ${number(Number(own[at][objective]))}`))));
  });
  const named = keys.length > 1 && series.length <= COLOURS.length;
  return html("figure", {}, chart, named && legend(series.map((label, position) => [`background:${COLOURS[position]}`, label])));
}

/** @param {[string, Visit[]][]} trips @returns {HTMLElement} */
function timelines(trips) {
  const end = trips.reduce((end, [, visits]) => Math.max(end, visits[visits.length - 1].leaves), 1);
  const kinds = { driving: COLOURS[0], waiting: "#c9ced4", service: COLOURS[1] };
  const span = (/** @type {keyof kinds} */ kind, /** @type {number} */ from, /** @type {number} */ to, /** @type {string} */ id) =>
    to > from && html("span", { style: `left:${(100 * from) / end}%;width:${(100 * (to - from)) / end}%;background:${kinds[kind]}`, title: `${id}: ${kind} from minute ${number(from)} to ${number(to)}` });
  const row = (/** @type {[string, Visit[]]} */ [vehicle, visits]) => {
    const spans = visits.flatMap(({ id, arrives, starts, leaves }, position) => [
      span("driving", visits[position - 1]?.leaves ?? 0, arrives, id),
      span("waiting", arrives, starts, id),
      span("service", starts, leaves, id),
    ]);
    return { vehicle, [`minutes 0 to ${number(end)}`]: html("div", { class: "timeline" }, spans), takes: visits[visits.length - 1].leaves };
  };
  return section("Timeline of each truck", table(trips.map(row)), legend(Object.entries(kinds).map(([kind, colour]) => [`background:${colour}`, kind])));
}
