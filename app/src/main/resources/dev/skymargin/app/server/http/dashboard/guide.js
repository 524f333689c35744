// @ts-nocheck
import { remembered, tags, useRef, useState } from "./dom.js";
import { siteBadge } from "./overview.js";
import { useResource } from "./resource.js";

const { a, button, li, ol, p, section, span, strong } = tags;

/** The demo's guide and its simulated aircraft. Any other monitor has none, and is asked only when an alert comes. */
export function useGuide(link) {
  const isDemo = useRef(false);
  const { data } = useResource(
    link,
    link.session.isOut ? null : "api/guide",
    isDemo.current ? link.pulses : link.status?.alertsRevision,
  );
  isDemo.current = data?.steps.length > 0;
  return isDemo.current ? data : null;
}

/** Every step in words on the overview, and elsewhere only the one that led there. */
export function Guide({ link, guide, inFull }) {
  const [hidden, setHidden] = useState(() => remembered("sessionStorage", "guide") === "hidden");
  const toggle = () => setHidden(remembered("sessionStorage", "guide", hidden ? "shown" : "hidden") === "hidden");
  const address = (step) => `#/sites/${step.site}/see/${step.panel}`;
  const current = guide.steps.find((step) => address(step) === location.hash);
  return section(
    { class: inFull ? "guide full" : "guide", "aria-label": "Guide" },
    p(
      { class: "about" },
      strong("Demo"),
      " All traffic is simulated. ",
      button({ onClick: toggle }, hidden ? "Show the guide" : "Hide the guide"),
    ),
    !hidden &&
      ol(
        guide.steps.map((step) => {
          const site = link.sites.get(step.site);
          return li(
            a(
              { href: address(step), "aria-current": step === current ? "step" : null },
              strong(step.title),
              inFull && [span(step.text), span({ class: "note" }, site && siteBadge(site, link), " ", step.news)],
            ),
          );
        }),
      ),
    !hidden && current && p({ class: "step" }, current.text, " ", span({ class: "note" }, current.news)),
  );
}
