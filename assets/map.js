// A plan on a map, or as a flow diagram if its instance has no places.
"use strict";

/** @typedef {{id: string, role: string, place: [number, number] | null, amount: number, used: boolean}} Mark */
/** @typedef {{id: string, arrives: number, starts: number, leaves: number}} Visit */
/** @typedef {{summary: Row, mark_count: number, marks: [number, Mark][], lines: [number, number, number[]][], timelines: [string, Visit[]][]}} View */
/** @typedef {{geographic: boolean, marks: Mark[], line_kinds: string[], plans: View[], streets?: StreetData, pipes?: number[]}} Views */

const SOURCE_COLOUR = "#5b6570";

/** @param {Views} views @param {View} view @returns {Mark[]} */
function marksOf(views, view) {
  const marks = views.marks.slice(0, view.mark_count);
  for (const [position, mark] of view.marks) marks[position] = mark;
  return marks;
}

/** One column for each role, in the direction of flow. @param {Mark[]} marks @param {string[]} roles @returns {[number, number][]} */
function columns(marks, roles) {
  const totals = roles.map((role) => marks.filter((mark) => mark.role === role).length);
  const seen = roles.map(() => 0);
  return marks.map((mark) => {
    const column = roles.indexOf(mark.role);
    return [(-1000 * (seen[column]++ + 0.5)) / totals[column], (1600 * column) / Math.max(1, roles.length - 1)];
  });
}

class PlanMap {
  /** @param {Views} views */
  constructor(views) {
    this.views = views;
    this.streets = views.streets && new Streets(views.streets);
    this.placed = views.marks.every((mark) => mark.place);
    this.canvas = html("div", { id: "map", role: "img", "aria-label": "The plan; the tables below give the same facts" });
    this.key = html("div");
    this.element = section(this.placed ? "Map" : "Flows", this.canvas, this.key);
    /** @type {any} */ this.map = null;
    /** @type {any} */ this.layers = null;
    /** @type {any} */ this.bounds = null;
  }

  /** Leaflet needs its element to be in the page, so this waits for the first plan. @param {[number, number][]} points */
  start(points) {
    const crs = this.placed && this.views.geographic ? L.CRS.EPSG3857 : L.CRS.Simple;
    this.map = L.map(this.canvas, { crs, renderer: L.canvas({ tolerance: 4 }), attributionControl: false, zoomSnap: 0, minZoom: -30, maxZoom: 22 });
    this.layers = L.layerGroup().addTo(this.map);
    if (this.placed) L.control.scale({ imperial: false }).addTo(this.map);
    const fit = () => this.map.invalidateSize().fitBounds(L.latLngBounds(points), { padding: [60, 36], maxZoom: crs === L.CRS.Simple ? 4 : 17, animate: false });
    fit();
    this.streets?.drawOn(this.map);
    window.matchMedia("print").addEventListener("change", fit);
  }

  /** @param {View} view */
  show(view) {
    const marks = marksOf(this.views, view);
    const roles = [...new Set(marks.map((mark) => mark.role))];
    // The plane is in metres, which is what the scale bar counts.
    const unit = this.views.geographic ? 1 : 1000;
    /** @type {[number, number][]} */
    const points = this.placed ? marks.map(({ place }) => [unit * (place?.[1] ?? 0), unit * (place?.[0] ?? 0)]) : columns(marks, roles);
    if (!this.map) this.start(this.placed ? nearSources(marks, points, roles[0]) : points);
    this.layers.clearLayers();
    const swatches = [...this.drawLines(view, marks, points), ...this.drawMarks(marks, points, roles)];
    this.key.replaceChildren(legend(swatches));
    this.canvas.dataset.open = marks.filter((mark) => mark.used && mark.role !== roles[0]).map((mark) => mark.id).join(" ");
  }

  /** @param {View} view @param {Mark[]} marks @param {[number, number][]} points @returns {[string, string][]} */
  drawLines(view, marks, points) {
    const most = view.lines.reduce((most, line) => Math.max(most, line[1]), 1e-12);
    /** @type {Map<string, string>} */ const swatches = new Map();
    const width = (/** @type {number} */ amount) => 0.7 + 4 * Math.sqrt(Math.min(1, amount / most));
    /** @type {Map<number, [Traffic, object]>} */ const traffics = new Map();
    view.lines.forEach(([kind, amount, path], position) => {
      const name = this.views.line_kinds[kind];
      const isTrip = path.length > 2;
      const color = isTrip ? COLOURS[position % COLOURS.length] : kind === 0 ? "#8a96a3" : COLOURS[(kind - 1) % COLOURS.length];
      const dashed = isTrip ? kind > 0 : name.startsWith("road");
      const ends = isTrip ? view.timelines[position]?.[0] : `${marks[path[0]].id} → ${marks[path[path.length - 1]].id}`;
      const style = { color, opacity: 0.75, dashArray: dashed ? "6 5" : null };
      const streets = this.views.pipes?.includes(kind) ? undefined : this.streets;
      if (streets && !isTrip && !traffics.has(kind)) traffics.set(kind, [new Traffic(streets), style]);
      const shape = traffics.get(kind)?.[0].add(path, amount, points) ?? streets?.route(path, points) ?? path.map((mark) => points[mark]);
      L.polyline(shape, { ...style, weight: isTrip ? 2 : width(amount) })
        .bindTooltip(() => html("span", {}, `${name} ${ends}: ${number(amount)}`), { sticky: true })
        .addTo(this.layers);
      swatches.set(name, `height:0;width:22px;border-radius:0;border-top:3px ${dashed ? "dashed" : "solid"} ${isTrip ? SOURCE_COLOUR : color}`);
    });
    for (const [traffic, style] of traffics.values()) traffic.drawOn(this.layers, width, style);
    return [...swatches].map(([name, style]) => [style, name]);
  }

  /** @param {Mark[]} marks @param {[number, number][]} points @param {string[]} roles @returns {[string, string][]} */
  drawMarks(marks, points, roles) {
    const sources = marks.filter((mark) => mark.role === roles[0]);
    const heaviest = sources.reduce((most, mark) => Math.max(most, mark.amount), 1e-12);
    const largest = Math.max(2.5, Math.min(9, 70 / Math.sqrt(sources.length)));
    const labelled = marks.filter((mark) => mark.role !== roles[0] && mark.used).length <= 20;
    /** @type {Map<string, string>} */ const swatches = new Map();
    // Unused sites first, so that none hides one in use.
    const order = marks.map((_, position) => position).sort((a, b) => Number(marks[a].used) - Number(marks[b].used));
    for (const position of order) {
      const { id, role, amount, used } = marks[position];
      const level = roles.indexOf(role);
      const color = level === 0 ? SOURCE_COLOUR : COLOURS[(level - 1) % COLOURS.length];
      const radius = level === 0 ? 1 + largest * Math.sqrt(amount / heaviest) : used ? 9 : 4.5;
      L.circleMarker(points[position], { radius, color: used ? "#fff" : color, weight: used && level === 0 ? 0.5 : 1.5, fillColor: used ? color : "#fff", fillOpacity: level === 0 ? 0.8 : 1 })
        .bindTooltip(() => html("span", {}, `${role} ${id}: ${used || level === 0 ? number(amount) : "not used"}`))
        .addTo(this.layers);
      if ((level > 0 && used && labelled) || (!this.placed && marks.length <= 60)) {
        L.tooltip({ permanent: true, direction: "top", offset: [0, -4], className: "name" }).setLatLng(points[position]).setContent(html("span", {}, id)).addTo(this.layers);
      }
      swatches.set(used ? (level === 0 ? `${role}, sized by its waste` : role) : `${role}, not used`, used ? `background:${color}` : `border:2px solid ${color}`);
    }
    return [...swatches].sort().map(([name, style]) => [style, name]);
  }
}

/** What the map shows at first: all but the sites so far off that the sources would shrink to a dot.
 * @param {Mark[]} marks @param {[number, number][]} points @param {string} sourceRole @returns {[number, number][]} */
function nearSources(marks, points, sourceRole) {
  const around = L.latLngBounds(points.filter((_, position) => marks[position].role === sourceRole));
  if (around.getNorthEast().equals(around.getSouthWest())) return points;
  const wider = around.pad(0.7);
  return points.filter((point) => wider.contains(point));
}
