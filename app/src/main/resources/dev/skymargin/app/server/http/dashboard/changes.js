import { tags } from "./dom.js";
import { figureKey, figureTitle, NONE, number, percentOfLimit, sentence } from "./format.js";
import { badge, grid, note } from "./parts.js";

const { code, div, h3, p, span } = tags;

/** @import {Review, Verdict} from "./form-types.js" */

const MOST_VALUES = 40;

/** @type {(figure?: Verdict["figures"][0]) => unknown} */
const judged = (figure) =>
  figure
    ? span(
        { class: "change" },
        badge(figure.status),
        `${percentOfLimit(figure)}`,
        span({ class: "note" }, `${number(figure.value)} of ${number(figure.limit)}`),
      )
    : "not judged";

/** @type {(before: Verdict, after: Verdict) => unknown} */
function figures(before, after) {
  const byKey = (/** @type {Verdict} */ { figures }) =>
    new Map(figures.map((each) => [`${figureKey(each)} ${each.window}`, each]));
  const [old, now] = [byKey(before), byKey(after)];
  const text = (/** @type {Verdict["figures"][0] | undefined} */ each) =>
    each ? [each.status, number(each.value), each.limit].join() : NONE;
  const moved = [...new Map([...now, ...old])].filter(([key]) => text(old.get(key)) !== text(now.get(key)));
  return [
    before.status === after.status
      ? p("The site would stay ", badge(after.status))
      : p("The site would go from ", badge(before.status), " to ", badge(after.status)),
    moved.length === 0
      ? note("No judged figure would move.")
      : grid(
          ["Figure", "Now", "After the edit"],
          moved.map(([key, figure]) => [
            `${figureTitle(figure)}, ${figure.window}`,
            judged(old.get(key)),
            judged(now.get(key)),
          ]),
        ),
  ];
}

/**
 * What an edit would change: the site's values, and its figures on the traffic that it holds.
 * @param {{review: Review, isCurrent: boolean, addsTraffic: boolean}} props
 */
export function Changes({ review: { changes, effect }, isCurrent, addsTraffic }) {
  if (!effect) return note("No value of the site is changed.");
  return div(
    { class: isCurrent ? "changes" : "changes outdated" },
    div(
      { class: "content", tabIndex: 0, role: "region", "aria-label": "The values that change" },
      h3("The values that change"),
      grid(
        ["Key", "Now", "After the edit"],
        changes.slice(0, MOST_VALUES).map(({ key, before, after }) => [code(key), before, after]),
      ),
      changes.length > MOST_VALUES && note(`And ${changes.length - MOST_VALUES} more.`),
    ),
    div(
      { class: "content", tabIndex: 0, role: "region", "aria-label": "The figures that change" },
      h3(`The figures, on the traffic that the site holds${addsTraffic ? " without the new files" : ""}`),
      effect.after
        ? figures(effect.before, effect.after)
        : p({ class: "warning" }, sentence(`they cannot be told beforehand: ${effect.unknown}`)),
    ),
  );
}
