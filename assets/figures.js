// Figures with three or four digits, their unit and their period, as src/output/figures.rs writes them.
"use strict";

/** @typedef {{style: "plain" | "amount" | "count" | "minutes" | "share" | "gap", symbol: string, name: string, period: string}} Unit */

/** @type {Unit} */ const NO_UNIT = { style: "plain", symbol: "", name: "", period: "" };
/** @type {Unit} */ const KM = { ...NO_UNIT, style: "amount", name: "km" };
/** @type {[number, string][]} */ const LARGE_WORDS = [[1e12, "trillion"], [1e9, "billion"], [1e6, "million"]];
const FOUR_DIGITS_FROM = 100;
const MINUTES_A_DAY = 1440;
const ALL_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 12 });
const CENTS = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });

/** @param {...string} parts @returns {string} */
function joined(...parts) {
  return parts.filter(Boolean).join(" ");
}

/** @param {number} value @returns {[number, string]} */
function magnitude(value) {
  return LARGE_WORDS.find(([size]) => Math.abs(value) >= size) ?? [1, ""];
}

/** @param {number} value @returns {string} */
function rounded(value) {
  const short = Number(value.toPrecision(Math.abs(value) >= FOUR_DIGITS_FROM ? 4 : 3));
  const [size, word] = magnitude(short);
  return joined(ALL_DIGITS.format(short / size + 0), word);
}

/** Rounded up to two digits, so that it is never understated. @param {number} gap @returns {string} */
function percentAtMost(gap) {
  if (gap <= 0) return "0%";
  const place = 10 ** (Math.floor(Math.log10(100 * gap)) - 1);
  return `${ALL_DIGITS.format(Math.ceil((100 * gap) / place - 1e-9) * place)}%`;
}

/** The number alone, under a heading with its unit. @param {Unit} unit @param {number} value @returns {string} */
function digits(unit, value) {
  if (unit.style === "share") return `${(100 * value).toFixed(1)}%`;
  if (unit.style === "gap") return percentAtMost(value);
  if (unit.style === "amount" || unit.style === "minutes") return rounded(value);
  return Math.abs(value) >= FOUR_DIGITS_FROM ? CENTS.format(value) : ALL_DIGITS.format(Number(value.toPrecision(6)) + 0);
}

/** @param {Unit} unit @param {string} word such as "million" @returns {string} */
function unitHeading(unit, word = "") {
  return joined(unit.symbol, word, unit.name, unit.period);
}

/** @param {Unit} unit @param {number} value @returns {string} */
function figure(unit, value) {
  return joined(unit.symbol, digits(unit, value), unit.name, unit.period);
}

/** "07:30", or "01:15 on day 2". @param {number} minutes @returns {string} */
function timeOfDay(minutes) {
  const whole = Math.round(minutes);
  const [day, rest] = [Math.floor(whole / MINUTES_A_DAY), whole % MINUTES_A_DAY];
  const time = [Math.floor(rest / 60), rest % 60].map((part) => String(part).padStart(2, "0")).join(":");
  return day ? `${time} on day ${day + 1}` : time;
}
