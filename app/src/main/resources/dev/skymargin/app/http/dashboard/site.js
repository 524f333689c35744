import { OpenAlerts, pastAlerts, usePastAlerts } from "./alerts.js";
import { HoursAndCauses, VerticalRisk } from "./breakdowns.js";
import { Chart } from "./chart.js";
import { CorridorPicture } from "./corridor.js";
import { h, tags, useState } from "./dom.js";
import { DronePicture } from "./drones.js";
import {
  dateTime,
  duration,
  figureKey,
  figureTitle,
  kindName,
  number,
  percentOfLimit,
  quantity,
  sentence,
  severity,
  shareOfLimit,
} from "./format.js";
import { RiskMap } from "./map.js";
import { dataAge, siteBadge } from "./overview.js";
import { badge, choice, gauge, note, panel } from "./parts.js";
import { People } from "./people.js";
import { SiteQuality } from "./quality.js";
import { useResource } from "./resource.js";
import { Mix, Terms } from "./terms.js";
import { WhatIf } from "./what-if.js";
import { diagnosis, margin, why } from "./why.js";

const { a, button, div, h1, header, p, span, strong } = tags;

const PICTURES = { airport: RiskMap, corridor: CorridorPicture, "drone-region": DronePicture };
const SPANS = [
  ["15m", "15 min"],
  ["24h", "24 h"],
  ["30d", "30 d"],
  ["", "All"],
];
const MARKED_ALERTS = 500;
const LISTED_ALERTS = 15;

/** In the site's own order within a status, so that none moves under the pointer for a small change. */
function judgedFigures(assessment) {
  const seen = new Set();
  return assessment.figures
    .filter((figure) => figure.status != null && assessment.alertOn.includes(figure.window))
    .sort((one, other) => severity(other.status) - severity(one.status))
    .filter((figure) => !seen.has(figureKey(figure)) && seen.add(figureKey(figure)));
}

function figureButton(figure, chosen, choose) {
  const key = figureKey(figure);
  return button(
    { key, class: `limit-tile ${figure.status}`, "aria-pressed": key === chosen, onClick: () => choose(key) },
    span({ class: "name", title: figureTitle(figure) }, figureTitle(figure)),
    span({ class: "reading" }, strong(percentOfLimit(figure)), badge(figure.status)),
    gauge(shareOfLimit(figure)),
    span({ class: "note" }, `${number(figure.value)} of ${quantity(figure.limit, figure.unit)}`),
  );
}

function Site({ link, site, open, ask, theme }) {
  const base = `api/sites/${site.site}`;
  const [picked, choose] = useState(null);
  const [span, setSpan] = useState("");
  const current = useResource(link, base, site.revision);
  const figures = current.data ? judgedFigures(current.data) : [];
  const chosen = figures.some((figure) => figureKey(figure) === picked)
    ? picked
    : site.tightest && figureKey(site.tightest);
  const about = chosen && `figure=${encodeURIComponent(chosen)}`;
  const history = useResource(link, chosen && `${base}/history?${about}${span && `&span=${span}`}`, site.revision, 500);
  const analysis = useResource(link, `${base}/analysis?${about ?? ""}`, site.revision, 500);
  const past = usePastAlerts(link, site.site, MARKED_ALERTS);
  const figure = figures.find((each) => figureKey(each) === chosen) ?? site.tightest;
  const window = figure?.window ?? current.data?.alertOn[0];
  const hasOpen = open.data?.some((item) => item.latest.site === site.site);
  return div(
    { class: `site ${site.kind}` },
    header(
      { class: `site-head ${site.status}` },
      siteBadge(site, link),
      div(h1(site.name ?? site.site), site.reason && p({ class: "reason" }, sentence(site.reason))),
      note(`${kindName(site.kind)} · as of ${dateTime(site.asOf)} · ${dataAge(site, link.nowMs)}`),
    ),
    div(
      { class: current.error ? "limits outdated" : "limits", role: "group", "aria-label": "Figures with a limit" },
      figures.map((each) => figureButton(each, chosen, choose)),
    ),
    panel(
      {
        title: figure ? `History of ${figureTitle(figure).replace(/^./, (first) => first.toLowerCase())}` : "History",
        name: "history",
        source: chosen ? history : null,
        tools: choice("Span", SPANS, span, setSpan),
      },
      (data) =>
        data
          ? [
              h(Chart, { history: data, figure, alerts: past.data, theme }),
              note(
                !data.complete && strong("The history is still being read. "),
                `The greatest value in each ${duration(1000 * data.resolutionSeconds)}${figure.unit ? `, in ${figure.unit}` : ""}. Shapes mark alerts; hatched time is unknown.`,
              ),
            ]
          : note("No figure has a limit."),
    ),
    PICTURES[site.kind] && h(PICTURES[site.kind], { link, site, current, window, name: "picture" }),
    div(
      { class: "insight" },
      panel({ title: "Margin", source: analysis }, (data) => margin(data, link.nowMs)),
      panel({ title: "Why", source: analysis }, (data) => [
        diagnosis(data.figure, current.data),
        why(data, link.nowMs),
      ]),
    ),
    hasOpen && h(OpenAlerts, { link, open, ask, site: site.site }),
    site.kind === "corridor" &&
      window &&
      div({ class: "breakdowns" }, h(VerticalRisk, { current, window }), h(HoursAndCauses, { current, window })),
    div(
      { class: "explore" },
      analysis.data?.figureNames.includes("casualty-rate") && h(RiskMap, { link, site, window, name: "ground" }),
      analysis.data?.figureNames.includes("societal-risk") && h(People, { current, window }),
      h(WhatIf, { site }),
    ),
    h(Terms, { current, glossary: analysis.data?.terms, csv: `${base}?format=csv` }),
    div({ class: "aside" }, h(Mix, { current, window }), h(SiteQuality, { link, site })),
    pastAlerts(link, past, { most: LISTED_ALERTS }),
  );
}

export function SiteView({ id, ...rest }) {
  const site = rest.link.sites.get(id);
  return site ? h(Site, { site, ...rest }) : note("There is no such site. ", a({ href: "#/" }, "See the overview."));
}
