// @ts-nocheck
import { tags } from "./dom.js";
import { dateTime } from "./format.js";
import { siteLink } from "./parts.js";

const { a, p, span, strong } = tags;

/** The time in an address, in one spelling, or null if it holds none. */
export function timeIn(text) {
  const ms = Date.parse(text);
  return Number.isNaN(ms) ? null : new Date(ms).toISOString();
}

/** It stays on the screen, beside the header's "Live". */
export function pastBanner(id, at) {
  return p(
    { class: "past-banner", role: "status" },
    strong("THE PAST"),
    span(`This page is as it was at ${dateTime(at)}. Nothing below is current.`),
    a({ href: siteLink(id) }, "Back to now"),
  );
}

/** The alerts of that time, with the answers that they had by then. */
export function alertsUntil(past, at) {
  const by = (time) => Date.parse(time) <= Date.parse(at);
  return {
    ...past,
    data: past.data
      ?.filter((alert) => by(alert.asOf))
      .map((alert) => ({ ...alert, actions: alert.actions.filter((action) => by(action.at)) })),
  };
}
