export { Encounters as Details } from "./encounters.js";
export { form } from "./form.js";
export { Gathering as Picture } from "./gathering.js";

export const trafficNoun = "flight hour";
