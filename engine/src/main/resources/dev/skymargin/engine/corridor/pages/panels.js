import { h, tags } from "../dom.js";
import { HoursAndCauses, VerticalRisk } from "./breakdowns.js";

export { CorridorPicture as Picture, diagnosis } from "./corridor.js";
export { form } from "./form.js";

/** @type {import("../types.js").Panel} */
export const Details = (props) =>
  props.window && tags.div({ class: "breakdowns" }, h(VerticalRisk, props), h(HoursAndCauses, props));
