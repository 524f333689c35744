import { tags } from "../dom.js";
import { clock, whole } from "../format.js";
import { note } from "../parts.js";
import { nameOf } from "./chosen.js";

const { circle, div, figcaption, figure, g, line, path, rect, svg, text } = tags;

/** @import {Encounter, Flight} from "./chosen.js" */
/** @typedef {{s: number, east: number, north: number, ft: number}} Point Seconds and miles from the closest point. */

const WIDTH = 420;
const HEIGHT = 220;
const LEFT = 54;
const BOTTOM = 22;
const EARTH_NM = 3440;
const ORDER = ["first", "second"];

/**
 * In the plane that touches the Earth at the closest point, which has no seam at a pole or the antimeridian.
 * @param {Encounter} encounter
 * @param {Flight} flight
 * @returns {Point[]}
 */
function points(encounter, flight) {
  const radians = Math.PI / 180;
  const middle = encounter.latitude * radians;
  return flight.track.map(({ time, latitude, longitude, altitudeFt }) => {
    const [lat, lon] = [latitude * radians, (longitude - encounter.longitude) * radians];
    return {
      s: (Date.parse(time) - Date.parse(encounter.time)) / 1000,
      east: EARTH_NM * Math.cos(lat) * Math.sin(lon),
      north: EARTH_NM * (Math.cos(middle) * Math.sin(lat) - Math.sin(middle) * Math.cos(lat) * Math.cos(lon)),
      ft: altitudeFt,
    };
  });
}

/** @type {(track: Point[], s: number) => Point} */
function at(track, s) {
  const next = Math.max(1, track.findLastIndex((point) => point.s < s) + 1);
  const [from, to] = next < track.length ? track.slice(next - 1, next + 1) : track.slice(-2);
  const share = (s - from.s) / (to.s - from.s);
  const between = (/** @type {keyof Point} */ key) => from[key] + share * (to[key] - from[key]);
  return { s, east: between("east"), north: between("north"), ft: between("ft") };
}

/** @type {(places: number[][]) => string} */
const through = (places) => `M${places.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

/**
 * Round values that cover a range in at most five steps.
 * @type {(low: number, high: number) => number[]}
 */
function ticks(low, high) {
  const decade = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = decade * ([1, 2, 5].find((times) => (high - low) / (times * decade) <= 5) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(6)),
  );
}

/** @type {(title: string, ...shapes: unknown[]) => unknown} */
const picture = (title, ...shapes) =>
  figure(figcaption(title), svg({ viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title }, ...shapes));

/** @type {(encounter: Encounter, tracks: Point[][]) => unknown} */
function fromAbove(encounter, tracks) {
  const reach = encounter.kept == null ? 1 : encounter.minimumNm;
  const [east, north] = /** @type {const} */ (["east", "north"]).map((key) => {
    const all = [-reach, reach, ...tracks.flat().map((point) => point[key])];
    return [Math.min(...all), Math.max(...all)];
  });
  const scale = Math.min((WIDTH - 70) / (east[1] - east[0]), (HEIGHT - 40) / (north[1] - north[0]));
  const place = (/** @type {{east: number, north: number}} */ point) => [
    WIDTH / 2 + scale * (point.east - (east[0] + east[1]) / 2),
    HEIGHT / 2 - scale * (point.north - (north[0] + north[1]) / 2),
  ];
  const closest = tracks.map((track) => place(at(track, 0)));
  return picture(
    `From above, with a ring of ${reach} NM and a mark each 30 s.`,
    circle({ class: "minimum", cx: closest[0][0], cy: closest[0][1], r: scale * reach }),
    path({ class: "gap", d: through(closest) }),
    text({ x: 4, y: 14 }, "↑ N"),
    tracks.map((track, i) => {
      const end = track[track.length - 1];
      const [start, before, last] = [track[0], at(track, end.s - 1), end].map(place);
      const heading = (Math.atan2(last[1] - before[1], last[0] - before[0]) * 180) / Math.PI;
      const marks = [-90, -60, -30, 30, 60]
        .filter((s) => s >= track[0].s && s < end.s - 5)
        .map((s) => place(at(track, s)));
      return g(
        { class: ORDER[i] },
        path({ class: "track", d: through(track.map(place)) }),
        marks.map(([cx, cy]) => circle({ cx, cy, r: 2.5 })),
        path({ class: "head", d: "M3 0l-11 5v-10z", transform: `translate(${last[0]} ${last[1]}) rotate(${heading})` }),
        circle({ cx: closest[i][0], cy: closest[i][1], r: 4.5 }),
        text(
          { x: start[0], y: start[1] + (start[1] > last[1] ? 16 : -8), "text-anchor": "middle" },
          nameOf(i ? encounter.second : encounter.first),
        ),
      );
    }),
  );
}

/**
 * Some quantities against time, with the encounter shaded and its closest point marked.
 * @param {Encounter} encounter
 * @param {{title: string, range: number[], minimum?: number, curves: {name: string, values: number[][], closest: number}[]}} chart
 */
function overTime(encounter, { title, range, minimum, curves }) {
  const all = curves.flatMap((curve) => curve.values);
  const [firstS, lastS] = [Math.min, Math.max].map((pick) => pick(...all.map(([s]) => s)));
  const levels = ticks(
    Math.min(range[0], ...all.map(([, value]) => value)),
    Math.max(range[1], ...all.map(([, value]) => value)),
  );
  const x = (/** @type {number} */ s) =>
    LEFT + ((WIDTH - LEFT - 14) * (Math.min(lastS, Math.max(firstS, s)) - firstS)) / (lastS - firstS);
  const y = (/** @type {number} */ value) =>
    HEIGHT - BOTTOM - ((HEIGHT - BOTTOM - 8) * (value - levels[0])) / (levels[levels.length - 1] - levels[0]);
  const [from, to] = [encounter.from, encounter.to].map((time) =>
    x((Date.parse(time) - Date.parse(encounter.time)) / 1000),
  );
  return picture(
    title,
    rect({
      class: encounter.kept == null ? "during" : "during lost",
      x: from,
      width: to - from,
      y: 8,
      height: HEIGHT - BOTTOM - 8,
    }),
    levels.map((level) => [
      line({ class: "rule", x1: LEFT, x2: x(lastS), y1: y(level), y2: y(level) }),
      text({ x: LEFT - 6, y: y(level) + 4, "text-anchor": "end" }, level >= 1000 ? whole(level) : level),
    ]),
    [-90, -60, -30, 0, 30, 60]
      .filter((s) => s >= firstS && s <= lastS)
      .map((s) =>
        text(
          { x: x(s), y: HEIGHT - 6, "text-anchor": "middle" },
          s ? `${s > 0 ? "+" : "−"}${Math.abs(s)} s` : clock(encounter.time),
        ),
      ),
    line({ class: "gap", x1: x(0), x2: x(0), y1: 8, y2: HEIGHT - BOTTOM }),
    minimum && [
      line({ class: "minimum", x1: LEFT, x2: x(lastS), y1: y(minimum), y2: y(minimum) }),
      text({ x: LEFT + 4, y: y(minimum) + (all[0][1] > 1.1 * minimum ? 14 : -5) }, "minimum"),
    ],
    curves.map(({ name, values, closest }) =>
      g(
        { class: name },
        path({ class: "track", d: through(values.map(([s, value]) => [x(s), y(value)])) }),
        circle({ cx: x(0), cy: y(closest), r: 4.5 }),
      ),
    ),
  );
}

/**
 * The two tracks from above and from the side, and both distances against their minima.
 * @param {Encounter} encounter
 */
export function views(encounter) {
  const flights = [encounter.first, encounter.second];
  const tracks = flights.map((flight) => points(encounter, flight));
  if (tracks.some((track) => track.length < 2)) return note("Its tracks are no longer held here.");
  const firstS = Math.max(...tracks.map((track) => track[0].s));
  const lastS = Math.min(...tracks.map((track) => track[track.length - 1].s));
  const times = [
    0,
    ...tracks.flat().map((point) => point.s),
    ...Array.from({ length: 100 }, (_, i) => firstS + ((lastS - firstS) * i) / 99),
  ];
  const both = times
    .filter((s) => s >= firstS && s <= lastS)
    .sort((one, other) => one - other)
    .map((s) => tracks.map((track) => at(track, s)));
  /** @type {(closest: number, distance: (one: Point, other: Point) => number) => {name: string, values: number[][], closest: number}[]} */
  const apart = (closest, distance) => [
    { name: "apart", closest, values: both.map(([one, other]) => [one.s, distance(one, other)]) },
  ];
  const middleFt = (flights[0].altitudeFt + flights[1].altitudeFt) / 2;
  return div(
    { class: "views" },
    fromAbove(encounter, tracks),
    overTime(encounter, {
      title: "From the side: pressure altitude in feet.",
      range: [middleFt - 0.6 * encounter.minimumFt, middleFt + 0.6 * encounter.minimumFt],
      curves: tracks.map((track, i) => ({
        name: ORDER[i],
        closest: flights[i].altitudeFt,
        values: track.map((point) => [point.s, point.ft]),
      })),
    }),
    overTime(encounter, {
      title: "Distance over the ground, in NM.",
      range: [0, 1.2 * encounter.minimumNm],
      minimum: encounter.minimumNm,
      curves: apart(encounter.horizontalNm, (one, other) => Math.hypot(one.east - other.east, one.north - other.north)),
    }),
    overTime(encounter, {
      title: "Difference in height, in feet.",
      range: [0, 1.2 * encounter.minimumFt],
      minimum: encounter.minimumFt,
      curves: apart(encounter.verticalFt, (one, other) => Math.abs(one.ft - other.ft)),
    }),
  );
}
