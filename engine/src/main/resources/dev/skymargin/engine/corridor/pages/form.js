import { tags } from "../dom.js";
import { listOf } from "../draft.js";
import { field, fields, isWrong, LAT_LON, lines, mistake } from "../fields.js";

/** @import {Draft} from "../draft.js" */
/** @import {Form, LatLon} from "../form-types.js" */

/** @type {(draft: Draft) => {name: string, fixes: {name: string, lat: string, lon: string}[]}[]} */
const routesOf = (draft) => listOf(draft.get(["routes"])).map(({ name, fixes }) => ({ name, fixes: listOf(fixes) }));

/** @type {(fix: {lat: string, lon: string}) => LatLon} */
const placeOf = ({ lat, lon }) => [parseFloat(lat), parseFloat(lon)];

/**
 * It has no title, as a new corridor's fixes come from the AIP, and not from a drawing.
 * @type {Form}
 */
export const form = {
  limits: () => [
    ["lateral-risk", "5e-9 a flight hour"],
    ["vertical-risk", "2.5e-9 a flight hour"],
  ],
  drawing: (draft) => ({
    shapes: routesOf(draft).map(({ fixes }) => ({ path: fixes.map(placeOf), look: "solid" })),
    marks: routesOf(draft).flatMap(({ fixes }) => fixes.map((fix) => ({ place: placeOf(fix), name: fix.name }))),
    tools: [],
  }),
  Where: ({ draft }) => [
    routesOf(draft).map(({ name }, index) => [
      tags.h3(`Route ${name}`),
      lines(draft, ["routes", index, "fixes"], `route ${name}, fix`, [{ key: "name", title: "Name" }, ...LAT_LON]),
    ]),
    !routesOf(draft).some(({ fixes }, index) =>
      fixes.some((_, fix) => isWrong(draft, ["routes", index, "fixes", fix])),
    ) && mistake(draft, ["routes"]),
  ],
  Watch: ({ draft }) =>
    fields(
      field(draft, ["rnp"], "RNP, NM", { isNeeded: true }),
      field(draft, ["spacingNm"], "Spacing, NM", { placeholder: "Between the gates" }),
    ),
};
