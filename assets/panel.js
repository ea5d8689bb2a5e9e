// A plan's map with its legend, and with a close-up where distant sites would shrink the town to a dot.
"use strict";

const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
/** There is a close-up where the sources take less than this share of the extent of all places. */
const CRAMPED = 0.4;

class MapPanel {
  /** @param {Atlas} atlas @param {StreetData | null} background the streets to draw beneath */
  constructor(atlas, background = atlas.streets) {
    this.maps = [new PlanMap(atlas, background)];
    [this.days, this.frame, this.key] = [html("div"), html("div", { class: "maps" }, this.maps[0].canvas), html("div")];
    this.element = html("figure", {}, this.days, this.frame, this.key);
  }

  /** Once it is in the page. It fits all that any of these plans uses. @param {Mark[][]} plans the marks of each */
  start(plans) {
    const [whole] = this.maps;
    const [sources, all] = whole.extents(plans);
    const hasCloseUp = whole.placed && spanOf(sources) > 0 && spanOf(sources) < CRAMPED * spanOf(all);
    if (hasCloseUp) {
      this.maps.push(new PlanMap(whole.atlas, whole.background));
      this.frame.classList.add("two");
      this.frame.append(this.maps[1].canvas);
      this.maps[1].start(sources, true);
    }
    whole.start(all, !hasCloseUp);
    if (whole.placed && whole.atlas.geographic) this.element.append(this.tilesLink());
  }

  /** Nothing is fetched before the click. @returns {HTMLElement} */
  tilesLink() {
    const labels = ["Show a background map (fetched from openstreetmap.org)", "Hide the background map"];
    const credit = html("a", { href: COPYRIGHT_PAGE }, "Map © OpenStreetMap contributors").outerHTML;
    const tiles = this.maps.map(() => L.tileLayer(TILES, { maxNativeZoom: 19, maxZoom: 22, opacity: 0.7 }));
    const link = html("button", { class: "link" }, labels[0]);
    let isOn = false;
    link.addEventListener("click", () => {
      isOn = !isOn;
      link.textContent = labels[Number(isOn)];
      this.maps.forEach((own, at) => {
        own.map[isOn ? "addLayer" : "removeLayer"](tiles[at]);
        own.credit[isOn ? "addAttribution" : "removeAttribution"](credit);
      });
    });
    return link;
  }

  /** @param {Scene | null} scene */
  show(scene) {
    this.days.replaceChildren(scene?.dayControl() ?? "");
    scene?.onNewDay.push(() => this.draw(scene));
    this.draw(scene);
  }

  /** @param {Scene | null} scene */
  draw(scene) {
    const [entries] = this.maps.map((map) => map.show(scene));
    this.key.replaceChildren(legend(entries));
  }

  /** @param {number[]} trips */
  highlight(trips) {
    for (const map of this.maps) map.highlight(trips);
  }
}
