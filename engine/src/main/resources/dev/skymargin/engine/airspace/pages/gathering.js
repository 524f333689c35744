import { tags } from "../dom.js";
import { counted, whole } from "../format.js";
import { note, panel } from "../parts.js";
import { address, choose, useChosen, useFresh } from "./chosen.js";

const { circle, li, path, span, svg, text, title, ul } = tags;

/** @import {PanelProps} from "../types.js" */
/**
 * @typedef {{role: string, name: string, id: string, passings: number, kept: number}} About
 * @typedef {{geometry: {coordinates: never}, properties: About}} Feature
 */

const WIDTH = 520;
const TALLEST = 400;
const MARGIN = 24;

/** @param {string} id */
function open(id) {
  choose(id);
  document.querySelector(".encounters")?.scrollIntoView({ block: "nearest" });
}

/** @type {(features: Feature[], chosen: ?string) => unknown} */
function drawn(features, chosen) {
  const withRole = (/** @type {string} */ role) => features.filter((feature) => feature.properties.role === role);
  /** @type {number[][][]} */
  const rings = /** @type {number[][][][]} */ (withRole("boundary")[0].geometry.coordinates).flat();
  const corners = rings.flat();
  const lats = corners.map(([, lat]) => lat);
  const shrink = Math.cos(((Math.min(...lats) + Math.max(...lats)) * Math.PI) / 360);
  // From the first corner, so that a boundary across the antimeridian stays whole.
  const flat = (/** @type {number[]} */ [lon, lat]) => [(((lon - corners[0][0] + 900) % 360) - 180) * shrink, -lat];
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => pick(...corners.map((corner) => flat(corner)[axis]))),
  );
  const scale = Math.min((WIDTH - 2 * MARGIN) / (right - left), (TALLEST - 2 * MARGIN) / (bottom - top));
  const height = scale * (bottom - top) + 3 * MARGIN;
  const place = (/** @type {number[]} */ corner) => [
    WIDTH / 2 + scale * (flat(corner)[0] - (left + right) / 2),
    MARGIN + scale * (flat(corner)[1] - top),
  ];
  const outline = (/** @type {number[][][]} */ some) =>
    some.map((ring) => `M${ring.map((corner) => place(corner).map((units) => units.toFixed(1))).join("L")}Z`).join("");
  const squares = withRole("square");
  const losses = withRole("encounter");
  const most = Math.max(1, ...squares.map((square) => square.properties.passings));
  const barNm = Number(((60 * WIDTH) / 6 / scale).toPrecision(1));
  return [
    svg(
      {
        viewBox: `0 0 ${WIDTH} ${height}`,
        role: "img",
        "aria-label": "The boundary, with its passings and losses. The list of encounters has each.",
      },
      path({ class: "boundary", d: outline(rings) }),
      squares.map(({ geometry, properties: { passings } }) =>
        path(
          { class: "square", d: outline(geometry.coordinates), "fill-opacity": 0.2 + (0.8 * passings) / most },
          title(counted(passings, "passing")),
        ),
      ),
      losses.toReversed().map(({ geometry, properties: { id, name, kept } }) => {
        const [cx, cy] = place(geometry.coordinates);
        return circle(
          { class: id === chosen ? "loss open" : "loss", cx, cy, r: 9 - 5 * kept, onClick: () => open(id) },
          title(`${name}: ${Math.floor(100 * kept)}% kept`),
        );
      }),
      path({ class: "scale", d: `M${MARGIN} ${height - 14}v5h${(scale * barNm) / 60}v-5` }),
      text({ x: MARGIN + 4, y: height - 14 }, `${barNm} NM`),
    ),
    ul(
      { class: "legend" },
      squares.length > 0 && li(span({ class: "swatch square" }), `Passings, up to ${whole(most)} in a square`),
      losses.length > 0 && li(span({ class: "swatch loss" }), "A loss of separation: the larger, the worse"),
    ),
    squares.length + losses.length === 0 && note("No two aircraft came close in this window."),
  ];
}

/**
 * Where passings and losses gather. A click on a loss opens it.
 * @param {PanelProps} props
 */
export function Gathering(props) {
  const source = useFresh(props, props.window ? address(props, "encounter-map") : null);
  const chosen = useChosen();
  return panel({ title: "Where encounters gather", name: "picture gathering", source }, () =>
    drawn(source.data.features, chosen),
  );
}
