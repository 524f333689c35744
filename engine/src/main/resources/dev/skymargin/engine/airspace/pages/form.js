import { GoTo } from "../airfield-search.js";
import { h } from "../dom.js";
import { field, fields, isWrong, mistake } from "../fields.js";
import { Outline } from "../outline.js";

/** @import {Draft} from "../draft.js" */
/** @import {Form} from "../form-types.js" */

/** @param {Draft} draft */
const boundaryOf = (draft) => new Outline(draft, ["boundary"]);

/** @type {(draft: Draft, key: string, parts: [part: string, title: string, placeholder: string][]) => unknown} */
const group = (draft, key, parts) => [
  fields(parts.map(([part, title, placeholder]) => field(draft, [key, part], title, { placeholder }))),
  !parts.some(([part]) => isWrong(draft, [key, part])) && mistake(draft, [key]),
];

/** @type {Form} */
export const form = {
  title: "An airspace",
  about: "Losses of separation, and collision risk.",
  limits: () => [
    ["vertical-risk", "2.5e-9 a flight hour"],
    ["separation-losses/0-25", "None"],
  ],
  prepare: (draft) => draft.set(["boundary"], null),
  drawing: (draft) => boundaryOf(draft).drawing("The boundary"),
  Where: ({ draft, look }) => [
    h(GoTo, { look }),
    boundaryOf(draft).fields("boundary file", "Click the map at each corner of the airspace, in order."),
  ],
  Watch: ({ draft }) => [
    group(draft, "levels", [
      ["from", "Lowest flight level", "All"],
      ["to", "Highest flight level", "All"],
    ]),
    group(draft, "minima", [
      ["horizontalNm", "Horizontal minimum, NM", "5"],
      ["verticalFt", "Vertical minimum, ft", "1000"],
      ["toleranceFt", "Tolerance, ft", "200"],
    ]),
    fields(
      field(draft, ["airspace"], "Its code", { isNeeded: true, hint: "Height deviations give it as their route." }),
    ),
  ],
};
