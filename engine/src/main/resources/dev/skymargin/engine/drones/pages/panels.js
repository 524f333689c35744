import { h, tags } from "../dom.js";
import { whole } from "../format.js";
import { RiskMap } from "../map.js";

export { DronePicture as Picture } from "./drones.js";
export { form } from "./form.js";
export { Missions as Details } from "./missions.js";

/** @import {Kind, MapLook, Panel} from "../types.js" */

const LINES = {
  mission: "Mission",
  contingency: "Contingency volume",
  footprint: "SORA footprint",
  air: "Air of a mission",
  airfield: "Airfield",
  vicinity: "Near an airfield",
  boundary: "Region",
  unmeasured: "Region, where no traffic is measured yet",
};

/** @type {(hasMissions: boolean) => MapLook} */
const look = (hasMissions) => ({
  lines: LINES,
  size: ({ widthM, role }) => (widthM && role !== "airfield" ? `${whole(widthM)} m to each side` : ""),
  // A country's traffic would leave its missions too small to see.
  isFramed: (about) =>
    !hasMissions ||
    !(
      ["boundary", "unmeasured", "airfield"].includes(about.role) ||
      ("unit" in about && about.unit !== "1/flight hour")
    ),
});

/** @type {Panel} */
export function Explore({ link, site, current, window, figureNames }) {
  const hasMissions = current.data != null && "missions" in current.data && current.data.missions != null;
  return (
    current.data != null &&
    (hasMissions || ["casualty-rate", "observed-low-traffic"].some((name) => figureNames.includes(name))) &&
    h(RiskMap, { link, site, window, look: look(hasMissions), name: "ground" })
  );
}

/** @type {Kind["diagnosis"]} */
export const diagnosis = (figure, assessment) =>
  figure?.name === "mid-air-rate" &&
  assessment?.figures.some(
    ({ name, subject }) => name === "horizontal-rate" && subject?.startsWith(`${figure.subject}/`),
  ) &&
  tags.p("This rate is a mean over the whole region, and holds for no one place. A mission has a rate of its own.");
