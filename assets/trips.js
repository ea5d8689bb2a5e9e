// Each trip's day, and its sheet for the driver.
"use strict";

const PARTS_OF_A_TRIP = { driving: "#0072b2", waiting: "#c9ced4", service: "#d55e00" };

/** @param {Scene} scene @param {Trip} trip @returns {HTMLElement} */
function sheetOf(scene, trip) {
  const { path, visits, km } = trip;
  const weight = { ...scene.atlas.weight, period: "" };
  const rows = path.map((mark, stop) => {
    const label = stop === 0 ? "Start" : stop === path.length - 1 ? "End" : String(stop);
    const { arrives, leaves, load } = visits[stop];
    const times = [stop > 0 ? timeOfDay(arrives) : null, stop < path.length - 1 ? timeOfDay(leaves) : null];
    return [label, cellOf(scene.marks[mark]), ...times, stop ? totalKm(km.slice(0, stop)) : null, load ?? null];
  });
  const columns = [column("Stop"), column("Place"), column("Arrive"), column("Leave"), column("So far", KM), column("Load", weight)];
  const isFilled = (/** @type {unknown} */ _, /** @type {number} */ at) => rows.some((row) => row[at] !== null);
  const view = new TableView({ title: trip.title, columns: columns.filter(isFilled), rows: rows.map((row) => row.filter(isFilled)) }, false);
  view.shown = rows.length;
  view.draw();
  const length = totalKm(km);
  const stops = `${path.length - 2} ${path.length === 3 ? "stop" : "stops"}${length === null ? "" : ` in ${figure(KM, length)}`}`;
  const heading = html("h3", {}, `${trip.title}, with truck ${textOf(column(""), trip.vehicle)}`);
  return html("article", { class: "sheet" }, heading, html("p", {}, `It makes ${stops}, and carries ${figure(weight, trip.amount)}.`), view.element);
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
  const spans = visits.slice(1).flatMap(({ arrives, starts, leaves }, before) => [span("driving", visits[before].leaves, arrives), span("waiting", arrives, starts), span("service", starts, leaves)]);
  return html("span", { class: "timeline" }, spans);
}

/** Opening a trip's sheet picks it out on the map. @param {Scene} scene @param {MapPanel | null} map @returns {HTMLElement | null} */
function tripsSection(scene, map) {
  const trips = scene.trips.filter((trip) => trip.visits.length === trip.path.length);
  if (!trips.length) return null;
  const ends = (/** @type {Trip} */ { visits }) => [visits[0].leaves, visits[visits.length - 1].arrives];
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
  const key = legend(Object.entries(PARTS_OF_A_TRIP).map(([part, colour]) => [swatch("area", colour), part]));
  const all = html("button", { id: "print-sheets", onclick: () => printSheets(trips.map((trip) => sheetOf(scene, trip))) }, "Print all sheets");
  const element = section("Sheets for the drivers", html("p", {}, "Choose a trip to see its stops and its times of day."), rows, key, all);
  element.classList.add("wide");
  return element;
}
