// @ts-nocheck
import { Advice } from "./advice.js";
import { OpenAlerts, pastAlerts, usePastAlerts } from "./alerts.js";
import { Audit } from "./audit.js";
import { boundedGauge, covers, decidingShare, doubtNotice, loadNotice, notes } from "./bounds.js";
import { Causes } from "./causes.js";
import { Chart } from "./chart.js";
import { Confirmations } from "./confirmations.js";
import { h, tags, useEffect, useState } from "./dom.js";
import { Doubts, doubtsIn, trafficNoun } from "./doubts.js";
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
} from "./format.js";
import { kindOf } from "./kinds.js";
import { dataAge, siteBadge } from "./overview.js";
import { badge, choice, note, panel, pastLink } from "./parts.js";
import { alertsUntil, isHindsight, lateRecords, momentQuery, noSuchMoment } from "./past.js";
import { SiteQuality } from "./quality.js";
import { SLOW, useResource } from "./resource.js";
import { SiteTools } from "./site-tools.js";
import { Mix, Terms } from "./terms.js";
import { Scenarios, WhatIf } from "./what-if.js";
import { largestParts, margin } from "./why.js";

const { a, button, div, h1, header, p, span, strong } = tags;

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

function figureButton(figure, assessment, chosen, choose) {
  const key = figureKey(figure);
  return button(
    { key, class: `limit-tile ${figure.status}`, "aria-pressed": key === chosen, onClick: () => choose(key) },
    span({ class: "name", title: figureTitle(figure) }, figureTitle(figure)),
    span({ class: "reading" }, strong(percentOfLimit(figure)), badge(figure.status)),
    boundedGauge(figure, assessment),
    span({ class: "note" }, `${number(figure.value)} of ${quantity(figure.limit, figure.unit)}`),
  );
}

/** With `at`, the page is drawn from the assessment of that time, and has nothing that acts on the present. */
function Site({ link, site: now, at, hindsight, see, aircraft, open, ask, theme }) {
  const base = `api/sites/${now.site}`;
  const then = momentQuery(at, hindsight);
  const [remedy, tryOut] = useState(null);
  const [picked, choose] = useState(null);
  const [span, setSpan] = useState("");
  const current = useResource(
    link,
    at ? `${base}?${then}` : base,
    at ?? now.revision,
    undefined,
    at ? SLOW : undefined,
  );
  const figures = current.data ? judgedFigures(current.data) : [];
  const tightest = figures
    .filter((figure) => figure.status === figures[0].status)
    .sort((one, other) => decidingShare(other) - decidingShare(one))[0];
  const site = at ? { ...now, ...current.data, tightest, at, then, revision: at } : now;
  const chosen = figures.some((figure) => figureKey(figure) === picked)
    ? picked
    : site.tightest && figureKey(site.tightest);
  const about = chosen && `figure=${encodeURIComponent(chosen)}`;
  const history = useResource(
    link,
    chosen && `${base}/history?${about}${span && `&span=${span}`}`,
    now.revision,
    500,
    SLOW,
  );
  const analysis = useResource(
    link,
    at && !current.data ? null : `${base}/analysis?${[about, then].filter(Boolean).join("&")}`,
    site.revision,
    500,
    SLOW,
    (data) => data.margin?.forecastPending,
  );
  const past = usePastAlerts(link, site.site, MARKED_ALERTS);
  const figure = figures.find((each) => figureKey(each) === chosen) ?? site.tightest;
  const window = figure?.window ?? current.data?.alertOn[0];
  const drawn = analysis.data != null && history.data != null;
  useEffect(() => {
    if (see && drawn) document.getElementsByClassName(see)[0]?.scrollIntoView({ block: "nearest" });
  }, [see, drawn]);
  const kind = kindOf(site.kind);
  const figureNames = analysis.data?.figureNames ?? [];
  const ofKind = { link, site, current, window, figure, figureNames, aircraft: at ? null : aircraft };
  const doubts = h(Doubts, { link, site, current, window });
  const inDoubt = doubtsIn(current.data, window).length > 0;
  const hasOpen = !at && open.data?.some((item) => item.latest.site === site.site);
  if (at && !current.data)
    return current.error ? noSuchMoment(now.site, at, hindsight, current.error) : note("Loading…");
  return div(
    { class: `site ${site.kind}${at ? " past" : ""}` },
    header(
      { class: `site-head ${site.status}` },
      at ? badge(site.status, `was ${site.status}`) : siteBadge(site, link),
      div(
        h1(site.name ?? site.site),
        site.reason && p({ class: "reason" }, sentence(site.reason)),
        covers(site),
        !at && doubtNotice(site),
        loadNotice(site),
        at && notes(site),
        at && lateRecords(site),
      ),
      note(`${kindName(site.kind)} · as of ${dateTime(site.asOf)} ${at ? "" : ` · ${dataAge(site, link.nowMs)}`}`),
    ),
    !at && link.mayEdit && h(SiteTools, { id: site.site, assessment: current.data }),
    div(
      { class: current.error ? "limits outdated" : "limits", role: "group", "aria-label": "Figures with a limit" },
      figures.map((each) => figureButton(each, current.data, chosen, choose)),
    ),
    inDoubt && doubts,
    h(Confirmations, { link, site, current, noun: trafficNoun(site) }),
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
              h(Chart, {
                history: data,
                figure,
                alerts: past.data,
                theme,
                at,
                pick: (time) => (location.hash = pastLink(site.site, time, isHindsight(now, data, time))),
              }),
              note(
                !data.complete && strong("The history is still being read. "),
                data.hindsight &&
                  `Up to ${dateTime(data.hindsight.to)} it rests on all that is known now, as records came late. `,
                `The greatest value in each ${duration(1000 * data.resolutionSeconds)}${figure.unit ? `, in ${figure.unit}` : ""}. Shapes mark alerts; hatched time is unknown. Click to see the page as it was.`,
              ),
            ]
          : note("No figure has a limit."),
    ),
    kind.Picture && h(kind.Picture, ofKind),
    div(
      { class: "insight" },
      panel({ title: "Margin", source: analysis }, (data) => margin(data, at ? null : link.nowMs)),
      panel({ title: "Why", source: analysis }, (data) => [
        kind.diagnosis?.(data.figure, current.data),
        data.figure
          ? [
              data.figure.reason && p(sentence(data.figure.reason)),
              h(Causes, { key: "causes", link, site, figure: figureKey(data.figure) }),
              largestParts(data.figure),
            ]
          : note("No figure has a limit."),
      ]),
    ),
    !at && h(Advice, { link, site, chosen, tryOut }),
    hasOpen && h(OpenAlerts, { link, open, ask, site: site.site }),
    !inDoubt && doubts,
    kind.Details && h(kind.Details, ofKind),
    div({ class: "explore" }, kind.Explore && h(kind.Explore, ofKind), !at && h(WhatIf, { link, site, remedy })),
    !at && h(Scenarios, { link, site }),
    h(Audit, { site }),
    h(Terms, { current, glossary: analysis.data?.terms, csv: `${base}?format=csv${then && `&${then}`}` }),
    div({ class: "aside" }, h(Mix, { current, window }), !at && h(SiteQuality, { link, site })),
    pastAlerts(link, at ? alertsUntil(past, site) : past, { most: LISTED_ALERTS }),
  );
}

export function SiteView({ id, ...rest }) {
  const site = rest.link.sites.get(id);
  return site ? h(Site, { site, ...rest }) : note("There is no such site. ", a({ href: "#/" }, "See the overview."));
}
