import { tags } from "./dom.js";
import { number, sentence } from "./format.js";
import { grid, note, panel } from "./parts.js";

const { div, p, span, strong } = tags;

/**
 * @typedef {{term: string, elasticity: number, reachesLimitAt: ?number, factor: ?number, factorBy: ?string,
 *   low: number, high: number}} Term
 * @typedef {{figure: string, window: string, value: number, limit: number, low: ?number, high: ?number,
 *   chanceOver: ?number, unvariedShare: number, terms: Term[],
 *   assumed: {assumption: string, low: number, high: number}[]}} Certainty
 * @typedef {{certainty: Certainty[], certaintyNote: string}} Advice
 */

/** @param {{low: number, high: number}} ends */
const range = ({ low, high }) => `${number(low)} to ${number(high)}`;

/** @param {number} share */
const chance = (share) => (share < 0.01 ? "under 1%" : share > 0.99 ? "over 99%" : `${Math.round(100 * share)}%`);

/**
 * Each bar spans the figure between one term's 5% and 95% points. The limit is drawn if it is near.
 * @param {Certainty} figure
 */
function tornado({ value, limit, terms }) {
  const highest = Math.max(value, ...terms.map((term) => term.high));
  const top = 1.05 * (limit < 3 * highest ? Math.max(limit, highest) : highest) || 1;
  /** @param {number} amount */
  const share = (amount) => `${(100 * amount) / top}%`;
  /** @param {Term} term */
  const bar = ({ low, high }) =>
    div(
      { class: "swing", "aria-hidden": true },
      span({ class: "span", style: { left: share(low), width: share(high - low) } }),
      span({ class: "now", style: { left: share(value) } }),
      limit < top && span({ class: "at-limit", style: { left: share(limit) } }),
    );
  return grid(
    ["Term", ">Reaches the limit at", "The figure, by this term alone", ">From, to", "Factor"],
    terms.map((term) => [
      term.term,
      term.reachesLimitAt == null ? "not alone" : `× ${number(term.reachesLimitAt)}`,
      bar(term),
      range(term),
      term.factor == null ? "from its count" : `${term.factor}, by ${term.factorBy}`,
    ]),
    "dense",
  );
}

/** @param {Certainty} figure */
function account(figure) {
  const { low, high, chanceOver } = figure;
  // An interval of no width would read as certainty, unless it says that the figure stays 0.
  const varied =
    low != null && high != null && chanceOver != null && figure.terms.length > 0 && (high === 0 || low < 0.99 * high);
  return [
    varied
      ? p(
          `Over ${figure.window === "now" ? "today's traffic" : figure.window}, ${figure.figure} is ${number(figure.value)}, and 9 times in 10 `,
          strong(range({ low, high })),
          `. The chance that it is over its limit of ${number(figure.limit)} is `,
          strong(chance(chanceOver)),
          ".",
          figure.unvariedShare > 0.5 &&
            ` ${Math.round(100 * figure.unvariedShare)}% of it is measured or pinned, and the interval takes that part as exact.`,
        )
      : p(
          `${figure.figure} is counted, measured or pinned, or comes from a model that has no factors. `,
          strong("It has no interval, and that does not make it certain."),
        ),
    figure.assumed.map((each) =>
      p(
        { class: "warning" },
        strong(`It rests on ${each.assumption}, in place of recorded traffic. `),
        `Under any other it could be ${range(each)}.`,
      ),
    ),
    varied && div({ class: "scrolls", tabIndex: 0 }, tornado(figure)),
  ];
}

/**
 * The interval of the chosen figure, and the terms that it rests on.
 * @param {{data?: Advice, error?: string}} source
 * @param {?string} chosen
 */
export function certainty(source, chosen) {
  return panel({ title: "How sure it is", name: "certainty", source }, (/** @type {Advice} */ advice) => {
    const figures = advice.certainty.filter((each) => each.figure === chosen);
    return figures.length === 0
      ? note("There is no interval yet. It needs a figure with a value and a limit.")
      : [
          figures.map(account),
          note(
            "In a chart, the thin line is the value, and the thick one the limit, if it is near. ",
            sentence(advice.certaintyNote),
          ),
        ];
  });
}
