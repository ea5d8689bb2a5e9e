// Tables that can be sorted, searched and saved.
"use strict";

/** @typedef {{label: string, unit: Unit}} Column */
/** @typedef {number | string | boolean | null | {id: string, name: string}} Cell */
/** @typedef {{part?: string, title: string, columns: Column[], rows: Cell[][]}} Table */

const ROWS_AT_FIRST = 12;
/** More rows at once would make the page slow. */
const ROWS_AT_A_TIME = 500;
/** A longer text gets a line of its own on a card. */
const LONG_TEXT = 30;
const ALPHABET = new Intl.Collator("en", { numeric: true });

/** @param {string} label @param {Unit} unit @returns {Column} */
function column(label, unit = NO_UNIT) {
  return { label, unit };
}

/** @param {Column} column @param {Cell} cell @returns {string} */
function textOf(column, cell) {
  if (cell === null) return "–";
  if (typeof cell === "number") return digits(column.unit, cell);
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  return typeof cell === "object" ? cell.name : cell;
}

/** A spreadsheet would run a text that starts like a formula. @param {Cell} cell @returns {string} */
function csvCell(cell) {
  if (typeof cell !== "string") return String(cell ?? "");
  return `"${(/^[\s']*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell).replaceAll('"', '""')}"`;
}

/** With all digits. Where a column has names, it keeps the ids and is followed by one of the names.
 * @param {Column[]} columns @param {Cell[][]} rows @returns {string} */
function csvOf(columns, rows) {
  const isNamed = (/** @type {Cell} */ cell) => cell !== null && typeof cell === "object";
  const hasNames = columns.map((_, at) => rows.some((row) => isNamed(row[at])));
  const header = columns.flatMap(({ label, unit }, at) => (hasNames[at] ? [label, `${label} name`] : [unitHeading(unit) ? `${label} (${unitHeading(unit)})` : label]));
  const cells = (/** @type {any[]} */ row) => row.flatMap((cell, at) => (isNamed(cell) ? [cell.id, cell.name] : hasNames[at] ? [cell, null] : [cell]));
  return `\ufeff${[header, ...rows.map(cells)].map((line) => line.map(csvCell).join(",")).join("\n")}\n`;
}

class TableView {
  /** @param {Table} table @param {boolean} hasTools whether it can be searched and saved */
  constructor(table, hasTools) {
    this.table = table;
    this.isNumeric = table.columns.map((_, at) => table.rows.some((row) => typeof row[at] === "number"));
    /** @type {{by: number, sign: number} | null} */ this.order = null;
    this.wanted = "";
    this.shown = ROWS_AT_FIRST;
    this.body = html("tbody");
    this.more = html("button", { class: "more", onclick: () => this.showMore() });
    this.headers = table.columns.map((_, at) => this.header(at));
    const grid = html("table", {}, html("thead", {}, html("tr", {}, this.headers)), this.body);
    this.element = html("div", { class: "table" }, hasTools && this.tools(), grid, this.more);
    this.draw();
  }

  /** @param {number} at @returns {HTMLElement} */
  header(at) {
    const { label, unit } = this.table.columns[at];
    const button = html("button", { title: "Sort", onclick: () => this.sortBy(at) }, label, unitHeading(unit) && html("small", {}, unitHeading(unit)));
    return html("th", { scope: "col", class: this.isNumeric[at] ? "number" : "" }, button);
  }

  /** @returns {HTMLElement} */
  tools() {
    const search = html("input", { type: "search", placeholder: "Search", "aria-label": `Search: ${this.table.title}` });
    search.addEventListener("input", () => {
      this.wanted = /** @type {HTMLInputElement} */ (search).value.trim().toLowerCase();
      this.draw();
    });
    const file = `${this.table.title.toLowerCase().replace(/[^a-z0-9]+/g, "-")}.csv`;
    return html("div", { class: "controls" }, search, download("Save as CSV", file, () => new Blob([csvOf(this.table.columns, this.rows())], { type: "text/csv" })));
  }

  /** @param {number} by */
  sortBy(by) {
    const sign = this.order?.by === by ? -this.order.sign : 1;
    this.order = { by, sign };
    this.headers.forEach((header, at) => header.setAttribute("aria-sort", at !== by ? "none" : sign > 0 ? "ascending" : "descending"));
    this.draw();
  }

  showMore() {
    this.shown += ROWS_AT_A_TIME;
    this.draw();
  }

  /** Those that the search finds, in the chosen order. @returns {Cell[][]} */
  rows() {
    const { columns, rows } = this.table;
    const has = (/** @type {any} */ cell, /** @type {number} */ at) => `${textOf(columns[at], cell)} ${cell?.id ?? ""}`.toLowerCase().includes(this.wanted);
    const found = rows.filter((row) => !this.wanted || row.some(has));
    if (!this.order) return found;
    const { by, sign } = this.order;
    const compare = (/** @type {Cell} */ a, /** @type {Cell} */ b) =>
      typeof a === "number" && typeof b === "number" ? a - b : ALPHABET.compare(textOf(columns[by], a), textOf(columns[by], b));
    return found.sort((a, b) => Number(a[by] === null) - Number(b[by] === null) || sign * compare(a[by], b[by]));
  }

  /** @param {Cell} cell @param {number} at @returns {HTMLElement} */
  cell(cell, at) {
    const column = this.table.columns[at];
    const attributes = { class: joined(this.isNumeric[at] ? "number" : "", cell === null ? "empty" : "", textOf(column, cell).length > LONG_TEXT ? "long" : ""), "data-label": column.label, "data-unit": unitHeading(column.unit) };
    const bar = column.unit.style === "share" && typeof cell === "number" && html("span", { class: "bar" }, html("span", { style: `width:${100 * Math.min(1, cell)}%` }));
    return html("td", attributes, bar ? html("span", { class: "share" }, bar, html("span", {}, textOf(column, cell))) : textOf(column, cell));
  }

  draw() {
    const rows = this.rows();
    // A button for a few more rows would take their room.
    const shown = rows.length <= 1.5 * this.shown ? rows.length : this.shown;
    this.body.replaceChildren(...rows.slice(0, shown).map((row) => html("tr", {}, row.map((cell, at) => this.cell(cell, at)))));
    if (!rows.length) this.body.append(html("tr", {}, html("td", { colspan: this.headers.length }, "No row has that text.")));
    this.more.hidden = shown === rows.length;
    this.more.textContent = `${shown} of ${rows.length.toLocaleString("en")} rows. Show more`;
    if (this.element?.isConnected) fitTables(this.element);
  }
}

/** @param {Table} table @param {boolean} hasTools @returns {HTMLElement} */
function tableSection(table, hasTools = table.rows.length > ROWS_AT_FIRST) {
  const element = section(table.title, new TableView(table, hasTools).element);
  element.dataset.part = table.part ?? "";
  return element;
}

/** A table that is too wide for its place gets a card for each row, so that nothing is clipped. @param {ParentNode} within */
function fitTables(within = document) {
  const grids = [...within.querySelectorAll("table")];
  for (const grid of grids) grid.classList.remove("stacked");
  const tooWide = grids.filter((grid) => grid.offsetWidth > (grid.parentElement?.clientWidth ?? 0) + 1);
  for (const grid of tooWide) grid.classList.add("stacked");
}
