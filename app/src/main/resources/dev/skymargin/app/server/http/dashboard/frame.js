// @ts-nocheck
import { remembered, tags, useLayoutEffect, useState } from "./dom.js";
import { clock, counted, duration, figureTitle, sentence, severity, whole } from "./format.js";
import { badge } from "./parts.js";
import { whoIsSignedIn } from "./session.js";

const { a, button, div, header, img, nav, p, span, strong, time } = tags;

/** Fewer than this wait at any moment under a steady load. */
const NOTABLE_LAG_S = 5;

export function useTheme() {
  const [theme, setTheme] = useState(
    () =>
      remembered("localStorage", "theme") || (matchMedia("(prefers-color-scheme: light)").matches ? "light" : "dark"),
  );
  // Before any child draws, as a chart reads its colours from the page.
  document.documentElement.dataset.theme = theme;
  return [theme, () => setTheme(remembered("localStorage", "theme", theme === "dark" ? "light" : "dark"))];
}

export function Header({ link, view, unacknowledged, theme, switchTheme }) {
  const sites = [...link.sites.values()];
  const statuses = [...new Set(sites.map((site) => site.status))].sort((one, other) => severity(other) - severity(one));
  const count = (status) => sites.filter((site) => site.status === status).length;
  const missing = sites.filter((site) => site.missingTrafficNow).length;
  const trouble = link.trouble;
  const headline = trouble?.title ?? (statuses.length > 0 ? `${count(statuses[0])} ${statuses[0]}` : "No sites");
  useLayoutEffect(() => {
    document.title = `${headline} · Skymargin`;
  }, [headline]);
  const tab = (name, ...text) => a({ href: `#/${name}`, "aria-current": view === name ? "page" : null }, ...text);
  return header(
    { class: "top" },
    a({ class: "brand", href: "#/" }, img({ src: "assets/icon.svg", alt: "" }), "Skymargin"),
    nav(
      { "aria-label": "Views" },
      tab("", "Overview"),
      tab(
        "alerts",
        "Alerts",
        unacknowledged > 0 && span({ class: "count", title: "Not acknowledged" }, whole(unacknowledged)),
      ),
      tab("quality", "Data quality"),
      link.mayEdit && tab("setup", "Add a site"),
    ),
    div(
      { class: "tally" },
      !trouble && statuses.map((status) => badge(status, `${count(status)} ${status}`)),
      !trouble && missing > 0 && badge("UNKNOWN", `${missing} missing traffic now`),
    ),
    trouble ? span({ class: "pulse off" }, "Not live") : span({ class: "pulse" }, "Live", time(clock(link.status.now))),
    whoIsSignedIn(link.session),
    button({ onClick: switchTheme, id: "theme" }, theme === "dark" ? "Light" : "Dark"),
  );
}

export function Banners({ link }) {
  const trouble = link.trouble;
  const failing = trouble ? [] : link.status.receivers.filter((receiver) => receiver.failingSince);
  const refusing = trouble ? [] : link.status.receivers.filter((receiver) => receiver.stillSetAside > 0);
  const down = trouble ? [] : link.status.feeds.filter((feed) => feed.problem);
  const alert = link.lastAlert;
  return [
    trouble &&
      div(
        { class: trouble.mild ? "trouble mild" : "trouble", role: "alert" },
        strong(trouble.title),
        span(
          trouble.detail,
          !trouble.blank &&
            (trouble.sinceMs == null
              ? " Nothing here is current."
              : ` Nothing here is newer than ${clock(trouble.sinceMs)}.`),
        ),
        trouble.sinceMs != null &&
          !trouble.mild &&
          span({ class: "age", "aria-hidden": true }, duration(link.nowMs - trouble.sinceMs)),
      ),
    // The style sheet shows this by itself unless a pulse replaces it, so it needs no script to be running.
    !trouble &&
      div(
        { class: "dead-man", key: link.pulses, "aria-hidden": true },
        "This screen has frozen. Nothing on it is current.",
      ),
    !trouble &&
      link.status.diskWarning &&
      p({ class: "notice" }, badge("WARNING", "Disk"), sentence(link.status.diskWarning)),
    failing.length > 0 &&
      p(
        { class: "notice" },
        badge("WARNING", "Alerts are not arriving"),
        failing
          .map((each) => `${each.receiver}: ${each.problem}, ${counted(each.waiting, "alert")} waiting`)
          .join(" · "),
      ),
    refusing.length > 0 &&
      p(
        { class: "notice" },
        badge("WARNING", "Alerts were refused"),
        refusing
          .map(
            (each) => `${each.receiver}: ${counted(each.stillSetAside, "alert")} set aside. ${each.lastSetAside ?? ""}`,
          )
          .join(" · "),
      ),
    down.length > 0 &&
      p(
        { class: "notice" },
        badge("WARNING", `${counted(down.length, "feed")} down`),
        down.map((feed) => `${feed.name}: ${feed.problem}`).join(" · "),
      ),
    !trouble &&
      link.status.lagSeconds >= NOTABLE_LAG_S &&
      p(
        { class: "notice" },
        badge("WARNING", `${whole(link.status.lagSeconds)} s behind`),
        `About ${whole(link.status.lagRecords)} records are not yet in the figures.`,
      ),
    p({ class: "spoken", role: "status" }, alert && `${alert.status} at ${alert.site}: ${figureTitle(alert)}`),
  ];
}
