// @ts-nocheck
import { tags } from "./dom.js";
import { counted, dateTime, sentence } from "./format.js";
import { momentField, note, pastLink, siteLink } from "./parts.js";

const { a, div, p, span, strong } = tags;

const ISO = /^\d{4}-\d\d-\d\d(?<clock>T\d\d:\d\d(:\d\d(\.\d+)?)?(?<zone>Z|[+-]\d\d:\d\d)?)?$/;

const isTime = (text) => ISO.test(text) && !Number.isNaN(Date.parse(text));

/** The time in an address, in one spelling and by default in UTC. Other text stays, for the server to refuse. */
export function timeIn(part = "") {
  const text = part.replace(/%3A/gi, ":").replace(/%2B/gi, "+");
  if (!isTime(text)) return text || "?";
  const { clock, zone } = ISO.exec(text).groups;
  const time = new Date(clock && !zone ? `${text}Z` : text).toISOString();
  // A browser would take 30 February for 2 March.
  return new Date(text.slice(0, 10)).toISOString().startsWith(text.slice(0, 10)) ? time : text;
}

/** What asks a route for that moment. It is empty for the present. */
export const momentQuery = (at, hindsight) =>
  at ? `at=${encodeURIComponent(at)}${hindsight ? "&hindsight=true" : ""}` : "";

/** It stays on the screen, beside the header's "Live". */
export function pastBanner(id, at, hindsight) {
  const time = isTime(at) ? dateTime(at) : "another time";
  return p(
    { class: "past-banner", role: "status" },
    strong("THE PAST"),
    span(
      hindsight ? `This page shows ${time}, from all that is known now.` : `This page is as it was at ${time}.`,
      " Nothing below is current.",
    ),
    a({ href: siteLink(id) }, "Back to now"),
  );
}

/** Stands for the page of a time that cannot be shown. */
export function noSuchMoment(id, at, hindsight, error) {
  return div(
    { class: "stack no-moment" },
    p(
      { class: "failure", role: "alert" },
      sentence(
        error
          .replace(/^at must be a time like/, "that time cannot be read: write it like")
          .replace(/^at must/, "the time must"),
      ),
    ),
    !hindsight && error.includes("hindsight") && p(a({ href: pastLink(id, at, true) }, "See it with hindsight")),
    momentField("Another time, in UTC", "Show", isTime(at) ? at : null, (time) => {
      location.hash = pastLink(id, time, hindsight);
    }),
  );
}

/** Leads from either reading of a moment to the other, where they rest on different records. */
export function lateRecords({ site, at, basis }) {
  if (!(basis?.lateRecords > 0)) return null;
  const hindsight = basis.reading === "hindsight";
  return note(
    `${counted(basis.lateRecords, "record")} of that time or before came later. `,
    hindsight ? "They count here. " : "They are left out here. ",
    a({ href: pastLink(site, at, !hindsight) }, hindsight ? "See what was known then" : "See it with hindsight"),
  );
}

/** Whether a step of a site's chart is from all that is known now, as all of recorded traffic is. */
export function isHindsight(site, { hindsight }, time) {
  const ms = Date.parse(time);
  return (
    site.clock === "events" || (hindsight != null && ms >= Date.parse(hindsight.from) && ms <= Date.parse(hindsight.to))
  );
}

/** The alerts of that time, with the answers that they had by then. An edit's alert is as of the tick before it. */
export function alertsUntil(past, { at, journalOffset }) {
  const by = (time) => Date.parse(time) <= Date.parse(at);
  return {
    ...past,
    data: past.data
      ?.filter((alert) => by(alert.asOf) && alert.journalOffset <= journalOffset)
      .map((alert) => ({ ...alert, actions: alert.actions.filter((action) => by(action.at)) })),
  };
}
