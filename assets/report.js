// Puts the page together from the data that is embedded in it.
"use strict";

/** @param {View} view @returns {HTMLElement[]} */
function summaryOf(view) {
  const sections = Object.entries(view.summary).map(([name, content]) => {
    if (name === "notes") return section("Notes", /** @type {string[]} */ (content).map((note) => html("p", {}, note)));
    if (Array.isArray(content)) return section(heading(name), table(content));
    const parts = Object.entries(/** @type {Record<string, number>} */ (content));
    const whole = parts.reduce((sum, [, value]) => sum + Math.max(0, value), 0) || 1;
    return section(`${heading(name)} by part`, table(parts.map(([part, value]) => ({ part: heading(part), value, share: value / whole }))));
  });
  return view.timelines.length ? [...sections, timelines(view.timelines)] : sections;
}

/** @param {object} plan @param {string} file @returns {HTMLElement} */
function download(plan, file) {
  const link = html("a", { class: "button", href: "#", download: file }, "Download this plan");
  // Made on request, as a front has hundreds.
  link.addEventListener("click", () => link.setAttribute("href", URL.createObjectURL(new Blob([JSON.stringify(plan)], { type: "application/json" }))));
  return link;
}

/** @param {HTMLElement} page @param {any} solution @param {Views} views */
function showSolution(page, solution, views) {
  if (!solution.plan) return;
  const view = views.plans[0];
  const map = views.marks.length > 0 && new PlanMap(views);
  if (map) {
    page.append(map.element);
    map.show(view);
  }
  page.append(html("div", { class: "sections" }, summaryOf({ ...view, timelines: view?.timelines ?? [], summary: solution.summary })), download(solution.plan, "plan.json"));
}

/** @param {HTMLElement} page @param {Front} front @param {Views} views */
function showFront(page, front, views) {
  if (!front.points.length) return;
  const names = Object.keys(front.senses);
  const describe = (/** @type {FrontPoint} */ point) => names.map((name) => `${name} ${number(point.objectives[name])}`).join(", ");
  const map = views.marks.length > 0 && new PlanMap(views);
  const [chosen, details] = [html("div", { id: "chosen", "aria-live": "polite" }), html("div", { class: "sections" })];
  const options = front.points.map((point, position) => html("option", { value: position }, `Plan ${position}: ${describe(point)}`));
  const list = /** @type {HTMLSelectElement} */ (html("select", { "aria-label": "Choose a plan", onchange: () => choose(Number(list.value)) }, options));

  /** @param {number} position */
  function choose(position) {
    const [point, view] = [front.points[position], views.plans[position]];
    list.value = String(position);
    for (const dot of page.querySelectorAll(".point.chosen")) dot.classList.remove("chosen");
    for (const dot of page.querySelectorAll(`.point[data-point="${position}"]`)) {
      dot.classList.add("chosen");
      dot.parentNode?.append(dot);
    }
    const proof = point.proved ? "It is proved that no plan beats it in one objective without losing in another." : "";
    const open = point.open.length ? `It opens ${point.open.join(", ")}. ` : "";
    chosen.replaceChildren(html("h2", {}, `Plan ${position}: ${describe(point)}`), html("p", {}, open + proof), download(point.plan, `plan-${position}.json`));
    if (map) map.show(view);
    details.replaceChildren(...(view ? summaryOf(view) : []));
  }

  const plots = names.flatMap((across, position) => names.slice(position + 1).map((up) => html("figure", {}, frontPlot(front, across, up, choose))));
  const buttons = Object.entries(front.highlights).map(([name, position]) => html("button", { onclick: () => choose(position) }, name in front.senses ? `Best ${name}` : heading(name)));
  /** @type {[string, string][]} */ const key = [[`background:${COLOURS[0]}`, "a plan; choose one to see it"]];
  if (front.tolerance) key.push(["background:#f3cf80;border-radius:0", "where better plans could still lie; there are none beyond it"]);
  page.append(section("Trade-offs", html("div", { class: "plots" }, plots), legend(key), html("div", { class: "controls" }, buttons, list)), chosen);
  page.append(...(map ? [map.element] : []), details);
  choose(front.highlights.balanced);
}

/** @param {HTMLElement} page @param {{keys: string[], objectives: string[], rows: Row[]}} sweep */
function showSweep(page, { keys, objectives, rows }) {
  for (const objective of objectives) page.append(section(heading(objective), html("div", { class: "plots" }, keys.map((key) => sweepPlot(rows, keys, key, objective)))));
  page.append(section("Every run", table(rows)));
}

(function () {
  const { kind, title, sentences, result, views } = JSON.parse(document.getElementById("data")?.textContent ?? "");
  const page = /** @type {HTMLElement} */ (document.getElementById("page"));
  const [headline, ...rest] = /** @type {string[]} */ (sentences);
  document.title = title;
  page.append(html("header", {}, html("p", { class: "instance" }, title), html("h1", {}, headline.charAt(0).toUpperCase() + headline.slice(1)), rest.map((sentence) => html("p", {}, sentence))));
  if (result.warnings.length) page.append(html("ul", { class: "warnings" }, result.warnings.map((/** @type {string} */ warning) => html("li", {}, warning))));
  if (kind === "solution") showSolution(page, result, views);
  else if (kind === "front") showFront(page, result, views);
  else showSweep(page, result);
  const versions = result.run?.versions;
  if (versions) page.append(html("footer", {}, `wasteopt ${versions.wasteopt} with HiGHS ${versions.highs}, in ${number(result.seconds)} s. Every plan has passed the checker.`));
})();
