// All that is shown of one plan beside its map.
"use strict";

/** @typedef {{sketch: Sketch | null, tables: Table[], notes: string[], plan: object | null}} Shown */

/** The room beside the map, in columns and in rows. A table's title and header take that of three rows. */
const BESIDE_THE_MAP = { columns: 5, rows: 19, heading: 3 };

/** @param {Atlas} atlas @param {Shown} shown @returns {Scene | null} */
function sceneOf(atlas, { sketch }) {
  return sketch && new Scene(atlas, sketch);
}

/** @param {Shown} shown @param {string} file @returns {HTMLElement | null} */
function planDownload({ plan }, file) {
  return plan && download("Download this plan", file, () => new Blob([JSON.stringify(plan)], { type: "application/json" }));
}

/** @param {Table[]} tables @param {string[]} notes @param {Scene | null} scene @param {MapPanel | null} map @returns {HTMLElement[]} */
function detailsOf(tables, notes, scene, map) {
  const who = scene?.whoGoesWhere();
  const sections = [notes.length > 0 && section("Worth knowing", paragraphs(notes)), ...tables.map((table) => tableSection(table))];
  sections.push(!!who?.rows.length && tableSection({ ...who, part: "who" }, true), scene ? (tripsSection(scene, map) ?? false) : false);
  return sections.filter((element) => element !== false);
}

/** The first tables that have room there. @param {Table[]} tables @returns {Table[]} */
function besideTheMap(tables) {
  let room = BESIDE_THE_MAP.rows;
  return tables.filter(({ columns, rows }) => {
    const fits = columns.length <= BESIDE_THE_MAP.columns && rows.length + BESIDE_THE_MAP.heading <= room;
    if (fits) room -= rows.length + BESIDE_THE_MAP.heading;
    return fits;
  });
}

/** @typedef {{broken_rules: Table | null, heading: string | null, atlas: Atlas, shown: Shown | null}} OnePlan */

/** @param {HTMLElement} page @param {OnePlan} content */
function showSolution(page, { broken_rules, heading, atlas, shown }) {
  if (broken_rules) page.append(tableSection(broken_rules));
  if (!shown) return;
  const scene = sceneOf(atlas, shown);
  const map = scene && hasMap(atlas, shown.sketch) ? new MapPanel(atlas) : null;
  const beside = map ? besideTheMap(shown.tables) : [];
  const tables = shown.tables.filter((table) => !beside.includes(table));
  if (map && scene) {
    const title = heading ?? (isPlaced(atlas) ? "The plan on the map" : "Where the waste flows");
    page.append(html("div", { class: "beside map-first" }, section(title, map.element), html("div", {}, beside.map((table) => tableSection(table)))));
    map.start([scene.marks]);
    map.show(scene);
  }
  page.append(html("div", { class: "sections" }, detailsOf(tables, shown.notes, scene, map)), html("p", {}, planDownload(shown, "plan.json")));
}
