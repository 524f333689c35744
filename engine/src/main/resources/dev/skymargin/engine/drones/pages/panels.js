import { h } from "../dom.js";
import { whole } from "../format.js";
import { RiskMap } from "../map.js";

export { DronePicture as Picture } from "./drones.js";

/** @import {MapLook, Panel} from "../types.js" */

/** @type {MapLook} */
const LOOK = {
  lines: { mission: "Mission", contingency: "Contingency volume", footprint: "SORA footprint" },
  size: ({ widthM }) => (widthM ? `${whole(widthM)} m to each side` : ""),
};

/** @type {Panel} */
export const Explore = ({ link, site, window, figureNames }) =>
  figureNames.includes("casualty-rate") && h(RiskMap, { link, site, window, look: LOOK, name: "ground" });
