// A plan on a map, or as a diagram of flows if its instance has no places.
"use strict";

/** Of the facilities, by the order of their roles. */
const SHAPES = ["square", "diamond", "triangle"];
const FACILITY_RADIUS = 9;
const OTHER_DAY = "#c9ced4";
/** The plane is in metres, which is what the scale bar counts. */
const METRES_A_KM = 1000;

/** @param {Atlas} atlas @returns {boolean} */
function isPlaced(atlas) {
  return atlas.marks.every((mark) => mark.place);
}

/** Trips make no diagram of flows. @param {Atlas} atlas @param {Sketch | null | undefined} sketch @returns {boolean} */
function hasMap(atlas, sketch) {
  return !!sketch && (isPlaced(atlas) || !sketch.timelines.length);
}

/** Its longer side. @param {any} box @returns {number} */
function spanOf(box) {
  return Math.max(box.getEast() - box.getWest(), box.getNorth() - box.getSouth());
}

/** One column for each role, in the direction of flow. @param {Mark[]} marks @param {number} aspect @returns {LatLng[]} */
function inColumns(marks, aspect) {
  const roles = [...new Set(marks.map((mark) => mark.role))];
  const totals = roles.map((role) => marks.filter((mark) => mark.role === role).length);
  const seen = roles.map(() => 0);
  return marks.map((mark) => {
    const at = roles.indexOf(mark.role);
    return [-(seen[at]++ + 0.5) / totals[at], (0.8 * aspect * at) / Math.max(1, roles.length - 1)];
  });
}

class PlanMap {
  /** @param {Atlas} atlas @param {StreetData | null} background the streets to draw beneath */
  constructor(atlas, background) {
    this.atlas = atlas;
    this.background = background;
    this.placed = isPlaced(atlas);
    this.streets = atlas.streets && new Streets(atlas.streets);
    const lons = atlas.geographic && this.placed ? atlas.marks.map((mark) => Number(mark.place?.[0])) : [];
    /** Whether the places lie on both sides of the 180th meridian. */
    this.wraps = lons.some((lon) => lon > 90) && lons.some((lon) => lon < -90) && lons.every((lon) => Math.abs(lon) > 90);
    this.canvas = html("div", { class: "map", role: "img", "aria-label": "The plan; the tables give the same facts" });
    /** @type {any} */ this.map = null;
    /** @type {any} */ this.layers = null;
    /** @type {any} */ this.credit = null;
    /** @type {Labels | null} */ this.labels = null;
    /** @type {any[]} */ this.tripLines = [];
  }

  /** @param {LatLng} point @returns {LatLng} */
  unwrapped([lat, lon]) {
    return [lat, this.wraps && lon < 0 ? lon + 360 : lon];
  }

  /** @param {Mark[]} marks @returns {LatLng[]} */
  points(marks) {
    if (!this.placed) return inColumns(marks, this.canvas.clientWidth / this.canvas.clientHeight || 1);
    const unit = this.atlas.geographic ? 1 : METRES_A_KM;
    return marks.map(({ place }) => this.unwrapped([unit * Number(place?.[1]), unit * Number(place?.[0])]));
  }

  /** The box around the sources with their districts and the facilities near them, and that around all that any of these plans uses.
   * @param {Mark[][]} plans the marks of each @returns {any[]} */
  extents(plans) {
    const [sources, all] = [L.latLngBounds([]), L.latLngBounds([])];
    /** @type {LatLng[]} */ const facilities = [];
    for (const marks of plans) {
      this.points(marks).forEach((point, at) => {
        if (marks[at].role === marks[0].role) sources.extend(point);
        else if (marks[at].used || !this.placed) facilities.push(point);
      });
    }
    for (const point of this.atlas.outlines.flatMap(([, rings]) => rings.flatMap(unpack))) sources.extend(this.unwrapped(point));
    for (const piece of this.streets?.pieces ?? []) if (piece.length) all.extend(this.unwrapped(piece[0]));
    const [centre, reach] = [sources.getCenter(), spanOf(sources)];
    for (const [lat, lon] of facilities) {
      all.extend([lat, lon]);
      if (Math.max(Math.abs(lat - centre.lat), Math.abs(lon - centre.lng)) <= reach) sources.extend([lat, lon]);
    }
    return [sources, all.extend(sources)];
  }

  /** Leaflet needs its element to be in the page. @param {any} extent @param {boolean} hasZoomButtons */
  start(extent, hasZoomButtons) {
    const isEarth = this.placed && this.atlas.geographic;
    const options = { crs: isEarth ? L.CRS.EPSG3857 : L.CRS.Simple, renderer: L.canvas({ tolerance: 3 }), zoomSnap: 0, minZoom: isEarth ? 0 : -30, maxZoom: 22 };
    // The page must still scroll under a finger or a wheel, until the map is chosen.
    this.map = L.map(this.canvas, { ...options, zoomControl: hasZoomButtons, attributionControl: false, scrollWheelZoom: false, dragging: !L.Browser.mobile });
    this.canvas.addEventListener("click", () => [this.map.scrollWheelZoom, this.map.dragging].forEach((way) => way.enable()), true);
    const margins = { paddingTopLeft: [hasZoomButtons ? 58 : 22, 32], paddingBottomRight: [22, 32] };
    const fit = () => this.map.fitBounds(extent, { ...margins, maxZoom: isEarth ? 17 : this.placed ? 4 : 12, animate: false });
    fit();
    this.map.on("resize", fit);
    window.matchMedia("print").addEventListener("change", () => this.map.invalidateSize());

    this.credit = L.control.attribution({ prefix: false }).addTo(this.map);
    if (this.placed) L.control.scale({ imperial: false, position: "topright", maxWidth: 80 }).addTo(this.map);
    if (this.background) drawStreets(this.background, this.map, this.credit);
    this.layers = L.layerGroup().addTo(this.map);
    this.labels = new Labels(this.map);
  }

  /** Returns the entries of its legend. @param {Scene | null} scene @returns {[Child, string][]} */
  show(scene) {
    this.layers.clearLayers();
    if (!scene) {
      this.labels?.show([]);
      return [];
    }
    const points = this.points(scene.marks);
    this.drawDistricts(scene);
    const lines = [...this.drawFlows(scene, points), ...this.drawTrips(scene, points)];
    const radii = this.drawMarks(scene, points);
    const rank = (/** @type {number} */ at) => (scene.isSource(at) ? 1 : scene.marks[at].used ? 0 : 2);
    const order = scene.marks.map((_, at) => at).sort((a, b) => rank(a) - rank(b) || scene.marks[b].amount - scene.marks[a].amount);
    this.labels?.show(order.map((at) => ({ text: nameOf(scene.marks[at]), point: points[at], radius: radii[at], isFacility: rank(at) === 0 })));
    this.canvas.dataset.open = scene.marks.filter((_, at) => rank(at) === 0).map((mark) => mark.id).join(" ");
    return [...this.keyOfMarks(scene), ...lines];
  }

  /** @param {any} layer @param {() => string} text @returns {any} */
  add(layer, text) {
    return layer.bindTooltip(() => html("span", {}, text()), { sticky: true }).addTo(this.layers);
  }

  /** @param {Scene} scene */
  drawDistricts(scene) {
    for (const [mark, rings] of this.atlas.outlines) {
      const style = { color: "#fff", weight: 1, fillColor: scene.colours[mark] ?? GREY, fillOpacity: 0.3 };
      this.add(L.polygon(rings.map((ring) => unpack(ring).map((point) => this.unwrapped(point))), style), () => nameOf(scene.marks[mark]));
    }
    this.canvas.dataset.districts = String(this.atlas.outlines.length);
  }

  /** What is collected has the colour of its facility, and what is sent on is dark.
   * @param {Scene} scene @param {LatLng[]} points @returns {[Child, string][]} */
  drawFlows(scene, points) {
    const most = scene.flows.reduce((most, flow) => Math.max(most, flow.amount), Number.MIN_VALUE);
    const width = (/** @type {number} */ amount) => 0.7 + 3.8 * Math.sqrt(Math.min(1, amount / most));
    const onward = [...new Set(scene.flows.filter((flow) => flow.colour === INK).map((flow) => flow.kind))];
    /** @type {Map<string, [Traffic, object]>} */ const traffics = new Map();
    /** @type {Map<string, Child>} */ const key = new Map();
    for (const { kind, amount, path, km, isPipe, colour } of scene.flows) {
      const dash = colour === INK ? ["solid", "dashed", "dotted"][onward.indexOf(kind) % 3] : "solid";
      const style = { color: colour, opacity: colour === INK ? 0.6 : 0.7, dashArray: { dashed: "7 9", dotted: "1 8" }[dash] };
      const group = `${kind} ${colour}`;
      if (this.streets && !isPipe && !traffics.has(group)) traffics.set(group, [new Traffic(this.streets), style]);
      const shape = traffics.get(group)?.[0].add(path, amount, points) ?? path.map((mark) => points[mark]);
      const [from, to] = path.map((mark) => nameOf(scene.marks[mark]));
      const text = () => `From ${from} to ${to}: ${figure(this.atlas.weight, amount)}${km[0] === null ? "" : `, ${figure(KM, km[0])}`}`;
      this.add(L.polyline(shape, { ...style, weight: width(amount) }), text);
      key.set(kind, swatch(`line ${dash}`, colour === INK ? INK : GREY));
    }
    for (const [traffic, style] of traffics.values()) traffic.drawOn(this.layers, width, style);
    return [...key].map(([kind, sample]) => [sample, kind]);
  }

  /** @param {Scene} scene @param {LatLng[]} points @returns {[Child, string][]} */
  drawTrips(scene, points) {
    const kinds = [...new Set(scene.trips.map((trip) => trip.kind))];
    this.tripLines = scene.trips.map(({ kind, path, colour, title, amount }) => {
      const shape = this.streets?.route(path, points) ?? path.map((mark) => points[mark]);
      const style = { color: colour, opacity: 0.85, weight: 2.5, dashArray: kinds.indexOf(kind) ? "7 7" : null };
      return this.add(L.polyline(shape, style), () => `${title}: ${figure({ ...this.atlas.weight, period: "" }, amount)}`);
    });
    return kinds.map((kind, at) => [swatch(`line ${at ? "dashed" : "solid"}`, GREY), `${kind}, each in its own colour`]);
  }

  /** Fades all other trips, unless there are none of these. @param {number[]} trips */
  highlight(trips) {
    this.tripLines.forEach((line, at) => line.setStyle({ opacity: !trips.length || trips.includes(at) ? 0.85 : 0.12, weight: trips.includes(at) ? 4 : 2.5 }));
  }

  /** @param {Scene} scene @param {string} role @returns {string} */
  shapeOf(scene, role) {
    return SHAPES[(scene.roles.indexOf(role) - 1) % SHAPES.length];
  }

  /** Returns the radius of each. @param {Scene} scene @param {LatLng[]} points @returns {number[]} */
  drawMarks(scene, points) {
    const sources = scene.marks.filter((_, at) => scene.isSource(at));
    const heaviest = sources.reduce((most, mark) => Math.max(most, mark.amount), Number.MIN_VALUE);
    const largest = Math.max(1, Math.min(6, this.canvas.clientWidth / (14 * Math.sqrt(sources.length))));
    return scene.marks.map((mark, at) => {
      const text = () => `${capitalised(mark.role)} ${nameOf(mark)}: ${mark.used || scene.isSource(at) ? figure(scene.days.length && scene.isSource(at) ? { ...this.atlas.weight, period: "a visit" } : this.atlas.weight, mark.amount) : "not used"}`;
      if (scene.isSource(at)) {
        const radius = 1.2 + largest * Math.sqrt(mark.amount / heaviest);
        const fill = mark.used ? { color: "#fff", weight: 0.6, fillColor: scene.colours[at] ?? (scene.days.length ? OTHER_DAY : GREY) } : { color: GREY, weight: 1, fillColor: "#fff" };
        this.add(L.circleMarker(points[at], { ...fill, radius, fillOpacity: 1 }), text);
        return radius;
      }
      if (!mark.used) {
        this.add(L.circleMarker(points[at], { radius: 3.5, color: INK, weight: 1, fillColor: "#fff", fillOpacity: 1 }), text);
        return 3.5;
      }
      const icon = L.divIcon({ className: "facility", iconSize: [16, 16], html: swatch(this.shapeOf(scene, mark.role), scene.colours[at] ?? INK) });
      this.add(L.marker(points[at], { icon, keyboard: false }), text);
      return FACILITY_RADIUS;
    });
  }

  /** @param {Scene} scene @returns {[Child, string][]} */
  keyOfMarks(scene) {
    const [source, ...facilities] = scene.roles;
    const has = (/** @type {string} */ role, /** @type {boolean} */ used) => scene.marks.some((mark) => mark.role === role && mark.used === used);
    const isColoured = (/** @type {string} */ role) => scene.marks.some((mark, at) => mark.role === role && scene.colours[at]);
    /** @type {[Child, string][]} */
    const key = [[swatch("dot", GREY), `${source}, sized by its waste and coloured by ${scene.trips.length ? (scene.trips[0].kind === "shift" ? "its shift" : "its trip") : "where that goes"}`]];
    const isForAnotherDay = (/** @type {Mark} */ mark, /** @type {number} */ at) => scene.isSource(at) && mark.used && !scene.colours[at];
    if (scene.days.length && scene.marks.some(isForAnotherDay)) key.push([swatch("dot", OTHER_DAY), `${source} of another day`]);
    if (has(source, false)) key.push([swatch("ring", GREY), `${source} that is left`]);
    for (const role of facilities.filter((role) => has(role, true))) key.push([swatch(this.shapeOf(scene, role), isColoured(role) ? GREY : INK), role]);
    if (facilities.some((role) => has(role, false))) key.push([swatch("ring", INK), "site that is not used"]);
    return key;
  }
}
