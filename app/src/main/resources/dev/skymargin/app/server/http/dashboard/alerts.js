// @ts-nocheck
import { h, tags, useState } from "./dom.js";
import { counted, dateTime, figureTitle, NONE, number, percentOfLimit, quantity, sentence, when } from "./format.js";
import { badge, grid, note, panel, siteLink } from "./parts.js";
import { useResource } from "./resource.js";

const { a, button, div, h1, li, p, span, strong, ul } = tags;

const BRIEF = 12;
const PAGE = 100;
const MOST_PAST = 1000;

export const needsAnswer = (item) => item.unacknowledged != null && item.shelving == null;

export const alertTitle = (alert) =>
  alert.name === "feed" ? "Feed" : figureTitle(alert) + (alert.window === "now" ? "" : `, ${alert.window}`);

const alertLink = (alert) => a({ href: `#/alerts/${alert.id}`, title: "Why" }, alertTitle(alert));

export const siteName = (link, id) => link.sites.get(id)?.name ?? id;

export function actionText(action, nowMs) {
  const done =
    {
      ACKNOWLEDGE: "Acknowledged",
      SHELVE: `Shelved until ${when(action.until, nowMs)}`,
      UNSHELVE: "Taken off the shelf",
    }[action.kind] ?? "Answered";
  const who = action.verified ? action.operator : `${action.operator} [claimed name]`;
  return `${done} by ${who} at ${when(action.at, nowMs)}: ${action.reason}`;
}

function row(item, link, ask, withSite) {
  const { latest, unacknowledged, acknowledgement, shelving } = item;
  const shown = item.active ? latest : unacknowledged;
  const about = `${alertTitle(latest)} at ${siteName(link, latest.site)}`;
  const act = (kind, text, strongly) =>
    button(
      {
        key: kind,
        class: strongly ? `primary ${kind}` : kind,
        "aria-label": `${text}: ${about}`,
        disabled: !link.answers,
        onClick: () => ask({ kind, items: [item] }),
      },
      text,
    );
  return li(
    {
      key: JSON.stringify([latest.site, latest.name, latest.subject, latest.window]),
      class: `open-alert ${shown.status} ${needsAnswer(item) && item.active ? "pressing" : "quiet"}`,
    },
    div(
      { class: "state" },
      badge(shown.status),
      !item.active && span({ class: "tag" }, "Cleared"),
      shelving && span({ class: "tag" }, "Shelved"),
    ),
    div(
      { class: "what" },
      withSite && p(a({ href: siteLink(latest.site) }, siteName(link, latest.site))),
      p(strong(alertLink(shown))),
      note(
        `${item.active ? "Since" : "Raised"} ${when(shown.asOf, link.nowMs)}`,
        shown.value != null && `, at ${number(shown.value)} against ${quantity(shown.limit, shown.unit)}`,
        shown.bound > shown.value && `, with a bound of ${number(shown.bound)}`,
        !item.active && `. Cleared ${when(latest.asOf, link.nowMs)}`,
        item.active &&
          unacknowledged &&
          unacknowledged.status !== latest.status &&
          `. It was ${unacknowledged.status} at ${when(unacknowledged.asOf, link.nowMs)}`,
        ". ",
        latest.reason && sentence(latest.reason),
      ),
      [acknowledgement, shelving]
        .filter(Boolean)
        .map((action) => p({ class: "answer" }, actionText(action, link.nowMs))),
    ),
    link.session.mayAnswer &&
      div(
        { class: "buttons" },
        unacknowledged && act("acknowledge", "Acknowledge", item.active && !shelving),
        shelving ? act("unshelve", "Unshelve") : item.active && act("shelve", "Shelve"),
      ),
  );
}

/** The operators' list, of one site or of all. */
export function OpenAlerts({ link, open, ask, site, brief }) {
  const [most, setMost] = useState(brief ? BRIEF : PAGE);
  const items = open.data?.filter((item) => !site || item.latest.site === site) ?? [];
  const waiting = items.slice(0, most).filter(needsAnswer);
  return panel(
    {
      title: items.length > 0 ? `Open alerts (${items.length})` : "Open alerts",
      name: "open-alerts",
      source: open,
      tools:
        !brief &&
        waiting.length > 1 &&
        link.session.mayAnswer &&
        button(
          { disabled: !link.answers, onClick: () => ask({ kind: "acknowledge", items: waiting }) },
          `Acknowledge these ${waiting.length}`,
        ),
    },
    () => [
      items.length === 0 && note(link.trouble ? "Not known." : "None. Every alert is cleared and acknowledged."),
      ul(items.slice(0, most).map((item) => row(item, link, ask, !site))),
      items.length > most &&
        button({ class: "more", onClick: () => setMost(most + PAGE) }, `${counted(items.length - most, "more alert")}`),
    ],
  );
}

export function usePastAlerts(link, site, most) {
  return useResource(link, `api/alerts?limit=${most}${site ? `&site=${site}` : ""}`, link.status.alertsRevision);
}

export function pastAlerts(link, past, { withSite, most, more }) {
  return panel({ title: "Past alerts", name: "past-alerts", source: past }, (alerts) => [
    alerts.length === 0
      ? note("No status has changed yet.")
      : grid(
          ["Time", ...(withSite ? ["Site"] : []), "Figure", "Change", ">Value", ">Of limit", "Notes"],
          alerts
            .slice(0, most)
            .map((alert) => [
              tags.time(dateTime(alert.asOf)),
              ...(withSite ? [a({ href: siteLink(alert.site) }, siteName(link, alert.site))] : []),
              alertLink(alert),
              span(
                { class: "change" },
                span({ class: "note" }, `${alert.previous} →`),
                alert.cause === "RETIRED" ? span({ class: "tag" }, "Retired") : badge(alert.status),
              ),
              [number(alert.value), alert.bound > alert.value && note(`bound ${number(alert.bound)}`)],
              alert.value == null ? NONE : percentOfLimit(alert),
              [
                (alert.reason || alert.fromHistory) &&
                  note(alert.fromHistory && "From recorded traffic. ", alert.reason && sentence(alert.reason)),
                alert.actions.map((action) => p({ class: "answer" }, actionText(action, link.nowMs))),
              ],
            ]),
        ),
    more && alerts.length >= most && most < MOST_PAST && button({ class: "more", onClick: more }, "Earlier alerts"),
  ]);
}

export function AlertsView({ link, open, ask }) {
  const [most, setMost] = useState(PAGE);
  const past = usePastAlerts(link, null, most);
  return div(
    { class: "stack" },
    h1({ class: "spoken" }, "Alerts"),
    h(OpenAlerts, { link, open, ask }),
    pastAlerts(link, past, { withSite: true, most, more: () => setMost(MOST_PAST) }),
  );
}
