import { h, tags } from "./dom.js";
import { isWrong, lines, mistake } from "./fields.js";
import { SiteFileField } from "./file-fields.js";
import { note } from "./parts.js";

/** @import {Draft} from "./draft.js" */
/** @import {Drawing, LatLon, Path, Value} from "./form-types.js" */

/** A longer one has come from a GIS tool, and is not edited by hand. */
const MOST_CORNERS = 60;

/** An area of a site: a GeoJSON polygon that is drawn on the map, or a file. */
export class Outline {
  #draft;
  #path;
  #write;

  /**
   * @param {Draft} draft
   * @param {Path} path
   * @param {(area: Value) => void} [write] In place of setting the key.
   */
  constructor(draft, path, write = (area) => draft.set(path, area)) {
    this.#draft = draft;
    this.#path = path;
    this.#write = write;
  }

  /** @returns {?string[][]} Longitude and latitude, without the first again. Null unless it is one plain ring. */
  get #corners() {
    const area = this.#draft.get(this.#path);
    if (area == null) return [];
    const [ring, hole] = area.type === "Polygon" ? (area.coordinates ?? []) : [];
    if (!Array.isArray(ring) || hole || ring.length > MOST_CORNERS) return null;
    return ring.length > 1 && String(ring[0]) === String(ring.at(-1)) ? ring.slice(0, -1) : ring;
  }

  /** @type {(place: number, ...corner: string[][]) => void} With no corner, it removes one. */
  #put(place, ...corner) {
    const ring = (this.#corners ?? []).toSpliced(place, 1, ...corner);
    this.#write(ring.length > 0 ? { type: "Polygon", coordinates: [[...ring, ring[0]]] } : null);
  }

  /** @type {(name: string) => Drawing} */
  drawing(name) {
    const corners = this.#corners;
    const cornerAt = (/** @type {LatLon} */ [lat, lon]) => [lon.toFixed(4), lat.toFixed(4)];
    /** @type {(corner: string[]) => LatLon} */
    const placeOf = ([lon, lat]) => [parseFloat(lat), parseFloat(lon)];
    const area = this.#draft.get(this.#path);
    /** @type {string[][][]} */
    const rings = corners
      ? [corners]
      : area.type === "Polygon"
        ? area.coordinates
        : area.type === "MultiPolygon"
          ? area.coordinates.flat()
          : [];
    return {
      shapes: rings.map((ring) => ({ path: ring.map(placeOf), look: "area" })),
      marks: (corners ?? []).map((corner, place) => ({
        place: placeOf(corner),
        name: String(place + 1),
        move: (to) => this.#put(place, cornerAt(to)),
      })),
      tools:
        corners && corners.length < MOST_CORNERS - 1
          ? [{ name, noun: "corner", add: (at) => this.#put(corners.length, cornerAt(at)) }]
          : [],
    };
  }

  /** @type {(noun: string, howToDraw: string, isMissed?: boolean) => unknown} `isMissed` if the site is refused for want of it. */
  fields(noun, howToDraw, isMissed = isWrong(this.#draft, this.#path)) {
    const draft = this.#draft;
    const area = draft.get(this.#path);
    const corners = this.#corners;
    /** @type {(key: number, title: string) => Parameters<typeof lines>[3][0]} */
    const column = (key, title) => ({
      key,
      title,
      of: (place) => ({ write: (text) => this.#put(place, (corners ?? [])[place].with(key, text)) }),
    });
    const isBegun = corners != null && corners.length < 3;
    return [
      isBegun && tags.p({ class: "prompt", ...(isMissed && { id: "mistake", tabIndex: -1 }) }, howToDraw),
      corners &&
        lines(draft, [...this.#path, "coordinates", 0], "corner", [column(1, "Latitude"), column(0, "Longitude")], {
          remove: (place) => this.#put(place),
          length: corners.length,
        }),
      !corners &&
        typeof area !== "string" &&
        note(
          "It has more parts or corners than can be edited here. ",
          tags.button({ onClick: () => this.#write(null) }, "Draw it anew"),
        ),
      !isBegun && mistake(draft, this.#path),
      h(SiteFileField, {
        draft,
        noun,
        hint: "GeoJSON, KML or KMZ, in place of a drawing.",
        value: area,
        write: this.#write,
      }),
    ];
  }
}
