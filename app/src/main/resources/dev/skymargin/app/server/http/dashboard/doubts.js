// @ts-nocheck
import { SignedDialog } from "./action-dialog.js";
import { ConfirmOddity } from "./confirmations.js";
import { h, tags, useState } from "./dom.js";
import { capitalized, counted, dateTime, day, figureTitle, sentence, whole } from "./format.js";
import { kindOf } from "./kinds.js";
import { note, panel } from "./parts.js";

const { button, div, figcaption, figure, g, li, line, p, rect, span, strong, svg, title, ul } = tags;

const DAY_MS = 86_400_000;

/** So that the first days of a site are not drawn as slabs. */
const FEWEST_COLUMNS = 28;

/** The panel of a site with doubts belongs at the top of its page. */
export const doubtsIn = (assessment, window) => assessment?.doubts?.filter((doubt) => doubt.window === window) ?? [];

export const trafficNoun = (site) => kindOf(site.kind).trafficNoun ?? "flight";

function dailyTraffic({ subject, firstDay, seen, usual, doubted }, noun) {
  const name = `${capitalized(noun)}s${subject == null ? "" : ` on ${subject}`} by day`;
  const most = Math.max(1, ...seen.map((count, index) => Math.max(count + doubted[index], usual[index] ?? 0)));
  const columns = Math.max(FEWEST_COLUMNS, seen.length);
  const date = (index) => day(Date.parse(firstDay) + index * DAY_MS);
  const column = (count, index) =>
    g(
      title(
        `${date(index)}: ${whole(count)} seen`,
        usual[index] != null && `, ${whole(usual[index])} usual`,
        doubted[index] > 0 && `, ${whole(doubted[index])} in doubt`,
      ),
      rect({ class: doubted[index] > 0 ? "doubted-time" : "day", x: index, y: 0, width: 1, height: most }),
      rect({ class: "seen", x: index + 0.12, y: most - count, width: 0.76, height: count }),
      doubted[index] > 0 &&
        rect({
          class: "doubted",
          x: index + 0.12,
          y: most - count - doubted[index],
          width: 0.76,
          height: doubted[index],
        }),
      usual[index] != null &&
        line({ class: "usual", x1: index, x2: index + 1, y1: most - usual[index], y2: most - usual[index] }),
    );
  const sum = (counts) => whole(counts.reduce((total, count) => total + count, 0));
  return figure(
    { key: subject, class: "days" },
    figcaption(strong(name), span({ class: "note" }, `The top is ${whole(most)}`)),
    svg(
      {
        viewBox: `${seen.length - columns} 0 ${columns} ${most}`,
        preserveAspectRatio: "none",
        role: "img",
        "aria-label": `${name}: ${sum(seen)} seen since ${firstDay}, and ${sum(doubted)} in doubt on ${counted(doubted.filter(Boolean).length, "day")}`,
      },
      seen.map(column),
    ),
    div({ class: "ends note" }, span(date(seen.length - columns)), span(date(seen.length - 1))),
  );
}

const legend = () =>
  p(
    { class: "days-legend note" },
    span({ class: "seen" }, "Seen"),
    span({ class: "usual" }, "Usual"),
    span({ class: "doubted" }, "May be missing"),
    span("The last day may be under way."),
  );

/** The doubt is as it was when the dialog opened. The server refuses it if its period has changed since. */
function ConfirmFall({ doubt, site, link, close }) {
  const { subject, from, to } = doubt;
  const noun = trafficNoun(site);
  return h(SignedDialog, {
    title: "Confirm a real fall",
    verb: "Confirm the fall",
    about: [
      p(
        "You vouch that the ",
        strong(
          `${counted(Math.floor(doubt.seen), noun)} ${subject == null ? "at" : `on ${subject} at`} ${site.name ?? site.site}`,
        ),
        ` that the monitor saw from ${dateTime(from)} to ${dateTime(to)} were all that flew. Such a period usually has ${whole(doubt.amount)} more.`,
      ),
      p(strong("Do not confirm if the feed may have lost any traffic."), " Check with a source other than this feed."),
      note(
        "Skymargin then stops allowing for missing or rejected traffic in that period, so the status may become OK. ",
        site.missingTrafficNow && "Traffic is still low. You confirm it only up to the moment that you send this. ",
        "This goes into the site's journal for good.",
      ),
    ],
    send: (answer, post) => post(`api/sites/${site.site}/confirmations`, { ...answer, subject, from, to }),
    link,
    close,
  });
}

/** Each doubt of a window, beside the traffic by day. A page of the past has `site.at`, and confirms nothing. */
export function Doubts({ link, site, current, window }) {
  const [confirming, confirm] = useState(null);
  const doubts = doubtsIn(current.data, window);
  const days = current.data?.days ?? [];
  if (doubts.length === 0 && days.length === 0) return null;
  const mayConfirm = link.session.mayAnswer && !site.at;
  const item = (doubt) =>
    li(
      span({ class: "tag" }, figureTitle({ name: doubt.kind })),
      p(
        sentence(doubt.reason),
        doubt.figures?.length > 0 && ` Until it is settled, there is no upper bound on ${doubt.figures.join(", ")}.`,
      ),
      mayConfirm &&
        (doubt.key != null || doubt.seen != null) &&
        button(
          { disabled: !link.answers, onClick: () => confirm(doubt) },
          doubt.key == null ? "Confirm a real fall…" : "Confirm that it is true…",
        ),
    );
  return [
    panel(
      {
        title:
          doubts.length === 0 ? "Traffic, with nothing in doubt" : `In doubt${window === "now" ? "" : `, ${window}`}`,
        name: "doubts",
        source: current,
      },
      () => [
        doubts.length > 0 && ul(doubts.map(item)),
        days.length > 0 &&
          div(
            div(
              { class: "all-days" },
              days.map((each) => dailyTraffic(each, trafficNoun(site))),
            ),
            legend(),
          ),
      ],
    ),
    confirming &&
      mayConfirm &&
      h(confirming.key == null ? ConfirmFall : ConfirmOddity, {
        doubt: confirming,
        site,
        link,
        close: () => confirm(null),
      }),
  ];
}
