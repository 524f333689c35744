// @ts-nocheck
import { h, tags, useRef, useState } from "./dom.js";
import {
  counted,
  dateTime,
  figureTitle,
  NONE,
  number,
  percentOfLimit,
  quantity,
  sentence,
  signed,
  when,
} from "./format.js";
import { badge, grid, note, panel, siteLink } from "./parts.js";
import { useResource } from "./resource.js";

const { a, button, div, h1, li, p, span, strong, ul } = tags;

const BRIEF = 12;
const PAGE = 100;
const MOST_PAST = 1000;

export const needsAnswer = (item) => item.unacknowledged != null && item.shelving == null;

export const alertTitle = (alert) =>
  alert.name === "feed" ? "Feed" : figureTitle(alert) + (alert.window === "now" ? "" : `, ${alert.window}`);

export const alertKey = ({ site, name, subject, window }) => JSON.stringify([site, name, subject, window]);

const alertLink = (alert) => a({ href: `#/alerts/${alert.id}`, title: "Why" }, alertTitle(alert));

export const siteName = (link, id) => link.sites.get(id)?.name ?? id;

export function actionText(action, nowMs) {
  const done =
    {
      ACKNOWLEDGE: "Acknowledged",
      SHELVE: `Shelved until ${when(action.until, nowMs)}`,
      UNSHELVE: "Taken off the shelf",
    }[action.kind] ?? "Answered";
  return `${done} by ${signed(action.operator, action.verified)} at ${when(action.at, nowMs)}: ${action.reason}`;
}

/** A status can stand while its reason changes, so the reason that raised it may be long over. */
function presentNote({ active, present }, raised) {
  if (!present || (active && present.reason === raised.reason && present.value === raised.value)) return null;
  return p(
    { class: "present" },
    strong("Now: "),
    present.status,
    present.value != null && `, at ${number(present.value)}`,
    ". ",
    present.reason && sentence(present.reason),
  );
}

/** The operators' list. It is asked for again as its sites change, since it has their present reasons. */
export function useOpenAlerts(link) {
  const listed = useRef([]);
  const sites = listed.current.map((item) => link.sites.get(item.latest.site)?.revision);
  const open = useResource(link, "api/alerts/open", `${link.status?.alertsRevision} ${sites}`, 500);
  listed.current = open.data ?? [];
  return open;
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
      key: alertKey(latest),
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
        ". ",
        shown.reason && `Reason then: ${shown.reason}. `,
        !item.active && `Cleared ${when(latest.asOf, link.nowMs)}.`,
        item.active &&
          unacknowledged &&
          unacknowledged.status !== latest.status &&
          `It was ${unacknowledged.status} at ${when(unacknowledged.asOf, link.nowMs)}.`,
      ),
      presentNote(item, shown),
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
