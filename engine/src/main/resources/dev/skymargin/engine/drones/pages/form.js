import { GoTo } from "../airfield-search.js";
import { h } from "../dom.js";
import { field, fields, isWrong } from "../fields.js";
import { population } from "../file-fields.js";
import { Outline } from "../outline.js";

/** @import {Draft} from "../draft.js" */
/** @import {Form} from "../form-types.js" */

const PEOPLE = ["groundRisk", "population"];

/** A region has a boundary or an area, and never both. */
const boundaryOf = (/** @type {Draft} */ draft) =>
  new Outline(draft, ["boundary"], (area) => {
    if (draft.get(["areaKm2"]) != null) draft.set(["areaKm2"], null);
    draft.set(["boundary"], area);
  });

/** @param {Draft} draft */
const removePeople = (draft) => draft.set(draft.get(["groundRisk", "missions"]) ? PEOPLE : ["groundRisk"], null);

/** @type {Form} */
export const form = {
  title: "A drone region",
  about: "Mid-air collisions, and the risk below.",
  limits: () => [["mid-air-rate", "1e-6 a flight hour"]],
  prepare(draft) {
    draft.set(["areaKm2"], null);
    draft.set(["region"], "");
  },
  drawing: (draft) => boundaryOf(draft).drawing("The boundary"),
  Where: ({ draft, look }) => [
    h(GoTo, { look }),
    boundaryOf(draft).fields(
      "boundary file",
      "Click the map at each corner of the region, in order.",
      isWrong(draft, ["boundary"]) || (isWrong(draft, ["areaKm2"]) && draft.get(["areaKm2"]) == null),
    ),
    fields(
      field(draft, ["region"], "Its code", { isNeeded: true, hint: "As its register's records have it, such as CH." }),
      draft.get(["areaKm2"]) != null && field(draft, ["areaKm2"], "Or only its area, km²", { isNeeded: true }),
    ),
  ],
  Watch: ({ draft }) => [
    fields(
      field(draft, ["ceilingM"], "The highest that drones fly, m", { placeholder: "120" }),
      field(draft, ["groundElevationFt"], "Ground elevation, ft", { hint: "Needed for recordings of positions." }),
    ),
    population(draft, PEOPLE, () => removePeople(draft)),
    draft.get(PEOPLE) && fields(field(draft, ["groundRisk", "heightM"], "The height at which drones fly, m")),
  ],
};
