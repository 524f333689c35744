// @ts-nocheck
import { tags, useState } from "./dom.js";
import { clock, dateTime, day, number, sentence } from "./format.js";
import { momentField, note } from "./parts.js";
import { SLOW, useResource } from "./resource.js";

const { button, div, li, p, span, strong, ul } = tags;

const MOST_BARS = 6;
const REFRESH_MS = 2000;
/** A change that is a smaller share of the figure would not show on a scale from 0. */
const FROM_ZERO_ABOVE = 0.2;

function withRest(causes) {
  if (causes.length <= MOST_BARS) return causes;
  const rest = causes.slice(MOST_BARS - 1);
  const sum = (field) => rest.reduce((total, cause) => total + cause[field], 0);
  const points = rest[0].points == null ? null : sum("points");
  return [...causes.slice(0, MOST_BARS - 1), { label: `${rest.length} other causes`, amount: sum("amount"), points }];
}

/** The sentence, and under it each cause as a bar that starts where the last one ended. */
export function waterfall({ explanation: why, reason }) {
  if (why == null) return note(sentence(reason));
  const causes = withRest(why.causes.filter((cause) => cause.points !== 0));
  const levels = causes.reduce((all, cause) => [...all, all.at(-1) + cause.amount], [why.before]);
  const high = Math.max(why.after, ...levels);
  const least = Math.min(why.after, ...levels);
  const low = high - least > FROM_ZERO_ABOVE * high ? Math.min(0, least) : least - (high - least);
  const place = (value) => (100 * (value - low)) / (high - low);
  const row = (kind, label, from, to, shown) =>
    li(
      { class: kind },
      span(label),
      div(
        { class: "track", "aria-hidden": true },
        span({
          class: "step",
          style: { left: `${place(Math.min(from, to))}%`, width: `${Math.abs(place(to) - place(from))}%` },
        }),
        why.limit > low && why.limit <= high && span({ class: "limit", style: { left: `${place(why.limit)}%` } }),
      ),
      strong(shown),
    );
  const total = (time, value) =>
    row(
      low > 0 ? "total cut" : "total",
      day(why.from) === day(why.to) ? clock(time) : dateTime(time).slice(0, 16),
      Math.max(0, low),
      value,
      number(value),
    );
  const signed = ({ amount, points }) => (amount < 0 ? "−" : "+") + number(Math.abs(points ?? amount), 4);
  return [
    p({ class: "because" }, why.sentence),
    causes.length > 0 &&
      ul(
        { class: "waterfall" },
        // A first value has nothing before it.
        (why.before !== 0 || why.from !== why.to) && total(why.from, why.before),
        causes.map((cause, i) =>
          row(cause.amount > 0 ? "up" : "down", cause.label, levels[i], levels[i + 1], signed(cause)),
        ),
        total(why.to, why.after),
      ),
    why.notes.map((text) => p({ class: "warning" }, sentence(text))),
  ];
}

/** Why one figure has changed, up to the moment that the page shows. */
export function Causes({ link, site, figure }) {
  const [since, setSince] = useState(null);
  const from = since && (!site.at || since <= site.at) ? since : null;
  const query = new URLSearchParams({ figure, ...(from && { from }), ...(site.at && { to: site.at }) });
  const causes = useResource(link, `api/sites/${site.site}/causes?${query}`, site.revision, REFRESH_MS, SLOW);
  return [
    causes.error &&
      p(
        { class: "failure", role: "alert" },
        causes.data ? `Not current: ${causes.error}.` : sentence(causes.error.replace(/^from /, "that time ")),
      ),
    causes.data && div({ class: causes.error ? "causes outdated" : "causes" }, waterfall(causes.data)),
    tags.details(
      { class: "since" },
      tags.summary("Compare with another time"),
      momentField("Since, in UTC", "Compare", from, setSince),
      from && button({ onClick: () => setSince(null) }, "Back to the usual"),
    ),
  ];
}
