// Puts the page together from the data that is embedded in it.
"use strict";

/** @typedef {{axes: Axis[], points: Point[], highlights: [string, number][], atlas: Atlas, shown: Shown[]}} TradeOffs */

/** @param {HTMLElement} page @param {TradeOffs} front */
function showFront(page, { axes, points, highlights, atlas, shown }) {
  if (!points.length) return;
  let current = highlights.at(-1)?.[1] ?? 0;
  const map = hasMap(atlas, shown[current].sketch) ? new MapPanel(atlas) : null;
  const [plot, title, words, details] = [html("div"), html("h2"), html("div"), html("div", { class: "sections" })];
  const options = points.map((point, position) => html("option", { value: position }, `Plan ${position + 1}: ${describePoint(axes, point)}`));
  const list = /** @type {HTMLSelectElement} */ (html("select", { "aria-label": "Choose a plan", onchange: () => choose(Number(list.value)) }, options));
  const buttons = highlights.map(([label, position]) => html("button", { onclick: () => choose(position) }, label));
  const pairs = axes.flatMap((_, across) => axes.map((_, up) => [across, up]).slice(across + 1));
  const tabs = pairs.map((pair, at) => html("button", { class: "tab", onclick: () => showPair(at) }, `${axes[pair[0]].label} and ${axes[pair[1]].label.toLowerCase()}`));

  function markChosen() {
    for (const dot of plot.querySelectorAll(".point")) dot.classList.toggle("chosen", dot.getAttribute("data-point") === String(current));
    plot.querySelector("svg")?.append(...plot.querySelectorAll(".chosen"));
  }

  /** @param {number} at */
  function showPair(at) {
    tabs.forEach((tab, own) => tab.setAttribute("aria-pressed", String(own === at)));
    plot.replaceChildren(frontPlot(axes, points, pairs[at], choose));
    markChosen();
  }

  /** @param {number} position */
  function choose(position) {
    current = position;
    list.value = String(position);
    markChosen();
    buttons.forEach((button, at) => button.setAttribute("aria-pressed", String(highlights[at][1] === position)));
    const own = shown[position];
    const scene = sceneOf(atlas, own);
    const labels = highlights.filter(([, at]) => at === position).map(([label]) => label.toLowerCase());
    title.textContent = joined(`Plan ${position + 1} of ${points.length}`, labels.length ? `(${labels.join(", ")})` : "");
    const leftOut = own.plan ? [] : [`To keep this page small, ${scene || !map ? "its download is" : "its map and its tables are"} left out. The plan is in result.json.`];
    words.replaceChildren(...paragraphs([points[position].sentences.join(" "), ...leftOut]));
    map?.show(scene);
    details.replaceChildren(...detailsOf(own.tables, own.notes, scene, map), html("p", { class: "wide" }, planDownload(own, `plan-${position + 1}.json`)));
    fitTables(details);
  }

  const left = section("The trade-off", pairs.length > 1 && html("div", { class: "controls" }, tabs), plot, html("div", { class: "controls" }, buttons, list));
  page.append(html("div", { class: "beside" }, left, html("section", { id: "chosen", "aria-live": "polite" }, title, map?.element, words)), details);
  map?.start(shown.flatMap(({ sketch }) => (sketch ? [marksOf(atlas, sketch)] : [])));
  if (pairs.length) showPair(0);
  choose(current);
}

/** @param {HTMLElement} page @param {{keys: number, objectives: number, runs: Table}} sweep */
function showSweep(page, { keys, objectives, runs }) {
  for (let objective = keys; objective < keys + objectives; objective++) {
    const plots = [...Array(keys).keys()].map((key) => sweepPlot(runs, keys, key, objective));
    page.append(section(runs.columns[objective].label, html("div", { class: "plots" }, plots)));
  }
  if (runs.rows.length) page.append(tableSection(runs, true));
}

/** @param {HTMLElement} page @param {{plans: OnePlan[], differences: Table[], moves: Table}} pair */
function showComparison(page, { plans, differences, moves }) {
  const scenes = plans.map(({ atlas, shown }) => shown && sceneOf(atlas, shown));
  const maps = plans.map(({ atlas, shown }) => (hasMap(atlas, shown?.sketch) ? new MapPanel(atlas, plans[0].atlas.streets ?? atlas.streets) : null));
  if (maps.some(Boolean)) page.append(html("div", { class: "beside" }, plans.map(({ heading }, side) => section(String(heading), maps[side]?.element))));
  maps.forEach((map, side) => {
    // Both show the same ground, unless their places are of different kinds.
    const alike = scenes.filter((scene) => scene && scene.atlas.geographic === plans[side].atlas.geographic && isPlaced(scene.atlas) === isPlaced(plans[side].atlas));
    map?.start(alike.flatMap((scene) => (scene ? [scene.marks] : [])));
    map?.show(scenes[side]);
  });
  page.append(html("div", { class: "sections" }, differences.map((table) => tableSection(table)), moves.rows.length > 0 && tableSection(moves, true)));
  plans.forEach(({ heading, shown }, side) => {
    if (!shown) return;
    const more = html("details", { class: "whole" }, html("summary", {}, `${heading}, in detail`));
    more.addEventListener("toggle", () => {
      const sections = () => html("div", { class: "sections" }, detailsOf(shown.tables, shown.notes, scenes[side], maps[side]));
      if (more.children.length === 1) more.append(sections(), html("p", {}, planDownload(shown, `plan-${"ab"[side]}.json`)));
      fitTables(more);
    });
    page.append(more);
  });
}

/** @param {{sentences: string[], tables: Table[]}} assumptions @param {string[]} warnings @returns {HTMLElement | null} */
function assumptionsSection({ sentences, tables }, warnings) {
  if (!sentences.length && !tables.length && !warnings.length) return null;
  const list = warnings.length > 0 && html("ul", { class: "warnings" }, paragraphs(warnings).map((warning) => html("li", {}, warning)));
  const lead = "The answer holds for these figures. Any proof is about them, and not about how well they describe the town.";
  const element = section("Assumptions", paragraphs([lead, ...sentences]), list, html("div", { class: "sections" }, tables.map((table) => tableSection(table, false))));
  element.id = "assumptions";
  return element;
}

(function () {
  const { kind, title, headline, sentences, details, warnings, assumptions, footer, content } = JSON.parse(document.getElementById("data")?.textContent ?? "");
  const page = /** @type {HTMLElement} */ (document.getElementById("page"));
  document.title = title;
  const exact = details.length > 0 && html("details", {}, html("summary", {}, "The exact figures"), paragraphs(details));
  const caution = warnings.length > 0 && html("p", { class: "warnings" }, html("a", { href: "#assumptions" }, warnings.length > 1 ? `There are ${warnings.length} warnings` : "There is a warning"), " to read with this result.");
  page.append(html("header", {}, html("p", { class: "instance" }, title), html("h1", {}, typeset(headline)), paragraphs(sentences), exact, caution));
  const show = { solution: showSolution, front: showFront, sweep: showSweep, comparison: showComparison };
  show[/** @type {keyof show} */ (kind)](page, content);
  page.append(assumptionsSection(assumptions, warnings) ?? "", html("footer", {}, footer));
  fitTables();
  window.addEventListener("resize", () => fitTables());
})();
