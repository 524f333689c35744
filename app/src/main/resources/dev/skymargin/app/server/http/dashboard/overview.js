// @ts-nocheck
import { OpenAlerts } from "./alerts.js";
import { boundedGauge, covers, decidingShare, doubtNotice, loadNotice } from "./bounds.js";
import { h, tags, useEffect, useMemo, useRef, useState } from "./dom.js";
import {
  ago,
  counted,
  day,
  duration,
  figureTitle,
  kindName,
  percentOfLimit,
  quantity,
  sentence,
  severity,
} from "./format.js";
import { badge, note, siteLink, Spark } from "./parts.js";

const { a, code, div, footer, h1, h2, header, input, li, p, span, strong, ul } = tags;

/** Above these counts the cards get smaller. */
const LARGE_UP_TO = 6;
const MEDIUM_UP_TO = 20;

/** By whole per cent, so that cards do not swap places over noise. */
const closeness = (site) => Math.round(100 * decidingShare(site.tightest));

export const worstFirst = (one, other) =>
  severity(other.status) - severity(one.status) ||
  closeness(other) - closeness(one) ||
  one.site.localeCompare(other.site);

export function dataAge(site, nowMs) {
  if (site.lastTrafficAt == null) return "No traffic yet";
  return site.clock === "live"
    ? `Traffic ${ago(site.lastTrafficAt, nowMs)}`
    : `Recorded, to ${day(site.lastTrafficAt)}`;
}

/** While the link is down a status is only the last known, and none of them may look well. */
export const siteBadge = (site, link) =>
  link.trouble ? badge(site.status === "BREACH" ? "BREACH" : "UNKNOWN", `WAS ${site.status}`) : badge(site.status);

function Card({ site, link }) {
  const figure = site.tightest;
  const spark = useMemo(() => h(Spark, { points: site.trend }), [site.trend]);
  const trendMs = site.trend.length > 1 && Date.parse(site.trend.at(-1).at) - Date.parse(site.trend[0].at);
  return li(
    a(
      { class: `card ${site.status}`, href: siteLink(site.site), "data-site": site.site },
      header(siteBadge(site, link), span({ class: "kind" }, kindName(site.kind))),
      h2({ title: site.name ?? site.site }, site.name ?? site.site),
      div(
        { class: percentOfLimit(figure).length > 4 ? "share long" : "share" },
        strong(percentOfLimit(figure)),
        span("of the limit"),
      ),
      boundedGauge(figure, site),
      figure &&
        p(
          { class: "figure" },
          span(figureTitle(figure)),
          span({ class: "value" }, quantity(figure.value, figure.unit)),
        ),
      site.reason && p({ class: "reason", title: site.reason }, sentence(site.reason)),
      doubtNotice(site),
      loadNotice(site),
      covers(site),
      spark,
      footer(
        span({ class: site.stale ? "stale" : null }, dataAge(site, link.nowMs)),
        site.rejected > 0 && span({ class: "extra" }, `${counted(site.rejected, "reject")}`),
        trendMs && span({ class: "extra" }, `Trend over ${duration(trendMs)}`),
      ),
    ),
  );
}

export function Overview({ link, open, ask }) {
  const [filter, setFilter] = useState("");
  const box = useRef();
  useEffect(() => {
    const jump = (event) => {
      if (event.key === "/" && box.current && !event.target.closest("input, select, dialog")) {
        event.preventDefault();
        box.current.focus();
      }
    };
    addEventListener("keydown", jump);
    return () => removeEventListener("keydown", jump);
  }, []);
  const all = [...link.sites.values()].sort(worstFirst);
  const shown = all.filter((site) =>
    `${site.site} ${site.name ?? ""} ${site.kind} ${site.status}`.toLowerCase().includes(filter.trim().toLowerCase()),
  );
  const size = all.length <= LARGE_UP_TO ? "large" : shown.length <= MEDIUM_UP_TO ? "medium" : "small";
  return div(
    { class: `overview ${size}` },
    h1({ class: "spoken" }, "Overview"),
    div(
      { class: "wall" },
      (all.length > LARGE_UP_TO || filter !== "") &&
        div(
          { class: "filter" },
          input({
            ref: box,
            type: "search",
            "aria-label": "Filter the sites",
            placeholder: "Filter by name, kind or status  ( / )",
            value: filter,
            onInput: (event) => setFilter(event.target.value),
          }),
          shown.length < all.length
            ? badge("WARNING", `${counted(all.length - shown.length, "site")} hidden`)
            : span({ class: "note" }, `${counted(all.length, "site")}, worst first`),
        ),
      all.length === 0 &&
        note(
          "Nothing is being watched. An admin can add a site, for instance with ",
          code("skymargin site apply SITE.yaml"),
          ".",
        ),
      ul(
        { class: "cards" },
        shown.map((site) => h(Card, { key: site.site, site, link })),
      ),
    ),
    h(OpenAlerts, { link, open, ask, brief: true }),
  );
}
