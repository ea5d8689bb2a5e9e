// One plan as marks, flows and trips, with the colours that tell who goes where.
"use strict";

/** @typedef {{id: string, name?: string, role: string, place: [number, number] | null, amount: number, used: boolean}} Mark */
/** @typedef {{id: string, arrives: number, starts: number, leaves: number, load?: number, rest?: [number, number]}} Visit */
/** @typedef {{geographic: boolean, marks: Mark[], line_kinds: string[], pipes: number[], streets: StreetData | null, outlines: [number, number[][]][], weight: Unit, vehicles: [string, string][]}} Atlas */
/** @typedef {{mark_count: number, marks: [number, Mark][], lines: [number, number, number[]][], km: (number | null)[], timelines: [string, Visit[]][], days: number[]}} Sketch */
/** @typedef {{kind: string, amount: number, path: number[], km: (number | null)[], isPipe: boolean, colour: string}} Line */
/** @typedef {Line & {number: number, day: number | undefined, title: string, vehicle: Cell, visits: Visit[]}} Trip */

const GREY = "#7b8591";
const INK = "#1c2430";

/** @param {Mark} mark @returns {string} */
function nameOf(mark) {
  return mark.name ?? mark.id;
}

/** @param {Mark} mark @returns {Cell} */
function cellOf(mark) {
  return mark.name ? { id: mark.id, name: mark.name } : mark.id;
}

/** @param {(number | null)[]} km @returns {number | null} */
function totalKm(km) {
  return km.includes(null) || !km.length ? null : km.reduce((sum, part) => Number(sum) + Number(part));
}

/** A facility keeps its colour on all maps of a page. @type {Map<string, string>} */
const facilityColours = new Map();

/** @param {Mark} mark @returns {string} */
function facilityColour({ role, id }) {
  const key = `${role} ${id}`;
  if (!facilityColours.has(key)) facilityColours.set(key, colourAt(facilityColours.size));
  return String(facilityColours.get(key));
}

/** @param {Atlas} atlas @param {Sketch} sketch @returns {Mark[]} */
function marksOf(atlas, sketch) {
  const marks = atlas.marks.slice(0, sketch.mark_count);
  for (const [position, mark] of sketch.marks) marks[position] = mark;
  return marks;
}

class Scene {
  /** @param {Atlas} atlas @param {Sketch} sketch */
  constructor(atlas, sketch) {
    this.atlas = atlas;
    this.marks = marksOf(atlas, sketch);
    this.roles = [...new Set(this.marks.map((mark) => mark.role))];
    /** By mark: that of its facility or its trip, or none. @type {(string | undefined)[]} */
    this.colours = [];
    /** @type {Line[]} */ this.flows = [];
    /** @type {Trip[]} */ this.allTrips = [];
    /** Those on which any trip is made, if the plan has several. */
    this.days = [...new Set(sketch.days)].sort((a, b) => a - b);
    /** The one that is shown, with its trips. @type {number | undefined} */ this.day = undefined;
    /** @type {Trip[]} */ this.trips = [];
    /** @type {(() => void)[]} */ this.onNewDay = [];
    let hops = 0;
    sketch.lines.forEach(([kind, amount, path], position) => {
      const km = path.slice(1).map(() => sketch.km[hops++] ?? null);
      const line = { kind: atlas.line_kinds[kind], amount, path, km, isPipe: atlas.pipes.includes(kind), colour: INK };
      if (position < sketch.timelines.length || path.length > 2) this.addTrip(line, sketch.days[position], sketch.timelines[position]);
      else if (path.length === 2) this.flows.push(line);
    });
    this.showDay(this.days[0]);
  }

  /** @param {number | undefined} day */
  showDay(day) {
    [this.day, this.trips, this.colours] = [day, this.allTrips.filter((trip) => trip.day === day), []];
    for (const { path, colour } of this.trips) for (const mark of path) if (this.isSource(mark)) this.colours[mark] = colour;
    this.colourFlows();
    for (const listener of this.onNewDay) listener();
  }

  /** All controls of one scene move together. @returns {HTMLElement | null} */
  dayControl() {
    if (!this.days.length) return null;
    const buttons = this.days.map((day) => html("button", { onclick: () => this.showDay(day) }, `Day ${day}`));
    const press = () => buttons.forEach((button, at) => button.setAttribute("aria-pressed", String(this.days[at] === this.day)));
    press();
    this.onNewDay.push(press);
    return html("div", { class: "controls days", role: "group", "aria-label": "The day that is shown" }, buttons);
  }

  /** @param {number} mark @returns {boolean} */
  isSource(mark) {
    return this.marks[mark].role === this.roles[0];
  }

  /** @param {Line} line @param {number | undefined} day @param {[string, Visit[]] | undefined} timeline */
  addTrip(line, day, [id, visits] = ["", []]) {
    const last = this.allTrips.at(-1);
    const number = last?.kind === line.kind ? last.number + 1 : 1;
    const name = this.atlas.vehicles.find(([own]) => own === id)?.[1];
    const colour = colourAt(this.allTrips.filter((trip) => trip.day === day).length);
    // The views of version 0.1.0 have no visit for the start.
    const start = visits.length === line.path.length - 1 ? [{ id: "", arrives: 0, starts: 0, leaves: 0 }] : [];
    this.allTrips.push({ ...line, colour, number, day, title: `${capitalised(line.kind)} ${number}`, vehicle: name ? { id, name } : id, visits: [...start, ...visits] });
  }

  /** A source that divides its waste gets the colour of its largest share. */
  colourFlows() {
    const collected = this.flows.filter(({ path }) => this.isSource(path[0]));
    for (const flow of collected.sort((a, b) => a.amount - b.amount)) {
      const [from, to] = flow.path;
      flow.colour = this.colours[from] = this.colours[to] = facilityColour(this.marks[to]);
    }
  }

  /** @returns {Table} */
  whoGoesWhere() {
    const { marks, atlas } = this;
    const [title, source] = ["Who goes where", column(capitalised(this.roles[0]))];
    if (this.allTrips.length) {
      const ifDays = (/** @type {any} */ cell) => (this.days.length ? [cell] : []);
      const stops = this.allTrips.flatMap((trip) => trip.path.map((mark, stop) => ({ trip, mark, stop }))).filter(({ mark }) => this.isSource(mark));
      const rows = stops.map(({ trip, mark, stop }) => [cellOf(marks[mark]), ...ifDays(trip.day), trip.number, stop, trip.visits[stop] ? timeOfDay(trip.visits[stop].starts) : null, marks[mark].amount]);
      marks.forEach((mark, at) => this.isSource(at) && !mark.used && rows.push([cellOf(mark), ...ifDays(null), null, null, "not emptied", mark.amount]));
      const trip = column(this.allTrips[0].kind === "shift" ? "Shift" : "Trip");
      return { title, rows, columns: [source, ...ifDays(column("Day")), trip, column("Stop"), column("Time"), column("Waste", { ...atlas.weight, period: "" })] };
    }
    const collected = this.flows.filter(({ path }) => this.isSource(path[0])).sort((a, b) => a.path[0] - b.path[0]);
    const hasKm = collected.some(({ km }) => km[0] !== null);
    const rows = collected.map(({ path: [from, to], amount, km }) => [cellOf(marks[from]), cellOf(marks[to]), Number(amount.toPrecision(7)), ...(hasKm ? km : [])]);
    return { title, rows, columns: [source, column("Goes to"), column("Waste", atlas.weight), ...(hasKm ? [column("Distance", KM)] : [])] };
  }
}
