// Each trip's day, and its sheet for the driver.
"use strict";

const PARTS_OF_A_TRIP = { driving: "#0072b2", waiting: "#c9ced4", service: "#d55e00", break: "#009e73" };

/** @param {Scene} scene @param {Trip} trip @returns {HTMLElement} */
function sheetOf(scene, trip) {
  const { path, visits, km } = trip;
  const weight = { ...scene.atlas.weight, period: "" };
  const rows = path.flatMap((mark, stop) => {
    const label = stop === 0 ? "Start" : stop === path.length - 1 ? "End" : String(stop);
    const { arrives, leaves, load, rest } = visits[stop];
    const times = [stop > 0 ? timeOfDay(arrives) : null, stop < path.length - 1 ? timeOfDay(leaves) : null];
    const unloads = trip.kind === "shift" && !scene.isSource(mark) && stop > 0 && stop < path.length - 1;
    const row = [unloads ? `${label}, unload` : label, cellOf(scene.marks[mark]), ...times, stop ? totalKm(km.slice(0, stop)) : null, load ?? null];
    return rest ? [row, ["Break", cellOf(scene.marks[mark]), ...rest.map(timeOfDay), null, null]] : [row];
  });
  const columns = [column("Stop"), column("Place"), column("Arrive"), column("Leave"), column("So far", KM), column("Load", weight)];
  const isFilled = (/** @type {unknown} */ _, /** @type {number} */ at) => rows.some((row) => row[at] !== null);
  const view = new TableView({ title: trip.title, columns: columns.filter(isFilled), rows: rows.map((row) => row.filter(isFilled)) }, false);
  view.shown = rows.length;
  view.draw();
  const length = totalKm(km);
  const stops = `${path.length - 2} ${path.length === 3 ? "stop" : "stops"}${length === null ? "" : ` in ${figure(KM, length)}`}`;
  const heading = html("h3", {}, `${trip.title}${trip.day ? ` on day ${trip.day}` : ""}, with truck ${textOf(column(""), trip.vehicle)}`);
  return html("article", { class: "sheet" }, heading, html("p", {}, `It makes ${stops}, and ${trip.kind === "shift" ? "collects" : "carries"} ${figure(weight, trip.amount)}.`), view.element);
}

/** Only these go on paper, each on a page of its own. @param {HTMLElement[]} sheets */
function printSheets(sheets) {
  document.getElementById("sheets")?.remove();
  for (const sheet of sheets) sheet.prepend(html("p", { class: "instance" }, document.title));
  const paper = html("div", { id: "sheets" }, sheets);
  document.body.append(paper);
  window.addEventListener("afterprint", () => paper.remove(), { once: true });
  window.print();
}

/** @param {Trip} trip @param {number} from @param {number} to the minutes at both ends @returns {HTMLElement} */
function timeline({ visits }, from, to) {
  const share = (/** @type {number} */ minutes) => `${(100 * minutes) / (to - from)}%`;
  const span = (/** @type {keyof PARTS_OF_A_TRIP} */ part, /** @type {number} */ start, /** @type {number} */ end) =>
    end > start && html("span", { style: `left:${share(start - from)};width:${share(end - start)};background:${PARTS_OF_A_TRIP[part]}` });
  const spans = visits.flatMap(({ arrives, starts, leaves, rest }, stop) => {
    const [restStarts, drivesOn] = rest ?? [leaves, leaves];
    const onward = span("driving", drivesOn, visits[stop + 1]?.arrives ?? drivesOn);
    const work = stop ? [span("waiting", arrives, starts), span("service", starts, leaves)] : [];
    return [...work, span("waiting", leaves, restStarts), span("break", restStarts, drivesOn), onward];
  });
  return html("span", { class: "timeline" }, spans);
}

/** Opening a trip's sheet picks it out on the map. @param {Scene} scene @param {MapPanel | null} map @returns {HTMLElement[]} */
function tripRows(scene, map) {
  const ends = (/** @type {Trip} */ { visits }) => [visits[0].leaves, visits[visits.length - 1].arrives];
  const trips = scene.trips.filter(isTimed);
  const [from, to] = [Math.min(...trips.map((trip) => ends(trip)[0])), Math.max(...trips.map((trip) => ends(trip)[1]))];
  const rows = trips.map((trip) => {
    const title = html("span", { class: "title" }, swatch("line solid", trip.colour), trip.title);
    const row = html("details", { class: "trip" }, html("summary", {}, title, html("span", { class: "hours" }, ends(trip).map(timeOfDay).join(" to ")), timeline(trip, from, to)));
    row.addEventListener("toggle", () => {
      if (row.children.length === 1) row.append(sheetOf(scene, trip), html("button", { onclick: () => printSheets([sheetOf(scene, trip)]) }, "Print this sheet"));
      fitTables(row);
      map?.highlight(rows.flatMap((other, at) => (other.hasAttribute("open") ? [at] : [])));
    });
    return row;
  });
  return rows;
}

/** @param {Trip} trip @returns {boolean} */
function isTimed(trip) {
  return trip.visits.length === trip.path.length;
}

/** @param {Scene} scene @param {MapPanel | null} map @returns {HTMLElement | null} */
function tripsSection(scene, map) {
  const trips = scene.allTrips.filter(isTimed);
  if (!trips.length) return null;
  const rows = html("div", {}, tripRows(scene, map));
  scene.onNewDay.push(() => rows.replaceChildren(...tripRows(scene, map)));
  const hasBreak = trips.some(({ visits }) => visits.some((visit) => visit.rest));
  const parts = Object.entries(PARTS_OF_A_TRIP).filter(([part]) => part !== "break" || hasBreak);
  const key = legend(parts.map(([part, colour]) => [swatch("area", colour), part]));
  const printer = (/** @type {string} */ id, /** @type {string} */ label, /** @type {() => Trip[]} */ chosen) =>
    html("button", { id, onclick: () => printSheets(chosen().map((trip) => sheetOf(scene, trip))) }, label);
  const ofDay = scene.days.length > 1 && printer("print-day", "Print this day's sheets", () => scene.trips);
  const buttons = html("div", { class: "controls" }, ofDay, printer("print-sheets", "Print all sheets", () => trips));
  const hint = html("p", {}, `Choose a ${trips[0].kind === "shift" ? "shift" : "trip"} to see its stops and its times of day.`);
  const element = section("Sheets for the drivers", hint, scene.dayControl(), rows, key, buttons);
  element.classList.add("wide");
  return element;
}
