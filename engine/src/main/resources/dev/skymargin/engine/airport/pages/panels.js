import { h } from "../dom.js";
import { whole } from "../format.js";
import { RiskMap } from "../map.js";
import { People } from "./people.js";

export { form } from "./form.js";

/** @import {MapLook, Panel} from "../types.js" */

/** @type {MapLook} */
const LOOK = {
  lines: { runway: "Runway", route: "Route", zone: "Zone" },
  size: ({ role, lengthM }) => (role === "zone" ? `${whole(lengthM)} m long` : ""),
  // The widest contour, the zones and the routes can reach for many kilometres.
  isFramed: ({ role, level }, levels) =>
    role !== "zone" && role !== "route" && !(levels.length > 1 && level === levels.at(-1)),
};

export const trafficNoun = "movement";

/** @type {Panel} */
export const Picture = (props) => h(RiskMap, { ...props, look: LOOK, name: "picture" });

/** @type {Panel} */
export const Explore = (props) => props.figureNames.includes("societal-risk") && h(People, props);
