// Names on a map, for as many marks as have room.
"use strict";

/** @typedef {{text: string, point: LatLng, radius: number, isFacility: boolean}} Labelled */
/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

/** In pixels, as the style sheet has them. */
const LABEL_HEIGHT = 15;
const LABEL_FONTS = ["11px system-ui", "600 12px system-ui"];
/** The side of the squares in which taken room is noted. */
const ROOM_PIXELS = 3;
/** More names than this hide the plan. */
const MOST_LABELS = 150;
const MOST_LETTERS = 28;

/** Which parts of the map are taken. */
class Room {
  /** @param {number} width @param {number} height */
  constructor(width, height) {
    [this.width, this.height] = [width, height];
    this.columns = Math.ceil(width / ROOM_PIXELS) + 1;
    this.levels = new Uint8Array(this.columns * (Math.ceil(height / ROOM_PIXELS) + 1));
  }

  /** @param {Box} box @returns {Generator<number>} */
  *squares({ left, top, right, bottom }) {
    const square = (/** @type {number} */ pixel, /** @type {number} */ most) => Math.floor(Math.max(0, Math.min(most, pixel)) / ROOM_PIXELS);
    for (let row = square(top, this.height); row <= square(bottom, this.height); row++) {
      for (let at = square(left, this.width); at <= square(right, this.width); at++) yield row * this.columns + at;
    }
  }

  /** @param {Box} box @param {number} level 1 for a source's dot, and 2 for what nothing may cover */
  take(box, level) {
    for (const square of this.squares(box)) this.levels[square] = Math.max(this.levels[square], level);
  }

  /** @param {Box} box @param {number} mayCover @returns {boolean} */
  has(box, mayCover) {
    if (box.left < 0 || box.top < 0 || box.right > this.width || box.bottom > this.height) return false;
    for (const square of this.squares(box)) if (this.levels[square] > mayCover) return false;
    return true;
  }
}

/** Above, right of, left of and below a mark, and then at its corners.
 * @param {{x: number, y: number}} at @param {number} radius @param {number} width @returns {Box[]} */
function boxesAround({ x, y }, radius, width) {
  const away = radius + ROOM_PIXELS + 1;
  const [left, middle, right] = [x - away - width, x - width / 2, x + away];
  const [above, level, below] = [y - away - LABEL_HEIGHT, y - LABEL_HEIGHT / 2, y + away];
  const corners = [[middle, above], [right, level], [left, level], [middle, below], [x, above], [x - width, above], [x, below], [x - width, below]];
  return corners.map(([left, top]) => ({ left, top, right: left + width, bottom: top + LABEL_HEIGHT }));
}

class Labels {
  /** @param {any} map */
  constructor(map) {
    this.map = map;
    /** The most important first. @type {Labelled[]} */ this.marks = [];
    this.ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
    this.element = html("div", { class: "labels" });
    map.getContainer().append(this.element);
    map.on("movestart zoomstart", () => this.element.replaceChildren());
    map.on("moveend", () => this.draw());
  }

  /** @param {Labelled[]} marks */
  show(marks) {
    this.marks = marks;
    this.draw();
  }

  draw() {
    const size = this.map.getSize();
    const room = new Room(size.x, size.y);
    const frame = this.map.getContainer().getBoundingClientRect();
    for (const control of this.map.getContainer().querySelectorAll(".leaflet-control")) {
      const { left, top, right, bottom } = control.getBoundingClientRect();
      room.take({ left: left - frame.left, top: top - frame.top, right: right - frame.left, bottom: bottom - frame.top }, 2);
    }
    const placed = this.marks.map((mark) => ({ ...mark, at: this.map.latLngToContainerPoint(mark.point) }));
    const visible = placed.filter(({ at }) => at.x >= 0 && at.y >= 0 && at.x <= size.x && at.y <= size.y);
    for (const { at, radius, isFacility } of visible) {
      room.take({ left: at.x - radius, top: at.y - radius, right: at.x + radius, bottom: at.y + radius }, isFacility ? 2 : 1);
    }
    const labels = [];
    for (const { text, at, radius, isFacility } of visible) {
      if (labels.length === MOST_LABELS) break;
      const letters = [...text];
      const short = letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS - 1).join("")}…` : text;
      this.ruler.font = LABEL_FONTS[Number(isFacility)];
      const boxes = boxesAround(at, radius, this.ruler.measureText(short).width + 4);
      // A facility's name may cover sources, if it must.
      const box = boxes.find((box) => room.has(box, 0)) ?? (isFacility ? boxes.find((box) => room.has(box, 1)) : undefined);
      if (!box) continue;
      room.take(box, 2);
      labels.push(html("span", { class: isFacility ? "facility" : "", style: `left:${box.left}px;top:${box.top}px` }, short));
    }
    this.element.replaceChildren(...labels);
  }
}
