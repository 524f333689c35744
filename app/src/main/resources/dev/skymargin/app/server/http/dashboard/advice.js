// @ts-nocheck
import { certainty } from "./certainty.js";
import { tags } from "./dom.js";
import { dateTime, NONE, percent, sentence, whole } from "./format.js";
import { badge, note, panel } from "./parts.js";
import { SLOW, useResource } from "./resource.js";

const { button, div, h3, li, p, span, strong, ul } = tags;

const REFRESH_MS = 3000;
const MOST_CHANGES = 4;

function remedyCard(remedy, tryOut) {
  const amounts = remedy.changes.filter((change) => change.flow && change.flow !== "all");
  return li(
    { key: remedy.kind, class: "remedy" },
    h3(remedy.title),
    p(`${remedy.summary}.`),
    (amounts.length > 2 || amounts.some((change) => change.aircraft)) &&
      note(
        amounts
          .slice(0, MOST_CHANGES)
          .map(
            ({ flow, aircraft, perYear }) =>
              `${flow} ${aircraft ?? ""} ${perYear < 0 ? "−" : "+"}${whole(Math.abs(perYear))}`,
          )
          .join(" · "),
        amounts.length > MOST_CHANGES && ` · and ${amounts.length - MOST_CHANGES} more`,
      ),
    div(
      { class: "outcome" },
      span(
        { class: "note", title: remedy.tightest },
        "Then ",
        badge(remedy.status),
        ` at ${percent(remedy.shareOfLimit)} of the limit`,
      ),
      button({ "aria-label": `Try it: ${remedy.summary}`, onClick: () => tryOut({ ...remedy }) }, "Try it"),
    ),
  );
}

const noRemedyCard = ({ kind, title, reason }) =>
  li({ key: kind, class: "remedy none" }, h3(title), note(sentence(reason)));

const quietCard = ({ subject, hours, summary }) =>
  li({ key: subject, class: hours.length > 0 ? "remedy" : "remedy none" }, h3("Quiet hours"), p(`${summary}.`));

function headroomCard({ flow, category, perYear, unit, aircraft, limitedBy }) {
  const amount = perYear ?? aircraft;
  return li(
    { key: flow ?? category, class: "room" },
    h3(flow === "all" ? "All traffic" : (flow ?? category)),
    p(strong(amount == null ? NONE : `+${whole(amount)}`), amount != null && (flow ? ` ${unit} a year` : " aircraft")),
    note(limitedBy ? `until ${limitedBy}` : "It reaches no limit."),
  );
}

/** Headroom while a site is within its limits, and remedies when it is not. Then how sure the `chosen` figure is. */
export function Advice({ link, site, chosen, tryOut }) {
  const source = useResource(link, `api/sites/${site.site}/advice`, site.revision, REFRESH_MS, SLOW);
  const over = source.data?.over.length > 0;
  const room = panel({ title: over ? "What would mend it" : "Headroom", name: "advice", source }, (advice) => [
    advice.doubts.map((doubt) =>
      p({ class: "warning" }, strong("This advice rests on a figure in doubt. "), `${doubt}.`),
    ),
    advice.quietHours.length > 0 && ul({ class: "remedies" }, advice.quietHours.map(quietCard)),
    advice.headroom.length === 0
      ? note("There is no advice yet. Advice needs some traffic, and at least one figure with a limit.")
      : ul(
          { class: over ? "remedies" : "rooms" },
          over
            ? [advice.remedies.map((remedy) => remedyCard(remedy, tryOut)), advice.noRemedy.map(noRemedyCard)]
            : advice.headroom.map(headroomCard),
        ),
    note(
      over
        ? "Any one of these remedies is enough. Each is the smallest change of its kind. "
        : "Each number assumes that only its own traffic grows, with today's mix of aircraft. ",
      sentence(advice.caveat),
      advice.asOf && ` As of ${dateTime(advice.asOf)}.`,
    ),
  ]);
  return [room, certainty(source, chosen)];
}
