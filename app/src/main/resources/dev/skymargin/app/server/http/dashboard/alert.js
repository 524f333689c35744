// @ts-nocheck
import { AlertsView, alertTitle, siteName } from "./alerts.js";
import { waterfall } from "./causes.js";
import { h, tags } from "./dom.js";
import { dateTime, number, quantity, sentence } from "./format.js";
import { badge, note, panel, pastLink, siteLink } from "./parts.js";
import { SLOW, useResource } from "./resource.js";
import { largestParts } from "./why.js";

const { a, div, h1, header, p } = tags;

function Alert({ link, id }) {
  const source = useResource(link, `api/alerts/${encodeURIComponent(id)}/causes`, id, 0, SLOW);
  const alert = source.data?.alert;
  return div(
    { class: "stack one-alert" },
    alert &&
      header(
        { class: `site-head ${alert.status}` },
        badge(alert.status),
        div(
          h1(`${alertTitle(alert)}, at ${siteName(link, alert.site)}`),
          p(
            `It went from ${alert.previous} to ${alert.status} at ${dateTime(alert.asOf)}`,
            alert.value != null && `, at ${number(alert.value)} against ${quantity(alert.limit, alert.unit)}`,
            ". ",
            alert.reason && sentence(alert.reason),
          ),
        ),
      ),
    panel({ title: "Why", source }, (reply) => [div({ class: "causes" }, waterfall(reply)), largestParts(alert)]),
    alert &&
      link.sites.has(alert.site) &&
      note(
        source.data.at && [a({ href: pastLink(alert.site, source.data.at) }, "The site as it was then"), " · "],
        a({ href: siteLink(alert.site) }, "The site now, and what to do"),
      ),
  );
}

/** One alert if the address names it, and else the lists. */
export const AlertPages = (props) => h(props.id ? Alert : AlertsView, props);
